//! Chooses the instruction for each operator.
//!
//! The common operators on `Int`s and `Float`s have instructions of their own,
//! with a further form for a small literal on the right. Every instruction has
//! the operator's term as its note, so they all share one general case.

use filbert_statics::{
    Number, TypeKind,
    core::{BinaryOp, Literal, NumberOp, TermId, TermKind, UnaryOp},
};

use super::{
    assembler::Anchor,
    builder::{Builder, Destination},
};
use crate::bytecode::{Instruction, Note, Orderings, Register};

impl Builder<'_> {
    pub fn unary(
        &mut self,
        term: TermId,
        op: UnaryOp,
        operand: TermId,
        destination: Destination,
    ) {
        let from = self.in_register(operand);
        let operand_ty = &self.core[operand].ty;
        let instruction = |to| match op {
            UnaryOp::Project(label)
                if let TypeKind::Tuple(labels, _) = operand_ty.kind()
                    && let Some(index) = labels.position(label) =>
            {
                Instruction::Project { to, from, index: index as u32 }
            }
            UnaryOp::Project(label) => Instruction::Field { to, from, label },
            UnaryOp::Not => Instruction::Not { to, from },
            UnaryOp::Negate(_) => Instruction::Unary { to, from },
        };
        self.produce(destination, instruction, Note::Term(term));
    }

    pub fn binary(
        &mut self,
        term: TermId,
        op: BinaryOp,
        left: TermId,
        right: TermId,
        destination: Destination,
    ) {
        let note = Note::Term(term);
        let left = self.operand_of(op, left);
        if let Some(with_literal) = literal_form(op)
            && let Some(right) = self.small_int(right)
        {
            return self.produce(destination, |to| with_literal(to, left, right), note);
        }
        let right = self.operand_of(op, right);
        self.produce(destination, |to| register_form(op, to, left, right), note);
    }

    /// Compiles `int_mod(left, right)` as an operator.
    pub fn modulo(
        &mut self,
        term: TermId,
        left: TermId,
        right: TermId,
        destination: Destination,
    ) {
        let note = Note::Term(term);
        let left = self.number_operand(left);
        if let Some(right) = self.small_int(right) {
            return self.produce(
                destination,
                |to| Instruction::ModuloInt { to, left, right },
                note,
            );
        }
        let right = self.number_operand(right);
        self.produce(destination, |to| Instruction::Modulo { to, left, right }, note);
    }

    /// Compiles a condition as a fused comparison, if it is a comparison. Gives
    /// the register that the `If` after it must test, or `None` having written
    /// nothing.
    pub fn fused_comparison(
        &mut self,
        condition: TermId,
        otherwise: Anchor,
    ) -> Option<Register> {
        let (term, &TermKind::Binary(op, left, right)) = self.inlinable(condition)?
        else {
            return None;
        };
        let holds = orderings(op)?;

        let left = self.operand_of(op, left);
        let instruction = if let BinaryOp::Number(Number::Float, _) = op {
            let right = self.operand_of(op, right);
            Instruction::IfCompareFloat { holds, left, right, otherwise }
        } else if let Some(right) = self.small_int(right) {
            Instruction::IfCompareInt { holds, left, right, otherwise }
        } else {
            let right = self.operand_of(op, right);
            Instruction::IfCompare { holds, left, right, otherwise }
        };
        self.code.emit_noted(instruction, Note::Term(term));

        // Only the general case writes this register.
        Some(self.reserve(1))
    }

    fn operand_of(&mut self, op: BinaryOp, term: TermId) -> Register {
        match op {
            BinaryOp::Number(..) => self.number_operand(term),
            _ => self.in_register(term),
        }
    }

    /// Evaluates an operand of an operator on numbers, but leaves its cast to
    /// that operator.
    fn number_operand(&mut self, term: TermId) -> Register {
        self.in_register(self.uncast(term).inner)
    }

    /// The value of an `Int` literal that fits in an instruction.
    fn small_int(&self, term: TermId) -> Option<i32> {
        match self.inlinable(term)? {
            (_, TermKind::Literal(Literal::Int(n))) => n.try_into().ok(),
            _ => None,
        }
    }
}

/// Makes an instruction from its result, its left operand and a literal.
type LiteralForm = fn(Register, Register, i32) -> Instruction;

/// The form of an operator that takes a literal on the right, if it has one.
fn literal_form(op: BinaryOp) -> Option<LiteralForm> {
    use Instruction::{AddInt, DivideInt, MultiplyInt, SubtractInt};
    let BinaryOp::Number(Number::Int, op) = op else { return None };
    match op {
        NumberOp::Add => Some(|to, left, right| AddInt { to, left, right }),
        NumberOp::Subtract => Some(|to, left, right| SubtractInt { to, left, right }),
        NumberOp::Multiply => Some(|to, left, right| MultiplyInt { to, left, right }),
        NumberOp::Divide => Some(|to, left, right| DivideInt { to, left, right }),
        _ => None,
    }
}

/// The instruction for an operator whose operands are both in registers.
fn register_form(
    op: BinaryOp,
    to: Register,
    left: Register,
    right: Register,
) -> Instruction {
    use Instruction::{
        Add, AddFloat, Binary, Compare, CompareFloat, Divide, DivideFloat, Multiply,
        MultiplyFloat, Subtract, SubtractFloat, Word,
    };
    if let Some(holds) = orderings(op) {
        return match op {
            BinaryOp::Number(Number::Float, _) => CompareFloat { holds, to, left, right },
            _ => Compare { holds, to, left, right },
        };
    }
    let BinaryOp::Number(number, op) = op else { return Binary { to, left, right } };
    match (number, op) {
        (Number::Int, NumberOp::Add) => Add { to, left, right },
        (Number::Int, NumberOp::Subtract) => Subtract { to, left, right },
        (Number::Int, NumberOp::Multiply) => Multiply { to, left, right },
        (Number::Int, NumberOp::Divide) => Divide { to, left, right },
        (Number::Float, NumberOp::Add) => AddFloat { to, left, right },
        (Number::Float, NumberOp::Subtract) => SubtractFloat { to, left, right },
        (Number::Float, NumberOp::Multiply) => MultiplyFloat { to, left, right },
        (Number::Float, NumberOp::Divide) => DivideFloat { to, left, right },
        (Number::Nat | Number::SInt, _) => Word { number, op, to, left, right },
        _ => Binary { to, left, right },
    }
}

/// The orderings for which a comparison holds, if it is one of `Int`s or of
/// `Float`s. `==` and `!=` take any type, but their operands are often `Int`s.
fn orderings(op: BinaryOp) -> Option<Orderings> {
    match op {
        BinaryOp::Equal => Some(Orderings::EQUAL),
        BinaryOp::NotEqual => Some(Orderings::UNEQUAL),
        BinaryOp::Number(Number::Int | Number::Float, op) => match op {
            NumberOp::Less => Some(Orderings::LESS),
            NumberOp::LessEqual => Some(Orderings::LESS_OR_EQUAL),
            NumberOp::Greater => Some(Orderings::GREATER),
            NumberOp::GreaterEqual => Some(Orderings::GREATER_OR_EQUAL),
            _ => None,
        },
        _ => None,
    }
}
