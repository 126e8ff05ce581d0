//! The operators as functions, so that one can be passed as an argument:
//! `fold_left(xs, int_plus, 0)`.

use filbert_statics::{
    Number,
    core::{BinaryOp, NumberOp},
};
use filbert_syntax::ast;

use super::{NUMBER_TYPES, type_word};
use crate::{
    builtins::builder::TableBuilder,
    ops::{self, Attempt, known},
    value::Value,
};

/// Each operator on numbers, with the word that its functions' names end in.
const NUMBER_OPERATORS: [(NumberOp, &str); 9] = [
    (NumberOp::Add, "plus"),
    (NumberOp::Subtract, "minus"),
    (NumberOp::Multiply, "times"),
    (NumberOp::Divide, "divide"),
    (NumberOp::Power, "power"),
    (NumberOp::Less, "lt"),
    (NumberOp::LessEqual, "lte"),
    (NumberOp::Greater, "gt"),
    (NumberOp::GreaterEqual, "gte"),
];

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Operators as functions");
    for number in NUMBER_TYPES {
        define_number_operators(table, number);
    }

    let float_test = "(Float, Float) -> Bool";
    define_operator(table, "float_eq", float_test, "==.", BinaryOp::FloatEqual);
    define_operator(table, "float_neq", float_test, "!=.", BinaryOp::FloatNotEqual);
    define_operator(
        table,
        "string_concat",
        "(String, String) -> String",
        "++",
        BinaryOp::Concat,
    );

    table.native(
        "bool_and",
        "(Bool, Bool) -> Bool",
        "`&&` as a function, so both sides are evaluated.",
        bool_and,
    );
    table.native(
        "bool_or",
        "(Bool, Bool) -> Bool",
        "`||` as a function, so both sides are evaluated.",
        bool_or,
    );
}

/// Adds the operators of one number type, such as `int_plus` to `int_gte`.
fn define_number_operators(table: &mut TableBuilder, number: Number) {
    for (op, op_word) in NUMBER_OPERATORS {
        // The difference of two `Nat`s may not be one, so they have `monus`.
        if number == Number::Nat && op == NumberOp::Subtract {
            continue;
        }

        let name = format!("{}_{op_word}", type_word(number));
        let ty = if op.is_comparison() {
            format!("({number:?}, {number:?}) -> Bool")
        } else {
            format!("({number:?}, {number:?}) -> {number:?}")
        };
        let symbol = match number {
            Number::Float => ast::BinaryOp::Float(op).as_str(),
            _ => ast::BinaryOp::Number(op).as_str(),
        };
        define_operator(table, &name, &ty, symbol, BinaryOp::Number(number, op));
    }
}

/// Adds a function that applies the operator `op`, which is written `symbol`.
fn define_operator(
    table: &mut TableBuilder,
    name: &str,
    ty: &str,
    symbol: &str,
    op: BinaryOp,
) {
    let description = format!("`{symbol}` as a function.");
    table.native(name, ty, &description, move |[left, right], work| {
        ops::binary(op, left, right, work)
    });
}

fn bool_and([left, right]: &[Value; 2], _: &mut u64) -> Attempt {
    let left = known(left.as_bool())?;
    let right = known(right.as_bool())?;
    Ok(Value::bool(left && right))
}

fn bool_or([left, right]: &[Value; 2], _: &mut u64) -> Attempt {
    let left = known(left.as_bool())?;
    let right = known(right.as_bool())?;
    Ok(Value::bool(left || right))
}
