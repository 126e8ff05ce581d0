//! Fills with a call of a function whose result fits.

use filbert_statics::{Namespace, TypeKind};
use filbert_syntax::Level;

use super::{Hole, Offer};
use crate::document::{Origin, holes_for};

const OFFERED: usize = 4;

pub(super) fn offer(offer: &mut Offer, hole: &Hole) {
    let wanted = offer.wanted(hole);
    let functions = hole
        .place
        .scope()
        .filter(|entry| entry.namespace == Namespace::Value)
        .take_while(|entry| !matches!(entry.origin, Origin::Builtin(_)));
    let calls = functions.filter_map(|entry| match entry.ty.kind() {
        TypeKind::Arrow(parameter, result) if result.is_consistent_with(&wanted) => {
            Some(format!("{}{}", entry.name, holes_for(parameter)))
        }
        _ => None,
    });
    for call in calls.take(OFFERED) {
        offer.fill(hole, &call, Level::Atom, None);
    }
}
