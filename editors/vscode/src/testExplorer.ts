// Lists each open file's `test … end` forms in the Test Explorer.
//
// Tests are evaluated with the program, on every key, so there is nothing to
// start. Each overview's verdicts are reported as a test run that ends at once,
// and the Run button reports the latest verdicts again.

import * as vscode from "vscode";
import { toRange } from "./editor";
import type { Test } from "./protocol";
import type { Server } from "./server";
import { escapeMarkup } from "./wording";

/** Filbert's tree in the Test Explorer: a node for each file, with its tests. */
export class TestExplorer {
  private readonly controller = vscode.tests.createTestController("filbert", "Filbert");
  private readonly profile = this.controller.createRunProfile(
    "Run",
    vscode.TestRunProfileKind.Run,
    (request) => this.reportAll(request),
  );
  /** The tests that were last reported for each document, as JSON. */
  private readonly reported = new WeakMap<vscode.TextDocument, string>();

  constructor(private readonly server: Server) {}

  /** Listens for what changes the tree. */
  register(): vscode.Disposable[] {
    return [
      this.controller,
      this.server.onEvaluated((document) => this.reportChanges(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.remove(document)),
    ];
  }

  /** Answers the Run button with the verdicts of every open document. */
  private reportAll(request: vscode.TestRunRequest): void {
    for (const document of vscode.workspace.textDocuments) {
      const tests = this.server.overview(document)?.tests;
      if (tests) {
        this.report(document, tests, request);
      }
    }
  }

  /** Reports a document's tests if they have changed, which most edits do not do. */
  private reportChanges(document: vscode.TextDocument): void {
    const tests = this.server.overview(document)?.tests;
    if (tests && this.reported.get(document) !== JSON.stringify(tests)) {
      this.report(document, tests);
    }
  }

  /** Rebuilds a document's node, and records the verdict of each of its tests. */
  private report(
    document: vscode.TextDocument,
    tests: Test[],
    request?: vscode.TestRunRequest,
  ): void {
    this.reported.set(document, JSON.stringify(tests));
    if (tests.length === 0) {
      this.remove(document);
      return;
    }

    const file = this.fileNode(document);
    const children = tests.map((test, index) => {
      const id = `${file.id}#${index}`;
      const node = this.controller.createTestItem(
        id,
        escapeMarkup(test.label),
        document.uri,
      );
      node.range = toRange(test.range);
      return { test, node };
    });
    this.controller.items.add(file);
    file.children.replace(children.map((child) => child.node));

    // Verdicts are out of date after the next edit, so none is kept over a reload.
    const isPersisted = false;
    const run = this.controller.createTestRun(
      request ?? this.quietRequest(file),
      undefined,
      isPersisted,
    );
    for (const { test, node } of children) {
      recordVerdict(run, node, test);
    }
    run.end();
  }

  /** Finds a document's node in the tree, or makes a new one. */
  private fileNode(document: vscode.TextDocument): vscode.TestItem {
    const id = document.uri.toString();
    const label = vscode.workspace.asRelativePath(document.uri);
    return (
      this.controller.items.get(id) ??
      this.controller.createTestItem(id, label, document.uri)
    );
  }

  /** Makes a request for a test run that opens no panel and takes no focus. */
  private quietRequest(file: vscode.TestItem): vscode.TestRunRequest {
    const isContinuous = true;
    return new vscode.TestRunRequest([file], [], this.profile, isContinuous);
  }

  private remove(document: vscode.TextDocument): void {
    this.controller.items.delete(document.uri.toString());
  }
}

/** Records a test's verdict. The nearest that VS Code has to indeterminate is skipped. */
function recordVerdict(run: vscode.TestRun, node: vscode.TestItem, test: Test): void {
  switch (test.verdict) {
    case "passed":
      run.passed(node);
      break;
    case "failed":
      run.failed(node, new vscode.TestMessage(test.message));
      break;
    default:
      run.skipped(node);
  }
}
