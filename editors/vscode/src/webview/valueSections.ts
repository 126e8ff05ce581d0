// The parts of the page that show values: the result, what is at the cursor, the
// variables and the watches.

import type { CallInspection, Entry, Inspection } from "../protocol";
import { button, type Child, element, faint, scroller, section } from "./dom";
import { savedWatches, setWatches } from "./host";
import { matches } from "./search";
import { cursorLine, valueLine } from "./valueTree";

/** Draws the program's result, with a badge for how far evaluation got. */
export async function resultSection({
  result,
  status,
  effort,
}: Inspection): Promise<HTMLElement> {
  const badge = element("span", `status ${status}`, status);
  badge.title = effort;
  const value = await valueLine([], result.value, { root: "result", path: [] });
  return section("Result", badge, scroller("result", "result", value));
}

/** Draws the expression at the cursor with its value, and its types. */
export async function cursorSection(
  inspection: Inspection,
  calls: CallInspection | null,
): Promise<HTMLElement> {
  const progress = calls?.isPending
    ? element("span", "status running", "finding values")
    : null;
  const entry = calls?.cursor;
  let value: Child = null;
  if (entry) {
    const absence =
      entry.value || calls.isPending ? null : faint(entry.error ?? "not reached");
    value = await cursorLine([element("code", "name", entry.name), absence], entry);
  }
  const content = element("div", "cursor", value, typesLine(inspection));
  return section("At the cursor", progress, content);
}

/** Draws the type that is wanted at the cursor, and the one that is there. */
function typesLine({ expectedType, actualType }: Inspection): HTMLElement {
  if (actualType === null) {
    return element("div", "line types", faint("Nothing here has a type."));
  }
  const expected = expectedType === null ? null : labelledType("Expected", expectedType);
  const actual = labelledType(expected ? "Actual" : "Type", actualType);
  return element("div", "line types", expected, actual);
}

function labelledType(label: string, type: string): HTMLElement {
  return element("span", "", faint(`${label} `), element("code", "", type));
}

/** Draws a line for each variable whose name or value has the query in it. */
export function variableLines(variables: Entry[], query: string): Promise<HTMLElement[]> {
  const found = variables.filter((entry) => matches(query, [entry.name], [entry.value]));
  return Promise.all(found.map((entry) => entryLine(entry, null)));
}

/** Draws a watch expression and its value, with a button that removes it. */
export function watchLine(watch: Entry): Promise<HTMLElement> {
  const remove = button({
    className: "icon",
    text: "×",
    label: `Remove the watch ${watch.name}`,
    onClick: () => setWatches(savedWatches().filter((text) => text !== watch.name)),
  });
  return entryLine(watch, remove);
}

/** Draws an entry's name, type and value. `action` goes at the right edge. */
async function entryLine(entry: Entry, action: Child): Promise<HTMLElement> {
  // `n ? = 1` would read as a hole, and says no more than `n = 1`.
  const isTypeIdle = entry.type === "?" && entry.value !== null;
  const head = [
    element("code", "name", entry.name),
    isTypeIdle ? null : entry.type && element("code", "type", entry.type),
    entry.error && element("span", "failure", entry.error),
  ];
  const line = await valueLine(head, entry.value, {
    root: { expression: entry.name },
    path: [],
  });
  line.classList.toggle("top-level", entry.isTopLevel);
  line.firstElementChild?.append(element("span", "actions", action));
  return line;
}
