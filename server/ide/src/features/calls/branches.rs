//! The branches of `if`, `case`, `&&` and `||`, and which of them did not run.

use filbert_dynamics::{
    Outcome,
    calls::{CallName, RunTerm, Traced},
};
use filbert_statics::{
    ProgramItem,
    core::{Core, PatternId, TermId, TermKind},
};
use filbert_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::live::{
    Live,
    calls::{Function, RecordedCall, selected_call},
};

/// How many functions one request looks at. No screen shows more.
const MAX_FUNCTIONS: usize = 200;

/// One way that a term may go.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    /// The pattern, if the branch is a rule.
    pub pattern: Option<PatternId>,
    pub body: TermId,
}

impl Branch {
    /// The branches of a term, in order. Most terms have none.
    pub fn all_of(core: &Core, term: TermId) -> Vec<Self> {
        let plain = |body| Self { pattern: None, body };
        match &core[term].kind {
            TermKind::If { then, otherwise, .. } => vec![plain(*then), plain(*otherwise)],
            TermKind::Logic(_, _, right) => vec![plain(*right)],
            TermKind::Case { rules, .. } => rules
                .iter()
                .map(|&(pattern, body)| Self { pattern: Some(pattern), body })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Its range in the file, with any brackets around its body.
    pub fn range(self, item: &ProgramItem) -> TextRange {
        let core = &item.checked.core;
        let text = &*item.checked.syntax.text;
        let mut body = core[self.body].range;
        while let Some(before) = text
            .get(..body.start().into())
            .unwrap_or_default()
            .trim_end()
            .strip_suffix('(')
            && let Some(after) = text
                .get(body.end().into()..)
                .unwrap_or_default()
                .trim_start()
                .strip_prefix(')')
        {
            body = TextRange::new(
                TextSize::of(before),
                TextSize::of(text) - TextSize::of(after),
            );
        }
        self.pattern.map_or(body, |pattern| core[pattern].range.cover(body)) + item.start
    }
}

/// A function or an item's own code, with its selected call.
pub(crate) struct ShownBody<'a> {
    /// The index of the item that it is written in.
    pub item: usize,
    /// There is none for the item's own code.
    pub function: Option<Function<'a>>,
    pub call: RecordedCall,
}

/// The bodies that touch a range and have a selected call, each before those
/// inside it. One whose call is pending is left out. So is an item's own code,
/// unless `is_telling` accepts one of its terms.
pub(crate) fn bodies_in(
    live: Live<'_>,
    view: TextRange,
    is_telling: impl Fn(&Core, TermId) -> bool,
) -> Vec<ShownBody<'_>> {
    let outcome = live.outcome;
    let program = &outcome.program;
    let mut bodies = Vec::new();
    let mut functions_left = MAX_FUNCTIONS;
    for item in program.item_at(view.start())..=program.item_at(view.end()) {
        if functions_left == 0 {
            break;
        }

        let core = &program.items[item].checked.core;
        let nesting = outcome.calls().nesting(item);
        if nesting.terms_of(None).iter().any(|&term| is_telling(core, term))
            && let Ok(Some(call)) = RecordedCall::find(outcome, item, CallName::ROOT)
        {
            bodies.push(ShownBody { item, function: None, call });
        }

        let functions = Function::all_in(outcome, item).into_iter();
        let in_view =
            functions.filter(|function| function.range().intersect(view).is_some());
        for function in in_view.take(functions_left) {
            functions_left -= 1;
            if let Ok(Some(call)) = selected_call(live, function) {
                bodies.push(ShownBody { item, function: Some(function), call });
            }
        }
    }
    bodies
}

/// The branches in view that the selected calls did not take, in source order.
/// None is inside another.
pub(crate) fn skipped(live: Live, view: TextRange) -> Vec<TextRange> {
    let has_branches = |core: &Core, term| !Branch::all_of(core, term).is_empty();
    let mut ranges = Vec::new();
    for body in bodies_in(live, view, has_branches) {
        let item = &live.outcome.program.items[body.item];
        let core = &item.checked.core;
        let nesting = live.outcome.calls().nesting(body.item);
        let terms = nesting.terms_of(body.function.map(|function| function.id.term));
        let branches = terms.iter().flat_map(|&term| Branch::all_of(core, term));
        let untaken =
            branches.filter(|branch| !body.call.record.has_reached(branch.body));
        ranges.extend(untaken.map(|branch| branch.range(item)));
    }

    ranges.retain(|range| !range.is_empty() && range.intersect(view).is_some());
    ranges.sort_by_key(|range| (range.start(), std::cmp::Reverse(range.end())));
    ranges.dedup_by(|inner, outer| outer.contains_range(*inner));
    ranges
}

/// The bodies and branches that the tests reach. The definitions that a test
/// builds on count as a part of it.
pub(crate) fn reached_by_tests(outcome: &Outcome) -> Traced<FxHashSet<RunTerm>> {
    // Imports come only from earlier items, so one sweep from the end is
    // enough.
    let calls = outcome.calls();
    let items = &outcome.program.items;
    let mut is_needed = vec![false; items.len()];
    let mut answers = Vec::new();
    for (index, item) in items.iter().enumerate().rev() {
        if is_needed[index] || calls.evaluates_test(index) {
            answers.push(calls.reached(index));
            for link in &item.links {
                is_needed[link.item as usize] = true;
            }
        }
    }

    let mut reached = FxHashSet::default();
    for answer in answers {
        reached.extend(answer?.iter());
    }
    Ok(reached)
}
