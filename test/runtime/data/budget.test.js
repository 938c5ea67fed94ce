import { Budget, spendValues, spendWork } from "../../../runtime/data/budget.js";

const LIMITS = { body: 4 * 2 ** 20 };
const fits = (size, charge, limits = LIMITS) => {
  try {
    new Budget(limits).allow(size).run(charge);
    return true;
  } catch (error) {
    expect(error).toMatchObject({ status: 413, message: expect.stringContaining("limits.body") });
    return false;
  }
};

test.each([
  [0, 65_536],
  [1000, 99_536],
  [400_000, 1_914_112],
  [LIMITS.body, 9_502_720],
  [10 * LIMITS.body, 9_502_720],
])("%i bytes allow %i values, and twice as many steps", (size, most) => {
  expect([most, most + 1].map((count) => fits(size, () => spendValues(count)))).toEqual([true, false]);
  expect([2 * most, 2 * most + 1].map((steps) => fits(size, () => spendWork(steps)))).toEqual([true, false]);
});

test("a higher limits.body lets a body of the same size be denser", () => {
  expect(fits(400_000, () => spendValues(4e6), { body: 16 * 2 ** 20 })).toBe(true);
});

test("a refusal that the work catches still stands", () => {
  expect(fits(0, () => expect(() => spendValues(1e6)).toThrow())).toBe(false);
});

test("only the budget that is running is charged", () => {
  const charge = () => {
    new Budget(LIMITS).run(() => spendValues(60_000));
    spendValues(60_000);
  };
  expect(fits(0, charge)).toBe(true);
  expect(() => spendValues(1e12)).not.toThrow();
});
