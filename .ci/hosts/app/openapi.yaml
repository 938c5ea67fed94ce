openapi: 3.2.0
info: { title: Hosts, version: 1.0.0 }
paths:
  /items/{id}:
    put:
      operationId: putItem
      tags: [portable]
      security: [{ basic: [] }]
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      requestBody:
        required: true
        content: &formats
          application/json: &item { schema: { $ref: "#/components/schemas/Item" } }
          application/cbor: *item
          application/msgpack: *item
          application/yaml: *item
          application/xml: *item
      responses:
        "200": { description: The item, content: *formats }
  /uploads:
    post:
      operationId: upload
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [copies, file]
              properties:
                copies: { type: integer }
                file: { type: string, format: binary }
      responses:
        "200":
          description: What arrived
          content:
            application/json: { schema: { type: object } }
  /echo:
    post:
      operationId: echo
      tags: [portable]
      requestBody:
        required: true
        content: &bytes
          application/octet-stream: {}
      responses:
        "200": { description: The same bytes, content: *bytes }
  /ticks:
    get:
      operationId: ticks
      tags: [portable]
      responses:
        "200":
          description: Two events, and then silence
          content:
            text/event-stream:
              itemSchema:
                type: object
                required: [data]
                properties:
                  data:
                    type: string
                    contentMediaType: application/json
                    contentSchema: { type: object, properties: { tick: { type: integer } } }
  /greeting:
    get:
      operationId: greet
      responses:
        "200":
          description: A variable of the Worker's environment
          content:
            application/json: { schema: { type: string } }
components:
  securitySchemes:
    basic: { type: http, scheme: basic }
  schemas:
    Item:
      type: object
      required: [name, cover]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, minLength: 1 }
        cover: { type: string, contentEncoding: base64 }
