//! Looks into a pass that is under way, and hurries it on.
//!
//! An editor goes around any item that takes more than a few milliseconds. The
//! command line would rather run the items in order, show each as it finishes,
//! and decide by the clock when one has had its chance. These methods are for
//! it alone.

use super::Session;
use crate::outcome::{ItemOutcome, Outcome, Pause};

#[doc(hidden)]
impl Session {
    /// The index of the running item for which later items are waiting.
    pub fn awaited_item(&self) -> Option<usize> {
        let pass = self.pass.as_ref().filter(|pass| pass.is_waiting)?;
        self.is_running(pass.next).then_some(pass.next)
    }

    /// Whether the item at an index has started, and is neither finished nor
    /// paused.
    pub fn is_running(&self, item: usize) -> bool {
        self.items[item].is_running()
    }

    /// Lets later items go ahead of the item at an index, which runs on.
    pub fn go_around(&mut self, item: usize) {
        if let Some(job) = &mut self.items[item].job {
            job.is_gone_around = true;
        }
    }

    /// As [`outcome`](Self::outcome), but also in the middle of a pass. The
    /// items that the pass has yet to finish with count as running.
    pub fn outcome_so_far(&mut self) -> Option<Outcome> {
        let Some(pass) = &self.pass else { return self.outcome() };
        let program = self.program.clone()?;
        let awaited = self.awaited_item();

        let items = self.items.iter_mut().enumerate().map(|(index, item)| {
            if index < pass.next {
                return item.outcome();
            }
            let partial =
                if awaited == Some(index) { item.outcome().partial } else { None };
            ItemOutcome {
                run: Some(item.stand_in()),
                pause: Some(Pause::Running),
                partial,
            }
        });
        Some(Outcome::new(
            program,
            items.collect(),
            self.steps,
            None,
            self.tracer.clone(),
        ))
    }
}
