//! Fills a `?` in an annotation with the type that the variable's values turn out to have.

use filbert_dynamics::InstanceId;
use filbert_statics::{Type, TypeKind};
use filbert_syntax::ast::{PatKind, TyId, TyKind};

use super::{ActionKind, Offer};
use crate::{document::TextEdit, live::sharpen};

const INSTANCES_READ: usize = 20;

pub(super) fn offer(offer: &mut Offer) {
    if let Some((title, edit)) = fill(offer)
        && offer
            .errors_added(std::slice::from_ref(&edit))
            .is_some_and(|added| added <= 0)
    {
        offer.add(title, ActionKind::Fill, vec![edit]);
    }
}

fn fill(offer: &Offer) -> Option<(String, TextEdit)> {
    let (analysis, live) = (offer.analysis, offer.live?);
    let index = analysis.program.item_at(offer.range.start());
    let (item, syntax) =
        (&analysis.program.items[index], &analysis.program.items[index].checked.syntax);
    let (hole, _) = syntax.tys.iter().find(|(_, ty)| {
        ty.kind == TyKind::Hole && (ty.range + item.start).contains_range(offer.range)
    })?;
    let (variable, annotation) = syntax.pats.values().find_map(|pat| match pat.kind {
        PatKind::Annotate(inner, ty)
            if syntax[ty].range.contains_range(syntax[hole].range) =>
        {
            Some((syntax[inner].range, ty))
        }
        _ => None,
    })?;
    let instances = analysis.holes_of(index).flat_map(|(hole, _)| {
        (0..live.outcome.holes[hole].instance_count())
            .map(move |index| InstanceId { hole, index })
    });
    let bindings = live.outcome.definitions(index).chain(
        instances
            .take(INSTANCES_READ)
            .flat_map(|id| live.outcome.bindings(id)),
    );
    let bindings: Vec<_> = bindings.filter(|binding| binding.range == variable).collect();
    let place = crate::document::LocatedExpr {
        analysis,
        item: index,
        id: item.checked.exprs.iter().next()?.0,
    };
    let seen = sharpen(
        place,
        bindings.first()?.ty,
        bindings.iter().map(|binding| binding.value),
    );
    let ty = part_at(syntax, annotation, &seen, hole).filter(|ty| !ty.is_unknown())?;
    let needs_brackets = matches!(
        ty.kind(),
        TypeKind::Arrow(..) | TypeKind::Sum { .. } | TypeKind::Rec(..)
    ) && ty.alias().is_none();
    let text = if needs_brackets { format!("({ty})") } else { ty.to_string() };
    let blank = if syntax[hole].range.is_empty() { " " } else { "" };
    Some((
        format!("Fill with {text}, the type seen at run time"),
        TextEdit::new(syntax[hole].range + item.start, format!("{blank}{text}")),
    ))
}

/// The part of a type that is where an annotation has its hole.
fn part_at(
    syntax: &filbert_syntax::ast::Item,
    mut written: TyId,
    ty: &Type,
    hole: TyId,
) -> Option<Type> {
    let mut ty = ty.clone();
    while written != hole {
        (written, ty) = match &syntax[written].kind {
            TyKind::Parens(inner) => (*inner, ty),
            TyKind::List(element) => (*element, ty.matched_list()?),
            TyKind::Tuple(fields) => {
                let parts = fields
                    .iter()
                    .map(|field| field.value)
                    .zip(ty.matched_tuple(fields.len())?);
                parts.into_iter().find(|(field, _)| {
                    syntax[*field].range.contains_range(syntax[hole].range)
                })?
            }
            _ => return None,
        };
    }
    Some(ty)
}
