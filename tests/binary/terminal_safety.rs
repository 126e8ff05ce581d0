//! Nothing in a user's text, or in a file's name, steers the terminal.

use serde_json::Value as Json;

use crate::{
    running::RunningCommand,
    shell::{Folder, filbert},
};

/// Sets the window's title, deletes, starts an escape sequence, turns the text
/// around in three ways, and breaks the line.
const ATTACK: &str = "\u{1b}]0;title\u{7}\u{7f}\u{9b}\u{202e}\u{200f}\u{61c}\u{2028}";

/// The part of the attack that may be in a name.
const NAME: &str = "w\u{9b}\u{202e}\u{200f}\u{61c}";

/// A program with the attack in a string, a label, a comment and a test's name,
/// and in the names of variables, types, constructors and holes.
fn program() -> String {
    format!(
        "let {NAME} = (`{ATTACK}`=\"{ATTACK}\") in\n\
         type T{NAME} = + C{NAME} in\n\
         hint \"{ATTACK}\" test \"{ATTACK}\" == \"\" end;\n\
         test ?{NAME} == {NAME} end;\n\
         # {ATTACK} # (^^probe({NAME}), 1 + {NAME}, (fun x{NAME} -> ?h{NAME})(C{NAME}), {NAME})\n"
    )
}

#[track_caller]
fn assert_harmless(shown: &str) {
    let is_attack = |c: char| ATTACK.contains(c) && !c.is_ascii_graphic();
    assert!(!shown.contains(is_attack), "{shown:?}");
}

#[test]
fn no_command_passes_on_a_control_character() {
    let file = format!("{ATTACK}.hz");
    let folder = Folder::with(&[(&file, &program())]);
    let option = format!("--{ATTACK}");
    let commands: [&[&str]; 12] = [
        &["run", &file],
        &["run", &file, "--json"],
        &["run", &file, "--fill", &format!("{ATTACK}=1")],
        &["run", &file, "--budget", ATTACK],
        &["run", &file, &option],
        &["check", &file, ATTACK],
        &["check", &file, "--json"],
        &["test", &file],
        &["step", &file],
        &["fmt", &file, "--check"],
        &["suggest", &file, "--hole", ATTACK],
        &[ATTACK],
    ];
    for arguments in commands {
        let shown = folder.run(arguments).transcript();
        assert_harmless(&shown);

        // On a pipe, a whole escape sequence is stripped along with the
        // colours. Its text is there only if it was made harmless before that.
        assert!(shown.contains("]0;title"), "{arguments:?}: {shown:?}");
    }

    let shown = filbert(&["repl"], program() + ":holes\n:show\n").transcript();
    assert_harmless(&shown);
    assert!(shown.contains("]0;title"), "{shown:?}");
}

#[test]
fn json_stays_exact() {
    let file = format!("{ATTACK}.hz");
    let folder = Folder::with(&[(&file, &format!("?{NAME}"))]);
    let json_of = |command| -> Json {
        serde_json::from_str(&folder.run(&[command, &file, "--json"]).stdout).unwrap()
    };
    assert_eq!(json_of("check")["file"], file);
    assert_eq!(json_of("run")["holes"][0]["name"], NAME);
}

#[test]
fn formatted_text_is_exact_in_a_pipe_and_harmless_on_a_terminal() {
    let text = format!("\"{ATTACK}\"\n");
    assert_eq!(filbert(&["fmt", "-"], &text).stdout, text);

    let folder = Folder::with(&[("a.hz", &text)]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "exec \"$0\" fmt - < \"$1\"", env!("CARGO_BIN_EXE_filbert")]);
    shell.arg(folder.path("a.hz"));
    let mut fmt = RunningCommand::on_terminal(shell);
    fmt.wait_for("\"\r\n");
    assert_harmless(&fmt.printed());
}
