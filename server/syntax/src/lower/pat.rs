//! Patterns, from the loosest form to the tightest: commas, `::`, `: T`,
//! `C(p)`, and operands.
//!
//! A pattern that is written as in another language, such as `Some x`, is
//! reported and then read as it was meant, so that its variables are bound.

use text_size::{TextRange, TextSize};

use super::{Lowerer, atom::Atom};
use crate::{
    ast::{Field, Literal, Pat, PatId, PatKind},
    limits::deeper,
    problem::wording,
    tiles::TileKind,
};

impl Lowerer<'_> {
    /// A whole segment, as a pattern.
    pub(super) fn pattern(&mut self) -> PatId {
        let fields = self.pattern_fields();
        self.tuple_or_value(fields)
    }

    /// A whole segment, as the pattern of a `let`. There `f x y` was surely
    /// meant as `f(x, y)`.
    pub(super) fn definition_pattern(&mut self) -> PatId {
        let starts_with_two_atoms = self.atom_is_at(0) && self.atom_is_at(1);
        if !starts_with_two_atoms {
            return self.pattern();
        }

        let head = self.applied_pattern();
        let head_range = self.in_file(self.pats[head].range);
        self.report(wording::unbracketed_parameters(head_range));
        let argument = self.pattern();
        self.extend_pat(head, PatKind::Apply { head, argument })
    }

    /// A whole segment, as the pattern of a `module`. The module's name is a
    /// variable, even if it is capitalised.
    pub(super) fn module_pattern(&mut self) -> PatId {
        let pat = self.pattern();

        let mut innermost = pat;
        while let PatKind::Annotate(inner, _) | PatKind::Parens(inner) =
            self.pats[innermost].kind
        {
            innermost = inner;
        }
        if let PatKind::Constructor(name) = self.pats[innermost].kind {
            self.pats[innermost].kind = PatKind::Var(name);
        }
        pat
    }

    fn pattern_fields(&mut self) -> Vec<Field<PatId>> {
        self.fields(None, |this, _| this.juxtaposed_patterns())
    }

    /// A pattern with no comma outside its tiles. Reads `Some x` as `Some(x)`
    /// and `x y` as `x, y`, and reports them.
    fn juxtaposed_patterns(&mut self) -> PatId {
        let first = self.cons_pattern();
        let mut others = Vec::new();
        while self.pattern_is_next() {
            others.push(Field { label: None, value: self.cons_pattern() });
        }
        let Some(second) = others.first() else { return first };
        let second_range = self.in_file(self.pats[second.value].range);

        if let PatKind::Constructor(name) = self.pats[first].kind {
            self.report(wording::unbracketed_payload(second_range, name));
            let argument = self.tuple_or_value(others);
            return self.extend_pat(first, PatKind::Apply { head: first, argument });
        }

        let first_end = self.in_file(self.pats[first].range).end();
        self.report(wording::missing_comma(second_range, first_end));
        others.insert(0, Field { label: None, value: first });
        self.tuple_or_value(others)
    }

    /// Whether there is a next element, and it is not an infix operator.
    fn pattern_is_next(&self) -> bool {
        !self.elements.is_empty() && matches!(self.next_symbol(), None | Some("-"))
    }

    /// `p :: q`, where each part may have annotations.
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

    /// An operand, or a hole for a missing one, and any arguments after it.
    fn applied_pattern(&mut self) -> PatId {
        let mut head = if self.pattern_is_next() {
            let start = self.next_start();
            let kind = self.pattern_operand();
            self.alloc_pat(kind, self.since(start))
        } else {
            self.alloc_pat(PatKind::Hole, self.gap())
        };
        while let Some(argument) = self.parenthesized(Self::pattern) {
            head = self.extend_pat(head, PatKind::Apply { head, argument });
        }
        head
    }

    /// Takes an operand of a pattern, or reports that the next element cannot
    /// start one.
    fn pattern_operand(&mut self) -> PatKind {
        if let Some(inner) = self.parenthesized(Self::pattern) {
            return PatKind::Parens(inner);
        }
        if let Some(list) = self.enclosed(TileKind::List, Self::list_pattern) {
            return list;
        }
        let start = self.next_start();
        if self.eat("-") {
            return self.negative_pattern(start);
        }

        let Some(atom) = self.atom() else {
            self.skip_junk();
            return PatKind::Hole;
        };
        match atom {
            Atom::Name(name) if name.is_capitalized() => PatKind::Constructor(name),
            Atom::Name(name) => PatKind::Var(name),
            Atom::Underscore => PatKind::Wildcard,
            Atom::Literal(literal) => PatKind::Literal(literal),
            Atom::Projector(kind) => match self.parenthesized(Self::pattern) {
                Some(inner) => PatKind::Projector(kind, inner),
                None => PatKind::Hole,
            },
            Atom::Hole(_) | Atom::Invalid => PatKind::Hole,
            Atom::Undefined | Atom::Label(_) => self.reject_pattern(start),
        }
    }

    /// The number after a `-` that was taken at `start`.
    fn negative_pattern(&mut self, start: TextSize) -> PatKind {
        match self.atom() {
            Some(Atom::Literal(Literal::Int(n))) => PatKind::Literal(Literal::Int(-n)),
            Some(Atom::Literal(Literal::Float(x))) => {
                PatKind::Literal(Literal::Float(-x))
            }
            Some(Atom::Hole(_) | Atom::Invalid) | None => PatKind::Hole,
            Some(_) => self.reject_pattern(start),
        }
    }

    /// Reports that what was taken since `start` is no pattern, and gives a
    /// hole for it.
    fn reject_pattern(&mut self, start: TextSize) -> PatKind {
        self.report(wording::not_a_pattern(self.in_file(self.since(start))));
        PatKind::Hole
    }

    /// A whole segment, as the inside of a pattern's `[ … ]`.
    fn list_pattern(&mut self) -> PatKind {
        PatKind::List(self.list_entries(Self::pattern_fields))
    }

    pub(super) fn alloc_pat(&mut self, kind: PatKind, range: TextRange) -> PatId {
        self.pats.alloc(Pat { kind, range })
    }

    /// Adds a pattern that starts where `first` does, and ends with the last
    /// element taken.
    fn extend_pat(&mut self, first: PatId, kind: PatKind) -> PatId {
        let start = self.pats[first].range.start();
        self.alloc_pat(kind, self.since(start))
    }
}
