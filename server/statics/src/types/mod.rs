//! Types: shared, immutable, and compared up to aliases and the names of bound variables.
//!
//! A type can double with each `let`, so nothing here walks one as a tree: equality compares
//! fingerprints, and every other operation remembers the parts that it has seen.

mod binders;
mod display;
mod relations;

use std::{
    hash::{Hash, Hasher},
    sync::{Arc, LazyLock},
};

use filbert_syntax::{Name, deeper};

use crate::Labels;

#[derive(Clone)]
pub struct Type(Arc<Node>);

struct Node {
    kind: TypeKind,
    alias: Option<Name>,
    fingerprint: u64,
    /// Like the fingerprint, but it also covers how the type is shown.
    spelling: u64,
    contains: u8,
    /// One more than the highest [`TypeKind::Bound`] that no binder inside catches.
    free: u32,
    /// The size as a tree, saturating.
    size: u32,
}

const UNKNOWN: u8 = 1;
const OPEN: u8 = 2;
const FUNCTION: u8 = 4;
const PARAM: u8 = 8;

#[derive(Clone, Debug)]
pub enum TypeKind {
    Unknown,
    /// A part of a goal about which nothing is expected: there, analysis turns into synthesis.
    /// No term has such a type.
    Open,
    Number(Number),
    Bool,
    String,
    List(Type),
    Arrow(Type, Type),
    Tuple(Labels, Vec<Type>),
    /// An open sum has a `?` variant, which stands for any further ones.
    Sum {
        variants: Vec<Variant>,
        open: bool,
    },
    Rec(Name, Type),
    Poly(Name, Type),
    /// The variable of an enclosing `Rec` or `Poly`, counted from the inside.
    Bound(u32),
    /// The variable of an enclosing `typfun`, counted from the outside of the item.
    Param {
        level: u32,
        name: Name,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Int,
    Nat,
    SInt,
    Float,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Name,
    pub payload: Option<Type>,
}

macro_rules! shared_types {
    ($($name:ident = $kind:expr;)*) => {$(
        pub fn $name() -> Self {
            static TYPE: LazyLock<Type> = LazyLock::new(|| Type::new($kind));
            TYPE.clone()
        }
    )*};
}

impl Type {
    shared_types! {
        unknown = TypeKind::Unknown;
        open = TypeKind::Open;
        int = TypeKind::Number(Number::Int);
        float = TypeKind::Number(Number::Float);
        bool = TypeKind::Bool;
        string = TypeKind::String;
        unit = TypeKind::Tuple(Labels::plain(0), Vec::new());
    }

    pub fn new(kind: TypeKind) -> Self {
        Self(Arc::new(Node::new(kind, None)))
    }

    pub fn number(number: Number) -> Self {
        match number {
            Number::Int => Self::int(),
            Number::Float => Self::float(),
            Number::Nat | Number::SInt => Self::new(TypeKind::Number(number)),
        }
    }

    pub fn list(element: Self) -> Self {
        Self::new(TypeKind::List(element))
    }

    pub fn arrow(parameter: Self, result: Self) -> Self {
        Self::new(TypeKind::Arrow(parameter, result))
    }

    pub fn tuple(labels: Labels, fields: Vec<Self>) -> Self {
        Self::new(TypeKind::Tuple(labels, fields))
    }

    pub fn labeled(fields: impl IntoIterator<Item = (Option<Name>, Self)>) -> Self {
        let (labels, fields): (Vec<_>, _) = fields.into_iter().unzip();
        Self::tuple(Labels::new(&labels), fields)
    }

    /// The same type, shown as `alias`.
    pub fn named(&self, alias: Name) -> Self {
        Self(Arc::new(Node::new(self.kind().clone(), Some(alias))))
    }

    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    pub fn alias(&self) -> Option<Name> {
        self.0.alias
    }

    /// Equal types have the same one, and it is never zero.
    pub fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    /// The same for types that are equal and are also shown alike.
    pub fn spelling(&self) -> u64 {
        self.0.spelling
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self.kind(), TypeKind::Unknown)
    }

    pub fn is_open(&self) -> bool {
        matches!(self.kind(), TypeKind::Open)
    }

    /// Whether no part of it is unknown.
    pub fn is_precise(&self) -> bool {
        self.0.contains & (UNKNOWN | OPEN) == 0
    }

    pub fn has_open(&self) -> bool {
        self.0.contains & OPEN != 0
    }

    pub fn has_function(&self) -> bool {
        self.0.contains & FUNCTION != 0
    }

    pub fn has_params(&self) -> bool {
        self.0.contains & PARAM != 0
    }

    pub fn as_number(&self) -> Option<Number> {
        if let TypeKind::Number(number) = self.kind() { Some(*number) } else { None }
    }

    /// The paper's matched arrow type: `?` acts as `? -> ?`.
    pub fn matched_arrow(&self) -> Option<(Self, Self)> {
        match self.kind() {
            TypeKind::Unknown | TypeKind::Open => Some((self.blank(), self.blank())),
            TypeKind::Arrow(parameter, result) => {
                Some((parameter.clone(), result.clone()))
            }
            _ => None,
        }
    }

    /// The element type of a list; `?` acts as `[?]`.
    pub fn matched_list(&self) -> Option<Self> {
        match self.kind() {
            TypeKind::Unknown | TypeKind::Open => Some(self.blank()),
            TypeKind::List(element) => Some(element.clone()),
            _ => None,
        }
    }

    /// The field types of a tuple of this width; `?` acts as one.
    pub fn matched_tuple(&self, width: usize) -> Option<Vec<Self>> {
        match self.kind() {
            TypeKind::Unknown | TypeKind::Open => Some(vec![self.blank(); width]),
            TypeKind::Tuple(_, fields) if fields.len() == width => Some(fields.clone()),
            _ => None,
        }
    }

    fn blank(&self) -> Self {
        if self.is_open() { Self::open() } else { Self::unknown() }
    }

    /// The fields of a tuple type, with their labels.
    pub fn fields(&self) -> Option<Vec<(Option<Name>, Self)>> {
        let TypeKind::Tuple(labels, fields) = self.kind() else { return None };
        Some(labels.iter().zip(fields.iter().cloned()).collect())
    }

    pub fn field(&self, label: Name) -> Option<Self> {
        let TypeKind::Tuple(labels, fields) = self.kind() else { return None };
        Some(fields[labels.position(label)?].clone())
    }

    /// The variants of a sum, recursive or not, and whether it is open.
    pub fn variants(&self) -> Option<(Vec<Variant>, bool)> {
        match self.unroll().kind() {
            TypeKind::Sum { variants, open } => Some((variants.clone(), *open)),
            _ => None,
        }
    }

    pub fn variant(&self, name: Name) -> Option<Variant> {
        let unrolled = self.unroll();
        let TypeKind::Sum { variants, .. } = unrolled.kind() else { return None };
        variants.iter().find(|variant| variant.name == name).cloned()
    }

    /// The type with the same head and `?` for every part. All sums share one ground type.
    pub fn ground(&self) -> Self {
        match self.unroll().kind() {
            TypeKind::Sum { .. } => {
                Self::new(TypeKind::Sum { variants: Vec::new(), open: true })
            }
            TypeKind::Rec(..) => Self::unknown(),
            kind => Self::new(kind.map(|_| Self::unknown())),
        }
    }
}

impl TypeKind {
    fn for_each_part(&self, mut visit: impl FnMut(&Type)) {
        match self {
            Self::List(part) | Self::Rec(_, part) | Self::Poly(_, part) => visit(part),
            Self::Arrow(parameter, result) => {
                [parameter, result].into_iter().for_each(visit)
            }
            Self::Tuple(_, fields) => fields.iter().for_each(visit),
            Self::Sum { variants, .. } => {
                variants.iter().flat_map(|v| &v.payload).for_each(visit)
            }
            _ => {}
        }
    }

    fn map(&self, mut part: impl FnMut(&Type) -> Type) -> Self {
        match self {
            Self::List(element) => Self::List(part(element)),
            Self::Arrow(parameter, result) => Self::Arrow(part(parameter), part(result)),
            Self::Tuple(labels, fields) => {
                Self::Tuple(*labels, fields.iter().map(part).collect())
            }
            Self::Sum { variants, open } => {
                let variant = |v: &Variant| Variant {
                    name: v.name,
                    payload: v.payload.as_ref().map(&mut part),
                };
                Self::Sum {
                    variants: variants.iter().map(variant).collect(),
                    open: *open,
                }
            }
            Self::Rec(name, body) => Self::Rec(*name, part(body)),
            Self::Poly(name, body) => Self::Poly(*name, part(body)),
            leaf => leaf.clone(),
        }
    }
}

impl Node {
    fn new(kind: TypeKind, alias: Option<Name>) -> Self {
        let raw = |name: Name| u64::from(name.to_raw()) + 1;
        let (tag, detail, mut contains) = match &kind {
            TypeKind::Unknown => (1, 0, UNKNOWN),
            TypeKind::Open => (2, 0, OPEN),
            TypeKind::Number(number) => (3, *number as u64, 0),
            TypeKind::Bool => (4, 0, 0),
            TypeKind::String => (5, 0, 0),
            TypeKind::List(_) => (6, 0, 0),
            TypeKind::Arrow(..) => (7, 0, FUNCTION),
            TypeKind::Tuple(labels, _) => (8, labels.to_raw().into(), 0),
            TypeKind::Sum { open, .. } => {
                (9, (*open).into(), if *open { UNKNOWN } else { 0 })
            }
            TypeKind::Rec(..) => (10, 0, 0),
            TypeKind::Poly(..) => (11, 0, FUNCTION),
            TypeKind::Bound(index) => (12, (*index).into(), 0),
            TypeKind::Param { level, .. } => (13, (*level).into(), PARAM),
        };
        let head = mix(mix(0, tag), detail);
        let (mut fingerprint, mut spelling) = (head, mix(head, alias.map_or(0, raw)));
        let (mut free, mut size) = (0, 1u32);
        kind.for_each_part(|part| {
            fingerprint = mix(fingerprint, part.0.fingerprint);
            spelling = mix(spelling, part.0.spelling);
            contains |= part.0.contains;
            free = free.max(part.0.free);
            size = size.saturating_add(part.0.size);
        });
        match &kind {
            TypeKind::Sum { variants, .. } => {
                let hash = |v: &Variant| {
                    mix(
                        mix(0, raw(v.name)),
                        v.payload.as_ref().map_or(0, Type::fingerprint),
                    )
                };
                // Added up, because the order of variants does not matter.
                fingerprint =
                    mix(head, variants.iter().map(hash).fold(0, u64::wrapping_add));
                spelling = variants.iter().map(hash).fold(spelling, mix);
            }
            TypeKind::Rec(name, _) | TypeKind::Poly(name, _) => {
                free = free.saturating_sub(1);
                spelling = mix(spelling, raw(*name));
            }
            TypeKind::Param { name, .. } => spelling = mix(spelling, raw(*name)),
            TypeKind::Bound(index) => free = index + 1,
            _ => {}
        }
        Self {
            kind,
            alias,
            fingerprint: fingerprint.max(1),
            spelling,
            contains,
            free,
            size,
        }
    }
}

/// Folds `word` into `state` with the SplitMix64 finaliser, so that every bit affects every other.
pub(crate) fn mix(state: u64, word: u64) -> u64 {
    let mut x = state
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(23)
        .wrapping_add(word)
        ^ 0x2545_f491_4f6c_dd1d;
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size > 256 {
            let kind = std::mem::replace(&mut self.kind, TypeKind::Unknown);
            deeper(|| drop(kind));
        }
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}
