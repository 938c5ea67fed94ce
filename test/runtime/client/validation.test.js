import {
  array,
  baseUrl,
  content,
  generateClient,
  integer,
  object,
  operation,
  reply,
  string,
  stubFetch,
} from "../../support/client.js";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const document = {
  components: {
    schemas: {
      Note: object(
        {
          id: { ...integer, readOnly: true },
          text: { ...string, minLength: 1 },
          at: { ...string, format: "date-time" },
          "a/b": array(object({ 0: integer })),
        },
        ["id", "text"],
      ),
      Key: object({ bytes: { ...string, format: "byte" } }),
      Anything: {},
      checks: integer,
    },
  },
  paths: {
    "/note": {
      get: operation("getNote", {
        responses: {
          200: {
            ...content(ref("Note"), "application/json", "text/html"),
            headers: { "X-Left": { schema: { ...integer, minimum: 0 }, required: true } },
          },
          404: content(object({ reason: string }, ["reason"])),
        },
      }),
      put: operation("putNote", { requestBody: content(ref("Note")) }),
    },
    "/notes": { get: operation("notes", { responses: { 200: content(ref("Note"), "application/jsonl") } }) },
  },
};

let generated;
let validators;
beforeAll(async () => {
  generated = await generateClient(document, { extras: ["validators"] });
  validators = await generated.entry("validators");
});
const validate = (name, value) => validators[name]["~standard"].validate(value);

describe("a Standard Schema", () => {
  test("is exported for each named schema, and for its form in a request, with no dependency", () => {
    expect(Object.keys(validators)).toEqual(
      expect.arrayContaining(["Anything", "Key", "Note", "NoteInput", "checkReply"]),
    );
    expect(JSON.parse(generated.files.get("package.json")).dependencies).toBeUndefined();
  });

  test("takes a value as it would travel", () => {
    const value = { text: "a", at: new Date(0), "a/b": undefined };
    expect(validate("NoteInput", value)).toEqual({ value });
    expect(validate("Note", value).issues).toEqual([{ message: "is required", path: ["id"] }]);
    expect(validate("Anything", undefined).issues).toHaveLength(1);
  });

  test("gives each issue its path, with numbers for the indexes of lists", () => {
    const { issues } = validate("NoteInput", { text: "", "a/b": [{}, { 0: Number.NaN }] });
    expect(issues.map(({ path }) => path)).toEqual([["text"], ["a/b", 1, "0"]]);
  });

  test("gives a value of the type that it promises", () => {
    const bytes = new Uint8Array([255]);
    for (const given of ["/w==", bytes]) expect(validate("Key", { bytes: given })).toEqual({ value: { bytes } });
    expect(validate("Key", { bytes: "?" }).issues).toMatchObject([{ path: ["bytes"] }]);
  });
});

describe("checkReply", () => {
  const JSON_TYPE = "application/json";
  const valid = '{"id":1,"text":"a"}';
  const left = { "x-left": "1" };
  const clientOf = (answer) =>
    generated.createClient({ baseUrl, fetch: stubFetch(answer), checkReply: validators.checkReply });

  test.each([
    ["a valid success", reply(200, valid, JSON_TYPE, left)],
    ["another declared type", reply(200, "<p>a", "text/html", left)],
    ["a valid failure", reply(404, '{"reason":"gone"}', JSON_TYPE)],
    ["an undeclared failure", reply(502, "{}", JSON_TYPE)],
    ["a proxy's page", reply(404, "<p>None", "text/html")],
  ])("passes %s", async (_what, answer) => {
    await expect(clientOf(answer).getNote()).resolves.toHaveProperty("status");
  });

  test.each([
    [reply(200, '{"id":"1","text":"a"}', JSON_TYPE, left), "body/id must be"],
    [reply(201, '{"id":1}', JSON_TYPE, left), "The 201 reply to getNote breaks the document: body/text is required"],
    [reply(200, "", JSON_TYPE, left), "it has no body"],
    [reply(200, valid, JSON_TYPE), "it lacks the header x-left"],
    [reply(200, valid, JSON_TYPE, { "x-left": "-1" }), "the header x-left must be"],
    [reply(404, "{}", JSON_TYPE), "body/reason is required"],
  ])("refuses reply %#, saying why", async (answer, message) => {
    await expect(clientOf(answer).getNote()).rejects.toMatchObject({
      name: "ApiError",
      message: expect.stringContaining(message),
    });
  });

  test("checks each item of a stream as it arrives", async () => {
    const { body } = await clientOf(reply(200, `${valid}\n{"id":2}\n`, "application/jsonl")).notes();
    const items = body[Symbol.asyncIterator]();
    expect((await items.next()).value).toEqual(JSON.parse(valid));
    await expect(items.next()).rejects.toThrow("item/text is required");
  });
});
