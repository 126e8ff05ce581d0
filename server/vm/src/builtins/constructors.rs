//! Makes values of the built-in sum types `Option` and `Ord`.
//!
//! The constructors' names are interned once, since a sort asks for one at
//! every comparison.

use std::{cmp::Ordering, sync::LazyLock};

use filbert_syntax::Name;

use crate::value::Value;

static NONE: LazyLock<Name> = LazyLock::new(|| Name::new("None"));
static SOME: LazyLock<Name> = LazyLock::new(|| Name::new("Some"));
static LESS: LazyLock<Name> = LazyLock::new(|| Name::new("Lt"));
static EQUAL: LazyLock<Name> = LazyLock::new(|| Name::new("Eq"));
static GREATER: LazyLock<Name> = LazyLock::new(|| Name::new("Gt"));

/// Hazel's `None` or `Some(payload)`.
pub(super) fn option(payload: Option<Value>) -> Value {
    let name = if payload.is_some() { *SOME } else { *NONE };
    Value::constructor(name, payload)
}

/// Hazel's `Lt`, `Eq` or `Gt`.
pub(super) fn ord(ordering: Ordering) -> Value {
    let name = match ordering {
        Ordering::Less => *LESS,
        Ordering::Equal => *EQUAL,
        Ordering::Greater => *GREATER,
    };
    Value::constructor(name, None)
}
