//! Pattern matching with holes. All of it is beyond the paper.
//!
//! A final expression matches a pattern, does not match it, or may match it
//! once a hole is filled. Against the pattern `(0, x)`:
//!
//! | Expression | Result |
//! |---|---|
//! | `(0, ?)` | It matches, and `x` is the hole. |
//! | `(?, 1)` | It may match, so it is undecided. |
//! | `(1, ?)` | It does not match, whatever the hole becomes. |
//!
//! A `case` waits until it is sure. A `let` or a call has only one body to run,
//! so it goes on regardless.

use filbert_syntax::deeper;
use filbert_vm::ops;

use super::{
    context::finish_casts,
    expr::{Expr, ExprForm, ExprPattern, PatternForm, PatternVariable},
    substitution::VarValue,
};

/// How a final expression fares against a pattern. The order makes a pattern's
/// result the greatest among its parts: a failure in one outweighs doubt in
/// another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MatchResult {
    Matches,
    /// A hole, in the expression or in the pattern, leaves it open.
    Undecided,
    Fails,
}

/// The index of the rule that a `case` takes for the final scrutinee `d`. There
/// is none if no rule matches, or if an earlier one may yet match.
pub(super) fn matching_rule(patterns: &[ExprPattern], d: &Expr) -> Option<usize> {
    for (index, pattern) in patterns.iter().enumerate() {
        match try_match(pattern, d) {
            MatchResult::Matches => return Some(index),
            MatchResult::Undecided => return None,
            MatchResult::Fails => {}
        }
    }
    None
}

/// Matches `d` against the whole of a pattern.
fn try_match(pattern: &ExprPattern, d: &Expr) -> MatchResult {
    let parts = match take_apart(pattern, d) {
        Ok(parts) => parts,
        Err(result) => return result,
    };
    let mut result = MatchResult::Matches;
    for (subpattern, part) in pattern.parts.iter().zip(parts) {
        result = result.max(deeper(|| try_match(subpattern, part)));
    }
    result
}

/// What each variable of a pattern stands for when the final `d` arrives.
///
/// Where a subpattern does not match, or may not, its variables stand for
/// missing parts. `let (a, [b]) = (1, ?) in` gives `a` the value `1`, and only
/// `b` is missing.
pub(super) fn bind(pattern: &ExprPattern, d: &Expr) -> Vec<VarValue> {
    // Matching looks through casts, so the part may have another type than the
    // pattern expects. Its casts are made and carried out here, because a
    // variable must stand for something final.
    if let PatternForm::Bind(var, ty) = &pattern.form {
        let value = finish_casts(d.cast(&pattern.ty).cast(ty));
        return vec![VarValue { var: *var, value }];
    }

    let Ok(parts) = take_apart(pattern, d) else { return bind_missing(pattern, d) };
    let mut replacements = Vec::new();
    for (subpattern, part) in pattern.parts.iter().zip(parts) {
        replacements.extend(deeper(|| bind(subpattern, part)));
    }
    replacements
}

/// Makes each variable of a pattern a missing part of `d`.
fn bind_missing(pattern: &ExprPattern, d: &Expr) -> Vec<VarValue> {
    let mut replacements = Vec::new();
    for PatternVariable { var, ty, arriving } in pattern.variables() {
        let form = ExprForm::Missing(pattern.clone(), var);
        let missing = Expr::new(form, [d.clone()], arriving);
        replacements.push(VarValue { var, value: finish_casts(missing.cast(ty)) });
    }
    replacements
}

/// Matches only the outermost form of a pattern, and gives the part of `d` for
/// each subpattern. The error is never `Matches`.
pub(super) fn take_apart<'a>(
    pattern: &ExprPattern,
    d: &'a Expr,
) -> Result<Vec<&'a Expr>, MatchResult> {
    let d = d.uncast();
    let has_form = match (&pattern.form, &d.form) {
        // These match anything, even a hole.
        (PatternForm::Wildcard | PatternForm::Bind(..), _) => return Ok(Vec::new()),

        // Both sides need a form before the two can be compared.
        (PatternForm::Hole, _) => return Err(MatchResult::Undecided),
        _ if !d.is_introduction() => return Err(MatchResult::Undecided),

        (PatternForm::List, _) => return take_elements(pattern.parts.len(), d),
        (PatternForm::Constant(wanted), ExprForm::Constant(found)) => {
            let mut ignored_work = 0;
            ops::equal(wanted, found, &mut ignored_work) == Ok(true)
        }
        (PatternForm::Tuple(wanted), ExprForm::Tuple(found)) => wanted.admits(*found),
        (PatternForm::Construct(wanted), ExprForm::Construct(found)) => {
            wanted == found && pattern.parts.len() == d.parts.len()
        }
        (PatternForm::Cons, ExprForm::Cons) => true,
        _ => false,
    };
    if has_form { Ok(d.parts.iter().collect()) } else { Err(MatchResult::Fails) }
}

/// The elements of a list that has exactly `count` of them.
fn take_elements(count: usize, mut list: &Expr) -> Result<Vec<&Expr>, MatchResult> {
    let mut elements = Vec::new();
    loop {
        match list.form {
            ExprForm::Cons if elements.len() < count => elements.push(&list.parts[0]),
            ExprForm::Nil if elements.len() == count => return Ok(elements),
            // It is too long, too short, or no list at all.
            _ if list.is_introduction() => return Err(MatchResult::Fails),
            // The length of `1 :: ?` is not known.
            _ => return Err(MatchResult::Undecided),
        }
        list = list.parts[1].uncast();
    }
}
