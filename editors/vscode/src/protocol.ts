// The server's own methods, which `docs/protocol.md` describes. The types of
// their parameters and answers are in `protocol/`.
//
// Three terms recur. A *hole* is a gap or a faulty expression in the program. An
// *instance* is one time that evaluation reached a hole: in
// `map([4, 5], fun n -> ?)` the hole has the instances ?1:1, where `n` is 4, and
// ?1:2, where it is 5. Each function has a *selected call*, whose values are the
// ones that are shown in its body.

import type {
  Arrival,
  CallInspection,
  CallPage,
  Coverage,
  SelectCallParams,
  Skipped,
} from "./protocol/calls";
import type { Inspection, Preview, SelectParams } from "./protocol/holes";
import type { Range } from "./protocol/text";
import type { ExpandParams, Expansion } from "./protocol/values";

export type * from "./protocol/calls";
export type * from "./protocol/holes";
export type * from "./protocol/overview";
export type * from "./protocol/text";
export type * from "./protocol/values";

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
