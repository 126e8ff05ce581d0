//! Hints, hover, completion and Evaluate, in the selected call.

use expect_test::expect;
use filbert_ide::{
    TextSize, actions::select, completion::complete, evaluate::evaluate,
    inspector::InstanceRef,
};

use super::{Editor, MEANS};

#[test]
fn each_function_shows_its_call_in_the_failing_test() {
    expect![[r#"
        let sum = fun xs -> «xs = [500, 501] ⇒ 1001» «call 4 of 10, test on line 12»
          case xs
          | [] => 0
          | h :: t => h + sum(t) «◀ h = 500, t = [501]»
          end
        in
        let mean = fun ys -> «ys = [500, 501] ⇒ 500» «call 2 of 4, test on line 12»
          let total = sum(ys) in «= 1001»
          total / length(ys)
        in
        test mean([10, 30]) == 20 end; «✓»
        test mean([500, 501]) == 501 end; «✗ 500 ≠ 501»
        map([[1, 2], []], mean) «⇒ [1, 0 / 0]»
    "#]]
    .assert_eq(&Editor::open(MEANS).hinted());
}

#[test]
fn without_a_failing_test_it_is_the_call_that_fails_and_else_the_first() {
    let mut editor = Editor::open(MEANS);
    editor.replace("== 501", "== 500");
    expect!["let mean = fun ys -> «ys = [] ⇒ 0 / 0» «call 4 of 4»"]
        .assert_eq(&editor.line("let mean"));

    editor.replace(", []]", "]");
    expect!["let mean = fun ys -> «ys = [10, 30] ⇒ 20» «call 1 of 3, test on line 11»"]
        .assert_eq(&editor.line("let mean"));
}

#[test]
fn a_failing_test_shows_the_last_of_its_calls_and_the_outermost() {
    let editor = Editor::open(
        "\
let count = fun n ->
  if n == 0 then 0 else 1 + count(n - 1)
in
let unrelated = fun n ->
  n
in
hint \"counts\" test map([1, 2, 3], count) == [] end;
unrelated(7)",
    );
    expect![[r#"
        let count = fun n -> «n = 3 ⇒ 3» «call 6 of 9, test "counts"»
          if n == 0 then 0 else 1 + count(n - 1) «◀ else»
        in
        let unrelated = fun n -> «n = 7 ⇒ 7» «call 1 of 1, from line 8»
          n
        in
        hint "counts" test map([1, 2, 3], count) == [] end; «✗ [1, 2, 3] ≠ [] (index 0: 1 ≠ end of list)»
        unrelated(7) «⇒ 7»
    "#]].assert_eq(&editor.hinted());
}

#[test]
fn an_inner_function_shows_a_call_of_the_closure_that_the_outer_call_made() {
    let editor = Editor::open(
        "\
let scale = fun (xs, factor) ->
  if factor == 0 then
    []
  else
    map(xs, fun x ->
      x * factor)
in
(scale([1, 2], 10), scale([3], 0), scale([4, 5], 100))",
    );
    let mut seen = String::new();
    for _ in 0..3 {
        seen += &format!("{}\n  {}\n", editor.line("let scale"), editor.line("map("));
        editor.perform("let scale", "Next call");
    }
    expect![[r#"
        let scale = fun (xs, factor) -> «xs = [1, 2], factor = 10 ⇒ [10, 20]» «call 1 of 3»
          map(xs, fun x -> «x = 1 ⇒ 10» «call 1 of 4»
        let scale = fun (xs, factor) -> «xs = [3], factor = 0 ⇒ []» «call 2 of 3»
          map(xs, fun x ->
        let scale = fun (xs, factor) -> «xs = [4, 5], factor = 100 ⇒ [400, 500]» «call 3 of 3»
          map(xs, fun x -> «x = 4 ⇒ 400» «call 3 of 4»
    "#]].assert_eq(&seen);
}

#[test]
fn every_form_of_function_has_its_header() {
    let editor = Editor::open(
        "\
let add = fun a -> fun b -> a + b in
let twice(n: Int): Int = n * 2 in
let id = typfun t -> fun x: t -> x in
let (even, odd) = (
  fun n -> n == 0 || odd(n - 1),
  fun n -> n != 0 && even(n - 1)
) in
module M = {
  let base = 2 * 50;
  let over = fun _ -> base
} in
let never = fun n -> n in
(add(1)(2), twice(4), id@<Int>(5), even(1), M.over(6), map([7], add(_)))",
    );
    expect![[r#"
        let add = fun a -> fun b -> a + b in «a = 1, b = 2 ⇒ 3» «call 1 of 1»
        let twice(n: Int): Int = n * 2 in «n = 4 ⇒ 8» «call 1 of 1»
        let id = typfun t -> fun x: t -> x in «x = 5 ⇒ 5» «call 1 of 1»
        let (even, odd) = (
          fun n -> n == 0 || odd(n - 1), «n = 1 ⇒ false» «call 1 of 1»
          fun n -> n != 0 && even(n - 1) «n = 0 ⇒ false» «call 1 of 1»
        ) in
        module M = {
          let base = 2 * 50; «= 100»
          let over = fun _ -> base «_ = 6 ⇒ 100» «call 1 of 1»
        } in «M = (base=100, over=<fun over>)»
        let never = fun n -> n in
        (add(1)(2), twice(4), id@<Int>(5), even(1), M.over(6), map([7], add(_))) «⇒ (3, 8, 5, false, 100, [<fun>])»
    "#]].assert_eq(&editor.hinted());
}

#[test]
fn a_line_shows_the_error_and_what_differs_and_nothing_that_it_says_itself() {
    let editor = Editor::open(
        "\
let flag = True in
let open = ? in
let f = fun (n, same) ->
  let limit = 10 in
  let bad: Int = \"a\" in
  ?
in
(f(1, 0), f(2, 0))",
    );
    expect![[r#"
        let flag = True in «⚠ The truth values are `true` and `false`. Write `true` ins…»
        let open = ? in
        let f = fun (n, same) -> «n = 1, same = 0 ⇒ ?4:1» «call 1 of 2»
          let limit = 10 in
          let bad: Int = "a" in «⚠ Expected `Int`, found `String`.» «?3:1 n = 1, limit = 10, same = 0» «+1 more»
          ? «?4:1 n = 1, bad = {! "a" !}, limit = 10, same = 0» «?4:2 n = 2»
        in
        (f(1, 0), f(2, 0)) «⇒ (?4:1, ?4:2)»
    "#]].assert_eq(&editor.hinted());
}

#[test]
fn long_values_give_way_to_short_ones_and_the_line_fits_the_screen() {
    let editor = Editor::open(
        "let at = fun (xs, i, j) ->\n  xs\nin\nlength(at(range(1, 900), 2, 5))",
    );
    let line = editor.line("let at");
    expect!["let at = fun (xs, i, j) -> «xs = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, …, i = 2, j = 5 ⇒ [1, 2, 3, 4, 5, …» «call 1 of 1»"].assert_eq(&line);
    assert!(line.replace(['«', '»'], "").chars().count() <= 120);
}

#[test]
fn an_endless_item_shows_the_calls_so_far() {
    let editor = Editor::open(
        "let spin = fun n ->\n  let next = n + 1 in\n  spin(next)\nin\nspin(0)",
    );
    expect![[r#"
        let spin = fun n -> «n = 0 ⇒ …» «call 1 of 999,999+»
          let next = n + 1 in «= 1»
          spin(next)
        in
        spin(0) «⇒ <paused>»
    "#]]
    .assert_eq(&editor.hinted());
    editor.perform("let next", "Next call");
    expect!["let next = n + 1 in «= 2»"].assert_eq(&editor.line("let next"));
}

#[test]
fn hover_gives_the_value_in_the_selected_call_and_a_few_others() {
    let editor = Editor::open(MEANS);
    let hovers =
        ["/ length", "total /", "0\n  | h", "== 20"].map(|needle| editor.hover(needle));
    expect![[r#"
        total / length(ys) : Int = 500
        In call 2 of 4, test on line 12: `mean([500, 501])`
        In other calls:
        20
        1
        0 / 0

        total : Int = 1001
        In call 2 of 4, test on line 12: `mean([500, 501])`
        In other calls:
        40
        3
        0

        0 : Int

        mean([10, 30]) == 20 : Bool = true
    "#]]
    .assert_eq(&hovers.join("\n"));

    editor.perform("let mean", "Go to call 4");
    expect![[r#"
        h + sum(t) : Int
        Not evaluated in call 10 of 10: `sum([])`
        In other calls:
        30
        40
        501
        1001
        …
    "#]]
    .assert_eq(&editor.hover("+ sum"));
}

#[test]
fn a_closure_that_a_later_item_calls_shows_what_it_captured() {
    let editor = Editor::open(
        "\
let adder = fun a ->
  let unused = 0 in
  fun b -> a + b
in
let one = adder(1) in
let two = adder(2) in
two(10)",
    );
    editor.perform("a + b", "Go to a call that runs this");
    expect![[r#"
        a : ? = 2
        Expected `Int`.
        In call 2 of 2: `adder(2)`
        In other calls:
        1
    "#]]
    .assert_eq(&editor.hover("a + b"));
}

#[test]
fn evaluate_watches_and_completion_need_no_hole() {
    let editor = Editor::open(MEANS);
    let live = editor.live();
    expect!["2 : Int, in call 2 of 4"]
        .assert_eq(&evaluate(live, editor.find("length(ys)")));

    let cursor = editor.find("total /").start();
    let watch = serde_json::json!(live.inspect(cursor, &["total * 2".into()]).watches[0]);
    assert_eq!(watch["value"]["parts"][0]["text"], "2002");

    let completions = complete(&editor.analysis, Some(live), cursor + TextSize::new(2));
    let total = completions.items.iter().find(|item| item.label == "total").unwrap();
    expect!["Int = 1001"].assert_eq(total.detail.as_ref().unwrap());
}

#[test]
fn an_inner_function_sees_the_variables_that_it_does_not_capture() {
    let editor = Editor::open(
        "let f = fun n -> let m = n * 2 in map([1], fun x -> x + 0) in (f(3), f(4))",
    );
    editor.perform("let f", "Next call");
    let watches = editor
        .live()
        .inspect(editor.find("x + 0").start(), &["m + x".into()])
        .watches;
    assert_eq!(serde_json::json!(watches[0])["value"]["parts"][0]["text"], "9");
}

#[test]
fn a_probe_follows_the_selected_call_and_lists_all_its_samples() {
    let editor = Editor::open(
        "let f = fun n ->\n  ^^probe(n * n)\nin\nf(2);\nmap(range(3, 6), f)",
    );
    editor.perform("^^probe", "Previous call");
    expect!["^^probe(n * n) «» 5× 4 | 9 | 16 | 25 | ▸36»"]
        .assert_eq(&editor.line("^^probe"));
    expect![[r#"
        ^^probe(n * n) : Int = 36
        In call 5 of 5: `f(6)`
        All 5 samples:
          4
          9
          16
          25
        ▸ 36
    "#]]
    .assert_eq(&editor.hover("^^probe"));
}

#[test]
fn a_hole_and_its_function_show_the_same_call() {
    // The result numbers the instances backwards: the last call has `?1:1`.
    let editor = Editor::open(
        "let f = fun n ->\n  let d = n * 2 in\n  ?\nin\nlet a = f(1) in\nlet b = f(2) in\n[f(3), b, a]",
    );
    let both = || {
        format!(
            "{}\n{}\n",
            editor.line("let f"),
            editor.line("  ?").split(" «").nth(1).unwrap()
        )
    };
    let mut seen = both();
    editor.perform("let d", "Next call");
    seen += &both();
    select(editor.live(), InstanceRef { hole: 0, index: 1 }).unwrap();
    seen += &both();
    expect![[r#"
        let f = fun n -> «n = 3 ⇒ ?1:1» «call 3 of 3»
        ?1:1 d = 6, n = 3»
        let f = fun n -> «n = 1 ⇒ ?1:3» «call 1 of 3»
        ▸ ?1:3 d = 2, n = 1»
        let f = fun n -> «n = 2 ⇒ ?1:2» «call 2 of 3»
        ▸ ?1:2 d = 4, n = 2»
    "#]]
    .assert_eq(&seen);
}

#[test]
fn a_closure_and_its_maker_agree_across_items() {
    let mut editor = Editor::open(
        "\
let make = fun k ->
  let base = k * 100 in
  fun x ->
    base + x in
let a = make(1) in
let b = make(2) in
test a(5) == 105 end;
test b(7) == 0 end",
    );
    let both = |editor: &Editor| {
        format!("{}\n  {}\n", editor.line("let make"), editor.line("fun x"))
    };
    let mut seen = both(&editor);
    editor.perform("let base", "Next call");
    seen += &both(&editor);
    editor.perform("base + x", "Next call");
    seen += &both(&editor);

    // With no focus at all, the inner function follows the outer one's first
    // call.
    editor = Editor::open(
        &editor
            .analysis
            .text()
            .replace("a(5) == 105", "b(5) == 205")
            .replace("b(7) == 0", "a(7) == 107"),
    );
    seen += &both(&editor);
    expect![[r#"
        let make = fun k -> «k = 2 ⇒ <fun>» «call 2 of 2, from line 6»
          fun x -> «x = 7 ⇒ 207» «call 2 of 2, test on line 8»
        let make = fun k -> «k = 1 ⇒ <fun>» «call 1 of 2»
          fun x -> «x = 5 ⇒ 105» «call 1 of 2, test on line 7»
        let make = fun k -> «k = 2 ⇒ <fun>» «call 2 of 2, from line 6»
          fun x -> «x = 7 ⇒ 207» «call 2 of 2, test on line 8»
        let make = fun k -> «k = 1 ⇒ <fun>» «call 1 of 2»
          fun x -> «x = 7 ⇒ 107» «call 2 of 2, test on line 8»
    "#]]
    .assert_eq(&seen);
}

#[test]
fn a_header_has_many_short_arguments_and_those_without_a_name() {
    let editor = Editor::open(
        "\
let many = fun (alpha, beta, gamma, delta, epsilon, zeta) ->
  alpha in
let pair = fun (a, b) ->
  a in
let add = fun a ->
  fun b ->
    a + b in
(many(1, 2, 3, 4, 5, 6), pair(?), map([2], add(1)))",
    );
    expect![[r#"
        let many = fun (alpha, beta, gamma, delta, epsilon, zeta) -> «alpha = 1, beta = 2, gamma = 3, delta = 4, epsilon = 5, zeta = 6 ⇒ 1» «call 1 of 1»
          alpha in
        let pair = fun (a, b) -> «a, b = ?1:1 ⇒ let (a, b) = ?1:1 in a» «call 1 of 1»
          a in
        let add = fun a -> «a = 1 ⇒ <fun>» «call 1 of 1»
          fun b -> «b = 2 ⇒ 3» «call 1 of 1»
            a + b in
        (many(1, 2, 3, 4, 5, 6), pair(?), map([2], add(1))) «⇒ (1, (let (a, b) = ?1:1 in a), [3])»
        a + b : Int = 3
        In call 1 of 1: `add(…)(2)`
    "#]].assert_eq(&(editor.hinted() + &editor.hover("+ b")));
}
