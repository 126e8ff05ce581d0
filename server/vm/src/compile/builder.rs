//! Writes the code of one function: registers, labels, and cold paths kept out of the way.

use std::rc::Rc;

use filbert_statics::{
    Type,
    core::{Core, TermId},
};
use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use crate::{
    bytecode::{
        Address, Code, Draft, Entries, Instruction, Note, Offset, Register, Signature,
        Surroundings,
    },
    facts::Variable,
    value::{Function, Group, ItemCode, Value},
};

/// How many instructions count as one step.
const STEP: usize = 6;

pub(super) struct Builder<'a> {
    pub item: &'a ItemCode,
    pub core: &'a Core,
    pub places: FxHashMap<Variable, Address>,
    /// Subterms that are not evaluated here.
    pub given: FxHashMap<TermId, Given>,
    pub own: Option<Own>,
    /// The first register that holds nothing live.
    pub top: Register,
    registers: u32,
    /// The hot code, then the cold.
    sections: [Vec<(Instruction, Note)>; 2],
    section: usize,
    labels: Vec<(usize, usize)>,
    constants: Vec<Value>,
    nested: Vec<Rc<Group>>,
    captures: usize,
    /// How many functions are in the group, this one included.
    pub siblings: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Given {
    Argument,
    Reuse(u32),
}

/// How the function may call itself directly.
#[derive(Clone)]
pub(super) struct Own {
    pub index: u32,
    pub parameter: Type,
    pub signature: Signature,
    pub entry: Label,
}

pub(super) type Label = Offset;

/// Where the value of a term goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Register(Register),
    Return,
}

impl<'a> Builder<'a> {
    pub fn new(item: &'a ItemCode, captures: &[Variable]) -> Self {
        Self {
            item,
            core: &item.core,
            places: (0..)
                .zip(captures)
                .map(|(index, &variable)| (variable, Address::Capture(index)))
                .collect(),
            given: FxHashMap::default(),
            own: None,
            top: 0,
            registers: 0,
            sections: Default::default(),
            section: 0,
            labels: Vec::new(),
            constants: Vec::new(),
            nested: Vec::new(),
            captures: captures.len(),
            siblings: 1,
        }
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_noted(instruction, Note::None);
    }

    pub fn emit_noted(&mut self, instruction: Instruction, note: Note) {
        self.sections[self.section].push((instruction, note));
    }

    /// Writes code that is reached only by a jump, and must end in one.
    pub fn cold(&mut self, label: Label, write: impl FnOnce(&mut Self)) {
        self.section = 1;
        self.place(label);
        self.scoped(write);
        self.section = 0;
    }

    pub fn label(&mut self) -> Label {
        self.labels.push((0, 0));
        self.labels.len() as Label - 1
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label as usize] = (self.section, self.sections[self.section].len());
    }

    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// The first of `count` fresh registers.
    pub fn reserve(&mut self, count: usize) -> Register {
        let first = self.top;
        self.top += count as Register;
        self.registers = self.registers.max(self.top);
        first
    }

    /// Frees the registers that `write` takes.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.top;
        let result = write(self);
        self.top = top;
        result
    }

    pub fn register_for(&mut self, target: Target) -> Register {
        match target {
            Target::Register(register) => register,
            Target::Return => self.reserve(1),
        }
    }

    /// Consecutive registers above all that are live, starting at the target's own if possible.
    pub fn window_for(&mut self, target: Target) -> Register {
        match target {
            Target::Register(register) if register + 1 == self.top => register,
            _ => self.reserve(1),
        }
    }

    pub fn deliver(&mut self, from: Register, target: Target) {
        match target {
            Target::Register(to) if to == from => {}
            Target::Register(to) => self.emit(Instruction::Move { to, from }),
            Target::Return => self.emit(Instruction::Return { from }),
        }
    }

    /// Ends one branch of several.
    pub fn leave(&mut self, target: Target, end: Label) {
        if target != Target::Return {
            self.emit(Instruction::Jump { to: end });
        }
    }

    pub fn constant(&mut self, value: Value) -> u32 {
        self.constants.push(value);
        self.constants.len() as u32 - 1
    }

    pub fn nest(&mut self, group: Rc<Group>) -> u32 {
        self.nested.push(group);
        self.nested.len() as u32 - 1
    }

    pub fn environment(&self, term: TermId) -> Box<[Address]> {
        self.item
            .facts
            .environment(term)
            .iter()
            .map(|variable| self.places[variable])
            .collect()
    }

    pub fn finish(
        self,
        name: Option<Name>,
        ty: Type,
        signature: Signature,
        entries: Entries<Label>,
    ) -> Function {
        let [hot, cold] = self.sections;
        let (starts, registers) = ([0, hot.len()], self.registers.max(1));
        let position = |label: Label| {
            let (section, index) = self.labels[label as usize];
            starts[section] + index
        };
        let own_weight = (1 + hot.len() / STEP).min(u16::MAX.into()) as u16;
        let (mut code, mut notes): (Vec<_>, Vec<_>) = hot.into_iter().chain(cold).unzip();
        for (next, (instruction, note)) in (1..).zip(code.iter_mut().zip(&mut notes)) {
            let resolve = |label: &mut Offset| *label = position(*label) as Offset - next;
            instruction.for_each_offset(resolve);
            if let Note::Detour(label) = note {
                resolve(label);
            }
            match instruction {
                Instruction::Recurse { weight, registers: needed, .. } => {
                    (*weight, *needed) = (own_weight, registers)
                }
                Instruction::Loop { weight, .. } => *weight = own_weight,
                _ => {}
            }
        }
        let draft = Draft {
            instructions: code.into(),
            notes: notes.into(),
            registers,
            weight: own_weight,
            signature,
            entries: entries.map(|label| position(label) as u32),
        };
        let surroundings = Surroundings {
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
        let code = Code::verify(draft, &surroundings)
            .unwrap_or_else(|refusal| panic!("the compiler wrote bad code: {refusal}"));
        Function {
            code,
            constants: self.constants.into(),
            nested: self.nested.into(),
            name,
            ty,
            certificate: 0.into(),
            last_contract: Default::default(),
        }
    }
}
