//! `filbert trace` prints the tree of a program's calls, or every value that
//! one expression took.
//!
//! It runs the program as `filbert run` does, and then runs again only the
//! items that it needs to look into.

mod place;
mod plain;

use std::path::PathBuf;

use anyhow::{Context, Error, Result};
use filbert_ide::{
    Analysis, Outcome,
    calls::{
        Ending,
        trace::{self, Tests, TreeRoots},
    },
    diagnostics::{Diagnostic, Phase, Severity},
};

use self::place::PlaceArgument;
use crate::cli::{
    evaluate::{BudgetOption, all_diagnostics, finish},
    excerpts,
    exit::Exit,
    input::InputFile,
    interrupt,
    output::{self, Stream},
    reruns,
    slow::SlowItems,
};

/// The most levels that a tree may have. Readers of JSON refuse much deeper
/// nesting, and `--call` goes on from any level.
const MAX_DEPTH: i64 = 500;

/// What is said if Ctrl-C leaves nothing to print.
const STOPPED: &str = "stopped before the calls were found";

/// The arguments of `filbert trace`.
#[derive(clap::Args)]
pub struct Options {
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Keep only the calls of the test on this line
    #[arg(long, value_name = "LINE")]
    test: Option<u32>,
    /// Show the calls under the call with this id
    #[arg(long, value_name = "ID", conflicts_with_all = ["test", "at"])]
    call: Option<String>,
    /// Show this many levels of calls
    #[arg(
        long,
        value_name = "N",
        default_value_t = 3,
        value_parser = clap::value_parser!(u16).range(..=MAX_DEPTH),
        conflicts_with = "at"
    )]
    depth: u16,
    /// Show every value of the expression at LINE:COLUMN, or at
    /// LINE:COLUMN-LINE:COLUMN
    #[arg(long, value_name = "PLACE", value_parser = PlaceArgument::parse)]
    at: Option<PlaceArgument>,
    #[command(flatten)]
    budget: BudgetOption,
}

/// Runs a program, and prints what was asked of its calls.
pub fn trace(options: &Options) -> Result<Exit> {
    let input = InputFile::read(&options.file)?;
    let analysis = Analysis::of(&input.text);

    // A mistyped place or line is reported at once, and not after a long run.
    let place = options.at.map(|place| place.find(&analysis)).transpose()?;
    let tests = options.test.map(|line| Tests::on_line(&analysis, line));
    let tests = tests.transpose().map_err(Error::msg)?;

    let outcome = evaluate(&input, &analysis, options.budget)?;
    if !options.json {
        let mut errors = all_diagnostics(&analysis, &outcome);

        // What went wrong in the run shows in the values themselves.
        let is_in_text = |found: &Diagnostic| {
            found.severity == Severity::Error && found.phase != Phase::Dynamic
        };
        errors.retain(|found| is_in_text(found) || found.is_pause());
        excerpts::write(
            &mut Stream::Error,
            &input.name,
            &analysis,
            Some(&outcome),
            &errors,
        )?;
    }

    if let Some(place) = place {
        let samples = reruns::wait_for(&outcome, || {
            trace::samples(&analysis, &outcome, place, tests.as_ref())
        });
        let samples = samples.context(STOPPED)?;
        note_shortfall(&outcome);
        if options.json {
            output::print_json(&samples)?;
        } else {
            plain::write_samples(&mut Stream::Output, &samples)?;
        }
        return Ok(Exit::Success);
    }

    let roots = match (&options.call, tests) {
        (Some(id), _) => TreeRoots::under(&outcome, id).map_err(Error::msg)?,
        (None, Some(tests)) => TreeRoots::Tests(tests),
        (None, None) => TreeRoots::Program,
    };
    let tree = reruns::wait_for(&outcome, || {
        trace::tree(&analysis, &outcome, &roots, options.depth.into())
    });
    note_shortfall(&outcome);
    let tree = tree.context(STOPPED)?.map_err(Error::msg)?;
    if options.json {
        output::print_json(&tree)?;
    } else {
        plain::write_tree(
            &mut Stream::Output,
            &analysis,
            &tree,
            options.call.as_deref(),
        )?;
    }
    Ok(Exit::Success)
}

/// Says so if the last answer leaves out the calls after some point.
fn note_shortfall(outcome: &Outcome) {
    match outcome.calls().tracer().worst_ending() {
        Ending::Finished | Ending::Satisfied => {}
        Ending::OutOfSteps => output::print_note(
            "an item has not finished, so only its first calls are counted.",
        ),
        Ending::OutOfMemory => output::print_note(
            "following the calls took all the memory, so only the first are counted.",
        ),
    }
}

fn evaluate(
    input: &InputFile,
    analysis: &Analysis,
    budget: BudgetOption,
) -> Result<Outcome> {
    interrupt::catch()?;
    let mut session = budget.session();
    let mut slow_items = SlowItems::new(&input.name, analysis, budget);
    session.load(analysis.program.clone());
    let outcome = finish(&mut session, |session| {
        slow_items.watch(session);
        Ok(())
    })?;

    // A paused item shows all the calls that its budget has paid for.
    if budget.is_given() && !interrupt::is_pressed() {
        outcome.calls().tracer().set_unfinished_steps(u64::MAX);
    }
    Ok(outcome)
}
