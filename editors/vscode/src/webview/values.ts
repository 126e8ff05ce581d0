// Draws printed values, alone or in tables.
//
// The server cuts a value into parts: `[1, ?1:2]` comes as `[1, `, `?1:2` and `]`.
// A part that names an instance becomes a button that selects it. The other parts
// are coloured by a regular expression.

import type { Part, Row, Shown, Table } from "../protocol";
import { button, type Child, element, scroller } from "./dom";
import { selectInstance } from "./host";

/** The tokens of a printed value. Each group is named after its CSS class. */
const TOKEN_PATTERNS = [
  // The closing quote is missing from a string that was cut short.
  /(?<string>"[^"]*"?)/u,
  /(?<number>\b\d[\d.e+-]*)/u,
  /(?<boolean>\b(?:true|false)\b)/u,
  /(?<constructor>\b[A-Z]\w*)/u,
  // A failed cast, and the brackets of a non-empty hole.
  /(?<failure>⟨[^⟩]*⟩|\{!|!\})/u,
  // Other names have no colour. Taking them whole keeps their pieces from getting one.
  /[\p{L}_]\w*/u,
];
const TOKEN = new RegExp(TOKEN_PATTERNS.map((pattern) => pattern.source).join("|"), "gu");

/** Draws a value as code. */
export function drawValue(value: Shown): HTMLElement {
  return element("code", "shown", ...value.parts.flatMap(drawPart));
}

/** Draws a part of a value: a button for an instance, or else coloured text. */
export function drawPart({ text, instance }: Part): Child[] {
  if (!instance) {
    return highlight(text);
  }
  const link = button({
    className: "instance",
    text: instanceLabel(text),
    label: `Select instance ${instanceLabel(text).slice(1)}`,
    onClick: () => selectInstance(instance),
  });
  return [link];
}

/** Spells an instance `?1:2`. Outside a value, the server may leave out the `?`. */
export function instanceLabel(text: string): string {
  return text.startsWith("?") ? text : `?${text}`;
}

/** Cuts text into a span for each token, and the plain text between them. */
function highlight(text: string): Child[] {
  const pieces: Child[] = [];
  let tokenEnd = 0;
  for (const match of text.matchAll(TOKEN)) {
    const token = match[0];
    pieces.push(text.slice(tokenEnd, match.index));
    pieces.push(element("span", tokenClass(match), token));
    tokenEnd = match.index + token.length;
  }
  pieces.push(text.slice(tokenEnd));
  return pieces;
}

/** Gives the name of the group of `TOKEN` that matched, if one did. */
function tokenClass(match: RegExpExecArray): string {
  const groups = match.groups ?? {};
  return Object.keys(groups).find((name) => groups[name] !== undefined) ?? "";
}

/**
 * Draws a table that scrolls, and is told from others by its `key`. The row with
 * `selectedLabel` stands out.
 */
export function drawTable(
  key: string,
  { columns, rows }: Table,
  selectedLabel?: string,
): HTMLElement {
  // The first column holds the rows' labels, and has no title.
  const titles = ["", ...columns].map((title) => element("th", "", title));
  const head = element("thead", "", element("tr", "", ...titles));
  const body = element("tbody", "", ...rows.map((row) => drawRow(row, selectedLabel)));

  const frame = scroller(key, "grid", element("table", "", head, body));
  // The arrow keys can scroll only what can take the focus.
  frame.tabIndex = 0;
  return frame;
}

function drawRow([label, values]: Row, selectedLabel: string | undefined): HTMLElement {
  // A label that is an index must not be coloured as a number.
  const labelContent = label.instance ? drawPart(label) : [label.text];
  const labelColumn = element("td", "faint", ...labelContent);
  const valueColumns = values.map((value) => element("td", "", drawValue(value)));
  const className = label.text === selectedLabel ? "selected" : "";
  return element("tr", className, labelColumn, ...valueColumns);
}
