//! `filbert test --json` prints one line for each file.

use expect_test::expect;
use serde_json::Value as Json;

use crate::{
    SPIN,
    shell::{FinishedCommand, Folder, filbert},
};

/// The `file` of each line that a command has printed.
fn files_of(finished: &FinishedCommand) -> Vec<Json> {
    let parse = |line| serde_json::from_str::<Json>(line).unwrap();
    finished
        .stdout
        .lines()
        .map(|line| parse(line)["file"].clone())
        .collect()
}

#[test]
fn each_test_has_its_name_place_and_verdict() {
    let program = "hint \"😀\" test 1 < 2 end;\ntest 1 + 1 == 3 end;\ntest ? end";
    let finished = filbert(&["test", "-", "--json"], program);
    expect![[r#"
        {"file":"-","passed":1,"failed":1,"indeterminate":1,"tests":[
        {"name":"😀","range":{"start":{"line":0,"character":0},"end":{"line":0,"character":24}},"status":"passed","message":"The test \"😀\" passed."},
        {"name":"1 + 1 == 3","range":{"start":{"line":1,"character":0},"end":{"line":1,"character":19}},"status":"failed","message":"The test failed: the left side is `2` and the right side is `3`."},
        {"name":"?","range":{"start":{"line":2,"character":0},"end":{"line":2,"character":10}},"status":"indeterminate","message":"The test is indeterminate: `?1:1`."}]}
        [exit 1]
    "#]].assert_eq(&finished.transcript().replace("{\"name", "\n{\"name"));
}

#[test]
fn the_exit_status_and_the_errors_are_those_of_the_plain_output() {
    let paused = format!("{SPIN}test true end; spin(0)");
    for (program, status) in [("test true end", 0), ("1 + true", 0), (&paused, 1)] {
        let plain = filbert(&["test", "-", "--budget", "1000"], program);
        let json = filbert(&["test", "-", "--budget", "1000", "--json"], program);
        assert_eq!([plain.status, json.status], [status; 2], "{program}");
        assert_eq!(json.stderr, plain.stderr);
        assert_eq!(files_of(&json), ["-"]);
    }
}

#[test]
fn lines_keep_their_order_around_a_slow_file_and_a_missing_one() {
    let slow = format!("{SPIN}test spin(0) == 1 end");
    let folder = Folder::with(&[("slow.hz", &slow), ("quick.hz", "test true end")]);
    let files = ["slow.hz", "missing.hz", "quick.hz"];
    let options = ["test", "--json", "--budget", "100000000"];
    let finished = folder.run(&[&options[..], &files].concat());
    finished.assert_refused("missing.hz");
    assert_eq!(files_of(&finished), ["slow.hz", "quick.hz"]);
}
