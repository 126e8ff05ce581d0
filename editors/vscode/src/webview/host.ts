// The page's link to the extension that hosts it.
//
// The two can only post messages to each other. This file wraps those in plain
// functions, and pairs each answer with the request that it belongs to.

import type { FromPage, Snapshot, ToPage } from "../messages";
import type { ExpandParams, Expansion, Instance, Move } from "../protocol";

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

/** The answers to `expand` since the last snapshot, by their parameters as JSON. */
const expansions = new Map<string, Promise<Expansion | null>>();

/** Starts to receive messages. `onSnapshot` gets each new state to draw. */
export function listen(onSnapshot: (snapshot: Snapshot | null) => void): void {
  window.addEventListener("message", (event: MessageEvent<ToPage>) => {
    const message = event.data;
    if (message.kind === "snapshot") {
      expansions.clear();
      onSnapshot(message.snapshot);
    } else {
      const resolve = pendingExpansions.get(message.id);
      pendingExpansions.delete(message.id);
      resolve?.(message.expansion);
    }
  });
}

/** Records which version of the text the user's clicks are about from now on. */
export function setShownVersion(version: number): void {
  shownVersion = version;
}

/** Selects a call. The server refuses if the text has changed meanwhile. */
export function selectCall(call: string, { jumps }: { jumps: boolean }): void {
  post({ kind: "call", call, version: shownVersion, jumps });
}

/** Moves from the selected call to another. */
export function moveSelection(move: Move): void {
  post({ kind: "move", move });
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
  const key = JSON.stringify(params);
  const expansion = expansions.get(key) ?? requestExpansion(params);
  expansions.set(key, expansion);
  return expansion;
}

function requestExpansion(params: ExpandParams): Promise<Expansion | null> {
  lastExpansionId += 1;
  const id = lastExpansionId;
  return new Promise((resolve) => {
    pendingExpansions.set(id, resolve);
    post({ kind: "expand", id, ...params });
  });
}

/** Tells the extension that the page has gained or lost the keyboard's focus. */
export function reportFocus(hasFocus: boolean): void {
  post({ kind: "focus", hasFocus });
}

/** Gives the user's watch expressions. */
export function savedWatches(): string[] {
  return api.getState()?.watches ?? [];
}

/** Saves the watch expressions. The extension answers with a new snapshot. */
export function setWatches(watches: string[]): void {
  api.setState({ watches });
  post({ kind: "watch", watches });
}

function post(request: FromPage): void {
  api.postMessage(request);
}
