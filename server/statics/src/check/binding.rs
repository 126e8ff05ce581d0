//! Statements, and above all `let`.

use filbert_syntax::{
    TextRange, TextSize,
    ast::{
        ExprId, ExprKind, FilterAction, PatId, PatKind, Statement, StatementKind, TyId,
    },
};

use super::{ItemChecker, expr::Checked};
use crate::{
    DefinitionKind, ProblemKind, Type, TypeKind,
    core::{LocalKind, PatternId, PatternKind, TermId, TermKind},
};

/// A term that lacks only its body.
pub(super) enum Prefix {
    Let { pattern: PatternId, value: TermId, start: TextSize },
    Filter { action: FilterAction, template: TermId, start: TextSize },
}

/// The right-hand side of a `let`.
#[derive(Clone, Copy)]
struct Definiens {
    value: ExprId,
    /// The parameter and result annotation of `let f(x): T = …`.
    header: Option<(PatId, Option<TyId>)>,
}

impl ItemChecker<'_> {
    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        tail: ExprId,
        goal: &Type,
    ) -> TermId {
        self.scoped(|this| {
            let mut prefixes = Vec::new();
            for statement in statements {
                let depth = this.scope.depth();
                prefixes.extend(this.statement(
                    statement,
                    LocalKind::Inner,
                    &Type::open(),
                ));
                this.watch_since(depth);
            }
            let body = this.analyze(tail, goal);
            this.enclose(prefixes, body)
        })
    }

    pub(super) fn enclose(&mut self, prefixes: Vec<Prefix>, body: TermId) -> TermId {
        let (ty, end) = (self.ty_of(body), self.out.terms[body].range.end());
        prefixes.into_iter().rev().fold(body, |body, prefix| {
            let (kind, start) = match prefix {
                Prefix::Let { pattern, value, start } => {
                    (TermKind::Let { pattern, value, body }, start)
                }
                Prefix::Filter { action, template, start } => {
                    (TermKind::Filter { action, template, body }, start)
                }
            };
            self.term(kind, ty.clone(), TextRange::new(start.min(end), end))
        })
    }

    /// Runs a term and drops its value.
    pub(super) fn discard(&mut self, value: TermId) -> Prefix {
        let range = self.out.terms[value].range;
        let pattern = self.new_pattern(PatternKind::Wildcard, &self.ty_of(value), range);
        Prefix::Let { pattern, value, start: range.start() }
    }

    /// Leaves what the statement binds in scope. `wanted` is what a signature asks of its value.
    pub(super) fn statement(
        &mut self,
        statement: &Statement,
        kind: LocalKind,
        wanted: &Type,
    ) -> Option<Prefix> {
        let start = statement.range.start();
        match statement.kind {
            StatementKind::Let { pat, value } | StatementKind::Module { pat, value } => {
                let (pattern, value) = self.definition(pat, value, kind, wanted);
                Some(Prefix::Let { pattern, value, start })
            }
            StatementKind::Expr(expr) => {
                let value = self.synthesize(expr);
                Some(self.discard(value))
            }
            StatementKind::Filter { action, template } => {
                let outer = std::mem::replace(&mut self.in_template, true);
                let template = self.synthesize(template);
                self.in_template = outer;
                Some(Prefix::Filter { action, template, start })
            }
            StatementKind::Alias { binder, ty } => {
                self.alias(binder, ty);
                None
            }
            StatementKind::Use(id) => {
                let ty = self.ty(id);
                match ty.as_number() {
                    Some(number) => self.number = number,
                    None if ty.is_unknown() => {}
                    None => {
                        self.report(self.item[id].range, ProblemKind::NotANumberType(ty))
                    }
                }
                None
            }
        }
    }

    fn definition(
        &mut self,
        pat: PatId,
        value: ExprId,
        kind: LocalKind,
        wanted: &Type,
    ) -> (PatternId, TermId) {
        let (pat, definiens) = self.read_header(pat, value);
        let shape =
            if self.says_nothing_of(pat, value) { Type::open() } else { self.shape(pat) };
        let goal = shape.met_by(wanted).unwrap_or(shape);
        let term = if self.is_recursive(pat, definiens, &goal) {
            self.recursive(pat, definiens, &goal, kind)
        } else {
            self.definiens(definiens, &goal)
        };
        let module = self.module_of(value);
        let known = self.ty_of(term);
        let term = self.cast_to_ground_of(term, [pat]);
        let depth = self.scope.depth();
        let pattern = self.whole_pattern(pat, &self.ty_of(term), &known, kind);
        self.require_coverage(&[pattern], &known, self.item[pat].range);
        if let (PatternKind::Bind(_), &[id]) =
            (&self.out.patterns[pattern].kind, self.scope.since(depth))
        {
            let definition = &mut self.out.definitions[id];
            (definition.members, definition.shape) = module;
        }
        (pattern, term)
    }

    fn read_header(&self, pat: PatId, value: ExprId) -> (PatId, Definiens) {
        let (call, result) = match self.item[self.item.bare_pat(pat)].kind {
            PatKind::Annotate(inner, ty) => (inner, Some(ty)),
            _ => (pat, None),
        };
        match self.item[self.item.bare_pat(call)].kind {
            PatKind::Apply { head, argument }
                if matches!(
                    self.item[self.item.bare_pat(head)].kind,
                    PatKind::Var(_)
                ) =>
            {
                (head, Definiens { value, header: Some((argument, result)) })
            }
            _ => (pat, Definiens { value, header: None }),
        }
    }

    fn definiens(
        &mut self,
        Definiens { value, header }: Definiens,
        goal: &Type,
    ) -> TermId {
        let Some((param, result)) = header else { return self.analyze(value, goal) };
        let range = self.item[param].range.cover(self.item[value].range);
        let (Checked::Synthesized(function) | Checked::Analyzed(function)) =
            self.function(param, result, value, goal, range);
        self.subsume(function, goal, range)
    }

    /// A pattern without annotations is arranged against the value's type, rather than the value
    /// against it, unless the value is a tuple written out that can take the pattern's labels.
    fn says_nothing_of(&self, pat: PatId, value: ExprId) -> bool {
        let takes_labels = match (
            &self.item[self.item.bare_pat(pat)].kind,
            &self.item[self.item.bare(value)].kind,
        ) {
            (PatKind::Tuple(parts), ExprKind::Tuple(fields)) => {
                fields.iter().all(|field| {
                    field.name().is_none()
                        || parts.iter().any(|part| part.name() == field.name())
                })
            }
            (PatKind::Tuple(parts), _) => parts.len() == 1,
            _ => false,
        };
        !takes_labels && !self.has_annotation(pat)
    }

    /// The variable that a pattern is, apart from brackets and annotations.
    pub(super) fn lone_variable(&self, pat: PatId) -> Option<filbert_syntax::Name> {
        if let PatKind::Var(name) = self.item[self.unannotated(pat)].kind {
            Some(name)
        } else {
            None
        }
    }

    fn unannotated(&self, mut pat: PatId) -> PatId {
        while let PatKind::Annotate(inner, _) = self.item[self.item.bare_pat(pat)].kind {
            pat = inner;
        }
        self.item.bare_pat(pat)
    }

    fn is_recursive(&self, pat: PatId, definiens: Definiens, goal: &Type) -> bool {
        let one = |pat, value, goal: &Type| {
            self.lone_variable(pat).is_some() && self.is_function(value, goal)
        };
        match (
            &self.item[self.unannotated(pat)].kind,
            &self.item[self.item.bare(definiens.value)].kind,
        ) {
            _ if definiens.header.is_some() => true,
            (PatKind::Tuple(parts), ExprKind::Tuple(fields))
                if parts.len() == fields.len() =>
            {
                let goals = goal.matched_tuple(parts.len()).unwrap_or_default();
                !goals.is_empty()
                    && parts
                        .iter()
                        .zip(fields)
                        .zip(&goals)
                        .all(|((p, f), goal)| one(p.value, f.value, goal))
            }
            _ => one(pat, definiens.value, goal),
        }
    }

    fn is_function(&self, mut value: ExprId, goal: &Type) -> bool {
        let mut is_type_function = false;
        while let ExprKind::TypeFun(_, body) = self.item[self.item.bare(value)].kind {
            (value, is_type_function) = (body, true);
        }
        let mut goal = goal;
        while let TypeKind::Poly(_, body) = goal.kind() {
            goal = body;
        }
        let is_fun = matches!(self.item[self.item.bare(value)].kind, ExprKind::Fun(..));
        if goal.is_open() {
            is_fun
        } else {
            (is_fun || is_type_function) && goal.matched_arrow().is_some()
        }
    }

    /// `fix p -> d`. What the annotations leave open comes from a draft with the names at `?`.
    fn recursive(
        &mut self,
        pat: PatId,
        definiens: Definiens,
        goal: &Type,
        kind: LocalKind,
    ) -> TermId {
        let attempt = |this: &mut Self, ty: &Type| {
            this.scoped(|this| {
                let depth = this.scope.depth();
                let notes = (this.out.problems.len(), this.out.references.len());
                let pattern = this.whole_pattern(pat, ty, ty, kind);
                // The pattern is checked again for the body, and reported there.
                this.out.problems.truncate(notes.0);
                this.out.references.truncate(notes.1);
                (
                    pattern,
                    this.scope.since(depth).to_vec(),
                    this.definiens(definiens, goal),
                )
            })
        };
        let needs_draft =
            goal.has_open() && !self.is_drafting && self.mentions(definiens.value, pat);
        let assumed = if needs_draft {
            self.draft(|this| {
                let (_, _, term) = attempt(this, &goal.closed());
                this.ty_of(term)
            })
        } else {
            goal.closed()
        };
        let (pattern, definitions, mut term) = attempt(self, &assumed);
        let range = self.out.terms[term].range;
        if needs_draft {
            term = self.subsume(term, &assumed, range);
        } else if goal.has_open() {
            self.retype(pattern, &self.ty_of(term));
            for id in definitions {
                if let DefinitionKind::Variable(local) = self.out.definitions[id].kind {
                    self.out.definitions[id].ty = self.out.locals[local].ty.clone();
                }
            }
        }
        self.name_functions(pattern, term);
        self.term(TermKind::Fix(pattern, term), self.ty_of(term), range)
    }

    /// Whether a variable of the pattern may occur in the expression. A look at the text will do.
    fn mentions(&self, expr: ExprId, pat: PatId) -> bool {
        let text = &self.item.text[self.item[expr].range];
        let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_';
        self.lone_variable(pat).is_none_or(|name| {
            text.match_indices(name.as_str()).any(|(at, word)| {
                !text[..at].ends_with(is_part)
                    && !text[at + word.len()..].starts_with(is_part)
            })
        })
    }

    /// Gives a variable, which nothing has used yet, the type of its definition.
    fn retype(&mut self, pattern: PatternId, ty: &Type) {
        let old = std::mem::replace(&mut self.out.patterns[pattern].ty, ty.clone());
        if let PatternKind::Bind(local) = self.out.patterns[pattern].kind
            && self.out.locals[local].ty == old
        {
            self.out.locals[local].ty = ty.clone();
        }
    }

    fn name_functions(&mut self, pattern: PatternId, term: TermId) {
        match (self.out.patterns[pattern].kind.clone(), self.out.terms[term].kind.clone())
        {
            (PatternKind::Bind(local), _) => {
                self.name_function(term, self.out.locals[local].name)
            }
            (_, TermKind::Cast(inner)) => self.name_functions(pattern, inner),
            (PatternKind::Tuple(_, parts), TermKind::Tuple(_, fields)) => {
                parts
                    .into_iter()
                    .zip(fields)
                    .for_each(|(part, field)| self.name_functions(part, field));
            }
            _ => {}
        }
    }
}
