//! Gives hole instances their numbers and paths, as in the paper's section 2.
//!
//! Instances are numbered in the order that a reader comes upon them, which is
//! not the order in which they were evaluated:
//!
//! 1. Those that show in the result, left to right.
//! 2. Those in their closures, and in the closures of those, breadth first.
//! 3. Those in the values of each item in turn, in the same two steps.
//! 4. The rest, which no value holds, in the order of the tapes.
//!
//! In `let f = fun x -> ? in f(f(0))`, the outer call's instance is the result,
//! so it is `1:1`. The inner call's is `1:2`, and its path is `x` of `1:1`.

use std::collections::{VecDeque, hash_map};

use filbert_statics::core::HoleId;
use filbert_vm::{
    Value,
    tape::Entry,
    value::{Op, StuckId},
};
use rustc_hash::FxHashMap;

use super::{
    Outcome,
    holes::{NamedHole, name_holes},
    instances::{ClosureVariable, HoleOutcome, InstanceId, NumberedInstance, bindings},
    shown::HoleFinder,
};

/// The holes of a program with their instances.
#[derive(Default)]
pub(super) struct NumberedHoles {
    /// The holes, in source order.
    pub holes: Vec<HoleOutcome>,
    /// The id of each instance, by the id of its stuck operation.
    pub ids: FxHashMap<StuckId, InstanceId>,
}

/// Numbers every instance in an outcome, whose own `holes` it does not read.
pub(super) fn number_instances(outcome: &Outcome) -> NumberedHoles {
    let holes = name_holes(&outcome.program);
    if holes.is_empty() {
        return NumberedHoles::default();
    }

    let mut numbering = Numbering::new(outcome, holes);

    // An instance keeps the first number that it is given, so the places where
    // a reader looks first are searched first.
    numbering.add_reachable(outcome.last_value());
    for item in 0..outcome.items.len() {
        for value in outcome.values(item) {
            numbering.add_reachable(value);
        }
    }

    // Every instance is on a tape, even one whose value was thrown away.
    for (_, entry) in outcome.entries() {
        if let Entry::Stuck(value) = entry {
            numbering.add(value, None);
        }
    }
    numbering.numbered
}

/// The state of numbering the instances of one outcome.
struct Numbering<'a> {
    outcome: &'a Outcome,
    /// The instances that have their numbers so far.
    numbered: NumberedHoles,
    /// The index of each hole, by the index of its item and its id in that
    /// item.
    hole_indexes: FxHashMap<(usize, HoleId), usize>,
    /// For each hole, the index of the first hole with its name. Holes of one
    /// name share that hole's count, so that no two instances have one label.
    first_namesakes: Vec<usize>,
    /// The last number that each count has given out, by the index of its hole.
    counts: Vec<usize>,
    finder: HoleFinder<'a>,
    /// The instances whose closures are yet to be searched, each with its stuck
    /// operation.
    unsearched: VecDeque<(InstanceId, &'a Value)>,
}

impl<'a> Numbering<'a> {
    fn new(outcome: &'a Outcome, holes: Vec<NamedHole>) -> Self {
        let hole_indexes = holes
            .iter()
            .enumerate()
            .map(|(index, hole)| ((hole.item, hole.id), index))
            .collect();
        let first_namesakes = first_namesakes(&holes);
        let counts = vec![0; holes.len()];
        let holes = holes
            .into_iter()
            .map(|named| HoleOutcome { named, instances: Vec::new() })
            .collect();
        Self {
            outcome,
            numbered: NumberedHoles { holes, ids: FxHashMap::default() },
            hole_indexes,
            first_namesakes,
            counts,
            finder: HoleFinder::default(),
            unsearched: VecDeque::new(),
        }
    }

    /// Numbers the instances that show in a value, and then those that can be
    /// reached through their closures.
    fn add_reachable(&mut self, root: &'a Value) {
        self.add_shown(root, None);
        while let Some((instance, hole)) = self.unsearched.pop_front() {
            for binding in bindings(hole) {
                let parent = ClosureVariable { instance, variable: binding.name };
                self.add_shown(binding.value, Some(parent));
            }
        }
    }

    /// Numbers the instances that show in a value, and queues their closures.
    fn add_shown(&mut self, value: &'a Value, parent: Option<ClosureVariable>) {
        self.finder.search(value);
        while let Some(hole) = self.finder.next_hole() {
            if let Some(id) = self.add(hole, parent) {
                self.unsearched.push_back((id, hole));
            }
        }
    }

    /// Gives an instance the next number of its hole. Does nothing, and gives
    /// `None`, if the value has a number or is no instance of one of the holes.
    fn add(
        &mut self,
        value: &Value,
        parent: Option<ClosureVariable>,
    ) -> Option<InstanceId> {
        let stuck = value.as_stuck()?;
        let Op::Hole(hole_id) = stuck.op else { return None };
        let hash_map::Entry::Vacant(unnumbered) = self.numbered.ids.entry(stuck.id)
        else {
            return None;
        };
        let item = self.outcome.item_of(&stuck.site)?;
        let hole = *self.hole_indexes.get(&(item, hole_id))?;

        let count = &mut self.counts[self.first_namesakes[hole]];
        *count += 1;

        let instances = &mut self.numbered.holes[hole].instances;
        let id = InstanceId { hole, index: instances.len() };
        instances.push(NumberedInstance { stuck: value.clone(), number: *count, parent });
        unnumbered.insert(id);
        Some(id)
    }
}

/// For each hole, the index of the first one that is written with the same
/// name. A hole without a name has only itself.
fn first_namesakes(holes: &[NamedHole]) -> Vec<usize> {
    let mut first_by_name = FxHashMap::default();
    holes
        .iter()
        .enumerate()
        .map(|(index, named)| match named.hole.name {
            Some(name) => *first_by_name.entry(name).or_insert(index),
            None => index,
        })
        .collect()
}
