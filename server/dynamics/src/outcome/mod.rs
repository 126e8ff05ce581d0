//! What evaluation found out about one version of a program.

mod demand;
mod events;
mod failures;
mod holes;
mod print;

use std::{rc::Rc, sync::Arc};

pub use demand::Demand;
pub use events::{Probe, TestOutcome, Verdict};
pub use failures::Failure;
use filbert_statics::{Program, Type};
use filbert_syntax::{Name, TextRange};
pub use holes::{HoleOutcome, InstanceId, NamedHole, name_holes};
use rustc_hash::FxHashMap;

use crate::{Pause, resume::Run};
use filbert_vm::{
    Value,
    tape::Entry,
    value::{RunId, Site, StuckId},
};

pub struct Outcome {
    pub program: Arc<Program>,
    /// In source order.
    pub holes: Vec<HoleOutcome>,
    /// The work of this version alone.
    pub steps: u64,
    /// The work taken over from earlier versions, if the run was resumed.
    pub saved_steps: Option<u64>,
    pub(crate) items: Vec<ItemRun>,
    item_of_run: FxHashMap<RunId, usize>,
    instances: FxHashMap<StuckId, InstanceId>,
}

pub(crate) struct ItemRun {
    pub run: Option<Rc<Run>>,
    pub pause: Option<Pause>,
    /// What a paused item has recorded so far.
    pub partial: Option<(RunId, Vec<Entry>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Value,
    Indeterminate,
    Paused,
}

#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub name: Name,
    pub ty: &'a Type,
    pub value: &'a Value,
    /// Where it is bound, counted from the start of its item.
    pub range: TextRange,
}

impl Outcome {
    pub(crate) fn new(
        program: Arc<Program>,
        items: Vec<ItemRun>,
        steps: u64,
        saved_steps: Option<u64>,
    ) -> Self {
        let id = |item: &ItemRun| {
            item.partial
                .as_ref()
                .map(|partial| partial.0)
                .or(item.run.as_ref().map(|run| run.id()))
        };
        let item_of_run = items
            .iter()
            .zip(0..)
            .filter_map(|(item, index)| Some((id(item)?, index)))
            .collect();
        let mut outcome = Self {
            program,
            holes: Vec::new(),
            steps,
            saved_steps,
            items,
            item_of_run,
            instances: FxHashMap::default(),
        };
        (outcome.holes, outcome.instances) = holes::number_instances(&outcome);
        outcome
    }

    pub fn status(&self) -> Status {
        match self.items.iter().any(|item| item.pause.is_some()) {
            true => Status::Paused,
            false if self.result().is_determinate() => Status::Value,
            false => Status::Indeterminate,
        }
    }

    pub fn result(&self) -> &Value {
        &self.values(self.items.len() - 1)[0]
    }

    /// The values of a definition's variables, or else the one value of an expression.
    pub fn values(&self, item: usize) -> &[Value] {
        self.items[item].run.as_ref().map_or(&[], |run| &run.exports)
    }

    /// The variables that a top-level item defines.
    pub fn definitions(&self, item: usize) -> impl Iterator<Item = Binding<'_>> {
        let core = &self.program.items[item].checked.core;
        core.exports
            .iter()
            .zip(self.values(item))
            .map(|(&local, value)| Binding {
                name: core[local].name,
                ty: &core[local].ty,
                value,
                range: core[local].range,
            })
    }

    pub fn pause(&self, item: usize) -> Option<Pause> {
        self.items.get(item)?.pause
    }

    /// Every entry of every tape in order, with the item whose evaluation made it.
    fn entries(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.items.iter().enumerate().flat_map(|(index, item)| {
            let tape = item
                .partial
                .as_ref()
                .map(|partial| &partial.1)
                .or(item.run.as_ref().map(|run| &run.tape));
            tape.into_iter().flatten().map(move |entry| (index, entry))
        })
    }

    /// The item and the range in the file. None for the code of a built-in.
    fn locate(&self, site: &Site) -> Option<(usize, TextRange)> {
        let item = *self.item_of_run.get(&site.activation.run())?;
        Some((item, site.range() + self.program.items[item].start))
    }
}
