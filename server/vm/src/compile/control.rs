//! `let`, `if`, `case`, `&&` and `||`.
//!
//! The body of a `let` runs whatever its value is. A branch whose deciding
//! value is stuck runs neither side: it is recorded as stuck itself, with the
//! variables that it will need once it can be decided.

use filbert_statics::core::{PatternId, TermId, TermKind};

use super::{
    builder::{Builder, Destination},
    cast::Uncast,
    pattern::{Exits, Scrutinee},
};
use crate::{
    bytecode::{Instruction, Note},
    facts::Node,
};

/// One side of a two-way branch.
#[derive(Clone, Copy)]
pub(super) enum Arm {
    Term(TermId),
    /// The side of `&&` or `||` that the left operand settles.
    Bool(bool),
}

impl Builder<'_> {
    pub fn let_in(
        &mut self,
        pattern: PatternId,
        value: TermId,
        body: TermId,
        destination: Destination,
    ) {
        let scrutinee = self.scrutinee(value, [pattern]);
        self.bind(pattern, &scrutinee);
        self.term(body, destination);
    }

    /// Compiles an `if`, `&&` or `||`.
    pub fn branch(
        &mut self,
        term: TermId,
        condition: TermId,
        if_true: Arm,
        if_false: Arm,
        destination: Destination,
    ) {
        let otherwise = self.code.anchor();
        let stuck = self.code.anchor();
        let end = self.code.anchor();

        self.scoped(|this| {
            // `If` tests for a `Bool` anyway, so the condition's cast is left
            // to the cold path.
            let Uncast { inner, cast } = this.uncast(condition);
            let value = match this.fused_comparison(inner, otherwise) {
                Some(value) => value,
                None => this.in_register(inner),
            };
            this.code.emit(Instruction::If { condition: value, otherwise, stuck });

            // The value is no `Bool`, so its cast is sure to wait or to fail.
            this.cold(stuck, |this| {
                let checked = this.reserve(1);
                match cast {
                    Some(cast) => {
                        this.check(checked, value, Node::Term(cast), &this.core[cast].ty)
                    }
                    None => {
                        this.code.emit(Instruction::Move { to: checked, from: value })
                    }
                }
                this.stuck(term, checked, destination);
                this.leave_branch(destination, end);
            });
        });

        self.arm(if_true, destination);
        self.leave_branch(destination, end);
        self.code.place(otherwise);
        self.arm(if_false, destination);
        self.code.place(end);
    }

    fn arm(&mut self, arm: Arm, destination: Destination) {
        match arm {
            Arm::Term(term) => self.reported_branch(term, destination),
            Arm::Bool(value) => {
                self.produce(
                    destination,
                    |to| Instruction::Bool { to, value },
                    Note::None,
                );
            }
        }
    }

    /// Compiles a `case`, which tries its rules one by one.
    pub fn case(
        &mut self,
        term: TermId,
        value: TermId,
        rules: &[(PatternId, TermId)],
        destination: Destination,
    ) {
        let scrutinee = self.scrutinee(value, rules.iter().map(|&(pattern, _)| pattern));
        let undecided = self.code.anchor();
        let end = self.code.anchor();

        for &(pattern, body) in rules {
            let exits = Exits {
                otherwise: self.code.anchor(),
                stuck: self.code.anchor(),
            };
            self.scoped(|this| {
                let can_exit = this.test_scrutinee(pattern, &scrutinee, exits);
                if can_exit {
                    // A test met a stuck part, but another part may yet rule
                    // the pattern out, as in `case (?, 1) | (0, 0) => …`.
                    this.cold(exits.stuck, |this| {
                        let from = this.whole(&scrutinee);
                        let refute =
                            Instruction::Refute { from, refuted: exits.otherwise };
                        this.code.emit_noted(refute, Note::Pattern(pattern));
                        this.code.emit(Instruction::Jump { to: undecided });
                    });
                }
                this.check_binders(pattern);
                this.reported_branch(body, destination);
                this.leave_branch(destination, end);
            });
            self.code.place(exits.otherwise);
        }

        // Either a rule could not be decided, or every rule has failed.
        self.code.place(undecided);
        let whole = self.whole(&scrutinee);
        self.stuck(term, whole, destination);
        self.code.place(end);
    }

    /// Evaluates a value to be matched. A tuple that is written in place, and
    /// that every pattern takes apart, is not allocated.
    fn scrutinee(
        &mut self,
        value: TermId,
        patterns: impl IntoIterator<Item = PatternId>,
    ) -> Scrutinee {
        if let Some((_, TermKind::Tuple(labels, fields))) = self.inlinable(value)
            && !fields.is_empty()
            && patterns
                .into_iter()
                .all(|pattern| self.takes_spread(pattern, *labels))
        {
            let registers = fields.iter().map(|&field| self.in_register(field));
            return Scrutinee::Spread(*labels, registers.collect());
        }
        Scrutinee::Whole(self.in_register(value))
    }
}
