//! Comparisons that give `Lt`, `Eq` or `Gt`, as `sort` needs.

use std::cmp::Ordering;

use filbert_statics::Number;

use super::{float, integer, type_word};
use crate::{
    builtins::{builder::TableBuilder, constructors::ord},
    ops::{Attempt, known},
    value::Value,
};

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Comparison");
    for number in [Number::Int, Number::SInt, Number::Nat] {
        table.native(
            &format!("{}_compare", type_word(number)),
            &format!("({number:?}, {number:?}) -> Ord"),
            "`Lt`, `Eq` or `Gt`, as the first is less than, equal to or greater than \
             the second.",
            integer_compare,
        );
    }
    table.native(
        "float_compare",
        "(Float, Float) -> Ord",
        "Orders floats, with `nan` first.",
        float_compare,
    );
    table.native(
        "string_compare",
        "(String, String) -> Ord",
        "Orders strings by their characters' codes.",
        string_compare,
    );
    table.native("invert_ord", "Ord -> Ord", "The opposite order.", invert_ord);
}

fn integer_compare([left, right]: &[Value; 2], _: &mut u64) -> Attempt {
    let left = integer(left)?;
    let right = integer(right)?;
    Ok(ord(left.cmp(&right)))
}

fn float_compare([left, right]: &[Value; 2], _: &mut u64) -> Attempt {
    let left = float(left)?;
    let right = float(right)?;

    // A sort needs a total order, so `nan` gets a place in it too.
    let ordering = match left.partial_cmp(&right) {
        Some(ordering) => ordering,
        None if left.is_nan() && right.is_nan() => Ordering::Equal,
        None if left.is_nan() => Ordering::Less,
        None => Ordering::Greater,
    };
    Ok(ord(ordering))
}

fn string_compare([left, right]: &[Value; 2], _: &mut u64) -> Attempt {
    let left = known(left.as_str())?;
    let right = known(right.as_str())?;
    Ok(ord(left.cmp(right)))
}

fn invert_ord([order]: &[Value; 1], _: &mut u64) -> Attempt {
    match known(order.constructor_name())?.as_str() {
        "Lt" => Ok(ord(Ordering::Greater)),
        "Gt" => Ok(ord(Ordering::Less)),
        _ => Ok(order.clone()),
    }
}
