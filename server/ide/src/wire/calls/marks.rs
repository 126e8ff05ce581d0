//! The code that the selected calls did not run, and the code that tests reach.

use filbert_dynamics::calls::Traced;
use filbert_syntax::TextRange;
use serde::Serialize;

use crate::{
    document::{Span, text::inert},
    features::calls::branches::{self, Branch},
    live::{Live, calls::Function},
};

/// The branches in view that the selected calls did not take.
#[derive(Debug, Serialize)]
pub struct Skipped {
    /// The version of the text that this is about.
    version: i32,
    ranges: Vec<Span>,
}

/// What the tests reach.
#[derive(Debug, Serialize)]
pub struct Coverage {
    /// The version of the text that this is about.
    version: i32,
    /// Each function, in source order.
    functions: Vec<CoveredFunction>,
    /// The body of each function, and each branch, in source order. They nest.
    branches: Vec<Covered>,
}

#[derive(Debug, Serialize)]
struct CoveredFunction {
    name: String,
    #[serde(flatten)]
    covered: Covered,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Covered {
    range: Span,
    is_reached: bool,
}

/// The code that the selected calls skip, on the lines of a range.
pub fn skipped(live: Live, view: TextRange) -> Skipped {
    let lines = &live.analysis.lines;
    let view = lines.line_range(view.start()).cover(lines.line_range(view.end()));
    let ranges = branches::skipped(live, view)
        .into_iter()
        .map(|range| lines.span(range));
    Skipped {
        version: live.analysis.version,
        ranges: ranges.collect(),
    }
}

/// The coverage of the whole file.
pub fn coverage(live: Live) -> Traced<Coverage> {
    let Live { analysis, outcome, .. } = live;
    let reached = branches::reached_by_tests(outcome)?;

    let mut functions = Vec::new();
    let mut branches = Vec::new();
    for (index, item) in analysis.program.items.iter().enumerate() {
        let core = &item.checked.core;
        let is_reached = |body| {
            outcome
                .calls()
                .run_term(index, body)
                .is_some_and(|body| reached.contains(&body))
        };
        for function in Function::all_in(outcome, index) {
            let is_reached = is_reached(function.body);
            let covered = Covered {
                range: analysis.lines.span(function.range()),
                is_reached,
            };
            functions
                .push(CoveredFunction { name: inert(function.label()).into(), covered });
            branches.push((function.body_range(), is_reached));
        }
        for branch in core.terms.iter().flat_map(|(term, _)| Branch::all_of(core, term)) {
            branches.push((branch.range(item), is_reached(branch.body)));
        }
    }

    branches.sort_by_key(|(range, _)| (range.start(), std::cmp::Reverse(range.end())));
    let covered =
        |(range, is_reached)| Covered { range: analysis.lines.span(range), is_reached };
    Ok(Coverage {
        version: analysis.version,
        functions,
        branches: branches.into_iter().map(covered).collect(),
    })
}
