//! What goes wrong in a server that uses tower-lsp plainly: messages overtake
//! each other, waiting handlers stall the rest, a bad message ends the server,
//! and `exit` does not.

use serde_json::{Value as Json, json};

use crate::{
    SPIN,
    client::{Client, URI, at, span},
};

// The error codes of JSON-RPC and of the protocol.
const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;
const INVALID_PARAMS: i64 = -32602;
const SERVER_NOT_INITIALIZED: i64 = -32002;
const REQUEST_CANCELLED: i64 = -32800;

/// A number of messages that overflows each queue in tower-lsp's own transport.
const FLOOD: u32 = 300;

/// A program that never ends. Its second line is `spin(0)`.
fn endless_program() -> String {
    format!("{SPIN}spin(0)")
}

/// The capabilities of a client that can be told to refresh its inlay hints.
fn refreshes_hints() -> Json {
    json!({"workspace": {"inlayHint": {"refreshSupport": true}}})
}

#[track_caller]
fn assert_hover_starts_with(hover: &Json, start: &str) {
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.starts_with(start), "expected {start:?} in {text:?}");
}

#[test]
fn edits_and_requests_stay_in_order() {
    // Each hover is about a line that exists only after the edit before it.
    let mut client = Client::open("");
    let mut hovers = Vec::new();
    for line in 0..FLOOD {
        client.edit(span(line, 0, 0), &format!("let v{line} = 1 in\n"));
        let params = json!({"position": at(line, 4)});
        hovers.push(client.start_request("textDocument/hover", params));
    }

    for (line, id) in hovers.into_iter().enumerate() {
        assert_hover_starts_with(&client.result_of(id), &format!("v{line} : Int"));
    }
}

#[test]
fn held_requests_stall_nothing_and_all_get_the_newest_hints() {
    // This client cannot refresh hints, so they wait for evaluation to end.
    let mut client = Client::open(&endless_program());
    let mut held = Vec::new();
    for _ in 0..FLOOD {
        let params = json!({"range": span(1, 0, 7)});
        held.push(client.start_request("textDocument/inlayHint", params));
    }

    let hover = client.request("textDocument/hover", json!({"position": at(1, 1)}));
    assert_hover_starts_with(&hover, "spin : Int -> Int");

    client.edit(span(1, 0, 7), "6 * 7");
    for id in held {
        assert_eq!(client.result_of(id)[0]["label"], "⇒ 42");
    }
}

#[test]
fn a_client_that_does_not_answer_stalls_nothing_and_may_answer_late() {
    let mut client = Client::open_with(refreshes_hints(), "0");
    let refresh = client.next("workspace/inlayHint/refresh");
    assert_eq!(refresh.get("params"), None, "JSON-RPC has no null params");

    for number in 1..=FLOOD {
        client.replace_text(&number.to_string());
    }
    assert_eq!(client.report()["result"], FLOOD.to_string());

    // The edits have made the hints stale again, so another refresh follows.
    client.send(json!({"id": refresh["id"], "result": null}));
    client.next("workspace/inlayHint/refresh");
}

#[test]
fn a_cancelled_request_is_answered_and_leaves_no_trace() {
    let mut client = Client::open(&endless_program());
    let id = client.start_request("filbert/report", json!({}));
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.error_code_of(id), REQUEST_CANCELLED);

    client.replace_text("1");
    assert_eq!(client.report()["result"], "1");
}

#[test]
fn exit_right_after_shutdown_ends_the_process_with_success() {
    // Clients differ in what they send for no parameters.
    for params in [Json::Null, json!({})] {
        let mut client = Client::open(&endless_program());
        let shutdown = client.start_request("shutdown", params);
        client.send(json!({"method": "exit"}));
        assert_eq!(client.result_of(shutdown), Json::Null);
        assert_eq!(client.exit_status(), 0);
    }
}

#[test]
fn exit_without_shutdown_ends_the_process_with_status_1() {
    let mut client = Client::open(&endless_program());
    client.send(json!({"method": "exit"}));
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn the_process_ends_when_its_input_does() {
    // Both an evaluation and a request of the server's are under way.
    let mut client = Client::open_with(refreshes_hints(), &endless_program());
    client.next("workspace/inlayHint/refresh");

    client.hang_up();
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn a_malformed_message_gets_an_error_and_serving_goes_on() {
    let mut client = Client::open("1");

    let bodies: [(&[u8], i64); 4] = [
        (b"{nope", PARSE_ERROR),
        (b"\xff\xfe", PARSE_ERROR),
        (b"[]", INVALID_REQUEST),
        (br#"{"jsonrpc": "2.0", "method": 3}"#, INVALID_REQUEST),
    ];
    for (body, code) in bodies {
        client.send_bytes(body);
        let response = client.wait_for(|message| message["error"].is_object());
        assert_eq!(response["error"]["code"], code, "{response}");
    }

    let without_position = client.start_request("textDocument/hover", json!({}));
    assert_eq!(client.error_code_of(without_position), INVALID_PARAMS);

    for method in ["no/such", "$/noSuch"] {
        // A notification of either is ignored, but a request needs its answer.
        client.notify(method, json!({}));
        let unknown = client.start_request(method, json!({}));
        assert_eq!(client.error_code_of(unknown), METHOD_NOT_FOUND);
    }

    assert_eq!(client.report()["result"], "1");
}

#[test]
fn half_of_a_surrogate_pair_does_not_lose_the_edit() {
    let change = json!({
        "jsonrpc": "2.0",
        "method": "textDocument/didChange",
        "params": {
            "textDocument": {"uri": URI, "version": 2},
            "contentChanges": [{"text": "\"HALF🦀\""}],
        },
    });
    // No Rust string can hold the half, so its escape is put in afterwards.
    let body = change.to_string().replace("HALF", "\\ud83d");

    let mut client = Client::open("1");
    client.send_bytes(body.as_bytes());
    assert_eq!(client.report()["result"], "\"\u{fffd}🦀\"");
}

#[test]
fn a_uri_may_be_spelled_in_several_ways() {
    let as_opened = "file:///a%40b/%c3%a9.hz";
    let as_asked = "file:///a@b/%C3%A9.hz";
    let mut client = Client::open("1");
    client.open_document(as_opened, "2");

    let report =
        client.request("filbert/report", json!({"textDocument": {"uri": as_asked}}));
    assert_eq!(report["result"], "2");

    // Diagnostics come with the spelling that the editor opened the file by.
    client.wait_for(|message| message["params"]["uri"] == as_opened);
}

#[test]
fn names_that_are_not_utf_8_stay_apart() {
    let first = "file:///%e8.hz";
    let mut client = Client::open("1");
    client.open_document(first, "2");
    client.open_document("file:///%e9.hz", "3");

    let report =
        client.request("filbert/report", json!({"textDocument": {"uri": first}}));
    assert_eq!(report["result"], "2");
}

#[test]
fn requests_out_of_the_lifecycle_are_refused() {
    let mut client = Client::spawn();
    let too_early = client.start_request("filbert/report", json!({}));
    assert_eq!(client.error_code_of(too_early), SERVER_NOT_INITIALIZED);

    client.request("initialize", json!({"capabilities": {}}));
    client.request("shutdown", Json::Null);

    let too_late = client.start_request("filbert/report", json!({}));
    assert_eq!(client.error_code_of(too_late), INVALID_REQUEST);
}
