//! The code actions that move among calls.
//!
//! Not every editor has a side bar with a table of calls and a call tree, but
//! every one has a menu of code actions.

use filbert_dynamics::{Verdict, calls::Traced};
use filbert_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::moves::{
    Destination, Move, as_shown, callees_by_nearness, starting_call, test_at_cursor,
};
use super::values::glimpse;
use crate::{
    document::text::grouped,
    live::{
        Live,
        calls::{Function, Place, RecordedCall, Tally, focus, wording},
        display::value_in_width,
    },
};

/// How many calls are offered that run code which the selected one skips.
const RUNNERS_OFFERED: usize = 4;

/// How many of a function's other calls are offered to go to.
const OTHERS_OFFERED: usize = 8;

/// How many calls those are picked from: as many as an inspector lists, so that
/// one answer serves both.
pub(crate) const CALLS_PER_PAGE: u64 = 50;

/// The columns of an argument in a title.
const ARGUMENT_WIDTH: usize = 48;

/// The columns of a result in a title.
const RESULT_WIDTH: usize = 24;

/// An entry in an editor's menu of code actions, which moves the focus.
#[derive(Clone, Debug)]
pub struct CallAction {
    /// The text of the entry.
    pub title: String,
    /// Where it leads.
    pub destination: Destination,
    /// Whether the cursor should go there too.
    pub moves_cursor: bool,
}

/// The moves from a cursor, in the order to list them.
pub fn call_actions(live: Live, offset: TextSize) -> Vec<CallAction> {
    let mut actions = Vec::new();
    let mut offer = |title: &str, step| {
        let destination = Destination::Move(step);
        actions.push(CallAction {
            title: title.into(),
            destination,
            moves_cursor: true,
        });
    };

    let outcome = live.outcome;
    let function = Function::at_cursor(outcome, offset);
    let may_call = outcome.calls().may_call(outcome.program.item_at(offset));
    if function.is_none() && !may_call {
        return actions;
    }
    if test_at_cursor(live, offset).is_some() {
        offer("Show this test's calls", Move::Test);
    }

    // While the calls are still being counted, there may well be several.
    let start = starting_call(live, offset).ok().flatten();
    let tally = function.map(|function| Tally::of(outcome, function));
    let least_to_move = if start.is_some() { 2 } else { 1 };
    let can_move =
        |tally: &Traced<Tally>| !matches!(tally, Ok(it) if it.total() < least_to_move);
    if tally.as_ref().is_some_and(can_move) {
        offer("Next call", Move::Next);
        offer("Previous call", Move::Previous);
    }

    if let Some(start) = &start {
        if function.is_some() {
            offer("Go to caller", Move::Out);
        }
        actions.extend(steps_into(live, start, offset));
    }
    actions.extend(calls_that_run(live, start.as_ref(), offset).unwrap_or_default());

    // The other calls are offered only on the line that shows the selected one.
    let lines = &live.analysis.lines;
    if let Some((function, Ok(tally))) = function.zip(tally)
        && lines.line(offset) <= lines.line(function.parameter_range().end())
    {
        actions.extend(other_calls(live, start.as_ref(), &tally).unwrap_or_default());
    }
    actions
}

fn steps_into(live: Live, caller: &RecordedCall, offset: TextSize) -> Vec<CallAction> {
    let callees = callees_by_nearness(live, caller, offset).into_iter();
    callees
        .map(|first| as_shown(live, caller, first.clone()).unwrap_or(first))
        .map(|callee| CallAction {
            title: format!(
                "Step into {}",
                wording::call_text(live.outcome, &callee, ARGUMENT_WIDTH)
            ),
            destination: Destination::Call(wording::id(caller.item, &callee)),
            moves_cursor: true,
        })
        .collect()
}

/// The ways to a few calls that evaluate the expression at the cursor, if the
/// selected one does not.
fn calls_that_run(
    live: Live,
    selected: Option<&RecordedCall>,
    offset: TextSize,
) -> Option<Vec<CallAction>> {
    let outcome = live.outcome;
    let place = Place::holding(live.analysis, TextRange::empty(offset))?;
    let function = Function::around(outcome, place.item, place.node)?;
    let is_run = |call: &RecordedCall| {
        call.call().function != function.id
            || place.value_in(outcome, &call.record).is_some()
    };
    if selected.is_some_and(is_run) {
        return None;
    }

    // The first item that runs it is taken, unless the focus's does too.
    let own_item = focus::focus(live).ok()?.map(|focus| focus.item);
    let of_items = glimpse(outcome, place).filter_map(|samples| {
        let item = outcome.calls().item_making(samples.first.first()?.stack.first()?)?;
        Some((item, samples))
    });
    let (item, samples) = of_items.min_by_key(|(item, _)| Some(*item) != own_item)?;

    let mut seen = FxHashSet::default();
    let calls = samples.first.iter().filter_map(|sample| sample.stack.first());
    let actions = calls.map(|call| CallAction {
        title: format!(
            "Go to a call that runs this: {}",
            wording::call_text(outcome, call, ARGUMENT_WIDTH)
        ),
        destination: Destination::Call(wording::id(item, call)),
        moves_cursor: false,
    });
    Some(
        actions
            .filter(|action| seen.insert(action.title.clone()))
            .take(RUNNERS_OFFERED)
            .collect(),
    )
}

/// A few calls around the selected one, each of which reads differently.
fn other_calls(
    live: Live,
    selected: Option<&RecordedCall>,
    tally: &Tally,
) -> Traced<Vec<CallAction>> {
    let outcome = live.outcome;
    let own_index = selected.map(|call| tally.index_of(call.item, call.call().ordinal));
    let middle = own_index.unwrap_or(0);
    let page = tally.page_around(outcome, middle, CALLS_PER_PAGE)?;

    // The calls of the same item are the likeliest to matter, nearest first.
    let mut calls: Vec<_> = (page.first..).zip(page.calls).collect();
    calls.sort_by_key(|(index, (item, _))| {
        (selected.is_some_and(|call| call.item != *item), index.abs_diff(middle))
    });

    let mut seen = FxHashSet::default();
    let mut offered = Vec::new();
    for (index, (item, listed)) in calls {
        let call = wording::call_text(outcome, &listed.call, ARGUMENT_WIDTH);
        let result = listed
            .result
            .map(|result| value_in_width(outcome, &result, RESULT_WIDTH));
        let text = format!("{call} ⇒ {}", result.as_deref().unwrap_or("…"));
        if seen.insert(text.clone())
            && Some(index) != own_index
            && offered.len() < OTHERS_OFFERED
        {
            let action = CallAction {
                title: format!("Go to call {}: {text}", grouped(index + 1)),
                destination: Destination::Call(wording::id(item, &listed.call)),
                moves_cursor: false,
            };
            offered.push((index, action));
        }
    }
    offered.sort_by_key(|&(index, _)| index);
    Ok(offered.into_iter().map(|(_, action)| action).collect())
}

/// Whether a cursor is in a test that has failed. Looking at its calls is then
/// the way to mend it.
pub fn is_in_failed_test(live: Live, offset: TextSize) -> bool {
    let verdict = test_at_cursor(live, offset)
        .and_then(|test| live.outcome.calls().incidents().verdict(test));
    verdict == Some(Verdict::Failed)
}
