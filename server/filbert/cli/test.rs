//! `filbert test`

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use filbert_dynamics::{Status, Verdict};
use filbert_ide::{
    Analysis,
    diagnostics::{self, Severity},
    report::TestCount,
    text::inert,
};

use super::{
    BAD, FAINT, GOOD, OPEN, STRONG, each_file,
    evaluate::{Budget, evaluate},
    excerpts,
};

const VALUE_BYTES: usize = 2000;

#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    budget: Budget,
}

pub fn test(options: &Options) -> Result<bool> {
    each_file(&options.files, |input| {
        let analysis = Analysis::of(&input.text);
        let outcome = evaluate(&mut options.budget.session(), &analysis)?;
        let mut causes = diagnostics::of_text(&analysis);
        causes.retain(|found| found.severity == Severity::Error);
        causes.extend(
            diagnostics::of_run(&outcome)
                .into_iter()
                .filter(|found| found.code != "failed-test"),
        );
        excerpts::write(&mut anstream::stderr().lock(), &input.name, &analysis, &causes)?;

        let (mut out, print) = (anstream::stdout().lock(), |value| {
            inert(&outcome.print(value, VALUE_BYTES)).into_owned()
        });
        for test in outcome.tests() {
            let (style, mark) = match test.verdict {
                Verdict::Passed => (GOOD, '✓'),
                Verdict::Failed => (BAD, '✗'),
                Verdict::Indeterminate => (OPEN, '?'),
            };
            let line = analysis.lines.line(test.range.start()) + 1;
            writeln!(
                out,
                "{style}{mark}{style:#} {FAINT}{}:{line}{FAINT:#} {}",
                input.name,
                diagnostics::test_label(&analysis, &test)
            )?;
            match (test.verdict, test.sides) {
                (Verdict::Failed, Some([left, right])) => writeln!(
                    out,
                    "    left:  {}\n    right: {}",
                    print(left),
                    print(right)
                )?,
                (Verdict::Indeterminate, _) => {
                    writeln!(out, "    got as far as {}", print(test.condition))?
                }
                _ => {}
            }
        }
        // A paused item may hold tests that were never reached.
        let (count, is_paused) =
            (TestCount::of(&outcome), outcome.status() == Status::Paused);
        writeln!(
            out,
            "{STRONG}{}{STRONG:#}: {count}{}",
            input.name,
            if is_paused { "; the run is paused" } else { "" }
        )?;
        Ok(count.passed == count.total() && !is_paused)
    })
}
