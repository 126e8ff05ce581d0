//! Code actions, and the search that fills a hole from the tests.

use std::time::Duration;

use expect_test::{Expect, expect};
use filbert_ide::{
    Analysis, Live, TextEdit, TextRange,
    actions::{ActionKind, actions, select},
    diagnostics,
    inspector::InstanceRef,
    suggest,
};

use crate::{lines, with_live};

/// A search is stopped after this many candidates, rather than after some time,
/// so that its answer does not depend on the machine.
const MAX_CANDIDATES: u64 = 20_000;

/// The titles of the actions for a range, one to a line.
pub fn titles(live: Live, range: TextRange) -> String {
    let all = actions(live.analysis, Some(live), range);
    lines(all.into_iter().map(|action| action.title))
}

/// A marked text after the first action whose title begins with `title`.
fn apply(title: &str, marked: &str) -> String {
    with_live(marked, |live, range| {
        let all = actions(live.analysis, Some(live), range);
        let Some(action) = all.iter().find(|action| action.title.starts_with(title))
        else {
            panic!("no {title} in {marked}: {all:#?}");
        };
        let edited = TextEdit::apply_all(&action.edits, live.analysis.text());
        if action.kind == ActionKind::Mend {
            let before = diagnostics::of_text(live.analysis);
            let after = diagnostics::of_text(&Analysis::of(&edited));
            assert!(after.len() < before.len(), "{title} mends nothing in {marked}");
        }
        edited
    })
}

/// Checks the texts that result from some cases, each a title and a marked
/// text.
pub fn check_edits(cases: &[(&str, &str)], expected: Expect) {
    let edited = cases.iter().map(|(title, marked)| apply(title, marked));
    expected.assert_eq(&lines(edited));
}

/// The message that ends a search for a fill of a text's first hole.
fn search(text: &str) -> String {
    let ample_time = Duration::from_secs(60);
    let goes_on = |tried| tried < MAX_CANDIDATES;
    let thread = suggest::start(Analysis::of(text), 0, ample_time, goes_on).unwrap();
    thread.join().unwrap().message
}

#[test]
fn fills_go_by_the_values_seen_when_types_are_unknown() {
    let text = r#"map([(1, "a"), (2, "b")], fun (n, s) -> "x" ++ $0?)"#;
    expect![[r#"
        Fill with s  ⇒ "a" | "b"
        Next instance
        Previous instance
        Evaluate
        Show steps
    "#]]
    .assert_eq(&with_live(text, titles));
}

#[test]
fn a_hole_offers_the_search_and_then_each_kind_of_fill() {
    let text = "let f: Int -> Bool = fun n ->
  if n == 0 then true else let below = f(n - 1) in $0?
in
test f(2) end";
    expect![[r#"
        Fill from tests
        Fill with below  ⇒ true | ?1:1
        Fill with case below | true => ? | false => ? end
        Fill with true
        Fill with false
        Fill with f(?)
        Next instance
        Previous instance
        Evaluate
        Show steps
    "#]]
    .assert_eq(&with_live(text, titles));
}

#[test]
fn a_hole_offers_the_instances_in_its_closure_and_the_way_back() {
    let text = "let f: Int -> Bool = fun n ->
  if n == 0 then true else let below = f(n - 1) in $0?
in
f(2)";
    with_live(text, |live, cursor| {
        let outer = titles(live, cursor);
        assert!(outer.contains("Go to instance ?1:2 in below\n"), "{outer}");

        select(live, InstanceRef { hole: 0, index: 1 }).unwrap();
        let inner = titles(live, cursor);
        assert!(inner.contains("Go to instance ?1:1, which holds this one\n"), "{inner}");
    });
}

#[test]
fn fills_introduce_refine_and_split() {
    check_edits(
        &[
            ("Fill with fun", "let f: (Int, [Bool]) -> Int = $0? in f"),
            ("Fill with (", "let p: (x=Int, y=Int) = $0? in p"),
            ("Fill with ? ::", "length($0?)"),
            (
                "Fill with area",
                "let area: (Int, Int) -> Int = fun (w, h) -> w * h in 1 + $0?",
            ),
            ("Fill with row.age", "let row = (name=\"A\", age=3) in 2 *$0"),
            (
                "Fill with case",
                "type Shape = Dot + Box(Int, Int) in\nlet f: Shape -> Int = fun n ->\n  $0?\nin f",
            ),
            ("Add the missing", "type T = A + B(Int) + C in\n$0case A\n| A => 1\nend"),
            ("Fill with [Int]", "let xs: $0? = [1, 2] in xs"),
        ],
        expect![[r#"
            let f: (Int, [Bool]) -> Int = fun (n, xs) -> ? in f
            let p: (x=Int, y=Int) = (x=?, y=?) in p
            length(? :: ?)
            let area: (Int, Int) -> Int = fun (w, h) -> w * h in 1 + area(?, ?)
            let row = (name="A", age=3) in 2 * row.age
            type Shape = Dot + Box(Int, Int) in
            let f: Shape -> Int = fun n ->
              case n
              | Dot => ?
              | Box(n2, n3) => ?
              end
            in f
            type T = A + B(Int) + C in
            case A
            | A => 1
            | B(_) => ?
            | C => ?
            end
            let xs: [Int] = [1, 2] in xs
        "#]],
    );
}

#[test]
fn mends_remove_their_error() {
    check_edits(
        &[
            ("Fill with [", "let pivot = 1 in [0] @ $0pivot"),
            ("Change `+`", "$01.5 + 2.0"),
            ("Fill with string_of_int", "\"n = \" ++ $0abs(1)"),
            ("Fill with 2", "string_of_int($02.0)"),
            ("Change to", "let total = 1 in $0totl"),
            ("Define", "1 + $0twice(2, true)"),
            ("Insert `in`", "$0let a = 1\nlet b = 2 in a + b"),
            ("Insert `end`", "$0case 1 | _ => 2"),
            ("Insert `)`", "$0abs(1 + 2"),
        ],
        expect![[r#"
            let pivot = 1 in [0] @ [pivot]
            1.5 +. 2.0
            "n = " ++ string_of_int(abs(1))
            string_of_int(2)
            let total = 1 in total
            let twice = fun (x, x2) -> ? in
            1 + twice(2, true)
            let a = 1 in
            let b = 2 in a + b
            case 1 | _ => 2 end
            abs(1 + 2)
        "#]],
    );
}

#[test]
fn wrapping_and_unwrapping_keep_the_meaning() {
    check_edits(
        &[
            ("Wrap in ^^probe", "1 + $02 * 3$1"),
            ("Wrap in {!", "1 + $02 * 3$1"),
            ("Unwrap", "2 * {! $01 + 3 !}"),
        ],
        expect![[r#"
            1 + ^^probe(2 * 3)
            1 + {! 2 * 3 !}
            2 * (1 + 3)
        "#]],
    );
}

#[test]
fn the_search_solves_or_says_plainly_that_it_cannot() {
    let texts = [
        "let f: [Int] -> Int = fun xs -> case xs | [] => 1 | x :: rest => ? end in
         test f([4]) == 4 end; test f([2, 3, 5]) == 30 end",
        "let f: Int -> Int = ? in test f(3) == 9 end; test f(7) == 49 end",
        "type Opt = None + Some(Int) in
         let f: (Opt, Int) -> Int = fun (o, d) -> ? in
         test f(None, 3) == 3 end; test f(None, 8) == 8 end;
         test f(Some(5), 1) == 5 end; test f(Some(2), 9) == 2 end",
        "let f: poly A -> [A] -> Int =
           typfun A -> fun xs -> case xs | [] => 0 | _ :: rest => ? end in
         test f@<Int>([4]) == 1 end; test f@<Bool>([true, true, false]) == 3 end",
        "let f: Int -> Int = fun n -> if n == 0 then 0 else ? in
         test f(3) == 6 end; test f(4) == 10 end; test f(500) == 125250 end",
        "let f: Int -> Int = fun n -> ? in
         test f(1) == 8191 end; test f(2) == 70001 end",
        "let f: Int -> Int = fun n -> ? in f(1)",
    ];
    expect![[r#"
        `x * f(rest)` passes every test.
        `fun n -> n * n` passes every test.
        `case o | None => d | Some(n) => n end` passes every test.
        `1 + f@<A>(rest)` passes every test.
        `n + f(n - 1)` passes every test.
        No fill passes every test. The best passes 1 of 2.
        No test depends on this hole. Write a `test … end` that reaches it.
    "#]]
    .assert_eq(&lines(texts.map(search)));
}
