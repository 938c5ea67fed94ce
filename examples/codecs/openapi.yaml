openapi: 3.1.0
info: { title: Points, version: 1.0.0, description: Four media types that need a codec or a handler's help. }
paths:
  /mirror:
    post:
      operationId: mirrorPoint
      summary: Swap a point's coordinates
      requestBody:
        required: true
        content:
          application/json: &point { schema: { $ref: "#/components/schemas/Point" } }
          application/binary: *point
          application/vnd.php.serialized: *point
      responses:
        "200":
          description: The mirrored point
          content:
            application/json: *point
            application/binary: *point
            application/vnd.php.serialized: *point
            text/html: *point
  /pixel:
    get:
      operationId: getPixel
      summary: A picture, or its description
      responses:
        "200":
          description: One red pixel
          content:
            image/png: {}
            application/json:
              schema:
                type: object
                required: [width, height]
                properties: { width: { type: integer }, height: { type: integer } }
components:
  schemas:
    Point:
      type: object
      required: [x, y]
      properties:
        x: { type: integer, format: int32 }
        y: { type: integer, format: int32 }
