import { buffer } from "node:stream/consumers";

/** Stands in for a Lambda function URL: a request becomes an event of payload format 2.0, and the result a response. */
export function gatewayTo(handler) {
  return async (request, response) => {
    const [, rawPath, rawQueryString = ""] = /^([^?]*)(?:\?(.*))?$/.exec(request.url);
    const { cookie, "transfer-encoding": _, ...headers } = request.headers;
    const body = await buffer(request);
    const event = {
      version: "2.0",
      rawPath,
      rawQueryString,
      headers,
      cookies: cookie?.split("; "),
      requestContext: { http: { method: request.method, sourceIp: "127.0.0.1" } },
      ...(body.length > 0 && { body: body.toString("base64"), isBase64Encoded: true }),
    };
    const result = await handler(event, {}).catch(() => ({ statusCode: 502, body: "" }));
    response.writeHead(result.statusCode, { "set-cookie": result.cookies ?? [], ...withLengthLast(result.headers) });
    response.end(Buffer.from(result.body, result.isBase64Encoded ? "base64" : "utf8"));
  };
}

/** node:http garbles a Latin-1 Content-Disposition that follows Content-Length. */
const withLengthLast = ({ "content-length": length, ...others } = {}) => ({
  ...others,
  ...(length && { "content-length": length }),
});
