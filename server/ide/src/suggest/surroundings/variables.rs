//! The variables in scope at a hole, each with its column of samples.

use std::rc::Rc;

use filbert_dynamics::{Candidate, InstanceId, Operation, Outcome, Value};
use filbert_statics::{DefinitionKind, Namespace, Target, Type, TypeKind, core::LocalId};
use filbert_syntax::Name;

use crate::{
    document::{InScope, LocatedExpr, Origin},
    live::{sharpen, value_in_scope},
    suggest::samples::{Column, Dice, Pool},
};

/// How many of the nearest variables are used. A long file has far more in
/// scope, and each one multiplies the number of phrases.
const MAX_VARIABLES: usize = 24;

/// The seed for the made-up rows. Any would do, so long as it is fixed.
const SEED: u64 = 1;

/// A variable that a fill may use.
pub(in crate::suggest) struct SampledVariable {
    pub name: Name,
    /// How the variable is written: its name, with any type arguments that it
    /// needs, as in `f@<Int>`.
    pub text: String,
    /// The variable's type, sharpened by the values that it was seen with.
    pub ty: Type,
    /// The variable in the form that a trial can run.
    pub candidate: Rc<Candidate>,
    pub column: Column,
    /// Whether it is in the hole's closure, and so can differ between
    /// instances. Any other variable is taken to be a constant.
    pub is_local: bool,
    /// Whether nothing in the text uses it yet, so that it is probably there
    /// for the hole.
    pub is_unused: bool,
    /// Whether it is a parameter of a function that a fill could call
    /// recursively.
    pub is_parameter: bool,
    /// The variable's identity in the core terms of the hole's item, if that
    /// item binds it.
    pub(super) local_id: Option<LocalId>,
}

/// Reads the variables in scope at a hole from an outcome.
pub(super) struct Sampler<'a> {
    pub outcome: &'a Outcome,
    pub hole_expr: LocatedExpr<'a>,
    /// The instances of the hole that become the real rows. There is at least
    /// one.
    pub instances: &'a [InstanceId],
    pub goal: &'a Type,
}

impl Sampler<'_> {
    /// The nearest variables, with their values in the real rows. Those values
    /// also go into the pool.
    pub fn sample_variables(&self, pool: &mut Pool) -> Vec<SampledVariable> {
        // The grammar has its own short list of built-ins.
        let entries = self.hole_expr.scope().filter(|entry| {
            entry.namespace == Namespace::Value
                && !matches!(entry.origin, Origin::Builtin(_))
        });
        entries
            .take(MAX_VARIABLES)
            .filter_map(|entry| self.sample(entry, pool))
            .collect()
    }

    /// Samples one variable. Gives nothing if a trial could not get at its
    /// value.
    fn sample(&self, entry: InScope, pool: &mut Pool) -> Option<SampledVariable> {
        let &Self { outcome, hole_expr, instances, goal } = self;
        let values: Vec<Option<&Value>> = instances
            .iter()
            .map(|&instance| value_in_scope(outcome, entry.origin, Some(instance)))
            .map(|value| value.filter(|value| value.is_determinate()))
            .collect();
        let known_values = values.iter().flatten().copied();

        // A trial reads a local variable from the closure of each instance. Any
        // other variable is built into the candidate as a value.
        let local_id = local_id(entry.origin);
        let closure_index = local_id.and_then(|id| {
            outcome.variables(instances[0]).position(|(bound, _)| bound == id)
        });
        let operation = match closure_index {
            Some(index) => Operation::Variable(index),
            None => Operation::Value(known_values.clone().next()?.clone()),
        };

        let Monomorphic { ty, type_arguments } = Monomorphic::of(entry.ty, hole_expr);
        let mut ty = sharpen(hole_expr, &ty, known_values.clone());

        // A variable that is stuck in every instance most likely holds the
        // result of a recursive call, which has the hole's own type.
        if ty.is_unknown() {
            ty = goal.clone();
        }
        for value in known_values {
            pool.add(&ty, value);
        }

        // Until they are made up, the later rows repeat the real ones.
        let column = std::array::from_fn(|row| values[row % values.len()].cloned());
        let mut variable = SampledVariable {
            name: entry.name,
            text: entry.name.to_string(),
            ty,
            candidate: Candidate::leaf(operation),
            column,
            is_local: closure_index.is_some(),
            is_unused: is_unused(entry, hole_expr),
            is_parameter: false,
            local_id,
        };
        for argument in &type_arguments {
            variable.apply_to_type(argument);
        }
        Some(variable)
    }
}

/// The identity of a variable that the hole's own item binds.
fn local_id(origin: Origin) -> Option<LocalId> {
    let Origin::Local(definition) = origin else { return None };
    match definition.kind {
        DefinitionKind::Variable(id) => Some(id),
        _ => None,
    }
}

/// Whether the hole's item binds a name and never refers to it. A name that
/// starts with `_` is meant to be unused, and does not count.
fn is_unused(entry: InScope, hole_expr: LocatedExpr) -> bool {
    let Origin::Local(definition) = entry.origin else { return false };
    let item = hole_expr.checked();
    let is_used = item.references.iter().any(|reference| match reference.target {
        Target::Local(id) => std::ptr::eq(&item.definitions[id], definition),
        _ => false,
    });
    !is_used && !entry.name.as_str().starts_with('_')
}

/// A type without its leading `poly`s. The search tries a polymorphic function
/// at just one choice of type arguments.
struct Monomorphic {
    ty: Type,
    /// The type that was chosen for each `poly`, outermost first.
    type_arguments: Vec<Type>,
}

impl Monomorphic {
    /// Chooses for each type variable the type of that name in scope, which is
    /// what a recursive call needs, or else `Int`.
    fn of(ty: &Type, hole_expr: LocatedExpr) -> Self {
        let mut ty = ty.clone();
        let mut type_arguments = Vec::new();
        while let TypeKind::Poly(name, body) = ty.kind() {
            let namesake = hole_expr
                .scope()
                .find(|entry| entry.namespace == Namespace::Type && entry.name == *name);
            let argument = namesake.map_or_else(Type::int, |entry| entry.ty.clone());
            ty = body.instantiate(&argument);
            type_arguments.push(argument);
        }
        Self { ty, type_arguments }
    }
}

impl SampledVariable {
    /// Turns `f` into `f@<ty>`: in the text, the candidate and the column.
    fn apply_to_type(&mut self, ty: &Type) {
        self.text += &format!("@<{ty}>");
        self.candidate = Rc::new(Candidate {
            operation: Operation::Instantiate,
            operands: vec![self.candidate.clone()],
        });
        for value in &mut self.column {
            if let Some(function) = value.take() {
                *value = Operation::Instantiate.apply(&mut [function]);
            }
        }
    }
}

/// Makes up values for the local variables that hold data: in the rows after
/// the real ones, and in any real row where the variable was stuck.
pub(super) fn make_up_rows(
    variables: &mut [SampledVariable],
    real_rows: usize,
    pool: &Pool,
) {
    let mut seeds = Dice::new(SEED);
    for variable in variables {
        if !variable.is_local || variable.ty.has_function() {
            continue;
        }
        for (row, value) in variable.column.iter_mut().enumerate() {
            let is_real = row < real_rows && value.is_some();
            if !is_real
                && let Some(made_up) = pool.draw(&variable.ty, seeds.roll() as u64)
            {
                *value = Some(made_up);
            }
        }
    }
}
