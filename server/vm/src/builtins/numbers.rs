//! Numbers, the operators as functions, and conversions.

use dashu_int::{IBig, ops::Abs};
use filbert_statics::{
    Number::{self, Float, Int, Nat, SInt},
    core::{BinaryOp, NumberOp},
};

use super::{Table, constructor, ord};
use crate::{
    ops::{self, Attempt, MAX_INTEGER_BITS, Stop, known},
    value::{Fault, Value},
};

const NUMBERS: [(Number, &str); 4] =
    [(Int, "int"), (SInt, "sint"), (Nat, "nat"), (Float, "float")];

pub(super) fn define(table: &mut Table) {
    constants(table);
    functions(table);
    operators(table);
    comparisons(table);
    conversions(table);
}

fn integer(value: &Value) -> Attempt<IBig> {
    known(value.as_integer())
}

fn float(value: &Value) -> Attempt<f64> {
    known(value.as_float())
}

fn constants(table: &mut Table) {
    table.section = "Constants";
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

fn functions(table: &mut Table) {
    table.section = "Numbers";
    table.native("abs", "Int -> Int", "The number without its sign.", |a, _| {
        Ok(Value::integer(Int, integer(&a[0])?.abs()))
    });
    for (name, description, function) in [
        ("abs_float", "The number without its sign.", f64::abs as fn(f64) -> f64),
        ("ceil", "The nearest whole number above, or the number itself.", f64::ceil),
        ("floor", "The nearest whole number below, or the number itself.", f64::floor),
        ("sqrt", "The square root; `nan` for a negative number.", f64::sqrt),
        ("exp", "The exponential function.", f64::exp),
        ("log", "The logarithm to the base e.", f64::ln),
        ("log10", "The logarithm to the base 10.", f64::log10),
        ("sin", "The sine of an angle in radians.", f64::sin),
        ("cos", "The cosine of an angle in radians.", f64::cos),
        ("tan", "The tangent of an angle in radians.", f64::tan),
        ("asin", "The angle with this sine.", f64::asin),
        ("acos", "The angle with this cosine.", f64::acos),
        ("atan", "The angle with this tangent.", f64::atan),
    ] {
        table.native(name, "Float -> Float", description, move |a, _| {
            Ok(Value::float(function(float(&a[0])?)))
        });
    }
    for (name, description, holds) in [
        (
            "is_finite",
            "Whether it is neither an infinity nor `nan`.",
            f64::is_finite as fn(f64) -> bool,
        ),
        ("is_infinite", "Whether it is one of the two infinities.", f64::is_infinite),
        ("is_nan", "Whether it is `nan`.", f64::is_nan),
    ] {
        table.native(name, "Float -> Bool", description, move |a, _| {
            Ok(Value::bool(holds(float(&a[0])?)))
        });
    }
    table.native(
        "monus",
        "(Nat, Nat) -> Nat",
        "Subtraction that stops at zero.",
        |a, _| {
            Ok(Value::integer(Nat, (integer(&a[0])? - integer(&a[1])?).max(IBig::ZERO)))
        },
    );
    table.native(
        "int_mod",
        "(Int, Int) -> Int",
        "The remainder, from zero up to the divisor, which must be positive.",
        |a, work| {
            let (remainder, divisor) = (remainder(a, work)?, integer(&a[1])?);
            if divisor < IBig::ZERO {
                return Err(Fault::NegativeDivisor.into());
            }
            Ok(Value::integer(
                Int,
                if remainder < IBig::ZERO { remainder + divisor } else { remainder },
            ))
        },
    );
    for (name, number) in [("nat_mod", Nat), ("sint_mod", SInt), ("mod", Int)] {
        let ty = format!("({number:?}, {number:?}) -> {number:?}");
        table.native(
            name,
            &ty,
            "The remainder, with the sign of the first number.",
            move |a, work| convert(remainder(a, work)?, number),
        );
    }
    table.native(
        "float_mod",
        "(Float, Float) -> Float",
        "The remainder, with the sign of the first number.",
        |a, _| {
            let (dividend, divisor) = (float(&a[0])?, float(&a[1])?);
            if divisor == 0.0 {
                Err(Fault::DivideByZero.into())
            } else {
                Ok(Value::float((dividend / divisor).fract() * divisor))
            }
        },
    );
}

fn remainder(arguments: &[Value], work: &mut u64) -> Attempt<IBig> {
    let (dividend, divisor) = (integer(&arguments[0])?, integer(&arguments[1])?);
    *work += (dividend.as_sign_words().1.len() * divisor.as_sign_words().1.len().isqrt())
        as u64;
    if divisor.is_zero() {
        Err(Fault::DivideByZero.into())
    } else {
        Ok(dividend % divisor)
    }
}

fn operators(table: &mut Table) {
    use NumberOp::*;
    table.section = "Operators as functions";
    let mut operator = |name: &str, operand: &str, result: &str, symbol: &str, op| {
        let ty = format!("({operand}, {operand}) -> {result}");
        table.native(name, &ty, &format!("`{symbol}` as a function."), move |a, work| {
            ops::binary(op, &a[0], &a[1], work)
        });
    };
    let words = ["plus", "minus", "times", "divide", "power", "lt", "lte", "gt", "gte"];
    for (number, prefix) in NUMBERS {
        let all = [
            Add,
            Subtract,
            Multiply,
            Divide,
            Power,
            Less,
            LessEqual,
            Greater,
            GreaterEqual,
        ];
        for (op, word) in all
            .into_iter()
            .zip(words)
            .filter(|&(op, _)| (number, op) != (Nat, Subtract))
        {
            use filbert_syntax::ast::BinaryOp as Written;
            let symbol =
                if number == Float { Written::Float(op) } else { Written::Number(op) }
                    .as_str();
            let operand = format!("{number:?}");
            let result = if op.is_comparison() { "Bool" } else { &operand };
            operator(
                &format!("{prefix}_{word}"),
                &operand,
                result,
                symbol,
                BinaryOp::Number(number, op),
            );
        }
    }
    operator("float_eq", "Float", "Bool", "==.", BinaryOp::FloatEqual);
    operator("float_neq", "Float", "Bool", "!=.", BinaryOp::FloatNotEqual);
    operator("string_concat", "String", "String", "++", BinaryOp::Concat);
    let both = |a: &[Value]| known(a[0].as_bool().zip(a[1].as_bool()));
    let ty = "(Bool, Bool) -> Bool";
    table.native(
        "bool_and",
        ty,
        "`&&` as a function, so both sides are evaluated.",
        move |a, _| both(a).map(|(a, b)| Value::bool(a && b)),
    );
    table.native(
        "bool_or",
        ty,
        "`||` as a function, so both sides are evaluated.",
        move |a, _| both(a).map(|(a, b)| Value::bool(a || b)),
    );
}

fn comparisons(table: &mut Table) {
    table.section = "Comparison";
    let description = "`Lt`, `Eq` or `Gt`, as the first is less than, equal to or greater than the second.";
    for (number, prefix) in &NUMBERS[..3] {
        let ty = format!("({number:?}, {number:?}) -> Ord");
        table.native(&format!("{prefix}_compare"), &ty, description, |a, _| {
            Ok(ord(integer(&a[0])?.cmp(&integer(&a[1])?)))
        });
    }
    table.native(
        "float_compare",
        "(Float, Float) -> Ord",
        "Orders floats, with `nan` first.",
        |a, _| {
            let (a, b) = (float(&a[0])?, float(&a[1])?);
            Ok(ord(a.partial_cmp(&b).unwrap_or_else(|| b.is_nan().cmp(&a.is_nan()))))
        },
    );
    table.native(
        "string_compare",
        "(String, String) -> Ord",
        "Orders strings by their characters' codes.",
        |a, _| Ok(ord(known(a[0].as_str())?.cmp(known(a[1].as_str())?))),
    );
    table.native("invert_ord", "Ord -> Ord", "The opposite order.", |a, _| {
        Ok(match known(a[0].constructor_name())?.as_str() {
            "Lt" => constructor("Gt", None),
            "Gt" => constructor("Lt", None),
            _ => a[0].clone(),
        })
    });
}

fn conversions(table: &mut Table) {
    table.section = "Conversions";
    for (to, to_name) in NUMBERS {
        let fails = match to {
            SInt => " An error if it does not fit.",
            Nat => " An error if it is negative.",
            _ => "",
        };
        for (from, from_name) in NUMBERS.into_iter().filter(|from| from.0 != to) {
            let how = match (from, to) {
                (Float, _) => "The whole part of the number.",
                (_, Float) => "The nearest float.",
                _ => "The same number.",
            };
            let (name, ty) =
                (format!("{to_name}_of_{from_name}"), format!("{from:?} -> {to:?}"));
            table.native(&name, &ty, &format!("{how}{fails}"), move |a, _| {
                match a[0].as_float() {
                    Some(x) if to == Nat && x < 0.0 => Err(Fault::NegativeNat.into()),
                    Some(x) => convert(whole_part(x)?, to),
                    None => convert(integer(&a[0])?, to),
                }
            });
        }
        table.native(
            &format!("{to_name}_of_bool"),
            &format!("Bool -> {to:?}"),
            "One for `true`, zero for `false`.",
            move |a, _| convert(u8::from(known(a[0].as_bool())?).into(), to),
        );
        let description = "The number that the text spells. An error if it spells none.";
        table.native(
            &format!("{to_name}_of_string"),
            &format!("String -> {to:?}"),
            description,
            move |a, _| read(known(a[0].as_str())?, to),
        );
        table.native(
            &format!("bool_of_{to_name}"),
            &format!("{to:?} -> Bool"),
            "Whether the number is not zero.",
            |a, _| {
                Ok(Value::bool(a[0].as_float().map_or_else(
                    || integer(&a[0]).map(|n| !n.is_zero()),
                    |x| Ok(x != 0.0),
                )?))
            },
        );
        let description = if to == Float {
            "The number to twelve significant digits."
        } else {
            "The number in decimal."
        };
        table.native(
            &format!("string_of_{to_name}"),
            &format!("{to:?} -> String"),
            description,
            |a, work| {
                let text = match (a[0].as_int(), a[0].as_float()) {
                    (Some(n), _) => n.to_string(),
                    (_, Some(x)) => twelve_digits(x),
                    _ => integer(&a[0])?.to_string(),
                };
                *work += text.len() as u64;
                Ok(Value::string(&text))
            },
        );
    }
    table.native(
        "bool_of_string",
        "String -> Bool",
        "Reads `\"true\"` or `\"false\"`. An error for other text.",
        |a, _| {
            Ok(Value::bool(
                known(a[0].as_str())?.parse().map_err(|_| Fault::InvalidConversion)?,
            ))
        },
    );
    table.native(
        "string_of_bool",
        "Bool -> String",
        "The word for the truth value.",
        |a, _| Ok(Value::string(&known(a[0].as_bool())?.to_string())),
    );
}

fn convert(n: IBig, to: Number) -> Attempt {
    match to {
        Float => Ok(Value::float(n.to_f64().value())),
        SInt => Ok(Value::sint(n.try_into().map_err(|_| Fault::IntegerTooBig)?)),
        Nat if n < IBig::ZERO => Err(Fault::NegativeNat.into()),
        Int | Nat => Ok(Value::integer(to, n)),
    }
}

fn whole_part(x: f64) -> Attempt<IBig> {
    if x.abs() < i64::MAX as f64 {
        return Ok((x as i64).into());
    }
    Ok(format!("{x:.0}").parse().map_err(|_| Fault::NotFinite)?)
}

fn read(text: &str, to: Number) -> Attempt {
    let invalid = Stop::Fault(Fault::InvalidConversion);
    let digits = text.replace('_', "");
    if text.starts_with('_') {
        return Err(invalid);
    }
    if to == Float {
        return digits.parse().map(Value::float).map_err(|_| invalid);
    }
    if digits.len() > MAX_INTEGER_BITS / 4 {
        return Err(Stop::OutOfMemory);
    }
    let (n, _radix) = IBig::from_str_with_radix_prefix(&digits).map_err(|_| invalid)?;
    convert(n, to).map_err(|stop| if to == SInt { invalid } else { stop })
}

/// C's `%.12g`, with a point added where that gives only digits.
fn twelve_digits(x: f64) -> String {
    const DIGITS: i32 = 12;
    let scientific = format!("{x:.*e}", DIGITS as usize - 1);
    let Some((mantissa, Ok(exponent))) =
        scientific.split_once('e').map(|(m, e)| (m, e.parse::<i32>()))
    else {
        return scientific.to_lowercase();
    };
    if !(-4..DIGITS).contains(&exponent) {
        return format!(
            "{}e{exponent:+03}",
            mantissa.trim_end_matches('0').trim_end_matches('.')
        );
    }
    let fixed = format!("{x:.*}", (DIGITS - 1 - exponent) as usize);
    if fixed.contains('.') { fixed.trim_end_matches('0').into() } else { fixed + "." }
}
