//! Literals, in expressions and in patterns.
//!
//! An integer literal takes whichever type of number is expected, so the `2` of
//! `let r: Float = 2` is a float. Failing that, it has the type that the
//! nearest `use` sets, or `Int`.

use filbert_syntax::{TextRange, ast};

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    core::{Literal, TermKind},
    problem::ProblemKind,
    types::{Number, Type},
};

impl ItemChecker<'_> {
    /// Checks a literal as an expression: rule ESConst.
    pub(super) fn literal(
        &mut self,
        written: &ast::Literal,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        match self.read_literal(written, goal) {
            Ok((literal, ty)) => {
                Synthesized(self.term(TermKind::Literal(literal), ty, range))
            }
            Err(problem) => {
                // Every integer is an `Int`, so the mark can hold it as that.
                let (Synthesized(int) | Analyzed(int)) =
                    self.literal(written, &Type::int(), range);
                Analyzed(self.mark(int, goal, range, problem))
            }
        }
    }

    /// The core literal and its type, where `goal` is expected. It fails for an
    /// integer that is out of the range of the type that it should have.
    pub(super) fn read_literal(
        &self,
        written: &ast::Literal,
        goal: &Type,
    ) -> Result<(Literal, Type), ProblemKind> {
        let integer = match written {
            ast::Literal::Float(x) => return Ok((Literal::Float(*x), Type::float())),
            ast::Literal::Bool(b) => return Ok((Literal::Bool(*b), Type::bool())),
            ast::Literal::String(text) => {
                return Ok((Literal::String(text.clone()), Type::string()));
            }
            ast::Literal::Int(integer) => integer,
        };

        let number = goal.as_number().unwrap_or(self.number);
        let literal = match number {
            Number::Int => Literal::Int(integer.clone()),
            Number::Nat if *integer < 0.into() => return Err(ProblemKind::NegativeNat),
            Number::Nat => Literal::Nat(integer.clone()),
            Number::SInt => match integer.try_into() {
                Ok(small) => Literal::SInt(small),
                Err(_) => return Err(ProblemKind::TooLargeForSInt),
            },
            Number::Float => Literal::Float(integer.to_f64().value()),
        };
        Ok((literal, Type::number(number)))
    }
}
