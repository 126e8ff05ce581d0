//! The length of a list, and its parts by position.

use crate::{
    builtins::{builder::TableBuilder, constructors::option},
    kind::Kind,
    ops::{Attempt, Stop, known, wait_for},
    value::Value,
};

/// How many elements `length` passes for each step that it counts.
const ELEMENTS_COUNTED_PER_STEP: u64 = 2;

pub(super) fn define(table: &mut TableBuilder) {
    table.native("length", "[?] -> Int", "The number of elements.", length);
    table.native("is_empty", "[?] -> Bool", "Whether there is no element.", is_empty);
    table.native(
        "head",
        "[?] -> ?",
        "The first element; `undefined` if there is none.",
        head,
    );
    table.also_named(&["hd"]);
    table.native(
        "tail",
        "[?] -> [?]",
        "What follows the first element; `undefined` if there is none.",
        tail,
    );
    table.also_named(&["tl"]);
    table.native("hd_opt", "[?] -> ?", "`head` as an option.", hd_opt);
    table.native("tl_opt", "[?] -> ?", "`tail` as an option.", tl_opt);
    table.native(
        "nth",
        "([?], Int) -> ?",
        "The element at an index from 0; `undefined` if there is none.",
        nth,
    );
    table.native("nth_opt", "([?], Int) -> ?", "`nth` as an option.", nth_opt);
    table.native(
        "take",
        "([?], Int) -> [?]",
        "At most this many elements from the front.",
        take,
    );
    table.native("drop", "([?], Int) -> [?]", "What `take` leaves.", drop);
    table.native(
        "slice",
        "(Int, Int, [?]) -> [?]",
        "(start, end, list): the elements from start up to, but not including, end.",
        slice,
    );
}

fn length([list]: &[Value; 1], work: &mut u64) -> Attempt {
    let mut elements = list.elements();
    let count = elements.by_ref().count();
    *work += count as u64 / ELEMENTS_COUNTED_PER_STEP;
    if elements.rest.kind() != Kind::Nil {
        return Err(Stop::Waiting);
    }
    Ok(Value::count(count))
}

fn is_empty([list]: &[Value; 1], _: &mut u64) -> Attempt {
    Ok(Value::bool(head_and_tail(list)?.is_none()))
}

fn head([list]: &[Value; 1], _: &mut u64) -> Attempt {
    let (head, _) = head_and_tail(list)?.ok_or(Stop::Undefined)?;
    Ok(head.clone())
}

fn tail([list]: &[Value; 1], _: &mut u64) -> Attempt {
    let (_, tail) = head_and_tail(list)?.ok_or(Stop::Undefined)?;
    Ok(tail.clone())
}

fn hd_opt([list]: &[Value; 1], _: &mut u64) -> Attempt {
    let head = head_and_tail(list)?.map(|(head, _)| head.clone());
    Ok(option(head))
}

fn tl_opt([list]: &[Value; 1], _: &mut u64) -> Attempt {
    let tail = head_and_tail(list)?.map(|(_, tail)| tail.clone());
    Ok(option(tail))
}

fn nth([list, index]: &[Value; 2], work: &mut u64) -> Attempt {
    element_at(list, index, work)?.ok_or(Stop::Undefined)
}

fn nth_opt([list, index]: &[Value; 2], work: &mut u64) -> Attempt {
    Ok(option(element_at(list, index, work)?))
}

fn take([list, count]: &[Value; 2], work: &mut u64) -> Attempt {
    let count = known(count.as_index())?;
    Ok(Value::list(split_at(list, count, work)?.front))
}

fn drop([list, count]: &[Value; 2], work: &mut u64) -> Attempt {
    let count = known(count.as_index())?;
    Ok(split_at(list, count, work)?.rest.clone())
}

fn slice([start, end, list]: &[Value; 3], work: &mut u64) -> Attempt {
    let start = known(start.as_index())?;
    let end = known(end.as_index())?;
    let from_start = split_at(list, start, work)?.rest;
    let count = end.saturating_sub(start);
    Ok(Value::list(split_at(from_start, count, work)?.front))
}

/// The head and the tail of a list, or `None` if it is empty.
fn head_and_tail(list: &Value) -> Attempt<Option<(&Value, &Value)>> {
    if list.is_list() { Ok(list.as_cons()) } else { Err(Stop::Waiting) }
}

/// The element at an index, or `None` if the index is outside the list.
fn element_at(list: &Value, index: &Value, work: &mut u64) -> Attempt<Option<Value>> {
    // A negative index is outside any list, even one that is stuck.
    let Ok(index) = usize::try_from(known(index.as_index())?) else {
        return Ok(None);
    };

    let mut elements = list.elements();
    for (position, element) in elements.by_ref().enumerate() {
        *work += 1;
        if position == index {
            return Ok(Some(element.clone()));
        }
    }
    wait_for(elements.rest)?;
    Ok(None)
}

/// A list that has been cut in two.
struct SplitList<'a> {
    /// The elements before the cut.
    front: Vec<Value>,
    /// The list after the cut, which may be stuck.
    rest: &'a Value,
}

/// Cuts a list after `count` elements, or at its end if it has fewer. A
/// negative count is taken as zero.
fn split_at<'a>(list: &'a Value, count: i64, work: &mut u64) -> Attempt<SplitList<'a>> {
    let count = usize::try_from(count).unwrap_or(0);
    let mut elements = list.elements();
    let front: Vec<_> = elements.by_ref().take(count).cloned().collect();
    *work += front.len() as u64;

    // A stuck tail matters only if more elements were wanted from it.
    if front.len() < count {
        wait_for(elements.rest)?;
    }
    Ok(SplitList { front, rest: elements.rest })
}
