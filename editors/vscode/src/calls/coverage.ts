// Turns what the tests reach into VS Code's test coverage.
//
// The server's branches nest: a body that was reached may hold a rule that was
// not. VS Code colours a line by every statement that touches it, so it is given
// pieces that do not overlap, each as its innermost branch has it.

import * as vscode from "vscode";
import { toRange } from "../editor";
import type { Coverage } from "../protocol";

/** A stretch of text, and whether a test reaches it. */
interface Stretch {
  range: vscode.Range;
  isReached: boolean;
}

/** A file's coverage. Its percentage counts branches and functions. */
export class BranchCoverage extends vscode.FileCoverage {
  /** What to draw in the text. */
  readonly details: vscode.FileCoverageDetail[];

  constructor(document: vscode.TextDocument, { branches, functions }: Coverage) {
    super(document.uri, countReached(branches), undefined, countReached(functions));

    const nested = branches.map(({ range, isReached }) => ({
      range: toRange(range),
      isReached,
    }));
    const statements = flatten(nested).flatMap(({ range, isReached }) =>
      linesOf(document, range).map(
        (line) => new vscode.StatementCoverage(isReached, line),
      ),
    );
    const declarations = functions.map(
      ({ name, range, isReached }) =>
        new vscode.DeclarationCoverage(name, isReached, toRange(range).start),
    );
    this.details = [...statements, ...declarations];
  }
}

function countReached(parts: { isReached: boolean }[]): vscode.TestCoverageCount {
  const reached = parts.filter((part) => part.isReached);
  return new vscode.TestCoverageCount(reached.length, parts.length);
}

/** Cuts each stretch around those inside it. */
function flatten(nested: Stretch[]): Stretch[] {
  const outerFirst = [...nested].sort(
    (a, b) =>
      a.range.start.compareTo(b.range.start) || b.range.end.compareTo(a.range.end),
  );
  const pieces: Stretch[] = [];
  /** The stretches that have started and not ended, the innermost last. */
  const open: Stretch[] = [];
  let position = new vscode.Position(0, 0);

  function advanceTo(end: vscode.Position): void {
    const innermost = open.at(-1);
    if (innermost && position.isBefore(end)) {
      pieces.push({
        range: new vscode.Range(position, end),
        isReached: innermost.isReached,
      });
    }
    position = end;
  }

  function closeUpTo(limit: vscode.Position | undefined): void {
    for (let last = open.at(-1); last; last = open.at(-1)) {
      if (limit?.isBefore(last.range.end)) {
        return;
      }
      advanceTo(last.range.end);
      open.pop();
    }
  }

  for (const stretch of outerFirst) {
    closeUpTo(stretch.range.start);
    advanceTo(stretch.range.start);
    open.push(stretch);
  }
  closeUpTo(undefined);
  return pieces;
}

/** Gives the part of each line that is in a range, without the blanks around it. */
function linesOf(document: vscode.TextDocument, range: vscode.Range): vscode.Range[] {
  const parts: vscode.Range[] = [];
  for (let line = range.start.line; line <= range.end.line; line++) {
    const from = line === range.start.line ? range.start.character : 0;
    const to = line === range.end.line ? range.end.character : undefined;
    const text = document.lineAt(line).text.slice(from, to);
    const indent = text.search(/\S/);
    if (indent >= 0) {
      parts.push(
        new vscode.Range(line, from + indent, line, from + text.trimEnd().length),
      );
    }
  }
  return parts;
}
