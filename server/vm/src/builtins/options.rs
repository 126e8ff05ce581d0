//! Pairs, options and `print`.

use super::builder::TableBuilder;
use crate::{
    ops::{Attempt, known},
    value::Value,
};

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Pairs, options and output");
    table.native("fst", "(?, ?) -> ?", "The first of a pair.", |[first, _], _| {
        Ok(first.clone())
    });
    table.native("snd", "(?, ?) -> ?", "The second of a pair.", |[_, second], _| {
        Ok(second.clone())
    });
    table.hazel(
        "option_map",
        "(Option, ? -> ?) -> ?",
        "Applies the function inside a `Some`.",
        "fun (o, f) -> case o
          | None => None
          | Some(x) => Some(f(x))
        end",
    );
    table.hazel(
        "option_bind",
        "(Option, ? -> ?) -> ?",
        "The function's result for what is in a `Some`, or else `None`.",
        "fun (o, f) -> case o
          | None => None
          | Some(x) => f(x)
        end",
    );
    table.native(
        "option_to_list",
        "Option -> [?]",
        "A list of what is in a `Some`, or else `[]`.",
        option_to_list,
    );

    // Elaboration turns each call of `print` into a probe, which does the
    // showing.
    table.native("print", "? -> ()", "Shows the value beside the program.", |[_], _| {
        Ok(Value::UNIT)
    });
}

fn option_to_list([option]: &[Value; 1], _: &mut u64) -> Attempt {
    // A stuck option has no payload either, but must not pass for `None`.
    known(option.constructor_name())?;
    Ok(Value::list(option.payload()))
}
