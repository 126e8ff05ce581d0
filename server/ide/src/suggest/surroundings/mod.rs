//! What is known at a hole before the search begins.
//!
//! This is where the search reads the checked program and the outcome of
//! running it. It gathers the type that is wanted, the [`variables`] in scope
//! with their samples, the [`literals`] worth trying, and the [`enclosing`]
//! functions that a fill could call recursively.

mod enclosing;
mod literals;
mod variables;

use filbert_dynamics::{InstanceId, Outcome};
use filbert_statics::{
    Type,
    core::{Core, TermKind},
};
use filbert_syntax::{Name, TextRange};

use enclosing::EnclosingFunctions;
use literals::UsefulLiteral;
pub(super) use variables::SampledVariable;
use variables::Sampler;

use super::{
    recursion::RecursiveFunction,
    samples::{MAX_REAL_ROWS, Pool},
};
use crate::{
    document::{Analysis, FreshNames},
    live::demanded_type,
};

/// All that the grammar, the sketches and the ranking know about a hole.
pub(super) struct Surroundings {
    /// The hole's type, sharpened by what the run demanded of its instances.
    pub goal: Type,
    /// The variables in scope, nearest first.
    pub variables: Vec<SampledVariable>,
    /// The literals to build with, cheapest first.
    pub literals: Vec<UsefulLiteral>,
    /// The functions that the hole is in, and that a fill could call.
    recursive_functions: Vec<RecursiveFunction>,
    /// The variables that seem to be there to be recursed on, as `rest` is
    /// after `x :: rest`. Nothing uses them, or the function, yet.
    pub substructures: Vec<Name>,
    /// Whether the hole is inside a `case` or an `if`.
    pub is_in_branch: bool,
    /// The source of fresh names for the variables that a sketch binds.
    pub names: FreshNames,
    /// The pieces from which values are made up.
    pub pool: Pool,
    /// How many rows of the samples are real instances.
    pub real_rows: usize,
}

impl Surroundings {
    /// Looks around a hole that has at least one instance. Gives nothing if the
    /// hole does not stand for an expression.
    pub fn new(analysis: &Analysis, outcome: &Outcome, hole: usize) -> Option<Self> {
        let hole_expr = analysis.expr_of_hole(hole)?;
        let core = &hole_expr.checked().core;
        let checked_hole = &analysis.holes()[hole].hole;

        // In a program without annotations the hole's type is `?`, and only the
        // run shows what is wanted.
        let goal = demanded_type(outcome, hole, hole_expr)
            .and_then(|demanded| checked_hole.ty.merge(&demanded))
            .unwrap_or_else(|| checked_hole.ty.clone());

        let instances = spread_instances(outcome, hole);
        let real_rows = instances.len();
        let mut pool = Pool::default();
        let sampler = Sampler {
            outcome,
            hole_expr,
            instances: &instances,
            goal: &goal,
        };
        let mut variables = sampler.sample_variables(&mut pool);

        // The pool must have the literals too before rows are made up from it,
        // and the columns must be complete before parameters copy them.
        let literals = literals::gather(analysis, outcome);
        for literal in &literals {
            pool.add(&literal.ty, &literal.value);
        }
        variables::make_up_rows(&mut variables, real_rows, &pool);
        let enclosing = EnclosingFunctions::find(
            core,
            checked_hole.range,
            &goal,
            &mut variables,
            real_rows,
        );

        Some(Self {
            goal,
            variables,
            literals,
            recursive_functions: enclosing.functions,
            substructures: enclosing.substructures,
            is_in_branch: is_in_branch(core, checked_hole.range),
            names: FreshNames::at(hole_expr),
            pool,
            real_rows,
        })
    }

    /// The variables of the hole's closure, nearest first.
    pub fn local_variables(&self) -> impl Iterator<Item = &SampledVariable> {
        self.variables.iter().filter(|variable| variable.is_local)
    }

    /// The function that the variable at this index holds, if the hole is
    /// inside that function.
    pub fn recursive_function(&self, variable: usize) -> Option<&RecursiveFunction> {
        self.recursive_functions
            .iter()
            .find(|function| function.variable == variable)
    }
}

/// The instances that become the real rows. They are taken at even intervals,
/// because neighbours tend to come from one test and to be alike.
fn spread_instances(outcome: &Outcome, hole: usize) -> Vec<InstanceId> {
    let count = outcome.holes[hole].instance_count();
    let rows = count.min(MAX_REAL_ROWS);
    (0..rows)
        .map(|row| InstanceId { hole, index: row * count / rows })
        .collect()
}

/// Whether a hole is anywhere inside a `case` or an `if`.
fn is_in_branch(core: &Core, hole: TextRange) -> bool {
    core.terms.values().any(|term| {
        matches!(term.kind, TermKind::Case { .. } | TermKind::If { .. })
            && term.range.contains_range(hole)
    })
}
