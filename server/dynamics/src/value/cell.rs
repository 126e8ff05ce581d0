//! What stands in for the result of an operation that could not proceed.

use std::sync::atomic::{AtomicU32, Ordering};

use filbert_statics::{
    Type,
    core::{BinaryOp, BuiltinId, Core, HoleId, PatternId, TermId, UnaryOp},
};
use filbert_syntax::TextRange;
use smallvec::SmallVec;

use super::Value;
use crate::ops::Fault;

/// An operation with all that it takes to try it again.
pub(crate) struct Cell {
    pub serial: Serial,
    pub site: Site,
    pub op: Op,
    pub operands: SmallVec<[Value; 2]>,
    /// Why it failed, if it is not merely waiting for an operand.
    pub fault: Option<Fault>,
}

#[derive(Clone)]
pub(crate) enum Op {
    /// The operands are the environment σ, and then a non-empty hole's content.
    Hole(HoleId),
    Undefined,
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// Of a function to a value, or of a `typfun` to a type.
    Apply,
    Builtin(BuiltinId),
    /// An `if`, `case`, `&&` or `||`: the value that should decide, then the branches' variables.
    Branch,
    /// A cast that waits for a stuck value, or has failed.
    Check(Type),
    /// A `let` or parameter pattern that is undecided or has failed.
    Match,
    /// A variable of such a pattern, by its place among them.
    Part(u32),
    /// An export of an item that has not finished.
    Paused,
}

/// A place in the code of one run of an item.
#[derive(Clone)]
pub(crate) struct Site {
    pub instance: Value,
    pub node: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Term(TermId),
    Pattern(PatternId),
    /// A function's check of its argument.
    Parameter(PatternId),
}

/// Which run made a cell, and where it is on that run's tape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Serial {
    pub run: RunId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RunId(pub u32);

impl RunId {
    /// The code of the built-ins, which no edit changes.
    pub const PRELUDE: Self = Self(0);

    pub fn fresh() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed).max(1))
    }
}

impl Site {
    pub fn core(&self) -> &Core {
        &self.instance.unit().core
    }

    pub fn term(&self) -> Option<TermId> {
        if let Node::Term(term) = self.node { Some(term) } else { None }
    }

    /// Counted from the start of the item.
    pub fn range(&self) -> TextRange {
        match self.node {
            Node::Term(term) => self.core()[term].range,
            Node::Pattern(pattern) | Node::Parameter(pattern) => {
                self.core()[pattern].range
            }
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        self.node == other.node && self.instance.identity() == other.instance.identity()
    }
}

impl Cell {
    /// The type that the missing value is known to have.
    pub fn ty(&self) -> Type {
        match (&self.op, self.site.node) {
            (Op::Check(ty), _) => ty.clone(),
            (Op::Paused, _) => Type::unknown(),
            (_, Node::Term(term)) => self.site.core()[term].ty.clone(),
            (_, Node::Pattern(id) | Node::Parameter(id)) => {
                self.site.core()[id].ty.clone()
            }
        }
    }
}
