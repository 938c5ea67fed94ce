// A value has one branch of a union: the one that validates it. Cutting a reply, dropping `readOnly` properties,
// reviving bytes and reading text all ask here.
import { STEPS, spendWork } from "./budget.js";
import { type CopyField, copyItems, copyProperties, isStructure, plainOf } from "./copy.js";
import { DecodeError } from "./decode-error.js";
import { jsonView } from "./json-view.js";
import { withTable } from "./memory.js";
import { choose, narrow } from "./narrow.js";
import { anyShape, type Shape, type SingleShape, type Test, type UnionShape } from "./shape.js";

/**
 * The shape to write or revive a value by. Where several branches validate it, the result declares what any of them
 * declares. Where none does, it is the nearest; where none has its type, the first.
 */
export function branchOf(shape: Shape, value: unknown): SingleShape {
  if (shape.type !== "union" || !hasTests(shape)) return narrow(shape, value);
  const passes = (test: Test, branch: SingleShape, cut: boolean): boolean =>
    onTrial(() => test((cut ? cutView : wholeView)(value, branch)));
  return recall(shape, value, () => choose(shape, value, { passes }));
}

/**
 * Reads a list or an object whose scalars are text, as the branch under which it is valid. `source` is what `read` reads,
 * and `outline` gives its properties with the text of those that are scalars, or any list for a list.
 */
export function readByBranch<Value>(
  shape: Shape,
  source: object,
  outline: () => unknown,
  read: (branch: SingleShape) => Value,
): Value {
  if (shape.type !== "union") return read(shape);
  if (!hasTests(shape)) return read(narrow(shape, outline(), true));
  const valid: SingleShape[] = [];
  const passes = (test: Test, branch: SingleShape, cut: boolean): boolean => {
    const isValid = onTrial(() => test((cut ? cutView : wholeView)(read(branch), branch)));
    if (isValid && !branch.conditional) valid.push(branch);
    return isValid;
  };
  const decide = (): SingleShape => {
    const chosen = choose(shape, outline(), { asText: true, passes });
    const [first, second] = valid;
    if (!first || !second || valid.includes(chosen)) return chosen;
    // Each of two valid branches may give a property another type, and their mixture be valid for neither.
    return shape.tests?.some(([, test]) => passes(test, chosen, false)) ? chosen : first;
  };
  return withTable(readByBranch, () => read(recall(shape, source, decide)));
}

function hasTests(union: UnionShape): boolean {
  return union.tests !== undefined || union.hasConditions === true;
}

let trials = 0;

function onTrial(test: () => boolean): boolean {
  spendWork(STEPS.table);
  trials++;
  try {
    return test();
  } catch (error) {
    // Text that a branch cannot read is not valid by it. Nor is a value that holds itself, or exhausts a pattern.
    if ((error instanceof DecodeError && error.status === 400) || error instanceof RangeError) return false;
    throw error;
  } finally {
    trials--;
  }
}

/** What is worked out while a union further out tries its branches will be asked for again. Nothing else will. */
function recall<Result>(owner: object, key: unknown, make: () => Result): Result {
  if (typeof key !== "object") return make();
  return withTable(owner, (known: Map<unknown, Result>) => {
    const result = known.get(key) ?? make();
    if (trials > 0) known.set(key, result);
    return result;
  });
}

/** Makes the function that shows a value as validators see it. What no schema describes is shared, and not copied. */
function viewer(undeclared: Shape | undefined): CopyField {
  const owners = new WeakMap<Shape, object>();
  const view: CopyField = (input, declared) => {
    if (declared.type !== "union" || !hasTests(declared)) return viewAfresh(input, declared);
    const owner = owners.get(declared) ?? {};
    owners.set(declared, owner);
    return recall(owner, input, () => viewAfresh(input, declared));
  };
  const viewAfresh: CopyField = (input, declared) => {
    spendWork(STEPS.copy);
    const value = plainOf(input, declared);
    if (!isStructure(value)) return jsonView(value);
    const shape = branchOf(declared, value);
    if (Array.isArray(value)) return shape.type === "array" ? copyItems(value, shape, view) : value;
    return shape.type === "object" ? copyProperties(value, shape, view, undeclared) : value;
  };
  return view;
}

const wholeView = /* @__PURE__ */ viewer(anyShape);
const cutView = /* @__PURE__ */ viewer(undefined);
