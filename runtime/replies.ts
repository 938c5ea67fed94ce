type Headers = Readonly<Record<string, unknown>>;

/** Builds a reply with one status. Its type has a body and headers only where they were given. */
interface ReplyHelper<Status extends number> {
  (): { status: Status };
  <Body>(body: Body): { status: Status; body: Body };
  <Body, Given extends Headers>(body: Body, headers: Given): { status: Status; body: Body; headers: Given };
}

function helper<Status extends number>(status: Status): ReplyHelper<Status> {
  return ((body?: unknown, headers?: Headers) => {
    if (headers !== undefined) return { status, body, headers };
    return body === undefined ? { status } : { status, body };
  }) as ReplyHelper<Status>;
}

export const ok = helper(200);
export const created = helper(201);
export const accepted = helper(202);
export const badRequest = helper(400);
export const notFound = helper(404);
export const gone = helper(410);

export function noContent(): { status: 204 };
export function noContent<Given extends Headers>(headers: Given): { status: 204; headers: Given };
export function noContent(headers?: Headers): { status: 204; headers?: Headers } {
  return headers === undefined ? { status: 204 } : { status: 204, headers };
}
