//! Tells which verdicts are certain while some items still run.
//!
//! ```text
//! let slow = fib(50) in
//! let check = fun n -> test n > 0 end in    no: a later call may fail it
//! test slow > 0 end;                        no: it waits for `slow`
//! test ? > 0 end;                           yes: it is indeterminate for good
//! check(1); check(slow)
//! ```

use filbert_dynamics::{Pause, TestOutcome, Verdict};
use filbert_ide::{Outcome, TextRange};
use filbert_statics::{ProgramItem, core::TermKind};

/// The tests whose verdicts nothing that still runs can change, in source order.
pub fn settled_tests(outcome: &Outcome) -> Vec<TestOutcome<'_>> {
    let program = &outcome.program;
    let is_waiting = waiting_items(outcome);
    let is_in_use = with_imported_items(&program.items, &is_waiting);

    let mut tests = outcome.tests();
    tests.retain(|test| {
        let item = program.item_at(test.range.start());
        match test.verdict {
            // A test gets the worst verdict of all its evaluations.
            Verdict::Failed => true,
            _ if is_in_use[item] && is_in_function(&program.items[item], test.range) => {
                false
            }
            Verdict::Passed => true,
            Verdict::Indeterminate => !is_waiting[item],
        }
    });
    tests
}

/// For each item, whether it is running or imports from one that is waiting.
fn waiting_items(outcome: &Outcome) -> Vec<bool> {
    let mut is_waiting: Vec<bool> = Vec::new();
    for (index, item) in outcome.program.items.iter().enumerate() {
        let is_running = outcome.pause(index) == Some(Pause::Running);
        let lacks_import = item.links.iter().any(|link| is_waiting[link.item as usize]);
        is_waiting.push(is_running || lacks_import);
    }
    is_waiting
}

/// Marks the marked items and all that they import from, however indirectly.
fn with_imported_items(items: &[ProgramItem], marks: &[bool]) -> Vec<bool> {
    let mut marks = marks.to_vec();
    for (index, item) in items.iter().enumerate().rev() {
        if marks[index] {
            for link in &item.links {
                marks[link.item as usize] = true;
            }
        }
    }
    marks
}

/// Whether a test is in code that may be evaluated more than once.
fn is_in_function(item: &ProgramItem, test: TextRange) -> bool {
    let core = &item.checked.core;
    core.terms.values().any(|term| match term.kind {
        TermKind::Fun { body, .. } | TermKind::TypeFun { body, .. } => {
            (core[body].range + item.start).contains_range(test)
        }
        _ => false,
    })
}
