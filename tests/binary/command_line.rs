use expect_test::expect;

use crate::{SPIN, filbert, report};

fn transcript(arguments: &[&str], input: &str) -> String {
    let (status, output, errors) = filbert(arguments, input);
    format!("{errors}{output}[exit {status}]\n")
}

#[test]
fn run_shows_the_result_and_the_closures_and_resumes_fills() {
    let fill = [
        "run",
        "examples/quicksort.hz",
        "--fill",
        "1=?low @ pivot :: r_bigger",
        "--fill",
        "low=r_smaller",
    ];
    expect![[r#"
        [2640.0 +. ?1:1, 2280.0 +. ?1:2, 2790.0 +. ?1:3]

        Hole ?1 : Float  line 11, 3 instances
          1:1  name = "Alice", hw = 88.0, midterm = 89.0, final = 87.0
          1:2  name = "Bob", hw = 76.0, midterm = 93.0, final = 95.0
          1:3  name = "Carol", hw = 93.0, midterm = 79.0, final = 84.0
        [exit 0]
        [1, 2, 3, 4, 5, 6, 7]

        Resumed in 26 steps, which saved 247 steps.
        [exit 0]
        note[paused]: Paused: this has used up its steps. It may be slow, or endless.
         --> -:2:1
          |
        2 | spin(0)
          | ^^^^^^^

        <paused>
        [exit 0]
    "#]]
    .assert_eq(
        &[
            transcript(&["run", "examples/grades.hz"], ""),
            transcript(&fill, ""),
            transcript(&["run", "-", "--budget", "1000"], &format!("{SPIN}spin(0)")),
        ]
        .concat(),
    );
}

#[test]
fn the_examples_of_the_paper_run() {
    let result = |name| {
        report(std::fs::read(format!("examples/{name}.hz")).unwrap())["result"]
            .as_str()
            .unwrap()
            .to_string()
    };
    expect![[r#"
        [2640.0 +. ?1:1, 2280.0 +. ?1:2, 2790.0 +. ?1:3]
        ?1:1
        (([] @ {! 1 !} @ []) @ {! 2 !} @ [] @ {! 3 !} @ []) @ {! 4 !} @ ([] @ {! 5 !} @ []) @ {! 6 !} @ [] @ {! 7 !} @ []
        (2, 2⟨Int ⇏ String⟩ ++ "!", if 3⟨Int ⇏ Bool⟩ then … else …)"#]].assert_eq(
        &["grades", "quicksort", "quicksort-ill-typed", "failed-casts"].map(result).join("\n"),
    );
}

#[test]
fn check_and_test_fail_with_their_causes() {
    let tests =
        "test 1 < 2 end;\nhint \"sorted\" test [2, 1] == [1, 2] end;\ntest ? == 1 end";
    expect![[r#"
        error[type-mismatch]: Expected `Int`, found `String`. Strings are joined by `++`; `int_of_string(…)` converts.
         --> -:1:5
          |
        1 | 1 + "a"
          |     ^^^

        -: 1 error, 0 warnings; its type is Int
        [exit 1]
        {"diagnostics":[],"file":"-","type":"[Int]"}
        [exit 0]
        ✓ -:1 1 < 2
        ✗ -:2 sorted
            left:  [2, 1]
            right: [1, 2]
        ? -:3 ? == 1
            got as far as ?1:1 == 1
        -: 1 passed, 1 failed, 1 indeterminate
        [exit 1]
    "#]].assert_eq(
        &[
            transcript(&["check", "-"], "1 + \"a\""),
            transcript(&["check", "-", "--json"], "[1]"),
            transcript(&["test", "-"], tests),
        ]
        .concat(),
    );
}

#[test]
fn a_command_that_cannot_do_its_job_names_the_cause() {
    let cases: [(&[&str], &[u8]); 4] = [
        (&["run", "nowhere.hz"], b""),
        (&["run", "-", "--fill", "x=1"], b"?y"),
        (&["check", "-"], b"\xff\x00\xfe\x01\x80"),
        (&["suggest", "-", "--hole", "2"], b"?"),
    ];
    for ((arguments, input), cause) in cases.into_iter().zip([
        "nowhere.hz",
        "no hole `x`",
        "not a text file",
        "no hole `2`",
    ]) {
        let (status, _, errors) = filbert(arguments, input);
        assert!(status == 2 && errors.contains(cause), "{errors}");
    }
}

#[test]
fn the_repl_fills_the_trailing_hole_and_earlier_ones() {
    let entries = "let f = fun n: Int ->\n  n * ?k\nlet y = f(4)\ny + 1\n:holes\n:fill k 10\n1 + )\n:undo\n:show\n";
    expect![[r#"
        f : Int -> Int = <fun f>
        y : Int = 4 * ?k:1
        4 * ?k:1 + 1 : Int
        Hole ?k : Int  line 2, 1 instance
          k:1  n = 4
        y : Int = 40
        41 : Int
        [exit 0]
    "#]]
    .assert_eq(&transcript(&["repl"], entries));
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let utf16 = |text: &str| {
        Vec::from_iter(
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes),
        )
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.hz");
    std::fs::write(&path, utf16("let é=1 in\r\né")).unwrap();
    let statuses = [&["--check"][..], &[], &["--check"]]
        .map(|flags| filbert(&[&["fmt", path.to_str().unwrap()], flags].concat(), "").0);
    assert_eq!(
        (statuses, std::fs::read(&path).unwrap()),
        ([1, 0, 0], utf16("let é = 1 in\r\né\r\n"))
    );
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let text = "let größe = \"né\" in\n\tgröße ++ \"!\"\n";
    let latin1 = Vec::from_iter(text.chars().map(|c| c as u8));
    let big_endian = Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    let others = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(" = ", "\u{a0}=\u{a0}"),
    ];
    for bytes in others.map(String::into_bytes).into_iter().chain([latin1, big_endian]) {
        let report = report(bytes);
        assert!(
            report["result"] == "\"né!\""
                && report["diagnostics"] == serde_json::json!([]),
            "{report}"
        );
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let text = "let s = \"\u{1b}]0;x\u{7}\u{9b}\u{202e}\" in test s == \"\" end; (^^probe(s), 1 + s, (fun t -> ?)(s))";
    for command in ["run", "check", "test", "step"] {
        let shown = transcript(&[command, "-"], text);
        assert!(
            shown.len() > 100
                && !shown.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            "{shown:?}"
        );
    }
}

#[test]
fn help_version_and_completions_are_there() {
    assert!(filbert(&["--help"], "").1.contains("FILBERT_LOG"));
    assert_eq!(
        filbert(&["--version"], "").1,
        format!("filbert {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(filbert(&["completions", "bash"], "").1.contains("--budget"));
}
