import type { Expansion, Inspection, Instance, News, Root, Wish } from "../protocol";

const api = acquireVsCodeApi<{ watches: string[] }>();
const waiting = new Map<number, (expansion: Expansion | null) => void>();
let lastId = 0;
let version = 0;

export function send(wish: Wish): void {
  api.postMessage(wish);
}

export function select(instance: Instance): void {
  send({ kind: "select", instance, version });
}

export function expand(root: Root, path: number[], start: number): Promise<Expansion | null> {
  return new Promise((resolve) => {
    waiting.set(++lastId, resolve);
    send({ kind: "expand", id: lastId, root, path, start });
  });
}

export function watches(): string[] {
  return api.getState()?.watches ?? [];
}

export function setWatches(next: string[]): void {
  api.setState({ watches: next });
  send({ kind: "watch", watches: next });
}

export function onInspection(draw: (inspection: Inspection | null) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<News>) => {
    if (data.kind === "inspection") {
      version = data.inspection?.version ?? 0;
      draw(data.inspection);
    } else {
      waiting.get(data.id)?.(data.expansion);
      waiting.delete(data.id);
    }
  });
}
