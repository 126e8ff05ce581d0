//! Nothing overflows the native stack, and what is too large is cut or refused.

use filbert_syntax::{MAX_NESTING, MAX_SOURCE_BYTES};
use serde_json::json;

use crate::{
    client::{Client, at, span},
    shell::{filbert, run_report},
};

/// A depth that strains any recursion without a stack guard, and yet is within
/// the limit on nesting.
const DEEP: usize = 4_000;

/// `middle` inside `depth` layers of `open` and `close`.
fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

/// One deep program for each way that expressions, types and patterns nest.
fn deep_programs() -> Vec<String> {
    vec![
        nested("(", "1", ")", DEEP),
        nested("[", "?", "]", DEEP),
        nested("(", "1", "", DEEP),
        nested("Some(", "1", ")", DEEP),
        nested("fun _ -> ", "1", "", DEEP),
        nested("if true then ", "1", " else 0", DEEP),
        nested("case 1 | _ => ", "1", " end", DEEP),
        nested("- ", "1", "", DEEP),
        format!("let x: {} = ? in x", nested("[", "Int", "]", DEEP)),
        format!("let f: {} = ? in f", nested("Int -> ", "Int", "", DEEP)),
        format!("let {} = ? in x", nested("(1, ", "x", ")", DEEP)),
        format!("let {} = ? in x", nested("_ :: ", "x", "", DEEP)),
    ]
}

#[test]
fn deep_programs_run_and_are_formatted() {
    for program in deep_programs() {
        assert!(run_report(&program)["result"].is_string());
        assert_eq!(filbert(&["fmt", "-"], &program).status, 0);
    }
}

#[test]
fn deep_programs_are_served() {
    for program in deep_programs() {
        let mut client = Client::open(&program);

        // The answers do not matter, but each request fails the test if it gets
        // none. The middle of the text is deep inside the program.
        let middle = program.len() as u32 / 2;
        client.hints(span(0, 0, 1));
        client.request("textDocument/hover", json!({"position": at(0, middle)}));
        client.request("textDocument/completion", json!({"position": at(0, middle)}));
        client.actions(span(0, middle, middle));

        // Freeing the deep trees and values must not overflow the stack either.
        client.replace_text("1");
        assert_eq!(client.report()["result"], "1");
    }
}

#[test]
fn past_the_limit_on_nesting_the_rest_is_a_hole() {
    let too_deep = nested("(", "1", ")", 3 * MAX_NESTING as usize);
    let report = run_report(format!("({too_deep}, 2)"));
    assert_eq!(report["result"], "(?1:1, 2)");
    assert_eq!(report["diagnostics"][0]["code"], "limit");
}

#[test]
fn a_long_chain_of_operators_is_flat() {
    let sum = format!("{}0", "1 + ".repeat(100_000));
    assert_eq!(run_report(sum)["result"], "100000");

    let length = format!("length({}[])", "1 :: ".repeat(100_000));
    assert_eq!(run_report(length)["result"], "100000");
}

#[test]
fn a_field_is_lifted_through_a_long_chain_of_singleton_types() {
    let aliases = "type T = (a=T0) in type T0 = T in\n".repeat(30_000);
    let program =
        format!("type T0 = Int in {aliases} case (1 : T) | 1 => 0 | _ => 1 end");
    let checked = filbert(&["check", "-"], program);
    assert_eq!(checked.status, 0, "{}", checked.stderr);
}

#[test]
fn what_doubles_with_each_let_is_cut() {
    let doublings = "let x = (x, x) in\n".repeat(100);
    let report = run_report(format!("let x = 1 in\n{doublings}x"));
    assert!(report["type"].as_str().unwrap().contains('…'));
    assert!(report["result"].as_str().unwrap().contains('…'));
}

#[test]
fn memory_past_the_limit_pauses_one_item() {
    // A string, the stack of calls and an integer each outgrow the limit.
    let program = r#"
        let grow: String -> String = fun s -> grow(s ++ s) in
        let up: Int -> Int = fun n -> 1 + up(n) in
        grow("a"); up(0); 7 ** 99999999999; 6 * 7"#;
    let mut client = Client::open("");
    client.configure(json!({"budget": {"memoryMiB": 16}}));
    client.replace_text(program);

    let report = client.report();
    assert_eq!(report["status"], "paused");
    assert_eq!(report["result"], "42");

    let diagnostics = report["diagnostics"].as_array().unwrap();
    let limits_reached = diagnostics.iter().filter(|found| found["code"] == "limit");
    assert_eq!(limits_reached.count(), 3);
}

#[test]
fn a_text_over_the_limit_is_refused_until_it_shrinks() {
    let text = " ".repeat(MAX_SOURCE_BYTES + 1);
    filbert(&["run", "-"], &text).assert_refused("16 MiB");

    let mut client = Client::open(&text);
    assert_eq!(client.report()["diagnostics"][0]["code"], "limit");

    // The range ends past the end of the line, as an editor's may.
    client.edit(span(0, 0, 2 * MAX_SOURCE_BYTES as u32), "1");
    assert_eq!(client.report()["result"], "1");
}
