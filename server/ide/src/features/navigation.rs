//! Go to definition, go to type definition, and find references.

use filbert_statics::{Namespace, Reference, Target, Type, TypeKind};
use filbert_syntax::{TextRange, TextSize};

use crate::document::{Analysis, LocatedDefinition, Resolver};

/// The range where the name at a cursor is defined, if that is in the file.
pub fn definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    let name = Resolver::new(analysis).name_at(offset)?;
    Some(name.target.range)
}

/// The range of the alias that names the type of what is at a cursor, or else
/// the type of its elements or of its result.
pub fn type_definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    let ty = match Resolver::new(analysis).name_at(offset) {
        Some(name) => &name.target.definition.ty,
        None => &analysis.expr_at(offset)?.info().actual,
    };
    let ty = nameable_part(ty);

    let mut aliases = Vec::new();
    for (item, placed) in analysis.program.items.iter().enumerate() {
        for definition in placed.checked.definitions.values() {
            let located = LocatedDefinition::new(analysis, item, definition);
            if is_definition_of(located, ty) {
                aliases.push(located.range);
            }
        }
    }

    // Of several aliases that fit, the last one before the cursor is likeliest.
    aliases
        .into_iter()
        .max_by_key(|range| (range.start() <= offset, range.start()))
}

/// Goes into lists and results until a type has an alias: from `Int -> [Shape]`
/// to `Shape`.
fn nameable_part(mut ty: &Type) -> &Type {
    while ty.alias().is_none() {
        match ty.kind() {
            TypeKind::List(part) | TypeKind::Arrow(_, part) => ty = part,
            _ => break,
        }
    }
    ty
}

/// Whether a definition is one that a type may have come from.
fn is_definition_of(located: LocatedDefinition, ty: &Type) -> bool {
    let definition = located.definition;
    if definition.namespace() != Namespace::Type || definition.ty != *ty {
        return false;
    }
    match ty.alias() {
        // Outside its module, the alias `T` is spelled `M.T`.
        Some(alias) => alias.as_str().ends_with(definition.name.as_str()),
        // Without a name to go by, only a sum is distinctive enough: not every
        // `Int` has to do with `type Age = Int`.
        None => ty.variants().is_some(),
    }
}

/// The definition of the name at a cursor, if that is in the file, and its
/// uses.
pub fn references(
    analysis: &Analysis,
    offset: TextSize,
) -> (Option<TextRange>, Vec<TextRange>) {
    let resolver = Resolver::new(analysis);
    if let Some(name) = resolver.name_at(offset) {
        return (Some(name.target.range), resolver.uses_of(name.target));
    }

    // A built-in or a field has no definition here, so it is known by spelling.
    let Some(wanted) = analysis.reference_at(offset) else { return (None, Vec::new()) };
    let uses = analysis
        .references()
        .filter(|other| are_spelled_alike(other.reference, wanted.reference))
        .filter(|other| resolver.resolve(other.item, other.reference).is_none())
        .map(|other| other.range);
    (None, uses.collect())
}

/// Whether two references have the same name, and both or neither follow a dot.
fn are_spelled_alike(one: &Reference, other: &Reference) -> bool {
    let is_member = |reference: &Reference| matches!(reference.target, Target::Member(_));
    one.name == other.name
        && one.namespace == other.namespace
        && is_member(one) == is_member(other)
}
