// The packaged extension in a real VS Code (code-server), driven through Chromium.
// Screenshots go to target/editors/screenshots.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const { TOOLS, ROOT, XDG_DATA_HOME } = process.env;
const { chromium } = createRequire(`${TOOLS}/vscode/`)("playwright-core");
const entry = `${TOOLS}/vscode/node_modules/code-server/out/node/entry.js`;
const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };

function configure(theme, more = {}) {
  mkdirSync(`${XDG_DATA_HOME}/code-server/User`, { recursive: true });
  const settings = {
    "telemetry.telemetryLevel": "off",
    "workbench.enableExperiments": false,
    "workbench.startupEditor": "none",
    "workbench.colorTheme": theme,
    "files.autoSave": "off",
    "files.hotExit": "off",
    "editor.minimap.enabled": false,
    "editor.fontFamily": "DejaVu Sans Mono",
    "breadcrumbs.enabled": false,
    "git.enabled": false,
    "chat.commandCenter.enabled": false,
    ...more,
  };
  writeFileSync(`${XDG_DATA_HOME}/code-server/User/settings.json`, JSON.stringify(settings));
}

const probe = createServer().listen(0, "127.0.0.1");
await new Promise((resolve) => probe.once("listening", resolve));
const host = `127.0.0.1:${probe.address().port}`;
await new Promise((resolve) => probe.close(resolve));

configure("Default Dark Modern");
writeFileSync("markup.hz", 'let page = "<img src=x><b>bold</b>" in\ntest 1 == 2 end;\n(page, 1 + )');
execFileSync("node", [entry, "--install-extension", `${ROOT}/editors/vscode/filbert.vsix`], { env });
const flags = ["--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", "--disable-proxy"];
const server = spawn("node", [entry, `--bind-addr=${host}`, ...flags], { env, detached: true, stdio: "ignore" });
process.on("exit", () => process.kill(-server.pid));
for (let tries = 0; !(await fetch(`http://${host}/healthz`).catch(() => null))?.ok; tries++) {
  assert(tries < 120, "code-server starts");
  await sleep(500);
}
const browser = await chromium.launch({
  executablePath: "/usr/bin/chromium",
  args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});

let page;
const view = () => page.frameLocator("iframe.webview").frameLocator("#active-frame");
const editor = () => page.locator(".editor-instance .view-lines");
const shoot = (name) => sleep(700).then(() => page.screenshot({ path: `${TOOLS}/screenshots/${name}.png` }));

/** The editor draws blanks as no-break spaces. */
async function sees(what, locator, text) {
  const pattern = new RegExp(text.replace(/[^\p{L}\p{N} ]/gu, "\\$&").replaceAll(" ", "\\s*"));
  await locator.filter({ hasText: pattern }).first().waitFor();
  console.log("ok ", what);
}

async function launch(file) {
  await page?.context().close();
  // A folder of its own, so that no unsaved file of an earlier scene comes back.
  const project = `${mkdtempSync(`${XDG_DATA_HOME}/scene-`)}/examples`;
  cpSync(".", project, { recursive: true });
  page = await (await browser.newContext({ viewport: { width: 1440, height: 800 }, deviceScaleFactor: 1.5 })).newPage();
  page.setDefaultTimeout(60000);
  const payload = JSON.stringify([["openFile", `vscode-remote://${host}${project}/${file}`]]);
  await page.goto(`http://${host}/?folder=${project}&payload=${encodeURIComponent(payload)}`);
}

async function open(file, hint) {
  await launch(file);
  await sees(`${file} opens with hints`, editor(), hint);
  await page.locator('.activitybar a[aria-label="Filbert"]').click();
  await view().getByRole("heading", { name: "Result" }).waitFor();
  const bar = await page.locator(".part.sidebar").boundingBox();
  await page.mouse.move(bar.x + bar.width, 400);
  await page.mouse.down();
  await page.mouse.move(460, 400, { steps: 4 });
  await page.mouse.up();
  await page.locator(".view-line").first().click({ position: { x: 2, y: 5 } });
}

async function press(...chords) {
  for (const chord of chords) {
    await page.keyboard.press(chord);
    await sleep(150);
  }
}

async function act(title) {
  const row = page.locator(".action-widget .monaco-list-row.focused");
  // VS Code's own request after a cursor move can overtake this one, and then no menu opens.
  for (let tries = 0; !(await row.isVisible()); tries++) {
    assert(tries < 10, "the menu of actions opens");
    await sleep(600);
    await press("Control+.");
    await row.waitFor({ timeout: 3000 }).catch(() => undefined);
  }
  for (let moves = 0; !(await row.innerText()).trim().startsWith(title); moves++) {
    assert(moves < 40, `the action ${title} is offered`);
    await page.keyboard.press("ArrowDown");
  }
  await press("Enter");
}

async function grades() {
  await open("grades.hz", '1:1 name = "Alice", hw = 88.0, midterm = 89.0, final = 87.0');
  const colour = (word) => editor().getByText(word, { exact: true }).first().evaluate((node) => getComputedStyle(node).color);
  assert.equal(new Set(await Promise.all(["let", '"Bob"', "76.0", "Float"].map(colour))).size, 4, "highlighting");
  await press("Alt+n");
  await view().getByLabel("Expand students").click();
  await sees("a list of labeled tuples expands to a table", view().locator(".parts table"), "Carol");
  await shoot("grades-dark");
  await editor().getByText("88.0", { exact: true }).first().click({ position: { x: 1, y: 5 } });
  await page.keyboard.type("1");
  await sees("typing changes the hints", editor(), "hw = 188.0");
  await press("Escape", "Alt+n", "Control+k", "Control+i");
  await sees("hover shows the closure", page.locator(".monaco-hover"), "Instance 1:1");
  await shoot("hover-dark");
  await press("Escape", "Alt+]");
  await sees("the next instance comes first", editor(), '▸ 1:2 name = "Bob"');
  await act("Fill with midterm");
  await sees("the fill gives the result", editor(), "⇒ [5729.0, 2373.0, 2869.0]");
  await press("Escape", "End");
  await act("Evaluate");
  await sees("Evaluate shows the result", page.locator(".notification-toast"), "5729.0");
  await page.keyboard.type(" +. fin", { delay: 100 });
  await sees("completion offers a variable", page.locator(".suggest-widget"), "final");
  await press("Tab");
  await sees("the completion is inserted", editor(), "midterm +. final");
  await press("F2");
  await page.locator(".rename-box input").fill("exam");
  await press("Enter");
  await sees("rename changes the definition", editor(), "midterm, exam) ->");
}

async function quicksort(theme) {
  await open("quicksort.hz", "1:1 r_bigger = ?1:3");
  await view().locator(".result").getByLabel("Select instance 1:1").click();
  await sees("1:1 has the first pivot", view().locator(".variables .line"), "pivot Int 4");
  await view().locator(".variables").getByLabel("Select instance 1:3").click();
  await sees("1:3 is in r_bigger", view().locator(".path"), "1:1 › r_bigger › 1:3");
  await view().getByLabel("Add a watch expression").fill("smaller @ [pivot]");
  await press("Enter");
  await sees("a watch is evaluated in the closure", view().locator(".watches"), "[5, 6]");
  await page.mouse.move(1000, 700);
  await shoot(`quicksort-${theme}`);
  await view().locator(".variables").getByLabel("Select instance 1:6").click();
  await sees("1:6 is in r_smaller of 1:3", view().locator(".path"), "1:3 › r_smaller › 1:6");
  await sees("the watch follows the selection", view().locator(".watches"), "[Int] [5]");
  await view().getByLabel("Search names and values").fill("piv");
  assert.equal(await view().locator(".variables .line").count(), 1, "the search leaves one variable");
  await page.locator(".view-line").first().click({ position: { x: 2, y: 5 } });
  await press("Alt+Enter");
  await page.locator(".quick-input-box input").fill("r_smaller @ pivot :: r_bigger");
  await sees("a typed fill is previewed", page.locator(".quick-input-message"), "[1, 2, 3, 4, 5, 6, 7]");
  await press("Enter");
  await sees("the typed fill is applied", editor(), "⇒ [1, 2, 3, 4, 5, 6, 7]");
}

async function exercise() {
  await open("tree-exercise.hz", "count:1");
  await press("Alt+n");
  await act("Fill from tests");
  await page.locator(".notification-toast .monaco-button").first().waitFor();
  await shoot("exercise-light");
  await page.locator(".notification-toast .monaco-button").first().click();
  await sees("a fill from tests gives the result", editor(), "⇒ 3");
  await page.locator('.activitybar a[aria-label^="Testing"]').click();
  await sees("the Test Explorer counts the tests", page.locator(".part.sidebar"), "3/3");
}

async function markup() {
  await open("markup.hz", "✗ 1 ≠ 2");
  await sees("HTML in a string stays text", view().locator(".result"), "<img src=x><b>bold</b>");
  assert.equal(await view().locator("img, b").count(), 0);
  await shoot("markup-light");
}

async function missingServer() {
  await launch("grades.hz");
  await sees("a missing server says what to do", page.locator(".notification-toast"), "Set filbert.server.path");
}

/** A busy machine can make the workbench drop a key, so a scene gets a second window. */
async function play(scene) {
  await scene().catch((failure) => {
    console.log(`again, after: ${failure.message}`);
    return scene();
  });
}

try {
  await play(grades);
  await play(() => quicksort("dark"));
  configure("Default Light Modern");
  await play(() => quicksort("light"));
  await play(exercise);
  await play(markup);
  configure("Default Light Modern", { "filbert.server.path": "/no/such/filbert" });
  await play(missingServer);
} catch (failure) {
  await shoot("failure");
  throw failure;
} finally {
  await browser.close();
}
process.exit(0);
