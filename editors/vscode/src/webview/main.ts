// The Live Context side bar.

import type { Entry, Hole, Inspection, Shown } from "../protocol";
import { button, type Child, element, fill, input, keepingFocus } from "./dom";
import { onInspection, send, setWatches, watches } from "./host";
import { inline, part, table, valueLine } from "./values";

const search = input("Search names and values");
const newWatch = input("Add a watch expression");
const [summary, variables, watched, instances] = [element("div", ""), element("div", "variables"), element("div", "watches"), element("div", "")];
const scope = section("In scope", null, search, variables);
const panel = element("main", "", summary, scope, section("Watch", null, watched, newWatch), instances);
const welcome = element("p", "faint", "Open a .hz file to see its result, and the values at its holes.");
let current: Inspection | null = null;

function section(title: string, aside: Child, ...content: Child[]): HTMLElement {
  return element("section", "", element("header", "", element("h2", "", title), aside), ...content);
}

function typeOf(type: string | null): Child {
  return type && element("code", "type", type);
}

function matches(name: string, values: (Shown | null)[]): boolean {
  const texts = values.map((value) => value?.parts.map((piece) => piece.text).join(""));
  return [name, ...texts].join(" ").toLowerCase().includes(search.value.trim().toLowerCase());
}

function entryLine(entry: Entry, ...extra: Child[]): HTMLElement {
  const head = [element("code", "name", entry.name), typeOf(entry.type), entry.error && element("span", "failure", entry.error)];
  const line = valueLine(head, entry.value, { expression: entry.name });
  line.classList.toggle("top-level", entry.isTopLevel);
  line.firstElementChild?.append(element("span", "actions", ...extra));
  return line;
}

function holeSection(hole: Hole): HTMLElement {
  const stepper = element(
    "span",
    "stepper",
    button("icon", "‹", "Previous instance (Alt+[)", () => send({ kind: "step", step: -1 })),
    `${(hole.selected?.instance?.index ?? 0) + 1} of ${hole.instanceCount.toLocaleString()}`,
    button("icon", "›", "Next instance (Alt+])", () => send({ kind: "step", step: 1 })),
  );
  const steps = hole.path.flatMap(([instance, variable]) => [...part(instance), element("span", "faint", ` › ${variable} › `)]);
  const path = hole.selected
    ? element("nav", "path", ...steps, element("span", "instance current", hole.selected.text))
    : element("p", "faint", "Evaluation has not reached this hole.");
  path.ariaLabel = "Closure path";
  const content = hole.content && element("div", "line", element("span", "faint", "Inside"), inline(hole.content));
  return section("Hole instance", hole.instanceCount > 1 && stepper, path, content);
}

function draw(): void {
  welcome.hidden = current !== null;
  panel.hidden = current === null;
  if (!current) {
    return;
  }
  const { result, hole, status, effort, expectedType, actualType } = current;
  const badge = element("span", `status ${status}`, status);
  badge.title = effort;
  const fact = (label: string, type: string | null) => type && element("div", "line", element("span", "faint label", label), typeOf(type));
  fill(
    summary,
    section("Result", badge, element("div", "result", valueLine([], result.value, "result"))),
    section("Type at the cursor", null, fact("Expected", expectedType ?? "any"), fact("Actual", actualType ?? "none")),
    hole && holeSection(hole),
  );
  scope.hidden = !hole;
  fill(variables, ...(hole?.variables ?? []).filter((entry) => matches(entry.name, [entry.value])).map((entry) => entryLine(entry)));
  const remove = (entry: Entry) => button("icon", "×", `Remove the watch ${entry.name}`, () => setWatches(watches().filter((watch) => watch !== entry.name)));
  fill(watched, ...current.watches.map((entry) => entryLine(entry, remove(entry))));
  const rows = hole?.instances.rows.filter(([label, cells]) => matches([label.text, ...hole.instances.columns].join(" "), cells)) ?? [];
  fill(instances, hole && hole.instanceCount > 1 && section("Instances", null, table({ ...hole.instances, rows }, hole.selected?.text)));
}

search.addEventListener("input", draw);
newWatch.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && newWatch.value.trim()) {
    setWatches([...new Set([...watches(), newWatch.value.trim()])]);
    newWatch.value = "";
  }
});
onInspection((inspection) => {
  current = inspection;
  keepingFocus(draw);
});
document.body.append(welcome, panel);
draw();
setWatches(watches());
