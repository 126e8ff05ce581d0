//! Hole names, and the numbers and paths of their instances, as in the paper's section 2.

use std::{
    cmp::Reverse,
    collections::{VecDeque, hash_map},
};

use filbert_statics::{
    Program,
    core::{Hole, HoleId, HoleKind, LocalId, LocalKind},
};
use filbert_syntax::{Name, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binding, Outcome};
use filbert_vm::{
    Value,
    facts::Variable,
    print::shown_operands,
    tape::Entry,
    value::{Op, RunId, StuckId},
};

#[derive(Clone, Debug)]
pub struct NamedHole {
    pub name: String,
    pub item: usize,
    pub hole: Hole,
    /// In the file.
    pub range: TextRange,
    pub(crate) id: HoleId,
}

pub struct HoleOutcome {
    pub named: NamedHole,
    instances: Vec<Instance>,
}

/// An index into the outcome's holes, and one into that hole's instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId {
    pub hole: usize,
    pub index: usize,
}

struct Instance {
    cell: Value,
    /// Counted from 1 among all the holes of this name.
    number: usize,
    /// The closure, and the variable in it, through which it was first reached.
    parent: Option<(InstanceId, Name)>,
}

/// The expression holes in source order. Those without a name are numbered from 1.
pub fn name_holes(program: &Program) -> Vec<NamedHole> {
    let (mut holes, mut unnamed) = (Vec::new(), 1..);
    for (item, placed) in program.items.iter().enumerate() {
        let mut own: Vec<_> = placed.checked.core.holes.iter().collect();
        own.sort_by_key(|(id, hole)| {
            (
                hole.range.start(),
                Reverse((hole.range.end(), hole.kind == HoleKind::NonEmpty)),
                *id,
            )
        });
        holes.extend(own.into_iter().map(|(id, hole)| {
            let name = hole.name.map_or_else(
                || unnamed.next().unwrap_or(0usize).to_string(),
                |name| name.to_string(),
            );
            NamedHole {
                name,
                item,
                hole: hole.clone(),
                range: hole.range + placed.start,
                id,
            }
        }));
    }
    holes
}

impl HoleOutcome {
    pub fn instance_count(&self) -> usize {
        self.instances.len()
    }
}

impl Outcome {
    /// Such as `1:2`.
    pub fn label(&self, id: InstanceId) -> String {
        format!("{}:{}", self.holes[id.hole].named.name, self.instance(id).number)
    }

    /// The closures and variables that lead to an instance, outermost first.
    pub fn path(&self, id: InstanceId) -> Vec<(InstanceId, Name)> {
        let mut path: Vec<_> = std::iter::successors(self.instance(id).parent, |step| {
            self.instance(step.0).parent
        })
        .collect();
        path.reverse();
        path
    }

    /// The variables of an instance's closure that are bound inside its item, in binding order.
    pub fn bindings(&self, id: InstanceId) -> Vec<Binding<'_>> {
        closure_of(&self.instance(id).cell).collect()
    }

    /// What is inside an instance of a non-empty hole.
    pub fn content(&self, id: InstanceId) -> Option<&Value> {
        shown_operands(self.instance(id).cell.as_stuck()?).pop()
    }

    /// The first few instances that show in a value, left to right.
    pub fn instances_in(&self, value: &Value, limit: usize) -> Vec<InstanceId> {
        let mut found = Vec::new();
        Walk::default().holes(value, |cell| {
            found.extend(cell.as_stuck().and_then(|cell| self.instances.get(&cell.id)));
            found.len() < limit
        });
        found
    }

    /// Every local variable in an instance's closure, recursive functions included.
    pub fn variables(&self, id: InstanceId) -> impl Iterator<Item = (LocalId, &Value)> {
        environment(&self.instance(id).cell)
    }

    fn instance(&self, id: InstanceId) -> &Instance {
        &self.holes[id.hole].instances[id.index]
    }
}

fn environment(hole: &Value) -> impl Iterator<Item = (LocalId, &Value)> {
    let bound = hole.as_stuck().and_then(|cell| {
        Some(
            cell.site
                .activation
                .code()
                .facts
                .environment(cell.site.term()?)
                .iter()
                .zip(&cell.operands),
        )
    });
    bound
        .into_iter()
        .flatten()
        .filter_map(|(variable, value)| match variable {
            Variable::Local(local) => Some((*local, value)),
            Variable::Types => None,
        })
}

fn closure_of(hole: &Value) -> impl Iterator<Item = Binding<'_>> {
    environment(hole).filter_map(|(local, value)| {
        let local = &hole.as_stuck()?.site.core()[local];
        (local.kind == LocalKind::Inner).then_some(Binding {
            name: local.name,
            ty: &local.ty,
            value,
            range: local.range,
        })
    })
}

/// Those in the result come first, then breadth first through their closures, then likewise from
/// each item, then the rest in the order reached.
pub(super) fn number_instances(
    outcome: &Outcome,
) -> (Vec<HoleOutcome>, FxHashMap<StuckId, InstanceId>) {
    let holes = name_holes(&outcome.program);
    let mut names = FxHashMap::default();
    let counter = |(index, hole): (usize, &NamedHole)| {
        hole.hole
            .name
            .map_or(index, |name| *names.entry(name).or_insert(index))
    };
    let mut numbering = Numbering {
        outcome,
        places: holes
            .iter()
            .zip(0..)
            .map(|(hole, index)| ((hole.item, hole.id), index))
            .collect(),
        counters: holes.iter().enumerate().map(counter).collect(),
        counts: vec![0; holes.len()],
        holes: holes
            .into_iter()
            .map(|named| HoleOutcome { named, instances: Vec::new() })
            .collect(),
        ids: FxHashMap::default(),
    };
    if numbering.holes.is_empty() {
        return Default::default();
    }
    let (mut walk, mut queue) = (Walk::default(), VecDeque::new());
    let roots = (0..outcome.items.len()).flat_map(|item| outcome.values(item));
    for root in [outcome.result()].into_iter().chain(roots) {
        let mut reach = |value, parent, queue: &mut VecDeque<_>| {
            walk.holes(value, |cell| {
                queue.extend(numbering.add(cell, parent).map(|id| (id, cell)));
                true
            });
        };
        reach(root, None, &mut queue);
        while let Some((id, cell)) = queue.pop_front() {
            closure_of(cell).for_each(|binding| {
                reach(binding.value, Some((id, binding.name)), &mut queue)
            });
        }
    }
    for (_, entry) in outcome.entries() {
        if let Entry::Stuck(cell) = entry {
            numbering.add(cell, None);
        }
    }
    (numbering.holes, numbering.ids)
}

struct Numbering<'a> {
    outcome: &'a Outcome,
    holes: Vec<HoleOutcome>,
    places: FxHashMap<(usize, HoleId), usize>,
    /// Which count each hole uses: that of the first hole with its name.
    counters: Vec<usize>,
    counts: Vec<usize>,
    ids: FxHashMap<StuckId, InstanceId>,
}

impl Numbering<'_> {
    /// None if it is no hole's instance, or has its number.
    fn add(
        &mut self,
        value: &Value,
        parent: Option<(InstanceId, Name)>,
    ) -> Option<InstanceId> {
        let cell = value.as_stuck()?;
        let Op::Hole(hole) = cell.op else { return None };
        let hash_map::Entry::Vacant(slot) = self.ids.entry(cell.id) else {
            return None;
        };
        let hole = *self
            .places
            .get(&(*self.outcome.item_of_run.get(&cell.site.activation.run())?, hole))?;
        let (count, instances) =
            (&mut self.counts[self.counters[hole]], &mut self.holes[hole].instances);
        *count += 1;
        instances.push(Instance { cell: value.clone(), number: *count, parent });
        Some(*slot.insert(InstanceId { hole, index: instances.len() - 1 }))
    }
}

/// Visits what is shown of values, and each shared part only once.
#[derive(Default)]
struct Walk<'a> {
    blocks: FxHashSet<u64>,
    /// A flag for each place on each tape.
    cells: FxHashMap<RunId, Vec<bool>>,
    pending: Vec<&'a Value>,
}

impl<'a> Walk<'a> {
    /// Goes on for as long as `visit` says so.
    fn holes(&mut self, root: &'a Value, mut visit: impl FnMut(&'a Value) -> bool) {
        self.pending.push(root);
        while let Some(value) = self.pending.pop() {
            match value.as_stuck() {
                _ if value.is_determinate() => {}
                Some(cell) if self.is_new(cell.id) => {
                    if matches!(cell.op, Op::Hole(_)) && !visit(value) {
                        return self.pending.clear();
                    }
                    self.pending.extend(shown_operands(cell).into_iter().rev());
                }
                None if !value.is_shared()
                    || self.blocks.insert(value.identity().block()) =>
                {
                    self.pending.extend(value.fields().iter().rev())
                }
                _ => {}
            }
        }
    }

    fn is_new(&mut self, serial: StuckId) -> bool {
        let (seen, index) =
            (self.cells.entry(serial.run).or_default(), serial.index as usize);
        seen.resize(seen.len().max(index + 1), false);
        !std::mem::replace(&mut seen[index], true)
    }
}
