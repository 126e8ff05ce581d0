//! One rule for each form of expression.

use filbert_syntax::{
    Name, TextRange,
    ast::{self, ExprId, ExprKind, Rule},
    deeper,
};

use super::ItemChecker;
use crate::{
    DefinitionKind, ExprInfo, Labels, Namespace, Number, ProblemKind, Target, Type,
    TypeKind,
    core::{HoleKind, Literal, TermId, TermKind},
    coverage::Coverage,
};

/// What a rule made of an expression.
pub(super) enum Checked {
    /// The term has yet to meet the goal.
    Synthesized(TermId),
    Analyzed(TermId),
}

use Checked::{Analyzed, Synthesized};

const EDITOR_CONFIGURATION: &[&str] = &[
    "Meta",
    "Ctrl",
    "Shift",
    "Alt",
    "Unbound",
    "Bound",
    "Oklch",
    "Rgb",
    "Fade",
    "Transparent",
];

impl ItemChecker<'_> {
    pub(super) fn synthesize(&mut self, id: ExprId) -> TermId {
        self.analyze(id, &Type::open())
    }

    pub(super) fn analyze(&mut self, id: ExprId, goal: &Type) -> TermId {
        if let Some(lifted) = self.lift_singleton(id, goal) {
            return lifted;
        }
        let checked = deeper(|| self.rule(id, goal));
        self.conclude(id, checked, goal)
    }

    /// Records what was found for an expression, and makes it meet its goal.
    pub(super) fn conclude(
        &mut self,
        id: ExprId,
        checked: Checked,
        goal: &Type,
    ) -> TermId {
        let (Synthesized(term) | Analyzed(term)) = checked;
        self.record(id, self.ty_of(term), goal);
        match checked {
            Synthesized(term) => self.subsume(term, goal, self.item[id].range),
            Analyzed(term) => term,
        }
    }

    pub(super) fn record(&mut self, id: ExprId, actual: Type, goal: &Type) {
        let expected = (!goal.is_open()).then(|| goal.closed());
        self.exprs.insert(
            id,
            ExprInfo {
                actual,
                expected,
                scope: self.scope.innermost(),
                number: self.number,
            },
        );
    }

    fn rule(&mut self, id: ExprId, goal: &Type) -> Checked {
        let item = self.item;
        let range = item[id].range;
        match &item[id].kind {
            ExprKind::Hole(name) => {
                Analyzed(self.empty_hole(HoleKind::Empty, *name, goal, range))
            }
            ExprKind::Invalid => {
                Analyzed(self.empty_hole(HoleKind::Empty, None, goal, range))
            }
            ExprKind::Deferred => {
                self.misplaced(ProblemKind::StrayUnderscore, goal, range)
            }
            ExprKind::Label(_) => self.misplaced(ProblemKind::StrayLabel, goal, range),
            ExprKind::Juxtaposed(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|&part| self.synthesize(part)).collect();
                let tuple = self.tuple_term(Labels::plain(parts.len()), parts, range);
                Analyzed(self.non_empty_hole(tuple, goal, range))
            }
            ExprKind::NonEmptyHole(inner) => {
                let inner = self.synthesize(*inner);
                Analyzed(self.non_empty_hole(inner, goal, range))
            }
            ExprKind::Undefined => {
                Analyzed(self.term(TermKind::Undefined, goal.closed(), range))
            }
            ExprKind::Literal(literal) => self.literal_term(literal, goal, range),
            ExprKind::Var(name) => self.variable(*name, goal, range),
            ExprKind::Constructor(name) => self.constructor(*name, goal, range),
            ExprKind::Parens(inner) => Analyzed(self.analyze(*inner, goal)),
            ExprKind::Projector(kind, inner) => {
                let inner = self.analyze(*inner, goal);
                let is_probe = kind.as_str() == "probe";
                Analyzed(if is_probe {
                    self.term(TermKind::Probe(inner), self.ty_of(inner), range)
                } else {
                    inner
                })
            }
            ExprKind::Tuple(fields) => self.tuple(fields, goal, range),
            ExprKind::List(elements) => self.list(elements, goal, range),
            ExprKind::Unary(op, operand) => self.unary(*op, *operand, goal, range),
            ExprKind::Binary { op, left, right, .. } => {
                self.binary(*op, *left, *right, goal, range)
            }
            ExprKind::Apply { function, argument } => {
                self.apply(*function, *argument, goal, range)
            }
            ExprKind::TypeApply(function, ty) => self.type_apply(*function, *ty, range),
            ExprKind::Project(tuple, label) => self.project(*tuple, *label, goal, range),
            ExprKind::Ascribe(inner, ty) => {
                let ty = self.ty(*ty);
                Synthesized(self.analyze(*inner, &ty))
            }
            ExprKind::Fun(param, body) => self.function(*param, None, *body, goal, range),
            ExprKind::Fix(pat, body) => self.fix(*pat, *body, goal, range),
            ExprKind::TypeFun(binder, body) => {
                self.type_function(*binder, *body, goal, range)
            }
            ExprKind::If { condition, then, otherwise } => {
                let condition = self.analyze(*condition, &Type::bool());
                let branches =
                    vec![self.analyze(*then, goal), self.analyze(*otherwise, goal)];
                self.branches(branches, goal, range, |b| TermKind::If {
                    condition,
                    then: b[0],
                    otherwise: b[1],
                })
            }
            ExprKind::Case { scrutinee, rules } => {
                self.case(*scrutinee, rules, goal, range)
            }
            ExprKind::Block(statements, tail) => {
                Analyzed(self.block(statements, *tail, goal))
            }
            ExprKind::Module(members) => self.module(id, members, goal),
            ExprKind::Test { hint, condition } => {
                Synthesized(self.test(*hint, *condition, range))
            }
        }
    }

    pub(super) fn misplaced(
        &mut self,
        problem: ProblemKind,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        self.report(range, problem);
        Analyzed(self.empty_hole(HoleKind::Empty, None, goal, range))
    }

    /// A literal at the type that its goal or a `use` asks for; if it has no such value, an error.
    pub(super) fn literal(
        &self,
        literal: &ast::Literal,
        goal: &Type,
    ) -> Result<(Literal, Type), ProblemKind> {
        Ok(match literal {
            ast::Literal::Int(n) => {
                let number = goal.as_number().unwrap_or(self.number);
                let literal = match number {
                    Number::Int => Literal::Int(n.clone()),
                    Number::Nat if *n < 0.into() => return Err(ProblemKind::NegativeNat),
                    Number::Nat => Literal::Nat(n.clone()),
                    Number::SInt => Literal::SInt(
                        n.try_into().map_err(|_| ProblemKind::TooLargeForSInt)?,
                    ),
                    Number::Float => Literal::Float(n.to_f64().value()),
                };
                (literal, Type::number(number))
            }
            ast::Literal::Float(x) => (Literal::Float(*x), Type::float()),
            ast::Literal::Bool(b) => (Literal::Bool(*b), Type::bool()),
            ast::Literal::String(text) => (Literal::String(text.clone()), Type::string()),
        })
    }

    fn literal_term(
        &mut self,
        literal: &ast::Literal,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        match self.literal(literal, goal) {
            Ok((literal, ty)) => {
                Synthesized(self.term(TermKind::Literal(literal), ty, range))
            }
            Err(problem) => {
                let (Synthesized(int) | Analyzed(int)) =
                    self.literal_term(literal, &Type::int(), range);
                Analyzed(self.mark(int, goal, range, problem))
            }
        }
    }

    pub(super) fn variable(
        &mut self,
        name: Name,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let Some(found) = self.resolve(Namespace::Value, name, range) else {
            if self.in_template && matches!(name.as_str(), "$e" | "$v") {
                let meta = TermKind::Meta { values_only: name.as_str() == "$v" };
                return Analyzed(self.term(meta, goal.closed(), range));
            }
            self.report_unbound(Namespace::Value, name, range);
            return Analyzed(self.empty_hole(HoleKind::Unbound, Some(name), goal, range));
        };
        Synthesized(match found.target {
            Target::Builtin(id) => self.builtin_value(id, name, range),
            Target::Local(id)
                if let DefinitionKind::Variable(local) =
                    self.out.definitions[id].kind =>
            {
                self.local_term(local, range)
            }
            _ => {
                let import = self.import(name, &found.ty);
                self.term(TermKind::Import(import), found.ty, range)
            }
        })
    }

    pub(super) fn report_unbound(
        &mut self,
        namespace: Namespace,
        name: Name,
        range: TextRange,
    ) {
        let text = name.as_str();
        let is_unsupported = match namespace {
            Namespace::Value => text.strip_prefix("color_").is_some_and(|verb| {
                [
                    "lighten",
                    "darken",
                    "with_lightness",
                    "saturate",
                    "rotate",
                    "fade",
                    "lightness",
                    "mix",
                ]
                .contains(&verb)
            }),
            Namespace::Constructor => EDITOR_CONFIGURATION.contains(&text),
            Namespace::Type => ["KeyMod", "Shortcut", "ColorValue"].contains(&text),
        };
        let problem = if is_unsupported {
            ProblemKind::Unsupported(name)
        } else {
            ProblemKind::Unbound(namespace, name)
        };
        self.report(range, problem);
    }

    fn branches(
        &mut self,
        mut branches: Vec<TermId>,
        goal: &Type,
        range: TextRange,
        build: impl FnOnce(Vec<TermId>) -> TermKind,
    ) -> Checked {
        let (ty, conflict) = self.join(&mut branches, goal);
        let term = self.term(build(branches), ty, range);
        Analyzed(match conflict {
            Some((first, other)) => {
                self.mark(term, goal, range, ProblemKind::BranchesDisagree(first, other))
            }
            None => term,
        })
    }

    fn case(
        &mut self,
        scrutinee: ExprId,
        rules: &[Rule],
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let scrutinee = self.synthesize(scrutinee);
        let known = self.ty_of(scrutinee);
        let scrutinee =
            self.cast_to_ground_of(scrutinee, rules.iter().map(|rule| rule.pat));
        let arriving = self.ty_of(scrutinee);
        let (patterns, bodies): (Vec<_>, _) = (rules.iter())
            .map(|rule| {
                self.scoped(|this| {
                    (
                        this.inner_pattern(rule.pat, &arriving, &known),
                        this.analyze(rule.body, goal),
                    )
                })
            })
            .unzip();
        self.require_coverage(&patterns, &known, range);
        if !self.is_drafting {
            for index in Coverage::new(&self.out.patterns.0).redundant(&patterns, &known)
            {
                self.report(self.item[rules[index].pat].range, ProblemKind::Redundant);
            }
        }
        let build = |bodies| TermKind::Case {
            scrutinee,
            rules: patterns.into_iter().zip(bodies).collect(),
        };
        self.branches(bodies, goal, range, build)
    }

    fn test(
        &mut self,
        hint: Option<ExprId>,
        condition: ExprId,
        range: TextRange,
    ) -> TermId {
        let hint = hint.map(|hint| self.analyze(hint, &Type::string()));
        let text = hint.and_then(|hint| match &self.out.terms[hint].kind {
            TermKind::Literal(Literal::String(text)) => Some(text.clone()),
            _ => None,
        });
        let mut prefixes = Vec::from_iter(
            hint.filter(|_| text.is_none()).map(|hint| self.discard(hint)),
        );
        let mut condition = self.analyze(condition, &Type::bool());
        while let TermKind::Let { pattern, value, body } = self.out.terms[condition].kind
        {
            prefixes.push(super::binding::Prefix::Let {
                pattern,
                value,
                start: range.start(),
            });
            condition = body;
        }
        let test =
            self.term(TermKind::Test { condition, hint: text }, Type::unit(), range);
        self.enclose(prefixes, test)
    }

    /// Against `(l=T)`, an expression of another shape is wrapped as `(l=e)`.
    fn lift_singleton(&mut self, id: ExprId, goal: &Type) -> Option<TermId> {
        let TypeKind::Tuple(labels, fields) = goal.kind() else { return None };
        let [field] = fields.as_slice() else { return None };
        labels.iter().next()??;
        let lifts = match &self.item[id].kind {
            ExprKind::Parens(_)
            | ExprKind::Projector(..)
            | ExprKind::Block(..)
            | ExprKind::Module(_) => false,
            ExprKind::If { .. } | ExprKind::Case { .. } => false,
            ExprKind::Tuple(written) => match written.as_slice() {
                [lone] => lone.name().is_some() && lone.name() != labels.iter().next()?,
                _ => true,
            },
            _ if self.is_drafting => return None,
            _ => {
                let own = self.draft(|this| {
                    let term = this.synthesize(id);
                    this.ty_of(term)
                });
                let has_label =
                    matches!(own.kind(), TypeKind::Tuple(own, _) if own == labels);
                // An undeclared constructor is an error by itself, and so has no type of its own.
                !has_label && (!own.is_unknown() || self.constructor_head(id).is_some())
            }
        };
        lifts.then(|| {
            let inner = self.analyze(id, field);
            self.tuple_term(*labels, vec![inner], self.item[id].range)
        })
    }

    fn constructor_head(&self, id: ExprId) -> Option<Name> {
        match self.item[id].kind {
            ExprKind::Constructor(name) => Some(name),
            ExprKind::Apply { function, .. }
                if let ExprKind::Constructor(name) = self.item[function].kind =>
            {
                Some(name)
            }
            _ => None,
        }
    }
}
