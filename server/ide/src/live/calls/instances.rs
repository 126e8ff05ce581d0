//! The hole instances that the user has chosen, in a form that outlasts edits.

use std::ops::Range;

use filbert_dynamics::InstanceId;
use filbert_statics::Program;
use filbert_syntax::Name;

use crate::{document::Analysis, live::Live};

/// How many choices are remembered. Nothing says when a hole is gone for good,
/// so without a limit the list would only grow.
const REMEMBERED_CHOICES: usize = 64;

/// The instance of one hole that the user chose.
pub(crate) struct ChosenInstance {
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

        // Only namesakes are counted: a half-typed name is a hole for a moment,
        // and must not displace the others.
        let earlier = &holes[analysis.holes_of(item).start..hole];
        let ordinal = earlier.iter().filter(|other| other.hole.name == name).count();

        Self {
            definition: first_defined(&analysis.program, item),
            name,
            ordinal,
        }
    }

    /// The first hole in a range of indexes that has this identity.
    fn find(&self, analysis: &Analysis, holes: Range<usize>) -> Option<usize> {
        let all = analysis.holes();
        let is_namesake = |&hole: &usize| {
            all[hole].hole.name == self.name
                && first_defined(&analysis.program, all[hole].item) == self.definition
        };
        let namesakes: Vec<_> = holes.filter(is_namesake).collect();
        let mut of_items =
            namesakes.chunk_by(|&first, &second| all[first].item == all[second].item);
        of_items.find_map(|of_item| of_item.get(self.ordinal).copied())
    }
}

/// Records that the user has chosen an instance.
pub(crate) fn choose(live: Live, id: InstanceId) {
    let hole = HoleIdentity::of(live.analysis, id.hole);
    let mut choices = live.selection.instances.borrow_mut();
    choices.retain(|choice| choice.hole != hole);

    // The oldest choice is the likeliest to be for a hole that is gone.
    if choices.len() == REMEMBERED_CHOICES {
        choices.remove(0);
    }
    choices.push(ChosenInstance { hole, index: id.index });
}

/// The instance that was chosen last, among those of the holes in a range of
/// indexes that `is_wanted` accepts. The range must be that of whole items.
pub(crate) fn last_chosen(
    live: Live,
    holes: Range<usize>,
    is_wanted: impl Fn(usize) -> bool,
) -> Option<InstanceId> {
    let choices = live.selection.instances.borrow();
    let mut found = choices
        .iter()
        .rev()
        .filter_map(|choice| choice.hole.find(live.analysis, holes.clone()));
    chosen_or_first(live, found.find(|&hole| is_wanted(hole))?)
}

/// Where a hole is in the list of choices: the higher, the more recent.
pub(crate) fn position_of_choice(live: Live, hole: usize) -> Option<usize> {
    let choices = live.selection.instances.borrow();
    // Mostly nothing is chosen, and the hole need not be identified.
    if choices.is_empty() {
        return None;
    }
    let hole = HoleIdentity::of(live.analysis, hole);
    choices.iter().position(|choice| choice.hole == hole)
}

/// Whether the last choice of an instance was for this hole.
pub(crate) fn is_chosen_last(live: Live, hole: usize) -> bool {
    let count = live.selection.instances.borrow().len();
    position_of_choice(live, hole).is_some_and(|position| position + 1 == count)
}

/// The instance of a hole that was chosen, or else its first. There is none if
/// evaluation has not reached the hole.
pub(crate) fn chosen_or_first(live: Live, hole: usize) -> Option<InstanceId> {
    let last = live.outcome.holes[hole].instance_count().checked_sub(1)?;
    let chosen = match position_of_choice(live, hole) {
        Some(position) => live.selection.instances.borrow()[position].index,
        None => 0,
    };
    // An edit may have left the hole with fewer instances.
    Some(InstanceId { hole, index: chosen.min(last) })
}

/// The first variable that an item defines, by which the item is known.
pub(super) fn first_defined(program: &Program, item: usize) -> Option<Name> {
    let core = &program.items[item].checked.core;
    core.exports.first().map(|&local| core[local].name)
}
