// The notification that follows each evaluation.

import type { Range } from "./text";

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

/** How far evaluation got. An indeterminate result depends on a hole or a failure. */
export type Status = "value" | "indeterminate" | "paused" | "running";

/** A gap, an expression of the wrong type, or a name that nothing defines. */
export type HoleKind = "empty" | "nonEmpty" | "unbound";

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
