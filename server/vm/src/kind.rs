//! The tag that every value carries, and sets of such tags.
//!
//! A value's kind stands for its ground type in the paper. Because the kind is
//! always there, a cast to `?` has nothing to do, and the commonest casts from
//! `?` take a single test against a [`Kinds`].

use filbert_statics::{Number, Type, TypeKind};

/// The bit that is set in every kind whose values point to a *block*: an
/// allocation with a reference count.
pub(crate) const COUNTED: u8 = 16;

/// What sort of thing a value is.
// The order matters: exactly the kinds from `Tuple` on have the `COUNTED` bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// An `Int` that fits in 64 bits.
    Int,
    /// A `Nat` that fits in 64 bits.
    Nat,
    /// A 32-bit integer that wraps.
    SInt,
    /// A `Float`.
    Float,
    /// A `Bool`.
    Bool,
    /// A label that is passed to a built-in, such as `` `name` ``.
    Label,
    /// The empty list.
    Nil,
    /// The empty tuple.
    Unit,
    /// A constructor without a payload.
    Tag,
    /// No value: a register that was never written, or was moved from.
    Vacant,
    /// A tuple with at least one field.
    Tuple = COUNTED,
    /// A list that is not empty. Its fields are the head and the tail.
    Cons,
    /// A constructor with a payload, which is its one field. If the payload is
    /// an unlabeled tuple of two or more, its fields are that tuple's instead.
    Variant,
    /// A function. Its fields are its activation, then what it captured.
    Closure,
    /// An activation: an item's code with the values of its imports. This has
    /// nothing to do with the instances of a hole.
    Instance,
    /// A `String`.
    String,
    /// An `Int` or a `Nat` past 64 bits.
    Big,
    /// A stuck operation, which stands in for the result that it could not
    /// give.
    Cell,
    /// A function whose calls are checked, because it was cast.
    Guard,
    /// An item's code, as the first field of an activation.
    Code,
    /// The arguments of the enclosing `typfun`s.
    Types,
}

/// A set of kinds, with one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kinds(u32);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    /// The kinds whose every value has the type `ty`. A value of another kind
    /// may have it too, but that takes a closer look.
    pub fn sure_to_have(ty: &Type) -> Self {
        let kinds: &[Kind] = match ty.kind() {
            TypeKind::Number(Number::Int) => &[Kind::Int],
            TypeKind::Number(Number::Float) => &[Kind::Float],
            TypeKind::Bool => &[Kind::Bool],
            TypeKind::String => &[Kind::String],
            TypeKind::List(element) if element.is_unknown() => &[Kind::Nil, Kind::Cons],
            TypeKind::List(_) => &[Kind::Nil],
            // An open sum that lists no constructors admits them all.
            TypeKind::Sum { variants, open: true } if variants.is_empty() => {
                &[Kind::Tag, Kind::Variant]
            }
            _ => &[],
        };
        kinds.iter().copied().fold(Self::NONE, Self::with)
    }

    fn with(self, kind: Kind) -> Self {
        Self(self.0 | (1 << kind as u8))
    }

    #[inline(always)]
    pub fn has(self, kind: Kind) -> bool {
        (self.0 >> kind as u8) & 1 != 0
    }
}
