// Comments lines out, and brings them back.
//
// A Hazel comment has a `#` at each end and stays on its line, which fits
// neither kind of comment that VS Code knows. So each line is wrapped by
// itself. A `#` inside it is doubled, which ends one comment and starts the
// next: `f(x) # why #` becomes `# f(x) ## why ## #`.

import * as vscode from "vscode";
import { leadingBlanks } from "./typing/tokens";

/** A line that is nothing but a comment, with any `#` inside it doubled. */
const COMMENTED_OUT = /^(?<opener># ?)(?<inside>(?:[^#]|##)*?)(?<closer> ?#)$/;

/** An empty comment, with the cursor inside. */
const NEW_COMMENT = new vscode.SnippetString("# $0 #");

type Action = "toggle" | "add" | "remove";

/** A line without the blanks at its ends. */
interface Content {
  text: string;
  start: vscode.Position;
}

/**
 * Registers `filbert.toggleComment`, `filbert.addComment` and
 * `filbert.removeComment`.
 */
export function registerCommenting(): vscode.Disposable[] {
  // An edit is refused unless it was made for the newest text, so a key that is
  // pressed twice must wait for its first edit.
  let lastEdit: Promise<void> = Promise.resolve();

  const actions: Action[] = ["toggle", "add", "remove"];
  return actions.map((action) =>
    vscode.commands.registerCommand(`filbert.${action}Comment`, () => {
      const perform = (): Promise<void> => changeComments(action);
      lastEdit = lastEdit.then(perform, perform);
      return lastEdit;
    }),
  );
}

/** Does an action on the lines of the active editor's selections. */
async function changeComments(action: Action): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== "hazel") {
    return;
  }

  const lines = selectedLines(editor).filter(({ text }) => text !== "");
  if (lines.length === 0) {
    const hasOnlyCursors = editor.selections.every((selection) => selection.isEmpty);
    if (action !== "remove" && hasOnlyCursors) {
      await editor.insertSnippet(NEW_COMMENT);
    }
    return;
  }

  const areAllComments = lines.every(({ text }) => COMMENTED_OUT.test(text));
  const removes = action === "remove" || (action === "toggle" && areAllComments);
  const change = removes ? bringBack : commentOut;
  await editor.edit((edit) => lines.forEach((line) => change(edit, line)));
}

/** Gives each line that a selection is on, once. */
function selectedLines({ document, selections }: vscode.TextEditor): Content[] {
  const indexes = new Set<number>();
  for (const { start, end } of selections) {
    // A selection of whole lines ends at the start of the next.
    const endsAtLineStart = end.line > start.line && end.character === 0;
    const last = endsAtLineStart ? end.line - 1 : end.line;
    for (let index = start.line; index <= last; index++) {
      indexes.add(index);
    }
  }
  return [...indexes].map((index) => {
    const line = document.lineAt(index);
    const column = leadingBlanks(line.text).length;
    return { text: line.text.trim(), start: new vscode.Position(index, column) };
  });
}

/**
 * Wraps a line in a comment. The edits are small, so that cursors keep their
 * places.
 */
function commentOut(edit: vscode.TextEditorEdit, { text, start }: Content): void {
  edit.insert(start, "# ");
  for (const { index } of text.matchAll(/#/g)) {
    edit.insert(start.translate(0, index), "#");
  }
  edit.insert(start.translate(0, text.length), " #");
}

/** Undoes `commentOut`. A line that is not a comment is left alone. */
function bringBack(edit: vscode.TextEditorEdit, { text, start }: Content): void {
  const { opener, inside, closer } = COMMENTED_OUT.exec(text)?.groups ?? {};
  if (opener === undefined || inside === undefined || closer === undefined) {
    return;
  }
  const remove = (column: number, length: number): void => {
    const from = start.translate(0, column);
    edit.delete(new vscode.Range(from, from.translate(0, length)));
  };

  remove(0, opener.length);
  for (const { index } of inside.matchAll(/##/g)) {
    remove(opener.length + index, 1);
  }
  remove(text.length - closer.length, closer.length);
}
