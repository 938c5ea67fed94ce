// The API of a project that has no document yet: small enough to read at a glance, and it works.

export const STARTER_DOCUMENT = `openapi: 3.1.0
info:
  title: Notes
  version: 0.1.0

components:
  schemas:
    Note:
      type: object
      required: [id, text, createdAt]
      properties:
        id: { type: integer, readOnly: true }
        text: { type: string, minLength: 1 }
        createdAt: { type: string, format: date-time, readOnly: true }
    Notes:
      type: array
      items: { $ref: "#/components/schemas/Note" }

paths:
  /notes:
    get:
      operationId: listNotes
      responses:
        "200":
          description: Every note
          content:
            application/json: { schema: { $ref: "#/components/schemas/Notes" } }
            application/cbor: { schema: { $ref: "#/components/schemas/Notes" } }
    post:
      operationId: createNote
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Note" } }
      responses:
        "201":
          description: The new note
          content:
            application/json: { schema: { $ref: "#/components/schemas/Note" } }
            application/cbor: { schema: { $ref: "#/components/schemas/Note" } }
`;

/** `serverImport` is a string literal. */
export function starterHandlers(serverImport: string): string {
  return `import { created, ok } from "specwire";
import type { Handlers, Note } from ${serverImport};

export const notes: Note[] = [{ id: 1, text: "Edit openapi.yaml", createdAt: new Date().toISOString() }];

export const listNotes: Handlers["listNotes"] = () => ok(notes);

export const createNote: Handlers["createNote"] = ({ body }) => {
  const note = { id: notes.length + 1, text: body.text, createdAt: new Date().toISOString() };
  notes.push(note);
  return created(note);
};
`;
}
