// The rows of the Call Tree view, and how each looks.

import * as vscode from "vscode";
import type { Call, Verdict } from "../protocol";
import { callText, lineOf, plainText, shorten } from "../wording";

/** The command that a click on a row runs. It is not in the palette. */
export const OPEN_ROW = "filbert.callTree.openRow";

/** The longest label. The result comes after it, and should stay in view. */
const MAX_LABEL_LENGTH = 36;

const VERDICT_ICONS: Record<Verdict, vscode.ThemeIcon> = {
  passed: colouredIcon("pass", "testing.iconPassed"),
  failed: colouredIcon("error", "testing.iconFailed"),
  indeterminate: colouredIcon("circle-large-outline", "filbert.hole"),
};

export type Row = CallRow | MoreRow;

/** A call, or a top-level item. */
export interface CallRow {
  kind: "call";
  document: vscode.TextDocument;
  parent: CallRow | undefined;
  call: Call;
  /** The version of the text that the call was listed for. */
  version: number;
}

/** Stands for the calls that are not listed yet. */
interface MoreRow {
  kind: "more";
  document: vscode.TextDocument;
  parent: CallRow | undefined;
  /** How many calls are listed before it. */
  listed: number;
}

/** Names a call's row, or without a call the root of a document's tree. */
export function rowId(document: vscode.TextDocument, call: Call | undefined): string {
  return `${document.uri.toString()}#${call?.id ?? ""}`;
}

export function drawRow(row: Row): vscode.TreeItem {
  const command = { command: OPEN_ROW, title: "Open", arguments: [row] };
  return { ...(row.kind === "call" ? drawCall(row) : drawMore(row)), command };
}

function drawCall({ document, call }: CallRow): vscode.TreeItem {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  const text = callText(call);
  const result = call.result ? `⇒ ${plainText(call.result)}` : "";
  return {
    id: rowId(document, call),
    label: call.argument ? shorten(text, MAX_LABEL_LENGTH) : text,
    description: call.argument ? result : lineOf(call),
    iconPath: call.verdict ? VERDICT_ICONS[call.verdict] : undefined,
    tooltip: `${text}\n${result}`.trim(),
    collapsibleState: call.callCount > 0 ? Collapsed : None,
  };
}

function drawMore({ document, parent, listed }: MoreRow): vscode.TreeItem {
  const left = parent ? parent.call.callCount - listed : 0;
  return {
    id: `${rowId(document, parent?.call)} after ${listed}`,
    label: "Show more",
    description: left > 0 ? `${left.toLocaleString()} left` : undefined,
    iconPath: new vscode.ThemeIcon("ellipsis"),
  };
}

function colouredIcon(name: string, colour: string): vscode.ThemeIcon {
  return new vscode.ThemeIcon(name, new vscode.ThemeColor(colour));
}
