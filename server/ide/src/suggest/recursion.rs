//! Which recursive calls are worth trying, and how usual each is.

use filbert_dynamics::Value;

use super::{bank::Term, samples::Column};

/// How far into a parameter its parts are looked for.
const PART_DEPTH: usize = 4;

/// A function that the hole is in.
#[derive(Clone)]
pub(super) struct Recursion {
    pub variable: usize,
    /// For each parameter, its column if it is a variable in scope.
    pub parameters: Vec<Option<Column>>,
    pub real_rows: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// It changes one argument, or takes one step in each that it changes.
    Usual,
    Free,
}

/// How an argument stands to its parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Kept,
    /// A part of it, or one less.
    Step,
    /// Nearer to an end in some other way.
    Nearer,
    Other,
}

impl Recursion {
    /// None if no argument brings the recursion nearer to its end.
    pub fn shape(&self, arguments: &[&Term]) -> Option<Shape> {
        let is_known = self.parameters.len() == arguments.len();
        let change = |(index, argument): (usize, &&Term)| {
            let parameter = self.parameters.get(index).and_then(Option::as_ref);
            self.change(argument, parameter.filter(|_| is_known))
        };
        let changes: Vec<_> = arguments.iter().enumerate().map(change).collect();
        let count = |kind| changes.iter().filter(|&&change| change == kind).count();
        let (changed, steps) = (changes.len() - count(Change::Kept), count(Change::Step));
        let shape =
            if changed == 1 || changed == steps { Shape::Usual } else { Shape::Free };
        (steps + count(Change::Nearer) > 0).then_some(shape)
    }

    fn change(&self, argument: &Term, parameter: Option<&Column>) -> Change {
        let (new, is_leaf) = (&argument.column, argument.operands.is_empty());
        let Some(old) = parameter else {
            return if is_leaf && !argument.is_constant {
                Change::Nearer
            } else {
                Change::Other
            };
        };
        let everywhere = |holds| all_pairs(new, old, holds);
        let in_instances =
            |other: &Column, holds| all_pairs(&new[..self.real_rows], other, holds);
        let others = || {
            self.parameters
                .iter()
                .flatten()
                .filter(|other| !std::ptr::eq(*other, old))
        };
        let is_data = old[0]
            .as_ref()
            .is_some_and(|old| old.is_list() || old.constructor_name().is_some());
        if is_leaf && everywhere(|new, old| Some(new.digest() == old.digest())) {
            Change::Kept
        } else if argument.is_constant
            || argument.is_recursive
            || is_data && argument.operands.len() > 1
        {
            Change::Other
        } else if is_data && in_instances(old, is_part)
            || is_leaf
                && everywhere(|new, old| {
                    Some(new.as_int()?.checked_add(1) == old.as_int())
                })
        {
            Change::Step
        } else if is_data && others().any(|other| in_instances(other, is_part)) {
            Change::Other
        } else if in_instances(old, is_smaller)
            || everywhere(|new, old| Some(old.as_int()?.checked_add(1) == new.as_int()))
                && others().any(|bound| in_instances(bound, is_within))
        {
            Change::Nearer
        } else {
            Change::Other
        }
    }
}

/// Whether a relation holds in each row that it says anything about, and there is one.
fn all_pairs(
    left: &[Option<Value>],
    right: &Column,
    holds: fn(&Value, &Value) -> Option<bool>,
) -> bool {
    let mut verdicts = left
        .iter()
        .zip(right)
        .filter_map(|(left, right)| holds(left.as_ref()?, right.as_ref()?));
    verdicts.next() == Some(true) && verdicts.all(|holds| holds)
}

pub(super) fn is_part(part: &Value, whole: &Value) -> Option<bool> {
    fn contains(whole: &Value, digest: u64, depth: usize) -> bool {
        let holds = |field: &Value| {
            field.digest() == digest || contains(field, digest, depth - 1)
        };
        depth > 0 && !whole.is_function() && whole.fields().iter().any(holds)
    }
    (!whole.fields().is_empty()).then(|| contains(whole, part.digest(), PART_DEPTH))
}

fn is_smaller(new: &Value, old: &Value) -> Option<bool> {
    let measure = |value: &Value| {
        value
            .as_int()
            .map_or_else(|| value.size(10_000) as u64, i64::unsigned_abs)
    };
    (measure(old) > 0).then(|| measure(new) < measure(old))
}

/// Whether a counter that has just gone up was at most its bound.
fn is_within(counter: &Value, bound: &Value) -> Option<bool> {
    Some(counter.as_int()?.saturating_sub(1) <= bound.as_int()?)
}
