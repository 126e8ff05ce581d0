//! Searches for a fill that makes the tests pass.
//!
//! ```text
//! let f: [Int] -> Int = fun xs ->
//!   case xs | [] => 1 | x :: rest => ? end
//! in
//! test f([4]) == 4 end;
//! test f([2, 3, 5]) == 30 end
//! ```
//!
//! For this hole the search finds `x * f(rest)`, in these steps:
//!
//! 1. **Look around** (`surroundings`). The program is run with the hole empty,
//!    which shows the values of `x`, `rest` and `xs` at each instance. Those,
//!    and more that are made up, are the rows of a table (`samples`).
//! 2. **List the building blocks** (`grammar`): variables, literals, operators,
//!    constructors and calls, each with its types and its cost (`costs`).
//! 3. **Enumerate bottom-up** (`bank`). All expressions of one cost are built
//!    from cheaper ones, and evaluated on every row. Two that agree on all rows
//!    are *observationally equivalent*, like `x + x` and `x * 2`. Only the
//!    first is kept, which is what keeps their number manageable.
//! 4. **Try each one** (`search`). A *trial* resumes the tests with the
//!    expression in the hole, with no text, checking or compiling in between.
//!    An `if` is put together in a cheaper way of its own (`conditionals`).
//! 5. **Bind names** (`sketch`). The bank cannot build a `fun` or a `case`,
//!    since the rows have no values for new variables. So a *sketch* such as
//!    `map(xs, fun x -> ?)` is put into the text, and steps 1 to 4 are applied
//!    to its hole. All these searches advance together, one cost in each round.
//! 6. **Rank** (`judge`). A few tests fit many fills, so a fill's cost is
//!    raised for each sign that it passes by coincidence (`plausibility`).
//! 7. **Confirm** (`finalists`). The best fills are put into the text and run
//!    (`workbench`), so the counts of tests that the user sees are real.
//!
//! The *goal* is the type that the hole wants. A *phrase* is an expression that
//! the bank has built, and a *candidate* is an expression in the form that a
//! trial can run. A *solution* is a fill that passes every test that waits for
//! the hole.
//!
//! To teach the search a new operator or built-in, add a production in
//! `grammar`. For a new form that binds names, add a sketch. Costs and limits
//! affect one another, so measure any change on `benches/suggestions.toml`.

mod bank;
mod clock;
mod conditionals;
mod costs;
mod finalists;
mod grammar;
mod if_chain;
mod judge;
mod phrase;
mod plausibility;
mod recursion;
mod samples;
mod search;
mod sketch;
mod spelling;
mod surroundings;
mod workbench;

use std::{sync::Arc, thread::JoinHandle, time::Duration};

use clock::Clock;
use costs::Cost;
use filbert_dynamics::{Outcome, Verdict};
use judge::RatedFill;
use search::Search;
use sketch::Sketch;
use workbench::Workbench;

pub use finalists::{Suggestion, Suggestions};

use crate::{document::Analysis, live::TestCount};

/// The size of the search thread's stack. A trial of a recursive candidate
/// recurses on the native stack, as deeply as the candidate does.
const STACK_BYTES: usize = 64 << 20;

/// The cost of the last round. The number of phrases grows steeply with their
/// cost, so this is meant to end only a search that has little to build from.
/// The clock ends the others.
const LAST_ROUND: Cost = 24;

/// Searches for fills on a thread of its own, for at most `time`.
///
/// `hole` is an index into the analysis's holes. `goes_on` is called often with
/// the number of candidates tried so far. If it returns `false`, the search
/// ends with what it has found.
pub fn start(
    analysis: Arc<Analysis>,
    hole: usize,
    time: Duration,
    mut goes_on: impl FnMut(u64) -> bool + Send + 'static,
) -> std::io::Result<JoinHandle<Suggestions>> {
    std::thread::Builder::new()
        .name("search".into())
        .stack_size(STACK_BYTES)
        .spawn(move || {
            let mut clock = Clock::new(time, &mut goes_on);
            suggest(&analysis, hole, &mut clock).unwrap_or_else(|obstacle| Suggestions {
                message: obstacle.message(),
                ..Suggestions::default()
            })
        })
}

/// Why a search could not begin.
enum Obstacle {
    /// The item that starts on this line, counted from 0, did not finish.
    Unfinished(u32),
    ProgramTooSlow,
    NoTest,
    NotAnExpression,
}

impl Obstacle {
    fn message(&self) -> String {
        match self {
            Self::Unfinished(line) => format!(
                "Line {} did not finish, and so no test can judge a fill. \
                 It may be slow, or endless.",
                line + 1
            ),
            Self::ProgramTooSlow => {
                "The program did not finish in time, so nothing could be tried.".into()
            }
            Self::NoTest => {
                "No test depends on this hole. Write a `test … end` that reaches it."
                    .into()
            }
            Self::NotAnExpression => "This hole cannot be searched.".into(),
        }
    }
}

/// Runs one search from start to finish.
fn suggest(
    analysis: &Analysis,
    hole: usize,
    clock: &mut Clock,
) -> Result<Suggestions, Obstacle> {
    let mut workbench = Workbench::new(analysis.text(), hole, clock)
        .map_err(|_| Obstacle::ProgramTooSlow)?;
    let outcome = workbench.outcome().ok_or(Obstacle::NoTest)?;

    // With no instance there are no samples, and with no waiting test there is
    // nothing to tell one fill from another.
    let tests = TestCount::of(&outcome);
    let is_reached =
        outcome.holes.get(hole).is_some_and(|hole| hole.instance_count() > 0);
    if !is_reached || search::count_waiting_tests(&outcome) == 0 {
        return Err(why_no_test_waits(analysis, &outcome));
    }

    let search = Search::new(workbench.analysis(), &outcome, hole, Sketch::default())
        .ok_or(Obstacle::NotAnExpression)?;
    let fills = explore(search, &mut workbench, &tests, clock);
    Ok(finalists::confirm(fills, &mut workbench, &tests, clock.tried()))
}

/// Blames the first item that did not finish, if some test did not either.
fn why_no_test_waits(analysis: &Analysis, outcome: &Outcome) -> Obstacle {
    let has_unfinished_test = outcome
        .tests()
        .iter()
        .any(|test| test.verdict == Verdict::Indeterminate);
    let items = &analysis.program.items;
    match (0..items.len()).find(|&item| outcome.pause(item).is_some()) {
        Some(item) if has_unfinished_test => {
            Obstacle::Unfinished(analysis.lines.line(items[item].start))
        }
        _ => Obstacle::NoTest,
    }
}

/// Searches the hole itself and each sketch in it, side by side, by rising
/// cost. `unfilled` counts the tests as they stand with the hole empty.
fn explore(
    mut root: Search,
    workbench: &mut Workbench,
    unfilled: &TestCount,
    clock: &mut Clock,
) -> Vec<RatedFill> {
    let mut waiting = root.take_inner_sketches();
    let mut searches = vec![root];
    for round in 1..=LAST_ROUND {
        // Opening a sketch means checking and running the program again, so it
        // is put off until the sketch's search is about to have work.
        while let Some(due) = waiting.iter().position(|sketch| sketch.delay() < round) {
            let sketch = waiting.remove(due);
            if let Some(mut search) = open_sketch(sketch, workbench, unfilled) {
                waiting.extend(search.take_inner_sketches());
                searches.push(search);
            }
        }

        for search in &mut searches {
            search.run_round(round, clock);
        }

        // Later rounds are unlikely to beat a solution as cheap as this round.
        if clock.check().is_err() || clock.has_solution_within(round) {
            break;
        }
    }
    searches.into_iter().flat_map(Search::into_fills).collect()
}

/// Puts a sketch into the text, and starts a search of the hole inside it.
/// Gives up if that hole is never reached, or the sketch alone fails a test.
fn open_sketch(
    sketch: Sketch,
    workbench: &mut Workbench,
    unfilled: &TestCount,
) -> Option<Search> {
    let filled = workbench.run_with(&sketch.around_inner_hole())?;
    let holes = filled.analysis.holes();
    let hole = holes.iter().position(|hole| hole.name == sketch::INNER_HOLE_NAME)?;

    let is_reached = filled.outcome.holes[hole].instance_count() > 0;
    if !is_reached || TestCount::of(&filled.outcome).failed > unfilled.failed {
        return None;
    }
    Search::new(&filled.analysis, &filled.outcome, hole, sketch)
}
