//! Tries each entry of an old tape again, writing a new tape in the order of a fresh run.

use std::rc::Rc;

use filbert_statics::{Labels, core::TermId};
use smallvec::smallvec;

use super::{
    Run,
    migrate::{Code, Migration, Unfit},
};
use filbert_vm::{
    Value, around, compile,
    facts::{Node, Variable},
    machine::Fiber,
    memory::OutOfMemory,
    tape::{Entry, ProbeRecord, Stretch, Tape, TestRecord},
    value::{Op, StuckOp, Thunk},
};

pub(super) struct Replay {
    pub old: Rc<Run>,
    pub migration: Migration,
}

/// Code that must run before the replay goes on.
pub(super) struct Call {
    pub fiber: Fiber,
    /// The old cell that its result replaces.
    pub replaces: Option<usize>,
    /// Where the operands that it may ask for are on the old tape.
    pub kept: Vec<usize>,
}

pub(super) enum Failure {
    Unfit,
    OutOfMemory,
}

impl From<Unfit> for Failure {
    fn from(_: Unfit) -> Self {
        Self::Unfit
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl Replay {
    pub fn replace(&self, index: usize, value: Value) {
        self.migration.origin().1.table.borrow_mut()[index] = value;
    }

    /// Replays the entry at `next`, and moves that on.
    pub fn entry(
        &mut self,
        tape: &mut Tape,
        next: &mut usize,
    ) -> Result<Option<Call>, Failure> {
        let (old, index) = (self.old.clone(), *next);
        *next += 1;
        match &old.tape[index] {
            Entry::Stuck(cell) => {
                return self.cell(tape, index, cell.as_stuck().ok_or(Unfit)?);
            }
            Entry::Region(region) => {
                *next = region.end as usize;
                return Ok(Some(self.region(tape, index + 1, region)?));
            }
            Entry::Test(test) => {
                let site =
                    self.migration.code(&test.site.activation)?.site(test.site.node)?;
                let verdict = self.migration.value(tape, &test.verdict)?;
                let sides = test
                    .sides
                    .as_ref()
                    .map(|sides| self.migration.values(tape, sides))
                    .transpose()?;
                let sides = sides.and_then(|sides| sides.try_into().ok());
                tape.entries
                    .push(Entry::Test(TestRecord { site, verdict, sides }.into()));
            }
            Entry::Probe(probe) => {
                let site =
                    self.migration.code(&probe.site.activation)?.site(probe.site.node)?;
                let sample = self.migration.value(tape, &probe.sample)?;
                tape.entries.push(Entry::Probe(ProbeRecord { site, sample }.into()));
            }
            Entry::Operand(_) | Entry::Begun => return Err(Failure::Unfit),
        }
        Ok(None)
    }

    fn cell(
        &mut self,
        tape: &mut Tape,
        index: usize,
        cell: &StuckOp,
    ) -> Result<Option<Call>, Failure> {
        let code = self.migration.code(&cell.site.activation)?;
        let call =
            |fiber| Ok(Some(Call { fiber, replaces: Some(index), kept: Vec::new() }));
        let site = || code.site(cell.site.node);
        match cell.op {
            Op::Hole(_) => {
                return call(self.refill(
                    tape,
                    cell,
                    cell.site.term().ok_or(Unfit)?,
                    Vec::new(),
                )?);
            }
            Op::Branch => {
                let thunk = Thunk::Branch(site()?.term().ok_or(Unfit)?);
                let function = self.thunk(
                    tape,
                    &code,
                    thunk,
                    environment(cell)?,
                    &cell.operands[1..],
                )?;
                return call(Fiber::new(
                    function,
                    self.migration.value(tape, &cell.operands[0])?,
                ));
            }
            _ => {}
        }
        let operands = self.migration.values(tape, &cell.operands)?;
        let value = match (&cell.op, operands.as_slice()) {
            (Op::Check(ty), [value]) => match code.check_site(cell.site.node) {
                Some(site) => around::cast(tape, &|| site.clone(), value, ty),
                None => value.clone(),
            },
            (Op::Part(index), [parts]) => {
                parts.fields().get(*index as usize).ok_or(Unfit)?.clone()
            }
            (op, operands) => match (op, operands, site()?) {
                (Op::Apply, [function, argument], _) if function.is_function() => {
                    return call(Fiber::new(function.clone(), argument.clone()));
                }
                (Op::Apply, [function, argument], site) => tape.stuck(
                    site,
                    Op::Apply,
                    smallvec![function.clone(), argument.clone()],
                    None,
                ),
                (Op::Unary(op), [operand], site) => {
                    around::unary(tape, || site, *op, operand)?
                }
                (Op::Binary(op), [left, right], site) => {
                    around::binary(tape, || site, *op, [left, right])?
                }
                (Op::Builtin(id), arguments, site) => {
                    around::builtin(tape, || site, *id, arguments)?
                }
                (Op::Undefined, _, site) => {
                    tape.stuck(site, Op::Undefined, smallvec![], None)
                }
                (Op::Match, [value], site) if let Node::Pattern(pattern) = site.node => {
                    let mut parts = Vec::new();
                    around::bind(tape, &site.activation, pattern, value, &mut parts);
                    Value::tuple(Labels::plain(parts.len()), &mut parts)
                }
                _ => return Err(Failure::Unfit),
            },
        };
        self.replace(index, value);
        Ok(None)
    }

    /// Evaluates a region's replacement in the environment of the region's first hole.
    fn region(
        &mut self,
        tape: &mut Tape,
        mut index: usize,
        region: &Stretch,
    ) -> Result<Call, Unfit> {
        let (old, mut lead, mut operands) = (self.old.clone(), None, Vec::new());
        while index < region.end as usize {
            index = match &old.tape[index] {
                Entry::Operand(operand) => {
                    operands.push((operand.term, index));
                    operand.end as usize
                }
                Entry::Stuck(cell) if lead.is_none() => {
                    lead = cell.as_stuck().filter(|cell| matches!(cell.op, Op::Hole(_)));
                    index + 1
                }
                _ => index + 1,
            };
        }
        let lead = lead.ok_or(Unfit)?;
        let code = self.migration.code(&lead.site.activation)?;
        let counterpart =
            |(term, index)| Some((code.site(Node::Term(term)).ok()?.term()?, index));
        let (terms, kept) = operands.into_iter().filter_map(counterpart).unzip();
        let replaces = region.value.as_stuck().map(|cell| cell.id.index as usize);
        Ok(Call {
            fiber: self.refill(tape, lead, region.term, terms)?,
            replaces,
            kept,
        })
    }

    fn refill(
        &mut self,
        tape: &mut Tape,
        hole: &StuckOp,
        region: TermId,
        kept: Vec<TermId>,
    ) -> Result<Fiber, Unfit> {
        let (code, variables) =
            (self.migration.code(&hole.site.activation)?, environment(hole)?);
        let term = code.site(Node::Term(region))?.term().ok_or(Unfit)?;
        let thunk = Thunk::Term {
            term,
            reused: kept,
            in_typfun: variables.contains(&Variable::Types),
        };
        Ok(Fiber::new(
            self.thunk(tape, &code, thunk, variables, &hole.operands)?,
            Value::UNIT,
        ))
    }

    fn thunk(
        &mut self,
        tape: &mut Tape,
        code: &Code,
        thunk: Thunk,
        variables: &[Variable],
        values: &[Value],
    ) -> Result<Value, Unfit> {
        let group = compile::thunk(code.activation.code(), thunk);
        let mut fields = Vec::with_capacity(group.captures.len());
        for index in code.arrange(variables, &group.captures)? {
            fields.push(self.migration.value(tape, &values[index])?);
        }
        Ok(Value::closure(&group, 0, &code.activation, |index| {
            std::mem::take(&mut fields[index])
        }))
    }
}

fn environment(cell: &StuckOp) -> Result<&[Variable], Unfit> {
    Ok(cell
        .site
        .activation
        .code()
        .facts
        .environment(cell.site.term().ok_or(Unfit)?))
}
