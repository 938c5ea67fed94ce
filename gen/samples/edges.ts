// Values at the edges of a schema, each of which differs in one place from a small valid value.
import { pointerTo } from "../../runtime/data/record.js";
import { accepts } from "../emit/validators/judge.js";
import type { Resolved } from "../model/schema/resolved.js";
import { first } from "../support/lists.js";
import { holdersOf, type Position, positionsOf, type SampleOptions, withMember } from "./position.js";
import { smallestOf } from "./sample.js";

export interface Edge {
  value: unknown;
  /** A JSON Pointer to the part of the value that is at an edge. */
  pointer: string;
  /** The rule that this part tries, such as `maximum`, `required` or `type`. */
  keyword: string;
}

/** Valid values: at each bound, with each listed value and each type, and with and without optional properties. */
export function* boundaryValues(schema: Resolved, options: SampleOptions = {}): Generator<Edge> {
  for (const edge of edgesOf(schema, options)) if (accepts(schema, edge.value)) yield edge;
}

/** Values that the validator refuses, just past each rule. */
export function* invalidValues(schema: Resolved, options: SampleOptions = {}): Generator<Edge> {
  for (const edge of edgesOf(schema, options)) if (!accepts(schema, edge.value)) yield edge;
}

interface Visit {
  position: Position;
  pointer: string;
  /** Gives the whole value that has this part here. */
  whole(part: unknown): unknown;
}

/** Outer places come first, and a named schema is entered once. A large schema has many edges: take what you need. */
function* edgesOf(schema: Resolved, options: SampleOptions): Generator<Edge> {
  const roots = positionsOf(schema, options).map(
    (position): Visit => ({ position, pointer: "", whole: (part) => part }),
  );
  const queue: Iterable<Visit>[] = [roots];
  const entered = new Set<Resolved>();
  const given = new Set<string>();
  for (const visits of queue) {
    for (const visit of visits) {
      const { position, pointer, whole } = visit;
      for (const [keyword, part] of position.edges) {
        const value = whole(part);
        const text = JSON.stringify(value);
        if (!given.has(text)) yield { value, pointer, keyword };
        given.add(text);
      }
      if (!entered.has(position.variant.canonical)) queue.push(visitsWithin(visit, schema));
      entered.add(position.variant.canonical);
    }
  }
}

function* visitsWithin({ position, pointer, whole }: Visit, root: Resolved): Generator<Visit> {
  for (const key of [...position.names, ...position.indexes]) {
    for (const member of position.member(key)) {
      // The holder must be valid with a valid member, so that only the member can be at fault.
      const usual = smallestOf(member.variant, member.name);
      const holder = first(holdersOf(position.variant, key), (one) =>
        accepts(root, whole(withMember(one, key, usual))),
      );
      if (usual === undefined || !holder) continue;
      yield {
        position: member,
        pointer: pointer + pointerTo(key),
        whole: (part) => whole(withMember(holder, key, part)),
      };
    }
  }
}
