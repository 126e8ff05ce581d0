//! The methods of [`Live`].
//!
//! Each hands over to the module that does the job. They are here, above all
//! the folders, because some return wire formats, which `live` must not know.
//! Code inside the crate calls those modules directly.

use filbert_dynamics::InstanceId;
use filbert_syntax::TextSize;

use crate::{
    live::{InstanceRef, Live, selection},
    wire::{
        calls::value_at_cursor,
        inspector::{self, Expansion, Inspection, Overview, Root},
    },
};

impl Live<'_> {
    /// The instance of a hole in the selected call, or else the one that was
    /// chosen, or else its first. There is none if the hole is not reached.
    pub fn selected(&self, hole: usize) -> Option<InstanceId> {
        selection::selected(*self, hole)
    }

    /// Makes an instance the selected one of its hole.
    pub fn select(&self, id: InstanceId) {
        selection::choose(*self, id);
    }

    /// The index of the hole that an inspector shows for a cursor: the one at
    /// the cursor, or else the nearest in its item, or else in the file.
    pub fn focus(&self, offset: TextSize) -> Option<usize> {
        selection::inspected_hole(*self, offset)
    }

    /// The instance that comes `step` places after the selected one of the hole
    /// in focus, going round.
    pub fn neighbour(&self, offset: TextSize, step: i32) -> Option<InstanceRef> {
        let selected = self.selected(self.focus(offset)?)?;
        Some(InstanceRef::of(selection::neighbour(*self, selected, step)))
    }

    /// The state of evaluation, and the marks to draw in the text.
    pub fn overview(&self) -> Overview {
        inspector::overview(*self)
    }

    /// What an inspector shows for a cursor. Each of the `watches` is an
    /// expression, to be evaluated at the inspected hole.
    pub fn inspect(&self, offset: TextSize, watches: &[String]) -> Inspection {
        inspector::inspect(*self, offset, watches)
    }

    /// A page of the elements or fields of a value, from the one at index
    /// `start` on. The value is found by taking, from `root`, the element or
    /// field at each index of `path` in turn.
    pub fn expand(
        &self,
        offset: TextSize,
        root: &Root,
        path: &[usize],
        start: usize,
    ) -> Option<Expansion> {
        inspector::expand(*self, offset, root, path, start)
    }

    /// As [`expand`](Self::expand), from the value at the cursor.
    #[doc(hidden)]
    pub fn expand_cursor(
        &self,
        offset: TextSize,
        path: &[usize],
        start: usize,
    ) -> Option<Expansion> {
        inspector::expand_value(
            self.outcome,
            value_at_cursor(*self, offset)?,
            path,
            start,
        )
    }

    /// Whether the inspected hole is in the function, or else the item, that
    /// the cursor is in.
    #[doc(hidden)]
    pub fn is_inspected_hole_near(&self, offset: TextSize) -> bool {
        self.focus(offset)
            .is_some_and(|hole| selection::is_near(*self, hole, offset))
    }
}
