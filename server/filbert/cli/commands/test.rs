//! `filbert test` runs programs, and prints the verdict of each test.
//!
//! ```text
//! ✓ sort.hz:1 1 < 2
//! ✗ sort.hz:2 [2, 1] == [1, 2]
//!     left:  [2, 1]
//!     right: [1, 2]
//! sort.hz: 1 passed, 1 failed
//! ```

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use anyhow::Result;
use filbert_dynamics::{Status, TestOutcome, Value, Verdict};
use filbert_ide::{
    Analysis, Outcome,
    diagnostics::{self, Diagnostic, Severity},
    report::TestCount,
    text::inert,
};

use crate::cli::{
    evaluate::{BudgetOption, evaluate},
    excerpts,
    input::{InputFile, for_each_file},
    style::{BAD, FAINT, GOOD, NOTABLE, STRONG},
};

/// The bytes that a value is cut to: about a screenful.
const VALUE_BYTES: usize = 2000;

/// The code of the diagnostic that marks a failed test.
const FAILED_TEST: &str = "failed-test";

/// The arguments of `filbert test`.
#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    budget: BudgetOption,
}

/// Tests each file. The exit status is 1 unless all tests ran and passed.
pub fn test(options: &Options) -> Result<ExitCode> {
    for_each_file(&options.files, |input| test_file(input, &options.budget))
}

fn test_file(input: &InputFile, budget: &BudgetOption) -> Result<ExitCode> {
    let analysis = Analysis::of(&input.text);
    let outcome = evaluate(&mut budget.session(), &analysis)?;

    let causes = likely_causes(&analysis, &outcome);
    excerpts::write(&mut anstream::stderr().lock(), &input.name, &analysis, &causes)?;

    let mut out = anstream::stdout().lock();
    for test in outcome.tests() {
        write_verdict(&mut out, &input.name, &analysis, &test)?;
        write_evidence(&mut out, &outcome, &test)?;
    }

    let count = TestCount::of(&outcome);
    let is_paused = outcome.status() == Status::Paused;
    let remark = if is_paused { "; the run is paused" } else { "" };
    writeln!(out, "{STRONG}{}{STRONG:#}: {count}{remark}", input.name)?;

    // A paused item may hold tests that were never reached.
    let all_pass = count.passed == count.total() && !is_paused;
    Ok(if all_pass { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The diagnostics that may explain why a test does not pass. Warnings about
/// the text cannot, and the failed tests themselves are listed anyway.
fn likely_causes(analysis: &Analysis, outcome: &Outcome) -> Vec<Diagnostic> {
    let errors = diagnostics::of_text(analysis)
        .into_iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error);
    let failures = diagnostics::of_run(outcome)
        .into_iter()
        .filter(|diagnostic| diagnostic.code != FAILED_TEST);
    errors.chain(failures).collect()
}

/// Writes a line such as `✓ sort.hz:1 1 < 2`.
fn write_verdict(
    out: &mut impl Write,
    file_name: &str,
    analysis: &Analysis,
    test: &TestOutcome,
) -> io::Result<()> {
    let (style, mark) = match test.verdict {
        Verdict::Passed => (GOOD, '✓'),
        Verdict::Failed => (BAD, '✗'),
        Verdict::Indeterminate => (NOTABLE, '?'),
    };
    let line = analysis.lines.line(test.range.start()) + 1;
    let label = diagnostics::test_label(analysis, test);
    writeln!(out, "{style}{mark}{style:#} {FAINT}{file_name}:{line}{FAINT:#} {label}")
}

/// Writes the values that show why a test did not pass, if there are any.
fn write_evidence(
    out: &mut impl Write,
    outcome: &Outcome,
    test: &TestOutcome,
) -> io::Result<()> {
    match (test.verdict, test.sides) {
        (Verdict::Failed, Some([left, right])) => {
            writeln!(out, "    left:  {}", print(outcome, left))?;
            writeln!(out, "    right: {}", print(outcome, right))
        }
        (Verdict::Indeterminate, _) => {
            writeln!(out, "    got as far as {}", print(outcome, test.condition))
        }
        (Verdict::Failed, None) | (Verdict::Passed, _) => Ok(()),
    }
}

fn print(outcome: &Outcome, value: &Value) -> String {
    inert(&outcome.print(value, VALUE_BYTES)).into_owned()
}
