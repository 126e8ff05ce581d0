//! An evaluation of one item that is under way. It advances in slices, and can be dropped between.

use std::{cell::RefCell, mem::take, rc::Rc};

use filbert_statics::core::Role;

use super::{
    Diff, Fates, Renewal, Run,
    migrate::Migration,
    replay::{Call, Failure, Replay},
};
use filbert_vm::{
    Value, compile,
    machine::{Exit, Fiber},
    memory::{self, Charge, OutOfMemory},
    tape::{Entry, Tape},
    value::{Activation, ItemCode, RunId},
};

pub(crate) struct Task {
    pub activation: Activation,
    pub tape: Tape,
    pub steps: u64,
    replay: Option<Replay>,
    /// The innermost is last. Each waits for the one after it.
    activities: Vec<Activity>,
    tape_charge: Charge,
}

enum Activity {
    Call(Call),
    /// Replays old entries, and then gives what has become of the values.
    Replay {
        next: usize,
        end: usize,
        values: Vec<Value>,
    },
}

pub(crate) enum Status {
    Running,
    Done(Run),
    OutOfMemory,
}

impl Task {
    pub fn fresh(unit: &Rc<ItemCode>, imports: &[Value]) -> Self {
        let activation = Activation::new(RunId::fresh(), unit, imports);
        let root = compile::root(&activation);
        let call = Call {
            fiber: Fiber::new(root, Value::UNIT),
            replaces: None,
            kept: Vec::new(),
        };
        Self::new(activation, None, Activity::Call(call))
    }

    /// `diff` says how the unit fills that of the old run, unless it is the same unit.
    pub fn resuming(
        old: Rc<Run>,
        diff: Option<Diff>,
        unit: &Rc<ItemCode>,
        imports: &[Value],
        fates: Fates,
    ) -> Self {
        let activation = Activation::new(RunId::fresh(), unit, imports);
        let table = RefCell::new(vec![Value::default(); old.tape.len()]);
        let renewal = Rc::new(Renewal { activation: activation.clone(), diff, table });
        let activity = Activity::Replay {
            next: 0,
            end: old.tape.len(),
            values: old.exports.clone(),
        };
        let migration = Migration::new(fates, old.id(), renewal);
        Self::new(activation, Some(Replay { old, migration }), activity)
    }

    fn new(activation: Activation, replay: Option<Replay>, activity: Activity) -> Self {
        let tape = Tape::new(activation.run());
        Self {
            activation,
            tape,
            steps: 0,
            replay,
            activities: vec![activity],
            tape_charge: Charge::default(),
        }
    }

    /// Runs for about this many steps.
    pub fn advance(&mut self, steps: u64) -> Status {
        let mut fuel = steps as i64;
        let exports = self.work(&mut fuel);
        self.steps += (steps as i64 - fuel) as u64;
        self.tape_charge.set(self.tape.bytes());
        match exports {
            Ok(Some(exports)) => Status::Done(self.finish(exports)),
            Ok(None) if memory::reserve(0).is_ok() => Status::Running,
            Ok(None) | Err(Failure::OutOfMemory) => Status::OutOfMemory,
            Err(Failure::Unfit) => {
                let fresh =
                    Self::fresh(self.activation.code(), self.activation.imports());
                *self = Self { steps: self.steps, ..fresh };
                Status::Running
            }
        }
    }

    /// Frees all but the start of the tape. The task cannot go on.
    pub fn abandon(&mut self, entries_kept: usize) {
        (self.activities, self.replay) = (Vec::new(), None);
        self.tape.entries.truncate(entries_kept);
        self.tape
            .entries
            .retain(|entry| !matches!(entry, Entry::Region(_) | Entry::Operand(_)));
        self.tape.entries.shrink_to_fit();
        self.tape_charge.set(self.tape.bytes());
    }

    fn work(&mut self, fuel: &mut i64) -> Result<Option<Vec<Value>>, Failure> {
        while *fuel >= 0 {
            let values = match (self.activities.last_mut(), &mut self.replay) {
                (Some(Activity::Call(call)), replay) => {
                    match (call.fiber.run(&mut self.tape, fuel)?, replay) {
                        (Exit::OutOfFuel, _) => break,
                        (Exit::Done(value), None) => {
                            return Ok(Some(self.exports(value)));
                        }
                        (Exit::Done(value), Some(replay)) => {
                            call.replaces
                                .into_iter()
                                .for_each(|index| replay.replace(index, value.clone()));
                            self.activities.pop();
                            continue;
                        }
                        (Exit::NeedsOperand(operand), replay) => {
                            let index = call.kept[operand as usize];
                            let Some(Entry::Operand(span)) =
                                replay.as_ref().map(|replay| &replay.old.tape[index])
                            else {
                                return Err(Failure::Unfit);
                            };
                            let (next, end, values) =
                                (index + 1, span.end as usize, vec![span.value.clone()]);
                            self.activities.push(Activity::Replay { next, end, values });
                            continue;
                        }
                    }
                }
                (Some(Activity::Replay { next, end, .. }), Some(replay))
                    if *next < *end =>
                {
                    let call = replay.entry(&mut self.tape, next)?;
                    self.activities.extend(call.map(Activity::Call));
                    *fuel -= 1 + take(&mut self.tape.work) as i64;
                    continue;
                }
                (Some(Activity::Replay { values, .. }), Some(replay)) => {
                    replay.migration.values(&mut self.tape, values)?
                }
                _ => return Err(OutOfMemory.into()),
            };
            *fuel -= take(&mut self.tape.work) as i64;
            self.activities.pop();
            match self.activities.last_mut() {
                Some(Activity::Call(call)) => {
                    values.into_iter().for_each(|operand| call.fiber.supply(operand))
                }
                _ => return Ok(Some(values)),
            }
        }
        Ok(None)
    }

    fn exports(&self, value: Value) -> Vec<Value> {
        match self.activation.code().core.role {
            Role::Definition | Role::Declaration => value.fields().to_vec(),
            Role::Cell | Role::Result => vec![value],
        }
    }

    fn finish(&mut self, exports: Vec<Value>) -> Run {
        let replay = self.replay.take();
        Run {
            activation: self.activation.clone(),
            exports,
            tape: take(&mut self.tape.entries),
            work: self.steps + replay.as_ref().map_or(0, |replay| replay.old.work),
            origin: replay.map(|replay| replay.migration.origin().clone()),
            _tape_charge: take(&mut self.tape_charge),
        }
    }
}
