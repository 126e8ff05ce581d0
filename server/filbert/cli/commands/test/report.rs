//! Prints what the run of one file finds out about its tests, each thing once.

use std::{
    collections::{HashMap, HashSet},
    io::{self, Write},
};

use filbert_dynamics::{Status, TestOutcome, Value, Verdict};
use filbert_ide::{
    Analysis, Outcome, TextRange,
    calls::cause_of_test,
    diagnostics::{self, Diagnostic, Severity},
    report::TestCount,
    text::inert,
};
use filbert_syntax::ast::ExprKind;

use super::settled::settled_tests;
use crate::cli::{
    excerpts,
    exit::Exit,
    output::{Stream, print_note},
    reruns,
    style::{BAD, FAINT, GOOD, NOTABLE, STRONG},
};

/// The bytes that a value is cut to: about a screenful.
const VALUE_BYTES: usize = 2000;

/// The code of the diagnostic that marks a failed test.
const FAILED_TEST: &str = "failed-test";

/// What has been printed about the tests of one file.
pub struct TestReport<'a> {
    file_name: &'a str,
    analysis: &'a Analysis,
    /// The verdict that each test has been printed with, by its range.
    printed_verdicts: HashMap<TextRange, Verdict>,
    /// The range and the code of each diagnostic that has been printed.
    printed_causes: HashSet<(TextRange, &'static str)>,
    /// Where the verdicts and the summary go.
    out: Box<dyn Write>,
}

impl<'a> TestReport<'a> {
    /// A report of which nothing is printed yet.
    pub fn new(file_name: &'a str, analysis: &'a Analysis, out: Box<dyn Write>) -> Self {
        Self {
            out,
            file_name,
            analysis,
            printed_verdicts: HashMap::new(),
            printed_causes: HashSet::new(),
        }
    }

    /// Prints what is new and certain in the outcome of a run that goes on.
    pub fn print_so_far(&mut self, outcome: &Outcome) -> io::Result<()> {
        self.print_causes(outcome)?;
        self.print_tests(outcome, settled_tests(outcome))
    }

    /// Prints the rest and a summary. The exit status is a success only if all
    /// tests ran and passed.
    pub fn conclude(mut self, outcome: &Outcome) -> io::Result<Exit> {
        self.print_causes(outcome)?;
        self.print_tests(outcome, outcome.tests())?;

        self.note_unreached_tests();

        let count = TestCount::of(outcome);
        let is_paused = outcome.status() == Status::Paused;
        let remark = if is_paused { "; the run is paused" } else { "" };
        writeln!(self.out, "{STRONG}{}{STRONG:#}: {count}{remark}", self.file_name)?;

        // A paused item may hold tests that were never reached.
        let all_pass = count.passed == count.total() && !is_paused;
        Ok(if all_pass { Exit::Success } else { Exit::Failure })
    }

    /// Names the tests that have no verdict, since the summary leaves them out.
    fn note_unreached_tests(&self) {
        for item in &self.analysis.program.items {
            let exprs = item.checked.syntax.exprs.values();
            for test in exprs.filter(|expr| matches!(expr.kind, ExprKind::Test { .. })) {
                let range = test.range + item.start;
                if !self.printed_verdicts.contains_key(&range) {
                    let line = self.analysis.lines.line(range.start()) + 1;
                    let place = format!("{}:{line}", self.file_name);
                    print_note(&format!("the test at {place} was never reached."));
                }
            }
        }
    }

    fn print_causes(&mut self, outcome: &Outcome) -> io::Result<()> {
        let key = |cause: &Diagnostic| (cause.range, cause.code);
        let mut causes = likely_causes(self.analysis, outcome);
        causes.retain(|cause| !self.printed_causes.contains(&key(cause)));
        self.printed_causes.extend(causes.iter().map(key));
        excerpts::write(
            &mut Stream::Error,
            self.file_name,
            self.analysis,
            Some(outcome),
            &causes,
        )
    }

    fn print_tests(
        &mut self,
        outcome: &Outcome,
        tests: Vec<TestOutcome>,
    ) -> io::Result<()> {
        // One write, so that no line of another file comes between a verdict
        // and its evidence.
        let mut lines = Vec::new();
        for test in tests {
            let printed = self.printed_verdicts.insert(test.range, test.verdict);
            if printed != Some(test.verdict) {
                write_verdict(&mut lines, self.file_name, self.analysis, &test)?;
                write_evidence(&mut lines, outcome, &test)?;
                write_calls(&mut lines, self.analysis, outcome, &test)?;
            }
        }
        self.out.write_all(&lines)
    }
}

/// The diagnostics that may explain why a test does not pass. Warnings about
/// the text cannot, and the failed tests themselves are listed anyway.
fn likely_causes(analysis: &Analysis, outcome: &Outcome) -> Vec<Diagnostic> {
    let errors = diagnostics::of_text(analysis)
        .into_iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error);
    let failures = diagnostics::of_intended_run(analysis, outcome)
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
        (Verdict::Failed, Some(sides @ [left, right])) => {
            writeln!(out, "    left:  {}", print(outcome, left))?;
            writeln!(out, "    right: {}", print(outcome, right))?;
            for line in diagnostics::difference_lines(outcome, sides) {
                writeln!(out, "    {}", inert(&line))?;
            }
            Ok(())
        }
        (Verdict::Indeterminate, _) => {
            writeln!(out, "    got as far as {}", print(outcome, test.condition))
        }
        (Verdict::Failed, None) | (Verdict::Passed, _) => Ok(()),
    }
}

/// Writes the calls that led to a test that has failed inside a function.
fn write_calls(
    out: &mut impl Write,
    analysis: &Analysis,
    outcome: &Outcome,
    test: &TestOutcome,
) -> io::Result<()> {
    if test.verdict != Verdict::Failed {
        return Ok(());
    }
    let cause = reruns::wait_for(outcome, || cause_of_test(outcome, test.range));
    let text = cause.and_then(|cause| excerpts::describe_cause(analysis, &cause));
    text.iter()
        .flat_map(|text| text.lines())
        .try_for_each(|line| writeln!(out, "    {line}"))
}

fn print(outcome: &Outcome, value: &Value) -> String {
    inert(&outcome.print(value, VALUE_BYTES)).into_owned()
}
