//! The general case of each instruction: big numbers, failed casts, and all that is stuck.

use filbert_statics::{
    Labels, Type, TypeKind,
    core::{BinaryOp, Core, TermId, TermKind},
};
use smallvec::SmallVec;

use crate::{
    Value,
    compile::{
        Function,
        code::{Instruction, Note, Offset, Place, Register, WHOLE},
        effective,
    },
    memory::OutOfMemory,
    ops::{self, Fault, Verdict},
    tape::{Entry, Span, Tape, TestRun},
    value::{Guard, Node, Op, Site},
};

/// The running function's view of the machine.
pub(super) struct Window<'a> {
    owner: Owner<'a>,
    registers: &'a mut [Value],
    tape: &'a mut Tape,
}

/// The closure or guard that is running, and the instruction that it is at.
#[derive(Clone, Copy)]
struct Owner<'a> {
    value: &'a Value,
    pc: *const Instruction,
}

impl<'a> Owner<'a> {
    fn function(self) -> &'a Function {
        self.value.function().expect("only a closure's code has notes")
    }

    fn note(self) -> &'a Note {
        let function = self.function();
        &function.notes
            [(self.pc.addr() - function.code.as_ptr().addr()) / size_of::<Instruction>()]
    }

    fn instance(self) -> &'a Value {
        &self.value.fields()[0]
    }

    fn core(self) -> &'a Core {
        &self.instance().unit().core
    }

    fn term(self) -> TermId {
        match self.note() {
            Note::Term(term) | Note::Environment(term, _) => *term,
            _ => unreachable!("the instruction was written with its term"),
        }
    }

    fn site_at(self, node: Node) -> Site {
        Site { instance: self.instance().clone(), node }
    }

    fn site(self) -> Site {
        self.site_at(Node::Term(self.term()))
    }
}

impl<'a> Window<'a> {
    #[inline]
    pub fn new(
        stack: &'a mut [Value],
        base: usize,
        pc: *const Instruction,
        tape: &'a mut Tape,
    ) -> Self {
        let (below, registers) = stack.split_at_mut(base);
        Self {
            owner: Owner { value: &below[base - 1], pc },
            registers,
            tape,
        }
    }

    /// Packs the arguments into one value. Says whether there is a function to call;
    /// if not, the stuck call has taken its place.
    #[cold]
    pub fn prepare_call(
        &mut self,
        base: Register,
        count: u8,
        signature: u32,
    ) -> Result<bool, OutOfMemory> {
        let base = base as usize;
        if signature != WHOLE {
            let fields = &mut self.registers[base + 1..][..count.into()];
            self.registers[base + 1] = Value::tuple(Labels::from_raw(signature), fields);
        }
        if self.registers[base].is_function() {
            return Ok(true);
        }
        let operands = self.registers[base..][..2].iter().cloned().collect();
        self.registers[base] =
            self.tape.stuck(self.owner.site(), Op::Apply, operands, None);
        Ok(false)
    }

    /// Gives how many instructions to skip.
    #[inline(never)]
    pub fn execute(
        &mut self,
        instruction: Instruction,
        next: Instruction,
    ) -> Result<Offset, OutOfMemory> {
        use Instruction::*;
        let owner = self.owner;
        let small = |n: i32| Value::int(n.into());
        let (to, value) = match instruction {
            Add { to, left, right }
            | Subtract { to, left, right }
            | Multiply { to, left, right }
            | Divide { to, left, right }
            | Modulo { to, left, right }
            | AddFloat { to, left, right }
            | SubtractFloat { to, left, right }
            | MultiplyFloat { to, left, right }
            | DivideFloat { to, left, right }
            | Compare { to, left, right, .. }
            | CompareFloat { to, left, right, .. }
            | Word { to, left, right, .. }
            | Binary { to, left, right } => (to, self.binary(left, self.get(right))?),
            AddInt { to, left, right }
            | SubtractInt { to, left, right }
            | MultiplyInt { to, left, right }
            | DivideInt { to, left, right }
            | ModuloInt { to, left, right } => (to, self.binary(left, small(right))?),
            IfCompare { left, right, .. } | IfCompareFloat { left, right, .. } => {
                (condition_of(next), self.binary(left, self.get(right))?)
            }
            IfCompareInt { left, right, .. } => {
                (condition_of(next), self.binary(left, small(right))?)
            }
            Unary { to, from }
            | Not { to, from }
            | Project { to, from, .. }
            | Field { to, from, .. } => {
                let TermKind::Unary(op, _) = owner.core()[owner.term()].kind else {
                    unreachable!("it was compiled from one")
                };
                (
                    to,
                    self.tape.unary(
                        || owner.site(),
                        op,
                        &self.registers[from as usize],
                    )?,
                )
            }
            Builtin { id, first, count } => (
                first,
                self.tape.builtin(
                    || owner.site(),
                    id,
                    &self.registers[first as usize..][..count as usize],
                )?,
            ),
            List { first, count } => (
                first,
                Value::list(
                    self.registers[first as usize..][..count as usize]
                        .iter_mut()
                        .map(std::mem::take),
                ),
            ),
            CheckArgument => (0, self.checked_argument()),
            LeaveGuard => (1, self.checked_result()),
            Begin { mark } => {
                self.tape.entries.push(Entry::Begun);
                (mark, Value::count(self.tape.entries.len() - 1))
            }
            EndRegion { mark, value } => return Ok(self.end(mark, value, Entry::Region)),
            EndOperand { mark, value } => {
                return Ok(self.end(mark, value, Entry::Operand));
            }
            Test { has_sides, first } => {
                let sides = has_sides.then(|| [self.get(first + 1), self.get(first + 2)]);
                let run = TestRun {
                    site: owner.site(),
                    verdict: self.get(first),
                    sides,
                };
                self.tape.entries.push(Entry::Test(run.into()));
                return Ok(0);
            }
            Probe { from } => {
                let sample = (owner.site(), self.get(from));
                self.tape.entries.push(Entry::Probe(sample.into()));
                return Ok(0);
            }
            _ => return Ok(self.execute_noted(instruction)),
        };
        self.registers[to as usize] = value;
        Ok(0)
    }

    /// The instructions that do what their note says.
    fn execute_noted(&mut self, instruction: Instruction) -> Offset {
        use Instruction::*;
        let owner = self.owner;
        let (to, value) = match (instruction, owner.note()) {
            (Check { to, from, .. }, Note::Type(node, ty, types)) => {
                let closed = types.map(|types| self.close(ty, Some(types)));
                let value = &self.registers[from as usize];
                (
                    to,
                    self.tape.checked(
                        &|| owner.site_at(*node),
                        value,
                        closed.as_ref().unwrap_or(ty),
                    ),
                )
            }
            (IsConstant { from, index, otherwise }, _)
                if !self.registers[from as usize].is_stuck() =>
            {
                let constant = &owner.function().constants[index as usize];
                let is_equal =
                    ops::equal(constant, &self.registers[from as usize], &mut 0)
                        == Ok(true);
                return if is_equal { 0 } else { otherwise };
            }
            (_, Note::Detour(offset)) => return *offset,
            (Refute { from, refuted }, Note::Pattern(pattern)) => {
                let verdict =
                    ops::verdict(owner.core(), *pattern, &self.registers[from as usize]);
                return if verdict == Verdict::Fails { refuted } else { 0 };
            }
            (Bind { to, from }, Note::Pattern(pattern)) => {
                let mut bound = Vec::new();
                self.tape.bind(
                    owner.instance(),
                    *pattern,
                    &self.registers[from as usize],
                    &mut bound,
                );
                self.registers[to as usize..][..bound.len()].swap_with_slice(&mut bound);
                return 0;
            }
            (TypeArgument { to }, Note::Type(_, ty, types)) => {
                (to, Value::types(vec![self.close(ty, *types)]))
            }
            (EnterTypeFun { to, level }, Note::Type(_, _, outer)) => {
                let mut types = self.types(*outer);
                types.resize(level as usize, Type::unknown());
                types.extend(self.types(Some(Place::Register(to))));
                (to, Value::types(types))
            }
            (Stuck { to, from }, Note::Environment(term, places)) => {
                (to, self.stuck(*term, places, from))
            }
            _ => unreachable!("{instruction:?} has no general case"),
        };
        self.registers[to as usize] = value;
        0
    }

    fn get(&self, register: Register) -> Value {
        self.registers[register as usize].clone()
    }

    #[inline(always)]
    fn read(&self, place: Place) -> Value {
        match place {
            Place::Register(register) => self.get(register),
            Place::Capture(index) => self.owner.value.fields()[index as usize].clone(),
            Place::Sibling(index) => self.owner.value.sibling(index),
        }
    }

    fn types(&self, place: Option<Place>) -> Vec<Type> {
        place
            .and_then(|place| self.read(place).get().cloned())
            .unwrap_or_default()
    }

    fn close(&self, ty: &Type, types: Option<Place>) -> Type {
        let types = self.types(types);
        ty.substitute_params(|level| types.get(level as usize).cloned())
    }

    /// An operator or `int_mod`, with the casts of its operands that were left to it.
    fn binary(&mut self, left: Register, right: Value) -> Result<Value, OutOfMemory> {
        let (owner, mut operands) = (self.owner, [self.get(left), right]);
        let core = owner.core();
        let mut cast = |terms: &[TermId]| {
            for (operand, term) in operands
                .iter_mut()
                .zip(terms)
                .filter(|(operand, term)| operand.number() != core[**term].ty.as_number())
            {
                let term = effective(core, *term);
                if let TermKind::Cast(_) = core[term].kind {
                    *operand = self.tape.checked(
                        &|| owner.site_at(Node::Term(term)),
                        operand,
                        &core[term].ty,
                    );
                }
            }
        };
        match core[owner.term()].kind {
            TermKind::Binary(op, left, right) => {
                if let BinaryOp::Number(..) = op {
                    cast(&[left, right]);
                }
                self.tape.binary(|| owner.site(), op, operands.each_ref())
            }
            TermKind::Builtin(id, argument)
                if let TermKind::Tuple(_, fields) =
                    &core[effective(core, argument)].kind =>
            {
                cast(fields);
                self.tape.builtin(|| owner.site(), id, &operands)
            }
            _ => unreachable!("it was compiled from one of these"),
        }
    }

    #[inline]
    pub fn closure(&self) -> Value {
        let Note::Closure(group, places) = self.owner.note() else {
            unreachable!("the instruction was written with its group")
        };
        let field = |index| {
            if index == 0 {
                self.owner.instance().clone()
            } else {
                self.read(places[index - 1])
            }
        };
        let closure = Value::closure(group, 0, field);
        if let Some(labels) = group.tuple {
            let mut members: Vec<_> = (0..group.functions.len() as u32)
                .map(|index| closure.sibling(index))
                .collect();
            return Value::tuple(labels, &mut members);
        }
        closure
    }

    /// The quick way for a `Check` of a closure, in code that makes many and guards each.
    #[inline]
    pub fn guarded(&self, from: Register) -> Option<Value> {
        let Note::Type(node, ty, None) = self.owner.note() else { return None };
        ops::guarded_as_before(
            || self.owner.site_at(*node),
            &self.registers[from as usize],
            ty,
        )
    }

    fn stuck(&mut self, term: TermId, places: &[Place], from: Register) -> Value {
        let mut operands: SmallVec<[Value; 2]> =
            places.iter().map(|&place| self.read(place)).collect();
        let (core, mut fault) = (self.owner.core(), None);
        let op = match core[term].kind {
            TermKind::Hole(hole) => match self
                .tape
                .filler
                .as_ref()
                .and_then(|filler| filler.fill(core, hole, &operands))
            {
                Some(value) => return value,
                None => Op::Hole(hole),
            },
            TermKind::NonEmptyHole(hole, _) => {
                operands.push(self.get(from));
                Op::Hole(hole)
            }
            TermKind::Undefined | TermKind::Meta { .. } => Op::Undefined,
            ref branch => {
                operands.insert(0, self.get(from));
                if let TermKind::Case { rules, .. } = branch {
                    let fails = |rule: &(_, _)| {
                        ops::verdict(core, rule.0, &operands[0]) == Verdict::Fails
                    };
                    fault = (!operands[0].is_stuck() && rules.iter().all(fails))
                        .then_some(Fault::NoRule);
                }
                Op::Branch
            }
        };
        self.tape.stuck(self.owner.site(), op, operands, fault)
    }

    fn end(
        &mut self,
        mark: Register,
        value: Register,
        entry: fn(Span) -> Entry,
    ) -> Offset {
        let start = self.get(mark).as_int().expect("a span ends after it has begun");
        let span = Span {
            term: self.owner.term(),
            end: self.tape.entries.len() as u32,
            value: self.get(value),
        };
        self.tape.entries[start as usize] = entry(span);
        0
    }

    fn guard(&self) -> &'a Guard {
        self.owner.value.get().expect("only a guard runs this code")
    }

    fn checked_argument(&mut self) -> Value {
        let guard = self.guard();
        let TypeKind::Arrow(parameter, _) = guard.contract.ty.kind() else {
            unreachable!("only a function of values has its argument checked")
        };
        self.tape
            .checked(&|| guard.site.clone(), &self.registers[0], parameter)
    }

    fn checked_result(&mut self) -> Value {
        let (guard, result) = (self.guard(), &self.registers[1]);
        let site = || guard.site.clone();
        match guard.contract.ty.kind() {
            TypeKind::Arrow(_, ty) => self.tape.checked(&site, result, ty),
            TypeKind::Poly(_, body)
                if let [argument, ..] = &self.types(Some(Place::Register(0)))[..] =>
            {
                self.tape.checked(&site, result, &body.instantiate(argument))
            }
            _ => result.clone(),
        }
    }
}

fn condition_of(branch: Instruction) -> Register {
    let Instruction::If { condition, .. } = branch else {
        unreachable!("an `If` follows a fused comparison")
    };
    condition
}
