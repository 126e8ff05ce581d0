//! The calls that lead to a failure, and how a paused recursion began.

use expect_test::expect;
use filbert_ide::{calls::cause, diagnostics::of_run};

use super::{Editor, MEANS};
use crate::lines;

/// The code of each diagnostic of the run, with its cause.
fn causes(text: &str) -> String {
    let editor = Editor::open(text);
    lines(of_run(&editor.outcome).iter().map(|diagnostic| {
        let cause = cause(&editor.outcome, diagnostic).unwrap();
        let mut parts = vec![diagnostic.code.to_string()];
        for (site, call) in cause.calls.iter().take(3) {
            parts.push(format!("{call} at `{}`", &text[*site]));
        }
        if cause.hidden_calls > 0 {
            parts.push(format!(
                "{} listed, {} more",
                cause.calls.len(),
                cause.hidden_calls
            ));
        }
        parts.extend(cause.beginning);
        parts.join("; ")
    }))
}

#[test]
fn each_kind_of_mishap_in_a_function_has_its_calls() {
    expect![[r#"
        run-time-error; mean([]) at `map([[1, 2], []], mean)`
        failed-test
    "#]]
    .assert_eq(&causes(MEANS));
    expect![[r#"
        failed-cast; cast("a") at `cast("a")`; all(1) at `all(1)`
        no-answer; first([]) at `first([])`; all(1) at `all(1)`
        failed-test; check(2) at `check(n + 1)`; all(1) at `all(1)`
    "#]]
    .assert_eq(&causes(
        "\
let cast = fun x -> x + 1 in
let first = fun xs -> head(xs) in
let check = fun n -> test n < 2 end in
let all = fun n -> (cast(\"a\"), first([]), check(n), check(n + 1)) in
all(1)",
    ));
}

#[test]
fn a_tail_call_keeps_its_caller_and_a_deep_stack_is_counted() {
    expect![[r#"
        run-time-error; go(0) at `go(n - 1)`; go(1) at `go(n - 1)`; go(2) at `go(n - 1)`; 20 listed, 2981 more
    "#]].assert_eq(&causes(
        "let go = fun n -> if n == 0 then 1 / n else go(n - 1) in go(3000)",
    ));
}

#[test]
fn a_paused_item_shows_the_recursion_that_it_is_paused_in() {
    let programs = [
        "let fact = fun n -> n * fact(n - 1) in fact(2)",
        "let (even, odd) = (fun n -> odd(n - 1), fun n -> even(n - 1)) in \
         let main = fun n -> even(n) in main(100)",
        // The recursion that leads there is not to blame.
        "let away = fun n -> away(n + 1) in \
         let near = fun n -> if n == 0 then away(0) else near(n - 1) in near(100)",
        // The first loop is long too, but it ends.
        "let down = fun n -> if n == 0 then 0 else down(n - 1) in \
         let up = fun n -> up(n + 100) in up(down(100000))",
    ];
    expect![[r#"
        paused; fact(2) → fact(1) → fact(0) → fact(-1) → fact(-2) → fact(-3) → fact(-4) → fact(-5) → …
        paused; even(100) → odd(99) → even(98) → odd(97) → even(96) → odd(95) → even(94) → odd(93) → …
        paused; away(0) → away(1) → away(2) → away(3) → away(4) → away(5) → away(6) → away(7) → …
        paused; up(0) → up(100) → up(200) → up(300) → up(400) → up(500) → up(600) → up(700) → …
    "#]].assert_eq(&programs.map(causes).concat());
}
