import { testServer } from "../../dist/gen/tester/index.js";

const MAX_REQUESTS = 40;

/** Runs `specwire test --write` on a mock. Both follow the document, so a failure is a fault in one of them. */
export async function testMock(api, url) {
  const { operations, stopped } = await testServer(api, {
    url: new URL(url),
    secrets: credentialsFor(api),
    given: new Map(),
    write: true,
    seed: "",
    maxRequests: MAX_REQUESTS,
    timeout: 20,
    maxTime: 1800,
    isChosen: () => true,
    onProgress() {},
  });
  const faults = operations.flatMap(({ operation, findings }) =>
    findings
      .filter(({ severity }) => severity === "failure")
      .map(({ message, request }) => `test: ${operation.name} ${message} (${request})`),
  );
  const requests = operations.reduce((sum, result) => sum + result.requests, 0);
  return { operations, requests, faults: stopped ? [...faults, `test: stopped, since ${stopped}`] : faults };
}

/** The mock takes any credential. There is only one Authorization header, which goes to the scheme most in use. */
function credentialsFor({ securitySchemes, operations }) {
  const used = operations.flatMap(({ security }) => security.flat().map(({ scheme }) => scheme));
  const uses = (name) => used.filter((other) => other === name).length;
  const schemes = [...securitySchemes].sort(([one], [other]) => uses(one) - uses(other)).map(([, scheme]) => scheme);
  return schemes.map(({ type, in: place, name, scheme = "bearer" }) => {
    if (type !== "apiKey") return { in: "header", name: "authorization", value: `${scheme} ${btoa("ada:secret")}` };
    if (place === "cookie") return { in: "header", name: "cookie", value: `${name}=secret` };
    return { in: place, name: place === "header" ? name.toLowerCase() : name, value: "secret" };
  });
}
