import type { Resolved } from "../model/schema/resolved.js";

/** The place that a value is made for. */
export interface Slot {
  /** The name of the property or parameter, which hints at what would be plausible. */
  name: string;
  /** Counts from 0, so that the items of a list differ. */
  index: number;
  /** How many levels of objects and lists the value may have. */
  depth: number;
  /** With its optional properties and a few items, rather than the least that is valid. */
  full: boolean;
}

/** Gives a valid value for a property or an item, or `undefined` where it finds none. */
export type Make = (schema: Resolved, slot: Slot) => unknown;
