//! Which instance of each hole the user is looking at.
//!
//! Evaluating `map([4, 5], fun n -> ?)` reaches its hole twice, so the hole has
//! the instances `1:1` and `1:2`. Hints, hover and completion show the values
//! of the *selected* one. That is the one in the [selected call](super::calls)
//! of the function around the hole, and to choose an instance selects its call.

use std::{cell::RefCell, cmp::Reverse};

use filbert_dynamics::InstanceId;
use filbert_syntax::TextSize;
use serde::{Deserialize, Serialize};

use super::{
    Live,
    calls::{
        Function,
        focus::{self, Choice},
        instances::{self, ChosenInstance, chosen_or_first, position_of_choice},
        selected_call,
    },
};
use crate::document::Analysis;

/// The instances and the call that the user has chosen to look at. It outlasts
/// edits.
#[derive(Default)]
pub struct Selection {
    /// At most one choice for each hole, the most recent last.
    pub(super) instances: RefCell<Vec<ChosenInstance>>,
    /// The last choice of any kind.
    pub(super) focus: RefCell<Option<Choice>>,
}

/// An instance of a hole, as a client names it. It holds for one version of the
/// text.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct InstanceRef {
    /// An index into the file's holes.
    pub hole: usize,
    /// An index into that hole's instances.
    pub index: usize,
}

impl InstanceRef {
    pub(crate) fn of(id: InstanceId) -> Self {
        Self { hole: id.hole, index: id.index }
    }
}

/// Records that the user has chosen an instance, and so its call.
pub(crate) fn choose(live: Live, id: InstanceId) {
    instances::choose(live, id);
    focus::choose(live, Choice::Instance);
}

/// The instance of a hole in the selected call, or else the one that was
/// chosen, or else its first. There is none if evaluation has not reached the
/// hole.
pub(crate) fn selected(live: Live, hole: usize) -> Option<InstanceId> {
    let own = chosen_or_first(live, hole)?;
    if live.outcome.holes[hole].instance_count() == 1 {
        return Some(own);
    }

    // The focus leads back to its own instance, which spares the search.
    if focus::is_on_instance(live) && instances::is_chosen_last(live, hole) {
        return Some(own);
    }
    Some(in_selected_call(live, hole).unwrap_or(own))
}

/// The instance of a hole that the selected call reached, unless that is
/// pending.
fn in_selected_call(live: Live, hole: usize) -> Option<InstanceId> {
    let function = Function::holding(live.outcome, live.outcome.holes[hole].named.range)?;
    let call = selected_call(live, function).ok()??;
    live.outcome.calls().instance_in(&call.record, hole)
}

/// Every instance of a hole, starting at the selected one and going round.
pub(crate) fn instances_from_selected(
    live: Live,
    hole: usize,
) -> impl Iterator<Item = InstanceId> + use<> {
    let count = live.outcome.holes[hole].instance_count();
    let first = selected(live, hole).map_or(0, |id| id.index);
    (first..count)
        .chain(0..first)
        .map(move |index| InstanceId { hole, index })
}

/// The instance that comes `step` places after another of its hole, going
/// round.
pub(crate) fn neighbour(live: Live, id: InstanceId, step: i32) -> InstanceId {
    let count = live.outcome.holes[id.hole].instance_count() as i64;
    let index = (id.index as i64 + i64::from(step)).rem_euclid(count);
    InstanceId { hole: id.hole, index: index as usize }
}

/// The instance that a cursor most likely means, among the selected instances
/// of the holes of its item that pass `fits`.
///
/// The most recent choice wins, and otherwise the nearest hole.
pub(crate) fn nearest_instance(
    live: Live,
    offset: TextSize,
    fits: impl Fn(InstanceId) -> bool,
) -> Option<InstanceId> {
    let analysis = live.analysis;
    analysis
        .holes_of(analysis.program.item_at(offset))
        .filter_map(|hole| selected(live, hole))
        .filter(|&id| fits(id))
        .min_by_key(|id| {
            let recency = position_of_choice(live, id.hole);
            (Reverse(recency), distance_to_hole(analysis, id.hole, offset))
        })
}

/// The hole that an inspector shows for a cursor: the one at the cursor, or
/// else the nearest in its item, or else the nearest in the file.
pub(crate) fn inspected_hole(live: Live, offset: TextSize) -> Option<usize> {
    let analysis = live.analysis;
    if let Some(hole) = analysis.open_hole_at(offset) {
        return Some(hole);
    }

    let distance = |hole: &usize| distance_to_hole(analysis, *hole, offset);
    let item = analysis
        .program
        .item_at(offset)
        .min(analysis.program.last_expression());
    let in_item = analysis.holes_of(item);
    if let Some(hole) = in_item.min_by_key(distance) {
        return Some(hole);
    }

    (0..analysis.holes().len())
        .filter(|&hole| is_inspected_from_afar(live, hole))
        .min_by_key(distance)
}

/// Whether a hole is part of what a cursor is in: the outermost function there,
/// or else the item's own code with the functions in it.
pub(crate) fn is_near(live: Live, hole: usize, offset: TextSize) -> bool {
    let named = &live.analysis.holes()[hole];
    match Function::at_cursor(live.outcome, offset).map(Function::outermost) {
        _ if live.analysis.open_hole_at(offset) == Some(hole) => true,
        Some(outermost) => outermost.range().contains_range(named.range),
        None => named.item == live.analysis.program.item_at(offset),
    }
}

/// Whether a hole is worth showing for a cursor in another item. One in the
/// result must be written out and reached, since a file that ends in `in` or
/// `;` has a hole for its result that nobody meant.
fn is_inspected_from_afar(live: Live, hole: usize) -> bool {
    let named = &live.analysis.holes()[hole];
    if named.item < live.analysis.result_item() {
        return true;
    }
    !named.range.is_empty() && live.outcome.holes[hole].instance_count() > 0
}

/// The number of bytes between an offset and the start of a hole.
fn distance_to_hole(analysis: &Analysis, hole: usize, offset: TextSize) -> u32 {
    let start = analysis.holes()[hole].range.start();
    u32::from(start).abs_diff(offset.into())
}
