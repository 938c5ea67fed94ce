// Every built-in format behind one interface, for the benchmarks of bodies. They run on dist/, so build first.
import { writeMultipart } from "../dist/runtime/formats/multipart/write.js";

export const LIMITS = { body: 4 * 2 ** 20, upload: 2 ** 30, parts: 10_000, depth: 256 };

const CHUNK = 65_536;

async function* inChunks(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

/** Gives `{ write(value, context), read(bytes, context) }`. A sequence is written from a list, and read as a count. */
export async function loadFormat(name) {
  const [format] = Object.values(await import(`../dist/runtime/formats/${name}/index.js`));
  if (format.encode)
    return { write: (value, context) => Buffer.from(format.encode(value, context)), read: format.decode };
  if (format.decodeUpload) {
    return {
      async write(value, context) {
        const { body, contentType } = writeMultipart(value, context);
        return Buffer.from((await body.text()).replaceAll(contentType.split("=")[1], "cut"));
      },
      read: (bytes, context) =>
        format.decodeUpload(inChunks(bytes), { ...context, parameters: { boundary: "cut" }, defer() {} }),
    };
  }
  return {
    write: (items, context) => Buffer.concat(items.map((item) => Buffer.from(format.encodeItem(item, context)))),
    async read(bytes, context) {
      let count = 0;
      for await (const _ of format.decodeItems(inChunks(bytes), context)) count++;
      return count;
    },
  };
}

/** CPU milliseconds, which other work on the machine disturbs less than it does the clock. */
export async function cpuTime(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}
