//! Which instance of each hole the user is looking at.
//!
//! Evaluating `map([4, 5], fun n -> ?)` reaches its hole twice, so the hole has
//! the instances `1:1` and `1:2`. Hints, hover and completion show the values
//! of the *selected* one. That is the first, until the user chooses another.

use std::{cell::RefCell, cmp::Reverse};

use filbert_dynamics::InstanceId;
use filbert_syntax::{Name, TextSize};
use serde::{Deserialize, Serialize};

use super::Live;
use crate::document::Analysis;

/// How many choices are remembered. Nothing says when a hole is gone for good,
/// so without a limit the list would only grow.
const REMEMBERED_CHOICES: usize = 64;

/// The instances that the user has chosen to look at. It outlasts edits.
#[derive(Default)]
pub struct Selection(
    /// At most one choice for each hole, the most recent last.
    RefCell<Vec<ChosenInstance>>,
);

struct ChosenInstance {
    hole: HoleIdentity,
    /// An index into the hole's instances, as they were when it was chosen.
    index: usize,
}

/// Names a hole in a way that most edits leave alone, unlike its number or its
/// offset.
#[derive(PartialEq)]
struct HoleIdentity {
    /// The first variable that the hole's item defines.
    definition: Option<Name>,
    /// The name written after the `?`, or the name that is unbound.
    name: Option<Name>,
    /// How many of the item's holes of that name come before this one.
    ordinal: usize,
}

impl HoleIdentity {
    fn of(analysis: &Analysis, hole: usize) -> Self {
        let holes = analysis.holes();
        let item = holes[hole].item;
        let name = holes[hole].hole.name;
        let core = &analysis.program.items[item].checked.core;

        // Only namesakes are counted: a half-typed name is a hole for a moment,
        // and must not displace the others.
        let earlier = &holes[analysis.holes_of(item).start..hole];
        let ordinal = earlier.iter().filter(|other| other.hole.name == name).count();

        let definition = core.exports.first().map(|&local| core[local].name);
        Self { definition, name, ordinal }
    }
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

/// Records that the user has chosen an instance.
pub(crate) fn choose(live: Live, id: InstanceId) {
    let hole = HoleIdentity::of(live.analysis, id.hole);
    let mut choices = live.selection.0.borrow_mut();
    choices.retain(|choice| choice.hole != hole);

    // The oldest choice is the likeliest to be for a hole that is gone.
    if choices.len() == REMEMBERED_CHOICES {
        choices.remove(0);
    }
    choices.push(ChosenInstance { hole, index: id.index });
}

/// Whether the user has chosen an instance of a hole.
pub(crate) fn has_choice(live: Live, hole: usize) -> bool {
    position_of_choice(live, hole).is_some()
}

/// Where a hole is in the list of choices: the higher, the more recent.
fn position_of_choice(live: Live, hole: usize) -> Option<usize> {
    let choices = live.selection.0.borrow();
    // Mostly nothing is chosen, and the hole need not be identified.
    if choices.is_empty() {
        return None;
    }
    let hole = HoleIdentity::of(live.analysis, hole);
    choices.iter().position(|choice| choice.hole == hole)
}

/// The instance of a hole that was chosen, or else its first. There is none if
/// evaluation has not reached the hole.
pub(crate) fn selected(live: Live, hole: usize) -> Option<InstanceId> {
    let last = live.outcome.holes[hole].instance_count().checked_sub(1)?;
    let chosen = match position_of_choice(live, hole) {
        Some(position) => live.selection.0.borrow()[position].index,
        None => 0,
    };
    // An edit may have left the hole with fewer instances.
    Some(InstanceId { hole, index: chosen.min(last) })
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
pub(crate) fn hole_in_focus(live: Live, offset: TextSize) -> Option<usize> {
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
        .filter(|&hole| draws_focus_from_afar(live, hole))
        .min_by_key(distance)
}

/// Whether a hole is worth showing for a cursor in another item. One in the
/// result must be written out and reached, since a file that ends in `in` or
/// `;` has a hole for its result that nobody meant.
fn draws_focus_from_afar(live: Live, hole: usize) -> bool {
    let named = &live.analysis.holes()[hole];
    if named.item < live.analysis.result_item() {
        return true;
    }
    !named.range.is_empty() && selected(live, hole).is_some()
}

/// The number of bytes between an offset and the start of a hole.
fn distance_to_hole(analysis: &Analysis, hole: usize, offset: TextSize) -> u32 {
    let start = analysis.holes()[hole].range.start();
    u32::from(start).abs_diff(offset.into())
}
