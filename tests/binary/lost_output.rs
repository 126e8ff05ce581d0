//! Commands whose output goes to a closed pipe, or to a full disk.

use std::{fs::File, process::Stdio};

use crate::{
    SPIN,
    shell::{FinishedCommand, Folder},
};

/// Commands that print on standard output, each with its exit status.
const COMMANDS: [(&str, i32); 15] = [
    ("run bad.hz", 0),
    ("run bad.hz --json", 0),
    ("check good.hz", 0),
    ("check good.hz bad.hz", 1),
    ("check bad.hz good.hz --json", 1),
    ("check nowhere.hz good.hz", 2),
    ("test good.hz", 0),
    ("test good.hz bad.hz", 1),
    ("test nowhere.hz good.hz", 2),
    ("fmt --check bad.hz good.hz", 1),
    ("step good.hz", 0),
    ("suggest bad.hz --hole 1 --seconds 1", 0),
    ("completions bash", 0),
    ("--help", 0),
    ("--version", 0),
];

fn programs() -> Folder {
    Folder::with(&[
        ("good.hz", "test 1 < 2 end\n"),
        ("bad.hz", "test   1 == 2 end; 1 + true"),
        ("endless.hz", &format!("{SPIN}test true end; spin(0)")),
    ])
}

fn closed_pipe() -> Stdio {
    let (_, writer) = std::io::pipe().unwrap();
    writer.into()
}

fn full_disk() -> Stdio {
    File::options().write(true).open("/dev/full").unwrap().into()
}

fn run(folder: &Folder, line: &str, stdout: Stdio, stderr: Stdio) -> FinishedCommand {
    let arguments: Vec<_> = line.split(' ').collect();
    FinishedCommand::of(folder.command(&arguments).stdout(stdout).stderr(stderr))
}

#[test]
fn a_closed_pipe_leaves_the_exit_status_as_it_is() {
    let folder = programs();
    for (line, status) in COMMANDS {
        let finished = run(&folder, line, closed_pipe(), Stdio::piped());
        assert_eq!(finished.status, status, "{line}");
        assert!(!finished.stderr.contains("pipe"), "{line}: {}", finished.stderr);
        assert_eq!(
            run(&folder, line, closed_pipe(), closed_pipe()).status,
            status,
            "{line}"
        );
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let folder = programs();
    for (line, _) in COMMANDS {
        run(&folder, line, full_disk(), Stdio::piped()).assert_refused("No space left");
        assert_eq!(run(&folder, line, full_disk(), full_disk()).status, 2, "{line}");
    }
}

#[test]
fn a_lost_standard_error_does_not_lose_the_result() {
    let folder = programs();
    std::fs::write(folder.path("latin.hz"), b"\"n\xe9\"").unwrap();
    for line in ["run bad.hz", "test bad.hz", "run latin.hz", "check nowhere.hz good.hz"]
    {
        let heard = run(&folder, line, Stdio::piped(), Stdio::piped());
        assert_ne!(heard.stderr, "", "{line}");
        for lost in [closed_pipe(), full_disk()] {
            let finished = run(&folder, line, Stdio::piped(), lost);
            assert_eq!(finished.stdout, heard.stdout, "{line}");
            assert_eq!(finished.status, heard.status, "{line}");
        }
    }
}

#[test]
fn endless_work_ends_when_nothing_reads_it() {
    let folder = programs();
    let step = "step endless.hz --limit 1000000000000";
    assert_eq!(run(&folder, step, closed_pipe(), Stdio::piped()).status, 0);
    run(&folder, "test endless.hz", closed_pipe(), Stdio::piped())
        .assert_refused("gave up");
}

#[test]
fn the_repl_fails_on_a_full_disk() {
    let folder = programs();
    let entries = File::open(folder.path("good.hz")).unwrap();
    FinishedCommand::of(folder.command(&["repl"]).stdin(entries).stdout(full_disk()))
        .assert_refused("No space left");
}
