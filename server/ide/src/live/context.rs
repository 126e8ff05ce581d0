//! The values of the variables in scope: the paper's live context.
//!
//! A top-level variable has one value, which its item's run gave it. A local
//! variable has one in the closure of each hole instance in its scope. Its
//! values where there is no hole are found through [`calls`](super::calls).

use filbert_dynamics::{InstanceId, Outcome, Value};
use filbert_statics::{Definition, DefinitionKind, Type, TypeScopes};
use filbert_syntax::{Name, TextSize};

use super::{Live, selection};
use crate::document::{LocatedDefinition, LocatedExpr, Origin};

/// A variable in scope at a hole.
pub(crate) struct ContextVariable<'a> {
    pub name: Name,
    /// Its type, as that is named at the hole.
    pub ty: Type,
    /// Its value in the hole's selected instance, if it has one.
    pub value: Option<&'a Value>,
    pub is_top_level: bool,
}

/// A variable's value, and where it was found.
pub(crate) struct FoundValue<'a> {
    pub value: &'a Value,
    /// The instance whose closure holds the value, if the variable is local.
    pub instance: Option<InstanceId>,
}

/// The variables in scope at a hole: its item's local ones in binding order,
/// and then at most `max_top_level` top-level ones, nearest first.
pub(crate) fn variables_at(
    live: Live<'_>,
    hole: usize,
    max_top_level: usize,
) -> Vec<ContextVariable<'_>> {
    let Some(expr) = live.analysis.expr_of_hole(hole) else { return Vec::new() };
    let instance = selection::selected(live, hole);
    let scopes = TypeScopes::new(&live.analysis.program);

    let mut variables = Vec::new();
    let mut top_level_count = 0;
    for entry in expr.own_variables() {
        let is_top_level = is_top_level(expr, entry.origin);
        if is_top_level {
            if top_level_count == max_top_level {
                break;
            }
            top_level_count += 1;
        }
        let value = value_in_scope(live.outcome, entry.origin, instance);
        variables.push(ContextVariable {
            name: entry.name,
            ty: scopes.shown(entry.ty, expr.range().start()),
            value,
            is_top_level,
        });
    }

    // The scope came nearest first, but local variables read best as written.
    let local_count =
        variables.iter().take_while(|variable| !variable.is_top_level).count();
    variables[..local_count].reverse();
    variables
}

/// Whether a variable in scope at an expression is a top-level one.
fn is_top_level(expr: LocatedExpr, origin: Origin) -> bool {
    let Origin::Local(definition) = origin else { return true };

    // A recursive function is in scope inside the very item that defines it.
    let core = &expr.checked().core;
    core.exports
        .iter()
        .any(|&export| core[export].range == definition.range)
}

/// The value of a name in scope. A local variable's is looked for in the
/// closure of `instance`.
pub(crate) fn value_in_scope<'a>(
    outcome: &'a Outcome,
    origin: Origin,
    instance: Option<InstanceId>,
) -> Option<&'a Value> {
    match origin {
        Origin::Global(item, definition) => top_level_value(outcome, item, definition),
        Origin::Local(definition) => local_value(outcome, instance?, definition),
        Origin::Builtin(_) => None,
    }
}

/// The value of a variable that is named at `offset`. A local variable's comes
/// from the likeliest selected instance whose closure has it.
pub(crate) fn value_of_definition<'a>(
    live: Live<'a>,
    variable: LocatedDefinition,
    offset: TextSize,
) -> Option<FoundValue<'a>> {
    let outcome = live.outcome;
    if let Some(value) = top_level_value(outcome, variable.item, variable.definition) {
        return Some(FoundValue { value, instance: None });
    }

    // Each item numbers its own variables, so the hole must be in the same one.
    let has_variable = |id: InstanceId| {
        outcome.holes[id.hole].named.item == variable.item
            && local_value(outcome, id, variable.definition).is_some()
    };
    let instance = selection::nearest_instance(live, offset, has_variable)?;
    let value = local_value(outcome, instance, variable.definition)?;
    Some(FoundValue { value, instance: Some(instance) })
}

/// The value that an item's run gave to one of the variables that it exports.
fn top_level_value<'a>(
    outcome: &'a Outcome,
    item: usize,
    definition: &Definition,
) -> Option<&'a Value> {
    let binding = outcome
        .definitions(item)
        .find(|binding| binding.range == definition.range)?;
    Some(binding.value)
}

/// The value of a local variable in the closure of an instance.
fn local_value<'a>(
    outcome: &'a Outcome,
    instance: InstanceId,
    definition: &Definition,
) -> Option<&'a Value> {
    let DefinitionKind::Variable(wanted) = definition.kind else { return None };
    let (_, value) = outcome.variables(instance).find(|&(local, _)| local == wanted)?;
    Some(value)
}
