//! Completions after a dot: the fields of a tuple, or the members of a module.
//!
//! What is before the dot is evaluated if it can be. So in
//! `map(rows, fun row -> row.` the fields are known even where the static type
//! of `row` is `?`, given an instance whose closure has it.

use filbert_dynamics::Value;
use filbert_statics::{Definition, TypeKind, TypeScopes};
use filbert_syntax::{TextRange, TextSize, ast::ExprKind, spell_label};

use super::{
    category::{Category, category_at},
    entry::{Completion, CompletionKind, type_and_value},
};
use crate::{
    document::{Analysis, LocatedExpr, Origin, Resolver, names_in_scope},
    live::{Live, fragment, sharpen},
};

/// The budget for evaluating what is before the dot. That is mostly a variable,
/// and the list must not be late.
const OWNER_STEPS: u64 = 10_000;

/// What may follow the dot that starts at `dot`.
pub(super) fn complete(
    analysis: &Analysis,
    live: Option<Live>,
    dot: TextSize,
) -> Vec<Completion> {
    if category_at(analysis, dot) == Category::Type {
        return type_members(analysis, dot);
    }
    match owner_before(analysis, dot) {
        Some(owner) => fields(live, owner, dot),
        None => Vec::new(),
    }
}

/// The types that the module before a dot defines.
fn type_members(analysis: &Analysis, dot: TextSize) -> Vec<Completion> {
    let Some(module) = module_before(analysis, dot) else { return Vec::new() };
    let Some(members) = &module.members else { return Vec::new() };
    let names = members.types.iter().map(|(name, _)| name.as_str());
    names
        .map(|name| Completion::bare(name, CompletionKind::Type))
        .collect()
}

/// The definition of the name before a dot in a type.
fn module_before(analysis: &Analysis, dot: TextSize) -> Option<&Definition> {
    if let Some(name) = Resolver::new(analysis).name_at(dot) {
        return Some(name.target.definition);
    }

    // In a type that is half written, the checker may not have seen the name
    // as a module's. Then look for a top-level name of that spelling.
    let before_dot = &analysis.text()[..dot.into()];
    let word = before_dot.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next()?;
    names_in_scope(analysis, analysis.program.item_at(dot), None)
        .filter(|entry| entry.name.as_str() == word)
        .find_map(|entry| match entry.origin {
            Origin::Global(_, definition) => Some(definition),
            Origin::Local(_) | Origin::Builtin(_) => None,
        })
}

/// The expression that a dot takes a field from.
fn owner_before(analysis: &Analysis, dot: TextSize) -> Option<LocatedExpr<'_>> {
    let around = analysis.exprs_around(TextRange::at(dot, TextSize::of('.')));
    around.into_iter().find_map(|expr| match expr.kind() {
        ExprKind::Project(owner, _) => Some(expr.with_id(*owner)),
        _ => None,
    })
}

/// The labeled fields of an expression, with their types and values.
fn fields(live: Option<Live>, owner: LocatedExpr, dot: TextSize) -> Vec<Completion> {
    let value = live.and_then(|live| value_of(live, owner, dot));
    let ty = sharpen(owner, &owner.info().actual, &value);

    // A list of tuples is a table, and a dot takes one of its columns.
    let tuple_type = match ty.kind() {
        TypeKind::List(row) => row,
        _ => &ty,
    };
    let field_values = match &value {
        Some(tuple) if tuple.labels().is_some() => tuple.fields(),
        _ => &[],
    };

    let scopes = TypeScopes::new(&owner.analysis.program);
    let mut completions = Vec::new();
    for (index, (label, ty)) in tuple_type.fields().into_iter().flatten().enumerate() {
        let Some(label) = label else { continue };
        let ty = scopes.shown(&ty, dot);
        completions.push(Completion {
            detail: Some(type_and_value(live, &ty, field_values.get(index))),
            ..Completion::bare(spell_label(label), CompletionKind::Field)
        });
    }
    completions
}

/// The value of the expression before a dot, if that can be had at once.
fn value_of(live: Live, owner: LocatedExpr, dot: TextSize) -> Option<Value> {
    let owner = fragment::of_range(owner.analysis, owner.range());
    let locals = fragment::locals_for(live, &owner, TextRange::empty(dot));
    let evaluated =
        fragment::evaluate(live.outcome, &owner, &locals, OWNER_STEPS).ok()?;
    Some(evaluated.value)
}
