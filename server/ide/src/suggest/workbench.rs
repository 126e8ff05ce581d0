//! A private copy of the program, which can be run with any text in the hole.
//!
//! This is far slower than a trial, so it is kept for what needs real text:
//! opening a sketch, and confirming a finalist. Each run starts from the runs
//! of the unfilled program, so only the items that the fill affects run again.

use std::sync::Arc;

use filbert_dynamics::{Limits, Outcome, Progress, Session};
use filbert_syntax::{TextRange, TextSize};

use super::clock::{Clock, Stopped};
use crate::{
    document::{Analysis, Document, TextEdit, Units},
    features::{
        actions::fill_hole,
        diagnostics::{self, Severity},
    },
};

/// The limits for the program as the user wrote it. An item that never ends is
/// paused, so that the other items' tests can still guide the search.
const UNFILLED_LIMITS: Limits = Limits { steps: Some(100_000_000), ..Limits::BATCH };

/// The limits for the program with a fill in it. They are tight because many
/// fills never end, and the clock is not consulted during these runs.
const FILLED_LIMITS: Limits = Limits {
    steps: Some(3_000_000),
    memory: 256 << 20,
    goes_ahead: false,
};

/// The program with its hole empty, checked and run.
pub(super) struct Workbench {
    /// The text, which has a fill in it only during [`Self::run_with`].
    document: Document,
    analysis: Arc<Analysis>,
    session: Session,
    /// An index into the holes of `analysis`.
    hole: usize,
}

/// The program with some text in the hole, checked and run.
pub(super) struct FilledProgram {
    /// The edit that puts the text into the hole.
    pub edit: TextEdit,
    pub analysis: Arc<Analysis>,
    pub outcome: Outcome,
}

impl Workbench {
    /// Checks a text and runs it to its end, unless the clock stops that.
    pub fn new(text: &str, hole: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        let mut document = Document::new(text, Units::Utf8);
        let analysis = document.analyze();

        let mut session = Session::new(UNFILLED_LIMITS);
        session.load(analysis.program.clone());
        while session.advance() != Progress::Finished {
            clock.check()?;
        }
        Ok(Self { document, analysis, session, hole })
    }

    /// The analysis of the program with its hole empty.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The outcome of the program with its hole empty.
    pub fn outcome(&mut self) -> Option<Outcome> {
        self.session.outcome()
    }

    /// Runs the program with `fill` in the hole. Gives nothing if the fill adds
    /// an error to the text.
    pub fn run_with(&mut self, fill: &str) -> Option<FilledProgram> {
        let edit = fill_hole(&self.analysis, self.hole, fill)?;
        let analysis = self.analyze_with(&edit);

        let mut session = self.session.fork(FILLED_LIMITS);
        session.load(analysis.program.clone());
        let outcome = session.finish()?;

        if count_errors(&analysis) > count_errors(&self.analysis) {
            return None;
        }
        Some(FilledProgram { edit, analysis, outcome })
    }

    /// Makes an edit, analyzes the text, and undoes the edit. Using the same
    /// document each time lets it reuse the items that the edit leaves alone.
    fn analyze_with(&mut self, edit: &TextEdit) -> Arc<Analysis> {
        self.document.edit(edit);
        let analysis = self.document.analyze();

        let inserted = TextRange::at(edit.range.start(), TextSize::of(&edit.text));
        let replaced = &self.analysis.text()[edit.range];
        self.document.edit(&TextEdit::new(inserted, replaced));
        analysis
    }
}

fn count_errors(analysis: &Analysis) -> usize {
    diagnostics::of_problems(analysis)
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .count()
}
