import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { ContextView } from "./contextView";
import { drawMarks } from "./marks";
import { Server } from "./server";
import { showStatus } from "./status";
import { listTests } from "./tests";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  context.subscriptions.push(
    ...registerCommands(started),
    ...drawMarks(started),
    ...showStatus(started),
    ...listTests(started),
    ...new ContextView(started, context.extensionUri).register(),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("filbert.server.path")) {
        await started.restart();
      }
    }),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
