//! Evaluating and stepping a selection, and the inspector's watches and tables.

use expect_test::expect;
use filbert_ide::{
    TextRange,
    actions::select,
    evaluate::evaluate,
    inspector::{InstanceRef, Root},
    steps,
};

use crate::with_live;

const ROWS: &str =
    r#"let rows = [(k=1, v="a"), (k=2, v="b")] in map(rows, fun row -> $0?)"#;

/// The steps of the marked selection, or of the whole program.
fn steps_of(marked: &str) -> String {
    with_live(marked, |live, range| steps::of_selection(live, range, false)).unwrap()
}

/// The steps of the marked selection or of the program, with casts shown.
fn steps_with_casts_of(marked: &str) -> String {
    with_live(marked, |live, range| steps::of_selection(live, range, true)).unwrap()
}

#[test]
fn evaluate_uses_the_selected_closure() {
    let text = "let f = fun n: Int -> $0n * 10$1 + ? in [f(1), f(2)]";
    let messages = with_live(text, |live, range| {
        let in_first = evaluate(live, range);
        select(live, InstanceRef { hole: 0, index: 1 }).unwrap();
        let in_second = evaluate(live, range);
        let whole_program = evaluate(live, TextRange::default());
        [in_first, in_second, whole_program]
    });
    expect![[r#"
        10 : Int, in call 1 of 2
        20 : Int, in call 2 of 2
        [10 + ?1:1, 20 + ?1:2] : [Int]"#]]
    .assert_eq(&messages.join("\n"));
}

#[test]
fn steps_mark_the_redex_and_obey_filters() {
    let factorial = "let f: Int -> Int = fun n -> if n == 0 then 1 else n * f(n - 1) in";
    let all = [
        steps_of("let k = 2 * 3 in let add = fun x -> x + k in $0add(1) + ?$1"),
        steps_with_casts_of("(fun x -> x + 1)(true)"),
        steps_of(&format!("{factorial} eval $e in pause f($v) in f(2)")),
        steps_of("hide $v + $v in (1 + 2) * 3"),
        steps_of("eval $e in debug $e * $e in 1 + 1 + (2 + 3) * 4"),
    ];
    expect![[r#"
        «add(1)» + ?
          ↦ call of add, 2 steps
        7 + ?

        This is indeterminate: a hole or an error is in the way.
        To see the steps inside a call, select only that call.

        «(fun x -> x⟨? ⇒ Int⟩ + 1)(true⟨Bool ⇒ ?⟩)»
          ↦ ITLam
        «true⟨Bool ⇒ ?⟩⟨? ⇒ Int⟩» + 1
          ↦ ITCastFail
        true⟨Bool ⇏ Int⟩ + 1

        This is indeterminate: a hole or an error is in the way.

        «f(2)»
          ↦ ITLam
        2 * «f(1)»
          ↦ ITLam
        2 * (1 * «f(0)»)
          ↦ ITLam
        2

        This is a value.

        «3 * 3»
          ↦ ITOperator
        9

        This is a value.

        2 + «(2 + 3)» * 4
          ↦ ITOperator
        2 + «5 * 4»
          ↦ ITOperator
        22

        This is a value.
    "#]]
    .assert_eq(&all.join("\n"));
}

#[test]
fn the_inspector_gives_the_type_of_a_name_that_is_being_defined() {
    let cases = [
        ("let $0total = 1 in total", "Int"),
        ("let f = fun ($0s: String) -> 1 in f", "String"),
        ("(let $0flag = true in 1) + 2", "Bool"),
        ("case [1.5] | $0x :: _ => 1 | [] => 0 end", "Float"),
        ("module M = { let $0xs = [1] } in M", "[Int]"),
    ];
    for (marked, ty) in cases {
        let found = with_live(marked, |live, cursor| live.inspect(cursor.start(), &[]));
        assert_eq!(found.actual_type.as_deref(), Some(ty), "{marked}");
        assert_eq!(found.expected_type, None, "{marked}");
    }
}

#[test]
fn a_watch_has_a_value_or_says_why_not() {
    let texts = ["row.k + 1".to_string(), "nope".to_string()];
    let watches =
        with_live(ROWS, |live, cursor| live.inspect(cursor.start(), &texts).watches);

    let sum = watches[0].value.as_ref().unwrap();
    assert_eq!(sum.parts[0].text, "2");
    assert_eq!(watches[1].error.as_deref(), Some("`nope` is not defined."));
}

#[test]
fn a_list_of_labeled_tuples_expands_to_a_table() {
    let root = Root::Expression("rows".into());
    let expansion =
        with_live(ROWS, |live, cursor| live.expand(cursor.start(), &root, &[], 0));

    let table = expansion.unwrap().table;
    assert_eq!(table.columns, ["k", "v"]);
    assert_eq!(table.rows.len(), 2);
}
