// Helpers for text editors and their ranges, which several features share.

import * as vscode from "vscode";
import type { Range } from "./protocol";

/**
 * Finds the editor that commands and views are about: the active one if it shows
 * Hazel, or else the first visible one that does. So there is an answer even
 * while a view has the focus.
 */
export function hazelEditor(): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === "hazel");
}

/** Puts the cursor at the start of a range, and scrolls the range into view. */
export function moveCursor(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** Converts a range from the server. Both sides count columns in UTF-16. */
export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
