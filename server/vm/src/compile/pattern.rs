//! Patterns, as a row of tests that leave each variable in a register.
//!
//! The tests handle only values in which nothing is stuck. When one meets a
//! stuck part, the code gives way to the *general matcher*: the instructions
//! `Refute` and `Bind`, which start over from the pattern itself.
//!
//! All tests therefore come first and the casts of variables after, since a
//! cast may write to the tape and there would be no undoing that.

use filbert_statics::{
    Labels, TypeKind,
    core::{Literal, PatternId, PatternKind},
};
use filbert_syntax::deeper;

use super::{assembler::Anchor, builder::Builder};
use crate::{
    bytecode::{Address, Instruction, Note, Register},
    facts::{Node, binder_checks, binders},
    value::Value,
};

/// Where the value to be matched is.
pub(super) enum Scrutinee {
    Whole(Register),
    /// A tuple that was never allocated, by the register of each field.
    Spread(Labels, Vec<Register>),
}

/// Where the tests of a pattern jump, unless they pass.
#[derive(Clone, Copy)]
pub(super) struct Exits {
    /// For a value that does not match.
    pub otherwise: Anchor,
    /// For a value that is stuck.
    pub stuck: Anchor,
}

/// Binding variables.
impl Builder<'_> {
    /// Compiles the pattern of a `let` or a parameter, whose variables are
    /// bound whatever the value.
    pub fn bind(&mut self, pattern: PatternId, scrutinee: &Scrutinee) {
        self.match_irrefutably(pattern, scrutinee);
        self.check_binders(pattern);
    }

    /// Tests a pattern, and binds its variables to stuck parts if that fails.
    /// Gives the anchor at which they have their values, not yet cast.
    pub fn match_irrefutably(
        &mut self,
        pattern: PatternId,
        scrutinee: &Scrutinee,
    ) -> Anchor {
        let general = self.code.anchor();
        let exits = Exits { otherwise: general, stuck: general };
        let can_exit = self.test_scrutinee(pattern, scrutinee, exits);
        let matched = self.code.here();
        if can_exit {
            self.cold(general, |this| {
                let whole = this.whole(scrutinee);
                this.bind_in_general(pattern, whole, matched);
            });
        }
        matched
    }

    /// Has the general matcher bind the variables of a pattern whose tests are
    /// written already, and then jumps to `matched`.
    pub fn bind_in_general(
        &mut self,
        pattern: PatternId,
        from: Register,
        matched: Anchor,
    ) {
        let bound = binders(self.core, pattern);
        let first = self.bind_to_fresh_registers(pattern, from, bound.len());

        // The code at `matched` expects each variable where the tests leave it.
        for (from, (_, local)) in (first..).zip(bound) {
            if let Address::Register(to) = self.address_of(local) {
                self.code.emit(Instruction::Move { to, from });
            }
        }
        self.code.emit(Instruction::Jump { to: matched });
    }

    /// Has the general matcher write the `count` variables of a pattern to
    /// fresh registers, and gives the first.
    pub fn bind_to_fresh_registers(
        &mut self,
        pattern: PatternId,
        from: Register,
        count: usize,
    ) -> Register {
        let to = self.reserve(count);
        let bind = Instruction::Bind { to, from, count: count as u32 };
        self.code.emit_noted(bind, Note::Pattern(pattern));
        to
    }

    /// Casts each variable of a matched pattern that asks for more than its
    /// value is known to be.
    pub fn check_binders(&mut self, pattern: PatternId) {
        for (binder, local) in binders(self.core, pattern) {
            if let Address::Register(from) = self.address_of(local)
                && binder_checks(self.core, binder)
            {
                // Another variable may share the register, and keeps the old
                // value.
                let to = self.reserve(1);
                self.check(to, from, Node::Pattern(binder), &self.core[local].ty);
                self.set_address(local, Address::Register(to));
            }
        }
        self.sample_binders(pattern);
    }

    /// A register with the scrutinee as one value, which may take building it.
    pub fn whole(&mut self, scrutinee: &Scrutinee) -> Register {
        match *scrutinee {
            Scrutinee::Whole(register) => register,
            Scrutinee::Spread(labels, ref fields) => {
                // Building a tuple empties the registers of its fields, so it
                // gets copies.
                let first = self.reserve(fields.len());
                for (to, &from) in (first..).zip(fields) {
                    self.code.emit(Instruction::Move { to, from });
                }
                self.code.emit(Instruction::Tuple {
                    first,
                    count: fields.len() as u32,
                    labels,
                });
                first
            }
        }
    }

    /// Whether a pattern can take a tuple with these labels field by field.
    pub fn takes_spread(&self, pattern: PatternId, labels: Labels) -> bool {
        match self.core[pattern].kind {
            PatternKind::Tuple(wanted, _) => wanted == labels,
            PatternKind::Wildcard => true,
            _ => false,
        }
    }
}

/// Writing tests.
impl Builder<'_> {
    /// Writes the tests of a pattern, and says whether any can jump to `exits`.
    pub fn test_scrutinee(
        &mut self,
        pattern: PatternId,
        scrutinee: &Scrutinee,
        exits: Exits,
    ) -> bool {
        match (scrutinee, &self.core[pattern].kind) {
            (Scrutinee::Whole(from), _) => self.test_value(pattern, *from, exits),
            (Scrutinee::Spread(_, fields), PatternKind::Tuple(_, parts)) => {
                self.test_each(parts, fields.iter().copied(), exits)
            }
            // The only other pattern that takes a spread tuple is a wildcard.
            (Scrutinee::Spread(..), _) => false,
        }
    }

    /// Tests each pattern against its register, and says whether any can exit.
    fn test_each(
        &mut self,
        patterns: &[PatternId],
        registers: impl Iterator<Item = Register>,
        exits: Exits,
    ) -> bool {
        let mut can_exit = false;
        for (&pattern, from) in patterns.iter().zip(registers) {
            can_exit |= self.test_value(pattern, from, exits);
        }
        can_exit
    }

    /// Tests a pattern against one register, and says whether it can exit.
    fn test_value(&mut self, pattern: PatternId, from: Register, exits: Exits) -> bool {
        match self.core[pattern].kind {
            PatternKind::Wildcard => false,
            PatternKind::Bind(local) => {
                self.set_address(local, Address::Register(from));
                false
            }
            _ => {
                deeper(|| self.test_form(pattern, from, exits));
                true
            }
        }
    }

    /// Tests a pattern that has to look at the value.
    fn test_form(&mut self, pattern: PatternId, from: Register, exits: Exits) {
        let otherwise = exits.otherwise;
        match self.core[pattern].kind {
            PatternKind::Literal(Literal::Int(ref n)) if let Ok(value) = n.try_into() => {
                self.require(Instruction::IsInt { from, value, otherwise }, exits);
            }
            PatternKind::Literal(ref literal) => {
                let index = self.constant(Value::literal(literal));
                self.require(Instruction::IsConstant { from, index, otherwise }, exits);
            }
            PatternKind::Tuple(labels, ref parts) => {
                // If the types promise these labels, unpacking the fields is
                // test enough.
                if parts.is_empty() || !self.arrives_as(pattern, labels) {
                    self.require(Instruction::IsTuple { from, labels, otherwise }, exits);
                }
                self.test_fields(parts, from, exits);
            }
            PatternKind::Cons(head, tail) => {
                let first = self.uncons(from, exits);
                self.test_each(&[head, tail], first.., exits);
            }
            PatternKind::List(ref elements) => self.test_list(elements, from, exits),
            PatternKind::Construct(name, None) => {
                self.require(
                    Instruction::IsTag { from, name: name.to_raw(), otherwise },
                    exits,
                );
            }
            PatternKind::Construct(name, Some(payload)) => {
                let name = name.to_raw();
                self.require(Instruction::IsVariant { from, name, otherwise }, exits);
                self.test_payload(payload, from, exits);
            }
            // No value decides a hole or an ill-typed pattern. The general
            // matcher still needs a register for each of its variables.
            _ => {
                self.code.emit(Instruction::Jump { to: exits.stuck });
                for (_, local) in binders(self.core, pattern) {
                    let register = self.reserve(1);
                    self.set_address(local, Address::Register(register));
                }
            }
        }
    }

    /// Tests a pattern such as `[a, b]`: first the length, and then the
    /// elements.
    fn test_list(&mut self, elements: &[PatternId], list: Register, exits: Exits) {
        let first = self.top;
        let mut rest = list;
        for _ in elements {
            rest = self.uncons(rest, exits) + 1;
        }
        self.require(
            Instruction::IsNil { from: rest, otherwise: exits.otherwise },
            exits,
        );

        // The registers hold a head and a tail by turns.
        let heads = (first..).step_by(2);
        self.test_each(elements, heads, exits);
    }

    /// Tests the payload of the constructor in `from`. A payload that is a
    /// plain tuple shares the constructor's block, and can be unpacked from
    /// there.
    fn test_payload(&mut self, payload: PatternId, from: Register, exits: Exits) {
        match self.core[payload].kind {
            PatternKind::Wildcard => {}
            PatternKind::Tuple(_, ref parts)
                if parts.len() > 1
                    && self.arrives_as(payload, Labels::plain(parts.len())) =>
            {
                self.test_fields(parts, from, exits);
            }
            PatternKind::Tuple(labels, ref parts)
                if parts.len() > 1 && labels.is_plain() =>
            {
                self.test_untyped_payload(labels, parts, from, exits);
            }
            _ => {
                let to = self.reserve(1);
                self.code.emit(Instruction::Payload { to, from });
                self.test_value(payload, to, exits);
            }
        }
    }

    /// Tests a payload against a plain tuple pattern, when the types do not say
    /// that it is such a tuple. It usually is, so that is tried first.
    fn test_untyped_payload(
        &mut self,
        labels: Labels,
        parts: &[PatternId],
        from: Register,
        exits: Exits,
    ) {
        let payload = self.reserve(1);
        let fields = self.reserve(parts.len());
        let count = parts.len() as u32;
        let other_payload = self.code.anchor();
        let unpack = Instruction::Unpack { to: fields, from, count };
        self.code.emit_noted(unpack, Note::Detour(other_payload));
        let unpacked = self.code.here();

        // The payload may be a tuple with labels, or stuck, or no tuple at all.
        self.cold(other_payload, |this| {
            let otherwise = exits.otherwise;
            this.code.emit(Instruction::Payload { to: payload, from });
            this.require(
                Instruction::IsTuple { from: payload, labels, otherwise },
                exits,
            );
            this.require(Instruction::Unpack { to: fields, from: payload, count }, exits);
            this.code.emit(Instruction::Jump { to: unpacked });
        });
        self.test_each(parts, fields.., exits);
    }

    /// Unpacks the fields of the value in `from`, and tests each.
    fn test_fields(&mut self, parts: &[PatternId], from: Register, exits: Exits) {
        let to = self.reserve(parts.len());
        self.require(Instruction::Unpack { to, from, count: parts.len() as u32 }, exits);
        self.test_each(parts, to.., exits);
    }

    /// Splits a list into two fresh registers, and gives that of the head.
    fn uncons(&mut self, from: Register, exits: Exits) -> Register {
        let to = self.reserve(2);
        self.require(Instruction::Uncons { to, from, otherwise: exits.otherwise }, exits);
        to
    }

    /// Writes one test, with its detour for a stuck value.
    fn require(&mut self, test: Instruction, exits: Exits) {
        self.code.emit_noted(test, Note::Detour(exits.stuck));
    }

    /// Whether the types promise a tuple with these labels, unless it is stuck.
    fn arrives_as(&self, pattern: PatternId, labels: Labels) -> bool {
        let ty = &self.core[pattern].ty;
        matches!(ty.kind(), TypeKind::Tuple(arriving, _) if *arriving == labels)
    }
}
