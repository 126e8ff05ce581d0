//! Edits whose versions come out of order, or skip numbers.

use serde_json::{Value as Json, json};

use crate::client::{Client, URI, span};

/// The change that types the digit `n` as the `n`th of a number.
fn type_digit(n: i64) -> Json {
    let column = n as u32 - 1;
    json!({"range": span(0, column, column), "text": n.to_string()})
}

#[test]
fn edits_apply_in_the_order_of_their_versions() {
    let orders = [[2, 1, 3, 4, 5], [5, 4, 3, 2, 1], [3, 5, 1, 4, 2], [2, 3, 4, 5, 1]];
    // With a stride, some numbers never come at all.
    for stride in [1, 3] {
        for order in orders {
            let mut client = Client::open("");
            for n in order {
                client.send_change(1 + n * stride, type_digit(n));
                // A question in between has the server analyze the wrong text.
                client.report();
            }
            let report = client.report();
            assert_eq!(report["result"], "12345", "{order:?}");
            assert_eq!(report["version"], 1 + 5 * stride);
        }
    }
}

#[test]
fn a_skipped_version_is_not_waited_for() {
    let mut client = Client::open("");
    client.send_change(10, type_digit(1));
    assert_eq!(client.report()["result"], "1");
}

#[test]
fn a_late_edit_does_not_outlive_a_later_whole_text() {
    let mut client = Client::open("");
    client.send_change(3, json!({"text": "7"}));
    client.send_change(2, type_digit(1));
    assert_eq!(client.report()["result"], "7");
}

#[test]
fn edits_with_one_version_apply_as_they_come() {
    let mut client = Client::open("");
    for n in 1..=3 {
        client.send_change(5, type_digit(n));
    }
    assert_eq!(client.report()["result"], "123");
}

#[test]
fn an_edit_may_overtake_the_opening_but_not_outlive_the_closing() {
    let mut client = Client::spawn();
    client.request("initialize", json!({"capabilities": {}}));
    client.send_change(1, type_digit(1));
    client.send_change(2, type_digit(2));
    client.open_document(URI, "1");
    assert_eq!(client.report()["result"], "12");

    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    client.send_change(3, type_digit(3));
    client.open_document(URI, "1");
    assert_eq!(client.report()["result"], "1");
}
