// The connection to the language server.
//
// `vscode-languageclient` handles the standard protocol. This file adds Filbert's
// own methods: requests about the cursor, and the overview that the server sends
// after each evaluation, which the marks, status bar and Test Explorer draw.

import * as vscode from "vscode";
import {
  LanguageClient,
  type LanguageClientOptions,
  type StaticFeature,
} from "vscode-languageclient/node";
import { locateServer } from "./locate";
import type { Overview, OverviewParams, Requests, Task } from "./protocol";

/** The language server, and the last overview that it gave of each document. */
export class Server {
  /** The running client. There is none if the server could not be found. */
  private client: LanguageClient | undefined;
  /** One output channel for all restarts, so that the log survives them. */
  private readonly log = vscode.window.createOutputChannel("Filbert");
  private readonly overviews = new WeakMap<vscode.TextDocument, Overview>();
  private readonly evaluated = new vscode.EventEmitter<vscode.TextDocument>();

  /** Fires when a document has a new overview of its current text. */
  readonly onEvaluated = this.evaluated.event;

  constructor(private readonly context: vscode.ExtensionContext) {}

  /** Starts the server, after stopping the one that is running, if any. */
  async restart(): Promise<void> {
    await this.stop();
    const command = await locateServer(this.context);
    if (command === undefined) {
      return;
    }

    const executable = { command, args: ["lsp"] };
    const client = new LanguageClient(
      "filbert",
      "Filbert",
      executable,
      this.clientOptions(),
    );
    client.registerFeature(OVERVIEW_FEATURE);
    client.onNotification("filbert/overview", (params: OverviewParams) => {
      this.receiveOverview(params);
    });
    this.client = client;
    await client.start();
  }

  /** Stops the server. It is no error if it has already ended. */
  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch(() => undefined);
  }

  /** Gives a document's overview, unless the text has changed since it was made. */
  overview(document: vscode.TextDocument): Overview | undefined {
    const overview = this.overviews.get(document);
    return overview?.version === document.version ? overview : undefined;
  }

  /**
   * Sends a request about an editor's cursor. Gives null if the server is not
   * running, has no answer, or refuses.
   */
  async ask<Method extends keyof Requests>(
    editor: vscode.TextEditor,
    method: Method,
    params: Requests[Method]["params"],
  ): Promise<Requests[Method]["answer"] | null> {
    const { line, character } = editor.selection.active;
    const request = {
      textDocument: { uri: editor.document.uri.toString() },
      position: { line, character },
      ...params,
    };
    try {
      const answer = await this.client?.sendRequest<Requests[Method]["answer"]>(
        method,
        request,
      );
      return answer ?? null;
    } catch {
      return null;
    }
  }

  /** Has the server do a task on an editor's selection. It shows the outcome itself. */
  async act(editor: vscode.TextEditor, task: Task): Promise<void> {
    if (!this.client) {
      return;
    }
    const uri = editor.document.uri.toString();
    const range = this.client.code2ProtocolConverter.asRange(editor.selection);
    await this.client.sendRequest("workspace/executeCommand", {
      command: "filbert.act",
      arguments: [{ uri, range, ...task }],
    });
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: [{ language: "hazel" }],
      synchronize: { configurationSection: "filbert" },
      initializationOptions: vscode.workspace.getConfiguration("filbert"),
      outputChannel: this.log,
      middleware: {
        async provideInlayHints(document, range, token, next) {
          const hints = await next(document, range, token);
          separateHints(hints ?? []);
          return hints;
        },
      },
    };
  }

  /** Keeps an overview and announces it, unless the text has changed meanwhile. */
  private receiveOverview({ uri, overview }: OverviewParams): void {
    // One URI can be escaped in several ways, so compare in VS Code's spelling.
    const wanted = vscode.Uri.parse(uri).toString();
    const document = vscode.workspace.textDocuments.find(
      (candidate) => candidate.uri.toString() === wanted,
    );
    if (document?.version === overview.version) {
      this.overviews.set(document, overview);
      this.evaluated.fire(document);
    }
  }
}

/** Announces the capability that makes the server send `filbert/overview`. */
const OVERVIEW_FEATURE: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { filbertOverview: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/**
 * Puts a bar between hints that share a position, such as those of a hole's
 * instances. VS Code would draw them as one run of text.
 */
function separateHints(hints: vscode.InlayHint[]): void {
  let previous: vscode.InlayHint | undefined;
  for (const hint of hints) {
    if (typeof hint.label === "string" && previous?.position.isEqual(hint.position)) {
      hint.label = `│ ${hint.label}`;
    }
    previous = hint;
  }
}
