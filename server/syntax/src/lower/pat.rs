//! Patterns.

use text_size::TextRange;

use super::{Lowerer, Opened, atom::Atom};
use crate::{
    SyntaxProblem,
    ast::{Field, Literal, Pat, PatId, PatKind},
    deeper,
    tiles::Form,
};

impl<'t> Lowerer<'t> {
    fn alloc_pat(&mut self, kind: PatKind, range: TextRange) -> PatId {
        self.pats.alloc(Pat { kind, range })
    }

    fn pat_range(&self, id: PatId) -> TextRange {
        self.pats[id].range
    }

    fn extend_pat(&mut self, first: PatId, kind: PatKind) -> PatId {
        self.alloc_pat(kind, self.since(self.pat_range(first).start()))
    }

    /// A whole slot.
    pub(super) fn pattern(&mut self) -> PatId {
        let fields = self.pattern_fields();
        self.tuple_pattern(fields)
    }

    /// The pattern of a `let`, where `f x y` was surely meant as `f(x, y)`.
    pub(super) fn definition_pattern(&mut self) -> PatId {
        let is_name = |index| {
            self.pieces.get(index).is_some_and(|piece| piece.token().is_some())
                && self.symbol(index).is_none()
        };
        if !(is_name(0) && is_name(1)) {
            return self.pattern();
        }
        let head = self.applied_pattern();
        let message = "Parameters go in brackets: `let f(x, y) = …`.";
        self.report(SyntaxProblem::new(
            self.pat_range(head) + self.base,
            "missing-operator",
            message,
        ));
        let argument = self.pattern();
        self.extend_pat(head, PatKind::Apply { head, argument })
    }

    /// A module's name is a variable, even if it is capitalised.
    pub(super) fn module_pattern(&mut self) -> PatId {
        let pat = self.pattern();
        let mut name = pat;
        while let PatKind::Annotate(inner, _) | PatKind::Parens(inner) =
            self.pats[name].kind
        {
            name = inner;
        }
        if let PatKind::Constructor(text) = self.pats[name].kind {
            self.pats[name].kind = PatKind::Var(text);
        }
        pat
    }

    fn pattern_fields(&mut self) -> Vec<Field<PatId>> {
        self.fields(None, |this, _| this.juxtaposed_patterns(), Self::pat_range)
    }

    fn tuple_pattern(&mut self, fields: Vec<Field<PatId>>) -> PatId {
        (self.lone(&fields, Self::pat_range))
            .unwrap_or_else(|range| self.alloc_pat(PatKind::Tuple(fields), range))
    }

    /// Reads `Some x` as `Some(x)` and `x y` as `x, y`, and reports them.
    fn juxtaposed_patterns(&mut self) -> PatId {
        let first = self.cons_pattern();
        let mut parts = Vec::new();
        while self.pattern_is_next() {
            parts.push(Field { label: None, value: self.cons_pattern() });
        }
        let Some(second) = parts.first() else { return first };
        let place = self.pat_range(second.value) + self.base;
        if let PatKind::Constructor(name) = self.pats[first].kind {
            let message =
                format!("A constructor's argument goes in brackets: `{name}(…)`.");
            self.report(SyntaxProblem::new(place, "missing-operator", message));
            let argument = self.tuple_pattern(parts);
            return self.extend_pat(first, PatKind::Apply { head: first, argument });
        }
        let problem = SyntaxProblem::new(
            place,
            "missing-operator",
            "A comma is missing before this pattern.",
        );
        self.report(problem.inserting(",", self.pat_range(first).end() + self.base));
        parts.insert(0, Field { label: None, value: first });
        self.tuple_pattern(parts)
    }

    fn pattern_is_next(&self) -> bool {
        !self.pieces.is_empty() && self.symbol(0).is_none_or(|symbol| symbol == "-")
    }

    fn cons_pattern(&mut self) -> PatId {
        let mut head = self.applied_pattern();
        while self.eat(":") {
            let ty = self.annotation();
            head = self.extend_pat(head, PatKind::Annotate(head, ty));
        }
        if !self.eat("::") {
            return head;
        }
        let tail = deeper(|| self.cons_pattern());
        self.extend_pat(head, PatKind::Cons(head, tail))
    }

    fn applied_pattern(&mut self) -> PatId {
        let is_present = self.pattern_is_next();
        let start = self.start(is_present);
        let kind = if is_present { self.pattern_operand() } else { PatKind::Hole };
        let mut head = self.alloc_pat(kind, self.since(start));
        while let Some(argument) = self.tile(Form::Parens, Self::bracketed_pattern) {
            head = self.extend_pat(head, PatKind::Apply { head, argument });
        }
        head
    }

    fn bracketed_pattern(&mut self, tile: &mut Opened<'t>) -> PatId {
        let is_closed = tile.problem.is_none();
        self.slot(tile, |this| {
            if this.pieces.is_empty() && is_closed {
                this.tuple_pattern(Vec::new())
            } else {
                this.pattern()
            }
        })
    }

    fn pattern_operand(&mut self) -> PatKind {
        if let Some(inner) = self.tile(Form::Parens, Self::bracketed_pattern) {
            return PatKind::Parens(inner);
        }
        if let Some(list) =
            self.tile(Form::List, |this, tile| this.slot(tile, Self::list_pattern))
        {
            return list;
        }
        let start = self.start(true);
        let is_negative = self.eat("-");
        match (self.atom(), is_negative) {
            (Some(Atom::Literal(Literal::Int(n))), true) => {
                PatKind::Literal(Literal::Int(-n))
            }
            (Some(Atom::Literal(Literal::Float(x))), true) => {
                PatKind::Literal(Literal::Float(-x))
            }
            (Some(Atom::Hole(_) | Atom::Invalid), _) | (None, true) => PatKind::Hole,
            (Some(Atom::Name(name)), false) if name.is_capitalized() => {
                PatKind::Constructor(name)
            }
            (Some(Atom::Name(name)), false) => PatKind::Var(name),
            (Some(Atom::Underscore), false) => PatKind::Wildcard,
            (Some(Atom::Literal(literal)), false) => PatKind::Literal(literal),
            (Some(Atom::Projector(kind)), false) => (self
                .tile(Form::Parens, Self::bracketed_pattern))
            .map_or(PatKind::Hole, |inner| PatKind::Projector(kind, inner)),
            (Some(_), _) => {
                let range = self.since(start) + self.base;
                self.report(SyntaxProblem::new(
                    range,
                    "unexpected",
                    "This is not a pattern.",
                ));
                PatKind::Hole
            }
            (None, false) => {
                self.skip_junk();
                PatKind::Hole
            }
        }
    }

    fn list_pattern(&mut self) -> PatKind {
        let fields =
            if self.pieces.is_empty() { Vec::new() } else { self.pattern_fields() };
        let element = |field: Field<PatId>| match field.label {
            Some(label) => {
                let range = label.range.cover(self.pat_range(field.value));
                self.alloc_pat(PatKind::Tuple(vec![field]), range)
            }
            None => field.value,
        };
        PatKind::List(fields.into_iter().map(element).collect())
    }
}
