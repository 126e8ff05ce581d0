//! Lists.
//!
//! A list may be known only in part, as `1 :: 2 :: ?` is. Each function here
//! waits only if it must look past the part that is known. So `head` and
//! `take(_, 2)` of that list have their values, while `length` waits.

mod building;
mod folding;
mod parts;
mod searching;
mod transforming;

use super::builder::TableBuilder;
use crate::{
    memory,
    ops::{Attempt, CONS_BYTES, Stop, whole_list},
    value::Value,
};

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Lists");
    parts::define(table);
    building::define(table);
    searching::define(table);

    table.start_section("Lists and functions");
    transforming::define(table);
    folding::define(table);
}

/// The elements of a list that is about to be copied, if there is memory for
/// the copy.
fn elements_to_copy(list: &Value, work: &mut u64) -> Attempt<Vec<Value>> {
    let elements = whole_list(list, work)?;
    memory::reserve(elements.len() * CONS_BYTES)?;
    Ok(elements.into_iter().cloned().collect())
}

/// Reads an element of a list of pairs. One that is not a pair must be stuck.
fn known_pair(element: &Value) -> Attempt<(&Value, &Value)> {
    match element.fields() {
        [first, second] => Ok((first, second)),
        _ => Err(Stop::Waiting),
    }
}
