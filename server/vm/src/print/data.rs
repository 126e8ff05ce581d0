//! Prints data as its literal, and a function as `<fun name>`.

use std::f64::consts::LOG10_2;

use dashu_int::{
    IBig,
    ops::{BitTest, UnsignedAbs},
};
use filbert_syntax::{Level, quote_string};

use super::{
    stuck::write_stuck,
    writer::{CutShort, Printed, Writer},
};
use crate::{
    builtins,
    value::{Op, StuckOp, Value},
};

/// An integer with up to this many digits is converted to decimal exactly, even
/// if the limit will cut it short. Converting that many is still quick.
const EXACT_DIGITS: usize = 10_000;

/// The bits in a decimal digit, rounded up.
const BITS_PER_DIGIT: usize = 4;

/// How many of a huge integer's top bits go into estimating its first digits.
/// They are more than a float can hold.
const LEADING_BITS: usize = 64;

/// How many digits of a huge integer are shown after the first. They come from
/// a logarithm in floating point, which is good for only a few.
const FURTHER_DIGITS: f64 = 4.0;

/// Prints any value.
pub(super) fn write_value(writer: &mut Writer, value: &Value, loosest: Level) -> Printed {
    let value = without_unseen_waits(value);
    writer.nested(|writer| match value.as_stuck() {
        Some(stuck) => write_stuck(writer, stuck, loosest),
        None => write_data(writer, value, loosest),
    })
}

/// Prints a value that stands between commas, in a tuple or a list.
pub(super) fn write_element(writer: &mut Writer, element: &Value) -> Printed {
    write_value(writer, element, Level::Prefix)
}

/// Prints what follows a function or a constructor that is applied: `(1)`,
/// `(1, 2)` or, for a `typfun`, `@<Int>`.
pub(super) fn write_argument(writer: &mut Writer, argument: &Value) -> Printed {
    if let Some(types) = argument.as_types() {
        writer.write(&format!("@<{}>", types[0]))
    } else if argument.labels().is_some() {
        // A tuple's own brackets serve as those of the call.
        write_value(writer, argument, Level::Open)
    } else {
        writer.bracketed(|writer| write_value(writer, argument, Level::Open))
    }
}

/// The value inside any operations that only wait to check it: a cast, or the
/// end of a call of a built-in. Such a check is shown only if it fails.
fn without_unseen_waits(mut value: &Value) -> &Value {
    while let Some(StuckOp { op, fault: None, operands, .. }) = value.as_stuck() {
        match *op {
            Op::Check(_) => value = &operands[0],
            Op::Builtin(id) if builtins::has_checked_answer(id) => value = &operands[0],
            _ => break,
        }
    }
    value
}

/// Prints a value that is not itself stuck, though its parts may be.
fn write_data(writer: &mut Writer, value: &Value, loosest: Level) -> Printed {
    if let Some(integer) = value.as_word() {
        write_number(writer, &integer.to_string(), loosest)
    } else if let Some(integer) = value.as_big() {
        write_big_integer(writer, integer, loosest)
    } else if let Some(float) = value.as_float() {
        write_float(writer, float, loosest)
    } else if let Some(truth) = value.as_bool() {
        writer.write(if truth { "true" } else { "false" })
    } else if let Some(text) = value.as_str() {
        // The quotes make a text that fills the room too long for it, so one
        // that is shortened here is sure to be cut.
        writer.write(&quote_string(&text[..text.ceil_char_boundary(writer.room())]))
    } else if let Some(label) = value.as_label() {
        writer.write(&format!("`{label}`"))
    } else if let Some(labels) = value.labels() {
        writer.tuple(labels, value.fields(), write_element)
    } else if let Some(name) = value.constructor_name() {
        writer.write(name.as_str())?;
        match value.payload() {
            Some(payload) => write_argument(writer, &payload),
            None => Ok(()),
        }
    } else if value.is_list() {
        write_list(writer, value, loosest)
    } else {
        write_function(writer, value)
    }
}

/// Prints the digits of a number. A minus sign binds as the operator does, so
/// it may need brackets.
fn write_number(writer: &mut Writer, digits: &str, loosest: Level) -> Printed {
    let level = if digits.starts_with('-') { Level::Negate } else { Level::Atom };
    writer.at_level(level, loosest, |writer| writer.write(digits))
}

/// Prints a float. One that has no literal prints as the built-in's name.
fn write_float(writer: &mut Writer, float: f64, loosest: Level) -> Printed {
    match float {
        f64::INFINITY => writer.write("infinity"),
        f64::NEG_INFINITY => writer.write("neg_infinity"),
        _ if float.is_nan() => writer.write("nan"),
        // `Debug` writes `1.0` where `Display` would write `1`.
        _ => write_number(writer, &format!("{float:?}"), loosest),
    }
}

/// Prints an integer past 64 bits. Converting millions of digits to decimal is
/// slow, so one that is far too long to show gets only its first few.
fn write_big_integer(writer: &mut Writer, integer: &IBig, loosest: Level) -> Printed {
    let magnitude = integer.unsigned_abs();
    let trailing_bits = magnitude.bit_len().saturating_sub(LEADING_BITS);
    let exact_digits = writer.limit().max(EXACT_DIGITS);
    if trailing_bits < exact_digits.saturating_mul(BITS_PER_DIGIT) {
        return write_number(writer, &integer.to_string(), loosest);
    }

    // The whole part of a logarithm gives a number's length, and the fraction
    // gives its digits.
    let leading = (magnitude >> trailing_bits).to_f64().value();
    let logarithm = leading.log10() + trailing_bits as f64 * LOG10_2;
    let first_digits = 10f64.powf(logarithm.fract() + FURTHER_DIGITS) as u64;

    let sign = if *integer < IBig::ZERO { "-" } else { "" };
    writer.write(&format!("{sign}{first_digits}"))?;
    Err(CutShort)
}

/// Prints a list as `[1, 2]`, or as `1 :: 2 :: ?` if its tail is stuck.
fn write_list(writer: &mut Writer, list: &Value, loosest: Level) -> Printed {
    // Each element takes at least a byte, so a tail further off than the limit
    // would not be shown.
    let Some(tail) = stuck_tail(list, writer.limit()) else {
        return writer.list(list.elements(), write_element);
    };
    writer.at_level(Level::Cons, loosest, |writer| {
        for element in list.elements() {
            // `::` groups to the right, so an element must bind more tightly
            // than it, and `Add` is the next level up.
            write_value(writer, element, Level::Add)?;
            writer.write(" :: ")?;
        }
        write_value(writer, tail, Level::Cons)
    })
}

/// The stuck tail of a list, if it has one after at most `max_elements`.
fn stuck_tail(list: &Value, max_elements: usize) -> Option<&Value> {
    if list.is_determinate() {
        return None;
    }
    let mut elements = list.elements();
    elements.by_ref().take(max_elements).for_each(drop);
    elements.rest.is_stuck().then_some(elements.rest)
}

fn write_function(writer: &mut Writer, function: &Value) -> Printed {
    let function = function.unguarded();
    let name = function.function().and_then(|code| code.name);
    let Some((name, closure)) = name.zip(function.as_closure()) else {
        return writer.write("<fun>");
    };
    let name = writer.name_function(name, &closure);
    writer.write(&format!("<fun {name}>"))
}
