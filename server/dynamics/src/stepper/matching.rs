//! Pattern matching with holes: a final expression matches a pattern, does not, or may yet.

use filbert_syntax::deeper;

use super::{
    Expr,
    expr::{Form, Pattern, PatternForm, Var},
};
use filbert_vm::ops;

/// Ordered so that a pattern's verdict is the greatest of its parts'.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Matches,
    MayMatch,
    DoesNotMatch,
}

pub(super) enum Selection {
    Rule(usize),
    /// A rule may yet match, or none does.
    Stuck,
}

pub(super) fn select(patterns: &[Pattern], d: &Expr) -> Selection {
    match patterns
        .iter()
        .map(|pattern| verdict(pattern, d))
        .enumerate()
        .find(|rule| rule.1 != Verdict::DoesNotMatch)
    {
        Some((index, Verdict::Matches)) => Selection::Rule(index),
        _ => Selection::Stuck,
    }
}

fn verdict(pattern: &Pattern, d: &Expr) -> Verdict {
    match take_apart(pattern, d) {
        Ok(parts) => pattern
            .parts
            .iter()
            .zip(parts)
            .map(|(pattern, part)| deeper(|| verdict(pattern, part)))
            .max()
            .unwrap_or(Verdict::Matches),
        Err(verdict) => verdict,
    }
}

/// The substitution for a pattern's variables. Where it does not match, they are missing parts.
pub(super) fn bind(pattern: &Pattern, d: &Expr) -> Vec<(Var, Expr)> {
    // Casts always come to an end, and a variable must stand for something final.
    let settled = |part: &Expr, ty| {
        part.cast(&pattern.ty)
            .cast(ty)
            .evaluate(usize::MAX)
            .unwrap_or_else(|| part.clone())
    };
    match (&pattern.form, take_apart(pattern, d)) {
        (PatternForm::Bind(var, ty), _) => vec![(*var, settled(d, ty))],
        (_, Ok(parts)) => pattern
            .parts
            .iter()
            .zip(parts)
            .flat_map(|(pattern, part)| deeper(|| bind(pattern, part)))
            .collect(),
        (_, Err(_)) => {
            let missing = |var, arriving| {
                Expr::new(Form::Missing(pattern.clone(), var), [d.clone()], arriving)
            };
            let part = |(var, ty, arriving)| {
                Some((var, missing(var, arriving).cast(ty).evaluate(usize::MAX)?))
            };
            pattern.variables().into_iter().filter_map(part).collect()
        }
    }
}

/// Matches the outermost form, and gives the part of `d` for each subpattern.
pub(super) fn take_apart<'a>(
    pattern: &Pattern,
    d: &'a Expr,
) -> Result<Vec<&'a Expr>, Verdict> {
    let d = d.uncast();
    let has_form = match (&pattern.form, &d.form) {
        (PatternForm::Wildcard | PatternForm::Bind(..), _) => return Ok(Vec::new()),
        (PatternForm::Hole, _) => return Err(Verdict::MayMatch),
        _ if !d.is_introduction() => return Err(Verdict::MayMatch),
        (PatternForm::List, _) => return elements(pattern.parts.len(), d),
        (PatternForm::Constant(wanted), Form::Constant(found)) => {
            ops::equal(wanted, found, &mut 0) == Ok(true)
        }
        (PatternForm::Tuple(wanted), Form::Tuple(found)) => wanted.admits(*found),
        (PatternForm::Construct(wanted), Form::Construct(found)) => {
            wanted == found && pattern.parts.len() == d.parts.len()
        }
        (PatternForm::Cons, Form::Cons) => true,
        _ => false,
    };
    if has_form { Ok(d.parts.iter().collect()) } else { Err(Verdict::DoesNotMatch) }
}

fn elements(count: usize, mut list: &Expr) -> Result<Vec<&Expr>, Verdict> {
    let mut found = Vec::new();
    loop {
        match list.form {
            Form::Cons if found.len() < count => found.push(&list.parts[0]),
            Form::Nil if found.len() == count => return Ok(found),
            _ if list.is_introduction() => return Err(Verdict::DoesNotMatch),
            _ => return Err(Verdict::MayMatch),
        }
        list = list.parts[1].uncast();
    }
}
