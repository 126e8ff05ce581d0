//! Runs a command of the binary to its end, as a shell would.

use std::{
    io::{ErrorKind, Write},
    process::{Command, Stdio},
};

use serde_json::Value as Json;

/// What a command has printed, and how it ended.
pub struct FinishedCommand {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl FinishedCommand {
    /// Both streams and the exit status as one text, for a snapshot.
    pub fn transcript(&self) -> String {
        format!("{}{}[exit {}]\n", self.stderr, self.stdout, self.status)
    }

    /// Checks that the command could not do its job, and that it names `cause`.
    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert_eq!(self.status, 2, "{}", self.transcript());
        assert!(self.stderr.contains(cause), "no {cause:?} in: {}", self.stderr);
    }
}

/// Runs `filbert` with these arguments, and `input` on its standard input.
pub fn filbert(arguments: &[&str], input: impl AsRef<[u8]>) -> FinishedCommand {
    let mut child = Command::new(env!("CARGO_BIN_EXE_filbert"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    // The command may refuse its input, and end before it has read all of it.
    let mut stdin = child.stdin.take().unwrap();
    if let Err(error) = stdin.write_all(input.as_ref()) {
        assert_eq!(error.kind(), ErrorKind::BrokenPipe);
    }
    drop(stdin);

    let output = child.wait_with_output().unwrap();
    FinishedCommand {
        status: output.status.code().expect("the command was killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The report that `filbert run --json` prints for a program.
pub fn run_report(program: impl AsRef<[u8]>) -> Json {
    let finished = filbert(&["run", "-", "--json"], program);
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    serde_json::from_str(&finished.stdout).unwrap()
}
