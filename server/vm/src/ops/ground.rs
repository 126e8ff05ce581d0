//! The types that can be read off a value.

use filbert_statics::{Type, TypeKind};

use crate::{kind::Kind, value::Value};

/// The ground type that a value's tag stands for.
pub fn ground_of(value: &Value) -> Type {
    let unknown = Type::unknown;
    match value.kind() {
        _ if let Some(number) = value.number() => Type::number(number),
        _ if let Some(labels) = value.labels() => {
            Type::tuple(labels, vec![unknown(); labels.width()])
        }
        _ if let Some(cell) = value.as_stuck() => match cell.ty() {
            ty if matches!(ty.kind(), TypeKind::Param { .. }) => unknown(),
            ty => ty.ground(),
        },
        Kind::Bool => Type::bool(),
        Kind::String => Type::string(),
        Kind::Nil | Kind::Cons => Type::list(unknown()),
        Kind::Tag | Kind::Variant => {
            Type::new(TypeKind::Sum { variants: Vec::new(), open: true })
        }
        Kind::Closure | Kind::Guard => closure_type(value.unguarded()).ground(),
        _ => unknown(),
    }
}

pub(crate) fn closure_type(closure: &Value) -> Type {
    let Some(function) = closure.function() else { return Type::unknown() };
    let types = closure.fields().last().and_then(Value::as_types);
    match types {
        Some(types) => function
            .ty
            .substitute_params(|level| types.get(level as usize).cloned()),
        None => function.ty.clone(),
    }
}
