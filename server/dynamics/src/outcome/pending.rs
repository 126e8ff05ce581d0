//! Finds the tests that unfinished work may yet evaluate.
//!
//! A test is recorded only once its condition has a value, so the tapes say
//! nothing of one that never ends. Such *pending* tests are found in the code
//! that is left to run. All three tests here are pending:
//!
//! ```text
//! let check = fun n -> test n > 0 end in       the next item may call it
//! let slow = (test spin(0) end; check(1)) in   its item is unfinished
//! if slow == () then test true end else ()     it waits for `<paused>`
//! ```
//!
//! The search follows the values that such code uses, so it never comes to a
//! function that only finished items call. It does not know where a run has got
//! to, so it takes every branch as one that may yet run.

use std::sync::Arc;

use filbert_statics::core::{TermId, TermKind, UnaryOp};
use filbert_syntax::TextRange;
use filbert_vm::{
    Value,
    tape::Entry,
    value::{Identity, Op, StuckOp},
};
use rustc_hash::FxHashSet;

use super::Outcome;
use crate::resume::Run;

/// A test that unfinished work may yet evaluate.
pub(super) struct PendingTest {
    /// The index of the item that it is written in.
    pub item: usize,
    /// Where it is in the file.
    pub range: TextRange,
    /// The description that it is written with, if it has one.
    pub hint: Option<Arc<str>>,
    /// Whether it is in a function, and so may be evaluated again even if it
    /// has been already.
    pub may_repeat: bool,
    /// A `<paused>`, which stands for the value of its condition.
    pub condition: Value,
}

/// The pending tests of an outcome, in no order, and some more than once.
pub(super) fn find(outcome: &Outcome) -> Vec<PendingTest> {
    let unfinished = outcome.items.iter().find(|item| item.pause.is_some());
    let Some(stand_in) = unfinished.and_then(|item| item.run.as_ref()) else {
        return Vec::new();
    };

    let mut search = Search {
        outcome,
        paused: Run::stand_in(stand_in.activation.code(), 1).exports.remove(0),
        terms: Vec::new(),
        values: Vec::new(),
        seen_terms: FxHashSet::default(),
        seen_values: FxHashSet::default(),
        found: Vec::new(),
    };
    search.add_unfinished_work();
    search.finish()
}

/// A term that may yet run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LiveTerm {
    /// The index of the item that it is written in.
    item: usize,
    id: TermId,
    /// Whether it may run again even if it has run already.
    may_repeat: bool,
}

/// A walk through code and values. Both may be very deep, so it keeps stacks of
/// its own.
struct Search<'a> {
    outcome: &'a Outcome,
    /// The condition that each pending test is given.
    paused: Value,
    /// The terms that are yet to be searched.
    terms: Vec<LiveTerm>,
    /// The values that are yet to be searched for code.
    values: Vec<&'a Value>,
    /// The terms that values have led to. Many closures may share one.
    seen_terms: FxHashSet<LiveTerm>,
    /// The shared values that have been searched.
    seen_values: FxHashSet<Identity>,
    found: Vec<PendingTest>,
}

impl<'a> Search<'a> {
    /// Starts from each unfinished item, and from the calls and branches that
    /// are stuck in the items which have gone around one.
    fn add_unfinished_work(&mut self) {
        let outcome = self.outcome;

        // For each item so far, whether its values may hold a `<paused>`.
        let mut is_waiting = Vec::with_capacity(outcome.items.len());
        for (index, item) in outcome.program.items.iter().enumerate() {
            let is_unfinished = outcome.pause(index).is_some();
            let goes_around = item.links.iter().zip(0..).any(|(link, import)| {
                is_waiting[link.item as usize]
                    && !self.import(index, import).is_plain_data()
            });
            is_waiting.push(is_unfinished || goes_around);

            if is_unfinished {
                let id = item.checked.core.root;
                self.terms.push(LiveTerm { item: index, id, may_repeat: false });
            } else if goes_around {
                let entries = outcome.items[index].shown_entries();
                self.values.extend(entries.iter().filter_map(stuck_call_or_branch));
            }
        }
    }

    fn finish(mut self) -> Vec<PendingTest> {
        loop {
            if let Some(term) = self.terms.pop() {
                self.search_term(term);
            } else if let Some(value) = self.values.pop() {
                self.search_value(value);
            } else {
                return self.found;
            }
        }
    }

    /// Notes a term if it is a test, and queues what it leads to.
    fn search_term(&mut self, term: LiveTerm) {
        if let Some(value) = self.imported_value(term.item, term.id) {
            self.values.push(value);
            return;
        }

        let item = &self.outcome.program.items[term.item];
        let node = &item.checked.core[term.id];
        if let TermKind::Test { hint, .. } = &node.kind {
            self.found.push(PendingTest {
                item: term.item,
                range: node.range + item.start,
                hint: hint.clone(),
                may_repeat: term.may_repeat,
                condition: self.paused.clone(),
            });
        }

        let has_body = matches!(
            node.kind,
            TermKind::Fun { .. } | TermKind::TypeFun { .. } | TermKind::Fix(..)
        );
        let may_repeat = term.may_repeat || has_body;
        node.kind
            .for_each_child(|id| self.terms.push(LiveTerm { id, may_repeat, ..term }));
    }

    /// Queues the code that a value holds, and its parts.
    fn search_value(&mut self, value: &'a Value) {
        if value.is_plain_data() {
            return;
        }
        if value.is_shared() && !self.seen_values.insert(value.identity()) {
            return;
        }

        if let Some(stuck) = value.as_stuck() {
            self.search_stuck(stuck);
        } else if let Some(guard) = value.as_guard() {
            self.values.push(&guard.function);
        } else if let Some(closure) = value.as_closure() {
            self.values.extend(closure.captured);
            if let Some(&item) = self.outcome.item_of_run.get(&closure.activation.run()) {
                self.add_code(item, closure.group.term);
            }
        } else {
            self.values.extend(value.fields());
        }
    }

    /// Queues what a stuck operation will use once it can proceed.
    fn search_stuck(&mut self, stuck: &'a StuckOp) {
        // A hole keeps every variable in scope, but calls none of them.
        if matches!(stuck.op, Op::Hole(_)) {
            return;
        }
        self.values.extend(&stuck.operands);

        if matches!(stuck.op, Op::Branch)
            && let Some(item) = self.outcome.item_of(&stuck.site)
            && let Some(term) = stuck.site.term()
        {
            // The first subterm is the one that decides, which has run.
            let mut subterms = Vec::new();
            stuck.site.core()[term].kind.for_each_child(|id| subterms.push(id));
            for id in subterms.into_iter().skip(1) {
                self.add_code(item, id);
            }
        }
    }

    /// Queues a function or a branch that a value holds.
    fn add_code(&mut self, item: usize, id: TermId) {
        let term = LiveTerm { item, id, may_repeat: true };
        if self.seen_terms.insert(term) {
            self.terms.push(term);
        }
    }

    /// The value of a term that is an import or a field of one. So a use of one
    /// member of a module does not lead to the others.
    fn imported_value(&self, item: usize, term: TermId) -> Option<&'a Value> {
        let core = &self.outcome.program.items[item].checked.core;
        match core[term].kind {
            TermKind::Import(import) => Some(self.import(item, import)),
            TermKind::Unary(UnaryOp::Project(label), operand) => {
                let TermKind::Import(import) = core[operand].kind else { return None };
                let tuple = self.import(item, import);
                tuple.fields().get(tuple.labels()?.position(label)?)
            }
            _ => None,
        }
    }

    /// The value of one of an item's imports.
    fn import(&self, item: usize, import: u32) -> &'a Value {
        let link = self.outcome.program.items[item].links[import as usize];
        &self.outcome.values(link.item as usize)[link.export as usize]
    }
}

/// The value of an entry that is stuck short of running some code.
fn stuck_call_or_branch(entry: &Entry) -> Option<&Value> {
    let Entry::Stuck(value) = entry else { return None };
    matches!(value.as_stuck()?.op, Op::Apply | Op::Branch).then_some(value)
}
