// Helpers for text editors and their ranges, which several features share.

import * as vscode from "vscode";
import type { Range } from "./protocol";
import { escapeMarkup } from "./wording";

/** How long a note stays in the status bar: enough to read a sentence. */
const NOTE_MILLISECONDS = 5000;

/**
 * The documents that the server runs. Others, such as the old side of a Git
 * diff, are copies whose errors and tests are not the user's to mend.
 */
export const PROGRAMS = ["file", "untitled", "vscode-notebook-cell", "vscode-vfs"].map(
  (scheme) => ({ language: "hazel", scheme }),
);

/** Tells whether a document is one that the server runs. */
export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(PROGRAMS, document) > 0;
}

/**
 * Finds the editor that commands and views are about: the active one if it shows
 * Hazel, or else the first visible one that does. So there is an answer even
 * while a view has the focus.
 */
export function hazelEditor(): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && isProgram(editor.document));
}

/** Shows a document where it is already in view, or else in the active group. */
export async function editorFor(
  uri: vscode.Uri,
  preserveFocus: boolean,
): Promise<vscode.TextEditor> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const inView = editors.find(
    (editor) => editor?.document.uri.toString() === uri.toString(),
  );
  return vscode.window.showTextDocument(uri, {
    viewColumn: inView?.viewColumn,
    preserveFocus,
  });
}

/** Makes a selection the only one, and scrolls it into view. */
export function select(editor: vscode.TextEditor, selection: vscode.Selection): void {
  editor.selection = selection;
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** Puts the cursor at the start of a range. Selecting it would let a key erase it. */
export function goTo(editor: vscode.TextEditor, range: Range): void {
  const { start } = toRange(range);
  select(editor, new vscode.Selection(start, start));
}

/** The note that is in the status bar, if one is. */
let shownNote: vscode.Disposable | undefined;

/** Says something in the status bar for a moment, in place of the last note. */
export function showNote(text: string): void {
  shownNote?.dispose();
  shownNote = vscode.window.setStatusBarMessage(escapeMarkup(text), NOTE_MILLISECONDS);
}

/** Converts a range from the server. Both sides count columns in UTF-16. */
export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
