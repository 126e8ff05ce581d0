//! Names for items, functions and calls that outlast edits.
//!
//! An edit changes every index and offset. So a call is remembered as "the
//! third call of `mean` in this test", and the test is recognised by its text
//! or by its place after a definition.

use std::sync::{Arc, Weak};

use filbert_dynamics::{
    Outcome,
    calls::{Call, CallName, FirstLevel, Page, Traced},
};
use filbert_statics::Program;
use filbert_syntax::{Name, ast::Item};

use super::{function::Function, instances::first_defined};

/// How many bytes of an argument it takes to recognise a call.
const ARGUMENT_BYTES: usize = 400;

/// How far on each side a call is looked for that an edit has moved.
const CALLS_SEARCHED: u64 = 50;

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
    pub fn of(program: &Program, index: usize) -> Self {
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
    pub fn find(&mut self, program: &Arc<Program>) -> Option<usize> {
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

        // While a slip has run items together, the wrong one may have been
        // found.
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
    pub fn of(outcome: &Outcome, function: Function) -> Self {
        let mut before = Function::all_in(outcome, function.item);
        before.truncate(before.iter().take_while(|it| it.id != function.id).count());
        Self {
            item: ItemIdentity::of(&outcome.program, function.item),
            name: function.name,
            namesakes_before: before.iter().filter(|it| it.name == function.name).count(),
            functions_before: before.len(),
        }
    }

    pub fn find<'a>(&mut self, outcome: &'a Outcome) -> Option<Function<'a>> {
        let all = Function::all_in(outcome, self.item.find(&outcome.program)?);
        let mut namesakes = all.iter().filter(|function| function.name == self.name);
        namesakes
            .nth(self.namesakes_before)
            .or(all.get(self.functions_before))
            .copied()
    }
}

/// Names one of an item's calls of a function.
pub(crate) struct CallIdentity {
    ordinal: u64,
    /// The start of its argument, printed.
    argument: String,
    /// How many calls of the function the item made, if that was known.
    count: Option<u64>,
}

impl CallIdentity {
    pub fn of(outcome: &Outcome, item: usize, call: &Call) -> Self {
        let census = outcome.calls().census(item);
        Self {
            ordinal: call.ordinal,
            argument: call.argument.print(ARGUMENT_BYTES),
            count: census.ok().map(|census| census.count(call.function)),
        }
    }

    /// The name that the call has now. It keeps its ordinal, unless an edit has
    /// added or removed calls and one nearby has its argument.
    pub fn find(
        &self,
        outcome: &Outcome,
        item: usize,
        function: Function,
    ) -> Traced<Option<CallName>> {
        let calls = outcome.calls();
        if !calls.may_call(item) {
            return Ok(None);
        }
        let name = |ordinal| CallName::Ordinal(function.id, ordinal);
        let has_argument =
            |call: &Call| call.argument.print(ARGUMENT_BYTES) == self.argument;
        let census = calls.census(item);
        if calls
            .record(item, name(self.ordinal))?
            .is_some_and(|it| has_argument(it.call()))
        {
            return Ok(Some(name(self.ordinal)));
        }

        let count = census?.count(function.id);
        if self.count != Some(count) {
            let start = self.ordinal.saturating_sub(CALLS_SEARCHED);
            let page = Page { start, count: 2 * CALLS_SEARCHED, levels: 1 };
            let nearby = calls.listing(item, FirstLevel::Function(function.id), page)?;
            let alike = nearby
                .calls
                .iter()
                .map(|it| &it.call)
                .filter(|call| has_argument(call));
            if let Some(call) =
                alike.min_by_key(|call| call.ordinal.abs_diff(self.ordinal))
            {
                return Ok(Some(name(call.ordinal)));
            }
        }
        Ok(count.checked_sub(1).map(|last| name(self.ordinal.min(last))))
    }
}
