// Whatever is listed here has been promised to users. Add to it with care, and never take from it.
import { readFileSync } from "node:fs";
import ts from "typescript";

const EXPORTS = {
  ".": [
    "Accepts",
    "Api",
    "ApiRequest",
    "BasicCredential",
    "Codec",
    "CodecContext",
    "FailedRequest",
    "FieldError",
    "FinishedRequest",
    "HostTypes",
    "HttpError",
    "HttpErrorOptions",
    "Limits",
    "Local",
    "Middleware",
    "NegotiationOptions",
    "Preferences",
    "PrincipalsOf",
    "Reply",
    "RequestContext",
    "Route",
    "ScopedMiddleware",
    "SecurityContext",
    "accepted",
    "badRequest",
    "conflict",
    "created",
    "forbidden",
    "gone",
    "local",
    "noContent",
    "notFound",
    "ok",
    "parseAccept",
    "parseAcceptCharset",
    "parseAcceptEncoding",
    "parseAcceptLanguage",
    "pass",
    "testRequest",
    "unauthorized",
    "unprocessableContent",
  ],
  "./express": ["toExpress"],
  "./fastify": ["toFastify"],
  "./node": ["toNode"],
  "./fetch": ["FetchOptions", "toFetch"],
  "./reference": ["ReferenceOptions", "referencePage"],
  "./gen": [
    "Change",
    "Diagnostic",
    "DiagnosticError",
    "GenerateOptions",
    "GenerateResult",
    "Place",
    "formatDiagnostics",
    "generate",
  ],
  "./generated": [
    "Api",
    "ApiDefinition",
    "ApiMiddleware",
    "Authenticate",
    "BasicCredential",
    "CommonOptions",
    "Complete",
    "MaybePromise",
    "OperationDefinition",
    "OperationSettings",
    "OtherHeaders",
    "PrincipalsOf",
    "RequestContext",
    "Shape",
    "SingleShape",
    "Some",
    "Statuses",
    "Writer",
    "branchOf",
    "buildApi",
    "getField",
    "isFields",
    "key",
  ],
  "./generated/validation": [
    "Report",
    "anyOf",
    "badName",
    "countValid",
    "equals",
    "fail",
    "formats",
    "hasFormat",
    "isMultiple",
    "isObject",
    "lengthOf",
    "matches",
    "missing",
    "oneOf",
    "remembered",
    "uniqueItems",
  ],
  "./generated/webhooks":
    `CallbackSource CallbackSourceReply Failure FailureStatus FailureStatusExcept MessageOptions SenderOptions
    Statuses Success SuccessStatus SuccessStatusExcept UndeclaredFailure WebhookDefinition WebhookMessage
    WebhookSecret WithCallbackUrl addIdempotencyKey anyTypes asHttpDate asciiJson basic bearer bindWebhooks chooseType
    cookieText deepObject emptyListAsText exactJson form formScalar keepReserved
    keepReservedInMembers keepReservedInSegment keepSlashes label matrix multipartItems outgoing pipeDelimited
    readAsIs readBase64 readBigInt readBoolean readCookies readDateTime readDownload readHeaders readInteger readItems readJson
    readJsonText readList readMultipartBody readNumber readObject readShapedJson readShapedJsonText
    readString readValue simple
    simpleScalar spaceDelimited tabDelimited withBase64 writeAsIs writeForm writeFormBody writeItems
    writeMultipartBody writeMultipartStream writeShapedFormBody writeShapedJson writeValue`.split(/\s+/),
};
const CODECS = {
  cbor: "cbor",
  "cbor-seq": "cborSeq",
  csv: "csv",
  "event-stream": "eventStream",
  form: "form",
  html: "html",
  "json-lines": "jsonLines",
  "json-seq": "jsonSeq",
  msgpack: "msgpack",
  multipart: "multipart",
  text: "text",
  xml: "xml",
  yaml: "yaml",
};

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const declarationOf = (path) => path.replace(/js$/, "d.ts");
const entries = [
  ...Object.entries(EXPORTS).map(([entry, names]) => [
    entry,
    declarationOf(exports[entry].default ?? exports[entry]),
    names,
  ]),
  ...Object.entries(CODECS).map(([file, name]) => [
    `./generated/codecs/${file}`,
    declarationOf(exports["./generated/codecs/*"].default.replace("*", file)),
    [name],
  ]),
];
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, types: [], noLib: true },
);
const checker = program.getTypeChecker();

test("the package has these entry points", () => {
  expect(Object.keys(exports).sort()).toEqual(
    [...Object.keys(EXPORTS), "./generated/codecs/*", "./package.json"].sort(),
  );
});

test.each(entries)("%s exports these values and types", (_, file, names) => {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  expect(symbols.map(({ name }) => name).sort()).toEqual(names);
});
