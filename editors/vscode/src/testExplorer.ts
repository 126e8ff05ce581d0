// Lists each open file's `test … end` forms in the Test Explorer.
//
// Tests are evaluated with the program, on every key, so there is nothing to
// start. Each overview's verdicts are reported as a test run that ends at once,
// and a Run button reports the latest verdicts of its tests again. A run with
// coverage also marks the code that no test of the file reaches.

import * as vscode from "vscode";
import { BranchCoverage } from "./calls/coverage";
import { isProgram, toRange } from "./editor";
import type { Overview, Test } from "./protocol";
import { type Server, startOf } from "./server";
import { escapeMarkup } from "./wording";

/** Filbert's tree in the Test Explorer: a node for each file, with its tests. */
export class TestExplorer {
  private readonly controller = vscode.tests.createTestController("filbert", "Filbert");
  private readonly profile = this.controller.createRunProfile(
    "Run",
    vscode.TestRunProfileKind.Run,
    (request) => this.answer(request),
  );
  /** The tests that were last listed for each document, as JSON. */
  private listed = new WeakMap<vscode.TextDocument, string>();

  constructor(private readonly server: Server) {
    const coverageProfile = this.controller.createRunProfile(
      "Coverage",
      vscode.TestRunProfileKind.Coverage,
      (request, cancellation) => this.answerWithCoverage(request, cancellation),
    );
    coverageProfile.loadDetailedCoverage = async (_run, file) =>
      file instanceof BranchCoverage ? file.details : [];
  }

  /** Listens for what changes the tree. */
  register(): vscode.Disposable[] {
    return [
      this.controller,
      this.server.onEvaluated((document) => this.reportChanges(document)),
      this.server.onStateChanged(() => this.clear()),
      vscode.workspace.onDidCloseTextDocument((document) => this.remove(document)),
    ];
  }

  /** Answers a Run button with the verdicts of the tests that it asks for. */
  private async answer(request: vscode.TestRunRequest): Promise<void> {
    const programs = vscode.workspace.textDocuments.filter(isProgram);
    await Promise.all(programs.map((document) => this.server.awaitOverview(document)));
    this.report(programs, request);
  }

  /**
   * Answers a Run with Coverage button. The server tells what a file's tests reach
   * together, so one test gets the coverage of all in its file.
   */
  private async answerWithCoverage(
    request: vscode.TestRunRequest,
    cancellation: vscode.CancellationToken,
  ): Promise<void> {
    const programs = vscode.workspace.textDocuments.filter(isProgram);
    await Promise.all(programs.map((document) => this.server.awaitOverview(document)));

    const coverages: BranchCoverage[] = [];
    for (const document of programs) {
      const file = this.controller.items.get(document.uri.toString());
      if (!file || !hasRequestedTest(file, request)) {
        continue;
      }
      const coverage = await this.server.ask(startOf(document), "filbert/coverage", {});
      if (coverage?.version === document.version) {
        coverages.push(new BranchCoverage(document, coverage));
      }
    }

    if (!cancellation.isCancellationRequested) {
      this.report(programs, request, coverages);
    }
  }

  /**
   * Lists and reports a document's tests if they have changed, as few edits do.
   */
  private reportChanges(document: vscode.TextDocument): void {
    const overview = this.server.overview(document);
    if (!overview) {
      return;
    }
    if (overview.tests.length === 0) {
      this.remove(document);
      return;
    }

    const listing = JSON.stringify([overview.tests, overview.status === "running"]);
    if (this.listed.get(document) !== listing) {
      const file = this.list(document, overview.tests);
      this.report([document], this.quietRequest(file));
      this.listed.set(document, listing);
    }
    this.pinIcons(document);
  }

  /**
   * Puts each test's icon in the margin back on its line. An edit drags the
   * icons along, and VS Code moves them back only when a listed test's range is
   * set.
   */
  private pinIcons(document: vscode.TextDocument): void {
    const file = this.controller.items.get(document.uri.toString());
    const node = file?.children.get(testId(file, 0));
    if (node) {
      node.range = node.range?.with();
    }
  }

  /** Gives a document's node, with new nodes for its tests. */
  private list(document: vscode.TextDocument, tests: Test[]): vscode.TestItem {
    const id = document.uri.toString();
    const label = escapeMarkup(vscode.workspace.asRelativePath(document.uri));
    const file =
      this.controller.items.get(id) ??
      this.controller.createTestItem(id, label, document.uri);

    const children = tests.map((test, index) => {
      const node = this.controller.createTestItem(
        testId(file, index),
        escapeMarkup(test.label),
        document.uri,
      );
      node.range = toRange(test.range);
      node.description = test.verdict === "indeterminate" ? test.verdict : undefined;
      return node;
    });
    this.controller.items.add(file);
    file.children.replace(children);
    return file;
  }

  /**
   * Makes one test run, of those tests of some documents that a request asks
   * for.
   */
  private report(
    documents: vscode.TextDocument[],
    request: vscode.TestRunRequest,
    coverages: BranchCoverage[] = [],
  ): void {
    // Verdicts are out of date after the next edit, so none is kept over a reload.
    const isPersisted = false;
    const run = this.controller.createTestRun(request, undefined, isPersisted);

    for (const document of documents) {
      const file = this.controller.items.get(document.uri.toString());
      const overview = this.server.overview(document);
      if (!file || !overview) {
        continue;
      }
      for (const [index, test] of overview.tests.entries()) {
        const node = file.children.get(testId(file, index));
        if (node && isRequested(node, request)) {
          recordVerdict(run, node, test, overview);
        }
      }
    }
    for (const coverage of coverages) {
      run.addCoverage(coverage);
    }
    run.end();
  }

  /** Makes a request for a test run that opens no panel and takes no focus. */
  private quietRequest(file: vscode.TestItem): vscode.TestRunRequest {
    const isContinuous = true;
    return new vscode.TestRunRequest([file], [], this.profile, isContinuous);
  }

  private remove(document: vscode.TextDocument): void {
    this.controller.items.delete(document.uri.toString());
    this.listed.delete(document);
  }

  private clear(): void {
    this.controller.items.replace([]);
    this.listed = new WeakMap();
  }
}

function testId(file: vscode.TestItem, index: number): string {
  return `${file.id}#${index}`;
}

/**
 * Tells whether a request takes in a test or its file, and leaves out neither.
 */
function isRequested(node: vscode.TestItem, request: vscode.TestRunRequest): boolean {
  // Nodes are made anew after an edit, so they are compared by id.
  const covers = ({ id }: vscode.TestItem): boolean =>
    id === node.id || id === node.parent?.id;
  return (request.include?.some(covers) ?? true) && !request.exclude?.some(covers);
}

function hasRequestedTest(
  file: vscode.TestItem,
  request: vscode.TestRunRequest,
): boolean {
  return [...file.children].some(([, node]) => isRequested(node, request));
}

function recordVerdict(
  run: vscode.TestRun,
  node: vscode.TestItem,
  test: Test,
  { status }: Overview,
): void {
  if (test.verdict === "passed") {
    run.passed(node);
  } else if (test.verdict === "failed") {
    run.failed(node, new vscode.TestMessage(test.message));
  } else if (status === "running") {
    run.skipped(node);
  } else {
    // VS Code leaves a skipped test out of its count, and would give the file a
    // tick. There is no message, which it would draw over the test's hint.
    run.errored(node, []);
  }
}
