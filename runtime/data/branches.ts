import { branchesOf, type Shape, type SingleShape } from "./shape.js";

export function hasBranch(shape: Shape, ...types: SingleShape["type"][]): boolean {
  return shape.type === "union" ? shape.of.some(({ type }) => types.includes(type)) : types.includes(shape.type);
}

export function isNullable(shape: Shape): boolean {
  return hasBranch(shape, "null");
}

/** Whether it is a string whose format leaves no doubt that white space around it is only padding. */
export function isFormatted(shape: SingleShape): boolean {
  return shape.type === "string" && (shape.date || shape.dateTime || shape.formatted) === true;
}

/** The branch of a shape that is not null, where there is just one. */
export function soleBranch(shape: Shape): SingleShape | undefined {
  const branches = branchesOf(shape).filter(({ type }) => type !== "null");
  return branches.length === 1 ? branches[0] : undefined;
}
