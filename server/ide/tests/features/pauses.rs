//! What is shown of items that have not finished.

use std::time::Duration;

use filbert_dynamics::Verdict;
use filbert_ide::{Analysis, Limits, Outcome, Progress, Session, suggest};

use crate::{LIMITS, with_live};

/// Functions that never end, or end only for some arguments.
const ENDLESS: &str = "\
    let spin: Int -> Int = fun n -> spin(n + 1) in
    let even: Int -> Bool = fun n -> n == 0 || even(n - 2) in\n";

/// The mark of each test, in source order.
fn marks(outcome: &Outcome) -> String {
    let mark = |verdict| match verdict {
        Verdict::Passed => '✓',
        Verdict::Indeterminate => '?',
        Verdict::Failed => '✗',
    };
    outcome.tests().iter().map(|test| mark(test.verdict)).collect()
}

/// Checks the [`marks`] of a text that may use the [`ENDLESS`] functions.
#[track_caller]
fn check_marks(text: &str, expected: &str) {
    let found = with_live(&format!("{ENDLESS}{text}"), |live, _| marks(live.outcome));
    assert_eq!(found, expected);
}

#[test]
fn a_test_that_is_paused_is_indeterminate() {
    check_marks("test even(4) end; test !even(3) end; 0", "✓?");
    check_marks("test let n = spin(0) in n > 0 end", "?");
    check_marks("test length(range(1, 999999999999)) > 0 end", "?");
}

#[test]
fn so_is_a_test_that_its_paused_item_has_yet_to_reach() {
    check_marks("(test true end; test false end; spin(0); test true end)", "✓✗?");
    check_marks("[test true end, test even(1) end, test false end]", "✓??");
    check_marks("module M = { test even(1) end; test true end } in 0", "??");
    check_marks("let check = fun n -> test n > 0 end in check(spin(0))", "?");
}

#[test]
fn so_is_a_test_that_waits_for_a_paused_definition() {
    let slow = "let slow = range(1, spin(0)) in";
    check_marks(&format!("{slow} test slow == [] end"), "?");
    check_marks(&format!("{slow} if slow == [] then test true end else ()"), "?");
    check_marks(
        &format!("{slow} let xs = 1 :: slow in map(xs, fun x -> test x > 0 end)"),
        "?",
    );
    check_marks(
        "let apply = (spin(0); fun f -> f(1)) in apply(fun n -> test n > 0 end)",
        "?",
    );
}

#[test]
fn a_test_has_not_passed_while_a_paused_item_may_repeat_it() {
    let check = "let check = fun n -> test even(n) end in";
    check_marks(&format!("{check} check(2); check(3)"), "?");
    check_marks(
        &format!("{check} let all = fun ns -> map(ns, check) in all([2, 3])"),
        "?",
    );
    check_marks("map([0, 1], fun n -> test n > 0 end; spin(n))", "✗");
}

#[test]
fn a_pause_leaves_alone_the_tests_that_it_cannot_reach() {
    let check = "let check = fun n -> test n > 0 end in";
    check_marks(&format!("{check} spin(0)"), "");
    check_marks(&format!("{check} let n = (check(1); 1) in spin(n)"), "✓");
    check_marks(&format!("{check} let slow = spin(0) in (check(1), slow)"), "✓");
    check_marks(
        "module M = { let check = fun n -> test n > 0 end; let go = fun n -> spin(n) } in
         M.check(1); M.go(0)",
        "✓",
    );
}

#[test]
fn a_test_that_is_still_running_is_counted() {
    let analysis = Analysis::of(&format!("{ENDLESS}test even(1) end; test true end"));
    let mut session = Session::new(Limits { goes_ahead: true, ..LIMITS });
    session.load(analysis.program.clone());
    while session.advance() == Progress::Working {}

    assert_eq!(session.progress(), Progress::Running);
    assert_eq!(marks(&session.outcome().unwrap()), "?✓");
}

#[test]
fn a_fill_is_not_said_to_pass_a_test_that_does_not_finish() {
    let text = "let f: Int -> Int = fun n -> ? in
        test f(2) == 2 end; test f(5) == 5 end; test range(1, 999999999999) == [] end";
    let search =
        suggest::start(Analysis::of(text), 0, Duration::from_secs(600), |_| true);
    let found = search.unwrap().join().unwrap();
    assert_eq!(found.suggestions[0].tests.to_string(), "2 passed, 1 indeterminate");
}
