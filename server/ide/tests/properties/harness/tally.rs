//! Counts what a property really checked, so that skipping too much fails it.

use std::cell::Cell;

use super::effort;

/// A count of one kind of check, over all the cases of a property.
pub struct Tally {
    /// What is counted, as in "results compared".
    subject: &'static str,
    count: Cell<u32>,
}

impl Tally {
    /// Starts to count `subject`, from zero.
    pub fn of(subject: &'static str) -> Self {
        Self { subject, count: Cell::new(0) }
    }

    /// Counts one more.
    pub fn add(&self) {
        self.count.set(self.count.get() + 1);
    }

    /// Fails the test if the count is under `least` times the effort.
    ///
    /// Set `least` to about four fifths of the usual count, which
    /// `--nocapture` shows. That leaves room for a change to the generator.
    #[track_caller]
    pub fn require(&self, least: u32) {
        let count = self.count.get();
        let needed = least * effort();
        let summary = format!("{}: {count}, of {needed} needed", self.subject);
        println!("{summary}");
        assert!(count >= needed, "The property checked too little. {summary}");
    }
}
