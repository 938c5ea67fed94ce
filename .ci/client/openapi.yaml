openapi: 3.0.4
info: { title: Notes, version: 1.0.0, license: { name: MIT } }
paths:
  /notes/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    put:
      operationId: saveNote
      security: [{ token: [] }]
      parameters:
        - { name: tags, in: query, schema: { type: array, items: { type: string } } }
        - {
            name: sizes,
            in: query,
            style: pipeDelimited,
            explode: false,
            schema: { type: array, items: { type: integer } },
          }
        - name: at
          in: query
          style: deepObject
          explode: true
          schema: { type: object, properties: { x: { type: integer } } }
        - { name: X-Draft, in: header, schema: { type: boolean } }
      requestBody:
        {
          required: true,
          content:
            &note {
              application/json: { schema: { $ref: "#/components/schemas/Note" } },
              application/cbor: { schema: { $ref: "#/components/schemas/Note" } },
              application/yaml: { schema: { $ref: "#/components/schemas/Note" } },
              application/xml: { schema: { $ref: "#/components/schemas/Note" } },
              application/msgpack: { schema: { $ref: "#/components/schemas/Note" } },
            },
        }
      responses:
        "200": { description: The note, content: *note }
  /scans:
    post:
      operationId: uploadScan
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [caption, scan]
              properties:
                caption: { type: string }
                scan: { type: string, format: binary }
      responses:
        "200":
          description: What arrived
          content: { application/json: { schema: { type: object } } }
  /changes:
    get:
      operationId: watchNotes
      responses:
        "200":
          description: An event for each change
          content: { text/event-stream: { schema: { $ref: "#/components/schemas/Note" } } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  schemas:
    Note:
      type: object
      required: [text]
      properties:
        id: { type: string, readOnly: true }
        text: { type: string }
        key: { type: string, format: byte, example: AP8= }
