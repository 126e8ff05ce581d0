//! Fills with an exhaustive `case` on a local variable.
//!
//! For a list `xs`, the fill is `case xs | [] => ? | x :: rest => ? end`.

use filbert_statics::{Type, TypeKind};
use filbert_syntax::Level;

use super::{hole::HoleToFill, offer::Offer};
use crate::document::{FreshNames, LocatedExpr};

/// How many variables are offered for splitting, so that other actions stay in
/// view.
const MAX_OFFERED: usize = 4;

/// Offers a `case` on each of the nearest local variables that can be split.
pub(super) fn offer(offer: &mut Offer, hole: &HoleToFill) {
    let locals = hole.variables().filter(|variable| variable.is_local);
    let cases = locals.filter_map(|variable| {
        let patterns = patterns_for(hole.expr, &variable.ty)?;
        let rules: String =
            patterns.iter().map(|pattern| format!("| {pattern} => ?\n")).collect();
        Some(format!("case {}\n{rules}end", variable.name))
    });
    for case in cases.take(MAX_OFFERED) {
        offer.try_fill(hole, &case, Level::Atom);
    }
}

/// One pattern for each form that a value of a type can have, with variables
/// that hide nothing at `expr`. A type such as `Int` cannot be split.
fn patterns_for(expr: LocatedExpr, ty: &Type) -> Option<Vec<String>> {
    match ty.unroll().kind() {
        TypeKind::Bool => Some(vec!["true".into(), "false".into()]),
        TypeKind::List(element) => {
            let mut names = FreshNames::at(expr);
            let head = match element.alias() {
                Some(_) => names.for_type(None, element),
                None => names.fresh("x"),
            };
            let tail = names.fresh("rest");
            Some(vec!["[]".into(), format!("{head} :: {tail}")])
        }
        TypeKind::Tuple(_, fields) if fields.len() > 1 => {
            Some(vec![FreshNames::at(expr).pattern(ty)])
        }
        TypeKind::Sum { variants, open } => {
            // Each rule is a scope of its own, so its names start afresh.
            let mut patterns: Vec<_> = variants
                .iter()
                .map(|variant| FreshNames::at(expr).variant(variant).text)
                .collect();

            // An open sum may have variants besides those that it lists.
            if *open {
                patterns.push("_".into());
            }
            Some(patterns)
        }
        _ => None,
    }
}
