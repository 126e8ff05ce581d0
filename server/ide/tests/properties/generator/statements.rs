//! Builds statements: what may come before an expression, such as `let … in`
//! or `test … end;`. At the top level, a statement is an item or two.
//!
//! Each recursive function counts down from a small bound, so that it ends
//! whatever it is called with.

use super::{Flavour, Generator, types::Ty};

/// The label of the group of choices that builds one statement. The caller
/// opens the group, since a list does so for each of its elements.
pub const LABEL: &str = "statement";

#[derive(Clone, Copy)]
enum StatementForm {
    /// `(e);`
    Discarded,
    /// `let v: t = e in`
    AnnotatedLet,
    /// `let v = e in`
    BareLet,
    /// `let (v, _) = e in`
    PatternLet,
    /// `test e end;`
    Test,
    Recursion,
    MutualRecursion,
    TailLoop,
}

/// The ways to write a recursive function.
#[derive(Clone, Copy)]
enum RecursionSyntax {
    /// `let f: Int -> t = fun n -> …`
    Annotated,
    /// `let f = fun n -> …`
    Bare,
    /// `let f(n: Int): t = …`
    Sugared,
    /// `let f = fix f: (Int -> t) -> fun n -> …`
    Fix,
}

impl Generator<'_> {
    /// Builds a statement, and leaves what it defines in scope. `depth` must be
    /// at least 1.
    pub(super) fn statement(&mut self, depth: usize) -> String {
        let form = self.choices.weighted(&[
            (StatementForm::Discarded, 1),
            (StatementForm::AnnotatedLet, 6),
            (StatementForm::BareLet, self.weight_if(Flavour::Gradual, 1)),
            (StatementForm::PatternLet, 2),
            (StatementForm::Test, 1),
            (StatementForm::Recursion, 2),
            (StatementForm::MutualRecursion, 1),
            (StatementForm::TailLoop, 2),
        ]);
        match form {
            StatementForm::Discarded => format!("({});", self.any_expression(depth).text),
            StatementForm::AnnotatedLet => self.annotated_let(depth),
            StatementForm::BareLet => self.bare_let(depth),
            StatementForm::PatternLet => self.pattern_let(depth),
            StatementForm::Test => {
                format!("test {} end;", self.expression(&Ty::Bool, depth))
            }
            StatementForm::Recursion => self.recursion(depth - 1),
            StatementForm::MutualRecursion => self.mutual_recursion(depth - 1),
            StatementForm::TailLoop => self.tail_loop(depth - 1),
        }
    }

    fn annotated_let(&mut self, depth: usize) -> String {
        let value = self.any_expression(depth);
        let annotation = self.annotation(&value.ty);

        // A function never shadows. If its body used the older variable of its
        // name, it would be calling itself.
        let may_shadow = !matches!(value.ty, Ty::Fun(..));
        let name = if may_shadow && self.choices.one_in(8) {
            self.scope.bind_shadowing(&value.ty, self.choices)
        } else {
            self.scope.bind_fresh(&value.ty)
        };
        format!("let {name}: {annotation} = {} in", value.text)
    }

    fn bare_let(&mut self, depth: usize) -> String {
        let value = self.any_expression(depth);
        let name = self.scope.bind_fresh(&value.ty);
        format!("let {name} = {} in", value.text)
    }

    fn pattern_let(&mut self, depth: usize) -> String {
        let ty = self.any_type();
        let value = self.ascribed(&ty, depth);
        let matching = self.sometimes_refutable(2);
        let pattern = self.pattern(&ty, matching);
        format!("let {pattern} = {value} in")
    }

    /// Defines a function of a number that uses its own result for one less.
    fn recursion(&mut self, depth: usize) -> String {
        let name = self.scope.fresh_name("f");
        let n = self.scope.fresh_name("v");
        let base = self.any_expression(depth);
        let ty = base.ty;
        let body = self.scoped(|this| {
            this.scope.bind(&n, &Ty::Int);
            let below = this.scope.bind_fresh(&ty);
            let step = this.expression(&ty, depth);
            format!(
                "(if {n} <= 0 || {n} > 3 then {} \
                 else let {below} = {name}({n} - 1) in {step})",
                base.text
            )
        });
        self.scope.bind(&name, &Ty::function(&Ty::Int, &ty));

        let result = self.annotation(&ty);
        let syntax = self.choices.weighted(&[
            (RecursionSyntax::Annotated, 1),
            (RecursionSyntax::Bare, self.weight_if(Flavour::Gradual, 1)),
            (RecursionSyntax::Sugared, 1),
            (RecursionSyntax::Fix, 1),
        ]);
        match syntax {
            RecursionSyntax::Annotated => {
                format!("let {name}: Int -> {result} = fun {n} -> {body} in")
            }
            RecursionSyntax::Bare => format!("let {name} = fun {n} -> {body} in"),
            RecursionSyntax::Sugared => {
                let parameter = self.annotation(&Ty::Int);
                format!("let {name}({n}: {parameter}): {result} = {body} in")
            }
            RecursionSyntax::Fix => format!(
                "let {name} = fix {name}: (Int -> {result}) -> fun {n} -> {body} in"
            ),
        }
    }

    /// Defines two functions that call each other, as one tuple.
    fn mutual_recursion(&mut self, depth: usize) -> String {
        let even = self.scope.fresh_name("even");
        let odd = self.scope.fresh_name("odd");
        let base = self.any_expression(depth);
        let even_type = self.spell_counting_function(&base.ty);
        let odd_type = self.spell_counting_function(&base.ty);
        self.scope.bind(&even, &Ty::function(&Ty::Int, &base.ty));
        format!(
            "let ({even}, {odd}): ({even_type}, {odd_type}) = (\
             fun n: Int -> if n <= 0 || n > 5 then {} else {odd}(n - 1), \
             fun n: Int -> {even}(n - 1)) in",
            base.text
        )
    }

    /// Writes `Int -> result`, and keeps the arrow even in a gradual program.
    fn spell_counting_function(&self, result: &Ty) -> String {
        format!("({} -> {})", self.spell(&Ty::Int), self.spell(result))
    }

    /// Defines a function that calls itself last, and binds the result of a
    /// call. It passes one of its parameters on in another's place, which a
    /// machine that reuses the frame must not overwrite too soon.
    fn tail_loop(&mut self, depth: usize) -> String {
        let name = self.scope.fresh_name("f");
        let ty = self.any_type();
        let signature = format!(
            "(Int, {}, {}) -> {}",
            self.spell(&ty),
            self.spell(&ty),
            self.spell(&ty)
        );
        let function = self.scoped(|this| {
            let n = this.scope.bind_fresh(&Ty::Int);
            let newer = this.scope.bind_fresh(&ty);
            let older = this.scope.bind_fresh(&ty);
            let next = this.expression(&ty, depth);
            format!(
                "fun ({n}, {newer}, {older}) -> \
                 if {n} <= 0 then {older} else {name}({n} - 1, {next}, {newer})"
            )
        });

        let newer = self.expression(&ty, depth);
        let older = self.expression(&ty, depth);
        let result = self.scope.bind_fresh(&ty);
        format!(
            "let {name}: {signature} = {function} in \
             let {result} = {name}(2, {newer}, {older}) in"
        )
    }
}
