//! The operators of expressions: infix, prefix and postfix, loosest first.
//!
//! Infix operators are read by precedence climbing. `fun x ->` and
//! `if c then a else` are tiles that act as prefix operators, whose operand
//! runs as far to the right as it can.

use text_size::TextRange;

use super::{Lowerer, TakenTile, sequence::Reach};
use crate::{
    ast::{BinaryOp, Expr, ExprId, ExprKind, UnaryOp},
    indent::{LINE_BREAKS, leading_column},
    limits::{MAX_NESTING, deeper},
    operators::{Level, Side},
    problem::wording,
    tiles::TileKind,
    tokens::TokenKind,
};

impl<'t> Lowerer<'t> {
    /// An expression with no `;` or comma outside its tiles. Operands with no
    /// known operator between them, as in `f x` or `a % b`, are reported, and
    /// kept side by side so that each is still checked.
    pub(super) fn juxtaposed(&mut self) -> ExprId {
        let first = self.binary(Level::Or);
        let mut parts = vec![first];
        while let Some(next) = self.elements.front() {
            let range = next.range;
            match self.next_symbol() {
                Some(";" | "," | "=") => break,
                // A known operator would have been taken, and `!` starts an
                // operand.
                Some(operator) if operator != "!" => {
                    self.take();
                    self.report(wording::unknown_operator(range, operator));
                }
                // Between lines it is likelier that a `;` is missing.
                _ if self.is_on_later_line(range) => break,
                _ => self.report_missing_operator(parts[parts.len() - 1], range),
            }
            parts.push(self.binary(Level::Or));
        }

        if parts.len() == 1 {
            return first;
        }
        self.extend_expr(first, ExprKind::Juxtaposed(parts))
    }

    /// Whether the element at `next` starts a line, or is on a later line than
    /// the last element taken.
    fn is_on_later_line(&self, next: TextRange) -> bool {
        leading_column(self.text, next.start()).is_some()
            || self.text[TextRange::new(self.last_end, next.start())]
                .contains(LINE_BREAKS)
    }

    /// Reports that the element at `right` follows `left` with no operator.
    fn report_missing_operator(&mut self, left: ExprId, right: TextRange) {
        let name_before = match self.exprs[left].kind {
            ExprKind::Var(name) | ExprKind::Constructor(name) => Some(name),
            _ => None,
        };
        self.report(wording::missing_operator(self.first_word(right), name_before));
    }

    /// Operands joined by operators that bind at least as tightly as `loosest`.
    fn binary(&mut self, loosest: Level) -> ExprId {
        let mut left = self.prefixed();
        while let Some(op) = self.next_symbol().and_then(BinaryOp::parse)
            && op.level() >= loosest
            && let Some(operator) = self.take()
        {
            let right = deeper(|| self.binary(op.level().operand(Side::Right)));
            let op_range = self.in_item(operator.range);
            left = self.extend_expr(left, ExprKind::Binary { op, op_range, left, right });
        }
        left
    }

    /// An operand with its prefix and postfix operators. If there is no
    /// operand, a hole takes its place.
    fn prefixed(&mut self) -> ExprId {
        if !self.operand_is_next() {
            let hole = self.alloc_expr(ExprKind::Hole(None), self.gap());
            return self.postfixes(hole);
        }
        let start = self.next_start();
        let reach = Reach::Inside(self.next_start_in_file());

        // In `1 + let a = 2 in a`, a whole sequence is the operand.
        let is_statement =
            matches!(self.next_tile_kind(), Some(TileKind::Statement | TileKind::Member));
        if is_statement && self.depth < MAX_NESTING {
            return deeper(|| self.sequence(reach));
        }

        if let Some(kind) = self.prefix_form(reach) {
            return self.alloc_expr(kind, self.since(start));
        }
        let kind = self.operand();
        let operand = self.alloc_expr(kind, self.since(start));
        self.postfixes(operand)
    }

    /// Whether the next element can start an operand.
    fn operand_is_next(&self) -> bool {
        let Some(next) = self.elements.front() else { return false };
        match next.tile_kind() {
            Some(TileKind::TypeArguments) => false,
            Some(_) => true,
            None if next.token_kind() == Some(TokenKind::Symbol) => {
                matches!(self.next_symbol(), Some("-" | "!"))
            }
            None => true,
        }
    }

    /// A prefix operator with its operand, if one is next. The body of a
    /// function and the last branch of an `if` run as far as `reach`.
    fn prefix_form(&mut self, reach: Reach) -> Option<ExprKind> {
        if self.eat("-") {
            let operand = deeper(|| self.prefixed());
            return Some(ExprKind::Unary(UnaryOp::Negate, operand));
        }
        if self.eat("!") {
            let operand = deeper(|| self.binary(Level::Power));
            return Some(ExprKind::Unary(UnaryOp::Not, operand));
        }
        match self.next_tile_kind()? {
            TileKind::Binder => {
                self.tile(TileKind::Binder, |this, tile| this.function(tile, reach))
            }
            TileKind::If => {
                self.tile(TileKind::If, |this, tile| this.conditional(tile, reach))
            }
            _ => None,
        }
    }

    /// A `fun`, `fix` or `typfun`, whose body comes after its `tile`.
    fn function(&mut self, tile: &mut TakenTile<'t>, reach: Reach) -> ExprKind {
        match tile.keyword {
            "fun" => {
                let parameter = self.segment(tile, Self::pattern);
                ExprKind::Fun(parameter, self.sequence(reach))
            }
            "fix" => {
                let itself = self.segment(tile, Self::pattern);
                ExprKind::Fix(itself, self.sequence(reach))
            }
            "typfun" => {
                let parameter = self.segment(tile, Self::binder);
                ExprKind::TypeFun(parameter, self.sequence(reach))
            }
            keyword => {
                self.report(wording::unsupported_expression(tile.opener, keyword));
                // The body is read only to get past it.
                self.sequence(reach);
                ExprKind::Invalid
            }
        }
    }

    /// An `if`, whose last branch comes after its `tile`.
    fn conditional(&mut self, tile: &mut TakenTile<'t>, reach: Reach) -> ExprKind {
        let condition = self.segment(tile, Self::expression);
        let then = self.segment(tile, Self::expression);
        let otherwise = self.sequence(reach);
        ExprKind::If { condition, then, otherwise }
    }

    /// Applies to `expr` each call, `@<T>`, `.label` and `: T` that follows it.
    fn postfixes(&mut self, mut expr: ExprId) -> ExprId {
        loop {
            let kind = if let Some(argument) = self.parenthesized(Self::expression) {
                ExprKind::Apply { function: expr, argument }
            } else if let Some(ty) = self.enclosed(TileKind::TypeArguments, Self::ty) {
                ExprKind::TypeApply(expr, ty)
            } else if self.eat(".") {
                ExprKind::Project(expr, self.label())
            } else if self.eat(":") {
                ExprKind::Ascribe(expr, self.ascribed_ty())
            } else if self.next_tile_kind() == Some(TileKind::TypeArguments) {
                // The tile is nested too deeply. It cannot be an operand, so
                // nothing else would ever take it.
                self.skip_junk();
                continue;
            } else {
                break;
            };
            expr = self.extend_expr(expr, kind);
        }
        expr
    }

    pub(super) fn alloc_expr(&mut self, kind: ExprKind, range: TextRange) -> ExprId {
        self.exprs.alloc(Expr { kind, range })
    }

    /// Adds an expression that starts where `first` does, and ends with the
    /// last element taken.
    fn extend_expr(&mut self, first: ExprId, kind: ExprKind) -> ExprId {
        let start = self.exprs[first].range.start();
        self.alloc_expr(kind, self.since(start))
    }
}
