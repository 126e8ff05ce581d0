//! Types: shared, immutable, and compared up to aliases and the names of bound variables.

use std::sync::Arc;

use filbert_syntax::Name;

use crate::Labels;

#[derive(Clone, Debug)]
pub struct Type(Arc<TypeKind>);

#[derive(Clone, Debug)]
pub enum TypeKind {
    Unknown,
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

impl Type {
    pub fn new(kind: TypeKind) -> Self {
        Self(Arc::new(kind))
    }

    pub fn kind(&self) -> &TypeKind {
        &self.0
    }
}
