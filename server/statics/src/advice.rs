//! Words a problem for its place, with advice on the next step.
//!
//! The same two types call for different advice in different code. A `String`
//! where an `Int` is expected wants `++` in `"a" + b`, a conversion in
//! `f("1")`, and neither in `f("a")`. Wrong advice is worse than none, so each
//! piece is given only where the code shows that it applies.

use std::cell::Cell;

use filbert_syntax::{
    Name, TextRange,
    ast::{BinaryOp, ExprId, ExprKind, Item, LabelKind, Literal, NumberOp},
};

use crate::{
    info::Definition,
    namespace::Namespace,
    problem::{Problem, ProblemKind},
    program::{Program, ProgramItem},
    type_scopes::TypeScopes,
    types::{Number, Type, TypeKind},
};

/// For how many problems advice is looked for. Each look reads a whole item,
/// and a pasted text may have thousands of problems.
const MAX_ADVISED: usize = 200;

/// The advice for `x = 1`, which is a tuple with one labeled field.
const TO_COMPARE: &str = "To compare, write `==`.";

/// Words the problems of one program.
pub struct Adviser<'a> {
    program: &'a Program,
    scopes: TypeScopes<'a>,
    /// For how many problems advice has been looked for.
    advised: Cell<usize>,
}

/// The code that a problem is about.
struct Culprit<'a> {
    program: &'a Program,
    /// The index of the item that it is in.
    item: usize,
    /// Its range, counted from the start of that item.
    range: TextRange,
}

impl<'a> Adviser<'a> {
    /// Prepares to word the problems of `program`.
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            scopes: TypeScopes::new(program),
            advised: Cell::new(0),
        }
    }

    /// The message for a problem of the item at this index, with its types as
    /// they are named there, and with any advice.
    pub fn message(&self, item: usize, problem: &Problem) -> String {
        let offset = self.program.items[item].start + problem.range.start();
        let kind = problem.kind.respelled(|ty| self.scopes.shown(ty, offset));
        let culprit = Culprit { program: self.program, item, range: problem.range };
        match self.advice(&culprit, &kind) {
            Some(advice) => format!("{} {advice}", kind.message()),
            None => kind.message(),
        }
    }

    fn advice(&self, culprit: &Culprit, kind: &ProblemKind) -> Option<String> {
        match kind {
            ProblemKind::Mismatch { expected, found } if self.may_look() => {
                culprit.for_mismatch(expected, found)
            }
            ProblemKind::NegativeNat if self.may_look() => {
                let is_subtraction = matches!(culprit.form()?, ExprKind::Binary { .. });
                is_subtraction.then(|| "Use `monus(a, b)`.".into())
            }
            ProblemKind::NotALabel if culprit.ends_in_operator() => {
                Some("A variable never changes: define a new one with `let`.".into())
            }
            ProblemKind::NotALabel if self.may_look() => {
                culprit.labels_an_expression().then(|| TO_COMPARE.into())
            }
            _ => None,
        }
    }

    /// Counts a look for advice, and says whether it is within the limit.
    fn may_look(&self) -> bool {
        self.advised.replace(self.advised.get() + 1) < MAX_ADVISED
    }
}

/// The advice.
impl Culprit<'_> {
    fn for_mismatch(&self, expected: &Type, found: &Type) -> Option<String> {
        let operators = self.for_operator(expected, found);
        let conversion = self.conversion(expected, found);
        match (operators, conversion) {
            (Some(operators), Some(name)) => {
                Some(format!("{operators}; `{name}(…)` converts."))
            }
            (Some(operators), None) => Some(format!("{operators}.")),
            (None, Some(name))
                if *found == Type::string() && self.string_literal().is_none() =>
            {
                Some(format!("If it spells a number, `{name}(…)` converts it."))
            }
            (None, Some(name)) => Some(format!("Convert it with `{name}(…)`.")),
            (None, None) => self.for_shape(expected, found),
        }
    }

    /// The start of a sentence, if an operator on integers was the wrong one.
    fn for_operator(&self, expected: &Type, found: &Type) -> Option<&'static str> {
        const FOR_FLOATS: &str = "Floats have their own operators, such as `+.` and `<.`";
        let is_integer = |ty: &Type| ty.as_number().is_some_and(|it| it != Number::Float);

        // The result of the operator is at fault, as in `sqrt(a + b)`.
        if *expected == Type::float() && is_integer(found) {
            let is_arithmetic =
                matches!(self.form()?, ExprKind::Binary { op: BinaryOp::Number(_), .. });
            return is_arithmetic.then_some(FOR_FLOATS);
        }

        let BinaryOp::Number(op) = self.operator_above()? else { return None };
        match found.kind() {
            TypeKind::Number(Number::Float) if is_integer(expected) => Some(FOR_FLOATS),
            TypeKind::String if op == NumberOp::Add => Some("Strings are joined by `++`"),
            TypeKind::String if op.is_comparison() => {
                Some("Strings are ordered by `string_compare(a, b)`")
            }
            _ => None,
        }
    }

    /// The built-in that turns the culprit into a value of the expected type.
    fn conversion(&self, expected: &Type, found: &Type) -> Option<&'static str> {
        use Number::{Float, Int};
        let name = match (expected.kind(), found.kind()) {
            (TypeKind::Number(Float), TypeKind::Number(Int)) => "float_of_int",
            (TypeKind::Number(Int), TypeKind::Number(Float)) => "int_of_float",
            (TypeKind::Number(Int), TypeKind::String) if !self.is_words() => {
                "int_of_string"
            }
            (TypeKind::String, TypeKind::Number(Int)) => "string_of_int",
            (TypeKind::String, TypeKind::Number(Float)) => "string_of_float",
            _ => return None,
        };

        // A variable of that name would hide the built-in.
        (!self.may_be_variable(Name::new(name))).then_some(name)
    }

    /// Advice for a mismatch between the outermost forms of two types.
    fn for_shape(&self, expected: &Type, found: &Type) -> Option<String> {
        let advice = match (expected.kind(), found.kind()) {
            (TypeKind::Bool, TypeKind::Tuple(..)) if self.may_be_comparison() => {
                TO_COMPARE
            }
            // Anything would fit in a `[?]`, so that is no sign of this
            // mistake.
            (TypeKind::List(element), _)
                if !element.closed().is_unknown()
                    && element.is_consistent_with(found) =>
            {
                "To make it a list, put it in `[…]`."
            }
            // Nobody writes out a `fun` in order to call it on the spot.
            (_, TypeKind::Arrow(_, result))
                if result.is_consistent_with(expected)
                    && !expected.has_function()
                    && !matches!(self.form(), Some(ExprKind::Fun(..))) =>
            {
                "Does the function need its argument?"
            }
            (TypeKind::Tuple(_, wanted), TypeKind::Tuple(_, given))
                if wanted.len() != given.len() =>
            {
                let [wanted, given] = [wanted.len(), given.len()];
                return Some(format!(
                    "The number of parts should be {wanted}, not {given}."
                ));
            }
            _ => return None,
        };
        Some(advice.into())
    }
}

/// Questions about the code.
impl Culprit<'_> {
    fn syntax(&self) -> &Item {
        &self.program.items[self.item].checked.syntax
    }

    /// The form of the culprit inside any brackets, if it is an expression.
    fn form(&self) -> Option<&ExprKind> {
        let syntax = self.syntax();
        let (id, _) = syntax.exprs.iter().find(|(_, expr)| expr.range == self.range)?;
        Some(&syntax[syntax.bare(id)].kind)
    }

    /// The infix operator of which the culprit is an operand.
    fn operator_above(&self) -> Option<BinaryOp> {
        self.syntax().exprs.values().find_map(|expr| match expr.kind {
            ExprKind::Binary { op, left, right, .. }
                if self.is_expression(left) || self.is_expression(right) =>
            {
                Some(op)
            }
            _ => None,
        })
    }

    /// Whether the culprit is a `name = value` that may be meant to compare: it
    /// is a condition, or the name is a variable. `f(verbose=true)` is neither.
    fn may_be_comparison(&self) -> bool {
        let Some(ExprKind::Tuple(fields)) = self.form() else { return false };
        let [field] = &fields[..] else { return false };
        let Some(LabelKind::Named(name)) = field.label.map(|label| label.kind) else {
            return false;
        };
        self.is_condition() || self.may_be_variable(name)
    }

    /// Whether the culprit is the condition of an `if` or a `test`.
    fn is_condition(&self) -> bool {
        self.syntax().exprs.values().any(|expr| match expr.kind {
            ExprKind::If { condition, .. } | ExprKind::Test { condition, .. } => {
                self.is_expression(condition)
            }
            _ => false,
        })
    }

    /// Whether the culprit is this expression, with or without its brackets.
    fn is_expression(&self, id: ExprId) -> bool {
        let syntax = self.syntax();
        [id, syntax.bare(id)].iter().any(|&id| syntax[id].range == self.range)
    }

    /// The text of the culprit, if it is a string literal.
    fn string_literal(&self) -> Option<&str> {
        match self.form()? {
            ExprKind::Literal(Literal::String(text)) => Some(text),
            _ => None,
        }
    }

    /// Whether the culprit is a string literal that spells no integer.
    fn is_words(&self) -> bool {
        let Some(text) = self.string_literal() else { return false };
        let digits = text.strip_prefix('-').unwrap_or(text);
        digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// Whether the culprit is the `x +` of `x += 1`, or the like.
    fn ends_in_operator(&self) -> bool {
        let text = &self.syntax().text;
        text[self.range].ends_with(['+', '-', '*', '/'])
            && text[self.range.end().into()..].starts_with('=')
    }

    /// Whether the culprit stands before an `=` that is a whole expression,
    /// rather than in a pattern, in a type or among other fields.
    fn labels_an_expression(&self) -> bool {
        self.syntax().exprs.values().any(|expr| match &expr.kind {
            ExprKind::Tuple(fields) if fields.len() == 1 => fields
                .iter()
                .filter_map(|field| field.label)
                .any(|label| label.range == self.range),
            _ => false,
        })
    }

    /// Whether this item or an earlier one defines a variable of this name.
    fn may_be_variable(&self, name: Name) -> bool {
        let is_it = |definition: &Definition| {
            definition.name == name && definition.namespace() == Namespace::Value
        };
        let exports_it = |item: &ProgramItem| {
            item.checked
                .exports
                .iter()
                .any(|&id| is_it(&item.checked.definitions[id]))
        };
        let items = &self.program.items;
        items[self.item].checked.definitions.values().any(is_it)
            || items[..self.item].iter().any(exports_it)
    }
}
