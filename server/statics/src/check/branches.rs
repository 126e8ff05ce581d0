//! `if` and `case`.
//!
//! Both follow the rule for `case` in the paper's appendix. Each branch is
//! analyzed against the goal of the whole, and the branches are then joined:
//!
//! ```text
//! if c then [] else [1]          has the type `[Int]`
//! if c then 1 else "a"           is marked: the branches disagree
//! (if c then 1 else "a") : ?     is fine: each branch is cast to `?`
//! ```

use filbert_syntax::{
    TextRange,
    ast::{ExprId, Rule},
};

use super::{ItemChecker, casts::Joined};
use crate::{
    core::{PatternId, TermId, TermKind},
    coverage::Coverage,
    problem::ProblemKind,
    types::Type,
};

impl ItemChecker<'_> {
    /// Checks `if condition then … else …`.
    pub(super) fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let condition = self.analyze(condition, &Type::bool());
        let mut branches = [self.analyze(then, goal), self.analyze(otherwise, goal)];
        let joined = self.join(&mut branches, goal);

        let [then, otherwise] = branches;
        let kind = TermKind::If { condition, then, otherwise };
        self.branching_term(kind, joined, goal, range)
    }

    /// Checks `case scrutinee | pattern => body … end`.
    pub(super) fn case(
        &mut self,
        scrutinee: ExprId,
        rules: &[Rule],
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let scrutinee = self.synthesize(scrutinee);
        let pats = rules.iter().map(|rule| rule.pat);
        let (mut scrutinee, value) = self.prepare_for_patterns(scrutinee, pats);

        let mut patterns = Vec::with_capacity(rules.len());
        let mut bodies = Vec::with_capacity(rules.len());
        let mut held_scrutinee = None;
        for rule in rules {
            self.scoped(|this| {
                let pattern = this.inner_pattern(rule.pat, &value);
                let sampling = this.sampling(pattern);
                let body = this.analyze(rule.body, goal);
                patterns.push(pattern);
                bodies.push(this.sampled_rule(sampling, body, &mut held_scrutinee));
            });
        }
        self.require_coverage(&patterns, &value.known, range);
        self.report_redundant(rules, &patterns, &value.known);

        // A probe on a pattern may need the scrutinee again, inside its rule.
        let mut prefixes = Vec::new();
        if let Some(local) = held_scrutinee {
            prefixes.push(self.bind_hidden(local, scrutinee));
            scrutinee = self.local_term(local, self.out.terms[scrutinee].range);
        }

        let joined = self.join(&mut bodies, goal);
        let rules = patterns.into_iter().zip(bodies).collect();
        let kind = TermKind::Case { scrutinee, rules };
        let case = self.branching_term(kind, joined, goal, range);
        self.before(prefixes, case)
    }

    /// Reports each rule that no value of type `ty` reaches. `patterns` has the
    /// core pattern of each rule.
    fn report_redundant(&mut self, rules: &[Rule], patterns: &[PatternId], ty: &Type) {
        // This is costly, and a draft's problems are thrown away.
        if self.is_drafting {
            return;
        }
        let coverage = Coverage::new(self.out.patterns.as_slice());
        for index in coverage.redundant(patterns, ty) {
            self.report(self.item[rules[index].pat].range, ProblemKind::Redundant);
        }
    }

    /// The term for an `if` or `case` whose branches have been joined. If they
    /// disagree, none is more at fault than another, so the whole is marked.
    fn branching_term(
        &mut self,
        kind: TermKind,
        joined: Joined,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let term = self.term(kind, joined.ty, range);
        let Some(conflict) = joined.conflict else { return term };
        let problem = ProblemKind::BranchesDisagree(conflict.earlier, conflict.other);
        self.mark(term, goal, range, problem)
    }
}
