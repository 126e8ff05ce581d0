//! Builds the operators and calls of built-ins that give a particular type,
//! such as `(1 + 2)` for `Int` or `reverse([1])` for a list.
//!
//! The built-ins on lists have `?` in their types, so a complete program does
//! without them.

use super::{Flavour, Generator, types::Ty};

/// Integers that come by way of the other number types, or of a string.
const CONVERSIONS: [&str; 3] = [
    "string_length(\"né\")",
    "int_of_nat(use Nat in 2 * 3)",
    "int_of_sint(use SInt in 7 - 9)",
];

#[derive(Clone, Copy)]
enum IntOperation {
    Arithmetic,
    Division,
    Negation,
    Remainder,
    Length,
    Conversion,
}

#[derive(Clone, Copy)]
enum BoolOperation {
    Negation,
    IntComparison,
    FloatComparison,
    Logic,
    /// `==` or `!=`, on values of any one type.
    Equality,
}

#[derive(Clone, Copy)]
enum ListOperation {
    Append,
    Cons,
    Reverse,
    /// `.a` on a list of records, which takes that field of each.
    Projection,
    Map,
    Filter,
}

impl Generator<'_> {
    /// Builds an operation that gives `ty`, with operands that nest to `depth`.
    pub(super) fn operation(&mut self, ty: &Ty, depth: usize) -> String {
        match ty {
            Ty::Int => self.int_operation(depth),
            Ty::Float if self.choices.one_in(8) => {
                format!("float_of_int({})", self.expression(&Ty::Int, depth))
            }
            Ty::Float => self.infix(ty, &["+.", "*.", "-."], depth),
            Ty::Bool => self.bool_operation(depth),
            Ty::Str if self.choices.one_in(3) => {
                format!("string_of_int({})", self.expression(&Ty::Int, depth))
            }
            Ty::Str => self.infix(ty, &["++"], depth),
            Ty::List(element) => self.list_operation(element, depth),
            Ty::Record(a, b) => {
                let a = self.ascribed(a, depth);
                let b = self.ascribed(b, depth);
                format!("((a={a}) ... (b={b}))")
            }
            Ty::Fun(parameter, result) => self.deferred_call(parameter, result, depth),
            // No operator gives these types.
            Ty::Sum | Ty::Pair(..) => self.introduction(ty, depth),
        }
    }

    /// Puts one of the operators between two expressions of the type `operand`.
    fn infix(&mut self, operand: &Ty, operators: &[&str], depth: usize) -> String {
        let left = self.expression(operand, depth);
        let operator = self.choices.pick(operators);
        let right = self.expression(operand, depth);
        format!("({left} {operator} {right})")
    }

    fn int_operation(&mut self, depth: usize) -> String {
        let operation = self.choices.weighted(&[
            (IntOperation::Arithmetic, 4),
            // The divisor may be zero.
            (IntOperation::Division, self.weight_if(Flavour::Broken, 1)),
            (IntOperation::Negation, 1),
            (IntOperation::Remainder, 1),
            (IntOperation::Length, self.weight_if(Flavour::Gradual, 1)),
            (IntOperation::Conversion, 1),
        ]);
        match operation {
            IntOperation::Arithmetic => self.infix(&Ty::Int, &["+", "-", "*"], depth),
            IntOperation::Division => self.infix(&Ty::Int, &["/"], depth),
            IntOperation::Negation => format!("(-{})", self.ascribed(&Ty::Int, depth)),
            IntOperation::Remainder => {
                format!("int_mod({}, 3)", self.expression(&Ty::Int, depth))
            }
            IntOperation::Length => {
                let list = Ty::list(&self.side_type());
                format!("length({})", self.expression(&list, depth))
            }
            IntOperation::Conversion => self.choices.pick(&CONVERSIONS).into(),
        }
    }

    fn bool_operation(&mut self, depth: usize) -> String {
        // To compare functions is an error.
        let compared = self.side_type();
        let equality =
            if compared.has_function() { self.weight_if(Flavour::Broken, 2) } else { 2 };

        let operation = self.choices.weighted(&[
            (BoolOperation::Negation, 1),
            (BoolOperation::IntComparison, 2),
            (BoolOperation::FloatComparison, 1),
            (BoolOperation::Logic, 2),
            (BoolOperation::Equality, equality),
        ]);
        match operation {
            BoolOperation::Negation => {
                format!("(!{})", self.expression(&Ty::Bool, depth))
            }
            BoolOperation::IntComparison => {
                self.infix(&Ty::Int, &["<", "<=", "=="], depth)
            }
            BoolOperation::FloatComparison => {
                self.infix(&Ty::Float, &["<.", "==.", "!=."], depth)
            }
            BoolOperation::Logic => self.infix(&Ty::Bool, &["&&", "||"], depth),
            BoolOperation::Equality => {
                let left = self.ascribed(&compared, depth);
                let operator = self.choices.pick(&["==", "!="]);
                let right = self.ascribed(&compared, depth);
                format!("({left} {operator} {right})")
            }
        }
    }

    fn list_operation(&mut self, element: &Ty, depth: usize) -> String {
        let list = Ty::list(element);
        let operation = self.choices.weighted(&[
            (ListOperation::Append, 2),
            (ListOperation::Cons, 2),
            (ListOperation::Reverse, self.weight_if(Flavour::Gradual, 1)),
            (ListOperation::Projection, 1),
            (ListOperation::Map, self.weight_if(Flavour::Gradual, 2)),
            (ListOperation::Filter, self.weight_if(Flavour::Gradual, 1)),
        ]);
        match operation {
            ListOperation::Append => self.infix(&list, &["@"], depth),
            ListOperation::Cons => {
                let head = self.expression(element, depth);
                let tail = self.expression(&list, depth);
                format!("({head} :: {tail})")
            }
            ListOperation::Reverse => {
                format!("reverse({})", self.expression(&list, depth))
            }
            ListOperation::Projection => {
                let record = Ty::record(element, &self.side_type());
                format!("{}.a", self.ascribed(&Ty::list(&record), depth))
            }
            ListOperation::Map => {
                let source = self.side_type();
                let elements = self.expression(&Ty::list(&source), depth);
                let function = self.function(&source, element, depth);
                format!("map({elements}, {function})")
            }
            ListOperation::Filter => {
                let elements = self.expression(&list, depth);
                let predicate = self.function(element, &Ty::Bool, depth);
                format!("filter({elements}, {predicate})")
            }
        }
    }

    /// Builds `f(_, e)`, which is a function of the argument that is left out.
    fn deferred_call(&mut self, parameter: &Ty, result: &Ty, depth: usize) -> String {
        let given = self.side_type();
        let function = self.function(&Ty::pair(parameter, &given), result, depth);
        let argument = self.expression(&given, depth);
        format!("{function}(_, {argument})")
    }
}
