//! What each command prints, and with what status it exits.

use std::fs;

use expect_test::{Expect, expect};
use serde_json::json;

use crate::{
    SPIN,
    shell::{filbert, run_report},
};

/// Compares all that a command prints, and its exit status, with a snapshot.
fn check(arguments: &[&str], input: &str, expected: Expect) {
    expected.assert_eq(&filbert(arguments, input).transcript());
}

#[test]
fn run_shows_the_result_and_the_closures() {
    check(
        &["run", "examples/grades.hz"],
        "",
        expect![[r#"
            [2640.0 +. ?1:1, 2280.0 +. ?1:2, 2790.0 +. ?1:3]

            Hole ?1 : Float  line 11, 3 instances
              ?1:1  name = "Alice", hw = 88.0, midterm = 89.0, final = 87.0
              ?1:2  name = "Bob", hw = 76.0, midterm = 93.0, final = 95.0
              ?1:3  name = "Carol", hw = 93.0, midterm = 79.0, final = 84.0
            [exit 0]
        "#]],
    );
}

#[test]
fn run_resumes_after_fills_of_which_one_brings_the_hole_of_the_next() {
    let first = "--fill=1=?low @ pivot :: r_bigger";
    let second = "--fill=low=r_smaller";
    check(
        &["run", "examples/quicksort.hz", first, second],
        "",
        expect![[r#"
            [1, 2, 3, 4, 5, 6, 7]

            Resumed in 26 steps, which saved 247 steps.
            [exit 0]
        "#]],
    );
}

#[test]
fn run_pauses_an_item_that_uses_up_its_budget() {
    check(
        &["run", "-", "--budget", "1000"],
        &format!("{SPIN}spin(0)"),
        expect![[r#"
            note[paused]: Paused: this has used up its steps. It may be slow, or endless.
             --> -:2:1
              |
            2 | spin(0)
              | ^^^^^^^
              |
              = note: it began spin(0) → spin(1) → spin(2) → spin(3) → spin(4) → spin(5) → spin(6) → spin(7) → …

            <paused>
            [exit 0]
        "#]],
    );
}

#[test]
fn the_examples_of_the_paper_run() {
    let mut results = Vec::new();
    for name in ["grades", "quicksort", "quicksort-ill-typed", "failed-casts"] {
        let report = run_report(fs::read(format!("examples/{name}.hz")).unwrap());
        results.push(report["result"].as_str().unwrap().to_owned());
    }
    let expected = expect![[r#"
        [2640.0 +. ?1:1, 2280.0 +. ?1:2, 2790.0 +. ?1:3]
        ?1:1
        (([] @ {! 1 !} @ []) @ {! 2 !} @ [] @ {! 3 !} @ []) @ {! 4 !} @ ([] @ {! 5 !} @ []) @ {! 6 !} @ [] @ {! 7 !} @ []
        (2, 2⟨Int ⇏ String⟩ ++ "!", if 3⟨Int ⇏ Bool⟩ then … else …)"#]];
    expected.assert_eq(&results.join("\n"));
}

#[test]
fn check_draws_an_error_and_fails() {
    check(
        &["check", "-"],
        r#"1 + "a""#,
        expect![[r#"
            error[type-mismatch]: Expected `Int`, found `String`. Strings are joined by `++`.
             --> -:1:5
              |
            1 | 1 + "a"
              |     ^^^

            -: 1 error, 0 warnings; its type is Int
            [exit 1]
        "#]],
    );
}

#[test]
fn check_says_what_to_write_for_a_habit() {
    check(
        &["check", "-"],
        "nth(0, [1])",
        expect![[r#"
            error[type-mismatch]: The arguments are in the wrong order. Write `nth([1], 0)`.
             --> -:1:1
              |
            1 | nth(0, [1])
              | ^^^^^^^^^^^

            -: 1 error, 0 warnings; its type is ?
            [exit 1]
        "#]],
    );
}

#[test]
fn check_prints_json() {
    check(
        &["check", "-", "--json"],
        "[1]",
        expect![[r#"
            {"diagnostics":[],"file":"-","type":"[Int]"}
            [exit 0]
        "#]],
    );
}

#[test]
fn test_shows_why_a_test_does_not_pass_and_fails() {
    let program = "\
        test 1 < 2 end;\n\
        hint \"sorted\" test [2, 1] == [1, 2] end;\n\
        test ? == 1 end";
    check(
        &["test", "-"],
        program,
        expect![[r#"
            ✓ -:1 1 < 2
            ✗ -:2 sorted
                left:  [2, 1]
                right: [1, 2]
                first difference: index 0: 2 ≠ 1
            ? -:3 ? == 1
                got as far as ?1:1 == 1
            -: 1 passed, 1 failed, 1 indeterminate
            [exit 1]
        "#]],
    );
}

#[test]
fn test_shows_a_difference_that_lies_past_the_cut() {
    let printed = filbert(&["test", "-"], "test range(1, 900) == range(1, 901) end;");
    let lines: Vec<_> = printed.stdout.lines().skip(3).collect();
    let expected = [
        "    first difference: index 900: end of list ≠ 901",
        "    The lengths are 900 and 901.",
        "-: 0 passed, 1 failed",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_final_semicolon_changes_nothing_that_a_command_prints() {
    for program in ["let n = 1 in\ntest n == 1 end", "test true end;\n1 + 2"] {
        for command in ["run", "check", "test", "step"] {
            let without = filbert(&[command, "-"], program);
            let with = filbert(&[command, "-"], format!("{program};\n"));
            assert_eq!(with.transcript(), without.transcript(), "{command}");
        }
    }
}

#[test]
fn a_hidden_alias_is_spelled_out() {
    let entries = "type T = Int in\nlet x: T = 1 in\ntype T = Bool in\n";
    check(
        &["repl"],
        &format!("{entries}x\nlet y = x\n"),
        expect![[r#"
            x : T = 1
            1 : Int
            y : Int = 1
            [exit 0]
        "#]],
    );
    let printed = filbert(&["run", "-"], format!("{entries}x :: ?"));
    assert!(printed.stdout.contains("Hole ?1 : [Int]"), "{}", printed.stdout);
}

#[test]
fn a_command_that_cannot_do_its_job_names_the_cause() {
    filbert(&["run", "nowhere.hz"], "").assert_refused("nowhere.hz");
    filbert(&["run", "-", "--fill", "x=1"], "?y").assert_refused("no hole `x`");
    filbert(&["check", "-"], b"\xff\x00\xfe\x01\x80").assert_refused("not a text file");
    filbert(&["suggest", "-", "--hole", "2"], "?").assert_refused("no hole `2`");
}

#[test]
fn the_repl_fills_the_trailing_hole_and_earlier_ones() {
    let entries = [
        "let f = fun n: Int ->",
        "  n * ?k",
        "let y = f(4)",
        "y + 1",
        ":holes",
        ":fill k 10",
    ];
    check(
        &["repl"],
        &(entries.join("\n") + "\n"),
        expect![[r#"
            f : Int -> Int = <fun f>
            y : Int = 4 * ?k:1
            4 * ?k:1 + 1 : Int
            Hole ?k : Int  line 2, 1 instance
              ?k:1  n = 4
            y : Int = 40
            41 : Int
            [exit 0]
        "#]],
    );
}

#[test]
fn the_repl_refuses_a_syntax_error_and_undoes_the_entry_before_it() {
    let entries = ["let x = 1", "let y = 2", "1 + )", ":undo", ":show"];
    check(
        &["repl"],
        &(entries.join("\n") + "\n"),
        expect![[r#"
            error: Unexpected `)`. Nothing before it is waiting for it. The entry is not kept.
            x : Int = 1
            y : Int = 2
            let x = 1 in
            [exit 0]
        "#]],
    );
}

/// A text in little-endian UTF-16, with a byte-order mark.
fn utf16_with_mark(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let unformatted = utf16_with_mark("let é=1 in\r\né");
    let formatted = utf16_with_mark("let é = 1 in\r\né\r\n");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.hz");
    let path = path.to_str().unwrap();
    fs::write(path, &unformatted).unwrap();

    assert_eq!(filbert(&["fmt", path, "--check"], "").status, 1);
    assert_eq!(fs::read(path).unwrap(), unformatted);

    assert_eq!(filbert(&["fmt", path], "").status, 0);
    assert_eq!(fs::read(path).unwrap(), formatted);
    assert_eq!(filbert(&["fmt", path, "--check"], "").status, 0);

    // No temporary file is left behind.
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let text = "let größe = \"né\" in\n\tgröße ++ \"!\"\n";
    let files: [(&str, Vec<u8>); 6] = [
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no-break spaces", text.replace(" = ", "\u{a0}=\u{a0}").into()),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("UTF-16BE", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ];

    for (variant, bytes) in files {
        let report = run_report(bytes);
        assert_eq!(report["result"], "\"né!\"", "with {variant}");
        assert_eq!(report["diagnostics"], json!([]), "with {variant}");
    }
}

#[test]
fn help_version_and_completions_are_there() {
    let version = format!("filbert {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(filbert(&["--version"], "").stdout, version);
    assert!(filbert(&["--help"], "").stdout.contains("FILBERT_LOG"));
    assert!(filbert(&["completions", "bash"], "").stdout.contains("--budget"));
}

#[test]
fn test_names_a_test_that_is_not_reached() {
    // The `;` binds tighter than the `if`, so the test is in its last branch.
    let text = "hint \"a\" test true end;\nif true then () else ();\ntest false end";
    expect![[r#"
        note: the test at -:3 was never reached.
        ✓ -:1 a
        -: 1 passed
        [exit 0]
    "#]]
    .assert_eq(&filbert(&["test", "-"], text).transcript());
}

#[test]
fn the_name_of_a_test_keeps_the_blanks_in_its_strings() {
    let shown = filbert(&["test", "-"], "test\n  \"a  b\" == \"a b\"\nend").stdout;
    assert!(shown.starts_with("✗ -:1 \"a  b\" == \"a b\"\n"), "{shown}");
}
