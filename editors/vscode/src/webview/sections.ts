// The sections of the Live Context page. Each function turns a piece of an
// inspection into new elements, which `main.ts` puts in their place.

import type { Entry, Hole, Inspection, Shown } from "../protocol";
import { button, type Child, element, faint, section } from "./dom";
import { savedWatches, setWatches, stepInstance } from "./host";
import { drawPart, drawTable, drawValue } from "./values";
import { valueLine } from "./valueTree";

/** Draws the program's result, with a badge for how far evaluation got. */
export function resultSection({ result, status, effort }: Inspection): HTMLElement {
  const badge = element("span", `status ${status}`, status);
  badge.title = effort;
  const value = valueLine([], result.value, { root: "result", path: [] });
  return section("Result", badge, element("div", "result", value));
}

/** Draws the type that is wanted at the cursor, and the one that is there. */
export function typesSection({ expectedType, actualType }: Inspection): HTMLElement {
  const title = "Type at the cursor";
  if (actualType === null) {
    return section(title, null, element("p", "faint", "Nothing here has a type."));
  }
  const expected = typeLine("Expected", expectedType ?? "any");
  return section(title, null, expected, typeLine("Actual", actualType));
}

function typeLine(label: string, type: string): HTMLElement {
  return element("div", "line", element("span", "faint label", label), drawType(type));
}

function drawType(type: string): HTMLElement {
  return element("code", "type", type);
}

/** Draws which instance is selected, and the value inside a non-empty hole. */
export function holeSection(hole: Hole): HTMLElement {
  const stepper = hole.instanceCount > 1 ? instanceStepper(hole) : null;
  const content =
    hole.content && element("div", "line", faint("Inside"), drawValue(hole.content));
  return section("Hole instance", stepper, closurePath(hole), content);
}

/** Draws `‹ 2 of 3 ›`, whose arrows select a neighbouring instance. */
function instanceStepper(hole: Hole): HTMLElement {
  const previous = button({
    className: "icon",
    text: "‹",
    label: "Previous instance (Alt+[)",
    onClick: () => stepInstance(-1),
  });
  const next = button({
    className: "icon",
    text: "›",
    label: "Next instance (Alt+])",
    onClick: () => stepInstance(1),
  });
  const index = hole.selected?.instance?.index ?? 0;
  const position = `${index + 1} of ${hole.instanceCount.toLocaleString()}`;
  return element("span", "stepper", previous, position, next);
}

/** Draws the way from the result to the selected instance: `1:1 › bigger › 1:3`. */
function closurePath(hole: Hole): HTMLElement {
  let path: HTMLElement;
  if (hole.selected) {
    const steps = hole.path.flatMap(([instance, variable]) => [
      ...drawPart(instance),
      faint(` › ${variable} › `),
    ]);
    const current = element("span", "instance current", hole.selected.text);
    path = element("nav", "path", ...steps, current);
  } else {
    path = element("p", "faint", "Evaluation has not reached this hole.");
  }
  path.ariaLabel = "Closure path";
  return path;
}

/** Draws a line for each variable whose name or value has the query in it. */
export function variableLines(variables: Entry[], query: string): HTMLElement[] {
  const found = variables.filter((entry) => matches(query, [entry.name], [entry.value]));
  return found.map((entry) => entryLine(entry, null));
}

/** Draws a watch expression and its value, with a button that removes it. */
export function watchLine(watch: Entry): HTMLElement {
  const remove = button({
    className: "icon",
    text: "×",
    label: `Remove the watch ${watch.name}`,
    onClick: () => setWatches(savedWatches().filter((text) => text !== watch.name)),
  });
  return entryLine(watch, remove);
}

/** Draws an entry's name, type and value. `action` goes at the right edge. */
function entryLine(entry: Entry, action: Child): HTMLElement {
  const head = [
    element("code", "name", entry.name),
    entry.type && drawType(entry.type),
    entry.error && element("span", "failure", entry.error),
  ];
  const line = valueLine(head, entry.value, {
    root: { expression: entry.name },
    path: [],
  });
  line.classList.toggle("top-level", entry.isTopLevel);
  line.firstElementChild?.append(element("span", "actions", action));
  return line;
}

/** Draws a table of the instances that match the query, if the hole has several. */
export function instancesSection(hole: Hole, query: string): HTMLElement | null {
  if (hole.instanceCount <= 1) {
    return null;
  }
  // The columns are searched too, so that a variable's name keeps every row.
  const { columns, rows } = hole.instances;
  const found = rows.filter(([label, values]) =>
    matches(query, [label.text, ...columns], values),
  );
  return section(
    "Instances",
    null,
    drawTable({ columns, rows: found }, hole.selected?.text),
  );
}

/** Tells whether some names and values have the query in them, ignoring case. */
function matches(query: string, names: string[], values: (Shown | null)[]): boolean {
  const text = [...names, ...values.map(plainText)].join(" ");
  return text.toLowerCase().includes(query.toLowerCase());
}

function plainText(value: Shown | null): string {
  const parts = value?.parts ?? [];
  return parts.map((part) => part.text).join("");
}
