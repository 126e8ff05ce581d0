import * as vscode from "vscode";
import { type Server, toRange } from "./server";

/** Boxes for empty holes, and outlines for non-empty holes and failed casts. */
export function drawMarks(server: Server): vscode.Disposable[] {
  const color = new vscode.ThemeColor("filbert.hole");
  const backgroundColor = new vscode.ThemeColor("filbert.holeBackground");
  const shape = { borderWidth: "1px", borderRadius: "3px", rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed };
  const outline = (borderStyle: string) =>
    vscode.window.createTextEditorDecorationType({ ...shape, borderStyle, borderColor: new vscode.ThemeColor("editorError.foreground") });
  const written = vscode.window.createTextEditorDecorationType({
    ...shape,
    color,
    backgroundColor,
    borderColor: color,
    borderStyle: "solid",
    after: { color, margin: "0 0 0 2px", textDecoration: "none; font-size: 0.75em; vertical-align: sub" },
  });
  const implicit = vscode.window.createTextEditorDecorationType({
    after: { color, backgroundColor, border: "1px dashed", margin: "0 0 0 0.6em", textDecoration: "none; border-radius: 3px; padding: 0 2px" },
  });
  const [nonEmpty, failedCast] = [outline("solid"), outline("dashed")];

  const draw = () => {
    for (const editor of vscode.window.visibleTextEditors) {
      const overview = server.overview(editor.document);
      if (!overview) {
        continue;
      }
      const holes = overview.holes.map((hole) => ({ ...hole, range: toRange(hole.range) }));
      const empty = holes.filter((hole) => hole.kind === "empty");
      const labeled = (range: vscode.Range, contentText: string) => ({ range, renderOptions: { after: { contentText } } });
      const number = (name: string) => (/^\d+$/.test(name) ? name : "");
      editor.setDecorations(written, empty.filter((hole) => !hole.range.isEmpty).map((hole) => labeled(hole.range, number(hole.name))));
      editor.setDecorations(implicit, empty.filter((hole) => hole.range.isEmpty).map((hole) => labeled(hole.range, `?${hole.name}`)));
      editor.setDecorations(nonEmpty, holes.filter((hole) => hole.kind !== "empty").map((hole) => hole.range));
      editor.setDecorations(failedCast, overview.failedCasts.map(toRange));
    }
  };
  return [written, implicit, nonEmpty, failedCast, server.onEvaluated(draw), vscode.window.onDidChangeVisibleTextEditors(draw)];
}
