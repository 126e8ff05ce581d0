//! Pairs the items of a new version with the states of the last version's.
//!
//! An item is paired by the first of these that applies:
//!
//! 1. It is in the unchanged start or end of the program.
//! 2. It has the same text as an old item, so it may have been moved.
//! 3. It defines the same names, as `let x = 1 in` does after `let x = ? in`.
//!
//! A wrong guess costs only time, since an item checks every remembered run
//! against its code and its imports before using it.

use std::{collections::VecDeque, hash::Hash, sync::Arc};

use filbert_statics::{CheckedItem, Program, ProgramItem};
use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use super::item::ItemState;

/// How many states of items that have gone are kept. That is enough to cut and
/// paste a few definitions, or to close a bracket that had swallowed them.
const ORPHANS_KEPT: usize = 16;

/// Gives a state for each item of `program`: one of `states`, one of `orphans`,
/// or a new one. Some of the states that are left over become the new orphans.
pub(super) fn align(
    mut states: Vec<ItemState>,
    orphans: &mut VecDeque<ItemState>,
    program: &Program,
) -> Vec<ItemState> {
    // Most edits touch one item, so set aside all that surrounds the change.
    let items = &program.items;
    let front = count_unchanged(states.iter().zip(items));
    let back =
        count_unchanged(states[front..].iter().rev().zip(items[front..].iter().rev()));
    let changed = &items[front..items.len() - back];
    let back_states = states.split_off(states.len() - back);

    let mut pairing = Pairing {
        items: changed,
        paired: changed.iter().map(|_| None).collect(),
        spare: states.drain(front..).chain(orphans.drain(..)).map(Some).collect(),
    };
    pairing.pair_by(|item| item.syntax.text.clone());
    pairing.pair_by(exported_names);

    // The states that have only just gone come first. No orphan goes on
    // running.
    for mut orphan in pairing.spare.into_iter().flatten().take(ORPHANS_KEPT) {
        orphan.job = None;
        orphans.push_back(orphan);
    }

    states.reserve(changed.len() + back);
    for (item, paired) in changed.iter().zip(pairing.paired) {
        let mut state = paired.unwrap_or_else(|| ItemState::new(item.checked.clone()));
        state.checked = item.checked.clone();
        states.push(state);
    }
    states.extend(back_states);
    states
}

/// Counts the leading pairs in which the checker has reused the item as it was.
fn count_unchanged<'a>(
    pairs: impl Iterator<Item = (&'a ItemState, &'a ProgramItem)>,
) -> usize {
    pairs
        .take_while(|(state, item)| Arc::ptr_eq(&state.checked, &item.checked))
        .count()
}

/// The names of the variables that an item defines.
fn exported_names(item: &CheckedItem) -> Vec<Name> {
    let core = &item.core;
    core.exports.iter().map(|&local| core[local].name).collect()
}

/// The changed part of a program, while its items are being given old states.
struct Pairing<'a> {
    items: &'a [ProgramItem],
    /// The state that each item has been given, at the same index.
    paired: Vec<Option<ItemState>>,
    /// The old states. Each leaves a `None` when it is given to an item.
    spare: Vec<Option<ItemState>>,
}

impl Pairing<'_> {
    /// Gives each item that lacks a state the first spare one with the same
    /// key.
    fn pair_by<K: Hash + Eq>(&mut self, key: impl Fn(&CheckedItem) -> K) {
        // Each list is in reverse, so that `pop` gives the first.
        let mut spare_by_key = FxHashMap::<K, Vec<usize>>::default();
        for (index, state) in self.spare.iter().enumerate().rev() {
            if let Some(state) = state {
                spare_by_key.entry(key(&state.checked)).or_default().push(index);
            }
        }

        // With nothing to give, as for a first version, no keys are needed.
        if spare_by_key.is_empty() {
            return;
        }
        for (item, paired) in self.items.iter().zip(&mut self.paired) {
            if paired.is_none()
                && let Some(indexes) = spare_by_key.get_mut(&key(&item.checked))
                && let Some(index) = indexes.pop()
            {
                *paired = self.spare[index].take();
            }
        }
    }
}
