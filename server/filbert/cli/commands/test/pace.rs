//! Decides by the clock when a run goes around a slow item, and when what it
//! has found so far is printed.

use std::{
    io,
    time::{Duration, Instant},
};

use filbert_dynamics::memory_used;
use filbert_ide::{Outcome, Progress, Session};

use crate::cli::slow::PATIENCE;

/// The time before the first look at a run. A quick one is over by then, and
/// prints all its tests in source order.
const FIRST_LOOK: Duration = Duration::from_millis(300);

/// The least time between two looks, which is too short to notice.
const LOOK_INTERVAL: Duration = Duration::from_millis(50);

/// A run works at least this many times as long as its last look took. A look
/// reads all that the run has recorded, which may be much.
const WORK_PER_LOOK: u32 = 10;

/// An item that takes this many more bytes during its head start gets another.
/// It will soon finish or reach the limit on memory, and until then it would
/// crowd out whatever ran beside it.
const GROWTH_BYTES: usize = 32 << 20;

/// The timing of one file's run.
pub struct Pace {
    /// How many earlier files are still running.
    slow_files: usize,
    /// The items that have been gone around, and may still be running.
    slow_items: Vec<usize>,
    head_start: Option<HeadStart>,
    next_look: Instant,
    /// Whether the run has got to where only slow items are left.
    has_waited: bool,
}

/// The time for which an item runs alone.
struct HeadStart {
    item: usize,
    end: Instant,
    /// The bytes in use at its start.
    memory: usize,
}

impl Pace {
    /// The timing for a file that starts beside this many slow ones.
    pub fn new(slow_files: usize) -> Self {
        Self {
            slow_files,
            slow_items: Vec::new(),
            head_start: None,
            next_look: Instant::now() + FIRST_LOOK,
            has_waited: false,
        }
    }

    /// Lets later items go ahead of one that has had its head start.
    pub fn go_around_if_slow(&mut self, session: &mut Session) {
        let Some(item) = session.awaited_item() else { return };
        if let Some(head_start) = self.head_start.as_ref().filter(|it| it.item == item) {
            if Instant::now() < head_start.end {
                return;
            }
            if memory_used() < head_start.memory + GROWTH_BYTES {
                session.go_around(item);
                self.slow_items.push(item);
                self.head_start = None;
                return;
            }
        }

        // One endless function makes many tests endless, so each slow item
        // shortens the wait for the next.
        self.slow_items.retain(|&slow| session.is_running(slow));
        let slow_count = self.slow_files + self.slow_items.len();
        let end = Instant::now() + PATIENCE / (1 + slow_count as u32);
        self.head_start = Some(HeadStart { item, end, memory: memory_used() });
    }

    /// Shows the outcome so far to `print`, if it is time to.
    pub fn look_if_due(
        &mut self,
        session: &mut Session,
        print: impl FnOnce(&Outcome) -> io::Result<()>,
    ) -> io::Result<()> {
        // When only slow items are left, the next file starts. What this one
        // has found is printed first.
        let is_waiting = session.progress() == Progress::Running;
        let is_first_wait = is_waiting && !self.has_waited;
        self.has_waited |= is_waiting;

        let start = Instant::now();
        if start < self.next_look && !is_first_wait {
            return Ok(());
        }
        if let Some(outcome) = session.outcome_so_far() {
            print(&outcome)?;
        }
        let rest = LOOK_INTERVAL.max(start.elapsed() * WORK_PER_LOOK);
        self.next_look = Instant::now() + rest;
        Ok(())
    }
}
