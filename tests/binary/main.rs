//! The real binary: its command line, and the protocol over its standard streams.
#![allow(clippy::unwrap_used)]

mod client;
mod command_line;
mod limits;
mod pitfalls;
mod protocol;

use std::{
    io::Write,
    process::{Command, Stdio},
};

const SPIN: &str = "let spin: Int -> Int = fun n -> spin(n + 1) in\n";

/// The exit status, standard output and standard error.
fn filbert(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_filbert"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A refusal may come before all is read.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().expect("no signal"),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn report(input: impl AsRef<[u8]>) -> serde_json::Value {
    let (status, output, errors) = filbert(&["run", "-", "--json"], input);
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&output).unwrap()
}
