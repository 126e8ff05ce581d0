//! Operands of one token: literals, names and holes.
//!
//! The scanner is lenient, and takes `1st` as a number and `a?b` as a name.
//! Here such tokens are checked and given their values, once for expressions,
//! patterns and types alike.

use dashu_int::IBig;
use text_size::TextRange;

use super::Lowerer;
use crate::{
    ast::Literal,
    name::Name,
    problem::wording,
    tiles::{Element, TileKind},
    tokens::TokenKind,
};

/// A token that stands where an operand does.
pub(super) enum Atom {
    Name(Name),
    Underscore,
    Literal(Literal),
    Undefined,
    /// A label in backticks.
    Label(Name),
    /// A hole, with its name if it has one.
    Hole(Option<Name>),
    /// The kind in `^^kind(…)`. The brackets are the next element.
    Projector(Name),
    /// A malformed token, which has been reported.
    Invalid,
}

/// The kinds of projector that Hazel has.
const PROJECTORS: &[&str] = &[
    "fold", "probe", "statics", "type", "check", "slider", "sliderf", "text", "card",
    "csv", "table", "livelit",
];

/// The kind that any unknown projector is taken to be.
const DEFAULT_PROJECTOR: &str = "fold";

impl<'t> Lowerer<'t> {
    /// Whether the element `ahead` places on is a token that can be an operand.
    pub(super) fn atom_is_at(&self, ahead: usize) -> bool {
        let kind = self.elements.get(ahead).and_then(Element::token_kind);
        kind.is_some_and(|kind| !matches!(kind, TokenKind::Symbol | TokenKind::Keyword))
    }

    /// Takes the next element, if it is a token that can be an operand.
    pub(super) fn atom(&mut self) -> Option<Atom> {
        if !self.atom_is_at(0) {
            return None;
        }
        let token = self.take()?;
        let range = token.range;
        let text = &self.text[range];

        let atom = match token.token_kind()? {
            TokenKind::Name if text == "_" => Atom::Underscore,
            TokenKind::Name if is_well_formed_name(text) => Atom::Name(Name::new(text)),
            TokenKind::Number => match number(text) {
                Some(number) => Atom::Literal(number),
                None => self.invalid_atom(range),
            },
            TokenKind::String => {
                Atom::Literal(Literal::String(self.string_content(range).into()))
            }
            TokenKind::Constant if text == "undefined" => Atom::Undefined,
            TokenKind::Constant => Atom::Literal(Literal::Bool(text == "true")),
            TokenKind::Label => Atom::Label(Name::new(self.unquote(range, "label"))),
            TokenKind::Hole => Atom::Hole(hole_name(text)),
            TokenKind::Projector if self.next_tile_kind() == Some(TileKind::Parens) => {
                Atom::Projector(projector_kind(text))
            }
            _ => self.invalid_atom(range),
        };
        Some(atom)
    }

    fn invalid_atom(&mut self, range: TextRange) -> Atom {
        self.report(wording::invalid_token(range, &self.text[range]));
        Atom::Invalid
    }

    /// The text between the quotes of the string at `range`. Curly quotes are
    /// reported, but still make a string.
    fn string_content(&mut self, range: TextRange) -> &'t str {
        let Some(rest) = self.text[range].strip_prefix(['“', '”']) else {
            return self.unquote(range, "string");
        };
        let content = rest.strip_suffix(['”', '"']).unwrap_or(rest);
        self.report(wording::curly_quotes(range, content));
        content
    }

    /// The text between the straight quotes or backticks at `range`. If the
    /// second is missing, `what` names the token in the report.
    fn unquote(&mut self, range: TextRange, what: &str) -> &'t str {
        let (quote, rest) = self.text[range].split_at(1);
        match rest.strip_suffix(quote) {
            Some(content) => content,
            None => {
                self.report(wording::unterminated(range, what, quote));
                rest
            }
        }
    }
}

/// Whether a word from the scanner is a name. The scanner lets `'`, `?` and `^`
/// stand anywhere in a word.
fn is_well_formed_name(word: &str) -> bool {
    !word.is_empty()
        && word != "$"
        && !word.starts_with('\'')
        && !word.contains(['?', '^'])
}

/// The value of a number token, unless it is malformed.
fn number(token: &str) -> Option<Literal> {
    let digits = token.replace('_', "");
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        digits.parse::<IBig>().ok().map(Literal::Int)
    } else {
        digits.parse().ok().map(Literal::Float)
    }
}

/// The name in `?name`, if the hole has one.
fn hole_name(token: &str) -> Option<Name> {
    let name = token.strip_prefix('?')?;
    // Unnamed holes are numbered, so `?1` would be mistaken for the first.
    let starts_with_digit = name.starts_with(|c: char| c.is_ascii_digit());
    if starts_with_digit || !is_well_formed_name(name) {
        return None;
    }
    Some(Name::new(name))
}

/// The kind in `^^kind`. Anything from an underscore on is ignored.
fn projector_kind(token: &str) -> Name {
    let word = &token["^^".len()..];
    let kind = word.split('_').next().unwrap_or_default();
    Name::new(if PROJECTORS.contains(&kind) { kind } else { DEFAULT_PROJECTOR })
}
