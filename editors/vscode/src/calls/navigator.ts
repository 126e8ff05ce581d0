// Moves from call to call, for the keys, the side bar and the Test Explorer.
//
// The server keeps the selection and works out where each move leads. This file
// puts the cursor there, and says in the status bar what has been reached.

import * as vscode from "vscode";
import { editorFor, goTo, hazelEditor, showNote } from "../editor";
import type { Move, SelectCallParams } from "../protocol";
import type { Server } from "../server";

/** The move that each command `filbert.<name>` makes. */
const MOVES: Record<string, Move> = {
  stepOver: "over",
  stepInto: "into",
  stepOut: "out",
  stepBack: "back",
  nextCall: "next",
  previousCall: "previous",
};

/** A call that the user has picked from a list. */
export interface Choice {
  call: string;
  /** The version of the text that the list was made for. */
  version: number;
  /** Whether the cursor is to go to the call. */
  jumps: boolean;
}

export class CallNavigator {
  /** The last move that was asked for. The next starts from where it ends. */
  private lastMove: Promise<void> = Promise.resolve();

  constructor(private readonly server: Server) {}

  /** Registers the commands. */
  register(): vscode.Disposable[] {
    const moves = Object.entries(MOVES).map(([name, move]) =>
      vscode.commands.registerCommand(`filbert.${name}`, () => {
        const editor = hazelEditor();
        return editor && this.move(editor, move);
      }),
    );
    const showTestCalls = vscode.commands.registerCommand(
      "filbert.showTestCalls",
      (test?: vscode.TestItem) => this.showTestCalls(test),
    );
    return [...moves, showTestCalls];
  }

  /** Moves from the selected call of the function at the cursor. */
  move(editor: vscode.TextEditor, move: Move): Promise<void> {
    return this.inTurn(() => this.travel(editor, { move }, true));
  }

  /** Selects a call. The server refuses if the text has changed meanwhile. */
  select(editor: vscode.TextEditor, { call, version, jumps }: Choice): Promise<void> {
    return this.inTurn(() => this.travel(editor, { call, version }, jumps));
  }

  /** Selects the calls of the test that a menu was opened on, or that at the cursor. */
  private async showTestCalls(test: vscode.TestItem | undefined): Promise<void> {
    let editor = hazelEditor();
    if (test?.uri && test.range) {
      const preserveFocus = false;
      editor = await editorFor(test.uri, preserveFocus);
      goTo(editor, test.range);
    }
    if (editor) {
      await this.move(editor, "test");
    }
  }

  private inTurn(move: () => Promise<void>): Promise<void> {
    this.lastMove = this.lastMove.then(move, move);
    return this.lastMove;
  }

  private async travel(
    editor: vscode.TextEditor,
    params: SelectCallParams,
    jumps: boolean,
  ): Promise<void> {
    const version = editor.document.version;
    const arrival = await this.server.ask(editor, "filbert/selectCall", params);
    // Someone who has gone on typing must not lose their place.
    if (editor.document.version !== version) {
      return;
    }
    if (!arrival) {
      showNote("No call could be selected.");
      return;
    }

    if (jumps && arrival.range) {
      goTo(editor, arrival.range);
    }
    showNote(arrival.message);
  }
}
