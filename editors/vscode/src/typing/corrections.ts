// Corrects the text behind the user's keys: indentation, closers and blanks.
//
// An extension hears of a key after it has been typed, and a fast typist is
// some keys further on by the time that an edit arrives. VS Code refuses an
// edit that was made for an older text, so none can land in the wrong place.
// Each correction remembers what is still due, and is asked again for the newer
// text.

import * as vscode from "vscode";
import { changesOf, type Correction } from "./change";
import { Closers } from "./closers";
import { leaderOf } from "./indentation";
import { Indenter } from "./indenter";
import { OperandGap } from "./operandGap";

/** A correction is undone together with the typing that called for it. */
const NO_UNDO_STOPS = { undoStopBefore: false, undoStopAfter: false };

const correctors = new WeakMap<vscode.TextDocument, Corrector>();

/** Watches what is typed in the active editor, if it shows Hazel. */
export function correctTyping(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument((event) => {
    const { document, contentChanges, reason } = event;
    if (document.languageId !== "hazel" || contentChanges.length === 0) {
      return;
    }

    // After an undo or a change from elsewhere, what was due no longer is.
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || reason !== undefined) {
      correctors.delete(document);
      return;
    }
    correctorOf(document).follow(event, editor);
  });
}

/** Notes that the cursor has been put at a hole that takes up no text. */
export function expectOperand(
  document: vscode.TextDocument,
  hole: vscode.Position,
): void {
  correctorOf(document).operandGap.expectAt(hole);
}

function correctorOf(document: vscode.TextDocument): Corrector {
  const corrector = correctors.get(document) ?? new Corrector(document);
  correctors.set(document, corrector);
  return corrector;
}

/** The corrections of one document. */
class Corrector {
  readonly operandGap: OperandGap;
  /**
   * Indentation comes last, since it depends on the text that the others leave.
   */
  private readonly corrections: Correction[];
  /** Whether an edit is on its way to VS Code. */
  private isEditing = false;

  constructor(private readonly document: vscode.TextDocument) {
    this.operandGap = new OperandGap(document);
    const closers = new Closers(document);
    this.corrections = [this.operandGap, closers, new Indenter(document, closers)];
  }

  /** Takes note of a change, and makes the edits that are then due. */
  follow(event: vscode.TextDocumentChangeEvent, editor: vscode.TextEditor): void {
    const changes = changesOf(event);
    for (const correction of this.corrections) {
      correction.follow(changes, editor);
    }
    if (!this.isEditing) {
      void this.catchUp(editor);
    }
  }

  /** Edits until nothing is due, or VS Code refuses with the text unchanged. */
  private async catchUp(editor: vscode.TextEditor): Promise<void> {
    let version;
    while (version !== this.document.version && correctors.get(this.document) === this) {
      version = this.document.version;
      const edits = this.dueEdits(editor);
      if (edits.length === 0) {
        return;
      }

      // Several keys can arrive in one turn of the event loop. So the flag is
      // up only while this loop is sure to look at the text again.
      this.isEditing = true;
      const isMade = await tryEdits(editor, edits);
      this.isEditing = false;

      const cursorLine = editor.selection.start.line;
      if (isMade && edits.some(({ range }) => range.start.line === cursorLine)) {
        reopenCompletions(editor);
      }
    }
  }

  /** Gives the edits of the first correction that has any. */
  private dueEdits(editor: vscode.TextEditor): vscode.TextEdit[] {
    for (const correction of this.corrections) {
      const edits = correction.edits(editor);
      if (edits.length > 0) {
        return edits;
      }
    }
    return [];
  }
}

/** Makes edits, and tells whether VS Code took them. */
async function tryEdits(
  editor: vscode.TextEditor,
  edits: vscode.TextEdit[],
): Promise<boolean> {
  try {
    return await editor.edit((builder) => addEdits(builder, edits), NO_UNDO_STOPS);
  } catch {
    // The editor has been closed.
    return false;
  }
}

/**
 * Adds insertions and deletions to an edit. An insertion pushes a cursor along.
 */
function addEdits(builder: vscode.TextEditorEdit, edits: vscode.TextEdit[]): void {
  for (const { range, newText } of edits) {
    if (range.isEmpty) {
      builder.insert(range.start, newText);
    } else {
      builder.delete(range);
    }
  }
}

/**
 * Lists the completions of a name again, as moving the cursor has closed the
 * list.
 */
function reopenCompletions({ document, selection }: vscode.TextEditor): void {
  const before = document
    .lineAt(selection.active)
    .text.slice(0, selection.active.character);
  const isInName = /[\p{L}_]$/u.test(before) && leaderOf(before) !== before.trim();

  // The setting is one switch, or one for each kind of text.
  const settings = vscode.workspace.getConfiguration("editor", document);
  const setting =
    settings.get("quickSuggestions.other") ?? settings.get("quickSuggestions");
  if (isInName && (setting === "on" || setting === true)) {
    void vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
  }
}
