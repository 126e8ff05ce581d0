//! **Show steps**: where it starts, which calls it folds, and how it wraps.

use expect_test::expect;
use filbert_ide::steps;

use crate::{lines, with_live};

const FUNCTIONS: &str = "\
let double = fun n: Int -> n * 2 in
let fact(n: Int): Int = if n == 0 then 1 else n * fact(n - 1) in
let add = fun a: Int -> fun b: Int -> a + b in
let id: poly a -> a -> a = typfun a -> fun x -> x in
";

/// The steps at the mark in a text that follows [`FUNCTIONS`], or the refusal.
fn steps_at(marked: &str) -> String {
    let marked = format!("{FUNCTIONS}{marked}");
    with_live(&marked, |live, range| steps::of_selection(live, range, false))
        .unwrap_or_else(|refusal| refusal)
}

#[test]
fn a_cursor_means_the_test_or_the_expression_around_it() {
    let cases = [
        "1 + 1;\ntest dou$0ble(1) == 2 end;\n0",
        "1 + 1;\ntest double(1) == 2 end; $0\n0",
        "1 + 1;\n1 + dou$0ble(2)",
        "1 + 1;\n1 + double(2)$0",
        "1 + 1;\n$0  1 + double(2)",
        "1 + 1;\n1 + a$0dd(1)(2)",
        "1 + 1;\nSome(2 $0* 3) == None",
        "1 + 1;\nlet $0six = 2 * 3 in 0",
        "1 + 1;\nlet six = (let k = 3 in dou$0ble(k)) in 0",
        "1 + 1;\nmap([5], fun n -> dou$0ble(n))",
        "1 + 1;\nlet $0f = fun n: Int -> n * 3 + ? in f(7)",
        "1 + 1;\n# a $0comment #\n0",
        "1 + 1;\ntype $0T = Int in\n0",
        "1 + 1;\nhide $v * $v in\n$02 * 3",
    ];
    let first_line = |marked| steps_at(marked).lines().next().unwrap().to_string();
    expect![[r#"
        test «double(1)» == 2 end
        test «double(1)» == 2 end
        «double(2)»
        1 + «double(2)»
        1 + «double(2)»
        «add(1)»(2)
        Some(«2 * 3») == None
        «2 * 3»
        «double(3)»
        «double(5)»
        «7 * 3» + ?
        «1 + 1»; …
        «1 + 1»; …
        «1 + 1»; …
    "#]]
    .assert_eq(&lines(cases.map(first_line)));
}

#[test]
fn the_very_start_and_a_selection_of_everything_mean_the_program() {
    let steps_of =
        |marked| with_live(marked, |live, at| steps::of_selection(live, at, false));
    let at_start = steps_of("$0let f = fun n -> n in let k = f(1) in k + 1").unwrap();
    let selected = steps_of("$0let f = fun n -> n in let k = f(1) in k + 1$1").unwrap();
    assert_eq!(at_start, selected);
    expect![[r#"
        let k = «f(1)» in …
          ↦ call of f, 1 step
        «let k = 1 in …»
          ↦ ITLet
        «1 + 1»
          ↦ ITOperator
        2

        This is a value.
        To see the steps inside a call, select only that call.
    "#]]
    .assert_eq(&at_start);
}

#[test]
fn each_call_in_a_test_is_one_step() {
    let text = "$0test fact(3) + add(1)(2) == id@<Int>(length(map([?], double))) end";
    expect![[r#"
        test «fact(3)» + add(1)(2) == id@<Int>(length(map([?], double))) end
          ↦ call of fact, 18 steps
        test 6 + «add(1)(2)» == id@<Int>(length(map([?], double))) end
          ↦ call of add, 3 steps
        test «6 + 3» == id@<Int>(length(map([?], double))) end
          ↦ ITOperator
        test 9 == «id@<Int>»(length(map([?], double))) end
          ↦ ITTypLam
        test 9 == id(length(«map([?], double)»)) end
          ↦ call of map, 6 steps
        test 9 == id(«length([? * 2])») end
          ↦ ITBuiltin
        test 9 == «id(1)» end
          ↦ call of id, 1 step
        test «9 == 1» end
          ↦ ITOperator
        test false end

        The test fails.
        To see the steps inside a call, select only that call.
    "#]]
    .assert_eq(&steps_at(text));
}

#[test]
fn an_expression_that_is_one_call_is_entered() {
    let all = ["$0fact(double(1))", "$0id@<Int>(double(1))", "$0map([1, 2], double)"];
    expect![[r#"
        fact(«double(1)»)
          ↦ call of double, 2 steps
        «fact(2)»
          ↦ ITLam
        if «2 == 0» then 1 else 2 * fact(2 - 1)
          ↦ ITOperator
        «if false then 1 else 2 * fact(2 - 1)»
          ↦ ITIf
        2 * fact(«2 - 1»)
          ↦ ITOperator
        2 * «fact(1)»
          ↦ call of fact, 8 steps
        «2 * 1»
          ↦ ITOperator
        2

        This is a value.
        To see the steps inside a call, select only that call.

        «id@<Int>»(double(1))
          ↦ ITTypLam
        id(«double(1)»)
          ↦ call of double, 2 steps
        «id(2)»
          ↦ ITLam
        2

        This is a value.
        To see the steps inside a call, select only that call.

        «double(1)» :: map([2], double)
          ↦ call of double, 2 steps
        2 :: «map([2], double)»
          ↦ call of map, 6 steps
        [2, 4]

        This is a value.
        To see the steps inside a call, select only that call.

    "#]]
    .assert_eq(&lines(all.map(steps_at)));
}

#[test]
fn an_endless_call_is_given_up() {
    let text = "let spin(n: Int): Int = spin(n) in\n$0test spin(0) == 1 end";
    let steps = steps_at(text);
    let start = "test spin(0) == 1 end\n\nStopped here for lack of time, ";
    assert!(steps.starts_with(start), "{steps}");
    assert!(steps.ends_with(" into a call of spin.\n"), "{steps}");
}

#[test]
fn a_long_expression_is_wrapped_and_then_cut_to_its_redex() {
    let text = r#"$0(
        let greeting = "in the end, a string is never broken, whatever is inside it" in
        let numbers = [1000000, 2000000, 3000000, 4000000, 5000000, 6000000, 7000000, 8000000] in
        case (greeting, 1 + 1)
        | ("", _) => []
        | (_, 0) => if greeting == "a rather long string to compare it with" then numbers else numbers @ [1]
        | _ => [0]
        end)"#;
    expect![[r#"
        «let greeting = "in the end, a string is never broken, whatever is inside it" in
        let numbers =
          [1000000, 2000000, 3000000, 4000000, 5000000, 6000000, 7000000, 8000000] in
        case (greeting, 1 + 1)
        | ("", _) => []
        | (_, 0) =>
          if greeting == "a rather long string to compare it with" then numbers
          else numbers @ [1]
        | _ => [0]
        end»
          ↦ ITLet

        «let numbers =
          [1000000, 2000000, 3000000, 4000000, 5000000, 6000000, 7000000, 8000000] in
        case ("in the end, a string is never broken, whatever is inside it", 1 + 1)
        | ("", _) => []
        …»
          ↦ ITLet

        case ("in the end, a string is never broken, whatever is inside it", «1 + 1»)
        | ("", _) => []
        | (_, 0) =>
          if "in the end, a string is never broken, whatever is inside it"
        …
          ↦ ITOperator

        «case ("in the end, a string is never broken, whatever is inside it", 2)
        | ("", _) => []
        | (_, 0) =>
          if "in the end, a string is never broken, whatever is inside it"
        …»
          ↦ ITCase

        [0]

        This is a value.
    "#]]
    .assert_eq(&steps_at(text));
}

#[test]
fn a_value_that_shares_its_parts_is_compared_in_time() {
    let text = format!("let x = 1 in {} x == x", "let x = (x, x) in ".repeat(24));
    let steps = with_live(&text, |live, start| steps::of_selection(live, start, false));
    let steps = steps.unwrap();
    assert!(steps.ends_with("true\n\nThis is a value.\n"), "{steps}");
}
