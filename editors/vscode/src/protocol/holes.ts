// Looking at a hole, and trying a fill in it.

import type { HoleKind, Status, TestCount } from "./overview";
import type { Range } from "./text";
import type { Entry, Instance, Part, Shown, Table } from "./values";

/** The answer to `filbert/inspect`: the result, and the hole near the cursor. */
export interface Inspection {
  /** The version of the text that was evaluated. */
  version: number;
  status: Status;
  /** A description of the work that evaluation took. */
  effort: string;
  result: Entry;
  /** The type that is wanted at the cursor, if one is. */
  expectedType: string | null;
  /** The type of the expression or the name at the cursor, if there is one. */
  actualType: string | null;
  /** The hole at the cursor, or else the nearest. */
  hole: Hole | null;
  /** Whether that hole is in the function, or else the item, at the cursor. */
  isHoleNear: boolean;
  /** An entry for each watch expression of the request. */
  watches: Entry[];
}

/** A hole, as it was at its selected instance. */
export interface Hole {
  name: string;
  kind: HoleKind;
  type: string;
  range: Range;
  instanceCount: number;
  /** The selected instance. There is none if evaluation has not reached the hole. */
  selected: Part | null;
  /** The way from the result to the selected instance, through closures. */
  path: [instance: Part, variable: string][];
  /** The value inside a non-empty hole. */
  content: Shown | null;
  variables: Entry[];
  /** The instances around the selected one, with a column for each variable. */
  instances: Table;
}

/** The instance to select: a given one, or the one so many steps from the selected. */
export type SelectParams = { instance: Instance; version: number } | { step: number };

/** The answer to `filbert/previewFill`: the program's outcome with a fill. */
export interface Preview {
  /** The version of the text that `range` refers to. */
  version: number;
  result: string;
  tests: TestCount;
  /** What is wrong with the fill, if anything. */
  error: string | null;
  /** The range to replace with `newText` in order to make the fill. */
  range: Range;
  newText: string;
}
