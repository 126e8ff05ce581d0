//! The instances of holes, and their closures.
//!
//! An *instance* is one time that evaluation reached a hole, and its *closure*
//! is the variables that were then in scope, with their values. The one hole of
//! `map([7, 8], fun n -> ?)` has two instances: `n` is 7 in the closure of the
//! first, and 8 in that of the second.
//!
//! On the tape, an instance is a stuck operation whose operands are those
//! values.

use filbert_statics::{
    Type,
    core::{Local, LocalId, LocalKind},
};
use filbert_syntax::{Name, TextRange};
use filbert_vm::{Value, facts::Variable};

use super::holes::NamedHole;

/// A hole, with the instances of it that evaluation reached.
pub struct HoleOutcome {
    /// The hole, and its name.
    pub named: NamedHole,
    /// The instances, in the order of their numbers.
    pub(super) instances: Vec<NumberedInstance>,
}

impl HoleOutcome {
    /// How many times evaluation reached the hole.
    pub fn instance_count(&self) -> usize {
        self.instances.len()
    }
}

/// Names one instance of a hole, within one outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId {
    /// The index of the hole among the outcome's holes.
    pub hole: usize,
    /// The index of the instance among those of that hole, from 0.
    pub index: usize,
}

/// An instance, with what numbering has found out about it.
pub(super) struct NumberedInstance {
    /// The stuck operation that the hole evaluated to.
    pub stuck: Value,
    /// Its number, counted from 1 over all the holes of the same name.
    pub number: usize,
    /// Where it was first found, if that was in another instance's closure.
    pub parent: Option<ClosureVariable>,
}

/// One variable of the closure of one instance.
#[derive(Clone, Copy)]
pub(super) struct ClosureVariable {
    pub instance: InstanceId,
    pub variable: Name,
}

/// A variable with its value.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    /// The variable's name.
    pub name: Name,
    /// The variable's static type.
    pub ty: &'a Type,
    /// The variable's value, which may be stuck.
    pub value: &'a Value,
    /// Where the variable is bound, counted from the start of its item.
    pub range: TextRange,
}

impl<'a> Binding<'a> {
    pub(super) fn new(local: &'a Local, value: &'a Value) -> Self {
        Self {
            name: local.name,
            ty: &local.ty,
            value,
            range: local.range,
        }
    }
}

/// Every local variable that a stuck hole has kept, in the order of binding.
pub(super) fn variables(hole: &Value) -> impl Iterator<Item = (LocalId, &Value)> {
    let environment = hole.as_stuck().and_then(|stuck| {
        let facts = &stuck.site.activation.code().facts;
        let variables = facts.environment(stuck.site.term()?);
        Some(variables.iter().zip(&stuck.operands))
    });
    environment
        .into_iter()
        .flatten()
        .filter_map(|(variable, value)| match variable {
            Variable::Local(local) => Some((*local, value)),
            Variable::Types => None,
        })
}

/// The variables of a stuck hole that the user is shown as its closure: those
/// that the source binds inside the hole's item.
pub(super) fn bindings(hole: &Value) -> impl Iterator<Item = Binding<'_>> {
    variables(hole).filter_map(|(local, value)| {
        let local = &hole.as_stuck()?.site.core()[local];
        (local.kind == LocalKind::Inner).then(|| Binding::new(local, value))
    })
}
