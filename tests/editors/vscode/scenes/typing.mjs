// Scenes that type whole programs into an empty file, key by key.
//
// Completion, auto-closing and indentation are as the extension sets them. The
// typist types every closer and no leading blank, and never looks at the
// screen.

import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { AUTO_SAVE } from "../workbench.mjs";

const { ROOT } = process.env;
const TYPED = `${ROOT}/tests/editors/typed`;
const STYLES = `${ROOT}/tests/editors/vscode/styles.hz`;

/** The pause before Enter, in which a list of completions has time to open. */
const PAUSE_MILLISECONDS = 250;

/** The ends of lines at which Enter must meet an open list of completions. */
const COMPLETED_WORD = /\b(true|false|test)$/;

/** VS Code does not type over the quote after the backslash, so one is surplus. */
const WITH_SURPLUS_QUOTE = 'let a = "a\\" ++\n\nb';

/** Types that text in one command, so that no correction can come between keys. */
const TYPE_AT_ONCE = {
  key: "f6",
  command: "runCommands",
  args: {
    commands: [...WITH_SURPLUS_QUOTE].map((text) => ({
      command: "type",
      args: { text },
    })),
  },
};

export const SCENES = [
  {
    file: "new.hz",
    text: "",
    settings: AUTO_SAVE,
    keybindings: [TYPE_AT_ONCE],
    play: typing,
  },
];

async function typing(code) {
  await code.startEditing();
  for (const name of readdirSync(TYPED)) {
    await typeFile(code, `${TYPED}/${name}`, withPauses);
  }
  await code.screenshot("typed");
  await typeFile(code, STYLES, withPauses);
  await typeFile(code, STYLES, inOneBurst);

  await leaders(code);
  await ownBlanks(code);
  await ownClosers(code);
  await lateCorrections(code);
}

async function typeFile(code, path, typist) {
  const text = readFileSync(path, "utf8");
  const lines = text.split("\n").map((line) => line.trimStart());
  await code.setText("");
  await typist(code, lines);
  await code.holds(`${path.split("/").at(-1)} is typed ${typist.name}`, text);
}

async function withPauses(code, lines) {
  for (const line of lines.slice(0, -1)) {
    await code.type(line);
    await sleep(PAUSE_MILLISECONDS);
    if (COMPLETED_WORD.test(line)) {
      await openCompletions(code);
    }
    await code.press("Enter");
  }
  await code.type(lines.at(-1));
}

/**
 * Makes sure that the list is open. On a busy machine it may not have opened by
 * itself, since the keys or a change of indentation can overtake its request.
 */
async function openCompletions(code) {
  await code.settle();
  const first = code.completions.first();
  if (!(await first.isVisible())) {
    await code.press("Control+Space");
  }
  await first.waitFor();
}

/**
 * Types faster than any person, so that the extension's edits come too late.
 */
async function inOneBurst(code, lines) {
  await code.type(lines.join("\n"));
}

/**
 * A line moves when its first word is a closer, and moves back when it grows.
 */
async function leaders(code) {
  const start = "let f = fun index ->\n";
  await code.setText("");
  await code.type(`${start}in`);
  await code.holds("`in` moves left at once", `${start}in`);
  await code.press("Backspace");
  await code.holds("`i` moves back", `${start}  i`);
  await code.type("n");
  await code.fileBecomes(`${start}in`);
  await code.type("d");
  await code.holds("`ind` moves back", `${start}  ind`);
  await code.sees("its completions are still offered", code.completions, "index");
  await code.press("Tab");
  await code.holds("Tab accepts one", `${start}  index`);

  await code.setText("");
  await code.type("1 == 1 && tr");
  await code.completions.first().waitFor();
  await code.press("Shift+Enter");
  await code.sees("Shift+Enter evaluates with the list open", code.notifications, "tr");
  await code.type(" ");
  await code.holds("and accepts nothing", "1 == 1 && tr ");
}

/** Indentation that the user chose stays, and later lines follow it. */
async function ownBlanks(code) {
  await code.setText("");
  await code.type("let x =\n");
  await code.fileBecomes("let x =\n  ");
  await code.type("   let y = 1 in\ny\nin");
  await code.holds("typed blanks are kept", "let x =\n     let y = 1 in\n     y\nin");
}

/** Only a closer that the editor put in is typed over. */
async function ownClosers(code) {
  await code.setText("f(g(1\n)");
  await code.press("End");
  await code.type(")\n");
  await code.holds("a closer that was there is kept", "f(g(1)\n\n)");

  await code.setText("");
  await code.type("f(\n");
  // VS Code adds no closer until it has coloured the lines above.
  await code.fileBecomes("f(\n  \n)");
  await code.settle();
  await code.type("g(1");
  await code.fileBecomes("f(\n  g(1)\n)");
  await code.press("Delete");
  await code.type(") + 1");
  await code.holds("so is that of an outer bracket", "f(\n  g(1) + 1\n)");
}

/** A closer that is yet to be taken out is not mistaken for the user's text. */
async function lateCorrections(code) {
  await code.setText("");
  await code.press("F6");
  await code.holds(
    "a surplus quote keeps no line from moving",
    'let a = "a\\" ++\n\n  b',
  );
}
