//! Waits for answers about calls, which take a rerun of their item.

use filbert_ide::{Outcome, calls::Traced};

use super::{interrupt, status_line::StatusLine};

/// How many slices a rerun still gets after Ctrl-C. That is a fraction of a
/// second, and mostly enough to show how an endless recursion began.
const SLICES_AFTER_INTERRUPT: usize = 200;

/// Asks a question until nothing that it needs is pending. There is no answer
/// if Ctrl-C comes first, or if items that still run are short of memory.
pub fn wait_for<T>(outcome: &Outcome, question: impl Fn() -> Traced<T>) -> Option<T> {
    let tracer = outcome.calls().tracer();
    let mut status = StatusLine::new();
    let mut slices_left = SLICES_AFTER_INTERRUPT;
    loop {
        // Nothing is answered on the spot, as Ctrl-C could not stop that.
        tracer.allow(0);
        if let Ok(answer) = question() {
            return Some(answer);
        }
        if !tracer.has_work() {
            return None;
        }
        while tracer.has_work() {
            if interrupt::is_pressed() {
                slices_left = slices_left.checked_sub(1)?;
            }
            tracer.advance();
            status.show(|| "Following the calls. Ctrl-C stops it.".into());
        }
    }
}
