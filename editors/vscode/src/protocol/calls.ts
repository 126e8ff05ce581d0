// The calls that a program made, and the code that they ran.

import type { Verdict } from "./overview";
import type { Range } from "./text";
import type { Entry, Shown } from "./values";

/**
 * One call of a function. A top-level item, such as a test, is listed in the same
 * way, as the root of the calls that it makes.
 */
export interface Call {
  /** Names the call in this version of the text. */
  id: string;
  /** The function's name, or `fun`. For an item, a label such as `test even(4)`. */
  name: string;
  /** The value that was passed. An item has none. */
  argument: Shown | null;
  /** There is none if the call never ended, and none in a stack. */
  result: Shown | null;
  /** Where the call is written. For an item, where the item is. */
  range: Range;
  /** How many calls it made itself. In a stack, this is always 0. */
  callCount: number;
  /** The verdict, if this is an item with a test. */
  verdict: Verdict | null;
}

/** The answer to `filbert/calls`: what happened at the cursor. */
export interface CallInspection {
  /** The version of the text that was evaluated. */
  version: number;
  /** Whether parts are missing for now. An overview follows when they are found. */
  isPending: boolean;
  /** The expression or variable at the cursor. Its `name` is its text, cut short. */
  cursor: Entry | null;
  /** The local variables in scope at the cursor, in the order of binding. */
  variables: Entry[];
  /** The function around the cursor. Outside any, the one last moved to, if any. */
  function: FunctionCalls | null;
}

/** A function, seen from its selected call. */
export interface FunctionCalls {
  name: string;
  /** Where its parameter is. */
  range: Range;
  /** Which call is selected, such as `call 5 of 11`, or else `not called`. */
  position: string;
  /** The selected call, then its callers, and last the item. Empty if not called. */
  stack: Call[];
  /** How many callers are left out of `stack`, just before the item. */
  hiddenCallers: number;
  /** The function's calls around the selected one, at most 50. */
  calls: Call[];
  /** How many of its calls come before those. */
  callsBefore: number;
}

/** The answer to `filbert/callTree`: at most 100 of the calls under one call. */
export interface CallPage {
  version: number;
  calls: Call[];
  hasMore: boolean;
}

/**
 * A move from the selected call of the function at the cursor.
 *
 * - `next`, `previous`: among the calls of that function, going round.
 * - `into`: to the call that is written at the cursor, or else its first call.
 * - `out`: to its caller.
 * - `over`: to the first call that starts after it has ended.
 * - `back`: to the call that its caller made before it, or else to its caller.
 * - `test`: to the calls of the test at the cursor.
 */
export type Move = "next" | "previous" | "into" | "out" | "over" | "back" | "test";

/** The call to select: a given one, or the one that a move leads to. */
export type SelectCallParams = { call: string; version: number } | { move: Move };

/** The answer to `filbert/selectCall`. */
export interface Arrival {
  /** Describes the call that is now selected, or says why nothing has moved. */
  message: string;
  /** Where the cursor should go, if it should move. */
  range: Range | null;
}

/** The answer to `filbert/skipped`: the code that the selected calls did not run. */
export interface Skipped {
  version: number;
  ranges: Range[];
}

/** The answer to `filbert/coverage`: what the tests reach. */
export interface Coverage {
  version: number;
  /** Each function, in source order. */
  functions: { name: string; range: Range; isReached: boolean }[];
  /** Each function's body, and each branch of an `if`, `case`, `&&` or `||`. They nest. */
  branches: { range: Range; isReached: boolean }[];
}
