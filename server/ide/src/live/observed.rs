//! The types that values turn out to have, for where the text says only `?`.
//!
//! In `map(["a"], fun s -> ?)` the static type of `s` is `?`, but its value is
//! a string. Fills and completions are better for knowing that. A type found
//! here is a guess from a glance at a few values, and promises nothing.

use filbert_dynamics::{Demand, Kind, Outcome, Value};
use filbert_statics::{Namespace, Type};
use filbert_syntax::Name;

use crate::document::LocatedExpr;

/// How many values of a variable, or elements of a list, are looked at. A few
/// are enough for a guess, and a list may be very long.
const VALUES_OBSERVED: usize = 8;

/// How many levels of a value are looked at. Looking recurses, so this also
/// bounds the use of the stack.
const MAX_DEPTH: usize = 8;

/// How many levels of a large value are looked at, since the work multiplies
/// with each level.
const MAX_DEPTH_IF_LARGE: usize = 5;

/// The size from which a value counts as large.
const LARGE_SIZE: usize = 1000;

/// A static type, with its unknown parts taken from some values of it if they
/// agree. Constructors are looked up in the scope of `expr`.
pub(crate) fn sharpen<'v>(
    expr: LocatedExpr,
    ty: &Type,
    values: impl IntoIterator<Item = &'v Value>,
) -> Type {
    if ty.is_precise() {
        return ty.clone();
    }
    merge_observed(expr, ty.clone(), values, 0).unwrap_or_else(|| ty.clone())
}

/// The type that a cast or a comparison asked of an instance of a hole, such as
/// `Int` for the hole in `(fun x -> x + 1)(?)`. `expr` is the hole's
/// expression.
pub(crate) fn demanded_type(
    outcome: &Outcome,
    hole: usize,
    expr: LocatedExpr,
) -> Option<Type> {
    match outcome.demand_on(hole)? {
        Demand::Type(ty) => Some(ty),
        Demand::Peer(value) => Some(sharpen(expr, &Type::unknown(), [value])),
    }
}

/// Merges the types of the first few values into `ty`, unless they disagree.
fn merge_observed<'v>(
    expr: LocatedExpr,
    mut ty: Type,
    values: impl IntoIterator<Item = &'v Value>,
    depth: usize,
) -> Option<Type> {
    for value in values.into_iter().take(VALUES_OBSERVED) {
        ty = ty.merge(&observe(expr, value, depth))?;
    }
    Some(ty)
}

/// The type of a value that lies `depth` levels inside the one being observed.
fn observe(expr: LocatedExpr, value: &Value, depth: usize) -> Type {
    let is_too_deep = depth == MAX_DEPTH
        || (depth >= MAX_DEPTH_IF_LARGE && value.size(LARGE_SIZE) == LARGE_SIZE);
    if is_too_deep {
        return Type::unknown();
    }

    match value.kind() {
        Kind::Bool => Type::bool(),
        Kind::String => Type::string(),
        Kind::Nil | Kind::Cons => {
            let element =
                merge_observed(expr, Type::unknown(), value.elements(), depth + 1);
            Type::list(element.unwrap_or_else(Type::unknown))
        }
        _ if let Some(number) = value.number() => Type::number(number),
        _ if let Some(labels) = value.labels() => {
            let fields =
                value.fields().iter().map(|field| observe(expr, field, depth + 1));
            Type::tuple(labels, fields.collect())
        }
        _ if value.is_function() => Type::arrow(Type::unknown(), Type::unknown()),
        _ if let Some(constructor) = value.constructor_name() => {
            sum_of(expr, constructor)
        }
        _ => Type::unknown(),
    }
}

/// The sum type that a constructor builds, or `?` if it is not in scope.
fn sum_of(expr: LocatedExpr, constructor: Name) -> Type {
    expr.scope()
        .find(|entry| {
            entry.namespace == Namespace::Constructor && entry.name == constructor
        })
        .map_or_else(Type::unknown, |entry| entry.ty.clone())
}
