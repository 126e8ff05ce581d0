// The types of the server's own methods, which `docs/protocol.md` describes.
//
// Two words recur. A *hole* is a gap or a faulty expression in the program. An
// *instance* is one time that evaluation reached a hole: in
// `map([4, 5], fun n -> ?)` the hole has the instances 1:1, where `n` is 4, and
// 1:2, where it is 5.

/** Each request's parameters, besides `textDocument` and `position`, and its answer. */
export interface Requests {
  "filbert/inspect": { params: { watches: string[] }; answer: Inspection };
  "filbert/expand": { params: ExpandParams; answer: Expansion };
  "filbert/select": { params: SelectParams; answer: string };
  "filbert/previewFill": { params: { text: string }; answer: Preview };
  "filbert/calls": { params: object; answer: CallInspection };
  /** Without a `call`, this lists the items that make calls. */
  "filbert/callTree": { params: { call?: string; start: number }; answer: CallPage };
  "filbert/selectCall": { params: SelectCallParams; answer: Arrival };
  /** The `range` is that of the lines in view. */
  "filbert/skipped": { params: { range: Range }; answer: Skipped };
  "filbert/coverage": { params: object; answer: Coverage };
}

/** What the command `filbert.act` is to do. */
export type Task =
  | { command: "evaluate" }
  | { command: "showSteps"; casts: boolean }
  | { command: "continue" };

/** A place in the text. Both numbers count from zero. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** How far evaluation got. An indeterminate result depends on a hole or a failure. */
export type Status = "value" | "indeterminate" | "paused" | "running";

/** A gap, an expression of the wrong type, or a name that nothing defines. */
export type HoleKind = "empty" | "nonEmpty" | "unbound";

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

/** The parameters of the notification `filbert/overview`. */
export interface OverviewParams {
  uri: string;
  overview: Overview;
}

/** What the editor shows of a document without being asked. */
export interface Overview {
  /** The version of the text that was evaluated. */
  version: number;
  status: Status;
  result: string;
  /** A description of the work that evaluation took. */
  effort: string;
  testCount: TestCount;
  /** The holes, in source order. */
  holes: { name: string; kind: HoleKind; range: Range }[];
  failedCasts: Range[];
  tests: Test[];
}

export type Verdict = "passed" | "failed" | "indeterminate";

/** How many tests have each verdict. */
export type TestCount = Record<Verdict, number>;

/** One `test … end` of the program. */
export interface Test {
  label: string;
  range: Range;
  verdict: Verdict;
  /** An explanation of the verdict, such as both sides of a failed `==`. */
  message: string;
}

/** The answer to `filbert/inspect`: everything that the side bar shows. */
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
  /** An entry for each watch expression of the request. */
  watches: Entry[];
}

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
