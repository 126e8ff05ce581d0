// Splits a line of Hazel into tokens, as finely as indentation needs.
//
// No token spans lines, not even a string or a comment, so a line can be read
// by itself.

/** The kinds of token, in the order that they are tried. */
const TOKEN = new RegExp(
  [
    // A comment, a string or a quoted label, which may not be closed yet.
    /#[^#]*#?|"[^"]*"?|`[^`]*`?/,
    // The operators that start like a delimiter, and the longer delimiters.
    /\|[|>]|(?:\$=|[=!<>])=|->|=>|\{!|!\}/,
    // A number, whose dot is no operator.
    /\d[\w.]*/,
    // A name, a keyword or a hole.
    /[\w'$?^\P{ASCII}]+/u,
    /\S/,
  ]
    .map((kind) => kind.source)
    .join("|"),
  "gu",
);

/** The closing bracket of each opening one. */
export const BRACKETS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["{!", "!}"],
]);

/** Gives the tokens of a line, without its comments. */
export function tokensOf(line: string): string[] {
  const tokens = line.replace(/\s/g, " ").match(TOKEN) ?? [];
  return tokens.filter((token) => !token.startsWith("#"));
}

/** Tells whether a token is an operator, or the first character of one. */
export function isOperator(token: string): boolean {
  return /^([-+*/<>=:.@&\\]|\|[|>]|[!$]=)/.test(token);
}

/** Gives the blanks that a line starts with. */
export function leadingBlanks(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}
