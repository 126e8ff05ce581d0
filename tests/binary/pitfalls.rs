//! What goes wrong in a server that uses tower-lsp plainly.

use serde_json::{Value as Json, json};

use crate::{
    SPIN,
    client::{Client, URI, at, span},
};

fn refreshing() -> Json {
    json!({"workspace": {"inlayHint": {"refreshSupport": true}}})
}

#[test]
fn edits_and_requests_stay_in_order() {
    let mut client = Client::open(json!({}), "");
    let mut hovers = Vec::new();
    for count in 0..300 {
        client.edit(span(count, 0, 0), &format!("let v{count} = 1 in\n"));
        hovers.push(client.post("textDocument/hover", json!({"position": at(count, 4)})));
    }
    for (count, id) in hovers.into_iter().enumerate() {
        assert!(
            client.reply(id)["result"]["contents"]["value"]
                .as_str()
                .unwrap()
                .starts_with(&format!("v{count} : Int"))
        );
    }
}

#[test]
fn held_requests_stall_nothing_and_all_get_the_newest_hints() {
    let mut client = Client::open(json!({}), &format!("{SPIN}spin(0)"));
    let held: Vec<_> = (0..200)
        .map(|_| client.post("textDocument/inlayHint", json!({"range": span(1, 0, 7)})))
        .collect();
    assert!(
        client
            .request("textDocument/hover", json!({"position": at(1, 1)}))
            .to_string()
            .contains("Int -> Int")
    );
    client.edit(span(1, 0, 7), "6 * 7");
    assert!(
        held.into_iter()
            .all(|id| client.reply(id)["result"][0]["label"] == "⇒ 42")
    );
}

#[test]
fn a_client_that_does_not_answer_stalls_nothing_and_may_answer_late() {
    let mut client = Client::open(refreshing(), "0");
    let refresh = client.next("workspace/inlayHint/refresh");
    assert!(refresh.get("params").is_none());
    (1..300).for_each(|n| client.edit(Json::Null, &n.to_string()));
    assert_eq!(client.report()["result"], "299");
    client.send(json!({"id": refresh["id"], "result": null}));
    client.next("workspace/inlayHint/refresh");
}

#[test]
fn a_cancelled_request_is_answered_and_leaves_no_trace() {
    let mut client = Client::open(json!({}), &format!("{SPIN}spin(0)"));
    let id = client.post("filbert/report", json!({}));
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.reply(id)["error"]["code"], -32800);
    client.edit(Json::Null, "1");
    assert_eq!(client.report()["result"], "1");
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for (shutdown, status) in [(Some(Json::Null), 0), (Some(json!({})), 0), (None, 1)] {
        let mut client = Client::open(json!({}), &format!("{SPIN}spin(0)"));
        let id = shutdown.map(|params| client.post("shutdown", params));
        client.send(json!({"method": "exit"}));
        assert!(id.is_none_or(|id| client.reply(id).get("result").is_some()));
        assert_eq!(client.exit_status(), Some(status));
    }
}

#[test]
fn the_process_ends_when_its_input_does() {
    let mut client = Client::open(refreshing(), &format!("{SPIN}spin(0)"));
    client.next("workspace/inlayHint/refresh");
    client.process.stdin.take();
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn a_malformed_message_gets_an_error_and_serving_goes_on() {
    let mut client = Client::open(json!({}), "1");
    for (body, code) in [
        (&b"{nope"[..], -32700),
        (b"[]", -32600),
        (b"\xff\xfe", -32700),
        (br#"{"jsonrpc": "2.0", "method": 3}"#, -32600),
    ] {
        client.write(body);
        assert_eq!(
            client.wait(|message| message["error"].is_object())["error"]["code"],
            code
        );
    }
    for (method, code) in [("textDocument/hover", -32602), ("no/such", -32601)] {
        let id = client.post(method, json!({}));
        assert_eq!(client.reply(id)["error"]["code"], code);
    }
    let change = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": "\"HALF🦀\""}]}});
    client.write(change.to_string().replace("HALF", "\\ud83d").as_bytes());
    assert_eq!(client.report()["result"], "\"\u{fffd}🦀\"");
}

#[test]
fn a_uri_may_be_spelled_in_several_ways() {
    let mut client = Client::open(json!({}), "1");
    let opened = "file:///a%40b/%c3%a9.hz";
    client.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": opened, "languageId": "hazel", "version": 1, "text": "2"}}),
    );
    assert_eq!(
        client.request(
            "filbert/report",
            json!({"textDocument": {"uri": "file:///a@b/%C3%A9.hz"}})
        )["result"],
        "2"
    );
    client.wait(|message| message["params"]["uri"] == opened);
}

#[test]
fn requests_out_of_the_lifecycle_are_refused() {
    let mut client = Client::spawn();
    let early = client.post("filbert/report", json!({}));
    assert_eq!(client.reply(early)["error"]["code"], -32002);
    client.request("initialize", json!({"capabilities": {}}));
    client.request("shutdown", Json::Null);
    let late = client.post("filbert/report", json!({}));
    assert_eq!(client.reply(late)["error"]["code"], -32600);
}
