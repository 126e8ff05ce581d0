//! Fills with an exhaustive `case` on a variable.

use filbert_statics::{Type, TypeKind};
use filbert_syntax::Level;

use super::{Hole, Offer};
use crate::document::{FreshNames, Origin};

const OFFERED: usize = 4;

pub(super) fn offer(offer: &mut Offer, hole: &Hole) {
    let locals = offer
        .variables(hole)
        .into_iter()
        .filter(|variable| matches!(variable.0.origin, Origin::Local(_)));
    let splits = locals.filter_map(|(entry, ty, _)| {
        Some((entry.name, patterns(&ty, || FreshNames::at(hole.place))?))
    });
    for (name, patterns) in splits.take(OFFERED) {
        let rules: String =
            patterns.iter().map(|pattern| format!("| {pattern} => ?\n")).collect();
        offer.fill(hole, &format!("case {name}\n{rules}end"), Level::Atom, None);
    }
}

/// One pattern for each form that a value of this type can have.
fn patterns(ty: &Type, names: impl Fn() -> FreshNames) -> Option<Vec<String>> {
    Some(match ty.unroll().kind() {
        TypeKind::Bool => vec!["true".into(), "false".into()],
        TypeKind::List(element) => {
            let mut names = names();
            let head = if element.alias().is_some() {
                names.for_type(None, element)
            } else {
                names.fresh("x")
            };
            vec!["[]".into(), format!("{head} :: {}", names.fresh("rest"))]
        }
        TypeKind::Tuple(_, fields) if fields.len() > 1 => vec![names().pattern(ty)],
        TypeKind::Sum { variants, open } => {
            let each = variants.iter().map(|variant| names().variant(variant).text);
            each.chain(open.then(|| "_".into())).collect()
        }
        _ => return None,
    })
}
