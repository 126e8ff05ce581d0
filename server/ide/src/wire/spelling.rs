//! The words that stand in JSON for the cases of the other crates' enums.

use filbert_dynamics::{Outcome, Pause, Status, Verdict};
use filbert_statics::core::HoleKind;

pub(super) fn hole_kind_name(kind: HoleKind) -> &'static str {
    match kind {
        HoleKind::Empty => "empty",
        HoleKind::NonEmpty => "nonEmpty",
        HoleKind::Unbound => "unbound",
    }
}

pub(super) fn status_name(status: Status) -> &'static str {
    match status {
        Status::Value => "value",
        Status::Indeterminate => "indeterminate",
        Status::Paused => "paused",
    }
}

pub(super) fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Passed => "passed",
        Verdict::Failed => "failed",
        Verdict::Indeterminate => "indeterminate",
    }
}

/// The status of an outcome in an editor, where an item may still be running.
pub(super) fn live_status_name(outcome: &Outcome) -> &'static str {
    let mut items = 0..outcome.program.items.len();
    let is_running = items.any(|item| outcome.pause(item) == Some(Pause::Running));
    if is_running { "running" } else { status_name(outcome.status()) }
}
