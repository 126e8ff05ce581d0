import { execFile } from "node:child_process";
import { chmod } from "node:fs/promises";
import { existsSync } from "node:fs";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient, type StaticFeature } from "vscode-languageclient/node";
import type { Overview, Range } from "./protocol";

const wantsOverview: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { filbertOverview: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** VS Code draws the hints at one position as one run of text. */
function separated(hints: vscode.InlayHint[] | null | undefined): vscode.InlayHint[] | undefined {
  return hints?.map((hint, index) => {
    if (typeof hint.label === "string" && hints[index - 1]?.position.isEqual(hint.position)) {
      hint.label = `│ ${hint.label}`;
    }
    return hint;
  });
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The editor that commands and views are about, even while a view has the focus. */
export function hazelEditor(): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === "hazel");
}

/** The language server, and the last overview that it gave of each document. */
export class Server {
  private client: LanguageClient | undefined;
  private readonly log = vscode.window.createOutputChannel("Filbert");
  private readonly overviews = new WeakMap<vscode.TextDocument, Overview>();
  private readonly evaluated = new vscode.EventEmitter<vscode.TextDocument>();
  readonly onEvaluated = this.evaluated.event;

  constructor(private readonly context: vscode.ExtensionContext) {}

  async restart(): Promise<void> {
    await this.dispose();
    const command = await this.locate();
    if (command === undefined) {
      return;
    }
    const client = new LanguageClient("filbert", "Filbert", { command, args: ["lsp"] }, {
      documentSelector: [{ language: "hazel" }],
      synchronize: { configurationSection: "filbert" },
      initializationOptions: vscode.workspace.getConfiguration("filbert"),
      outputChannel: this.log,
      middleware: { provideInlayHints: async (document, range, token, next) => separated(await next(document, range, token)) },
    });
    client.registerFeature(wantsOverview);
    client.onNotification("filbert/overview", ({ uri, overview }: { uri: string; overview: Overview }) => {
      const wanted = vscode.Uri.parse(uri).toString();
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === wanted);
      if (document?.version === overview.version) {
        this.overviews.set(document, overview);
        this.evaluated.fire(document);
      }
    });
    this.client = client;
    await client.start();
  }

  /** Nothing if the text has changed since. */
  overview(document: vscode.TextDocument): Overview | undefined {
    const overview = this.overviews.get(document);
    return overview?.version === document.version ? overview : undefined;
  }

  /** Asks about an editor's cursor. Gives null if there is no answer. */
  async ask<T>(editor: vscode.TextEditor, method: string, params: object): Promise<T | null> {
    const { line, character } = editor.selection.active;
    const at = { textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
    return (await this.client?.sendRequest<T>(method, { ...at, ...params }).catch(() => null)) ?? null;
  }

  async act(editor: vscode.TextEditor, task: object): Promise<void> {
    const range = this.client?.code2ProtocolConverter.asRange(editor.selection);
    const argument = { uri: editor.document.uri.toString(), range, ...task };
    await this.client?.sendRequest("workspace/executeCommand", { command: "filbert.act", arguments: [argument] });
  }

  async dispose(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch(() => undefined);
  }

  private async locate(): Promise<string | undefined> {
    const bundled = this.context.asAbsolutePath(process.platform === "win32" ? "bin/filbert.exe" : "bin/filbert");
    const chosen = vscode.workspace.getConfiguration("filbert").get<string>("server.path");
    const command = chosen || (existsSync(bundled) ? bundled : "filbert");
    // Unpacking may have lost the permission to run it.
    await chmod(bundled, 0o755).catch(() => undefined);
    try {
      await promisify(execFile)(command, ["--version"]);
      return command;
    } catch {
      const advice = "Set filbert.server.path to the filbert program, or install the .vsix for this platform.";
      void vscode.window.showErrorMessage(`Filbert cannot run "${command}". ${advice}`, "Open Settings").then((choice) => {
        if (choice) {
          void vscode.commands.executeCommand("workbench.action.openSettings", "filbert.server.path");
        }
      });
      return undefined;
    }
  }
}
