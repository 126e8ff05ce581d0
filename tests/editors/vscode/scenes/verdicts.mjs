// Scenes in which what is shown must not mislead: tests that do not pass,
// types, and a program's text that looks like markup.

import assert from "node:assert/strict";
import { AUTO_SAVE } from "../workbench.mjs";

const MARKUP = `let row = (\`$(zap)\`=1) in
hint "$(bug)" test 1 == 2 end;
("$(check)", "<img src=x><b>bold</b>", "[a](command:b)", 1 + )`;

const THREE_TESTS = `hint "first" test 1 == 1 end;
hint "second" test 1 == 2 end;
hint "third" test 3 == 3 end;
7`;

const ENDLESS_TEST = `let spin: Int -> Int = fun n -> spin(n + 1) in
test 1 == 1 end;
test spin(0) == 0 end;
7`;

const SETTINGS = {
  ...AUTO_SAVE,
  "workbench.colorTheme": "Default Light Modern",
  "filbert.budget.steps": 10_000,
};

export const SCENES = [
  { file: "verdicts.hz", text: MARKUP, settings: SETTINGS, play: verdicts },
];

async function verdicts(code) {
  await code.startEditing();
  await liveContext(code);
  await icons(code);
  await marginIcons(code);
  await testsInDoubt(code);
  await runningSomeTests(code);
  await errorsBesideAValue(code);
}

async function liveContext(code) {
  const view = code.liveContext;
  await code.openLiveContext();
  await code.sees(
    "HTML in a string stays text",
    view.locator(".result"),
    "<img src=x><b>bold</b>",
  );
  assert.equal(await view.locator("img, b").count(), 0);

  await code.press("Control+ArrowRight", "ArrowRight");
  await code.sees(
    "a top-level name has a type",
    view.locator(".line"),
    "Type (`$(zap)`=Int)",
  );
  await code.screenshot("markup-light");
}

/** An icon would take the place of its name, so seeing the name is enough. */
async function icons(code) {
  const lenses = code.page.locator(".codelens-decoration");
  await code.sees("a lens draws no icon", lenses, "(check)");
  await code.sees("nor does the status bar", code.status, "(check)");

  await code.press("Shift+Enter");
  await code.sees("a message has no link", code.notifications, "(command:b)");

  await showTests(code);
  await code.sees("a test's label has no icon", code.sideBar, "(bug)");

  await code.clickAtStart();
  await code.press("End");
  await code.type(" row.");
  await code.sees("nor has a completion", code.completions, "(zap)");
}

async function runningSomeTests(code) {
  await code.setText(THREE_TESTS);
  await code.sees("failures are counted", code.status, "2 of 3 tests pass, 1 failed");
  assert.equal(await code.status.locator(".codicon-error").count(), 1);

  const count = code.sideBar.locator(".result-summary");
  await code.sees("every test is reported", count, "2/3");
  // The rows are drawn, and then sorted, some time after the count.
  await code.sees("the tests are in order", code.sideBar, "first second third");
  await code.settle();
  await testRow(code, "first").click({ button: "right" });
  await code.chooseFromMenu("Run Test");
  await code.sees("one test runs alone", count, "1/1");

  await testRow(code, "third").click({ button: "right" });
  await code.chooseFromMenu("Hide Test");
  await testRow(code, "third").waitFor({ state: "hidden" });
  await code.runCommand("Test: Run All Tests");
  await code.sees("a hidden test is left out", count, "1/2");
}

/** Pasting over a text drags its icons to the end, even if no test changes. */
async function marginIcons(code) {
  await code.setText(THREE_TESTS);
  await code.sees("the old text is evaluated", code.status, "2 of 3 tests pass");
  await code.setText(`${THREE_TESTS}0`);
  await code.sees("the new text is evaluated", code.status, "70");
  await code.page.waitForFunction(hasIconsOnLines, [1, 2, 3]);
  console.log("ok ", "each test's icon is on its line");
}

/** Runs in the page, and tells whether just these lines have a test's icon. */
function hasIconsOnLines(lines) {
  const top = (element) => Math.round(element.getBoundingClientRect().top);
  const icons = [...document.querySelectorAll(".testing-run-glyph")].map(top);
  const numbers = [...document.querySelectorAll(".editor-instance .line-numbers")];
  const marked = numbers.filter((number) => icons.includes(top(number)));
  return String(marked.map((number) => number.textContent).sort()) === String(lines);
}

async function errorsBesideAValue(code) {
  await code.settle();
  await code.clickAtStart();
  await code.setText("1 / 0;\n8");
  await code.status.locator(".codicon-warning").waitFor();
  await code.sees("a value beside an error gets no tick", code.status, "8");
}

async function testsInDoubt(code) {
  const count = code.sideBar.locator(".result-summary");
  await code.setText("test true end;\ntest ? end;\ntest ? end;\n7");
  await code.sees("holes leave tests in doubt", code.status, "1 of 3 tests pass, 2 ind");
  assert.equal(await code.status.locator(".codicon-check").count(), 0);
  await code.sees("the Test Explorer counts them", count, "1/3");
  await code.screenshot("tests-light");

  await code.setText(ENDLESS_TEST);
  await code.status.locator(".codicon-debug-pause").waitFor();
  await code.sees("a pause does too", code.status, "1 of 2 tests pass, 1 indeterminate");
  await code.sees("the Test Explorer counts it", count, "1/2");
}

/** Opens the Test Explorer, and the file's node in it. */
async function showTests(code) {
  await code.openTestExplorer();
  const file = testRow(code, "verdicts.hz");
  if ((await file.getAttribute("aria-expanded")) === "false") {
    await file.locator(".monaco-tl-twistie").click();
  }
}

function testRow(code, label) {
  return code.sideBar.locator(".test-explorer .monaco-list-row", { hasText: label });
}
