// The status bar item: how far the active file's evaluation got, its result, and
// how many of its tests pass. A click opens the side bar, or continues a paused
// evaluation.

import * as vscode from "vscode";
import type { Overview, Status } from "./protocol";
import type { Server } from "./server";
import { escapeMarkup, withTestCount } from "./wording";

/** The longest result that is shown whole. Other items need the bar too. */
const MAX_RESULT_LENGTH = 48;

const ICONS: Record<Status, string> = {
  value: "$(check)",
  indeterminate: "$(circle-large-outline)",
  paused: "$(debug-pause)",
  running: "$(loading~spin)",
};

/** Keeps the status bar item up to date, and hides it for other languages. */
export function showStatus(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem(
    "filbert.status",
    vscode.StatusBarAlignment.Left,
  );
  item.name = "Filbert";

  function update(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== "hazel") {
      item.hide();
      return;
    }

    const overview = server.overview(document);
    item.text = overview ? summarize(overview) : `${ICONS.running} Filbert`;
    if (overview?.status === "paused") {
      item.tooltip = "Paused. Click to continue.";
      item.command = "filbert.continue";
    } else {
      item.tooltip = overview?.effort;
      item.command = "filbert.showContext";
    }
    item.show();
  }

  update();
  return [
    item,
    server.onEvaluated(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  ];
}

/** Words an overview, as in `$(check) 42  ·  3 of 3 tests pass`. */
function summarize(overview: Overview): string {
  const summary = withTestCount(shorten(overview.result), overview.testCount, "  ·  ");
  return `${ICONS[overview.status]} ${escapeMarkup(summary)}`;
}

function shorten(result: string): string {
  if (result.length <= MAX_RESULT_LENGTH) {
    return result;
  }
  return `${result.slice(0, MAX_RESULT_LENGTH - 1)}…`;
}
