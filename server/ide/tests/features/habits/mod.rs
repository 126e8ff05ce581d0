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

/// The tables whose programs have habits.
const HABITUAL: [&str; 6] =
    ["ml.txt", "haskell.txt", "python.txt", "braces.txt", "order.txt", "programs.txt"];

/// What starts a comment in other languages.
const FOREIGN_COMMENTS: [&str; 5] = ["//", "/*", "(*", "--", "{-"];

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

#[test]
fn fixes_keep_every_comment_and_the_line_breaks() {
    for text in HABITUAL.into_iter().flat_map(programs) {
        // A blank in a string or a comment is no place for another comment.
        if text.contains(['"', '\'', '#'])
            || FOREIGN_COMMENTS.iter().any(|it| text.contains(it))
        {
            continue;
        }
        let commented = with_comments(&text).replace('\n', "\r\n");
        let fixed = Case::new(commented.clone()).fixed;
        assert_eq!(comments(&fixed), comments(&commented), "in\n{fixed}");
        assert!(!fixed.replace("\r\n", "").contains('\n'), "{fixed:?}");
        assert_eq!(complaints(&fixed), [], "in\n{fixed}");
    }
}

#[test]
fn a_half_typed_habit_is_fixed_in_a_few_steps_or_left_alone() {
    for text in programs("programs.txt") {
        for (end, _) in text.match_indices(' ') {
            let case = Case::new(text[..end].into());
            assert!(case.fix_count < MAX_FIXES, "{}", case.text);
        }
    }
}

/// A text with a numbered comment after each word that a blank follows.
fn with_comments(text: &str) -> String {
    let mut commented = String::new();
    for (index, piece) in text.split_inclusive([' ', '\n']).enumerate() {
        let word = piece.trim_end();
        commented += word;
        if !word.is_empty() {
            commented += &format!(" # {index} #");
        }
        commented += &piece[word.len()..];
    }
    commented
}

/// The texts of the comments, sorted.
fn comments(text: &str) -> Vec<&str> {
    let mut comments: Vec<_> = text.split('#').skip(1).step_by(2).collect();
    comments.sort_unstable();
    comments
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

fn path_of(table: &str) -> String {
    format!("{}/tests/features/habits/{table}", env!("CARGO_MANIFEST_DIR"))
}

/// The program of each case of a table.
fn programs(table: &str) -> Vec<String> {
    let is_code = |line: &&str| !MARKS.iter().any(|mark| line.starts_with(mark));
    let program =
        |case: &str| case.lines().filter(is_code).collect::<Vec<_>>().join("\n");
    let text = fs::read_to_string(path_of(table)).unwrap().replace("\r\n", "\n");
    text.split("\n\n").map(program).collect()
}

fn check_table(name: &str, expected: Expected) {
    let cases: Vec<_> = programs(name).into_iter().map(Case::new).collect();

    let shown: Vec<_> = cases.iter().map(Case::shown).collect();
    expect_file![path_of(name)].assert_eq(&shown.join("\n"));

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
    fn new(text: String) -> Self {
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
