//! Runs a program to its end, and shows the progress on a terminal.

use anyhow::{Context, Result};
use filbert_ide::{
    Analysis, Limits, Outcome, Progress, Session,
    diagnostics::{self, Diagnostic},
    text::counted,
};

use super::{interrupt, status_line::StatusLine};

/// The `--budget` option, which `run` and `test` share.
#[derive(Clone, Copy, clap::Args)]
pub struct BudgetOption {
    /// Pause each top-level item after this many steps
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
}

impl BudgetOption {
    /// A new session that keeps to the budget, if one was given.
    pub fn session(self) -> Session {
        Session::new(Limits { steps: self.budget, ..Limits::BATCH })
    }

    /// Whether the user has set a budget.
    pub fn is_given(self) -> bool {
        self.budget.is_some()
    }
}

/// Advances a session until each of its items has finished or paused, and calls
/// `between_slices` as it goes. An error there abandons the run.
///
/// Once Ctrl-C is pressed, each item that takes more than a slice is paused. So
/// the quick items after an endless one still get their values.
pub fn finish(
    session: &mut Session,
    mut between_slices: impl FnMut(&mut Session) -> Result<()>,
) -> Result<Outcome> {
    let mut status = StatusLine::new();
    while session.advance() != Progress::Finished {
        if interrupt::is_pressed() {
            session.cancel();
        } else {
            between_slices(session)?;
        }
        let steps = session.steps();
        status.show(|| format!("Running: {}. Ctrl-C stops it.", counted(steps, "step")));
    }
    session.outcome().context("the run ended without an outcome")
}

/// The diagnostics of a program's text, followed by those of its evaluation.
pub fn all_diagnostics(analysis: &Analysis, outcome: &Outcome) -> Vec<Diagnostic> {
    let mut all = diagnostics::of_text(analysis);
    all.extend(diagnostics::of_intended_run(analysis, outcome));
    all
}
