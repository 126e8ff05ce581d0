//! Stuck operations, which stand in for the results that they could not give.
//!
//! `? + 1` evaluates to a stuck `+` whose operands are a stuck hole and `1`. An
//! indeterminate result is thus a graph of such records, with holes and
//! run-time errors at its leaves. Each record has all that it takes to try the
//! operation again once a hole is filled.

use filbert_statics::{
    Type,
    core::{BinaryOp, BuiltinId, Core, HoleId, TermId, UnaryOp},
};
use filbert_syntax::TextRange;
use smallvec::SmallVec;

use super::{Activation, RunId, RunTerm, Value};
use crate::facts::Node;

/// An operation that could not proceed.
pub struct StuckOp {
    /// Where it is recorded.
    pub id: StuckId,
    /// Where it is in the code.
    pub site: Site,
    /// What it was to do.
    pub op: Op,
    /// The values that it had, as [`Op`] describes for each operation.
    pub operands: Operands,
    /// Why it failed, unless it is merely waiting for an operand.
    pub fault: Option<Fault>,
}

/// The operands of a stuck operation. Most have at most two, which then need no
/// allocation of their own.
pub type Operands = SmallVec<[Value; 2]>;

impl StuckOp {
    /// The type that the missing result is known to have.
    pub fn ty(&self) -> Type {
        match (&self.op, self.site.node) {
            (Op::Check(ty), _) => ty.clone(),
            (Op::Paused, _) => Type::unknown(),
            (_, Node::Term(term)) => self.site.core()[term].ty.clone(),
            (_, Node::Pattern(pattern) | Node::Parameter(pattern)) => {
                self.site.core()[pattern].ty.clone()
            }
        }
    }
}

/// What a stuck operation was to do.
#[derive(Clone)]
pub enum Op {
    /// Evaluate a hole. The operands are the hole's environment, which is the
    /// paper's σ, and then the content of a non-empty hole.
    Hole(HoleId),
    /// Evaluate `undefined`. There are no operands.
    Undefined,
    /// Apply an operator to one operand.
    Unary(UnaryOp),
    /// Apply an operator to two operands.
    Binary(BinaryOp),
    /// Apply a stuck function, the first operand, to a value or to a type.
    Apply,
    /// Call a built-in that is written in Rust, on the operands. For one that
    /// is written in Hazel, check the answer that is the one operand.
    Builtin(BuiltinId),
    /// Decide an `if`, `case`, `&&` or `||`. The operands are the value that
    /// should decide it, and then the variables that its branches use.
    Branch,
    /// Cast the one operand to a type. Either that is stuck, or the cast
    /// failed.
    Check(Type),
    /// Match the one operand against the pattern of a `let` or a parameter.
    Match,
    /// Take a variable of such a pattern, by its index among the variables. The
    /// one operand is the stuck `Match`.
    Part(u32),
    /// Use a variable of an item that has not finished. There are no operands.
    Paused,
}

/// A run-time error. Evaluation goes around it as it goes around a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A value does not have the type that it was cast to.
    Cast,
    /// No rule of a `case` matches.
    NoRule,
    /// The pattern of a `let` or a parameter does not match.
    NoMatch,
    /// An integer was divided by zero.
    DivideByZero,
    /// An integer was raised to a negative power.
    NegativeExponent,
    /// A remainder was asked for with a negative divisor.
    NegativeDivisor,
    /// An index or a length is outside a list or a string.
    OutOfBounds,
    /// A string does not spell a value of the type that it is converted to.
    InvalidConversion,
    /// A negative number was converted to a `Nat`.
    NegativeNat,
    /// An integer does not fit the type that it is converted to.
    IntegerTooBig,
    /// An infinity or a `nan` was converted to an integer.
    NotFinite,
    /// A string has an escape that means nothing.
    BadEscape,
    /// A regular expression is malformed.
    BadRegex,
    /// `==` met a function.
    ComparesFunctions,
    /// `==` met values of different types.
    ComparesTypes,
    /// A tuple lacks the label that was asked for.
    NoSuchLabel,
    /// An operation on tuples met something else.
    NotATuple,
    /// A built-in needs a string where it met something else.
    NotAString,
    /// A built-in has no answer, as for `head([])`. That is no error in Hazel,
    /// so the call shows as `undefined` and gets only a warning.
    NoAnswer,
}

/// Names a stuck operation by where it is recorded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StuckId {
    /// The run during which the operation got stuck.
    pub run: RunId,
    /// The index of its entry on that run's tape.
    pub index: u32,
}

/// A term or a pattern, in one run of the item that has it.
///
/// A function may get stuck while a later item calls it. The site then names
/// the run that made the function, and the [`StuckId`] names the caller's.
#[derive(Clone)]
pub struct Site {
    /// The code, and the run of it.
    pub activation: Activation,
    /// The term or pattern in that code.
    pub node: Node,
}

impl Site {
    /// The core term of the whole item.
    pub fn core(&self) -> &Core {
        &self.activation.code().core
    }

    /// The term at this site, unless it is a pattern.
    pub fn term(&self) -> Option<TermId> {
        match self.node {
            Node::Term(term) => Some(term),
            Node::Pattern(_) | Node::Parameter(_) => None,
        }
    }

    /// That term, with the run of its item.
    pub fn run_term(&self) -> Option<RunTerm> {
        Some(RunTerm { run: self.activation.run(), term: self.term()? })
    }

    /// The source range, counted from the start of the item.
    pub fn range(&self) -> TextRange {
        match self.node {
            Node::Term(term) => self.core()[term].range,
            Node::Pattern(pattern) | Node::Parameter(pattern) => {
                self.core()[pattern].range
            }
        }
    }
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
            && self.activation.identity() == other.activation.identity()
    }
}
