// Scenes that go to holes, and comment lines out.

import { AUTO_SAVE } from "../workbench.mjs";

export const SCENES = [{ file: "new.hz", text: "", settings: AUTO_SAVE, play: editing }];

async function editing(code) {
  await code.startEditing();
  await holes(code);
  await fills(code);
  await comments(code);
}

async function holes(code) {
  await code.setText("(?, ?rest, ?, ?)");
  await code.goToNextHole({ line: 1, column: 2 });
  await code.type("0");
  // The hole is asked for before the server has seen the `0`.
  await code.goToNextHole({ line: 1, column: 5 });
  await code.type('""');
  await code.holds("typing replaces the next hole", '(0, "", ?, ?)');

  await code.press("End", "Alt+p");
  await code.cursorReaches({ line: 1, column: 12 });
  await code.press("Alt+p");
  await code.cursorReaches({ line: 1, column: 9 });
  await code.press("Shift+Enter");
  await code.sees(
    "Evaluate on a hole runs the program",
    code.notifications,
    '(0, "", ?1',
  );
  await code.type("[1]");
  await code.holds("typing replaces the previous hole", '(0, "", [1], ?)');

  await code.setText("if then 1 else 2");
  await code.goToNextHole({ line: 1, column: 3 });
  await code.type("true");
  await code.holds("a missing operand gets its blank", "if true then 1 else 2");
}

/**
 * A fill of a selected hole must not stay selected, for the next key to erase.
 */
async function fills(code) {
  await code.setText("let width = 4 in 1 + ?");
  await code.goToNextHole({ line: 1, column: 22 });
  await code.sees("the hole is evaluated", code.status, "1 + ?1:1");
  await code.runAction("Fill with width");
  await code.fileBecomes("let width = 4 in 1 + width");
  await code.type(" + ?");
  await code.holds("typing goes on after a fill", "let width = 4 in 1 + width + ?");

  const fillBox = code.page.locator(".quick-input-box input");
  await code.press("Escape", "Home", "Alt+Enter");
  await code.focusReaches(fillBox);
  await fillBox.fill("7");
  await code.sees(
    "the fill is previewed",
    code.page.locator(".quick-input-message"),
    "12",
  );
  await code.press("Enter");
  await code.fileBecomes("let width = 4 in 1 + width + 7");
  await code.type("0");
  await code.holds("and after a typed fill", "let width = 4 in 1 + width + 70");
}

async function comments(code) {
  const program = ["# Two. #", "let s =", '  "#2" # why #', "", "in", "7"].join("\n");
  const commented = [
    "# ## Two. ## #",
    "# let s = #",
    '  # "##2" ## why ## #',
    "",
    "# in #",
    "7",
  ].join("\n");

  await code.setText(program);
  await code.press("Control+End", "Home", "Control+Shift+Home", "Control+/");
  await code.holds("each line gets a comment of its own", commented);
  await code.status.locator(".codicon-check").waitFor();
  await code.sees("the rest still runs", code.status, "7");
  await code.press("Control+/");
  await code.holds("the lines come back as they were", program);

  await code.setText("1 +\n2 +\n3");
  await code.runCommand("Add Cursor Below");
  await code.sees("there are two cursors", code.statusBar, "2 selections");
  await code.press("Control+/", "Control+/", "Control+/");
  await code.holds("each cursor's line is toggled", "# 1 + #\n# 2 + #\n3");
  await code.press("Control+k", "Control+u");
  await code.holds("Remove Comment has its usual keys", "1 +\n2 +\n3");

  await code.setText("");
  await code.press("Control+/");
  await code.fileBecomes("#  #");
  await code.type("why");
  await code.holds("a blank line gets a comment to type in", "# why #");
}
