//! Core terms as expressions. A program is one chain of `let`s, and each hole starts with the
//! identity substitution.

use std::rc::Rc;

use filbert_statics::{
    Fragment, FragmentLink, Link, Program,
    core::{
        BuiltinId, Core, HoleId, LocalId, LocalKind, PatternId, PatternKind, Role,
        TermId, TermKind,
    },
};
use filbert_syntax::{Name, deeper};

use super::{
    Expr,
    expr::{Binding, Form, Hole, Pattern, PatternForm, Var},
};
use crate::{NamedHole, name_holes};
use filbert_vm::{Value, builtins, facts::builtin_parameter, print::pattern_text};

/// The units of code that is no item of the program.
pub(super) const FRAGMENT: usize = usize::MAX;
pub(super) const FOREIGN: usize = usize::MAX - 1;

/// A hole's environment has only the nearest top-level variables, or a file would be quadratic.
const GLOBALS_KEPT: usize = 64;

pub(super) struct Translator<'a> {
    core: &'a Core,
    unit: usize,
    imports: Vec<Expr>,
    holes: &'a [NamedHole],
    globals: &'a [Expr],
    builtin: Option<BuiltinId>,
}

impl Expr {
    pub fn of_program(program: &Program) -> Self {
        let (holes, mut globals, mut items) =
            (name_holes(program), Vec::new(), Vec::new());
        for (index, item) in program.items.iter().enumerate() {
            let (core, imports) = (
                &item.checked.core,
                item.links.iter().map(|&link| export(program, link)).collect(),
            );
            let holes = &holes[holes.partition_point(|hole| hole.item < index)
                ..holes.partition_point(|hole| hole.item <= index)];
            let translator = Translator {
                holes,
                globals: &globals[globals.len().saturating_sub(GLOBALS_KEPT)..],
                ..Translator::new(core, index, imports)
            };
            items.push((core.role, translator.term(core.root)));
            globals.extend((0..core.exports.len() as u32).map(|export| {
                self::export(program, Link { item: index as u32, export })
            }));
        }
        let enclose = |rest: Self, (role, item): (Role, Self)| {
            let form = match (role, &item.form) {
                (Role::Cell, _) => {
                    let wildcard = Pattern {
                        form: PatternForm::Wildcard,
                        parts: [].into(),
                        ty: item.ty.clone(),
                        text: "_".into(),
                    };
                    return Self::new(
                        Form::Let(wildcard, Binding::TopLevel),
                        [item, rest.clone()],
                        &rest.ty,
                    );
                }
                (_, Form::Let(pattern, _)) => {
                    Form::Let(pattern.clone(), Binding::TopLevel)
                }
                (_, Form::Filter(_)) => {
                    return Self::new(
                        item.form.clone(),
                        [rest.clone(), item.parts[1].clone()],
                        &rest.ty,
                    );
                }
                _ => return rest,
            };
            Self::new(form, [item.parts[0].clone(), rest.clone()], &rest.ty)
        };
        let (_, result) = items.pop().expect("a program ends in its result");
        items.into_iter().rfold(result, enclose)
    }

    /// A fragment that was checked at a place in the item `host`, with its free variables.
    pub fn of_fill(fragment: &Fragment, program: &Program, host: usize) -> Self {
        let import = |link: &FragmentLink| match *link {
            FragmentLink::Export(link) => export(program, link),
            FragmentLink::Local(local) => {
                Translator::new(&program.items[host].checked.core, host, Vec::new())
                    .variable(local)
            }
        };
        let core = &fragment.checked.core;
        Translator::new(core, FRAGMENT, fragment.links.iter().map(import).collect())
            .term(core.root)
    }
}

fn export(program: &Program, Link { item, export }: Link) -> Expr {
    let core = &program.items[item as usize].checked.core;
    Translator::new(core, item as usize, Vec::new())
        .variable(core.exports[export as usize])
}

/// The function that a built-in is, if it is written in Hazel.
pub(super) fn definition_of(id: BuiltinId) -> Option<Expr> {
    let (core, fix) = builtins::definition(id)?;
    Some(
        Translator {
            builtin: Some(id),
            ..Translator::new(core, FOREIGN, Vec::new())
        }
        .term(fix)
        .closed(),
    )
}

impl<'a> Translator<'a> {
    pub fn new(core: &'a Core, unit: usize, imports: Vec<Expr>) -> Self {
        Self {
            core,
            unit,
            imports,
            holes: &[],
            globals: &[],
            builtin: None,
        }
    }

    pub fn term(&self, id: TermId) -> Expr {
        let (term, mut parts) = (&self.core[id], Vec::new());
        term.kind
            .for_each_child(|child| parts.push(deeper(|| self.term(child))));
        let form = match term.kind {
            TermKind::Literal(ref literal) => Form::Constant(Value::literal(literal)),
            TermKind::Constant(id) => Form::Constant(builtins::constant(id)),
            TermKind::Local(local) => return self.variable(local),
            TermKind::Import(index) => return self.imports[index as usize].clone(),
            TermKind::Builtin(id, _) => Form::Builtin(id),
            TermKind::Fun { name, param, .. } => {
                Form::Fun(name.map(|name| self.name(name)), self.pattern(param))
            }
            TermKind::Apply(..) => Form::Apply,
            TermKind::TypeFun { name, level, .. } => Form::TypeFun(name, level),
            TermKind::TypeApply(_, ref argument) => Form::TypeApply(argument.clone()),
            TermKind::Fix(pattern, _) => Form::Fix(self.pattern(pattern)),
            TermKind::Let { pattern, .. } => {
                Form::Let(self.pattern(pattern), Binding::Inner)
            }
            TermKind::If { .. } => Form::If,
            TermKind::Case { ref rules, .. } => {
                Form::Case(rules.iter().map(|rule| self.pattern(rule.0)).collect())
            }
            TermKind::Logic(op, ..) => Form::Logic(op),
            TermKind::Unary(op, _) => Form::Unary(op),
            TermKind::Binary(op, ..) => Form::Binary(op),
            TermKind::Tuple(labels, _) => Form::Tuple(labels),
            TermKind::List(_) => {
                return parts
                    .into_iter()
                    .rfold(Expr::new(Form::Nil, [], &term.ty), |tail, head| {
                        Expr::new(Form::Cons, [head, tail], &term.ty)
                    });
            }
            TermKind::Cons(..) => Form::Cons,
            TermKind::Construct(name, _) => Form::Construct(name),
            TermKind::Hole(hole) | TermKind::NonEmptyHole(hole, _) => {
                self.hole(hole, &mut parts)
            }
            TermKind::Undefined => Form::Undefined,
            TermKind::Cast(_) => Form::Cast,
            TermKind::Test { .. } => Form::Test,
            TermKind::Probe(_) => Form::Probe,
            TermKind::Filter { action, template, .. } => {
                parts.push(self.term(template));
                Form::Filter(action)
            }
            TermKind::Meta { values_only } => Form::Meta { values_only },
        };
        let expr = Expr::new(form, parts, &term.ty);
        match self
            .builtin
            .zip(self.builtin.and_then(|_| builtin_parameter(self.core)))
        {
            Some((id, parameter))
                if matches!(expr.form, Form::If | Form::Case(_) | Form::Logic(_)) =>
            {
                let parameters = filbert_vm::facts::binders(self.core, parameter)
                    .into_iter()
                    .map(|(_, local)| self.variable(local));
                Expr::new(
                    Form::Within(id),
                    Vec::from_iter([expr].into_iter().chain(parameters)),
                    &term.ty,
                )
            }
            _ => expr,
        }
    }

    fn hole(&self, id: HoleId, parts: &mut Vec<Expr>) -> Form {
        let (has_content, locals) =
            (!parts.is_empty(), self.core.visible(self.core[id].scope));
        let globals = self.globals.iter().filter_map(|global| {
            if let Form::Var(var) = global.form { Some((var, false)) } else { None }
        });
        let scope = globals
            .chain(locals.iter().map(|&local| {
                (self.var(local), self.core[local].kind == LocalKind::Inner)
            }))
            .collect();
        parts.extend(
            self.globals
                .iter()
                .cloned()
                .chain(locals.iter().map(|&local| self.variable(local))),
        );
        let name = self
            .holes
            .iter()
            .find(|hole| hole.id == id)
            .map(|hole| hole.name.clone())
            .or(self.core[id].name.map(|name| name.to_string()));
        Form::Hole(Rc::new(Hole { name: name.unwrap_or_default(), has_content, scope }))
    }

    fn pattern(&self, id: PatternId) -> Pattern {
        let (pattern, mut parts) = (&self.core[id], Vec::new());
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
        Pattern {
            form,
            parts: parts.into(),
            ty: pattern.ty.clone(),
            text: pattern_text(self.core, id).into(),
        }
    }

    fn variable(&self, local: LocalId) -> Expr {
        Expr::new(Form::Var(self.var(local)), [], &self.core[local].ty)
    }

    fn var(&self, local: LocalId) -> Var {
        Var {
            unit: self.unit,
            local,
            name: self.name(self.core[local].name),
        }
    }

    /// A built-in's definition calls itself `again`.
    fn name(&self, name: Name) -> Name {
        self.builtin
            .filter(|_| name.as_str() == "again")
            .map_or(name, |id| Name::new(&builtins::row(id).name))
    }
}
