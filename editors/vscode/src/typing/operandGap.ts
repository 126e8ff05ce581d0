// Puts a blank before what is typed into a hole that takes up no text.
//
// Such a hole lies right after the token before it. In `if then`, typing `x` at
// the hole would otherwise give `ifx then`.

import * as vscode from "vscode";
import { type Change, characterAt, type Correction, moved, type Span } from "./change";

export class OperandGap implements Correction {
  /** The offset of the hole that the user has just gone to. */
  private hole: number | undefined;
  /** The first character of the operand, while it lacks its blank. */
  private operand: Span | undefined;

  constructor(private readonly document: vscode.TextDocument) {}

  /** Notes that the cursor has been put at a hole. */
  expectAt(hole: vscode.Position): void {
    const before = this.document.lineAt(hole).text.slice(0, hole.character);
    const needsBlank = /[^\s([!.-]$/.test(before);
    this.hole = needsBlank ? this.document.offsetAt(hole) : undefined;
  }

  follow(changes: Change[]): void {
    const typed = changes.find(({ rangeOffset }) => rangeOffset === this.hole);
    this.hole = undefined;
    if (typed && /^\S/.test(typed.text)) {
      this.operand = characterAt(typed.newOffset);
    } else if (changes.some(({ rangeOffset }) => rangeOffset === this.operand?.start)) {
      this.operand = undefined;
    } else if (this.operand) {
      this.operand = moved(this.operand, changes);
    }
  }

  edits(): vscode.TextEdit[] {
    if (!this.operand) {
      return [];
    }
    return [vscode.TextEdit.insert(this.document.positionAt(this.operand.start), " ")];
  }
}
