//! Prefix and infix operators.
//!
//! Most operators have a fixed type, and analyze their operands against it.
//! They do not adapt to their operands: `1.5 + 2.5` has two errors, as `+`
//! takes `Int`s unless a `use` says otherwise.

use filbert_syntax::{
    TextRange,
    ast::{self, ExprId, NumberOp},
};

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    core::{BinaryOp, LogicOp, TermId, TermKind, UnaryOp},
    problem::ProblemKind,
    types::{Number, Type},
};

/// An infix operator whose two operands have one fixed type.
struct FixedOperator {
    op: BinaryOp,
    operand: Type,
    result: Type,
}

impl FixedOperator {
    /// An operator whose result has the type of its operands.
    fn combining(op: BinaryOp, operand: Type) -> Self {
        Self { op, result: operand.clone(), operand }
    }

    /// An operator whose result is a `Bool`.
    fn comparing(op: BinaryOp, operand: Type) -> Self {
        Self { op, operand, result: Type::bool() }
    }

    /// Arithmetic or ordering, on one type of number.
    fn numeric(number: Number, op: NumberOp) -> Self {
        let core_op = BinaryOp::Number(number, op);
        if op.is_comparison() {
            Self::comparing(core_op, Type::number(number))
        } else {
            Self::combining(core_op, Type::number(number))
        }
    }
}

impl ItemChecker<'_> {
    /// Checks `!operand` or `-operand`.
    pub(super) fn unary(
        &mut self,
        op: ast::UnaryOp,
        operand: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        match op {
            ast::UnaryOp::Not => {
                let operand = self.analyze(operand, &Type::bool());
                let kind = TermKind::Unary(UnaryOp::Not, operand);
                Synthesized(self.term(kind, Type::bool(), range))
            }
            ast::UnaryOp::Negate => self.negation(operand, goal, range),
        }
    }

    /// Checks `-operand`. Floats have no prefix `-.`, so this operator does
    /// adapt: to its goal, or else to its operand.
    fn negation(&mut self, operand: ExprId, goal: &Type, range: TextRange) -> Checked {
        let (number, operand) = match goal.as_number() {
            Some(number) => (number, self.analyze(operand, goal)),
            None => self.synthesize_negated(operand),
        };
        if number == Number::Nat {
            return Analyzed(self.mark(operand, goal, range, ProblemKind::NegativeNat));
        }
        let kind = TermKind::Unary(UnaryOp::Negate(number), operand);
        Synthesized(self.term(kind, Type::number(number), range))
    }

    /// Checks the operand of a `-` of which no number is expected. Gives the
    /// type of number to negate at, and a term of that type.
    fn synthesize_negated(&mut self, operand: ExprId) -> (Number, TermId) {
        let term = self.synthesize(operand);

        // An operand that is no signed number is held to the type that `use`
        // sets, as the operands of other operators are.
        let number = match self.type_of(term).as_number() {
            Some(Number::Nat) | None => self.number,
            Some(signed) => signed,
        };
        let term = self.subsume(term, &Type::number(number), self.item[operand].range);
        (number, term)
    }

    /// Checks `left op right`.
    pub(super) fn binary(
        &mut self,
        op: ast::BinaryOp,
        left: ExprId,
        right: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        use ast::BinaryOp as Written;
        let operator = match op {
            Written::Number(op) => FixedOperator::numeric(self.number, op),
            Written::Float(op) => FixedOperator::numeric(Number::Float, op),
            Written::FloatEqual => {
                FixedOperator::comparing(BinaryOp::FloatEqual, Type::float())
            }
            Written::FloatNotEqual => {
                FixedOperator::comparing(BinaryOp::FloatNotEqual, Type::float())
            }
            Written::StringEqual => {
                FixedOperator::comparing(BinaryOp::Equal, Type::string())
            }
            Written::Concat => FixedOperator::combining(BinaryOp::Concat, Type::string()),

            // The other operators have rules of their own.
            Written::And => return self.logic(LogicOp::And, left, right, range),
            Written::Or => return self.logic(LogicOp::Or, left, right, range),
            Written::Equal => return self.equality(BinaryOp::Equal, left, right, range),
            Written::NotEqual => {
                return self.equality(BinaryOp::NotEqual, left, right, range);
            }
            Written::Cons => return Synthesized(self.cons(left, right, goal, range)),
            Written::Append => return Synthesized(self.append(left, right, goal, range)),
            Written::Extend => return Synthesized(self.extend(left, right, range)),
            Written::Pipe => return self.apply(right, left, goal, range),
        };

        let left = self.analyze(left, &operator.operand);
        let right = self.analyze(right, &operator.operand);
        let kind = TermKind::Binary(operator.op, left, right);
        let term = self.term(kind, operator.result, range);

        // The difference of two `Nat`s need not be one.
        if operator.op == BinaryOp::Number(Number::Nat, NumberOp::Subtract) {
            return Analyzed(self.mark(term, goal, range, ProblemKind::NegativeNat));
        }
        Synthesized(term)
    }

    /// Checks `left && right` or `left || right`.
    fn logic(
        &mut self,
        op: LogicOp,
        left: ExprId,
        right: ExprId,
        range: TextRange,
    ) -> Checked {
        let left = self.analyze(left, &Type::bool());
        let right = self.analyze(right, &Type::bool());
        Synthesized(self.term(TermKind::Logic(op, left, right), Type::bool(), range))
    }

    /// Checks `left == right` or `left != right`. Neither operand informs the
    /// other, but their types must be consistent and hold no function.
    fn equality(
        &mut self,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        range: TextRange,
    ) -> Checked {
        let right_range = self.item[right].range;
        let left = self.synthesize(left);
        let mut right = self.synthesize(right);

        let expected = self.type_of(left);
        let found = self.type_of(right);
        let merged = expected.merge(&found);
        if merged.is_none() {
            let problem = ProblemKind::Mismatch { expected: expected.clone(), found };
            right = self.mark(right, &expected, right_range, problem);
        }

        let mut term = self.term(TermKind::Binary(op, left, right), Type::bool(), range);
        if merged.is_some_and(|ty| ty.has_function()) {
            term = self.mark(term, &Type::bool(), range, ProblemKind::ComparesFunctions);
        }
        Synthesized(term)
    }
}
