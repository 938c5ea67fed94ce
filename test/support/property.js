import fc from "fast-check";

/** Checks a property with a fixed seed. `npm run fuzz` sets `FUZZ_SEED`, and multiplies the runs by `FUZZ_SCALE`. */
export function assertProperty(property, runs = 200) {
  const { FUZZ_SEED = 1, FUZZ_SCALE = 1 } = process.env;
  return fc.assert(property, { seed: Number(FUZZ_SEED), numRuns: Math.ceil(runs * Number(FUZZ_SCALE)) });
}
