//! Moving among calls, and keeping the selection through edits.

use expect_test::expect;
use filbert_ide::calls::{Destination, Move, go};

use super::{Editor, MEANS};

const FIB: &str = "\
let fib = fun n ->
  if n < 2 then n else fib(n - 1) + fib(n - 2)
in
fib(3)";

/// Makes some moves, with the cursor going where each arrives.
fn walk(editor: &Editor, start: &str, moves: &[Move]) -> String {
    let mut cursor = editor.find(start).start();
    let mut seen = String::new();
    for &step in moves {
        let arrival =
            go(editor.live(), cursor, &Destination::Move(step)).unwrap().unwrap();
        cursor = arrival
            .range
            .map_or(cursor, |span| editor.analysis.offset(span.start));
        let line = editor.analysis.lines.line(cursor) + 1;
        seen += &format!("{step:?}, to line {line}: {}\n", arrival.message);
    }
    seen
}

#[test]
fn the_actions_depend_on_where_the_cursor_is() {
    let editor = Editor::open(MEANS);
    let menus = ["let mean", "total /", "== 501"].map(|needle| editor.actions(needle));
    expect![[r#"
        Next call
        Previous call
        Go to caller
        Step into sum([500, 501])
        Go to call 1: mean([10, 30]) ⇒ 20
        Go to call 3: mean([1, 2]) ⇒ 1
        Go to call 4: mean([]) ⇒ 0 / 0

        Next call
        Previous call
        Go to caller
        Step into sum([500, 501])

        Show this test's calls
        Step into mean([500, 501])
    "#]]
    .assert_eq(&menus.join("\n"));
}

#[test]
fn the_steps_go_through_the_tree_and_stop_at_its_ends() {
    use Move::{Back, Into, Out, Over};
    let moves = [Into, Into, Into, Into, Over, Over, Over, Back, Out, Out, Out];
    expect![[r#"
        Into, to line 1: fib(3) ⇒ 2 (call 1 of 5)
        Into, to line 1: fib(2) ⇒ 1 (call 2 of 5)
        Into, to line 1: fib(1) ⇒ 1 (call 3 of 5)
        Into, to line 1: No function is called from here.
        Over, to line 1: fib(0) ⇒ 0 (call 4 of 5)
        Over, to line 1: fib(1) ⇒ 1 (call 5 of 5)
        Over, to line 1: No call starts after this one.
        Back, to line 1: fib(2) ⇒ 1 (call 2 of 5)
        Out, to line 2: fib(3) ⇒ 2 (call 1 of 5)
        Out, to line 4: Line 4: fib(3)
        Out, to line 4: This is not inside a call.
    "#]]
    .assert_eq(&walk(&Editor::open(FIB), "fib(3)", &moves));
}

#[test]
fn next_and_previous_go_round_through_all_items() {
    use Move::{Next, Previous};
    expect![[r#"
        Next, to line 9: mean([1, 2]) ⇒ 1 (call 3 of 4)
        Next, to line 9: mean([]) ⇒ 0 / 0 (call 4 of 4)
        Next, to line 9: mean([10, 30]) ⇒ 20 (call 1 of 4, test on line 11)
        Previous, to line 9: mean([]) ⇒ 0 / 0 (call 4 of 4)
    "#]]
    .assert_eq(&walk(&Editor::open(MEANS), "total /", &[Next, Next, Next, Previous]));
}

#[test]
fn callers_and_callees_follow_a_move() {
    let editor = Editor::open(MEANS);
    editor.perform("let mean", "Next call");
    expect!["let sum = fun xs -> «xs = [1, 2] ⇒ 3» «call 7 of 10»"]
        .assert_eq(&editor.line("let sum"));

    editor.perform("let sum", "Go to call 2:");
    expect!["let mean = fun ys -> «ys = [10, 30] ⇒ 20» «call 1 of 4, test on line 11»"]
        .assert_eq(&editor.line("let mean"));

    editor.perform("== 501", "Show this test's calls");
    expect![
        "let mean = fun ys -> «ys = [500, 501] ⇒ 500» «call 2 of 4, test on line 12»"
    ]
    .assert_eq(&editor.line("let mean"));
}

#[test]
fn stepping_into_the_selected_call_changes_nothing_under_it() {
    let editor = Editor::open(
        "\
let double = fun n ->
  n * 2
in
let all = fun xs ->
  map(xs, double)
in
test all([1, 2, 3]) == [] end",
    );
    let before = editor.hinted();
    editor.perform("all([1", "Step into all");
    assert_eq!(editor.hinted(), before);
    expect!["double(3) ⇒ 6 (call 3 of 3, test on line 7)"]
        .assert_eq(&editor.perform("map(", "Step into"));
}

#[test]
fn a_chosen_call_outlives_edits_of_every_part_that_names_it() {
    let mut editor = Editor::open(MEANS);
    editor.perform("let sum", "Go to call 2:");
    let edits = [
        ("h + sum", "2 * h + sum"),
        ("let sum", "let first = 1 in\nlet sum"),
        ("test mean([10", "test mean([7]) == 14 end;\ntest mean([10"),
        ("== 20", "== 40"),
        ("[10, 30]", "[10, 30"),
        ("[10, 30", "[10, 31]"),
    ];
    let mut seen = String::new();
    for (old, new) in edits {
        editor.replace(old, new);
        seen += &format!("{}\n", editor.line("let sum"));
    }
    expect![[r#"
        let sum = fun xs -> «xs = [30] ⇒ 60» «call 2 of 10, test on line 11»
        let sum = fun xs -> «xs = [30] ⇒ 60» «call 2 of 10, test on line 12»
        let sum = fun xs -> «xs = [30] ⇒ 60» «call 4 of 12, test on line 13»
        let sum = fun xs -> «xs = [30] ⇒ 60» «call 4 of 12, test on line 13»
        let sum = fun xs -> «xs = [30] ⇒ 60» «call 4 of 12, test on line 13»
        let sum = fun xs -> «xs = [31] ⇒ 62» «call 4 of 12, test on line 13»
    "#]]
    .assert_eq(&seen);
}

#[test]
fn a_call_that_an_edit_takes_away_gives_way_to_another_and_comes_back() {
    let mut editor = Editor::open(FIB);
    editor.perform("let fib", "Previous call");
    editor.replace("fib(3)", "fib(2)");
    expect!["let fib = fun n -> «n = 1 ⇒ 1» «call 2 of 3»"]
        .assert_eq(&editor.line("let fib"));

    editor.replace("\nfib(2)", "\nfib(3)");
    expect!["let fib = fun n -> «n = 1 ⇒ 1» «call 5 of 5»"]
        .assert_eq(&editor.line("let fib"));
}

#[test]
fn a_long_loop_keeps_its_callers_and_its_neighbours() {
    let editor = Editor::open(
        "\
let go = fun n ->
  if n == 0 then 0 else go(n - 1)
in
let start = fun n ->
  go(n)
in
start(5000)",
    );
    expect![[r#"
        Previous, to line 2: go(0) ⇒ 0 (call 5,001 of 5,001)
        Out, to line 2: go(1) ⇒ 0 (call 5,000 of 5,001)
        Back, to line 1: go(2) ⇒ 0 (call 4,999 of 5,001)
    "#]]
    .assert_eq(&walk(&editor, "if n", &[Move::Previous, Move::Out, Move::Back]));
    expect!["let start = fun n -> «n = 5000 ⇒ 0» «call 1 of 1»"]
        .assert_eq(&editor.line("let start"));
}

#[test]
fn an_id_that_names_nothing_is_refused() {
    let editor = Editor::open("type T = Int in let f = fun n -> n in f(1)");
    for id in ["", "x", "0.0", "1.0", "3.2", "9.1", "3.-1"] {
        let destination = Destination::Call(id.into());
        let refusal = go(editor.live(), 0.into(), &destination).unwrap().unwrap_err();
        assert_eq!(refusal, format!("no call has the id `{id}`"));
    }
}

#[test]
fn a_branch_that_was_skipped_leads_to_a_call_that_runs_it() {
    let editor = Editor::open(MEANS);
    assert!(!editor.actions("h + sum").contains("runs this"));
    let message = editor.perform("0\n  | h", "Go to a call that runs this");
    assert_eq!(message, "sum([]) ⇒ 0 (call 6 of 10, test on line 12)");
}

#[test]
fn a_chosen_call_is_found_by_its_argument_when_calls_come_and_go() {
    let mut editor = Editor::open("let f = fun x ->\n  x\nin\n(f(1), f(3), f(4))");
    editor.perform("let f", "Previous call");
    editor.replace("(f(1)", "(f(8), f(1)");
    assert!(editor.line("let f").contains("«x = 4 ⇒ 4» «call 4 of 4»"));

    // An edit of the argument itself does not send it to another call.
    editor.replace("f(8), ", "");
    editor.replace("f(4)", "f(5)");
    editor.replace("f(1)", "f(4)");
    assert!(editor.line("let f").contains("«x = 5 ⇒ 5» «call 3 of 3»"));
}
