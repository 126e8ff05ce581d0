// Tests the packaged extension in a real VS Code: code-server, driven through
// Chromium. `run` starts this in a copy of the examples.
//
// Each scene plays once, in a window of its own, and the first failure ends the
// run. After each action a scene waits for the effect that its next action needs.
// Screenshots go to target/editors/screenshots. If SCENES names some files of
// `vscode/scenes`, as in `SCENES="typing editing"`, only those are played.

import { cpSync, mkdtempSync, writeFileSync } from "node:fs";
import { configure, startBrowser, startCodeServer } from "./vscode/codeServer.mjs";
import { checkIndentation } from "./vscode/indentation.mjs";
import { checkPackaging } from "./vscode/packaging.mjs";
import { Workbench } from "./vscode/workbench.mjs";

const ALL_SCENES = "examples calls typing editing verdicts server";

/**
 * Plays a scene in a new window, and leaves a screenshot if it fails.
 *
 * A scene has a `file` to open and a function to `play`. It may have
 * `settings`, `keybindings`, a `text` for the file, and a function to `prepare`
 * its folder. One whose screenshots are for the docs `isSharp`.
 */
async function runScene(scene, browser, host) {
  // VS Code remembers a folder's unsaved files, so each scene has its own folder.
  const folder = `${mkdtempSync(`${process.env.XDG_DATA_HOME}/scene-`)}/examples`;
  cpSync(".", folder, { recursive: true });
  if (scene.text !== undefined) {
    writeFileSync(`${folder}/${scene.file}`, scene.text);
  }
  scene.prepare?.(folder);
  configure(scene);

  const code = await Workbench.create(browser, scene);
  try {
    await code.load(host, folder, scene.file);
    await scene.play(code);
  } catch (failure) {
    await code.screenshotNow("failure");
    throw failure;
  } finally {
    await code.close();
  }
}

await checkIndentation();
await checkPackaging();

const host = await startCodeServer();
const browser = await startBrowser();
try {
  for (const name of (process.env.SCENES ?? ALL_SCENES).split(" ")) {
    const { SCENES } = await import(`./vscode/scenes/${name}.mjs`);
    for (const scene of SCENES) {
      await runScene(scene, browser, host);
    }
  }
} finally {
  await browser.close();
}
// code-server would keep this process alive, and ends when it exits.
process.exit(0);
