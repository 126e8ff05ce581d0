//! Which instance of each hole the user is looking at.

use std::cell::RefCell;

use filbert_dynamics::InstanceId;
use filbert_syntax::{Name, TextSize};
use serde::{Deserialize, Serialize};

use super::Live;
use crate::document::Analysis;

const REMEMBERED: usize = 64;

/// The holes whose instance was chosen, most recent last.
#[derive(Default)]
pub struct Selection(RefCell<Vec<(Key, usize)>>);

/// Indexes of a hole and of one of its instances.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct InstanceRef {
    pub hole: usize,
    pub index: usize,
}

/// Names a hole in a way that most edits leave alone, unlike its number or its offset.
#[derive(PartialEq)]
struct Key {
    definition: Option<Name>,
    name: Option<Name>,
    /// Among the item's holes of that name.
    ordinal: usize,
}

impl Key {
    fn of(analysis: &Analysis, hole: usize) -> Self {
        let named = &analysis.holes()[hole];
        let core = &analysis.program.items[named.item].checked.core;
        // A half-typed name is a hole for a moment, and must not displace the others.
        let earlier = analysis
            .holes_of(named.item)
            .filter(|(index, other)| *index < hole && other.hole.name == named.hole.name);
        Self {
            definition: core.exports.first().map(|&local| core[local].name),
            name: named.hole.name,
            ordinal: earlier.count(),
        }
    }
}

impl Live<'_> {
    /// The instance that was chosen, or else the first. None if evaluation has not reached the hole.
    pub fn selected(&self, hole: usize) -> Option<InstanceId> {
        let last = self.outcome.holes[hole].instance_count().checked_sub(1)?;
        Some(InstanceId {
            hole,
            index: self.choice(hole).map_or(0, |choice| choice.1.min(last)),
        })
    }

    pub fn select(&self, id: InstanceId) {
        let (key, mut choices) =
            (Key::of(self.analysis, id.hole), self.selection.0.borrow_mut());
        choices.retain(|choice| choice.0 != key);
        if choices.len() == REMEMBERED {
            choices.remove(0);
        }
        choices.push((key, id.index));
    }

    /// How recently an instance of the hole was chosen, and which.
    pub(crate) fn choice(&self, hole: usize) -> Option<(usize, usize)> {
        let choices = self.selection.0.borrow();
        let key = choices.first().map(|_| Key::of(self.analysis, hole))?;
        choices
            .iter()
            .position(|choice| choice.0 == key)
            .map(|age| (age, choices[age].1))
    }

    /// The instance, among the holes of an item that `fits`, that a cursor most likely means.
    pub(crate) fn nearest_instance(
        &self,
        offset: TextSize,
        fits: impl Fn(InstanceId) -> bool,
    ) -> Option<InstanceId> {
        let distance = |id: &InstanceId| {
            u32::from(self.analysis.holes()[id.hole].range.start())
                .abs_diff(offset.into())
        };
        let holes = self.analysis.holes_of(self.analysis.program.item_at(offset));
        let instances = holes
            .filter_map(|(hole, _)| self.selected(hole))
            .filter(|&id| fits(id));
        instances.min_by_key(|id| (std::cmp::Reverse(self.choice(id.hole)), distance(id)))
    }

    /// Such as `1:1 › r_bigger › 1:3`.
    pub(crate) fn breadcrumbs(&self, id: InstanceId) -> String {
        const SHOWN: usize = 6;
        let path = self.outcome.path(id);
        let steps =
            path.iter()
                .skip(path.len().saturating_sub(SHOWN))
                .map(|(step, variable)| {
                    format!("{} › {variable} › ", self.outcome.label(*step))
                });
        format!(
            "{}{}{}",
            if path.len() > SHOWN { "… › " } else { "" },
            steps.collect::<String>(),
            self.outcome.label(id)
        )
    }
}
