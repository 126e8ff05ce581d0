//! The values of the variables in scope.

use filbert_dynamics::{InstanceId, Outcome, Value};
use filbert_statics::{DefinitionKind, Namespace, Type};
use filbert_syntax::{Name, TextSize};

use super::Live;
use crate::document::{LocatedDefinition, Origin};

/// A variable in scope at a hole.
pub(crate) struct Row<'a> {
    pub name: Name,
    pub ty: &'a Type,
    pub value: Option<&'a Value>,
    pub is_top_level: bool,
}

impl<'a> Live<'a> {
    /// The item's own variables in binding order, and then the nearest top-level ones.
    pub(crate) fn context(&self, hole: usize, globals: usize) -> Vec<Row<'a>> {
        let Some(place) = self.analysis.expr_of_hole(hole) else { return Vec::new() };
        let variables = place.scope().filter(|entry| entry.namespace == Namespace::Value);
        let rows = variables
            .take_while(|entry| !matches!(entry.origin, Origin::Builtin(_)))
            .map(|entry| Row {
                name: entry.name,
                ty: entry.ty,
                value: value_in_scope(self.outcome, entry.origin, self.selected(hole)),
                is_top_level: match entry.origin {
                    Origin::Local(definition) => {
                        place.checked().core.exports.iter().any(|&export| {
                            place.checked().core[export].range == definition.range
                        })
                    }
                    _ => true,
                },
            });
        let mut left = 0..globals;
        let mut rows: Vec<_> = rows
            .take_while(|row| !row.is_top_level || left.next().is_some())
            .collect();
        let inner = rows.iter().take_while(|row| !row.is_top_level).count();
        rows[..inner].reverse();
        rows
    }

    /// A top-level variable's value, or another's in the selected instance of a hole in its scope.
    pub(crate) fn value_of(
        &self,
        symbol: LocatedDefinition,
        offset: TextSize,
    ) -> Option<(&'a Value, Option<InstanceId>)> {
        if let Some(value) = value_in_scope(
            self.outcome,
            Origin::Global(symbol.item, symbol.definition),
            None,
        ) {
            return Some((value, None));
        }
        let value =
            |id| value_in_scope(self.outcome, Origin::Local(symbol.definition), Some(id));
        let instance = self.nearest_instance(offset, |id| {
            self.outcome.holes[id.hole].named.item == symbol.item && value(id).is_some()
        })?;
        Some((value(instance)?, Some(instance)))
    }
}

/// The value of a name in scope. A local variable has one only in an instance.
pub(crate) fn value_in_scope<'a>(
    outcome: &'a Outcome,
    origin: Origin,
    instance: Option<InstanceId>,
) -> Option<&'a Value> {
    match origin {
        Origin::Global(item, definition) => outcome
            .definitions(item)
            .find(|binding| binding.range == definition.range)
            .map(|binding| binding.value),
        Origin::Local(definition) => outcome
            .variables(instance?)
            .find(|bound| DefinitionKind::Variable(bound.0) == definition.kind)
            .map(|bound| bound.1),
        Origin::Builtin(_) => None,
    }
}
