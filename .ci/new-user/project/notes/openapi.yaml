openapi: 3.1.0
info: { title: Notes, version: 1.0.0 }
paths:
  /notes:
    get:
      operationId: listNotes
      responses:
        "204": { description: There are none }
    post:
      operationId: createNote
      requestBody:
        required: true
        content:
          application/json: &note { schema: { $ref: "#/components/schemas/Note" } }
      responses:
        "201":
          description: The new note
          content: { application/json: *note, application/cbor: *note, application/yaml: *note }
components:
  schemas:
    Note:
      type: object
      required: [id, text]
      properties:
        id: { type: integer, readOnly: true }
        text: { type: string, minLength: 1 }
