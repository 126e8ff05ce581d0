//! Functions that make a list out of other lists, or out of a range of numbers.

use dashu_int::IBig;
use filbert_statics::Number;

use super::{elements_to_copy, known_pair};
use crate::{
    builtins::builder::TableBuilder,
    memory,
    ops::{Attempt, CONS_BYTES, Stop, known, whole_list},
    value::Value,
};

/// The memory that `range` allows for each two words of an element's digits. It
/// is twice their size, to cover the block that holds them. A number of one
/// word needs no block.
const BYTES_PER_TWO_WORDS: usize = 32;

/// The size of two 64-bit words of digits.
const TWO_WORDS: usize = 16;

pub(super) fn define(table: &mut TableBuilder) {
    table.native("cons", "(?, [?]) -> [?]", "`::` as a function.", cons);
    table.native("append", "([?], [?]) -> [?]", "`@` as a function.", append);
    table.native(
        "rev_append",
        "([?], [?]) -> [?]",
        "The first list backwards, and then the second.",
        rev_append,
    );
    table.native("reverse", "[?] -> [?]", "The list backwards.", reverse);
    table.also_named(&["rev"]);
    table.native(
        "concat",
        "[[?]] -> [?]",
        "The elements of all the lists, in order.",
        concat,
    );
    table.also_named(&["flatten"]);
    table.native(
        "range",
        "(Int, Int) -> [Int]",
        "The numbers from the first to the second, both included.",
        range,
    );
    table.native(
        "enumerate",
        "[?] -> [(Int, ?)]",
        "Each element paired with its index, which comes first.",
        enumerate,
    );
    table.native(
        "intersperse",
        "([?], ?) -> [?]",
        "The list with the value between each two elements.",
        intersperse,
    );
    table.hazel(
        "zip",
        "([?], [?]) -> [(?, ?)]",
        "Pairs of elements, for as long as both lists last.",
        "fun (xs, ys) -> case xs, ys
          | x :: xs2, y :: ys2 => (x, y) :: again(xs2, ys2)
          | _ => []
        end",
    );
    table.also_named(&["combine"]);
    table.native(
        "unzip",
        "[(?, ?)] -> ([?], [?])",
        "The firsts and the seconds of a list of pairs.",
        unzip,
    );
    table.also_named(&["split"]);
}

fn cons([head, tail]: &[Value; 2], _: &mut u64) -> Attempt {
    Ok(Value::cons(head.clone(), tail.clone()))
}

fn append([front, back]: &[Value; 2], work: &mut u64) -> Attempt {
    let front = elements_to_copy(front, work)?;
    Ok(Value::prepend(front, back.clone()))
}

fn rev_append([front, back]: &[Value; 2], work: &mut u64) -> Attempt {
    let front = elements_to_copy(front, work)?;
    Ok(Value::prepend(front.into_iter().rev(), back.clone()))
}

fn reverse([list]: &[Value; 1], work: &mut u64) -> Attempt {
    let elements = elements_to_copy(list, work)?;
    Ok(Value::list(elements.into_iter().rev()))
}

fn concat([lists]: &[Value; 1], work: &mut u64) -> Attempt {
    // A list grows at its front, so the last of the lists is copied first.
    let mut joined = Value::NIL;
    for list in whole_list(lists, work)?.into_iter().rev() {
        joined = Value::prepend(elements_to_copy(list, work)?, joined);
    }
    Ok(joined)
}

fn range([first, last]: &[Value; 2], work: &mut u64) -> Attempt {
    let small_first = first.as_int();
    let first = known(first.as_integer())?;
    let last = known(last.as_integer())?;

    let count = (last - &first + 1u8).max(IBig::ZERO);
    let count = usize::try_from(count).map_err(|_| Stop::OutOfMemory)?;
    memory::reserve(count.saturating_mul(bytes_per_element(&first)))?;
    *work += count as u64;

    // Nearly every range fits in 64 bits, where adding is much quicker.
    let numbers = (0..count).map(|offset| {
        match small_first.and_then(|first| first.checked_add(offset as i64)) {
            Some(small) => Value::int(small),
            None => Value::integer(Number::Int, &first + offset),
        }
    });
    Ok(Value::list(numbers))
}

/// Estimates the memory for each element of a range that starts at `first`.
fn bytes_per_element(first: &IBig) -> usize {
    let (_, words) = first.as_sign_words();
    CONS_BYTES + size_of_val(words) / TWO_WORDS * BYTES_PER_TWO_WORDS
}

fn enumerate([list]: &[Value; 1], work: &mut u64) -> Attempt {
    let pairs = elements_to_copy(list, work)?
        .into_iter()
        .enumerate()
        .map(|(index, element)| Value::pair(Value::count(index), element));
    Ok(Value::list(pairs))
}

fn intersperse([list, separator]: &[Value; 2], work: &mut u64) -> Attempt {
    // Each element gets a separator before it, and then the first loses its
    // own.
    let spaced: Vec<_> = elements_to_copy(list, work)?
        .into_iter()
        .flat_map(|element| [separator.clone(), element])
        .skip(1)
        .collect();
    Ok(Value::list(spaced))
}

fn unzip([pairs]: &[Value; 1], work: &mut u64) -> Attempt {
    let pairs = elements_to_copy(pairs, work)?;
    let mut firsts = Vec::with_capacity(pairs.len());
    let mut seconds = Vec::with_capacity(pairs.len());
    for pair in &pairs {
        let (first, second) = known_pair(pair)?;
        firsts.push(first.clone());
        seconds.push(second.clone());
    }
    Ok(Value::pair(Value::list(firsts), Value::list(seconds)))
}
