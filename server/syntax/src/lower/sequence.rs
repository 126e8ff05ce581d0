//! Sequences: statements, and then the expression that they scope over.
//!
//! `let a = 1 in f(a); a` is one flat [`ExprKind::Block`] of two statements and
//! a tail. The delicate part is where a sequence stops, which [`Reach`] says.

use text_size::{TextRange, TextSize};

use super::{Lowerer, fields::FieldPosition};
use crate::{
    ast::{ExprId, ExprKind, Field, Statement, StatementKind},
    indent::{indentation, leading_column},
    problem::wording,
};

/// How far a sequence may run.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// The sequence starts its segment. It stops at a comma unless a `let` has
    /// come first, so `(let a = 1 in a, a)` has both fields in the scope.
    Segment,
    /// The sequence is a later or a labelled field of a tuple. It stops at a
    /// comma.
    Field,
    /// The sequence ends a form that has no closer, such as `fun x -> …`, which
    /// starts at this offset of the file. It stops at a comma. At the top level
    /// it also stops at a missing operator before a line that is indented no
    /// further than the form's own.
    Inside(TextSize),
}

impl Lowerer<'_> {
    /// A whole segment, as an expression.
    pub(super) fn expression(&mut self) -> ExprId {
        let fields = self.expression_fields();
        self.tuple_or_value(fields)
    }

    /// A whole segment, as expressions separated by commas.
    pub(super) fn expression_fields(&mut self) -> Vec<Field<ExprId>> {
        self.fields(None, |this, position| match position {
            FieldPosition::Leading => this.sequence(Reach::Segment),
            FieldPosition::Other => this.sequence(Reach::Field),
        })
    }

    /// Any number of statements, and then an expression.
    pub(super) fn sequence(&mut self, reach: Reach) -> ExprId {
        let mut statements = Vec::new();
        let mut takes_commas = false;
        let tail = loop {
            if let Some(statement) = self.statement() {
                statements.push(statement);
                takes_commas = matches!(reach, Reach::Segment);
                continue;
            }

            // After a definition, a whole tuple is in its scope: see
            // `Reach::Segment`.
            let expr = if takes_commas {
                self.bare_tuple(Reach::Field)
            } else {
                self.juxtaposed()
            };
            if !self.sequence_continues(reach) {
                break expr;
            }
            statements.push(self.expression_statement(expr));
        };

        let Some(first) = statements.first() else { return tail };
        let range = self.since(first.range.start());
        self.alloc_expr(ExprKind::Block(statements, tail), range)
    }

    /// One expression of a sequence, which may be a tuple without brackets. Its
    /// later and labelled fields are sequences that run as far as `reach`.
    pub(super) fn bare_tuple(&mut self, reach: Reach) -> ExprId {
        // The first field must not be a sequence, or it would take the `;` of
        // `a; b` from the sequence that is being read.
        let first = if self.label_is_next() { None } else { Some(self.juxtaposed()) };
        let fields = self.fields(first, |this, _| this.sequence(reach));
        self.tuple_or_value(fields)
    }

    /// Whether a sequence goes on after the expression just read.
    fn sequence_continues(&self, reach: Reach) -> bool {
        let Some(next) = self.elements.front() else { return false };
        match (self.next_symbol(), reach) {
            (Some("," | "="), _) => false,
            // The repair supplies a `;` only to end an item or a member.
            (Some(";"), Reach::Inside(_)) => !next.is_supplied_semicolon(),
            (Some(";"), _) | (_, Reach::Segment | Reach::Field) => true,
            // A `;` or an operator is missing. Within a tile, going on keeps
            // the most variables in scope. Between items, layout decides.
            (_, Reach::Inside(form_start)) => {
                self.open_tiles > 0
                    || leading_column(self.text, next.range.start())
                        .is_none_or(|column| column > indentation(self.text, form_start))
            }
        }
    }

    /// Takes the `;` after `expr`, and makes a statement of the two. A line
    /// break stands in for a missing `;`.
    pub(super) fn expression_statement(&mut self, expr: ExprId) -> Statement {
        if !self.eat(";") {
            self.report(wording::missing_semicolon(self.last_character()));
        }
        let start = self.exprs[expr].range.start();
        Statement {
            kind: StatementKind::Expr(expr),
            range: self.since(start),
        }
    }

    /// The range in the file of the last character taken.
    fn last_character(&self) -> TextRange {
        let last = self.text[..self.last_end.into()].chars().next_back();
        let width = last.map_or(0.into(), TextSize::of);
        TextRange::at(self.last_end - width, width)
    }
}
