//! Calls. A tuple written as the argument is passed in registers.

use filbert_statics::{
    Type, TypeKind,
    core::{BuiltinId, TermId, TermKind},
};

use super::builder::{Builder, Target};
use crate::{
    builtins,
    bytecode::{Address, Instruction, Note, Register, Signature},
    facts::{Node, Variable, free_variables},
};

pub(super) const MAX_SPREAD: usize = u8::MAX as usize;

impl Builder<'_> {
    pub fn apply(
        &mut self,
        term: TermId,
        function: TermId,
        argument: TermId,
        target: Target,
    ) {
        let (base, ty) = (self.window_for(target), &self.core[argument].ty);
        let signature = self.signature(argument);
        if let Some(own) = self.own.clone()
            && let Some((_, &TermKind::Local(local))) = self.in_view(function)
            && matches!(self.places[&Variable::Local(local)], Address::Sibling(index) if index == own.index)
            && (&own.parameter, own.signature) == (ty, signature)
            && self.spread(argument).len() <= u32::BITS as usize
        {
            let entry = own.entry;
            if target == Target::Return {
                let moved = self.next_arguments(argument);
                return self.emit(Instruction::Loop {
                    weight: 0,
                    first: base + 1,
                    moved,
                    entry,
                });
            }
            self.arguments(argument);
            self.emit(Instruction::Recurse { weight: 0, base, entry, registers: 0 });
            return self.deliver(base, target);
        }
        self.term(function, Target::Register(base));
        let count = self.arguments(argument);
        // Only a function with this very parameter type, or a guard, can have a precise one.
        self.call(
            term,
            ty.is_precise() && !ty.has_params(),
            (base, count, signature),
            target,
        );
    }

    pub fn type_apply(
        &mut self,
        term: TermId,
        function: TermId,
        argument: &Type,
        target: Target,
    ) {
        let base = self.window_for(target);
        self.term(function, Target::Register(base));
        let to = self.reserve(1);
        self.emit_noted(
            Instruction::TypeArgument { to },
            self.type_note(Node::Term(term), argument),
        );
        self.call(term, true, (base, 1, Signature::WHOLE), target);
    }

    pub fn builtin(
        &mut self,
        term: TermId,
        id: BuiltinId,
        argument: TermId,
        target: Target,
    ) {
        if builtins::is_int_mod(id)
            && let Some((_, TermKind::Tuple(_, fields))) = self.in_view(argument)
            && let [left, right] = **fields
        {
            return self.modulo(term, left, right, target);
        }
        let base = self.window_for(target);
        if let Some(closure) = super::builtin_closure(id) {
            let index = self.constant(closure);
            self.emit(Instruction::Constant { to: base, index });
            let (signature, count) = (self.signature(argument), self.arguments(argument));
            return self.call(term, true, (base, count, signature), target);
        }
        self.top = base;
        let count = if matches!(self.core[argument].ty.kind(), TypeKind::Tuple(..)) {
            self.arguments(argument).into()
        } else {
            self.push(argument);
            1
        };
        self.emit_noted(
            Instruction::Builtin { id, first: base, count },
            Note::Term(term),
        );
        self.deliver(base, target);
    }

    fn modulo(&mut self, term: TermId, left: TermId, right: TermId, target: Target) {
        let left = self.operand(self.without_check(left).0);
        if let Some(right) = self.small_int(right) {
            return self.produce(
                target,
                |to| Instruction::ModuloInt { to, left, right },
                Note::Term(term),
            );
        }
        let right = self.operand(self.without_check(right).0);
        self.produce(
            target,
            |to| Instruction::Modulo { to, left, right },
            Note::Term(term),
        );
    }

    pub fn call(
        &mut self,
        term: TermId,
        is_trusted: bool,
        (base, count, signature): (Register, u8, Signature),
        target: Target,
    ) {
        let call = match target {
            Target::Return => {
                Instruction::TailCall { is_trusted, count, base, signature }
            }
            Target::Register(_) => {
                Instruction::Call { is_trusted, count, base, signature }
            }
        };
        self.emit_noted(call, Note::Term(term));
        // A tail call comes back here only if it is stuck.
        self.deliver(base, target);
    }

    fn signature(&self, argument: TermId) -> Signature {
        match self.in_view(argument) {
            Some((_, TermKind::Tuple(labels, fields)))
                if (2..=MAX_SPREAD).contains(&fields.len()) =>
            {
                Signature::spread(*labels)
            }
            _ => Signature::WHOLE,
        }
    }

    /// The terms that are passed in registers.
    fn spread(&self, argument: TermId) -> Vec<TermId> {
        match self.in_view(argument) {
            Some((_, TermKind::Tuple(_, fields)))
                if self.signature(argument) != Signature::WHOLE =>
            {
                fields.clone()
            }
            _ => vec![argument],
        }
    }

    /// Evaluates the argument into fresh registers, and says how many.
    fn arguments(&mut self, argument: TermId) -> u8 {
        let terms = self.spread(argument);
        self.push_all(&terms);
        terms.len() as u8
    }

    /// For a loop: an argument goes straight to its parameter's register unless a later one reads
    /// that. Gives a bit for each of the others.
    fn next_arguments(&mut self, argument: TermId) -> u32 {
        let (terms, mut moved) = (self.spread(argument), 0);
        let reads: Vec<_> = terms
            .iter()
            .skip(1)
            .map(|&term| free_variables(self.core, term, false))
            .collect();
        for (parameter, &term) in (0..).zip(&terms) {
            let is_there = |variable| matches!(self.places.get(variable), Some(Address::Register(register)) if *register == parameter);
            let is_needed = reads[parameter as usize..].iter().flatten().any(is_there);
            let fresh = self.reserve(1);
            self.term(term, Target::Register(if is_needed { fresh } else { parameter }));
            moved |= u32::from(is_needed) << parameter;
        }
        moved
    }
}
