openapi: 3.1.0
info:
  title: Bookstore
  version: 1.0.0
  description: Books, their authors and their reviews. Anyone may read and review; staff keep the catalogue.
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:{port}
    variables:
      port: { default: "3000" }

paths:
  /books:
    get:
      operationId: listBooks
      summary: List the catalogue
      tags: [books]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - { name: genre, in: query, schema: { $ref: "#/components/schemas/Genre" } }
      x-pagination: { items: "", offset: { parameter: offset } }
      responses:
        "200":
          description: A page of books
          headers:
            X-Total-Count: { $ref: "#/components/headers/totalCount" }
          content:
            application/json: &books { schema: { $ref: "#/components/schemas/Catalogue" } }
            application/cbor: *books
            application/yaml: *books
            application/xml: *books
            text/csv: *books
            text/html: *books
    post:
      operationId: createBook
      summary: Add a book
      tags: [books]
      security: [bearer: [write]]
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "201": { $ref: "#/components/responses/Book" }
        "422": { $ref: "#/components/responses/Problem" }

  /books/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getBook
      summary: Read a book
      tags: [books]
      responses:
        "200": { $ref: "#/components/responses/Book" }
        "404": { $ref: "#/components/responses/Problem" }
    put:
      operationId: replaceBook
      summary: Replace a book
      tags: [books]
      security: [bearer: [write]]
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "200": { $ref: "#/components/responses/Book" }
        "404": { $ref: "#/components/responses/Problem" }
        "422": { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteBook
      summary: Remove a book, with its cover and reviews
      tags: [books]
      security: [bearer: [write]]
      responses:
        "204": { description: The book is gone }
        "404": { $ref: "#/components/responses/Problem" }

  /books/{id}/cover:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getCover
      summary: Download a book's cover
      tags: [books]
      responses:
        "200":
          description: The picture
          content:
            image/*: {}
        "404": { $ref: "#/components/responses/Problem" }
    put:
      operationId: uploadCover
      summary: Upload a book's cover
      tags: [books]
      security: [bearer: [write]]
      requestBody:
        required: true
        content:
          image/png: {}
          image/jpeg: {}
      responses:
        "204": { description: The cover is stored }
        "404": { $ref: "#/components/responses/Problem" }

  /books/{id}/reviews:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: listReviews
      summary: List a book's reviews
      tags: [reviews]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
      responses:
        "200":
          description: A page of reviews
          headers:
            X-Total-Count: { $ref: "#/components/headers/totalCount" }
          content:
            application/json: &reviews { schema: { type: array, items: { $ref: "#/components/schemas/Review" } } }
            application/cbor: *reviews
        "404": { $ref: "#/components/responses/Problem" }
    post:
      operationId: createReview
      summary: Review a book
      tags: [reviews]
      requestBody:
        required: true
        content:
          application/json: &review { schema: { $ref: "#/components/schemas/Review" } }
          application/cbor: *review
          application/x-www-form-urlencoded: *review
      responses:
        "201":
          description: The stored review
          content:
            application/json: *review
            application/cbor: *review
        "404": { $ref: "#/components/responses/Problem" }

  /books/{id}/reviews/{reviewId}:
    delete:
      operationId: deleteReview
      summary: Remove a review
      tags: [reviews]
      security: [bearer: [write]]
      parameters:
        - $ref: "#/components/parameters/id"
        - { name: reviewId, in: path, required: true, schema: { type: integer, minimum: 1 } }
      responses:
        "204": { description: The review is gone }
        "404": { $ref: "#/components/responses/Problem" }

  /authors:
    get:
      operationId: listAuthors
      summary: List the authors
      tags: [authors]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
      responses:
        "200":
          description: A page of authors
          headers:
            X-Total-Count: { $ref: "#/components/headers/totalCount" }
          content:
            application/json: &authors { schema: { type: array, items: { $ref: "#/components/schemas/Author" } } }
            application/cbor: *authors
            text/html: *authors
    post:
      operationId: createAuthor
      summary: Add an author
      tags: [authors]
      security: [bearer: [write]]
      requestBody: { $ref: "#/components/requestBodies/Author" }
      responses:
        "201": { $ref: "#/components/responses/Author" }

  /authors/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getAuthor
      summary: Read an author
      tags: [authors]
      responses:
        "200": { $ref: "#/components/responses/Author" }
        "404": { $ref: "#/components/responses/Problem" }
    put:
      operationId: replaceAuthor
      summary: Replace an author
      tags: [authors]
      security: [bearer: [write]]
      requestBody: { $ref: "#/components/requestBodies/Author" }
      responses:
        "200": { $ref: "#/components/responses/Author" }
        "404": { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deleteAuthor
      summary: Remove an author who has no books
      tags: [authors]
      security: [bearer: [write]]
      responses:
        "204": { description: The author is gone }
        "404": { $ref: "#/components/responses/Problem" }
        "409": { $ref: "#/components/responses/Problem" }

  /changes:
    get:
      operationId: watchChanges
      summary: Follow the changes to the catalogue
      tags: [books]
      responses:
        "200":
          description: An event for each book that is added, replaced or removed
          content:
            text/event-stream:
              schema: { type: array, items: { $ref: "#/components/schemas/Change" } }

webhooks:
  reviewPosted:
    post:
      operationId: reviewPosted
      summary: Announces a new review
      tags: [reviews]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ReviewPosted" }
      responses:
        "204": { description: The review was noted. }

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: A token with the scope `write`. The server prints one when it starts.

  parameters:
    id: { name: id, in: path, required: true, schema: { type: integer, minimum: 1 } }
    limit:
      name: limit
      in: query
      description: The most items on a page
      schema: { type: integer, minimum: 1, maximum: 100, default: 20 }
    offset:
      name: offset
      in: query
      description: How many items to skip
      schema: { type: integer, minimum: 0, default: 0 }

  headers:
    totalCount:
      description: The number of items on all pages
      required: true
      schema: { type: integer }

  requestBodies:
    Book:
      required: true
      content:
        application/json: &book { schema: { $ref: "#/components/schemas/Book" } }
        application/cbor: *book
        application/yaml: *book
        application/xml: *book
    Author:
      required: true
      content:
        application/json: &author { schema: { $ref: "#/components/schemas/Author" } }
        application/cbor: *author

  responses:
    Book:
      description: The book
      content:
        application/json: *book
        application/cbor: *book
        application/yaml: *book
        application/xml: *book
        text/html: *book
    Author:
      description: The author
      content:
        application/json: *author
        application/cbor: *author
        text/html: *author
    Problem:
      description: What went wrong
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }

  schemas:
    Genre:
      type: string
      enum: [fiction, poetry, science]
    Book:
      type: object
      xml: { name: book }
      required: [id, title, authorId, genre, price]
      properties:
        id: { type: integer, readOnly: true, xml: { attribute: true } }
        title: { type: string, minLength: 1, maxLength: 200, examples: [Emma] }
        authorId: { type: integer, minimum: 1, examples: [1] }
        genre: { $ref: "#/components/schemas/Genre" }
        price: { type: number, minimum: 0, multipleOf: 0.01, description: In euros, examples: [9.5] }
        published: { type: string, format: date, examples: ["1815-12-23"] }
    Catalogue:
      type: array
      xml: { name: catalogue, wrapped: true }
      items: { $ref: "#/components/schemas/Book" }
    Author:
      type: object
      required: [id, name]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, minLength: 1, maxLength: 200, examples: [Jane Austen] }
        website: { type: string, format: uri }
    Review:
      type: object
      required: [id, stars]
      properties:
        id: { type: integer, readOnly: true }
        stars: { type: integer, minimum: 1, maximum: 5 }
        text: { type: string, maxLength: 2000 }
        email: { type: string, format: email, writeOnly: true, description: For the shop to answer to. It is never shown. }
    ReviewPosted:
      type: object
      required: [type, bookId, review]
      properties:
        type: { const: review.posted }
        bookId: { type: integer }
        review: { $ref: "#/components/schemas/Review" }
    Change:
      type: object
      required: [event, data]
      properties:
        event: { type: string, enum: [created, replaced, deleted] }
        data:
          type: string
          contentMediaType: application/json
          contentSchema: { $ref: "#/components/schemas/Book" }
    Problem:
      type: object
      description: RFC 9457 problem details
      required: [title, status]
      properties:
        title: { type: string }
        status: { type: integer }
        detail: { type: string }
