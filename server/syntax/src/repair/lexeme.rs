//! The tokens of a text as the repair sees them: no comments, all operands
//! alike, and each with its place in the layout.

use text_size::{TextRange, TextSize};

use crate::{
    indent::{indentation, line_breaks},
    tokens::{Token, TokenKind},
};

/// The symbol of every operand of one token.
pub(super) const ATOM: &str = "?";

/// The symbol of every infix operator that the grammar does not tell apart.
pub(super) const OPERATOR: &str = "~";

/// The symbol of a comment that is not closed on its line.
pub(super) const OPEN_COMMENT: &str = "#";

/// A token that has a say in how delimiters match.
#[derive(Clone, Copy)]
pub(super) struct Lexeme<'t> {
    /// The token's text, or one text that stands for all that match alike.
    pub symbol: &'t str,
    /// The token's text, if it is a variable.
    pub variable: Option<&'t str>,
    /// Whether the token is the name of a constructor, a type or a module.
    pub is_capitalized: bool,
    pub range: TextRange,
    /// The index of the first lexeme on this one's line.
    pub line: usize,
    /// How far that line is indented.
    pub indent: usize,
    /// Whether a line with no code lies between this lexeme and the one before.
    pub starts_paragraph: bool,
    pub quoting: Quoting,
}

/// What a lexeme has to do with a string, label or comment that is not closed.
///
/// The scanner ends such a *quote* with its line. But in `f("a) in` the quote
/// was meant to end sooner, so the rest of the line is read as code too, and
/// the search decides how much of it is quoted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quoting {
    Outside,
    /// The lexeme opens a quote.
    Opens {
        /// The character that would close the quote.
        closer: &'static str,
        line_end: TextSize,
    },
    /// The lexeme follows the opener of a quote on its line.
    Follows,
}

/// The lexemes of `text`. `tokens_of` lists the tokens of a part of it.
pub(super) fn lexemes<'t>(
    text: &'t str,
    tokens: &[Token],
    mut tokens_of: impl FnMut(TextRange) -> Vec<Token>,
) -> Vec<Lexeme<'t>> {
    let mut row = Row { text, lexemes: Vec::with_capacity(tokens.len()) };
    for (index, &token) in tokens.iter().enumerate() {
        let Some(closer) = lacking_quote(text, token) else {
            row.push_code(token, tokens.get(index + 1), Quoting::Outside);
            continue;
        };

        let line_end = token.range.end();
        let mark = text[token.range].chars().next().map_or(0.into(), TextSize::of);
        let mut opener = TextRange::at(token.range.start(), mark);
        let mut rest = tokens_of(TextRange::new(opener.end(), line_end));

        // Ending the quote early would only open another one.
        if rest.last().is_some_and(|&last| is_open_operand(text, last)) {
            opener = token.range;
            rest.clear();
        }

        let symbol = if token.kind == TokenKind::Comment { OPEN_COMMENT } else { ATOM };
        row.push(symbol, opener, Quoting::Opens { closer, line_end });
        for (index, &token) in rest.iter().enumerate() {
            row.push_code(token, rest.get(index + 1), Quoting::Follows);
        }
    }
    row.lexemes
}

/// The lexemes of a text so far.
struct Row<'t> {
    text: &'t str,
    lexemes: Vec<Lexeme<'t>>,
}

impl<'t> Row<'t> {
    /// Adds `token`, unless it is a comment. `next` is the token after it.
    fn push_code(&mut self, token: Token, next: Option<&Token>, quoting: Quoting) {
        if token.kind != TokenKind::Comment {
            self.push(symbol_of(self.text, token, next), token.range, quoting);
        }
    }

    fn push(&mut self, symbol: &'t str, range: TextRange, quoting: Quoting) {
        let previous = self.lexemes.last();
        let previous_end = previous.map_or(0.into(), |lexeme| lexeme.range.end());
        let between = &self.text[TextRange::new(previous_end, range.start())];
        let breaks = line_breaks(between).count() - between.matches("\r\n").count();

        let (line, indent) = match previous {
            Some(previous) if breaks == 0 => (previous.line, previous.indent),
            _ => (self.lexemes.len(), indentation(self.text, range.start())),
        };
        let word = &self.text[range];
        let is_variable = symbol == ATOM && word.starts_with(char::is_lowercase);
        self.lexemes.push(Lexeme {
            symbol,
            variable: is_variable.then_some(word),
            is_capitalized: word.starts_with(char::is_uppercase),
            range,
            line,
            indent,
            starts_paragraph: previous.is_some() && breaks > 1,
            quoting,
        });
    }
}

impl Lexeme<'_> {
    pub fn follows_quote(&self) -> bool {
        self.quoting == Quoting::Follows
    }

    /// Whether the lexeme is the start of `delimiter`, but not all of it.
    pub fn is_stub_of(&self, delimiter: &str) -> bool {
        let text = self.variable.unwrap_or(self.symbol);
        text.len() < delimiter.len() && delimiter.starts_with(text)
    }

    /// Whether the lexeme is just the mark that opens an unclosed quote.
    pub fn is_quote_mark(&self) -> bool {
        let Quoting::Opens { line_end, .. } = self.quoting else { return false };
        self.range.end() < line_end
    }
}

/// The symbol that stands for `token`, which `next` follows.
fn symbol_of<'t>(text: &'t str, token: Token, next: Option<&Token>) -> &'t str {
    let word = &text[token.range];
    match word {
        "hide" | "eval" | "pause" | "debug" => {
            let is_filter = next.is_some_and(|&next| starts_template(text, token, next));
            if is_filter { "hide" } else { ATOM }
        }
        "fix" => "fun",
        "(" | ")" | "[" | "]" | "{" | "}" | "{!" | "!}" | "@<" | ">" | "," | ";"
        | ":" | "::" | "=" | "=>" | "->" | "|" | "." | "..." | "+" | "-" | "!" => word,
        _ => match token.kind {
            TokenKind::Symbol => OPERATOR,
            TokenKind::Keyword if word.contains('_') => "proof_of",
            TokenKind::Keyword => word,
            // A keyword that nothing took has the kind of any other junk.
            TokenKind::Invalid if word.starts_with(char::is_alphabetic) => word,
            _ => ATOM,
        },
    }
}

/// Whether `next` makes a filter of the `eval` or the like before it. The
/// scanner has the same rule, but applies it only where it expects an operand.
fn starts_template(text: &str, word: Token, next: Token) -> bool {
    let symbol = symbol_of(text, next, None);
    word.range.end() < next.range.start()
        && next.kind != TokenKind::Comment
        && starts_expression(symbol)
        && !matches!(symbol, "(" | "[")
}

/// Whether `symbol` can start an expression, and cannot be an infix operator.
pub(super) fn starts_expression(symbol: &str) -> bool {
    starts_item(symbol)
        || matches!(symbol, ATOM | "(" | "[" | "{" | "{!" | "!" | "if" | "case" | "hint")
        || matches!(symbol, "fun" | "typfun" | "forall")
        || matches!(symbol, "use" | "theorem" | "hide" | "proof_of")
}

/// Whether `symbol` usually starts an item or a member.
pub(super) fn starts_item(symbol: &str) -> bool {
    matches!(symbol, "let" | "type" | "module" | "test")
}

/// The character that `token` lacks, if it is an unclosed quote.
fn lacking_quote(text: &str, token: Token) -> Option<&'static str> {
    let mut characters = text[token.range].chars();
    let first = characters.next()?;
    let closer = match token.kind {
        TokenKind::String => "\"",
        TokenKind::Label => "`",
        TokenKind::Comment if first == '#' => "#",
        _ => return None,
    };

    // Either kind of quotation mark closes a string that a curly one opens.
    let rest = characters.as_str();
    let is_closed = rest.ends_with(closer) || (!first.is_ascii() && rest.ends_with('”'));
    (!is_closed).then_some(closer)
}

/// Whether `token` is an unclosed string or label.
fn is_open_operand(text: &str, token: Token) -> bool {
    token.kind != TokenKind::Comment && lacking_quote(text, token).is_some()
}
