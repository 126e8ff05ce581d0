//! Searching a list for a value, or a list of pairs for a key.
//!
//! A search goes from the front and compares as `==` does. It waits at the
//! first comparison that is undecided, so `mem([1, ?], 1)` is `true` while
//! `mem([?, 1], 1)` waits.

use super::{elements_to_copy, known_pair};
use crate::{
    builtins::{builder::TableBuilder, constructors::option},
    ops::{Attempt, Stop, equal, wait_for},
    value::Value,
};

pub(super) fn define(table: &mut TableBuilder) {
    table.native(
        "mem",
        "([?], ?) -> Bool",
        "Whether some element equals the value.",
        mem,
    );
    table.native(
        "assoc",
        "([(?, ?)], ?) -> ?",
        "What is paired with the key first; `undefined` if nothing is.",
        assoc,
    );
    table.native("assoc_opt", "([(?, ?)], ?) -> ?", "`assoc` as an option.", assoc_opt);
    table.native(
        "mem_assoc",
        "([(?, ?)], ?) -> Bool",
        "Whether anything is paired with the key.",
        mem_assoc,
    );
    table.native(
        "remove_assoc",
        "([(?, ?)], ?) -> [(?, ?)]",
        "The pairs that have another key.",
        remove_assoc,
    );
    table.hazel(
        "unique",
        "[?] -> [?]",
        "The list without repeats.",
        "fun xs ->
          let go = fun (todo: [?], seen: [?]) -> case todo
            | [] => reverse(seen)
            | x :: rest => if mem(seen, x) then go(rest, seen) else go(rest, x :: seen)
          end in
          go(xs, [])",
    );
}

fn mem([list, wanted]: &[Value; 2], work: &mut u64) -> Attempt {
    let mut elements = list.elements();
    for element in elements.by_ref() {
        if are_equal(element, wanted, work)? {
            return Ok(Value::bool(true));
        }
    }
    wait_for(elements.rest)?;
    Ok(Value::bool(false))
}

fn assoc([pairs, key]: &[Value; 2], work: &mut u64) -> Attempt {
    look_up(pairs, key, work)?.cloned().ok_or(Stop::Undefined)
}

fn assoc_opt([pairs, key]: &[Value; 2], work: &mut u64) -> Attempt {
    Ok(option(look_up(pairs, key, work)?.cloned()))
}

fn mem_assoc([pairs, key]: &[Value; 2], work: &mut u64) -> Attempt {
    Ok(Value::bool(look_up(pairs, key, work)?.is_some()))
}

fn remove_assoc([pairs, unwanted_key]: &[Value; 2], work: &mut u64) -> Attempt {
    let mut remaining = Vec::new();
    for pair in elements_to_copy(pairs, work)? {
        let (key, _) = known_pair(&pair)?;
        if !are_equal(key, unwanted_key, work)? {
            remaining.push(pair);
        }
    }
    Ok(Value::list(remaining))
}

/// The value in the first of the pairs that has the wanted key.
fn look_up<'a>(
    pairs: &'a Value,
    wanted_key: &Value,
    work: &mut u64,
) -> Attempt<Option<&'a Value>> {
    let mut pairs = pairs.elements();
    for pair in pairs.by_ref() {
        let (key, value) = known_pair(pair)?;
        if are_equal(key, wanted_key, work)? {
            return Ok(Some(value));
        }
    }
    wait_for(pairs.rest)?;
    Ok(None)
}

/// Compares two values, at a step more than [`equal`] counts. That counts none
/// for numbers and strings, which would make a long search free.
fn are_equal(left: &Value, right: &Value, work: &mut u64) -> Attempt<bool> {
    *work += 1;
    equal(left, right, work)
}
