//! The types that steer the generator, and how they are written.
//!
//! The generator always knows the precise type of what it builds. Only the
//! spelling is gradual: `[Int]` may be written `[?]` or `?`.

use super::{ANNOTATION_END, ANNOTATION_START, Flavour, Generator};

/// The label of the group of choices that builds one type.
const LABEL: &str = "type";

/// How deep the type of a variable or of the result nests.
const DEPTH_OF_ANY: usize = 2;

/// How deep a side type nests. It is shallow, since a form wraps it in more.
const DEPTH_OF_SIDE: usize = 1;

/// A precise type.
#[derive(Clone, PartialEq)]
pub enum Ty {
    Int,
    Float,
    Bool,
    Str,
    /// The type `T` of [`super::SUM_DECLARATION`].
    Sum,
    List(Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    /// A tuple with the labels `a` and `b`.
    Record(Box<Ty>, Box<Ty>),
    /// A function, from the first type to the second.
    Fun(Box<Ty>, Box<Ty>),
}

/// The outermost constructor of a [`Ty`]. The order is that of the options in
/// [`Generator::choose_type`], so `former as usize` is the answer for it.
#[derive(Clone, Copy)]
enum Former {
    Int,
    Float,
    Bool,
    Str,
    Sum,
    List,
    Pair,
    Record,
    Fun,
}

impl Ty {
    pub fn list(element: &Self) -> Self {
        Self::List(Box::new(element.clone()))
    }

    pub fn pair(left: &Self, right: &Self) -> Self {
        Self::Pair(Box::new(left.clone()), Box::new(right.clone()))
    }

    pub fn record(a: &Self, b: &Self) -> Self {
        Self::Record(Box::new(a.clone()), Box::new(b.clone()))
    }

    pub fn function(parameter: &Self, result: &Self) -> Self {
        Self::Fun(Box::new(parameter.clone()), Box::new(result.clone()))
    }

    /// Whether this is a function type, or has one inside.
    pub fn has_function(&self) -> bool {
        matches!(self, Self::Fun(..)) || self.parts().into_iter().any(Self::has_function)
    }

    /// Whether this is a function type with the given result.
    pub fn returns(&self, wanted: &Self) -> bool {
        matches!(self, Self::Fun(_, result) if **result == *wanted)
    }

    fn former(&self) -> Former {
        match self {
            Self::Int => Former::Int,
            Self::Float => Former::Float,
            Self::Bool => Former::Bool,
            Self::Str => Former::Str,
            Self::Sum => Former::Sum,
            Self::List(_) => Former::List,
            Self::Pair(..) => Former::Pair,
            Self::Record(..) => Former::Record,
            Self::Fun(..) => Former::Fun,
        }
    }

    /// Lists the types directly inside this one.
    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Int | Self::Float | Self::Bool | Self::Str | Self::Sum => Vec::new(),
            Self::List(element) => vec![element],
            Self::Pair(left, right)
            | Self::Record(left, right)
            | Self::Fun(left, right) => vec![left, right],
        }
    }
}

impl Generator<'_> {
    /// Chooses a type for a variable or for the result.
    pub(super) fn any_type(&self) -> Ty {
        self.choose_type(DEPTH_OF_ANY)
    }

    /// Chooses a *side type*: one that a form needs, but that the form's own
    /// type leaves open, such as that of the elements in `length(…)`.
    pub(super) fn side_type(&self) -> Ty {
        self.choose_type(DEPTH_OF_SIDE)
    }

    fn choose_type(&self, depth: usize) -> Ty {
        self.choices.group(LABEL, || {
            let compound = if depth > 0 { 1 } else { 0 };
            let former = self.choices.weighted(&[
                (Former::Int, 3),
                (Former::Float, 1),
                (Former::Bool, 1),
                (Former::Str, 1),
                (Former::Sum, 1),
                (Former::List, 2 * compound),
                (Former::Pair, compound),
                (Former::Record, compound),
                (Former::Fun, 2 * compound),
            ]);
            let part = || Box::new(self.choose_type(depth - 1));
            match former {
                Former::Int => Ty::Int,
                Former::Float => Ty::Float,
                Former::Bool => Ty::Bool,
                Former::Str => Ty::Str,
                Former::Sum => Ty::Sum,
                Former::List => Ty::List(part()),
                Former::Pair => Ty::Pair(part(), part()),
                Former::Record => Ty::Record(part(), part()),
                Former::Fun => Ty::Fun(part(), part()),
            }
        })
    }

    /// Records the choices that would have given `ty`, as if they were made.
    pub(super) fn note_type(&self, ty: &Ty) {
        self.choices.group(LABEL, || {
            self.choices.note(ty.former() as usize);
            for part in ty.parts() {
                self.note_type(part);
            }
        });
    }

    /// Writes a type, with `?` for some of its parts in a gradual program.
    pub(super) fn spell(&self, ty: &Ty) -> String {
        self.choices.group("spelling", || match ty {
            _ if self.sometimes(Flavour::Gradual, 6) => "?".into(),
            Ty::Int => "Int".into(),
            Ty::Float => "Float".into(),
            Ty::Bool => "Bool".into(),
            Ty::Str => "String".into(),
            Ty::Sum => "T".into(),
            Ty::List(element) => format!("[{}]", self.spell(element)),
            Ty::Pair(left, right) => {
                format!("({}, {})", self.spell(left), self.spell(right))
            }
            Ty::Record(a, b) => format!("(a={}, b={})", self.spell(a), self.spell(b)),
            Ty::Fun(parameter, result) => {
                format!("({} -> {})", self.spell(parameter), self.spell(result))
            }
        })
    }

    /// Writes a type and marks it, for a place where `?` would mean the same.
    pub(super) fn annotation(&self, ty: &Ty) -> String {
        format!("{ANNOTATION_START}{}{ANNOTATION_END}", self.spell(ty))
    }
}
