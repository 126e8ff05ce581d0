//! Fills with the form that the expected type calls for, with new holes inside.

use filbert_statics::TypeKind;
use filbert_syntax::Level;

use super::{Hole, Offer};
use crate::document::{FreshNames, holes_for};

const VARIANTS_OFFERED: usize = 12;

pub(super) fn offer(offer: &mut Offer, hole: &Hole) {
    let goal = offer.wanted(hole).unroll();
    let atom = |text: &str| (text.to_string(), Level::Atom);
    let forms = match goal.kind() {
        TypeKind::Arrow(parameter, _) => {
            vec![(
                format!("fun {} -> ?", FreshNames::at(hole.place).pattern(parameter)),
                Level::Prefix,
            )]
        }
        TypeKind::Poly(name, _) => vec![(
            format!("typfun {} -> ?", FreshNames::at(hole.place).fresh(name.as_str())),
            Level::Prefix,
        )],
        TypeKind::Tuple(..) => vec![atom(&holes_for(&goal))],
        TypeKind::List(_) => {
            vec![
                atom("[]"),
                ("? :: ?".into(), Level::Cons),
                ("? @ ?".into(), Level::Append),
            ]
        }
        TypeKind::Bool => vec![atom("true"), atom("false")],
        TypeKind::Sum { variants, .. } => {
            let form = |variant: &filbert_statics::Variant| {
                atom(&format!(
                    "{}{}",
                    variant.name,
                    variant.payload.as_ref().map(holes_for).unwrap_or_default()
                ))
            };
            variants.iter().take(VARIANTS_OFFERED).map(form).collect()
        }
        _ => Vec::new(),
    };
    for (text, level) in forms {
        offer.fill(hole, &text, level, None);
    }
}
