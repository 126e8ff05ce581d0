//! The functions that a hole is in, which a fill could call recursively.
//!
//! ```text
//! let sum = fun xs -> case xs | [] => 0 | x :: rest => ? end in …
//! ```
//!
//! Here `sum` is such a function and `xs` is its parameter. `rest` is a
//! *substructure*: a fill is expected to call `sum` on it. `sum` has no
//! annotation, so its type is worked out from the values of `xs` and the goal.

use filbert_statics::{
    Type, TypeKind,
    core::{Core, PatternId, PatternKind, Term, TermKind},
};
use filbert_syntax::{Name, TextRange};

use super::variables::SampledVariable;
use crate::suggest::recursion::RecursiveFunction;

/// What the functions around a hole mean for its fill.
#[derive(Default)]
pub(super) struct EnclosingFunctions {
    pub functions: Vec<RecursiveFunction>,
    /// The variables on which a fill is expected to recurse.
    pub substructures: Vec<Name>,
}

impl EnclosingFunctions {
    /// Finds the functions around a hole that can refer to themselves. Among
    /// `variables`, it marks their parameters and sharpens their own types.
    pub fn find(
        core: &Core,
        hole: TextRange,
        goal: &Type,
        variables: &mut [SampledVariable],
        real_rows: usize,
    ) -> Self {
        let mut enclosing = Self::default();
        for term in core.terms.values() {
            let Some(function) = variable_for_function(term, hole, variables) else {
                continue;
            };
            let head = FunctionHead::of(core, term);
            let observed_type = head.observed_type(variables, goal);
            let parameters = head.parameter_variables(variables);

            // The bank compares the arguments of each call with these columns.
            let columns = parameters
                .iter()
                .map(|parameter| parameter.map(|parameter| parameter.column.clone()))
                .collect();
            enclosing.functions.push(RecursiveFunction {
                variable: function,
                parameters: columns,
                real_rows,
            });

            // If the function calls itself already, the hole need not.
            if variables[function].is_unused {
                let found =
                    variables.iter().filter(|other| is_substructure(other, &parameters));
                enclosing.substructures.extend(found.map(|variable| variable.name));
            }

            let names: Vec<Name> =
                parameters.iter().flatten().map(|parameter| parameter.name).collect();
            for variable in variables.iter_mut() {
                variable.is_parameter |= names.contains(&variable.name);
            }

            // The grammar needs the types of the parameters and of the result
            // in order to add a call.
            let ty = &mut variables[function].ty;
            *ty = ty.merge(&observed_type).unwrap_or(observed_type);
        }
        enclosing
    }
}

/// If a term is a named function with the hole in it, the index of the local
/// variable by which the hole can refer to that function.
fn variable_for_function(
    term: &Term,
    hole: TextRange,
    variables: &[SampledVariable],
) -> Option<usize> {
    let name = match term.kind {
        TermKind::Fun { name, .. } | TermKind::TypeFun { name, .. } => name?,
        _ => return None,
    };
    if !term.range.contains_range(hole) {
        return None;
    }
    variables
        .iter()
        .position(|variable| variable.name == name && variable.is_local)
}

/// Whether a variable seems to hold a smaller part of a parameter: it is an
/// unused list or sum of a parameter's type, and no parameter itself.
fn is_substructure(
    variable: &SampledVariable,
    parameters: &[Option<&SampledVariable>],
) -> bool {
    let parameters = || parameters.iter().flatten();
    let has_parts = matches!(variable.ty.kind(), TypeKind::List(_))
        || variable.ty.variants().is_some();
    variable.is_local
        && variable.is_unused
        && has_parts
        && parameters().any(|parameter| parameter.ty == variable.ty)
        && parameters().all(|parameter| parameter.name != variable.name)
}

/// A chain of `fun`s, such as `fun (a, b) -> fun c -> body`.
struct FunctionHead<'a> {
    core: &'a Core,
    /// The pattern of each `fun`, outermost first.
    patterns: Vec<PatternId>,
    /// What follows the last `fun`.
    body: &'a Term,
}

impl<'a> FunctionHead<'a> {
    fn of(core: &'a Core, function: &'a Term) -> Self {
        let mut patterns = Vec::new();
        let mut term = function;
        loop {
            match term.kind {
                TermKind::Fun { param, body, .. } => {
                    patterns.push(param);
                    term = &core[body];
                }
                TermKind::Cast(inner) | TermKind::TypeFun { body: inner, .. } => {
                    term = &core[inner];
                }
                _ => return Self { core, patterns, body: term },
            }
        }
    }

    /// The variable for each parameter, with tuples spread into their fields.
    /// A parameter has none if it is another kind of pattern, or is shadowed.
    fn parameter_variables<'v>(
        &self,
        variables: &'v [SampledVariable],
    ) -> Vec<Option<&'v SampledVariable>> {
        let mut parameters = Vec::new();
        for &pattern in &self.patterns {
            let fields = match &self.core[pattern].kind {
                PatternKind::Tuple(_, fields) => fields.as_slice(),
                _ => &[pattern],
            };
            parameters
                .extend(fields.iter().map(|&field| self.bound_by(field, variables)));
        }
        parameters
    }

    /// The function's type as the run suggests it. The parameters have the
    /// types of their values, and an unknown result is taken from the goal.
    fn observed_type(&self, variables: &[SampledVariable], goal: &Type) -> Type {
        let mut ty = self.body.ty.clone();
        if !ty.is_precise() {
            ty = ty.merge(goal).unwrap_or(ty);
        }

        for &pattern in self.patterns.iter().rev() {
            let parameter = match &self.core[pattern].kind {
                PatternKind::Tuple(labels, fields) => {
                    let fields =
                        fields.iter().map(|&field| self.type_of(field, variables));
                    Type::tuple(*labels, fields.collect())
                }
                _ => self.type_of(pattern, variables),
            };
            ty = Type::arrow(parameter, ty);
        }
        ty
    }

    /// The sharpened type of the variable that a pattern binds, or else the
    /// pattern's own type.
    fn type_of(&self, pattern: PatternId, variables: &[SampledVariable]) -> Type {
        match self.bound_by(pattern, variables) {
            Some(variable) => variable.ty.clone(),
            None => self.core[pattern].ty.clone(),
        }
    }

    /// The variable that a pattern binds, if the pattern is just a name.
    fn bound_by<'v>(
        &self,
        pattern: PatternId,
        variables: &'v [SampledVariable],
    ) -> Option<&'v SampledVariable> {
        let PatternKind::Bind(id) = self.core[pattern].kind else { return None };
        variables.iter().find(|variable| variable.local_id == Some(id))
    }
}
