//! Says when the search must stop.
//!
//! It stops when its time is up or the caller cancels. Once a solution has been
//! found the deadline also moves closer, since the user would rather have a
//! good answer now than a slightly better one in five seconds.

use std::time::{Duration, Instant};

use super::costs::Cost;

/// How many candidates are counted between two looks at the time and at the
/// caller, so that a cheap candidate does not pay for a look of its own.
const TICKS_PER_CHECK: u64 = 64;

/// How long the search goes on after a small solution that does not look like a
/// coincidence. It is short enough for the answer to feel immediate.
const GRACE: Duration = Duration::from_millis(150);

/// The highest cost of a solution that counts as small. Each unit above it adds
/// one more [`GRACE`]: the larger a solution, the likelier it is that a simpler
/// one is still to be found.
const SMALL_SOLUTION: Cost = 12;

/// The work in hand was abandoned, for want of time or of room.
pub(super) struct Stopped;

/// The time and the count of work, shared by all the searches for one fill.
pub(super) struct Clock<'a> {
    /// The end of the time that the caller allowed.
    limit: Instant,
    /// When to stop: `limit`, or sooner once there is a solution.
    deadline: Instant,
    /// The cost of the cheapest solution so far, or else `Cost::MAX`.
    best_cost: Cost,
    /// How many candidates have been built or tried.
    tried: u64,
    /// The caller's callback, which is told `tried` and may cancel.
    goes_on: &'a mut dyn FnMut(u64) -> bool,
    is_over: bool,
}

impl<'a> Clock<'a> {
    /// Starts a clock that runs for at most `time`.
    pub fn new(time: Duration, goes_on: &'a mut dyn FnMut(u64) -> bool) -> Self {
        let limit = Instant::now() + time;
        Self {
            limit,
            deadline: limit,
            best_cost: Cost::MAX,
            tried: 0,
            goes_on,
            is_over: false,
        }
    }

    /// Counts one candidate, and fails if there is no time for it.
    pub fn tick(&mut self) -> Result<(), Stopped> {
        self.tried += 1;
        if self.tried.is_multiple_of(TICKS_PER_CHECK) {
            return self.check();
        }
        if self.is_over { Err(Stopped) } else { Ok(()) }
    }

    /// Fails if the deadline has passed or the caller has cancelled, and from
    /// then on always fails.
    pub fn check(&mut self) -> Result<(), Stopped> {
        if Instant::now() > self.deadline || !(self.goes_on)(self.tried) {
            self.is_over = true;
        }
        if self.is_over { Err(Stopped) } else { Ok(()) }
    }

    /// Notes a solution. Its `doubt` is the part of its `cost` that was added
    /// for looking like a coincidence. The best solution so far sets the
    /// deadline: the larger or more doubtful it is, the longer a better one is
    /// looked for.
    pub fn note_solution(&mut self, cost: Cost, doubt: Cost) {
        if cost >= self.best_cost {
            return;
        }
        self.best_cost = cost;

        let excess = (cost - SMALL_SOLUTION).max(0);
        let graces = (1 + doubt + excess) as u32;
        self.deadline = self.limit.min(Instant::now() + GRACE * graces);
    }

    /// Whether a solution has been found that costs no more than `cost`.
    pub fn has_solution_within(&self, cost: Cost) -> bool {
        self.best_cost <= cost
    }

    /// How many candidates have been built or tried.
    pub fn tried(&self) -> u64 {
        self.tried
    }
}
