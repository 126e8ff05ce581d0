//! Makes room for the items that run out of memory.
//!
//! An item is to stay paused only if it does not fit beside the values of the
//! items before it. A session holds much more than those, and gives it up in
//! this order:
//!
//! | What | When |
//! |---|---|
//! | *Spare* memory: old runs, forerunners, the calls of paused jobs | At once. |
//! | The calls of other running jobs | The item is *postponed* until they end. |
//! | The runs of later items, and what replays have left in earlier ones | Once nothing is running. They then run again. |
//!
//! A job that is paused all the same notes its *crowd*: the memory that was in
//! use without it. It starts again in any version that has a smaller crowd, as
//! when the item that held the memory has been deleted, shrunk or moved down.

use filbert_vm::memory;

use super::{Pass, Session, item::ItemState, job::Job};
use crate::outcome::Pause;

/// Memory is worth a second try if it is more than one part in this many of the
/// limit. With less, an item would most likely run out again.
const NOTABLE_DIVISOR: usize = 64;

impl Session {
    /// Deals with an item that has just run out of memory. Its job is dropped
    /// for the next pass to start a new one, or is postponed, or is paused.
    pub(super) fn make_room(&mut self, index: usize) {
        let notable = self.notable_bytes();
        if let Some(job) = &mut self.items[index].job {
            job.abandon();
        }

        // Mostly the item alone has filled the memory, by an endless recursion.
        // The old runs are then kept for the edit that mends it.
        let used_before = memory::used();
        if used_before > notable {
            self.free_spare_memory();
        }
        let freed = used_before - memory::used();

        let jobs = self.items.iter().filter_map(|item| item.job.as_deref());
        let running: usize = jobs.filter(|job| job.is_running()).map(Job::bytes).sum();

        let item = &mut self.items[index];
        if freed > notable {
            item.job = None;
        } else if running <= notable
            && let Some(job) = &mut item.job
        {
            job.free_spare_memory();
            job.pause = Pause::OutOfMemory;
            job.crowd = memory::used();
        }
        self.revision += 1;
    }

    /// Starts a pass for the first item that lacked memory and now has more, if
    /// there is one. Nothing may be running.
    pub(super) fn retry_with_more_room(&mut self) {
        let is_postponed =
            |item: &&mut ItemState| item.job.as_deref().is_some_and(Job::is_postponed);
        if let Some(item) = self.items.iter_mut().find(is_postponed) {
            item.job = None;
            self.pass = Some(Pass::default());
            return;
        }

        // What an item has room for depends only on those before it. So one
        // sweep is enough, and the tries come to an end.
        while self.pass.is_none() && self.next_to_retry < self.items.len() {
            self.retry_if_less_crowded(self.next_to_retry);
            self.next_to_retry += 1;
        }
    }

    /// Starts a pass for the item at `index`, if it is paused for memory and
    /// its crowd can be made smaller.
    fn retry_if_less_crowded(&mut self, index: usize) {
        let notable = self.notable_bytes();
        let crowd = match &self.items[index].job {
            Some(job) if job.pause == Pause::OutOfMemory && job.crowd > notable => {
                job.crowd
            }
            _ => return,
        };
        self.free_spare_memory();

        // A run that resumed another keeps every value that its replay made.
        let is_bloated = |item: &ItemState| item.is_resumed() && item.bytes() > notable;
        let first_bloated = self.items[..index].iter().position(is_bloated);
        let evictable = &mut self.items[first_bloated.unwrap_or(index + 1)..];
        let evictable_bytes: usize = evictable.iter().map(ItemState::bytes).sum();
        if memory::used().saturating_sub(evictable_bytes) + notable >= crowd {
            return;
        }

        let mut pass = Pass::default();
        if evictable_bytes > notable {
            evictable.iter_mut().for_each(ItemState::forget_all_runs);

            // If later items went ahead, they would take the memory back.
            pass.goes_ahead_from = index + 1;
        }
        self.items[index].job = None;
        self.pass = Some(pass);
    }

    /// Frees all that only saves time.
    fn free_spare_memory(&mut self) {
        self.tracer.give_way();
        self.orphans.clear();
        self.items.iter_mut().for_each(ItemState::free_spare_memory);
    }

    fn notable_bytes(&self) -> usize {
        self.limits.memory / NOTABLE_DIVISOR
    }
}
