//! Guesses which name an unbound one is a misspelling of.
//!
//! There are hundreds of built-ins, so most short words are a letter away from
//! one. A guess is made only if it is likely: `totl` may be `total`, but `lst`
//! is not `fst`, `row2` is not `row1`, and a number is not a function.

use filbert_statics::{Namespace, Type};
use filbert_syntax::{Name, TextRange, ast::ExprKind};

use super::{
    analysis::Analysis,
    located::LocatedExpr,
    scope::{InScope, Origin, names_in_scope},
};

/// The built-in types that a misspelt name may well mean. They are listed here
/// because the checker knows them by name, so they are in no scope.
const BASE_TYPES: [&str; 6] = ["Int", "Float", "Bool", "String", "Nat", "SInt"];

/// A name with more typos than this is more likely a different word.
const MAX_TYPOS: usize = 2;

/// A name may have one typo for this many letters, since any two very short
/// names are only a few typos apart.
const LETTERS_PER_TYPO: usize = 3;

/// A name may well be another word if as much as one letter in this many is not
/// in the guess at all, as with `sort` and `sqrt`.
const LETTERS_PER_WRONG_LETTER: usize = 4;

/// A name that may have been meant.
struct Guess {
    name: Name,
    /// Whether it is one of the hundreds of built-in values.
    is_builtin: bool,
}

/// The name in scope that the unbound name at `range` is most likely a
/// misspelling of, such as `total` for `totl`.
pub(crate) fn nearest_name(
    analysis: &Analysis,
    range: TextRange,
    namespace: Namespace,
    unbound: Name,
) -> Option<Name> {
    let item = analysis.program.item_at(range.start());
    if is_defined_later(analysis, item, namespace, unbound) {
        return None;
    }
    let expr = analysis.expr_at(range.start());
    let goal = expr.filter(|expr| expr.range() == range).and_then(goal_of);
    let fits = |entry: &InScope| match &goal {
        Some(goal) if namespace == Namespace::Value => entry.ty.is_consistent_with(goal),
        _ => true,
    };

    // Counting typos is slow, so most names are ruled out by their length.
    let is_near = |name: Name| {
        name != unbound
            && name.as_str().len().abs_diff(unbound.as_str().len()) <= MAX_TYPOS
    };
    let in_scope = names_in_scope(analysis, item, expr.as_ref().map(LocatedExpr::info))
        .filter(|entry| {
            entry.namespace == namespace && is_near(entry.name) && fits(entry)
        })
        .map(|entry| Guess {
            name: entry.name,
            is_builtin: matches!(entry.origin, Origin::Builtin(Some(_))),
        });
    let base_types = BASE_TYPES
        .iter()
        .filter(|_| namespace == Namespace::Type)
        .map(|name| Guess { name: Name::new(name), is_builtin: false });

    let (nearest, _) = base_types
        .chain(in_scope)
        .filter_map(|guess| Some((guess.name, guess.typos_in(unbound)?)))
        .min_by_key(|&(_, typos)| typos)?;
    Some(nearest)
}

/// Whether an item after this one defines the name, which is then spelled
/// right.
fn is_defined_later(
    analysis: &Analysis,
    item: usize,
    namespace: Namespace,
    name: Name,
) -> bool {
    analysis.program.items[item + 1..].iter().any(|later| {
        let mut exports =
            later.checked.exports.iter().map(|&id| &later.checked.definitions[id]);
        exports.any(|export| export.name == name && export.namespace() == namespace)
    })
}

/// The type that an expression must have, as far as its place tells.
fn goal_of(expr: LocatedExpr) -> Option<Type> {
    let is_called = expr.parent().is_some_and(|parent| {
        matches!(*parent.kind(), ExprKind::Apply { function, .. } if function == expr.id)
    });
    if is_called {
        return Some(Type::arrow(Type::unknown(), Type::unknown()));
    }
    expr.info().expected.clone()
}

impl Guess {
    /// How many typos would turn this name into `written`, if they are likely.
    fn typos_in(&self, written: Name) -> Option<usize> {
        // A wrong case counts as no typo at all.
        let written = written.as_str().to_lowercase();
        let meant = self.name.as_str().to_lowercase();
        let typos = strsim::osa_distance(&written, &meant);
        let length = written.chars().count();
        if typos > (length / LETTERS_PER_TYPO).min(MAX_TYPOS)
            || are_numbered(&written, &meant)
        {
            return None;
        }

        let wrong_letters = written.chars().filter(|&letter| !meant.contains(letter));
        let is_other_word = wrong_letters.count() * LETTERS_PER_WRONG_LETTER >= length;
        let has_other_start = written.chars().next() != meant.chars().next();
        let is_far_fetched = is_other_word && (self.is_builtin || has_other_start);
        (!is_far_fetched).then_some(typos)
    }
}

/// Whether two names are one stem with different numbers, as `row1` and `row2`.
fn are_numbered(first: &str, second: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    first != second
        && first.ends_with(is_digit)
        && first.trim_end_matches(is_digit) == second.trim_end_matches(is_digit)
}
