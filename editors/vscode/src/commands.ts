import * as vscode from "vscode";
import type { Preview } from "./protocol";
import { hazelEditor, type Server, toRange } from "./server";
import { describeTests, inert } from "./status";

export function registerCommands(server: Server): vscode.Disposable[] {
  const inEditor: Record<string, (editor: vscode.TextEditor) => unknown> = {
    evaluate: (editor) => server.act(editor, { command: "evaluate" }),
    showSteps: (editor) => server.act(editor, { command: "showSteps", casts: false }),
    continue: (editor) => server.act(editor, { command: "continue" }),
    nextInstance: (editor) => server.ask(editor, "filbert/select", { step: 1 }),
    previousInstance: (editor) => server.ask(editor, "filbert/select", { step: -1 }),
    nextHole: (editor) => goToHole(server, editor, 1),
    previousHole: (editor) => goToHole(server, editor, -1),
    fillHole: (editor) => fillHole(server, editor),
  };
  return [
    vscode.commands.registerCommand("filbert.restart", () => server.restart()),
    vscode.commands.registerCommand("filbert.showContext", () => vscode.commands.executeCommand("filbert.context.focus")),
    ...Object.entries(inEditor).map(([name, run]) =>
      vscode.commands.registerCommand(`filbert.${name}`, () => {
        const editor = hazelEditor();
        return editor && run(editor);
      }),
    ),
  ];
}

export function moveCursor(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

function goToHole(server: Server, editor: vscode.TextEditor, direction: 1 | -1): void {
  const holes = server.overview(editor.document)?.holes.map((hole) => toRange(hole.range)) ?? [];
  const ordered = direction === 1 ? holes : holes.reverse();
  const next = ordered.find((hole) => hole.start.compareTo(editor.selection.active) * direction > 0) ?? ordered[0];
  if (next) {
    moveCursor(editor, next);
  } else {
    vscode.window.setStatusBarMessage("There is no hole.", 3000);
  }
}

async function fillHole(server: Server, editor: vscode.TextEditor): Promise<void> {
  const preview = (text: string) => server.ask<Preview>(editor, "filbert/previewFill", { text: text.trim() || "?" });
  if (!(await preview("?"))) {
    goToHole(server, editor, 1);
    if (!(await preview("?"))) {
      return;
    }
  }
  const text = await vscode.window.showInputBox({
    title: "Fill the hole",
    placeHolder: "An expression. The result appears as you type.",
    async validateInput(typed) {
      const found = await preview(typed);
      if (found?.error) {
        return { message: inert(found.error), severity: vscode.InputBoxValidationSeverity.Warning };
      }
      const summary = found && [`⇒ ${found.result}`, describeTests(found.tests)].filter(Boolean).join("   ");
      return summary && { message: inert(summary), severity: vscode.InputBoxValidationSeverity.Info };
    },
  });
  const chosen = text?.trim() ? await preview(text) : null;
  if (chosen?.version === editor.document.version) {
    await editor.edit((edit) => edit.replace(toRange(chosen.range), chosen.newText));
  }
}
