// Values that open to show their parts, like the folders of a file tree.
//
// A snapshot holds only the start of a long value. Opening one asks the server
// for its first elements or fields, each of which may open in turn, and
// "Show more" asks for the next ones.

import type { Entry, Expansion, Root, Shown } from "../protocol";
import { plainText } from "../wording";
import { button, type Child, element, faint } from "./dom";
import { expand } from "./host";
import { drawTable, drawValue } from "./values";

/** Says where a value is, so that the server can find it again. */
export interface Address {
  root: Root;
  /** The index of the element or field to take at each level below the root. */
  path: number[];
}

/**
 * How many pages of its parts the user has asked to see of each value, by its key.
 * This outlives a redraw, so a value stays open while the program changes.
 */
const pageCounts = new Map<string, number>();

/** The text at the cursor. What is open under one expression is not under the next. */
let cursorText = "";

let redraw: () => unknown = () => undefined;

/** Names the function that draws the page again when a value is opened or closed. */
export function onToggle(listener: () => unknown): void {
  redraw = listener;
}

/** Draws the value at the cursor. A table is open unless the user has closed it. */
export async function cursorLine(
  head: Child[],
  { name, value }: Entry,
): Promise<HTMLElement> {
  cursorText = name;
  const address: Address = { root: "cursor", path: [] };
  const isListOfTuples = plainText(value).startsWith("[(");
  const expansion = isListOfTuples ? await expand({ ...address, start: 0 }) : null;
  const isTable = Boolean(expansion?.table.columns.length);
  return valueLine(head, value, address, isTable);
}

/** Draws a line of `head` and a value, with the value's parts below if it is open. */
export async function valueLine(
  head: Child[],
  value: Shown | null,
  address: Address,
  startsOpen = false,
): Promise<HTMLElement> {
  const canOpen = startsOpen || value?.isExpandable;
  const pageCount = canOpen ? (pageCounts.get(keyOf(address)) ?? Number(startsOpen)) : 0;
  const twisty = canOpen ? createTwisty(address, pageCount > 0) : null;
  const line = element("div", "line", twisty, ...head, value && drawValue(value));
  return element("div", "value", line, await drawParts(address, pageCount));
}

function keyOf({ root, path }: Address): string {
  return JSON.stringify([root === "cursor" ? { cursorText } : root, path]);
}

/** Makes the arrow that opens a value, or closes it. */
function createTwisty(address: Address, isOpen: boolean): HTMLElement {
  const twisty = button({
    className: "twisty",
    text: "›",
    label: `Expand ${describe(address)}`,
    onClick: pageSetter(address, isOpen ? 0 : 1),
  });
  twisty.ariaExpanded = String(isOpen);
  return twisty;
}

/** Makes the function that shows so many pages of a value's parts. */
function pageSetter(address: Address, pageCount: number): () => void {
  const key = keyOf(address);
  return () => {
    pageCounts.set(key, pageCount);
    redraw();
  };
}

/** Words an address for a label: `students 2` is the third of `students`. */
function describe({ root, path }: Address): string {
  const names = { result: "the result", cursor: "the value at the cursor" };
  const rootName = typeof root === "string" ? names[root] : root.expression;
  return [rootName, ...path].join(" ");
}

/** Fetches some pages of a value's parts, and draws them. */
async function drawParts(address: Address, pageCount: number): Promise<HTMLElement> {
  const parts = element("div", "parts");
  let start = 0;
  for (let count = 1; count <= pageCount; count++) {
    const page = await expand({ ...address, start });
    if (!page) {
      break;
    }
    parts.append(...(await drawPage(page, address, start)));
    if (!page.hasMore) {
      break;
    }
    if (count === pageCount) {
      parts.append(showMore(address, pageCount));
    }
    start += page.table.rows.length;
  }
  return parts;
}

/** Draws a list of labeled tuples as a table, and other parts on a line each. */
async function drawPage(
  { table }: Expansion,
  address: Address,
  start: number,
): Promise<HTMLElement[]> {
  if (table.columns.length > 0) {
    return [drawTable(`${keyOf(address)} from ${start}`, table)];
  }
  const lines = table.rows.map(([label, values], offset) => {
    const partAddress = { root: address.root, path: [...address.path, start + offset] };
    return valueLine([faint(label.text)], values[0] ?? null, partAddress);
  });
  return Promise.all(lines);
}

function showMore(address: Address, pageCount: number): HTMLElement {
  return button({
    className: "link",
    text: "Show more",
    label: `Show more of ${describe(address)}`,
    onClick: pageSetter(address, pageCount + 1),
  });
}
