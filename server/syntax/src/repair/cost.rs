//! How unlikely each part of a guess is. The search adds these up, and takes
//! the guess that costs least.
//!
//! The figures say only how things rank against one edit. They were chosen by
//! the slips in `ide/tests/slips`, which fail if they are much worse.

use std::cmp::Ordering;

use super::{
    clues::indent_after_separator,
    form::Role,
    lexeme::{Lexeme, starts_expression},
    matcher::{Input, Match},
    stack::Frame,
};

pub(super) type Cost = u64;

/// Supplying a delimiter at the end of a line, where typing usually stops.
pub(super) const CLOSER: Cost = 100;

/// What is added for a delimiter that is supplied within a line.
const WITHIN_LINE: Cost = 10;

/// What is taken off for a delimiter that is supplied before a blank line.
const BEFORE_PARAGRAPH: Cost = 15;

/// What is taken off for a delimiter that is supplied before the `,` or `;`
/// that ends a line, rather than after it.
const BEFORE_SEPARATOR: Cost = 5;

/// Supplying a delimiter where the text was just edited. `f(g([1` is one slip.
pub(super) const FURTHER_CLOSER: Cost = 12;

/// What the tiles that a guess has open are expected to add. It is more than a
/// closer, since a tile that is still open long after a slip is seldom meant to
/// be.
pub(super) const OPEN_TILES: Cost = 160;

/// Supplying the first delimiter of a tile, such as an `if`, to start a line.
const OPENER: Cost = 102;

/// Supplying the rest of a delimiter whose first letters are there.
pub(super) const STUB: Cost = 60;

/// Taking a keyword in a pattern for the name of a variable.
pub(super) const KEYWORD_BOUND: Cost = 60;

/// Taking that keyword for a use of the variable.
pub(super) const KEYWORD_USED: Cost = 10;

/// Skipping a token that nothing can take.
const STRAY: Cost = 100;

/// Skipping a keyword that opens a tile. Few are typed by mistake.
const STRAY_KEYWORD: Cost = 160;

/// Skipping a `|`, which more often follows a rule that is half typed.
const STRAY_BAR: Cost = 115;

/// Skipping an opening bracket. Closing it makes for the clearer message, so it
/// is skipped only if closing it would do harm.
pub(super) const STRAY_BRACKET: Cost = 135;

/// Skipping the mark that opens a quote, rather than closing the quote.
pub(super) const STRAY_QUOTE: Cost = 30;

/// Skipping a closer that a tile can take, on the strength of layout alone.
pub(super) const EARLY_CLOSER: Cost = 105;

/// Reading on past a definition that starts where an operator is missing. It is
/// more than a closer, or a row of definitions with no `in` would be nested.
pub(super) const JOINT: Cost = 102;

/// Ending a quote before its line does, for each token that it leaves out.
pub(super) const UNQUOTED_TOKEN: Cost = 1;

/// Ending a scope, or quoting a binder, just before its variable is used.
pub(super) const LOST_VARIABLE: Cost = 45;

/// A pattern in which something other than a constructor is applied.
pub(super) const MISAPPLIED_PATTERN: Cost = 50;

const MISSING_OPERAND: Cost = 30;
const MISSING_OPERATOR: Cost = 50;
const MISPLACED_EQUALS: Cost = 90;

/// A comma outside brackets that ends the body of a function or an `if`.
const COMMA_AFTER_BODY: Cost = 50;

/// Ending a member with `in`, which is allowed but rare.
const MEMBER_WITH_IN: Cost = 40;

/// A line that starts with `(`, read as the arguments of the line before.
const DETACHED_ARGUMENTS: Cost = 20;

/// A line in a tile that starts left of the line on which the tile opens.
const OUTDENTED: Cost = 60;

/// A line in a tile that starts level with the line on which the tile opens.
const LEVEL: Cost = 25;

/// A delimiter that starts a line right of the line on which its tile opens.
const INDENTED_DELIMITER: Cost = 10;

/// A rule that is level with the rule in whose line its `case` opens.
const STOLEN_RULE: Cost = 30;

/// A line that starts right of the line that opens the tile just closed.
const INDENTED_AFTER_CLOSER: Cost = 40;

/// The cost of supplying a delimiter before the lexeme at `index`, or at the
/// end of the text.
pub(super) fn of_closer(lexemes: &[Lexeme], index: usize) -> Cost {
    match lexemes.get(index) {
        Some(next) if next.starts_paragraph => CLOSER - BEFORE_PARAGRAPH,
        Some(_) if indent_after_separator(lexemes, index).is_some() => {
            CLOSER - BEFORE_SEPARATOR
        }
        Some(next) if next.line != index => CLOSER + WITHIN_LINE,
        _ => CLOSER,
    }
}

/// The cost of supplying an opener before `next`, the lexeme at `index`.
pub(super) fn of_opener(next: &Lexeme, index: usize) -> Cost {
    if next.line == index { OPENER } else { OPENER + WITHIN_LINE }
}

/// The cost of skipping `symbol`, which nothing can take.
pub(super) fn of_stray(symbol: &str) -> Cost {
    match symbol {
        "|" => STRAY_BAR,
        _ if symbol.starts_with(char::is_alphabetic) && starts_expression(symbol) => {
            STRAY_KEYWORD
        }
        _ => STRAY,
    }
}

/// The cost of what a match found lacking or odd, whatever the layout.
pub(super) fn of_flaws(found: &Match, input: Input) -> Cost {
    let ends_member = found.continued.is_some_and(|tile| tile.form.role == Role::Member);
    let flaws = [
        (found.lacks_operand, MISSING_OPERAND),
        (found.lacks_operator, MISSING_OPERATOR),
        (found.is_misplaced_equals, MISPLACED_EQUALS),
        (found.is_comma_after_body, COMMA_AFTER_BODY),
        (ends_member && input.symbol == "in", MEMBER_WITH_IN),
    ];
    flaws
        .into_iter()
        .filter(|&(is_found, _)| is_found)
        .map(|(_, cost)| cost)
        .sum()
}

/// The first symbol of a line, and what it follows.
pub(super) struct LineStart<'a> {
    pub input: Input<'a>,
    /// The last lexeme of the line before.
    pub previous: &'a Lexeme<'a>,
    /// The first symbol of that line.
    pub previous_start: &'a str,
    /// The innermost tile that is open before the symbol.
    pub inside: Option<Frame>,
    /// The indentation of a definition or bracket that has just been closed.
    pub closed_indent: Option<usize>,
    pub is_after_operand: bool,
}

impl LineStart<'_> {
    /// The cost of the line's indentation, if its symbol is matched as `found`.
    pub fn cost(&self, found: &Match) -> Cost {
        let Input { symbol, indent, .. } = self.input;
        if let Some(tile) = found.continued {
            return match indent.cmp(&tile.indent) {
                Ordering::Less => OUTDENTED,
                Ordering::Equal if symbol == "|" && self.follows_rule_with(tile) => {
                    STOLEN_RULE
                }
                Ordering::Equal => 0,
                Ordering::Greater if symbol == "|" => 0,
                Ordering::Greater => INDENTED_DELIMITER,
            };
        }

        let mut cost = self.inside.map_or(0, |tile| self.cost_inside(tile));
        if self.closed_indent.is_some_and(|closed| indent > closed) {
            cost += INDENTED_AFTER_CLOSER;
        }
        if symbol == "(" && self.is_after_operand {
            cost += DETACHED_ARGUMENTS;
        }
        cost
    }

    /// Whether the line before starts a rule, and opens `tile`.
    fn follows_rule_with(&self, tile: Frame) -> bool {
        self.previous_start == "|" && self.previous.line < tile.opener
    }

    /// The cost of the line's being part of `tile`.
    fn cost_inside(&self, tile: Frame) -> Cost {
        let Input { symbol, indent, .. } = self.input;

        // Only the first of a row of such lines counts, or a text with no
        // indentation at all would be cut to pieces.
        let follows_opener = self.previous.line <= tile.opener;
        let follows_its_like = !follows_opener && self.previous.indent <= indent;
        if indent > tile.indent || follows_its_like {
            return 0;
        }
        if indent < tile.indent {
            return OUTDENTED;
        }

        // A function or an operator is far more often a continuation than the
        // start of something new.
        let continues = matches!(symbol, "fun" | "typfun") || !starts_expression(symbol);
        if continues { 0 } else { LEVEL }
    }
}
