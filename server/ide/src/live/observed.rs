//! The types that values turn out to have, for where the text says only `?`.

use filbert_dynamics::{Demand, Kind, Outcome, Value};
use filbert_statics::{Namespace, Type};
use filbert_syntax::Name;

use crate::document::LocatedExpr;

/// How many elements and levels of a value are looked at.
const GLANCE: usize = 8;

/// A static type, with its unknown parts taken from values of it where they agree.
pub(crate) fn sharpen<'v>(
    expr: LocatedExpr,
    ty: &Type,
    values: impl IntoIterator<Item = &'v Value>,
) -> Type {
    if ty.is_precise() {
        return ty.clone();
    }
    let sum_of = |name| {
        expr.scope()
            .find(|entry| (entry.namespace, entry.name) == (Namespace::Constructor, name))
            .map(|entry| entry.ty.clone())
    };
    let mut seen = values
        .into_iter()
        .take(GLANCE)
        .map(|value| observe(value, &sum_of, GLANCE));
    seen.try_fold(ty.clone(), |ty, seen| ty.merge(&seen))
        .unwrap_or_else(|| ty.clone())
}

fn observe(value: &Value, sum_of: &dyn Fn(Name) -> Option<Type>, depth: usize) -> Type {
    let part = |part| observe(part, sum_of, depth - 1);
    match value.kind() {
        _ if depth == 0 || value.size(1000) == 1000 && depth < GLANCE / 2 => {
            Type::unknown()
        }
        Kind::Bool => Type::bool(),
        Kind::String => Type::string(),
        Kind::Nil | Kind::Cons => {
            let element = value
                .elements()
                .take(GLANCE)
                .map(part)
                .try_fold(Type::unknown(), |all, one| all.merge(&one));
            Type::list(element.unwrap_or_else(Type::unknown))
        }
        _ if let Some(number) = value.number() => Type::number(number),
        _ if let Some(labels) = value.labels() => {
            Type::tuple(labels, value.fields().iter().map(part).collect())
        }
        _ if value.is_function() => Type::arrow(Type::unknown(), Type::unknown()),
        _ => value
            .constructor_name()
            .and_then(sum_of)
            .unwrap_or_else(Type::unknown),
    }
}

/// The type that a cast or a comparison asked of an instance of a hole.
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
