//! Core terms: the paper's internal language, *d*, for one top-level item.
//!
//! A term differs from the expression that it comes from in three ways. Every
//! name is resolved. Every error is inside a hole. And every term has exactly
//! one type: where the surface language asks for consistent types, the core
//! asks for equal ones, and a cast makes up the difference.
//!
//! ```text
//! expression   fun f -> f(1)
//! term         fun f: ? -> f⟨? ⇒ ? -> ?⟩(1⟨Int ⇒ ?⟩)
//! ```
//!
//! Ranges count bytes from the start of the item.

use std::{ops::Index, sync::Arc};

use dashu_int::IBig;
pub use filbert_syntax::ast::{FilterAction, NumberOp};
use filbert_syntax::{Name, TextRange};
use la_arena::{Arena, Idx};
use rustc_hash::FxHashSet;

use crate::{
    labels::Labels,
    types::{Number, Type},
};

/// An index into [`Core::terms`].
pub type TermId = Idx<Term>;
/// An index into [`Core::patterns`].
pub type PatternId = Idx<Pattern>;
/// An index into [`Core::locals`].
pub type LocalId = Idx<Local>;
/// An index into [`Core::holes`].
pub type HoleId = Idx<Hole>;

/// The elaboration of one item. It names the rest of the file only through
/// `imports`.
#[derive(Debug)]
pub struct Core {
    /// The term of the whole item. For a cell or the result, that is just its
    /// expression. Any other item ends in the plain tuple of its exports,
    /// however few: `let (x, y) = e in` becomes `let (x, y) = d in (x, y)`.
    pub root: TermId,
    /// What sort of item this is.
    pub role: Role,
    /// The variables of earlier items that this one uses.
    pub imports: Vec<Import>,
    /// The variables that the item binds for later ones, in source order.
    pub exports: Vec<LocalId>,
    /// All the terms. They form a tree: no term has two parents.
    pub terms: Arena<Term>,
    /// All the patterns.
    pub patterns: Arena<Pattern>,
    /// All the variables that the item binds.
    pub locals: Arena<Local>,
    /// The paper's hole context, Δ. Each hole has exactly one term.
    pub holes: Arena<Hole>,
}

/// The part that an item plays in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `let` or `module`, which binds variables for later items.
    Definition,
    /// `type`, `use` or a filter, which leaves nothing to run.
    Declaration,
    /// `e;`, which is run so that its value can be shown.
    Cell,
    /// The expression that ends the file.
    Result,
}

/// A top-level variable of an earlier item, as this item sees it.
#[derive(Clone, Debug)]
pub struct Import {
    /// The name of the variable.
    pub name: Name,
    /// The type of the variable.
    pub ty: Type,
}

/// A variable that the item binds.
#[derive(Clone, Debug)]
pub struct Local {
    /// The name of the variable, which other locals may have too.
    pub name: Name,
    /// The type of the variable.
    pub ty: Type,
    /// Where the variable is bound.
    pub range: TextRange,
    /// Who can see the variable.
    pub kind: LocalKind,
    /// The local in scope before this one, so that one local stands for a whole
    /// scope.
    pub previous: Option<LocalId>,
}

/// Who can see a [`Local`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    /// A variable that is bound inside the item. Hole closures show it.
    Inner,
    /// An export, or a recursive export as its own definition sees it.
    TopLevel,
    /// A variable that elaboration made up. No source text can name it.
    Hidden,
}

/// One entry of the hole context: the paper's `u :: τ[Γ]`.
#[derive(Clone, Debug)]
pub struct Hole {
    /// The name of `?name`, or the name that is unbound.
    pub name: Option<Name>,
    /// Why there is a hole here.
    pub kind: HoleKind,
    /// The type τ that a fill must have.
    pub ty: Type,
    /// Where the hole is. For a non-empty hole, this covers its contents.
    pub range: TextRange,
    /// The innermost local in scope, which stands for the context Γ: see
    /// [`Core::visible`].
    pub scope: Option<LocalId>,
    /// How many `typfun`s enclose the hole.
    pub type_params: u32,
}

/// Why there is a [`Hole`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoleKind {
    /// `?`, a missing operand, or text that means nothing where it stands.
    Empty,
    /// `{! e !}`, or the mark around an error.
    NonEmpty,
    /// A variable that is not in scope.
    Unbound,
}

/// One node of a core term.
#[derive(Clone, Debug)]
pub struct Term {
    /// The form of the term, with its subterms.
    pub kind: TermKind,
    /// The type that the paper's type assignment gives the term.
    pub ty: Type,
    /// The source text that the term comes from.
    pub range: TextRange,
}

/// The forms of the core language.
#[derive(Clone, Debug)]
pub enum TermKind {
    /// A number, Boolean, string or label.
    Literal(Literal),
    /// A variable of this item.
    Local(LocalId),
    /// A variable of an earlier item, as an index into [`Core::imports`].
    Import(u32),
    /// A built-in that is not a function, such as `pi`.
    Constant(BuiltinId),
    /// A call of a built-in function. A built-in that is passed around instead
    /// is wrapped in a named `Fun`.
    Builtin(BuiltinId, TermId),
    /// `fun param -> body`
    Fun {
        /// The name by which the function is printed.
        name: Option<Name>,
        /// The parameter, which is matched as the pattern of a `Let` is.
        param: PatternId,
        /// The term that a call runs.
        body: TermId,
    },
    /// `function(argument)`
    Apply(TermId, TermId),
    /// `typfun a -> body`
    TypeFun {
        /// The name by which the function is printed.
        name: Option<Name>,
        /// The level of the [`TypeKind::Param`](crate::TypeKind::Param) that is
        /// bound in the body.
        level: u32,
        /// The term that an application to a type runs.
        body: TermId,
    },
    /// `function@<T>`
    TypeApply(TermId, Type),
    /// `fix pattern -> body`. Each variable of the pattern stands for its part
    /// of the whole term.
    Fix(PatternId, TermId),
    /// `let pattern = value in body`. The sequence `a; b` binds a wildcard.
    Let {
        /// The pattern that the value is matched against.
        pattern: PatternId,
        /// The term that runs first.
        value: TermId,
        /// The term that runs next, even if the pattern fails or cannot be
        /// decided.
        body: TermId,
    },
    /// `if condition then … else …`
    If {
        /// A term of type `Bool`.
        condition: TermId,
        /// The branch for `true`.
        then: TermId,
        /// The branch for `false`.
        otherwise: TermId,
    },
    /// `case scrutinee | pattern => body … end`
    Case {
        /// The term whose value is matched.
        scrutinee: TermId,
        /// The pattern and the body of each rule, in the order of trying.
        rules: Vec<(PatternId, TermId)>,
    },
    /// `left && right` or `left || right`. The right operand runs only if the
    /// left does not decide the result.
    Logic(LogicOp, TermId, TermId),
    /// An operation on one operand.
    Unary(UnaryOp, TermId),
    /// An operation on two operands, both of which always run.
    Binary(BinaryOp, TermId, TermId),
    /// `(a, label=b)`, with the fields in the order of the tuple's type.
    Tuple(Labels, Vec<TermId>),
    /// `[a, b]`
    List(Vec<TermId>),
    /// `head :: tail`
    Cons(TermId, TermId),
    /// A constructor with its payload, if it carries one. A constructor that is
    /// passed around as a function is wrapped in a named `Fun`.
    Construct(Name, Option<TermId>),
    /// An empty hole, or an unbound variable.
    Hole(HoleId),
    /// A hole around a term, which still runs and may have any type.
    NonEmptyHole(HoleId, TermId),
    /// `undefined`, which has any type and no value.
    Undefined,
    /// The paper's `d⟨τ₁ ⇒ τ₂⟩`: a cast from the type of the inner term to the
    /// type of this one. The two types are consistent, and differ.
    Cast(TermId),
    /// `test condition end`
    Test {
        /// A term of type `Bool`. It is never a `Let`: those are moved out of
        /// the test, so that a comparison is in plain view.
        condition: TermId,
        /// The text of `hint "…"`, if that is a literal.
        hint: Option<Arc<str>>,
    },
    /// Records a sample of the inner term's value, and gives that value.
    /// `print(e)` is a probe followed by `()`.
    Probe(TermId),
    /// `hide template in body` and its kin, which guide the stepper.
    Filter {
        /// What the stepper does at a term that matches the template.
        action: FilterAction,
        /// The form of the terms to look for. It is never run.
        template: TermId,
        /// The term in which the filter applies, and which gives the value.
        body: TermId,
    },
    /// `$e` or `$v`, a wildcard in the template of a filter.
    Meta {
        /// Whether this is `$v`, which matches only values.
        values_only: bool,
    },
}

/// An index into the table of built-ins that the checker was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BuiltinId(pub u16);

/// A constant in a term or a pattern. An integer literal of the surface
/// language becomes whichever type of number its context asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// A constant of type `Int`.
    Int(IBig),
    /// A constant of type `Nat`, which is never negative.
    Nat(IBig),
    /// A constant of type `SInt`.
    SInt(i32),
    /// A constant of type `Float`.
    Float(f64),
    /// `true` or `false`.
    Bool(bool),
    /// A constant of type `String`.
    String(Arc<str>),
    /// A label that is passed to a built-in such as `select_labels`. Its type
    /// is `?`.
    Label(Name),
}

/// An operator on Booleans that short-circuits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicOp {
    /// `&&`
    And,
    /// `||`
    Or,
}

/// An operation on one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `-`, on the given type of number.
    Negate(Number),
    /// `!`
    Not,
    /// `.label`: a field of a tuple, or that field of each tuple in a list. The
    /// type of the operand may be `?`.
    Project(Name),
}

/// An operation on two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// Arithmetic or ordering, on the given type of number.
    Number(Number, NumberOp),
    /// `==`, which compares structurally. The types of the operands need only
    /// be consistent, and neither is cast.
    Equal,
    /// `!=`, the negation of [`BinaryOp::Equal`].
    NotEqual,
    /// `==.`
    FloatEqual,
    /// `!=.`
    FloatNotEqual,
    /// `@`, which joins lists.
    Append,
    /// `++`, which joins strings.
    Concat,
    /// `...`, which extends a tuple. Either both operands have tuple types, or
    /// both have the type `?`.
    Extend,
}

/// One node of a core pattern.
///
/// A pattern tests a value without casting it. Casts happen only as variables
/// are bound.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The form of the pattern, with its subpatterns.
    pub kind: PatternKind,
    /// The type of the value that arrives at this pattern. If it is `?`, then
    /// so is the type of every subpattern.
    pub ty: Type,
    /// The source text that the pattern comes from.
    pub range: TextRange,
}

/// The forms of core patterns.
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`
    Wildcard,
    /// A variable. It casts the value from the type of the pattern to the type
    /// of the local, if they differ.
    Bind(LocalId),
    /// A constant, which matches an equal value.
    Literal(Literal),
    /// `(p, label=q)`, with the fields in the order of the value's.
    Tuple(Labels, Vec<PatternId>),
    /// `[p, q]`
    List(Vec<PatternId>),
    /// `head :: tail`
    Cons(PatternId, PatternId),
    /// A constructor, with the pattern for its payload if it carries one.
    Construct(Name, Option<PatternId>),
    /// An unfinished pattern. No value either matches or fails it.
    Hole,
    /// An ill-typed pattern. No value either matches or fails it, and its
    /// variables stand for parts that are missing.
    Marked(PatternId),
}

impl Core {
    /// The locals that source text can name in `scope`, in the order in which
    /// they are bound.
    pub fn visible(&self, scope: Option<LocalId>) -> Vec<LocalId> {
        let mut names = FxHashSet::default();
        let mut visible = Vec::new();

        // Go from the inside out, so that a name seen before is a shadowed one.
        for id in std::iter::successors(scope, |&id| self[id].previous) {
            let local = &self[id];
            if local.kind != LocalKind::Hidden && names.insert(local.name) {
                visible.push(id);
            }
        }
        visible.reverse();
        visible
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
            | Self::Cons(first, second) => {
                visit(first);
                visit(second);
            }
            Self::If { condition, then, otherwise } => {
                visit(condition);
                visit(then);
                visit(otherwise);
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
            Self::Cons(head, tail) => {
                visit(head);
                visit(tail);
            }
            Self::Tuple(_, ref children) | Self::List(ref children) => {
                children.iter().copied().for_each(visit);
            }
        }
    }
}

/// Lets a [`Core`] be indexed by an id of any of its arenas, as in `core[id]`.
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
