//! The surface tree of one top-level item.
//!
//! A file is a flat list of [`Item`]s: statements, and then one result.
//!
//! ```text
//! let side = 4 in     a statement
//! side + 1;           a statement too, called a cell
//! side * ?            the result
//! ```
//!
//! An item keeps its expressions, patterns and types in arenas. They refer to
//! one another by id, and `item[id]` looks one up. Ranges count bytes from the
//! start of the item, so an item that moves stays the same value.

use std::{iter, ops::Index, sync::Arc};

use dashu_int::IBig;
use la_arena::{Arena, Idx};
use text_size::TextRange;

use crate::name::Name;

/// Identifies an expression within its [`Item`].
pub type ExprId = Idx<Expr>;
/// Identifies a pattern within its [`Item`].
pub type PatId = Idx<Pat>;
/// Identifies a type within its [`Item`].
pub type TyId = Idx<Ty>;

/// A top-level statement, or the file's result. It is the unit that parsing,
/// checking and evaluation reuse.
#[derive(Debug, PartialEq)]
pub struct Item {
    /// The source from the item's first token to its last, `in` or `;`
    /// included.
    pub text: Box<str>,
    /// The root of the item's tree.
    pub kind: ItemKind,
    /// Every expression in the item.
    pub exprs: Arena<Expr>,
    /// Every pattern in the item.
    pub pats: Arena<Pat>,
    /// Every type written in the item.
    pub tys: Arena<Ty>,
}

/// Whether an item is a statement or the file's result.
#[derive(Debug, PartialEq)]
pub enum ItemKind {
    /// Any item but the last.
    Statement(Statement),
    /// The expression that ends the file. There is always exactly one, if only
    /// an implicit hole.
    Result(ExprId),
}

/// A definition, a filter or an `e;`. It is an item, or stands in a block or a
/// module.
#[derive(Debug, PartialEq)]
pub struct Statement {
    /// Which statement it is, and its parts.
    pub kind: StatementKind,
    /// Where the statement is written, within its item.
    pub range: TextRange,
}

/// The forms of statement.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "the comment on a variant shows its fields")]
pub enum StatementKind {
    /// `let p = e`. In `let f(x): T = e` the pattern is an annotated
    /// [`PatKind::Apply`].
    Let { pat: PatId, value: ExprId },
    /// `module M: S = e`. The name is a [`PatKind::Var`], even if it is
    /// capitalised.
    Module { pat: PatId, value: ExprId },
    /// `type N = T`
    Alias { binder: Binder, ty: TyId },
    /// `use T in`
    Use(TyId),
    /// A filter for the stepper, such as `hide e in`. It applies to the
    /// expressions that match `template`.
    Filter { action: FilterAction, template: ExprId },
    /// `e;`
    Expr(ExprId),
}

/// What a filter does with the steps of an expression that matches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterAction {
    /// Hides the one step that reduces the match.
    Hide,
    /// Hides every step inside the match.
    Eval,
    /// Shows the one step that reduces the match.
    Pause,
    /// Shows every step inside the match.
    Debug,
}

/// The place where `type`, `typfun`, `poly` or `rec` binds a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binder {
    /// The name, unless it is a hole, missing or malformed.
    pub name: Option<Name>,
    /// Where the name is, or would be, within its item.
    pub range: TextRange,
}

/// One occurrence of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// What is written there.
    pub kind: LabelKind,
    /// Where the label is, or would be, within its item.
    pub range: TextRange,
}

/// What is written where a label belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    /// A name, with or without backticks.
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
    /// The `a` of `a=1`, if the field has a label.
    pub label: Option<Label>,
    /// The expression, pattern or type that the field holds.
    pub value: T,
}

/// A constant in an expression or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// An integer, which is negative only in a pattern. In an expression, `-1`
    /// is a [`UnaryOp::Negate`].
    Int(IBig),
    /// A number with a point or an exponent.
    Float(f64),
    /// `true` or `false`.
    Bool(bool),
    /// The text between a string's quotes.
    String(Arc<str>),
}

/// An expression as it is written.
#[derive(Debug, PartialEq)]
pub struct Expr {
    /// The form of the expression, and its parts.
    pub kind: ExprKind,
    /// Where the expression is written, within its item.
    pub range: TextRange,
}

/// The forms of expression.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "the comment on a variant shows its fields")]
pub enum ExprKind {
    /// `?`, `¿` or `?name`. A missing operand is a hole too, with an empty
    /// range just after the token before it.
    Hole(Option<Name>),
    /// Text with a syntax problem that is already reported. It acts as an empty
    /// hole.
    Invalid,
    /// Operands joined by a missing or unknown operator, as in `f x`. The
    /// problem is already reported.
    Juxtaposed(Vec<ExprId>),
    /// `{! e !}`
    NonEmptyHole(ExprId),
    /// `undefined`
    Undefined,
    /// `_`, an argument left to be given later, as in `f(_, 1)`. It is valid
    /// only as a direct argument.
    Deferred,
    /// A number, a string, `true` or `false`.
    Literal(Literal),
    /// A name that is not capitalised.
    Var(Name),
    /// A capitalised name: a constructor or a module.
    Constructor(Name),
    /// A label in backticks, on its own.
    Label(Name),
    /// `(e)`
    Parens(ExprId),
    /// A tuple of no fields, of several, or of one with a label. Brackets
    /// around it are an [`ExprKind::Parens`].
    Tuple(Vec<Field<ExprId>>),
    /// `[a, b]`
    List(Vec<ExprId>),
    /// `-e` or `!e`
    Unary(UnaryOp, ExprId),
    /// `left op right`
    Binary { op: BinaryOp, op_range: TextRange, left: ExprId, right: ExprId },
    /// `f(a)`. The argument's range leaves out the call's brackets. `f()`
    /// passes an empty tuple.
    Apply { function: ExprId, argument: ExprId },
    /// `e@<T>`
    TypeApply(ExprId, TyId),
    /// `e.label`
    Project(ExprId, Label),
    /// `e : T`
    Ascribe(ExprId, TyId),
    /// `fun p -> e`
    Fun(PatId, ExprId),
    /// `fix p -> e`
    Fix(PatId, ExprId),
    /// `typfun a -> e`
    TypeFun(Binder, ExprId),
    /// `if condition then a else b`
    If { condition: ExprId, then: ExprId, otherwise: ExprId },
    /// `case scrutinee | p => e end`
    Case { scrutinee: ExprId, rules: Vec<Rule> },
    /// A flat list of statements such as `let … in` and `e;`, then the
    /// expression that they scope over.
    Block(Vec<Statement>, ExprId),
    /// `{ let a = 1; … }`
    Module(Vec<Statement>),
    /// `test condition end`, or `hint "why" test condition end`.
    Test { hint: Option<ExprId>, condition: ExprId },
    /// `^^kind(e)`
    Projector(Name, ExprId),
}

/// One `| pattern => body` of a `case`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The pattern before the `=>`.
    pub pat: PatId,
    /// The expression after the `=>`.
    pub body: ExprId,
    /// The range from the bar to the end of the body, within its item.
    pub range: TextRange,
}

/// An operator before one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// `-`
    Negate,
    /// `!`
    Not,
}

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    /// `+`, `<` and the other undotted operators on numbers.
    Number(NumberOp),
    /// `+.`, `<.` and the like.
    Float(NumberOp),
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `==.`
    FloatEqual,
    /// `!=.`
    FloatNotEqual,
    /// `$==`, the older spelling of `==` on strings.
    StringEqual,
    /// `&&`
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

/// An operator on numbers. Each has a second spelling for floats, with a dot
/// after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NumberOp {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `**`
    Power,
    /// `<`
    Less,
    /// `<=`
    LessEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterEqual,
}

/// A pattern as it is written.
#[derive(Debug, PartialEq)]
pub struct Pat {
    /// The form of the pattern, and its parts.
    pub kind: PatKind,
    /// Where the pattern is written, within its item.
    pub range: TextRange,
}

/// The forms of pattern.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "the comment on a variant shows its fields")]
pub enum PatKind {
    /// `?`, a missing pattern, or one whose syntax problem is already reported.
    Hole,
    /// `_`
    Wildcard,
    /// A name that the pattern binds.
    Var(Name),
    /// A capitalised name.
    Constructor(Name),
    /// A number, a string, `true` or `false`.
    Literal(Literal),
    /// `(p)`
    Parens(PatId),
    /// A tuple of no fields, of several, or of one with a label.
    Tuple(Vec<Field<PatId>>),
    /// `[p, q]`
    List(Vec<PatId>),
    /// `head :: tail`
    Cons(PatId, PatId),
    /// `C(p)`, or the head of `let f(p) = …`.
    Apply { head: PatId, argument: PatId },
    /// `p : T`
    Annotate(PatId, TyId),
    /// `^^kind(p)`
    Projector(Name, PatId),
}

/// A type as it is written.
#[derive(Debug, PartialEq)]
pub struct Ty {
    /// The form of the type, and its parts.
    pub kind: TyKind,
    /// Where the type is written, within its item.
    pub range: TextRange,
}

/// The forms of type.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "the comment on a variant shows its fields")]
pub enum TyKind {
    /// `?`, a missing type, or one whose syntax problem is already reported.
    Hole,
    /// A base type, an alias, a type variable, or within a sum a constructor.
    Name(Name),
    /// `C(T)`, which means something only within a sum.
    Apply { head: TyId, argument: TyId },
    /// `(T)`
    Parens(TyId),
    /// A tuple of no fields, of several, or of one with a label.
    Tuple(Vec<Field<TyId>>),
    /// `[T]`
    List(TyId),
    /// `A -> B`
    Arrow(TyId, TyId),
    /// `A + B(T)`, or `+ A` for a sum of one variant.
    Sum(Vec<TyId>),
    /// `poly a -> T`, and its older spelling `forall a -> T`.
    Poly(Binder, TyId),
    /// `rec a -> T`
    Rec(Binder, TyId),
    /// `T.label` or `M.T`
    Project(TyId, Label),
    /// `T ... U`, a tuple type extended with the fields of another.
    Extend(TyId, TyId),
    /// `{ let a: T; type U = … }`
    Signature(Vec<SignatureItem>),
    /// `^^kind(T)`
    Projector(Name, TyId),
}

/// One declaration in a signature.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "the comment on a variant shows its fields")]
pub enum SignatureItem {
    /// `let p`, where the pattern is usually an annotated variable.
    Value(PatId),
    /// `type N = T`
    Alias { binder: Binder, ty: TyId },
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

    /// Whether the item ends in its own `in` or `;`, and so would end there
    /// whatever text came next. A `type` or a `use` is assumed to, so callers
    /// must also check that the item has no problem.
    pub(crate) fn ends_itself(&self) -> bool {
        let ItemKind::Statement(statement) = &self.kind else { return false };
        match statement.kind.expr() {
            // Only the `in` or `;` can come after the expression.
            Some(expr) => self[expr].range.end() < statement.range.end(),
            None => true,
        }
    }
}

impl Label {
    /// The label's name, unless it is blank, a hole or malformed.
    pub fn name(self) -> Option<Name> {
        if let LabelKind::Named(name) = self.kind { Some(name) } else { None }
    }
}

impl<T> Field<T> {
    /// The name of the field's label, if it has a label with a name.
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
            Self::Case { scrutinee, rules } => {
                let bodies = rules.iter().map(|rule| rule.body);
                iter::once(*scrutinee).chain(bodies).collect()
            }
            Self::Block(statements, tail) => {
                exprs_of(statements).chain([*tail]).collect()
            }
            Self::Module(statements) => exprs_of(statements).collect(),
            Self::Test { hint: Some(hint), condition } => vec![*hint, *condition],
            Self::Test { hint: None, condition } => vec![*condition],
        }
    }
}

/// The expressions that `statements` hold directly.
fn exprs_of(statements: &[Statement]) -> impl Iterator<Item = ExprId> {
    statements.iter().filter_map(|statement| statement.kind.expr())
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
