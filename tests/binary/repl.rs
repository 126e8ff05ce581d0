//! The REPL loses no input, from a pipe or at a terminal.

use std::{fs, process::Command};

use expect_test::{Expect, expect};
use nix::sys::signal::{SIGINT, SIGWINCH};

use crate::{
    SPIN,
    running::RunningCommand,
    shell::{Folder, filbert},
};

/// Where the history is in the home folder.
const HISTORY: &str = ".local/state/filbert/history";

fn check(input: impl AsRef<[u8]>, expected: Expect) {
    expected.assert_eq(&filbert(&["repl"], input).transcript());
}

/// Starts a REPL on a terminal, and waits for its prompt.
fn start(mut command: Command) -> RunningCommand {
    command.env("NO_COLOR", "1");
    let mut repl = RunningCommand::on_terminal(command);
    repl.wait_for("»");
    repl
}

#[test]
fn an_unfinished_last_entry_is_answered() {
    check(
        "1 +",
        expect![[r#"
        1 + ?1:1 : Int
        [exit 0]
    "#]],
    );
    check(
        "(1 +\n2\n",
        expect![[r#"
        error: This `(` is missing its `)`. The entry is not kept.
        [exit 0]
    "#]],
    );
}

#[test]
fn a_bad_entry_takes_no_later_one_with_it() {
    check(
        "1 + )\n1\n(\"a\n2\n(? + , 3)\n(4,\n:undo\n5\n",
        expect![[r#"
        error: Unexpected `)`. Nothing before it is waiting for it. The entry is not kept.
        error: This string is not closed. End it with " on the same line. The entry is not kept.
        error: This `(` is missing its `)`. The entry is not kept.
        1 : Int
        2 : Int
        (?1:1 + ?2:1, 3) : (Int, Int)
        5 : Int
        [exit 0]
    "#]],
    );
}

#[test]
fn a_form_that_would_take_in_a_semicolon_leaves_room_for_the_next_entry() {
    let lines = [
        "if true then 1 else 2",
        "fun x -> x + 1 # a note #",
        "3, 4",
        "let a = 5 in if a > 0 then a else 0;",
        "if a > 9 then 1",
        "else 6",
        "+ 1",
        "a",
    ];
    check(
        lines.join("\n"),
        expect![[r#"
        1 : Int
        <fun> : ? -> Int
        (3, 4) : (Int, Int)
        a : Int = 5
        5 : Int
        6 : Int
        7 : Int
        5 : Int
        [exit 0]
    "#]],
    );
}

#[test]
fn an_entry_in_another_language_is_understood_or_gets_advice() {
    let lines = [
        "let a = 1;;",
        "let b = 2;",
        "a + b;;",
        "c = 3",
        "match a with 1 -> 2 | _ -> 3",
        "abs a",
        "def f(x):",
        "b",
    ];
    check(
        lines.join("\n"),
        expect![[r#"
            error: A definition starts with `let`: `let x = 1`. The entry is not kept.
            error: A match has the form `case e | pattern => result end`. Write `case a | 1 => 2 | _ => 3 end`. The entry is not kept.
            error: Arguments go in brackets, with commas between them. Write `abs(a)`. The entry is not kept.
            error: Define a function as `let f(x) = result in`. The entry is not kept.
            a : Int = 1
            b : Int = 2
            3 : Int
            2 : Int
            [exit 0]
        "#]],
    );
}

#[test]
fn a_line_may_carry_on_an_entry_that_looked_whole() {
    let lines = [
        "let double = fun n: Int ->",
        "  n * 2",
        "in",
        "type Coin =",
        "  + Heads",
        "  + Tails",
        "in",
        "3",
        "|> double",
        "Tails",
        ":show",
    ];
    check(
        lines.join("\n"),
        expect![[r#"
        double : Int -> Int = <fun double>
        3 : Int
        6 : Int
        Tails : Coin
        let double = fun n: Int ->
          n * 2
        in
        type Coin =
        + Heads
        + Tails
        in
        3
        |> double;
        Tails;
        [exit 0]
    "#]],
    );
}

#[test]
fn the_rest_of_a_refused_entry_does_not_change_an_earlier_one() {
    let shown = filbert(&["repl"], "let a = 1\nlet b = 2)\n+ 3\na * 10\n").stdout;
    assert!(shown.ends_with("\n10 : Int\n"), "{shown}");
}

#[test]
fn input_that_is_not_utf8_costs_at_most_its_line() {
    check(
        b"\xef\xbb\xbf1\r\n\"n\xe9\"\n\xff\x00\x80\x80\n2\n",
        expect![[r#"
        note: a line is not UTF-8, and is read as Windows-1252.
        error: a line is not kept: this is not a text file; save it as UTF-8
        1 : Int
        "né" : String
        2 : Int
        [exit 0]
    "#]],
    );
    let utf16 = "\u{feff}1\r\n2\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    check(
        utf16.collect::<Vec<_>>(),
        expect![[r#"
        1 : Int
        2 : Int
        [exit 0]
    "#]],
    );
}

#[test]
fn help_and_exit_are_understood_unless_they_are_defined() {
    for help in ["help", "help()", ":help", ":?", "#help;;"] {
        assert!(filbert(&["repl"], help).stdout.contains(":undo"), "{help}");
    }
    for exit in ["exit", "quit", "exit()", "exit(0)", "quit;", ":q", ":exit", "#quit;;"] {
        let shown = filbert(&["repl"], format!("1\n{exit}\n2\n")).transcript();
        assert_eq!(shown, "1 : Int\n[exit 0]\n", "{exit}");
    }
    check(
        "let exit = 3\nlet help = 4\nexit\nhelp\n:q\n5",
        expect![[r#"
        exit : Int = 3
        help : Int = 4
        3 : Int
        4 : Int
        [exit 0]
    "#]],
    );
}

#[test]
fn lines_that_are_typed_ahead_or_pasted_all_count() {
    let folder = Folder::with(&[]);
    let mut repl = start(folder.command(&["repl"]));
    repl.type_keys("let a = 5\rlet b = 6 in\ra + b\r");
    repl.wait_for("11 : Int");

    repl.type_keys("\x1b[200~let c = 7\rlet d = 8\rc * d\x1b[201~\r");
    repl.wait_for("56 : Int");

    // A blank line does not end an entry that is pasted whole.
    repl.type_keys("\x1b[200~let e =\r\r  9\rin e * e\x1b[201~\r");
    repl.wait_for("81 : Int");

    repl.type_keys(b"\xff");
    repl.wait_for("not UTF-8");
    repl.type_keys("a * a\rexit\r");
    repl.wait_for("25 : Int");
    assert!(repl.wait().success());
}

#[test]
fn ctrl_c_stops_a_run_and_keeps_the_definitions_and_the_keys() {
    let folder = Folder::with(&[]);
    let mut repl = start(folder.command(&["repl"]));
    repl.type_keys(format!("let a = 6\r{}\rspin(0)\r", SPIN.trim()));
    repl.wait_for("Running");
    repl.type_keys("a * 7\r");
    repl.signal(SIGINT);
    repl.wait_for("the run was cancelled");
    repl.wait_for("42 : Int");

    // The Ctrl-C is not heard again along with the next signal.
    repl.type_keys("a * ");
    repl.wait_for("a * ");
    repl.signal(SIGWINCH);
    repl.type_keys("8\r\x04");
    repl.wait_for("48 : Int");
    assert!(repl.wait().success());
}

#[test]
fn the_history_is_at_home_unless_an_absolute_path_is_given() {
    for state_home in ["", "relative"] {
        let folder = Folder::with(&[]);
        let mut command = folder.command(&["repl"]);
        command.env("XDG_STATE_HOME", state_home);
        let mut repl = start(command);
        repl.type_keys("1 + 1\r");
        repl.wait_for("2 : Int");
        assert_eq!(folder.read(HISTORY), "#V2\n1 + 1\n");
        assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 1);
    }
}

#[test]
fn two_repls_add_to_a_stored_history_and_a_kill_loses_none_of_it() {
    let folder = Folder::with(&[]);
    fs::create_dir_all(folder.path(HISTORY).parent().unwrap()).unwrap();
    fs::write(folder.path(HISTORY), "#V2\n(1 +\\n2)\n").unwrap();

    let mut first = start(folder.command(&["repl"]));
    let mut second = start(folder.command(&["repl"]));
    first.type_keys("10\r");
    first.wait_for("10 : Int");
    second.type_keys("20\r");
    second.wait_for("20 : Int");
    first.type_keys("\x1b[A\x1b[A\r");
    first.wait_for("3 : Int");

    drop(first);
    drop(second);
    assert_eq!(folder.read(HISTORY), "#V2\n(1 +\\n2)\n10\n20\n(1 +\\n2)\n");
}
