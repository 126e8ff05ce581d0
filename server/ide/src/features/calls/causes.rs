//! The calls that led to what a diagnostic of the run reports.

use filbert_dynamics::{
    Outcome,
    calls::{Call, Incident, Traced},
};
use filbert_syntax::TextRange;
use unicode_width::UnicodeWidthStr;

use crate::{
    features::diagnostics::{Diagnostic, FAILED_TEST, Phase},
    live::calls::{
        Function,
        wording::{call_text, site},
    },
};

/// The columns of the argument of a call in a stack.
const ARGUMENT_WIDTH: usize = 72;

/// The columns of the argument of a call that began a recursion.
const BEGINNING_ARGUMENT_WIDTH: usize = 32;

/// The columns after which no further call of a beginning is shown.
const BEGINNING_WIDTH: usize = 80;

/// How many calls of a beginning are shown however wide they are. Fewer would
/// not show which way the arguments go.
const MIN_BEGINNING_CALLS: usize = 4;

/// How evaluation got to a diagnostic.
#[derive(Debug, Default)]
pub struct Cause {
    /// The innermost calls, innermost first. Each has the place where it is
    /// made, and a text such as `mean([])`.
    pub calls: Vec<(TextRange, String)>,
    /// How many more calls were under way.
    pub hidden_calls: u64,
    /// For a paused item, a text such as `fact(2) → fact(1) → fact(0) → …`.
    pub beginning: Option<String>,
}

/// The cause of a diagnostic. It is empty unless that is about a failure or a
/// failed test inside a function, or about an item that is paused in a call.
pub fn cause(outcome: &Outcome, diagnostic: &Diagnostic) -> Traced<Cause> {
    let calls = outcome.calls();
    let range = diagnostic.range;
    if diagnostic.phase != Phase::Dynamic {
        return Ok(Cause::default());
    }
    if diagnostic.is_pause() {
        let outermost = calls.beginning(outcome.program.item_at(range.start()))?;
        return Ok(Cause {
            beginning: beginning(outcome, &outermost),
            ..Cause::default()
        });
    }

    if diagnostic.code == FAILED_TEST {
        return cause_of_test(outcome, range);
    }
    calls_at(outcome, range, calls.incidents().failure(range))
}

/// The cause of the failed test that has this range.
pub fn cause_of_test(outcome: &Outcome, range: TextRange) -> Traced<Cause> {
    calls_at(outcome, range, outcome.calls().incidents().test(range))
}

fn calls_at(
    outcome: &Outcome,
    range: TextRange,
    mishap: Option<Incident>,
) -> Traced<Cause> {
    // A mishap in the item's own code has no callers, and needs no rerun.
    let Some(mishap) = mishap.filter(|_| Function::holding(outcome, range).is_some())
    else {
        return Ok(Cause::default());
    };

    let stack = outcome.calls().stack_at(mishap)?;
    let describe = |call: &Call| {
        (site(outcome, mishap.item, call), call_text(outcome, call, ARGUMENT_WIDTH))
    };
    Ok(Cause {
        calls: stack.iter().map(describe).collect(),
        hidden_calls: stack.last().map_or(0, |outermost| outermost.depth - 1),
        beginning: None,
    })
}

/// The first of some calls, each made by the one before, with arrows between.
fn beginning(outcome: &Outcome, calls: &[Call]) -> Option<String> {
    let mut text = String::new();
    for (index, call) in calls.iter().enumerate() {
        if index >= MIN_BEGINNING_CALLS && text.width() >= BEGINNING_WIDTH {
            break;
        }
        text += &call_text(outcome, call, BEGINNING_ARGUMENT_WIDTH);
        text += " → ";
    }
    (!calls.is_empty()).then(|| text + "…")
}
