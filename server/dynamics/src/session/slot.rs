//! What a session keeps for one top-level item: its recent runs, and the one under way.

use std::{rc::Rc, sync::Arc};

use filbert_statics::{CheckedItem, ProgramItem, core::Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Pause;
use crate::resume::{Diff, Fate, Fates, Run, Task};
use filbert_vm::{
    Value,
    facts::Node,
    tape::{Entry, Tape},
    value::{Activation, ItemCode, Op, RunId, Site},
};

/// How many runs are remembered of each sort. The fresh ones are the ancestors of the others,
/// and so fit the most edits.
const FRESH_RUNS: usize = 3;
const RESUMED_RUNS: usize = 5;

/// How much of an unfinished item's tape is shown.
const PARTIAL_ENTRIES: usize = 1000;

pub(super) struct Slot {
    pub checked: Arc<CheckedItem>,
    /// The run, or the stand-in, that the last pass gave later items.
    pub current: Option<Rc<Run>>,
    pub job: Option<Job>,
    unit: Option<Rc<ItemCode>>,
    /// The most recently used is last.
    history: Vec<Remembered>,
    stand_in: Option<Rc<Run>>,
    /// The run that an unfinished later item builds on. Resuming from it spares that item a restart.
    pinned: Option<RunId>,
}

pub(super) struct Job {
    pub task: Task,
    pub pause: Pause,
    pub allowance: Option<u64>,
    /// Roughly the memory that it holds.
    pub bytes: usize,
    provenance: Provenance,
}

#[derive(Clone)]
struct Remembered {
    run: Rc<Run>,
    provenance: Provenance,
    /// Whether later items have runs that build on it.
    is_settled: bool,
}

#[derive(Clone)]
struct Provenance {
    sources: Vec<Source>,
    version: u64,
    /// The steps that it took over from earlier versions, if it took over anything.
    saved: Option<u64>,
}

/// An export of a run.
type Source = (RunId, u32);

#[derive(Default)]
pub(super) struct Imports {
    values: Vec<Value>,
    sources: Vec<Source>,
}

impl Imports {
    pub fn of(item: &ProgramItem, earlier: &[Slot]) -> Self {
        let import = |link: &filbert_statics::Link| {
            let run = earlier[link.item as usize]
                .current
                .as_ref()
                .expect("an item that exports has a run");
            (run.exports[link.export as usize].clone(), (run.id(), link.export))
        };
        let (values, sources) = item.links.iter().map(import).unzip();
        Self { values, sources }
    }

    fn are_those_of(&self, activation: &Activation) -> bool {
        self.values
            .iter()
            .map(Value::identity)
            .eq(activation.imports().iter().map(Value::identity))
    }

    /// Whether each value that an old instance imported is the same now, or has only been filled.
    fn fill(
        &self,
        unit: &ItemCode,
        old: &Activation,
        sources: &[Source],
        fates: &Fates,
    ) -> bool {
        let places: FxHashMap<_, _> =
            unit.core.imports.iter().map(|import| import.name).zip(0..).collect();
        let successor = |run| match fates.borrow().get(&run)? {
            Fate::Current => None,
            Fate::Renewed(renewal) => Some(renewal.activation.run()),
            Fate::Finished(run) => Some(run.id()),
        };
        old.code().core.imports.iter().zip(old.imports()).zip(sources).all(
            |((import, value), &(run, export))| {
                places.get(&import.name).is_none_or(|&place: &usize| {
                    self.values[place].identity() == value.identity()
                        || successor(run).map(|run| (run, export))
                            == Some(self.sources[place])
                })
            },
        )
    }
}

impl Slot {
    pub fn new(checked: Arc<CheckedItem>) -> Self {
        Self {
            checked,
            current: None,
            job: None,
            unit: None,
            history: Vec::new(),
            stand_in: None,
            pinned: None,
        }
    }

    pub fn fork(&self) -> Self {
        Self {
            unit: self.unit.clone(),
            history: self.history.clone(),
            ..Self::new(self.checked.clone())
        }
    }

    pub fn is_running(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.pause == Pause::Running)
    }

    /// Gives the item a current run if it remembers the right one, and otherwise a job.
    pub fn resolve(
        &mut self,
        imports: &Imports,
        fates: &Fates,
        version: u64,
        allowance: Option<u64>,
    ) {
        self.current = None;
        if self.checked.core.role == Role::Declaration {
            self.job = None;
            return;
        }
        let unit = self.unit();
        let is_same = |activation: &Activation| {
            Rc::ptr_eq(activation.code(), &unit) && imports.are_those_of(activation)
        };
        if let Some(index) =
            self.history.iter().rposition(|known| is_same(&known.run.activation))
        {
            let known = self.touch(index);
            known.provenance.sources.clone_from(&imports.sources);
            (self.current, self.job) = (Some(known.run.clone()), None);
            return;
        }
        // The outer `None` is a misfit, and the inner one the very same code.
        let fit = |activation: &Activation, provenance: &Provenance| match imports.fill(
            &unit,
            activation,
            &provenance.sources,
            fates,
        ) {
            true if Rc::ptr_eq(activation.code(), &unit) => Some(None),
            true => Diff::between(activation.code(), &unit).map(Some),
            false => None,
        };
        if let Some(job) = &self.job {
            // One that failed for want of memory may have done so because of a hole.
            let is_useful = || {
                fit(&job.task.activation, &job.provenance)
                    .is_some_and(|diff| diff.is_none_or(|diff| !diff.drops_work))
            };
            if is_same(&job.task.activation)
                || job.pause != Pause::OutOfMemory && is_useful()
            {
                return;
            }
        }
        let fits = self.history.iter().enumerate().filter_map(|(index, known)| {
            Some((index, fit(&known.run.activation, &known.provenance)?))
        });
        let best = fits.min_by_key(|(index, diff)| {
            let known = &self.history[*index];
            let new_calls = diff.as_ref().map_or(0, |diff| diff.new_calls);
            (
                self.pinned != Some(known.run.id()),
                !known.is_settled,
                new_calls,
                std::cmp::Reverse(*index),
            )
        });
        self.job = None;
        let (task, saved) = match best {
            Some((index, diff)) => {
                let known = self.touch(index);
                (
                    Task::resuming(
                        known.run.clone(),
                        diff,
                        &unit,
                        &imports.values,
                        fates.clone(),
                    ),
                    known.saved_steps(version),
                )
            }
            None => (Task::fresh(&unit, &imports.values), None),
        };
        let provenance = Provenance { sources: imports.sources.clone(), version, saved };
        self.job = Some(Job {
            task,
            pause: Pause::Running,
            allowance,
            bytes: 0,
            provenance,
        });
    }

    fn unit(&mut self) -> Rc<ItemCode> {
        let core = &self.checked.core;
        let known = self.unit.take().filter(|unit| Arc::ptr_eq(&unit.core, core));
        self.unit
            .insert(known.unwrap_or_else(|| ItemCode::new(core.clone())))
            .clone()
    }

    fn touch(&mut self, index: usize) -> &mut Remembered {
        self.history[index..].rotate_left(1);
        self.history.last_mut().expect("the index was in the history")
    }

    /// Ends the job with its run.
    pub fn remember(&mut self, run: Rc<Run>) {
        let Some(Job { mut provenance, .. }) = self.job.take() else { return };
        let is_fresh = run.origin.is_none();
        provenance.saved = provenance.saved.filter(|_| !is_fresh);
        let is_alike = |known: &Remembered| {
            known.run.origin.is_none() == is_fresh && Some(known.run.id()) != self.pinned
        };
        if self.history.iter().filter(|known| is_alike(known)).count()
            >= if is_fresh { FRESH_RUNS } else { RESUMED_RUNS }
        {
            self.history
                .iter()
                .position(is_alike)
                .map(|oldest| self.history.remove(oldest));
        }
        self.history.reserve_exact(1);
        self.history.push(Remembered { run, provenance, is_settled: false });
    }

    /// Makes the item's run, or its stand-in, known to the items after it.
    pub fn publish(&mut self, fates: &mut FxHashMap<RunId, Fate>) {
        if self.job.is_some() {
            self.current = Some(self.stand_in());
        }
        let Some(run) = &self.current else { return };
        if let Some(stand_in) = self
            .stand_in
            .as_ref()
            .filter(|stand_in| stand_in.exports.len() == run.exports.len())
        {
            fates.insert(stand_in.id(), Fate::Finished(run.clone()));
        }
        if let Some((origin, renewal)) = &run.origin {
            fates.insert(*origin, Fate::Renewed(renewal.clone()));
        }
        fates.insert(run.id(), Fate::Current);
    }

    /// A run whose exports are all `<paused>`. It stays the same, so that later items' runs stay valid.
    fn stand_in(&mut self) -> Rc<Run> {
        let unit = self.unit();
        let count =
            if unit.core.role == Role::Definition { unit.core.exports.len() } else { 1 };
        let known = self.stand_in.take().filter(|known| known.exports.len() == count);
        let new = || {
            let activation = Activation::new(RunId::fresh(), &unit, &[]);
            let (mut tape, site) = (
                Tape::new(activation.run()),
                Site {
                    activation: activation.clone(),
                    node: Node::Term(unit.core.root),
                },
            );
            let exports = (0..count)
                .map(|_| tape.stuck(site.clone(), Op::Paused, SmallVec::new(), None))
                .collect();
            Rc::new(Run {
                activation,
                exports,
                tape: Vec::new(),
                origin: None,
                work: 0,
                _tape_charge: Default::default(),
            })
        };
        self.stand_in.insert(known.unwrap_or_else(new)).clone()
    }

    pub fn settle(&mut self, is_needed: bool) {
        let Some(run) = self.current.as_ref().filter(|_| self.job.is_none()) else {
            return;
        };
        let descends = |pinned: &RunId| {
            run.origin.as_ref().is_some_and(|origin| origin.0 == *pinned)
        };
        self.pinned = is_needed.then(|| self.pinned.filter(descends).unwrap_or(run.id()));
        self.history
            .last_mut()
            .into_iter()
            .for_each(|known| known.is_settled = true);
    }

    pub fn give_up(&mut self) {
        if let Some(job) = &mut self.job {
            job.task.abandon(PARTIAL_ENTRIES);
            (job.pause, job.bytes) = (Pause::OutOfMemory, 0);
        }
    }

    /// Keeps only the run last used.
    pub fn forget(&mut self) {
        self.history.drain(..self.history.len().saturating_sub(1));
    }

    pub fn saved_steps(&self, version: u64) -> Option<u64> {
        match &self.job {
            Some(job) if job.provenance.version < version => Some(0),
            Some(job) => job.provenance.saved,
            None => self
                .history
                .last()
                .filter(|_| self.current.is_some())?
                .saved_steps(version),
        }
    }

    /// The start of the tape of an unfinished item, if it is of the current text.
    pub fn partial_tape(&self) -> Option<(RunId, Vec<Entry>)> {
        let task = &self.job.as_ref()?.task;
        let is_current = Arc::ptr_eq(&task.activation.code().core, &self.checked.core);
        is_current.then(|| {
            (
                task.tape.run,
                task.tape.entries.iter().take(PARTIAL_ENTRIES).cloned().collect(),
            )
        })
    }
}

impl Remembered {
    fn saved_steps(&self, version: u64) -> Option<u64> {
        if self.provenance.version < version {
            Some(self.run.work)
        } else {
            self.provenance.saved
        }
    }
}
