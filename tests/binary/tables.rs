//! `filbert run` shows a table as a table, but only on a terminal.

use expect_test::expect;

use crate::{
    running::RunningCommand,
    shell::{Folder, filbert},
};

/// What a program's result looks like on a terminal of 80 columns.
fn on_screen(program: &str) -> String {
    // The count of tests is printed last, and so shows that all has been read.
    let folder = Folder::with(&[("a.hz", &format!("test true end;\n{program}"))]);
    let mut command = folder.command(&["run", "a.hz"]);
    command.env("NO_COLOR", "1");
    let mut run = RunningCommand::on_terminal(command);
    run.wait_for("Tests: 1 passed");

    let screen = run.printed().replace("\r\n", "\n");
    screen.split("\n\n").next().unwrap().to_string() + "\n"
}

#[test]
fn columns_are_aligned_by_what_they_hold() {
    let program = r#"[
        (name="Alice", mark=88, tags=[1]),
        (name="山田太郎", mark=?, tags=[]),
        (name="Bo", mark=-10000, tags=[2, 3])
    ]"#;
    expect![[r#"
        name          mark  tags
        ──────────  ──────  ──────
        "Alice"         88  [1]
        "山田太郎"    ?1:1  []
        "Bo"        -10000  [2, 3]
    "#]]
    .assert_eq(&on_screen(program));
}

#[test]
fn a_pipe_gets_source_text() {
    let program = "[(k=1, v=true), (k=2, v=false)]\n";
    assert_eq!(filbert(&["run", "-"], program).stdout, program);
}

#[test]
fn other_lists_are_no_tables() {
    for program in ["[]", "[(1, 2)]", "[(a=1), (b=2)]", "(a=1) :: ?1:1", "[(a=1), ?1:1]"]
    {
        let source = format!("({}) : ?", program.replace("?1:1", "?"));
        assert_eq!(on_screen(&source).trim_end(), program);
    }
}

#[test]
fn a_long_text_gives_way_to_a_long_number() {
    let program = format!("[(text=\"{}\", n=2 ** 150)]", "語".repeat(500));
    expect![[r#"
        text                                                                           n
        ────────────────────────────────  ──────────────────────────────────────────────
        "語語語語語語語語語語語語語語語…  1427247692705959881058285969449495136382746624
        Not shown: the rest of 1 long cell.
        Pipe the output to get it as text.
    "#]]
    .assert_eq(&on_screen(&program));
}

#[test]
fn rows_and_columns_that_are_left_out_are_counted() {
    let fields: Vec<_> = (10..30).map(|index| format!("column{index}=n")).collect();
    let program = format!("map(range(1, 1500), fun n -> ({}))", fields.join(", "));
    let screen = on_screen(&program);
    let lines: Vec<_> = screen.lines().collect();
    expect![[r#"
        column10  column11  column12  column13  column14  column15  column16  column17
        ────────  ────────  ────────  ────────  ────────  ────────  ────────  ────────
               1         1         1         1         1         1         1         1
             100       100       100       100       100       100       100       100
        Not shown: 1,400 more rows, 12 more columns.
        Pipe the output to get it as text."#]]
    .assert_eq(&[&lines[..3], &lines[101..]].concat().join("\n"));
}

#[test]
fn a_table_does_not_steer_the_terminal() {
    let screen = on_screen("[(`a\u{1b}[2J`=\"\u{202e}\", b=1)]");
    expect![[r#"
        a\u{1b}[2J                        b
        ────────────────────────────────  ─
        string_unescaped("\226\128\174")  1
    "#]]
    .assert_eq(&screen);
}
