//! Says on standard error what a command is waiting for, so that an endless
//! program does not look like a command that hangs.

use std::{
    collections::{HashSet, VecDeque},
    io,
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread,
    time::{Duration, Instant},
};

use filbert_ide::{Analysis, Outcome, Session, TextRange, text::cut};

use super::{evaluate::BudgetOption, output::print_note};

/// How long a command waits before it says what for. That is when a person
/// starts to wonder.
pub const PATIENCE: Duration = Duration::from_secs(1);

/// The columns of an item that a note quotes: enough to know it by.
const QUOTED_WIDTH: usize = 60;

/// Names each item of a program that has been running for long, once.
pub struct SlowItems<'a> {
    file_name: &'a str,
    analysis: &'a Analysis,
    /// The items that have been seen running.
    seen: HashSet<usize>,
    /// Those of them that may yet have to be named, and when, soonest first.
    due: VecDeque<(Instant, usize)>,
    /// Whether the user still has to be told of `--budget`.
    owes_advice: bool,
}

impl<'a> SlowItems<'a> {
    /// Prepares to watch the run of a program.
    pub fn new(file_name: &'a str, analysis: &'a Analysis, budget: BudgetOption) -> Self {
        Self {
            file_name,
            analysis,
            seen: HashSet::new(),
            due: VecDeque::new(),
            owes_advice: !budget.is_given(),
        }
    }

    /// Looks at the session between two slices.
    pub fn watch(&mut self, session: &mut Session) {
        let now = Instant::now();
        if let Some(item) = session.awaited_item()
            && self.seen.insert(item)
        {
            self.due.push_back((now + PATIENCE, item));
        }

        while let Some((_, item)) = self.due.pop_front_if(|(due, _)| *due <= now) {
            if session.is_running(item) {
                self.name(item, session.outcome_so_far());
            } else {
                // It may run again, when a value that it went around arrives.
                self.seen.remove(&item);
            }
        }
    }

    fn name(&mut self, item: usize, outcome: Option<Outcome>) {
        let range = self.analysis.program.items[item].range();
        let mut note = format!("waiting for {}.", self.describe(range));

        // An item such as a module may hold many tests.
        let tests = outcome.as_ref().map(Outcome::tests).unwrap_or_default();
        let mut inside = tests.iter().filter(|test| range.contains_range(test.range));
        if let Some(test) = inside.find(|test| test.is_paused())
            && test.range.start() > range.start()
        {
            note +=
                &format!(" Its first unfinished test is {}.", self.describe(test.range));
        }

        if std::mem::take(&mut self.owes_advice) {
            note += " It may be slow, or endless. \
                Ctrl-C stops it, and `--budget STEPS` sets a limit.";
        }
        print_note(&note);
    }

    /// The place of some code, and how it starts.
    fn describe(&self, range: TextRange) -> String {
        let line = self.analysis.lines.line(range.start()) + 1;
        let words = self.analysis.text()[range].split_whitespace();
        let opening: Vec<_> = words.take(QUOTED_WIDTH).collect();
        format!("{}:{line}, `{}`", self.file_name, cut(&opening.join(" "), QUOTED_WIDTH))
    }
}

/// Prints a note if a piece of work takes long. It is for work that cannot look
/// at the clock itself.
pub struct Watchdog {
    /// Tells the watchdog's thread of each start of work, and of each end.
    events: Sender<()>,
}

impl Watchdog {
    /// Starts a thread, which prints the note at most once.
    pub fn start(note: &'static str) -> io::Result<Self> {
        let (events, heard) = mpsc::channel();
        thread::Builder::new().name("watchdog".into()).spawn(move || {
            while heard.recv().is_ok() {
                if heard.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    return print_note(note);
                }
            }
        })?;
        Ok(Self { events })
    }

    /// Does a piece of work under watch.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        // Sending fails once the note is printed, and nothing is left to say.
        let _ = self.events.send(());
        let result = work();
        let _ = self.events.send(());
        result
    }
}
