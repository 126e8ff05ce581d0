//! Moves the focus from one call to another.
//!
//! A move starts from the selected call of the function at the cursor. Outside
//! any function, it starts from the root of the item there. All that may be
//! pending is found before the focus changes, so a move can be tried again.

use std::cmp::Reverse;

use filbert_dynamics::{
    Outcome,
    calls::{Call, CallName, Traced},
};
use filbert_syntax::{TextRange, TextSize};
use serde::{Deserialize, Serialize};

use crate::{
    document::Span,
    live::{
        Live,
        calls::{
            Function, RecordedCall, Tally,
            focus::{self, Edge},
            selected_call, tests_of, wording,
        },
        display::value_in_width,
    },
};

/// How many of the calls that one call makes are candidates to step into.
const MAX_CALLEES: usize = 4;

/// The columns of the argument in the message of a move.
const ARGUMENT_WIDTH: usize = 56;

/// The columns of the result in the message of a move.
const RESULT_WIDTH: usize = 40;

/// Where to move the focus.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Destination {
    /// To the call with this id.
    Call(String),
    /// To wherever a move leads from the cursor.
    Move(Move),
}

/// A move from the call that a cursor means.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Move {
    /// To the function's next call, going round.
    Next,
    /// To the function's previous call, going round.
    Previous,
    /// To the call that is made at the cursor, or else nearest to it.
    Into,
    /// To the caller.
    Out,
    /// To the first call that starts after this one has ended.
    Over,
    /// To the call that the caller made before this one, or else to the caller.
    Back,
    /// To the calls of the test at the cursor.
    Test,
}

/// What came of a move.
#[derive(Debug, Serialize)]
pub struct Arrival {
    /// Describes the call that was moved to, or says why nothing has moved.
    pub message: String,
    /// Where the cursor should go, if anywhere.
    pub range: Option<Span>,
}

impl Arrival {
    fn nowhere(message: impl Into<String>) -> Self {
        Self { message: message.into(), range: None }
    }
}

/// Moves the focus. It is an error if the destination is an id that names
/// nothing.
pub fn go(
    live: Live,
    offset: TextSize,
    destination: &Destination,
) -> Traced<Result<Arrival, String>> {
    match destination {
        Destination::Call(id) => {
            Ok(find_call(live.outcome, id)?.map(|call| arrive(live, &call)))
        }
        Destination::Move(step) => take(live, offset, *step).map(Ok),
    }
}

/// The call that an id names, or a message that says why there is none.
fn find_call(outcome: &Outcome, id: &str) -> Traced<Result<RecordedCall, String>> {
    let found = match wording::parse_id(outcome, id) {
        Some((item, number)) => {
            RecordedCall::find(outcome, item, CallName::Number(number))?
        }
        None => None,
    };
    Ok(found.ok_or_else(|| wording::unknown_id(id)))
}

fn take(live: Live, offset: TextSize, step: Move) -> Traced<Arrival> {
    match step {
        Move::Test => return Ok(show_test(live, offset)),
        Move::Next => return along_function(live, offset, 1),
        Move::Previous => return along_function(live, offset, -1),
        Move::Into | Move::Out | Move::Over | Move::Back => {}
    }

    let Some(start) = starting_call(live, offset)? else {
        return Ok(Arrival::nowhere("No call is selected here."));
    };
    let call = start.call();
    let (number, otherwise) = match step {
        Move::Out | Move::Back if call.is_root() => (None, "This is not inside a call."),
        Move::Out => return go_to_caller(live, &start),
        Move::Back => (Some(call.predecessor), "No call comes before this one."),
        Move::Over if !call.is_root() => {
            (start.record.successor, "No call starts after this one.")
        }
        _ => {
            let callees = callees_by_nearness(live, &start, offset);
            (
                callees.first().map(|callee| callee.number),
                "No function is called from here.",
            )
        }
    };

    let Some(number) = number else { return Ok(Arrival::nowhere(otherwise)) };
    Ok(match RecordedCall::find(live.outcome, start.item, CallName::Number(number))? {
        Some(call) => arrive(live, &call),
        None => Arrival::nowhere(otherwise),
    })
}

/// The call that a move from a cursor starts from.
pub(super) fn starting_call(
    live: Live,
    offset: TextSize,
) -> Traced<Option<RecordedCall>> {
    match Function::at_cursor(live.outcome, offset) {
        Some(function) => selected_call(live, function),
        None => RecordedCall::find(
            live.outcome,
            live.outcome.program.item_at(offset),
            CallName::ROOT,
        ),
    }
}

/// One call for each of a few places where a call calls something, nearest to the cursor
/// first: those around it from the inside out, and then line by line.
pub(super) fn callees_by_nearness(
    live: Live,
    caller: &RecordedCall,
    offset: TextSize,
) -> Vec<Call> {
    let mut callees = caller.record.callees.clone();
    let lines = &live.analysis.lines;
    callees.sort_by_cached_key(|callee| {
        let site = wording::site(live.outcome, caller.item, callee);
        let around = site.contains_inclusive(offset).then_some(Reverse(site.len()));
        (Reverse(around), lines.line(site.start()).abs_diff(lines.line(offset)))
    });
    callees.truncate(MAX_CALLEES);

    // A built-in such as `map` makes many calls in one place. If one of them is
    // selected, that is the one that the user sees, and means.
    for callee in &mut callees {
        if let Some(selected) = selected_like(live, callee)
            && selected.item == caller.item
            && selected.call().site == callee.site
            && selected
                .record
                .start
                .caller()
                .is_some_and(|it| it.number == caller.call().number)
        {
            *callee = selected.call().clone();
        }
    }
    callees
}

/// The selected call of the function of some call, unless that is pending.
fn selected_like(live: Live, call: &Call) -> Option<RecordedCall> {
    let function =
        Function::with_id(live.outcome, call.function).filter(|_| !call.is_root())?;
    selected_call(live, function).ok()?
}

/// Moves the focus to a call. If that is selected already, what the user sees of
/// the calls under it stays as it is.
fn focus_on(live: Live, call: &RecordedCall) {
    let number = call.call().number;
    let is_selected = selected_like(live, call.call()).is_some_and(|selected| {
        selected.item == call.item && selected.call().number == number
    });
    let old = focus::focus(live)
        .ok()
        .flatten()
        .filter(|old| is_selected && old.item == call.item);

    let edge = match old.map(|old| old.moment) {
        Some(moment) if moment.path.iter().any(|outer| outer.number == number) => {
            // A focus that nobody chose would go with the failure that it is on.
            if !focus::is_chosen(live) {
                focus::choose_call(live, call.item, moment.innermost(), Edge::End);
            }
            return;
        }
        Some(moment) if moment.started >= number => Edge::End,
        _ => Edge::Start,
    };
    focus::choose_call(live, call.item, call.call(), edge);
}

/// Moves some places along the calls of the function at the cursor.
fn along_function(live: Live, offset: TextSize, places: i64) -> Traced<Arrival> {
    let outcome = live.outcome;
    let Some(function) = Function::at_cursor(outcome, offset) else {
        return Ok(Arrival::nowhere("The cursor is not in a function."));
    };
    let tally = Tally::of(outcome, function);
    let selected = selected_call(live, function)?;
    let tally = tally?;

    let index = match selected {
        Some(call) if tally.total() > 0 => {
            let index = tally.index_of(call.item, call.call().ordinal) + tally.total();
            index.saturating_add_signed(places) % tally.total()
        }
        _ => 0,
    };
    let call = match tally.call_at(index) {
        Some((item, name)) => RecordedCall::find(outcome, item, name)?,
        None => None,
    };
    Ok(match call {
        Some(call) => Arrival { range: None, ..arrive(live, &call) },
        None => Arrival::nowhere("This function is not called."),
    })
}

/// Goes to the place where a call is made.
fn go_to_caller(live: Live, callee: &RecordedCall) -> Traced<Arrival> {
    let outcome = live.outcome;
    let name = callee.record.start.caller().map_or(CallName::ROOT, CallName::of);
    let Some(caller) = RecordedCall::find(outcome, callee.item, name)? else {
        return Ok(Arrival::nowhere("The caller is out of reach."));
    };

    // The caller is on the callee's path, and so is selected with it. The focus
    // must move only if the two are calls of one function.
    let is_recursive = caller.call().function == callee.call().function;
    let new_focus = if is_recursive { &caller } else { callee };
    focus_on(live, new_focus);

    let site = wording::site(outcome, callee.item, callee.call());
    Ok(Arrival {
        message: describe(live, &caller),
        range: Some(live.analysis.lines.span(site)),
    })
}

fn show_test(live: Live, offset: TextSize) -> Arrival {
    let Some(test) = test_at_cursor(live, offset) else {
        return Arrival::nowhere("The cursor is not in a test.");
    };
    focus::choose_test(live, test);
    let name = wording::test_name(live.analysis, test);
    Arrival::nowhere(format!("Each function now shows a call of the {name}."))
}

/// The range of the innermost test at a cursor, or else of one on its line.
pub(super) fn test_at_cursor(live: Live, offset: TextSize) -> Option<TextRange> {
    let line = live.analysis.lines.line_range(offset);
    let item = live
        .outcome
        .program
        .item_at(live.analysis.trimmed(line).start().max(offset));
    let tests = tests_of(&live.outcome.program, item)
        .into_iter()
        .map(|(_, range)| range);
    let on_line = tests.filter(|test| test.intersect(line).is_some());
    on_line.min_by_key(|test| (!test.contains_inclusive(offset), test.len()))
}

/// Makes a call the focus, and points to its function.
fn arrive(live: Live, call: &RecordedCall) -> Arrival {
    focus_on(live, call);
    let range = match call.function(live.outcome) {
        Some(function) => function.parameter_range(),
        None => live.outcome.program.items[call.item].range(),
    };
    Arrival {
        message: describe(live, call),
        range: Some(live.analysis.lines.span(range)),
    }
}

/// A line such as `mean([10, 30]) ⇒ 20 (call 1 of 5, test on line 7)`. It is all
/// that changes in an editor which cannot be told to refresh its hints.
fn describe(live: Live, call: &RecordedCall) -> String {
    let Live { analysis, outcome, .. } = live;
    if call.call().is_root() {
        let line = analysis.lines.line(analysis.program.items[call.item].start) + 1;
        return format!("Line {line}: {}", wording::item_label(analysis, call.item));
    }
    let text = wording::call_text(outcome, call.call(), ARGUMENT_WIDTH);
    let result = match &call.record.result {
        Some(result) => value_in_width(outcome, result, RESULT_WIDTH),
        None => "…".into(),
    };
    format!("{text} ⇒ {result} ({})", wording::position_and_test(analysis, outcome, call))
}
