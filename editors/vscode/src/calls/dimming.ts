// Dims the code that the selected calls did not run.
//
// An edit may change which way a call goes, so it takes the dimming away at once.
// The dimming comes back only when typing has paused: on every key, it would blink.

import * as vscode from "vscode";
import { isProgram, toRange } from "../editor";
import type { Range } from "../protocol";
import type { Server } from "../server";

const SETTING = "filbert.dimSkippedCode";

/** How long after the last key typing counts as paused. */
const TYPING_PAUSE_MILLISECONDS = 700;

/** The lines asked for above and below the view, so that they scroll in dimmed. */
const MARGIN_LINES = 20;

/** Keeps the dimming of every visible editor up to date. */
export class Dimmer {
  private readonly style = vscode.window.createTextEditorDecorationType({
    opacity: "0.45",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  /** Runs out when typing pauses. There is none between bursts of typing. */
  private typingTimer: NodeJS.Timeout | undefined;
  /** Each editor's latest question, so that a slow answer cannot replace a newer one. */
  private readonly questions = new WeakMap<vscode.TextEditor, { range: Range }>();

  constructor(private readonly server: Server) {}

  /** Listens for what changes the dimming. */
  register(): vscode.Disposable[] {
    const updateAll = (): void => this.updateAll();
    return [
      this.style,
      new vscode.Disposable(() => clearTimeout(this.typingTimer)),
      this.server.onEvaluated(updateAll),
      this.server.onStateChanged(updateAll),
      vscode.window.onDidChangeVisibleTextEditors(updateAll),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) =>
        this.update(textEditor),
      ),
      vscode.workspace.onDidChangeTextDocument((change) => this.noteEdit(change)),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(SETTING)) {
          updateAll();
        }
      }),
    ];
  }

  private noteEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    // Saving a file is announced as a change too.
    if (!isProgram(document) || contentChanges.length === 0) {
      return;
    }
    for (const editor of vscode.window.visibleTextEditors) {
      if (editor.document === document) {
        editor.setDecorations(this.style, []);
      }
    }

    clearTimeout(this.typingTimer);
    this.typingTimer = setTimeout(() => {
      this.typingTimer = undefined;
      this.updateAll();
    }, TYPING_PAUSE_MILLISECONDS);
  }

  private updateAll(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      void this.update(editor);
    }
  }

  private async update(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    if (!isProgram(document) || this.typingTimer) {
      return;
    }

    const question = { range: linesAroundView(editor) };
    this.questions.set(editor, question);
    const isWanted = vscode.workspace.getConfiguration().get(SETTING, true);
    const skipped =
      isWanted && this.server.overview(document)
        ? await this.server.ask(editor, "filbert/skipped", question)
        : null;

    if (this.questions.get(editor) === question) {
      const ranges = skipped?.version === document.version ? skipped.ranges : [];
      editor.setDecorations(this.style, ranges.map(toRange));
    }
  }
}

function linesAroundView({ document, visibleRanges }: vscode.TextEditor): Range {
  const top = visibleRanges.at(0)?.start.line ?? 0;
  const bottom = visibleRanges.at(-1)?.end.line ?? 0;
  const first = Math.max(top - MARGIN_LINES, 0);
  const last = Math.min(bottom + MARGIN_LINES, document.lineCount - 1);
  return {
    start: { line: first, character: 0 },
    end: { line: last, character: document.lineAt(last).text.length },
  };
}
