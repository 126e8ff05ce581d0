//! Running a program to its end, with progress on a terminal.

use std::{
    io::IsTerminal,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use filbert_ide::{Analysis, Limits, Outcome, Progress, Session, text::counted};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(400);

#[derive(clap::Args)]
pub struct Budget {
    /// Pause each top-level item after this many steps
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
}

impl Budget {
    pub fn session(&self) -> Session {
        Session::new(Limits { steps: self.budget, ..Limits::BATCH })
    }
}

pub fn evaluate(session: &mut Session, analysis: &Analysis) -> Result<Outcome> {
    session.load(analysis.program.clone());
    finish(session)
}

pub fn finish(session: &mut Session) -> Result<Outcome> {
    let mut status = StatusLine::new();
    while session.advance() != Progress::Finished {
        status.show(|| format!("Running: {}", counted(session.steps(), "step")));
    }
    session.outcome().context("the run ended without an outcome")
}

/// A line on standard error that appears only for long work, and is wiped afterwards.
pub struct StatusLine {
    due: Option<Instant>,
    is_shown: bool,
}

impl StatusLine {
    pub fn new() -> Self {
        Self {
            due: std::io::stderr()
                .is_terminal()
                .then(|| Instant::now() + PROGRESS_INTERVAL),
            is_shown: false,
        }
    }

    pub fn show(&mut self, text: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() > due) {
            (self.due, self.is_shown) = (Some(Instant::now() + PROGRESS_INTERVAL), true);
            eprint!("\r{}\x1b[K", text());
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        if self.is_shown {
            eprint!("\r\x1b[K");
        }
    }
}
