// Scenes that look into the calls of a program with no holes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const ORDERS = {
  file: "orders.hz",
  text: readFileSync(new URL("../orders.hz", import.meta.url), "utf8"),
  settings: { "workbench.colorTheme": "Default Light Modern" },
};

/** One call that makes more calls than a page of the tree holds. */
const SQUARES = {
  file: "squares.hz",
  text: [
    "let square = fun n -> n * n in",
    "let squares = fun last -> map(range(1, last), square) in",
    "length(squares(130))",
  ].join("\n"),
};

/** The steps of the second test have a line that is too long for any window. */
const LONG_STEPS = {
  file: "steps.hz",
  text: `test 1 + 1 == 2 end;\ntest "${"la ".repeat(60)}" ++ "!" $== "" end;\n7`,
};

/** Places in orders.hz. */
const FAILING_TEST = { line: 25, column: 17 };
const DISCOUNT_PARAMETER = { line: 4, column: 32 };
const COST_PARAMETER = { line: 9, column: 29 };
const TOTAL_PARAMETER = { line: 14, column: 32 };
const GROSS = { line: 11, column: 3 };

const UNDIMMED = { ...ORDERS.settings, "filbert.dimSkippedCode": false };

export const SCENES = [
  { ...ORDERS, play: findTheBug },
  { ...ORDERS, play: sideBar },
  { ...ORDERS, settings: UNDIMMED, play: keysAndActions },
  { ...SQUARES, play: callTree },
  { ...ORDERS, play: testExplorer },
  { ...LONG_STEPS, play: steps },
];

/** From a failing test to the wrong value in two clicks, and then the mend. */
async function findTheBug(code) {
  await code.sees("a test fails", code.status, "1 failed");
  await code.sees("its values are shown unasked", code.editor, "count = 10 ⇒ 0");
  await code.seesDimmed("what its calls did not run is dimmed", "20 [] => 0");

  const view = code.liveContext;
  await code.page.locator('.activitybar a[aria-label="Filbert"]').click();
  await view.getByRole("heading", { name: "Result" }).waitFor();
  await code.settle();
  const isBulk = code.editor.getByText("is_bulk").last();
  await code.clickBefore(isBulk, { line: 6, column: 6 });
  await code.sees(
    "two clicks reach the wrong value",
    view.locator(".cursor"),
    "is_bulk false",
  );
  await code.sees("it is that of the failing test", view.locator(".stack"), 'test "ten"');

  await code.goTo({ line: 5, column: 24 });
  await code.type("=");
  await code.sees("the mend passes the test", code.status, "2 of 2 tests pass");
  await code.goTo(FAILING_TEST);
  await code.press("Alt+y");
  await code.sees("the status bar names the test", code.statusBar, 'test "ten"');
  await code.press("Control+Home");
  await code.sees("the test's call has changed", code.editor, "count = 10 ⇒ 20");
  await code.seesDimmed("the other branch is dimmed", "0 [] => 0");
}

async function sideBar(code) {
  await code.startEditing();
  await code.openLiveContext();
  await tableAtTheCursor(code);
  await watchAcrossCalls(code);
  await slowClick(code);
  await stackAndButtons(code);
}

async function tableAtTheCursor(code) {
  const view = code.liveContext;
  await code.goTo({ line: 15, column: 8 });
  await code.sees("a table is a grid at once", view.locator(".cursor th"), "price");
  await code.sees("HTML in a cell stays text", view.locator(".cursor td"), "<b>ink</b>");
  assert.equal(await view.locator("b").count(), 0);
  await code.screenshot("grid-light");

  await view.locator(".variables").getByLabel("Expand lines").click();
  await code.sees("a variable opens too", view.locator(".variables td"), "pen");
}

async function watchAcrossCalls(code) {
  const view = code.liveContext;
  await code.clickAtStart();
  await code.goTo(GROSS);
  await code.sees("a variable has its value", view.locator(".variables"), "gross Int 50");
  await view.getByLabel("Add a watch expression").fill("gross + 1");
  await code.press("Enter");
  await code.sees("a watch works in the call", view.locator(".watches"), "Int 51");

  await view.locator(".calls tbody tr").first().click();
  await code.sees("a click selects a call", view.locator(".stepper"), "call 1 of 3");
  await code.sees("the watch follows", view.locator(".watches"), "Int 7");
  await code.sees("so does the value at the cursor", view.locator(".cursor"), "gross 6");
  await code.cursorReaches(GROSS);
}

/** The page is told to redraw while the mouse's button is down. */
async function slowClick(code) {
  const view = code.liveContext;
  await view.getByLabel("Select call 2").hover();
  await code.page.mouse.down();
  await code.press("Alt+,");
  await code.sees("a key moves the selection", code.editor, "call 3 of 3");
  await code.settle();
  await code.page.mouse.up();
  await code.sees("a slow click is not lost", view.locator(".stepper"), "call 2 of 3");
}

async function stackAndButtons(code) {
  const view = code.liveContext;
  const selected = view.locator(".stack .selected");
  await view.getByLabel("Step into").click();
  await code.sees("a button steps", selected, "discount(10)");
  await code.cursorReaches(DISCOUNT_PARAMETER);

  await view.getByLabel("Go to total").click();
  await code.sees("a click in the stack selects a caller", selected, "total([");
  await code.sees("and goes to it", view.getByRole("heading"), "Calls of total");
}

async function keysAndActions(code) {
  await code.startEditing();
  // The lens pushes the tests' lines down, and with them the marks beside them.
  await code.page.getByText("Tests: 1 passed").waitFor();
  await code.settle();
  const passMark = code.page.locator(".testing-run-glyph.codicon-testing-passed-icon");
  await passMark.click({ button: "right" });
  await code.chooseFromMenu("Show This Test's Calls");
  await code.sees("a test's menu shows its calls", code.editor, "count = 2 ⇒ 0");
  await code.goTo(FAILING_TEST);
  await code.press("Alt+y");
  await code.sees("so does a key", code.editor, "count=10) ⇒ 50");

  // The second key is pressed before the first has moved the cursor.
  await code.press("Alt+i", "Alt+i");
  await code.cursorReaches(COST_PARAMETER);
  await code.sees("a key steps in", code.statusBar, "count=10) ⇒ 50");
  await code.press("Alt+o");
  await code.cursorReaches(TOTAL_PARAMETER);
  await code.sees("a key steps over", code.statusBar, "count=2)]) ⇒ 6");
  await code.press("Alt+b");
  await code.cursorReaches(COST_PARAMETER);
  await code.press("Alt+.");
  await code.sees("a key selects the next call", code.editor, "call 3 of 3");
  await code.press("Alt+u");
  await code.cursorReaches({ line: 17, column: 22 });

  await code.sees("a key steps out", code.statusBar, "count=2)]) ⇒ 6");
  await code.runAction("Go to caller");
  await code.cursorReaches({ line: 17, column: 36 });
  await code.sees("an action reports in the status bar", code.statusBar, "⇒ 56");
  assert.equal(await code.notifications.count(), 0);
  await code.seesDimmed("a setting turns the dimming off", "");
}

async function callTree(code) {
  const row = (text) => code.treeRows.filter({ hasText: text }).first();
  const unfold = (text) => row(text).locator(".monaco-tl-twistie").click();
  await code.startEditing();
  await code.openLiveContext();
  // Inside a function, the tree would open down to its call unasked.
  await code.press("Control+End");
  await code.cursorReaches({ line: 3, column: 21 });
  await code.openCallTree();

  await unfold("length(");
  await row("⇒ [1, 4, 9").click();
  await code.cursorReaches({ line: 2, column: 19 });
  console.log("ok ", "a row goes to its function");
  await unfold("⇒ [1, 4, 9");
  await code.sees("a call opens on demand", code.treeRows, "square(2) ⇒ 4");

  await code.clickAtStart();
  await code.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft");
  await code.type("*2");
  await code.sees("rows stay open over an edit", code.treeRows, "square(2) ⇒ 8");

  await row("square(2)").click();
  await code.sees("a row selects its call", code.editor, "n = 2 ⇒ 8");
  await code.press("Alt+.");
  const selected = code.treeRows.and(code.page.locator(".selected"));
  await code.sees("the tree follows the selection", selected, "square(3)");

  await code.press("End");
  await code.sees("a long list has pages", code.treeRows, "Show more 30 left");
  await row("Show more").click();
  await code.sees("the next page is listed", code.treeRows, "square(101)");
}

async function testExplorer(code) {
  await code.startEditing();
  await code.runCommand("Test: Run All Tests with Coverage");
  await code.page.waitForFunction(hasMissesOnLines, [6]);
  console.log("ok ", "the branch that no test reaches is marked");
  await code.screenshot("coverage-light");

  await code.openTestExplorer();
  const rows = code.sideBar.locator(".test-explorer .monaco-list-row");
  await code.sees("the file is listed", rows, "orders.hz");
  if ((await rows.first().getAttribute("aria-expanded")) === "false") {
    await rows.first().locator(".monaco-tl-twistie").click();
  }
  const passingTest = rows.filter({ hasText: "a few" });
  await passingTest.hover();
  await passingTest.getByLabel("Show This Test's Calls").click();
  await code.sees("a test's button shows its calls", code.editor, 'line = (item="pen"');
}

async function steps(code) {
  const [program, beside] = [code.editor.first(), code.editor.nth(1)];
  await code.startEditing();
  await code.runCommand("Filbert: Show Steps");
  await code.sees("the steps are those of the test at the cursor", beside, "2 == 2");
  await code.sees("the program stays in view", program, "test 1 + 1");

  await code.clickAtStart();
  await code.goTo({ line: 2, column: 2 });
  await code.runCommand("Filbert: Show Steps");
  await code.sees("new steps replace the old", beside, "la la");
  assert.equal(await code.editor.count(), 2);
  const wrappedLines = beside.locator(".view-line", { hasText: /^\s*la\s/ });
  await code.sees("a long line wraps", wrappedLines, "la la");
}

/** Runs in the page, and tells whether just these lines have code that is missed. */
function hasMissesOnLines(lines) {
  const missed = [...document.querySelectorAll(".line-numbers.coverage-deco-miss")];
  return String(missed.map((number) => number.textContent)) === String(lines);
}
