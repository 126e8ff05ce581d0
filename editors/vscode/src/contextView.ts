import * as vscode from "vscode";
import { moveCursor } from "./commands";
import type { Expansion, Inspection, News, Wish } from "./protocol";
import { hazelEditor, type Server, toRange } from "./server";

/** The extension's half of the Live Context side bar. `webview/` is the other. */
export class ContextView implements vscode.WebviewViewProvider {
  private view: vscode.WebviewView | undefined;
  private watches: string[] = [];
  private latest = 0;

  constructor(
    private readonly server: Server,
    private readonly root: vscode.Uri,
  ) {}

  register(): vscode.Disposable[] {
    const refresh = () => void this.refresh();
    return [
      vscode.window.registerWebviewViewProvider("filbert.context", this),
      vscode.window.onDidChangeTextEditorSelection(refresh),
      vscode.window.onDidChangeActiveTextEditor(refresh),
      this.server.onEvaluated(refresh),
    ];
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const { webview } = (this.view = view);
    const file = (path: string) => vscode.Uri.joinPath(this.root, path);
    webview.options = { enableScripts: true, localResourceRoots: [file("dist"), file("media")] };
    webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
          <link rel="stylesheet" href="${webview.asWebviewUri(file("media/context.css"))}">
        </head>
        <body><script src="${webview.asWebviewUri(file("dist/webview.js"))}"></script></body>
      </html>`;
    webview.onDidReceiveMessage((wish: Wish) => this.grant(wish));
    view.onDidDispose(() => (this.view = undefined));
  }

  private async grant(wish: Wish): Promise<void> {
    const editor = hazelEditor();
    if (wish.kind === "watch") {
      this.watches = wish.watches;
      await this.refresh();
    } else if (editor && wish.kind === "expand") {
      this.tell({ kind: "expansion", id: wish.id, expansion: await this.server.ask<Expansion>(editor, "filbert/expand", wish) });
    } else if (editor) {
      const hole = wish.kind === "select" ? this.server.overview(editor.document)?.holes[wish.instance.hole] : undefined;
      if (hole && !toRange(hole.range).contains(editor.selection.active)) {
        moveCursor(editor, toRange(hole.range));
      }
      await this.server.ask(editor, "filbert/select", wish);
    }
  }

  private async refresh(): Promise<void> {
    const [editor, turn] = [hazelEditor(), ++this.latest];
    if (!this.view?.visible) {
      return;
    }
    const inspection = editor ? await this.server.ask<Inspection>(editor, "filbert/inspect", { watches: this.watches }) : null;
    if (turn === this.latest) {
      this.tell({ kind: "inspection", inspection });
    }
  }

  private tell(news: News): void {
    void this.view?.webview.postMessage(news);
  }
}
