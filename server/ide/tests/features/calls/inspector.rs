//! What an editor's own views are sent about calls.

use expect_test::expect;
use filbert_ide::{
    Span, TextRange,
    calls::{call_page, coverage, inspect, skipped},
};
use serde_json::{Value as Json, json};

use super::{Editor, MEANS};
use crate::{drawn, lines};

/// The text of a printed value, or nothing if there is none.
fn shown(value: &Json) -> String {
    let parts = value["parts"].as_array().into_iter().flatten();
    parts.map(|part| part["text"].as_str().unwrap()).collect()
}

/// A line for each call of a list.
fn rows(calls: &Json) -> String {
    lines(calls.as_array().unwrap().iter().map(|call| {
        let id = call["id"].as_str().unwrap();
        let name = call["name"].as_str().unwrap();
        let values = format!("{} ⇒ {}", shown(&call["argument"]), shown(&call["result"]));
        format!("{id} {name}: {values}, {} calls, {}", call["callCount"], call["verdict"])
    }))
}

fn range(editor: &Editor, span: &Json) -> TextRange {
    editor
        .analysis
        .range(serde_json::from_value::<Span>(span.clone()).unwrap())
}

#[test]
fn the_cursor_has_its_value_its_variables_its_stack_and_its_functions_calls() {
    let editor = Editor::open(MEANS);
    let seen = json!(inspect(editor.live(), editor.find("/ length").start()));
    assert_eq!(seen["cursor"]["name"], "total / length(ys)");
    assert_eq!(shown(&seen["cursor"]["value"]), "500");
    assert_eq!(seen["function"]["position"], "call 2 of 4");

    let variables = seen["variables"].as_array().unwrap().iter();
    let variables =
        variables.map(|it| format!("{} = {}", it["name"], shown(&it["value"])));
    let all = [
        lines(variables),
        rows(&seen["function"]["stack"]),
        rows(&seen["function"]["calls"]),
    ];
    expect![[r#"
        "ys" = [500, 501]
        "total" = 1001

        4.1 mean: [500, 501] ⇒ , 0 calls, null
        4.0 test mean([500, 501]) == 501:  ⇒ , 0 calls, "failed"

        3.1 mean: [10, 30] ⇒ 20, 1 calls, null
        4.1 mean: [500, 501] ⇒ 500, 1 calls, null
        5.1 mean: [1, 2] ⇒ 1, 1 calls, null
        5.5 mean: [] ⇒ 0 / 0, 1 calls, null
    "#]]
    .assert_eq(&all.join("\n"));
}

#[test]
fn a_table_at_the_cursor_opens_as_a_grid() {
    let editor = Editor::open("let f = fun n -> [(a=n, b=2), (a=3, b=n)] in f(1)");
    let grid = editor
        .live()
        .expand_cursor(editor.find("[(a").start(), &[], 0)
        .unwrap();
    assert_eq!(grid.table.columns, ["a", "b"]);
    assert_eq!(shown(&json!(grid.table.rows[1].1[1])), "1");
}

#[test]
fn the_tree_opens_level_by_level_and_page_by_page() {
    let editor = Editor::open(&format!("{MEANS};\nmap(range(1, 150), fun n -> n)"));
    let page = |id, start| json!(call_page(editor.live(), id, start).unwrap().unwrap());
    let levels = [None, Some("5.0"), Some("5.1")].map(|id| rows(&page(id, 0)["calls"]));
    expect![[r#"
        3.0 test mean([10, 30]) == 20:  ⇒ , 1 calls, "passed"
        4.0 test mean([500, 501]) == 501:  ⇒ , 1 calls, "failed"
        5.0 map([[1, 2], []], mean):  ⇒ [1, 0 / 0], 2 calls, null
        6.0 map(range(1, 150), fun n -> n):  ⇒ [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, …, 150 calls, null

        5.1 mean: [1, 2] ⇒ 1, 1 calls, null
        5.5 mean: [] ⇒ 0 / 0, 1 calls, null

        5.2 sum: [1, 2] ⇒ 3, 1 calls, null
    "#]]
    .assert_eq(&levels.join("\n"));

    assert_eq!(page(Some("6.0"), 0)["hasMore"], true);
    let last = page(Some("6.0"), 100);
    assert_eq!(
        (last["calls"].as_array().unwrap().len(), &last["hasMore"]),
        (50, &json!(false))
    );
    assert!(call_page(editor.live(), Some("6.151"), 0).unwrap().is_err());
}

const SIGNS: &str = "\
let sign = fun n ->
  if n < 0 then (if n < -9 then -2 else -1)
  else case n | 0 => 0 | _ => 1 end
in
let either = fun (a, b) -> a || b in
let untested = fun n -> n in
let five = sign(5) in
test five == 1 && either(true, false) end;
(sign(0), untested(1))";

#[test]
fn what_the_selected_calls_did_not_run_is_marked() {
    let editor = Editor::open(SIGNS);
    let marks = json!(skipped(editor.live(), editor.analysis.program.file.range()));
    let ranges = marks["ranges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|span| range(&editor, span));
    expect![[r#"
        let sign = fun n ->
          if n < 0 then ⟦(if n < -9 then -2 else -1)⟧
          else case n | ⟦0 => 0⟧ | _ => 1 end
        in
        let either = fun (a, b) -> a || ⟦b⟧ in
        let untested = fun n -> n in
        let five = sign(5) in
        test five == 1 && either(true, false) end;
        (sign(0), untested(1))"#]]
    .assert_eq(&drawn(&editor.analysis, ranges.map(|range| (range, String::new()))));
}

#[test]
fn coverage_counts_the_tests_and_the_definitions_that_they_use() {
    let editor = Editor::open(SIGNS);
    let found = json!(coverage(editor.live()).unwrap());
    let missed = found["branches"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["isReached"] == false);
    let texts = missed.map(|it| SIGNS[range(&editor, &it["range"])].to_string());
    expect![[r#"
        (if n < -9 then -2 else -1)
        -2
        -1
        0 => 0
        b
        n
    "#]]
    .assert_eq(&lines(texts));
    assert_eq!(found["functions"][2]["name"], "untested");
    assert_eq!(found["functions"][2]["isReached"], false);
}

#[test]
fn a_cursor_on_a_name_means_what_the_user_would() {
    let editor = Editor::open(
        "\
let (even, odd) = (
  fun n -> let a = n in let b = a - 1 in n == 0 || odd(b),
  fun m -> m != 0 && even(m - 1)
) in
even(2)",
    );
    let at = |needle| json!(inspect(editor.live(), editor.find(needle).start()));
    assert_eq!(at("odd) =")["function"]["name"], "odd");
    assert_eq!(at("b = a")["variables"][1]["name"], "a");
    assert_eq!(at("odd(b)")["cursor"]["name"], "odd(b)");
    assert!(editor.hover("odd(b)").contains("odd(b) = true\n"));
}
