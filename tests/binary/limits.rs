//! Nothing overflows the native stack, and what is too large is cut or refused.

use serde_json::json;

use crate::{
    client::{Client, at, span},
    filbert, report,
};

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn deep_programs(depth: usize) -> Vec<String> {
    vec![
        nested("(", "1", ")", depth),
        nested("[", "?", "]", depth),
        nested("(", "1", "", depth),
        nested("Some(", "1", ")", depth),
        nested("fun _ -> ", "1", "", depth),
        nested("if true then ", "1", " else 0", depth),
        nested("case 1 | _ => ", "1", " end", depth),
        nested("- ", "1", "", depth),
        format!("let x: {} = ? in x", nested("[", "Int", "]", depth)),
        format!("let f: {} = ? in f", nested("Int -> ", "Int", "", depth)),
        format!("let {} = ? in x", nested("(1, ", "x", ")", depth)),
        format!("let {} = ? in x", nested("_ :: ", "x", "", depth)),
    ]
}

#[test]
fn deep_programs_run_and_are_served() {
    for text in deep_programs(4_000) {
        assert!(report(&text)["result"].is_string());
        assert_eq!(filbert(&["fmt", "-"], &text).0, 0);
        let mut client = Client::open(json!({}), &text);
        let middle = text.len() as u32 / 2;
        client.request("textDocument/inlayHint", json!({"range": span(0, 0, 1)}));
        client.request("textDocument/hover", json!({"position": at(0, middle)}));
        client.request("textDocument/completion", json!({"position": at(0, middle)}));
        client.request(
            "textDocument/codeAction",
            json!({"range": span(0, middle, middle), "context": {"diagnostics": []}}),
        );
        client.edit(serde_json::Value::Null, "1");
        assert_eq!(client.report()["result"], "1");
    }
}

#[test]
fn past_the_limit_on_nesting_the_rest_is_a_hole() {
    let report = report(format!("({}, 2)", nested("(", "1", ")", 30_000)));
    assert!(
        report["result"] == "(?1:1, 2)" && report["diagnostics"][0]["code"] == "limit",
        "{report}"
    );
}

#[test]
fn a_long_chain_of_operators_is_flat() {
    assert_eq!(report(nested("1 + ", "1", "", 99_999))["result"], "100000");
    assert_eq!(
        report(format!("length({})", nested("1 :: ", "[]", "", 100_000)))["result"],
        "100000"
    );
}

#[test]
fn what_doubles_with_each_let_is_cut() {
    let report = report(format!("let x = 1 in\n{}x", "let x = (x, x) in\n".repeat(100)));
    assert!(
        ["type", "result"]
            .iter()
            .all(|key| report[key].as_str().unwrap().contains('…'))
    );
}

#[test]
fn memory_past_the_limit_pauses_one_item() {
    let mut client = Client::open(json!({}), "");
    client.configure(json!({"budget": {"memoryMiB": 16}}));
    client.edit(serde_json::Value::Null, "let grow: String -> String = fun s -> grow(s ++ s) in\nlet up: Int -> Int = fun n -> 1 + up(n) in\ngrow(\"a\"); up(0); 7 ** 99999999999; 6 * 7");
    let report = client.report();
    assert_eq!([&report["status"], &report["result"]], ["paused", "42"]);
    assert_eq!(
        report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| found["code"] == "limit")
            .count(),
        3
    );
}

#[test]
fn a_text_over_the_limit_is_refused_until_it_shrinks() {
    let text = " ".repeat((16 << 20) + 1);
    let (status, _, errors) = filbert(&["run", "-"], &text);
    assert!(status == 2 && errors.contains("16 MiB"), "{errors}");
    let mut client = Client::open(json!({}), &text);
    assert_eq!(client.report()["diagnostics"][0]["code"], "limit");
    client.edit(span(0, 0, 17 << 20), "1");
    assert_eq!(client.report()["result"], "1");
}
