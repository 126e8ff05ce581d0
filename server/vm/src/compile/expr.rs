//! One rule for each form of term.

use filbert_statics::{
    Labels, Number, Type, TypeKind,
    core::{
        BinaryOp, Literal, LocalId, LogicOp, NumberOp, PatternId, TermId, TermKind,
        UnaryOp,
    },
};
use filbert_syntax::{Name, deeper};

use super::{
    builder::{Builder, Given, Target},
    control::Arm,
};
use crate::{
    builtins,
    bytecode::{Address, Instruction, Note, Orderings, Register, Signature},
    facts::{Node, Variable, binder_checks, binders, effective, recursive_functions},
    kind::{Kind, Kinds},
    value::Value,
};

impl<'a> Builder<'a> {
    pub fn term(&mut self, term: TermId, target: Target) {
        let term = if self.given.contains_key(&term) {
            term
        } else {
            effective(self.core, term)
        };
        let is_argument = matches!(self.given.get(&term), Some(Given::Argument));
        if self.item.facts.operands.contains(&term) && !is_argument {
            let end = |mark, value| Instruction::EndOperand { mark, value };
            self.span(term, target, end, Self::unmarked);
        } else {
            self.unmarked(term, target);
        }
    }

    /// Evaluates a term without marking it on the tape as an operand.
    pub fn unmarked(&mut self, term: TermId, target: Target) {
        deeper(|| {
            self.scoped(|this| match this.given.get(&term) {
                Some(Given::Argument) => this.deliver(0, target),
                Some(&Given::Reuse(index)) => this.produce(
                    target,
                    |to| Instruction::Reuse { to, index },
                    Note::None,
                ),
                // The cell of an empty hole says all that there is to say of its region.
                None if this.item.facts.regions.contains(&term)
                    && !matches!(this.core[term].kind, TermKind::Hole(_)) =>
                {
                    this.span(
                        term,
                        target,
                        |mark, value| Instruction::EndRegion { mark, value },
                        Self::rule,
                    );
                }
                None => this.rule(term, target),
            })
        });
    }

    fn span(
        &mut self,
        term: TermId,
        target: Target,
        end: fn(Register, Register) -> Instruction,
        inside: fn(&mut Self, TermId, Target),
    ) {
        self.scoped(|this| {
            let (mark, value) = (this.reserve(1), this.reserve(1));
            this.emit(Instruction::Begin { mark });
            inside(this, term, Target::Register(value));
            this.emit_noted(end(mark, value), Note::Term(term));
            this.deliver(value, target);
        });
    }

    /// The form of a term that its parent may compile as part of itself.
    pub fn in_view(&self, term: TermId) -> Option<(TermId, &'a TermKind)> {
        let (inner, analysis) = (effective(self.core, term), &self.item.facts);
        let is_given = self.given.contains_key(&term) || self.given.contains_key(&inner);
        let is_marked =
            analysis.regions.contains(&inner) || analysis.operands.contains(&inner);
        (!is_given && !is_marked).then(|| (inner, &self.core[inner].kind))
    }

    /// A register that holds the term's value: a variable's own, or a fresh one.
    pub fn operand(&mut self, term: TermId) -> Register {
        match self.in_view(term) {
            Some((_, TermKind::Local(local)))
                if let Address::Register(register) =
                    self.places[&Variable::Local(*local)]
                    && !self.item.facts.lazy.contains_key(local) =>
            {
                register
            }
            _ => self.push(term),
        }
    }

    /// The operators on numbers test their operands' tags, and leave any cast to their general case.
    pub fn operand_of(&mut self, op: BinaryOp, term: TermId) -> Register {
        self.operand(if matches!(op, BinaryOp::Number(..)) {
            self.without_check(term).0
        } else {
            term
        })
    }

    pub fn push(&mut self, term: TermId) -> Register {
        let register = self.reserve(1);
        self.term(term, Target::Register(register));
        register
    }

    pub fn push_all(&mut self, terms: &[TermId]) {
        for &term in terms {
            self.push(term);
        }
    }

    pub fn small_int(&self, term: TermId) -> Option<i32> {
        match self.in_view(term)? {
            (_, TermKind::Literal(Literal::Int(n))) => n.try_into().ok(),
            _ => None,
        }
    }

    pub fn produce(
        &mut self,
        target: Target,
        instruction: impl FnOnce(Register) -> Instruction,
        note: Note,
    ) {
        let to = self.scoped(|this| this.register_for(target));
        self.emit_noted(instruction(to), note);
        self.deliver(to, target);
    }

    fn rule(&mut self, term: TermId, target: Target) {
        let core = self.core;
        match core[term].kind {
            TermKind::Literal(ref literal) => self.load(Value::literal(literal), target),
            TermKind::Constant(id) => self.load(builtins::constant(id), target),
            TermKind::Local(local) => match self.item.facts.lazy.get(&local) {
                Some(&pattern) => self.force(term, local, pattern, target),
                None => self.variable(local, target),
            },
            TermKind::Import(index) => {
                self.produce(target, |to| Instruction::Import { to, index }, Note::None)
            }
            TermKind::Builtin(id, argument) => self.builtin(term, id, argument, target),
            TermKind::Fun { .. } | TermKind::TypeFun { .. } => self.closure(term, target),
            TermKind::Apply(function, argument) => {
                self.apply(term, function, argument, target)
            }
            TermKind::TypeApply(function, ref argument) => {
                self.type_apply(term, function, argument, target)
            }
            TermKind::Fix(pattern, body) => self.fix(term, pattern, body, target),
            TermKind::Let { pattern, value, body } => {
                self.let_in(pattern, value, body, target)
            }
            TermKind::If { condition, then, otherwise } => {
                self.branch(term, condition, [then, otherwise].map(Arm::Term), target)
            }
            TermKind::Logic(LogicOp::And, left, right) => {
                self.branch(term, left, [Arm::Term(right), Arm::Bool(false)], target)
            }
            TermKind::Logic(LogicOp::Or, left, right) => {
                self.branch(term, left, [Arm::Bool(true), Arm::Term(right)], target)
            }
            TermKind::Case { scrutinee, ref rules } => {
                self.case(term, scrutinee, rules, target)
            }
            TermKind::Unary(op, operand) => self.unary(term, op, operand, target),
            TermKind::Binary(op, left, right) => {
                self.binary(term, op, left, right, target)
            }
            TermKind::Tuple(labels, ref fields) => {
                self.gather(fields, target, |first, count| Instruction::Tuple {
                    first,
                    count,
                    labels,
                });
            }
            TermKind::List(ref elements) if elements.is_empty() => {
                self.load(Value::NIL, target)
            }
            TermKind::List(ref elements) => {
                self.gather(elements, target, |first, count| Instruction::List {
                    first,
                    count,
                })
            }
            TermKind::Cons(head, tail) => {
                let (head, tail) = (self.operand(head), self.operand(tail));
                self.produce(
                    target,
                    |to| Instruction::Cons { to, head, tail },
                    Note::None,
                );
            }
            TermKind::Construct(name, None) => {
                self.load(Value::constructor(name, None), target)
            }
            // In unannotated code, what is built is soon checked again.
            TermKind::Construct(name, Some(payload))
                if self
                    .item
                    .facts
                    .checked_types
                    .contains(&core[term].ty.fingerprint())
                    && !core[term].ty.has_params() =>
            {
                let value = self.window_for(target);
                self.construct(name, payload, Target::Register(value));
                self.emit(Instruction::Certify {
                    value,
                    fingerprint: core[term].ty.fingerprint(),
                });
                self.deliver(value, target);
            }
            TermKind::Construct(name, Some(payload)) => {
                self.construct(name, payload, target)
            }
            TermKind::Hole(_) => self.stuck(term, 0, target),
            TermKind::NonEmptyHole(_, inner) => {
                let inner = self.operand(inner);
                self.stuck(term, inner, target);
            }
            TermKind::Undefined | TermKind::Meta { .. } => {
                self.produce(
                    target,
                    |to| Instruction::Stuck { to, from: 0 },
                    Note::Environment { term, variables: [].into() },
                );
            }
            TermKind::Cast(inner) if effective(core, term) == term => {
                let (from, to) = (self.operand(inner), self.register_for(target));
                self.check(to, from, Node::Term(term), &core[term].ty);
                self.deliver(to, target);
            }
            TermKind::Cast(inner) | TermKind::Filter { body: inner, .. } => {
                self.term(inner, target)
            }
            TermKind::Test { condition, .. } => self.test_term(term, condition, target),
            TermKind::Probe(inner) => {
                let from = self.operand(inner);
                self.emit_noted(Instruction::Probe { from }, Note::Term(term));
                self.deliver(from, target);
            }
        }
    }

    fn load(&mut self, value: Value, target: Target) {
        let to = self.register_for(target);
        let instruction = match value.kind() {
            _ if let Some(value) = value.as_int() => Instruction::Int { to, value },
            _ if let Some(value) = value.as_float() => Instruction::Float { to, value },
            _ if let Some(value) = value.as_bool() => Instruction::Bool { to, value },
            Kind::Nil => Instruction::Nil { to },
            Kind::Tag => Instruction::Tag { to, name: value.detail() },
            _ => Instruction::Constant { to, index: self.constant(value) },
        };
        self.emit(instruction);
        self.deliver(to, target);
    }

    fn variable(&mut self, local: LocalId, target: Target) {
        match self.places[&Variable::Local(local)] {
            Address::Register(from) => self.deliver(from, target),
            Address::Capture(index) => {
                self.produce(target, |to| Instruction::Capture { to, index }, Note::None)
            }
            Address::Sibling(index) => {
                self.produce(target, |to| Instruction::Sibling { to, index }, Note::None)
            }
        }
    }

    fn closure(&mut self, term: TermId, target: Target) {
        let group = self.nest(super::group(self.item, term));
        let note = Note::Closure { group, captures: self.environment(term) };
        self.produce(target, |to| Instruction::Closure { to }, note);
    }

    fn fix(&mut self, term: TermId, pattern: PatternId, body: TermId, target: Target) {
        if recursive_functions(self.core, pattern, body).is_some() {
            // For a tuple of functions, the instruction makes the tuple.
            return self.closure(term, target);
        }
        let base = self.reserve(2);
        self.closure(term, Target::Register(base));
        self.call(term, true, (base, 1, Signature::WHOLE), target);
    }

    /// Runs a `fix` again, and takes one variable's part of it.
    fn force(
        &mut self,
        term: TermId,
        local: LocalId,
        pattern: PatternId,
        target: Target,
    ) {
        let base = self.reserve(2);
        self.variable(local, Target::Register(base));
        self.call(term, true, (base, 1, Signature::WHOLE), Target::Register(base));
        let bound = binders(self.core, pattern);
        let first = self.reserve(bound.len());
        self.emit_noted(
            Instruction::Bind { to: first, from: base, count: bound.len() as u32 },
            Note::Pattern(pattern),
        );
        for (part, (binder, _)) in
            (first..).zip(bound).filter(|(_, bound)| bound.1 == local)
        {
            if binder_checks(self.core, binder) {
                self.check(part, part, Node::Pattern(binder), &self.core[local].ty);
            }
            self.deliver(part, target);
        }
    }

    fn unary(&mut self, term: TermId, op: UnaryOp, operand: TermId, target: Target) {
        let from = self.operand(operand);
        let instruction = |to| match (op, self.core[operand].ty.kind()) {
            (UnaryOp::Project(label), TypeKind::Tuple(labels, _))
                if let Some(index) = labels.position(label) =>
            {
                Instruction::Project { to, from, index: index as u32 }
            }
            (UnaryOp::Project(label), _) => Instruction::Field { to, from, label },
            (UnaryOp::Not, _) => Instruction::Not { to, from },
            _ => Instruction::Unary { to, from },
        };
        self.produce(target, instruction, Note::Term(term));
    }

    fn binary(
        &mut self,
        term: TermId,
        op: BinaryOp,
        left: TermId,
        right: TermId,
        target: Target,
    ) {
        use NumberOp::{Add, Divide, Multiply, Subtract};
        let left = self.operand_of(op, left);
        if let (
            BinaryOp::Number(Number::Int, op @ (Add | Subtract | Multiply | Divide)),
            Some(right),
        ) = (op, self.small_int(right))
        {
            let instruction = |to| match op {
                Add => Instruction::AddInt { to, left, right },
                Subtract => Instruction::SubtractInt { to, left, right },
                Multiply => Instruction::MultiplyInt { to, left, right },
                _ => Instruction::DivideInt { to, left, right },
            };
            return self.produce(target, instruction, Note::Term(term));
        }
        let right = self.operand_of(op, right);
        let instruction = |to| match op {
            BinaryOp::Number(Number::Int, Add) => Instruction::Add { to, left, right },
            BinaryOp::Number(Number::Int, Subtract) => {
                Instruction::Subtract { to, left, right }
            }
            BinaryOp::Number(Number::Int, Multiply) => {
                Instruction::Multiply { to, left, right }
            }
            BinaryOp::Number(Number::Int, Divide) => {
                Instruction::Divide { to, left, right }
            }
            BinaryOp::Number(Number::Float, Add) => {
                Instruction::AddFloat { to, left, right }
            }
            BinaryOp::Number(Number::Float, Subtract) => {
                Instruction::SubtractFloat { to, left, right }
            }
            BinaryOp::Number(Number::Float, Multiply) => {
                Instruction::MultiplyFloat { to, left, right }
            }
            BinaryOp::Number(Number::Float, Divide) => {
                Instruction::DivideFloat { to, left, right }
            }
            BinaryOp::Number(Number::Float, _) if let Some(holds) = holds_for(op) => {
                Instruction::CompareFloat { holds, to, left, right }
            }
            BinaryOp::Number(number @ (Number::Nat | Number::SInt), op) => {
                Instruction::Word { number, op, to, left, right }
            }
            _ if let Some(holds) = holds_for(op) => {
                Instruction::Compare { holds, to, left, right }
            }
            _ => Instruction::Binary { to, left, right },
        };
        self.produce(target, instruction, Note::Term(term));
    }

    fn gather(
        &mut self,
        parts: &[TermId],
        target: Target,
        build: impl FnOnce(Register, u32) -> Instruction,
    ) {
        let first = self.window_for(target);
        self.top = first;
        self.push_all(parts);
        self.emit(build(first, parts.len() as u32));
        self.deliver(first, target);
    }

    fn construct(&mut self, name: Name, payload: TermId, target: Target) {
        let name = name.to_raw();
        match self.in_view(payload) {
            Some((_, TermKind::Tuple(labels, fields)))
                if fields.len() > 1 && *labels == Labels::plain(fields.len()) =>
            {
                self.gather(fields, target, |first, count| Instruction::Record {
                    first,
                    count,
                    name,
                });
            }
            _ => {
                let payload = self.operand(payload);
                self.produce(
                    target,
                    |to| Instruction::Variant { to, payload, name },
                    Note::None,
                );
            }
        }
    }

    fn test_term(&mut self, term: TermId, condition: TermId, target: Target) {
        let first = self.reserve(1);
        let has_sides = match self.in_view(condition) {
            Some((
                comparison,
                &TermKind::Binary(BinaryOp::Equal | BinaryOp::FloatEqual, left, right),
            )) => {
                let (left, right) = (self.push(left), self.push(right));
                self.emit_noted(
                    Instruction::Binary { to: first, left, right },
                    Note::Term(comparison),
                );
                true
            }
            _ => {
                self.term(condition, Target::Register(first));
                false
            }
        };
        self.emit_noted(Instruction::Test { has_sides, first }, Note::Term(term));
        self.load(Value::UNIT, target);
    }

    pub fn check(&mut self, to: Register, from: Register, node: Node, ty: &Type) {
        if ty.is_unknown() {
            return self.deliver(from, Target::Register(to));
        }
        let kinds = Kinds::sure_to_have(ty);
        let shortcut = match ty.kind() {
            _ if ty.has_params() || kinds.has(Kind::Cons) || kinds.has(Kind::Variant) => {
                None
            }
            TypeKind::Arrow(parameter, result)
                if parameter.is_unknown() && result.is_unknown() =>
            {
                Some(Instruction::Callable { value: to })
            }
            TypeKind::Arrow(..)
            | TypeKind::Rec(..)
            | TypeKind::Sum { .. }
            | TypeKind::List(_) => {
                Some(Instruction::Certified { value: to, fingerprint: ty.fingerprint() })
            }
            _ => None,
        };
        let from = shortcut.map_or(from, |shortcut| {
            self.deliver(from, Target::Register(to));
            self.emit(shortcut);
            to
        });
        self.emit_noted(Instruction::Check { to, from, kinds }, self.type_note(node, ty));
    }

    pub fn type_note(&self, node: Node, ty: &Type) -> Note {
        Note::Type {
            node,
            ty: ty.clone(),
            arguments: self
                .places
                .get(&Variable::Types)
                .copied()
                .filter(|_| ty.has_params()),
        }
    }
}

/// The orderings for which a comparison holds, if it is of `Int`s or `Float`s or may be.
pub(super) fn holds_for(op: BinaryOp) -> Option<Orderings> {
    Some(match op {
        BinaryOp::Equal => Orderings::EQUAL,
        BinaryOp::NotEqual => Orderings::UNEQUAL,
        BinaryOp::Number(Number::Int | Number::Float, op) => match op {
            NumberOp::Less => Orderings::LESS,
            NumberOp::LessEqual => Orderings::LESS_OR_EQUAL,
            NumberOp::Greater => Orderings::GREATER,
            NumberOp::GreaterEqual => Orderings::GREATER_OR_EQUAL,
            _ => return None,
        },
        _ => return None,
    })
}
