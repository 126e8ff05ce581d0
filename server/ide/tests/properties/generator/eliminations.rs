//! Builds the forms that can have any type. Most take another value apart, as
//! `if`, `case` and a call do; the rest only pass a value on, as a probe does.
//!
//! The caller puts each of these forms in brackets.

use super::{Flavour, Generator, patterns::Matching, statements, types::Ty};

#[derive(Clone, Copy)]
enum Elimination {
    Probe,
    If,
    /// A statement, and then an expression in its scope.
    Statement,
    Case,
    CaseOnPair,
    Apply,
    Pipe,
    Projection,
    TypeApply,
    Module,
    Fold,
    /// `hide … in e`, which only the stepper's display heeds.
    StepFilter,
}

impl Generator<'_> {
    /// Builds a form that gives `ty`, with parts that nest to `depth`.
    pub(super) fn elimination(&mut self, ty: &Ty, depth: usize) -> String {
        let form = self.choices.weighted(&[
            (Elimination::Probe, 1),
            (Elimination::If, 3),
            (Elimination::Statement, 3),
            (Elimination::Case, 2),
            (Elimination::CaseOnPair, 1),
            (Elimination::Apply, 1),
            (Elimination::Pipe, 1),
            (Elimination::Projection, 1),
            (Elimination::TypeApply, 1),
            (Elimination::Module, 1),
            (Elimination::Fold, self.weight_if(Flavour::Gradual, 1)),
            (Elimination::StepFilter, self.weight_if(Flavour::Gradual, 1)),
        ]);
        match form {
            Elimination::Probe => format!("^^probe({})", self.expression(ty, depth)),
            Elimination::If => self.conditional(ty, depth),
            Elimination::Statement => self.statement_and_body(ty, depth),
            Elimination::Case => self.case(ty, depth),
            Elimination::CaseOnPair => self.case_on_pair(ty, depth),
            Elimination::Apply => self.application(ty, depth),
            Elimination::Pipe => self.pipe(ty, depth),
            Elimination::Projection => {
                let record = Ty::record(&self.side_type(), ty);
                format!("{}.b", self.ascribed(&record, depth))
            }
            Elimination::TypeApply => self.polymorphic_identity(ty, depth),
            Elimination::Module => {
                let member = self.ascribed(ty, depth);
                format!("module M = {{ let m = {member}; let k = m }} in M.k")
            }
            Elimination::Fold => self.fold(ty, depth),
            Elimination::StepFilter => {
                format!("hide $e + 1 in {}", self.expression(ty, depth))
            }
        }
    }

    fn conditional(&mut self, ty: &Ty, depth: usize) -> String {
        let condition = self.expression(&Ty::Bool, depth);
        let yes = self.expression(ty, depth);
        let no = self.expression(ty, depth);
        format!("if {condition} then {yes} else {no}")
    }

    fn statement_and_body(&mut self, ty: &Ty, depth: usize) -> String {
        self.scoped(|this| {
            let statement =
                this.choices.group(statements::LABEL, || this.statement(depth + 1));
            let body = this.expression(ty, depth);
            format!("{statement} {body}")
        })
    }

    /// Builds a `case` of two rules. Only in a broken program may both fail.
    fn case(&mut self, ty: &Ty, depth: usize) -> String {
        let matched = self.side_type();
        let scrutinee = self.ascribed(&matched, depth);
        let first = self.rule(&matched, Matching::Maybe, ty, depth);
        let last = self.rule(&matched, self.sometimes_refutable(3), ty, depth);
        format!("case {scrutinee} {first} {last} end")
    }

    fn rule(
        &mut self,
        matched: &Ty,
        matching: Matching,
        ty: &Ty,
        depth: usize,
    ) -> String {
        self.scoped(|this| {
            let pattern = this.pattern(matched, matching);
            let body = this.expression(ty, depth);
            format!("| {pattern} => {body}")
        })
    }

    /// Builds a `case` on two leaves. In a program with holes, one of them may
    /// be a hole while the other decides that the first rule does not match.
    fn case_on_pair(&mut self, ty: &Ty, depth: usize) -> String {
        let left = self.expression(&Ty::Int, 0);
        let right = self.expression(&Ty::Int, 0);
        let first = self.expression(ty, depth);
        let last = self.expression(ty, depth);
        format!(
            "case (({left}, {right}) : (Int, Int)) | (1, 2) => {first} | _ => {last} end"
        )
    }

    fn application(&mut self, ty: &Ty, depth: usize) -> String {
        let parameter = self.side_type();
        let function = self.ascribed(&Ty::function(&parameter, ty), depth);
        let argument = self.expression(&parameter, depth);
        format!("{function}({argument})")
    }

    fn pipe(&mut self, ty: &Ty, depth: usize) -> String {
        let parameter = self.side_type();
        let argument = self.expression(&parameter, depth);
        let function = self.function(&parameter, ty, depth);
        format!("{argument} |> {function}")
    }

    /// Passes an expression through the identity function at its own type. In
    /// a gradual program, that function may have casts inside it or around it.
    fn polymorphic_identity(&mut self, ty: &Ty, depth: usize) -> String {
        let mut identity = String::from("(typfun a -> fun x: a -> x)");
        if self.sometimes(Flavour::Gradual, 2) {
            identity = "((typfun a -> fun x -> x) : (poly a -> a -> a))".into();
        }
        if self.sometimes(Flavour::Gradual, 3) {
            identity = format!("({identity} : ?)");
        }
        let type_argument = self.spell(ty);
        let argument = self.expression(ty, depth);
        format!("{identity}@<{type_argument}>({argument})")
    }

    fn fold(&mut self, ty: &Ty, depth: usize) -> String {
        let element = self.side_type();
        let list = self.expression(&Ty::list(&element), depth);
        let combine = self.function(&Ty::pair(ty, &element), ty, depth);
        let start = self.expression(ty, depth);
        format!("fold_left({list}, {combine}, {start})")
    }
}
