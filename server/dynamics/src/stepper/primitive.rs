//! Operators and built-ins. Their operands become the machine's values, with a stand-in for each
//! function and each indeterminate part, and the result is read back.

use filbert_syntax::deeper;

use super::{Expr, expr::Form, reify::reify_data, translate::definition_of};
use filbert_vm::{
    Value, builtins,
    ops::{self, Attempt, Stop},
    value::placeholder,
};

/// Whether it waits for an operand, or is a run-time error.
pub(super) fn is_stuck(d: &Expr) -> bool {
    !matches!(d.form, Form::Builtin(id) if builtins::definition(id).is_some())
        && !matches!(attempt(d, &mut Vec::new()), Ok(_) | Err(Stop::Undefined))
}

pub(super) fn apply(d: &Expr) -> Option<Expr> {
    if let Form::Builtin(id) = d.form
        && let Some(function) = definition_of(id)
    {
        return Some(Expr::new(Form::Apply, [function, d.parts[0].clone()], &d.ty));
    }
    let mut replaced = Vec::new();
    match attempt(d, &mut replaced) {
        Ok(value) => Some(reify_data(&value, &d.ty, &|stand_in| {
            replaced[index_of(stand_in)].clone()
        })),
        Err(Stop::Undefined) => Some(Expr::new(Form::Undefined, [], &d.ty)),
        Err(_) => None,
    }
}

fn attempt(d: &Expr, replaced: &mut Vec<Expr>) -> Attempt {
    let operands: Vec<_> = d.parts.iter().map(|part| value_of(part, replaced)).collect();
    match d.form {
        Form::Unary(op) => ops::unary(op, &operands[0], &mut 0),
        Form::Binary(op) => ops::binary(op, &operands[0], &operands[1], &mut 0),
        Form::Builtin(id) => builtins::call(id, &operands, &mut 0),
        _ => Err(Stop::Waiting),
    }
}

fn value_of(d: &Expr, replaced: &mut Vec<Expr>) -> Value {
    let mut parts = || {
        Vec::from_iter(
            d.uncast()
                .parts
                .iter()
                .map(|part| deeper(|| value_of(part, replaced))),
        )
    };
    match &d.uncast().form {
        Form::Constant(value) => value.clone(),
        Form::Tuple(labels) => Value::tuple(*labels, &mut parts()),
        Form::Nil => Value::NIL,
        Form::Cons => parts().into_iter().reduce(Value::cons).unwrap_or(Value::NIL),
        Form::Construct(name) => Value::constructor(*name, parts().pop()),
        _ => {
            replaced.push(d.clone());
            let number = replaced.len() - 1;
            if d.uncast().is_introduction() {
                placeholder::function(number)
            } else {
                placeholder::stuck(number)
            }
        }
    }
}

fn index_of(stand_in: &Value) -> usize {
    placeholder::number(stand_in)
        .expect("a primitive makes no function or stuck operation of its own")
}
