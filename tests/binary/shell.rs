//! Runs a command of the binary to its end, as a shell would.

use std::{
    fs,
    io::{ErrorKind, Write},
    path::PathBuf,
    process::{Command, Output, Stdio},
};

use serde_json::Value as Json;
use tempfile::TempDir;

/// What a command has printed, and how it ended.
pub struct FinishedCommand {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for FinishedCommand {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().expect("the command was killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl FinishedCommand {
    /// Runs a command to its end. A stream that it redirects is left empty.
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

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

    child.wait_with_output().unwrap().into()
}

/// The report that `filbert run --json` prints for a program.
pub fn run_report(program: impl AsRef<[u8]>) -> Json {
    let finished = filbert(&["run", "-", "--json"], program);
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    serde_json::from_str(&finished.stdout).unwrap()
}

/// A temporary folder, in which commands are run.
pub struct Folder(TempDir);

impl Folder {
    /// A folder with files of these names and texts.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    /// The path of something in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The text of a file in the folder.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `filbert` with these arguments, and this folder as its home too.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_filbert"));
        command.args(arguments).current_dir(&self.0);
        command.env("HOME", self.0.path()).env_remove("XDG_STATE_HOME");
        command
    }

    /// Runs `filbert` with these arguments to its end.
    pub fn run(&self, arguments: &[&str]) -> FinishedCommand {
        FinishedCommand::of(&mut self.command(arguments))
    }
}
