// The messages between the Live Context page (`webview/`) and the extension
// (`contextView.ts`), which run in different processes.

import type {
  CallInspection,
  ExpandParams,
  Expansion,
  Inspection,
  Instance,
  Move,
} from "./protocol";

/** What the page asks of the extension. */
export type FromPage =
  | WatchRequest
  | SelectRequest
  | StepRequest
  | CallRequest
  | MoveRequest
  | ExpandRequest
  | FocusReport;

/** What the extension tells the page. */
export type ToPage = SnapshotMessage | ExpansionMessage;

/** Replaces the watch expressions, and asks for a new snapshot. */
export interface WatchRequest {
  kind: "watch";
  watches: string[];
}

/** Selects an instance that the user clicked on. */
export interface SelectRequest {
  kind: "select";
  instance: Instance;
  /** The version of the text that the instance was shown for. */
  version: number;
}

/** Selects the next (1) or previous (-1) instance of the hole at the cursor. */
export interface StepRequest {
  kind: "step";
  step: number;
}

/** Selects a call that the user clicked on. */
export interface CallRequest {
  kind: "call";
  call: string;
  /** The version of the text that the call was shown for. */
  version: number;
  /** Whether the cursor is to go to the call. */
  jumps: boolean;
}

/** Moves from the selected call to another. */
export interface MoveRequest {
  kind: "move";
  move: Move;
}

/** Asks for some of a value's parts. */
export interface ExpandRequest extends ExpandParams {
  kind: "expand";
  /** A number that the answer repeats. */
  id: number;
}

/** Says whether the page has the keyboard's focus. */
export interface FocusReport {
  kind: "focus";
  hasFocus: boolean;
}

/** What the page is to draw. It is null if there is no Hazel file, or no answer. */
export interface SnapshotMessage {
  kind: "snapshot";
  snapshot: Snapshot | null;
}

/** What the server says about one place in one version of the text. */
export interface Snapshot {
  inspection: Inspection;
  /** There is none if the server is an older one, which knows nothing of calls. */
  calls: CallInspection | null;
}

/** The answer to the `ExpandRequest` with the same `id`. */
export interface ExpansionMessage {
  kind: "expansion";
  id: number;
  expansion: Expansion | null;
}
