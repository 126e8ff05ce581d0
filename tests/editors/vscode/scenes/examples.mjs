// Scenes that work through the examples, as a new user would.

import assert from "node:assert/strict";

const DARK = { "workbench.colorTheme": "Default Dark Modern" };
const LIGHT = { "workbench.colorTheme": "Default Light Modern" };

/** A search ends soon after it has a fill, but may take over 5 s under load. */
const PATIENT_SEARCH = { "filbert.suggest.seconds": 60 };

/** Lets more of the hints fit beside the side bar. */
const SMALL_FONT = { "editor.fontSize": 13, "editor.lineHeight": 21 };

/** The hole in `30.0 *. hw +. ?`, in grades.hz. */
const GRADES_HOLE = { line: 11, column: 17 };

/** The docs show the screenshots of these examples. */
const QUICKSORT = { file: "quicksort.hz", isSharp: true };
const BUG_HUNT = { file: "bug-hunt.hz", isSharp: true };

export const SCENES = [
  { file: "grades.hz", settings: DARK, play: grades },
  { ...QUICKSORT, settings: DARK, play: (code) => quicksort(code, "dark") },
  { ...QUICKSORT, settings: LIGHT, play: (code) => quicksort(code, "light") },
  {
    ...BUG_HUNT,
    settings: { ...DARK, ...SMALL_FONT },
    play: (code) => bugHunt(code, "dark"),
  },
  {
    ...BUG_HUNT,
    settings: { ...LIGHT, ...SMALL_FONT },
    play: (code) => bugHunt(code, "light"),
  },
  { file: "tree-exercise.hz", settings: { ...LIGHT, ...PATIENT_SEARCH }, play: exercise },
];

/** The paper's first example: look at a hole, fill it, and go on editing. */
async function grades(code) {
  const firstHint = '?1:1 name = "Alice"';
  await code.sees("grades.hz opens with hints", code.editor, firstHint);
  await code.seesColours("each kind of token has its colour", [
    "let",
    '"Bob"',
    "76.0",
    "Float",
  ]);
  await code.sees("the status bar shows the result", code.statusBar, "[2640.0 +. ?1:1");
  await code.openLiveContext();

  await expandStudents(code);
  await changeAGrade(code);
  await fillWithMidterm(code);
  await completeAndRename(code);
}

async function expandStudents(code) {
  const view = code.liveContext;
  await code.goToNextHole(GRADES_HOLE);
  await code.sees(
    "the side bar follows the cursor",
    view.locator(".line"),
    "Expected Float",
  );
  await view.getByLabel("Expand students").click();
  await code.sees(
    "a list of labeled tuples expands to a table",
    view.locator(".parts table"),
    "Carol",
  );
  await code.screenshot("grades-dark");
}

async function changeAGrade(code) {
  const grade = code.editor.getByText("88.0", { exact: true }).first();
  await code.clickBefore(grade, { line: 5, column: 21 });
  await code.type("1");
  await code.sees("typing changes the hints", code.editor, "hw = 188.0");
  // Going to a hole needs the new overview, which the status bar shows.
  await code.sees("typing changes the status bar", code.statusBar, "[5640.0 +. ?1:1");

  await code.goToNextHole(GRADES_HOLE);
  await code.press("Control+k", "Control+i");
  await code.sees(
    "hover shows the closure",
    code.page.locator(".monaco-hover"),
    "Instance ?1:1",
  );
  await code.screenshot("hover-dark");
  await code.press("Escape");
}

async function fillWithMidterm(code) {
  await code.press("Alt+]");
  await code.sees("the next instance comes first", code.editor, '▸ ?1:2 name = "Bob"');
  await code.sees(
    "the side bar has it too",
    code.liveContext.locator(".stepper"),
    "2 of 3",
  );

  const result = "[5729.0, 2373.0, 2869.0]";
  await code.runAction("Fill with midterm");
  await code.sees("the fill gives the result", code.editor, `⇒ ${result}`);
  await code.sees("the status bar has it too", code.statusBar, result);

  await code.press("End");
  await code.runAction("Evaluate");
  await code.sees("Evaluate shows the result", code.notifications, result);
}

async function completeAndRename(code) {
  const completion = code.page.locator(".suggest-widget .monaco-list-row.focused");
  await code.type(" +. fin");
  await code.sees("completion offers a variable", completion, "final");
  await code.press("Tab");
  await code.sees("the completion is inserted", code.editor, "midterm +. final");

  const nameBox = code.page.locator(".rename-box input");
  await code.press("F2");
  await code.focusReaches(nameBox);
  await nameBox.fill("exam");
  await code.press("Enter");
  await code.sees("rename changes the definition", code.editor, "midterm, exam) ->");
}

/** The paper's second example: walk down the recursion, and then finish it. */
async function quicksort(code, themeName) {
  await code.sees("quicksort.hz opens with hints", code.editor, "?1:1");
  await code.sees("the status bar shows the result", code.statusBar, "?1:1");
  await code.openLiveContext();

  await walkThroughInstances(code, themeName);
  await typeAFill(code);
}

async function walkThroughInstances(code, themeName) {
  const view = code.liveContext;
  const variables = view.locator(".variables .line");
  const path = view.locator(".path");
  const watches = view.locator(".watches");

  await code.selectInstance(".result", "1:1");
  await code.cursorReaches({ line: 9, column: 5 });
  await code.sees("1:1 has the first pivot", variables, "pivot Int 4");
  await code.selectInstance(".variables", "1:3");
  await code.sees("1:3 is in r_bigger", path, "?1:1 › r_bigger › ?1:3");
  await code.sees("the hints follow the selection", code.editor, "▸ ?1:3");

  await view.getByLabel("Add a watch expression").fill("smaller @ [pivot]");
  await code.press("Enter");
  await code.sees("a watch is evaluated in the closure", watches, "[5, 6]");
  await code.screenshot(`quicksort-${themeName}`);

  await code.selectInstance(".variables", "1:6");
  await code.sees("1:6 is in r_smaller of 1:3", path, "?1:3 › r_smaller › ?1:6");
  await code.sees("the watch follows the selection", watches, "[Int] [5]");

  await view.getByLabel("Search names and values").fill("piv");
  assert.equal(await variables.count(), 1, "the search leaves one variable");
}

async function typeAFill(code) {
  const sorted = "[1, 2, 3, 4, 5, 6, 7]";
  const fillBox = code.page.locator(".quick-input-box input");
  const preview = code.page.locator(".quick-input-message");

  await code.clickAtStart();
  await code.press("Alt+Enter");
  await code.focusReaches(fillBox);
  await fillBox.fill("r_smaller @ pivot :: r_bigger");
  await code.sees("a typed fill is previewed", preview, sorted);
  await code.press("Enter");
  await code.sees("the typed fill is applied", code.editor, `⇒ ${sorted}`);
}

/** A finished program with a failing test, whose values show where it goes wrong. */
async function bugHunt(code, themeName) {
  const view = code.liveContext;
  await code.sees("bug-hunt.hz opens with the failing call", code.editor, "[1, 3, 5, 7]");
  await code.openLiveContext();
  await code.openCallTree();

  const upper = code.editor.getByText("upper", { exact: true }).last();
  await code.clickBefore(upper, { line: 23, column: 14 });
  await code.sees("the wrong value is at the cursor", view.locator(".cursor"), "upper 7");
  await code.sees("the tree has its call", code.treeRows, "median([7, 1, 5, 3]) ⇒ 6");
  await code.screenshot(`calls-${themeName}`);
}

/** An exercise with tests: let the search fill a hole. */
async function exercise(code) {
  await code.sees("tree-exercise.hz opens with hints", code.editor, "?count:1");
  await code.sees("the status bar counts the tests", code.statusBar, "1 of 5 tests pass");
  await code.openLiveContext();

  await code.goToNextHole({ line: 8, column: 29 });
  await code.runAction("Fill from tests");
  // A notification goes away after some seconds, unless the mouse is on it.
  const offer = code.notifications.filter({ hasText: "passes 3 of 5 tests" });
  await offer.locator(".notification-list-item-message").hover();
  await code.screenshot("exercise-light");
  await offer.locator(".monaco-button").first().click();
  await code.sees("a fill from tests gives the result", code.editor, "⇒ 3");

  await code.openTestExplorer();
  await code.sees("the Test Explorer counts the tests", code.sideBar, "3/5");
}
