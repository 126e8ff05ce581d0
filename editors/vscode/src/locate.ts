// Finds the `filbert` program: the one that the setting `filbert.server.path`
// names, or else the one inside the extension, or else the one on the PATH.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { chmod } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { escapeMarkup } from "./wording";

/** The file mode `rwxr-xr-x`. */
const EXECUTABLE = 0o755;

/**
 * How long a program may take to give its version. A wrong one may never end.
 */
const PROBE_MILLISECONDS = 30_000;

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
  const command = configured ? resolveCommand(configured) : fallback;

  // Unpacking the extension may have lost the permission to run the file. If this
  // fails and it matters, the check below says so.
  await chmod(bundled, EXECUTABLE).catch(() => undefined);

  if (await isFilbert(command)) {
    return command;
  }
  // The message stays until it is dismissed, which activation must not wait
  // for.
  void reportMissingServer(command);
  return undefined;
}

/**
 * Makes a configured path absolute. It counts from the first workspace folder,
 * or from the home folder after `~`. A bare name is left to be found on the
 * PATH.
 */
function resolveCommand(configured: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const expanded = configured
    .replace(/^~(?=[/\\])/, () => homedir())
    .replace("${workspaceFolder}", () => folder);
  const isBareName = path.basename(expanded) === expanded;
  return isBareName ? expanded : path.resolve(folder, expanded);
}

/** Tells whether a command runs, and says that it is Filbert. */
async function isFilbert(command: string): Promise<boolean> {
  try {
    const options = { timeout: PROBE_MILLISECONDS };
    const { stdout } = await promisify(execFile)(command, ["--version"], options);
    return stdout.includes("filbert");
  } catch {
    return false;
  }
}

/** Says that a command cannot be run, and offers to open the setting for it. */
async function reportMissingServer(command: string): Promise<void> {
  const message =
    `Filbert cannot run "${escapeMarkup(command)}". Set filbert.server.path to ` +
    "the filbert program, or install the .vsix for this platform.";
  const choice = await vscode.window.showErrorMessage(message, "Open Settings");
  if (choice) {
    await vscode.commands.executeCommand(
      "workbench.action.openSettings",
      "filbert.server.path",
    );
  }
}
