//! Operators and operands.

use text_size::TextRange;

use super::{Lowerer, Opened, atom::Atom, sequence::Reach};
use crate::{
    Level, Side, SyntaxProblem, TokenKind,
    ast::{BinaryOp, Expr, ExprId, ExprKind, Field, Rule, UnaryOp},
    deeper,
    layout::column,
    tiles::Form,
};

impl<'t> Lowerer<'t> {
    pub(super) fn alloc_expr(&mut self, kind: ExprKind, range: TextRange) -> ExprId {
        self.exprs.alloc(Expr { kind, range })
    }

    pub(super) fn expr_range(&self, id: ExprId) -> TextRange {
        self.exprs[id].range
    }

    /// An expression that starts where `first` does and ends with the last piece taken.
    fn extend_expr(&mut self, first: ExprId, kind: ExprKind) -> ExprId {
        self.alloc_expr(kind, self.since(self.expr_range(first).start()))
    }

    /// Operands on one line with no known operator between them.
    pub(super) fn juxtaposed(&mut self) -> ExprId {
        let first = self.binary(Level::Or);
        let mut parts = vec![first];
        while let Some(next) = self.pieces.front() {
            let range = next.range;
            match self.symbol(0) {
                Some(";" | "," | "=") => break,
                Some(operator) if operator != "!" => {
                    self.take();
                    self.report(SyntaxProblem::unknown_operator(range, operator));
                }
                _ if self.starts_new_line(range) => break,
                _ => self.report_missing_operator(parts[parts.len() - 1], range),
            }
            parts.push(self.binary(Level::Or));
        }
        if parts.len() == 1 {
            first
        } else {
            self.extend_expr(first, ExprKind::Juxtaposed(parts))
        }
    }

    fn starts_new_line(&self, next: TextRange) -> bool {
        column(self.text, next.start()).is_some()
            || self.text[TextRange::new(self.last_end, next.start())]
                .contains(['\n', '\r'])
    }

    fn report_missing_operator(&mut self, left: ExprId, right: TextRange) {
        let message = match self.exprs[left].kind {
            ExprKind::Var(name) if name.as_str() == "match" => {
                "Write a match as `case e | pattern => result end`.".into()
            }
            ExprKind::Var(name) if name.as_str() == "not" => {
                "Write `!` for \"not\".".into()
            }
            ExprKind::Var(name) | ExprKind::Constructor(name) => {
                format!(
                    "An operator is missing before this. Arguments go in brackets: `{name}(…)`."
                )
            }
            _ => "An operator or a comma is missing before this.".into(),
        };
        let word = self.text[right].split_whitespace().next().unwrap_or_default();
        let range = TextRange::at(right.start(), text_size::TextSize::of(word));
        self.report(SyntaxProblem::new(range, "missing-operator", message));
    }

    fn binary(&mut self, loosest: Level) -> ExprId {
        let mut left = self.prefixed();
        while let Some(op) = self.symbol(0).and_then(BinaryOp::parse)
            && op.level() >= loosest
            && let Some(operator) = self.take()
        {
            let right = deeper(|| self.binary(op.level().operand(Side::Right)));
            let op_range = operator.range - self.base;
            left = self.extend_expr(left, ExprKind::Binary { op, op_range, left, right });
        }
        left
    }

    fn prefixed(&mut self) -> ExprId {
        if !self.operand_is_next() {
            let hole =
                self.alloc_expr(ExprKind::Hole(None), self.since(self.start(false)));
            return self.postfixes(hole);
        }
        let start = self.start(true);
        let inside = Reach::Inside(start + self.base);
        let kind = if self.eat("-") {
            ExprKind::Unary(UnaryOp::Negate, deeper(|| self.prefixed()))
        } else if self.eat("!") {
            ExprKind::Unary(UnaryOp::Not, deeper(|| self.binary(Level::Power)))
        } else if let Some(kind) =
            self.tile(Form::Binder, |this, tile| this.function(tile, inside))
        {
            kind
        } else if let Some(kind) =
            self.tile(Form::If, |this, tile| this.conditional(tile, inside))
        {
            kind
        } else if matches!(self.form(), Some(Form::Statement | Form::Member))
            && self.depth < crate::MAX_NESTING
        {
            return deeper(|| self.sequence(inside));
        } else {
            let kind = self.operand();
            let operand = self.alloc_expr(kind, self.since(start));
            return self.postfixes(operand);
        };
        self.alloc_expr(kind, self.since(start))
    }

    fn operand_is_next(&self) -> bool {
        self.pieces.front().is_some_and(|next| {
            let is_operator = next.token() == Some(TokenKind::Symbol)
                || next.form() == Some(Form::TypeArguments);
            let is_item =
                matches!(next.form(), Some(Form::Statement | Form::Member | Form::Test));
            (!is_operator || matches!(self.symbol(0), Some("-" | "!")))
                && !(next.released && is_item)
        })
    }

    fn function(&mut self, tile: &mut Opened<'t>, body: Reach) -> ExprKind {
        match tile.keyword {
            "typfun" => {
                ExprKind::TypeFun(self.slot(tile, Self::binder), self.sequence(body))
            }
            "fun" => ExprKind::Fun(self.slot(tile, Self::pattern), self.sequence(body)),
            "fix" => ExprKind::Fix(self.slot(tile, Self::pattern), self.sequence(body)),
            keyword => {
                self.report(SyntaxProblem::unsupported(
                    tile.opener,
                    &format!("`{keyword}` as an expression is"),
                ));
                self.sequence(body);
                ExprKind::Invalid
            }
        }
    }

    fn conditional(&mut self, tile: &mut Opened<'t>, otherwise: Reach) -> ExprKind {
        let condition = self.slot(tile, Self::expression);
        let then = self.slot(tile, Self::expression);
        ExprKind::If {
            condition,
            then,
            otherwise: self.sequence(otherwise),
        }
    }

    fn postfixes(&mut self, mut expr: ExprId) -> ExprId {
        while self.pieces.front().is_some_and(|next| !next.released) {
            let kind = if let Some(argument) = self.tile(Form::Parens, Self::bracketed) {
                ExprKind::Apply { function: expr, argument }
            } else if let Some(ty) =
                self.tile(Form::TypeArguments, |this, tile| this.slot(tile, Self::ty))
            {
                ExprKind::TypeApply(expr, ty)
            } else if self.eat(".") {
                ExprKind::Project(expr, self.label())
            } else if self.eat(":") {
                ExprKind::Ascribe(expr, self.ascribed_ty())
            } else if self.form() == Some(Form::TypeArguments) {
                self.skip_junk();
                continue;
            } else {
                break;
            };
            expr = self.extend_expr(expr, kind);
        }
        expr
    }

    /// What a pair of round brackets holds; the empty tuple if nothing.
    fn bracketed(&mut self, tile: &mut Opened<'t>) -> ExprId {
        let is_closed = tile.problem.is_none();
        self.slot(tile, |this| {
            if this.pieces.is_empty() && is_closed {
                this.tuple(Vec::new())
            } else {
                this.expression()
            }
        })
    }

    fn operand(&mut self) -> ExprKind {
        let kind = match self.form() {
            None => self.atom().map(|atom| self.atom_expr(atom)),
            Some(form @ Form::Parens) => {
                self.tile(form, Self::bracketed).map(ExprKind::Parens)
            }
            Some(form @ Form::List) => {
                self.tile(form, |this, tile| this.slot(tile, Self::list))
            }
            Some(form @ Form::Braces) => self.tile(form, |this, tile| {
                ExprKind::Module(this.slot(tile, Self::members))
            }),
            Some(form @ Form::NonEmptyHole) => self.tile(form, |this, tile| {
                ExprKind::NonEmptyHole(this.slot(tile, Self::expression))
            }),
            Some(form @ Form::Case) => {
                self.tile(form, |this, tile| this.slot(tile, Self::case))
            }
            Some(form @ Form::Test) => self.tile(form, |this, tile| {
                let hint =
                    (tile.keyword == "hint").then(|| this.slot(tile, Self::expression));
                ExprKind::Test { hint, condition: this.slot(tile, Self::expression) }
            }),
            Some(form @ Form::Unsupported) => {
                self.tile(form, Self::unsupported).map(|()| ExprKind::Invalid)
            }
            Some(_) => None,
        };
        kind.unwrap_or_else(|| {
            self.skip_junk();
            ExprKind::Invalid
        })
    }

    pub(super) fn unsupported(&mut self, tile: &mut Opened<'t>) {
        self.report(SyntaxProblem::unsupported(
            tile.opener,
            &format!("`{}` is", tile.keyword),
        ));
    }

    fn atom_expr(&mut self, atom: Atom) -> ExprKind {
        match atom {
            Atom::Name(name) if name.is_capitalized() => ExprKind::Constructor(name),
            Atom::Name(name) => ExprKind::Var(name),
            Atom::Underscore => ExprKind::Deferred,
            Atom::Literal(literal) => ExprKind::Literal(literal),
            Atom::Undefined => ExprKind::Undefined,
            Atom::Label(name) => ExprKind::Label(name),
            Atom::Hole(name) => ExprKind::Hole(name),
            Atom::Projector(kind) => (self.tile(Form::Parens, Self::bracketed))
                .map_or(ExprKind::Invalid, |inner| ExprKind::Projector(kind, inner)),
            Atom::Invalid => ExprKind::Invalid,
        }
    }

    fn list(&mut self) -> ExprKind {
        let fields =
            if self.pieces.is_empty() { Vec::new() } else { self.expression_fields() };
        let element = |field: Field<ExprId>| match field.label {
            Some(label) => {
                let range = label.range.cover(self.expr_range(field.value));
                self.alloc_expr(ExprKind::Tuple(vec![field]), range)
            }
            None => field.value,
        };
        ExprKind::List(fields.into_iter().map(element).collect())
    }

    fn case(&mut self) -> ExprKind {
        let scrutinee = self.until_rule();
        let mut rules = Vec::new();
        loop {
            let start = self.start(true);
            let Some(pat) =
                self.tile(Form::Rule, |this, tile| this.slot(tile, Self::pattern))
            else {
                return ExprKind::Case { scrutinee, rules };
            };
            rules.push(Rule {
                pat,
                body: self.until_rule(),
                range: self.since(start),
            });
        }
    }

    fn until_rule(&mut self) -> ExprId {
        let length = self
            .pieces
            .iter()
            .take_while(|piece| piece.form() != Some(Form::Rule))
            .count();
        self.split_off(length, Self::expression)
    }
}
