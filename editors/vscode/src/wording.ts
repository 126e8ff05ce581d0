// Text for the parts of VS Code that read markup, such as the status bar.

import type { TestCount } from "./protocol";

const ZERO_WIDTH_SPACE = "\u200b";

/**
 * Makes text from a program appear as it is written. VS Code reads `$(name)` as
 * an icon and `[text](target)` as a link, unless something precedes the `(`.
 */
export function escapeMarkup(text: string): string {
  return text.replace(/([$\]])\(/g, `$1${ZERO_WIDTH_SPACE}(`);
}

/**
 * Joins a result and, if the program has tests, a note on how they came out.
 */
export function withTestCount(
  result: string,
  count: TestCount,
  separator: string,
): string {
  return [result, describeTests(count)].filter((text) => text !== "").join(separator);
}

/** Words a count, as in "1 of 4 tests pass, 1 failed, 2 indeterminate". */
function describeTests({ passed, failed, indeterminate }: TestCount): string {
  const total = passed + failed + indeterminate;
  if (total === 0) {
    return "";
  }
  const notes = [`${passed} of ${total} tests pass`];
  if (failed > 0) {
    notes.push(`${failed} failed`);
  }
  if (indeterminate > 0) {
    notes.push(`${indeterminate} indeterminate`);
  }
  return notes.join(", ");
}
