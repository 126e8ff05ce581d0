//! Literals, names and labels.

use dashu_int::IBig;
use text_size::TextRange;

use super::Lowerer;
use crate::{
    Name, SyntaxProblem, TokenKind,
    ast::{Binder, Field, Label, LabelKind, Literal},
    tiles::Form,
};

/// A token in operand position, of whatever sort.
pub(super) enum Atom {
    Name(Name),
    Underscore,
    Literal(Literal),
    Undefined,
    Label(Name),
    Hole(Option<Name>),
    Projector(Name),
    /// Already reported.
    Invalid,
}

const PROJECTORS: &[&str] = &[
    "fold", "probe", "statics", "type", "check", "slider", "sliderf", "text", "card",
    "csv", "table", "livelit",
];

impl Lowerer<'_> {
    pub(super) fn atom(&mut self) -> Option<Atom> {
        let (kind, text, range) = self.take_atom()?;
        let atom = match kind {
            TokenKind::Name if text == "_" => Some(Atom::Underscore),
            TokenKind::Name => is_name(text).then(|| Atom::Name(Name::new(text))),
            TokenKind::Number => number(text).map(Atom::Literal),
            TokenKind::String => {
                Some(Atom::Literal(Literal::String(self.string(text, range).into())))
            }
            TokenKind::Constant if text == "undefined" => Some(Atom::Undefined),
            TokenKind::Constant => Some(Atom::Literal(Literal::Bool(text == "true"))),
            TokenKind::Label => {
                Some(Atom::Label(Name::new(self.quoted(text, range, "label"))))
            }
            TokenKind::Hole => {
                let name = text.strip_prefix('?').filter(|name| is_name(name));
                // A number is no name: it would be mistaken for the hole that has that number.
                let name =
                    name.filter(|name| !name.starts_with(|c: char| c.is_ascii_digit()));
                Some(Atom::Hole(name.map(Name::new)))
            }
            TokenKind::Projector if self.form() == Some(Form::Parens) => {
                let kind = text[2..].split('_').next().unwrap_or_default();
                let kind = if PROJECTORS.contains(&kind) { kind } else { "fold" };
                Some(Atom::Projector(Name::new(kind)))
            }
            _ => None,
        };
        Some(atom.unwrap_or_else(|| {
            self.report(SyntaxProblem::invalid_token(range, text));
            Atom::Invalid
        }))
    }

    fn string<'a>(&mut self, text: &'a str, range: TextRange) -> &'a str {
        let Some(rest) = text.strip_prefix(['“', '”']) else {
            return self.quoted(text, range, "string");
        };
        let content = rest.strip_suffix(['”', '"']).unwrap_or(rest);
        self.report(SyntaxProblem::curly_quotes(range, content));
        content
    }

    fn quoted<'a>(&mut self, text: &'a str, range: TextRange, what: &str) -> &'a str {
        let (quote, rest) = text.split_at(1);
        rest.strip_suffix(quote).unwrap_or_else(|| {
            self.report(SyntaxProblem::unterminated(range, what, quote));
            rest
        })
    }

    /// The label after a dot or before `=`.
    pub(super) fn label(&mut self) -> Label {
        let is_present = self.pieces.front().is_some_and(|piece| !piece.released)
            && self.symbol(0).is_none()
            && self.form().is_none();
        let start = self.start(is_present);
        let kind = match is_present.then(|| self.atom()).flatten() {
            Some(Atom::Name(name) | Atom::Label(name)) => LabelKind::Named(name),
            Some(Atom::Underscore) => LabelKind::Blank,
            Some(Atom::Hole(_) | Atom::Invalid) | None => LabelKind::Hole,
            Some(_) => LabelKind::Malformed,
        };
        Label { kind, range: self.since(start) }
    }

    pub(super) fn label_is_next(&self) -> bool {
        self.symbol(1) == Some("=") && self.symbol(0).is_none() && self.form().is_none()
    }

    /// Values separated by commas, each with an optional label. `first` may have been read already.
    pub(super) fn fields<T: Copy>(
        &mut self,
        mut first: Option<T>,
        mut value: impl FnMut(&mut Self, bool) -> T,
        range: impl Fn(&Self, T) -> TextRange,
    ) -> Vec<Field<T>> {
        let mut fields = Vec::new();
        loop {
            let label = (first.is_none() && self.label_is_next()).then(|| self.label());
            let is_plain_first = !(label.is_some() && self.eat("=")) && fields.is_empty();
            let mut field = Field {
                label,
                value: first.take().unwrap_or_else(|| value(self, is_plain_first)),
            };
            while self.eat("=") {
                let label = Label {
                    kind: LabelKind::Malformed,
                    range: range(self, field.value),
                };
                field = Field { label: Some(label), value: value(self, false) };
            }
            fields.push(field);
            if !self.eat(",") {
                return fields;
            }
        }
    }

    /// The one value of `fields`, or else the range that they cover as a tuple.
    pub(super) fn lone<T: Copy>(
        &self,
        fields: &[Field<T>],
        range: impl Fn(&Self, T) -> TextRange,
    ) -> Result<T, TextRange> {
        match fields {
            [Field { label: None, value }] => Ok(*value),
            [first, ..] => Err(self.since(
                first
                    .label
                    .map_or(range(self, first.value), |label| label.range)
                    .start(),
            )),
            [] => Err(self.since(self.start(false))),
        }
    }

    /// The whole slot, as the name that a `type`, `typfun`, `poly` or `rec` binds.
    pub(super) fn binder(&mut self) -> Binder {
        if let Some(binder) =
            self.tile(Form::Parens, |this, tile| this.slot(tile, Self::binder))
        {
            return binder;
        }
        let start = self.start(true);
        let atom = self.atom();
        let range = self.since(start);
        if self.form() == Some(Form::Parens)
            && let Some(parameters) = self.take()
        {
            let message =
                "A type takes no parameters. Write `?` where any type may stand.";
            self.report(SyntaxProblem::new(parameters.range, "unsupported", message));
        }
        let name = match atom {
            Some(Atom::Name(name)) => Some(name),
            Some(Atom::Projector(_) | Atom::Hole(_) | Atom::Invalid) | None => None,
            Some(_) => {
                self.report(SyntaxProblem::new(
                    range + self.base,
                    "unexpected",
                    "A name belongs here.",
                ));
                None
            }
        };
        Binder { name, range }
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text != "$"
        && !text.starts_with('\'')
        && !text.contains(['?', '^'])
}

fn number(text: &str) -> Option<Literal> {
    let digits = text.replace('_', "");
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        digits.parse::<IBig>().ok().map(Literal::Int)
    } else {
        digits.parse().ok().map(Literal::Float)
    }
}
