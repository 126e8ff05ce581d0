// A change to a document, as the corrections follow it.

import type * as vscode from "vscode";

/** One replacement. A key makes one for each cursor. */
export interface Change extends vscode.TextDocumentContentChangeEvent {
  /** The offset at which the new text is, after all the changes of its key. */
  newOffset: number;
}

/** A stretch of text, by its offsets. */
export interface Span {
  start: number;
  end: number;
}

/**
 * Something that watches the user type in one document, and may want edits
 * made.
 */
export interface Correction {
  /**
   * Takes note of changes. They are listed from the last in the text to the
   * first.
   */
  follow(changes: Change[], editor: vscode.TextEditor): void;
  /** Gives the edits that are due. It is asked again until it gives none. */
  edits(editor: vscode.TextEditor): vscode.TextEdit[];
}

/** Gives the changes of an event, from the last in the text to the first. */
export function changesOf(event: vscode.TextDocumentChangeEvent): Change[] {
  const inOrder = [...event.contentChanges].sort((a, b) => a.rangeOffset - b.rangeOffset);
  let growth = 0;
  const changes = inOrder.map((change) => {
    const newOffset = change.rangeOffset + growth;
    growth += change.text.length - change.rangeLength;
    return { ...change, newOffset };
  });
  return changes.reverse();
}

/** Gives where a span is after some changes, unless one of them cut into it. */
export function moved(span: Span, changes: Change[]): Span | undefined {
  let growth = 0;
  for (const { rangeOffset, rangeLength, text } of changes) {
    if (rangeOffset + rangeLength <= span.start) {
      growth += text.length - rangeLength;
    } else if (rangeOffset < span.end) {
      return undefined;
    }
  }
  return { start: span.start + growth, end: span.end + growth };
}

/** Gives the span of the character at an offset. */
export function characterAt(offset: number): Span {
  return { start: offset, end: offset + 1 };
}
