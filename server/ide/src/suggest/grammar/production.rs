//! One rule of the grammar: its sorts and cost, what it computes, and how it is
//! written.

use std::rc::Rc;

use filbert_dynamics::{Candidate, Operation, Value};
use filbert_statics::{
    Labels,
    core::{BinaryOp, NumberOp},
};
use filbert_syntax::{Level, Name, ast};

use super::signature::Stage;
use crate::suggest::{costs::Cost, recursion::RecursiveCall, samples::Column};

/// An index into the grammar's sorts.
pub(in crate::suggest) type SortId = usize;

/// One way to make an expression of a sort out of others.
pub(in crate::suggest) struct Production {
    pub result: SortId,
    pub operands: Vec<SortId>,
    /// What the production adds to the cost of its operands.
    pub cost: Cost,
    pub meaning: Meaning,
    pub notation: Notation,
}

/// What a production computes.
pub(in crate::suggest) enum Meaning {
    /// An expression with no operands, whose values are known in advance.
    Leaf { candidate: Rc<Candidate>, column: Box<Column>, kind: LeafKind },
    /// An operator, a constructor or a built-in, applied to the operands.
    Operation {
        operation: Operation,
        /// Whether swapping the two operands makes no difference.
        is_commutative: bool,
    },
    /// A call of a function in scope, with the operands as its arguments.
    Call {
        function: Rc<Candidate>,
        /// The function's value in each row of the samples.
        column: Box<Column>,
        /// How the arguments are grouped, if the function is curried.
        stages: Vec<Stage>,
        /// Present if the hole is inside the function that is called.
        recursion: Option<RecursiveCall>,
    },
}

/// Where a leaf's value comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::suggest) enum LeafKind {
    /// The hole's closure, so it can differ from one instance to the next.
    Varying,
    /// A literal, a constructor, or a name that an earlier item defines.
    Constant,
    /// A literal that occurs only in tests.
    TestLiteral,
}

/// How a production is written, given the text of its operands.
pub(in crate::suggest) enum Notation {
    /// The whole text of a leaf, and how tightly that text binds.
    Fixed(String, Level),
    /// `!a` or `-a`
    Prefix(&'static str),
    /// `a + b`
    Infix(ast::BinaryOp),
    /// `if a > b then a else b`, with this comparison.
    Extreme(ast::BinaryOp),
    /// `a.label`
    Field(Name),
    /// `[a]`
    Singleton,
    /// `(a, label=b)`
    Tuple(Labels),
    /// `name(a, b)(c)`, for a function or a constructor.
    Call(String, Vec<Stage>),
}

impl Production {
    /// Whether swapping the two operands makes no difference, so that only one
    /// order need be built.
    pub fn is_commutative(&self) -> bool {
        matches!(self.meaning, Meaning::Operation { is_commutative: true, .. })
    }
}

impl Meaning {
    /// A leaf that has the same value in every row.
    pub(super) fn of_value(value: &Value, kind: LeafKind) -> Self {
        Self::Leaf {
            candidate: Candidate::leaf(Operation::Value(value.clone())),
            column: Box::new(std::array::from_fn(|_| Some(value.clone()))),
            kind,
        }
    }

    pub(super) fn of_operation(operation: Operation) -> Self {
        let is_commutative = match &operation {
            Operation::Binary(op) => matches!(
                op,
                BinaryOp::Equal
                    | BinaryOp::NotEqual
                    | BinaryOp::Number(_, NumberOp::Add | NumberOp::Multiply)
            ),
            Operation::Logic(_) | Operation::Extreme(_) => true,
            _ => false,
        };
        Self::Operation { operation, is_commutative }
    }
}

impl Notation {
    /// The notation of a leaf that never needs brackets, such as a name.
    pub(super) fn atom(text: impl Into<String>) -> Self {
        Self::Fixed(text.into(), Level::Atom)
    }
}
