import { ok, parseAccept, parseAcceptCharset, parseAcceptEncoding, parseAcceptLanguage } from "specwire";
import { CBOR, generateFrom, gives, integer, JSON_, object, send, takes } from "../../support/operations.js";
import { serve } from "../../support/server.js";

const [YAML, LD] = ["application/yaml", "application/ld+json"];
const point = object({ x: integer });
const responses = { 200: gives(point, JSON_, CBOR, YAML, LD) };
const createApi = await generateFrom({
  read: { route: "GET /point", responses },
  write: { route: "POST /point", requestBody: takes(point, JSON_, YAML), responses },
  single: { route: "GET /single", responses: { 200: gives(point, JSON_) } },
  versioned: { route: "GET /versioned", responses: { 200: gives(point, "application/vnd.x+json; version=1") } },
});

async function ask(negotiation, line, headers, body) {
  const { status, type } = await send(await serve(createApi({ negotiation })), line, { headers, body });
  return status === 200 ? type : status;
}

test.each([
  [{}, "GET /single", { accept: "application/json, text/plain, */*" }, JSON_],
  [{}, "GET /versioned", { accept: "application/vnd.x+json; version=1" }, "application/vnd.x+json; version=1"],
  [{}, "GET /versioned", { accept: "application/vnd.x+json; version=2" }, 406],
  [{}, "GET /point", { accept: "nonsense" }, JSON_],
  [{}, "GET /point", { accept: `${CBOR};q=high, ${YAML};q=0.1` }, YAML],
  [{}, `GET /point?content-type=${YAML}`, {}, JSON_],
  [{ queryParam: true }, `GET /point?content-type=${LD}`, { accept: CBOR }, LD],
  [{ queryParam: true }, "GET /point?content-type=image/png", {}, 406],
  [{ queryParam: "format" }, "GET /point?format=application%2Fyaml", {}, YAML],
  [{ queryParam: true }, `POST /point?content-type=${YAML}`, { "content-type": JSON_ }, JSON_],
  [{}, "POST /point", { "content-type": YAML, accept: CBOR }, CBOR],
  [{ contentTypeFirst: true }, "POST /point", { "content-type": `${YAML}; charset=utf-8`, accept: CBOR }, YAML],
  [{ contentTypeFirst: true }, "GET /point", { "content-type": "text/plain", accept: CBOR }, CBOR],
  [{ ignoreQuality: true }, "GET /point", { accept: `*/*, ${YAML}, ${CBOR};q=0.1` }, CBOR],
  [{ fallback: YAML }, "GET /point", { accept: "image/png" }, YAML],
  [{ fallback: YAML }, "GET /single", { accept: "image/png" }, 406],
  [{ fallback: YAML }, "POST /point", {}, JSON_],
  [{}, "POST /point", {}, 415],
  [{}, "GET /point", { accept: "text/x-yaml" }, YAML],
  [{}, "GET /point", { accept: "text/yaml, */*" }, YAML],
  [{}, "GET /point", { accept: `text/yaml, ${CBOR}` }, CBOR],
  [{}, "GET /point", { accept: `text/yaml, ${CBOR};q=0.9` }, YAML],
  [{}, "GET /point", { accept: `text/yaml, ${YAML};q=0` }, 406],
  [{}, "GET /point", { accept: `application/problem+json, ${CBOR};q=0.5` }, CBOR],
  [{ contentTypeFirst: true }, "POST /point", { "content-type": "text/yaml", accept: CBOR }, YAML],
])("%j: %s with %j gives %s", async (negotiation, line, headers, expected) => {
  expect(await ask(negotiation, line, headers, line.startsWith("POST") ? "{}" : undefined)).toBe(expected);
});

test.each([
  [{ contentTypeFirst: true }, "GET /point", { "content-type": `${YAML}; charset=utf-8`, accept: CBOR }, [YAML, CBOR]],
  [{ contentTypeFirst: true }, "GET /point", { "content-type": YAML, accept: `${CBOR}, ${YAML};q=0.5` }, [YAML, CBOR]],
  [{ contentTypeFirst: true, queryParam: true }, `GET /point?content-type=${LD}`, { "content-type": YAML }, [LD]],
  [{ ignoreQuality: true }, "GET /point", { accept: `*/*, ${CBOR};q=0.1` }, [CBOR, "*/*"]],
])("%j: for %s with %j, accepts has the order of the negotiation", async (negotiation, line, headers, list) => {
  let seen;
  function read({ mediaType, accepts: { mediaTypes } }) {
    seen = { mediaType, best: mediaTypes.best([JSON_, CBOR, YAML, LD]), list: mediaTypes.list };
    return ok({});
  }
  await send(await serve(createApi({ negotiation, handlers: { read } })), line, { headers });
  expect(seen).toEqual({ mediaType: list[0], best: list[0], list });
});

test("Vary names the headers that were consulted, and no others", async () => {
  const read = ({ accepts }) =>
    ok({ x: accepts.languages.match({ en: () => 1, fr: () => 2 }) }, { vary: "Cookie, accept" });
  const url = await serve(createApi({ handlers: { read } }));
  expect(await send(url, "GET /point", { headers: { "accept-language": "fr-CA" } })).toMatchObject({
    json: { x: 2 },
    headers: { vary: "accept, Accept-Language, Cookie" },
  });
  expect(await send(url, "GET /point", { headers: { "accept-language": "de" } })).toMatchObject({
    status: 406,
    headers: { vary: "Accept, Accept-Language" },
  });
  expect((await send(url, "GET /single")).headers.vary).toBeUndefined();
});

test("the list is in order of preference", () => {
  expect(parseAccept("*/*;q=0.1, text/*, Text/HTML, text/html;level=1, image/png;q=0").list).toEqual([
    "text/html;level=1",
    "text/html",
    "text/*",
    "*/*",
  ]);
});

test.each([
  [parseAccept, undefined, ["a/b", "c/d"], "a/b"],
  [
    parseAccept,
    "text/*;q=0.3, text/plain;q=0.7, text/plain;format=fixed;q=0.2",
    ["text/plain;format=fixed", "text/html"],
    "text/html",
  ],
  [parseAcceptLanguage, "da, en-GB;q=0.8, en;q=0.7", ["en-US", "en-gb"], "en-gb"],
  [parseAcceptLanguage, "en-GB, de;q=0.5", ["de", "en"], "en"],
  [parseAcceptLanguage, "en, en-US;q=0", ["en-US", "eng"], undefined],
  [parseAcceptCharset, "iso-8859-1;q=0.5, *", ["ISO-8859-1", "utf-8"], "utf-8"],
  [parseAcceptEncoding, "gzip;q=0.1", ["identity", "gzip"], "gzip"],
  [parseAcceptEncoding, "", ["gzip", "identity"], "identity"],
  [parseAcceptEncoding, "*;q=0", ["identity"], undefined],
  [parseAcceptEncoding, null, ["br"], "br"],
])("%p of %j chooses among %j", (parse, header, offers, best) => {
  const preferences = parse(header);
  expect(preferences.best(offers)).toBe(best);
  expect(offers.some(preferences.allows)).toBe(best !== undefined);
  expect(preferences.match(Object.fromEntries(offers.map((offer) => [offer, () => offer])), () => "none")).toBe(
    best ?? "none",
  );
});
