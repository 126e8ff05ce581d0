//! Core terms: the paper's internal language, with explicit casts, for one top-level item.
//!
//! Every term has exactly one type, and wherever types must agree they are equal. Ranges count
//! bytes from the start of the item.

use std::{ops::Index, sync::Arc};

use dashu_int::IBig;
pub use filbert_syntax::ast::{FilterAction, NumberOp};
use filbert_syntax::{Name, TextRange};
use la_arena::{Arena, Idx};
use rustc_hash::FxHashSet;

use crate::{Labels, Number, Type};

pub type TermId = Idx<Term>;
pub type PatternId = Idx<Pattern>;
pub type LocalId = Idx<Local>;
pub type HoleId = Idx<Hole>;

/// The elaboration of one item. It names the rest of the file only through `imports`.
#[derive(Debug)]
pub struct Core {
    /// A definition is `let p = d in (x, y, …)`: it ends in the plain tuple of its exports,
    /// however few. A cell or the result is just its expression.
    pub root: TermId,
    pub role: Role,
    pub imports: Vec<Import>,
    /// The variables that the item binds for later ones, in source order.
    pub exports: Vec<LocalId>,
    /// A tree: no term has two parents.
    pub terms: Arena<Term>,
    pub patterns: Arena<Pattern>,
    pub locals: Arena<Local>,
    /// The hole context Δ. Each hole has exactly one term.
    pub holes: Arena<Hole>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `let` or `module`.
    Definition,
    /// `type`, `use` or a filter: nothing to run.
    Declaration,
    /// `e;`
    Cell,
    Result,
}

/// A top-level variable that the item uses.
#[derive(Clone, Debug)]
pub struct Import {
    pub name: Name,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: Name,
    pub ty: Type,
    pub range: TextRange,
    pub kind: LocalKind,
    /// The local bound before this one, so that one local stands for a whole scope.
    pub previous: Option<LocalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    /// Bound inside the item; shown in hole closures.
    Inner,
    /// An export, or a recursive export as its own definition sees it.
    TopLevel,
    /// Made up by elaboration; no source text can name it.
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Hole {
    /// The name of `?name`, or the unbound name.
    pub name: Option<Name>,
    pub kind: HoleKind,
    pub ty: Type,
    pub range: TextRange,
    /// The innermost local in scope.
    pub scope: Option<LocalId>,
    /// How many `typfun`s enclose the hole.
    pub type_params: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoleKind {
    Empty,
    NonEmpty,
    Unbound,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub ty: Type,
    pub range: TextRange,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Literal(Literal),
    Local(LocalId),
    /// An index into [`Core::imports`].
    Import(u32),
    /// A built-in that is not a function, such as `pi`.
    Constant(BuiltinId),
    /// A call of a built-in. One that is passed around is wrapped in a named `Fun`.
    Builtin(BuiltinId, TermId),
    /// Its parameter is matched as in `Let`.
    Fun {
        name: Option<Name>,
        param: PatternId,
        body: TermId,
    },
    Apply(TermId, TermId),
    /// Binds [`TypeKind::Param`](crate::TypeKind::Param) at `level`.
    TypeFun {
        name: Option<Name>,
        level: u32,
        body: TermId,
    },
    TypeApply(TermId, Type),
    /// Each variable of the pattern stands for its part of the whole term.
    Fix(PatternId, TermId),
    /// The body runs even if the pattern fails or cannot be decided. `a; b` binds a wildcard.
    Let {
        pattern: PatternId,
        value: TermId,
        body: TermId,
    },
    If {
        condition: TermId,
        then: TermId,
        otherwise: TermId,
    },
    Case {
        scrutinee: TermId,
        rules: Vec<(PatternId, TermId)>,
    },
    /// Short-circuits.
    Logic(LogicOp, TermId, TermId),
    Unary(UnaryOp, TermId),
    Binary(BinaryOp, TermId, TermId),
    Tuple(Labels, Vec<TermId>),
    List(Vec<TermId>),
    Cons(TermId, TermId),
    /// A constructor with its payload. One that is passed around is wrapped in a named `Fun`.
    Construct(Name, Option<TermId>),
    Hole(HoleId),
    NonEmptyHole(HoleId, TermId),
    Undefined,
    /// From the type of the inner term to the type of this one, which differ.
    Cast(TermId),
    /// The condition is never a `Let`: those move outside, so that a comparison is in plain view.
    Test {
        condition: TermId,
        hint: Option<Arc<str>>,
    },
    /// Records a sample and gives the value. `print(e)` is a probe followed by `()`.
    Probe(TermId),
    /// Guides the stepper through `body`. The template is never run.
    Filter {
        action: FilterAction,
        template: TermId,
        body: TermId,
    },
    /// `$e` or `$v`, only in a template.
    Meta {
        values_only: bool,
    },
}

/// An index into the table of built-ins that the checker was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BuiltinId(pub u16);

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(IBig),
    Nat(IBig),
    SInt(i32),
    Float(f64),
    Bool(bool),
    String(Arc<str>),
    /// An argument of a label built-in. Its type is `?`.
    Label(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicOp {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate(Number),
    Not,
    /// A field of a tuple, or that field of each tuple in a list. The operand's type may be `?`.
    Project(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Number(Number, NumberOp),
    /// Structural. The operands' types are only consistent, and neither is cast.
    Equal,
    NotEqual,
    FloatEqual,
    FloatNotEqual,
    Append,
    Concat,
    /// Both operands are tuples, or both have the type `?`.
    Extend,
}

/// A pattern tests a value without casting it; casts happen as its variables are bound.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    /// The type of the value that arrives here. Where it is `?`, so is that of every part.
    pub ty: Type,
    pub range: TextRange,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    /// Casts the value from the pattern's type to the local's, if they differ.
    Bind(LocalId),
    Literal(Literal),
    Tuple(Labels, Vec<PatternId>),
    List(Vec<PatternId>),
    Cons(PatternId, PatternId),
    Construct(Name, Option<PatternId>),
    /// An unfinished pattern, which no value decides.
    Hole,
    /// An ill-typed pattern, which no value decides. Its variables are missing parts.
    Marked(PatternId),
}

impl Core {
    /// The locals that source text can name in `scope`, in binding order.
    pub fn visible(&self, scope: Option<LocalId>) -> Vec<LocalId> {
        let mut names = FxHashSet::default();
        let mut locals: Vec<_> =
            std::iter::successors(scope, |&local| self[local].previous)
                .filter(|&local| self[local].kind != LocalKind::Hidden)
                .filter(|&local| names.insert(self[local].name))
                .collect();
        locals.reverse();
        locals
    }
}

impl TermKind {
    /// Visits the subterms that may run, in the order of evaluation.
    pub fn for_each_child(&self, mut visit: impl FnMut(TermId)) {
        match *self {
            Self::Literal(_)
            | Self::Local(_)
            | Self::Import(_)
            | Self::Constant(_)
            | Self::Construct(_, None)
            | Self::Hole(_)
            | Self::Undefined
            | Self::Meta { .. } => {}
            Self::Builtin(_, child)
            | Self::Fun { body: child, .. }
            | Self::TypeFun { body: child, .. }
            | Self::TypeApply(child, _)
            | Self::Fix(_, child)
            | Self::Unary(_, child)
            | Self::Construct(_, Some(child))
            | Self::NonEmptyHole(_, child)
            | Self::Cast(child)
            | Self::Test { condition: child, .. }
            | Self::Probe(child)
            | Self::Filter { body: child, .. } => visit(child),
            Self::Apply(first, second)
            | Self::Let { value: first, body: second, .. }
            | Self::Logic(_, first, second)
            | Self::Binary(_, first, second)
            | Self::Cons(first, second) => [first, second].into_iter().for_each(visit),
            Self::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(visit);
            }
            Self::Case { scrutinee, ref rules } => {
                visit(scrutinee);
                rules.iter().for_each(|&(_, body)| visit(body));
            }
            Self::Tuple(_, ref children) | Self::List(ref children) => {
                children.iter().copied().for_each(visit);
            }
        }
    }
}

impl PatternKind {
    /// Visits the subpatterns from left to right.
    pub fn for_each_child(&self, mut visit: impl FnMut(PatternId)) {
        match *self {
            Self::Wildcard
            | Self::Bind(_)
            | Self::Literal(_)
            | Self::Construct(_, None)
            | Self::Hole => {}
            Self::Construct(_, Some(child)) | Self::Marked(child) => visit(child),
            Self::Cons(head, tail) => [head, tail].into_iter().for_each(visit),
            Self::Tuple(_, ref children) | Self::List(ref children) => {
                children.iter().copied().for_each(visit);
            }
        }
    }
}

macro_rules! index_arena {
    ($($arena:ident: $node:ty),*) => {$(
        impl Index<Idx<$node>> for Core {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

index_arena!(terms: Term, patterns: Pattern, locals: Local, holes: Hole);
