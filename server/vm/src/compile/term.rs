//! The rule for each form of term, and what is recorded around terms.
//!
//! [`Builder::term`] is the way in. It wraps a region or one of its operands in
//! instructions that record a stretch of the tape, and leaves the term itself
//! to [`Builder::rule`].

use filbert_statics::core::{BinaryOp, LocalId, LogicOp, PatternId, TermId, TermKind};
use filbert_syntax::deeper;

use super::{
    builder::{Builder, Destination, Supplied},
    control::Arm,
    function::ARGUMENT,
};
use crate::{
    builtins,
    bytecode::{Address, Instruction, Note, Register},
    facts::{Node, binder_checks, binders, effective, recursive_functions},
    value::Value,
};

/// Fills the operand of a `Stuck` instruction that reads none.
const UNUSED: Register = 0;

impl<'a> Builder<'a> {
    /// Compiles a term, so that its value goes to `destination`.
    pub fn term(&mut self, term: TermId, destination: Destination) {
        // Skip the casts that do nothing. But a supplied term is looked up by
        // its own id, even if it is such a cast.
        let is_supplied = self.supplied.contains_key(&term);
        let term = if is_supplied { term } else { effective(self.core, term) };
        if !self.samples(Node::Term(term)) {
            return self.unsampled(term, destination);
        }

        self.scoped(|this| {
            let value = this.reserve(1);
            this.unsampled(term, Destination::Register(value));
            this.sample(term, value);
            this.deliver(value, destination);
        });
    }

    /// Compiles a term as ordinary code does.
    fn unsampled(&mut self, term: TermId, destination: Destination) {
        // What a thunk's argument recorded is on the tape before the thunk
        // starts.
        let is_argument = matches!(self.supplied.get(&term), Some(Supplied::Argument));
        if self.item.facts.operands.contains(&term) && !is_argument {
            let end = |mark, value| Instruction::EndOperand { mark, value };
            self.stretch(term, destination, end, Self::unrecorded);
        } else {
            self.unrecorded(term, destination);
        }
    }

    /// Compiles a term without recording it as an operand of a region.
    pub fn unrecorded(&mut self, term: TermId, destination: Destination) {
        deeper(|| {
            self.scoped(|this| match this.supplied.get(&term) {
                Some(Supplied::Argument) => this.deliver(ARGUMENT, destination),
                Some(&Supplied::Reused(index)) => {
                    this.produce(
                        destination,
                        |to| Instruction::Reuse { to, index },
                        Note::None,
                    );
                }
                None if this.needs_region_entry(term) => {
                    let end = |mark, value| Instruction::EndRegion { mark, value };
                    this.stretch(term, destination, end, Self::rule);
                }
                None => this.rule(term, destination),
            })
        });
    }

    /// A region that is just an empty hole needs no entry beside the hole's
    /// own.
    fn needs_region_entry(&self, term: TermId) -> bool {
        let is_empty_hole = matches!(self.core[term].kind, TermKind::Hole(_));
        self.item.facts.regions.contains(&term) && !is_empty_hole
    }

    /// Compiles a term with `inside`, between the instructions that begin and
    /// `end` a stretch of the tape.
    fn stretch(
        &mut self,
        term: TermId,
        destination: Destination,
        end: fn(Register, Register) -> Instruction,
        inside: fn(&mut Self, TermId, Destination),
    ) {
        self.scoped(|this| {
            let mark = this.reserve(1);
            let value = this.reserve(1);
            this.code.emit(Instruction::Begin { mark });
            inside(this, term, Destination::Register(value));
            this.code.emit_noted(end(mark, value), Note::Term(term));
            this.deliver(value, destination);
        });
    }

    /// Compiles a term by its form.
    fn rule(&mut self, term: TermId, to: Destination) {
        let core = self.core;
        match core[term].kind {
            TermKind::Literal(ref literal) => self.load(Value::literal(literal), to),
            TermKind::Constant(id) => self.load(builtins::constant(id), to),
            TermKind::Local(local) => match self.item.facts.lazy.get(&local) {
                Some(&pattern) => self.force(term, local, pattern, to),
                None => self.variable(local, to),
            },
            TermKind::Import(index) => {
                self.produce(to, |to| Instruction::Import { to, index }, Note::None);
            }

            TermKind::Fun { .. } | TermKind::TypeFun { .. } => self.closure(term, to),
            TermKind::Fix(pattern, body) => self.fix(term, pattern, body, to),
            TermKind::Apply(function, argument) => {
                self.apply(term, function, argument, to)
            }
            TermKind::TypeApply(function, ref ty) => {
                self.type_apply(term, function, ty, to)
            }
            TermKind::Builtin(id, argument) => self.builtin(term, id, argument, to),

            TermKind::Let { pattern, value, body } => {
                self.let_in(pattern, value, body, to)
            }
            TermKind::Case { scrutinee, ref rules } => {
                self.case(term, scrutinee, rules, to)
            }
            TermKind::If { condition, then, otherwise } => {
                self.branch(term, condition, Arm::Term(then), Arm::Term(otherwise), to);
            }
            TermKind::Logic(LogicOp::And, left, right) => {
                self.branch(term, left, Arm::Term(right), Arm::Bool(false), to);
            }
            TermKind::Logic(LogicOp::Or, left, right) => {
                self.branch(term, left, Arm::Bool(true), Arm::Term(right), to);
            }

            TermKind::Unary(op, operand) => self.unary(term, op, operand, to),
            TermKind::Binary(op, left, right) => self.binary(term, op, left, right, to),

            TermKind::Tuple(labels, ref fields) => self.tuple(labels, fields, to),
            TermKind::List(ref elements) => self.list(elements, to),
            TermKind::Cons(head, tail) => self.cons(head, tail, to),
            TermKind::Construct(name, None) => {
                self.load(Value::constructor(name, None), to)
            }
            TermKind::Construct(name, Some(payload)) => {
                self.construct(term, name, payload, to)
            }

            TermKind::Hole(_) => self.stuck(term, UNUSED, to),
            TermKind::NonEmptyHole(_, content) => {
                let content = self.in_register(content);
                self.stuck(term, content, to);
            }
            // No fill can change these, so they keep no variables.
            TermKind::Undefined | TermKind::Meta { .. } => {
                let note = Note::Environment { term, variables: [].into() };
                self.produce(to, |to| Instruction::Stuck { to, from: UNUSED }, note);
            }

            // Only a cast that can fail needs code. Filters matter only to the
            // stepper.
            TermKind::Cast(inner) if effective(core, term) == term => {
                self.cast(term, inner, to)
            }
            TermKind::Cast(inner) | TermKind::Filter { body: inner, .. } => {
                self.term(inner, to)
            }
            TermKind::Test { condition, .. } => self.test(term, condition, to),
            TermKind::Probe(inner) => {
                let from = self.in_register(inner);
                self.code.emit_noted(Instruction::Probe { from }, Note::Term(term));
                self.deliver(from, to);
            }
        }
    }

    /// Looks inside a term, for a parent that would compile it as part of
    /// itself. Gives `None` for a term that is recorded, sampled or supplied,
    /// since that must be compiled on its own.
    pub fn inlinable(&self, term: TermId) -> Option<(TermId, &'a TermKind)> {
        let inner = effective(self.core, term);
        let facts = &self.item.facts;
        let is_supplied =
            self.supplied.contains_key(&term) || self.supplied.contains_key(&inner);
        let is_recorded =
            facts.regions.contains(&inner) || facts.operands.contains(&inner);
        if is_supplied || is_recorded || self.samples(Node::Term(inner)) {
            return None;
        }
        Some((inner, &self.core[inner].kind))
    }

    /// A register that holds the term's value: a variable's own, or a fresh
    /// one.
    pub fn in_register(&mut self, term: TermId) -> Register {
        if let Some((_, &TermKind::Local(local))) = self.inlinable(term)
            && let Address::Register(register) = self.address_of(local)
            && !self.item.facts.lazy.contains_key(&local)
        {
            return register;
        }
        self.push(term)
    }

    /// Evaluates a term into a fresh register.
    pub fn push(&mut self, term: TermId) -> Register {
        let register = self.reserve(1);
        self.term(term, Destination::Register(register));
        register
    }

    /// Evaluates terms into consecutive fresh registers.
    pub fn push_all(&mut self, terms: &[TermId]) {
        for &term in terms {
            self.push(term);
        }
    }

    /// Records a hole or an undecided branch. `from` holds the hole's content,
    /// or the value that should decide the branch.
    pub fn stuck(&mut self, term: TermId, from: Register, destination: Destination) {
        let note = Note::Environment { term, variables: self.environment(term) };
        self.produce(destination, |to| Instruction::Stuck { to, from }, note);
    }

    fn variable(&mut self, local: LocalId, destination: Destination) {
        match self.address_of(local) {
            Address::Register(from) => self.deliver(from, destination),
            Address::Capture(index) => {
                self.produce(
                    destination,
                    |to| Instruction::Capture { to, index },
                    Note::None,
                );
            }
            Address::Sibling(index) => {
                self.produce(
                    destination,
                    |to| Instruction::Sibling { to, index },
                    Note::None,
                );
            }
        }
    }

    fn closure(&mut self, term: TermId, destination: Destination) {
        let group = self.nest(super::group(self.item, term));
        let note = Note::Closure { group, captures: self.environment(term) };
        self.produce(destination, |to| Instruction::Closure { to }, note);
    }

    fn fix(
        &mut self,
        term: TermId,
        pattern: PatternId,
        body: TermId,
        destination: Destination,
    ) {
        if recursive_functions(self.core, pattern, body).is_some() {
            // For a tuple of functions, the instruction makes the tuple.
            if self.sampling.is_none() {
                return self.closure(term, destination);
            }
            let functions = self.reserve(1);
            self.closure(term, Destination::Register(functions));
            self.sample_members(term, functions);
            return self.deliver(functions, destination);
        }

        // Any other `fix` is compiled as a thunk, and has that thunk's result.
        let base = self.reserve_thunk_call();
        self.closure(term, Destination::Register(base));
        self.call_thunk(term, base, destination);
    }

    /// Evaluates a variable of a `fix` that is not a `fix` of functions. It
    /// runs the whole `fix` again, and takes the variable's part of the result.
    fn force(
        &mut self,
        term: TermId,
        local: LocalId,
        pattern: PatternId,
        destination: Destination,
    ) {
        let base = self.reserve_thunk_call();
        self.variable(local, Destination::Register(base));
        self.call_thunk(term, base, Destination::Register(base));

        // The thunk gives the value of the whole pattern, so take that apart.
        let bound = binders(self.core, pattern);
        let first = self.bind_to_fresh_registers(pattern, base, bound.len());
        let index = bound.iter().position(|&(_, other)| other == local);
        let index = index.expect("a lazy variable is bound by its own pattern");

        // No other variable is used here, so only this one is cast.
        let (binder, _) = bound[index];
        let part = first + index as Register;
        if binder_checks(self.core, binder) {
            self.check(part, part, Node::Pattern(binder), &self.core[local].ty);
        }
        self.deliver(part, destination);
    }

    /// Compiles `test condition end`.
    fn test(&mut self, term: TermId, condition: TermId, destination: Destination) {
        let verdict = self.reserve(1);

        // The sides of an `==` stay in the next two registers, so that a test
        // which fails can show them.
        let has_sides = match self.inlinable(condition) {
            Some((
                comparison,
                &TermKind::Binary(BinaryOp::Equal | BinaryOp::FloatEqual, left, right),
            )) => {
                let left = self.push(left);
                let right = self.push(right);
                let compare = Instruction::Binary { to: verdict, left, right };
                self.code.emit_noted(compare, Note::Term(comparison));
                true
            }
            _ => {
                self.term(condition, Destination::Register(verdict));
                false
            }
        };
        self.code.emit_noted(
            Instruction::Test { has_sides, first: verdict },
            Note::Term(term),
        );
        self.load(Value::UNIT, destination);
    }
}
