//! Remembers that a value has passed a cast, so that the cast is not repeated.
//!
//! A cast from `?` to `[Int]` looks at every element. A recursion that casts
//! each tail of the list would take quadratic time. So a block of data has room
//! for the fingerprint of one type, and a compiled function has room for one
//! that serves all its closures. A newer certificate replaces the older.

use filbert_statics::Type;

use super::Value;
use crate::kind::Kind;

/// Spreads a name's few bits over a word. It is 2^64 over the golden ratio.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Whether a list, a constructor's value or a function is known to have the
/// type with this fingerprint.
#[inline(always)]
pub(crate) fn is_certified(value: &Value, fingerprint: u64) -> bool {
    match value.kind() {
        Kind::Cons | Kind::Variant => {
            value.extra() == with_constructor(value, fingerprint)
        }
        _ if let Some(guard) = value.as_guard() => {
            guard.contract.ty.fingerprint() == fingerprint
        }
        _ => value
            .function()
            .is_some_and(|function| function.certificate.get() == fingerprint),
    }
}

/// Notes that a constructor's value or a closure has the type with this
/// fingerprint, where that will stay true.
#[inline]
pub(crate) fn certify(value: &Value, fingerprint: u64) {
    match value.function() {
        // Under a `typfun`, closures of one function differ in type.
        Some(function) if !function.ty.has_params() => {
            function.certificate.set(fingerprint)
        }
        // A stuck part or a function inside the data needs a check each time.
        None if value.kind() == Kind::Variant && value.is_plain_data() => {
            value.set_certificate(with_constructor(value, fingerprint));
        }
        _ => {}
    }
}

/// Whether the fields of a block have passed a check against `ty`.
#[inline]
pub(crate) fn fields_have_passed(block: &Value, ty: &Type) -> bool {
    block.extra() == ty.fingerprint()
}

/// Notes that the fields of a block have passed a check against `ty`.
#[inline]
pub(crate) fn note_fields_passed(block: &Value, ty: &Type) {
    block.set_certificate(ty.fingerprint());
}

/// `A(p)` and `B(p)` may share one block, so a certificate covers the
/// constructor's name too. A list has no name, which leaves the fingerprint.
#[inline(always)]
fn with_constructor(value: &Value, fingerprint: u64) -> u64 {
    fingerprint ^ u64::from(value.detail()).wrapping_mul(MIXER)
}
