//! Internal expressions *d*, with a type on every node.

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

use super::Final;
use filbert_vm::Value;

#[derive(Clone)]
pub struct Expr(Rc<Node>);

pub struct Node {
    pub(super) form: Form,
    pub(super) parts: Vec<Expr>,
    pub ty: Type,
    /// Set on whatever is substituted, so that no later substitution looks inside it.
    pub(super) is_closed: Cell<bool>,
    pub(super) finality: OnceCell<Option<Final>>,
}

/// Each says what its parts are.
#[derive(Clone)]
pub(super) enum Form {
    /// A number, a truth, a string or a label.
    Constant(Value),
    Var(Var),
    /// The body.
    Fun(Option<Name>, Pattern),
    TypeFun(Option<Name>, u32),
    Fix(Pattern),
    /// The function and its argument.
    Apply,
    TypeApply(Type),
    Builtin(BuiltinId),
    /// The value and the body.
    Let(Pattern, Binding),
    If,
    /// The scrutinee, and then each rule's body.
    Case(Rc<[Pattern]>),
    Logic(LogicOp),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Tuple(Labels),
    Nil,
    Cons,
    Construct(Name),
    /// A non-empty hole's content, and then the environment σ.
    Hole(Rc<Hole>),
    Undefined,
    /// From the type of its part to its own.
    Cast,
    FailedCast,
    /// The variable of a pattern that its part does not match, or may not.
    Missing(Pattern, Var),
    Test,
    Probe,
    /// The body, and then the template.
    Filter(FilterAction),
    Meta {
        values_only: bool,
    },
    /// A branch in the definition of a built-in, and then the parameters that it is shown with.
    Within(BuiltinId),
    /// What the machine left stuck, or is too large to take over, as its text.
    Quoted(Rc<str>),
}

/// What a `let` stands for, which matters only to how it is shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Binding {
    Inner,
    TopLevel,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Var {
    /// Tells apart the locals of different items.
    pub unit: usize,
    pub local: LocalId,
    pub name: Name,
}

pub(super) struct Hole {
    pub name: String,
    pub has_content: bool,
    /// The domain of σ, and whether a closure shows each.
    pub scope: Vec<(Var, bool)>,
}

#[derive(Clone)]
pub(super) struct Pattern {
    pub form: PatternForm,
    pub parts: Rc<[Pattern]>,
    /// Of the value that arrives.
    pub ty: Type,
    pub text: Rc<str>,
}

#[derive(Clone)]
pub(super) enum PatternForm {
    Wildcard,
    Bind(Var, Type),
    Constant(Value),
    Tuple(Labels),
    List,
    Cons,
    Construct(Name),
    /// Unfinished or ill-typed, so that no value decides it.
    Hole,
}

impl Expr {
    pub(super) fn new(form: Form, parts: impl Into<Vec<Self>>, ty: &Type) -> Self {
        Self(Rc::new(Node {
            form,
            parts: parts.into(),
            ty: ty.clone(),
            is_closed: false.into(),
            finality: OnceCell::new(),
        }))
    }

    pub(super) fn with_parts(&self, parts: Vec<Self>) -> Self {
        let expr = Self::new(self.form.clone(), parts, &self.ty);
        expr.is_closed.set(self.is_closed.get());
        expr
    }

    pub(super) fn closed(self) -> Self {
        self.is_closed.set(true);
        self
    }

    /// `d⟨τ ⇒ to⟩`, or just `d` if that is its type.
    pub(super) fn cast(&self, to: &Type) -> Self {
        if self.ty == *to {
            self.clone()
        } else {
            Self::new(Form::Cast, [self.clone()], to)
        }
    }

    /// What is inside any casts that have not failed.
    pub(super) fn uncast(&self) -> &Self {
        let mut expr = self;
        while let Form::Cast = expr.form {
            expr = &expr.parts[0];
        }
        expr
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it begins with a constructor of values, whatever is inside that.
    pub(super) fn is_introduction(&self) -> bool {
        matches!(
            self.form,
            Form::Constant(_)
                | Form::Fun(..)
                | Form::TypeFun(..)
                | Form::Tuple(_)
                | Form::Nil
                | Form::Cons
                | Form::Construct(_)
        )
    }
}

impl Pattern {
    /// Left to right, each with the type that it is bound at, and the type that arrives.
    pub fn variables(&self) -> Vec<(Var, &Type, &Type)> {
        match &self.form {
            PatternForm::Bind(var, ty) => vec![(*var, ty, &self.ty)],
            _ => self
                .parts
                .iter()
                .flat_map(|part| deeper(|| part.variables()))
                .collect(),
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
        // A list is as deep as it is long.
        let parts = std::mem::take(&mut self.parts);
        deeper(|| drop(parts));
    }
}
