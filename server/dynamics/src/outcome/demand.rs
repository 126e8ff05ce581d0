//! What the rest of a run asked of a hole's value. Where the hole's type is `?`, that says more.

use filbert_statics::{Type, core::BinaryOp};

use super::Outcome;
use filbert_vm::{Value, tape::Entry, value::Op};

/// How far along the tapes to look.
const ENTRIES_READ: usize = 10_000;

pub enum Demand<'a> {
    Type(Type),
    /// It was compared with this value.
    Peer(&'a Value),
}

impl Outcome {
    /// `hole` is an index into the outcome's holes.
    pub fn demand_on(&self, hole: usize) -> Option<Demand<'_>> {
        let is_instance = |value: &Value| {
            value
                .as_stuck()
                .and_then(|cell| self.instances.get(&cell.id))
                .is_some_and(|id| id.hole == hole)
        };
        self.entries().take(ENTRIES_READ).find_map(|(_, entry)| {
            let Entry::Stuck(value) = entry else { return None };
            match (&value.as_stuck()?.op, value.as_stuck()?.operands.as_slice()) {
                (Op::Check(ty), [operand]) if is_instance(operand) => {
                    Some(Demand::Type(ty.clone()))
                }
                (Op::Binary(BinaryOp::Equal | BinaryOp::NotEqual), [left, right]) => {
                    counterpart(left, right, &is_instance)
                        .or_else(|| counterpart(right, left, &is_instance))
                        .map(Demand::Peer)
                }
                _ => None,
            }
        })
    }
}

/// The part of `known` that is where `unknown` has an instance, if that is near the top.
fn counterpart<'a>(
    unknown: &Value,
    known: &'a Value,
    is_instance: &dyn Fn(&Value) -> bool,
) -> Option<&'a Value> {
    let mut pairs = [(unknown, known)]
        .into_iter()
        .chain(unknown.fields().iter().zip(known.fields()));
    pairs
        .find(|(unknown, known)| is_instance(unknown) && known.is_determinate())
        .map(|pair| pair.1)
}
