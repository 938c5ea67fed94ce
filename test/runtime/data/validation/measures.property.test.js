import fc from "fast-check";
import { isMultiple } from "../../../../runtime/data/validation/measures.js";
import { assertProperty } from "../../../support/property.js";

test("isMultiple agrees with exact decimal arithmetic", () => {
  const exponent = fc.oneof(fc.integer({ min: -4, max: 2 }), fc.integer({ min: -100, max: 100 }));
  const digits = [fc.integer({ min: 1, max: 9999 }), fc.integer({ min: -1e9, max: 1e9 }), fc.nat(1)];
  assertProperty(
    fc.property(...digits, exponent, exponent, (divisor, factor, offset, valueExponent, divisorExponent) => {
      const value = divisor * factor + offset;
      const whole = (number, power) => BigInt(number) * 10n ** BigInt(power + 100);
      const expected = whole(value, valueExponent) % whole(divisor, divisorExponent) === 0n;
      expect(isMultiple(Number(`${value}e${valueExponent}`), Number(`${divisor}e${divisorExponent}`))).toBe(expected);
    }),
    3000,
  );
});
