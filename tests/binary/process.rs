//! The flags that editors start the server with, and its end with the editor's.

use std::process::{Child, Command, Stdio};

use serde_json::json;

use crate::client::{Client, URI};

/// A process that stands for an editor's. It ends at the latest with its input.
fn editor_process() -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_filbert"));
    command.arg("lsp").stdin(Stdio::piped()).spawn().unwrap()
}

#[test]
#[cfg(unix)]
fn the_server_ends_with_the_process_that_the_client_names() {
    let mut editor = editor_process();
    let id = editor.id().to_string();
    let ways = [
        (Client::spawn_with(&[&format!("--clientProcessId={id}")]), None),
        (Client::spawn_with(&["--stdio", "--clientProcessId", &id]), None),
        (Client::spawn(), Some(editor.id())),
    ];
    let clients = ways.map(|(mut client, id)| {
        client.request("initialize", json!({"capabilities": {}, "processId": id}));
        client
    });

    editor.kill().unwrap();
    editor.wait().unwrap();
    for mut client in clients {
        assert_eq!(client.exit_status(), 1);
    }
}

#[test]
#[cfg(unix)]
fn a_process_that_was_never_to_be_seen_does_not_end_the_server() {
    // No system has so many processes.
    let unseen = i32::MAX.to_string();
    let mut client = Client::spawn_with(&["--clientProcessId", &unseen]);
    client.request("initialize", json!({"capabilities": {}, "processId": i32::MAX}));

    // By the time a second server has noticed an end, the first would have too.
    let mut editor = editor_process();
    let mut witness =
        Client::spawn_with(&[&format!("--clientProcessId={}", editor.id())]);
    witness.request("initialize", json!({"capabilities": {}}));
    editor.kill().unwrap();
    editor.wait().unwrap();
    witness.exit_status();

    client.open_document(URI, "1");
    assert_eq!(client.report()["result"], "1");
}

#[test]
fn another_transport_is_refused_with_advice() {
    let flags =
        ["--pipe", "--pipe=name", "--socket 1", "--socket --port=1", "--node-ipc"];
    for flag in flags {
        let mut command = Command::new(env!("CARGO_BIN_EXE_filbert"));
        let output = command.arg("lsp").args(flag.split(' ')).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{flag}");
        assert!(complaint.contains("pass --stdio instead"), "{complaint}");
    }
}
