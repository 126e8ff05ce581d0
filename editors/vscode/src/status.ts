// The status bar item: how far the active file's evaluation got, its result, and
// how many of its tests pass. A click opens the side bar, or continues a paused
// evaluation.

import * as vscode from "vscode";
import { isProgram } from "./editor";
import type { Overview, Status } from "./protocol";
import type { Server } from "./server";
import { escapeMarkup, shorten, withTestCount } from "./wording";

/** The longest result that is shown whole. Other items need the bar too. */
const MAX_RESULT_LENGTH = 48;

/** Puts the item left of passing notes, which would otherwise push it about. */
const PRIORITY = 1;

const ICONS: Record<Status | "failed" | "faulty" | "stopped", string> = {
  value: "$(check)",
  indeterminate: "$(circle-large-outline)",
  paused: "$(debug-pause)",
  running: "$(loading~spin)",
  failed: "$(error)",
  faulty: "$(warning)",
  stopped: "$(circle-slash)",
};

/** Keeps the status bar item up to date, and hides it for other languages. */
export function showStatus(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem(
    "filbert.status",
    vscode.StatusBarAlignment.Left,
    PRIORITY,
  );
  item.name = "Filbert";

  function update(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isProgram(document)) {
      item.hide();
      return;
    }

    const overview = server.overview(document);
    item.text = overview ? summarize(overview, document) : `${ICONS.running} Filbert`;
    if (server.state === "stopped") {
      item.text = `${ICONS.stopped} Filbert is not running`;
      item.tooltip = "Click to start the server.";
      item.command = "filbert.restart";
    } else if (overview?.status === "paused") {
      item.tooltip = "Paused. Click to continue.";
      item.command = "filbert.continue";
    } else {
      item.tooltip = overview?.effort;
      item.command = "filbert.showContext";
    }
    item.show();
  }

  // Diagnostics come before the overview, and would make the item flicker.
  function updateIfEvaluated(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document && server.overview(document)) {
      update();
    }
  }

  update();
  return [
    item,
    server.onEvaluated(update),
    server.onStateChanged(update),
    vscode.languages.onDidChangeDiagnostics(updateIfEvaluated),
    vscode.window.onDidChangeActiveTextEditor(update),
  ];
}

/** Words an overview, as in `$(check) 42  ·  3 of 3 tests pass`. */
function summarize(overview: Overview, document: vscode.TextDocument): string {
  const result = shorten(overview.result, MAX_RESULT_LENGTH);
  const summary = withTestCount(result, overview.testCount, "  ·  ");
  return `${iconOf(overview, document)} ${escapeMarkup(summary)}`;
}

/**
 * Picks an icon. The tick is only for a value with nothing wrong or in doubt.
 */
function iconOf({ status, testCount }: Overview, document: vscode.TextDocument): string {
  if (status === "paused" || status === "running") {
    return ICONS[status];
  }
  if (testCount.failed > 0) {
    return ICONS.failed;
  }
  if (status === "indeterminate" || testCount.indeterminate > 0) {
    return ICONS.indeterminate;
  }
  return hasErrors(document) ? ICONS.faulty : ICONS.value;
}

function hasErrors(document: vscode.TextDocument): boolean {
  const diagnostics = vscode.languages.getDiagnostics(document.uri);
  return diagnostics.some(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
}
