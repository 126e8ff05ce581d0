//! Terms that build data: literals, tuples, lists and constructors.
//!
//! Data may hold stuck parts, so none of this code has a cold path.

use filbert_statics::{
    Labels,
    core::{TermId, TermKind},
};
use filbert_syntax::Name;

use super::builder::{Builder, Destination};
use crate::{
    bytecode::{Instruction, Note, Register},
    kind::Kind,
    value::Value,
};

impl Builder<'_> {
    /// Loads a value that is known already. The commonest scalars fit in the
    /// instruction, and the rest are constants of the function.
    pub fn load(&mut self, value: Value, destination: Destination) {
        let to = self.register_for(destination);
        let instruction = match value.kind() {
            _ if let Some(value) = value.as_int() => Instruction::Int { to, value },
            _ if let Some(value) = value.as_float() => Instruction::Float { to, value },
            _ if let Some(value) = value.as_bool() => Instruction::Bool { to, value },
            Kind::Nil => Instruction::Nil { to },
            Kind::Tag => Instruction::Tag { to, name: value.detail() },
            _ => Instruction::Constant { to, index: self.constant(value) },
        };
        self.code.emit(instruction);
        self.deliver(to, destination);
    }

    pub fn tuple(&mut self, labels: Labels, fields: &[TermId], destination: Destination) {
        let build = |first, count| Instruction::Tuple { first, count, labels };
        self.gather(fields, destination, build);
    }

    pub fn list(&mut self, elements: &[TermId], destination: Destination) {
        if elements.is_empty() {
            return self.load(Value::NIL, destination);
        }
        self.gather(elements, destination, |first, count| Instruction::List {
            first,
            count,
        });
    }

    pub fn cons(&mut self, head: TermId, tail: TermId, destination: Destination) {
        let head = self.in_register(head);
        let tail = self.in_register(tail);
        self.produce(destination, |to| Instruction::Cons { to, head, tail }, Note::None);
    }

    /// Applies a constructor to its payload.
    pub fn construct(
        &mut self,
        term: TermId,
        name: Name,
        payload: TermId,
        destination: Destination,
    ) {
        let ty = &self.core[term].ty;
        let fingerprint = ty.fingerprint();
        let is_cast_later = self.item.facts.checked_types.contains(&fingerprint);
        if !is_cast_later || ty.has_params() {
            return self.variant(name, payload, destination);
        }

        // Code without annotations soon casts what it builds back from `?`. A
        // certificate spares that cast a walk over the value.
        let value = self.top_register_for(destination);
        self.variant(name, payload, Destination::Register(value));
        self.code.emit(Instruction::Certify { value, fingerprint });
        self.deliver(value, destination);
    }

    fn variant(&mut self, name: Name, payload: TermId, destination: Destination) {
        let name = name.to_raw();
        if let Some((_, TermKind::Tuple(labels, fields))) = self.inlinable(payload)
            && labels.is_plain()
            && fields.len() > 1
        {
            let build = |first, count| Instruction::Record { first, count, name };
            return self.gather(fields, destination, build);
        }
        let payload = self.in_register(payload);
        self.produce(
            destination,
            |to| Instruction::Variant { to, payload, name },
            Note::None,
        );
    }

    /// Evaluates `parts` into consecutive registers, and then has the
    /// instruction that `build` makes from the first register and their count.
    fn gather(
        &mut self,
        parts: &[TermId],
        destination: Destination,
        build: impl FnOnce(Register, u32) -> Instruction,
    ) {
        // The first part takes the result's register, until the result is made.
        let first = self.top_register_for(destination);
        self.top = first;
        self.push_all(parts);
        self.code.emit(build(first, parts.len() as u32));
        self.deliver(first, destination);
    }
}
