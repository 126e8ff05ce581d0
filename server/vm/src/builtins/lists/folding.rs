//! Functions that reduce a list to one value by calling a function, such as
//! `fold_left`, `any` and `find`. All are written in Hazel.
//!
//! One that is stuck shows how far it got:
//! `fold_left(1 :: 2 :: ?, int_plus, 0)` gives
//! `fold_left(?, <fun int_plus>, 3)`.

use crate::builtins::builder::TableBuilder;

pub(super) fn define(table: &mut TableBuilder) {
    define_folds(table);
    define_quantifiers(table);
    define_finds(table);
}

fn define_folds(table: &mut TableBuilder) {
    table.hazel(
        "fold_left",
        "([?], (?, ?) -> ?, ?) -> ?",
        "(list, function, start): the function takes the total so far and each element \
         in turn.",
        "fun (xs, f, total) -> case xs
          | x :: rest => again(rest, f, f(total, x))
          | [] => total
        end",
    );
    table.hazel(
        "fold_right",
        "([?], (?, ?) -> ?, ?) -> ?",
        "(list, function, start): the function takes each element, last first, and the \
         total so far.",
        "fun (xs, f, start) -> case xs
          | x :: rest => f(x, again(rest, f, start))
          | [] => start
        end",
    );
    table.hazel(
        "fold_left2",
        "([?], [?], (?, ?, ?) -> ?, ?) -> ?",
        "`fold_left` over two lists, for as long as both last.",
        "fun (xs, ys, f, total) -> case xs, ys
          | x :: xs2, y :: ys2 => again(xs2, ys2, f, f(total, x, y))
          | _ => total
        end",
    );
    table.hazel(
        "fold_right2",
        "([?], [?], (?, ?, ?) -> ?, ?) -> ?",
        "`fold_right` over two lists, for as long as both last.",
        "fun (xs, ys, f, start) -> case xs, ys
          | x :: xs2, y :: ys2 => f(x, y, again(xs2, ys2, f, start))
          | _ => start
        end",
    );
}

fn define_quantifiers(table: &mut TableBuilder) {
    table.hazel(
        "any",
        "([?], ? -> Bool) -> Bool",
        "Whether the function is true for some element.",
        "fun (xs, f) -> case xs
          | x :: rest => f(x) || again(rest, f)
          | [] => false
        end",
    );
    table.also_named(&["exists", "contains"]);
    table.hazel(
        "all",
        "([?], ? -> Bool) -> Bool",
        "Whether the function is true for every element.",
        "fun (xs, f) -> case xs
          | x :: rest => f(x) && again(rest, f)
          | [] => true
        end",
    );
    table.also_named(&["for_all"]);
    table.hazel(
        "any2",
        "([?], [?], (?, ?) -> Bool) -> Bool",
        "`any` over two lists, for as long as both last.",
        "fun (xs, ys, f) -> case xs, ys
          | x :: xs2, y :: ys2 => f(x, y) || again(xs2, ys2, f)
          | _ => false
        end",
    );
    table.also_named(&["exists2"]);
    table.hazel(
        "all2",
        "([?], [?], (?, ?) -> Bool) -> Bool",
        "`all` over two lists, for as long as both last.",
        "fun (xs, ys, f) -> case xs, ys
          | x :: xs2, y :: ys2 => f(x, y) && again(xs2, ys2, f)
          | _ => true
        end",
    );
    table.also_named(&["for_all2"]);
}

fn define_finds(table: &mut TableBuilder) {
    table.hazel(
        "find",
        "([?], ? -> Bool) -> ?",
        "The first element for which the function is true; `undefined` if there is none.",
        "fun (xs, f) -> case xs
          | x :: rest => if f(x) then x else again(rest, f)
          | [] => undefined
        end",
    );
    table.hazel(
        "find_opt",
        "([?], ? -> Bool) -> ?",
        "`find` as an option.",
        "fun (xs, f) -> case xs
          | x :: rest => if f(x) then Some(x) else again(rest, f)
          | [] => None
        end",
    );
    table.hazel(
        "find_index",
        "([?], ? -> Bool) -> ?",
        "The index of what `find` finds, as an option.",
        "fun (xs, f) ->
          let go: ([?], Int) -> ? = fun (todo, i) -> case todo
            | x :: rest => if f(x) then Some(i) else go(rest, i + 1)
            | [] => None
          end in
          go(xs, 0)",
    );
    table.hazel(
        "find_map",
        "([?], ? -> ?) -> ?",
        "The first `Some` that the function gives, or else `None`.",
        "fun (xs, f) -> case xs
          | x :: rest => case f(x)
            | None => again(rest, f)
            | Some(y) => Some(y)
          end
          | [] => None
        end",
    );
    table.hazel(
        "find_mapi",
        "([?], (Int, ?) -> ?) -> ?",
        "`find_map`, with each element's index before it.",
        "fun (xs, f) ->
          let go: ([?], Int) -> ? = fun (todo, i) -> case todo
            | x :: rest => case f(i, x)
              | None => go(rest, i + 1)
              | Some(y) => Some(y)
            end
            | [] => None
          end in
          go(xs, 0)",
    );
}
