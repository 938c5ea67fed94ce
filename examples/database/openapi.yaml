openapi: 3.1.0
info: { title: Accounts, version: 1.0.0 }

paths:
  /accounts:
    post:
      operationId: openAccount
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Account" } }
      responses:
        "201": { $ref: "#/components/responses/Account" }
        "409": { description: The name is taken }
  /accounts/{name}:
    get:
      operationId: getAccount
      parameters:
        - { name: name, in: path, required: true, schema: { $ref: "#/components/schemas/Name" } }
      responses:
        "200": { $ref: "#/components/responses/Account" }
        "404": { description: There is no such account }
  /transfers:
    post:
      operationId: transfer
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [from, to, amount]
              properties:
                from: { $ref: "#/components/schemas/Name" }
                to: { $ref: "#/components/schemas/Name" }
                amount: { type: integer, minimum: 1, maximum: 1000000 }
      responses:
        "204": { description: The points have moved }
        "404": { description: One of the accounts does not exist }
        "409": { description: The sender has too few points }

components:
  responses:
    Account:
      description: The account
      content:
        application/json: { schema: { $ref: "#/components/schemas/Account" } }
  schemas:
    Name: { type: string, pattern: "^[a-z]{1,30}$" }
    Account:
      type: object
      required: [name, balance]
      properties:
        name: { $ref: "#/components/schemas/Name" }
        balance: { type: integer, readOnly: true }
        settings:
          type: object
          properties:
            newsletter: { type: boolean }
