//! Functions on numbers, such as `abs`, `sqrt` and the remainders.

use dashu_int::{IBig, ops::Abs};
use filbert_statics::Number;

use super::{conversions::from_integer, float, integer};
use crate::{
    builtins::builder::TableBuilder,
    ops::Attempt,
    value::{Fault, Value},
};

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Numbers");
    table.native("abs", "Int -> Int", "The number without its sign.", abs);
    define_float_functions(table);
    define_float_predicates(table);
    table.native("monus", "(Nat, Nat) -> Nat", "Subtraction that stops at zero.", monus);
    define_remainders(table);
}

fn define_float_functions(table: &mut TableBuilder) {
    let mut define = |name, description, function: fn(f64) -> f64| {
        table.native(name, "Float -> Float", description, move |[number], _| {
            Ok(Value::float(function(float(number)?)))
        });
    };
    define("abs_float", "The number without its sign.", f64::abs);
    define("ceil", "The nearest whole number above, or the number itself.", f64::ceil);
    define("floor", "The nearest whole number below, or the number itself.", f64::floor);
    define("sqrt", "The square root; `nan` for a negative number.", f64::sqrt);
    define("exp", "The exponential function.", f64::exp);
    define("log", "The logarithm to the base e.", f64::ln);
    define("log10", "The logarithm to the base 10.", f64::log10);
    define("sin", "The sine of an angle in radians.", f64::sin);
    define("cos", "The cosine of an angle in radians.", f64::cos);
    define("tan", "The tangent of an angle in radians.", f64::tan);
    define("asin", "The angle with this sine.", f64::asin);
    define("acos", "The angle with this cosine.", f64::acos);
    define("atan", "The angle with this tangent.", f64::atan);
}

fn define_float_predicates(table: &mut TableBuilder) {
    let mut define = |name, description, predicate: fn(f64) -> bool| {
        table.native(name, "Float -> Bool", description, move |[number], _| {
            Ok(Value::bool(predicate(float(number)?)))
        });
    };
    define("is_finite", "Whether it is neither an infinity nor `nan`.", f64::is_finite);
    define("is_infinite", "Whether it is one of the two infinities.", f64::is_infinite);
    define("is_nan", "Whether it is `nan`.", f64::is_nan);
}

fn define_remainders(table: &mut TableBuilder) {
    table.native(
        "int_mod",
        "(Int, Int) -> Int",
        "The remainder, from zero up to the divisor, which must be positive.",
        int_mod,
    );

    let description = "The remainder, with the sign of the first number.";
    for (name, number) in
        [("nat_mod", Number::Nat), ("sint_mod", Number::SInt), ("mod", Number::Int)]
    {
        let ty = format!("({number:?}, {number:?}) -> {number:?}");
        table.native(name, &ty, description, move |[dividend, divisor], work| {
            from_integer(signed_remainder(dividend, divisor, work)?, number)
        });
    }
    table.native("float_mod", "(Float, Float) -> Float", description, float_mod);
}

fn abs([number]: &[Value; 1], _: &mut u64) -> Attempt {
    Ok(Value::integer(Number::Int, integer(number)?.abs()))
}

fn monus([left, right]: &[Value; 2], _: &mut u64) -> Attempt {
    let difference = integer(left)? - integer(right)?;
    Ok(Value::integer(Number::Nat, difference.max(IBig::ZERO)))
}

fn int_mod([dividend, divisor]: &[Value; 2], work: &mut u64) -> Attempt {
    let mut remainder = signed_remainder(dividend, divisor, work)?;
    let divisor = integer(divisor)?;
    if divisor < IBig::ZERO {
        return Err(Fault::NegativeDivisor.into());
    }

    // `int_mod(-1, 3)` is 2, where the signed remainder is -1.
    if remainder < IBig::ZERO {
        remainder += divisor;
    }
    Ok(Value::integer(Number::Int, remainder))
}

fn float_mod([dividend, divisor]: &[Value; 2], _: &mut u64) -> Attempt {
    let dividend = float(dividend)?;
    let divisor = float(divisor)?;
    if divisor == 0.0 {
        return Err(Fault::DivideByZero.into());
    }

    // This is how Hazel defines it, and it may round otherwise than `%` does:
    // `float_mod(5.5, 0.1)` is 0, where `%` gives nearly 0.1.
    Ok(Value::float((dividend / divisor).fract() * divisor))
}

/// The remainder of two integers, which has the sign of the dividend.
fn signed_remainder(dividend: &Value, divisor: &Value, work: &mut u64) -> Attempt<IBig> {
    let dividend = integer(dividend)?;
    let divisor = integer(divisor)?;

    // Fast division is near the power 1.5 of the numbers' length.
    *work += (word_count(&dividend) * word_count(&divisor).isqrt()) as u64;
    if divisor.is_zero() {
        return Err(Fault::DivideByZero.into());
    }
    Ok(dividend % divisor)
}

/// How many machine words the digits of an integer take up.
fn word_count(n: &IBig) -> usize {
    let (_, words) = n.as_sign_words();
    words.len()
}
