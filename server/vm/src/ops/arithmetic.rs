//! Arithmetic and ordering at each of the four number types.
//!
//! An `Int` or a `Nat` may have any size, an `SInt` wraps at 32 bits, and a
//! `Float` follows IEEE 754. An operation on integers is first tried in a
//! 64-bit word. Only if that overflows or fails is it done again with big
//! integers, where the steps that it counts grow with the operands.

use std::cmp::Ordering;

use dashu_int::{
    IBig,
    ops::{BitTest, UnsignedAbs},
};
use filbert_statics::{Number, core::NumberOp};

use super::attempt::{Attempt, Stop, known};
use crate::value::{Fault, Value};

/// The size past which a product or a power counts as out of memory: about five
/// million digits. One multiplication cannot be interrupted, so it must stay
/// short.
pub const MAX_INTEGER_BITS: usize = 1 << 24;

/// The steps that any operation on integers counts, however small they are.
const BASE_STEPS: u64 = 2;

/// How many bits of a big integer count as one step to copy or add.
const BITS_PER_STEP: u64 = 256;

/// The bits in each of the words that a big integer is made of.
const WORD_BITS: u64 = 64;

/// Applies an operator to two numbers of the type `number`.
pub(super) fn arithmetic(
    number: Number,
    op: NumberOp,
    left: &Value,
    right: &Value,
    work: &mut u64,
) -> Attempt {
    if number == Number::Float {
        let left = known(left.as_float())?;
        let right = known(right.as_float())?;
        return Ok(floats(op, left, right));
    }

    if let Some(left) = left.as_word()
        && let Some(right) = right.as_word()
        && let Some(result) = words(number, op, left, right)
    {
        *work += BASE_STEPS;
        return Ok(result);
    }

    let left = known(left.as_integer())?;
    let right = known(right.as_integer())?;
    big_integers(number, op, left, right, work)
}

/// Applies an operator to integers that fit in 64 bits. Gives `None` for what
/// is left to big integers: an overflow, a division by zero, and any power.
#[inline]
pub(crate) fn words(
    number: Number,
    op: NumberOp,
    left: i64,
    right: i64,
) -> Option<Value> {
    let result = match op {
        NumberOp::Add => left.checked_add(right),
        NumberOp::Subtract => left.checked_sub(right),
        NumberOp::Multiply => left.checked_mul(right),
        NumberOp::Divide => left.checked_div(right),
        NumberOp::Power => None,
        _ => return Some(compare(op, Some(left.cmp(&right)))),
    };
    result.map(|result| Value::word(number, result))
}

fn floats(op: NumberOp, left: f64, right: f64) -> Value {
    let result = match op {
        NumberOp::Add => left + right,
        NumberOp::Subtract => left - right,
        NumberOp::Multiply => left * right,
        NumberOp::Divide => left / right,
        NumberOp::Power => left.powf(right),
        _ => return compare(op, left.partial_cmp(&right)),
    };
    Value::float(result)
}

/// Applies an operator to integers of any size.
fn big_integers(
    number: Number,
    op: NumberOp,
    left: IBig,
    right: IBig,
    work: &mut u64,
) -> Attempt {
    let short_bits = left.bit_len().min(right.bit_len());
    let long_bits = left.bit_len().max(right.bit_len());
    *work += BASE_STEPS + long_bits as u64 / BITS_PER_STEP;

    let result = match op {
        NumberOp::Add => left + right,
        NumberOp::Subtract => left - right,
        NumberOp::Multiply => {
            if short_bits + long_bits > MAX_INTEGER_BITS {
                return Err(Stop::HugeInteger);
            }
            *work += product_steps(short_bits, long_bits);
            left * right
        }
        NumberOp::Divide => {
            if right.is_zero() {
                return Err(Fault::DivideByZero.into());
            }
            *work += product_steps(short_bits, long_bits);
            left / right
        }
        NumberOp::Power if right < IBig::ZERO => {
            return Err(Fault::NegativeExponent.into());
        }
        // Wrapping at each multiplication keeps a power of `SInt`s small.
        NumberOp::Power if number == Number::SInt => {
            low_bits(&left).wrapping_pow(low_bits(&right) as u32).into()
        }
        NumberOp::Power => power(&left, right, work)?,
        _ => return Ok(compare(op, Some(left.cmp(&right)))),
    };

    if number == Number::SInt {
        Ok(Value::sint(low_bits(&result)))
    } else {
        Ok(Value::integer(number, result))
    }
}

/// The result of `<`, `<=`, `>` or `>=` on operands with this ordering. There
/// is none if either is `nan`, and then every comparison is false.
fn compare(op: NumberOp, ordering: Option<Ordering>) -> Value {
    let holds = ordering.is_some_and(|ordering| match op {
        NumberOp::Less => ordering.is_lt(),
        NumberOp::LessEqual => ordering.is_le(),
        NumberOp::Greater => ordering.is_gt(),
        _ => ordering.is_ge(),
    });
    Value::bool(holds)
}

/// Raises an integer to a power that is not negative.
fn power(base: &IBig, exponent: IBig, work: &mut u64) -> Attempt<IBig> {
    // The powers of -1, 0 and 1 repeat, so any exponent is as good as 0, 1 or
    // 2.
    let base_bits = base.unsigned_abs().bit_len();
    if base_bits <= 1 {
        let is_odd = exponent.bit(0);
        let small_exponent = if exponent.is_zero() {
            0
        } else if is_odd {
            1
        } else {
            2
        };
        return Ok(base.pow(small_exponent));
    }

    // Refuse a result that is too large before any time goes into it. A huge
    // base is infinite as a float, and then its length stands in for its
    // logarithm.
    let exponent = usize::try_from(exponent).map_err(|_| Stop::HugeInteger)?;
    let logarithm = base.to_f64().value().abs().log2().min(base_bits as f64);
    let result_bits = (logarithm * exponent as f64) as usize;
    if result_bits > MAX_INTEGER_BITS {
        return Err(Stop::HugeInteger);
    }

    // Repeated squaring spends most of its time on the last product.
    *work += product_steps(result_bits / 2, result_bits);
    Ok(base.pow(exponent))
}

/// Roughly the steps that it takes to multiply or divide numbers with this many
/// bits. Fast multiplication is near the power 1.5 of their length.
fn product_steps(short_bits: usize, long_bits: usize) -> u64 {
    let short_words = short_bits as u64 / WORD_BITS;
    let long_words = long_bits as u64 / WORD_BITS;
    long_words * short_words.isqrt()
}

/// The low 32 bits of an `SInt`, or of the result of an operation on two. No
/// such result has more than 64.
fn low_bits(n: &IBig) -> i32 {
    i64::try_from(n).unwrap_or_default() as i32
}
