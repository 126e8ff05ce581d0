//! The thread that owns the values.

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, TryRecvError},
    },
    time::{Duration, Instant},
};

use filbert_dynamics::{Outcome, Progress, Session};

use super::{Event, Listener, Live, Order, Question, Selection, Wait, guarded};
use crate::{document::Analysis, live::Settings};

/// How long a run may take before what it has so far is shown, so that quick ones never flicker.
const PATIENCE: Duration = Duration::from_millis(80);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(300);

struct Evaluator<'a> {
    session: Session,
    settings: Settings,
    selection: Selection,
    analysis: Option<Arc<Analysis>>,
    /// With the session's revision that it is of.
    outcome: Option<(u64, Outcome)>,
    questions: Vec<(Wait, Question)>,
    listener: &'a Listener,
    /// The revision that the listener last heard of, and when.
    shown: (Option<u64>, Instant),
    last_progress: Instant,
    reports_progress: bool,
}

pub(super) fn serve(orders: &Receiver<Order>, settings: Settings, listener: &Listener) {
    let mut evaluator = Evaluator {
        session: Session::new(settings.limits),
        settings,
        selection: Selection::default(),
        analysis: None,
        outcome: None,
        questions: Vec::new(),
        listener,
        shown: (None, Instant::now()),
        last_progress: Instant::now(),
        reports_progress: false,
    };
    let mut is_idle = true;
    loop {
        let order = if is_idle {
            orders.recv().map_err(|_| TryRecvError::Disconnected)
        } else {
            orders.try_recv()
        };
        let work = match order {
            Err(TryRecvError::Disconnected) => return evaluator.stop_progress(),
            // A slow item rests meanwhile, and leaves the processor to the keystroke.
            Ok(Order::Expect) => Some(is_idle || evaluator.has_only_slow_work()),
            Ok(order) => guarded("an order", || evaluator.obey(order)).map(|()| false),
            Err(TryRecvError::Empty) => guarded("evaluation", || evaluator.work()),
        };
        is_idle = work.unwrap_or_else(|| evaluator.recover());
    }
}

impl Evaluator<'_> {
    fn obey(&mut self, order: Order) {
        if !matches!(order, Order::Ask(..) | Order::Lend(_)) {
            self.shown = (None, Instant::now());
            self.outcome = None;
        }
        match order {
            Order::Load(analysis) => {
                self.session.load(analysis.program.clone());
                self.analysis = Some(analysis);
            }
            Order::Configure(settings) => {
                self.session.set_limits(settings.limits);
                self.settings = settings;
            }
            Order::Expect => {}
            Order::Lend(trial) => trial(&self.session),
            Order::Control(order) => order(&mut self.session),
            Order::Ask(wait, question) => {
                self.questions.push((wait, question));
                // Were it to wait for a gap between orders, a stream of edits could starve it.
                if self.session.progress() == Progress::Finished {
                    self.answer(Progress::Finished);
                }
            }
        }
        if !self.reports_progress {
            self.last_progress = Instant::now();
        }
    }

    fn has_only_slow_work(&self) -> bool {
        self.session.progress() == Progress::Running
            && self.questions.iter().all(|question| question.0 == Wait::Finish)
    }

    /// Does one slice, and says whether nothing is left to do.
    fn work(&mut self) -> bool {
        let progress = self.session.advance();
        if progress != Progress::Working {
            self.answer(progress);
            let is_due =
                progress == Progress::Finished || self.shown.1.elapsed() > PATIENCE;
            if is_due && self.shown.0 != Some(self.session.revision()) {
                self.shown = (Some(self.session.revision()), Instant::now());
                let listener = self.listener;
                self.live()
                    .into_iter()
                    .for_each(|live| listener(Event::Evaluated(live)));
            }
        }
        if progress == Progress::Finished {
            self.stop_progress();
        } else if self.last_progress.elapsed() > PROGRESS_INTERVAL {
            (self.last_progress, self.reports_progress) = (Instant::now(), true);
            (self.listener)(Event::Running(self.session.steps()));
        }
        progress == Progress::Finished
    }

    fn answer(&mut self, progress: Progress) {
        let is_ready = |question: &mut (Wait, _)| {
            question.0 == Wait::Outcome || progress == Progress::Finished
        };
        for (_, question) in self.questions.extract_if(.., is_ready).collect::<Vec<_>>() {
            if self.live().and_then(|live| guarded("a request", || question(live)))
                == Some(true)
            {
                self.shown.0 = None;
            }
        }
    }

    fn live(&mut self) -> Option<Live<'_>> {
        let revision = self.session.revision();
        if self.outcome.as_ref().is_none_or(|known| known.0 != revision) {
            self.outcome = self.session.outcome().map(|outcome| (revision, outcome));
        }
        Some(Live {
            analysis: self.analysis.as_ref()?,
            outcome: &self.outcome.as_ref()?.1,
            selection: &self.selection,
            settings: &self.settings,
        })
    }

    fn stop_progress(&mut self) {
        if std::mem::take(&mut self.reports_progress) {
            (self.listener)(Event::Stopped);
        }
    }

    /// Forgets everything, so that the next edit starts clean. Until then there are no values.
    fn recover(&mut self) -> bool {
        (self.outcome, self.analysis, self.questions) = (None, None, Vec::new());
        self.session = Session::new(self.settings.limits);
        self.stop_progress();
        true
    }
}
