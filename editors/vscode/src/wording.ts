// Text for the status bar, the input box and the Test Explorer.

import type { TestCount } from "./protocol";

const ZERO_WIDTH_SPACE = "\u200b";

/**
 * Makes text from a program appear as it is written. VS Code reads `$(name)` as
 * an icon and `[text](target)` as a link, unless something precedes the `(`.
 */
export function escapeMarkup(text: string): string {
  return text.replace(/([$\]])\(/g, `$1${ZERO_WIDTH_SPACE}(`);
}

/** Joins a result and, if the program has tests, a note such as "2 of 3 tests pass". */
export function withTestCount(
  result: string,
  count: TestCount,
  separator: string,
): string {
  const total = count.passed + count.failed + count.indeterminate;
  const note = total > 0 ? `${count.passed} of ${total} tests pass` : "";
  return [result, note].filter((text) => text !== "").join(separator);
}
