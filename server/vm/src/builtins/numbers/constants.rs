//! Numbers that have names, such as `pi`.

use crate::{builtins::builder::TableBuilder, value::Value};

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Constants");
    table.constant("pi", "Float", "Half a turn, in radians.", || {
        Value::float(std::f64::consts::PI)
    });
    table.constant("infinity", "Float", "Greater than every other float.", || {
        Value::float(f64::INFINITY)
    });
    table.constant("neg_infinity", "Float", "Less than every other float.", || {
        Value::float(f64::NEG_INFINITY)
    });
    table.constant(
        "nan",
        "Float",
        "Not a number. It equals nothing, not even itself.",
        || Value::float(f64::NAN),
    );
    table.constant(
        "epsilon_float",
        "Float",
        "The gap between 1.0 and the next float.",
        || Value::float(f64::EPSILON),
    );
    table.constant("max_sint", "SInt", "The greatest `SInt`.", || Value::sint(i32::MAX));
    table.constant("min_sint", "SInt", "The least `SInt`.", || Value::sint(i32::MIN));
    table.constant("max_int", "Int", "`max_sint` as an `Int`, for older files.", || {
        Value::int(i32::MAX.into())
    });
    table.constant("min_int", "Int", "`min_sint` as an `Int`, for older files.", || {
        Value::int(i32::MIN.into())
    });
}
