// Costly bodies that no encoder writes, so that a search over values cannot find them.

const part = (name, content = "") => `--cut\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${content}\r\n`;

const spellings = ({ fill, numbered, packed }) => ({
  json: {
    nesting: () => fill("["),
    escapes: () => fill("\\u0000", '["', '"]'),
    "long integers": () => fill("12345678901234567890,", "[", "1]"),
    "many keys": () => numbered((key) => `"k${key}":1,`, "[{", '"a":1}]'),
    "objects that share no key": () => numbered((key) => `{"k${key}":1},`, "[", "1]"),
    "repeated keys": () => fill('"a":1,', "[{", '"a":1}]'),
  },
  form: {
    brackets: () => numbered((key) => `${key}${"[a]".repeat(200)}=1&`),
    escapes: () => fill("%41", "a="),
    "JSON in a field": () => fill("{},", "items=[", "{}]"),
  },
  cbor: {
    "empty maps": () => fill("\xa0", "\x9f", "\xff"),
    "small maps": () => fill("\xa1\x61a\x01", "\x9f", "\xff"),
    "numbered maps": () => fill("\xa1\x19\x03\xe8\x01", "\x9f", "\xff"),
    "byte strings": () => fill("\x40", "\x9f", "\xff"),
    integers: () => fill("\x01", "\x9f", "\xff"),
    times: () => fill("\xc1\x01", "\x9f", "\xff"),
    "many keys": () => numbered((key) => `${String.fromCharCode(0x60 + key.length)}${key}\x01`, "\xbf", "\xff"),
    "nested claims": () => fill("\x9a\x00\x3f\x00\x00"),
    tags: () => fill("\xd9\xd9\xf7", "", "\x01"),
    chunks: () => fill("\x61a", "\x7f", "\xff"),
  },
  msgpack: {
    "empty maps": () => packed("\x80"),
    "small maps": () => packed("\x81\xa1a\x01"),
    "byte strings": () => packed("\xc4\x00"),
    integers: () => packed("\x01"),
    times: () => packed("\xd6\xff\0\0\0\x01"),
    "nested claims": () => fill("\xdd\x00\x3f\x00\x00"),
  },
  yaml: {
    scalars: () => fill("- 1\n"),
    "flow scalars": () => fill("1,", "[", "]"),
    "empty maps": () => fill("{},", "[", "]"),
    pairs: () => fill("a: ,", "[", "]"),
    "numbered maps": () => fill("999: ,", "[", "]"),
    "quoted numbers": () => fill('"999":1,', "[", "]"),
    "many keys": () => numbered((key) => `k${key}: 1\n`),
    anchors: () => numbered((key) => `- &${key} 1\n`),
    aliases: () => fill("- *a\n", "- &a [{}, {}]\n"),
    "doubling aliases": () =>
      Array.from({ length: 60 }, (_, at) => `- &a${at + 1} [*a${at}, *a${at}]\n`).reduce(
        (text, line) => text + line,
        "- &a0 1\n",
      ),
    merges: () => fill("- <<: *a\n", "- &a {a: 1, b: 2, c: 3}\n"),
    nesting: () => fill("["),
    escapes: () => fill("\\n", '"', '"'),
    digits: () => fill("1", "", "x"),
    documents: () => fill("---\n"),
    "merges within merges": () => numbered((key) => `k${key}: 1,`, `${"{<<: ".repeat(250)}{`, "}".repeat(251)),
    directives: () => fill("%A\n", "", "--- 1"),
  },
  xml: {
    elements: () => fill("<a>1</a>", "<r>", "</r>"),
    "empty elements": () => fill("<a/>", "<r>", "</r>"),
    "mixed content": () => fill("<a/>text", "<r>", "</r>"),
    "numbered names": () => fill("<a><_x0039_99/></a>", "<r>", "</r>"),
    "many names": () => numbered((key) => `<k${key}/>`, "<r>", "</r>"),
    attributes: () => numbered((key) => ` k${key}=""`, "<r", "/>"),
    namespaces: () => numbered((key) => `<p:a xmlns:p${key}="u"/>`, "<r>".repeat(250), "</r>".repeat(250)),
    "deep elements": () => fill('<p:a q:b=""/>', "<r>".repeat(250), "</r>".repeat(250)),
    references: () => fill("&lt;", "<r>", "</r>"),
    "split text": () => fill("a<?p?>", "<r>", "</r>"),
    nesting: () => fill("<a>"),
  },
  csv: {
    rows: () => fill("1,2\n", "a,b\n"),
    "short rows": () => fill("1\n", `${Array.from({ length: 9000 }, (_, index) => `c${index}`)}\n`),
    "wide rows": () => fill(`${"1,".repeat(8999)}1\n`, `${Array.from({ length: 9000 }, (_, index) => `c${index}`)}\n`),
    "numbered column": () => fill("1234\n", "999\n"),
    columns: () => fill(","),
    "blank rows": () => fill("\n"),
    quotes: () => fill('""', 'a\n"', '"'),
  },
  "json-lines": { items: () => fill("1\n"), "blank lines": () => fill("\n") },
  "json-seq": { items: () => fill("\x1e1\n"), "long item": () => fill("1,\n", "\x1e[", "1]\n") },
  "cbor-seq": { items: () => fill("\x01"), "long item": () => fill("\x01", "\x9f", "\xff") },
  "event-stream": {
    events: () => fill("data\r\r"),
    "long event": () => fill("data\n", "", "\n"),
    comments: () => fill(":\n"),
  },
  multipart: {
    parts: () => fill(part("a")),
    "long names": () => numbered((key) => part(key + "[a]".repeat(200)), "", "--cut--"),
    "near boundaries": () => `${part("a", fill("\r\n--cu"))}--cut--`,
    escapes: () => `${part("a", fill("%&"))}--cut--`,
    "endless header": () => fill("a", "--cut\r\n"),
  },
});

export function spellingsOf(format) {
  return Object.keys(spellings({})[format] ?? {});
}

export function spell(format, title, size) {
  const room = size - 1000;
  const fill = (piece, before = "", after = "") =>
    before + piece.repeat(Math.max(1, (room - before.length) / piece.length)) + after;
  const numbered = (pieceOf, before = "", after = "") => {
    let text = before;
    for (let index = 0; text.length + after.length < room; index++) text += pieceOf(index.toString(36));
    return text + after;
  };
  const packed = (item) => {
    const count = Math.floor(room / item.length);
    return `\xdd${Buffer.from(count.toString(16).padStart(8, "0"), "hex").toString("latin1")}${item.repeat(count)}`;
  };
  return Buffer.from(spellings({ fill, numbered, packed })[format][title](), "latin1");
}
