//! The allocation behind a type, which also sums up everything inside it.
//!
//! Each summary is computed once, from the summaries of the direct parts. After
//! that, "are these types equal?" and "is there a `?` in it?" need no walk.

use filbert_syntax::{Name, deeper};

use super::{Type, TypeKind, Variant};
use crate::hash::{mix, name_word};

/// A traversal remembers its result for a type of more nodes than this. A
/// smaller type is cheaper to visit again than to put in a table.
const LARGE_SIZE: u32 = 32;

/// A type of more nodes than this may be deep enough to overflow the stack as
/// it is dropped. Smaller ones skip the cost of checking the stack.
const GUARDED_DROP_SIZE: u32 = 256;

/// The form of a type, with facts about all of its parts.
pub(super) struct TypeNode {
    pub kind: TypeKind,
    /// The name that the type is shown as.
    pub alias: Option<Name>,
    /// See [`Type::fingerprint`].
    pub fingerprint: u64,
    /// See [`Type::spelling`].
    pub spelling: u64,
    pub contents: Contents,
    /// How many binders must enclose the type for every [`TypeKind::Bound`] in
    /// it to have one. It is zero for a type that stands by itself.
    pub binders_needed: u32,
    /// The number of nodes, counting a shared part each time that it occurs. It
    /// saturates.
    size: u32,
}

/// A set of the notable forms that occur anywhere in a type.
#[derive(Clone, Copy)]
pub(super) struct Contents(u8);

impl TypeNode {
    pub fn new(kind: TypeKind, alias: Option<Name>) -> Self {
        let form = hash_form(&kind);
        let mut fingerprint = form;
        let mut spelling = mix(form, alias.map_or(0, name_word));
        let mut contents = Contents::of_form(&kind);
        let mut binders_needed = 0;
        let mut size = 1u32;

        kind.for_each_part(|Type(part)| {
            fingerprint = mix(fingerprint, part.fingerprint);
            spelling = mix(spelling, part.spelling);
            contents = contents.with(part.contents);
            binders_needed = binders_needed.max(part.binders_needed);
            size = size.saturating_add(part.size);
        });

        match &kind {
            TypeKind::Sum { variants, .. } => {
                // `A + B` equals `B + A` but is shown differently. So the
                // fingerprint adds the variants up, and the spelling does not.
                let hashes = variants.iter().map(hash_variant);
                fingerprint = mix(form, hashes.clone().fold(0, u64::wrapping_add));
                spelling = hashes.fold(spelling, mix);
            }
            // The name of a variable goes into the spelling alone, which makes
            // `poly a -> a` equal to `poly b -> b`.
            TypeKind::Rec(name, _) | TypeKind::Poly(name, _) => {
                spelling = mix(spelling, name_word(*name));
                binders_needed = binders_needed.saturating_sub(1);
            }
            TypeKind::Param { name, .. } => spelling = mix(spelling, name_word(*name)),
            TypeKind::Bound(index) => binders_needed = index + 1,
            _ => {}
        }

        // Zero is left free, for users of fingerprints to mean "no type".
        let fingerprint = fingerprint.max(1);
        Self {
            kind,
            alias,
            fingerprint,
            spelling,
            contents,
            binders_needed,
            size,
        }
    }

    /// Whether a traversal should remember what it made of this type.
    pub fn is_large(&self) -> bool {
        self.size > LARGE_SIZE
    }
}

impl Drop for TypeNode {
    fn drop(&mut self) {
        if self.size > GUARDED_DROP_SIZE {
            // Take the parts out, so that they are dropped inside the guard
            // rather than after this function has returned.
            let kind = std::mem::replace(&mut self.kind, TypeKind::Unknown);
            deeper(|| drop(kind));
        }
    }
}

impl Contents {
    const NOTHING: Self = Self(0);
    /// `?`, as a type or as a variant.
    pub const UNKNOWN: Self = Self(1);
    /// [`TypeKind::Open`]
    pub const OPEN: Self = Self(1 << 1);
    /// An arrow or a `poly`.
    pub const FUNCTION: Self = Self(1 << 2);
    /// [`TypeKind::Param`]
    pub const PARAM: Self = Self(1 << 3);

    /// What the outermost form of a type contributes, apart from its parts.
    fn of_form(kind: &TypeKind) -> Self {
        match kind {
            TypeKind::Unknown | TypeKind::Sum { open: true, .. } => Self::UNKNOWN,
            TypeKind::Open => Self::OPEN,
            TypeKind::Arrow(..) | TypeKind::Poly(..) => Self::FUNCTION,
            TypeKind::Param { .. } => Self::PARAM,
            _ => Self::NOTHING,
        }
    }

    /// The union of two sets.
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the two sets have a form in common.
    pub fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// Hashes the outermost form of a type, apart from its parts and names.
fn hash_form(kind: &TypeKind) -> u64 {
    // The tags are arbitrary, and need only differ.
    let hash = |tag, detail| mix(mix(0, tag), detail);
    match kind {
        TypeKind::Unknown => hash(1, 0),
        TypeKind::Open => hash(2, 0),
        TypeKind::Number(number) => hash(3, *number as u64),
        TypeKind::Bool => hash(4, 0),
        TypeKind::String => hash(5, 0),
        TypeKind::List(_) => hash(6, 0),
        TypeKind::Arrow(..) => hash(7, 0),
        TypeKind::Tuple(labels, _) => hash(8, labels.to_raw().into()),
        TypeKind::Sum { open, .. } => hash(9, (*open).into()),
        TypeKind::Rec(..) => hash(10, 0),
        TypeKind::Poly(..) => hash(11, 0),
        TypeKind::Bound(index) => hash(12, (*index).into()),
        TypeKind::Param { level, .. } => hash(13, (*level).into()),
    }
}

/// Hashes the name of a variant together with its payload.
fn hash_variant(variant: &Variant) -> u64 {
    let name = mix(0, name_word(variant.name));
    let payload = variant.payload.as_ref().map_or(0, Type::fingerprint);
    mix(name, payload)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::ty;

    #[test]
    fn equality_ignores_what_only_the_spelling_shows() {
        let pairs = [
            (ty("poly a -> a -> a"), ty("poly b -> b -> b")),
            (ty("rec a -> Nil + Cons(a)"), ty("rec b -> Nil + Cons(b)")),
            (ty("A + B(Int)"), ty("B(Int) + A")),
            (ty("[Int]"), Type::list(Type::int().named(Name::new("Age")))),
        ];
        for (left, right) in pairs {
            assert_eq!(left, right);
            assert_ne!(left.spelling(), right.spelling(), "{left} and {right}");
        }
    }

    #[test]
    fn equality_tells_similar_types_apart() {
        let pairs = [
            ("poly a -> poly b -> a", "poly a -> poly b -> b"),
            ("poly a -> [a]", "rec a -> [a]"),
            ("A(Int) + B(Bool)", "A(Bool) + B(Int)"),
            ("A + B", "A + B + ?"),
            ("A + B", "A + B(())"),
            ("(Int, Bool)", "(Bool, Int)"),
            ("(x=Int, y=Int)", "(y=Int, x=Int)"),
            ("(Int -> Int) -> Int", "Int -> Int -> Int"),
            ("Int", "Nat"),
        ];
        for (left, right) in pairs {
            assert_ne!(ty(left), ty(right));
        }
    }

    #[test]
    fn a_summary_covers_every_part() {
        assert!(ty("[(Int, A + B(Bool))]").is_precise());
        assert!(!ty("[(Int, A + B(?))]").is_precise());
        assert!(!ty("[(Int, A + ?)]").is_precise());
        assert!(ty("[A + B(Int -> Int)]").has_function());
        assert!(!ty("[A + B(Int)]").has_function());
    }

    #[test]
    fn a_very_deep_type_is_dropped_without_overflowing_the_stack() {
        let deep = (0..200_000).fold(Type::int(), |element, _| Type::list(element));
        drop(deep);
    }
}
