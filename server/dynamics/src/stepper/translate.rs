//! The checker's core terms as expressions.
//!
//! Elaboration has inserted the casts already, so most terms only change their
//! representation. One part of the paper's elaboration is left to do here: each
//! hole gets the identity substitution `id(Γ)` as its environment. So
//! `fun x -> ?` becomes `fun x -> ?1{x = x}`.

use std::rc::Rc;

use filbert_statics::{
    Type,
    core::{
        BuiltinId, Core, HoleId, LocalId, LocalKind, PatternId, PatternKind, TermId,
        TermKind,
    },
};
use filbert_syntax::{Name, deeper};
use filbert_vm::{
    Value, builtins,
    facts::{binders, builtin_parameter},
    print::pattern_text,
};

use super::expr::{
    Expr, ExprForm, ExprPattern, HoleClosure, LetOrigin, PatternForm, ScopeEntry, Var,
    VarOwner,
};
use crate::outcome::NamedHole;

/// The name by which the definition of a built-in calls itself.
const RECURSIVE_NAME: &str = "again";

/// Translates the terms of one item, fragment or built-in.
pub(super) struct Translator<'a> {
    core: &'a Core,
    /// The owner of the variables that `core` binds.
    owner: VarOwner,
    /// The expression that each import of `core` stands for.
    imports: Vec<Expr>,
    /// The names that the program gives to the holes of `core`.
    holes: &'a [NamedHole],
    /// The top-level variables to put in each hole's environment.
    globals: &'a [Expr],
    /// The built-in that `core` defines, if it defines one.
    builtin: Option<BuiltinId>,
}

impl<'a> Translator<'a> {
    /// A translator whose holes have only the names that are written on them,
    /// and only locals in their environments.
    pub fn new(core: &'a Core, owner: VarOwner, imports: Vec<Expr>) -> Self {
        Self {
            core,
            owner,
            imports,
            holes: &[],
            globals: &[],
            builtin: None,
        }
    }

    /// Gives the holes their names in a program, and top-level variables for
    /// their environments.
    pub fn with_holes(self, holes: &'a [NamedHole], globals: &'a [Expr]) -> Self {
        Self { holes, globals, ..self }
    }

    /// The expression for a term.
    pub fn term(&self, id: TermId) -> Expr {
        let term = &self.core[id];
        let mut parts = Vec::new();
        term.kind
            .for_each_child(|child| parts.push(deeper(|| self.term(child))));

        let form = match term.kind {
            TermKind::Local(local) => return self.variable(local),
            TermKind::Import(index) => return self.imports[index as usize].clone(),
            TermKind::List(_) => return list(parts, &term.ty),
            TermKind::Hole(hole) => return self.hole(hole, None, &term.ty),
            TermKind::NonEmptyHole(hole, _) => {
                return self.hole(hole, parts.pop(), &term.ty);
            }
            TermKind::Literal(ref literal) => ExprForm::Constant(Value::literal(literal)),
            TermKind::Constant(id) => ExprForm::Constant(builtins::constant(id)),
            TermKind::Builtin(id, _) => ExprForm::Builtin(id),
            TermKind::Fun { name, param, .. } => {
                let name = name.map(|name| self.shown_name(name));
                ExprForm::Fun(name, self.pattern(param))
            }
            TermKind::Apply(..) => ExprForm::Apply,
            TermKind::TypeFun { name, level, .. } => ExprForm::TypeFun(name, level),
            TermKind::TypeApply(_, ref argument) => ExprForm::TypeApply(argument.clone()),
            TermKind::Fix(pattern, _) => ExprForm::Fix(self.pattern(pattern)),
            TermKind::Let { pattern, .. } => {
                ExprForm::Let(self.pattern(pattern), LetOrigin::Inner)
            }
            TermKind::If { .. } => ExprForm::If,
            TermKind::Case { ref rules, .. } => {
                let patterns = rules.iter().map(|&(pattern, _)| self.pattern(pattern));
                ExprForm::Case(patterns.collect())
            }
            TermKind::Logic(op, ..) => ExprForm::Logic(op),
            TermKind::Unary(op, _) => ExprForm::Unary(op),
            TermKind::Binary(op, ..) => ExprForm::Binary(op),
            TermKind::Tuple(labels, _) => ExprForm::Tuple(labels),
            TermKind::Cons(..) => ExprForm::Cons,
            TermKind::Construct(name, _) => ExprForm::Construct(name),
            TermKind::Undefined => ExprForm::Undefined,
            TermKind::Cast(_) => ExprForm::Cast,
            TermKind::Test { .. } => ExprForm::Test,
            TermKind::Probe(_) => ExprForm::Probe,
            TermKind::Filter { action, template, .. } => {
                // The template never runs, so it was not among the children.
                parts.push(self.term(template));
                ExprForm::Filter(action)
            }
            TermKind::Meta { values_only } => ExprForm::Meta { values_only },
        };
        self.wrap_builtin_branch(Expr::new(form, parts, &term.ty))
    }

    /// Wraps a branch of a built-in's definition together with the built-in's
    /// parameters, and leaves any other expression as it is. If the branch gets
    /// stuck, the user then sees `map(?, f)` rather than the inside of `map`.
    fn wrap_builtin_branch(&self, expr: Expr) -> Expr {
        let Some(builtin) = self.builtin else { return expr };
        if !matches!(expr.form, ExprForm::If | ExprForm::Case(_) | ExprForm::Logic(_)) {
            return expr;
        }
        let Some(parameter) = builtin_parameter(self.core) else { return expr };

        let ty = expr.ty.clone();
        let mut parts = vec![expr];
        for (_, local) in binders(self.core, parameter) {
            parts.push(self.variable(local));
        }
        Expr::new(ExprForm::BuiltinBranch(builtin), parts, &ty)
    }

    /// A hole closure whose environment maps each variable in scope to itself,
    /// as in ESEHole, ESNEHole, EAEHole and EANEHole.
    fn hole(&self, id: HoleId, content: Option<Expr>, ty: &Type) -> Expr {
        let has_content = content.is_some();
        let mut parts = Vec::from_iter(content);
        let mut scope = Vec::new();
        for global in self.globals {
            if let ExprForm::Var(var) = global.form {
                scope.push(ScopeEntry { var, is_shown: false });
                parts.push(global.clone());
            }
        }
        for local in self.core.visible(self.core[id].scope) {
            let is_shown = self.core[local].kind == LocalKind::Inner;
            scope.push(ScopeEntry { var: self.var(local), is_shown });
            parts.push(self.variable(local));
        }

        let closure = HoleClosure { name: self.hole_name(id), has_content, scope };
        Expr::new(ExprForm::Hole(Rc::new(closure)), parts, ty)
    }

    /// A hole's name in the program, or else the name that is written on it. It
    /// is empty if there is neither.
    fn hole_name(&self, id: HoleId) -> String {
        match self.holes.iter().find(|hole| hole.id == id) {
            Some(hole) => hole.name.clone(),
            None => self.core[id].name.map(|name| name.to_string()).unwrap_or_default(),
        }
    }

    fn pattern(&self, id: PatternId) -> ExprPattern {
        let pattern = &self.core[id];
        let mut parts = Vec::new();
        pattern
            .kind
            .for_each_child(|child| parts.push(deeper(|| self.pattern(child))));

        let form = match pattern.kind {
            PatternKind::Wildcard => PatternForm::Wildcard,
            PatternKind::Bind(local) => {
                PatternForm::Bind(self.var(local), self.core[local].ty.clone())
            }
            PatternKind::Literal(ref literal) => {
                PatternForm::Constant(Value::literal(literal))
            }
            PatternKind::Tuple(labels, _) => PatternForm::Tuple(labels),
            PatternKind::List(_) => PatternForm::List,
            PatternKind::Cons(..) => PatternForm::Cons,
            PatternKind::Construct(name, _) => PatternForm::Construct(name),
            PatternKind::Hole | PatternKind::Marked(_) => PatternForm::Hole,
        };
        ExprPattern {
            form,
            parts: parts.into(),
            ty: pattern.ty.clone(),
            text: pattern_text(self.core, id).into(),
        }
    }

    /// A use of a local, as an expression.
    fn variable(&self, local: LocalId) -> Expr {
        Expr::new(ExprForm::Var(self.var(local)), [], &self.core[local].ty)
    }

    /// The variable that a local is.
    fn var(&self, local: LocalId) -> Var {
        let name = self.shown_name(self.core[local].name);
        Var { owner: self.owner, local, name }
    }

    /// The name to show for a variable or a function. A built-in that calls
    /// itself is shown by the name that users know.
    fn shown_name(&self, name: Name) -> Name {
        match self.builtin {
            Some(id) if name.as_str() == RECURSIVE_NAME => {
                Name::new(&builtins::row(id).name)
            }
            _ => name,
        }
    }
}

/// A use of a local of `core`, as an expression for other code to import.
pub(super) fn variable(core: &Core, owner: VarOwner, local: LocalId) -> Expr {
    Translator::new(core, owner, Vec::new()).variable(local)
}

/// The function that a built-in is, if it is written in Hazel.
pub(super) fn builtin_definition(id: BuiltinId) -> Option<Expr> {
    let (core, fix) = builtins::definition(id)?;
    let mut translator = Translator::new(core, VarOwner::Foreign, Vec::new());
    translator.builtin = Some(id);
    Some(translator.term(fix).closed())
}

/// `[a, b]` as `a :: b :: []`, so that the rules need only two forms of list.
fn list(elements: Vec<Expr>, ty: &Type) -> Expr {
    let mut list = Expr::new(ExprForm::Nil, [], ty);
    for element in elements.into_iter().rev() {
        list = Expr::new(ExprForm::Cons, [element, list], ty);
    }
    list
}
