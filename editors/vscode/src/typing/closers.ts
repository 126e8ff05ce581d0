// Lets the user type over a closer that VS Code put in, even on a later line.
//
// Typing `(` adds a `)`, which VS Code forgets at the first Enter between the
// two. Someone who then types the `)` has two. Here the editor's one is taken
// out again.

import * as vscode from "vscode";
import { type Change, characterAt, type Correction, moved, type Span } from "./change";
import { tokensOf } from "./tokens";

/** The pairs that VS Code closes, and may fail to type over. */
const PAIRS = ["()", "[]", "{}", '""'];

/** How many pairs are remembered. Only those around the cursors matter. */
const MAX_PAIRS = 100;

/**
 * What Enter inserts between two brackets. The group is the closer's new line.
 */
const SPREAD = /^\r?\n[ \t]*(\r?\n[ \t]*)$/;

/** An opener that the user typed, and the closer that VS Code added. */
interface Pair {
  /** The two characters. */
  text: string;
  opener: Span;
  closer: Span;
}

export class Closers implements Correction {
  /** The pairs whose closer has not been typed, oldest first. */
  private pairs: Pair[] = [];
  /** The closers to take out, each with the blanks before it. */
  private surplus: Span[] = [];

  constructor(private readonly document: vscode.TextDocument) {}

  follow(changes: Change[]): void {
    this.surplus = this.surplus.flatMap((span) => moved(span, changes) ?? []);
    changes.forEach((change) => this.noteSpread(change));
    this.pairs = this.pairs.slice(-MAX_PAIRS).flatMap((pair) => {
      const opener = moved(pair.opener, changes);
      const closer = moved(pair.closer, changes);
      return opener && closer ? { ...pair, opener, closer } : [];
    });

    // An opener that is typed on a selection, such as a hole, goes around it.
    const [last, first] = changes;
    if (first && last && PAIRS.includes(first.text + last.text)) {
      this.remember(first.text + last.text, first.newOffset, last.newOffset);
      return;
    }
    for (const { text, newOffset } of changes) {
      if (PAIRS.includes(text)) {
        this.remember(text, newOffset, newOffset + 1);
      } else {
        // VS Code indents a line in the same change as it types its first
        // bracket.
        this.noteTyped(text.trimStart(), newOffset + text.length);
      }
    }
  }

  edits(): vscode.TextEdit[] {
    return this.surplus.map((span) => vscode.TextEdit.delete(this.rangeOf(span)));
  }

  /** Gives a line's text as it will be once the surplus closers are out. */
  withoutSurplus({ range, text }: vscode.TextLine): string {
    const lineStart = this.document.offsetAt(range.start);
    const isSurplus = (offset: number): boolean =>
      this.surplus.some(({ start, end }) => start <= offset && offset < end);
    const kept = text.split("").filter((_, column) => !isSurplus(lineStart + column));
    return kept.join("");
  }

  private remember(text: string, opener: number, closer: number): void {
    this.pairs.push({ text, opener: characterAt(opener), closer: characterAt(closer) });
  }

  /**
   * Marks as surplus the line that Enter has made for a surplus closer. VS Code
   * makes one if it takes that closer for the partner of a later opener.
   */
  private noteSpread({ text, newOffset }: Change): void {
    const closerLine = SPREAD.exec(text)?.[1];
    const span = this.surplus.find(({ start }) => start === newOffset + text.length);
    if (closerLine && span) {
      span.start -= closerLine.length;
    }
  }

  /**
   * Marks a closer as surplus if `typed`, which ends at `end`, has taken its
   * place.
   */
  private noteTyped(typed: string, end: number): void {
    const pair = this.pairs.findLast(
      ({ opener, closer }) => opener.end < end && end <= closer.start,
    );
    if (typed !== pair?.text[1]) {
      return;
    }

    // Closers that are about to be taken out may still be in between.
    const between = this.surplus.filter(
      (span) => end <= span.start && span.end <= pair.closer.start,
    );
    const start = Math.max(end, ...between.map((span) => span.end));
    const isNext = this.textOf({ start, end: pair.closer.start }).trim() === "";
    if (isNext && isClosed(pair, this.textOf({ start: pair.opener.start, end }))) {
      this.surplus.push({ start, end: pair.closer.end });
      this.pairs = this.pairs.filter((other) => other !== pair);
    }
  }

  private textOf(span: Span): string {
    return this.document.getText(this.rangeOf(span));
  }

  private rangeOf({ start, end }: Span): vscode.Range {
    return new vscode.Range(
      this.document.positionAt(start),
      this.document.positionAt(end),
    );
  }
}

/**
 * Tells whether the last character of a text closes the pair that its first
 * opens.
 */
function isClosed(pair: Pair, text: string): boolean {
  const tokens = text.split("\n").flatMap(tokensOf);
  const opener = pair.text.charAt(0);
  const closer = pair.text.charAt(1);

  // A string is one token. VS Code does not type over its end after a
  // backslash.
  if (opener === closer) {
    return tokens.length === 1;
  }
  const code = tokens.filter((token) => !/^["`]/.test(token));
  const opened = code.filter((token) => token.startsWith(opener));
  const closed = code.filter((token) => token.endsWith(closer));
  return opened.length === closed.length;
}
