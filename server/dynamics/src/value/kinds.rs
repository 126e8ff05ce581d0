//! Sets of kinds, with which the commonest checks take one test.

use filbert_statics::{Number, Type, TypeKind};

use super::{Kind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kinds(u32);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    /// The kinds whose every value has this type.
    pub fn sure_to_have(ty: &Type) -> Self {
        let kinds: &[Kind] = match ty.kind() {
            TypeKind::Number(Number::Int) => &[Kind::Int],
            TypeKind::Number(Number::Float) => &[Kind::Float],
            TypeKind::Bool => &[Kind::Bool],
            TypeKind::String => &[Kind::String],
            TypeKind::List(element) if element.is_unknown() => &[Kind::Nil, Kind::Cons],
            TypeKind::List(_) => &[Kind::Nil],
            TypeKind::Sum { variants, open: true } if variants.is_empty() => {
                &[Kind::Tag, Kind::Variant]
            }
            _ => &[],
        };
        Self(kinds.iter().fold(0, |set, &kind| set | 1 << kind as u8))
    }

    pub fn has(self, kind: Kind) -> bool {
        self.0 >> kind as u8 & 1 != 0
    }

    #[inline(always)]
    pub fn admits(self, value: &Value) -> bool {
        self.has(value.kind())
    }
}
