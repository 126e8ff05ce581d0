//! The state of compiling one function: its registers, variables and constants.
//!
//! Registers are handed out like a stack. Those below [`Builder::top`] may hold
//! something live, and a term frees all that it took once it is compiled.

use std::rc::Rc;

use filbert_statics::{
    Type,
    core::{Core, LocalId, TermId},
};
use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use super::assembler::{Anchor, Assembler, Section};
use crate::{
    bytecode::{
        Address, Code, Convention, Entries, IndexLimits, Instruction, Note, Register,
    },
    facts::{Variable, is_written_function},
    value::{Function, Group, ItemCode, Sampling, Value},
};

/// Compiles one function.
pub(super) struct Builder<'a> {
    pub item: &'a ItemCode,
    pub core: &'a Core,
    pub code: Assembler,
    /// Where each variable in scope is.
    pub addresses: FxHashMap<Variable, Address>,
    /// The subterms of a thunk whose values come from outside.
    pub supplied: FxHashMap<TermId, Supplied>,
    /// How the function may call itself directly, if it is a `fun`.
    pub self_call: Option<SelfCall>,
    /// How much it reports, if it is a twin.
    pub sampling: Option<Sampling>,
    /// How many functions are in its group, itself included.
    pub siblings: usize,
    /// The first register that holds nothing live.
    pub top: Register,
    /// The highest that `top` has been.
    registers: u32,
    /// How many values its closures capture.
    captures: usize,
    constants: Vec<Value>,
    /// The groups that it makes closures of.
    nested: Vec<Rc<Group>>,
}

/// Where the value of a subterm comes from, when a thunk does not evaluate it.
#[derive(Clone, Copy)]
pub(super) enum Supplied {
    /// It is the thunk's argument.
    Argument,
    /// An earlier run computed it. The thunk asks for it by this index.
    Reused(u32),
}

/// What a call must be like to jump straight back into the running function.
#[derive(Clone)]
pub(super) struct SelfCall {
    /// The function's index in its group.
    pub index: u32,
    /// The type of its parameter. An argument of this very type needs no check.
    pub parameter: Type,
    pub convention: Convention,
    /// Its trusted entry for that convention.
    pub entry: Anchor,
}

/// Where the value of a term goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    Register(Register),
    /// The term is in tail position, and its value is the function's result.
    Return,
}

impl<'a> Builder<'a> {
    /// Starts a function whose closures capture these variables.
    pub fn new(item: &'a ItemCode, captures: &[Variable]) -> Self {
        let addresses = captures.iter().copied().zip((0..).map(Address::Capture));
        Self {
            item,
            core: &item.core,
            code: Assembler::default(),
            addresses: addresses.collect(),
            supplied: FxHashMap::default(),
            self_call: None,
            sampling: None,
            siblings: 1,
            top: 0,
            registers: 0,
            captures: captures.len(),
            constants: Vec::new(),
            nested: Vec::new(),
        }
    }

    /// Takes `count` fresh registers, and gives the first.
    pub fn reserve(&mut self, count: usize) -> Register {
        let first = self.top;
        self.top += count as Register;
        self.registers = self.registers.max(self.top);
        first
    }

    /// Runs `write`, and then frees the registers that it took.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.top;
        let result = write(self);
        self.top = top;
        result
    }

    /// Writes a cold path at `anchor`. It is reached only by a jump, and must
    /// end in a jump or a return.
    pub fn cold(&mut self, anchor: Anchor, write: impl FnOnce(&mut Self)) {
        self.code.section = Section::Cold;
        self.code.place(anchor);
        self.scoped(write);
        self.code.section = Section::Hot;
    }

    /// A register in which to compute a value for `destination`.
    pub fn register_for(&mut self, destination: Destination) -> Register {
        match destination {
            Destination::Register(register) => register,
            Destination::Return => self.reserve(1),
        }
    }

    /// Like [`Self::register_for`], but gives the topmost live register, so
    /// that a call's arguments or a tuple's fields can follow it.
    pub fn top_register_for(&mut self, destination: Destination) -> Register {
        match destination {
            Destination::Register(register) if register + 1 == self.top => register,
            _ => self.reserve(1),
        }
    }

    /// Writes one instruction whose result goes to `destination`.
    pub fn produce(
        &mut self,
        destination: Destination,
        instruction: impl FnOnce(Register) -> Instruction,
        note: Note,
    ) {
        // A fresh register is freed at once, as nothing else is compiled before
        // its value is delivered.
        let to = self.scoped(|this| this.register_for(destination));
        self.code.emit_noted(instruction(to), note);
        self.deliver(to, destination);
    }

    /// Sends the value in a register to `destination`.
    pub fn deliver(&mut self, from: Register, destination: Destination) {
        match destination {
            Destination::Register(to) if to == from => {}
            Destination::Register(to) => self.code.emit(Instruction::Move { to, from }),
            Destination::Return => self.code.emit(Instruction::Return { from }),
        }
    }

    /// Ends one branch of several by jumping to `end`, unless it has returned.
    pub fn leave_branch(&mut self, destination: Destination, end: Anchor) {
        if destination != Destination::Return {
            self.code.emit(Instruction::Jump { to: end });
        }
    }

    /// Adds a constant to the function, and gives its index.
    pub fn constant(&mut self, value: Value) -> u32 {
        self.constants.push(value);
        self.constants.len() as u32 - 1
    }

    /// Adds a nested group to the function, and gives its index.
    pub fn nest(&mut self, group: Rc<Group>) -> u32 {
        self.nested.push(group);
        self.nested.len() as u32 - 1
    }

    pub fn address_of(&self, local: LocalId) -> Address {
        self.addresses[&Variable::Local(local)]
    }

    pub fn set_address(&mut self, local: LocalId, address: Address) {
        self.addresses.insert(Variable::Local(local), address);
    }

    /// Where the variables are that a function captures, or that a hole or a
    /// branch keeps.
    pub fn environment(&self, term: TermId) -> Box<[Address]> {
        let variables = self.item.facts.environment(term);
        variables.iter().map(|variable| self.addresses[variable]).collect()
    }

    /// Ends the function, and has its code verified.
    pub fn finish(
        self,
        term: TermId,
        name: Option<Name>,
        ty: Type,
        convention: Convention,
        entries: Entries<Anchor>,
    ) -> Function {
        let unverified = self.code.finish(self.registers, convention, entries);
        let limits = IndexLimits {
            constants: self.constants.len(),
            captures: self.captures,
            siblings: self.siblings,
            imports: self.core.imports.len(),
            nested_captures: self
                .nested
                .iter()
                .map(|group| group.captures.len())
                .collect(),
        };

        // A refusal is a bug in the compiler. The panic costs the server one
        // answer, where running the code could corrupt its memory.
        let code = Code::verify(unverified, &limits)
            .unwrap_or_else(|refusal| panic!("the compiler wrote bad code: {refusal}"));
        Function {
            code,
            term,
            // A thunk has no type, even if its term is a `fun`.
            is_written: self.item.builtin.is_none()
                && !ty.is_unknown()
                && is_written_function(self.core, term),
            constants: self.constants.into(),
            nested: self.nested.into(),
            name,
            ty,
            certificate: 0.into(),
            last_contract: Default::default(),
        }
    }
}
