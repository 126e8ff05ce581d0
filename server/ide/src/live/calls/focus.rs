//! The focus: the moment of the run that all selected calls are near.
//!
//! It is the call, the test or the hole instance that the user chose last.
//! Until there is one, it is the first failing test, or else the first failure.
//!
//! A choice must outlast edits, which change every index and offset. So it is
//! kept as "the third call of `mean` in this test", and the test is recognised
//! by its text or by its place after a definition.

use std::sync::{Arc, Weak};

use filbert_dynamics::{
    Outcome,
    calls::{Call, CallName, Incident, Moment, Traced},
};
use filbert_statics::Program;
use filbert_syntax::{Name, TextRange, ast::Item};

use super::{
    function::{Function, tests_of},
    instances::{self, first_defined},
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
    Call { item: ItemIdentity, function: FunctionIdentity, edge: Edge, ordinal: u64 },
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

/// Names an item in a way that most edits leave alone.
pub(crate) struct ItemIdentity {
    /// Its index when it was last seen.
    index: usize,
    /// The first variable that it defines.
    name: Option<Name>,
    syntax: Arc<Item>,
    /// The name of the nearest definition before it, and how far before.
    landmark: Option<(Name, usize)>,
    /// The version in which it was last searched for, and what was found.
    searched: (Weak<Program>, Option<usize>),
}

impl ItemIdentity {
    fn of(program: &Program, index: usize) -> Self {
        let named = |earlier| Some((first_defined(program, earlier)?, index - earlier));
        Self {
            index,
            name: first_defined(program, index),
            syntax: program.items[index].checked.syntax.clone(),
            landmark: (0..index).rev().find_map(named),
            searched: (Weak::new(), None),
        }
    }

    /// The index that the item has in a version of the program.
    fn find(&mut self, program: &Arc<Program>) -> Option<usize> {
        let version = Arc::downgrade(program);
        if !self.searched.0.ptr_eq(&version) {
            self.searched = (version, self.search(program));
        }
        self.searched.1
    }

    fn search(&mut self, program: &Program) -> Option<usize> {
        let syntax_at = |index: usize| Some(&program.items.get(index)?.checked.syntax);
        if syntax_at(self.index).is_some_and(|syntax| Arc::ptr_eq(syntax, &self.syntax)) {
            return Some(self.index);
        }

        let nearest = |is_it: &dyn Fn(usize) -> bool| {
            let matching = (0..program.items.len()).filter(|&index| is_it(index));
            matching.min_by_key(|index| index.abs_diff(self.index))
        };
        let named = |name| nearest(&|index| first_defined(program, index) == Some(name));
        let has_text =
            |index| syntax_at(index).is_some_and(|it| it.text == self.syntax.text);
        let by_landmark = || {
            let (name, distance) = self.landmark?;
            Some(named(name)? + distance)
        };
        let found = self.name.and_then(named).or_else(|| nearest(&has_text));
        let index = found.or_else(by_landmark).unwrap_or(self.index);
        syntax_at(index)?;

        // While a slip has run items together, the wrong one may have been found.
        if program.file.problems.is_empty() {
            *self = Self::of(program, index);
        }
        Some(index)
    }
}

/// Names a function in a way that most edits leave alone.
pub(crate) struct FunctionIdentity {
    item: ItemIdentity,
    name: Option<Name>,
    /// How many of the item's functions of that name come before it.
    namesakes_before: usize,
    /// How many of any name do, which serves after it has been renamed.
    functions_before: usize,
}

impl FunctionIdentity {
    fn of(outcome: &Outcome, function: Function) -> Self {
        let mut before = Function::all_in(outcome, function.item);
        before.truncate(before.iter().take_while(|it| it.id != function.id).count());
        Self {
            item: ItemIdentity::of(&outcome.program, function.item),
            name: function.name,
            namesakes_before: before.iter().filter(|it| it.name == function.name).count(),
            functions_before: before.len(),
        }
    }

    fn find<'a>(&mut self, outcome: &'a Outcome) -> Option<Function<'a>> {
        let all = Function::all_in(outcome, self.item.find(&outcome.program)?);
        let mut namesakes = all.iter().filter(|function| function.name == self.name);
        namesakes
            .nth(self.namesakes_before)
            .or(all.get(self.functions_before))
            .copied()
    }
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
            ordinal: call.ordinal,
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
        Some(Choice::Call { item, function, ordinal, edge }) => {
            match item.find(program).zip(function.find(outcome)) {
                Some((item, function)) => {
                    at_nearest_ordinal(outcome, item, function, *ordinal, *edge)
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

/// The focus at a call of a function, or at its last if it has fewer now.
fn at_nearest_ordinal(
    outcome: &Outcome,
    item: usize,
    function: Function,
    ordinal: u64,
    edge: Edge,
) -> Traced<Option<Focus>> {
    let at =
        |ordinal| at_call(outcome, item, CallName::Ordinal(function.id, ordinal), edge);
    if !outcome.calls().may_call(item) {
        return Ok(None);
    }
    if let Some(focus) = at(ordinal)? {
        return Ok(Some(focus));
    }
    let count = outcome.calls().census(item)?.count(function.id);
    count.checked_sub(1).map_or(Ok(None), at)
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
