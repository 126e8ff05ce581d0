//! A run that is under way. It advances in slices, and can be dropped between.
//!
//! A fresh run is one call of the machine. A resumed run takes turns between
//! the replay and the machine, and each may wait for the other. When `f(?) + ?`
//! has become `f(1) + 2`, these are under way at the deepest point:
//!
//! ```text
//! replay  the whole old tape, which has reached the region `f(?) + ?`
//! call    the replacement `f(1) + 2`, which has asked for its operand
//! replay  the entries of the operand `f(?)`, which have reached its hole
//! call    the fill `1`
//! ```
//!
//! They are kept on a stack on the heap, so a slice can end anywhere.

use std::{mem::take, rc::Rc};

use filbert_statics::core::Role;
use filbert_vm::{
    Value, compile,
    machine::{Exit, Fiber},
    memory::{self, Charge},
    tape::{Entry, Tape},
    value::{Activation, ItemCode, RunId, RunTerm},
};

use super::{
    diff::CodeChange,
    migrate::Migration,
    replay::{Interruption, PendingCall, Replay},
    run::{Resumption, Run, Successors},
};

/// The steps in a slice, which is about a millisecond of work. Between slices
/// there is a chance to answer a question or to take up a new version.
pub(crate) const SLICE_STEPS: u64 = 200_000;

/// How many of the innermost frames are looked at, to tell which recursion an
/// unfinished run is in.
const FRAMES_NOTED: usize = 32;

/// Carries out one run of one item.
pub(crate) struct Runner {
    /// The code that runs, with the values of its imports.
    pub activation: Activation,
    /// What the run has recorded so far.
    pub tape: Tape,
    /// The steps that it has taken so far.
    pub steps: u64,
    /// Those of the steps that the machine has taken since it last gave way to
    /// the replay. A fresh run would have had to take these too.
    pub call_steps: u64,
    /// Roughly the memory that it has taken, and still holds.
    pub bytes: usize,
    /// The replay of the run that it resumes. A fresh run has none.
    replay: Option<Replay>,
    /// What is under way, innermost last. Each waits for the one after it.
    subtasks: Vec<Subtask>,
    /// What [`innermost_functions`](Self::innermost_functions) gave when the
    /// run was abandoned.
    last_functions: Vec<RunTerm>,
    /// Counts the tape against the memory limit.
    tape_charge: Charge,
}

/// One level of what a runner is doing.
enum Subtask {
    /// The machine runs some code.
    Call(PendingCall),
    /// The old entries from `next` up to `end` are replayed. These are either
    /// the whole tape or the entries of one operand.
    Replay {
        next: usize,
        end: usize,
        /// The old exports, or the operand's one old value. They are migrated
        /// once the entries are done.
        results: Vec<Value>,
    },
}

/// How a slice of a run ended.
pub(crate) enum SliceEnd {
    /// There is more to do.
    Unfinished,
    /// The run is complete, and its runner is spent.
    Done(Run),
    /// Evaluation has reached its memory limit, and the runner cannot go on.
    OutOfMemory,
}

impl Runner {
    /// Prepares to run an item from its start.
    pub fn fresh(code: &Rc<ItemCode>, imports: &[Value]) -> Self {
        let activation = Activation::new(RunId::fresh(), code, imports);
        let call = PendingCall {
            fiber: Fiber::new(compile::root(&activation), Value::UNIT),
            replaces: None,
            reused: Vec::new(),
        };
        Self::new(activation, None, Subtask::Call(call))
    }

    /// Prepares to resume `old`. `change` says how `code` relates to the old
    /// run's, and `successors` what has become of the runs that it imported
    /// from.
    pub fn resuming(
        old: Rc<Run>,
        change: CodeChange,
        code: &Rc<ItemCode>,
        imports: &[Value],
        successors: Successors,
    ) -> Self {
        let activation = Activation::new(RunId::fresh(), code, imports);
        let resumption = Resumption::new(&old, activation.clone(), change);
        let migration = Migration::new(Rc::new(resumption), successors);
        let whole_tape = Subtask::Replay {
            next: 0,
            end: old.tape.len(),
            results: old.exports.clone(),
        };
        Self::new(activation, Some(Replay { old, migration }), whole_tape)
    }

    fn new(activation: Activation, replay: Option<Replay>, first: Subtask) -> Self {
        Self {
            tape: Tape::new(activation.run()),
            activation,
            steps: 0,
            call_steps: 0,
            bytes: 0,
            replay,
            subtasks: vec![first],
            last_functions: Vec::new(),
            tape_charge: Charge::default(),
        }
    }

    /// Runs for about this many steps.
    pub fn advance(&mut self, steps: u64) -> SliceEnd {
        let used_before = memory::used();
        let mut fuel = steps as i64;
        let exports = self.work(&mut fuel);
        self.steps += (steps as i64 - fuel) as u64;
        self.tape_charge.set(self.tape.bytes());
        self.count_bytes_since(used_before);

        match exports {
            Ok(Some(exports)) => SliceEnd::Done(self.finish(exports)),
            // Small allocations never fail, so the limit is enforced here.
            Ok(None) if memory::reserve(0).is_ok() => SliceEnd::Unfinished,
            Ok(None) | Err(Interruption::OutOfMemory) => SliceEnd::OutOfMemory,
            Err(Interruption::NoCounterpart) => {
                // Start afresh. The steps that were wasted still count.
                let fresh =
                    Self::fresh(self.activation.code(), self.activation.imports());
                *self = Self { steps: self.steps, ..fresh };
                SliceEnd::Unfinished
            }
        }
    }

    /// Frees the calls that are under way, and all but the first entries of the
    /// tape. The run cannot go on.
    pub fn abandon(&mut self, entries_kept: usize) {
        let used_before = memory::used();
        self.last_functions = self.innermost_functions();
        self.subtasks = Vec::new();

        // Regions and operands serve only a replay, and may hold large values.
        let entries = &mut self.tape.entries;
        entries.truncate(entries_kept);
        entries.retain(|entry| !matches!(entry, Entry::Region(_) | Entry::Operand(_)));
        entries.shrink_to_fit();
        self.tape_charge.set(self.tape.bytes());
        self.count_bytes_since(used_before);
    }

    /// The user's functions in the innermost frames, innermost first.
    pub fn innermost_functions(&self) -> Vec<RunTerm> {
        match self.subtasks.last() {
            Some(Subtask::Call(call)) => {
                call.fiber.innermost_functions(FRAMES_NOTED).collect()
            }
            Some(Subtask::Replay { .. }) | None => self.last_functions.clone(),
        }
    }

    /// Whether the run has been [abandoned](Self::abandon).
    pub fn is_abandoned(&self) -> bool {
        self.subtasks.is_empty()
    }

    /// Lets go of the run that an abandoned one was resuming, and of all that
    /// the replay has made.
    pub fn forget_old_run(&mut self) {
        let used_before = memory::used();
        self.replay = None;
        self.count_bytes_since(used_before);
    }

    /// Takes the change since `used_before` bytes were in use as this runner's,
    /// since nothing else runs meanwhile.
    fn count_bytes_since(&mut self, used_before: usize) {
        self.bytes = (self.bytes + memory::used()).saturating_sub(used_before);
    }

    /// Works until the fuel is used up, or the run has ended with its exports.
    fn work(&mut self, fuel: &mut i64) -> Result<Option<Vec<Value>>, Interruption> {
        while *fuel >= 0 {
            match (self.subtasks.last_mut(), &mut self.replay) {
                (Some(Subtask::Call(call)), replay) => {
                    let fuel_before = *fuel;
                    let exit = call.fiber.run(&mut self.tape, fuel)?;
                    self.call_steps = match exit {
                        Exit::OutOfFuel => self.call_steps + fuel_before.abs_diff(*fuel),
                        Exit::NeedsOperand(_) | Exit::Done(_) => 0,
                    };
                    match exit {
                        Exit::OutOfFuel => break,
                        Exit::NeedsOperand(operand) => {
                            // The call waits while the operand is replayed.
                            let index = call.reused[operand as usize];
                            self.begin_operand(index)?;
                        }
                        Exit::Done(value) => {
                            // The one call of a fresh run is the whole item.
                            let Some(replay) = replay else {
                                self.subtasks.pop();
                                return Ok(Some(self.exports(value)));
                            };
                            if let Some(index) = call.replaces {
                                replay.replace(index, value);
                            }
                            self.subtasks.pop();
                        }
                    }
                }
                (Some(Subtask::Replay { next, end, .. }), Some(replay))
                    if *next < *end =>
                {
                    if let Some(call) = replay.entry(&mut self.tape, next)? {
                        self.subtasks.push(Subtask::Call(call));
                    }

                    // An entry counts for one step, besides the work it took.
                    *fuel -= 1 + take(&mut self.tape.work) as i64;
                }
                // The entries are done, so each stuck operation in the old
                // results has a new value to be migrated to.
                (Some(Subtask::Replay { results, .. }), Some(replay)) => {
                    let results = replay.migration.values(&mut self.tape, results)?;
                    *fuel -= take(&mut self.tape.work) as i64;
                    self.subtasks.pop();

                    // If a call is waiting, these entries were its operand's.
                    // Otherwise they were the whole tape, and the run is over.
                    let Some(Subtask::Call(call)) = self.subtasks.last_mut() else {
                        return Ok(Some(results));
                    };
                    for operand in results {
                        call.fiber.supply(operand);
                    }
                }
                // The run has been abandoned.
                _ => return Err(Interruption::OutOfMemory),
            }
        }
        Ok(None)
    }

    /// Starts to replay the operand whose entry is at `index` on the old tape.
    ///
    /// An operand is replayed only when the replacement asks for it. Its
    /// entries thus land on the new tape just where a fresh run would have put
    /// them.
    fn begin_operand(&mut self, index: usize) -> Result<(), Interruption> {
        let entry = self.replay.as_ref().map(|replay| &replay.old.tape[index]);
        let Some(Entry::Operand(operand)) = entry else {
            return Err(Interruption::NoCounterpart);
        };
        self.subtasks.push(Subtask::Replay {
            next: index + 1,
            end: operand.end as usize,
            results: vec![operand.value.clone()],
        });
        Ok(())
    }

    /// Splits the value of the item's term into its exports.
    fn exports(&self, value: Value) -> Vec<Value> {
        match self.activation.code().core.role {
            // A definition ends in the tuple of its variables.
            Role::Definition | Role::Declaration => value.fields().to_vec(),
            Role::Cell | Role::Result => vec![value],
        }
    }

    /// Moves what has been recorded into a finished run.
    fn finish(&mut self, exports: Vec<Value>) -> Run {
        let replay = self.replay.take();
        let inherited_work = replay.as_ref().map_or(0, |replay| replay.old.work);
        let inherited_bytes = replay.as_ref().map_or(0, |replay| replay.old.bytes);
        Run {
            activation: self.activation.clone(),
            exports,
            tape: take(&mut self.tape.entries),
            origin: replay.map(|replay| replay.migration.resumption),
            work: self.steps + inherited_work,
            bytes: self.bytes + inherited_bytes,
            _tape_charge: take(&mut self.tape_charge),
        }
    }
}
