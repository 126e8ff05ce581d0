//! The focus: the moment of the run that all selected calls are near.
//!
//! It is the call, the test or the hole instance that the user chose last.
//! Until there is one, it is the first failing test, or else the first failure.

use filbert_dynamics::{
    Outcome,
    calls::{Call, CallName, Incident, Moment, Traced},
};
use filbert_syntax::TextRange;

use super::{
    function::{Function, tests_of},
    identity::{CallIdentity, FunctionIdentity, ItemIdentity},
    instances,
};
use crate::live::Live;

/// A moment of the run of an item.
pub(crate) struct Focus {
    pub item: usize,
    pub moment: Moment,
}

/// What the user chose last.
pub(crate) enum Choice {
    /// One of an item's calls of a function.
    Call {
        item: ItemIdentity,
        function: FunctionIdentity,
        call: CallIdentity,
        edge: Edge,
    },
    /// One of the tests that are written in an item.
    Test { item: ItemIdentity, ordinal: usize },
    /// The start of an item.
    Item(ItemIdentity),
    /// The hole instance that was chosen last.
    Instance,
}

/// Which moment of a call is the focus. At its start, each function that it
/// calls shows its first call there, and at its end the last.
#[derive(Clone, Copy)]
pub(crate) enum Edge {
    Start,
    End,
}

/// Makes a call of an item the focus. Its root stands for the item's one test,
/// if it has just one.
pub(crate) fn choose_call(live: Live, item: usize, call: &Call, edge: Edge) {
    let identity = ItemIdentity::of(&live.outcome.program, item);
    let function =
        Function::with_id(live.outcome, call.function).filter(|_| !call.is_root());
    let choice = match function {
        Some(function) => Choice::Call {
            item: identity,
            function: FunctionIdentity::of(live.outcome, function),
            call: CallIdentity::of(live.outcome, item, call),
            edge,
        },
        None if tests_of(&live.outcome.program, item).len() == 1 => {
            Choice::Test { item: identity, ordinal: 0 }
        }
        None => Choice::Item(identity),
    };
    choose(live, choice);
}

/// Makes the test with this range the focus.
pub(crate) fn choose_test(live: Live, range: TextRange) {
    let item = live.outcome.program.item_at(range.start());
    let tests = tests_of(&live.outcome.program, item);
    let ordinal = tests.iter().take_while(|&&(_, other)| other != range).count();
    choose(
        live,
        Choice::Test {
            item: ItemIdentity::of(&live.outcome.program, item),
            ordinal,
        },
    );
}

/// Replaces the user's choice.
pub(crate) fn choose(live: Live, choice: Choice) {
    live.selection.focus.replace(Some(choice));
}

/// Whether the user has chosen anything.
pub(crate) fn is_chosen(live: Live) -> bool {
    live.selection.focus.borrow().is_some()
}

/// Whether the user's last choice was a hole instance.
pub(crate) fn is_on_instance(live: Live) -> bool {
    matches!(*live.selection.focus.borrow(), Some(Choice::Instance))
}

/// The focus. There is none if nothing is chosen and nothing has gone wrong.
pub(crate) fn focus(live: Live) -> Traced<Option<Focus>> {
    match chosen(live)? {
        Some(focus) => Ok(Some(focus)),
        None => at_incident(live.outcome, live.outcome.calls().incidents().gravest()),
    }
}

/// The focus that the user chose, unless an edit has taken it away.
pub(crate) fn chosen(live: Live) -> Traced<Option<Focus>> {
    let outcome = live.outcome;
    let program = &outcome.program;
    let mut choice = live.selection.focus.borrow_mut();
    match &mut *choice {
        None => Ok(None),
        Some(Choice::Instance) => {
            let instance = instances::last_chosen(live, 0..outcome.holes.len(), |_| true);
            at_incident(outcome, instance.and_then(|id| outcome.calls().incident_of(id)))
        }
        Some(Choice::Call { item, function, call, edge }) => {
            match item.find(program).zip(function.find(outcome)) {
                Some((item, function)) => {
                    let Some(name) = call.find(outcome, item, function)? else {
                        return Ok(None);
                    };
                    at_call(outcome, item, name, *edge)
                }
                None => Ok(None),
            }
        }
        Some(Choice::Test { item, ordinal }) => {
            let Some(item) = item.find(program) else { return Ok(None) };
            let tests = tests_of(&outcome.program, item);
            let test = tests.get(*ordinal);
            let incident =
                test.and_then(|&(_, range)| outcome.calls().incidents().test(range));

            // A test that has no verdict yet has still made its first calls.
            match at_incident(outcome, incident)? {
                Some(focus) => Ok(Some(focus)),
                None => at_call(outcome, item, CallName::ROOT, Edge::Start),
            }
        }
        Some(Choice::Item(item)) => match item.find(program) {
            Some(item) => at_call(outcome, item, CallName::ROOT, Edge::Start),
            None => Ok(None),
        },
    }
}

/// The focus at a test, a failure or a hole instance.
pub(super) fn at_incident(
    outcome: &Outcome,
    incident: Option<Incident>,
) -> Traced<Option<Focus>> {
    let Some(incident) = incident else { return Ok(None) };
    let moment = outcome.calls().moment(incident)?;
    Ok(moment.map(|moment| Focus { item: incident.item, moment }))
}

fn at_call(
    outcome: &Outcome,
    item: usize,
    name: CallName,
    edge: Edge,
) -> Traced<Option<Focus>> {
    let Some(record) = outcome.calls().record(item, name)? else { return Ok(None) };
    let moment = match edge {
        Edge::Start => record.start.clone(),
        Edge::End => record.end(),
    };
    Ok(Some(Focus { item, moment }))
}
