//! Fills a hole from the tests.
//!
//! Expressions are built from the cheapest up ([`bank`]), out of what is in scope ([`grammar`]).
//! Those that agree on every sample ([`samples`]) are one. Each is tried by resuming the tests
//! ([`search`]), and the best are then put into the text and run, so the counts shown are real.

mod bank;
mod grammar;
mod plausibility;
mod recursion;
mod samples;
mod scope;
mod search;
mod sketch;
mod spelling;

use std::{
    cmp::Reverse,
    sync::Arc,
    thread::JoinHandle,
    time::{Duration, Instant},
};

use filbert_dynamics::{Limits, Outcome, Progress, Session};
use search::{Found, Search};
use serde::Serialize;
use sketch::{INNER_HOLE, Sketch};

use crate::{
    document::{Analysis, Document, TextEdit, Units},
    features::{
        actions::{Action, ActionKind, fill_hole},
        diagnostics::{self, Severity},
    },
    live::TestCount,
};

const OFFERED: usize = 5;
const GRACE: Duration = Duration::from_millis(150);
/// The search recurses as deeply as the candidates do.
const STACK_BYTES: usize = 64 << 20;
/// For running a finalist, of which many never end.
const FINALIST_LIMITS: Limits = Limits {
    steps: Some(3_000_000),
    memory: 256 << 20,
    goes_ahead: false,
};

#[derive(Debug, Serialize)]
pub struct Suggestion {
    pub text: String,
    #[serde(flatten)]
    pub tests: TestCount,
    #[serde(skip)]
    pub edit: TextEdit,
    /// Whether it passes every test that waits for this hole alone.
    #[serde(skip)]
    pub is_solution: bool,
}

/// Best first.
#[derive(Debug, Default, Serialize)]
pub struct Suggestions {
    pub suggestions: Vec<Suggestion>,
    /// How many candidates were tried.
    pub tried: u64,
    /// What came of the search, in a sentence.
    pub message: String,
}

impl Suggestion {
    pub fn action(&self) -> Action {
        let title = format!(
            "Fill with {}  (tests: {})",
            crate::document::text::cut(&self.text, 80),
            self.tests
        );
        Action {
            title,
            kind: ActionKind::Fill,
            edits: vec![self.edit.clone()],
            command: None,
        }
    }
}

/// Says when to stop.
struct Clock<'a> {
    limit: Instant,
    deadline: Instant,
    best_cost: u32,
    tried: u64,
    goes_on: &'a mut dyn FnMut(u64) -> bool,
    is_over: bool,
}

impl Clock<'_> {
    /// Counts a piece of work, and says whether there is time for it.
    fn tick(&mut self) -> Option<()> {
        self.tried += 1;
        if self.tried.is_multiple_of(64) {
            self.check()
        } else {
            (!self.is_over).then_some(())
        }
    }

    /// After a solution, a better one is looked for only a little longer: the more so, the larger or more doubtful it is.
    fn hurry(&mut self, cost: u32, doubt: u32) {
        if cost < self.best_cost {
            (self.best_cost, self.deadline) = (
                cost,
                self.limit
                    .min(Instant::now() + GRACE * (1 + doubt + cost.saturating_sub(12))),
            );
        }
    }

    fn check(&mut self) -> Option<()> {
        self.is_over |= Instant::now() > self.deadline || !(self.goes_on)(self.tried);
        (!self.is_over).then_some(())
    }
}

/// The text with the hole in it, which can be run with other fills.
struct Trial<'a> {
    analysis: &'a Analysis,
    hole: usize,
    document: Document,
    session: Session,
    /// The tests as they stand with the hole empty.
    known: TestCount,
}

impl Trial<'_> {
    fn with(&mut self, fill: &str) -> Option<(TextEdit, Arc<Analysis>, Outcome)> {
        let edit = fill_hole(self.analysis, self.hole, fill)?;
        self.document.edit(&edit);
        let analysis = self.document.analyze();
        let filled = filbert_syntax::TextRange::at(
            edit.range.start(),
            filbert_syntax::TextSize::of(&edit.text),
        );
        self.document
            .edit(&TextEdit::new(filled, &self.analysis.text()[edit.range]));
        let mut session = self.session.fork(FINALIST_LIMITS);
        session.load(analysis.program.clone());
        let outcome = session
            .finish()
            .filter(|_| errors(&analysis) <= errors(self.analysis))?;
        Some((edit, analysis, outcome))
    }

    /// None if the sketch alone fails a test, or its hole is never reached.
    fn search_inside(&mut self, sketch: Sketch) -> Option<Search> {
        let (_, analysis, outcome) = self.with(&sketch.around(INNER_HOLE))?;
        let hole = analysis
            .holes()
            .iter()
            .position(|hole| hole.name == INNER_HOLE[1..])?;
        let is_promising = outcome.holes[hole].instance_count() > 0
            && TestCount::of(&outcome).failed <= self.known.failed;
        is_promising.then(|| Search::new(&analysis, &outcome, hole, sketch))?
    }
}

fn errors(analysis: &Analysis) -> usize {
    diagnostics::of_text(analysis)
        .iter()
        .filter(|found| found.severity == Severity::Error)
        .count()
}

/// Searches on a thread of its own, for at most `time`.
/// `goes_on` is told how many candidates were tried, and may cancel.
pub fn start(
    analysis: Arc<Analysis>,
    hole: usize,
    time: Duration,
    mut goes_on: impl FnMut(u64) -> bool + Send + 'static,
) -> std::io::Result<JoinHandle<Suggestions>> {
    let thread = std::thread::Builder::new()
        .name("search".into())
        .stack_size(STACK_BYTES);
    thread.spawn(move || suggest(&analysis, hole, time, &mut goes_on))
}

fn suggest(
    analysis: &Analysis,
    hole: usize,
    time: Duration,
    goes_on: &mut dyn FnMut(u64) -> bool,
) -> Suggestions {
    let (started, mut document) =
        (Instant::now(), Document::new(analysis.text(), Units::Utf8));
    let mut clock = Clock {
        limit: started + time,
        deadline: started + time,
        best_cost: u32::MAX,
        tried: 0,
        goes_on,
        is_over: false,
    };
    let failure =
        |message: &str| Suggestions { message: message.into(), ..Suggestions::default() };
    let (own, mut session) = (
        document.analyze(),
        Session::new(Limits { steps: Some(100_000_000), ..Limits::BATCH }),
    );
    session.load(own.program.clone());
    while session.advance() != Progress::Finished {
        if clock.check().is_none() {
            return failure(
                "The program did not finish in time, so nothing could be tried.",
            );
        }
    }
    let Some(outcome) = session.outcome().filter(|outcome| {
        outcome.holes.get(hole).is_some_and(|hole| hole.instance_count() > 0)
            && TestCount::of(outcome).indeterminate > 0
    }) else {
        return failure(
            "No test depends on this hole. Write a `test … end` that reaches it.",
        );
    };
    let known = TestCount::of(&outcome);
    let mut trial = Trial { analysis: &own, hole, document, session, known };
    let Some(search) = Search::new(&own, &outcome, hole, Sketch::default()) else {
        return failure("This hole cannot be searched.");
    };
    let found = explore(search, &mut trial, &mut clock);

    let finalists = found.iter().filter_map(|found| {
        let (edit, _, outcome) = trial.with(&found.text)?;
        let tests = TestCount::of(&outcome);
        Some(Suggestion {
            text: found.text.clone(),
            tests,
            edit,
            is_solution: found.is_perfect && tests.failed <= known.failed,
        })
    });

    let mut suggestions: Vec<_> = finalists
        .filter(|suggestion| suggestion.tests.passed > known.passed)
        .collect();
    suggestions.sort_by_key(|suggestion| Reverse(suggestion.tests.passed));
    let best = suggestions.first().map_or(0, |best| best.tests.passed);
    if suggestions.first().is_some_and(|best| best.is_solution) {
        suggestions.retain(|suggestion| suggestion.tests.passed == best);
    }
    suggestions.truncate(OFFERED);
    let message = match suggestions.first() {
        Some(best) if best.tests.passed == best.tests.total() => {
            format!("`{}` passes every test.", best.text)
        }
        Some(best) if best.is_solution => format!(
            "`{}` passes {} of {} tests. The others fail already, or wait for another hole.",
            best.text,
            best.tests.passed,
            best.tests.total()
        ),
        Some(best) => format!(
            "No fill passes every test. The best passes {} of {}.",
            best.tests.passed,
            best.tests.total()
        ),
        None => "No fill passes every test, or any that depends on this hole.".into(),
    };
    Suggestions { suggestions, tried: clock.tried, message }
}

/// Searches the hole itself and each sketch in it, side by side, by rising cost.
fn explore(search: Search, trial: &mut Trial, clock: &mut Clock) -> Vec<Found> {
    const COSTLIEST: u32 = 24;
    let (mut sketches, mut searches) = (search.sketches(), vec![search]);
    for cost in 1..=COSTLIEST {
        while let Some(due) = sketches.iter().position(|sketch| sketch.delay() < cost) {
            if let Some(search) = trial.search_inside(sketches.remove(due)) {
                sketches.extend(search.sketches());
                searches.push(search);
            }
        }
        searches.iter_mut().for_each(|search| search.round(cost, clock));
        if clock.check().is_none() || clock.best_cost <= cost {
            break;
        }
    }
    let mut found: Vec<_> =
        searches.into_iter().flat_map(|search| search.found).collect();
    found.sort_by_key(Found::rank);
    found.truncate(3 * OFFERED);
    found
}
