//! The surface tree of one top-level item.
//!
//! Ranges count bytes from the start of the item, so an item that moves stays the same value.

use std::{ops::Index, sync::Arc};

use dashu_int::IBig;
use la_arena::{Arena, Idx};
use text_size::TextRange;

use crate::Name;

pub type ExprId = Idx<Expr>;
pub type PatId = Idx<Pat>;
pub type TyId = Idx<Ty>;

/// One link of the file's chain: the unit that parsing, checking and evaluation reuse.
#[derive(Debug, PartialEq)]
pub struct Item {
    /// From the item's first token to its last, `in` or `;` included.
    pub text: Box<str>,
    pub kind: ItemKind,
    pub exprs: Arena<Expr>,
    pub pats: Arena<Pat>,
    pub tys: Arena<Ty>,
}

#[derive(Debug, PartialEq)]
pub enum ItemKind {
    Statement(Statement),
    /// The expression that ends the file. There is always exactly one, if only an implicit hole.
    Result(ExprId),
}

/// What may precede an expression in a chain, or stand in a module.
#[derive(Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub range: TextRange,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind {
    /// `let p = e`. In `let f(x): T = e` the pattern is an annotated [`PatKind::Apply`].
    Let { pat: PatId, value: ExprId },
    /// `module M: S = e`. The name is a [`PatKind::Var`] in either case.
    Module { pat: PatId, value: ExprId },
    /// `type N = T`
    Alias { binder: Binder, ty: TyId },
    /// `use T in`
    Use(TyId),
    /// `hide e in` and its kin.
    Filter { action: FilterAction, template: ExprId },
    /// `e;`
    Expr(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterAction {
    Hide,
    Eval,
    Pause,
    Debug,
}

/// The name that `type`, `typfun`, `poly` or `rec` binds; none for a hole or a malformed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binder {
    pub name: Option<Name>,
    pub range: TextRange,
}

/// One occurrence of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub kind: LabelKind,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    Named(Name),
    /// The `_` of `(_=e)`.
    Blank,
    /// A `?`, or nothing yet, as in `row.`.
    Hole,
    /// Anything else, such as the `1` of `(1=e)`. Checking reports it.
    Malformed,
}

/// A component of a tuple expression, pattern or type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field<T> {
    pub label: Option<Label>,
    pub value: T,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// Negative only in a pattern.
    Int(IBig),
    Float(f64),
    Bool(bool),
    String(Arc<str>),
}

#[derive(Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub range: TextRange,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind {
    /// `?`, `¿` or `?name`. A missing operand has an empty range just after the token before it.
    Hole(Option<Name>),
    /// Text with a syntax problem that is already reported. It acts as an empty hole.
    Invalid,
    /// Operands joined by a missing or unknown operator, which is already reported.
    Juxtaposed(Vec<ExprId>),
    /// `{! e !}`
    NonEmptyHole(ExprId),
    Undefined,
    /// `_`, which only a direct argument may be.
    Deferred,
    Literal(Literal),
    Var(Name),
    /// A capitalised name: a constructor or a module.
    Constructor(Name),
    /// A label in backticks, on its own.
    Label(Name),
    Parens(ExprId),
    /// No fields, several, or one with a label. Brackets around it are a [`ExprKind::Parens`].
    Tuple(Vec<Field<ExprId>>),
    List(Vec<ExprId>),
    Unary(UnaryOp, ExprId),
    Binary {
        op: BinaryOp,
        op_range: TextRange,
        left: ExprId,
        right: ExprId,
    },
    /// `f(a)`. The argument's range leaves out the call's brackets; `f()` passes an empty tuple.
    Apply {
        function: ExprId,
        argument: ExprId,
    },
    /// `e@<T>`
    TypeApply(ExprId, TyId),
    Project(ExprId, Label),
    Ascribe(ExprId, TyId),
    Fun(PatId, ExprId),
    Fix(PatId, ExprId),
    TypeFun(Binder, ExprId),
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Case {
        scrutinee: ExprId,
        rules: Vec<Rule>,
    },
    /// A flat chain of `let … in`, `e;` and the like, then the expression that they scope over.
    Block(Vec<Statement>, ExprId),
    /// `{ let a = 1; … }`
    Module(Vec<Statement>),
    Test {
        hint: Option<ExprId>,
        condition: ExprId,
    },
    /// `^^kind(e)`
    Projector(Name, ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub pat: PatId,
    pub body: ExprId,
    /// From the bar to the end of the body.
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    /// `+`, `<` and the other undotted operators on numbers.
    Number(NumberOp),
    /// `+.`, `<.` and the like.
    Float(NumberOp),
    Equal,
    NotEqual,
    /// `==.`
    FloatEqual,
    /// `!=.`
    FloatNotEqual,
    /// `$==`, the older spelling of `==` on strings.
    StringEqual,
    And,
    /// `||`, and its older spelling `\/`.
    Or,
    /// `::`
    Cons,
    /// `@`
    Append,
    /// `++`
    Concat,
    /// `...`
    Extend,
    /// `|>`
    Pipe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NumberOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

#[derive(Debug, PartialEq)]
pub struct Pat {
    pub kind: PatKind,
    pub range: TextRange,
}

#[derive(Debug, PartialEq)]
pub enum PatKind {
    /// `?`, a missing pattern, or one whose syntax problem is already reported.
    Hole,
    Wildcard,
    Var(Name),
    Constructor(Name),
    Literal(Literal),
    Parens(PatId),
    Tuple(Vec<Field<PatId>>),
    List(Vec<PatId>),
    Cons(PatId, PatId),
    /// `C(p)`, or the head of `let f(p) = …`.
    Apply {
        head: PatId,
        argument: PatId,
    },
    Annotate(PatId, TyId),
    Projector(Name, PatId),
}

#[derive(Debug, PartialEq)]
pub struct Ty {
    pub kind: TyKind,
    pub range: TextRange,
}

#[derive(Debug, PartialEq)]
pub enum TyKind {
    /// `?`, a missing type, or one whose syntax problem is already reported.
    Hole,
    /// A base type, an alias, a type variable, or within a sum a constructor.
    Name(Name),
    /// `C(T)`, which means something only within a sum.
    Apply {
        head: TyId,
        argument: TyId,
    },
    Parens(TyId),
    Tuple(Vec<Field<TyId>>),
    List(TyId),
    Arrow(TyId, TyId),
    Sum(Vec<TyId>),
    /// `poly a -> T`, and its older spelling `forall a -> T`.
    Poly(Binder, TyId),
    Rec(Binder, TyId),
    /// `T.label` or `M.T`
    Project(TyId, Label),
    Extend(TyId, TyId),
    /// `{ let a: T; type U = … }`
    Signature(Vec<SignatureItem>),
    Projector(Name, TyId),
}

#[derive(Debug, PartialEq)]
pub enum SignatureItem {
    /// `let p`, where the pattern is usually an annotated variable.
    Value(PatId),
    Alias {
        binder: Binder,
        ty: TyId,
    },
}

impl Item {
    /// The expression inside any brackets and projectors.
    pub fn bare(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Parens(inner) | ExprKind::Projector(_, inner) = self[id].kind
        {
            id = inner;
        }
        id
    }

    /// The pattern inside any brackets and projectors.
    pub fn bare_pat(&self, mut id: PatId) -> PatId {
        while let PatKind::Parens(inner) | PatKind::Projector(_, inner) = self[id].kind {
            id = inner;
        }
        id
    }
}

impl Label {
    pub fn name(self) -> Option<Name> {
        if let LabelKind::Named(name) = self.kind { Some(name) } else { None }
    }
}

impl<T> Field<T> {
    pub fn name(&self) -> Option<Name> {
        self.label.and_then(Label::name)
    }
}

impl StatementKind {
    /// The expression that the statement holds, if any.
    pub fn expr(&self) -> Option<ExprId> {
        match *self {
            Self::Let { value: expr, .. }
            | Self::Module { value: expr, .. }
            | Self::Filter { template: expr, .. }
            | Self::Expr(expr) => Some(expr),
            Self::Alias { .. } | Self::Use(_) => None,
        }
    }
}

impl ExprKind {
    /// The direct subexpressions, in source order.
    pub fn children(&self) -> Vec<ExprId> {
        let held = |statements: &[Statement]| -> Vec<_> {
            statements
                .iter()
                .filter_map(|statement| statement.kind.expr())
                .collect()
        };
        match self {
            Self::Hole(_)
            | Self::Invalid
            | Self::Undefined
            | Self::Deferred
            | Self::Literal(_)
            | Self::Var(_)
            | Self::Constructor(_)
            | Self::Label(_) => Vec::new(),
            Self::NonEmptyHole(child)
            | Self::Parens(child)
            | Self::Unary(_, child)
            | Self::TypeApply(child, _)
            | Self::Project(child, _)
            | Self::Ascribe(child, _)
            | Self::Fun(_, child)
            | Self::Fix(_, child)
            | Self::TypeFun(_, child)
            | Self::Projector(_, child) => vec![*child],
            Self::Juxtaposed(children) | Self::List(children) => children.clone(),
            Self::Tuple(fields) => fields.iter().map(|field| field.value).collect(),
            Self::Binary { left, right, .. } => vec![*left, *right],
            Self::Apply { function, argument } => vec![*function, *argument],
            Self::If { condition, then, otherwise } => {
                vec![*condition, *then, *otherwise]
            }
            Self::Case { scrutinee, rules } => [*scrutinee]
                .into_iter()
                .chain(rules.iter().map(|rule| rule.body))
                .collect(),
            Self::Block(statements, tail) => [held(statements), vec![*tail]].concat(),
            Self::Module(statements) => held(statements),
            Self::Test { hint, condition } => {
                hint.iter().chain([condition]).copied().collect()
            }
        }
    }
}

impl Index<ExprId> for Item {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

impl Index<PatId> for Item {
    type Output = Pat;

    fn index(&self, id: PatId) -> &Pat {
        &self.pats[id]
    }
}

impl Index<TyId> for Item {
    type Output = Ty;

    fn index(&self, id: TyId) -> &Ty {
        &self.tys[id]
    }
}
