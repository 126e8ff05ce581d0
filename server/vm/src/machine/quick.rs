//! Quick forms of operations, for the machine's common cases.
//!
//! Each gives `None` for what it does not handle, and the general case then
//! starts over. So they need only be right, and never complete.

use filbert_statics::{Labels, Number, core::NumberOp};
use filbert_syntax::Name;

use crate::{bytecode::Orderings, kind::Kind, ops, value::Value};

/// Comparing strings of this many bytes or more must be counted as work, which
/// only the general case does.
const LONG_STRING: usize = 256;

/// `int_mod`, for a positive divisor.
#[inline(always)]
pub(super) fn modulo(dividend: i64, divisor: i64) -> Option<i64> {
    match (u32::try_from(dividend), u32::try_from(divisor)) {
        // A mask is right even for a negative dividend, since the result of
        // `int_mod` is never negative.
        (_, Ok(divisor)) if divisor.is_power_of_two() => {
            Some(dividend & i64::from(divisor - 1))
        }
        // On many processors, dividing 32 bits is several times quicker.
        (Ok(dividend), Ok(divisor @ 1..)) => Some((dividend % divisor).into()),
        _ => (divisor > 0).then(|| dividend.rem_euclid(divisor)),
    }
}

/// Integer division, unless it overflows or divides by zero.
#[inline(always)]
pub(super) fn quotient(dividend: i64, divisor: i64) -> Option<i64> {
    match (u32::try_from(dividend), u32::try_from(divisor)) {
        // A shift rounds down, so it will not do for a negative dividend.
        (_, Ok(divisor)) if divisor.is_power_of_two() && dividend >= 0 => {
            Some(dividend >> divisor.ilog2())
        }
        (Ok(dividend), Ok(divisor @ 1..)) => Some((dividend / divisor).into()),
        _ => dividend.checked_div(divisor),
    }
}

/// An operator on two `Nat`s or two `SInt`s that fit in 64 bits.
#[inline(always)]
pub(super) fn on_words(
    number: Number,
    op: NumberOp,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    // The operands have not been cast yet, so they may be numbers of another
    // type.
    let word = |value: &Value| value.as_word().filter(|_| value.number() == Some(number));
    ops::words(number, op, word(left)?, word(right)?)
}

/// A comparison of two `Int`s that fit in 64 bits.
#[inline(always)]
pub(super) fn compare_ints(
    holds: Orderings,
    left: &Value,
    right: &Value,
) -> Option<bool> {
    Some(holds.between(left.as_int()?, right.as_int()?))
}

/// A comparison of two `Float`s.
#[inline(always)]
pub(super) fn compare_floats(
    holds: Orderings,
    left: &Value,
    right: &Value,
) -> Option<bool> {
    Some(holds.between(left.as_float()?, right.as_float()?))
}

/// `==` or `!=` on two short strings. No other comparison takes strings.
#[inline(always)]
pub(super) fn compare_strings(
    holds: Orderings,
    left: &Value,
    right: &Value,
) -> Option<bool> {
    let left = left.as_str()?;
    let right = right.as_str()?;
    match holds {
        _ if left.len() >= LONG_STRING => None,
        Orderings::EQUAL => Some(left == right),
        Orderings::UNEQUAL => Some(left != right),
        _ => None,
    }
}

/// The field of a tuple that has this label.
#[inline(always)]
pub(super) fn field(tuple: &Value, label: Name) -> Option<&Value> {
    let index = tuple.labels()?.position(label)?;
    tuple.fields().get(index)
}

/// Whether a value is a tuple that a pattern with these labels can take apart.
#[inline(always)]
pub(super) fn is_tuple(value: &Value, labels: Labels) -> bool {
    value
        .labels()
        .is_some_and(|found| found == labels || labels.admits(found))
}

/// Whether a value is a constructor of this kind, with this raw name.
#[inline(always)]
pub(super) fn is_named(value: &Value, kind: Kind, name: u32) -> bool {
    value.kind() == kind && value.detail() == name
}
