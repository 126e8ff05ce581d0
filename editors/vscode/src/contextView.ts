// The extension's half of the Live Context side bar.
//
// The other half, in `webview/`, is a web page that cannot reach the server. This
// half asks the server about the cursor whenever it moves or the program has been
// evaluated, and posts the answer to the page. It also carries out what the user
// asks for there. `messages.ts` lists what passes between the two.

import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import type { CallNavigator } from "./calls/navigator";
import { goTo, hazelEditor, toRange } from "./editor";
import type {
  ExpandRequest,
  FromPage,
  SelectRequest,
  Snapshot,
  ToPage,
} from "./messages";
import type { Server } from "./server";

/**
 * How long an answer with values missing is held back. They mostly come sooner,
 * and the page would otherwise empty and fill again on every key.
 */
const PENDING_MILLISECONDS = 150;

/** Makes the side bar's page, and keeps it up to date. */
export class ContextView implements vscode.WebviewViewProvider {
  /** The side bar, from when the user first opens it until it is disposed of. */
  private view: vscode.WebviewView | undefined;
  /** The expressions to evaluate in the selected instance or call. */
  private watches: string[] = [];
  /** Counts the refreshes, so that a slow answer cannot replace a newer one. */
  private refreshCount = 0;

  constructor(
    private readonly server: Server,
    private readonly navigator: CallNavigator,
    private readonly extensionUri: vscode.Uri,
  ) {}

  /** Offers the view to VS Code, and listens for what changes its content. */
  register(): vscode.Disposable[] {
    const refresh = (): void => void this.refresh();
    return [
      vscode.window.registerWebviewViewProvider("filbert.context", this),
      vscode.window.onDidChangeTextEditorSelection(refresh),
      vscode.window.onDidChangeActiveTextEditor(refresh),
      this.server.onEvaluated(refresh),
      this.server.onStateChanged(refresh),
    ];
  }

  /** Loads the page. VS Code calls this when the side bar is first shown. */
  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.options = {
      enableScripts: true,
      localResourceRoots: [this.file("dist"), this.file("media")],
    };
    view.webview.html = this.page(view.webview);
    view.webview.onDidReceiveMessage((request: FromPage) => this.receive(request));
    // A page that is hidden is unloaded, with no chance to report anything.
    view.onDidChangeVisibility(() => {
      if (!view.visible) {
        setFocusContext(false);
      }
    });
    view.onDidDispose(() => {
      setFocusContext(false);
      this.view = undefined;
    });
  }

  /** Gives the HTML of an empty page, which its script then fills. */
  private page(webview: vscode.Webview): string {
    const style = webview.asWebviewUri(this.file("media/context.css"));
    const script = webview.asWebviewUri(this.file("dist/webview.js"));
    const ownFiles = webview.cspSource;
    const policy = `default-src 'none'; style-src ${ownFiles}; script-src ${ownFiles}`;
    return `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="${policy}">
          <link rel="stylesheet" href="${style}">
        </head>
        <body><script src="${script}"></script></body>
      </html>`;
  }

  /** Locates a file or folder of the extension. */
  private file(path: string): vscode.Uri {
    return vscode.Uri.joinPath(this.extensionUri, path);
  }

  /** Carries out a request from the page. */
  private async receive(request: FromPage): Promise<void> {
    if (request.kind === "focus") {
      setFocusContext(request.hasFocus);
      return;
    }

    // Watches are kept even while no Hazel file is open.
    if (request.kind === "watch") {
      this.watches = request.watches;
      await this.refresh();
      return;
    }

    // The page waits for the answer to this, so it must always get one.
    if (request.kind === "expand") {
      await this.expand(request);
      return;
    }

    const editor = hazelEditor();
    if (!editor) {
      return;
    }
    switch (request.kind) {
      case "select":
        await this.select(editor, request);
        break;
      case "step":
        await this.server.ask(editor, "filbert/select", { step: request.step });
        break;
      case "call":
        await this.navigator.select(editor, request);
        break;
      case "move":
        await this.navigator.move(editor, request.move);
        break;
    }
  }

  /** Fetches some of a value's parts for the page. */
  private async expand({ id, root, path, start }: ExpandRequest): Promise<void> {
    const editor = hazelEditor();
    const expansion = editor
      ? await this.server.ask(editor, "filbert/expand", { root, path, start })
      : null;
    this.post({ kind: "expansion", id, expansion });
  }

  /** Selects an instance. The server then sends an overview, which refreshes the page. */
  private async select(editor: vscode.TextEditor, request: SelectRequest): Promise<void> {
    const { instance, version } = request;

    // The side bar shows the hole at the cursor, so the cursor must go to the
    // hole that the instance belongs to.
    const hole = this.server.overview(editor.document)?.holes[instance.hole];
    if (hole && !toRange(hole.range).contains(editor.selection.active)) {
      goTo(editor, hole.range);
    }

    await this.server.ask(editor, "filbert/select", { instance, version });
  }

  /** Asks the server about the cursor, and has the page draw the answer. */
  private async refresh(): Promise<void> {
    this.refreshCount += 1;
    const thisRefresh = this.refreshCount;
    if (!this.view?.visible) {
      return;
    }

    const editor = hazelEditor();
    const snapshot = editor ? await this.takeSnapshot(editor) : null;
    // An edit may come between the two answers. Its overview brings a new pair.
    if (snapshot?.calls && snapshot.calls.version !== snapshot.inspection.version) {
      return;
    }
    if (snapshot?.calls?.isPending) {
      await sleep(PENDING_MILLISECONDS);
    }
    if (thisRefresh === this.refreshCount) {
      this.post({ kind: "snapshot", snapshot });
    }
  }

  private async takeSnapshot(editor: vscode.TextEditor): Promise<Snapshot | null> {
    const [inspection, calls] = await Promise.all([
      this.server.ask(editor, "filbert/inspect", { watches: this.watches }),
      this.server.ask(editor, "filbert/calls", {}),
    ]);
    return inspection && { inspection, calls };
  }

  private post(message: ToPage): void {
    void this.view?.webview.postMessage(message);
  }
}

/**
 * Lets Filbert's keys work while the page has the focus. VS Code's own
 * `focusedView` does not cover the inside of a web page.
 */
function setFocusContext(hasFocus: boolean): void {
  void vscode.commands.executeCommand("setContext", "filbert.contextHasFocus", hasFocus);
}
