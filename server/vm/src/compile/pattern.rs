//! Patterns. All tests come first and the casts of variables after, so that a test may give way
//! to the general matcher with nothing to undo.

use filbert_statics::{
    Labels, TypeKind,
    core::{Literal, PatternId, PatternKind},
};
use filbert_syntax::deeper;

use super::builder::{Builder, Label};
use crate::{
    bytecode::{Address, Instruction, Note, Register},
    facts::{Node, Variable, binder_checks, binders},
    value::Value,
};

pub(super) enum Subject {
    Whole(Register),
    /// A tuple that was never allocated.
    Spread(Labels, Vec<Register>),
}

/// Where a test goes when it fails, and when it meets something stuck.
#[derive(Clone, Copy)]
pub(super) struct Exits {
    pub otherwise: Label,
    pub stuck: Label,
}

impl Builder<'_> {
    /// The pattern of a `let` or a function, whose variables are bound whatever the value.
    pub fn bind(&mut self, pattern: PatternId, subject: &Subject) {
        self.test_or_bind(pattern, subject);
        self.check_binders(pattern);
    }

    /// Gives the label at which the variables have their values.
    pub fn test_or_bind(&mut self, pattern: PatternId, subject: &Subject) -> Label {
        let general = self.label();
        let can_fail = self.test_subject(
            pattern,
            subject,
            Exits { otherwise: general, stuck: general },
        );
        let matched = self.here();
        if can_fail {
            self.cold(general, |this| {
                let whole = this.whole(subject);
                this.bind_in_general(pattern, whole, matched);
            });
        }
        matched
    }

    pub fn bind_in_general(
        &mut self,
        pattern: PatternId,
        from: Register,
        matched: Label,
    ) {
        let bound = binders(self.core, pattern);
        let first = self.reserve(bound.len());
        self.emit_noted(
            Instruction::Bind { to: first, from, count: bound.len() as u32 },
            Note::Pattern(pattern),
        );
        for (from, (_, local)) in (first..).zip(bound) {
            if let Address::Register(to) = self.places[&Variable::Local(local)] {
                self.emit(Instruction::Move { to, from });
            }
        }
        self.emit(Instruction::Jump { to: matched });
    }

    pub fn check_binders(&mut self, pattern: PatternId) {
        for (binder, local) in binders(self.core, pattern) {
            if let Address::Register(from) = self.places[&Variable::Local(local)]
                && binder_checks(self.core, binder)
            {
                let to = self.reserve(1);
                self.check(to, from, Node::Pattern(binder), &self.core[local].ty);
                self.places.insert(Variable::Local(local), Address::Register(to));
            }
        }
    }

    pub fn whole(&mut self, subject: &Subject) -> Register {
        match subject {
            Subject::Whole(register) => *register,
            Subject::Spread(labels, fields) => {
                let first = self.reserve(fields.len());
                for (to, &from) in (first..).zip(fields) {
                    self.emit(Instruction::Move { to, from });
                }
                self.emit(Instruction::Tuple {
                    first,
                    count: fields.len() as u32,
                    labels: *labels,
                });
                first
            }
        }
    }

    /// Whether a pattern can take a tuple with these labels field by field.
    pub fn takes_spread(&self, pattern: PatternId, labels: Labels) -> bool {
        match self.core[pattern].kind {
            PatternKind::Tuple(wanted, _) => wanted == labels,
            ref kind => matches!(kind, PatternKind::Wildcard),
        }
    }

    /// Says whether it wrote any jump to the exits.
    pub fn test_subject(
        &mut self,
        pattern: PatternId,
        subject: &Subject,
        exits: Exits,
    ) -> bool {
        match (subject, &self.core[pattern].kind) {
            (Subject::Whole(from), _) => self.test(pattern, *from, exits),
            (Subject::Spread(_, fields), PatternKind::Tuple(_, parts)) => {
                let mut can_fail = false;
                for (&part, &from) in parts.iter().zip(fields) {
                    can_fail |= self.test(part, from, exits);
                }
                can_fail
            }
            (Subject::Spread(..), _) => false,
        }
    }

    fn test(&mut self, pattern: PatternId, from: Register, exits: Exits) -> bool {
        match self.core[pattern].kind {
            PatternKind::Wildcard => {}
            PatternKind::Bind(local) => {
                self.places.insert(Variable::Local(local), Address::Register(from));
            }
            _ => {
                deeper(|| self.test_form(pattern, from, exits));
                return true;
            }
        }
        false
    }

    fn test_form(&mut self, pattern: PatternId, from: Register, exits: Exits) {
        let (core, Exits { otherwise, stuck }) = (self.core, exits);
        let require = |this: &mut Self, test| this.emit_noted(test, Note::Detour(stuck));
        match &core[pattern].kind {
            PatternKind::Literal(Literal::Int(n)) if let Ok(value) = n.try_into() => {
                require(self, Instruction::IsInt { from, value, otherwise });
            }
            PatternKind::Literal(literal) => {
                let index = self.constant(Value::literal(literal));
                require(self, Instruction::IsConstant { from, index, otherwise });
            }
            PatternKind::Tuple(labels, parts) => {
                if parts.is_empty() || !self.arrives_as(pattern, *labels) {
                    require(
                        self,
                        Instruction::IsTuple { from, labels: *labels, otherwise },
                    );
                }
                self.test_fields(parts, from, exits);
            }
            &PatternKind::Cons(head, tail) => {
                let to = self.reserve(2);
                require(self, Instruction::Uncons { to, from, otherwise });
                self.test(head, to, exits);
                self.test(tail, to + 1, exits);
            }
            PatternKind::List(elements) => {
                let (mut from, first) = (from, self.top);
                for _ in elements {
                    let to = self.reserve(2);
                    require(self, Instruction::Uncons { to, from, otherwise });
                    from = to + 1;
                }
                require(self, Instruction::IsNil { from, otherwise });
                for (head, &element) in (first..).step_by(2).zip(elements) {
                    self.test(element, head, exits);
                }
            }
            PatternKind::Construct(name, None) => {
                require(self, Instruction::IsTag { from, name: name.to_raw(), otherwise })
            }
            &PatternKind::Construct(name, Some(payload)) => {
                require(
                    self,
                    Instruction::IsVariant { from, name: name.to_raw(), otherwise },
                );
                match &core[payload].kind {
                    PatternKind::Wildcard => {}
                    PatternKind::Tuple(_, parts)
                        if parts.len() > 1
                            && self.arrives_as(payload, Labels::plain(parts.len())) =>
                    {
                        self.test_fields(parts, from, exits);
                    }
                    PatternKind::Tuple(labels, parts)
                        if parts.len() > 1 && labels.is_plain() =>
                    {
                        let [general, unpack] = [(); 2].map(|()| self.label());
                        let (tuple, fields) =
                            (self.reserve(1), self.reserve(parts.len()));
                        let count = parts.len() as u32;
                        self.emit_noted(
                            Instruction::Unpack { to: fields, from, count },
                            Note::Detour(general),
                        );
                        self.place(unpack);
                        self.cold(general, |this| {
                            this.emit(Instruction::Payload { to: tuple, from });
                            require(
                                this,
                                Instruction::IsTuple {
                                    from: tuple,
                                    labels: *labels,
                                    otherwise,
                                },
                            );
                            this.emit_noted(
                                Instruction::Unpack { to: fields, from: tuple, count },
                                Note::Detour(stuck),
                            );
                            this.emit(Instruction::Jump { to: unpack });
                        });
                        for (field, &part) in (fields..).zip(parts) {
                            self.test(part, field, exits);
                        }
                    }
                    _ => {
                        let to = self.reserve(1);
                        self.emit(Instruction::Payload { to, from });
                        self.test(payload, to, exits);
                    }
                }
            }
            _ => {
                self.emit(Instruction::Jump { to: stuck });
                for (_, local) in binders(core, pattern) {
                    let place = Address::Register(self.reserve(1));
                    self.places.insert(Variable::Local(local), place);
                }
            }
        }
    }

    /// Whether the types promise a tuple with these labels, unless the value is stuck.
    fn arrives_as(&self, pattern: PatternId, labels: Labels) -> bool {
        matches!(self.core[pattern].ty.kind(), TypeKind::Tuple(arriving, _) if *arriving == labels)
    }

    fn test_fields(&mut self, parts: &[PatternId], from: Register, exits: Exits) {
        let to = self.reserve(parts.len());
        self.emit_noted(
            Instruction::Unpack { to, from, count: parts.len() as u32 },
            Note::Detour(exits.stuck),
        );
        for (field, &part) in (to..).zip(parts) {
            self.test(part, field, exits);
        }
    }
}
