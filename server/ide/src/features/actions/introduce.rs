//! Fills with the form that the expected type calls for, with new holes inside.
//!
//! A hole of type `Int -> Bool` gets `fun n -> ?`, and one of type `(Int, Int)`
//! gets `(?, ?)`.

use filbert_statics::TypeKind;
use filbert_syntax::Level;

use super::{hole::HoleToFill, offer::Offer};
use crate::document::{FreshNames, holes_for};

/// How many variants of a sum are offered. Completion serves better for more.
const VARIANTS_OFFERED: usize = 12;

/// Offers each form that builds a value of the type that the hole wants.
pub(super) fn offer(offer: &mut Offer, hole: &HoleToFill) {
    let wanted = hole.wanted_type().unroll();
    match wanted.kind() {
        TypeKind::Arrow(parameter, _) => {
            let pattern = FreshNames::at(hole.expr).pattern(parameter);
            offer.try_fill(hole, &format!("fun {pattern} -> ?"), Level::Prefix);
        }
        TypeKind::Poly(name, _) => {
            let variable = FreshNames::at(hole.expr).fresh(name.as_str());
            offer.try_fill(hole, &format!("typfun {variable} -> ?"), Level::Prefix);
        }
        TypeKind::Tuple(..) => offer.try_fill(hole, &holes_for(&wanted), Level::Atom),
        TypeKind::List(_) => {
            offer.try_fill(hole, "[]", Level::Atom);
            offer.try_fill(hole, "? :: ?", Level::Cons);
            offer.try_fill(hole, "? @ ?", Level::Append);
        }
        TypeKind::Bool => {
            offer.try_fill(hole, "true", Level::Atom);
            offer.try_fill(hole, "false", Level::Atom);
        }
        TypeKind::Sum { variants, .. } => {
            for variant in variants.iter().take(VARIANTS_OFFERED) {
                let payload = variant.payload.as_ref().map(holes_for).unwrap_or_default();
                offer.try_fill(hole, &format!("{}{payload}", variant.name), Level::Atom);
            }
        }
        _ => {}
    }
}
