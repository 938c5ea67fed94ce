import { Eta } from "eta";
import { serialize, unserialize } from "php-serialize";
import { type Codec, ok } from "specwire";
import { createApi } from "./api/index.js";
import { pointCodec } from "./point-codec.js";

const RED_PIXEL = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC",
  "base64",
);

const php: Codec = {
  encode: (value) => serialize(value),
  decode: (bytes) => unserialize(Buffer.from(bytes)),
};

const eta = new Eta();
const pointPage = eta.compile("<!doctype html><title>A point</title><p>x is <%= it.x %> and y is <%= it.y %></p>");

export const points = createApi({
  handlers: {
    mirrorPoint: ({ body }) => ok({ x: body.y, y: body.x }),
    // A picture and its description are different values, so this handler looks at what was negotiated.
    getPixel: ({ mediaType }) => (mediaType === "image/png" ? ok(RED_PIXEL) : ok({ width: 1, height: 1 })),
  },
  // For every operation that names the type.
  codecs: { "application/vnd.php.serialized": php },
  // For one operation, and typed with its bodies.
  operations: {
    mirrorPoint: {
      codecs: {
        "application/binary": pointCodec,
        "text/html": { encode: (point) => eta.render(pointPage, point) },
      },
    },
  },
});
