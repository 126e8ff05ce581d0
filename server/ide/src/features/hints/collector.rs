//! Gathers hints, and keeps count of what each line has.
//!
//! The setting `hints.width` limits one hint. The hints of a line also share
//! what its code leaves of the screen, so a long line gets shorter hints.

use filbert_dynamics::Value;
use filbert_statics::TypeScopes;
use filbert_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::Hint;
use crate::{
    document::text::cut,
    live::{Live, display::BYTES_PER_COLUMN},
};

/// The columns of code beside which a hint may have its full width. With the
/// default width, a line and its hints then take 120 columns.
const CODE_WIDTH: usize = 48;

/// The columns between two hints, and before the first.
const GAP: usize = 2;

/// The hints for some lines, while they are being added.
pub(super) struct HintCollector<'a> {
    pub live: Live<'a>,
    pub scopes: TypeScopes<'a>,
    /// The whole lines that hints are wanted for.
    pub view: TextRange,
    /// The hints so far.
    pub hints: Vec<Hint>,
    /// What the hints so far say at the end of each line.
    lines: FxHashMap<TextSize, LineHints>,
}

/// What the hints at the end of one line say.
#[derive(Clone, Copy, Default)]
pub(super) struct LineHints {
    /// The columns that they take.
    width: usize,
    /// Whether one of them is an error.
    pub has_error: bool,
    /// Whether they list the variables of hole instances.
    pub has_closures: bool,
    /// Whether one of them says which call of a function is selected.
    pub has_call: bool,
    /// Whether one of them is for a `let` or a branch in a call.
    pub has_detail: bool,
}

impl LineHints {
    /// Whether there is no hint yet.
    pub fn is_empty(self) -> bool {
        self.width == 0
    }
}

impl<'a> HintCollector<'a> {
    pub fn new(live: Live<'a>, view: TextRange) -> Self {
        Self {
            live,
            scopes: TypeScopes::new(&live.analysis.program),
            view,
            hints: Vec::new(),
            lines: FxHashMap::default(),
        }
    }

    /// The hints, in source order.
    pub fn into_hints(mut self) -> Vec<Hint> {
        self.hints.sort_by_key(|hint| hint.offset);
        self.hints
    }

    /// The end of the line that holds an offset, if hints are wanted there.
    pub fn line_end_in_view(&self, offset: TextSize) -> Option<TextSize> {
        if !self.view.contains_inclusive(offset) {
            return None;
        }
        Some(self.live.analysis.lines.line_range(offset).end())
    }

    /// What has been said at the end of a line.
    pub fn line(&mut self, end: TextSize) -> &mut LineHints {
        self.lines.entry(end).or_default()
    }

    /// The columns of the screen that are still free on a line.
    pub fn free_width(&self, end: TextSize) -> usize {
        let screen = CODE_WIDTH + self.live.settings.width;
        let code = &self.live.analysis.text()[self.live.analysis.lines.line_range(end)];
        let code = &code[..code.floor_char_boundary(BYTES_PER_COLUMN * screen)];
        let hints = self.lines.get(&end).map_or(0, |line| line.width);
        screen.saturating_sub(code.width() + hints + GAP)
    }

    /// The columns for the next hint on a line, if `reserved` are to be left
    /// for later ones. On a full line, it still gets half the usual width.
    pub fn room(&self, end: TextSize, reserved: usize) -> usize {
        let width = self.live.settings.width;
        self.free_width(end).saturating_sub(reserved).clamp(width / 2, width)
    }

    /// Prints enough of a value to fill a hint.
    pub fn print(&self, value: &Value) -> String {
        self.live
            .outcome
            .print(value, BYTES_PER_COLUMN * self.live.settings.width)
    }

    /// Whether a value tells nothing that its line does not: it is a hole of
    /// that line, or is stuck on the error that the line shows.
    pub fn is_evident(&mut self, end: TextSize, value: &Value) -> bool {
        let outcome = self.live.outcome;
        let line = self.live.analysis.lines.line_range(end);
        let is_own_hole = outcome
            .as_instance(value)
            .is_some_and(|id| line.contains_range(outcome.holes[id.hole].named.range));
        is_own_hole || (value.is_stuck() && self.line(end).has_error)
    }

    /// Adds a hint at the end of a line, cut to the room there.
    pub fn add(&mut self, end: TextSize, label: &str, tooltip: Option<String>) {
        self.add_whole(end, &cut(label, self.room(end, 0)), tooltip);
    }

    /// Adds a hint at the end of a line, cut only to the usual width.
    pub fn add_whole(&mut self, end: TextSize, label: &str, tooltip: Option<String>) {
        let label = cut(label, self.live.settings.width);
        self.line(end).width += label.width() + GAP;
        self.hints.push(Hint { offset: end, label, tooltip, is_type: false });
    }
}
