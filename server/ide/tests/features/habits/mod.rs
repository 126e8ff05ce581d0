//! Habits from other languages: the message for each, and what its fix writes.
//!
//! The tables are the text files beside this one. Blank lines separate their
//! cases, and a case is a program followed by marked lines:
//!
//! ```text
//! let rec f = fun x -> x in f(1)
//! ! Leave out `rec`: …                 each diagnostic, in order
//! → let f = fun x -> x in f(1)         the text after all the fixes
//! ⇒ 1                                  the result of that text
//! ```
//!
//! To add a case, write its program, and run with `UPDATE_EXPECT=1`.

use std::fs;

use expect_test::expect_file;
use filbert_ide::{
    Analysis, TextEdit,
    actions::{actions, habit_fixed_by},
    diagnostics::{self, Diagnostic, Severity},
};

use crate::with_live;

/// What starts a line of a table that is no part of a program.
const MARKS: [&str; 3] = ["! ", "→ ", "⇒ "];

/// More fixes than any case needs. It ends a series that goes in a circle.
const MAX_FIXES: usize = 40;

/// How many bytes of a result are shown.
const RESULT_BYTES: usize = 100;

#[test]
fn ocaml_and_sml() {
    check_table("ml.txt", Expected::OneHabit);
}

#[test]
fn haskell_and_elm() {
    check_table("haskell.txt", Expected::OneHabit);
}

#[test]
fn python() {
    check_table("python.txt", Expected::OneHabit);
}

#[test]
fn javascript_java_and_rust() {
    check_table("braces.txt", Expected::OneHabit);
}

#[test]
fn swapped_arguments() {
    check_table("order.txt", Expected::OneHabit);
}

#[test]
fn whole_programs_are_translated_one_fix_at_a_time() {
    check_table("programs.txt", Expected::SeveralHabits);
}

#[test]
fn what_only_looks_like_a_habit_gets_no_advice() {
    check_table("lookalikes.txt", Expected::NoHabit);
}

/// What holds for every case of a table.
#[derive(Clone, Copy)]
enum Expected {
    /// It has one diagnostic, and none after that one's fix.
    OneHabit,
    /// Each diagnostic is a habit, and none is left after the fixes.
    SeveralHabits,
    NoHabit,
}

fn check_table(name: &str, expected: Expected) {
    let path = format!("{}/tests/features/habits/{name}", env!("CARGO_MANIFEST_DIR"));
    let table = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let cases: Vec<_> = table.split("\n\n").map(Case::new).collect();

    let shown: Vec<_> = cases.iter().map(Case::shown).collect();
    expect_file![path].assert_eq(&shown.join("\n"));

    // The rule holds even when the table has just been rewritten.
    let faulty = cases.iter().filter(|case| !case.is(expected));
    let faulty: Vec<_> = faulty.map(Case::shown).collect();
    assert!(faulty.is_empty(), "{name} has faulty cases:\n\n{}", faulty.join("\n"));
}

/// A program, before and after its fixes.
struct Case {
    text: String,
    fixed: String,
    fix_count: usize,
}

impl Case {
    fn new(entry: &str) -> Self {
        let is_code = |line: &&str| !MARKS.iter().any(|mark| line.starts_with(mark));
        let text = entry.lines().filter(is_code).collect::<Vec<_>>().join("\n");

        let mut fixed = text.clone();
        let mut fix_count = 0;
        while fix_count < MAX_FIXES
            && let Some(next) = after_first_fix(&fixed)
        {
            fixed = next;
            fix_count += 1;
        }
        Self { text, fixed, fix_count }
    }

    fn is(&self, expected: Expected) -> bool {
        let analysis = Analysis::of(&self.text);
        let found = complaints(&self.text);
        let is_mended = complaints(&self.fixed).is_empty()
            && found.iter().all(|it| fix_of(&analysis, it).is_some());
        match expected {
            Expected::OneHabit => is_mended && found.len() == 1 && self.fix_count == 1,
            Expected::SeveralHabits => is_mended && found.len() > 1,
            Expected::NoHabit => self.fix_count == 0,
        }
    }

    /// The case as its table should have it.
    fn shown(&self) -> String {
        let mut shown = format!("{}\n", self.text);
        if self.fix_count == 0 {
            return shown;
        }
        for complaint in complaints(&self.text) {
            shown += &format!("! {}\n", complaint.message);
        }
        for line in self.fixed.lines() {
            shown += &format!("→ {line}\n");
        }
        let result = with_live(&self.fixed, |live, _| {
            live.outcome.print(live.outcome.result(), RESULT_BYTES)
        });
        shown + &format!("⇒ {result}\n")
    }
}

/// The errors and warnings that a user sees, of the text and of its run.
fn complaints(text: &str) -> Vec<Diagnostic> {
    with_live(text, |live, _| {
        let mut all = diagnostics::of_text(live.analysis);
        all.extend(diagnostics::of_intended_run(live.analysis, live.outcome));
        all.retain(|found| found.severity <= Severity::Warning);
        all
    })
}

/// A text after the fix of its first habit.
fn after_first_fix(text: &str) -> Option<String> {
    let analysis = Analysis::of(text);
    let found = diagnostics::of_text(&analysis);
    let edits = found.iter().find_map(|it| fix_of(&analysis, it))?;
    Some(TextEdit::apply_all(&edits, text))
}

/// The fix of a habit, which must be the first action at its diagnostic.
fn fix_of(analysis: &Analysis, found: &Diagnostic) -> Option<Vec<TextEdit>> {
    let action = actions(analysis, None, found.range).into_iter().next()?;
    (habit_fixed_by(analysis, &action)? == *found).then_some(action.edits)
}
