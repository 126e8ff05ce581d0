//! Compares what a case expects with what a runner finds, and words the
//! difference.
//!
//! A case's fills part its expectations into versions of the program. In each
//! version every answer must be right, and the diagnostics must be exactly
//! those that are expected.

use crate::{
    case::{Case, PlacedExpectation},
    diagnostic::Diagnostic,
    expectation::{Expectation, Question},
};

/// The part of Filbert that a suite tests, loaded with one case's program.
pub trait Runner: Sized + 'static {
    /// Processes the program as far as this runner goes.
    fn load(source: &str) -> Self;

    /// The text of the program, with the fills so far.
    fn source(&self) -> &str;

    /// Every error and warning of the program.
    fn diagnostics(&self) -> Vec<Diagnostic>;

    /// Answers a question that is asked on a `line` of the source, counted from
    /// 0, or says why there is no answer.
    fn answer(&self, question: &Question, line: usize) -> Result<String, String>;

    /// Replaces the hole with this name or number, and processes the new text.
    fn fill(&mut self, hole: &str, expression: &str) -> Result<(), String>;
}

/// Runs a case. If it fails, gives each line that is wrong, with `-` before
/// what was expected and `+` before what was found.
pub fn compare<R: Runner>(case: &Case) -> Result<(), String> {
    let mut runner = R::load(&case.source);
    let mut report = Report { case, text: String::new() };

    for version in case
        .expectations
        .split_inclusive(|placed| placed.expectation.is_fill())
    {
        compare_diagnostics(&runner, version, &mut report);
        for PlacedExpectation { line, expectation } in version {
            match expectation {
                Expectation::Diagnostic(_) => {}
                Expectation::Answer { question, answer } => {
                    let found = match runner.answer(question, *line) {
                        Ok(found) if found == *answer => continue,
                        Ok(found) => question.spell(&found),
                        Err(reason) => format!("({reason})"),
                    };
                    report.add(*line, &[question.spell(answer)], &[found]);
                }
                Expectation::Fill { hole, expression } => {
                    if let Err(reason) = runner.fill(hole, expression) {
                        let expected = format!("fill ?{hole}: {expression}");
                        report.add(*line, &[expected], &[format!("({reason})")]);
                        // What follows is about a program that does not exist.
                        return Err(report.text);
                    }
                }
            }
        }
    }

    if report.text.is_empty() { Ok(()) } else { Err(report.text) }
}

/// Reports each line whose diagnostics are not those that `version` expects.
fn compare_diagnostics(
    runner: &impl Runner,
    version: &[PlacedExpectation],
    report: &mut Report,
) {
    let source = runner.source();
    let diagnostics = runner.diagnostics();

    for line in 0..source.split('\n').count() {
        let mut unexpected: Vec<_> = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.line(source) == line)
            // A comment cannot hold a `#`, so an expectation has `♯` for it.
            .map(|diagnostic| diagnostic.spell(source).replace('#', "♯"))
            .collect();

        // An expectation accounts for one diagnostic only, so that one which is
        // given twice is noticed.
        let mut missing = Vec::new();
        for placed in version.iter().filter(|placed| placed.line == line) {
            let Expectation::Diagnostic(expected) = &placed.expectation else { continue };
            match unexpected.iter().position(|found| found == expected) {
                Some(index) => drop(unexpected.remove(index)),
                None => missing.push(expected.clone()),
            }
        }

        if !missing.is_empty() || !unexpected.is_empty() {
            report.add(line, &missing, &unexpected);
        }
    }
}

/// The differences found so far in one case.
struct Report<'a> {
    case: &'a Case,
    text: String,
}

impl Report<'_> {
    /// Shows a line of the case's source, and under it how the two sides
    /// differ.
    fn add(&mut self, line: usize, expected: &[String], found: &[String]) {
        let code = self.case.source.lines().nth(line).unwrap_or("");
        self.text += &format!("line {}: {code}\n", self.case.first_line + line);
        for comment in expected {
            self.text += &format!("  - {comment}\n");
        }
        for comment in found {
            self.text += &format!("  + {comment}\n");
        }
    }
}
