//! Pairs the items of a new version with the slots of the last. A wrong guess costs only time.

use std::{collections::VecDeque, hash::Hash, sync::Arc};

use filbert_statics::{CheckedItem, Program};
use rustc_hash::FxHashMap;

use super::slot::Slot;

const ORPHANS_KEPT: usize = 16;

pub(super) fn align(
    mut old: Vec<Slot>,
    orphans: &mut VecDeque<Slot>,
    program: &Program,
) -> Vec<Slot> {
    let is_same = |(slot, item): &(&Slot, &filbert_statics::ProgramItem)| {
        Arc::ptr_eq(&slot.checked, &item.checked)
    };
    let front = old.iter().zip(&program.items).take_while(is_same).count();
    let back = old[front..]
        .iter()
        .rev()
        .zip(program.items[front..].iter().rev())
        .take_while(is_same)
        .count();
    let items = &program.items[front..program.items.len() - back];

    let tail = old.split_off(old.len() - back);
    let mut spare: Vec<_> =
        old.drain(front..).chain(orphans.drain(..)).map(Some).collect();
    let mut slots: Vec<Option<Slot>> = items.iter().map(|_| None).collect();
    let wanted: Vec<_> = items.iter().map(|item| &*item.checked).collect();
    pair_by(&mut spare, &wanted, &mut slots, |item| item.syntax.text.clone());
    pair_by(&mut spare, &wanted, &mut slots, |item| {
        Vec::from_iter(item.core.exports.iter().map(|&local| item.core[local].name))
    });

    orphans.extend(spare.into_iter().flatten().take(ORPHANS_KEPT).map(|mut slot| {
        slot.job = None;
        slot
    }));
    old.extend(slots.into_iter().zip(items).map(|(slot, item)| {
        let mut slot = slot.unwrap_or_else(|| Slot::new(item.checked.clone()));
        slot.checked = item.checked.clone();
        slot
    }));
    old.extend(tail);
    old
}

/// Gives each item that lacks a slot the first spare one with the same key.
fn pair_by<K: Hash + Eq>(
    spare: &mut [Option<Slot>],
    items: &[&CheckedItem],
    slots: &mut [Option<Slot>],
    key: impl Fn(&CheckedItem) -> K,
) {
    let mut by_key = FxHashMap::<K, Vec<usize>>::default();
    for (index, slot) in spare.iter().enumerate().rev() {
        slot.iter()
            .for_each(|slot| by_key.entry(key(&slot.checked)).or_default().push(index));
    }
    if by_key.is_empty() {
        return;
    }
    for (slot, item) in slots.iter_mut().zip(items).filter(|(slot, _)| slot.is_none()) {
        *slot = by_key
            .get_mut(&key(item))
            .and_then(Vec::pop)
            .and_then(|index| spare[index].take());
    }
}
