//! Types: shared, immutable, and compared up to aliases, the names of bound
//! variables and the order of variants.
//!
//! Each `let` of `let b = (a, a) in let c = (b, b) in …` doubles the size of a
//! type, so nothing here may walk a type as a tree. Parts are shared, equality
//! compares fingerprints, and each traversal remembers the large parts that it
//! has seen.
//!
//! The paper's judgements on types are in `relations`, and the handling of type
//! variables is in `substitution`.

mod contrast;
mod display;
mod naming;
mod node;
mod relations;
mod substitution;

use std::{
    hash::{Hash, Hasher},
    sync::{Arc, LazyLock},
};

use filbert_syntax::Name;

use crate::labels::Labels;
pub(crate) use contrast::{Contrast, named_apart};
pub use naming::TypeNames;
use node::{Contents, TypeNode};

/// A Hazel type: the paper's τ. Cloning, comparing and hashing one all take
/// constant time.
#[derive(Clone)]
pub struct Type(Arc<TypeNode>);

/// The outermost form of a type.
#[derive(Clone, Debug)]
pub enum TypeKind {
    /// `?`, the paper's hole type. It is consistent with every type.
    Unknown,
    /// A part of a goal about which nothing is expected: there, analysis turns
    /// into synthesis. No term has such a type.
    ///
    /// `1` against `?` is cast to `?`, but against `Open` it stays an `Int`.
    Open,
    /// `Int`, `Nat`, `SInt` or `Float`.
    Number(Number),
    /// `Bool`
    Bool,
    /// `String`
    String,
    /// `[T]`
    List(Type),
    /// `Parameter -> Result`
    Arrow(Type, Type),
    /// `(A, label=B)`: the labels, and the type of each field in that order.
    Tuple(Labels, Vec<Type>),
    /// `A + B(T)`
    Sum {
        /// The known variants, in the order written.
        variants: Vec<Variant>,
        /// Whether there is a `?` variant, which stands for any further ones.
        /// This has nothing to do with [`TypeKind::Open`].
        open: bool,
    },
    /// `rec a -> T`, a recursive type. The name is only for display.
    Rec(Name, Type),
    /// `poly a -> T`, the type of a `typfun`. The name is only for display.
    Poly(Name, Type),
    /// The variable of an enclosing `Rec` or `Poly`, as a de Bruijn index: the
    /// innermost binder is 0.
    Bound(u32),
    /// A type variable in scope, such as that of an enclosing `typfun`.
    Param {
        /// The de Bruijn level: the outermost variable of the item is 0.
        level: u32,
        /// The name as written, which is only for display.
        name: Name,
    },
}

/// A type of number. No two of them are consistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    /// An integer of any size.
    Int,
    /// An integer of any size that is never negative.
    Nat,
    /// A signed integer of 32 bits.
    SInt,
    /// An IEEE double.
    Float,
}

/// One alternative of a sum type, such as `None` or `Some(Int)`.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The name of the constructor.
    pub name: Name,
    /// The type of the value that the constructor carries, if it carries one.
    pub payload: Option<Type>,
}

/// Defines a constructor for each common type, which allocates it only once.
macro_rules! shared_types {
    ($($(#[$doc:meta])* $name:ident = $kind:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name() -> Self {
            static TYPE: LazyLock<Type> = LazyLock::new(|| Type::new($kind));
            TYPE.clone()
        }
    )*};
}

impl Type {
    shared_types! {
        /// The unknown type, `?`.
        unknown = TypeKind::Unknown;
        /// The goal that expects nothing: see [`TypeKind::Open`].
        open = TypeKind::Open;
        /// The type `Int`.
        int = TypeKind::Number(Number::Int);
        /// The type `Float`.
        float = TypeKind::Number(Number::Float);
        /// The type `Bool`.
        bool = TypeKind::Bool;
        /// The type `String`.
        string = TypeKind::String;
        /// The type `()`, a tuple with no fields.
        unit = TypeKind::Tuple(Labels::plain(0), Vec::new());
    }

    /// The type of the given form, with no alias.
    pub fn new(kind: TypeKind) -> Self {
        Self(Arc::new(TypeNode::new(kind, None)))
    }

    /// The type `Int`, `Nat`, `SInt` or `Float`.
    pub fn number(number: Number) -> Self {
        match number {
            Number::Int => Self::int(),
            Number::Float => Self::float(),
            Number::Nat | Number::SInt => Self::new(TypeKind::Number(number)),
        }
    }

    /// The type `[element]`.
    pub fn list(element: Self) -> Self {
        Self::new(TypeKind::List(element))
    }

    /// The type `parameter -> result`.
    pub fn arrow(parameter: Self, result: Self) -> Self {
        Self::new(TypeKind::Arrow(parameter, result))
    }

    /// A tuple type. `labels` must be as wide as `fields` is long.
    pub fn tuple(labels: Labels, fields: Vec<Self>) -> Self {
        Self::new(TypeKind::Tuple(labels, fields))
    }

    /// A tuple type from its fields, each with its label if it has one.
    pub fn labeled(fields: impl IntoIterator<Item = (Option<Name>, Self)>) -> Self {
        let (labels, types): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        Self::tuple(Labels::new(&labels), types)
    }

    /// The type variable at `level`: see [`TypeKind::Param`].
    pub fn param(level: u32, name: Name) -> Self {
        Self::new(TypeKind::Param { level, name })
    }

    /// A type that is equal to this one, but is shown as `alias`.
    pub fn named(&self, alias: Name) -> Self {
        Self(Arc::new(TypeNode::new(self.kind().clone(), Some(alias))))
    }

    /// The outermost form of the type. An alias makes no difference to it.
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// The alias that the type is shown as, if it has one.
    pub fn alias(&self) -> Option<Name> {
        self.0.alias
    }

    /// A hash that decides the equality of types. It is never zero.
    pub fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    /// A hash that types share if they are equal and are also shown alike: with
    /// the same aliases, variable names and order of variants.
    pub fn spelling(&self) -> u64 {
        self.0.spelling
    }

    /// Whether the whole type is `?`.
    pub fn is_unknown(&self) -> bool {
        matches!(self.kind(), TypeKind::Unknown)
    }

    /// Whether the whole type is [`TypeKind::Open`].
    pub fn is_open(&self) -> bool {
        matches!(self.kind(), TypeKind::Open)
    }

    /// Whether no part of the type is unknown or open. The paper calls such a
    /// type *complete*.
    pub fn is_precise(&self) -> bool {
        !self.0.contents.has_any(Contents::UNKNOWN.with(Contents::OPEN))
    }

    /// Whether any part of the type is [`TypeKind::Open`].
    pub fn has_open(&self) -> bool {
        self.0.contents.has_any(Contents::OPEN)
    }

    /// Whether any part of the type is an arrow or a `poly`.
    pub fn has_function(&self) -> bool {
        self.0.contents.has_any(Contents::FUNCTION)
    }

    /// Whether any part of the type is a [`TypeKind::Param`].
    pub fn has_params(&self) -> bool {
        self.0.contents.has_any(Contents::PARAM)
    }

    /// Which type of number this is, if it is one.
    pub fn as_number(&self) -> Option<Number> {
        match self.kind() {
            TypeKind::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The fields of a tuple type, with their labels.
    pub fn fields(&self) -> Option<Vec<(Option<Name>, Self)>> {
        let TypeKind::Tuple(labels, fields) = self.kind() else { return None };
        Some(labels.iter().zip(fields.iter().cloned()).collect())
    }

    /// The type of the field called `label`, if this is a tuple type that has
    /// exactly one such field.
    pub fn field(&self, label: Name) -> Option<Self> {
        let TypeKind::Tuple(labels, fields) = self.kind() else { return None };
        let position = labels.position(label)?;
        Some(fields[position].clone())
    }

    /// The variants of a sum type, recursive or not, and whether it also has a
    /// `?` variant.
    pub fn variants(&self) -> Option<(Vec<Variant>, bool)> {
        match self.unroll().kind() {
            TypeKind::Sum { variants, open } => Some((variants.clone(), *open)),
            _ => None,
        }
    }

    /// The variant called `name`, if this is a sum type, recursive or not, that
    /// has one.
    pub fn variant(&self, name: Name) -> Option<Variant> {
        let unrolled = self.unroll();
        let TypeKind::Sum { variants, .. } = unrolled.kind() else { return None };
        variants.iter().find(|variant| variant.name == name).cloned()
    }
}

impl TypeKind {
    /// Visits the types directly inside this one, from left to right.
    fn for_each_part(&self, mut visit: impl FnMut(&Type)) {
        match self {
            Self::List(part) | Self::Rec(_, part) | Self::Poly(_, part) => visit(part),
            Self::Arrow(parameter, result) => {
                visit(parameter);
                visit(result);
            }
            Self::Tuple(_, fields) => fields.iter().for_each(visit),
            Self::Sum { variants, .. } => {
                variants.iter().flat_map(|variant| &variant.payload).for_each(visit);
            }
            Self::Unknown
            | Self::Open
            | Self::Number(_)
            | Self::Bool
            | Self::String
            | Self::Bound(_)
            | Self::Param { .. } => {}
        }
    }

    /// This form, with `change` applied to each type directly inside it.
    fn map_parts(&self, mut change: impl FnMut(&Type) -> Type) -> Self {
        match self {
            Self::List(element) => Self::List(change(element)),
            Self::Arrow(parameter, result) => {
                Self::Arrow(change(parameter), change(result))
            }
            Self::Tuple(labels, fields) => {
                Self::Tuple(*labels, fields.iter().map(change).collect())
            }
            Self::Sum { variants, open } => {
                let changed = variants.iter().map(|variant| Variant {
                    name: variant.name,
                    payload: variant.payload.as_ref().map(&mut change),
                });
                Self::Sum { variants: changed.collect(), open: *open }
            }
            Self::Rec(name, body) => Self::Rec(*name, change(body)),
            Self::Poly(name, body) => Self::Poly(*name, change(body)),
            Self::Unknown
            | Self::Open
            | Self::Number(_)
            | Self::Bool
            | Self::String
            | Self::Bound(_)
            | Self::Param { .. } => self.clone(),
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
