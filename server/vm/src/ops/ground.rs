//! The types that can be read off a value without looking at its parts.
//!
//! A *ground type*, in the paper, has `?` for every part: `Int`, `[?]`,
//! `(?, ?)` and `? -> ?` are ground. A value of type `?` remembers which ground
//! type it came from, and here its tag is what remembers.

use filbert_statics::{Type, TypeKind};

use crate::{
    kind::Kind,
    value::{StuckOp, Value},
};

/// The ground type of a value, such as `[?]` for `[1, 2]`. It is `?` if nothing
/// is known, as for a hole of unknown type.
pub fn ground_of(value: &Value) -> Type {
    if let Some(number) = value.number() {
        return Type::number(number);
    }
    if let Some(labels) = value.labels() {
        return Type::tuple(labels, vec![Type::unknown(); labels.width()]);
    }
    if let Some(stuck) = value.as_stuck() {
        return ground_of_result(stuck);
    }
    match value.kind() {
        Kind::Bool => Type::bool(),
        Kind::String => Type::string(),
        Kind::Nil | Kind::Cons => Type::list(Type::unknown()),
        // A constructor does not know its sum, so all sums share a ground type.
        Kind::Tag | Kind::Variant => {
            Type::new(TypeKind::Sum { variants: Vec::new(), open: true })
        }
        Kind::Closure | Kind::Guard => closure_type(value.unguarded()).ground(),
        _ => Type::unknown(),
    }
}

/// The ground type of the result that a stuck operation could not give.
fn ground_of_result(stuck: &StuckOp) -> Type {
    let ty = stuck.ty();
    match ty.kind() {
        // The parameter of a `typfun` may stand for any type.
        TypeKind::Param { .. } => Type::unknown(),
        _ => ty.ground(),
    }
}

/// The type that a closure's function was written with, after the arguments of
/// any enclosing `typfun`s are put in. Any other value gives `?`.
pub(crate) fn closure_type(closure: &Value) -> Type {
    let Some(function) = closure.function() else { return Type::unknown() };

    // A closure that is made inside a `typfun` captures the type arguments
    // last.
    let type_arguments = closure.fields().last().and_then(Value::as_types);
    match type_arguments {
        Some(types) => function
            .ty
            .substitute_params(|level| types.get(level as usize).cloned()),
        None => function.ty.clone(),
    }
}
