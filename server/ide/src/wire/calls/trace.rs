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
    live::calls::{Place, tests_of, wording},
};

/// How many calls are listed at the first level, and how many samples.
const LISTED: usize = 100;

/// How many bytes of a value are printed, as for a probe's sample in a report.
const VALUE_BYTES: usize = 2_000;

/// The columns of the argument in a call's `text`.
const ARGUMENT_WIDTH: usize = 60;

/// The calls at the first level of a tree.
#[derive(Clone, Copy)]
pub enum TreeRoots {
    /// Those that the items make.
    Program,
    /// Those that a test makes.
    Test(Test),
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

/// A test of the program.
#[derive(Clone, Copy)]
pub struct Test {
    item: usize,
    term: TermId,
}

impl Test {
    /// The test that starts on a line, which counts from 1, or else the one that
    /// spans it.
    pub fn on_line(analysis: &Analysis, line: u32) -> Result<Self, String> {
        let number = |offset| analysis.lines.line(offset) + 1;
        let mut spanning = Vec::new();
        for item in 0..analysis.program.items.len() {
            for (term, range) in tests_of(&analysis.program, item) {
                if (number(range.start())..=number(range.end())).contains(&line) {
                    spanning.push((line - number(range.start()), Self { item, term }));
                }
            }
        }
        let nearest = spanning.into_iter().min_by_key(|&(distance, _)| distance);
        nearest
            .map(|(_, test)| test)
            .ok_or_else(|| format!("there is no test on line {line}"))
    }

    /// Its term in the run of its item. A test in the template of a filter has
    /// none.
    fn run_term(self, outcome: &Outcome) -> Option<RunTerm> {
        outcome.calls().run_term(self.item, self.term)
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
    /// The index of the item that makes it.
    #[serde(skip)]
    pub item: usize,
}

impl Frame {
    fn new(outcome: &Outcome, item: usize, call: &Call) -> Self {
        Self {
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
    roots: TreeRoots,
    levels: usize,
) -> Traced<Result<Tree, String>> {
    let calls = outcome.calls();
    let (items, of_item) = match roots {
        TreeRoots::Program => {
            let items = 0..analysis.program.items.len();
            (
                items.filter(|&item| calls.may_call(item)).collect(),
                FirstLevel::CalleesOf(0),
            )
        }
        TreeRoots::Test(test) => {
            let Some(term) = test.run_term(outcome) else {
                return Ok(Ok(Tree::default()));
            };
            (
                calls.evaluators_of(test.item, Node::Term(test.term)),
                FirstLevel::Test(term),
            )
        }
        TreeRoots::Call { item, number } => (vec![item], FirstLevel::CalleesOf(number)),
    };

    // Every item is asked before any answer is needed, so that all the pending
    // ones are found in one go.
    let page = Page { start: 0, count: LISTED as u64, levels };
    let listings: Vec<_> =
        items.iter().map(|&item| calls.listing(item, of_item, page)).collect();

    let mut tree = Tree::default();
    for (item, listing) in items.into_iter().zip(listings) {
        let Listing { caller, first_level_count, calls } = &*listing?;
        if let TreeRoots::Call { number, .. } = roots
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
            frame: Frame::new(outcome, item, call),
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

/// The values at a place, and only those for one test if that is given.
pub fn samples(
    analysis: &Analysis,
    outcome: &Outcome,
    TracedPlace(place): TracedPlace,
    test: Option<Test>,
) -> Traced<PlaceSamples> {
    let mut all = PlaceSamples {
        range: analysis.lines.span(place.range),
        sample_count: 0,
        samples: Vec::new(),
        text: wording::one_line(&analysis.text()[place.range], ARGUMENT_WIDTH),
    };
    if test.is_some_and(|test| test.run_term(outcome).is_none()) {
        return Ok(all);
    }
    let of_items: Vec<_> = place
        .samples(outcome, |wanted| {
            wanted.test = test.and_then(|test| test.run_term(outcome))
        })
        .collect();
    for samples in of_items {
        let samples = samples?;
        all.sample_count += samples.count;
        for sample in samples.first.iter().take(LISTED - all.samples.len()) {
            let frame = |call| {
                Some(Frame::new(outcome, outcome.calls().item_making(call)?, call))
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
