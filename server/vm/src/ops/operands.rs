//! Reads the lists and tuples that operators and built-ins are given.

use filbert_syntax::Name;

use super::attempt::{Attempt, Stop, wait_for};
use crate::{
    kind::Kind,
    value::{Fault, Value},
};

/// The memory that a list takes up for each element: a block's header, the head
/// and the tail.
pub(crate) const CONS_BYTES: usize = 48;

/// A field of a tuple, after its label if it has one.
pub(crate) type LabeledValue = (Option<Name>, Value);

/// All the elements of a list, at one step each. The elements may be stuck, but
/// a stuck tail makes the operation wait.
pub(crate) fn whole_list<'a>(list: &'a Value, work: &mut u64) -> Attempt<Vec<&'a Value>> {
    let mut elements = list.elements();
    let all: Vec<_> = elements.by_ref().collect();
    *work += all.len() as u64;
    if elements.rest.kind() == Kind::Nil { Ok(all) } else { Err(Stop::Waiting) }
}

/// All the fields of a tuple. No cast has checked that the value is one, since
/// no type stands for every tuple.
pub(crate) fn tuple_fields(tuple: &Value) -> Attempt<Vec<LabeledValue>> {
    wait_for(tuple)?;
    Ok(tuple.labeled_fields().ok_or(Fault::NotATuple)?)
}

/// The value of `tuple.label`.
pub(crate) fn field(tuple: &Value, label: Name) -> Attempt {
    wait_for(tuple)?;
    let labels = tuple.labels().ok_or(Fault::NotATuple)?;
    let index = labels.position(label).ok_or(Fault::NoSuchLabel)?;
    Ok(tuple.fields()[index].clone())
}
