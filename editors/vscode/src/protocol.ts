// The server's own methods, as `docs/protocol.md` describes them.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Instance {
  hole: number;
  index: number;
}

export interface Part {
  text: string;
  instance?: Instance;
}

export interface Shown {
  parts: Part[];
  isExpandable: boolean;
}

export interface Entry {
  name: string;
  type: string | null;
  value: Shown | null;
  error: string | null;
  isTopLevel: boolean;
}

export interface Table {
  columns: string[];
  rows: [Part, Shown[]][];
}

export type HoleKind = "empty" | "nonEmpty" | "unbound";
export type Status = "value" | "indeterminate" | "paused" | "running";

export interface Hole {
  name: string;
  kind: HoleKind;
  type: string;
  range: Range;
  instanceCount: number;
  selected: Part | null;
  path: [Part, string][];
  content: Shown | null;
  variables: Entry[];
  instances: Table;
}

export interface Inspection {
  version: number;
  status: Status;
  effort: string;
  result: Entry;
  expectedType: string | null;
  actualType: string | null;
  hole: Hole | null;
  watches: Entry[];
}

export type Root = "result" | { expression: string };

export interface Expansion {
  table: Table;
  hasMore: boolean;
}

export interface TestCount {
  passed: number;
  failed: number;
  indeterminate: number;
}

export interface Overview {
  version: number;
  status: Status;
  result: string;
  effort: string;
  testCount: TestCount;
  holes: { name: string; kind: HoleKind; range: Range }[];
  failedCasts: Range[];
  tests: { label: string; range: Range; verdict: keyof TestCount; message: string }[];
}

export interface Preview {
  version: number;
  result: string;
  tests: TestCount;
  error: string | null;
  range: Range;
  newText: string;
}

/** From the side bar to the extension. */
export type Wish =
  | { kind: "watch"; watches: string[] }
  | { kind: "select"; instance: Instance; version: number }
  | { kind: "step"; step: number }
  | { kind: "expand"; id: number; root: Root; path: number[]; start: number };

/** From the extension to the side bar. */
export type News =
  | { kind: "inspection"; inspection: Inspection | null }
  | { kind: "expansion"; id: number; expansion: Expansion | null };
