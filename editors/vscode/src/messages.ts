// The messages between the Live Context page (`webview/`) and the extension
// (`contextView.ts`), which run in different processes.

import type { ExpandParams, Expansion, Inspection, Instance } from "./protocol";

/** What the page asks of the extension. */
export type FromPage = WatchRequest | SelectRequest | StepRequest | ExpandRequest;

/** What the extension tells the page. */
export type ToPage = InspectionMessage | ExpansionMessage;

/** Replaces the watch expressions, and asks for a new inspection. */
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

/** Asks for some of a value's parts. */
export interface ExpandRequest extends ExpandParams {
  kind: "expand";
  /** A number that the answer repeats. */
  id: number;
}

/** What the page is to draw. It is null if there is no Hazel file, or no answer. */
export interface InspectionMessage {
  kind: "inspection";
  inspection: Inspection | null;
}

/** The answer to the `ExpandRequest` with the same `id`. */
export interface ExpansionMessage {
  kind: "expansion";
  id: number;
  expansion: Expansion | null;
}
