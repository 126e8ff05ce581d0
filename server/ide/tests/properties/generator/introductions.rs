//! Builds the forms that make a value of a type directly: literals,
//! constructors, lists, tuples and `fun`.

use super::{Flavour, Generator, patterns::Matching, types::Ty};

/// The most elements that a list literal has.
const LONGEST_LIST: usize = 3;

impl Generator<'_> {
    /// Builds the literal form of a type, with parts that nest to `depth`.
    pub(super) fn introduction(&mut self, ty: &Ty, depth: usize) -> String {
        match ty {
            // Arithmetic on the largest machine word goes over to big integers.
            Ty::Int if self.choices.one_in(30) => i64::MAX.to_string(),
            // Small numbers often meet a pattern, or the bound of a recursion.
            Ty::Int => self.choices.within(0..4).to_string(),
            Ty::Float => self.choices.pick(&["0.5", "2.0", "1e21", "pi"]).into(),
            Ty::Bool => self.choices.pick(&["true", "false"]).into(),
            Ty::Str => self.choices.pick(&["\"\"", "\"a\"", "\"né\""]).into(),
            Ty::Sum => self.constructor(depth),
            Ty::List(element) => self.list(element, depth),
            Ty::Pair(left, right) => {
                let left = self.expression(left, depth);
                let right = self.expression(right, depth);
                format!("({left}, {right})")
            }
            Ty::Record(a, b) => {
                let a = self.expression(a, depth);
                let b = self.expression(b, depth);
                format!("(a={a}, b={b})")
            }
            Ty::Fun(parameter, result) => self.function(parameter, result, depth),
        }
    }

    /// Builds a `fun`, whose body nests to `depth`.
    pub(super) fn function(
        &mut self,
        parameter: &Ty,
        result: &Ty,
        depth: usize,
    ) -> String {
        self.scoped(|this| {
            let pattern = this.parameter(parameter);
            let body = this.expression(result, depth);
            format!("(fun {pattern} -> {body})")
        })
    }

    /// Builds a parameter. A gradual program may leave out its type.
    fn parameter(&mut self, ty: &Ty) -> String {
        self.choices.group("parameter", || {
            let pattern = self.pattern(ty, Matching::Always);
            if self.sometimes(Flavour::Gradual, 2) {
                pattern
            } else {
                format!("{pattern}: {}", self.annotation(ty))
            }
        })
    }

    fn constructor(&mut self, depth: usize) -> String {
        // `C` holds another sum, so it needs some depth to be left.
        if depth > 0 && self.choices.one_in(2) {
            let inner = self.expression(&Ty::Sum, depth);
            let flag = self.expression(&Ty::Bool, depth);
            format!("C({inner}, {flag})")
        } else if self.choices.one_in(2) {
            format!("B({})", self.expression(&Ty::Int, depth))
        } else {
            "A".into()
        }
    }

    fn list(&mut self, element: &Ty, depth: usize) -> String {
        // The type of `[]` may be inferred as `[?]`, which is not complete.
        let shortest = if self.flavour == Flavour::Complete { 1 } else { 0 };
        let lengths = shortest..LONGEST_LIST + 1;
        let elements = self
            .choices
            .list("element", lengths, || self.expression(element, depth));
        format!("[{}]", elements.join(", "))
    }
}
