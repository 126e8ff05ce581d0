//! What the commands say and do while a program does not end.

use std::{
    os::unix::process::ExitStatusExt,
    process::{Command, ExitStatus},
};

use nix::sys::signal::SIGINT;

use crate::{SPIN, running::RunningCommand, shell::Folder};

/// A folder whose `a.hz` defines `spin` on line 1, and goes on with `rest`.
fn spinning(rest: &str) -> Folder {
    Folder::with(&[("a.hz", &format!("{SPIN}{rest}")), ("b.hz", "test 3 > 2 end")])
}

/// Whether the commands that these tests start ignore Ctrl-C. They inherit that
/// when a script runs the tests in its background.
fn commands_ignore_ctrl_c() -> bool {
    Command::new("sh")
        .args(["-c", "kill -INT $$"])
        .status()
        .unwrap()
        .success()
}

/// Asserts that the signal itself was the end or, where it cannot be, that the
/// exit status is the one by which shells report the signal.
#[track_caller]
fn assert_ended_by_ctrl_c(status: ExitStatus) {
    if commands_ignore_ctrl_c() {
        assert_eq!(status.code(), Some(130));
    } else {
        assert_eq!(status.signal(), Some(SIGINT as i32));
    }
}

#[test]
fn test_goes_around_endless_tests_and_names_them() {
    let folder = spinning(
        "test 1 < 2 end;\n\
         test spin(0) == 0 end;\n\
         hint \"again\" test spin(1) == 0 end;\n\
         test 1 == 2 end;\n\
         test ? end",
    );
    let mut test = RunningCommand::piped(folder.command(&["test", "a.hz", "b.hz"]));
    test.wait_for("✓ a.hz:2 1 < 2\n");
    test.wait_for("✗ a.hz:5 1 == 2\n");
    test.wait_for("? a.hz:6 ?\n");
    test.wait_for("✓ b.hz:1 3 > 2\nb.hz: 1 passed\n");
    test.wait_for_anywhere("waiting for a.hz:3, `test spin(0) == 0 end;`");
    test.wait_for_anywhere("waiting for a.hz:4, `hint \"again\"");
    assert_eq!(test.printed().matches("--budget").count(), 1);

    test.signal(SIGINT);
    test.wait_for("a.hz: 1 passed, 1 failed, 3 indeterminate; the run is paused");
    assert_ended_by_ctrl_c(test.wait());
    assert_eq!(test.printed().matches("✓ a.hz:2").count(), 1);
}

#[test]
fn test_holds_back_a_verdict_that_may_yet_change() {
    let folder = spinning(
        "let slow = spin(0) in\n\
         let check = fun n -> test n > 0 end in\n\
         check(1); check(slow);\n\
         test slow > 0 end;\n\
         test true end",
    );
    let mut test = RunningCommand::piped(folder.command(&["test", "a.hz"]));
    test.wait_for("✓ a.hz:6");
    test.wait_for_anywhere("waiting for a.hz:2, `let slow = spin(0) in`");
    assert!(!test.printed().contains("a.hz:3"), "{}", test.printed());
    assert!(!test.printed().contains("a.hz:5"), "{}", test.printed());
}

#[test]
fn test_tells_how_far_an_endless_item_has_got() {
    let folder = spinning("module M = {\ntest 1 < 2 end;\ntest spin(0) == 0 end\n} in M");
    let mut test = RunningCommand::piped(folder.command(&["test", "a.hz"]));
    test.wait_for_anywhere("✓ a.hz:3");
    test.wait_for_anywhere("Its first unfinished test is a.hz:4");
}

#[test]
fn run_names_an_endless_item_and_shows_the_rest_at_ctrl_c() {
    let folder = spinning("let slow = spin(0) in\n(slow, 6 * 7)");
    let mut run = RunningCommand::piped(folder.command(&["run", "a.hz"]));
    run.wait_for("waiting for a.hz:2");
    run.wait_for("--budget");
    run.signal(SIGINT);
    run.wait_for("(<paused>, 42)");
    assert_ended_by_ctrl_c(run.wait());
}

#[test]
fn step_says_when_it_has_nothing_to_show() {
    let folder = spinning("hide $e in spin(0)");
    RunningCommand::piped(folder.command(&["step", "a.hz"])).wait_for("still stepping");
}

#[test]
fn suggest_names_the_item_that_does_not_finish() {
    let folder =
        spinning("let slow = spin(0) in\ntest (if slow > 0 then ?x else 0) == 1 end");
    let arguments = ["suggest", "a.hz", "--hole=x", "--seconds=600"];
    RunningCommand::piped(folder.command(&arguments)).wait_for("Line 2 did not finish");
}
