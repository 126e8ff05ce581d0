//! Arithmetic and ordering at each of the four number types.

use std::cmp::Ordering;

use dashu_int::{
    IBig,
    ops::{BitTest, UnsignedAbs},
};
use filbert_statics::{Number, core::NumberOp};

use super::{Attempt, Stop, known};
use crate::value::{Fault, Value};

/// About five million digits. One multiplication cannot be interrupted, so it must stay short.
pub const MAX_INTEGER_BITS: usize = 1 << 24;

pub(crate) fn arithmetic(
    number: Number,
    op: NumberOp,
    left: &Value,
    right: &Value,
    work: &mut u64,
) -> Attempt {
    if number == Number::Float {
        return Ok(floats(op, known(left.as_float())?, known(right.as_float())?));
    }
    if let Some(result) = left
        .as_word()
        .zip(right.as_word())
        .and_then(|(a, b)| words(number, op, a, b))
    {
        *work += 2;
        return Ok(result);
    }
    let (a, b) = (known(left.as_integer())?, known(right.as_integer())?);
    let (short, long) = (a.bit_len().min(b.bit_len()), a.bit_len().max(b.bit_len()));
    *work += 2 + long as u64 / 256;
    let result = match op {
        _ if op.is_comparison() => return Ok(compare(op, Some(a.cmp(&b)))),
        NumberOp::Divide if b.is_zero() => return Err(Fault::DivideByZero.into()),
        NumberOp::Power if b < IBig::ZERO => return Err(Fault::NegativeExponent.into()),
        NumberOp::Power if number == Number::SInt => {
            wrap(&a).wrapping_pow(wrap(&b) as u32).into()
        }
        NumberOp::Power => power(&a, b, work)?,
        NumberOp::Multiply if short + long > MAX_INTEGER_BITS => {
            return Err(Stop::OutOfMemory);
        }
        NumberOp::Multiply | NumberOp::Divide => {
            *work += product_cost(short, long);
            if op == NumberOp::Multiply { a * b } else { a / b }
        }
        NumberOp::Subtract => a - b,
        _ => a + b,
    };
    Ok(if number == Number::SInt {
        Value::sint(wrap(&result))
    } else {
        Value::integer(number, result)
    })
}

/// None if it takes more than 64 bits, or fails.
#[inline]
pub(crate) fn words(number: Number, op: NumberOp, a: i64, b: i64) -> Option<Value> {
    let result = match op {
        NumberOp::Add => a.checked_add(b),
        NumberOp::Subtract => a.checked_sub(b),
        NumberOp::Multiply => a.checked_mul(b),
        NumberOp::Divide => a.checked_div(b),
        NumberOp::Power => None,
        _ => return Some(compare(op, Some(a.cmp(&b)))),
    };
    result.map(|result| Value::word(number, result))
}

fn floats(op: NumberOp, a: f64, b: f64) -> Value {
    Value::float(match op {
        NumberOp::Add => a + b,
        NumberOp::Subtract => a - b,
        NumberOp::Multiply => a * b,
        NumberOp::Divide => a / b,
        NumberOp::Power => a.powf(b),
        _ => return compare(op, a.partial_cmp(&b)),
    })
}

fn compare(op: NumberOp, ordering: Option<Ordering>) -> Value {
    Value::bool(ordering.is_some_and(|ordering| match op {
        NumberOp::Less => ordering.is_lt(),
        NumberOp::LessEqual => ordering.is_le(),
        NumberOp::Greater => ordering.is_gt(),
        _ => ordering.is_ge(),
    }))
}

fn power(base: &IBig, exponent: IBig, work: &mut u64) -> Attempt<IBig> {
    let magnitude = base.unsigned_abs().bit_len();
    if magnitude <= 1 {
        // The powers of -1, 0 and 1 repeat.
        return Ok(base.pow(if exponent.is_zero() {
            0
        } else {
            2 - usize::from(exponent.bit(0))
        }));
    }
    let exponent = usize::try_from(exponent).map_err(|_| Stop::OutOfMemory)?;
    let bits_each = base.to_f64().value().abs().log2().min(magnitude as f64);
    let bits = (bits_each * exponent as f64) as usize;
    if bits > MAX_INTEGER_BITS {
        return Err(Stop::OutOfMemory);
    }
    *work += product_cost(bits / 2, bits);
    Ok(base.pow(exponent))
}

/// Roughly the steps that a product of numbers with this many bits takes.
fn product_cost(short: usize, long: usize) -> u64 {
    (long as u64 / 64) * (short as u64 / 64).isqrt()
}

/// The low 32 bits. No operation on `SInt`s gives more than 64.
fn wrap(n: &IBig) -> i32 {
    i64::try_from(n).unwrap_or_default() as i32
}
