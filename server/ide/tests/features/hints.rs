//! Hints and hover, which show types and values in place.

use expect_test::expect;
use filbert_ide::{
    Live, Settings, TextRange, TextSize,
    actions::select,
    hints::hints,
    hover::{Block, hover},
    inspector::InstanceRef,
};
use serde_json::json;

use crate::{drawn, lines, with_live};

const QSORT: &str =
    "let qsort: [Int] -> [Int] = fun xs -> case xs | [] => [] | pivot :: rest =>
  let (low, high) = partition(rest, fun x -> x < pivot) in
  let (a, b) = (qsort(low), qsort(high)) in $0?
end in
qsort([4, 2, 6, 5, 3, 1, 7])";

/// The whole text, with its hints drawn in.
fn hinted(live: Live) -> String {
    let all = hints(live, live.analysis.program.file.range());
    let notes = all
        .into_iter()
        .map(|hint| (TextRange::empty(hint.offset), hint.label));
    drawn(live.analysis, notes)
}

/// The blocks of the hover at a cursor, each on its own lines.
fn hovered(live: Live, cursor: TextRange) -> String {
    let hover = hover(live.analysis, Some(live), cursor.start()).unwrap();
    lines(hover.blocks.into_iter().map(|block| match block {
        Block::Code(text) | Block::Text(text) => text,
    }))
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
    let shown = with_live(text, |live, _| hinted(live));
    expect![[r#"
        let rate = 2 + 1 in «= 3»
        let f = fun (name, n) -> n * rate + ? in «?1:1 name = "a", n = 1» «?1:2 name = "a", n = 2» «?1:3 name = "a", n = 3» «+2 more»
        let g = fun n -> ^^probe(n * n) in «» 4× 4 | 9 | 1 | ▸1»
        g(2) + g(3); «⇒ 13»
        test g(1) == 1 end; «✓»
        test g(1) == 2 end; «✗ 1 ≠ 2»
        test f("z", 0) == 1 end; «?»
        map([1, 2, 3, 4], fun n -> f("a", n)) «⇒ [3 + ?1:1, 6 + ?1:2, 9 + ?1:3, 12 + ?1:4]»"#]]
    .assert_eq(&shown);
}

#[test]
fn hints_follow_the_settings() {
    let json = json!({"hints": {"types": true, "values": false, "instances": 1}});
    let (settings, complaints) = Settings::read(&json);
    assert!(complaints.is_empty(), "{complaints:?}");

    let text = "let xs = [1, 1 + 1] in map(xs, fun n: Int -> ?)";
    let shown = with_live(text, |live, _| hinted(Live { settings: &settings, ..live }));
    expect![
        "let xs «: [Int]» = [1, 1 + 1] in map(xs, fun n: Int -> ?) «?1:1 n = 1» «+1 more»"
    ]
    .assert_eq(&shown);
}

#[test]
fn a_bad_setting_gets_a_message_and_spares_the_others() {
    let json = json!({"hints": {"instances": 1, "width": "wide"}});
    let (settings, complaints) = Settings::read(&json);
    assert_eq!(settings, Settings { instances: 1, ..Settings::default() });

    let expected = "The setting filbert.hints.width must be a whole number \
        from 10 to 1000, not \"wide\". The default is used.";
    assert_eq!(complaints, [expected]);
}

#[test]
fn hints_and_hover_follow_the_selected_instance() {
    let pivot_offset = QSORT.find("pivot)").unwrap();
    let on_pivot = TextRange::empty(TextSize::new(pivot_offset as u32));
    let shown = with_live(QSORT, |live, on_hole| {
        let message = select(live, InstanceRef { hole: 0, index: 5 }).unwrap();
        [message, hinted(live), hovered(live, on_hole), hovered(live, on_pivot)]
    });
    expect![[r#"
        Instance ?1:1 › b › ?1:3 › a › ?1:6 (6 of 7): a = [], b = [], low = [], high = [], pivot = 5, rest = [], xs = [5]
        let qsort: [Int] -> [Int] = fun xs -> case xs | [] => [] | pivot :: rest =>
          let (low, high) = partition(rest, fun x -> x < pivot) in
          let (a, b) = (qsort(low), qsort(high)) in ? «▸ ?1:6 a = [], b = [], low = [], …» «?1:7 a = [], b = [], low = [], high = [], …» «+5 more»
        end in
        qsort([4, 2, 6, 5, 3, 1, 7]) «⇒ ?1:1»
        ?1 : [Int]
        Instance ?1:6 (6 of 7). Path: `?1:1 › b › ?1:3 › a › ?1:6`
        xs    : [Int]          = [5]
        pivot : Int            = 5
        rest  : [Int]          = []
        low   : [?]            = []
        high  : [?]            = []
        a     : [Int]          = []
        b     : [Int]          = []
        qsort : [Int] -> [Int] = <fun qsort>

        pivot : Int = 5
        In call 10 of 15: `qsort([5])`
        In other calls:
        4
        2
        1
        3
        …
    "#]]
    .assert_eq(&shown.join("\n"));
}

#[test]
fn hover_gives_types_comments_and_descriptions() {
    let texts = [
        "# How many. #\nlet n = 1 + 2 in $0n",
        "$0length([1])",
        "1 + $0\"a\"",
        "type T = A + B(Int) in $0B(1)",
    ];
    let shown = texts.map(|text| with_live(text, hovered));
    expect![[r#"
        n : Int = 3
        How many.
        ⇒ 3
        Evaluated in 2 steps.

        length : [?] -> Int
        The number of elements.
        length([1]) = 1
        ⇒ 1
        Evaluated in 3 steps.

        "a" : String
        Expected `Int`.
        Instance ?1:1 (1 of 1).
        {! "a" !}

        B : Int -> T
        ⇒ B(1)
        Evaluated in 1 step.
    "#]]
    .assert_eq(&shown.join("\n"));
}

#[test]
fn control_characters_stay_text() {
    let text = "let s = \"\u{1b}[2J\" ++ \"\u{202e}\" in $0s";
    with_live(text, |live, cursor| {
        let hint = hints(live, cursor).remove(0).label;
        for shown in [hint, hovered(live, cursor)] {
            assert!(shown.contains(r"\027[2J\226\128\174"), "{shown:?}");
            assert!(!shown.contains(['\u{1b}', '\u{202e}']), "{shown:?}");
        }
    });
}
