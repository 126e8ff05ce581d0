// Printed values, and the way to open a long one.

/** One time that evaluation reached a hole. */
export interface Instance {
  /** The hole's index in `Overview.holes`. */
  hole: number;
  /** The instance's index among those of its hole. */
  index: number;
}

/** A stretch of a printed value. It has an `instance` if it is the label of one. */
export interface Part {
  text: string;
  instance?: Instance;
}

/** A printed value, which may have been cut short. */
export interface Shown {
  parts: Part[];
  /** Whether the value is long enough to be worth opening with `filbert/expand`. */
  isExpandable: boolean;
}

/** Rows of values, each with a label before it. */
export interface Table {
  columns: string[];
  rows: Row[];
}

export type Row = [label: Part, values: Shown[]];

/** A variable, a watch expression or the result, with its value. */
export interface Entry {
  /** The variable's name, or the watch expression's text. */
  name: string;
  type: string | null;
  value: Shown | null;
  /** Why a watch expression has no value. */
  error: string | null;
  isTopLevel: boolean;
}

/** Where to find a value: the result, what is at the cursor, or a variable or watch. */
export type Root = "result" | "cursor" | { expression: string };

/** Names a value, and which of its parts are wanted. */
export interface ExpandParams {
  root: Root;
  /** The index of the element or field to take at each level below the root. */
  path: number[];
  /** The index of the first part that is wanted. */
  start: number;
}

/**
 * The answer to `filbert/expand`: some of a value's parts, one to a row. The
 * table has columns only if the value is a list of labeled tuples.
 */
export interface Expansion {
  table: Table;
  hasMore: boolean;
}
