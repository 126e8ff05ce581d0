//! What is shown of items that have not finished, and when their pauses end.

use std::time::Duration;

use filbert_dynamics::Verdict;
use filbert_ide::{
    Analysis, Document, Limits, Outcome, Pause, Progress, Session, TextEdit, TextRange,
    TextSize, Units, suggest,
};

use crate::with_live;

/// Functions that never end, or end only for some arguments.
const ENDLESS: &str = "\
    let spin: Int -> Int = fun n -> spin(n + 1) in
    let even: Int -> Bool = fun n -> n == 0 || even(n - 2) in\n";

/// Defines a function that takes two steps for each unit of its argument.
const DOWN: &str = "let down: Int -> Int = fun n -> if n == 0 then 7 else down(n - 1) in";

/// Limits as in an editor, but with few steps and little memory.
const SMALL: Limits = Limits {
    steps: Some(4_000_000),
    memory: 16 << 20,
    goes_ahead: true,
};

/// A list that takes more than half the memory of [`SMALL`].
const HOG: &str = "range(1, 220000)";

/// A document whose session follows its edits.
struct Editor {
    document: Document,
    session: Session,
}

impl Editor {
    /// Loads a text that may use the [`ENDLESS`] functions and [`DOWN`].
    fn open(text: &str, limits: Limits) -> Self {
        let mut document =
            Document::new(&format!("{ENDLESS}{DOWN}\n{text}"), Units::Utf8);
        let mut session = Session::new(limits);
        session.load(document.analyze().program.clone());
        Self { document, session }
    }

    /// Replaces the last `old` in the text, and loads the new version.
    fn replace(&mut self, old: &str, new: &str) {
        let start = self.document.analyze().text().rfind(old).unwrap();
        let range = TextRange::at(TextSize::new(start as u32), TextSize::of(old));
        self.document.edit(&TextEdit::new(range, new));
        self.session.load(self.document.analyze().program.clone());
    }

    /// Evaluates only until there is an outcome.
    fn first_outcome(&mut self) -> Outcome {
        while self.session.advance() == Progress::Working {}
        self.session.outcome().unwrap()
    }

    /// Evaluates to the end, and prints the result.
    fn result(&mut self) -> String {
        let outcome = self.session.finish().unwrap();
        outcome.print(outcome.result(), 100)
    }
}

/// The samples of every probe, in order.
fn samples(outcome: &Outcome) -> Vec<String> {
    let all = outcome.probes().into_iter().flat_map(|probe| probe.samples);
    all.map(|sample| outcome.print(sample, 100)).collect()
}

/// The mark of each test, in source order.
fn marks(outcome: &Outcome) -> String {
    let mark = |verdict| match verdict {
        Verdict::Passed => '✓',
        Verdict::Indeterminate => '?',
        Verdict::Failed => '✗',
    };
    outcome.tests().iter().map(|test| mark(test.verdict)).collect()
}

/// Checks the [`marks`] of a text that may use the [`ENDLESS`] functions.
#[track_caller]
fn check_marks(text: &str, expected: &str) {
    let found = with_live(&format!("{ENDLESS}{text}"), |live, _| marks(live.outcome));
    assert_eq!(found, expected);
}

#[test]
fn a_test_that_is_paused_is_indeterminate() {
    check_marks("test even(4) end; test !even(3) end; 0", "✓?");
    check_marks("test let n = spin(0) in n > 0 end", "?");
    check_marks("test length(range(1, 999999999999)) > 0 end", "?");
}

#[test]
fn so_is_a_test_that_its_paused_item_has_yet_to_reach() {
    check_marks("(test true end; test false end; spin(0); test true end)", "✓✗?");
    check_marks("[test true end, test even(1) end, test false end]", "✓??");
    check_marks("module M = { test even(1) end; test true end } in 0", "??");
    check_marks("let check = fun n -> test n > 0 end in check(spin(0))", "?");
}

#[test]
fn so_is_a_test_that_waits_for_a_paused_definition() {
    let slow = "let slow = range(1, spin(0)) in";
    check_marks(&format!("{slow} test slow == [] end"), "?");
    check_marks(&format!("{slow} if slow == [] then test true end else ()"), "?");
    check_marks(
        &format!("{slow} let xs = 1 :: slow in map(xs, fun x -> test x > 0 end)"),
        "?",
    );
    check_marks(
        "let apply = (spin(0); fun f -> f(1)) in apply(fun n -> test n > 0 end)",
        "?",
    );
}

#[test]
fn a_test_has_not_passed_while_a_paused_item_may_repeat_it() {
    let check = "let check = fun n -> test even(n) end in";
    check_marks(&format!("{check} check(2); check(3)"), "?");
    check_marks(
        &format!("{check} let all = fun ns -> map(ns, check) in all([2, 3])"),
        "?",
    );
    check_marks("map([0, 1], fun n -> test n > 0 end; spin(n))", "✗");
}

#[test]
fn a_pause_leaves_alone_the_tests_that_it_cannot_reach() {
    let check = "let check = fun n -> test n > 0 end in";
    check_marks(&format!("{check} spin(0)"), "");
    check_marks(&format!("{check} let n = (check(1); 1) in spin(n)"), "✓");
    check_marks(&format!("{check} let slow = spin(0) in (check(1), slow)"), "✓");
    check_marks(
        "module M = { let check = fun n -> test n > 0 end; let go = fun n -> spin(n) } in
         M.check(1); M.go(0)",
        "✓",
    );
}

#[test]
fn a_test_that_is_still_running_is_counted() {
    let mut editor = Editor::open("test even(1) end; test true end", SMALL);
    assert_eq!(marks(&editor.first_outcome()), "?✓");
    assert_eq!(editor.session.progress(), Progress::Running);
}

#[test]
fn a_fill_is_not_said_to_pass_a_test_that_does_not_finish() {
    let text = "let f: Int -> Int = fun n -> ? in
        test f(2) == 2 end; test f(5) == 5 end; test range(1, 999999999999) == [] end";
    let search =
        suggest::start(Analysis::of(text), 0, Duration::from_secs(600), |_| true);
    let found = search.unwrap().join().unwrap();
    assert_eq!(found.suggestions[0].tests.to_string(), "2 passed, 1 indeterminate");
}

#[test]
fn a_fill_shows_in_a_paused_item() {
    let text = "let k = ?k in (^^probe(?a), ^^probe(k), test k == 1 end, spin(0))";
    let mut editor = Editor::open(text, SMALL);
    editor.result();
    editor.replace("?a", "5");
    editor.result();
    editor.replace("?k", "2");

    let outcome = editor.session.finish().unwrap();
    assert_eq!(samples(&outcome), ["5", "2"]);
    assert_eq!(marks(&outcome), "✗");
}

#[test]
fn a_fill_shows_at_once_in_a_slow_item_and_keeps_its_work() {
    let mut editor = Editor::open("(^^probe(?a), down(1900000))", SMALL);
    while editor.session.steps() < 3_000_000 {
        editor.session.advance();
    }
    editor.replace("?a", "5");

    assert_eq!(samples(&editor.first_outcome()), ["5"]);
    assert_eq!(editor.session.progress(), Progress::Running);
    assert_eq!(editor.result(), "(5, 7)");
    assert!(editor.session.steps() < 2_000_000, "{} steps", editor.session.steps());
}

#[test]
fn an_edit_elsewhere_does_not_restart_a_paused_item() {
    let mut editor = Editor::open("let other = 1 in spin(0)", SMALL);
    editor.result();
    editor.replace("other = 1", "other = 2");
    assert_eq!(editor.result(), "<paused>");
    assert!(editor.session.steps() < 100);
}

#[test]
fn mending_an_endless_import_ends_the_run_that_uses_it() {
    let text = "let f = fun n: Int -> spin(n) + ? in f(1)";
    let mut paused = Editor::open(text, SMALL);
    paused.result();
    let mut running = Editor::open(text, Limits { steps: None, ..SMALL });
    running.first_outcome();

    for mut editor in [paused, running] {
        editor.replace("spin(n) + ?", "down(400000)");
        for _ in 0..100 {
            editor.session.advance();
        }
        assert_eq!(editor.session.progress(), Progress::Finished);
        assert_eq!(editor.result(), "7");
    }
}

#[test]
fn a_replay_that_costs_more_than_a_fresh_run_pauses_nothing() {
    // The first run takes 6,000 steps, its replay 12,000, and a fresh one
    // 2,000.
    let text = "let sum: (Int, Int) -> Int = fun (n, total) ->
        if n == 0 then total else sum(n - 1, total * 1 * 1 * 1 + 1) in sum(1000, ?)";
    let mut editor = Editor::open(text, Limits { steps: Some(8_000), ..SMALL });
    assert_ne!(editor.result(), "<paused>");
    editor.replace("?", "0");
    assert_eq!(editor.result(), "1000");
}

#[test]
fn a_pause_for_memory_ends_when_the_hog_is_deleted_shrunk_or_moved() {
    let hog = format!("let a = {HOG} in");
    let hungry = format!("let b = length({HOG}) in");
    let both = format!("{hog} {hungry}");
    let mended =
        [hungry.clone(), format!("let a = [] in {hungry}"), format!("{hungry} {hog}")];
    for new in mended {
        let mut editor = Editor::open(&format!("{both} b"), SMALL);
        assert_eq!(editor.result(), "<paused>");
        editor.replace(&both, &new);
        assert_eq!(editor.result(), "220000", "{new}");
    }
}

#[test]
fn the_memory_that_only_saves_time_pauses_nothing() {
    let edits = [
        // The run of a later item holds it.
        (
            format!("let b = 0 in let a = {HOG} in b"),
            "b = 0",
            format!("b = length({HOG})"),
        ),
        // The old runs of the item and of its user hold it.
        (format!("let a = [1] @ {HOG} in length(a)"), "[1] @ ", String::new()),
        // The replay of an earlier item has kept it.
        (
            format!("let a = (let n = ? in length(range(1, n))) in (a; length({HOG}))"),
            "?",
            "220000".into(),
        ),
    ];
    for (text, old, new) in edits {
        let mut editor = Editor::open(&text, SMALL);
        editor.result();
        editor.replace(old, &new);
        assert_eq!(editor.result(), "220000", "{text}");
    }
}

#[test]
fn slow_items_that_do_not_fit_together_run_one_after_another() {
    let item = format!("(let xs = {HOG} in down(1000000) + length(xs))");
    let mut editor =
        Editor::open(&format!("let a = {item} in let b = {item} in a + b"), SMALL);
    assert_eq!(editor.result(), "440014");
}

#[test]
fn an_item_that_gave_up_its_memory_can_still_be_continued() {
    let slow = format!("let slow = (let xs = {HOG} in down(3000000) + length(xs)) in");
    let mut editor = Editor::open(&format!("{slow} (slow, length({HOG}))"), SMALL);
    assert_eq!(editor.result(), "(<paused>, 220000)");
    editor.session.continue_items(None);
    assert_eq!(editor.result(), "(220007, 220000)");
}

#[test]
fn a_higher_limit_ends_a_pause_and_is_a_new_revision() {
    let mut editor = Editor::open("length(range(1, 400000))", SMALL);
    let outcome = editor.session.finish().unwrap();
    assert_eq!(outcome.pause(outcome.program.items.len() - 1), Some(Pause::OutOfMemory));

    let revision = editor.session.revision();
    editor.session.set_limits(Limits { memory: 64 << 20, ..SMALL });
    assert_ne!(editor.session.revision(), revision);
    assert_eq!(editor.result(), "400000");
}
