// Gives Hazel's indentation settings to a file that VS Code opened too early.
//
// A file that is open before VS Code has read this extension's defaults keeps
// the general tab size, which is 4 rather than 2.

import * as vscode from "vscode";

/** Each document is adjusted once, so that the user's later choice stands. */
const adjusted = new WeakSet<vscode.TextDocument>();

/** Adjusts each Hazel document when it is first seen in an editor. */
export function adjustIndentSizes(): vscode.Disposable[] {
  const adjustAll = (): void => vscode.window.visibleTextEditors.forEach(adjust);
  adjustAll();
  return [
    vscode.window.onDidChangeVisibleTextEditors(adjustAll),
    // This event also fires when a document's language is recognized.
    vscode.workspace.onDidOpenTextDocument(adjustAll),
  ];
}

function adjust(editor: vscode.TextEditor): void {
  const { document } = editor;
  if (document.languageId !== "hazel" || adjusted.has(document)) {
    return;
  }
  adjusted.add(document);

  const general = vscode.workspace.getConfiguration("editor", document.uri);
  const own = vscode.workspace.getConfiguration("editor", document);
  const isDetected =
    own.get("detectIndentation") && /^[ \t]+\S/m.test(document.getText());
  if (!isDetected && editor.options.tabSize === general.get("tabSize")) {
    editor.options = {
      tabSize: own.get("tabSize"),
      insertSpaces: own.get("insertSpaces"),
    };
  }
}
