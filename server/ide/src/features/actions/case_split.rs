//! Fills with an exhaustive `case` on a local variable.
//!
//! For a list `xs`, the fill is `case xs | [] => ? | x :: rest => ? end`.

use filbert_syntax::Level;

use super::{
    forms::{Fields, patterns_for},
    hole::HoleToFill,
    offer::Offer,
};

/// How many variables are offered for splitting, so that other actions stay in
/// view.
const MAX_OFFERED: usize = 4;

/// Offers a `case` on each of the nearest local variables that can be split.
pub(super) fn offer(offer: &mut Offer, hole: &HoleToFill) {
    let locals = hole.variables().filter(|variable| variable.is_local);
    let cases = locals.filter_map(|variable| {
        let patterns = patterns_for(hole.expr, &variable.ty, Fields::Named)?;
        let rules: String =
            patterns.iter().map(|pattern| format!("| {pattern} => ?\n")).collect();
        Some(format!("case {}\n{rules}end", variable.name))
    });
    for case in cases.take(MAX_OFFERED) {
        offer.try_fill(hole, &case, Level::Atom);
    }
}
