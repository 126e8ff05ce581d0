use serde_json::{Value as Json, json};

use crate::{
    SPIN,
    client::{Client, URI, span},
};

const DOUBLE: &str =
    "let f: Int -> Int = fun n -> n * 2 +\n?\nin test f(1) == 3 end; [f(1), f(5)]";

fn able() -> Json {
    json!({
        "workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}, "inlayHint": {"refreshSupport": true}},
        "window": {"workDoneProgress": true, "showDocument": {"support": true}, "showMessage": {}},
        "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}},
    })
}

#[test]
fn positions_are_in_the_units_agreed() {
    for (encoding, start) in [("utf-8", 13), ("utf-16", 11), ("utf-32", 10)] {
        let mut client = Client::open(
            json!({"general": {"positionEncodings": [encoding]}}),
            "(\"🦀\", 1 + true)",
        );
        assert_eq!(
            client.next("textDocument/publishDiagnostics")["params"]["diagnostics"][0]["range"],
            span(0, start, start + 4)
        );
        client.edit(span(0, start, start + 4), "2");
        assert_eq!(client.report()["result"], "(\"🦀\", 3)");
    }
}

#[test]
fn diagnostics_of_the_run_follow_those_of_the_text_and_go_when_it_closes() {
    let mut client = Client::open(json!({}), &format!("{SPIN}(spin(0), nope);\n1 / 0"));
    let published = |client: &mut Client| {
        client.next("textDocument/publishDiagnostics")["params"].take()
    };
    let first = published(&mut client);
    assert!(first["version"] == 1 && first.to_string().contains("nope"));
    client.wait(|message| message.to_string().contains("Division by zero"));
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.wait(|message| message["params"]["diagnostics"] == json!([]));
}

#[test]
fn a_fill_carries_its_version_and_resumes() {
    let mut client = Client::open(able(), DOUBLE);
    client.report();
    let change =
        client.action(span(1, 0, 0), "Fill with n")["edit"]["documentChanges"][0].take();
    assert_eq!(change["textDocument"]["version"], 1);
    client.edit(
        change["edits"][0]["range"].clone(),
        change["edits"][0]["newText"].as_str().unwrap(),
    );
    let report = client.report();
    assert_eq!([&report["result"], &report["evaluation"]], ["[3, 15]", "resumed"]);
}

#[test]
fn a_command_for_an_older_text_is_refused() {
    let mut client = Client::open(json!({"workspace": {"applyEdit": true}}), DOUBLE);
    let fill = client.action(span(1, 0, 0), "Fill with n");
    client.execute(&fill);
    assert_eq!(
        client.answer("workspace/applyEdit", json!({"applied": false}))["edit"]["changes"]
            [URI][0]["newText"],
        "n"
    );
    client.edit(span(0, 0, 0), "\n");
    assert!(client.execute(&fill).as_str().unwrap().contains("has changed"));
}

#[test]
fn the_selected_instance_outlives_an_edit() {
    let mut client = Client::open(json!({}), DOUBLE);
    client.report();
    let next = client.action(span(1, 0, 0), "Next instance");
    assert_eq!(client.execute(&next), "Instance 1:2 (2 of 3): n = 5");
    client.edit(span(0, 0, 0), "let other = ? in ");
    assert_eq!(
        client.request("textDocument/inlayHint", json!({"range": span(1, 0, 1)}))[0]["label"],
        "▸ 2:2 n = 5  "
    );
}

#[test]
fn a_paused_item_continues_and_settings_apply_at_once() {
    let mut client = Client::open(
        json!({}),
        "let down: Int -> Int = fun n -> if n == 0 then 7 else down(n - 1) in\ndown(500000)",
    );
    assert_eq!(client.report()["result"], "7");
    client.configure(json!({"budget": {"steps": 400000}, "hints": {"width": -1}}));
    assert!(
        client
            .next("window/showMessage")
            .to_string()
            .contains("filbert.hints.width")
    );
    client.edit(span(1, 5, 11), "400001");
    assert_eq!(client.report()["status"], "paused");
    let go_on = client.action(span(1, 0, 0), "Continue evaluating");
    client.execute(&go_on);
    assert_eq!(client.report()["result"], "7");
}

#[test]
fn later_values_appear_beside_a_long_run_which_can_be_cancelled() {
    let mut client = Client::open(able(), &format!("{SPIN}let slow = spin(0) in\n6 * 7"));
    assert_eq!(
        client.request("textDocument/inlayHint", json!({"range": span(2, 0, 5)}))[0]["label"],
        "⇒ 42"
    );
    let token = client.answer("window/workDoneProgress/create", Json::Null);
    assert_eq!(client.next("$/progress")["params"]["value"]["cancellable"], true);
    client.notify("window/workDoneProgress/cancel", token);
    client.wait(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(client.report()["status"], "paused");
}

#[test]
fn steps_open_in_a_file_that_goes_with_the_server() {
    let mut client = Client::open(able(), "1 + 2 * 3");
    let steps = client.action(span(0, 4, 9), "Show steps");
    client.execute(&steps);
    let uri =
        client.answer("window/showDocument", json!({"success": true}))["uri"].take();
    let path = uri.as_str().unwrap().strip_prefix("file://").unwrap();
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .starts_with("«2 * 3»\n  ↦ ITOperator\n6\n")
    );
    client.process.stdin.take();
    client.exit_status();
    assert!(!std::path::Path::new(path).exists());
}

#[test]
fn fills_from_tests_are_offered_at_once_and_among_the_actions() {
    let mut client =
        Client::open(able(), &DOUBLE.replace("; [", "; test f(4) == 12 end; ["));
    let search = client.action(span(1, 0, 0), "Fill from tests");
    client.execute(&search);
    assert_eq!(
        client.answer("window/showMessageRequest", json!({"title": "n"}))["message"],
        "`n` passes every test."
    );
    assert_eq!(
        client.answer("workspace/applyEdit", json!({"applied": false}))["edit"]["documentChanges"]
            [0]["edits"][0]["newText"],
        "n"
    );
    client.action(span(1, 0, 0), "Fill with n  (tests: 2 passed)");
}
