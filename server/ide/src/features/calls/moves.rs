//! Moves the focus from one call to another.
//!
//! A move starts from the selected call of the function at the cursor. Outside
//! any function, it starts from the root of the item there. All that may be
//! pending is found before the focus changes, so a move can be tried again.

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

const NOT_IN_CALL: &str = "This is not inside a call.";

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
    /// An arrival that leaves the cursor where it is.
    fn in_place(message: impl Into<String>) -> Self {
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
        Destination::Call(id) => match find_call(live.outcome, id)? {
            Ok(call) => arrive(live, &call).map(Ok),
            Err(message) => Ok(Err(message)),
        },
        Destination::Move(direction) => make_move(live, offset, *direction).map(Ok),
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

fn make_move(live: Live, offset: TextSize, direction: Move) -> Traced<Arrival> {
    let from_start =
        |step: &dyn Fn(&RecordedCall) -> Traced<Arrival>| match starting_call(
            live, offset,
        )? {
            Some(start) => step(&start),
            None => Ok(Arrival::in_place("No call is selected here.")),
        };
    match direction {
        Move::Test => Ok(show_test(live, offset)),
        Move::Next => along_function(live, offset, 1),
        Move::Previous => along_function(live, offset, -1),
        Move::Into => from_start(&|start| step_into(live, start, offset)),
        Move::Over => from_start(&|start| step_over(live, start, offset)),
        Move::Out => from_start(&|start| go_to_caller(live, start)),
        Move::Back => from_start(&|start| step_back(live, start)),
    }
}

fn step_into(live: Live, start: &RecordedCall, offset: TextSize) -> Traced<Arrival> {
    let nearest = callees_by_nearness(live, start, offset).into_iter().next();
    let callee = nearest.map(|callee| as_shown(live, start, callee)).transpose()?;
    let number = callee.map(|callee| callee.number);
    go_to_number(live, start.item, number, "No function is called from here.")
}

fn step_over(live: Live, start: &RecordedCall, offset: TextSize) -> Traced<Arrival> {
    // Nothing comes after an item's root, so a walk through its calls starts.
    if start.call().is_root() {
        return step_into(live, start, offset);
    }
    go_to_number(
        live,
        start.item,
        start.record.successor,
        "No call starts after this one.",
    )
}

fn step_back(live: Live, start: &RecordedCall) -> Traced<Arrival> {
    let number = (!start.call().is_root()).then_some(start.call().predecessor);
    go_to_number(live, start.item, number, NOT_IN_CALL)
}

/// Moves to the call of an item that has a number, or else says `why_not`.
fn go_to_number(
    live: Live,
    item: usize,
    number: Option<u64>,
    why_not: &str,
) -> Traced<Arrival> {
    if let Some(number) = number
        && let Some(call) =
            RecordedCall::find(live.outcome, item, CallName::Number(number))?
    {
        return arrive(live, &call);
    }
    Ok(Arrival::in_place(why_not))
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

/// One call for each of a few places where a call calls something, nearest to
/// the cursor first: those around it from the inside out, and then line by
/// line.
pub(super) fn callees_by_nearness(
    live: Live,
    caller: &RecordedCall,
    offset: TextSize,
) -> Vec<Call> {
    let mut callees = caller.record.callees.clone();
    let lines = &live.analysis.lines;
    callees.sort_by_cached_key(|callee| {
        let site = wording::site(live.outcome, caller.item, callee);
        let distance = lines.line(site.start()).abs_diff(lines.line(offset));
        if site.contains_inclusive(offset) {
            (0, site.len())
        } else {
            (1 + distance, 0.into())
        }
    });
    callees.truncate(MAX_CALLEES);
    callees
}

/// The call that the user means by the first call at some site. A built-in such
/// as `map` makes many in one place, and one of those may be selected.
pub(super) fn as_shown(live: Live, caller: &RecordedCall, first: Call) -> Traced<Call> {
    let Some(selected) = selected_like(live, &first)? else { return Ok(first) };
    let its_caller = selected.record.start.caller().map(|call| call.number);
    let is_from_same_site = selected.item == caller.item
        && its_caller == Some(caller.call().number)
        && selected.call().site == first.site;
    Ok(if is_from_same_site { selected.call().clone() } else { first })
}

/// The selected call of the function of some call.
fn selected_like(live: Live, call: &Call) -> Traced<Option<RecordedCall>> {
    match Function::with_id(live.outcome, call.function) {
        Some(function) if !call.is_root() => selected_call(live, function),
        _ => Ok(None),
    }
}

/// Moves the focus to a call. If that is selected already, what the user sees
/// of the calls under it stays as it is.
fn focus_on(live: Live, call: &RecordedCall) -> Traced<()> {
    let number = call.call().number;
    let selected = selected_like(live, call.call())?;
    let is_selected =
        selected.is_some_and(|it| it.item == call.item && it.call().number == number);
    let old = focus::focus(live)?.filter(|old| is_selected && old.item == call.item);

    match old.map(|old| old.moment) {
        Some(moment) if moment.path.iter().any(|outer| outer.number == number) => {
            // The focus is inside the call, and stays there. If it is only on a
            // failure, it would vanish once that is mended, so it is pinned.
            if !focus::is_chosen(live) {
                focus::choose_call(live, call.item, moment.innermost(), Edge::End);
            }
        }
        Some(moment) if moment.started >= number => {
            focus::choose_call(live, call.item, call.call(), Edge::End)
        }
        _ => focus::choose_call(live, call.item, call.call(), Edge::Start),
    }
    Ok(())
}

/// Moves some places along the calls of the function at the cursor.
fn along_function(live: Live, offset: TextSize, places: i64) -> Traced<Arrival> {
    let outcome = live.outcome;
    let Some(function) = Function::at_cursor(outcome, offset) else {
        return Ok(Arrival::in_place("The cursor is not in a function."));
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
        Some(call) => Arrival { range: None, ..arrive(live, &call)? },
        None => Arrival::in_place("This function is not called."),
    })
}

/// Goes to the place where a call is made.
fn go_to_caller(live: Live, callee: &RecordedCall) -> Traced<Arrival> {
    let outcome = live.outcome;
    let Some(name) = callee.record.start.caller().map(CallName::of) else {
        return Ok(Arrival::in_place(NOT_IN_CALL));
    };
    let Some(caller) = RecordedCall::find(outcome, callee.item, name)? else {
        return Ok(Arrival::in_place("The caller is out of reach."));
    };

    // The caller is on the callee's path, and so is selected with it. The focus
    // must move only if the two are calls of one function.
    let is_recursive = caller.call().function == callee.call().function;
    let new_focus = if is_recursive { &caller } else { callee };
    focus_on(live, new_focus)?;

    let site = wording::site(outcome, callee.item, callee.call());
    Ok(Arrival {
        message: describe(live, &caller),
        range: Some(live.analysis.lines.span(site)),
    })
}

fn show_test(live: Live, offset: TextSize) -> Arrival {
    let Some(test) = test_at_cursor(live, offset) else {
        return Arrival::in_place("The cursor is not in a test.");
    };
    focus::choose_test(live, test);
    let name = wording::test_name(live.analysis, test);
    Arrival::in_place(format!("Each function now shows a call of the {name}."))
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
fn arrive(live: Live, call: &RecordedCall) -> Traced<Arrival> {
    focus_on(live, call)?;
    let range = match call.function(live.outcome) {
        Some(function) => function.parameter_range(),
        None => live.outcome.program.items[call.item].range(),
    };
    Ok(Arrival {
        message: describe(live, call),
        range: Some(live.analysis.lines.span(range)),
    })
}

/// A line such as `mean([10, 30]) ⇒ 20 (call 1 of 5, test on line 7)`. It is
/// all that changes in an editor which cannot be told to refresh its hints.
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
    let position = wording::position_and_test(analysis, outcome, call);
    format!("{text} ⇒ {result} ({position})")
}
