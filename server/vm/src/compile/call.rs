//! Calls of functions, `typfun`s, thunks and built-ins.
//!
//! The function goes into a register, the call's *base*, and the argument into
//! those after it. A tuple that is written as the argument is spread over
//! registers, so `f(a, b)` allocates nothing.
//!
//! A function checks its argument, because it may have been cast to `? -> ?` on
//! the way. The caller can vouch for the argument, and make a *trusted* call,
//! when it sees a parameter type with no `?` in it.

use std::ops::RangeInclusive;

use filbert_statics::{
    Type, TypeKind,
    core::{BuiltinId, TermId, TermKind},
};
use smallvec::{SmallVec, smallvec};

use super::{
    assembler::Anchor,
    builder::{Builder, Destination},
};
use crate::{
    builtins,
    bytecode::{Address, Convention, Instruction, Note, Register},
    facts::{Node, Variable, free_variables},
};

/// The widths of the tuples that are spread. A call counts them in one byte.
pub(super) const SPREAD_WIDTHS: RangeInclusive<usize> = 2..=u8::MAX as usize;

/// A `Loop` instruction has one bit for each argument.
const MAX_LOOP_ARGUMENTS: usize = u32::BITS as usize;

/// An argument as it is passed.
struct Argument {
    convention: Convention,
    /// The term for each register.
    terms: SmallVec<[TermId; 4]>,
}

/// A call whose function and arguments are in their registers.
struct ReadyCall {
    base: Register,
    /// How many registers the arguments take.
    count: u8,
    convention: Convention,
    is_trusted: bool,
}

impl ReadyCall {
    /// A trusted call with one register after the base.
    fn of_one(base: Register) -> Self {
        Self {
            base,
            count: 1,
            convention: Convention::WHOLE,
            is_trusted: true,
        }
    }
}

impl Builder<'_> {
    /// Compiles `function(argument)`.
    pub fn apply(
        &mut self,
        term: TermId,
        function: TermId,
        argument: TermId,
        destination: Destination,
    ) {
        let ty = &self.core[argument].ty;
        let argument = self.argument(argument);
        let base = self.top_register_for(destination);
        if let Some(entry) = self.own_entry(function, &argument, ty) {
            return self.call_self(term, entry, base, &argument, destination);
        }

        // A precise parameter type is the function's own, or else a guard's
        // that will check whatever the function needs beyond it.
        let is_trusted = ty.is_precise() && !ty.has_params();
        self.term(function, Destination::Register(base));
        let call = self.pass(base, &argument);
        self.call(term, ReadyCall { is_trusted, ..call }, destination);
    }

    /// Compiles `function@<ty>`.
    pub fn type_apply(
        &mut self,
        term: TermId,
        function: TermId,
        ty: &Type,
        destination: Destination,
    ) {
        let base = self.top_register_for(destination);
        self.term(function, Destination::Register(base));

        let to = self.reserve(1);
        let note = self.type_note(Node::Term(term), ty);
        self.code.emit_noted(Instruction::TypeArgument { to }, note);
        self.call(term, ReadyCall::of_one(base), destination);
    }

    /// Compiles a call of a built-in, whose argument the checker has cast.
    pub fn builtin(
        &mut self,
        term: TermId,
        id: BuiltinId,
        argument: TermId,
        destination: Destination,
    ) {
        if builtins::is_int_mod(id)
            && let Some((_, TermKind::Tuple(_, fields))) = self.inlinable(argument)
            && let [left, right] = **fields
        {
            return self.modulo(term, left, right, destination);
        }

        // A built-in that is written in Hazel is called like any closure.
        let base = self.top_register_for(destination);
        if let Some(closure) = super::builtin_closure(id) {
            let index = self.constant(closure);
            self.code.emit(Instruction::Constant { to: base, index });
            let call = self.pass(base, &self.argument(argument));
            if !builtins::has_checked_answer(id) {
                return self.call(term, call, destination);
            }
            self.call(term, call, Destination::Register(base));
            let check = Instruction::Builtin { id, first: base, count: 1 };
            self.code.emit_noted(check, Note::Term(term));
            return self.deliver(base, destination);
        }

        // One in Rust needs no register for itself. It takes a tuple's fields
        // only if its parameter is a tuple, and not if that is `?`.
        self.top = base;
        let takes_fields = matches!(self.core[argument].ty.kind(), TypeKind::Tuple(..));
        let terms = if takes_fields {
            self.argument(argument).terms
        } else {
            smallvec![argument]
        };
        self.push_all(&terms);
        let instruction =
            Instruction::Builtin { id, first: base, count: terms.len() as u32 };
        self.code.emit_noted(instruction, Note::Term(term));
        self.deliver(base, destination);
    }

    /// Takes the registers for a thunk and for the argument that it ignores,
    /// and gives the base.
    pub fn reserve_thunk_call(&mut self) -> Register {
        self.reserve(2)
    }

    /// Calls the thunk in `base`.
    pub fn call_thunk(&mut self, term: TermId, base: Register, destination: Destination) {
        self.call(term, ReadyCall::of_one(base), destination);
    }

    /// Decides how to pass the argument `term`.
    fn argument(&self, term: TermId) -> Argument {
        if let Some((_, TermKind::Tuple(labels, fields))) = self.inlinable(term)
            && SPREAD_WIDTHS.contains(&fields.len())
        {
            let terms = SmallVec::from_slice(fields);
            return Argument { convention: Convention::spread(*labels), terms };
        }
        Argument {
            convention: Convention::WHOLE,
            terms: smallvec![term],
        }
    }

    /// Evaluates an argument into the registers after `base`, for a trusted
    /// call.
    fn pass(&mut self, base: Register, argument: &Argument) -> ReadyCall {
        self.push_all(&argument.terms);
        ReadyCall {
            base,
            count: argument.terms.len() as u8,
            convention: argument.convention,
            is_trusted: true,
        }
    }

    fn call(&mut self, term: TermId, call: ReadyCall, destination: Destination) {
        let ReadyCall { base, count, convention, is_trusted } = call;
        let instruction = match destination {
            Destination::Return => {
                Instruction::TailCall { is_trusted, count, base, convention }
            }
            Destination::Register(_) => {
                Instruction::Call { is_trusted, count, base, convention }
            }
        };
        self.code.emit_noted(instruction, Note::Term(term));

        // A tail call comes back here only if its function is stuck.
        self.deliver(base, destination);
    }

    /// The running function's own entry, if a call can jump straight there.
    /// `ty` is the type of the argument.
    fn own_entry(
        &self,
        function: TermId,
        argument: &Argument,
        ty: &Type,
    ) -> Option<Anchor> {
        let own = self.self_call.as_ref()?;
        let (_, &TermKind::Local(local)) = self.inlinable(function)? else { return None };
        let Address::Sibling(index) = self.address_of(local) else { return None };
        let fits = index == own.index
            && *ty == own.parameter
            && argument.convention == own.convention
            && argument.terms.len() <= MAX_LOOP_ARGUMENTS;
        fits.then_some(own.entry)
    }

    /// Calls the running function. The assembler fills in its weight and frame.
    fn call_self(
        &mut self,
        term: TermId,
        entry: Anchor,
        base: Register,
        argument: &Argument,
        destination: Destination,
    ) {
        // In tail position the frame can be reused, so the call is a loop.
        if destination == Destination::Return {
            let moved = self.loop_arguments(&argument.terms);
            let turn = Instruction::Loop { weight: 0, first: base + 1, moved, entry };
            return self.code.emit_noted(turn, Note::Term(term));
        }
        self.push_all(&argument.terms);
        let call = Instruction::Recurse { weight: 0, base, entry, registers: 0 };
        self.code.emit_noted(call, Note::Term(term));
        self.deliver(base, destination);
    }

    /// Evaluates the arguments for the next turn of a loop, and gives a bit for
    /// each that is still to be moved to its parameter's register.
    ///
    /// In `go(n - 1, total + n)` the first argument must wait, since the second
    /// reads the old `n`. The second can go straight to the register of
    /// `total`.
    fn loop_arguments(&mut self, terms: &[TermId]) -> u32 {
        let reads_of = |&term: &TermId| free_variables(self.core, term, false);
        let later_reads: Vec<_> = terms[1..].iter().map(reads_of).collect();

        let mut moved = 0;
        for (parameter, &term) in (0..).zip(terms) {
            let mut read_later = later_reads[parameter as usize..].iter().flatten();
            let must_wait = read_later.any(|variable| self.is_in(variable, parameter));

            // Every argument has its register, used or not, to keep them in a
            // row.
            let waiting = self.reserve(1);
            if must_wait {
                self.term(term, Destination::Register(waiting));
                moved |= 1 << parameter;
            } else {
                self.term(term, Destination::Register(parameter));
            }
        }
        moved
    }

    fn is_in(&self, variable: &Variable, register: Register) -> bool {
        matches!(self.addresses.get(variable), Some(&Address::Register(own)) if own == register)
    }
}
