//! Lists, pairs and options.

use dashu_int::IBig;
use filbert_statics::Number;

use super::{Table, option};
use crate::{
    kind::Kind,
    memory,
    ops::{Attempt, CONS_BYTES, Stop, equal, known, whole_list},
    value::Value,
};

pub(super) fn define(table: &mut Table) {
    pairs_and_options(table);
    table.section = "Lists";
    parts(table);
    building(table);
    searching(table);
    table.section = "Lists and functions";
    transforming(table);
    folding(table);
}

fn pairs_and_options(table: &mut Table) {
    table.section = "Pairs, options and output";
    table.native("fst", "(?, ?) -> ?", "The first of a pair.", |a, _| Ok(a[0].clone()));
    table.native("snd", "(?, ?) -> ?", "The second of a pair.", |a, _| Ok(a[1].clone()));
    table.hazel(
        "option_map",
        "(Option, ? -> ?) -> ?",
        "Applies the function inside a `Some`.",
        "fun (o, f) -> case o | None => None | Some(x) => Some(f(x)) end",
    );
    table.hazel(
        "option_bind",
        "(Option, ? -> ?) -> ?",
        "The function's result for what is in a `Some`, or else `None`.",
        "fun (o, f) -> case o | None => None | Some(x) => f(x) end",
    );
    table.native(
        "option_to_list",
        "Option -> [?]",
        "A list of what is in a `Some`, or else `[]`.",
        |a, _| known(a[0].constructor_name()).map(|_| Value::list(a[0].payload())),
    );
    // Elaboration turns a call of it into a probe.
    table.native("print", "? -> ()", "Shows the value beside the program.", |_, _| {
        Ok(Value::UNIT)
    });
}

fn uncons(list: &Value) -> Attempt<Option<(&Value, &Value)>> {
    known(list.is_list().then(|| list.as_cons()))
}

/// The first `count` elements, or as many as there are, and the rest of the list.
fn split_at<'a>(
    list: &'a Value,
    count: i64,
    work: &mut u64,
) -> Attempt<(Vec<Value>, &'a Value)> {
    let (count, mut elements) = (usize::try_from(count).unwrap_or(0), list.elements());
    let front: Vec<_> = elements.by_ref().take(count).cloned().collect();
    *work += front.len() as u64;
    known(
        (front.len() == count || !elements.rest.is_stuck())
            .then_some((front, elements.rest)),
    )
}

fn nth(arguments: &[Value], work: &mut u64) -> Attempt<Option<Value>> {
    let Ok(index) = usize::try_from(known(arguments[1].as_index())?) else {
        return Ok(None);
    };
    let mut elements = arguments[0].elements();
    let found = elements.by_ref().inspect(|_| *work += 1).nth(index).cloned();
    known((found.is_some() || !elements.rest.is_stuck()).then_some(found))
}

/// The elements of a list that is about to be copied.
fn copy(list: &Value, work: &mut u64) -> Attempt<Vec<Value>> {
    let elements = whole_list(list, work)?;
    memory::reserve(elements.len() * CONS_BYTES)?;
    Ok(elements.into_iter().cloned().collect())
}

fn parts(table: &mut Table) {
    table.native("length", "[?] -> Int", "The number of elements.", |a, work| {
        let mut elements = a[0].elements();
        let len = elements.by_ref().count();
        *work += len as u64 / 2;
        known((elements.rest.kind() == Kind::Nil).then(|| Value::count(len)))
    });
    table.native("is_empty", "[?] -> Bool", "Whether there is no element.", |a, _| {
        Ok(Value::bool(uncons(&a[0])?.is_none()))
    });
    table.native(
        "head",
        "[?] -> ?",
        "The first element; `undefined` if there is none.",
        |a, _| Ok(uncons(&a[0])?.ok_or(Stop::Undefined)?.0.clone()),
    );
    table.also(&["hd"]);
    table.native(
        "tail",
        "[?] -> [?]",
        "What follows the first element; `undefined` if there is none.",
        |a, _| Ok(uncons(&a[0])?.ok_or(Stop::Undefined)?.1.clone()),
    );
    table.also(&["tl"]);
    table.native("hd_opt", "[?] -> ?", "`head` as an option.", |a, _| {
        Ok(option(uncons(&a[0])?.map(|cell| cell.0.clone())))
    });
    table.native("tl_opt", "[?] -> ?", "`tail` as an option.", |a, _| {
        Ok(option(uncons(&a[0])?.map(|cell| cell.1.clone())))
    });
    table.native(
        "nth",
        "([?], Int) -> ?",
        "The element at an index from 0; `undefined` if there is none.",
        |a, work| nth(a, work)?.ok_or(Stop::Undefined),
    );
    table.native("nth_opt", "([?], Int) -> ?", "`nth` as an option.", |a, work| {
        nth(a, work).map(option)
    });
    table.native(
        "take",
        "([?], Int) -> [?]",
        "At most this many elements from the front.",
        |a, work| Ok(Value::list(split_at(&a[0], known(a[1].as_index())?, work)?.0)),
    );
    table.native("drop", "([?], Int) -> [?]", "What `take` leaves.", |a, work| {
        Ok(split_at(&a[0], known(a[1].as_index())?, work)?.1.clone())
    });
    table.native(
        "slice",
        "(Int, Int, [?]) -> [?]",
        "(start, end, list): the elements from start up to, but not including, end.",
        |a, work| {
            let (start, end) = (known(a[0].as_index())?, known(a[1].as_index())?);
            let rest = split_at(&a[2], start, work)?.1;
            Ok(Value::list(split_at(rest, end.saturating_sub(start), work)?.0))
        },
    );
}

fn building(table: &mut Table) {
    table.native("cons", "(?, [?]) -> [?]", "`::` as a function.", |a, _| {
        Ok(Value::cons(a[0].clone(), a[1].clone()))
    });
    table.native("append", "([?], [?]) -> [?]", "`@` as a function.", |a, work| {
        Ok(Value::prepend(copy(&a[0], work)?, a[1].clone()))
    });
    table.native(
        "rev_append",
        "([?], [?]) -> [?]",
        "The first list backwards, and then the second.",
        |a, work| Ok(Value::prepend(copy(&a[0], work)?.into_iter().rev(), a[1].clone())),
    );
    table.native("reverse", "[?] -> [?]", "The list backwards.", |a, work| {
        Ok(Value::list(copy(&a[0], work)?.into_iter().rev()))
    });
    table.also(&["rev"]);
    table.native(
        "concat",
        "[[?]] -> [?]",
        "The elements of all the lists, in order.",
        |a, work| {
            whole_list(&a[0], work)?
                .into_iter()
                .try_rfold(Value::NIL, |rest, list| {
                    Ok(Value::prepend(copy(list, work)?, rest))
                })
        },
    );
    table.also(&["flatten"]);
    table.native(
        "range",
        "(Int, Int) -> [Int]",
        "The numbers from the first to the second, both included.",
        |a, work| {
            let (first, last) = (known(a[0].as_integer())?, known(a[1].as_integer())?);
            let len = usize::try_from((last - &first + 1u8).max(IBig::ZERO))
                .map_err(|_| Stop::OutOfMemory)?;
            memory::reserve(len.saturating_mul(
                CONS_BYTES + size_of_val(first.as_sign_words().1) / 16 * 32,
            ))?;
            *work += len as u64;
            let small =
                |offset: usize| a[0].as_int()?.checked_add(offset as i64).map(Value::int);
            Ok(Value::list((0..len).map(|offset| {
                small(offset)
                    .unwrap_or_else(|| Value::integer(Number::Int, &first + offset))
            })))
        },
    );
    table.native(
        "enumerate",
        "[?] -> [(Int, ?)]",
        "Each element paired with its index, which comes first.",
        |a, work| {
            Ok(Value::list(
                copy(&a[0], work)?
                    .into_iter()
                    .enumerate()
                    .map(|(index, element)| Value::pair(Value::count(index), element)),
            ))
        },
    );
    table.native(
        "intersperse",
        "([?], ?) -> [?]",
        "The list with the value between each two elements.",
        |a, work| {
            let spaced = copy(&a[0], work)?
                .into_iter()
                .flat_map(|element| [a[1].clone(), element]);
            Ok(Value::list(spaced.skip(1).collect::<Vec<_>>()))
        },
    );
    table.hazel("zip", "([?], [?]) -> [(?, ?)]", "Pairs of elements, for as long as both lists last.",
        "fun (xs, ys) -> case xs, ys | x :: xs2, y :: ys2 => (x, y) :: again(xs2, ys2) | _ => [] end");
    table.also(&["combine"]);
    table.native(
        "unzip",
        "[(?, ?)] -> ([?], [?])",
        "The firsts and the seconds of a list of pairs.",
        |a, work| {
            let (firsts, seconds): (Vec<_>, Vec<_>) =
                copy(&a[0], work)?.iter().map(pair).collect::<Attempt<_>>()?;
            Ok(Value::pair(Value::list(firsts), Value::list(seconds)))
        },
    );
    table.also(&["split"]);
}

fn pair(value: &Value) -> Attempt<(Value, Value)> {
    if let [first, second] = value.fields() {
        Ok((first.clone(), second.clone()))
    } else {
        Err(Stop::Waiting)
    }
}

/// What `pick` first gives for an element.
fn find(
    list: &Value,
    mut pick: impl FnMut(&Value) -> Attempt<Option<Value>>,
) -> Attempt<Option<Value>> {
    let mut elements = list.elements();
    let found = elements.by_ref().find_map(|element| pick(element).transpose());
    known((found.is_some() || !elements.rest.is_stuck()).then_some(found))?.transpose()
}

fn same(left: &Value, right: &Value, work: &mut u64) -> Attempt<bool> {
    *work += 1;
    equal(left, right, work)
}

fn assoc(arguments: &[Value], work: &mut u64) -> Attempt<Option<Value>> {
    find(&arguments[0], |entry| {
        pair(entry).and_then(|(key, value)| {
            Ok(same(&key, &arguments[1], work)?.then_some(value))
        })
    })
}

fn searching(table: &mut Table) {
    table.native(
        "mem",
        "([?], ?) -> Bool",
        "Whether some element equals the value.",
        |a, work| {
            Ok(Value::bool(
                find(&a[0], |element| {
                    Ok(same(element, &a[1], work)?.then_some(Value::UNIT))
                })?
                .is_some(),
            ))
        },
    );
    table.native(
        "assoc",
        "([(?, ?)], ?) -> ?",
        "What is paired with the key first; `undefined` if nothing is.",
        |a, work| assoc(a, work)?.ok_or(Stop::Undefined),
    );
    table.native(
        "assoc_opt",
        "([(?, ?)], ?) -> ?",
        "`assoc` as an option.",
        |a, work| assoc(a, work).map(option),
    );
    table.native(
        "mem_assoc",
        "([(?, ?)], ?) -> Bool",
        "Whether anything is paired with the key.",
        |a, work| Ok(Value::bool(assoc(a, work)?.is_some())),
    );
    table.native(
        "remove_assoc",
        "([(?, ?)], ?) -> [(?, ?)]",
        "The pairs that have another key.",
        |a, work| {
            let mut kept = Vec::new();
            for entry in copy(&a[0], work)? {
                if !same(&pair(&entry)?.0, &a[1], work)? {
                    kept.push(entry);
                }
            }
            Ok(Value::list(kept))
        },
    );
    table.hazel("unique", "[?] -> [?]", "The list without repeats.",
        "fun xs -> let go = fun (todo: [?], seen: [?]) -> case todo
          | [] => reverse(seen)
          | x :: rest => if mem(seen, x) then go(rest, seen) else go(rest, x :: seen) end in go(xs, [])");
}

fn transforming(table: &mut Table) {
    let (mapping, testing) = ("([?], ? -> ?) -> [?]", "([?], ? -> Bool) -> [?]");
    table.hazel(
        "map",
        mapping,
        "The function's result for each element.",
        "fun (xs, f) -> case xs | x :: rest => f(x) :: again(rest, f) | [] => [] end",
    );
    table.hazel("mapi", "([?], (Int, ?) -> ?) -> [?]", "`map`, with each element's index before it.",
        "fun (xs, f) -> let go: ([?], Int, [?]) -> [?] = fun (todo, i, done) -> case todo
          | x :: rest => go(rest, i + 1, f(i, x) :: done) | [] => reverse(done) end in go(xs, 0, [])");
    table.hazel("map2", "([?], [?], (?, ?) -> ?) -> [?]", "`map` over two lists, for as long as both last.",
        "fun (xs, ys, f) -> case xs, ys | x :: xs2, y :: ys2 => f(x, y) :: again(xs2, ys2, f) | _ => [] end");
    table.hazel(
        "init",
        "(Int, Int -> ?) -> [?]",
        "(count, function): the function's result for each index from 0.",
        "fun (n, f) -> let go: (Int, [?]) -> [?] = fun (i, done) ->
          if i < n then go(i + 1, f(i) :: done) else reverse(done) in go(0, [])",
    );
    table.hazel(
        "flat_map",
        "([?], ? -> [?]) -> [?]",
        "The function's lists for all the elements, joined.",
        "fun (xs, f) -> case xs | x :: rest => f(x) @ again(rest, f) | [] => [] end",
    );
    table.also(&["concat_map"]);
    table.hazel("filter", testing, "The elements for which the function is true.",
        "fun (xs, f) -> case xs | x :: rest => if f(x) then x :: again(rest, f) else again(rest, f) | [] => [] end");
    table.hazel(
        "filteri",
        "([?], (Int, ?) -> Bool) -> [?]",
        "`filter`, with each element's index before it.",
        "fun (xs, f) -> let go: ([?], Int, [?]) -> [?] = fun (todo, i, done) -> case todo
          | x :: rest => if f(i, x) then go(rest, i + 1, x :: done) else go(rest, i + 1, done)
          | [] => reverse(done) end in go(xs, 0, [])",
    );
    table.hazel("filter_map", mapping, "What is in each `Some` that the function gives.",
        "fun (xs, f) -> case xs
          | x :: rest => case f(x) | Some(y) => y :: again(rest, f) | None => again(rest, f) end | [] => [] end");
    table.hazel("take_while", testing, "The elements before the first for which the function is false.",
        "fun (xs, f) -> case xs | x :: rest => if f(x) then x :: again(rest, f) else [] | [] => [] end");
    table.hazel(
        "drop_while",
        testing,
        "What `take_while` leaves.",
        "fun (xs, f) -> case xs | x :: rest => if f(x) then again(rest, f) else xs | [] => [] end",
    );
    table.hazel(
        "partition",
        "([?], ? -> Bool) -> ([?], [?])",
        "The elements for which the function is true, and the others.",
        "fun (xs, f) -> let go: ([?], [?], [?]) -> ([?], [?]) = fun (todo, yes, no) -> case todo
          | x :: rest => if f(x) then go(rest, x :: yes, no) else go(rest, yes, x :: no)
          | [] => (reverse(yes), reverse(no)) end in go(xs, [], [])",
    );
    table.hazel("partition_map", "([?], ? -> ?) -> ([?], [?])", "What is in each `Left` that the function gives, and in each `Right`.",
        "fun (xs, f) -> let go: ([?], [?], [?]) -> ([?], [?]) = fun (todo, lefts, rights) -> case todo
          | x :: rest => case f(x) | Left(y) => go(rest, y :: lefts, rights) | Right(y) => go(rest, lefts, y :: rights) end
          | [] => (reverse(lefts), reverse(rights)) end in go(xs, [], [])");
    table.hazel("sort", "((?, ?) -> Ord, [?]) -> [?]", "(compare, list): the list in ascending order. Equal elements may change places.",
        "fun (compare, xs) ->
          let merge: ([?], [?], [?]) -> [?] = fun (left, right, done) -> case left, right
            | [], _ => rev_append(done, right)
            | _, [] => rev_append(done, left)
            | x :: left2, y :: right2 => case compare(x, y)
              | Gt => merge(left, right2, y :: done) | _ => merge(left2, right, x :: done) end end in
          let deal: ([?], [?], [?]) -> [?] = fun (todo, evens, odds) -> case todo
            | x :: y :: rest => deal(rest, x :: evens, y :: odds)
            | _ => case evens
              | [] => case todo | [] => [] | [x] => [x] | _ => todo end
              | _ => merge(deal(rev_append(evens, todo), [], []), deal(reverse(odds), [], []), []) end end in
          deal(xs, [], [])");
    table.hazel("group_on_key", "([?], ? -> ?) -> [(?, [?])]", "Each key that the function gives, paired with the elements that have it.",
        "fun (xs, f) -> let go: ([?], [(?, [?])]) -> [(?, [?])] = fun (todo, groups) -> case todo
          | [] => map(reverse(groups), fun (key, members) -> (key, reverse(members)))
          | x :: rest =>
            let key = f(x) in
            let add = fun (k, members) -> (k, if k == key then x :: members else members) in
            if mem_assoc(groups, key) then go(rest, map(groups, add)) else go(rest, (key, [x]) :: groups)
          end in go(xs, [])");
}

fn folding(table: &mut Table) {
    let (fold, fold2) =
        ("([?], (?, ?) -> ?, ?) -> ?", "([?], [?], (?, ?, ?) -> ?, ?) -> ?");
    table.hazel("fold_left", fold, "(list, function, start): the function takes the total so far and each element in turn.",
        "fun (xs, f, total) -> case xs | x :: rest => again(rest, f, f(total, x)) | [] => total end");
    table.hazel("fold_right", fold, "(list, function, start): the function takes each element, last first, and the total so far.",
        "fun (xs, f, start) -> case xs | x :: rest => f(x, again(rest, f, start)) | [] => start end");
    table.hazel("fold_left2", fold2, "`fold_left` over two lists, for as long as both last.",
        "fun (xs, ys, f, total) -> case xs, ys | x :: xs2, y :: ys2 => again(xs2, ys2, f, f(total, x, y)) | _ => total end");
    table.hazel("fold_right2", fold2, "`fold_right` over two lists, for as long as both last.",
        "fun (xs, ys, f, start) -> case xs, ys | x :: xs2, y :: ys2 => f(x, y, again(xs2, ys2, f, start)) | _ => start end");
    let (test, test2) =
        ("([?], ? -> Bool) -> Bool", "([?], [?], (?, ?) -> Bool) -> Bool");
    table.hazel(
        "any",
        test,
        "Whether the function is true for some element.",
        "fun (xs, f) -> case xs | x :: rest => f(x) || again(rest, f) | [] => false end",
    );
    table.also(&["exists", "contains"]);
    table.hazel(
        "all",
        test,
        "Whether the function is true for every element.",
        "fun (xs, f) -> case xs | x :: rest => f(x) && again(rest, f) | [] => true end",
    );
    table.also(&["for_all"]);
    table.hazel("any2", test2, "`any` over two lists, for as long as both last.",
        "fun (xs, ys, f) -> case xs, ys | x :: xs2, y :: ys2 => f(x, y) || again(xs2, ys2, f) | _ => false end");
    table.also(&["exists2"]);
    table.hazel("all2", test2, "`all` over two lists, for as long as both last.",
        "fun (xs, ys, f) -> case xs, ys | x :: xs2, y :: ys2 => f(x, y) && again(xs2, ys2, f) | _ => true end");
    table.also(&["for_all2"]);
    let find = "([?], ? -> Bool) -> ?";
    table.hazel("find", find, "The first element for which the function is true; `undefined` if there is none.",
        "fun (xs, f) -> case xs | x :: rest => if f(x) then x else again(rest, f) | [] => undefined end");
    table.hazel("find_opt", find, "`find` as an option.",
        "fun (xs, f) -> case xs | x :: rest => if f(x) then Some(x) else again(rest, f) | [] => None end");
    table.hazel(
        "find_index",
        find,
        "The index of what `find` finds, as an option.",
        "fun (xs, f) -> let go: ([?], Int) -> ? = fun (todo, i) -> case todo
          | x :: rest => if f(x) then Some(i) else go(rest, i + 1) | [] => None end in go(xs, 0)",
    );
    table.hazel("find_map", "([?], ? -> ?) -> ?", "The first `Some` that the function gives, or else `None`.",
        "fun (xs, f) -> case xs | x :: rest => case f(x) | None => again(rest, f) | Some(y) => Some(y) end | [] => None end");
    table.hazel("find_mapi", "([?], (Int, ?) -> ?) -> ?", "`find_map`, with each element's index before it.",
        "fun (xs, f) -> let go: ([?], Int) -> ? = fun (todo, i) -> case todo
          | x :: rest => case f(i, x) | None => go(rest, i + 1) | Some(y) => Some(y) end | [] => None end in go(xs, 0)");
}
