openapi: 3.0.3
info: { title: Benchmark, version: 1.0.0 }
paths:
  /books:
    get:
      operationId: listBooks
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 20 } }
      responses:
        "200":
          description: A page of books
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Book" } } }
            application/cbor: { schema: { type: array, items: { $ref: "#/components/schemas/Book" } } }
    post:
      operationId: addBook
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Book" } }
      responses:
        "201":
          description: The stored book
          content:
            application/json: { schema: { $ref: "#/components/schemas/Book" } }
  /books/{id}:
    get:
      operationId: getBook
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer, minimum: 0 } }
        - { name: currency, in: query, schema: { type: string, enum: [EUR, USD] } }
      responses:
        "200":
          description: One book
          content:
            application/json: { schema: { $ref: "#/components/schemas/Book" } }
            application/cbor: { schema: { $ref: "#/components/schemas/Book" } }
  /feed:
    get:
      operationId: getFeed
      responses:
        "200":
          description: Nested unions that hold long text in several scripts, from an async handler
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Entry" } } }
components:
  schemas:
    Book:
      type: object
      required: [id, title, author, price, inStock, tags, published]
      properties:
        id: { type: integer, minimum: 0 }
        title: { type: string, minLength: 1, maxLength: 200 }
        author:
          type: object
          required: [name, born]
          properties:
            name: { type: string }
            born: { type: integer }
        price: { type: number, minimum: 0 }
        inStock: { type: boolean }
        tags: { type: array, maxItems: 20, items: { type: string } }
        published: { type: string, format: date }
        summary: { type: string }
    Entry:
      oneOf:
        - type: object
          required: [kind, title, blocks]
          properties:
            kind: { type: string, enum: [article] }
            title: { type: string }
            blocks: { type: array, items: { $ref: "#/components/schemas/Block" } }
        - type: object
          required: [kind, stars, text]
          properties:
            kind: { type: string, enum: [review] }
            stars: { type: integer }
            text: { type: string }
    Block:
      oneOf:
        - type: object
          required: [text]
          properties:
            text: { type: string }
        - type: object
          required: [url, width]
          properties:
            url: { type: string }
            width: { type: integer }
