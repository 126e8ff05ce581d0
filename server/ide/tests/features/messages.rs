//! What is shown must not mislead: where a test's sides differ, which type or
//! function a name stands for, why a run is paused, and whether a file is done.

use expect_test::{Expect, expect};
use filbert_ide::{
    Analysis, Limits, Live, Session, Settings, TextRange, TextSize,
    actions::actions,
    completion::complete,
    diagnostics,
    hints::hints,
    hover::{Block, hover},
    report::Report,
    steps,
};

use crate::{LIMITS, actions::check_edits, lines, with_live};

/// The hints of a whole text, one to a line.
fn hint_labels(live: Live) -> String {
    let all = hints(live, live.analysis.program.file.range());
    lines(all.into_iter().map(|hint| hint.label))
}

/// The messages of a text and of its run, one to a line.
fn messages(text: &str) -> String {
    with_live(text, |live, _| {
        let report = Report::new(live.analysis, live.outcome);
        lines(report.diagnostics.into_iter().map(|found| found.message))
    })
}

fn check_hover(marked: &str, expected: Expect) {
    let shown = with_live(marked, |live, cursor| {
        let hover = hover(live.analysis, Some(live), cursor.start()).unwrap();
        lines(hover.blocks.into_iter().map(|block| match block {
            Block::Code(text) | Block::Text(text) => text,
        }))
    });
    expected.assert_eq(&shown);
}

/// Checks the expressions that a program steps through, without the rules.
fn check_steps(text: &str, expected: Expect) {
    let analysis = Analysis::of(text);
    let texts = steps::of_program(&analysis, false, steps::SHOWN);
    expected.assert_eq(&lines(texts.map(|text| text.lines().next().unwrap().into())));
}

#[test]
fn a_hint_shows_where_the_sides_first_differ() {
    let text = r#"type Tree = Leaf + Node(Tree, Int, Tree) + Wrap(Tree) in
let deep: (Int, Tree) -> Tree = fun (n, t) -> if n == 0 then t else deep(n - 1, Wrap(t)) in
let twice: (Int, ?) -> ? = fun (n, x) -> if n == 0 then x else twice(n - 1, (x, x)) in
let long = "the quick brown fox jumps over the lazy dog" in
test [2, 1] == [1, 2] end;
test range(1, 80) == range(1, 79) @ [777] end;
test range(1, 30) == range(1, 31) end;
test (name=long, rows=[(1, 0.1 +. 0.2)]) == (name=long, rows=[(1, 0.3)]) end;
test Node(Leaf, 1, Node(Leaf, 2, Leaf)) == Node(Leaf, 1, Node(Leaf, 3, Leaf)) end;
test long ++ "s " ++ long == long ++ " " ++ long end;
test long == long ++ string_unescaped("\n") end;
test "hello" == "hallo" end;
test 10 ** 30 == 10 ** 31 end;
test 10 ** 100 + 777 == 10 ** 100 end;
test 10 ** 20000 + 777 == 10 ** 20000 end;
test deep(20000, Leaf) == deep(20001, Leaf) end;
test (twice(200, 1.0), 1) == (twice(200, 1.0), 2) end;"#;
    expect![[r#"
        ✗ [2, 1] ≠ [1, 2] (index 0: 2 ≠ 1)
        ✗ index 79: 80 ≠ 777
        ✗ index 30: end of list ≠ 31
        ✗ field rows › index 0 › 2nd part: 0.30000000000000004 ≠ 0.3
        ✗ 3rd part of Node › 2nd part of Node: 2 ≠ 3
        ✗ index 43: …"lazy dogs the quick brow"… ≠ …"lazy dog the quick brown"…
        ✗ index 43: …"lazy dog" ≠ …string_unescaped("lazy dog\n")
        ✗ index 1: "hello" ≠ "hallo"
        ✗ 31 and 32 digits: 100000000000000000000000… ≠ 10000000000000000000000…
        ✗ digit 99: …00000000777 ≠ …00000000000
        ✗ n ≠ n - 777
        ✗ inside Wrap › …19998 more… › inside Wrap: Leaf ≠ Wrap(Leaf…
        ✗ 2nd part: 1 ≠ 2
    "#]]
    .assert_eq(&with_live(text, |live, _| hint_labels(live)));
}

#[test]
fn a_narrow_hint_still_shows_both_sides() {
    let text = r#"test [(title="a rather long title, which goes on")]
== [(title="a rather long title, which goes in")] end"#;
    let shown = with_live(text, |live, _| {
        let at_width = |width| {
            let settings = Settings { width, ..Settings::default() };
            hint_labels(Live { settings: &settings, ..live })
        };
        [72, 50, 40].map(at_width).concat()
    });
    expect![[r#"
        ✗ index 0 › field title › index 32: …"ch goes on" ≠ …"ch goes in"
        ✗ …2 more… › index 32: …" on" ≠ …" in"
        ✗ …2 more… › index 32: …" on" ≠ …" in"
    "#]]
    .assert_eq(&shown);
}

#[test]
fn a_message_says_what_the_sides_do_not_show() {
    let text = "test range(1, 10) == range(1, 12) end;
test [nan] == [nan] end;
test \"a\" == \"\u{430}\" end;";
    expect![[r#"
        The test failed at `index 10: end of list ≠ 11`: the left side is `[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]` and the right side is `[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]`. The lengths are 10 and 12.
        The test failed at `index 0: nan ≠ nan`: the left side is `[nan]` and the right side is `[nan]`. `nan` equals nothing, not even itself.
        The test failed: the left side is `"a"` and the right side is `"а"`. The characters there are U+0061 and U+0430.
    "#]].assert_eq(&messages(text));
}

#[test]
fn a_missing_answer_is_the_same_after_a_fill() {
    let text = |list: &str| {
        format!(
            "let xs: [Int] = {list} in\nlet pick = find in\n\
             (head(xs), nth(1 :: xs, 1), find(5 :: xs, fun n -> n < 0), pick(xs, fun _ -> true))"
        )
    };
    let mut session = Session::new(LIMITS);
    let mut report_of = |text: &str| {
        let analysis = Analysis::of(text);
        session.load(analysis.program.clone());
        Report::new(&analysis, &session.finish().unwrap())
    };
    assert_eq!(report_of(&text("?")).diagnostics, []);

    let resumed = report_of(&text("[]"));
    let fresh =
        with_live(&text("[]"), |live, _| Report::new(live.analysis, live.outcome));
    assert_eq!(resumed.evaluation, "resumed");
    assert_eq!(resumed.diagnostics.len(), 4);
    assert_eq!(resumed.diagnostics, fresh.diagnostics);
    assert_eq!(resumed.result, fresh.result);
}

#[test]
fn a_printed_string_reads_back_as_itself() {
    let awkward =
        ['"', '\\', '\n', '\0', '1', 'n', 'é', '\u{a0}', '\u{200d}', '\u{202e}'];
    let pairs = awkward.iter().flat_map(|a| awkward.map(|b| format!("{a}{b}")));
    for string in pairs {
        let printed = filbert_dynamics::Value::string(&string).print(100);
        let read = with_live(&printed, |live, _| {
            live.outcome.result().as_str().map(String::from)
        });
        assert_eq!(read, Some(string), "{printed}");
    }
}

#[test]
fn a_hover_names_types_as_its_place_does() {
    let hidden = "type T = Int in let x: T = 1 in type T = Bool in";
    check_hover(
        &format!("{hidden} let y = $0x in y"),
        expect![[r#"
        x : Int = 1
    "#]],
    );
    check_hover(
        &format!("({hidden} let $0y = x in y)"),
        expect![[r#"
            y : Int = 1
        "#]],
    );
    check_hover(
        &format!("{hidden} let y: T = true in $0?"),
        expect![[r#"
            ?1 : ?
            Instance ?1:1 (1 of 1).
            y : T   = true
            x : Int = 1
        "#]],
    );
    check_hover(
        "type T = Int in let $0x: T = 1 in type T = Bool in x",
        expect![[r#"
        x : T = 1
    "#]],
    );
    check_hover(
        "typfun a -> fun x: a -> typfun a -> fun y: a -> $0?",
        expect![[r#"
        ?1 : ?
        Evaluation has not reached this hole.
        x : outer a
        y : a
    "#]],
    );
}

#[test]
fn a_completion_names_types_as_its_place_does() {
    let text = "type T = Int in let old: T = 1 in type T = Bool in ol$0";
    with_live(text, |live, cursor| {
        let all = complete(live.analysis, Some(live), cursor.start());
        let old = all.items.into_iter().find(|found| found.label == "old").unwrap();
        assert_eq!(old.detail.as_deref(), Some("Int = 1"));
    });
}

#[test]
fn an_action_writes_a_type_as_its_place_reads_it() {
    check_edits(
        &[
            ("Define", "type T = Bool in (type T = Int in ($0n : [T]))"),
            ("Define", "typfun a -> ($0n : [a])"),
            (
                "Fill with",
                "type T = Int in let a: T = 1 in type T = Bool in let n: [$0?] = [a] in n",
            ),
        ],
        expect![[r#"
            type T = Bool in let n: [Int] = ? in (type T = Int in (n : [T]))
            let n: [?] = ? in
            typfun a -> (n : [a])
            type T = Int in let a: T = 1 in type T = Bool in let n: [Int] = [a] in n
        "#]],
    );
}

#[test]
fn types_in_a_table_are_not_cut_alike() {
    let fields = "first_name=String, last_name=String";
    check_hover(
        &format!("fun (a: ({fields}, age=Int), b: ({fields}), c: [({fields})]) -> $0?"),
        expect![[r#"
            ?1 : ?
            Evaluation has not reached this hole.
            a : (first_name=String, last_name=String, age=Int)
            b : (first_name=String, last_name=String)
            c : [(first_name=String, last_n…
        "#]],
    );
}

#[test]
fn a_step_captures_no_name() {
    check_steps(
        "let up = fun n -> n + 1 in (fun g -> fun up -> g(up))(up)(5)",
        expect![[r#"
            «let up = fun n -> n + 1 in …»
            «(fun g -> fun up -> g(up))(up)»(5)
            «(fun up -> <fun up>(up))(5)»
            «up(5)»
            «5 + 1»
            6
        "#]],
    );
    check_steps(
        "(fun g -> fun abs -> g(abs))(fun x -> abs(x))",
        expect![[r#"
        «(fun g -> fun abs -> g(abs))(fun x -> abs(x))»
        fun abs -> (fun x -> <fun abs>(x))(abs)
    "#]],
    );
}

#[test]
fn two_functions_of_one_name_stay_apart_from_step_to_step() {
    check_steps(
        "let f = fun _ -> 1 in let g = f in let f = fun x -> g(x) + 1 in (f(0), g(0))",
        expect![[r#"
            «let f = fun _ -> 1 in …»
            «let g = f in …»
            «let f = fun x -> f₂(x) + 1 in …»
            («f(0)», f₂(0))
            («f₂(0)» + 1, f₂(0))
            («1 + 1», f₂(0))
            (2, «f₂(0)»)
            (2, 1)
        "#]],
    );
}

#[test]
fn an_alias_keeps_one_meaning_from_step_to_step() {
    let text = "type T = Int in let f = fun x: T -> x in type T = Bool in
        (f(true : ?), (fun y: T -> y)(1 : ?))";
    let shown: String =
        steps::of_program(&Analysis::of(text), true, steps::SHOWN).collect();
    assert!(shown.contains("(true⟨Bool ⇏ T⟩, 1⟨Int ⇏ Bool⟩)"), "{shown}");
}

#[test]
fn only_a_likely_name_is_suggested() {
    let text = "let total = 1 in let row1 = 2 in let helper = 3 in
(totl, lenght([1]), Nome, lst, res, row2, 1 + mapp, helpers);
let helpers = 4 in ?";
    expect![[r#"
        `totl` is not defined. Did you mean `total`?
        `lenght` is not defined. Did you mean `length`?
        No type has a constructor `Nome`. Did you mean `None`?
        `lst` is not defined.
        `res` is not defined.
        `row2` is not defined.
        `mapp` is not defined.
        `helpers` is not defined.
    "#]]
    .assert_eq(&messages(text));
}

#[test]
fn a_pause_for_memory_names_a_cause_that_it_may_have() {
    let texts = [
        "let f: Int -> Int = fun n -> f(n) in (f, 2 ** 20000000)",
        "range(1, 100000000000)",
        "let f: Int -> Int = fun n -> 1 + f(n) in f(0)",
    ];
    let shown = texts.map(|text| {
        let mut session = Session::new(Limits { memory: 1 << 22, ..Limits::BATCH });
        session.load(Analysis::of(text).program.clone());
        diagnostics::of_run(&session.finish().unwrap()).remove(0).message
    });
    expect![[r#"
        Paused: this needs an integer of over 5 million digits, which is the limit.
        Paused: this needs more memory than the limit allows.
        Paused: this needs more memory than the limit allows. Does a recursion never end?
    "#]]
    .assert_eq(&lines(shown));
}

#[test]
fn a_file_that_ends_in_a_cell_is_finished() {
    for text in ["let n = 1 in\ntest n == 1 end;", "test true end;\n\n# Done. #\n"] {
        with_live(text, |live, _| {
            let overview = live.overview();
            assert_eq!(overview.status, "value");
            assert_eq!(overview.result, "()");
            assert!(overview.holes.is_empty());
            assert_eq!(diagnostics::of_holes(live.analysis).count(), 0);
            assert_eq!(hint_labels(live), "✓\n");

            for offset in (0..=text.len() as u32).map(TextSize::new) {
                let inspection = live.inspect(offset, &[]);
                assert!(inspection.hole.is_none());
                assert_ne!(inspection.actual_type.as_deref(), Some("?"));
                let offers = actions(live.analysis, Some(live), TextRange::empty(offset));
                assert!(offers.iter().all(|offer| !offer.title.starts_with("Fill")));
                let shown = format!("{:?}", hover(live.analysis, Some(live), offset));
                assert!(!shown.contains('?'), "{shown}");
            }

            // A script may still fill the hole after the `;`.
            let report = Report::new(live.analysis, live.outcome);
            assert_eq!(report.status, "indeterminate");
            assert_eq!(report.result, "?1:1");
            assert_eq!(report.holes.len(), 1);
        });
    }
    check_steps(
        "1 + 2;",
        expect![[r#"
        «1 + 2»
        3
    "#]],
    );
}

#[test]
fn a_file_that_ends_in_a_definition_is_not() {
    with_live("1;\nlet n = 1 in", |live, _| {
        assert_eq!(live.overview().status, "indeterminate");
        assert_eq!(live.overview().holes.len(), 1);
    });
}
