//! Builds an expression of a given type: a hole, a mistake, a use of a
//! variable, or one of the forms that the neighbouring files build.
//!
//! Every expression binds as tightly as an operand, with brackets if need be,
//! so a caller can put it beside any operator.

use super::{Flavour, Generator, HoleFill, scope::TypedName, types::Ty, without_marks};

/// The label of the group of choices that builds one expression.
const LABEL: &str = "expression";

/// How deep a hole's fill nests at most. Some tests type a fill key by key.
const FILL_DEPTH: usize = 2;

/// An expression whose type the generator was free to choose.
pub struct TypedText {
    pub text: String,
    pub ty: Ty,
}

#[derive(Clone, Copy)]
enum ExpressionForm {
    Introduction,
    Variable,
    /// A call of a function that is in scope.
    Call,
    Operation,
    Elimination,
}

/// The ways in which an expression of a broken program is wrong.
#[derive(Clone, Copy)]
enum Mistake {
    Unbound,
    Undefined,
    /// An expression of another type, which the checker marks.
    WrongType,
    /// `{! e !}`
    NonEmptyHole,
    /// An expression of another type behind a `?`, so that a cast fails.
    FailingCast,
    /// A list behind a `?`, of which only the element fails its cast.
    FailingElement,
}

impl Generator<'_> {
    /// Builds an expression of any type.
    pub(super) fn any_expression(&mut self, depth: usize) -> TypedText {
        self.choices.group(LABEL, || {
            let ty = self.any_type();
            let text = self.choose_expression(&ty, depth);
            TypedText { text, ty }
        })
    }

    /// Builds an expression for a place that expects `ty`.
    pub(super) fn expression(&mut self, ty: &Ty, depth: usize) -> String {
        self.choices.group(LABEL, || {
            // With its type on record, shrinking can move this expression out
            // to where `any_expression` was called, and it stays the same.
            self.note_type(ty);
            self.choose_expression(ty, depth)
        })
    }

    /// Builds an expression for a place that expects no type. It states its
    /// type, except in a gradual program, which may leave that to be inferred.
    pub(super) fn ascribed(&mut self, ty: &Ty, depth: usize) -> String {
        let text = self.expression(ty, depth);
        if self.sometimes(Flavour::Gradual, 2) {
            format!("({text})")
        } else {
            format!("(({text}) : {})", self.annotation(ty))
        }
    }

    fn choose_expression(&mut self, ty: &Ty, depth: usize) -> String {
        if self.sometimes(Flavour::Holey, 9) {
            return self.hole(ty, depth);
        }
        if self.sometimes(Flavour::Broken, 14) {
            return self.mistake(ty, depth);
        }

        let variables = self.scope.visible(|bound| bound == ty);
        let functions = self.scope.visible(|bound| bound.returns(ty));

        // What is in scope is used eagerly, so that values flow through the
        // program. Leaves lean on variables the most.
        let variable = match depth {
            _ if variables.is_empty() => 0,
            0 => 12,
            _ => 4,
        };
        let call = if functions.is_empty() || depth == 0 { 0 } else { 7 };
        let nested = if depth == 0 { 0 } else { 3 };
        let form = self.choices.weighted(&[
            (ExpressionForm::Introduction, 3),
            (ExpressionForm::Variable, variable),
            (ExpressionForm::Call, call),
            (ExpressionForm::Operation, nested),
            (ExpressionForm::Elimination, nested),
        ]);

        let inner = depth.saturating_sub(1);
        match form {
            ExpressionForm::Introduction => self.introduction(ty, inner),
            ExpressionForm::Variable => self.choices.pick(&variables).name,
            ExpressionForm::Call => self.call(&self.choices.pick(&functions), inner),
            ExpressionForm::Operation => self.operation(ty, inner),
            ExpressionForm::Elimination => format!("({})", self.elimination(ty, inner)),
        }
    }

    fn call(&mut self, function: &TypedName, depth: usize) -> String {
        let Ty::Fun(parameter, _) = &function.ty else {
            unreachable!("only functions are called")
        };
        format!("{}({})", function.name, self.expression(parameter, depth))
    }

    /// Builds a named hole, and keeps a fill for it that uses the same scope.
    fn hole(&mut self, ty: &Ty, depth: usize) -> String {
        let name = self.scope.fresh_name("h");
        let fill = self.expression(ty, depth.min(FILL_DEPTH));
        self.fills
            .push(HoleFill { hole: name.clone(), text: without_marks(&fill) });
        format!("?{name}")
    }

    fn mistake(&mut self, ty: &Ty, depth: usize) -> String {
        let for_list = if matches!(ty, Ty::List(_)) { 2 } else { 0 };
        let mistake = self.choices.weighted(&[
            (Mistake::Unbound, 1),
            (Mistake::Undefined, 1),
            (Mistake::WrongType, 2),
            (Mistake::NonEmptyHole, 1),
            (Mistake::FailingCast, 3 - for_list),
            (Mistake::FailingElement, for_list),
        ]);
        match mistake {
            Mistake::Unbound => "nowhere".into(),
            Mistake::Undefined => "undefined".into(),
            Mistake::WrongType => self.misfit(depth),
            Mistake::NonEmptyHole => format!("{{! {} !}}", self.misfit(depth)),
            Mistake::FailingCast => format!("(({}) : ?)", self.misfit(depth)),
            Mistake::FailingElement => format!("([{}] : ?)", self.misfit(depth)),
        }
    }

    /// Builds a smaller expression with no regard for the type that is wanted.
    fn misfit(&mut self, depth: usize) -> String {
        let ty = self.side_type();
        self.expression(&ty, depth / 2)
    }
}
