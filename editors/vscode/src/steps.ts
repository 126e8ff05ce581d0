// Shows a reduction sequence beside the program.
//
// The server saves the steps in a temporary file. A copy is shown instead, which
// is read-only, and does not wait for VS Code to notice that the file has changed.
// Its language, `hazel-steps`, has word wrap turned on in `package.json`.

import * as vscode from "vscode";

const STEPS_URI = vscode.Uri.from({ scheme: "filbert-steps", path: "/Steps" });

/** The latest steps. This first text is for a tab that outlived its window. */
let steps = "Run Filbert: Show Steps to see steps here.";
const changed = new vscode.EventEmitter<vscode.Uri>();

/** Tells VS Code where the text of the Steps tab comes from. */
export function registerStepsDocument(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(STEPS_URI.scheme, {
    onDidChange: changed.event,
    provideTextDocumentContent: () => steps,
  });
}

/** Shows the steps in a file, in place of any that are in view. */
export async function showSteps(file: vscode.Uri, preserveFocus: boolean): Promise<void> {
  steps = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
  changed.fire(STEPS_URI);

  const opened = await vscode.workspace.openTextDocument(STEPS_URI);
  const document = await vscode.languages.setTextDocumentLanguage(opened, "hazel-steps");
  const inView = vscode.window.visibleTextEditors.find(
    (editor) => editor.document.uri.scheme === STEPS_URI.scheme,
  );
  await vscode.window.showTextDocument(document, {
    viewColumn: inView?.viewColumn ?? vscode.ViewColumn.Beside,
    selection: new vscode.Range(0, 0, 0, 0),
    preserveFocus,
  });
}
