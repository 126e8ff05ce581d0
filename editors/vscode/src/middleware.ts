// Adapts the server's standard messages to how VS Code draws them.
//
// The protocol takes titles and labels for plain text, but VS Code draws an
// icon for a `$(name)` in them, which a program's strings and labels may hold.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { showDocument } from "./showDocument";
import { escapeMarkup } from "./wording";

export const MIDDLEWARE: Middleware = {
  window: { showDocument },

  async provideInlayHints(document, range, token, next) {
    const hints = await next(document, range, token);
    separateHints(document, hints ?? []);
    return hints;
  },

  async provideCodeLenses(document, token, next) {
    const lenses = await next(document, token);
    for (const { command } of lenses ?? []) {
      if (command) {
        command.title = escapeMarkup(command.title);
      }
    }
    return lenses;
  },

  async provideCompletionItem(document, position, context, token, next) {
    const found = await next(document, position, context, token);
    const items = Array.isArray(found) ? found : found?.items;
    items?.forEach(escapeCompletion);
    return found;
  },

  async provideDocumentSymbols(document, token, next) {
    const symbols = await next(document, token);
    symbols?.forEach(escapeSymbol);
    return symbols;
  },

  async provideWorkspaceSymbols(query, token, next) {
    const symbols = await next(query, token);
    symbols?.forEach(escapeSymbol);
    return symbols;
  },
};

/**
 * Puts a bar between hints that share a position, such as those of a hole's
 * instances, and a blank between a line and the first hint after it. VS Code
 * would draw them all as one run of text.
 */
function separateHints(document: vscode.TextDocument, hints: vscode.InlayHint[]): void {
  let previous: vscode.InlayHint | undefined;
  for (const hint of hints) {
    if (typeof hint.label === "string") {
      if (previous?.position.isEqual(hint.position)) {
        hint.label = `│ ${hint.label}`;
      } else if (hint.paddingLeft && endsLine(document, hint.position)) {
        hint.label = ` ${hint.label}`;
      }
    }
    previous = hint;
  }
}

function endsLine(document: vscode.TextDocument, position: vscode.Position): boolean {
  const rest = new vscode.Range(position, new vscode.Position(position.line + 1, 0));
  return document.getText(rest).trim() === "";
}

/** Escapes a completion's label. What it inserts is in a field of its own. */
function escapeCompletion(item: vscode.CompletionItem): void {
  if (typeof item.label === "string") {
    item.label = escapeMarkup(item.label);
  }
}

function escapeSymbol(symbol: vscode.SymbolInformation | vscode.DocumentSymbol): void {
  symbol.name = escapeMarkup(symbol.name);
  if ("children" in symbol) {
    symbol.children.forEach(escapeSymbol);
  }
}
