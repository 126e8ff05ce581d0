//! Fills a `?` in an annotation with the type that the variable's values turn
//! out to have.
//!
//! So `let xs: [?] = [1, 2] in` becomes `let xs: [Int] = [1, 2] in`.

use filbert_dynamics::InstanceId;
use filbert_statics::{ProgramItem, Type, TypeKind, TypeScopes};
use filbert_syntax::{
    TextRange,
    ast::{Item, PatKind, TyId, TyKind},
};

use super::offer::Offer;
use crate::{
    document::TextEdit,
    live::{Live, sharpen},
};

/// How many of an item's instances are searched for a local variable's values.
/// A loop may have made millions, and a few values are enough.
const INSTANCES_READ: usize = 20;

/// A hole in the annotation of a pattern.
struct AnnotationHole {
    /// The range, within the item, of the pattern that is annotated.
    pattern: TextRange,
    /// The whole annotation.
    annotation: TyId,
    hole: TyId,
}

/// Offers the observed type for a hole in an annotation at the cursor.
pub(super) fn offer(offer: &mut Offer) {
    let Some(live) = offer.live else { return };
    let index = offer.analysis.program.item_at(offer.range.start());
    let item = &offer.analysis.program.items[index];
    let syntax = &item.checked.syntax;

    let Some(found) = annotation_hole_at(item, offer.range) else { return };
    let Some(observed) = observed_type(live, index, found.pattern) else { return };
    let Some(ty) = part_at_hole(syntax, &found, observed) else { return };
    let scopes = TypeScopes::new(&offer.analysis.program);
    let ty = scopes.written(&ty, found.pattern.start() + item.start);
    if ty.is_unknown() {
        return;
    }

    // A type that is missing altogether sits right against the `:` before it.
    let text = spell_as_atom(&ty);
    let range = syntax[found.hole].range + item.start;
    let blank = if range.is_empty() { " " } else { "" };
    let title = format!("Fill with {text}, the type seen at run time");
    offer.try_fill_edit(&title, TextEdit::new(range, format!("{blank}{text}")));
}

/// The hole that holds a range of the file, if it is in a pattern's annotation.
fn annotation_hole_at(item: &ProgramItem, range: TextRange) -> Option<AnnotationHole> {
    let syntax = &item.checked.syntax;
    let (hole, _) = syntax.tys.iter().find(|(_, ty)| {
        ty.kind == TyKind::Hole && (ty.range + item.start).contains_range(range)
    })?;
    syntax.pats.values().find_map(|pat| match pat.kind {
        PatKind::Annotate(pattern, annotation)
            if syntax[annotation].range.contains_range(syntax[hole].range) =>
        {
            Some(AnnotationHole { pattern: syntax[pattern].range, annotation, hole })
        }
        _ => None,
    })
}

/// The type of the variable that is bound at a range of an item, sharpened by
/// its values. There is none if evaluation saw no value of it.
fn observed_type(live: Live, item: usize, variable: TextRange) -> Option<Type> {
    let Live { analysis, outcome, .. } = live;

    // The variable is either top-level, or in the closures of the item's holes.
    let instances = analysis.holes_of(item).flat_map(|hole| {
        let count = outcome.holes[hole].instance_count();
        (0..count).map(move |index| InstanceId { hole, index })
    });
    let in_closures = instances.take(INSTANCES_READ).flat_map(|id| outcome.bindings(id));
    let bindings: Vec<_> = outcome
        .definitions(item)
        .chain(in_closures)
        .filter(|binding| binding.range == variable)
        .collect();

    // Any expression of the item sees the constructors of the earlier items.
    let expr = analysis.exprs_of(item).next()?;
    let values = bindings.iter().map(|binding| binding.value);
    Some(sharpen(expr, bindings.first()?.ty, values))
}

/// The part of a type that lies where an annotation has its hole. The two are
/// walked down side by side.
fn part_at_hole(syntax: &Item, found: &AnnotationHole, mut ty: Type) -> Option<Type> {
    let hole_range = syntax[found.hole].range;
    let mut written = found.annotation;
    while written != found.hole {
        match &syntax[written].kind {
            TyKind::Parens(inner) => written = *inner,
            TyKind::List(element) => {
                written = *element;
                ty = ty.matched_list()?;
            }
            TyKind::Tuple(fields) => {
                let index = fields.iter().position(|field| {
                    syntax[field.value].range.contains_range(hole_range)
                })?;
                written = fields[index].value;
                ty = ty.matched_tuple(fields.len())?.into_iter().nth(index)?;
            }
            _ => return None,
        }
    }
    Some(ty)
}

/// A type's text, in brackets if it might otherwise run into its surroundings.
fn spell_as_atom(ty: &Type) -> String {
    let is_compound = matches!(
        ty.kind(),
        TypeKind::Arrow(..) | TypeKind::Sum { .. } | TypeKind::Rec(..)
    );
    if is_compound && ty.alias().is_none() { format!("({ty})") } else { ty.to_string() }
}
