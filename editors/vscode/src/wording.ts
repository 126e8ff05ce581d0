// Words values, calls and counts for the status bar and the views.

import type { Call, Shown, TestCount } from "./protocol";

const ZERO_WIDTH_SPACE = "\u200b";

/**
 * Makes text from a program appear as it is written. VS Code reads `$(name)` as
 * an icon and `[text](target)` as a link, unless something precedes the `(`.
 */
export function escapeMarkup(text: string): string {
  return text.replace(/([$\]])\(/g, `$1${ZERO_WIDTH_SPACE}(`);
}

/** Cuts a text to at most so many characters, the last of which is then `…`. */
export function shorten(text: string, maxLength: number): string {
  // Cutting the string itself could split a surrogate pair.
  const characters = [...text];
  if (characters.length <= maxLength) {
    return text;
  }
  return `${characters.slice(0, maxLength - 1).join("")}…`;
}

/** Gives a value's text without its links, or nothing if there is no value. */
export function plainText(value: Shown | null): string {
  const parts = value?.parts ?? [];
  return parts.map((part) => part.text).join("");
}

/** Words a call as it would be written, `f(3)` or `f(1, 0)`, or an item's label. */
export function callText({ name, argument }: Call): string {
  return argument ? name + plainText(inBrackets(argument)) : name;
}

/** Says where an item is, which tells it from the call that it may consist of. */
export function lineOf({ range }: Call): string {
  return `line ${range.start.line + 1}`;
}

/** Puts an argument in brackets, unless it is a tuple and so has its own. */
export function inBrackets(argument: Shown): Shown {
  if (isTuple(plainText(argument))) {
    return argument;
  }
  return { ...argument, parts: [{ text: "(" }, ...argument.parts, { text: ")" }] };
}

/** Tells `(1, 2)`, even if it is cut short, from the likes of `(1 + ?1:1) * 2`. */
function isTuple(value: string): boolean {
  const code = value.replace(/"[^"]*"?/g, '""');
  let depth = 0;
  for (const character of code.slice(0, -1)) {
    if (character === "(") {
      depth += 1;
    } else if (character === ")") {
      depth -= 1;
    }
    if (depth === 0) {
      return false;
    }
  }
  return code.startsWith("(");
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
