// Answers `window/showDocument`, with which the server moves the cursor to a call
// or opens a reduction sequence.

import * as vscode from "vscode";
import type { ShowDocumentParams, ShowDocumentResult } from "vscode-languageclient/node";
import { editorFor, goTo } from "./editor";
import { showSteps } from "./steps";

export async function showDocument({
  uri,
  selection,
  takeFocus,
}: ShowDocumentParams): Promise<ShowDocumentResult> {
  const target = vscode.Uri.parse(uri);
  const preserveFocus = !takeFocus;
  if (!selection && target.path.endsWith("/steps.txt")) {
    await showSteps(target, preserveFocus);
    return { success: true };
  }

  const editor = await editorFor(target, preserveFocus);
  if (selection) {
    goTo(editor, selection);
  }
  return { success: true };
}
