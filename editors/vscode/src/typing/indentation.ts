// Works out how far to indent a line, in the style of `filbert fmt`.
//
// VS Code's own rules see only the line above, so they cannot find the `case`
// of an `end`. Here the lines above are read into a stack of the forms that are
// still open, and the line's first token picks the one to line up with. Columns
// are taken from the text, so a layout that the author chose is carried on.

import { BRACKETS, isOperator, leadingBlanks, tokensOf } from "./tokens";

/**
 * How many lines above are read at most, so that a key is quick in any file.
 */
const MAX_LINES_READ = 1000;

/**
 * A line that starts an item. No form is open there, so reading starts at one.
 */
const ITEM_START = /^(let|type|module|test)\s/;

/** The words that open a form that `in` closes. */
const STATEMENTS = ["let", "type", "module", "use"];

/**
 * The words that `in` closes only if an operand follows. Otherwise they are
 * names.
 */
const FILTERS = ["hide", "eval", "pause", "debug"];

const FUNCTIONS = ["fun", "fix", "typfun"];

/** For each delimiter that goes on with a form, the slots that it can end. */
const ENDED_SLOTS = new Map([
  ["in", ["let", "="]],
  ["then", ["if"]],
  ["else", ["then"]],
  ["|", ["case", "|"]],
  ["end", ["case", "|", "test"]],
  [")", ["("]],
  ["]", ["["]],
  ["}", ["{"]],
  ["!}", ["{!"]],
]);

/** The slots that have no closer. They end with whatever they are in. */
const UNCLOSED_SLOTS = ["->", "else"];

/** A form whose end has not been read yet. */
interface Form {
  /** The slot that is being read, named by the delimiter before it. */
  slot: string;
  /** The indentation of the line on which the form starts. */
  home: number;
  /** The indentation of the form's next delimiter. */
  delimiter: number;
  /** The indentation of the slot's content. */
  content: number;
  /** Whether some of the slot's content has started a line. */
  isBroken: boolean;
  /** The indentation of a line that goes on with the expression being read. */
  continuation?: number;
}

/** Where a token stands. */
interface Place {
  /** The indentation of the token's line. */
  indent: number;
  startsLine: boolean;
}

/** The text to be indented. */
export interface Lines {
  at(index: number): string;
  /** The columns of a tab, and of one level of indentation. */
  step: number;
}

/** Gives the column at which a line should start. */
export function indentationOf(lines: Lines, index: number): number {
  const reader = new Reader(lines.step);
  for (let above = startOfReading(lines, index); above < index; above++) {
    reader.readLine(lines.at(above));
  }
  return reader.indentationFor(leaderOf(lines.at(index)));
}

/**
 * Gives a line's first token if that has a say in its indentation, as `end` and
 * `|>` have. Otherwise gives the empty string.
 */
export function leaderOf(line: string): string {
  const first = tokensOf(line)[0] ?? "";
  const hasSay = ENDED_SLOTS.has(first) || isOperator(first) || first === ",";
  return hasSay ? first : "";
}

/** Finds the line that starts the item above a line. */
function startOfReading(lines: Lines, index: number): number {
  const earliest = Math.max(0, index - MAX_LINES_READ);
  for (let above = index - 1; above > earliest; above--) {
    if (ITEM_START.test(lines.at(above))) {
      return above;
    }
  }
  return earliest;
}

/** Reads lines in order, and keeps track of the forms that they leave open. */
class Reader {
  /** The file itself, which is around every form. */
  private readonly file: Form = {
    slot: "file",
    home: 0,
    delimiter: 0,
    content: 0,
    isBroken: true,
  };
  /** The open forms, innermost last. */
  private readonly forms: Form[] = [];
  /** The last token that was read. */
  private previous = "";
  /**
   * Whether that token ends an operand, so that an expression could end there.
   */
  private isAfterOperand = false;

  constructor(private readonly step: number) {}

  private get innermost(): Form {
    return this.forms.at(-1) ?? this.file;
  }

  /** Gives the indentation of the next line, given its leader. */
  indentationFor(leader: string): number {
    const ended = this.formEndedBy(leader);
    if (ended && !this.isEarlyCloser(ended)) {
      return ended.delimiter;
    }
    if (leader === ",") {
      return this.waitingForm().home;
    }
    if (this.isAfterOperand && !isOperator(leader)) {
      return this.indentationAfterExpression();
    }
    return this.innermost.continuation ?? this.innermost.content;
  }

  /**
   * Tells whether a form is in brackets that still lack an operand. Their
   * closer is then one that Enter pushed down, and the operand will be typed
   * before it.
   */
  private isEarlyCloser(form: Form): boolean {
    const mayClose = this.isAfterOperand || [form.slot, ";"].includes(this.previous);
    return BRACKETS.has(form.slot) && !mayClose;
  }

  /**
   * Gives the indentation of a line that follows a whole expression. A
   * delimiter is likely to come next, so the cursor waits where it moves least.
   */
  private indentationAfterExpression(): number {
    const waiting = this.waitingForm();
    if (waiting.slot === "|") {
      return waiting.delimiter;
    }
    const candidates = this.forms.slice(Math.max(0, this.forms.indexOf(waiting)));
    const broken = candidates.findLast((form) => form.isBroken);
    return broken?.content ?? waiting.delimiter;
  }

  readLine(line: string): void {
    const indent = leadingBlanks(line).replaceAll("\t", " ".repeat(this.step)).length;
    const tokens = tokensOf(line);
    for (const [index, token] of tokens.entries()) {
      const isKeyword = FILTERS.includes(token) && startsOperand(tokens[index + 1]);
      this.read(isKeyword ? "use" : token, { indent, startsLine: index === 0 });
      this.previous = token;
    }
  }

  private read(token: string, place: Place): void {
    const ended = this.formEndedBy(token);
    if (ended) {
      this.closeInside(ended);
      this.readDelimiter(token, ended, place);
    } else if (token === "," || token === ";") {
      this.readSeparator(token);
    } else if (token === "=" || token === "->" || token === "=>") {
      this.readBinder(token, place);
    } else {
      this.readContent(token, place);
    }
  }

  /** Reads a delimiter that ends a slot of the innermost form. */
  private readDelimiter(token: string, form: Form, place: Place): void {
    const hasNextSlot = token === "then" || token === "else" || token === "|";
    this.isAfterOperand = !hasNextSlot && token !== "in";
    if (!hasNextSlot) {
      this.forms.pop();
      if (token === "in") {
        this.innermost.continuation = undefined;
      }
      return;
    }

    if (place.startsLine) {
      form.home = place.indent;
      form.delimiter = place.indent;
    }
    this.startSlot(form, token);
  }

  /** Reads the `,` or `;` after which a new expression starts. */
  private readSeparator(token: string): void {
    const waiting = this.waitingForm();
    const isMember = isStatement(waiting) && this.around(waiting).slot === "{";
    if (token === ",") {
      this.closeInside(waiting);
    } else if (isMember) {
      this.closeInside(this.around(waiting));
    } else {
      // A body on lines of its own goes on after a `;`. One on a single line is
      // taken to be over.
      while (this.innermost !== waiting && !this.innermost.isBroken) {
        this.forms.pop();
      }
    }
    this.innermost.continuation = undefined;
    this.isAfterOperand = false;
  }

  /** Reads the `=`, `->` or `=>` between a pattern or a label, and a value. */
  private readBinder(token: string, place: Place): void {
    const form = this.innermost;
    const endsPattern =
      (form.slot === "let" && token === "=") || (form.slot === "fun" && token === "->");
    if (endsPattern) {
      this.startSlot(form, token);
    } else if (token === "=>") {
      form.continuation = undefined;
    } else if (token === "=") {
      form.continuation = place.indent + this.step;
    }
    this.isAfterOperand = false;
  }

  /** Reads an operand, an operator, or the first token of a form. */
  private readContent(token: string, place: Place): void {
    const isNewStatement = STATEMENTS.includes(token) && this.isAfterOperand;
    if (isNewStatement) {
      this.closeUnfinishedStatement();
    }

    // An `else if` goes on with the `if` before it, and is no deeper.
    const form = this.innermost;
    const isLink = token === "if" && this.previous === "else" && !place.startsLine;
    if (isLink && form.slot === "else") {
      this.startSlot(form, token);
      return;
    }

    if (form.continuation === undefined) {
      this.startExpression(form, place);
    }
    const slot = slotOpenedBy(token);
    if (slot !== undefined) {
      this.open(slot, place);
    }
    this.isAfterOperand = slot === undefined && !isOperator(token) && token !== "!";
  }

  /** Notes where an expression starts in a form's slot. */
  private startExpression(form: Form, { indent, startsLine }: Place): void {
    form.continuation = startsLine ? indent : indent + this.step;
    if (!startsLine) {
      return;
    }
    form.content = indent;
    form.isBroken = true;

    // When a branch has a line of its own, `else` goes where the `if` line is.
    if (form.slot === "then") {
      form.delimiter = form.home;
    }
  }

  private open(slot: string, { indent, startsLine }: Place): void {
    // The rules or branches of a form that starts mid-line hang under that
    // line.
    const hangs = !startsLine && (slot === "case" || slot === "if");
    this.forms.push({
      slot,
      home: indent,
      delimiter: hangs ? indent + this.step : indent,
      content: indent + this.step,
      isBroken: false,
    });
  }

  private startSlot(form: Form, slot: string): void {
    form.slot = slot;
    form.content = form.home + this.step;
    form.isBroken = false;
    form.continuation = undefined;
  }

  /**
   * Closes a `let` that lacks its `in`, so that the later ones do not drift.
   */
  private closeUnfinishedStatement(): void {
    const waiting = this.waitingForm();
    if (isStatement(waiting)) {
      this.closeInside(this.around(waiting));
    }
    this.innermost.continuation = undefined;
  }

  /**
   * Finds the form in which a token ends a slot. Only a bracket passes
   * brackets.
   */
  private formEndedBy(token: string): Form | undefined {
    const slots = ENDED_SLOTS.get(token);
    if (!slots) {
      return undefined;
    }
    const passesBrackets = slots.some((slot) => BRACKETS.has(slot));
    const found = this.forms.findLast(
      ({ slot }) => slots.includes(slot) || (BRACKETS.has(slot) && !passesBrackets),
    );
    return found && slots.includes(found.slot) ? found : undefined;
  }

  /**
   * Finds the innermost form that waits for a closer, or else gives the file.
   */
  private waitingForm(): Form {
    const found = this.forms.findLast(({ slot }) => !UNCLOSED_SLOTS.includes(slot));
    return found ?? this.file;
  }

  private around(form: Form): Form {
    return this.forms[this.forms.lastIndexOf(form) - 1] ?? this.file;
  }

  /** Closes every form inside one, which becomes the innermost. */
  private closeInside(form: Form): void {
    this.forms.length = this.forms.lastIndexOf(form) + 1;
  }
}

/** Gives the first slot of the form that a token opens, if it opens one. */
function slotOpenedBy(token: string): string | undefined {
  if (STATEMENTS.includes(token)) {
    return "let";
  }
  if (FUNCTIONS.includes(token)) {
    return "fun";
  }
  const opens = BRACKETS.has(token) || ["if", "case", "test"].includes(token);
  return opens ? token : undefined;
}

function isStatement(form: Form): boolean {
  return form.slot === "let" || form.slot === "=";
}

/** Tells whether a token starts an operand that is not in brackets. */
function startsOperand(token: string | undefined): boolean {
  return token !== undefined && /^[\w$?"]/.test(token) && !ENDED_SLOTS.has(token);
}
