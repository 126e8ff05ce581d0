// The parts of the page that are about calls: the buttons that step, the table of
// a function's calls, and the stack of the selected one.

import type { Call, FunctionCalls, Move, Shown } from "../protocol";
import { callText, inBrackets, lineOf, plainText } from "../wording";
import { button, type Child, element, faint, scroller, section, stepper } from "./dom";
import { moveSelection, selectCall } from "./host";
import { drawValue } from "./values";

/** What goes before a letter in a move's keys, as `package.json` binds them. */
const MODIFIERS = navigator.userAgent.includes("Mac") ? "Ctrl+Option" : "Alt";

const STEPS: { move: Move; text: string; label: string; key: string }[] = [
  { move: "back", text: "← Back", label: "Step back to the call before", key: "B" },
  { move: "over", text: "→ Over", label: "Step over to the call after", key: "O" },
  { move: "into", text: "↓ Into", label: "Step into a call", key: "I" },
  { move: "out", text: "↑ Out", label: "Step out to the caller", key: "U" },
];

/** The least and the most characters that a column of the table lays claim to. */
const MIN_COLUMN_LENGTH = 11;
const MAX_COLUMN_LENGTH = 40;

/** The call whose row was last scrolled into view. */
let revealedCall: string | undefined;

/** Draws the buttons that step. They never move, so one can be clicked repeatedly. */
export function moveButtons(): HTMLElement {
  const buttons = STEPS.map(({ move, text, label, key }) =>
    button({
      className: "move",
      text,
      label: `${label} (${MODIFIERS}+${key})`,
      onClick: () => moveSelection(move),
    }),
  );
  return element("div", "moves", ...buttons);
}

/** Draws a function's calls. A click selects one, and leaves the cursor where it is. */
export function callsSection(called: FunctionCalls): HTMLElement {
  const { name, position, calls, callsBefore, stack } = called;
  const title = { key: "Calls", content: ["Calls of ", element("code", "", name)] };
  if (calls.length === 0) {
    return section(title, element("span", "stepper faint", position));
  }

  const arrows = stepper(
    position,
    { label: `Previous call (${MODIFIERS}+,)`, onClick: () => moveSelection("previous") },
    { label: `Next call (${MODIFIERS}+.)`, onClick: () => moveSelection("next") },
  );
  const rows = calls.map((call, index) =>
    callRow(call, callsBefore + index + 1, call.id === stack[0]?.id),
  );
  const titles = ["", "arguments", "result"].map((text) => element("th", "", text));
  const head = element("thead", "", element("tr", "", ...titles));
  const table = element("table", "", head, element("tbody", "", ...rows));
  table.style.setProperty("--arguments-width", `${argumentsPercent(calls)}%`);
  return section(title, arrows, scroller(`calls of ${name}`, "calls", table));
}

/** Shares the table's width between its two columns, by how much each has to show. */
function argumentsPercent(calls: Call[]): number {
  const widest = (values: (Shown | null)[]): number =>
    Math.max(
      MIN_COLUMN_LENGTH,
      ...values.map((value) => Math.min(plainText(value).length, MAX_COLUMN_LENGTH)),
    );
  const argumentsLength = widest(calls.map((call) => call.argument));
  const resultsLength = widest(calls.map((call) => call.result));
  return Math.round((100 * argumentsLength) / (argumentsLength + resultsLength));
}

function callRow(call: Call, ordinal: number, isSelected: boolean): HTMLElement {
  const select = (): void => selectCall(call.id, { jumps: false });
  const number = button({
    className: "faint",
    text: ordinal.toLocaleString(),
    label: `Select call ${ordinal}`,
    onClick: select,
  });
  const cells = [
    element("td", "", number),
    valueCell(call.argument),
    valueCell(call.result),
  ];
  const row = element("tr", isSelected ? "selected" : "", ...cells);
  row.dataset.call = call.id;
  row.addEventListener("click", select);
  return row;
}

/** Draws a value on one line. Its tooltip has what does not fit. */
function valueCell(value: Shown | null): HTMLElement {
  const cell = element("td", "", value ? drawValue(value) : faint("unfinished"));
  cell.title = plainText(value);
  return cell;
}

/** Scrolls the table of calls, and not the page, to a call that is newly selected. */
export function revealSelectedCall(): void {
  const row = document.querySelector<HTMLElement>(".calls .selected");
  const frame = row?.closest(".calls");
  if (row && frame && row.dataset.call !== revealedCall) {
    // A row's height above it is under the table's head.
    const lowest = row.offsetTop - row.offsetHeight;
    const highest = row.offsetTop + row.offsetHeight - frame.clientHeight;
    if (frame.scrollTop > lowest || frame.scrollTop < highest) {
      frame.scrollTop = (lowest + highest) / 2;
    }
  }
  revealedCall = row?.dataset.call;
}

/** Draws the selected call and its callers. A click goes to one. */
export function stackSection({
  stack,
  hiddenCallers,
}: FunctionCalls): HTMLElement | null {
  if (stack.length === 0) {
    return null;
  }
  const lines: Child[] = stack.map(stackLine);
  if (hiddenCallers > 0) {
    const gap = element("div", "gap faint", `⋮ ${hiddenCallers.toLocaleString()} more`);
    lines.splice(-1, 0, gap);
  }
  return section("Stack", null, element("div", "stack", ...lines));
}

function stackLine(call: Call, depth: number): HTMLElement {
  // The line is one button, so an instance in it cannot be another.
  const argument = call.argument && {
    parts: [{ text: plainText(inBrackets(call.argument)) }],
    isExpandable: false,
  };
  const line = button({
    className: depth === 0 ? "frame selected" : "frame",
    text: "",
    label: `Go to ${callText(call)}`,
    onClick: () => selectCall(call.id, { jumps: true }),
  });
  const name = element(
    "code",
    argument ? "callee" : `item ${call.verdict ?? ""}`,
    call.name,
  );
  line.append(name, argument ? drawValue(argument) : faint(lineOf(call)));
  return line;
}
