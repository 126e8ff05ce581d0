//! The features that take several messages: positions, diagnostics, fills,
//! commands and progress.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use crate::{
    SPIN,
    client::{Client, URI, span},
};

/// A function with a hole, which evaluation reaches three times. The fill `n`
/// makes its test pass.
const TRIPLE: &str = "\
let f: Int -> Int = fun n -> n * 2 +
?
in test f(1) == 3 end; [f(1), f(5)]";

/// A cursor at the hole of [`TRIPLE`].
fn at_hole() -> Json {
    span(1, 0, 0)
}

/// The capabilities of a client that can do all that these tests ask of one.
fn capable() -> Json {
    json!({
        "workspace": {
            "applyEdit": true,
            "workspaceEdit": {"documentChanges": true},
            "inlayHint": {"refreshSupport": true},
        },
        "window": {
            "workDoneProgress": true,
            "showDocument": {"support": true},
            "showMessage": {},
        },
        "textDocument": {
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        },
    })
}

/// The parameters of the next publication of diagnostics.
fn next_publication(client: &mut Client) -> Json {
    client.next("textDocument/publishDiagnostics")["params"].take()
}

/// Whether the message of one of the published diagnostics holds `text`.
fn mentions(publication: &Json, text: &str) -> bool {
    let Some(diagnostics) = publication["diagnostics"].as_array() else { return false };
    diagnostics
        .iter()
        .any(|found| found["message"].as_str().unwrap().contains(text))
}

#[test]
fn positions_are_in_the_units_agreed() {
    // The crab before `true` is four bytes, two UTF-16 units, or one character.
    for (encoding, column) in [("utf-8", 13), ("utf-16", 11), ("utf-32", 10)] {
        let capabilities = json!({"general": {"positionEncodings": [encoding]}});
        let mut client = Client::open_with(capabilities, "(\"🦀\", 1 + true)");
        let range_of_true = span(0, column, column + 4);

        let publication = next_publication(&mut client);
        assert_eq!(
            publication["diagnostics"][0]["range"], range_of_true,
            "in {encoding}"
        );

        client.edit(range_of_true, "2");
        assert_eq!(client.report()["result"], "(\"🦀\", 3)", "in {encoding}");
    }
}

#[test]
fn a_habit_has_one_diagnostic_and_a_preferred_fix() {
    let mut client = Client::open_with(capable(), "map(fun x -> x + 1, [1])");
    let published = next_publication(&mut client)["diagnostics"].take();
    assert_eq!(published.as_array().unwrap().len(), 1);

    let fix = client.actions(span(0, 0, 0)).remove(0);
    assert_eq!(fix["title"], "Put the arguments in order");
    assert_eq!(fix["kind"], "quickfix");
    assert_eq!(fix["isPreferred"], true);
    assert_eq!(fix["diagnostics"], published);
}

#[test]
fn diagnostics_of_the_run_follow_those_of_the_text_and_go_when_it_closes() {
    let mut client = Client::open(&format!("{SPIN}(spin(0), nope);\n1 / 0"));

    let first = next_publication(&mut client);
    assert_eq!(first["version"], 1);
    assert!(mentions(&first, "nope"), "{first}");

    // The failure comes although an earlier item never ends. It is in the first
    // publication already if the evaluator happened to report first.
    let mut latest = first;
    while !mentions(&latest, "Division by zero") {
        latest = next_publication(&mut client);
    }
    assert!(mentions(&latest, "nope"), "{latest}");

    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.wait_for(|message| message["params"]["diagnostics"] == json!([]));
}

#[test]
fn a_fill_carries_its_version_and_resumes() {
    // There is something to resume only once the program has run.
    let mut client = Client::open_with(capable(), TRIPLE);
    client.report();

    let action = client.action(at_hole(), "Fill with n");
    let change = &action["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"]["version"], 1);

    let edit = &change["edits"][0];
    client.edit(edit["range"].clone(), edit["newText"].as_str().unwrap());
    let report = client.report();
    assert_eq!(report["result"], "[3, 15]");
    assert_eq!(report["evaluation"], "resumed");
}

#[test]
fn a_command_for_an_older_text_is_refused() {
    // This client takes no action literals, so the fill is a command.
    let mut client = Client::open_with(json!({"workspace": {"applyEdit": true}}), TRIPLE);
    let fill = client.action(at_hole(), "Fill with n");

    client.execute(&fill);
    let request = client.answer("workspace/applyEdit", json!({"applied": false}));
    assert_eq!(request["edit"]["changes"][URI][0]["newText"], "n");

    client.edit(span(0, 0, 0), "\n");
    assert_eq!(
        client.execute(&fill),
        "The text has changed since that action was offered. Ask for it again."
    );
}

#[test]
fn the_selected_instance_outlives_an_edit() {
    // Instances are offered only once the program has run.
    let mut client = Client::open(TRIPLE);
    client.report();

    let next = client.action(at_hole(), "Next instance");
    assert_eq!(client.execute(&next), "Instance ?1:2 (2 of 3): n = 5");

    // A new hole in front turns hole 1 into hole 2.
    client.edit(span(0, 0, 0), "let other = ? in ");
    assert_eq!(client.hints(at_hole())[0]["label"], "▸ ?2:2 n = 5  ");
}

#[test]
fn a_paused_item_continues_and_settings_apply_at_once() {
    let program = "\
        let down: Int -> Int = fun n -> if n == 0 then 7 else down(n - 1) in\n\
        down(500000)";
    let mut client = Client::open(program);
    assert_eq!(client.report()["result"], "7");

    // A bad setting gets a warning, and does not spoil the good one beside it.
    client.configure(json!({"budget": {"steps": 400000}, "hints": {"width": -1}}));
    let warning = client.next("window/showMessage");
    let warning = warning["params"]["message"].as_str().unwrap();
    assert!(warning.contains("filbert.hints.width"), "{warning}");

    client.edit(span(1, 0, 12), "down(400001)");
    assert_eq!(client.report()["status"], "paused");

    let go_on = client.action(span(1, 0, 0), "Continue evaluating");
    client.execute(&go_on);
    assert_eq!(client.report()["result"], "7");
}

#[test]
fn later_values_appear_beside_a_long_run_which_can_be_cancelled() {
    let program = format!("{SPIN}let slow = spin(0) in\n6 * 7");
    let mut client = Client::open_with(capable(), &program);
    assert_eq!(client.hints(span(2, 0, 5))[0]["label"], "⇒ 42");

    let creation = client.answer("window/workDoneProgress/create", Json::Null);
    let begin = client.next("$/progress");
    assert_eq!(begin["params"]["value"]["cancellable"], true);

    client.notify("window/workDoneProgress/cancel", json!({"token": creation["token"]}));
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
    assert_eq!(client.report()["status"], "paused");
}

/// Asks for the steps of `2 * 3` in `1 + 2 * 3`, and returns their file.
fn file_of_steps(client: &mut Client) -> PathBuf {
    let show_steps = client.action(span(0, 4, 9), "Show steps");
    assert_eq!(client.execute(&show_steps), Json::Null);

    let request = client.answer("window/showDocument", json!({"success": true}));
    request["uri"]
        .as_str()
        .unwrap()
        .strip_prefix("file://")
        .unwrap()
        .into()
}

#[test]
#[cfg(unix)]
fn files_of_steps_are_private_and_may_be_cleaned_away() {
    use std::os::unix::fs::PermissionsExt;

    let mut client = Client::open_with(capable(), "1 + 2 * 3");
    let path = file_of_steps(&mut client);
    let folder = path.parent().unwrap();
    assert_eq!(folder.parent().unwrap(), std::env::temp_dir());
    assert_eq!(folder.metadata().unwrap().permissions().mode() & 0o077, 0);

    std::fs::remove_dir_all(folder).unwrap();
    assert!(file_of_steps(&mut client).exists());
    client.hang_up();
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn steps_open_in_a_file_that_goes_with_the_server() {
    let mut client = Client::open_with(capable(), "1 + 2 * 3");
    let path = file_of_steps(&mut client);
    let steps = std::fs::read_to_string(&path).unwrap();
    assert!(steps.starts_with("«2 * 3»\n  ↦ ITOperator\n6\n"), "{steps}");

    client.hang_up();
    assert_eq!(client.exit_status(), 1);
    assert!(!path.exists());
}

#[test]
fn fills_from_tests_are_offered_at_once_and_among_the_actions() {
    // The second test rules out the fill `1`.
    let program = TRIPLE.replace("; [", "; test f(4) == 12 end; [");
    let mut client = Client::open_with(capable(), &program);
    let search = client.action(at_hole(), "Fill from tests");
    client.execute(&search);

    let question = client.answer("window/showMessageRequest", json!({"title": "n"}));
    assert_eq!(question["message"], "`n` passes every test.");

    let request = client.answer("workspace/applyEdit", json!({"applied": false}));
    assert_eq!(request["edit"]["documentChanges"][0]["edits"][0]["newText"], "n");

    // The edit was declined, so the hole is still there to offer the fill.
    assert_eq!(client.actions(at_hole())[0]["title"], "Fill with n  (tests: 2 passed)");
}

/// Starts "Fill from tests" in a client that has no buttons to offer fills by.
fn search_without_buttons(program: &str) -> Client {
    let mut capabilities = capable();
    capabilities["window"] = json!({});
    let mut client = Client::open_with(capabilities, program);
    let search = client.action(at_hole(), "Fill from tests");
    client.execute(&search);
    assert_eq!(next_message(&mut client), "Searching for fills…");
    client
}

fn next_message(client: &mut Client) -> String {
    client.next("window/showMessage")["params"]["message"]
        .as_str()
        .unwrap()
        .into()
}

#[test]
fn without_buttons_a_solution_is_applied_and_the_rest_wait_for_an_undo() {
    let program = TRIPLE.replace("; [", "; test f(4) == 12 end; [");
    let mut client = search_without_buttons(&program);

    let request = client.answer("workspace/applyEdit", json!({"applied": true}));
    assert_eq!(request["edit"]["documentChanges"][0]["edits"][0]["newText"], "n");
    let message = next_message(&mut client);
    assert!(message.starts_with("Filled the hole. `n` passes every test."), "{message}");

    client.edit(span(1, 0, 1), "n");
    client.edit(span(1, 0, 1), "?");
    let fill = client.action(at_hole(), "Fill with n  (tests");
    assert_eq!(fill["edit"]["documentChanges"][0]["textDocument"]["version"], 3);
}

#[test]
fn without_buttons_a_fill_that_fails_a_test_is_only_offered() {
    // No fill can pass both tests.
    let program = TRIPLE.replace("; [", "; test f(1) == 4 end; [");
    let mut client = search_without_buttons(&program);

    let message = next_message(&mut client);
    assert!(
        message.ends_with("Open the hole's code actions to choose a fill."),
        "{message}"
    );
    let best = client.actions(at_hole())[0]["title"].to_string();
    assert!(best.contains("1 passed"), "{best}");
}
