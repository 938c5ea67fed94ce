import addFormats from "ajv-formats";
import fc from "fast-check";
import { fromBase64 } from "../../../../runtime/data/base64.js";
import { formats } from "../../../../runtime/data/validation/formats.js";
import { assertProperty } from "../../../support/property.js";

const TIMES = ["23:59:60Z", "01:29:60.5+01:30", "15:59:60-08:00", "10:20:30.123z", "10:20:30+0100", "10:20:30"];
const DATE_TIMES = TIMES.map((time) => `2024-02-29T${time}`);
const NEARLY = {
  date: ["2024-02-29", "1900-02-28", "2023-11-30"],
  time: TIMES,
  "iso-time": TIMES,
  "date-time": DATE_TIMES,
  "iso-date-time": DATE_TIMES,
  duration: ["P1Y2M3DT4H5M6S", "P2W", "PT1M", "P1D"],
  email: ["a.b+c@d-e.example", "a@b.c"],
  hostname: ["a-b.example.", "a", `${"a".repeat(63)}.b`],
  ipv4: ["192.0.2.1", "0.25.255.10"],
  ipv6: ["2001:db8:0:0:1:0:0:1", "::1", "1::", "::ffff:192.0.2.1", "1:2:3:4:5:6:1.2.3.4", "1:2:3::6:7:8"],
  uuid: ["123e4567-e89b-12d3-a456-426614174000"],
  byte: ["AQID", "AQ==", "AQI=", "A-_w", "AQ\nID"],
};

/** One of the texts, with up to two characters added, removed or replaced. */
function nearly(texts) {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", ..."012369aTZWM:-+@= "));
  return fc.tuple(fc.constantFrom(...texts), fc.array(edit, { maxLength: 2 })).map(([text, edits]) =>
    edits.reduce((sofar, [place, removed, added]) => {
      const at = place % (sofar.length + 1);
      return sofar.slice(0, at) + added + sofar.slice(at + removed);
    }, text),
  );
}

function referenceFor(name) {
  if (name === "byte") return (text) => fromBase64(text) !== undefined;
  const format = addFormats.get(name);
  const test = format.validate ?? format;
  return test instanceof RegExp ? (text) => test.test(text) : test;
}

// ajv-formats takes an hour of 24 or a minute of 60 or more, where the offset makes a leap second of it.
const isBeyondClock = (text) => /(?:^|[T ])(?:(?:2[4-9]|[3-9]\d):\d\d|\d\d:[6-9]\d):\d\d/.test(text);

test.each(Object.entries(NEARLY))("%s agrees with the reference", (name, texts) =>
  assertProperty(
    fc.property(
      nearly(texts),
      (text) => formats[name](text) === referenceFor(name)(text) || (/time/.test(name) && isBeyondClock(text)),
    ),
    2000,
  ),
);
