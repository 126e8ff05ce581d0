//! What the rest of a run asked of a hole's value.
//!
//! The checker may know nothing of a hole's type, and the run still does. In
//! `let f = fun x -> ? in f(1) + 2` the hole has the type `?`, but its value is
//! then cast to `Int`. In `test f(1) == [2] end`, it is compared with `[2]`.

use std::iter::{once, zip};

use filbert_statics::{Type, core::BinaryOp};
use filbert_vm::{
    Value,
    tape::Entry,
    value::{Op, StuckOp},
};

use super::Outcome;

/// How many entries of the tapes are read. A demand is only a hint, so it must
/// not take long to find that a long run has none.
const ENTRIES_READ: usize = 10_000;

/// What the program did with the value of a hole, which hints at its type.
pub enum Demand<'a> {
    /// The value was cast to this type.
    Type(Type),
    /// The value was compared with this one.
    Peer(&'a Value),
}

/// The first demand on any instance of the hole at an index.
pub(super) fn first_demand(outcome: &Outcome, hole: usize) -> Option<Demand<'_>> {
    let demands = DemandReader { outcome, hole };
    outcome
        .entries()
        .take(ENTRIES_READ)
        .find_map(|(_, entry)| match entry {
            Entry::Stuck(value) => demands.made_by(value.as_stuck()?),
            _ => None,
        })
}

/// Reads what stuck operations ask of one hole.
struct DemandReader<'a> {
    outcome: &'a Outcome,
    /// The index of the hole among the outcome's holes.
    hole: usize,
}

impl<'a> DemandReader<'a> {
    /// The demand that one stuck operation makes on the hole, if it makes any.
    fn made_by(&self, stuck: &'a StuckOp) -> Option<Demand<'a>> {
        match (&stuck.op, stuck.operands.as_slice()) {
            (Op::Check(ty), [operand]) if self.is_instance(operand) => {
                Some(Demand::Type(ty.clone()))
            }
            (Op::Binary(BinaryOp::Equal | BinaryOp::NotEqual), [left, right]) => {
                let peer = self.peer(left, right).or_else(|| self.peer(right, left))?;
                Some(Demand::Peer(peer))
            }
            _ => None,
        }
    }

    /// The determinate part of `other` that faces an instance in `side`. It is
    /// looked for at the top and one level down, as in `(?, 1) == ("a", 1)`.
    fn peer(&self, side: &Value, other: &'a Value) -> Option<&'a Value> {
        let mut pairs = once((side, other)).chain(zip(side.fields(), other.fields()));
        let (_, peer) =
            pairs.find(|(part, peer)| self.is_instance(part) && peer.is_determinate())?;
        Some(peer)
    }

    /// Whether a value is an instance of the hole.
    fn is_instance(&self, value: &Value) -> bool {
        let id = value.as_stuck().and_then(|stuck| self.outcome.instance_id(stuck.id));
        id.is_some_and(|id| id.hole == self.hole)
    }
}
