import * as vscode from "vscode";
import type { Status, TestCount } from "./protocol";
import type { Server } from "./server";

const ICONS: Record<Status, string> = {
  value: "$(check)",
  indeterminate: "$(circle-large-outline)",
  paused: "$(debug-pause)",
  running: "$(loading~spin)",
};

/** VS Code reads `$(name)` as an icon, and `[text](target)` as a link. */
export function inert(text: string): string {
  return text.replace(/([$\]])\(/g, "$1\u200b(");
}

export function describeTests({ passed, failed, indeterminate }: TestCount): string {
  const total = passed + failed + indeterminate;
  return total > 0 ? `${passed} of ${total} tests pass` : "";
}

export function showStatus(server: Server): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("filbert.status", vscode.StatusBarAlignment.Left);
  item.name = "Filbert";
  const update = () => {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== "hazel") {
      item.hide();
      return;
    }
    const overview = server.overview(document);
    const result = overview && (overview.result.length > 48 ? `${overview.result.slice(0, 47)}…` : overview.result);
    const summary = overview && [result, describeTests(overview.testCount)].filter(Boolean).join("  ·  ");
    item.text = `${ICONS[overview?.status ?? "running"]} ${inert(summary ?? "Filbert")}`;
    item.tooltip = overview?.status === "paused" ? "Paused. Click to continue." : overview?.effort;
    item.command = overview?.status === "paused" ? "filbert.continue" : "filbert.showContext";
    item.show();
  };
  update();
  return [item, server.onEvaluated(update), vscode.window.onDidChangeActiveTextEditor(update)];
}
