//! `let`, `if` and `case`.

use filbert_statics::{
    Number,
    core::{BinaryOp, PatternId, TermId, TermKind},
};

use super::{
    builder::{Builder, Label, Target},
    expr::holds_for,
    pattern::{Exits, Subject},
};
use crate::{
    bytecode::{Instruction, Note, Register},
    facts::{Node, effective},
};

/// One side of a two-way branch.
#[derive(Clone, Copy)]
pub(super) enum Arm {
    Term(TermId),
    Bool(bool),
}

impl Builder<'_> {
    pub fn let_in(
        &mut self,
        pattern: PatternId,
        value: TermId,
        body: TermId,
        target: Target,
    ) {
        let subject = self.subject(value, &[pattern]);
        self.bind(pattern, &subject);
        self.term(body, target);
    }

    pub fn branch(
        &mut self,
        term: TermId,
        condition: TermId,
        arms: [Arm; 2],
        target: Target,
    ) {
        let [otherwise, stuck, end] = [(); 3].map(|()| self.label());
        self.scoped(|this| {
            let (inner, cast) = this.without_check(condition);
            let value = this
                .fused_comparison(inner, otherwise)
                .unwrap_or_else(|| this.operand(inner));
            this.emit(Instruction::If { condition: value, otherwise, stuck });
            this.cold(stuck, |this| {
                let checked = this.reserve(1);
                match cast {
                    Some(cast) => {
                        this.check(checked, value, Node::Term(cast), &this.core[cast].ty)
                    }
                    None => this.emit(Instruction::Move { to: checked, from: value }),
                }
                this.stuck(term, checked, target);
                this.leave(target, end);
            });
        });
        self.arm(arms[0], target);
        self.leave(target, end);
        self.place(otherwise);
        self.arm(arms[1], target);
        self.place(end);
    }

    fn arm(&mut self, arm: Arm, target: Target) {
        match arm {
            Arm::Term(term) => self.term(term, target),
            Arm::Bool(value) => {
                self.produce(target, |to| Instruction::Bool { to, value }, Note::None)
            }
        }
    }

    /// Gives the register for the comparison's value in the general case.
    fn fused_comparison(
        &mut self,
        condition: TermId,
        otherwise: Label,
    ) -> Option<Register> {
        let (term, &TermKind::Binary(op, left, right)) = self.in_view(condition)? else {
            return None;
        };
        let holds = holds_for(op)?;
        let left = self.operand_of(op, left);
        let instruction = match (op, self.small_int(right)) {
            (BinaryOp::Number(Number::Float, _), _) => Instruction::IfCompareFloat {
                holds,
                left,
                right: self.operand_of(op, right),
                otherwise,
            },
            (_, Some(right)) => {
                Instruction::IfCompareInt { holds, left, right, otherwise }
            }
            (_, None) => Instruction::IfCompare {
                holds,
                left,
                right: self.operand_of(op, right),
                otherwise,
            },
        };
        self.emit_noted(instruction, Note::Term(term));
        Some(self.reserve(1))
    }

    pub fn case(
        &mut self,
        term: TermId,
        scrutinee: TermId,
        rules: &[(PatternId, TermId)],
        target: Target,
    ) {
        let subject =
            self.subject(scrutinee, &Vec::from_iter(rules.iter().map(|rule| rule.0)));
        let [undecided, end] = [(); 2].map(|()| self.label());
        for &(pattern, body) in rules {
            let exits = Exits { otherwise: self.label(), stuck: self.label() };
            self.scoped(|this| {
                if this.test_subject(pattern, &subject, exits) {
                    // Another part of the value may yet rule this pattern out.
                    this.cold(exits.stuck, |this| {
                        let from = this.whole(&subject);
                        this.emit_noted(
                            Instruction::Refute { from, refuted: exits.otherwise },
                            Note::Pattern(pattern),
                        );
                        this.emit(Instruction::Jump { to: undecided });
                    });
                }
                this.check_binders(pattern);
                this.term(body, target);
                this.leave(target, end);
            });
            self.place(exits.otherwise);
        }
        self.place(undecided);
        let whole = self.whole(&subject);
        self.stuck(term, whole, target);
        self.place(end);
    }

    /// Evaluates a value to be matched. A tuple that every pattern takes apart is not allocated.
    fn subject(&mut self, value: TermId, patterns: &[PatternId]) -> Subject {
        match self.in_view(value) {
            Some((_, TermKind::Tuple(labels, fields)))
                if !fields.is_empty()
                    && patterns
                        .iter()
                        .all(|&pattern| self.takes_spread(pattern, *labels)) =>
            {
                Subject::Spread(
                    *labels,
                    fields.iter().map(|&field| self.operand(field)).collect(),
                )
            }
            _ => Subject::Whole(self.operand(value)),
        }
    }

    /// Splits off a check that the general case of an instruction can do, as it tests the tag anyway.
    pub fn without_check(&self, term: TermId) -> (TermId, Option<TermId>) {
        match self.core[effective(self.core, term)].kind {
            TermKind::Cast(inner) if !self.given.contains_key(&term) => {
                (inner, Some(effective(self.core, term)))
            }
            _ => (term, None),
        }
    }

    pub fn stuck(&mut self, term: TermId, from: Register, target: Target) {
        let note = Note::Environment { term, variables: self.environment(term) };
        self.produce(target, |to| Instruction::Stuck { to, from }, note);
    }
}
