//! The loose forms: items, statements, sequences, tuples and the members of a module.

use std::collections::VecDeque;

use text_size::{TextRange, TextSize};

use super::{Lowerer, Opened};
use crate::{
    SyntaxProblem,
    ast::{ExprId, ExprKind, Field, FilterAction, ItemKind, Statement, StatementKind},
    layout::{column, indentation},
    tiles::{Form, Slot},
};

/// How far a sequence may run.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// To the end of its slot, or to a comma that no `let` takes.
    Slot { let_takes_commas: bool },
    /// It lies in the form that starts here. It stops at a comma, and at a missing operator before
    /// a line that is indented no further than that form.
    Inside(TextSize),
}

impl<'t> Lowerer<'t> {
    pub(super) fn item(&mut self) -> ItemKind {
        self.admit_released();
        if let Some(statement) = self.statement() {
            return ItemKind::Statement(statement);
        }
        let expr = self.link(Some(Reach::Inside(self.base)));
        if self.pieces.is_empty() {
            return ItemKind::Result(expr);
        }
        ItemKind::Statement(self.end_cell(expr))
    }

    /// A whole slot.
    pub(super) fn expression(&mut self) -> ExprId {
        let fields = self.expression_fields();
        self.tuple(fields)
    }

    pub(super) fn expression_fields(&mut self) -> Vec<Field<ExprId>> {
        let value = |this: &mut Self, is_first| {
            this.sequence(Reach::Slot { let_takes_commas: is_first })
        };
        self.fields(None, value, Self::expr_range)
    }

    pub(super) fn tuple(&mut self, fields: Vec<Field<ExprId>>) -> ExprId {
        (self.lone(&fields, Self::expr_range))
            .unwrap_or_else(|range| self.alloc_expr(ExprKind::Tuple(fields), range))
    }

    pub(super) fn sequence(&mut self, reach: Reach) -> ExprId {
        let mut statements = Vec::new();
        let mut commas = None;
        let tail = loop {
            if let Reach::Slot { .. } = reach {
                self.admit_released();
            }
            if let Some(statement) = self.statement() {
                statements.push(statement);
                if let Reach::Slot { let_takes_commas: true } = reach {
                    commas = Some(Reach::Slot { let_takes_commas: false });
                }
                continue;
            }
            let expr = self.link(commas);
            if !self.goes_on(reach) {
                break expr;
            }
            statements.push(self.end_cell(expr));
        };
        match statements.first() {
            Some(first) => {
                let range = self.since(first.range.start());
                self.alloc_expr(ExprKind::Block(statements, tail), range)
            }
            None => tail,
        }
    }

    /// One expression of a sequence. With `commas` it may be a tuple, whose fields reach that far.
    fn link(&mut self, commas: Option<Reach>) -> ExprId {
        let Some(reach) = commas else { return self.juxtaposed() };
        let first = (!self.label_is_next()).then(|| self.juxtaposed());
        let fields = self.fields(first, |this, _| this.sequence(reach), Self::expr_range);
        self.tuple(fields)
    }

    fn admit_released(&mut self) {
        if let Some(next) = self.pieces.front_mut() {
            next.released = false;
        }
    }

    fn goes_on(&self, reach: Reach) -> bool {
        let Some(next) = self.pieces.front() else { return false };
        match (self.symbol(0), reach) {
            (Some(";"), _) => true,
            (Some("," | "="), _) => false,
            (_, Reach::Slot { .. }) => true,
            (_, Reach::Inside(form)) => {
                let column = column(self.text, next.range.start());
                !next.released
                    && column.is_none_or(|column| column > indentation(self.text, form))
            }
        }
    }

    /// Takes the `;` after an expression. A line break stands in for a missing one.
    fn end_cell(&mut self, expr: ExprId) -> Statement {
        let range = self.expr_range(expr);
        if !self.eat(";") && self.pieces.front().is_some_and(|next| !next.released) {
            let last = self.text[..self.last_end.into()].chars().next_back();
            let width = last.map_or(0.into(), TextSize::of);
            let place = TextRange::at(self.last_end - width, width);
            let message = "An operator or `;` is missing between this line and the next.";
            self.report(
                SyntaxProblem::new(place, "missing-operator", message)
                    .inserting(";", self.last_end),
            );
        }
        Statement {
            kind: StatementKind::Expr(expr),
            range: self.since(range.start()),
        }
    }

    fn statement(&mut self) -> Option<Statement> {
        let form = self
            .form()
            .filter(|form| matches!(form, Form::Statement | Form::Member))?;
        if self.pieces.front()?.released {
            return None;
        }
        let start = self.start(true);
        let kind = self.tile(form, Self::statement_kind)?;
        if form == Form::Member {
            self.eat("in");
        }
        Some(Statement { kind, range: self.since(start) })
    }

    fn statement_kind(&mut self, tile: &mut Opened<'t>) -> StatementKind {
        let action = match tile.keyword {
            "let" => {
                let pat = self.slot(tile, Self::definition_pattern);
                return StatementKind::Let {
                    pat,
                    value: self.slot(tile, Self::expression),
                };
            }
            "module" => {
                let pat = self.slot(tile, Self::module_pattern);
                return StatementKind::Module {
                    pat,
                    value: self.slot(tile, Self::expression),
                };
            }
            "theorem" => {
                self.report(SyntaxProblem::unsupported(tile.opener, "`theorem` is"));
                let pat = self.slot(tile, Self::pattern);
                let claim = tile.slots.next();
                let range = claim
                    .map_or(tile.opener, |slot| TextRange::new(slot.start, slot.end()));
                let value = self.alloc_expr(ExprKind::Invalid, range - self.base);
                return StatementKind::Let { pat, value };
            }
            "type" => {
                let binder = self.slot(tile, Self::binder);
                return StatementKind::Alias { binder, ty: self.slot(tile, Self::ty) };
            }
            "use" => return StatementKind::Use(self.slot(tile, Self::ty)),
            "hide" => FilterAction::Hide,
            "eval" => FilterAction::Eval,
            "pause" => FilterAction::Pause,
            _ => FilterAction::Debug,
        };
        StatementKind::Filter {
            action,
            template: self.slot(tile, Self::expression),
        }
    }

    /// The whole slot, as the items of a module.
    pub(super) fn members(&mut self) -> Vec<Statement> {
        let mut members = Vec::new();
        while !self.pieces.is_empty() {
            if self.eat(";") {
                continue;
            }
            let definition = self.definition_is_at(0).then(|| self.statement()).flatten();
            members.push(definition.unwrap_or_else(|| self.expression_member()));
            if self.symbol(0) != Some(";")
                && let Some(next) = self.pieces.front()
            {
                let place = TextRange::at(next.range.start(), 1.into());
                let message = "The items of a module are separated by `;`.";
                self.report(
                    SyntaxProblem::new(place, "missing-operator", message)
                        .inserting(";", self.last_end),
                );
            }
        }
        members
    }

    /// With an `in` after it, a member is the start of an ordinary expression.
    fn definition_is_at(&self, index: usize) -> bool {
        self.pieces[index].form() == Some(Form::Member)
            && self.symbol(index + 1) != Some("in")
    }

    fn expression_member(&mut self) -> Statement {
        let ends = |&index: &usize| {
            self.symbol(index) == Some(";") || self.definition_is_at(index)
        };
        let length = (1..self.pieces.len()).find(ends).unwrap_or(self.pieces.len());
        let expr = self.split_off(length, Self::expression);
        Statement {
            kind: StatementKind::Expr(expr),
            range: self.expr_range(expr),
        }
    }

    /// Reads the next `length` pieces as a slot of their own.
    pub(super) fn split_off<T>(
        &mut self,
        length: usize,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let pieces: VecDeque<_> = self.pieces.drain(..length).collect();
        let slot = Slot { start: self.last_end, pieces };
        self.last_end = slot.end();
        self.within(slot, read)
    }
}
