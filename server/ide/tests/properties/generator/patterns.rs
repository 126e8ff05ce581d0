//! Builds patterns for a type, and binds their variables.

use super::{Flavour, Generator, types::Ty};

/// One pattern in this many is in a probe. A probe changes no value, so it is
/// not worth a choice of its own.
const PROBE_INTERVAL: usize = 3;

/// Whether a pattern may fail to match a value of its type.
#[derive(Clone, Copy, PartialEq)]
pub enum Matching {
    /// It matches every value, as `(v1, _)` does.
    Always,
    /// It may match only some, as `(v1, 2)` does.
    Maybe,
}

#[derive(Clone, Copy)]
enum PatternForm {
    Wildcard,
    Variable,
    /// A literal, a constructor or a tuple, as the type demands.
    Structure,
}

#[derive(Clone, Copy)]
enum ListPattern {
    Empty,
    Single,
    Cons,
}

impl Generator<'_> {
    /// Builds a pattern. Its variables stay in scope for the caller to use.
    pub(super) fn pattern(&mut self, ty: &Ty, matching: Matching) -> String {
        self.choices.group("pattern", || {
            // A hole, or a pattern that most likely has another type.
            if self.sometimes(Flavour::Broken, 40) {
                return self.choices.pick(&["?", "\"no\"", "(1, 2, 3)"]).into();
            }

            let structure = match ty {
                Ty::Pair(..) | Ty::Record(..) => 4,
                Ty::Float | Ty::Fun(..) => 0,
                _ if matching == Matching::Maybe => 4,
                _ => 0,
            };
            let form = self.choices.weighted(&[
                (PatternForm::Wildcard, 1),
                (PatternForm::Variable, 5 - structure),
                (PatternForm::Structure, structure),
            ]);
            let pattern = match form {
                PatternForm::Wildcard => "_".into(),
                PatternForm::Variable => self.scope.bind_fresh(ty),
                PatternForm::Structure => self.structured_pattern(ty, matching),
            };
            self.pattern_count += 1;
            let is_probed = self.pattern_count.is_multiple_of(PROBE_INTERVAL);
            if is_probed { format!("^^probe({pattern})") } else { pattern }
        })
    }

    /// Allows a pattern to fail one time in `times`, in a broken program.
    pub(super) fn sometimes_refutable(&self, times: usize) -> Matching {
        if self.sometimes(Flavour::Broken, times) {
            Matching::Maybe
        } else {
            Matching::Always
        }
    }

    fn structured_pattern(&mut self, ty: &Ty, matching: Matching) -> String {
        match ty {
            Ty::Int => self.choices.within(0..3).to_string(),
            Ty::Bool => self.choices.pick(&["true", "false"]).into(),
            Ty::Str => "\"a\"".into(),
            Ty::Sum => self.constructor_pattern(),
            Ty::List(element) => self.list_pattern(element),
            Ty::Pair(left, right) => {
                let left = self.pattern(left, matching);
                let right = self.pattern(right, matching);
                format!("({left}, {right})")
            }
            Ty::Record(a, b) => {
                let a = self.pattern(a, matching);
                let b = self.pattern(b, matching);
                format!("(a={a}, b={b})")
            }
            Ty::Float | Ty::Fun(..) => unreachable!("such a pattern has no weight"),
        }
    }

    fn constructor_pattern(&mut self) -> String {
        if self.choices.one_in(2) {
            let inner = self.pattern(&Ty::Sum, Matching::Maybe);
            let flag = self.pattern(&Ty::Bool, Matching::Maybe);
            format!("C({inner}, {flag})")
        } else if self.choices.one_in(2) {
            format!("B({})", self.pattern(&Ty::Int, Matching::Maybe))
        } else {
            "A".into()
        }
    }

    fn list_pattern(&mut self, element: &Ty) -> String {
        let form = self.choices.weighted(&[
            (ListPattern::Empty, 1),
            (ListPattern::Single, 1),
            (ListPattern::Cons, 2),
        ]);
        match form {
            ListPattern::Empty => "[]".into(),
            ListPattern::Single => {
                format!("[{}]", self.pattern(element, Matching::Maybe))
            }
            ListPattern::Cons => {
                let head = self.pattern(element, Matching::Maybe);
                let tail = self.pattern(&Ty::list(element), Matching::Maybe);
                format!("({head} :: {tail})")
            }
        }
    }
}
