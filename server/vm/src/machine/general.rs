//! The general case of each instruction: big numbers, casts, and whatever is
//! stuck or must be recorded.
//!
//! This is safe code, and speed matters less here. An instruction's [`Note`]
//! leads back to its term, so all the specialised instructions for, say, `+`
//! come down to one call of [`around::binary`].

use filbert_statics::{
    Type, TypeKind,
    core::{BinaryOp, Core, PatternId, TermId, TermKind},
};

use super::call::{GUARD_ARGUMENT, GUARD_CALL};
use crate::{
    around,
    bytecode::{Address, Convention, Instruction, Note, Offset, Register},
    facts::{Node, effective},
    memory::OutOfMemory,
    ops::{self, MatchResult},
    tape::{Entry, ProbeRecord, Stretch, Tape, TestRecord},
    value::{Fault, Function, Guard, Op, Operands, Site, Value},
};

/// The offset that goes on to the next instruction.
const NEXT: Offset = 0;

/// The call that is running, as safe code sees it.
pub(super) struct ActiveCall<'a> {
    at: Cursor<'a>,
    /// The stack, from the call's first register on.
    registers: &'a mut [Value],
    tape: &'a mut Tape,
}

/// The running closure or guard, and the instruction that it is at.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    running: &'a Value,
    instruction: *const Instruction,
}

impl<'a> ActiveCall<'a> {
    /// The call whose frame starts at `base`, while it runs `instruction`.
    #[inline]
    pub fn new(
        stack: &'a mut [Value],
        base: usize,
        instruction: *const Instruction,
        tape: &'a mut Tape,
    ) -> Self {
        let (below, registers) = stack.split_at_mut(base);
        let at = Cursor { running: &below[base - 1], instruction };
        Self { at, registers, tape }
    }

    /// Runs an instruction, and gives how many instructions to skip after it.
    /// `next` is the one that follows it in the code.
    ///
    /// The loop follows that offset unchecked, so it must be [`NEXT`] or one
    /// that the verifier has seen in the instruction or its note.
    #[inline(never)]
    pub fn execute(
        &mut self,
        instruction: Instruction,
        next: Instruction,
    ) -> Result<Offset, OutOfMemory> {
        use Instruction::*;
        let at = self.at;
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
            | ModuloInt { to, left, right } => {
                (to, self.binary(left, Value::int(right.into()))?)
            }
            IfCompare { left, right, .. } | IfCompareFloat { left, right, .. } => {
                (condition_of(next), self.binary(left, self.get(right))?)
            }
            IfCompareInt { left, right, .. } => {
                (condition_of(next), self.binary(left, Value::int(right.into()))?)
            }
            Unary { to, from }
            | Not { to, from }
            | Project { to, from, .. }
            | Field { to, from, .. } => (to, self.unary(from)?),
            Builtin { id, first, count } => {
                let arguments = &self.registers[first as usize..][..count as usize];
                (first, around::builtin(self.tape, || at.site(), id, arguments)?)
            }
            List { first, count } => {
                let elements = &mut self.registers[first as usize..][..count as usize];
                (first, Value::list(elements.iter_mut().map(std::mem::take)))
            }
            Check { to, from, .. } => (to, self.cast(from)),
            CheckArgument => (GUARD_ARGUMENT, self.cast_argument()),
            LeaveGuard => (GUARD_CALL, self.cast_result()),
            TypeArgument { to } => (to, self.type_argument()),
            EnterTypeFun { to, level } => (to, self.joined_type_arguments(to, level)),
            Stuck { to, from } => (to, self.go_around(from)),
            Begin { mark } => (mark, self.begin_stretch()),
            _ => return Ok(self.execute_for_effect(instruction)),
        };
        self.registers[to as usize] = value;
        Ok(NEXT)
    }

    /// Runs an instruction that has no one result: it matches, or it records.
    fn execute_for_effect(&mut self, instruction: Instruction) -> Offset {
        use Instruction::*;
        match (instruction, self.at.note()) {
            (IsConstant { from, index, otherwise }, _) if !self.peek(from).is_stuck() => {
                let constant = &self.at.function().constants[index as usize];
                if ops::equal(constant, self.peek(from), &mut 0) != Ok(true) {
                    return otherwise;
                }
            }
            // Any other test of a pattern is here because it could not decide.
            (_, Note::Detour(offset)) => return *offset,
            (Refute { from, refuted }, Note::Pattern(pattern)) => {
                if fails(self.at.core(), *pattern, self.peek(from)) {
                    return refuted;
                }
            }
            (Bind { to, from, count }, Note::Pattern(pattern)) => {
                let mut bound = Vec::new();
                let activation = self.at.running.activation();
                let value = &self.registers[from as usize];
                around::bind(self.tape, activation, *pattern, value, &mut bound);
                self.registers[to as usize..][..count as usize]
                    .swap_with_slice(&mut bound);
            }
            (EndRegion { mark, value }, _) => {
                self.end_stretch(mark, value, Entry::Region)
            }
            (EndOperand { mark, value }, _) => {
                self.end_stretch(mark, value, Entry::Operand)
            }
            (Test { has_sides, first }, _) => {
                let record = TestRecord {
                    site: self.at.site(),
                    verdict: self.get(first),
                    sides: has_sides.then(|| [self.get(first + 1), self.get(first + 2)]),
                };
                self.tape.entries.push(Entry::Test(record.into()));
            }
            (Probe { from }, _) => {
                let record = ProbeRecord { site: self.at.site(), sample: self.get(from) };
                self.tape.entries.push(Entry::Probe(record.into()));
            }
            _ => unreachable!("{instruction:?} has no general case"),
        }
        NEXT
    }

    /// Readies a call whose callee cannot take the arguments as they are, by
    /// packing them into one value. Says whether there is a function to call.
    /// If there is not, the stuck call has been put in the place of the result.
    #[cold]
    pub fn prepare_call(
        &mut self,
        base: Register,
        count: u8,
        convention: Convention,
    ) -> bool {
        let function = base as usize;
        let argument = function + 1;
        if let Some(labels) = convention.labels() {
            let fields = &mut self.registers[argument..][..count.into()];
            self.registers[argument] = Value::tuple(labels, fields);
        }
        if self.registers[function].is_function() {
            return true;
        }

        let operands = self.registers[function..=argument].iter().cloned().collect();
        self.registers[function] =
            self.tape.stuck(self.at.site(), Op::Apply, operands, None);
        false
    }

    /// Runs a `Closure` instruction.
    #[inline]
    pub fn make_closure(&self) -> Value {
        let Note::Closure { group, captures } = self.at.note() else {
            unreachable!("the verifier has checked the note")
        };
        let group = &self.at.function().nested[*group as usize];
        let activation = self.at.running.activation();
        let closure =
            Value::closure(group, 0, activation, |index| self.read(captures[index]));

        // A recursive definition of several functions evaluates to their tuple.
        let Some(labels) = group.tuple else { return closure };
        let indexes = 0..group.functions.len() as u32;
        let mut members: Vec<_> = indexes.map(|index| closure.sibling(index)).collect();
        Value::tuple(labels, &mut members)
    }

    /// Runs a `Check` of a closure in the quick way, if another closure of its
    /// function was last cast to the same type. Some code makes and guards a
    /// closure at every turn of a loop.
    #[inline]
    pub fn guard_as_before(&self, from: Register) -> Option<Value> {
        let Note::Type { node, ty, arguments: None } = self.at.note() else {
            return None;
        };
        around::guarded_as_before(|| self.at.site_of(*node), self.peek(from), ty)
    }

    fn peek(&self, register: Register) -> &Value {
        &self.registers[register as usize]
    }

    fn get(&self, register: Register) -> Value {
        self.peek(register).clone()
    }

    #[inline(always)]
    fn read(&self, address: Address) -> Value {
        match address {
            Address::Register(register) => self.get(register),
            Address::Capture(index) => self.at.running.captured(index).clone(),
            Address::Sibling(index) => self.at.running.sibling(index),
        }
    }
}

/// Operators.
impl ActiveCall<'_> {
    fn unary(&mut self, from: Register) -> Result<Value, OutOfMemory> {
        let at = self.at;
        let TermKind::Unary(op, _) = at.core()[at.term()].kind else {
            unreachable!("the instruction was compiled from a unary operator")
        };
        around::unary(self.tape, || at.site(), op, &self.registers[from as usize])
    }

    /// Applies a binary operator or `int_mod`.
    fn binary(&mut self, left: Register, right: Value) -> Result<Value, OutOfMemory> {
        let at = self.at;
        let core = at.core();
        let mut operands = [self.get(left), right];
        match core[at.term()].kind {
            TermKind::Binary(op, left, right) => {
                if let BinaryOp::Number(..) = op {
                    self.cast_operands(&mut operands, &[left, right]);
                }
                around::binary(self.tape, || at.site(), op, operands.each_ref())
            }
            TermKind::Builtin(id, argument)
                if let TermKind::Tuple(_, fields) =
                    &core[effective(core, argument)].kind =>
            {
                self.cast_operands(&mut operands, fields);
                around::builtin(self.tape, || at.site(), id, &operands)
            }
            _ => {
                unreachable!("the instruction was compiled from an operator or `int_mod`")
            }
        }
    }

    /// Does the casts that the compiler left to an operator on numbers. `terms`
    /// are those of the operands.
    fn cast_operands(&mut self, operands: &mut [Value], terms: &[TermId]) {
        let at = self.at;
        let core = at.core();
        for (operand, &term) in operands.iter_mut().zip(terms) {
            // A number of the right type is here because of the other operand,
            // or because it is big.
            if operand.number() == core[term].ty.as_number() {
                continue;
            }
            let term = effective(core, term);
            if let TermKind::Cast(_) = core[term].kind {
                let site = || at.site_of(Node::Term(term));
                *operand = around::cast(self.tape, &site, operand, &core[term].ty);
            }
        }
    }
}

/// Casts and type arguments.
impl ActiveCall<'_> {
    /// Casts a value to the type in the instruction's note.
    fn cast(&mut self, from: Register) -> Value {
        let at = self.at;
        let Note::Type { node, ty, arguments } = at.note() else {
            unreachable!("the verifier has checked the note")
        };

        // Inside a `typfun`, the type may mention parameters, whose arguments
        // are known only now.
        let closed = arguments.map(|arguments| self.close(ty, Some(arguments)));
        let ty = closed.as_ref().unwrap_or(ty);
        around::cast(self.tape, &|| at.site_of(*node), &self.registers[from as usize], ty)
    }

    /// Casts the argument of the running guard.
    fn cast_argument(&mut self) -> Value {
        let guard = self.at.guard();
        let TypeKind::Arrow(parameter, _) = guard.contract.ty.kind() else {
            unreachable!("only a function of values has its argument checked")
        };
        let argument = &self.registers[GUARD_ARGUMENT as usize];
        around::cast(self.tape, &|| guard.site.clone(), argument, parameter)
    }

    /// Casts the result that the running guard got from its function.
    fn cast_result(&mut self) -> Value {
        let guard = self.at.guard();
        let site = || guard.site.clone();
        let argument = &self.registers[GUARD_ARGUMENT as usize];
        let result = &self.registers[GUARD_CALL as usize];
        match guard.contract.ty.kind() {
            TypeKind::Arrow(_, ty) => around::cast(self.tape, &site, result, ty),
            // The result type of a `typfun` depends on the type that it got.
            TypeKind::Poly(_, body) if let Some([argument, ..]) = argument.as_types() => {
                around::cast(self.tape, &site, result, &body.instantiate(argument))
            }
            _ => result.clone(),
        }
    }

    /// The type in the instruction's note, as the argument for a `typfun`.
    fn type_argument(&self) -> Value {
        let Note::Type { ty, arguments, .. } = self.at.note() else {
            unreachable!("the verifier has checked the note")
        };
        Value::types(vec![self.close(ty, *arguments)])
    }

    /// The arguments of the `level` enclosing `typfun`s, followed by that of
    /// the running one, which is in the register `own`.
    fn joined_type_arguments(&self, own: Register, level: u32) -> Value {
        let Note::Type { arguments: outer, .. } = self.at.note() else {
            unreachable!("the verifier has checked the note")
        };
        let mut types = self.types(*outer);

        // A parameter finds its argument by its level, so none may be left out.
        types.resize(level as usize, Type::unknown());
        types.extend(self.types(Some(Address::Register(own))));
        Value::types(types)
    }

    /// Replaces the parameters in a type with their arguments.
    fn close(&self, ty: &Type, arguments: Option<Address>) -> Type {
        let types = self.types(arguments);
        ty.substitute_params(|level| types.get(level as usize).cloned())
    }

    /// The type arguments at an address, or none without one.
    fn types(&self, address: Option<Address>) -> Vec<Type> {
        let Some(address) = address else { return Vec::new() };
        self.read(address).as_types().unwrap_or_default().to_vec()
    }
}

/// Recording on the tape.
impl ActiveCall<'_> {
    /// Runs a `Stuck` instruction. This is where evaluation goes around a hole.
    fn go_around(&mut self, from: Register) -> Value {
        let Note::Environment { term, variables } = self.at.note() else {
            unreachable!("the verifier has checked the note")
        };
        let core = self.at.core();

        // The variables are kept, to be shown and for a fill to be evaluated
        // with.
        let mut operands: Operands =
            variables.iter().map(|&address| self.read(address)).collect();
        let mut fault = None;
        let op = match &core[*term].kind {
            &TermKind::Hole(hole) => {
                // While a fill is on trial, the hole has its value.
                if let Some(filler) = self.tape.filler.clone()
                    && let Some(value) = filler.fill(core, hole, &operands)
                {
                    return value;
                }
                Op::Hole(hole)
            }
            &TermKind::NonEmptyHole(hole, _) => {
                operands.push(self.get(from));
                Op::Hole(hole)
            }
            TermKind::Undefined | TermKind::Meta { .. } => Op::Undefined,
            branch => {
                // A `case` is an error only if no fill could make a rule match.
                let decider = self.get(from);
                if let TermKind::Case { rules, .. } = branch
                    && !decider.is_stuck()
                    && rules.iter().all(|&(pattern, _)| fails(core, pattern, &decider))
                {
                    fault = Some(Fault::NoRule);
                }
                operands.insert(0, decider);
                Op::Branch
            }
        };
        self.tape.stuck(self.at.site(), op, operands, fault)
    }

    /// Holds a place on the tape for a stretch, and gives its index.
    fn begin_stretch(&mut self) -> Value {
        let index = self.tape.entries.len();
        self.tape.entries.push(Entry::Begun);
        Value::count(index)
    }

    /// Writes a stretch that has ended to the place that was held for it.
    fn end_stretch(
        &mut self,
        mark: Register,
        value: Register,
        entry: fn(Stretch) -> Entry,
    ) {
        let index = self.peek(mark).as_int().expect("a stretch ends after it has begun");
        let stretch = Stretch {
            term: self.at.term(),
            end: self.tape.entries.len() as u32,
            value: self.get(value),
        };
        self.tape.entries[index as usize] = entry(stretch);
    }
}

impl<'a> Cursor<'a> {
    fn function(self) -> &'a Function {
        self.running.function().expect("only a closure's code has notes")
    }

    fn guard(self) -> &'a Guard {
        self.running.as_guard().expect("only a guard runs the guards' code")
    }

    fn note(self) -> &'a Note {
        self.function().code.note(self.instruction)
    }

    fn core(self) -> &'a Core {
        &self.running.activation().code().core
    }

    /// The term that the instruction was compiled from.
    fn term(self) -> TermId {
        match self.note() {
            Note::Term(term) | Note::Environment { term, .. } => *term,
            _ => unreachable!("the verifier has checked the note"),
        }
    }

    /// The site of the instruction's own term.
    fn site(self) -> Site {
        self.site_of(Node::Term(self.term()))
    }

    fn site_of(self, node: Node) -> Site {
        Site {
            activation: self.running.activation().clone(),
            node,
        }
    }
}

/// Whether a pattern fails on a value however its stuck parts turn out.
fn fails(core: &Core, pattern: PatternId, value: &Value) -> bool {
    ops::try_match(core, pattern, value) == MatchResult::Fails
}

/// The register that the `If` after a fused comparison tests.
fn condition_of(branch: Instruction) -> Register {
    let Instruction::If { condition, .. } = branch else {
        unreachable!("the verifier has checked that an `If` follows")
    };
    condition
}
