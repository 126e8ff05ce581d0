// Decides which lines to indent as the user types.
//
// A line is indented when Enter makes it, and again when its leader changes:
// `in` moves it left, and going on to `index` moves it back. Other lines, and
// blanks that the user types, are left alone.

import * as vscode from "vscode";
import type { Change, Correction } from "./change";
import type { Closers } from "./closers";
import { indentationOf, leaderOf, type Lines } from "./indentation";
import { leadingBlanks } from "./tokens";

/** What Enter inserts. Between two brackets it makes two lines. */
const ENTER = /^(\r?\n[ \t]*){1,2}$/;

/** What is due on a line. A blank line that the cursor has left is emptied. */
type Chore = "indent" | "empty";

export class Indenter implements Correction {
  /** The lines that may be indented wrongly, by index. */
  private chores = new Map<number, Chore>();
  /** The leader of each line that the last key was typed on. */
  private leaders = new Map<number, string>();

  /** `closers` must follow each change before this does. */
  constructor(
    private readonly document: vscode.TextDocument,
    private readonly closers: Closers,
  ) {}

  follow(changes: Change[], editor: vscode.TextEditor): void {
    changes.forEach((change) => this.moveChores(change));

    // A key inserts once at each cursor. More is the work of a command.
    const insertions = changes.filter(({ text }) => text !== "");
    const isTyped = insertions.length <= editor.selections.length;

    const oldLeaders = this.leaders;
    this.leaders = new Map();
    for (const change of changes) {
      const start = this.document.positionAt(change.newOffset);
      if (this.isInLeadingBlanks(change, start)) {
        this.followBlanks(change, start.line, oldLeaders);
      } else if (isTyped && ENTER.test(change.text)) {
        this.followEnter(change, start.line);
      } else if (isTyped && !change.text.includes("\n")) {
        this.followKey(change, start, oldLeaders);
      }
    }
  }

  edits(editor: vscode.TextEditor): vscode.TextEdit[] {
    const settings = vscode.workspace.getConfiguration("editor", this.document);
    if (["none", "keep", "brackets"].includes(settings.get("autoIndent", ""))) {
      this.chores.clear();
    }

    // Each line is indented by those above it, as they will be after the edits.
    const indented = new Map<number, string>();
    const lines: Lines = {
      at: (index) => indented.get(index) ?? this.document.lineAt(index).text,
      step: Number(editor.options.tabSize),
    };
    const edits = [];
    for (const index of [...this.chores.keys()].sort((a, b) => a - b)) {
      const line = lines.at(index);
      const isEmptied = this.chores.get(index) === "empty" && line.trim() === "";
      const columns = isEmptied ? 0 : indentationOf(lines, index);
      const blanks = blanksFor(columns, editor.options);
      indented.set(index, blanks + line.trimStart());
      edits.push(...replaceBlanks(index, leadingBlanks(line), blanks));
    }

    if (edits.length === 0) {
      this.chores.clear();
    }
    return edits;
  }

  /** Keeps each chore with its line. Those of lines that are deleted go too. */
  private moveChores({ range, text }: Change): void {
    const growth = countLineBreaks(text) - (range.end.line - range.start.line);
    const chores = new Map<number, Chore>();
    for (const [index, chore] of this.chores) {
      if (index <= range.start.line) {
        chores.set(index, chore);
      } else if (index > range.end.line) {
        chores.set(index + growth, chore);
      }
    }
    this.chores = chores;
  }

  /**
   * Tells whether a change leaves only blanks from the start of its line to its
   * end.
   */
  private isInLeadingBlanks({ range, text }: Change, start: vscode.Position): boolean {
    const before = this.document.lineAt(start).text.slice(0, start.character);
    return range.isSingleLine && /^[ \t]*$/.test(before + text);
  }

  /**
   * Follows a change at the head of a line. Blanks put there settle its
   * indentation.
   */
  private followBlanks(change: Change, index: number, old: Map<number, string>): void {
    this.leaders = new Map([...old, ...this.leaders]);
    if (change.text !== "") {
      this.chores.delete(index);
      return;
    }

    // A deletion settles nothing: it may be of a surplus closer, or of the
    // leader.
    const leader = leaderOf(this.document.lineAt(index).text);
    if (leader !== (old.get(index) ?? leader)) {
      this.chores.set(index, "indent");
      this.leaders.set(index, leader);
    }
  }

  private followEnter({ text }: Change, index: number): void {
    const isLeftBlank = this.document.lineAt(index).isEmptyOrWhitespace;
    if (isLeftBlank) {
      this.chores.set(index, "empty");
    }

    // A line that is pushed down whole keeps its indentation. A surplus closer,
    // which fast typing pushes along, makes no such line.
    const next = this.closers.withoutSurplus(this.document.lineAt(index + 1));
    if (isLeftBlank && next.trim() !== "" && leaderOf(next) === "") {
      return;
    }
    for (let added = 1; added <= countLineBreaks(text); added++) {
      this.chores.set(index + added, "indent");
    }
  }

  private followKey(
    { text }: Change,
    start: vscode.Position,
    old: Map<number, string>,
  ): void {
    // A line that is being commented out stays where it is.
    const line = this.document.lineAt(start).text;
    if (line.trimStart().startsWith("#")) {
      return;
    }

    const without =
      line.slice(0, start.character) + line.slice(start.character + text.length);
    const leader = leaderOf(line);
    if (leader !== (old.get(start.line) ?? leaderOf(without))) {
      this.chores.set(start.line, "indent");
    }
    this.leaders.set(start.line, leader);
  }
}

function countLineBreaks(text: string): number {
  return text.split("\n").length - 1;
}

/** Gives the spaces or tabs that fill some columns. */
function blanksFor(columns: number, options: vscode.TextEditorOptions): string {
  const spaces = " ".repeat(columns);
  const tab = " ".repeat(Number(options.tabSize));
  return options.insertSpaces ? spaces : spaces.replaceAll(tab, "\t");
}

/**
 * Gives the edits that change a line's leading blanks. A cursor among them ends
 * up after them, which one replacement would not ensure.
 */
function replaceBlanks(index: number, old: string, blanks: string): vscode.TextEdit[] {
  if (old === blanks) {
    return [];
  }
  const range = new vscode.Range(index, 0, index, old.length);
  return [vscode.TextEdit.delete(range), vscode.TextEdit.insert(range.end, blanks)];
}
