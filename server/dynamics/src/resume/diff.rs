//! Finds whether an item's new code is its old code with holes filled.
//!
//! The two core terms are walked side by side. They must have the same form
//! everywhere but at the old term's holes, where anything may stand. So
//! `f(?, 2)` is filled by `f(g(1), 2)`, but not by `f(1, 3)`. A chain of strict
//! operations around a hole counts as one large hole: see [`super::region`].
//!
//! Filling also sharpens types, which changes the casts far from the hole. In
//! `let x = ? in x + 1`, the use of `x` is cast to `Int`, and that cast goes
//! when the hole becomes `2`. Casts are therefore compared by what they do:
//!
//! - A cast that checks nothing is skipped.
//! - A check may vanish, where the new types make it needless.
//! - No check may be added, since the old run never made it.

use std::{iter::zip, rc::Rc};

use filbert_statics::core::{
    Core, Literal, LocalId, PatternId, PatternKind, TermId, TermKind,
};
use filbert_syntax::deeper;
use filbert_vm::{
    facts::{Facts, Node, binder_checks, effective, recursive_functions},
    value::ItemCode,
};
use rustc_hash::FxHashMap;

use super::region::{Replacement, children, operands};

/// How the code of a new run relates to that of the run which it resumes.
pub(crate) enum CodeChange {
    /// It is the very same code. Only the values of its imports may differ.
    Same,
    /// It is the old code with any number of holes filled.
    Filled(Diff),
}

impl CodeChange {
    /// Compares two versions of an item's code. Gives `None` if they differ by
    /// more than fills, so that a run of `old` cannot be resumed as `new`.
    pub fn between(old: &Rc<ItemCode>, new: &Rc<ItemCode>) -> Option<Self> {
        if Rc::ptr_eq(old, new) {
            return Some(Self::Same);
        }
        let mut differ = Differ {
            old: &old.core,
            old_facts: &old.facts,
            new: &new.core,
            diff: Diff::default(),
        };
        let is_fill = differ.match_terms(old.core.root, new.core.root);
        is_fill.then_some(Self::Filled(differ.diff))
    }

    /// What it would cost to resume across this change.
    pub fn cost(&self) -> FillCost {
        match self {
            Self::Same => FillCost::default(),
            Self::Filled(diff) => diff.cost,
        }
    }
}

/// The new counterpart of each old term, pattern and variable that has one.
#[derive(Default)]
pub(crate) struct Diff {
    terms: FxHashMap<TermId, TermId>,
    patterns: FxHashMap<PatternId, PatternId>,
    locals: FxHashMap<LocalId, LocalId>,
    cost: FillCost,
}

/// A rough measure of the work that some fills bring, by which a session
/// chooses the run to resume.
#[derive(Clone, Copy, Default)]
pub(crate) struct FillCost {
    /// How many calls are written in the fills, outside reused operands and
    /// the bodies of functions.
    pub new_calls: usize,
    /// Whether an operand that the old code evaluated is thrown away.
    pub drops_work: bool,
}

impl Diff {
    /// The counterpart of an old variable.
    pub(super) fn local(&self, old: LocalId) -> Option<LocalId> {
        self.locals.get(&old).copied()
    }

    /// The counterpart of an old term or pattern.
    pub(super) fn node(&self, old: Node) -> Option<Node> {
        Some(match old {
            Node::Term(term) => Node::Term(*self.terms.get(&term)?),
            Node::Pattern(pattern) => Node::Pattern(*self.patterns.get(&pattern)?),
            Node::Parameter(pattern) => Node::Parameter(*self.patterns.get(&pattern)?),
        })
    }
}

/// Walks old and new code side by side. Each `match_` method says whether the
/// new part fills the old one, and records the counterparts that it finds.
struct Differ<'a> {
    old: &'a Core,
    old_facts: &'a Facts,
    new: &'a Core,
    diff: Diff,
}

impl Differ<'_> {
    /// Matches any two terms, allowing for casts and regions.
    fn match_terms(&mut self, old: TermId, new: TermId) -> bool {
        // Filters, and casts that cannot fail, may come and go freely.
        let old = effective(self.old, old);
        let new = effective(self.new, new);

        let is_match = match (&self.old[old].kind, &self.new[new].kind) {
            (&TermKind::Cast(old_inner), &TermKind::Cast(new_inner))
                if self.old[old].ty == self.new[new].ty =>
            {
                deeper(|| self.match_terms(old_inner, new_inner))
            }
            (&TermKind::Cast(old_inner), _) => {
                // The check has vanished, which is sound only if the new term
                // is sure to pass it.
                if !self.is_as_precise(old, new) {
                    return false;
                }

                // The cast has no counterpart, though an attempt to match it
                // elsewhere in a replacement may have recorded one.
                self.diff.terms.remove(&old);
                return deeper(|| self.match_terms(old_inner, new));
            }
            _ if self.old_facts.regions.contains(&old) => {
                deeper(|| self.match_region(old, new))
            }
            _ => deeper(|| self.match_form(old, new) && self.match_children(old, new)),
        };
        if is_match {
            self.diff.terms.insert(old, new);
        }
        is_match
    }

    /// Matches all of two terms but their subterms: their forms, operators,
    /// labels and patterns.
    fn match_form(&mut self, old: TermId, new: TermId) -> bool {
        use TermKind::*;

        // In each arm, `a` is from the old term and `b` from the new.
        match (&self.old[old].kind, &self.new[new].kind) {
            (Literal(a), Literal(b)) => is_same_literal(a, b),
            (&Local(a), &Local(b)) => self.diff.local(a) == Some(b),
            // A fill may add imports, and so change their indexes.
            (&Import(a), &Import(b)) => {
                self.old.imports[a as usize].name == self.new.imports[b as usize].name
            }
            (Constant(a), Constant(b)) | (Builtin(a, _), Builtin(b, _)) => a == b,

            // The old run has left out checks on the strength of the types of
            // functions and arguments, so those types must still hold.
            (&Fun { param: a, .. }, &Fun { param: b, .. }) => {
                self.match_patterns(a, b)
                    && self.old[a].ty == self.new[b].ty
                    && self.is_as_precise(old, new)
            }
            (&Apply(_, a), &Apply(_, b)) => self.is_as_precise(a, b),
            (TypeFun { level: a, .. }, TypeFun { level: b, .. }) => {
                a == b && self.is_as_precise(old, new)
            }
            (TypeApply(_, a), TypeApply(_, b)) => a == b,

            // A `fix` of functions and a `fix` of anything else are compiled
            // differently, so one cannot become the other.
            (&Fix(a, old_body), &Fix(b, new_body)) => {
                self.match_patterns(a, b)
                    && recursive_functions(self.old, a, old_body).is_some()
                        == recursive_functions(self.new, b, new_body).is_some()
            }
            (&Let { pattern: a, .. }, &Let { pattern: b, .. }) => {
                self.match_patterns(a, b)
            }
            // `match_children` sees to it that there are as many rules.
            (Case { rules: a, .. }, Case { rules: b, .. }) => {
                zip(a, b).all(|(&(a, _), &(b, _))| self.match_patterns(a, b))
            }
            (Logic(a, ..), Logic(b, ..)) => a == b,
            (Unary(a, _), Unary(b, _)) => a == b,
            (Binary(a, ..), Binary(b, ..)) => a == b,
            (Tuple(a, _), Tuple(b, _)) => a == b,
            (Construct(a, _), Construct(b, _)) => a == b,
            (If { .. }, If { .. })
            | (List(_), List(_))
            | (Cons(..), Cons(..))
            | (Undefined, Undefined)
            | (Test { .. }, Test { .. })
            | (Probe(_), Probe(_)) => true,
            _ => false,
        }
    }

    /// Matches the subterms of two terms of the same form, pair by pair.
    fn match_children(&mut self, old: TermId, new: TermId) -> bool {
        let old_children = children(&self.old[old].kind);
        let new_children = children(&self.new[new].kind);
        old_children.len() == new_children.len()
            && zip(old_children, new_children)
                .all(|(old, new)| self.match_terms(old, new))
    }

    /// Whether the new term's type says all that the old term's type said.
    fn is_as_precise(&self, old: TermId, new: TermId) -> bool {
        self.new[new].ty.refines(&self.old[old].ty)
    }

    /// Matches two patterns. Holes in patterns are not filled: they must stay.
    fn match_patterns(&mut self, old: PatternId, new: PatternId) -> bool {
        use PatternKind::*;

        let is_same_form = match (&self.old[old].kind, &self.new[new].kind) {
            (&Bind(a), &Bind(b)) => {
                self.diff.locals.insert(a, b);

                // A binder may check its value, and then the rules for casts
                // apply to it.
                let old_checks = binder_checks(self.old, old);
                let new_checks = binder_checks(self.new, new);
                let is_check_sound = match (old_checks, new_checks) {
                    (false, false) => true,
                    (false, true) => false,
                    (true, true) => self.old[a].ty == self.new[b].ty,
                    (true, false) => self.new[new].ty.refines(&self.old[a].ty),
                };
                is_check_sound && self.old[a].name == self.new[b].name
            }
            (Literal(a), Literal(b)) => is_same_literal(a, b),
            (Tuple(a, _), Tuple(b, _)) => a == b,
            (Construct(a, _), Construct(b, _)) => a == b,
            (Wildcard, Wildcard)
            | (List(_), List(_))
            | (Cons(..), Cons(..))
            | (Hole, Hole)
            | (Marked(_), Marked(_)) => true,
            _ => false,
        };
        if !is_same_form {
            return false;
        }
        self.diff.patterns.insert(old, new);

        let old_parts = subpatterns(&self.old[old].kind);
        let new_parts = subpatterns(&self.new[new].kind);
        old_parts.len() == new_parts.len()
            && zip(old_parts, new_parts)
                .all(|(old, new)| deeper(|| self.match_patterns(old, new)))
    }

    /// Matches a region with what replaces it, which may be almost anything.
    /// The region's operands are looked for in the replacement, to be reused.
    fn match_region(&mut self, old: TermId, new: TermId) -> bool {
        // A test has given `()`, not a stuck value that could be replaced. So
        // only another test can take its place.
        let was_test = matches!(self.old[old].kind, TermKind::Test { .. });
        let is_test = matches!(self.new[new].kind, TermKind::Test { .. });
        if was_test && !is_test {
            return false;
        }

        let mut replacement = Replacement::new(self.new, new);
        for operand in operands(self.old, self.old_facts, old) {
            let is_reused = replacement.claim(|term| self.match_operand(operand, term));
            if !is_reused {
                // An earlier attempt to match this region may have given the
                // operand a counterpart, which the replay would then reuse.
                self.diff.terms.remove(&operand);
                self.diff.cost.drops_work = true;
            }
        }
        self.diff.cost.new_calls += replacement.new_calls();
        true
    }

    /// Matches an operand with one subterm of a replacement. An attempt that
    /// fails adds nothing to the cost.
    fn match_operand(&mut self, operand: TermId, subterm: TermId) -> bool {
        let cost_before = self.diff.cost;
        let is_match = self.match_terms(operand, subterm);
        if !is_match {
            self.diff.cost = cost_before;
        }
        is_match
    }
}

/// Floats are compared by their bits, since `==` takes `0.0` for `-0.0`.
fn is_same_literal(old: &Literal, new: &Literal) -> bool {
    match (old, new) {
        (Literal::Float(old), Literal::Float(new)) => old.to_bits() == new.to_bits(),
        _ => old == new,
    }
}

/// The immediate parts of a pattern, left to right.
fn subpatterns(kind: &PatternKind) -> Vec<PatternId> {
    let mut parts = Vec::new();
    kind.for_each_child(|part| parts.push(part));
    parts
}
