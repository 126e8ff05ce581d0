//! The thread that owns the values.
//!
//! It evaluates in short slices, and reads its messages between them. So an
//! edit or a question is never held up by a program that does not end. What
//! time is left goes to the reruns that questions about calls have asked for.

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, TryRecvError},
    },
    time::{Duration, Instant},
};

use filbert_dynamics::{Outcome, Progress, Session};

use super::{
    Live, guarded,
    messages::{Event, Listener, ToEvaluator},
    questions::{Attempted, OpenQuestion, Revision},
    selection::Selection,
    settings::Settings,
};
use crate::document::Analysis;

/// How long evaluation may take before what it has so far is shown, so that a
/// quick program never flickers.
const PATIENCE: Duration = Duration::from_millis(80);

/// The time before the first report of progress, and between two reports. It
/// is long enough that most programs end without any.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(300);

/// The steps of reruns that the listener may take on the spot, for the calls
/// that led to a failure. That is too few to delay its diagnostics.
const LISTENER_STEPS: u64 = 10_000;

/// Handles messages, and evaluates between them, until their sender is dropped.
pub(super) fn serve(
    inbox: &Receiver<ToEvaluator>,
    settings: Settings,
    listener: &Listener,
) {
    let mut evaluator = Evaluator::new(settings, listener);
    let mut state = ThreadState::Resting;
    loop {
        let message = match state {
            ThreadState::Resting => inbox.recv().map_err(|_| TryRecvError::Disconnected),
            ThreadState::Evaluating => inbox.try_recv(),
        };
        let next = match message {
            Ok(message) => guarded("an order", || evaluator.handle(message, state)),
            Err(TryRecvError::Empty) => guarded("evaluation", || evaluator.advance()),
            Err(TryRecvError::Disconnected) => {
                evaluator.stop_progress();
                return;
            }
        };
        state = match next {
            Some(next) => next,
            None => {
                evaluator.recover();
                ThreadState::Resting
            }
        };
    }
}

/// What the thread does while no message is waiting.
#[derive(Clone, Copy)]
enum ThreadState {
    Resting,
    Evaluating,
}

struct Evaluator<'a> {
    session: Session,
    settings: Settings,
    selection: Selection,
    /// The version of the text that the session has loaded.
    analysis: Option<Arc<Analysis>>,
    /// Building an outcome walks every tape, so the latest one is kept.
    cached: Option<CachedOutcome>,
    /// The questions that wait for evaluation to get further.
    questions: Vec<OpenQuestion>,
    listener: &'a Listener,
    /// The tracer's revision, as of when its news was last passed on.
    calls_revision: u64,
    /// The revision that the listener last heard of, or `None` if what it heard
    /// is out of date for some other reason.
    shown_revision: Option<Revision>,
    /// When [`PATIENCE`] began to run: at the last change or the last showing.
    patient_since: Instant,
    /// When [`PROGRESS_INTERVAL`] began to run.
    silent_since: Instant,
    /// Whether the listener has heard `Running`, and not yet `Stopped`.
    is_reporting_progress: bool,
}

/// An outcome, with the session's revision that it was built from.
struct CachedOutcome {
    revision: u64,
    outcome: Outcome,
}

impl<'a> Evaluator<'a> {
    fn new(settings: Settings, listener: &'a Listener) -> Self {
        Self {
            session: Session::new(settings.limits),
            settings,
            selection: Selection::default(),
            analysis: None,
            cached: None,
            questions: Vec::new(),
            listener,
            calls_revision: 0,
            shown_revision: None,
            patient_since: Instant::now(),
            silent_since: Instant::now(),
            is_reporting_progress: false,
        }
    }

    /// Acts on a message that came in some `state`, and says what to do next.
    fn handle(&mut self, message: ToEvaluator, state: ThreadState) -> ThreadState {
        match message {
            // A slow item rests until the new version comes, and so leaves the
            // processor to the keystroke.
            ToEvaluator::ExpectVersion if self.has_only_slow_work() => {
                return ThreadState::Resting;
            }
            ToEvaluator::ExpectVersion => return state,
            ToEvaluator::Load(analysis) => {
                self.forget_outcome();
                self.session.load(analysis.program.clone());
                self.analysis = Some(analysis);
            }
            ToEvaluator::Configure(settings) => {
                self.forget_outcome();
                self.session.set_limits(settings.limits);
                self.settings = settings;
            }
            ToEvaluator::Control(control) => {
                self.forget_outcome();
                control(&mut self.session);
            }
            ToEvaluator::Lend(borrower) => borrower(&self.session),
            ToEvaluator::Ask(question) => {
                if self.questions.is_empty() {
                    self.session.tracer().tidy();
                }
                self.questions.push(OpenQuestion::new(question));
                // Were the question to wait for a gap between messages, a
                // stream of edits could starve it.
                if self.session.progress() == Progress::Finished {
                    self.answer_questions(Progress::Finished);
                }
            }
        }

        // Time spent at rest does not make an evaluation a long one.
        if !self.is_reporting_progress {
            self.silent_since = Instant::now();
        }
        ThreadState::Evaluating
    }

    /// Whether all that is left to do is to go on with slow items or reruns:
    /// the session has an outcome, and no waiting question could be answered
    /// from it.
    fn has_only_slow_work(&self) -> bool {
        let is_slow = match self.session.progress() {
            Progress::Working => false,
            Progress::Running => true,
            Progress::Finished => self.session.tracer().has_work(),
        };
        is_slow && self.questions.iter().all(OpenQuestion::waits_long)
    }

    /// Notes that the outcome is about to change, and must then be shown anew.
    fn forget_outcome(&mut self) {
        self.shown_revision = None;
        self.patient_since = Instant::now();
        self.cached = None;
    }

    /// Evaluates one slice, passes on what it found, and says what to do next.
    fn advance(&mut self) -> ThreadState {
        let progress = self.session.advance();

        // An outdated outcome would keep alive the runs that the session drops
        // to make room.
        let revision = self.session.revision();
        self.cached.take_if(|cached| {
            cached.revision != revision || progress == Progress::Working
        });

        // In the middle of a pass over the items there is no outcome.
        if progress != Progress::Working {
            self.answer_questions(progress);

            // An outcome that may yet change is held back for a moment, so that
            // a quick program is shown only once.
            if progress == Progress::Finished || self.patient_since.elapsed() > PATIENCE {
                self.show_outcome();
            }
        }

        // Calls come after the result, which they must not delay.
        let has_more_calls = self.trace(progress);
        if progress == Progress::Finished {
            self.stop_progress();
            return if has_more_calls {
                ThreadState::Evaluating
            } else {
                ThreadState::Resting
            };
        }
        if self.silent_since.elapsed() > PROGRESS_INTERVAL {
            self.report_progress();
        }
        ThreadState::Evaluating
    }

    /// Looks for pending answers about calls for one slice, if that is allowed.
    /// Says whether there is more to do about calls.
    fn trace(&mut self, progress: Progress) -> bool {
        // Beside a running item only short reruns have a turn, so that they
        // take little of its time and memory.
        let tracer = self.session.tracer();
        let has_turn = || match progress {
            Progress::Working => false,
            Progress::Running => tracer.has_short_work(),
            Progress::Finished => tracer.has_work(),
        };
        if has_turn() {
            tracer.advance();
        }

        // Answers are passed on in batches, since each batch costs a refresh.
        let has_news = tracer.revision() != self.calls_revision;
        if has_news && (!has_turn() || self.patient_since.elapsed() > PATIENCE) {
            self.calls_revision = tracer.revision();
        }
        has_news || has_turn()
    }

    fn revision(&self) -> Revision {
        Revision {
            of_session: self.session.revision(),
            of_calls: self.calls_revision,
        }
    }

    /// Tries the questions for which evaluation has got far enough.
    fn answer_questions(&mut self, progress: Progress) {
        let revision = self.revision();
        let is_due = |question: &mut OpenQuestion| question.is_due(progress, revision);
        let due: Vec<_> = self.questions.extract_if(.., is_due).collect();
        for question in due {
            // Without values a question is dropped, and its asker sees that.
            let Some(live) = self.live() else { continue };
            match question.attempt(live, revision) {
                Attempted::PutOff(question) => self.questions.push(question),
                // The hints show what is selected, so the listener must hear of
                // the outcome again, although it has not changed.
                Attempted::Done { has_moved_selection: true } => {
                    self.shown_revision = None
                }
                Attempted::Done { has_moved_selection: false } => {}
            }
        }
    }

    /// Tells the listener of the outcome, unless it has heard of this one.
    fn show_outcome(&mut self) {
        let revision = self.revision();
        if self.shown_revision == Some(revision) {
            return;
        }
        self.shown_revision = Some(revision);
        self.patient_since = Instant::now();
        self.session.tracer().allow(LISTENER_STEPS);

        let listener = self.listener;
        if let Some(live) = self.live() {
            listener(Event::Evaluated(live));
        }
    }

    /// The loaded text with its outcome so far, if there is one.
    fn live(&mut self) -> Option<Live<'_>> {
        let revision = self.session.revision();
        if self.cached.as_ref().is_none_or(|cached| cached.revision != revision) {
            let outcome = self.session.outcome();
            self.cached = outcome.map(|outcome| CachedOutcome { revision, outcome });
        }
        Some(Live {
            analysis: self.analysis.as_ref()?,
            outcome: &self.cached.as_ref()?.outcome,
            selection: &self.selection,
            settings: &self.settings,
        })
    }

    fn report_progress(&mut self) {
        self.silent_since = Instant::now();
        self.is_reporting_progress = true;
        (self.listener)(Event::Running(self.session.steps()));
    }

    fn stop_progress(&mut self) {
        if self.is_reporting_progress {
            self.is_reporting_progress = false;
            (self.listener)(Event::Stopped);
        }
    }

    /// Forgets all that a panic may have left half updated, so that the next
    /// edit starts clean. Until then there are no values.
    fn recover(&mut self) {
        self.cached = None;
        self.analysis = None;
        self.questions = Vec::new();
        self.session = Session::new(self.settings.limits);
        self.stop_progress();
    }
}
