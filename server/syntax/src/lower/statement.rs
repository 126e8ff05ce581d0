//! Definitions and filters, and the members of a module.
//!
//! In a sequence, `let a = 1 in` is one tile. In braces, `let a = 1` is a
//! member, which has no closer, and a `;` follows it as a token.

use text_size::TextRange;

use super::{Lowerer, TakenTile};
use crate::{
    ast::{ExprKind, FilterAction, Statement, StatementKind},
    problem::wording,
    tiles::TileKind,
};

impl<'t> Lowerer<'t> {
    /// A definition or a filter, if one is next.
    pub(super) fn statement(&mut self) -> Option<Statement> {
        let tile_kind = self.next_tile_kind()?;
        let is_statement = matches!(tile_kind, TileKind::Statement | TileKind::Member);
        if !is_statement {
            return None;
        }

        let start = self.next_start();
        let kind = self.tile(tile_kind, Self::statement_kind)?;
        // In `{ let a = 1 in a }` the `in` is not part of the tile.
        if tile_kind == TileKind::Member {
            self.eat("in");
        }
        Some(Statement { kind, range: self.since(start) })
    }

    fn statement_kind(&mut self, tile: &mut TakenTile<'t>) -> StatementKind {
        match tile.keyword {
            "let" => {
                let pat = self.segment(tile, Self::definition_pattern);
                let value = self.segment(tile, Self::expression);
                StatementKind::Let { pat, value }
            }
            "module" => {
                let pat = self.segment(tile, Self::module_pattern);
                let value = self.segment(tile, Self::expression);
                StatementKind::Module { pat, value }
            }
            "type" => {
                let binder = self.segment(tile, Self::binder);
                let ty = self.segment(tile, Self::ty);
                StatementKind::Alias { binder, ty }
            }
            "use" => StatementKind::Use(self.segment(tile, Self::ty)),
            "theorem" => self.theorem(tile),
            "hide" => self.filter(tile, FilterAction::Hide),
            "eval" => self.filter(tile, FilterAction::Eval),
            "pause" => self.filter(tile, FilterAction::Pause),
            // The only other keyword that opens a statement is `debug`.
            _ => self.filter(tile, FilterAction::Debug),
        }
    }

    /// Reads `theorem p = claim in` as a `let` of a hole, so that its name is
    /// still bound. The claim is not looked into.
    fn theorem(&mut self, tile: &mut TakenTile<'t>) -> StatementKind {
        self.report(wording::unsupported_form(tile.opener, tile.keyword));
        let pat = self.segment(tile, Self::pattern);
        let claim = match tile.segments.next() {
            Some(segment) => TextRange::new(segment.start, segment.end()),
            None => tile.opener,
        };
        let value = self.alloc_expr(ExprKind::Invalid, self.in_item(claim));
        StatementKind::Let { pat, value }
    }

    fn filter(
        &mut self,
        tile: &mut TakenTile<'t>,
        action: FilterAction,
    ) -> StatementKind {
        let template = self.segment(tile, Self::expression);
        StatementKind::Filter { action, template }
    }

    /// A whole segment, as the members of a module.
    pub(super) fn members(&mut self) -> Vec<Statement> {
        let mut members = Vec::new();
        while !self.elements.is_empty() {
            if self.eat(";") {
                continue;
            }
            members.push(self.member());

            let member_end = self.last_end;
            let is_separated =
                self.next_symbol() == Some(";") && !self.supplied_semicolon_is_next();
            self.eat(";");
            if !is_separated && let Some(next) = self.elements.front() {
                let start = self.first_character(next.range);
                self.report(wording::unseparated_member(start, member_end));
            }
        }
        members
    }

    /// A definition, or else an expression up to the next `;` or definition.
    fn member(&mut self) -> Statement {
        if self.definition_is_at(0)
            && let Some(definition) = self.statement()
        {
            return definition;
        }

        // The search skips the first element, so that a member is never empty.
        let remaining = self.elements.len();
        let count = (1..remaining)
            .find(|&index| {
                self.symbol_at(index) == Some(";") || self.definition_is_at(index)
            })
            .unwrap_or(remaining);
        let expr = self.split_off(count, Self::expression);
        Statement {
            kind: StatementKind::Expr(expr),
            range: self.exprs[expr].range,
        }
    }

    /// Whether the element at `index` defines a member of the module. With an
    /// `in` after it, it starts an ordinary expression instead.
    fn definition_is_at(&self, index: usize) -> bool {
        self.elements[index].tile_kind() == Some(TileKind::Member)
            && self.symbol_at(index + 1) != Some("in")
    }
}
