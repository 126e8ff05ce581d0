//! Synthesis and analysis, and the table that picks a rule for each form of
//! expression.
//!
//! A rule either meets its goal by itself, or only finds a type and leaves the
//! rest to *subsumption*. Against the goal `Int`:
//!
//! ```text
//! ?       is analyzed: the hole simply gets the type `Int`
//! 1 + 2   synthesizes `Int`, which is the goal
//! x       synthesizes `?`, if that is its type, and is cast to `Int`
//! true    synthesizes `Bool`, and is marked
//! ```
//!
//! Rules are cited by their names in the paper's figure "Elaboration". `ES…`
//! rules synthesize and `EA…` rules analyze. The rules of "Bidirectional
//! Typing" are the same without their terms, and need no code of their own.

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, ExprKind},
    deeper,
};

use super::{ItemChecker, statement::Prefix};
use crate::{
    core::{Literal, TermId, TermKind},
    info::{ExprInfo, ExprTerm},
    problem::ProblemKind,
    types::Type,
};
use Checked::{Analyzed, Synthesized};

/// What a rule made of an expression.
#[derive(Clone, Copy)]
pub(super) enum Checked {
    /// The term has a type of its own, and has yet to meet the goal. The rule
    /// may still have taken hints from the goal.
    Synthesized(TermId),
    /// The term meets the goal already.
    Analyzed(TermId),
}

impl ItemChecker<'_> {
    /// Elaborates an expression of which nothing is expected: the paper's
    /// `Γ ⊢ e ⇒ τ ⇝ d ⊣ Δ`. The type τ is that of the term.
    pub(super) fn synthesize(&mut self, id: ExprId) -> TermId {
        self.analyze(id, &Type::open())
    }

    /// Elaborates an expression against a goal: the paper's
    /// `Γ ⊢ e ⇐ τ ⇝ d : τ′ ⊣ Δ`.
    ///
    /// In the paper, the rule that asks for the analysis then casts the term
    /// from τ′ to τ. Here the term comes back with that cast already made.
    pub(super) fn analyze(&mut self, id: ExprId, goal: &Type) -> TermId {
        if let Some(lifted) = self.lift_expression(id, goal) {
            self.note_term(id, lifted);
            return lifted;
        }
        let checked = deeper(|| self.check_form(id, goal));
        self.conclude(id, checked, goal)
    }

    /// Records what a rule made of an expression, and makes it meet its goal.
    pub(super) fn conclude(
        &mut self,
        id: ExprId,
        checked: Checked,
        goal: &Type,
    ) -> TermId {
        let (Synthesized(term) | Analyzed(term)) = checked;
        self.record(id, self.type_of(term), goal);
        let term = match checked {
            // EASubsume
            Synthesized(_) => self.subsume(term, goal, self.item[id].range),
            Analyzed(_) => term,
        };
        self.note_term(id, term);
        term
    }

    /// Notes which term has an expression's value. Those of a draft are taken
    /// back, and so must not be noted.
    fn note_term(&mut self, id: ExprId, term: TermId) {
        if !self.is_drafting {
            let count = self.out.terms.as_slice().len() as u32;
            let first_later = TermId::from_raw(count.into());
            self.elaborated.insert(id, ExprTerm { term, first_later });
        }
    }

    /// Notes the types and the scope at an expression, for an editor to show.
    pub(super) fn record(&mut self, id: ExprId, actual: Type, goal: &Type) {
        let expected = if goal.is_open() { None } else { Some(goal.closed()) };
        let scope = self.scope.innermost();
        self.exprs
            .insert(id, ExprInfo { actual, expected, scope, number: self.number });
    }

    /// Applies the rule for the outermost form of an expression.
    fn check_form(&mut self, id: ExprId, goal: &Type) -> Checked {
        let item = self.item;
        let range = item[id].range;
        match item[id].kind {
            // ESConst
            ExprKind::Literal(ref literal) => self.literal(literal, goal, range),
            // ESVar
            ExprKind::Var(name) => self.variable(name, goal, range),
            // ESLam and EALam
            ExprKind::Fun(param, body) => {
                Synthesized(self.function(param, None, body, goal, range))
            }
            // ESAp
            ExprKind::Apply { function, argument } => {
                self.apply(function, argument, goal, range)
            }
            // ESAsc: `e : T` turns analysis into synthesis.
            ExprKind::Ascribe(inner, ty) => {
                let ty = self.written_type(ty);
                Synthesized(self.analyze(inner, &ty))
            }
            // EAEHole, or ESEHole if the goal is open.
            ExprKind::Hole(name) => Analyzed(self.empty_hole(name, goal, range)),
            // EANEHole, or ESNEHole if the goal is open.
            ExprKind::NonEmptyHole(inner) => {
                let inner = self.synthesize(inner);
                Analyzed(self.non_empty_hole(inner, goal, range))
            }

            // Text that has no meaning becomes a hole. The parser has already
            // reported the first two of these.
            ExprKind::Invalid => Analyzed(self.empty_hole(None, goal, range)),
            ExprKind::Juxtaposed(ref parts) => {
                let parts = parts.iter().map(|&part| self.synthesize(part)).collect();
                let tuple = self.plain_tuple_term(parts, range);
                Analyzed(self.non_empty_hole(tuple, goal, range))
            }
            ExprKind::Deferred => {
                Analyzed(self.misplaced(ProblemKind::StrayUnderscore, goal, range))
            }
            ExprKind::Label(_) => {
                Analyzed(self.misplaced(ProblemKind::StrayLabel, goal, range))
            }

            // The forms that Hazel adds to the paper's calculus.
            ExprKind::Undefined => {
                Analyzed(self.term(TermKind::Undefined, goal.closed(), range))
            }
            ExprKind::Parens(inner) => Analyzed(self.analyze(inner, goal)),
            ExprKind::Projector(kind, inner) => {
                Analyzed(self.projector(kind, inner, goal, range))
            }
            ExprKind::Constructor(name) => self.constructor(name, goal, range),
            ExprKind::Tuple(ref fields) => self.tuple(fields, goal, range),
            ExprKind::Project(owner, label) => self.project(owner, label, goal, range),
            ExprKind::List(ref elements) => Synthesized(self.list(elements, goal, range)),
            ExprKind::Unary(op, operand) => self.unary(op, operand, goal, range),
            ExprKind::Binary { op, left, right, .. } => {
                self.binary(op, left, right, goal, range)
            }
            ExprKind::Fix(pat, body) => Synthesized(self.fix(pat, body, goal, range)),
            ExprKind::TypeFun(binder, body) => {
                Synthesized(self.type_function(binder, body, goal, range))
            }
            ExprKind::TypeApply(function, ty) => {
                Synthesized(self.type_apply(function, ty, range))
            }
            ExprKind::If { condition, then, otherwise } => {
                Analyzed(self.conditional(condition, then, otherwise, goal, range))
            }
            ExprKind::Case { scrutinee, ref rules } => {
                Analyzed(self.case(scrutinee, rules, goal, range))
            }
            ExprKind::Block(ref statements, tail) => {
                Analyzed(self.block(statements, tail, goal))
            }
            ExprKind::Module(ref members) => Synthesized(self.module(id, members, goal)),
            ExprKind::Test { hint, condition } => {
                Synthesized(self.test(hint, condition, range))
            }
        }
    }

    /// Checks `^^kind(inner)`. Only a probe leaves a trace in the core. Any
    /// other projector is a matter of display.
    fn projector(
        &mut self,
        kind: Name,
        inner: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let inner = self.analyze(inner, goal);
        if kind.as_str() != "probe" {
            return inner;
        }
        self.term(TermKind::Probe(inner), self.type_of(inner), range)
    }

    /// Checks `hint "…" test condition end`, which has the type `()`.
    fn test(
        &mut self,
        hint: Option<ExprId>,
        condition: ExprId,
        range: TextRange,
    ) -> TermId {
        let mut prefixes = Vec::new();

        // Only a literal can serve as the name of a test. Any other hint is
        // just run beforehand.
        let mut hint_text = None;
        if let Some(hint) = hint {
            let hint = self.analyze(hint, &Type::string());
            match &self.out.terms[hint].kind {
                TermKind::Literal(Literal::String(text)) => {
                    hint_text = Some(text.clone())
                }
                _ => prefixes.push(self.discard(hint)),
            }
        }

        // Move any `let`s out of the test, so that its condition is the
        // comparison at their end. If that fails, its two sides can be shown.
        let mut condition = self.analyze(condition, &Type::bool());
        while let TermKind::Let { pattern, value, body } = self.out.terms[condition].kind
        {
            prefixes.push(Prefix::Let { pattern, value, start: range.start() });
            condition = body;
        }

        let kind = TermKind::Test { condition, hint: hint_text };
        let test = self.term(kind, Type::unit(), range);
        self.enclose(prefixes, test)
    }
}
