// Marks in the text: a box around each empty hole, and an outline around each
// non-empty hole and failed cast.
//
// They are drawn from the overview. Between an edit and the next overview the old
// marks stay, and VS Code moves them with the text.

import * as vscode from "vscode";
import { toRange } from "./editor";
import type { Overview } from "./protocol";
import type { Server } from "./server";

/** The look of each kind of mark. */
interface Styles {
  /** An empty hole in the text, such as `?` or `?rest`. */
  writtenHole: vscode.TextEditorDecorationType;
  /** An empty hole that takes up no text, such as the operand missing from `1 +`. */
  implicitHole: vscode.TextEditorDecorationType;
  /** An expression of the wrong type, or an unbound name. */
  nonEmptyHole: vscode.TextEditorDecorationType;
  failedCast: vscode.TextEditorDecorationType;
}

/** Keeps the marks of every visible editor up to date. */
export function drawMarks(server: Server): vscode.Disposable[] {
  const styles = createStyles();

  function redraw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const overview = server.overview(editor.document);
      if (overview) {
        markEditor(editor, overview, styles);
      } else if (server.state === "stopped") {
        clearMarks(editor, styles);
      }
    }
  }

  return [
    ...Object.values(styles),
    server.onEvaluated(redraw),
    server.onStateChanged(redraw),
    vscode.window.onDidChangeVisibleTextEditors(redraw),
  ];
}

/** Replaces an editor's marks with those of an overview. */
function markEditor(editor: vscode.TextEditor, overview: Overview, styles: Styles): void {
  const writtenHoles: vscode.DecorationOptions[] = [];
  const implicitHoles: vscode.DecorationOptions[] = [];
  const nonEmptyHoles: vscode.Range[] = [];

  for (const hole of overview.holes) {
    const range = toRange(hole.range);
    if (hole.kind !== "empty") {
      nonEmptyHoles.push(range);
    } else if (range.isEmpty) {
      implicitHoles.push(followedBy(range, `?${hole.name}`));
    } else {
      // A name is in the text already, but the number of an unnamed hole is not.
      const isNumbered = /^\d+$/.test(hole.name);
      writtenHoles.push(followedBy(range, isNumbered ? hole.name : ""));
    }
  }

  editor.setDecorations(styles.writtenHole, writtenHoles);
  editor.setDecorations(styles.implicitHole, implicitHoles);
  editor.setDecorations(styles.nonEmptyHole, nonEmptyHoles);
  editor.setDecorations(styles.failedCast, overview.failedCasts.map(toRange));
}

function clearMarks(editor: vscode.TextEditor, styles: Styles): void {
  for (const style of Object.values(styles)) {
    editor.setDecorations(style, []);
  }
}

/** Describes a mark that has a label drawn after it. */
function followedBy(range: vscode.Range, label: string): vscode.DecorationOptions {
  return { range, renderOptions: { after: { contentText: label } } };
}

function createStyles(): Styles {
  const color = new vscode.ThemeColor("filbert.hole");
  const backgroundColor = new vscode.ThemeColor("filbert.holeBackground");
  const errorColor = new vscode.ThemeColor("editorError.foreground");
  const frame: vscode.DecorationRenderOptions = {
    borderWidth: "1px",
    borderRadius: "3px",
    // What is typed at either edge stays outside the frame.
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  };

  // A label has no option for its size, padding or corners. VS Code copies
  // `textDecoration` into a style sheet as it is, so they go after a `none;`.
  const subscript = "none; font-size: 0.75em; vertical-align: sub";
  const roundedBox = "none; border-radius: 3px; padding: 0 2px";

  return {
    writtenHole: vscode.window.createTextEditorDecorationType({
      ...frame,
      color,
      backgroundColor,
      borderColor: color,
      borderStyle: "solid",
      after: { color, margin: "0 0 0 2px", textDecoration: subscript },
    }),
    implicitHole: vscode.window.createTextEditorDecorationType({
      after: {
        color,
        backgroundColor,
        border: "1px dashed",
        margin: "0 0 0 0.6em",
        textDecoration: roundedBox,
      },
    }),
    nonEmptyHole: vscode.window.createTextEditorDecorationType({
      ...frame,
      borderColor: errorColor,
      borderStyle: "solid",
    }),
    failedCast: vscode.window.createTextEditorDecorationType({
      ...frame,
      borderColor: errorColor,
      borderStyle: "dashed",
    }),
  };
}
