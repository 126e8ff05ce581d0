//! The expressions that are tried as fills.
//!
//! A candidate is a tree of operations with no binders, types or source ranges.
//! `n + 1` is a `Binary` whose operands are a `Variable` and a `Value`. A
//! search builds larger candidates out of smaller ones, so subtrees are shared.

use std::rc::Rc;

use filbert_statics::{
    Labels,
    core::{BinaryOp, BuiltinId, LogicOp, UnaryOp},
};
use filbert_syntax::Name;
use filbert_vm::Value;

use super::apply::apply;

/// An expression over the variables of a hole.
pub struct Candidate {
    /// What the expression does.
    pub operation: Operation,
    /// Its subexpressions, as [`Operation`] describes for each case.
    pub operands: Vec<Rc<Candidate>>,
}

impl Candidate {
    /// A candidate without operands, such as a variable or a constant.
    pub fn leaf(operation: Operation) -> Rc<Self> {
        Rc::new(Self { operation, operands: Vec::new() })
    }
}

/// What a [`Candidate`] does with its operands.
#[derive(Clone)]
pub enum Operation {
    /// Gives the variable at this index in
    /// [`Outcome::variables`](crate::Outcome::variables).
    Variable(usize),
    /// Gives a constant.
    Value(Value),
    /// Applies an operator to one operand.
    Unary(UnaryOp),
    /// Applies an operator to two operands.
    Binary(BinaryOp),
    /// Applies `&&` or `||` to two operands.
    Logic(LogicOp),
    /// Gives the first operand if this comparison holds of the two, and
    /// otherwise the second. With `<`, that is their minimum.
    Extreme(BinaryOp),
    /// Gives the second operand if the first is `true`, and otherwise the
    /// third.
    If,
    /// Gives any one of the operands, chosen anew at each evaluation. See
    /// [`Trials::is_feasible`](crate::Trials::is_feasible).
    Choice,
    /// Puts the first operand in front of the second, which is a list.
    Cons,
    /// Makes a list of the operands.
    List,
    /// Makes a tuple of the operands.
    Tuple(Labels),
    /// Applies a constructor. With labels, the operands are the fields of its
    /// payload. Without, the one operand is the payload, if there is any.
    Construct(Name, Option<Labels>),
    /// Calls the first operand. With labels, the other operands are the fields
    /// of the argument. Without, the second operand is the argument.
    Call(Option<Labels>),
    /// Applies the one operand, a polymorphic function, to the type `?`.
    Instantiate,
    /// Calls a built-in function, with an operand for each of its parameters.
    Builtin(BuiltinId),
}

impl Operation {
    /// Applies the operation to the values of its operands, which it may move
    /// out of the slice.
    ///
    /// Gives `None` if the operation fails or gets stuck, takes too long, or
    /// makes a very large value. A `Variable` or a `Choice` always gives
    /// `None`, since it has a value only within a trial.
    pub fn apply(&self, operands: &mut [Value]) -> Option<Value> {
        apply(self, operands, None)
    }
}
