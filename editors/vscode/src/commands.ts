// The commands that evaluate a program and work on its holes.
//
// Most of them hand the cursor to the server. Going to a hole uses the latest
// overview, and filling one shows the program's result while the fill is typed.

import * as vscode from "vscode";
import { hazelEditor, select, showNote, toRange } from "./editor";
import type { Preview } from "./protocol";
import type { Server } from "./server";
import { expectOperand } from "./typing/corrections";
import { escapeMarkup, withTestCount } from "./wording";

/** An empty hole. Filling a hole with it changes nothing, so it stands for no fill. */
const EMPTY_HOLE = "?";

type EditorCommand = (editor: vscode.TextEditor) => unknown;

/** Registers the commands, which `package.json` lists and binds to keys. */
export function registerCommands(server: Server): vscode.Disposable[] {
  const editorCommands: Record<string, EditorCommand> = {
    evaluate: (editor) => evaluate(server, editor),
    showSteps: (editor) =>
      server.act(editor.document, editor.selection, {
        command: "showSteps",
        casts: false,
      }),
    continue: (editor) =>
      server.act(editor.document, editor.selection, { command: "continue" }),
    nextInstance: (editor) => server.ask(editor, "filbert/select", { step: 1 }),
    previousInstance: (editor) => server.ask(editor, "filbert/select", { step: -1 }),
    nextHole: (editor) => goToHole(server, editor, "next"),
    previousHole: (editor) => goToHole(server, editor, "previous"),
    fillHole: (editor) => fillHole(server, editor),
  };
  return [
    vscode.commands.registerCommand("filbert.restart", () => server.restart()),
    vscode.commands.registerCommand("filbert.showContext", () =>
      vscode.commands.executeCommand("filbert.context.focus"),
    ),
    ...Object.entries(editorCommands).map(([name, run]) =>
      registerEditorCommand(name, run),
    ),
  ];
}

/** Registers `filbert.<name>`, which does nothing unless a Hazel file is in view. */
function registerEditorCommand(name: string, run: EditorCommand): vscode.Disposable {
  return vscode.commands.registerCommand(`filbert.${name}`, () => {
    const editor = hazelEditor();
    return editor ? run(editor) : undefined;
  });
}

/** Evaluates the selection, or else the program. */
async function evaluate(server: Server, editor: vscode.TextEditor): Promise<void> {
  // Going to a hole selects it, but an empty one is not worth evaluating.
  const { document, selection } = editor;
  const isOnHole = /^\?[\w']*$/.test(document.getText(selection));
  const range = isOnHole ? new vscode.Range(selection.start, selection.start) : selection;

  await vscode.commands.executeCommand("hideSuggestWidget");
  await server.act(document, range, { command: "evaluate" });
}

/**
 * Selects the nearest hole in a direction, wrapping around the file, so that
 * what is typed next takes its place.
 */
async function goToHole(
  server: Server,
  editor: vscode.TextEditor,
  direction: "next" | "previous",
): Promise<void> {
  const overview = await server.awaitOverview(editor.document);
  if (!overview) {
    return;
  }
  const ranges = overview.holes.map((hole) => toRange(hole.range));
  const cursor = editor.selection.start;

  let target: vscode.Range | undefined;
  if (direction === "next") {
    const later = ranges.filter((range) => range.start.isAfter(cursor));
    target = later.at(0) ?? ranges.at(0);
  } else {
    const earlier = ranges.filter((range) => range.start.isBefore(cursor));
    target = earlier.at(-1) ?? ranges.at(-1);
  }
  if (!target) {
    showNote("There is no hole.");
    return;
  }

  // The cursor goes at the start, where the server looks for the hole.
  select(editor, new vscode.Selection(target.end, target.start));
  if (target.isEmpty) {
    expectOperand(editor.document, target.start);
  }
}

/** Asks for an expression, and puts it in the hole at the cursor or else the next. */
async function fillHole(server: Server, editor: vscode.TextEditor): Promise<void> {
  if (!(await isAtHole(server, editor))) {
    await goToHole(server, editor, "next");
    if (!(await isAtHole(server, editor))) {
      return;
    }
  }

  // The line under the input box is meant for validation, but it is redrawn on
  // every key, which suits a preview.
  const fill = await vscode.window.showInputBox({
    title: "Fill the hole",
    placeHolder: "An expression. The result appears as you type.",
    async validateInput(typed) {
      const preview = await previewFill(server, editor, typed);
      return preview ? describePreview(preview) : null;
    },
  });
  if (!fill?.trim()) {
    return;
  }

  // The server words the edit, since the fill may need parentheses. Its range
  // holds only for the text that it saw.
  const preview = await previewFill(server, editor, fill);
  if (preview?.version !== editor.document.version) {
    return;
  }
  // Replacing a selected hole would leave the fill selected, for the next key
  // to erase.
  const range = toRange(preview.range);
  select(editor, new vscode.Selection(range.end, range.end));
  await editor.edit((edit) => {
    edit.delete(range);
    edit.insert(range.end, preview.newText);
  });
}

/** Tells whether the cursor is at a hole, the only place that has a preview. */
async function isAtHole(server: Server, editor: vscode.TextEditor): Promise<boolean> {
  const preview = await previewFill(server, editor, EMPTY_HOLE);
  return preview !== null;
}

/** Asks what the program would give with a fill in the hole at the cursor. */
function previewFill(
  server: Server,
  editor: vscode.TextEditor,
  fill: string,
): Promise<Preview | null> {
  return server.ask(editor, "filbert/previewFill", { text: fill.trim() || EMPTY_HOLE });
}

/**
 * Words a preview for the input box. A fault is only a warning, because VS Code
 * refuses Enter after an error, and a program with a faulty fill still runs.
 */
function describePreview(preview: Preview): vscode.InputBoxValidationMessage {
  const { Info, Warning } = vscode.InputBoxValidationSeverity;
  if (preview.error) {
    return { message: escapeMarkup(preview.error), severity: Warning };
  }
  const summary = withTestCount(`⇒ ${preview.result}`, preview.tests, "   ");
  return { message: escapeMarkup(summary), severity: Info };
}
