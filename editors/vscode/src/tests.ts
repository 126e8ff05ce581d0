import * as vscode from "vscode";
import { type Server, toRange } from "./server";
import { inert } from "./status";

/** Tests run on every key, so the Test Explorer only has to be told how they went. */
export function listTests(server: Server): vscode.Disposable[] {
  const controller = vscode.tests.createTestController("filbert", "Filbert");
  const reported = new WeakMap<vscode.TextDocument, string>();

  const report = (document: vscode.TextDocument, request?: vscode.TestRunRequest) => {
    const [id, tests] = [document.uri.toString(), server.overview(document)?.tests];
    if (!tests || (!request && reported.get(document) === JSON.stringify(tests))) {
      return;
    }
    reported.set(document, JSON.stringify(tests));
    if (tests.length === 0) {
      controller.items.delete(id);
      return;
    }
    const file = controller.items.get(id) ?? controller.createTestItem(id, vscode.workspace.asRelativePath(document.uri), document.uri);
    const entries = tests.map((test, index) => {
      const item = controller.createTestItem(`${id}#${index}`, inert(test.label), document.uri);
      item.range = toRange(test.range);
      return { test, item };
    });
    controller.items.add(file);
    file.children.replace(entries.map((entry) => entry.item));
    // As a continuous run, it opens no panel and takes no focus.
    const run = controller.createTestRun(request ?? new vscode.TestRunRequest([file], [], profile, true), undefined, false);
    for (const { test, item } of entries) {
      if (test.verdict === "passed") {
        run.passed(item);
      } else if (test.verdict === "failed") {
        run.failed(item, new vscode.TestMessage(test.message));
      } else {
        run.skipped(item);
      }
    }
    run.end();
  };
  const profile = controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, (request) => {
    vscode.workspace.textDocuments.forEach((document) => report(document, request));
  });
  return [
    controller,
    server.onEvaluated((document) => report(document)),
    vscode.workspace.onDidCloseTextDocument((document) => controller.items.delete(document.uri.toString())),
  ];
}
