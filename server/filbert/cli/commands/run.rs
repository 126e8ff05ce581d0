//! `filbert run` evaluates a program, and prints its result, its holes, its
//! probes and the count of its tests.
//!
//! With `--fill` it runs the program as it is, then fills holes and resumes, as
//! an editor would. Only the last version is printed. After Ctrl-C, it prints
//! what is known by then.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;
use filbert_dynamics::Probe;
use filbert_ide::{
    Analysis, Document, Outcome, Session, TypeScopes, Units,
    report::{RESULT_BYTES, Report, TestCount},
    text::{counted, inert},
};

use crate::cli::{
    evaluate::{BudgetOption, all_diagnostics, finish},
    excerpts,
    exit::Exit,
    fills::{self, NamedFill},
    holes,
    input::InputFile,
    interrupt,
    output::{self, Stream},
    slow::SlowItems,
    style::{FAINT, NOTABLE, STRONG},
    table::Table,
};

/// How many samples of a probe are shown. The JSON report has as many.
const MAX_SAMPLES: usize = 100;

/// The bytes that a sample is cut to. The user asked to see it, so it gets more
/// room than a variable at a hole.
const SAMPLE_BYTES: usize = 1000;

/// The arguments of `filbert run`.
#[derive(clap::Args)]
pub struct Options {
    file: PathBuf,
    /// Print the whole report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: BudgetOption,
    /// After the run, fill the hole of this name or number, and resume
    #[arg(long, value_name = "NAME=EXPR", value_parser = NamedFill::parse)]
    fill: Vec<NamedFill>,
}

/// Runs a program. Every program has a result, so errors in it are no reason
/// for a bad exit status.
pub fn run(options: &Options) -> Result<Exit> {
    let input = InputFile::read(&options.file)?;
    let mut document = Document::new(&input.text, Units::Utf16);
    let mut session = options.budget.session();

    // All fills are made before anything runs, so that a mistyped name is
    // reported at once, and not after a long evaluation.
    let mut analysis = document.analyze();
    let mut earlier_versions = Vec::new();
    let mut pending = options.fill.clone();
    while !pending.is_empty() {
        let filled = fills::apply_round(&mut document, &analysis, &mut pending)?;
        earlier_versions.push(analysis);
        analysis = filled;
    }

    interrupt::catch()?;

    // The versions share a session, so each resumes from the one before.
    for version in &earlier_versions {
        evaluate(&mut session, &input, version, options)?;
    }
    let outcome = evaluate(&mut session, &input, &analysis, options)?;

    if options.json {
        output::print_json(&Report::new(&analysis, &outcome))?;
    } else {
        let found = all_diagnostics(&analysis, &outcome);
        excerpts::write(
            &mut Stream::Error,
            &input.name,
            &analysis,
            Some(&outcome),
            &found,
        )?;
        write_outcome(&mut Stream::Output, &analysis, &outcome)?;
    }

    // The process is about to end, and freeing all this would only delay that.
    std::mem::forget((outcome, session, analysis, document));
    Ok(Exit::Success)
}

/// Runs one version of the program, and says which items keep it waiting.
fn evaluate(
    session: &mut Session,
    input: &InputFile,
    version: &Analysis,
    options: &Options,
) -> Result<Outcome> {
    let mut slow_items = SlowItems::new(&input.name, version, options.budget);
    session.load(version.program.clone());
    finish(session, |session| {
        slow_items.watch(session);
        Ok(())
    })
}

/// Writes the result, and then a paragraph for each thing there is to add.
fn write_outcome(
    out: &mut impl Write,
    analysis: &Analysis,
    outcome: &Outcome,
) -> io::Result<()> {
    if let Some(table) = Table::for_terminal(outcome, outcome.result()) {
        table.write(out)?;
    } else {
        let result = outcome.print(outcome.result(), RESULT_BYTES);
        writeln!(out, "{STRONG}{}{STRONG:#}", inert(&result))?;
    }

    let scopes = TypeScopes::new(&analysis.program);
    for hole in 0..count_holes_to_show(analysis, outcome) {
        writeln!(out)?;
        holes::write(out, analysis, outcome, &scopes, hole)?;
    }

    for probe in outcome.probes() {
        writeln!(out)?;
        write_probe(out, analysis, outcome, &probe)?;
    }

    let tests = TestCount::of(outcome);
    if tests.total() > 0 {
        writeln!(out, "\nTests: {tests}")?;
    }

    if let Some(saved_steps) = outcome.saved_steps {
        let taken = counted(outcome.steps, "step");
        let saved = counted(saved_steps, "step");
        writeln!(out, "\n{FAINT}Resumed in {taken}, which saved {saved}.{FAINT:#}")?;
    }
    Ok(())
}

/// How many of the holes are worth showing. A file such as `let x = 1 in` has
/// an implicit last hole for its result, and that one is no news.
fn count_holes_to_show(analysis: &Analysis, outcome: &Outcome) -> usize {
    let result = analysis.program.items.last();
    if result.is_some_and(|result| result.range().is_empty()) {
        outcome.holes.len().saturating_sub(1)
    } else {
        outcome.holes.len()
    }
}

fn write_probe(
    out: &mut impl Write,
    analysis: &Analysis,
    outcome: &Outcome,
    probe: &Probe,
) -> io::Result<()> {
    let line = analysis.lines.line(probe.range.start()) + 1;
    let samples = counted(probe.samples.len() as u64, "sample");
    writeln!(out, "{NOTABLE}Probe{NOTABLE:#} {FAINT}line {line}, {samples}{FAINT:#}")?;

    for sample in probe.samples.iter().take(MAX_SAMPLES) {
        writeln!(out, "  {}", inert(&outcome.print(sample, SAMPLE_BYTES)))?;
    }
    Ok(())
}
