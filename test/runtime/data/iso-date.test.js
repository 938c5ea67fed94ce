import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { isoText } from "../../../runtime/data/iso-date.js";
import { ROOT } from "../../support/folder.js";
import { assertProperty } from "../../support/property.js";

test("any date, valid or not, is written as toJSON writes it", () => {
  const common = fc.date({ min: new Date("0990-01-01"), max: new Date("+010010-01-01") });
  return assertProperty(
    fc.property(fc.oneof(common, fc.date()), (date) => isoText(date) === date.toJSON()),
    5000,
  );
});

test.each(["toJSON", "toISOString"])("a date with its own %s keeps its own text", (method) => {
  expect(isoText(Object.assign(new Date(0), { [method]: () => "1970-01-01T01:00:00+01:00" }))).toBe(
    "1970-01-01T01:00:00+01:00",
  );
});

// Santiago's day of 2022-09-11 started at one o'clock.
test.each(["Asia/Tokyo", "America/Santiago", "UTC"])(
  "in %s, local midnight and UTC midnight give the day meant",
  (TZ) => {
    const script = `import { dayText } from "./dist/runtime/data/iso-date.js";
    console.log([new Date(2022, 8, 11), new Date("2022-09-11"), new Date("2022-09-11T23:30Z")].map(dayText).join());`;
    const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, env: { TZ } });
    expect(`${printed}`.trim()).toBe("2022-09-11,2022-09-11,2022-09-11");
  },
);
