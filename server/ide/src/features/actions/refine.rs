//! Fills with a call of a function whose result fits, with holes for its
//! arguments.
//!
//! Given `area: (Int, Int) -> Int`, a hole of type `Int` gets `area(?, ?)`.

use filbert_statics::TypeKind;
use filbert_syntax::Level;

use super::{hole::HoleToFill, offer::Offer};
use crate::document::holes_for;

/// How many calls are offered, so that other actions stay in view.
const MAX_OFFERED: usize = 4;

/// Offers a call of each of the nearest functions whose result fits. Built-ins
/// are left to completion, since so many of them would fit.
pub(super) fn offer(offer: &mut Offer, hole: &HoleToFill) {
    let wanted = hole.wanted_type();
    let calls = hole.expr.own_variables().filter_map(|entry| match entry.ty.kind() {
        TypeKind::Arrow(parameter, result) if result.is_consistent_with(&wanted) => {
            Some(format!("{}{}", entry.name, holes_for(parameter)))
        }
        _ => None,
    });
    for call in calls.take(MAX_OFFERED) {
        offer.try_fill(hole, &call, Level::Atom);
    }
}
