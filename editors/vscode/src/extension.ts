// The entry point of the extension.
//
// The language server does the thinking, and VS Code draws its hints, hovers and
// actions unaided. The extension adds what the standard protocol cannot carry:
// commands, marks around holes, dimmed code, a status bar item, the Test Explorer,
// and the side bar with its Live Context and Call Tree. Each has a file, and reads
// from the one `Server`.
// Indenting and commenting need no server, and so work before it has started.

import * as vscode from "vscode";
import { CallTree } from "./calls/callTree";
import { Dimmer } from "./calls/dimming";
import { CallNavigator } from "./calls/navigator";
import { registerCommands } from "./commands";
import { registerCommenting } from "./comments";
import { ContextView } from "./contextView";
import { drawMarks } from "./marks";
import { Server } from "./server";
import { showStatus } from "./status";
import { registerStepsDocument } from "./steps";
import { TestExplorer } from "./testExplorer";
import { correctTyping } from "./typing/corrections";
import { adjustIndentSizes } from "./typing/indentSize";

/** The server that `activate` made, kept for `deactivate` to stop. */
let activeServer: Server | undefined;

/** Registers every feature, and starts the server. */
export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context);
  activeServer = server;
  const navigator = new CallNavigator(server);

  context.subscriptions.push(
    ...registerCommands(server),
    ...registerCommenting(),
    correctTyping(),
    ...adjustIndentSizes(),
    ...drawMarks(server),
    ...showStatus(server),
    ...new TestExplorer(server).register(),
    ...navigator.register(),
    ...new Dimmer(server).register(),
    ...new ContextView(server, navigator, context.extensionUri).register(),
    ...new CallTree(server, navigator).register(),
    registerStepsDocument(),
    // A running server is sent the other settings as they change.
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("filbert.server.path")) {
        await server.restart();
      }
    }),
  );

  await server.restart();
}

/** Stops the server. */
export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
