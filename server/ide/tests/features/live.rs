//! Hints, hover, diagnostics, evaluation and steps.

use expect_test::{Expect, expect};
use filbert_ide::{
    Change, Live, LiveDocument, Settings, TextRange, Units, Wait,
    actions::select,
    diagnostics, evaluate, hints,
    hover::{Block, hover},
    inspector::{InstanceRef, Root},
    outline, steps,
};

use crate::{drawn, with_live};

const QSORT: &str =
    "let qsort: [Int] -> [Int] = fun xs -> case xs | [] => [] | pivot :: rest =>
  let (low, high) = partition(rest, fun x -> x < pivot) in
  let (a, b) = (qsort(low), qsort(high)) in $0?
end in
qsort([4, 2, 6, 5, 3, 1, 7])";

fn hinted(live: Live) -> String {
    let all = hints::hints(live, live.analysis.program.file.range());
    drawn(
        live.analysis,
        all.into_iter()
            .map(|hint| (TextRange::empty(hint.offset), hint.label)),
    )
}

fn hovered(live: Live, cursor: TextRange) -> String {
    let blocks = hover(live.analysis, Some(live), cursor.start()).unwrap().blocks;
    blocks
        .into_iter()
        .map(|(Block::Code(text) | Block::Text(text))| text + "\n")
        .collect()
}

fn check_diagnostics(text: &str, expected: Expect) {
    expected.assert_eq(&with_live(text, |live, _| {
        let all = diagnostics::of_text(live.analysis)
            .into_iter()
            .chain(diagnostics::of_run(live.outcome));
        drawn(live.analysis, all.map(|found| (found.range, found.message)))
    }));
}

#[test]
fn hints_show_closures_values_probes_and_tests() {
    let text = "let rate = 2 + 1 in
let f = fun (name, n) -> n * rate + ? in
let g = fun n -> ^^probe(n * n) in
g(2) + g(3);
test g(1) == 1 end;
test g(1) == 2 end;
test f(\"z\", 0) == 1 end;
map([1, 2, 3, 4], fun n -> f(\"a\", n))";
    expect![[r#"
        let rate = 2 + 1 in «= 3»
        let f = fun (name, n) -> n * rate + ? in «1:1 name = "a", n = 1» «1:2 name = "a", n = 2» «1:3 name = "a", n = 3» «+2 more»
        let g = fun n -> ^^probe(n * n) in «» 4× 4 | 9 | 1 | 1»
        g(2) + g(3); «⇒ 13»
        test g(1) == 1 end; «✓»
        test g(1) == 2 end; «✗ 1 ≠ 2»
        test f("z", 0) == 1 end; «?»
        map([1, 2, 3, 4], fun n -> f("a", n)) «⇒ [3 + ?1:1, 6 + ?1:2, 9 + ?1:3, 12 + ?1:4]»"#]].assert_eq(&with_live(text, |live, _| hinted(live)));
}

#[test]
fn hints_follow_the_settings() {
    let settings = Settings::read(
        &serde_json::json!({"hints": {"types": true, "values": false, "instances": 1, "width": "wide"}}),
    );
    assert_eq!(
        settings.1,
        [
            "The setting filbert.hints.width must be a whole number from 10 to 1000, not \"wide\". The default is used."
        ]
    );
    expect![
        "let xs «: [Int]» = [1, 1 + 1] in map(xs, fun n: Int -> ?) «1:1 n = 1» «+1 more»"
    ]
    .assert_eq(&with_live(
        "let xs = [1, 1 + 1] in map(xs, fun n: Int -> ?)",
        |live, _| hinted(Live { settings: &settings.0, ..live }),
    ));
}

#[test]
fn hints_and_hover_follow_the_selected_instance() {
    expect![[r#"
        Instance 1:1 › b › 1:3 › a › 1:6 (6 of 7): a = [], b = [], low = [], high = [], pivot = 5, rest = [], xs = [5]
        let qsort: [Int] -> [Int] = fun xs -> case xs | [] => [] | pivot :: rest =>
          let (low, high) = partition(rest, fun x -> x < pivot) in
          let (a, b) = (qsort(low), qsort(high)) in ? «▸ 1:6 a = [], b = [], low = [], high = [], pivot = 5, rest = [], xs = […» «1:7 a = [], b = [], low = [], high = [], pivot = 7, rest = [], xs = [7]» «1:1 a = ?1:2, b = ?1:3, low = [2, 3, 1], high = [6, 5, 7], pivot = 4, r…» «+4 more»
        end in
        qsort([4, 2, 6, 5, 3, 1, 7]) «⇒ ?1:1»
        ?1 : [Int]
        Instance 1:6 (6 of 7). Path: `1:1 › b › 1:3 › a › 1:6`
        xs    : [Int]          = [5]
        pivot : Int            = 5
        rest  : [Int]          = []
        low   : [?]            = []
        high  : [?]            = []
        a     : [Int]          = []
        b     : [Int]          = []
        qsort : [Int] -> [Int] = <fun qsort>

        pivot : Int = 5
        In instance 1:6.
    "#]].assert_eq(&with_live(QSORT, |live, cursor| {
        let message = select(live, InstanceRef { hole: 0, index: 5 }).unwrap();
        let pivot = TextRange::empty((QSORT.find("pivot)").unwrap() as u32).into());
        [message, hinted(live), hovered(live, cursor), hovered(live, pivot)].join("\n")
    }));
}

#[test]
fn hover_gives_types_comments_and_descriptions() {
    let texts = [
        "# How many. #\nlet n = 1 + 2 in $0n",
        "$0length([1])",
        "1 + $0\"a\"",
        "type T = A + B(Int) in $0B(1)",
    ];
    expect![[r#"
        n : Int = 3
        How many.
        ⇒ 3
        Evaluated in 2 steps.

        length : [?] -> Int
        The number of elements.
        ⇒ 1
        Evaluated in 3 steps.

        "a" : String
        Expected `Int`.
        Instance 1:1 (1 of 1).
        {! "a" !}

        B : Int -> T
        ⇒ B(1)
        Evaluated in 1 step.
    "#]]
    .assert_eq(&texts.map(|text| with_live(text, hovered)).join("\n"));
}

#[test]
fn static_errors_say_what_to_write() {
    check_diagnostics(
        "let total = 1.5 + 2.0 in
let xs: [Int] = 3 in
case xs | [] => totl end;
\"a\" ^ \"b\"; not(true);
let rec f = fun x -> x in // note
“a” ++ f(1",
        expect![[r#"
            let ⟦total⟧«`total` is never used. If that is meant, call it `_total`.» = ⟦1.5⟧«Expected `Int`, found `Float`. Floats have their own operators, such as `+.` and `<.`; `int_of_float(…)` converts.» + ⟦2.0⟧«Expected `Int`, found `Float`. Floats have their own operators, such as `+.` and `<.`; `int_of_float(…)` converts.» in
            let xs: [Int] = ⟦3⟧«Expected `[Int]`, found `Int`. To make it a list, put it in `[…]`.» in
            ⟦case xs | [] => ⟦totl⟧«`totl` is not defined. Did you mean `total`?» end⟧«Not every value is matched: `_ :: _` is missed.»;
            "a" ⟦^⟧«`^` is not an operator. Write `++` to join strings, or `**` for a power.» "b"; ⟦not⟧«`not` is not defined. Write `!`.»(true);
            let ⟦rec⟧«Leave out `rec`: a `let` that defines a function is already recursive.» f = fun x -> x in ⟦// note⟧«Write a comment as `# text #`, on one line.»
            ⟦“a”⟧«Write a string with straight quotes: "text".» ++ ⟦f⟦(⟧«This `(` is missing its `)`.»1⟧«Expected `String`, but the value was `1`, of type `Int`.»"#]],
    );
}

#[test]
fn run_time_errors_are_at_their_place_with_the_value() {
    check_diagnostics(
        "let inc = fun x -> x + 1 in
let spin: Int -> Int = fun n -> spin(n) in
let stuck = spin(0) in
test inc(1) == 3 end;
(inc(\"a\"), inc(\"b\"), 1 / 0, stuck)",
        expect![[r#"
            let inc = fun x -> ⟦x⟧«Expected `Int`, but the value was `"a"`, of type `String`.» + 1 in
            let spin: Int -> Int = fun n -> spin(n) in
            let ⟦stuck⟧«Paused: this has used up its steps. It may be slow, or endless.» = spin(0) in
            ⟦test inc(1) == 3 end⟧«The test failed: the left side is `2` and the right side is `3`.»;
            (inc("a"), inc("b"), ⟦1 / 0⟧«Division by zero: `1 / 0`.», stuck)"#]],
    );
}

#[test]
fn evaluate_uses_the_selected_closure() {
    let text = "let f = fun n: Int -> $0n * 10$1 + ? in [f(1), f(2)]";
    expect![[r#"
        10 : Int, in instance 1:1
        20 : Int, in instance 1:2
        [10 + ?1:1, 20 + ?1:2] : [Int]"#]]
    .assert_eq(&with_live(text, |live, range| {
        let first = evaluate::evaluate(live, range);
        select(live, InstanceRef { hole: 0, index: 1 });
        [
            first,
            evaluate::evaluate(live, range),
            evaluate::evaluate(live, TextRange::default()),
        ]
        .join("\n")
    }));
}

#[test]
fn steps_mark_the_redex_and_obey_filters() {
    let show = |text, casts| {
        with_live(text, |live, range| steps::of_selection(live, range, casts).unwrap())
    };
    let all = [
        show("let k = 2 * 3 in let add = fun x -> x + k in $0add(1) + ?$1", false),
        show("(fun x -> x + 1)(true)", true),
        show(
            "let f: Int -> Int = fun n -> if n == 0 then 1 else n * f(n - 1) in eval $e in pause f($v) in f(2)",
            false,
        ),
        show("hide $v + $v in (1 + 2) * 3", false),
        show("eval $e in debug $e * $e in 1 + 1 + (2 + 3) * 4", false),
    ];
    expect![[r#"
        «add(1)» + ?
          ↦ ITLam
        «1 + 6» + ?
          ↦ ITOperator
        7 + ?

        This is indeterminate: a hole or an error is in the way.

        «(fun x -> x⟨? ⇒ Int⟩ + 1)(true⟨Bool ⇒ ?⟩)»
          ↦ ITLam
        «true⟨Bool ⇒ ?⟩⟨? ⇒ Int⟩» + 1
          ↦ ITCastFail
        true⟨Bool ⇏ Int⟩ + 1

        This is indeterminate: a hole or an error is in the way.

        «let f = fun n -> if n == 0 then 1 else n * f(n - 1) in …»
          ↦ ITLet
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
fn the_inspector_has_watches_and_tables() {
    with_live(
        "let rows = [(k=1, v=\"a\"), (k=2, v=\"b\")] in map(rows, fun row -> $0?)",
        |live, cursor| {
            let watches = live
                .inspect(cursor.start(), &["row.k + 1".into(), "nope".into()])
                .watches;
            assert_eq!(watches[0].value.as_ref().unwrap().parts[0].text, "2");
            assert!(watches[1].error.as_ref().unwrap().contains("nope"));
            let table = live
                .expand(cursor.start(), &Root::Expression("rows".into()), &[], 0)
                .unwrap()
                .table;
            assert_eq!(
                (table.columns, table.rows.len()),
                (vec!["k".to_string(), "v".into()], 2)
            );
        },
    );
}

#[test]
fn lenses_count_the_tests_and_give_the_result() {
    expect![[r#"
         «Tests: 1 passed, 1 indeterminate»test true end;
        test ? end;
         «Result: 42»6 * 7"#]]
    .assert_eq(&with_live("test true end;\ntest ? end;\n6 * 7", |live, _| {
        drawn(live.analysis, outline::lenses(live))
    }));
}

#[test]
fn control_characters_stay_text() {
    let shown =
        with_live("let s = \"\u{1b}[2J\" ++ \"\u{202e}\" in $0s", |live, cursor| {
            hints::hints(live, cursor)[0].label.clone() + &hovered(live, cursor)
        });
    assert!(
        shown.contains("\\u{1b}[2J\\u{202e}") && !shown.contains(['\u{1b}', '\u{202e}']),
        "{shown}"
    );
}

#[test]
fn a_panic_costs_one_answer_and_the_next_edit_works() {
    let document =
        LiveDocument::open("1".into(), 1, Units::Utf8, Settings::default(), |_| {})
            .unwrap();
    let result = || {
        let (sender, answer) = std::sync::mpsc::channel();
        document.inspect(Wait::Finish, move |live| {
            sender.send(live.outcome.print(live.outcome.result(), 10)).unwrap()
        });
        answer.recv().unwrap()
    };
    document.analyze(|_| panic!("in a question about the text"));
    document.inspect(Wait::Finish, |_| panic!("in a question about values"));
    assert_eq!(result(), "1");
    document.control(|_| panic!("in the evaluator"));
    document.edit(2, vec![Change { span: None, text: "2".into() }]);
    assert_eq!(result(), "2");
}
