/** The place that a value is made for. */
export interface Slot {
  /** The name of the property or parameter, which hints at what would be plausible. */
  name: string;
  /** Counts from 0, so that the items of a list differ. */
  variant: number;
  /** How many levels of objects and lists the value may have. */
  depth: number;
  /** With its optional properties and a few items, rather than the least that is valid. */
  full: boolean;
}
