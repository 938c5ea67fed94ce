import { callerError, HttpError } from "../../../runtime/http/http-error.js";

test("a refusal of the runtime's has no stack trace, and a program's errors keep theirs", () => {
  const refusal = callerError(404, "Gone fishing");
  expect([refusal instanceof HttpError, refusal.status, refusal.message]).toEqual([true, 404, "Gone fishing"]);
  expect(refusal.stack).not.toContain("http-error.test.js");
  expect(new HttpError(404).stack).toContain("http-error.test.js");
});
