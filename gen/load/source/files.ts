// Reads the files of one document, each once, from the disk or the network.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { DiagnosticError } from "../../support/diagnostic.js";
import { SourceFile } from "./file.js";
import { MOST_BYTES, MOST_FILES, REMOTE_TIMEOUT_MS } from "./limits.js";

export interface FileOptions {
  /** Fetches what `$ref`s name by an http(s) URL. Without it they are errors. */
  allowRemote?: boolean;
  /** Reads a file from somewhere other than the disk. What it throws is reported as the cause. */
  readFile?: (path: string) => Uint8Array;
}

/** Why a file could not be read. Whoever asked for the file knows the place to report. */
export class Unreadable extends Error {
  readonly code: string;
  readonly remedy: string;

  constructor(code: string, message: string, remedy: string) {
    super(message);
    this.code = code;
    this.remedy = remedy;
  }
}

export type Opened = SourceFile | Unreadable | DiagnosticError;

const METASCHEMA = /^https?:\/\/json-schema\.org\/(?:draft\/2020-12\/(schema|meta\/[a-z-]+)|draft-0([67])\/schema)$/;
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
};

export function isRemote(url: string): boolean {
  return /^https?:\/\//i.test(url);
}

/** JSON Schema's own schemas come with Ajv, so they need no network. */
export function isMetaschema(url: string): boolean {
  return METASCHEMA.test(url);
}

export class Files {
  readonly #options: FileOptions;
  readonly #opened = new Map<string, Opened>();
  readonly #wanted = new Set<string>();
  readonly #attached = new Set<string>();
  #bytes = 0;

  constructor(options: FileOptions) {
    this.#options = options;
  }

  get all(): SourceFile[] {
    return [...this.#opened.values()].filter((opened) => opened instanceof SourceFile);
  }

  /** The paths of the local files that belong to the document, the main one first. */
  get paths(): string[] {
    return [...new Set([...this.all.filter(({ url }) => !isRemote(url)).map(({ name }) => name), ...this.#attached])];
  }

  /** Notes a file that is data, and gives the function that reads it. No such file is ever fetched. */
  attach(url: string): () => Uint8Array {
    const path = pathOf(url);
    if (path !== undefined) this.#attached.add(path);
    return () => {
      const remedy = "Save it beside the document, and refer to it by its path.";
      if (path === undefined) throw new Unreadable("remote-reference", `${url} is not a local file`, remedy);
      try {
        return (this.#options.readFile ?? readFromDisk)(path);
      } catch (error) {
        throw failure(error, path, remedy);
      }
    };
  }

  /** Reading is synchronous, so a remote file counts as unreadable until `fetchWanted` has run. */
  open(url: string): Opened {
    let opened = this.#opened.get(url);
    if (opened) return opened;
    if (isRemote(url) && !isMetaschema(url)) {
      if (this.#options.allowRemote) this.#wanted.add(url);
      const remedy = "Pass --allow-remote if you trust that server, or save the file and refer to it by its path.";
      return new Unreadable("remote-reference", `${url} is on the network, and is not fetched unasked`, remedy);
    }
    let name = url;
    try {
      if (isMetaschema(url)) opened = this.#parse(url, url, readMetaschema(url));
      else {
        name = fileURLToPath(url);
        opened = this.#parse(url, name, (this.#options.readFile ?? readFromDisk)(name));
      }
    } catch (error) {
      opened = failure(error, name, "Correct the path. In a $ref, it is relative to the file that holds the $ref.");
    }
    this.#opened.set(url, opened);
    return opened;
  }

  /** Fetches the remote files that `open` was asked for, and tells whether there were any. */
  async fetchWanted(): Promise<boolean> {
    const urls = [...this.#wanted];
    this.forgetWanted();
    for (const url of urls) {
      try {
        this.#opened.set(url, this.#parse(url, url, await download(url)));
      } catch (error) {
        this.#opened.set(url, failure(error, url, "Check the URL, or save the file and refer to it by its path."));
      }
    }
    return urls.length > 0;
  }

  forgetWanted(): void {
    this.#wanted.clear();
  }

  #parse(url: string, name: string, bytes: Uint8Array): SourceFile {
    this.#bytes += bytes.length;
    if (this.#bytes > MOST_BYTES || this.#opened.size >= MOST_FILES) throw tooLarge(name);
    return new SourceFile(url, name, bytes);
  }
}

function pathOf(url: string): string | undefined {
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}

function readFromDisk(path: string): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  if (stats.size > MOST_BYTES) throw tooLarge(path);
  return readFileSync(path);
}

function readMetaschema(url: string): Uint8Array {
  const [, part, draft] = METASCHEMA.exec(url) ?? [];
  const file = part ? `json-schema-2020-12/${part}` : `json-schema-draft-0${draft}`;
  return readFileSync(createRequire(import.meta.url).resolve(`ajv/dist/refs/${file}.json`));
}

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url, { signal: AbortSignal.timeout(REMOTE_TIMEOUT_MS) });
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`the server answered ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MOST_BYTES) throw tooLarge(url);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function tooLarge(name: string): Unreadable {
  const limits = `${MOST_BYTES / 2 ** 20} MiB or ${MOST_FILES.toLocaleString("en")} files`;
  return new Unreadable(
    "too-large",
    `With ${name}, the document is larger than ${limits}`,
    "Split it into several APIs.",
  );
}

function failure(error: unknown, name: string, remedy: string): Opened {
  if (error instanceof Unreadable || error instanceof DiagnosticError) return error;
  const { code = "", message, cause } = error as NodeJS.ErrnoException;
  const reason = CAUSES[code] ?? (cause as Error | undefined)?.message ?? message;
  return new Unreadable("unreadable-file", `Cannot read ${name}: ${reason}`, remedy);
}
