//! Internal expressions, which the paper calls *d*.
//!
//! Every node has the same shape: a form, a list of parts and a type. `1 + x`
//! is the form `Binary` with the parts `1` and `x`, and the type `Int`. So
//! substitution, filling and the search for a redex walk the parts, and need no
//! arm for each form.
//!
//! In the paper a type is assigned to an expression. Here each node carries
//! its own, and `typing.rs` checks that the rules would assign the same.

use std::{
    cell::{Cell, OnceCell},
    ops::Deref,
    rc::Rc,
};

use filbert_statics::{
    Labels, Type,
    core::{BinaryOp, BuiltinId, FilterAction, LocalId, LogicOp, UnaryOp},
};
use filbert_syntax::{Name, deeper};
use filbert_vm::Value;

use super::finals::Final;

/// An internal expression *d*. It never changes, and a clone shares its node.
#[derive(Clone)]
pub struct Expr(Rc<Node>);

/// The root of an [`Expr`].
pub struct Node {
    pub(super) form: ExprForm,
    /// The subexpressions, in the order that [`ExprForm`] gives for each form.
    pub(super) parts: Vec<Expr>,
    /// The type of the expression.
    pub ty: Type,
    /// Whether the expression is known to have no free variables. This is set
    /// on whatever is substituted, so that later substitutions pass it by.
    pub(super) is_closed: Cell<bool>,
    /// Caches whether the expression is final, which every step asks again.
    pub(super) finality: OnceCell<Option<Final>>,
}

/// The syntactic form of an expression. Each variant names the parts that go
/// with it, if there are any.
#[derive(Clone)]
pub(super) enum ExprForm {
    // The paper's forms.
    /// A constant *c*: a number, a boolean, a string or a label.
    Constant(Value),
    /// A variable *x*.
    Var(Var),
    /// `fun p -> body`, with the name that it was defined under.
    Fun(Option<Name>, ExprPattern),
    /// `function(argument)`
    Apply,
    /// A hole closure. The parts are the content, if the hole is non-empty, and
    /// then the values of the environment σ.
    Hole(Rc<HoleClosure>),
    /// `d⟨τ₁ ⇒ τ₂⟩`, where τ₁ is the type of the part `d` and τ₂ is the node's.
    Cast,
    /// `d⟨τ₁ ⇏ τ₂⟩`, with its types as in a `Cast`.
    FailedCast,

    // The rest of Hazel.
    /// `typfun a -> body`, with the name that it was defined under and the
    /// level of its type variable.
    TypeFun(Option<Name>, u32),
    /// `function@<τ>`
    TypeApply(Type),
    /// `fix p -> body`
    Fix(ExprPattern),
    /// `let p = value in body`
    Let(ExprPattern, LetOrigin),
    /// `if condition then a else b`
    If,
    /// `case`, with each rule's pattern. The parts are the scrutinee, and then
    /// each rule's body.
    Case(Rc<[ExprPattern]>),
    /// `left && right` or `left || right`
    Logic(LogicOp),
    /// An operator on one operand.
    Unary(UnaryOp),
    /// An operator on two operands.
    Binary(BinaryOp),
    /// A call of a built-in on one argument, which may be a tuple.
    Builtin(BuiltinId),
    /// A tuple, with a part for each field.
    Tuple(Labels),
    /// `[]`
    Nil,
    /// `head :: tail`
    Cons,
    /// A constructor of a sum type, with its payload if it has one.
    Construct(Name),
    /// `undefined`
    Undefined,
    /// `test condition end`
    Test,
    /// `^^probe(value)`
    Probe,
    /// A filter such as `hide template in body`. The body is the first part.
    Filter(FilterAction),
    /// `$e` in a filter's template, or `$v` if it stands for values only.
    Meta { values_only: bool },

    // Forms that no source text has.
    /// A variable of a pattern that the one part does not match, or may not.
    /// After `let (a, b) = ? in`, `a` stands for such a missing part.
    Missing(ExprPattern, Var),
    /// A branch inside the definition of a built-in, which is printed as the
    /// call that led to it. The parts are the `if`, `case`, `&&` or `||`, and
    /// then the built-in's parameters.
    BuiltinBranch(BuiltinId),
    /// The text of a value that the machine left stuck, or that is too large to
    /// take over from it.
    Quoted(Rc<str>),
}

/// Where a `let` comes from, which matters only to how it is printed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LetOrigin {
    /// It is inside an item.
    Inner,
    /// It is an item, so its body is the whole rest of the program.
    TopLevel,
}

/// A variable, which names its binder. Two binders that are spelled alike have
/// different variables, so one never shadows the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Var {
    /// The code that has the binder. Each item numbers its locals afresh.
    pub owner: VarOwner,
    pub local: LocalId,
    pub name: Name,
}

/// The code that binds a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum VarOwner {
    /// The program's item with this index.
    Item(u32),
    /// A fill, or a selection that is stepped by itself.
    Fragment,
    /// A built-in's definition, or a function taken over from the machine.
    /// These can share one owner, as each is closed before it meets another.
    Foreign,
}

/// What a hole closure `⦇d⦈ᵘσ` has besides its parts.
pub(super) struct HoleClosure {
    /// The hole's name *u*.
    pub name: String,
    /// Whether the hole is non-empty, so that its first part is its content.
    pub has_content: bool,
    /// The domain of σ, in the order of the parts that are its values.
    pub scope: Vec<ScopeEntry>,
}

/// A variable in the scope of a hole.
pub(super) struct ScopeEntry {
    pub var: Var,
    /// Whether a printed closure lists the variable. Top-level ones are left
    /// out.
    pub is_shown: bool,
}

/// A pattern in an internal expression. Beyond the paper, where a function
/// binds just a variable.
#[derive(Clone)]
pub(super) struct ExprPattern {
    pub form: PatternForm,
    /// The subpatterns, from left to right.
    pub parts: Rc<[ExprPattern]>,
    /// The type of the value that arrives at the pattern.
    pub ty: Type,
    /// The pattern as it is printed.
    pub text: Rc<str>,
}

/// The syntactic form of a pattern.
#[derive(Clone)]
pub(super) enum PatternForm {
    /// `_`
    Wildcard,
    /// A variable and its type, to which the arriving value is cast.
    Bind(Var, Type),
    /// A literal.
    Constant(Value),
    /// `(a, b)`
    Tuple(Labels),
    /// `[a, b]`, which matches only lists of that length.
    List,
    /// `head :: tail`
    Cons,
    /// A constructor, with a subpattern if it has a payload.
    Construct(Name),
    /// An unfinished or ill-typed pattern, which no value decides.
    Hole,
}

/// A variable that a pattern binds.
pub(super) struct PatternVariable<'a> {
    pub var: Var,
    /// The type of the variable.
    pub ty: &'a Type,
    /// The type of the value that arrives at the variable, before it is cast.
    pub arriving: &'a Type,
}

impl Expr {
    /// A new node, which is not known to be closed.
    pub(super) fn new(form: ExprForm, parts: impl Into<Vec<Self>>, ty: &Type) -> Self {
        Self(Rc::new(Node {
            form,
            parts: parts.into(),
            ty: ty.clone(),
            is_closed: Cell::new(false),
            finality: OnceCell::new(),
        }))
    }

    /// A copy with other parts, which is closed if the original is.
    pub(super) fn with_parts(&self, parts: Vec<Self>) -> Self {
        let expr = Self::new(self.form.clone(), parts, &self.ty);
        expr.is_closed.set(self.is_closed.get());
        expr
    }

    /// Notes that the expression has no free variables. Its clones see the note
    /// too.
    pub(super) fn closed(self) -> Self {
        self.is_closed.set(true);
        self
    }

    /// `d⟨τ ⇒ to⟩`, or just `d` if it has that type already. The paper makes
    /// the identity cast as well, and spends a step to remove it.
    pub(super) fn cast(&self, to: &Type) -> Self {
        if self.ty == *to {
            self.clone()
        } else {
            Self::new(ExprForm::Cast, [self.clone()], to)
        }
    }

    /// The expression inside any casts that have not failed.
    pub(super) fn uncast(&self) -> &Self {
        let mut expr = self;
        while let ExprForm::Cast = expr.form {
            expr = &expr.parts[0];
        }
        expr
    }

    /// Whether two expressions are the very same node.
    pub(super) fn is_same_node(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether the outermost form is one that values have, whatever is inside
    /// it. `(?, 1)` is an introduction, and `? + 1` is not.
    pub(super) fn is_introduction(&self) -> bool {
        matches!(
            self.form,
            ExprForm::Constant(_)
                | ExprForm::Fun(..)
                | ExprForm::TypeFun(..)
                | ExprForm::Tuple(_)
                | ExprForm::Nil
                | ExprForm::Cons
                | ExprForm::Construct(_)
        )
    }

    /// The name of a function that has been substituted for its variable.
    /// Steps go on showing such a function by its name.
    pub(super) fn function_name(&self) -> Option<Name> {
        if !self.is_closed.get() {
            return None;
        }
        match &self.form {
            ExprForm::Fun(name, _) | ExprForm::TypeFun(name, _) => *name,
            ExprForm::Fix(pattern) if let PatternForm::Bind(var, _) = pattern.form => {
                Some(var.name)
            }
            // One of several mutually recursive functions is taken out of
            // their `fix` by `let (even, odd) = fix … in even`.
            ExprForm::Let(..)
                if let ExprForm::Fix(_) = self.parts[0].form
                    && let ExprForm::Var(var) = self.parts[1].form =>
            {
                Some(var.name)
            }
            _ => None,
        }
    }
}

impl Deref for Expr {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // A list is as deep as it is long, and could overflow the stack.
        let parts = std::mem::take(&mut self.parts);
        deeper(|| drop(parts));
    }
}

impl HoleClosure {
    /// How many of the hole's parts come before its environment.
    pub fn content_count(&self) -> usize {
        if self.has_content { 1 } else { 0 }
    }
}

impl ExprPattern {
    /// The variables that the pattern binds, from left to right.
    pub fn variables(&self) -> Vec<PatternVariable<'_>> {
        if let PatternForm::Bind(var, ty) = &self.form {
            return vec![PatternVariable { var: *var, ty, arriving: &self.ty }];
        }
        self.parts
            .iter()
            .flat_map(|part| deeper(|| part.variables()))
            .collect()
    }
}
