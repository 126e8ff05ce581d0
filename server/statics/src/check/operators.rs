//! Prefix and infix operators.

use filbert_syntax::{
    TextRange,
    ast::{self, ExprId, NumberOp},
};

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    Number, ProblemKind, Type,
    core::{BinaryOp, LogicOp, TermKind, UnaryOp},
};

impl ItemChecker<'_> {
    pub(super) fn unary(
        &mut self,
        op: ast::UnaryOp,
        operand: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        if op == ast::UnaryOp::Not {
            let operand = self.analyze(operand, &Type::bool());
            return Synthesized(self.term(
                TermKind::Unary(UnaryOp::Not, operand),
                Type::bool(),
                range,
            ));
        }
        let (number, operand) = match goal.as_number() {
            Some(number) => (number, self.analyze(operand, goal)),
            None => {
                let term = self.synthesize(operand);
                let own =
                    self.ty_of(term).as_number().filter(|&number| number != Number::Nat);
                let number = own.unwrap_or(self.number);
                (
                    number,
                    self.subsume(term, &Type::number(number), self.item[operand].range),
                )
            }
        };
        if number == Number::Nat {
            return Analyzed(self.mark(operand, goal, range, ProblemKind::NegativeNat));
        }
        Synthesized(self.term(
            TermKind::Unary(UnaryOp::Negate(number), operand),
            Type::number(number),
            range,
        ))
    }

    pub(super) fn binary(
        &mut self,
        op: ast::BinaryOp,
        left: ExprId,
        right: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        use ast::BinaryOp as Written;
        let arithmetic = |number, op: NumberOp| {
            let result =
                if op.is_comparison() { Type::bool() } else { Type::number(number) };
            (BinaryOp::Number(number, op), Type::number(number), result)
        };
        let (op, operand, result) = match op {
            Written::Number(op) => arithmetic(self.number, op),
            Written::Float(op) => arithmetic(Number::Float, op),
            Written::FloatEqual => (BinaryOp::FloatEqual, Type::float(), Type::bool()),
            Written::FloatNotEqual => {
                (BinaryOp::FloatNotEqual, Type::float(), Type::bool())
            }
            Written::StringEqual => (BinaryOp::Equal, Type::string(), Type::bool()),
            Written::Concat => (BinaryOp::Concat, Type::string(), Type::string()),
            Written::And => return self.logic(LogicOp::And, left, right, range),
            Written::Or => return self.logic(LogicOp::Or, left, right, range),
            Written::Equal => return self.equality(BinaryOp::Equal, left, right, range),
            Written::NotEqual => {
                return self.equality(BinaryOp::NotEqual, left, right, range);
            }
            Written::Cons => return self.cons(left, right, goal, range),
            Written::Append => return self.append(left, right, goal, range),
            Written::Extend => return self.extend(left, right, range),
            Written::Pipe => return self.apply(right, left, goal, range),
        };
        let kind = TermKind::Binary(
            op,
            self.analyze(left, &operand),
            self.analyze(right, &operand),
        );
        let term = self.term(kind, result, range);
        if op == BinaryOp::Number(Number::Nat, NumberOp::Subtract) {
            return Analyzed(self.mark(term, goal, range, ProblemKind::NegativeNat));
        }
        Synthesized(term)
    }

    fn logic(
        &mut self,
        op: LogicOp,
        left: ExprId,
        right: ExprId,
        range: TextRange,
    ) -> Checked {
        let kind = TermKind::Logic(
            op,
            self.analyze(left, &Type::bool()),
            self.analyze(right, &Type::bool()),
        );
        Synthesized(self.term(kind, Type::bool(), range))
    }

    fn equality(
        &mut self,
        op: BinaryOp,
        left: ExprId,
        right_id: ExprId,
        range: TextRange,
    ) -> Checked {
        let (left, mut right) = (self.synthesize(left), self.synthesize(right_id));
        let (expected, found) = (self.ty_of(left), self.ty_of(right));
        let merged = expected.merge(&found);
        if merged.is_none() {
            let problem = ProblemKind::Mismatch { expected: expected.clone(), found };
            right = self.mark(right, &expected, self.item[right_id].range, problem);
        }
        let term = self.term(TermKind::Binary(op, left, right), Type::bool(), range);
        Synthesized(match merged {
            Some(ty) if ty.has_function() => {
                self.mark(term, &Type::bool(), range, ProblemKind::ComparesFunctions)
            }
            _ => term,
        })
    }
}
