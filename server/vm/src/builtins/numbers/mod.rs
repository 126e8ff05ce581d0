//! Numbers, the operators as functions, comparisons and conversions.
//!
//! Many of these come in families with a member for each number type, such as
//! `int_plus`, `sint_plus`, `nat_plus` and `float_plus`. Their rows are made in
//! loops, where the `Debug` form of a [`Number`] serves as the name of its
//! type.

mod comparisons;
mod constants;
mod conversions;
mod functions;
mod operators;

use dashu_int::IBig;
use filbert_statics::Number;

use super::builder::TableBuilder;
use crate::{
    ops::{Attempt, known},
    value::Value,
};

/// The number types, in the order that each family is listed.
const NUMBER_TYPES: [Number; 4] = [Number::Int, Number::SInt, Number::Nat, Number::Float];

pub(super) fn define(table: &mut TableBuilder) {
    constants::define(table);
    functions::define(table);
    operators::define(table);
    comparisons::define(table);
    conversions::define(table);
}

/// How a number type is spelled inside the name of a built-in.
fn type_word(number: Number) -> &'static str {
    match number {
        Number::Int => "int",
        Number::SInt => "sint",
        Number::Nat => "nat",
        Number::Float => "float",
    }
}

/// Reads an argument that is an `Int`, an `SInt` or a `Nat`.
fn integer(argument: &Value) -> Attempt<IBig> {
    known(argument.as_integer())
}

/// Reads an argument that is a `Float`.
fn float(argument: &Value) -> Attempt<f64> {
    known(argument.as_float())
}
