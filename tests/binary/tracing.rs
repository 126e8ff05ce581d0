//! `filbert trace`, and the calls that the other commands and the server name.

use expect_test::expect;
use serde_json::{Value as Json, json};

use crate::{
    client::{Client, at, span},
    shell::filbert,
};

const MEANS: &str = "\
let sum = fun xs -> case xs | [] => 0 | h :: t => h + sum(t) end in
let mean = fun xs ->
  sum(xs) / length(xs) # the mean #
in
let report = fun groups -> map(groups, mean) in
test mean([10, 30]) == 20 end;
report([[4], []])
";

const FIB: &str =
    "let fib = fun n ->\n  if n < 2 then n else fib(n - 1) + fib(n - 2)\nin\n";

fn trace_json(arguments: &[&str], program: &str) -> Json {
    let arguments = [&["trace", "-", "--json"], arguments].concat();
    serde_json::from_str(&filbert(&arguments, program).stdout).unwrap()
}

#[test]
fn trace_prints_the_tree_and_the_values_at_a_place() {
    let transcripts = [
        &["trace", "-"][..],
        &["trace", "-", "--test", "6", "--depth", "9"],
        &["trace", "-", "--call", "5.2", "--depth", "1"],
        &["trace", "-", "--at", "3:11"],
        &["trace", "-", "--at", "1:41", "--test", "6"],
    ]
    .map(|arguments| filbert(arguments, MEANS).transcript());
    expect![[r#"
        test mean([10, 30]) == 20  line 6
        └─ mean([10, 30]) ⇒ 20  [4.1]
           └─ sum([10, 30]) ⇒ 40  [4.2]
              └─ sum([30]) ⇒ 30  [4.3, +1 call]

        report([[4], []])  line 7
        └─ report([[4], []]) ⇒ [4, 0 / 0]  [5.1]
           ├─ mean([4]) ⇒ 4  [5.2]
           │  └─ sum([4]) ⇒ 4  [5.3, +1 call]
           └─ mean([]) ⇒ 0 / 0  [5.5]
              └─ sum([]) ⇒ 0  [5.6]

        Open a call by its id, as in `--call 4.3`.
        [exit 0]

        test mean([10, 30]) == 20  line 6
        └─ mean([10, 30]) ⇒ 20  [4.1]
           └─ sum([10, 30]) ⇒ 40  [4.2]
              └─ sum([30]) ⇒ 30  [4.3]
                 └─ sum([]) ⇒ 0  [4.4]
        [exit 0]

        Call 5.2
        └─ sum([4]) ⇒ 4  [5.3, +1 call]

        Open a call by its id, as in `--call 5.3`.
        [exit 0]

        sum(xs) / length(xs)  line 3, 3 values
          20     in mean([10, 30]) [4.1]
          4      in mean([4]) [5.2] ← report([[4], []])
          0 / 0  in mean([]) [5.5] ← report([[4], []])
        [exit 0]

        h  line 1, 2 values
          10  in sum([10, 30]) [4.2] ← mean([10, 30])
          30  in sum([30]) [4.3] ← sum([10, 30]) ← mean([10, 30])
        [exit 0]
    "#]]
    .assert_eq(&transcripts.join("\n"));
}

#[test]
fn trace_json_has_the_fields_of_the_contract() {
    let range = json!({"start": at(5, 5), "end": at(5, 19)});
    let call = json!({
        "id": "4.1", "function": "mean", "arguments": "[10, 30]", "result": "20",
        "range": range, "callCount": 1, "calls": [],
    });
    let tree = trace_json(&["--test", "6", "--depth", "1"], MEANS);
    assert_eq!(tree, json!({"callCount": 1, "calls": [call]}));

    let samples = trace_json(&["--at", "3:13-3:23"], MEANS);
    assert_eq!(
        (&samples["range"], &samples["sampleCount"]),
        (&span(2, 12, 22), &json!(3))
    );
    let stack = json!([
        {"id": "5.5", "function": "mean", "arguments": "[]"},
        {"id": "5.1", "function": "report", "arguments": "[[4], []]"},
    ]);
    assert_eq!(samples["samples"][2], json!({"value": "0", "stack": stack}));
}

#[test]
fn trace_lists_a_hundred_and_counts_all() {
    let program =
        "let go = fun n -> if n == 0 then 0 else go(n - 1) in map(range(1, 150), go)";
    let tree = trace_json(&[], program);
    assert_eq!(
        (&tree["callCount"], tree["calls"].as_array().unwrap().len()),
        (&json!(150), 100)
    );

    let samples = trace_json(&["--at", "1:22"], program);
    let listed = samples["samples"].as_array().unwrap();
    assert_eq!((&samples["sampleCount"], listed.len()), (&json!(11_475), 100));

    let deep = trace_json(
        &["--at", "1:34"],
        "let go = fun n -> if n == 0 then 0 else go(n - 1) in go(5000)",
    );
    let stack = deep["samples"][0]["stack"].as_array().unwrap();
    assert_eq!((stack.len(), &stack[19]["arguments"]), (20, &json!("19")));
}

#[test]
fn trace_gives_the_calls_of_a_paused_item_and_the_labels_of_the_report() {
    let endless =
        trace_json(&["--budget", "1000"], "let up = fun n -> up(n + 1) in up(0)");
    let second = &endless["calls"][0]["calls"][0];
    assert_eq!(
        (&second["arguments"], &second["result"]),
        (&json!("1"), &json!("<paused>"))
    );

    let holey = trace_json(&[], "let f = fun x -> ? in f(f(0))");
    let results = [&holey["calls"][0]["result"], &holey["calls"][1]["result"]];
    assert_eq!(results, ["?1:2", "?1:1"]);
}

#[test]
fn trace_says_what_is_wrong_with_a_place_a_line_or_an_id() {
    for (flag, value, cause) in [
        ("--at", "3", "write LINE:COLUMN"),
        ("--at", "0:1", "counting from 1"),
        ("--at", "3:9-3:2", "must end after it starts"),
        ("--at", "99:1", "there is no line 99"),
        ("--at", "3:99", "line 3 has no column 99"),
        ("--at", "3:28", "no expression or variable at 3:28"),
        ("--at", "3:3-6:9", "no one expression holds 3:3-6:9"),
        ("--test", "3", "there is no test on line 3"),
        ("--call", "4.9", "no call has the id `4.9`"),
        ("--call", "mean", "no call has the id `mean`"),
        ("--depth", "501", "501 is not in"),
    ] {
        filbert(&["trace", "-", flag, value], MEANS).assert_refused(cause);
    }
}

#[test]
fn run_and_test_name_the_calls_that_led_to_a_failure() {
    let checked = "let check = fun n -> test n == 1 end in\ncheck(1); check(2)";
    let transcripts = [filbert(&["run", "-"], MEANS), filbert(&["test", "-"], checked)];
    expect![[r#"
        error[run-time-error]: Division by zero: `0 / 0`.
         --> -:3:3
          |
        3 |   sum(xs) / length(xs) # the mean #
          |   ^^^^^^^^^^^^^^^^^^^^
          |
          = note: in mean([]), called on line 5
                  in report([[4], []]), called on line 7

        [4, 0 / 0]

        Tests: 1 passed
        [exit 0]

        ✗ -:1 n == 1
            left:  2
            right: 1
            in check(2), called on line 2
        -: 0 passed, 1 failed
        [exit 1]
    "#]]
    .assert_eq(&transcripts.map(|finished| finished.transcript()).join("\n"));
}

#[test]
fn a_diagnostic_has_its_calls_as_related_information_or_else_in_its_message() {
    let failure_for = |capabilities| {
        let mut client = Client::open_with(capabilities, MEANS);
        let has_calls = |message: &Json| {
            message["params"]["diagnostics"][0]["relatedInformation"].is_array()
        };
        client.wait_for(has_calls)["params"]["diagnostics"][0].clone()
    };

    let plain = failure_for(json!({}));
    expect!["Division by zero: `0 / 0`. In `mean([])`, from `report([[4], []])`."]
        .assert_eq(plain["message"].as_str().unwrap());

    let rich = failure_for(
        json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}}),
    );
    assert_eq!(rich["message"], "Division by zero: `0 / 0`.");
    assert_eq!(rich["relatedInformation"][0]["message"], "in mean([])");
    assert_eq!(rich["relatedInformation"][0]["location"]["range"], span(4, 27, 44));
}

#[test]
fn the_calls_of_a_long_run_come_after_its_result() {
    let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
    let mut client = Client::open_with(capabilities, &format!("{FIB}fib(24)"));
    client.report();

    // The first request finds the calls pending, and starts the search for
    // them.
    let labels = |client: &mut Client| {
        let hints = client.hints(span(0, 0, 0));
        hints
            .iter()
            .map(|hint| hint["label"].as_str().unwrap().to_string())
            .collect::<String>()
    };
    assert_eq!(labels(&mut client), "");
    while !labels(&mut client).contains(" of ") {
        client.answer("workspace/inlayHint/refresh", Json::Null);
    }
    assert_eq!(labels(&mut client), "n = 24 ⇒ 46368  call 1 of 150,049");

    // A move waits for its call, and is made just once.
    let arrival = client
        .request("filbert/selectCall", json!({"position": at(1, 2), "move": "next"}));
    assert_eq!(arrival["message"], "fib(23) ⇒ 28657 (call 2 of 150,049)");

    client.configure(json!({"hints": {"calls": false}}));
    assert_eq!(labels(&mut client), "");
}

#[test]
fn an_action_moves_the_cursor_of_an_editor_that_allows_it() {
    let mut client = Client::open(MEANS);
    client.configure(json!({"editor": {"showsDocuments": true}}));
    client.request("filbert/callTree", json!({}));
    client.request("filbert/selectCall", json!({"call": "5.1"}));

    let step = client.action(span(4, 27, 27), "Step into mean");
    assert_eq!(client.execute(&step), "mean([]) ⇒ 0 / 0 (call 3 of 3)");
    let shown = client.answer("window/showDocument", json!({"success": true}));
    assert_eq!(shown["selection"], span(1, 15, 15));

    let unknown = client.start_request("filbert/callTree", json!({"call": "5.99"}));
    assert_eq!(client.error_code_of(unknown), -32602);
}

#[test]
fn trace_takes_every_test_of_a_line_and_the_variable_of_a_fix() {
    let two_tests =
        "let sq = fun x -> x * x in\ntest sq(2) == 4 end; test sq(3) == 10 end";
    assert_eq!(trace_json(&["--test", "2"], two_tests)["callCount"], 2);
    assert_eq!(trace_json(&["--test", "2", "--at", "1:14"], two_tests)["sampleCount"], 2);
    assert_eq!(
        trace_json(&["--at", "1:6"], "(fix s -> fun n -> n)(1)")["sampleCount"],
        1
    );
}
