//! The operands of expressions: an atom, or a tile that is closed on both
//! sides, such as `[ … ]` or `case … end`.

use super::{Lowerer, TakenTile, atom::Atom};
use crate::{
    ast::{ExprId, ExprKind, Rule},
    problem::wording,
    tiles::TileKind,
};

impl<'t> Lowerer<'t> {
    /// Takes the next element as an operand, or reports that it cannot be one.
    pub(super) fn operand(&mut self) -> ExprKind {
        let operand = match self.next_tile_kind() {
            Some(kind) => self.tile_operand(kind),
            None => self.atom().map(|atom| self.atom_operand(atom)),
        };
        operand.unwrap_or_else(|| {
            self.skip_junk();
            ExprKind::Invalid
        })
    }

    /// Takes the next element, a tile of this kind, if it can be an operand.
    fn tile_operand(&mut self, kind: TileKind) -> Option<ExprKind> {
        match kind {
            TileKind::Parens => {
                self.parenthesized(Self::expression).map(ExprKind::Parens)
            }
            TileKind::List => self.enclosed(kind, Self::list),
            TileKind::Braces => self.enclosed(kind, Self::members).map(ExprKind::Module),
            TileKind::NonEmptyHole => {
                self.enclosed(kind, Self::expression).map(ExprKind::NonEmptyHole)
            }
            TileKind::Case => self.enclosed(kind, Self::case),
            TileKind::Test => self.tile(kind, Self::test),
            TileKind::Unsupported => {
                self.tile(kind, Self::report_unsupported)?;
                Some(ExprKind::Invalid)
            }
            TileKind::Statement
            | TileKind::Member
            | TileKind::Binder
            | TileKind::If
            | TileKind::Rule
            | TileKind::TypeArguments => None,
        }
    }

    fn atom_operand(&mut self, atom: Atom) -> ExprKind {
        match atom {
            Atom::Name(name) if name.is_capitalized() => ExprKind::Constructor(name),
            Atom::Name(name) => ExprKind::Var(name),
            Atom::Underscore => ExprKind::Deferred,
            Atom::Literal(literal) => ExprKind::Literal(literal),
            Atom::Undefined => ExprKind::Undefined,
            Atom::Label(name) => ExprKind::Label(name),
            Atom::Hole(name) => ExprKind::Hole(name),
            Atom::Projector(kind) => match self.parenthesized(Self::expression) {
                Some(inner) => ExprKind::Projector(kind, inner),
                None => ExprKind::Invalid,
            },
            Atom::Invalid => ExprKind::Invalid,
        }
    }

    /// Reports a form that Filbert leaves out, without looking inside it.
    pub(super) fn report_unsupported(&mut self, tile: &mut TakenTile<'t>) {
        self.report(wording::unsupported_form(tile.opener, tile.keyword));
    }

    /// A whole segment, as the inside of `[ … ]`.
    fn list(&mut self) -> ExprKind {
        ExprKind::List(self.list_entries(Self::expression_fields))
    }

    fn test(&mut self, tile: &mut TakenTile<'t>) -> ExprKind {
        let hint = match tile.keyword {
            "hint" => Some(self.segment(tile, Self::expression)),
            _ => None,
        };
        let condition = self.segment(tile, Self::expression);
        ExprKind::Test { hint, condition }
    }

    /// A whole segment, as the inside of `case … end`. The `| p =>` tiles part
    /// the scrutinee and the bodies from one another.
    fn case(&mut self) -> ExprKind {
        let scrutinee = self.expression_before_rule();
        let mut rules = Vec::new();
        while let Some(rule) = self.rule() {
            rules.push(rule);
        }
        ExprKind::Case { scrutinee, rules }
    }

    /// A `| p => body`, if one is next.
    fn rule(&mut self) -> Option<Rule> {
        let start = self.next_start();
        let pat = self.enclosed(TileKind::Rule, Self::pattern)?;
        let body = self.expression_before_rule();
        Some(Rule { pat, body, range: self.since(start) })
    }

    /// Everything up to the next rule or the segment's end, as an expression.
    fn expression_before_rule(&mut self) -> ExprId {
        let count = self
            .elements
            .iter()
            .take_while(|element| element.tile_kind() != Some(TileKind::Rule))
            .count();
        self.split_off(count, Self::expression)
    }
}
