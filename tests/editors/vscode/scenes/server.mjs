// Scenes about finding and restarting the server, and which documents it runs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

/** A wrapper that logs the process id of each server beside itself. */
const LOGGING_SERVER = `#!/bin/sh
if [ "$1" = lsp ]; then echo $$ >>"$0.log"; fi
exec "${process.env.FILBERT_SERVER}" "$@"
`;

/**
 * Keys are the only way to give a command again before it has had any effect.
 */
const RESTART_KEY = { key: "F6", command: "filbert.restart" };

/** Two commands in the palette have this one's title. */
const DIFF_KEY = { key: "F4", command: "git.openChange" };

export const SCENES = [
  {
    file: "answer.hz",
    text: "test 1 == 2 end;\nmissing",
    settings: { "filbert.server.path": "tools/filbert", "git.enabled": true },
    keybindings: [RESTART_KEY, DIFF_KEY],
    prepare,
    play: relativeServer,
  },
  {
    file: "grades.hz",
    settings: { "filbert.server.path": "/no/such/[a](command:b)" },
    play: missingServer,
  },
];

/** Commits the faulty file, mends it, and puts a server in the folder. */
function prepare(folder) {
  const git = (...args) => execFileSync("git", args, { cwd: folder });
  git("init", "--quiet");
  git("add", ".");
  git("-c", "user.name=A", "-c", "user.email=a@example.org", "commit", "-m", "Start");
  writeFileSync(`${folder}/answer.hz`, "test 1 == 1 end;\n6 * 7");

  mkdirSync(`${folder}/tools`);
  writeFileSync(`${folder}/tools/filbert`, LOGGING_SERVER, { mode: 0o755 });
}

async function relativeServer(code) {
  await code.sees("a relative path finds the server", code.status, "42");
  await code.startEditing();
  await restarts(code);
  await gitDiff(code);
}

async function restarts(code) {
  const log = code.path.replace("answer.hz", "tools/filbert.log");
  const started = () => readFileSync(log, "utf8").trim().split("\n").map(Number);

  await code.press(RESTART_KEY.key, RESTART_KEY.key, RESTART_KEY.key);
  await code.until(() => started().length === 4);
  await code.sees("the server comes back after three restarts", code.status, "42");
  await code.press("Shift+Enter");
  await code.sees("its commands work", code.notifications, "42");
  assert.equal(await code.notifications.locator(".codicon-error").count(), 0);

  await code.until(() => started().filter(isAlive).length === 1);
  console.log("ok ", "one server is left");
}

function isAlive(processId) {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

async function gitDiff(code) {
  await code.page.locator(".dirty-diff-glyph").first().waitFor({ state: "attached" });
  await code.press(DIFF_KEY.key);
  const oldSide = code.page.locator(".monaco-diff-editor .editor.original");
  await oldSide.getByText("missing").waitFor({ state: "attached" });

  // By the time that an edit's result is back, the old side's would be too.
  await code.page.locator(".monaco-diff-editor .modified .view-line").last().click();
  await code.press("Control+End");
  await code.type("0");
  await code.sees("the new side of a diff runs", code.status, "420");
  await code.settle();
  const problems = await code.page.locator('[id="status.problems"]').innerText();
  assert.deepEqual(problems.match(/\d+/g), ["0", "0"], "the old side has no errors");

  await code.openTestExplorer();
  const files = code.sideBar.locator('.test-explorer .monaco-list-row[aria-level="1"]');
  await files.first().waitFor();
  assert.equal(await files.count(), 1, "the old side has no tests");
}

async function missingServer(code) {
  await code.sees(
    "a missing server says what to do",
    code.notifications,
    '(command:b)". Set filbert.server.path',
  );
  await code.sees("the status bar does not wait for it", code.status, "is not running");
}
