//! Statements: `let`, `module`, `type`, `use`, filters and `e;`.
//!
//! The surface tree has a flat list of statements, and the core has nested
//! terms. So each statement elaborates to a [`Prefix`] that waits for its body,
//! and the terms are built last, from the inside out:
//!
//! ```text
//! let a = 1 in f(a); a   becomes   let a = 1 in (let _ = f(a) in a)
//! ```
//!
//! That way, a long chain of statements is checked by a loop, not by recursion.

use filbert_syntax::{
    TextRange, TextSize,
    ast::{ExprId, FilterAction, Statement, StatementKind, TyId},
};

use super::ItemChecker;
use crate::{
    core::{LocalKind, PatternId, PatternKind, TermId, TermKind},
    problem::ProblemKind,
    types::Type,
};

/// A [`TermKind::Let`] or [`TermKind::Filter`] that lacks only its body. Its
/// range will run from `start` to the end of that body.
pub(super) enum Prefix {
    Let { pattern: PatternId, value: TermId, start: TextSize },
    Filter { action: FilterAction, template: TermId, start: TextSize },
}

impl Prefix {
    /// The same prefix, for a term whose range starts at `offset`.
    pub fn starting_at(mut self, offset: TextSize) -> Self {
        let (Self::Let { start, .. } | Self::Filter { start, .. }) = &mut self;
        *start = offset;
        self
    }
}

impl ItemChecker<'_> {
    /// Checks a chain of statements, and the expression `tail` that ends it.
    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        tail: ExprId,
        goal: &Type,
    ) -> TermId {
        self.scoped(|this| {
            let mut prefixes = Vec::new();
            for statement in statements {
                let depth = this.scope.depth();
                let prefix = this.statement(statement, LocalKind::Inner, &Type::open());
                prefixes.extend(prefix);
                this.expect_uses_since(depth);
            }
            let body = this.analyze(tail, goal);
            this.enclose(prefixes, body)
        })
    }

    /// Checks one statement, and leaves what it binds in scope. It has no
    /// prefix if it leaves nothing in the core, and several if it has probes on
    /// its pattern.
    ///
    /// Its variables become locals of the given `kind`. `member_goal` is what
    /// the signature of an enclosing module asks of its value.
    pub(super) fn statement(
        &mut self,
        statement: &Statement,
        kind: LocalKind,
        member_goal: &Type,
    ) -> Vec<Prefix> {
        let start = statement.range.start();
        match statement.kind {
            StatementKind::Let { pat, value } | StatementKind::Module { pat, value } => {
                let (pattern, value) = self.definition(pat, value, kind, member_goal);
                let sampling = self.sampling(pattern);
                self.sampled_let(pattern, value, sampling, start)
            }
            StatementKind::Expr(expr) => {
                let value = self.synthesize(expr);
                vec![self.discard(value)]
            }
            StatementKind::Filter { action, template } => {
                let was_in_template = std::mem::replace(&mut self.in_template, true);
                let template = self.synthesize(template);
                self.in_template = was_in_template;
                vec![Prefix::Filter { action, template, start }]
            }
            StatementKind::Alias { binder, ty } => {
                self.alias(binder, ty);
                Vec::new()
            }
            StatementKind::Use(ty) => {
                self.use_number(ty);
                Vec::new()
            }
        }
    }

    /// Checks `use T in`, which sets the type of integer literals and of
    /// operators without a dot. `use ? in` changes nothing.
    fn use_number(&mut self, id: TyId) {
        let ty = self.written_type(id);
        if let Some(number) = ty.as_number() {
            self.number = number;
        } else if !ty.is_unknown() {
            self.report(self.item[id].range, ProblemKind::NotANumberType(ty));
        }
    }

    /// The prefix `let _ = value in`, which runs a term and drops its value.
    pub(super) fn discard(&mut self, value: TermId) -> Prefix {
        let range = self.out.terms[value].range;
        let pattern =
            self.new_pattern(PatternKind::Wildcard, &self.type_of(value), range);
        Prefix::Let { pattern, value, start: range.start() }
    }

    /// Puts `body` inside the prefixes, of which the first is outermost.
    pub(super) fn enclose(&mut self, prefixes: Vec<Prefix>, mut body: TermId) -> TermId {
        let ty = self.type_of(body);
        let end = self.out.terms[body].range.end();
        for prefix in prefixes.into_iter().rev() {
            let (Prefix::Let { start, .. } | Prefix::Filter { start, .. }) = prefix;
            let kind = match prefix {
                Prefix::Let { pattern, value, .. } => {
                    TermKind::Let { pattern, value, body }
                }
                Prefix::Filter { action, template, .. } => {
                    TermKind::Filter { action, template, body }
                }
            };
            let range = TextRange::new(start.min(end), end);
            body = self.term(kind, ty.clone(), range);
        }
        body
    }
}
