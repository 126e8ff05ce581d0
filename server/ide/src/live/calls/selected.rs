//! The selected call of each function. The first of these that exists wins:
//!
//! 1. Its innermost call that is under way at the focus, or that made the
//!    closure of one which is.
//! 2. If it is written inside another function, a call of the very closure that
//!    the selected call of that one made.
//! 3. Its call that is nearest to the focus.
//! 4. Its first call.
//!
//! If there is no focus, or its item never calls a function, an instance of a
//! hole in that function serves as the focus. The hole and the lines around it
//! thus show the same call.

use std::rc::Rc;

use filbert_dynamics::{
    Outcome,
    calls::{Call, CallName, Node, Record, Traced},
};

use super::{
    focus::{self, Focus},
    function::Function,
    instances,
};
use crate::live::Live;

/// How many functions around one are asked for their selected calls. Each asks
/// the next in turn, so this bounds the use of the stack.
const MAX_NESTING: usize = 32;

/// A call, with what happened in it.
#[derive(Clone)]
pub(crate) struct RecordedCall {
    /// The index of the item that makes the call.
    pub item: usize,
    pub record: Rc<Record>,
}

impl RecordedCall {
    /// Records a call of an item, if the item makes such a call.
    pub fn find(outcome: &Outcome, item: usize, name: CallName) -> Traced<Option<Self>> {
        let record = outcome.calls().record(item, name)?;
        Ok(record.map(|record| Self { item, record }))
    }

    pub fn call(&self) -> &Call {
        self.record.call()
    }

    /// The function that is called. A root has none.
    pub fn function<'a>(&self, outcome: &'a Outcome) -> Option<Function<'a>> {
        Function::with_id(outcome, self.call().function)
            .filter(|_| !self.call().is_root())
    }
}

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
    let focus = focus_for(live, function)?;
    if let Some(focus) = &focus
        && let Some(call) = on_path(outcome, focus, function)?
    {
        return Ok(Some(call));
    }

    let outer = match function.parent() {
        Some(parent) if nesting_left > 0 => select(live, parent, nesting_left - 1)?,
        _ => None,
    };
    let own = nearest_or_first(outcome, focus.as_ref(), function)?;
    match outer {
        Some(outer) => of_outer_closure(outcome, function, &outer, own),
        None => Ok(own),
    }
}

/// Rule 2: a call of the closure that `outer` made. `own` is the call that the
/// later rules would select, and is preferred if it may be one.
fn of_outer_closure(
    outcome: &Outcome,
    function: Function,
    outer: &RecordedCall,
    own: Option<RecordedCall>,
) -> Traced<Option<RecordedCall>> {
    let is_made_by_outer = |call: &RecordedCall| {
        call.item == outer.item && call.call().maker == outer.call().number
    };
    if own.as_ref().is_some_and(is_made_by_outer) {
        return Ok(own);
    }
    let mut closure_calls = outer.record.closure_calls.iter();
    if let Some(call) = closure_calls.find(|call| call.function == function.id) {
        return RecordedCall::find(outcome, outer.item, CallName::of(call));
    }

    // If a `typfun` lies between the two, that makes the closure, and is no call.
    let nesting = outcome.calls().nesting(function.item);
    if nesting.owner(Node::Term(function.id.term)) != Some(outer.call().function.term) {
        return Ok(own);
    }

    // The closure may be called by a later item, which cannot know its maker.
    let is_made = outer.record.value(function.id.term).is_some();
    Ok(own.filter(|own| is_made && own.call().maker == 0))
}

/// Rules 3 and 4: the call that is nearest to the focus, or else the first.
fn nearest_or_first(
    outcome: &Outcome,
    focus: Option<&Focus>,
    function: Function,
) -> Traced<Option<RecordedCall>> {
    if let Some(Focus { item, moment }) = focus
        && let Some(call) = outcome.calls().nearest(*item, moment)?.call_of(function.id)
    {
        return RecordedCall::find(outcome, *item, CallName::of(call));
    }
    first_call(outcome, function)
}

/// The focus, if its item calls the function. Otherwise, among the holes in the
/// outermost function around it, the instance that was chosen last or the first.
fn focus_for(live: Live, function: Function) -> Traced<Option<Focus>> {
    let outcome = live.outcome;
    let calls = outcome.calls();
    let callers = calls.possible_callers(function.item);
    if let Some(focus) = focus::focus(live)?
        && callers.binary_search(&focus.item).is_ok()
    {
        let is_on_path =
            focus.moment.path.iter().any(|call| call.function == function.id);
        if is_on_path
            || calls
                .nearest(focus.item, &focus.moment)?
                .call_of(function.id)
                .is_some()
        {
            return Ok(Some(focus));
        }
    }

    let range = function.outermost().range();
    let holes = live.analysis.holes_of(function.item);
    let is_inside = |hole: usize| range.contains_range(outcome.holes[hole].named.range);
    let first = || {
        let mut inside = holes.clone().filter(|&hole| is_inside(hole));
        inside.find_map(|hole| instances::chosen_or_first(live, hole))
    };
    let instance = instances::last_chosen(live, holes.clone(), is_inside).or_else(first);
    focus::at_incident(outcome, instance.and_then(|id| calls.incident_of(id)))
}

/// Rule 1: the innermost call of a function that is on the focus's path, or that made
/// the closure of a call which is.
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
        if call.maker != 0
            && parent.is_some_and(|parent| parent.id == function.id)
            && let Some(maker) =
                RecordedCall::find(outcome, focus.item, CallName::Number(call.maker))?
            && maker.call().function == function.id
        {
            return Ok(Some(maker));
        }
    }
    Ok(None)
}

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
