// Finds the `filbert` program: the one that the setting `filbert.server.path`
// names, or else the one inside the extension, or else the one on the PATH.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { chmod } from "node:fs/promises";
import { promisify } from "node:util";
import * as vscode from "vscode";

/** The file mode `rwxr-xr-x`. */
const EXECUTABLE = 0o755;

/**
 * Gives the command that runs the server. If the command does not work, tells
 * the user what to do and gives nothing.
 */
export async function locateServer(
  context: vscode.ExtensionContext,
): Promise<string | undefined> {
  const fileName = process.platform === "win32" ? "filbert.exe" : "filbert";
  const bundled = context.asAbsolutePath(`bin/${fileName}`);
  const fallback = existsSync(bundled) ? bundled : "filbert";
  const configured = vscode.workspace
    .getConfiguration("filbert")
    .get<string>("server.path");
  const command = configured || fallback;

  // Unpacking the extension may have lost the permission to run the file. If this
  // fails and it matters, the check below says so.
  await chmod(bundled, EXECUTABLE).catch(() => undefined);

  try {
    await promisify(execFile)(command, ["--version"]);
    return command;
  } catch {
    // The message stays until it is dismissed, which activation must not wait for.
    void reportMissingServer(command);
    return undefined;
  }
}

/** Says that a command cannot be run, and offers to open the setting for it. */
async function reportMissingServer(command: string): Promise<void> {
  const message =
    `Filbert cannot run "${command}". Set filbert.server.path to the filbert ` +
    "program, or install the .vsix for this platform.";
  const choice = await vscode.window.showErrorMessage(message, "Open Settings");
  if (choice) {
    await vscode.commands.executeCommand(
      "workbench.action.openSettings",
      "filbert.server.path",
    );
  }
}
