//! Conversions among the number types, `Bool` and `String`.
//!
//! Each is named for its result and then its argument, as in `int_of_float`. A
//! value that the result type cannot hold is a run-time error, as in
//! `nat_of_int(-1)` and `int_of_string("one")`.

use dashu_int::IBig;
use filbert_statics::Number;

use super::{NUMBER_TYPES, integer, type_word};
use crate::{
    builtins::builder::TableBuilder,
    ops::{Attempt, MAX_INTEGER_BITS, Stop, known},
    value::{Fault, Value},
};

/// The most characters that are read as an integer. A digit has at most four
/// bits, so the integer is within [`MAX_INTEGER_BITS`].
const MAX_DIGITS: usize = MAX_INTEGER_BITS / 4;

/// The significant digits that `string_of_float` gives, as in OCaml.
const FLOAT_DIGITS: i32 = 12;

/// The lowest power of ten that `string_of_float` writes out in full: `0.0001`,
/// but `1e-05`.
const MIN_PLAIN_EXPONENT: i32 = -4;

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Conversions");
    for number in NUMBER_TYPES {
        define_conversions_to(table, number);
        define_conversions_from(table, number);
    }
    table.native(
        "bool_of_string",
        "String -> Bool",
        "Reads `\"true\"` or `\"false\"`. An error for other text.",
        bool_of_string,
    );
    table.native(
        "string_of_bool",
        "Bool -> String",
        "The word for the truth value.",
        string_of_bool,
    );
}

/// Adds the conversions to one number type, from each of the others, from
/// `Bool` and from `String`.
fn define_conversions_to(table: &mut TableBuilder, to: Number) {
    let to_word = type_word(to);
    for from in NUMBER_TYPES.into_iter().filter(|&from| from != to) {
        table.native(
            &format!("{to_word}_of_{}", type_word(from)),
            &format!("{from:?} -> {to:?}"),
            &describe_conversion(from, to),
            move |[number], _| from_number(number, to),
        );
    }
    table.native(
        &format!("{to_word}_of_bool"),
        &format!("Bool -> {to:?}"),
        "One for `true`, zero for `false`.",
        move |[truth], _| from_bool(known(truth.as_bool())?, to),
    );
    table.native(
        &format!("{to_word}_of_string"),
        &format!("String -> {to:?}"),
        "The number that the text spells. An error if it spells none.",
        move |[text], _| from_string(known(text.as_str())?, to),
    );
}

/// Adds the conversions from one number type to `Bool` and to `String`.
fn define_conversions_from(table: &mut TableBuilder, from: Number) {
    let from_word = type_word(from);
    table.native(
        &format!("bool_of_{from_word}"),
        &format!("{from:?} -> Bool"),
        "Whether the number is not zero.",
        bool_of_number,
    );

    let description = match from {
        Number::Float => "The number to twelve significant digits.",
        _ => "The number in decimal.",
    };
    table.native(
        &format!("string_of_{from_word}"),
        &format!("{from:?} -> String"),
        description,
        string_of_number,
    );
}

/// The description of the conversion between two number types.
fn describe_conversion(from: Number, to: Number) -> String {
    let result = match (from, to) {
        (Number::Float, _) => "The whole part of the number.",
        (_, Number::Float) => "The nearest float.",
        _ => "The same number.",
    };
    match to {
        Number::SInt => format!("{result} An error if it does not fit."),
        Number::Nat => format!("{result} An error if it is negative."),
        Number::Int | Number::Float => result.into(),
    }
}

/// Converts a number of any type to the type `to`.
fn from_number(number: &Value, to: Number) -> Attempt {
    match number.as_float() {
        // This comes first so that -0.5 is an error, though its whole part is
        // 0.
        Some(float) if to == Number::Nat && float < 0.0 => Err(Fault::NegativeNat.into()),
        Some(float) => from_integer(whole_part(float)?, to),
        None => from_integer(integer(number)?, to),
    }
}

/// Converts an integer to the type `to`, if that can hold it.
pub(super) fn from_integer(n: IBig, to: Number) -> Attempt {
    match to {
        Number::Float => Ok(Value::float(n.to_f64().value())),
        Number::SInt => {
            let small = i32::try_from(n).map_err(|_| Fault::IntegerTooBig)?;
            Ok(Value::sint(small))
        }
        Number::Nat if n < IBig::ZERO => Err(Fault::NegativeNat.into()),
        Number::Int | Number::Nat => Ok(Value::integer(to, n)),
    }
}

fn from_bool(truth: bool, to: Number) -> Attempt {
    from_integer(if truth { IBig::ONE } else { IBig::ZERO }, to)
}

/// Reads a number of the type `to`. Underscores are ignored after the first
/// character, and an integer may have a prefix such as `0x`.
fn from_string(text: &str, to: Number) -> Attempt {
    let invalid = Stop::Fault(Fault::InvalidConversion);
    if text.starts_with('_') {
        return Err(invalid);
    }
    let digits = text.replace('_', "");
    if to == Number::Float {
        return digits.parse().map(Value::float).map_err(|_| invalid);
    }

    if digits.len() > MAX_DIGITS {
        return Err(Stop::HugeInteger);
    }
    let (n, _radix) = IBig::from_str_with_radix_prefix(&digits).map_err(|_| invalid)?;
    match from_integer(n, to) {
        // Text that is out of range does not spell an `SInt` at all.
        Err(_) if to == Number::SInt => Err(invalid),
        converted => converted,
    }
}

/// A float without its fraction, so rounded towards zero.
fn whole_part(float: f64) -> Attempt<IBig> {
    if float.abs() < i64::MAX as f64 {
        return Ok(IBig::from(float as i64));
    }

    // A float this large is whole already, and prints exactly. An infinity or a
    // `nan` prints as a word, which is no integer.
    let digits = format!("{float:.0}");
    Ok(digits.parse().map_err(|_| Fault::NotFinite)?)
}

fn bool_of_number([number]: &[Value; 1], _: &mut u64) -> Attempt {
    let is_zero = match number.as_float() {
        Some(float) => float == 0.0,
        None => integer(number)?.is_zero(),
    };
    Ok(Value::bool(!is_zero))
}

fn string_of_number([number]: &[Value; 1], work: &mut u64) -> Attempt {
    let text = if let Some(small) = number.as_int() {
        small.to_string()
    } else if let Some(float) = number.as_float() {
        spell_float(float)
    } else {
        integer(number)?.to_string()
    };
    *work += text.len() as u64;
    Ok(Value::string(&text))
}

fn bool_of_string([text]: &[Value; 1], _: &mut u64) -> Attempt {
    let truth = known(text.as_str())?.parse().map_err(|_| Fault::InvalidConversion)?;
    Ok(Value::bool(truth))
}

fn string_of_bool([truth]: &[Value; 1], _: &mut u64) -> Attempt {
    let truth = known(truth.as_bool())?;
    Ok(Value::string(&truth.to_string()))
}

/// Spells a float as C's `%.12g` does, and adds a point where that gives only
/// digits: `0.5`, `2.` and `1e+20`.
fn spell_float(float: f64) -> String {
    // The exponent is read after rounding, which may carry into it.
    let scientific = format!("{float:.*e}", FLOAT_DIGITS as usize - 1);
    let Some((mantissa, exponent)) = split_exponent(&scientific) else {
        // Only `inf`, `-inf` and `NaN` have no exponent.
        return scientific.to_lowercase();
    };
    if !(MIN_PLAIN_EXPONENT..FLOAT_DIGITS).contains(&exponent) {
        let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
        return format!("{mantissa}e{exponent:+03}");
    }

    let decimals = (FLOAT_DIGITS - 1 - exponent) as usize;
    let plain = format!("{float:.decimals$}");
    if plain.contains('.') { plain.trim_end_matches('0').into() } else { plain + "." }
}

/// Splits `1.5e3` into `1.5` and 3.
fn split_exponent(scientific: &str) -> Option<(&str, i32)> {
    let (mantissa, exponent) = scientific.split_once('e')?;
    Some((mantissa, exponent.parse().ok()?))
}
