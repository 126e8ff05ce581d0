//! Functions that make lists by calling a function, such as `map`, `filter` and
//! `sort`. All are written in Hazel.
//!
//! Where the rest of the work is a call of the built-in itself, a definition
//! recurses with `again`, and gives as much of its result as is known:
//! `map(1 :: ?, f)` is `f(1) :: map(?, f)`. Where it needs more state, such as
//! an index, no such call could be shown. It then loops with a tail call of
//! `go`, so that if it gets stuck, the whole call is what is stuck.

use crate::builtins::builder::TableBuilder;

pub(super) fn define(table: &mut TableBuilder) {
    define_maps(table);
    define_filters(table);
    define_partitions(table);
    define_sort(table);
    define_group_on_key(table);
}

fn define_maps(table: &mut TableBuilder) {
    table.hazel(
        "map",
        "([?], ? -> ?) -> [?]",
        "The function's result for each element.",
        "fun (xs, f) -> case xs
          | x :: rest => f(x) :: again(rest, f)
          | [] => []
        end",
    );
    table.hazel(
        "mapi",
        "([?], (Int, ?) -> ?) -> [?]",
        "`map`, with each element's index before it.",
        "fun (xs, f) ->
          let go: ([?], Int, [?]) -> [?] = fun (todo, i, done) -> case todo
            | x :: rest => go(rest, i + 1, f(i, x) :: done)
            | [] => reverse(done)
          end in
          go(xs, 0, [])",
    );
    table.hazel(
        "map2",
        "([?], [?], (?, ?) -> ?) -> [?]",
        "`map` over two lists, for as long as both last.",
        "fun (xs, ys, f) -> case xs, ys
          | x :: xs2, y :: ys2 => f(x, y) :: again(xs2, ys2, f)
          | _ => []
        end",
    );
    table.hazel(
        "init",
        "(Int, Int -> ?) -> [?]",
        "(count, function): the function's result for each index from 0.",
        "fun (n, f) ->
          let go: (Int, [?]) -> [?] = fun (i, done) ->
            if i < n then go(i + 1, f(i) :: done) else reverse(done)
          in
          go(0, [])",
    );
    table.hazel(
        "flat_map",
        "([?], ? -> [?]) -> [?]",
        "The function's lists for all the elements, joined.",
        "fun (xs, f) -> case xs
          | x :: rest => f(x) @ again(rest, f)
          | [] => []
        end",
    );
    table.also_named(&["concat_map"]);
}

fn define_filters(table: &mut TableBuilder) {
    table.hazel(
        "filter",
        "([?], ? -> Bool) -> [?]",
        "The elements for which the function is true.",
        "fun (xs, f) -> case xs
          | x :: rest => if f(x) then x :: again(rest, f) else again(rest, f)
          | [] => []
        end",
    );
    table.hazel(
        "filteri",
        "([?], (Int, ?) -> Bool) -> [?]",
        "`filter`, with each element's index before it.",
        "fun (xs, f) ->
          let go: ([?], Int, [?]) -> [?] = fun (todo, i, done) -> case todo
            | x :: rest =>
              if f(i, x) then go(rest, i + 1, x :: done) else go(rest, i + 1, done)
            | [] => reverse(done)
          end in
          go(xs, 0, [])",
    );
    table.hazel(
        "filter_map",
        "([?], ? -> ?) -> [?]",
        "What is in each `Some` that the function gives.",
        "fun (xs, f) -> case xs
          | x :: rest => case f(x)
            | Some(y) => y :: again(rest, f)
            | None => again(rest, f)
          end
          | [] => []
        end",
    );
    table.hazel(
        "take_while",
        "([?], ? -> Bool) -> [?]",
        "The elements before the first for which the function is false.",
        "fun (xs, f) -> case xs
          | x :: rest => if f(x) then x :: again(rest, f) else []
          | [] => []
        end",
    );
    table.hazel(
        "drop_while",
        "([?], ? -> Bool) -> [?]",
        "What `take_while` leaves.",
        "fun (xs, f) -> case xs
          | x :: rest => if f(x) then again(rest, f) else xs
          | [] => []
        end",
    );
}

fn define_partitions(table: &mut TableBuilder) {
    table.hazel(
        "partition",
        "([?], ? -> Bool) -> ([?], [?])",
        "The elements for which the function is true, and the others.",
        "fun (xs, f) ->
          let go: ([?], [?], [?]) -> ([?], [?]) = fun (todo, yes, no) -> case todo
            | x :: rest => if f(x) then go(rest, x :: yes, no) else go(rest, yes, x :: no)
            | [] => (reverse(yes), reverse(no))
          end in
          go(xs, [], [])",
    );
    table.hazel(
        "partition_map",
        "([?], ? -> ?) -> ([?], [?])",
        "What is in each `Left` that the function gives, and in each `Right`.",
        "fun (xs, f) ->
          let go: ([?], [?], [?]) -> ([?], [?]) = fun (todo, lefts, rights) -> case todo
            | x :: rest => case f(x)
              | Left(y) => go(rest, y :: lefts, rights)
              | Right(y) => go(rest, lefts, y :: rights)
            end
            | [] => (reverse(lefts), reverse(rights))
          end in
          go(xs, [], [])",
    );
}

/// Adds a merge sort.
///
/// `deal` deals the elements into two piles in turn, sorts each pile by dealing
/// it again, and merges the two. If it ends with `evens` empty, the list had at
/// most one element and is sorted already.
fn define_sort(table: &mut TableBuilder) {
    table.hazel(
        "sort",
        "((?, ?) -> Ord, [?]) -> [?]",
        "(compare, list): the list in ascending order. Equal elements may change places.",
        "fun (compare, xs) ->
          let merge: ([?], [?], [?]) -> [?] = fun (left, right, done) -> case left, right
            | [], _ => rev_append(done, right)
            | _, [] => rev_append(done, left)
            | x :: left2, y :: right2 => case compare(x, y)
              | Gt => merge(left, right2, y :: done)
              | _ => merge(left2, right, x :: done)
            end
          end in
          let deal: ([?], [?], [?]) -> [?] = fun (todo, evens, odds) -> case todo
            | x :: y :: rest => deal(rest, x :: evens, y :: odds)
            | _ => case evens
              | [] => case todo | [] => [] | [x] => [x] | _ => todo end
              | _ => merge(
                deal(rev_append(evens, todo), [], []),
                deal(reverse(odds), [], []),
                []
              )
            end
          end in
          deal(xs, [], [])",
    );
}

/// Adds `group_on_key`. Both the groups and their members are gathered newest
/// first, and are reversed at the end.
fn define_group_on_key(table: &mut TableBuilder) {
    table.hazel(
        "group_on_key",
        "([?], ? -> ?) -> [(?, [?])]",
        "Each key that the function gives, paired with the elements that have it.",
        "fun (xs, f) ->
          let go: ([?], [(?, [?])]) -> [(?, [?])] = fun (todo, groups) -> case todo
            | [] => map(reverse(groups), fun (key, members) -> (key, reverse(members)))
            | x :: rest =>
              let key = f(x) in
              let add = fun (k, members) ->
                (k, if k == key then x :: members else members)
              in
              if mem_assoc(groups, key)
              then go(rest, map(groups, add))
              else go(rest, (key, [x]) :: groups)
          end in
          go(xs, [])",
    );
}
