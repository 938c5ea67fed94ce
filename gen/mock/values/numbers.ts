import type { SchemaObject } from "../../load/document.js";
import type { Slot } from "./slot.js";

const NEW_YEAR_2024 = 1_704_067_200;

const BY_NAME: readonly [RegExp, number][] = [
  [/(_at|At|[tT]imestamp|^created|^updated)$/, NEW_YEAR_2024],
  [/year$/i, 2024],
  [/(price|amount|cost|balance)$/i, 19.99],
  [/(limit|size|per_?page)$/i, 20],
  [/^age$/, 36],
  [/^lat(itude)?$/, 51.5],
  [/^(lng|lon|longitude)$/, -0.12],
];

/** Candidates for a number, the most plausible first. */
export function numbersFor(nodes: SchemaObject[], whole: boolean, { name, variant }: Slot): number[] {
  const lowest = Math.max(...nodes.flatMap((node) => [node.minimum ?? [], node.exclusiveMinimum ?? []].flat()));
  const highest = Math.min(...nodes.flatMap((node) => [node.maximum ?? [], node.exclusiveMaximum ?? []].flat()));
  const isTime = nodes.some((node) => /^unix-?time$/.test(node.format ?? ""));
  const usual = isTime ? NEW_YEAR_2024 : (BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? (whole ? 1 : 1.5));
  const steps = nodes.flatMap((node) => node.multipleOf ?? []);
  const middle = lowest + (highest - lowest) / (2 + variant);
  const near = [
    usual + variant,
    lowest + variant,
    lowest + variant + 1,
    highest - variant,
    highest - variant - 1,
    middle,
    0,
  ];
  const product = steps.reduce((all, step) => all * step, 1);
  return near
    .filter(Number.isFinite)
    .flatMap((target) =>
      steps.length === 0 && !whole
        ? [target]
        : [...steps, product].flatMap((step) => multiplesNear(target, step, variant)),
    )
    .map((number) => (Number.isInteger(number) ? number + 0 : Number(number.toPrecision(12))))
    .filter((number) => !whole || Number.isInteger(number));
}

function multiplesNear(target: number, step: number, variant: number): number[] {
  const count = Math.ceil(target / step) + (step > 1 ? variant : 0);
  return [count * step, (count - 1) * step, (count + 1) * step];
}
