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

/** Where to find a value: in the result, or in a variable or watch expression. */
export type Root = "result" | { expression: string };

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
