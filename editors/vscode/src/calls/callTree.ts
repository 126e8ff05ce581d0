// The Call Tree view: each item that makes calls, and under each call its own.
//
// A program may make millions of calls, so a call's children are fetched when it
// is opened, a page at a time. A row's id is made from the call's, which most edits
// leave alone. That is how VS Code keeps the same rows open in a new tree.

import * as vscode from "vscode";
import { hazelEditor } from "../editor";
import type { Call } from "../protocol";
import { type Server, startOf } from "../server";
import { type CallRow, drawRow, OPEN_ROW, type Row, rowId } from "./callRows";
import type { CallNavigator } from "./navigator";

/** How long the text and the cursor must rest before the tree catches up. */
const REST_MILLISECONDS = 250;

export class CallTree implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<CallRow | undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  private readonly view = vscode.window.createTreeView("filbert.callTree", {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  /** The document whose calls are listed. */
  private document: vscode.TextDocument | undefined;
  /** Tells apart the runs of that document. */
  private run = "";
  /** The rows that have been fetched for this run, by their parent's id. */
  private readonly children = new Map<string, Promise<Row[]>>();
  /** How many pages the user has asked for under a row, if more than one. */
  private readonly pageCounts = new Map<string, number>();
  private restTimer: NodeJS.Timeout | undefined;
  /** The row id of the selected call that the tree was last opened down to. */
  private followedId: string | undefined;

  constructor(
    private readonly server: Server,
    private readonly navigator: CallNavigator,
  ) {}

  /** Listens for what changes the tree. */
  register(): vscode.Disposable[] {
    const catchUpSoon = (): void => {
      clearTimeout(this.restTimer);
      this.restTimer = setTimeout(() => {
        this.refresh();
        void this.followSelection();
      }, REST_MILLISECONDS);
    };
    return [
      this.view,
      new vscode.Disposable(() => clearTimeout(this.restTimer)),
      vscode.commands.registerCommand(OPEN_ROW, (row: Row) => this.open(row)),
      vscode.window.onDidChangeActiveTextEditor(catchUpSoon),
      vscode.window.onDidChangeTextEditorSelection(catchUpSoon),
      this.server.onStateChanged(catchUpSoon),
      this.server.onEvaluated(catchUpSoon),
      this.view.onDidChangeVisibility(catchUpSoon),
    ];
  }

  getTreeItem(row: Row): vscode.TreeItem {
    return drawRow(row);
  }

  getParent(row: Row): CallRow | undefined {
    return row.parent;
  }

  getChildren(parent?: Row): Promise<Row[]> | Row[] {
    if (!this.document || parent?.kind === "more") {
      return [];
    }
    const id = rowId(this.document, parent?.call);
    const rows = this.children.get(id) ?? this.fetchRows(this.document, parent);
    this.children.set(id, rows);
    return rows;
  }

  /** Fetches as many pages of a row's calls as the user has asked for. */
  private async fetchRows(
    document: vscode.TextDocument,
    parent: CallRow | undefined,
  ): Promise<Row[]> {
    const pageCount = this.pageCounts.get(rowId(document, parent?.call)) ?? 1;
    const rows: Row[] = [];
    for (let count = 0; count < pageCount; count++) {
      const page = await this.server.ask(startOf(document), "filbert/callTree", {
        call: parent?.call.id,
        start: rows.length,
      });
      if (!page) {
        return rows;
      }
      for (const call of page.calls) {
        rows.push({ kind: "call", document, parent, call, version: page.version });
      }
      if (!page.hasMore) {
        return rows;
      }
    }
    return [...rows, { kind: "more", document, parent, listed: rows.length }];
  }

  /** Starts afresh, unless the run is the same and only the selection has moved. */
  private refresh(): void {
    const document = hazelEditor()?.document;
    const overview = document && this.server.overview(document);
    // The old rows stay until an edit has been evaluated.
    if (document === this.document && !overview && this.server.state === "running") {
      return;
    }
    const run = JSON.stringify([overview?.version, overview?.status, overview?.effort]);
    if (document === this.document && run === this.run) {
      return;
    }
    this.document = document;
    this.run = run;
    this.children.clear();
    this.changed.fire(undefined);
  }

  /** Acts on a click: goes to a call, or lists a further page. */
  private async open(row: Row): Promise<void> {
    if (row.kind === "more") {
      const id = rowId(row.document, row.parent?.call);
      this.pageCounts.set(id, (this.pageCounts.get(id) ?? 1) + 1);
      this.children.delete(id);
      this.changed.fire(row.parent);
      return;
    }
    const editor = hazelEditor();
    if (editor?.document === row.document) {
      const choice = { call: row.call.id, version: row.version, jumps: true };
      await this.navigator.select(editor, choice);
    }
  }

  /**
   * Opens the tree down to the selected call of the function at the cursor. That is
   * done once for a call, so that the user can close its rows again.
   */
  private async followSelection(): Promise<void> {
    const editor = hazelEditor();
    if (!editor || !this.view.visible) {
      return;
    }
    const calls = await this.server.ask(editor, "filbert/calls", {});
    const stack = calls?.function?.stack ?? [];
    const id = rowId(editor.document, stack[0]);
    if (stack.length === 0 || id === this.followedId) {
      return;
    }

    this.followedId = id;
    const row = await this.nearestRow(stack);
    if (row && this.followedId === id) {
      await this.view.reveal(row, { select: true, focus: false });
    }
  }

  /** Finds the row of a stack's first call, or else of its nearest listed caller. */
  private async nearestRow(stack: Call[]): Promise<Row | undefined> {
    let nearest: Row | undefined;
    for (const { id } of [...stack].reverse()) {
      const rows = await this.getChildren(nearest);
      const found = rows.find((row) => row.kind === "call" && row.call.id === id);
      if (!found) {
        break;
      }
      nearest = found;
    }
    return nearest;
  }
}
