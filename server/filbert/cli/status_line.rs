//! A line that shows the progress of long work on a terminal.

use std::{
    io::IsTerminal,
    time::{Duration, Instant},
};

use super::output;

/// The time before the line first appears, and between its updates. Quick work
/// is over by then, and so shows nothing.
const UPDATE_INTERVAL: Duration = Duration::from_millis(400);

/// A line on standard error that is redrawn in place. It is erased when other
/// text is printed, and when it is dropped.
pub struct StatusLine {
    /// When the line may next be drawn. None if standard error is no terminal.
    next_update: Option<Instant>,
}

impl StatusLine {
    /// Starts the wait for the first update. Nothing is drawn yet.
    pub fn new() -> Self {
        let is_terminal = std::io::stderr().is_terminal();
        let next_update = is_terminal.then(|| Instant::now() + UPDATE_INTERVAL);
        Self { next_update }
    }

    /// Redraws the line if an update is due. Only then is `text` called, so
    /// this is cheap enough for a busy loop.
    pub fn show(&mut self, text: impl FnOnce() -> String) {
        if self.next_update.is_some_and(|due| Instant::now() > due) {
            self.next_update = Some(Instant::now() + UPDATE_INTERVAL);
            output::draw_status(&text());
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        output::erase_status();
    }
}
