//! What `filbert trace` prints: a tree of calls, or the values at a place.
//!
//! An error here is a message for the user, on a test, a call or a place that
//! the program does not have.

use filbert_dynamics::{
    Outcome,
    calls::{Call, FirstLevel, Listed, Listing, Node, Page, RunTerm, Traced},
};
use filbert_statics::core::TermId;
use filbert_syntax::{TextRange, Token, TokenKind};
use serde::Serialize;

use crate::{
    document::{Analysis, Span},
    live::calls::{Function, Place, tests_of, wording},
};

/// How many calls are listed at the first level, and how many samples.
const LISTED: usize = 100;

/// How many bytes of a value are printed, as for a probe's sample in a report.
const VALUE_BYTES: usize = 2_000;

/// The columns of the argument in a call's `text`.
const ARGUMENT_WIDTH: usize = 60;

/// The calls at the first level of a tree.
pub enum TreeRoots {
    /// Those that the items make.
    Program,
    /// Those that some tests make.
    Tests(Tests),
    /// Those that one call of an item makes.
    Call {
        /// The index of the item.
        item: usize,
        /// The number of the call.
        number: u64,
    },
}

impl TreeRoots {
    /// The calls under the call with an id, if the program could have it.
    pub fn under(outcome: &Outcome, id: &str) -> Result<Self, String> {
        let (item, number) =
            wording::parse_id(outcome, id).ok_or_else(|| wording::unknown_id(id))?;
        Ok(Self::Call { item, number })
    }
}

/// The tests of one line, each after the index of its item.
#[derive(Clone)]
pub struct Tests(Vec<(usize, TermId)>);

impl Tests {
    /// The tests that start on a line, which counts from 1, or else the
    /// innermost that spans it.
    pub fn on_line(analysis: &Analysis, line: u32) -> Result<Self, String> {
        let number = |offset| analysis.lines.line(offset) + 1;
        let mut spanning = Vec::new();
        for item in 0..analysis.program.items.len() {
            for (term, range) in tests_of(&analysis.program, item) {
                if (number(range.start())..=number(range.end())).contains(&line) {
                    spanning.push((number(range.start()), (item, term)));
                }
            }
        }

        let latest = spanning.iter().map(|&(first_line, _)| first_line).max();
        let latest = latest.ok_or_else(|| format!("there is no test on line {line}"))?;
        spanning.retain(|&(first_line, _)| first_line == latest);
        Ok(Self(spanning.into_iter().map(|(_, test)| test).collect()))
    }

    /// Each test in the run of its item. One in the template of a filter has
    /// none.
    fn in_runs(&self, outcome: &Outcome) -> impl Iterator<Item = (usize, RunTerm)> {
        self.0.iter().filter_map(|&(item, term)| {
            Some((item, outcome.calls().run_term(item, term)?))
        })
    }
}

/// An expression or a variable of the program.
#[derive(Clone, Copy)]
pub struct TracedPlace<'a>(Place<'a>);

impl<'a> TracedPlace<'a> {
    /// The innermost one that holds a range. A comment is part of none.
    pub fn holding(analysis: &'a Analysis, range: TextRange) -> Option<Self> {
        let is_comment = |token: &Token| {
            token.kind == TokenKind::Comment && token.range.contains_range(range)
        };
        if analysis.program.file.tokens(range).iter().any(is_comment) {
            return None;
        }

        // The hole after a final `;` is not there to be seen.
        let trimmed = analysis.trimmed(range);
        let place =
            Place::holding(analysis, if trimmed.is_empty() { range } else { trimmed })?;
        (place.item <= analysis.program.last_expression()).then_some(Self(place))
    }
}

/// Some calls, with the calls under them.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Tree {
    /// How many calls there are at this level, listed or not.
    pub call_count: u64,
    /// The first of them.
    pub calls: Vec<TreeCall>,
}

/// One call of a [`Tree`].
#[derive(Debug, Serialize)]
pub struct TreeCall {
    /// Which call it is.
    #[serde(flatten)]
    pub frame: Frame,
    /// Its result, which is `<paused>` if it did not end.
    pub result: String,
    /// Where it is made.
    pub range: Span,
    /// The calls that it makes.
    #[serde(flatten)]
    pub callees: Tree,
}

/// A call, without what came of it.
#[derive(Debug, Serialize)]
pub struct Frame {
    /// Names the same call in another run of the same text.
    pub id: String,
    /// The function's name, or `fun`.
    pub function: &'static str,
    /// The value that is passed.
    pub arguments: String,
    /// The call as it would be written, cut to fit a line.
    #[serde(skip)]
    pub text: String,
    /// The line of the function, counted from 1, if it has no name.
    #[serde(skip)]
    pub nameless_line: Option<u32>,
    /// The index of the item that makes it.
    #[serde(skip)]
    pub item: usize,
}

impl Frame {
    fn new(analysis: &Analysis, outcome: &Outcome, item: usize, call: &Call) -> Self {
        let nameless =
            Function::with_id(outcome, call.function).filter(|it| it.name.is_none());
        Self {
            nameless_line: nameless.map(|it| analysis.lines.line(it.range().start()) + 1),
            id: wording::id(item, call),
            function: wording::function_name(outcome, call),
            arguments: outcome.print(&call.argument, VALUE_BYTES),
            text: wording::call_text(outcome, call, ARGUMENT_WIDTH),
            item,
        }
    }
}

/// A few words that name an item, such as `let total`.
pub fn item_label(analysis: &Analysis, item: usize) -> String {
    wording::item_label(analysis, item)
}

/// The first `levels` levels of the calls under some roots.
pub fn tree(
    analysis: &Analysis,
    outcome: &Outcome,
    roots: &TreeRoots,
    levels: usize,
) -> Traced<Result<Tree, String>> {
    let calls = outcome.calls();
    let mut sources = Vec::new();
    match *roots {
        TreeRoots::Program => {
            let items =
                (0..analysis.program.items.len()).filter(|&item| calls.may_call(item));
            sources.extend(items.map(|item| (item, FirstLevel::CalleesOf(0))));
        }
        TreeRoots::Tests(ref tests) => {
            for (home, test) in tests.in_runs(outcome) {
                let items = calls.evaluators_of(home, Node::Term(test.term)).into_iter();
                sources.extend(items.map(|item| (item, FirstLevel::Test(test))));
            }
        }
        TreeRoots::Call { item, number } => {
            sources.push((item, FirstLevel::CalleesOf(number)))
        }
    }

    // Every item is asked before any answer is needed, so that all the pending
    // ones are found in one go.
    let page = Page { start: 0, count: LISTED as u64, levels };
    let ask = |(item, first_level)| (item, calls.listing(item, first_level, page));
    let listings: Vec<_> = sources.into_iter().map(ask).collect();

    let mut tree = Tree::default();
    for (item, listing) in listings {
        let Listing { caller, first_level_count, calls } = &*listing?;
        if let TreeRoots::Call { number, .. } = *roots
            && caller.is_none()
        {
            return Ok(Err(wording::unknown_id(&wording::id_of_number(item, number))));
        }
        tree.call_count += first_level_count;
        let subtrees = subtrees(calls).take(LISTED - tree.calls.len());
        tree.calls
            .extend(subtrees.map(|calls| TreeCall::new(analysis, outcome, item, calls)));
    }
    Ok(Ok(tree))
}

/// Splits a forest into its trees, each of which starts with its root.
fn subtrees(forest: &[Listed]) -> impl Iterator<Item = &[Listed]> {
    forest.chunk_by(|_, next| next.level > forest[0].level)
}

impl TreeCall {
    /// The first of some listed calls, with the others under it.
    fn new(analysis: &Analysis, outcome: &Outcome, item: usize, tree: &[Listed]) -> Self {
        let Listed { call, result, callee_count, .. } = &tree[0];
        let callees =
            subtrees(&tree[1..]).map(|tree| Self::new(analysis, outcome, item, tree));
        Self {
            frame: Frame::new(analysis, outcome, item, call),
            result: result
                .as_ref()
                .map_or("<paused>".into(), |it| outcome.print(it, VALUE_BYTES)),
            range: analysis.lines.span(wording::site(outcome, item, call)),
            callees: Tree {
                call_count: *callee_count,
                calls: callees.collect(),
            },
        }
    }
}

/// The values that an expression or a variable took.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PlaceSamples {
    /// Where the expression or the variable is.
    pub range: Span,
    /// How many values it took, listed or not.
    pub sample_count: u64,
    /// The first of them.
    pub samples: Vec<PlaceSample>,
    /// The start of its text, on one line.
    #[serde(skip)]
    pub text: String,
}

/// One value, with the calls that were under way.
#[derive(Debug, Serialize)]
pub struct PlaceSample {
    /// The value.
    pub value: String,
    /// The innermost calls, innermost first.
    pub stack: Vec<Frame>,
    /// How many calls were under way, listed or not.
    #[serde(skip)]
    pub depth: u64,
}

/// The values at a place, and only those for some tests if they are given.
pub fn samples(
    analysis: &Analysis,
    outcome: &Outcome,
    TracedPlace(place): TracedPlace,
    tests: Option<&Tests>,
) -> Traced<PlaceSamples> {
    let mut all = PlaceSamples {
        range: analysis.lines.span(place.range),
        sample_count: 0,
        samples: Vec::new(),
        text: wording::one_line(&analysis.text()[place.range], ARGUMENT_WIDTH),
    };
    let scopes = match tests {
        Some(tests) => tests.in_runs(outcome).map(|(_, test)| Some(test)).collect(),
        None => vec![None],
    };
    let in_scope = |test| place.samples(outcome, move |wanted| wanted.test = test);
    let of_items: Vec<_> = scopes.into_iter().flat_map(in_scope).collect();
    for samples in of_items {
        let samples = samples?;
        all.sample_count += samples.count;
        for sample in samples.first.iter().take(LISTED - all.samples.len()) {
            let frame = |call| {
                Some(Frame::new(
                    analysis,
                    outcome,
                    outcome.calls().item_making(call)?,
                    call,
                ))
            };
            all.samples.push(PlaceSample {
                value: outcome
                    .print(&place.own_value(outcome, &sample.value), VALUE_BYTES),
                stack: sample.stack.iter().filter_map(frame).collect(),
                depth: sample.stack.first().map_or(0, |innermost| innermost.depth),
            });
        }
    }
    Ok(all)
}
