// The page's link to the extension that hosts it.
//
// The two can only post messages to each other. This file wraps those in plain
// functions, and pairs each answer with the request that it belongs to.

import type { FromPage, ToPage } from "../messages";
import type { ExpandParams, Expansion, Inspection, Instance } from "../protocol";

/** What VS Code keeps for the page, which it unloads whenever it is hidden. */
interface SavedState {
  watches: string[];
}

const api = acquireVsCodeApi<SavedState>();

/** What to do with the answer to each `expand` that is under way, by its id. */
const pendingExpansions = new Map<number, (expansion: Expansion | null) => void>();
let lastExpansionId = 0;

/** The version of the text that the page shows. */
let shownVersion = 0;

/** Starts to receive messages. `onInspection` gets each new state to draw. */
export function listen(onInspection: (inspection: Inspection | null) => void): void {
  window.addEventListener("message", (event: MessageEvent<ToPage>) => {
    const message = event.data;
    if (message.kind === "inspection") {
      shownVersion = message.inspection?.version ?? 0;
      onInspection(message.inspection);
    } else {
      const resolve = pendingExpansions.get(message.id);
      pendingExpansions.delete(message.id);
      resolve?.(message.expansion);
    }
  });
}

/** Selects an instance. The server refuses if the text has changed meanwhile. */
export function selectInstance(instance: Instance): void {
  post({ kind: "select", instance, version: shownVersion });
}

/** Selects the next (1) or previous (-1) instance of the hole that is shown. */
export function stepInstance(step: 1 | -1): void {
  post({ kind: "step", step });
}

/** Fetches some of a value's parts. Gives null if there is no such value. */
export function expand(params: ExpandParams): Promise<Expansion | null> {
  lastExpansionId += 1;
  const id = lastExpansionId;
  return new Promise((resolve) => {
    pendingExpansions.set(id, resolve);
    post({ kind: "expand", id, ...params });
  });
}

/** Gives the user's watch expressions. */
export function savedWatches(): string[] {
  return api.getState()?.watches ?? [];
}

/** Saves the watch expressions. The extension answers with a new inspection. */
export function setWatches(watches: string[]): void {
  api.setState({ watches });
  post({ kind: "watch", watches });
}

function post(request: FromPage): void {
  api.postMessage(request);
}
