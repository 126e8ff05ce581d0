//! Inlay hints: the values of items and of calls, closures at holes, probes and
//! tests.
//!
//! Hints about values go at the end of their line, so that they never push the
//! code aside. Here each is in guillemets:
//!
//! ```text
//! let rate = 2 + 1 in       «= 3»
//! let f = fun n ->          «n = 4 ⇒ 12 + ?1:1» «call 1 of 1»
//!   let m = n * rate in     «= 12»
//!   m + ?                   «?1:1 m = 12, n = 4»
//! in
//! test rate == 2 end;       «✗ 3 ≠ 2»
//! f(4)                      «⇒ 12 + ?1:1»
//! ```
//!
//! `collector` keeps the hints of a line within the screen. Each other file
//! adds one kind of hint.

mod calls;
mod collector;
mod holes;
mod items;
mod probes;
mod types;

use filbert_syntax::{TextRange, TextSize};

use self::collector::HintCollector;
use crate::live::{CallSettings, Live};

/// A label that an editor draws into the text.
#[derive(Debug)]
pub struct Hint {
    /// Where the label is drawn.
    pub offset: TextSize,
    /// The text of the hint, on one line.
    pub label: String,
    /// A longer text, for when the pointer rests on the label.
    pub tooltip: Option<String>,
    /// Whether it is a type annotation, which is drawn right against its name.
    pub is_type: bool,
}

/// The hints on the lines that a range touches, in source order, without those
/// that show the selected call of each function.
pub fn hints(live: Live, range: TextRange) -> Vec<Hint> {
    hints_with(live, CallSettings { hints: false, ..CallSettings::default() }, range)
}

/// The hints on the lines that a range touches, in source order.
#[doc(hidden)]
pub fn hints_with(
    live: Live,
    call_settings: CallSettings,
    range: TextRange,
) -> Vec<Hint> {
    let settings = live.settings;
    let program = &live.analysis.program;
    let lines = &live.analysis.lines;
    let view = lines.line_range(range.start()).cover(lines.line_range(range.end()));
    let items = program.item_at(view.start())..=program.item_at(view.end());

    // Hints at the end of one line stay in the order in which they are added,
    // and a later one knows what the earlier ones have said.
    let mut collector = HintCollector::new(live, view);
    if settings.test_hints {
        collector.add_tests(&items);
    }
    if settings.probe_hints {
        collector.add_probes();
    }
    if settings.hole_hints {
        for hole in items.clone().flat_map(|item| live.analysis.holes_of(item)) {
            collector.add_hole(hole);
        }
    }
    for item in items {
        if settings.value_hints {
            collector.add_item(item);
        }
        if settings.type_hints {
            collector.add_types(item);
        }
    }
    if call_settings.hints {
        collector.add_calls();
    }
    collector.into_hints()
}
