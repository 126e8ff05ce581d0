// One VS Code window, with the things that a user does and sees in it.
//
// A key press returns when the page has it, but most of its effects come later,
// from the extension or the server. So each method here does its action once, and
// then waits for the effect. Nothing is tried twice.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { timersDone, trackTimers } from "./timers.mjs";

const SCREENSHOTS = `${process.env.TOOLS}/screenshots`;

/** How long any wait may take. Only a failure, or a very busy machine, comes near. */
const PATIENCE_MILLISECONDS = 120_000;

/** How often a condition outside the window is tried. */
const POLL_MILLISECONDS = 50;

/** The settings that `holds` needs: every change soon reaches the disk. */
export const AUTO_SAVE = { "files.autoSave": "afterDelay", "files.autoSaveDelay": 100 };

/** A laptop's screen. */
const SCREEN = { viewport: { width: 1440, height: 800 } };

/**
 * The same, sharp enough for the screenshots in the docs. It is slower to draw.
 */
const SHARP_SCREEN = { ...SCREEN, deviceScaleFactor: 1.5 };

/** Where the side bar's right edge is dragged to, so that a table fits in it. */
const SIDE_BAR_EDGE = 460;

/** A point inside the first character of an element, left of its middle. */
const FIRST_CHARACTER = { x: 1, y: 5 };

/** A point with nothing under it that reacts to the mouse. */
const EMPTY_SPOT = { x: 1000, y: 2 };

export class Workbench {
  /** Opens a blank browser window that shares nothing with earlier ones. */
  static async create(browser, { isSharp }) {
    const page = await browser.newPage(isSharp ? SHARP_SCREEN : SCREEN);
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await trackTimers(page);
    return new Workbench(page);
  }

  constructor(page) {
    this.page = page;
    this.editor = page.locator(".editor-instance .view-lines");
    this.statusBar = page.locator(".part.statusbar");
    this.sideBar = page.locator(".part.sidebar");
    /** Filbert's own item in the status bar. */
    this.status = page.locator('[id="filbert.filbert.filbert.status"]');
    this.completions = page.locator(".suggest-widget.visible .monaco-list-row");
    this.notifications = page.locator(".notification-toast");
    /** The page of the Live Context view, which is two frames deep. */
    this.liveContext = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.treeRows = page.locator(".part.sidebar .customview-tree .monaco-list-row");
  }

  /** Loads VS Code from a host, on a folder, with one of its files open. */
  async load(host, folder, file) {
    this.path = `${folder}/${file}`;
    const payload = JSON.stringify([["openFile", `vscode-remote://${host}${this.path}`]]);
    await this.page.goto(
      `http://${host}/?folder=${folder}&payload=${encodeURIComponent(payload)}`,
    );
  }

  /** Opens the Live Context view, widens it, and goes back to the editor. */
  async openLiveContext() {
    await this.page.locator('.activitybar a[aria-label="Filbert"]').click();
    await this.liveContext.getByRole("heading", { name: "Result" }).waitFor();

    // A view takes the focus on a timer, and so could take it from the editor.
    await this.settle();

    const bounds = await this.sideBar.boundingBox();
    const middle = bounds.y + bounds.height / 2;
    await this.page.mouse.move(bounds.x + bounds.width, middle);
    await this.page.mouse.down();
    await this.page.mouse.move(SIDE_BAR_EDGE, middle);
    await this.page.mouse.up();

    await this.clickAtStart();
  }

  /** Unfolds the Call Tree view, which is under the Live Context view. */
  async openCallTree() {
    await this.sideBar.getByRole("heading", { name: "Call Tree" }).click();
    await this.treeRows.first().waitFor();
  }

  async openTestExplorer() {
    await this.page.locator('.activitybar a[aria-label^="Testing"]').click();
  }

  /** Runs a command from the palette, by its whole title. */
  async runCommand(title) {
    const palette = this.page.locator(".quick-input-widget");
    await this.press("F1");
    await this.focusReaches(palette.locator(".quick-input-box input"));
    await this.page.keyboard.insertText(title);
    await palette.locator(".monaco-list-row.focused", { hasText: title }).waitFor();
    await this.press("Enter");
  }

  /** Waits until the server has answered, and puts the focus in the editor. */
  async startEditing() {
    await this.status.locator(".codicon:not(.codicon-loading)").waitFor();
    await this.clickAtStart();
  }

  /** Replaces the file's text, without typing it, and goes to its start. */
  async setText(text) {
    await this.press("Escape", "Control+a");
    if (text === "") {
      await this.press("Delete");
    } else {
      await this.page.evaluate(paste, text);
    }
    // A paste takes a while, and moving the cursor would cancel it.
    await this.fileBecomes(text);
    await this.press("Control+Home");
  }

  /**
   * Waits until the file has just this text, and logs that as a passed check.
   */
  async holds(what, text) {
    await this.fileBecomes(text);
    console.log("ok ", what);
  }

  /** Waits until `AUTO_SAVE` has written a text to the file. */
  async fileBecomes(text) {
    const saved = () => readFileSync(this.path, "utf8");
    // A comparison says more than a time-out does.
    await this.until(() => saved() === text).catch(() => assert.equal(saved(), text));
  }

  /** Waits until something outside the window is so. */
  async until(isSo) {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    while (!isSo()) {
      assert(Date.now() < deadline, `it is never so that ${isSo}`);
      await sleep(POLL_MILLISECONDS);
    }
  }

  /** Puts the focus in the editor, and the cursor at the start of the file. */
  async clickAtStart() {
    // The first character may be under a light bulb, so click a line's number.
    await this.clickInEditor(this.page.locator(".editor-instance .line-numbers").first());
    await this.press("Control+Home");
    await this.cursorReaches({ line: 1, column: 1 });
  }

  /** Clicks before an element of the editor, which must start at `position`. */
  async clickBefore(locator, position) {
    await this.clickInEditor(locator);
    await this.cursorReaches(position);
  }

  /** Clicks at the left of an element of the editor, which takes the focus. */
  async clickInEditor(locator) {
    await locator.click({ position: FIRST_CHARACTER });
    // A mouse that rests on the text would bring up a hover.
    await this.page.mouse.move(EMPTY_SPOT.x, EMPTY_SPOT.y);
    await this.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  }

  /** Puts the cursor at a place, with Go to Line. */
  async goTo(position) {
    const picker = this.page.locator(".quick-input-widget");
    await this.press("Control+g");
    await this.focusReaches(picker.locator(".quick-input-box input"));
    await this.page.keyboard.insertText(`${position.line}:${position.column}`);
    await picker
      .getByText(`line ${position.line} and character ${position.column}`)
      .waitFor();
    await this.press("Enter");
    await picker.waitFor({ state: "hidden" });
    await this.cursorReaches(position);
  }

  /** Goes to the next hole, which must start at `position`. */
  async goToNextHole(position) {
    await this.press("Alt+n");
    await this.cursorReaches(position);
  }

  async cursorReaches({ line, column }) {
    const position = new RegExp(`Ln ${line}, Col ${column}\\b`);
    await this.statusBar.getByText(position).waitFor();
  }

  async press(...chords) {
    for (const chord of chords) {
      await this.page.keyboard.press(chord);
    }
  }

  async type(text) {
    await this.page.keyboard.type(text);
  }

  /** Picks from a context menu, which ignores the mouse for its first moments. */
  async chooseFromMenu(title) {
    const entry = this.page.getByRole("menuitem").getByText(title, { exact: true });
    await entry.waitFor();
    await this.settle();
    await entry.click();
  }

  /** Waits until an element has the keyboard's focus. */
  async focusReaches(locator) {
    await locator.and(this.page.locator(":focus")).waitFor();
  }

  /** Waits until VS Code has done the work that it had put off. */
  async settle() {
    await timersDone(this.page);
  }

  /**
   * Runs the code action whose title starts with `title`. The scene must have seen
   * the outcome of its last change, so that no diagnostics are on their way.
   */
  async runAction(title) {
    // VS Code's own request for actions would cancel this one: see `timers.mjs`.
    await this.settle();
    await this.press("Control+.");

    const menu = this.page.locator(".action-widget");
    await this.focusReaches(menu.locator(".monaco-list"));
    const titles = await menu.locator(".monaco-list-row.action .title").allInnerTexts();
    const index = titles.findIndex((candidate) => candidate.startsWith(title));
    assert(index >= 0, `the action ${title} is among: ${titles.join("; ")}`);

    // The menu opens on its first action.
    for (let row = 0; row < index; row++) {
      await this.press("ArrowDown");
    }
    await menu.locator(".monaco-list-row.focused", { hasText: title }).waitFor();
    await this.press("Enter");
    await menu.waitFor({ state: "hidden" });
  }

  /** Selects an instance in a part of the Live Context view. */
  async selectInstance(part, name) {
    await this.liveContext.locator(part).getByLabel(`Select instance ${name}`).click();
    // A mouse that rests there would light up whichever instance is drawn next.
    await this.page.mouse.move(EMPTY_SPOT.x, EMPTY_SPOT.y);
  }

  /** Waits until an element has some text in it, and logs that as a passed check. */
  async sees(what, locator, text) {
    await locator
      .filter({ hasText: withAnyBlanks(text) })
      .first()
      .waitFor();
    console.log("ok ", what);
  }

  /** Waits until each of some words has a colour of its own in the editor. */
  async seesColours(what, words) {
    await this.page.waitForFunction(haveDistinctColours, words);
    console.log("ok ", what);
  }

  /** Waits until just this code is dimmed, blanks aside. */
  async seesDimmed(what, text) {
    await this.page.waitForFunction(isDimmed, text.replaceAll(" ", ""));
    console.log("ok ", what);
  }

  /** Saves a screenshot, once nothing is about to change. */
  async screenshot(name) {
    await this.settle();
    await this.screenshotNow(name);
  }

  async screenshotNow(name) {
    await this.page.screenshot({
      path: `${SCREENSHOTS}/${name}.png`,
      animations: "disabled",
    });
  }

  async close() {
    await this.page.close();
  }
}

/**
 * Makes a pattern for a text in which a blank stands for any white space, or none.
 * The editor draws blanks as no-break spaces, and the side bar as margins.
 */
function withAnyBlanks(text) {
  const escaped = text.replace(/[^\p{L}\p{N} ]/gu, "\\$&");
  return new RegExp(escaped.replaceAll(" ", "\\s*"));
}

/** Runs in the page, and pastes a text into whatever has the focus. */
function paste(text) {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const event = new ClipboardEvent("paste", { clipboardData, cancelable: true });
  document.activeElement.dispatchEvent(event);
}

/** Runs in the page, and tells whether the faint tokens spell a text. */
function isDimmed(text) {
  const tokens = [...document.querySelectorAll(".editor-instance .view-line span span")];
  const faint = tokens.filter((token) => getComputedStyle(token).opacity < 0.5);
  // Lines that have scrolled in are not in the order of the text.
  faint.sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top);
  const spelled = faint.map((token) => token.textContent).join("");
  return spelled.replace(/\s/g, "") === text;
}

/** Runs in the page, and tells whether the words' tokens all differ in colour. */
function haveDistinctColours(words) {
  const tokens = [...document.querySelectorAll(".editor-instance .view-line span span")];
  const found = words.map((word) =>
    tokens.find((token) => token.textContent.trim() === word),
  );
  if (found.includes(undefined)) {
    return false;
  }
  const colours = new Set(found.map((token) => getComputedStyle(token).color));
  return colours.size === words.length;
}
