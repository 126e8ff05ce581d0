//! From a name to its definition, and back to all its uses.

use filbert_statics::{Namespace, Reference, Target, TypeKind};
use filbert_syntax::{TextRange, TextSize};

use crate::document::{Analysis, Resolver};

pub fn definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    Resolver::new(analysis)
        .symbol_at(offset)
        .map(|(_, symbol)| symbol.range)
}

/// The alias that names the type of what is at the cursor, or of its elements or its result.
pub fn type_definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    let (resolver, place) = (Resolver::new(analysis), analysis.expr_at(offset));
    let symbol = resolver.symbol_at(offset).map(|(_, symbol)| &symbol.definition.ty);
    let mut ty = symbol.or_else(|| Some(&place?.info().actual))?;
    while let (None, TypeKind::List(part) | TypeKind::Arrow(_, part)) =
        (ty.alias(), ty.kind())
    {
        ty = part;
    }
    let aliases = analysis.program.items.iter().enumerate().flat_map(|(item, placed)| {
        placed.checked.definitions.iter().map(move |(id, _)| (item, id))
    });
    let aliases = aliases
        .map(|(item, id)| resolver.symbol(item, id))
        .filter(|symbol| symbol.definition.namespace() == Namespace::Type);
    let same = aliases.filter(|symbol| {
        symbol.definition.ty == *ty
            && ty.alias().map_or(ty.variants().is_some(), |name| {
                name.as_str().ends_with(symbol.definition.name.as_str())
            })
    });
    same.max_by_key(|symbol| (symbol.range.start() <= offset, symbol.range.start()))
        .map(|symbol| symbol.range)
}

/// The definition of the name at a cursor, if it is in the file, and its uses.
pub fn references(
    analysis: &Analysis,
    offset: TextSize,
) -> (Option<TextRange>, Vec<TextRange>) {
    let resolver = Resolver::new(analysis);
    if let Some((_, symbol)) = resolver.symbol_at(offset) {
        return (Some(symbol.range), resolver.uses_of(symbol));
    }
    let Some((_, wanted, _)) = analysis.reference_at(offset) else {
        return (None, Vec::new());
    };
    let is_same = |other: &Reference| {
        (other.name, other.namespace) == (wanted.name, wanted.namespace)
            && matches!(other.target, Target::Member(_))
                == matches!(wanted.target, Target::Member(_))
    };
    (
        None,
        resolver
            .uses()
            .filter(|(_, other, symbol)| symbol.is_none() && is_same(other))
            .map(|found| found.0)
            .collect(),
    )
}
