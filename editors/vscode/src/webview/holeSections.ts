// The parts of the page that are about a hole: which instance is selected, and the
// table of them all.

import type { Hole } from "../protocol";
import { element, faint, section, stepper } from "./dom";
import { stepInstance } from "./host";
import { matches } from "./search";
import { drawPart, drawTable, drawValue, instanceLabel } from "./values";

/** Draws which instance is selected, and the value inside a non-empty hole. */
export function holeSection(hole: Hole): HTMLElement {
  const arrows = hole.instanceCount > 1 ? instanceStepper(hole) : null;
  const content =
    hole.content && element("div", "line", faint("Inside"), drawValue(hole.content));
  return section("Hole instance", arrows, closurePath(hole), content);
}

function instanceStepper(hole: Hole): HTMLElement {
  const index = hole.selected?.instance?.index ?? 0;
  return stepper(
    `${index + 1} of ${hole.instanceCount.toLocaleString()}`,
    { label: "Previous instance (Alt+[)", onClick: () => stepInstance(-1) },
    { label: "Next instance (Alt+])", onClick: () => stepInstance(1) },
  );
}

/** Draws the way from the result to the selected instance: `?1:1 › bigger › ?1:3`. */
function closurePath(hole: Hole): HTMLElement {
  let path: HTMLElement;
  if (hole.selected) {
    const steps = hole.path.flatMap(([instance, variable]) => [
      ...drawPart(instance),
      faint(` › ${variable} › `),
    ]);
    const current = element(
      "span",
      "instance current",
      instanceLabel(hole.selected.text),
    );
    path = element("nav", "path", ...steps, current);
  } else {
    path = element("p", "faint", "Evaluation has not reached this hole.");
  }
  path.ariaLabel = "Closure path";
  return path;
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
    drawTable("instances", { columns, rows: found }, hole.selected?.text),
  );
}
