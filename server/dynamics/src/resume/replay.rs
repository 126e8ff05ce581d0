//! Tries the entries of an old tape again, one at a time.
//!
//! An operation comes after its operands on the tape, so their new values are
//! known by the time it is reached. What happens then depends on the entry:
//!
//! | Old entry | Replay |
//! |---|---|
//! | A hole | Evaluates its fill, in the environment that the hole kept. |
//! | A region, such as `f(1) + ?` | Evaluates its replacement likewise. |
//! | A stuck `if`, `case` or call | Decides or calls, and runs what follows. |
//! | Any other stuck operation | Applies it to its new operands. |
//! | A test or a probe | Records it again, with its new values. |
//!
//! Whatever is still stuck goes on the new tape, which so comes out in the same
//! order as that of a fresh run. A hole that is still empty is its own fill.
//!
//! The first three kinds may run for any length of time. They are handed to the
//! runner as a [`PendingCall`], which it runs in slices.

use std::rc::Rc;

use filbert_statics::{Labels, core::TermId};
use filbert_vm::{
    Value, around, compile,
    facts::{Node, Variable},
    machine::Fiber,
    memory::OutOfMemory,
    tape::{Entry, ProbeRecord, Stretch, Tape, TestRecord},
    value::{Op, Site, StuckOp, Thunk},
};
use smallvec::smallvec;

use super::{
    code_map::{CodeMap, NoCounterpart},
    migrate::{Migration, OldEnvironment},
    run::Run,
};

/// The replay of one old run. Its methods write to the new run's tape.
pub(super) struct Replay {
    /// The run whose tape is replayed.
    pub old: Rc<Run>,
    /// Carries the old run's values over.
    pub migration: Migration,
}

/// Code for the machine to run: a whole item, or a part that a replay waits
/// for.
pub(super) struct PendingCall {
    pub fiber: Fiber,
    /// The index on the old tape of the stuck operation that the result
    /// replaces.
    pub replaces: Option<usize>,
    /// The index on the old tape of each operand that the code may ask for.
    pub reused: Vec<usize>,
}

/// Why a run cannot go on as it is.
pub(super) enum Interruption {
    /// Resuming has failed, though a fresh run may not.
    NoCounterpart,
    OutOfMemory,
}

impl From<NoCounterpart> for Interruption {
    fn from(_: NoCounterpart) -> Self {
        Self::NoCounterpart
    }
}

impl From<OutOfMemory> for Interruption {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// What came of trying a stuck operation again.
enum Retried {
    /// It has this value, which may be stuck again.
    Value(Value),
    /// Its value is the result of this fiber, which has yet to run.
    Call(Fiber),
}

impl Replay {
    /// Replays the old entry at `*next`, and moves `next` past it. If that
    /// gives a call, the call must end before the next entry is replayed.
    pub fn entry(
        &mut self,
        tape: &mut Tape,
        next: &mut usize,
    ) -> Result<Option<PendingCall>, Interruption> {
        let old = self.old.clone();
        let index = *next;
        *next += 1;

        match &old.tape[index] {
            Entry::Stuck(value) => {
                let stuck = value.as_stuck().ok_or(NoCounterpart)?;
                match self.retry(tape, stuck)? {
                    Retried::Value(value) => self.replace(index, value),
                    Retried::Call(fiber) => {
                        let replaces = Some(index);
                        return Ok(Some(PendingCall {
                            fiber,
                            replaces,
                            reused: Vec::new(),
                        }));
                    }
                }
            }
            Entry::Region(region) => {
                // The replacement takes the place of all the region's entries.
                *next = region.end as usize;
                return Ok(Some(self.refill_region(tape, index, region)?));
            }
            Entry::Test(test) => self.record_test(tape, test)?,
            Entry::Probe(probe) => self.record_probe(tape, probe)?,
            // An operand is reached only through its region, and a finished
            // run has ended all that it began.
            Entry::Operand(_) | Entry::Begun => return Err(Interruption::NoCounterpart),
        }
        Ok(None)
    }

    /// Records what the stuck operation at `index` on the old tape has become.
    pub fn replace(&self, index: usize, value: Value) {
        self.migration.resumption.replace(index, value);
    }

    fn record_test(
        &mut self,
        tape: &mut Tape,
        old: &TestRecord,
    ) -> Result<(), NoCounterpart> {
        let site = self.migration.site(&old.site)?;
        let verdict = self.migration.value(tape, &old.verdict)?;
        let sides = match &old.sides {
            Some([left, right]) => {
                let left = self.migration.value(tape, left)?;
                let right = self.migration.value(tape, right)?;
                Some([left, right])
            }
            None => None,
        };
        let record = TestRecord { site, verdict, sides };
        tape.entries.push(Entry::Test(Box::new(record)));
        Ok(())
    }

    fn record_probe(
        &mut self,
        tape: &mut Tape,
        old: &ProbeRecord,
    ) -> Result<(), NoCounterpart> {
        let site = self.migration.site(&old.site)?;
        let sample = self.migration.value(tape, &old.sample)?;
        let record = ProbeRecord { site, sample };
        tape.entries.push(Entry::Probe(Box::new(record)));
        Ok(())
    }

    /// Tries any stuck operation again.
    fn retry(
        &mut self,
        tape: &mut Tape,
        stuck: &StuckOp,
    ) -> Result<Retried, Interruption> {
        let code_map = self.migration.code_map(&stuck.site.activation)?;

        // Holes and branches keep whole environments. They come first, so that
        // only the variables which the new code uses are migrated.
        match stuck.op {
            Op::Hole(_) => {
                let hole = code_map.term(term_of(stuck)?)?;
                let fiber = self.refill(tape, &code_map, stuck, hole, Vec::new())?;
                return Ok(Retried::Call(fiber));
            }
            Op::Branch => return Ok(Retried::Call(self.decide(tape, &code_map, stuck)?)),
            _ => {}
        }

        let operands = self.migration.values(tape, &stuck.operands)?;
        let value = match (&stuck.op, operands.as_slice()) {
            // A check that the new code no longer makes lets its value through.
            (Op::Check(ty), [value]) => match code_map.site_of_check(stuck.site.node) {
                Some(site) => around::cast(tape, &|| site.clone(), value, ty),
                None => value.clone(),
            },
            // A replayed `Match` is the tuple of its pattern's variables.
            (Op::Part(index), [variables]) => {
                let variable = variables.fields().get(*index as usize);
                variable.ok_or(NoCounterpart)?.clone()
            }
            (op, operands) => {
                let site = code_map.site(stuck.site.node)?;
                return perform(tape, site, op, operands);
            }
        };
        Ok(Retried::Value(value))
    }

    /// Prepares to finish a stuck `if`, `case`, `&&` or `||`, with the new
    /// value of what decides it.
    fn decide(
        &mut self,
        tape: &mut Tape,
        code_map: &CodeMap,
        branch: &StuckOp,
    ) -> Result<Fiber, NoCounterpart> {
        // The first operand is the deciding value, and the rest are the
        // environment.
        let term = code_map.term(term_of(branch)?)?;
        let environment = OldEnvironment {
            variables: variables_of(branch)?,
            values: &branch.operands[1..],
        };
        let thunk = self.close_thunk(tape, code_map, Thunk::Branch(term), environment)?;
        let decider = self.migration.value(tape, &branch.operands[0])?;
        Ok(Fiber::new(thunk, decider))
    }

    /// Prepares to evaluate the replacement of the region whose entry is at
    /// `index` on the old tape.
    fn refill_region(
        &mut self,
        tape: &mut Tape,
        index: usize,
        region: &Stretch,
    ) -> Result<PendingCall, NoCounterpart> {
        let old = self.old.clone();
        let contents = RegionContents::read(&old.tape, index + 1, region.end as usize);

        // A region binds no variables, so its hole's environment is its own.
        let hole = contents.first_hole.ok_or(NoCounterpart)?;
        let code_map = self.migration.code_map(&hole.site.activation)?;

        // An operand without a counterpart was edited away. Its entries are
        // never replayed, so its tests and failures go with it.
        let mut reused_terms = Vec::new();
        let mut reused = Vec::new();
        for operand in contents.operands {
            if let Ok(term) = code_map.term(operand.term) {
                reused_terms.push(term);
                reused.push(operand.index);
            }
        }

        let replacement = code_map.term(region.term)?;
        let fiber = self.refill(tape, &code_map, hole, replacement, reused_terms)?;

        // Whatever used the region holds the stuck operation that was its
        // value, so the result replaces that. A test gave `()`, and has none.
        let replaces = region.value.as_stuck().map(|stuck| stuck.id.index as usize);
        Ok(PendingCall { fiber, replaces, reused })
    }

    /// Prepares to evaluate the new term `fill` in the environment of an old
    /// instance of a hole. The fiber asks for the `reused` subterms' values.
    fn refill(
        &mut self,
        tape: &mut Tape,
        code_map: &CodeMap,
        hole: &StuckOp,
        fill: TermId,
        reused: Vec<TermId>,
    ) -> Result<Fiber, NoCounterpart> {
        let variables = variables_of(hole)?;
        let in_typfun = variables.contains(&Variable::Types);
        let thunk = Thunk::Term { term: fill, reused, in_typfun };
        let environment = OldEnvironment { variables, values: &hole.operands };
        let thunk = self.close_thunk(tape, code_map, thunk, environment)?;
        Ok(Fiber::new(thunk, Value::UNIT))
    }

    /// Compiles a [`Thunk`], which is a part of the new code as a function of
    /// its own, and closes it over an old environment.
    fn close_thunk(
        &mut self,
        tape: &mut Tape,
        code_map: &CodeMap,
        thunk: Thunk,
        environment: OldEnvironment,
    ) -> Result<Value, NoCounterpart> {
        // A thunk is the only function of its group.
        let group = compile::thunk(code_map.activation.code(), thunk);
        self.migration.close(tape, code_map, &group, 0, environment)
    }
}

/// Performs an operation on operands that have been migrated. If it is still
/// stuck, it is recorded at `site`.
fn perform(
    tape: &mut Tape,
    site: Site,
    op: &Op,
    operands: &[Value],
) -> Result<Retried, Interruption> {
    let value = match (op, operands) {
        (Op::Apply, [function, argument]) if function.is_function() => {
            return Ok(Retried::Call(Fiber::new(function.clone(), argument.clone())));
        }
        (Op::Apply, [function, argument]) => {
            let operands = smallvec![function.clone(), argument.clone()];
            tape.stuck(site, Op::Apply, operands, None)
        }
        (Op::Unary(op), [operand]) => around::unary(tape, || site, *op, operand)?,
        (Op::Binary(op), [left, right]) => {
            around::binary(tape, || site, *op, [left, right])?
        }
        (Op::Builtin(id), arguments) => around::builtin(tape, || site, *id, arguments)?,
        (Op::Undefined, _) => tape.stuck(site, Op::Undefined, smallvec![], None),
        (Op::Match, [value]) if let Node::Pattern(pattern) = site.node => {
            // The `Part` entries that follow take their values from this tuple.
            let mut variables = Vec::new();
            around::bind(tape, &site.activation, pattern, value, &mut variables);
            Value::tuple(Labels::plain(variables.len()), &mut variables)
        }
        _ => return Err(Interruption::NoCounterpart),
    };
    Ok(Retried::Value(value))
}

/// What one evaluation of a region left on the tape.
struct RegionContents<'a> {
    /// The first instance of one of the region's own holes.
    first_hole: Option<&'a StuckOp>,
    operands: Vec<RecordedOperand>,
}

/// An operand of a region, and the index of its entry on the tape.
struct RecordedOperand {
    term: TermId,
    index: usize,
}

impl<'a> RegionContents<'a> {
    /// Reads the region whose entries are `tape[start..end]`.
    fn read(tape: &'a [Entry], start: usize, end: usize) -> Self {
        let mut contents = Self { first_hole: None, operands: Vec::new() };
        let mut index = start;
        while index < end {
            match &tape[index] {
                Entry::Operand(operand) => {
                    contents.operands.push(RecordedOperand { term: operand.term, index });

                    // The holes and regions inside an operand are not this
                    // region's, and may have other variables in scope.
                    index = operand.end as usize;
                    continue;
                }
                Entry::Stuck(value) if contents.first_hole.is_none() => {
                    let stuck = value.as_stuck();
                    contents.first_hole =
                        stuck.filter(|stuck| matches!(stuck.op, Op::Hole(_)));
                }
                _ => {}
            }
            index += 1;
        }
        contents
    }
}

/// The old term of a stuck hole or branch.
fn term_of(stuck: &StuckOp) -> Result<TermId, NoCounterpart> {
    stuck.site.term().ok_or(NoCounterpart)
}

/// The old variables whose values a stuck hole or branch has kept.
fn variables_of(stuck: &StuckOp) -> Result<&[Variable], NoCounterpart> {
    let facts = &stuck.site.activation.code().facts;
    Ok(facts.environment(term_of(stuck)?))
}
