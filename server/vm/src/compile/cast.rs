//! Casts that can fail. All others compile to nothing.
//!
//! Most casts are settled by the value's kind alone, inside the `Check`
//! instruction. One that would need a closer look gets a shortcut in front of
//! it, which skips the `Check` for a value that has passed before.

use filbert_statics::{
    Type, TypeKind,
    core::{TermId, TermKind},
};

use super::builder::{Builder, Destination};
use crate::{
    bytecode::{Instruction, Note, Register},
    facts::{Node, Variable, effective},
    kind::{Kind, Kinds},
};

/// A term without its outermost cast.
pub(super) struct Uncast {
    pub inner: TermId,
    /// The cast that was taken off, if there was one.
    pub cast: Option<TermId>,
}

impl Builder<'_> {
    /// Compiles the cast `term` of `inner`.
    pub fn cast(&mut self, term: TermId, inner: TermId, destination: Destination) {
        let from = self.in_register(inner);
        let to = self.register_for(destination);
        self.check(to, from, Node::Term(term), &self.core[term].ty);
        self.deliver(to, destination);
    }

    /// Casts the value in `from` to `ty`. A failure is blamed on `node`.
    pub fn check(&mut self, to: Register, mut from: Register, node: Node, ty: &Type) {
        if ty.is_unknown() {
            return self.deliver(from, Destination::Register(to));
        }

        // A shortcut writes nothing, so the value must be in place before it.
        let kinds = Kinds::sure_to_have(ty);
        if let Some(shortcut) = shortcut(to, ty, kinds) {
            self.deliver(from, Destination::Register(to));
            self.code.emit(shortcut);
            from = to;
        }
        let note = self.type_note(node, ty);
        self.code.emit_noted(Instruction::Check { to, from, kinds }, note);
    }

    /// The note for a type, with the arguments of its parameters if it has any.
    pub fn type_note(&self, node: Node, ty: &Type) -> Note {
        let in_scope = self.addresses.get(&Variable::Types).copied();
        Note::Type {
            node,
            ty: ty.clone(),
            arguments: in_scope.filter(|_| ty.has_params()),
        }
    }

    /// Takes the cast off an operand, for an instruction that tests its
    /// operand's tag anyway. The cast then runs only in that instruction's
    /// general case.
    pub fn uncast(&self, term: TermId) -> Uncast {
        let cast = effective(self.core, term);
        match self.core[cast].kind {
            // A supplied value has been through its cast already, and a sample
            // must have been.
            TermKind::Cast(inner)
                if !self.supplied.contains_key(&term)
                    && !self.samples(Node::Term(cast)) =>
            {
                Uncast { inner, cast: Some(cast) }
            }
            _ => Uncast { inner: term, cast: None },
        }
    }
}

/// The instruction that may skip a check of `value` against `ty`, if one is of
/// use. `kinds` are those that the check passes at once.
fn shortcut(value: Register, ty: &Type, kinds: Kinds) -> Option<Instruction> {
    // A cast to `[?]` or to `+ ?` is settled by the kind alone. And a type with
    // parameters has no fingerprint until the code runs.
    let needs_no_walk = kinds.has(Kind::Cons) || kinds.has(Kind::Variant);
    if ty.has_params() || needs_no_walk {
        return None;
    }
    match ty.kind() {
        TypeKind::Arrow(parameter, result)
            if parameter.is_unknown() && result.is_unknown() =>
        {
            Some(Instruction::Callable { value })
        }
        TypeKind::Arrow(..)
        | TypeKind::Rec(..)
        | TypeKind::Sum { .. }
        | TypeKind::List(_) => {
            Some(Instruction::Certified { value, fingerprint: ty.fingerprint() })
        }
        _ => None,
    }
}
