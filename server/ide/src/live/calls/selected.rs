//! The selected call of each function. The first of these that exists wins:
//!
//! 1. Its innermost call that is under way at the focus, or that made the
//!    closure of one which is.
//! 2. If it is written inside another function, a call of the very closure that
//!    the selected call of that one made.
//! 3. Its call that is nearest to the focus, or that made the closure of such a
//!    call.
//! 4. Its first call.
//!
//! If there is no focus, or its item never calls a function, an instance of a
//! hole in that function serves as the focus. The hole and the lines around it
//! thus show the same call.

use filbert_dynamics::{
    Outcome,
    calls::{CallName, Node, Traced},
};

use super::{
    focus::{self, Focus},
    function::Function,
    instances,
    makers::{call_of_closure, maker_of},
    recorded::RecordedCall,
};
use crate::live::Live;

/// How many functions around one are asked for their selected calls. Each asks
/// the next in turn, so this bounds the use of the stack.
const MAX_NESTING: usize = 32;

/// The selected call of a function. There is none if it is never called, or not
/// through the selected call of the function around it.
pub(crate) fn selected_call(
    live: Live,
    function: Function,
) -> Traced<Option<RecordedCall>> {
    select(live, function, MAX_NESTING)
}

/// The selected call of the function around a term or a variable of an item, or
/// the item's root if there is no such function.
pub(crate) fn selected_owner(
    live: Live,
    item: usize,
    node: Node,
) -> Traced<Option<RecordedCall>> {
    match Function::around(live.outcome, item, node) {
        Some(function) => selected_call(live, function),
        None => RecordedCall::find(live.outcome, item, CallName::ROOT),
    }
}

fn select(
    live: Live,
    function: Function,
    nesting_left: usize,
) -> Traced<Option<RecordedCall>> {
    let outcome = live.outcome;
    let callers = outcome.calls().possible_callers(function.item);
    let focus = focus::focus(live)?.filter(|it| callers.binary_search(&it.item).is_ok());
    let mut own = near(outcome, focus.as_ref(), function, nesting_left)?;
    if own.is_none() {
        own =
            near(outcome, at_own_hole(live, function)?.as_ref(), function, nesting_left)?;
    }

    let own = match own {
        Some(Near::OnPath(call)) => return Ok(Some(call)),
        Some(Near::Beside(call)) => call,
        None => match first_call(outcome, function)? {
            Some(call) => call,
            None => return Ok(None),
        },
    };

    // If a `typfun` lies between two functions, that makes the inner closure.
    let owner = outcome
        .calls()
        .nesting(function.item)
        .owner(Node::Term(function.id.term));
    if let Some(parent) = function
        .parent()
        .filter(|it| owner == Some(it.id.term) && nesting_left > 0)
        && let Some(outer) = select(live, parent, nesting_left - 1)?
    {
        return call_of_closure(outcome, function, &outer, own);
    }
    Ok(Some(own))
}

/// The call of a function that a focus leads to.
enum Near {
    /// By rule 1, which nothing overrides.
    OnPath(RecordedCall),
    /// By rule 3, which rule 2 may override.
    Beside(RecordedCall),
}

fn near(
    outcome: &Outcome,
    focus: Option<&Focus>,
    function: Function,
    nesting_left: usize,
) -> Traced<Option<Near>> {
    let Some(focus) = focus else { return Ok(None) };
    if let Some(call) = on_path(outcome, focus, function)? {
        return Ok(Some(Near::OnPath(call)));
    }
    Ok(nearest(outcome, focus, function, nesting_left)?.map(Near::Beside))
}

/// Rule 3: the call that is nearest to the focus. If the focus's item calls
/// only a closure that the function has made, it is the call which made that.
fn nearest(
    outcome: &Outcome,
    focus: &Focus,
    function: Function,
    nesting_left: usize,
) -> Traced<Option<RecordedCall>> {
    let all = outcome.calls().nearest(focus.item, &focus.moment)?;
    if let Some(call) = all.call_of(function.id) {
        return RecordedCall::find(outcome, focus.item, CallName::of(call));
    }
    for inner in function.children().into_iter().filter(|_| nesting_left > 0) {
        if let Some(call) = nearest(outcome, focus, inner, nesting_left - 1)? {
            return maker_of(outcome, &call);
        }
    }
    Ok(None)
}

/// A focus on a hole in the outermost function around one: on the instance that
/// was chosen last, or else on the first.
fn at_own_hole(live: Live, function: Function) -> Traced<Option<Focus>> {
    let outcome = live.outcome;
    let range = function.outermost().range();
    let holes = live.analysis.holes_of(function.item);
    let is_inside = |hole: usize| range.contains_range(outcome.holes[hole].named.range);
    let first = || {
        let mut inside = holes.clone().filter(|&hole| is_inside(hole));
        inside.find_map(|hole| instances::chosen_or_first(live, hole))
    };
    let instance = instances::last_chosen(live, holes.clone(), is_inside).or_else(first);
    focus::at_incident(outcome, instance.and_then(|id| outcome.calls().incident_of(id)))
}

/// Rule 1: the innermost call of a function that is on the focus's path, or
/// that made the closure of a call which is.
fn on_path(
    outcome: &Outcome,
    focus: &Focus,
    function: Function,
) -> Traced<Option<RecordedCall>> {
    for call in focus.moment.path.iter().rev().take_while(|call| !call.is_root()) {
        if call.function == function.id {
            return RecordedCall::find(outcome, focus.item, CallName::of(call));
        }

        let parent = Function::with_id(outcome, call.function).and_then(Function::parent);
        if parent.is_some_and(|parent| parent.id == function.id)
            && let Some(inner) =
                RecordedCall::find(outcome, focus.item, CallName::of(call))?
            && let Some(maker) = maker_of(outcome, &inner)?
        {
            return Ok(Some(maker));
        }
    }
    Ok(None)
}

/// Rule 4.
fn first_call(outcome: &Outcome, function: Function) -> Traced<Option<RecordedCall>> {
    let calls = outcome.calls();
    for &item in calls.possible_callers(function.item).iter() {
        // A census takes the whole run, whereas the first call may come early.
        // So one that is pending is not waited for.
        if calls.census(item).is_ok_and(|census| census.count(function.id) == 0) {
            continue;
        }
        let first = RecordedCall::find(outcome, item, CallName::Ordinal(function.id, 0))?;
        if first.is_some() {
            return Ok(first);
        }
    }
    Ok(None)
}
