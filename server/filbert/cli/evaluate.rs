//! Runs a program to its end, and shows the progress on a terminal.

use anyhow::{Context, Result};
use filbert_ide::{
    Analysis, Limits, Outcome, Progress, Session,
    diagnostics::{self, Diagnostic},
    text::counted,
};

use super::status_line::StatusLine;

/// The `--budget` option, which `run` and `test` share.
#[derive(clap::Args)]
pub struct BudgetOption {
    /// Pause each top-level item after this many steps
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
}

impl BudgetOption {
    /// A new session that keeps to the budget, if one was given.
    pub fn session(&self) -> Session {
        Session::new(Limits { steps: self.budget, ..Limits::BATCH })
    }
}

/// Runs a version of the program, reusing what the session has run before.
pub fn evaluate(session: &mut Session, analysis: &Analysis) -> Result<Outcome> {
    session.load(analysis.program.clone());
    finish(session)
}

/// Advances a session until each of its items has finished or paused.
pub fn finish(session: &mut Session) -> Result<Outcome> {
    let mut status = StatusLine::new();
    while session.advance() != Progress::Finished {
        status.show(|| format!("Running: {}", counted(session.steps(), "step")));
    }
    session.outcome().context("the run ended without an outcome")
}

/// The diagnostics of a program's text, followed by those of its evaluation.
pub fn all_diagnostics(analysis: &Analysis, outcome: &Outcome) -> Vec<Diagnostic> {
    let mut all = diagnostics::of_text(analysis);
    all.extend(diagnostics::of_run(outcome));
    all
}
