//! Tells which verdicts are certain while some items still run.
//!
//! A test that has passed or failed stays so. An indeterminate one may only be
//! waiting:
//!
//! ```text
//! let slow = fib(50) in
//! let check = fun n -> test n > 0 end in    a running item may call it
//! test slow > 0 end;                        it waits for `slow`
//! test ? > 0 end;                           it is indeterminate for good
//! check(slow)
//! ```

use filbert_dynamics::{Pause, TestOutcome, Verdict};
use filbert_ide::Outcome;

/// The tests whose verdicts no running item can change, in source order.
pub fn settled_tests(outcome: &Outcome) -> Vec<TestOutcome<'_>> {
    let is_unsettled = unsettled_items(outcome);
    let mut tests = outcome.tests();
    tests.retain(|test| {
        let item = outcome.program.item_at(test.range.start());
        test.verdict != Verdict::Indeterminate || !is_unsettled[item]
    });
    tests
}

/// For each item, whether some of its code may yet run.
fn unsettled_items(outcome: &Outcome) -> Vec<bool> {
    let items = &outcome.program.items;

    // First come the items that are running, or wait for one that is.
    let mut is_unsettled: Vec<bool> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let is_running = outcome.pause(index) == Some(Pause::Running);
        let is_waiting = item.links.iter().any(|link| is_unsettled[link.item as usize]);
        is_unsettled.push(is_running || is_waiting);
    }

    // They may call the functions of any item that they import from.
    for (index, item) in items.iter().enumerate().rev() {
        if is_unsettled[index] {
            for link in &item.links {
                is_unsettled[link.item as usize] = true;
            }
        }
    }
    is_unsettled
}
