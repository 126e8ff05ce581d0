//! The productions for Hazel's operators.
//!
//! `>` and `>=` are left out, since `<` and `<=` with their operands swapped
//! mean the same. Spelling turns them round where that reads better.

use filbert_dynamics::Operation;
use filbert_statics::{
    Number, Type, TypeKind,
    core::{BinaryOp, LogicOp, NumberOp, UnaryOp},
};
use filbert_syntax::ast;

use super::{Grammar, Notation};
use crate::suggest::costs::{self, COMMON_OPERATOR, Cost, RARE_OPERATOR};

/// The infix operators on every kind of number, with their costs.
const NUMBER_OPERATORS: [(NumberOp, Cost); 7] = [
    (NumberOp::Add, COMMON_OPERATOR),
    (NumberOp::Multiply, COMMON_OPERATOR),
    (NumberOp::Subtract, COMMON_OPERATOR),
    (NumberOp::Divide, RARE_OPERATOR),
    (NumberOp::Power, costs::POWER),
    (NumberOp::Less, COMMON_OPERATOR),
    (NumberOp::LessEqual, COMMON_OPERATOR),
];

/// Adds the operators whose operands are of one sort.
pub(super) fn add_operators(grammar: &mut Grammar, sort: &Type) {
    let mut operators = SortOperators { grammar, sort };

    // Functions cannot be compared, and floats are seldom exactly equal.
    if !sort.has_function() && *sort != Type::float() {
        operators.add_equality();
    }
    match sort.kind() {
        &TypeKind::Number(number) => operators.add_arithmetic(number),
        TypeKind::Bool => operators.add_logic(),
        TypeKind::String => {
            operators.add_joining(BinaryOp::Concat, ast::BinaryOp::Concat)
        }
        TypeKind::List(_) => {
            operators.add_joining(BinaryOp::Append, ast::BinaryOp::Append)
        }
        _ => {}
    }
}

/// Adds operators on one sort to a grammar.
struct SortOperators<'a> {
    grammar: &'a mut Grammar,
    /// The type of every operand.
    sort: &'a Type,
}

impl SortOperators<'_> {
    fn add_equality(&mut self) {
        let bool = Type::bool();
        let cost = if *self.sort == bool { RARE_OPERATOR } else { COMMON_OPERATOR };
        let equal = Operation::Binary(BinaryOp::Equal);
        self.add_binary(&bool, cost, equal, Notation::Infix(ast::BinaryOp::Equal));

        let not_equal = Operation::Binary(BinaryOp::NotEqual);
        let notation = Notation::Infix(ast::BinaryOp::NotEqual);
        self.add_binary(&bool, RARE_OPERATOR, not_equal, notation);
    }

    fn add_arithmetic(&mut self, number: Number) {
        for (op, cost) in NUMBER_OPERATORS {
            let result = if op.is_comparison() { &Type::bool() } else { self.sort };
            let operation = Operation::Binary(BinaryOp::Number(number, op));
            self.add_binary(
                result,
                cost,
                operation,
                Notation::Infix(written(number, op)),
            );
        }

        // The greater of two numbers, and the lesser.
        for op in [NumberOp::Greater, NumberOp::Less] {
            let operation = Operation::Extreme(BinaryOp::Number(number, op));
            let notation = Notation::Extreme(written(number, op));
            self.add_binary(self.sort, costs::EXTREME, operation, notation);
        }

        if number == Number::Int {
            self.add_prefix("-", RARE_OPERATOR, UnaryOp::Negate(number));
        }
    }

    fn add_logic(&mut self) {
        let connectives =
            [(LogicOp::And, ast::BinaryOp::And), (LogicOp::Or, ast::BinaryOp::Or)];
        for (op, written) in connectives {
            let notation = Notation::Infix(written);
            self.add_binary(self.sort, costs::CONNECTIVE, Operation::Logic(op), notation);
        }
        self.add_prefix("!", COMMON_OPERATOR, UnaryOp::Not);
    }

    /// Adds the operator that joins two strings, or two lists.
    fn add_joining(&mut self, op: BinaryOp, written: ast::BinaryOp) {
        let notation = Notation::Infix(written);
        self.add_binary(self.sort, COMMON_OPERATOR, Operation::Binary(op), notation);
    }

    fn add_binary(
        &mut self,
        result: &Type,
        cost: Cost,
        operation: Operation,
        notation: Notation,
    ) {
        let operands = [self.sort.clone(), self.sort.clone()];
        self.grammar
            .add_operation(&operands, result, cost, operation, notation);
    }

    fn add_prefix(&mut self, symbol: &'static str, cost: Cost, op: UnaryOp) {
        let operands = [self.sort.clone()];
        let notation = Notation::Prefix(symbol);
        self.grammar.add_operation(
            &operands,
            self.sort,
            cost,
            Operation::Unary(op),
            notation,
        );
    }
}

/// How an operator is written for a kind of number: `+.` for floats, else `+`.
fn written(number: Number, op: NumberOp) -> ast::BinaryOp {
    if number == Number::Float {
        ast::BinaryOp::Float(op)
    } else {
        ast::BinaryOp::Number(op)
    }
}
