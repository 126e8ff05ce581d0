//! What is known at a hole: its goal, the variables with their samples, literals, and the functions around it.

use std::rc::Rc;

use filbert_dynamics::{Candidate, InstanceId, Operation, Outcome, Value};
use filbert_statics::{
    DefinitionKind, Namespace, Target, Type, TypeKind,
    core::{Core, Literal, LocalId, PatternId, PatternKind, TermKind},
};
use filbert_syntax::{Name, TextRange};

use super::{
    grammar::VARIABLE,
    recursion::Recursion,
    samples::{Column, Pool, REAL_ROWS, next},
};
use crate::{
    document::{Analysis, FreshNames, LocatedExpr, Origin},
    live::{demanded_type, sharpen, value_in_scope},
};

/// A literal that occurs only in tests, which may well be an expected answer.
pub(super) const TEST_LITERAL: i32 = 5;
const LITERALS: usize = 8;
const VARIABLES: usize = 24;

pub(super) struct Variable {
    pub name: Name,
    /// The name, with the type arguments that a polymorphic function needs.
    pub text: String,
    pub ty: Type,
    pub is_local: bool,
    /// Nothing in the text uses it yet, so it is probably there for the hole.
    pub is_spare: bool,
    /// Of a function that can call itself.
    pub is_parameter: bool,
    pub candidate: Rc<Candidate>,
    pub column: Column,
}

impl Variable {
    fn apply_to_type(&mut self, ty: &Type) {
        self.text += &format!("@<{ty}>");
        self.candidate = Rc::new(Candidate {
            operation: Operation::Instantiate,
            operands: vec![self.candidate.clone()],
        });
        for cell in &mut self.column {
            *cell = cell
                .take()
                .and_then(|function| Operation::Instantiate.apply(&mut [function]));
        }
    }
}

/// A polymorphic type with each variable as the one of that name in scope, or else as `Int`; and those arguments.
fn instantiated(place: LocatedExpr, ty: &Type) -> (Type, Vec<Type>) {
    let (mut ty, mut arguments) = (ty.clone(), Vec::new());
    while let TypeKind::Poly(name, body) = ty.clone().kind() {
        let namesake = place
            .scope()
            .find(|entry| (entry.namespace, entry.name) == (Namespace::Type, *name));
        let argument = namesake.map_or_else(Type::int, |entry| entry.ty.clone());
        ty = body.instantiate(&argument);
        arguments.push(argument);
    }
    (ty, arguments)
}

pub(super) struct Scope {
    pub goal: Type,
    /// Nearest first.
    pub variables: Vec<Variable>,
    pub recursions: Vec<Recursion>,
    pub names: FreshNames,
    /// The variables that hold a smaller part of a parameter, if nothing recurses on them yet.
    pub substructures: Vec<Name>,
    /// Whether the hole is in a rule of a `case` or a branch of an `if`.
    pub is_in_branch: bool,
    pub pool: Pool,
    pub real_rows: usize,
    /// Each with its type, text and cost.
    pub literals: Vec<(Type, Value, String, i32)>,
}

impl Scope {
    pub fn new(
        analysis: &std::sync::Arc<Analysis>,
        outcome: &Outcome,
        hole: usize,
    ) -> Option<Self> {
        let (place, named) = (analysis.expr_of_hole(hole)?, &analysis.holes()[hole]);
        let (core, count) = (&place.checked().core, outcome.holes[hole].instance_count());
        let real_rows = count.min(REAL_ROWS);
        let instances: Vec<_> = (0..real_rows)
            .map(|row| InstanceId { hole, index: row * count / real_rows })
            .collect();
        let goal = demanded_type(outcome, hole, place)
            .and_then(|seen| named.hole.ty.merge(&seen))
            .unwrap_or_else(|| named.hole.ty.clone());

        let (mut variables, mut locals, mut pool) =
            (Vec::new(), Vec::new(), Pool::default());
        let entries = place.scope().filter(|entry| {
            entry.namespace == Namespace::Value
                && !matches!(entry.origin, Origin::Builtin(_))
        });
        for entry in entries.take(VARIABLES) {
            let values: Vec<_> = instances
                .iter()
                .map(|&id| {
                    value_in_scope(outcome, entry.origin, Some(id))
                        .filter(|value| value.is_determinate())
                })
                .collect();
            let local = match entry.origin {
                Origin::Local(definition)
                    if let DefinitionKind::Variable(local) = definition.kind =>
                {
                    Some(local)
                }
                _ => None,
            };
            let index = local.and_then(|local| {
                outcome.variables(instances[0]).position(|bound| bound.0 == local)
            });
            let known = values
                .iter()
                .flatten()
                .next()
                .map(|value| Operation::Value((*value).clone()));
            let Some(operation) = index.map(Operation::Variable).or(known) else {
                continue;
            };
            let is_used = |definition| {
                place.checked().references.iter().any(|reference| matches!(reference.target, Target::Local(id) if std::ptr::eq(&place.checked().definitions[id], definition)))
            };
            let is_spare = matches!(entry.origin, Origin::Local(definition) if !is_used(definition))
                && !entry.name.as_str().starts_with('_');
            let (ty, arguments) = instantiated(place, entry.ty);
            let ty = sharpen(place, &ty, values.iter().flatten().copied());
            // What is stuck in every instance is most likely the result of a recursive call.
            let ty = if ty.is_unknown() { goal.clone() } else { ty };
            values.iter().flatten().for_each(|value| pool.add(&ty, value, 4));
            let is_local = index.is_some();
            let column = std::array::from_fn(|row| values[row % real_rows].cloned());
            let text = entry.name.to_string();
            let mut variable = Variable {
                name: entry.name,
                text,
                ty,
                is_local,
                is_spare,
                is_parameter: false,
                candidate: Candidate::leaf(operation),
                column,
            };
            arguments.iter().for_each(|argument| variable.apply_to_type(argument));
            variables.push(variable);
            locals.push(local);
        }
        let mut scope = Self {
            goal,
            variables,
            recursions: Vec::new(),
            substructures: Vec::new(),
            names: FreshNames::at(place),
            is_in_branch: core.terms.values().any(|term| {
                matches!(term.kind, TermKind::Case { .. } | TermKind::If { .. })
                    && term.range.contains_range(named.hole.range)
            }),
            pool,
            real_rows,
            literals: Vec::new(),
        };
        scope.gather_literals(analysis, outcome);
        scope.make_up_rows();
        scope.find_recursions(core, named.hole.range, &locals);
        Some(scope)
    }

    fn gather_literals(&mut self, analysis: &Analysis, outcome: &Outcome) {
        let usual = [
            (Literal::Int(1.into()), VARIABLE),
            (Literal::Int(0.into()), VARIABLE),
            (Literal::Int(2.into()), VARIABLE),
            (Literal::Bool(true), VARIABLE),
            (Literal::Bool(false), VARIABLE),
        ];
        let further = [
            (Literal::Int(10.into()), 4),
            (Literal::Int(3.into()), 4),
            (Literal::Int((-1).into()), 4),
            (Literal::String("".into()), 3),
            (Literal::String(" ".into()), 3),
        ];
        let floats = [(0.0, 3), (1.0, 3), (2.0, VARIABLE)]
            .map(|(x, cost)| (Literal::Float(x), cost));
        let mut all: Vec<_> = usual.into_iter().chain(further).chain(floats).collect();
        let mut texts = Vec::new();
        for core in analysis.program.items.iter().map(|item| &item.checked.core) {
            let tests: Vec<_> = core
                .terms
                .values()
                .filter(|term| matches!(term.kind, TermKind::Test { .. }))
                .map(|term| term.range)
                .collect();
            for term in core.terms.values().take(1000) {
                let TermKind::Literal(literal) = &term.kind else { continue };
                let is_in_test = tests.iter().any(|test| test.contains_range(term.range));
                all.push((literal.clone(), if is_in_test { TEST_LITERAL } else { 3 }));
                texts.extend(
                    if let (Literal::String(text), true) = (literal, is_in_test) {
                        Some(text.clone())
                    } else {
                        None
                    },
                );
            }
        }
        all.extend(
            fragments(&texts)
                .into_iter()
                .map(|text| (Literal::String(text.into()), 3)),
        );
        all.sort_by_key(|entry| entry.1);
        for (literal, cost) in all {
            let (value, ty) = (
                Value::literal(&literal),
                match literal {
                    Literal::Bool(_) => Type::bool(),
                    Literal::String(_) => Type::string(),
                    _ => Value::literal(&literal)
                        .number()
                        .map_or_else(Type::unknown, Type::number),
                },
            );
            let same_type = || self.literals.iter().filter(|known| known.0 == ty);
            let room = if cost == TEST_LITERAL { LITERALS + 4 } else { LITERALS + 2 };
            if !ty.is_unknown()
                && same_type().count() < room
                && same_type().all(|known| known.1.digest() != value.digest())
            {
                self.pool.add(&ty, &value, 1);
                self.literals
                    .push((ty, value.clone(), outcome.print(&value, 200), cost));
            }
        }
    }

    fn make_up_rows(&mut self) {
        let mut seed = 1;
        for variable in self
            .variables
            .iter_mut()
            .filter(|variable| variable.is_local && !variable.ty.has_function())
        {
            let cells = variable.column.iter_mut().enumerate();
            for (_, cell) in
                cells.filter(|(row, cell)| *row >= self.real_rows || cell.is_none())
            {
                *cell =
                    self.pool.draw(&variable.ty, next(&mut seed) as u64).or(cell.take());
            }
        }
    }

    /// An unannotated function gets the types that its parameters were seen with, and the goal's.
    fn find_recursions(
        &mut self,
        core: &Core,
        hole: TextRange,
        locals: &[Option<LocalId>],
    ) {
        for term in core.terms.values() {
            let (TermKind::Fun { name: Some(name), .. }
            | TermKind::TypeFun { name: Some(name), .. }) = term.kind
            else {
                continue;
            };
            let is_own = |variable: &Variable| variable.name == name && variable.is_local;
            let Some(variable) = self
                .variables
                .iter()
                .position(is_own)
                .filter(|_| term.range.contains_range(hole))
            else {
                continue;
            };
            let (mut stages, mut link) = (Vec::new(), term);
            loop {
                link = match link.kind {
                    TermKind::Fun { param, body, .. } => {
                        stages.push(param);
                        &core[body]
                    }
                    TermKind::Cast(inner) | TermKind::TypeFun { body: inner, .. } => {
                        &core[inner]
                    }
                    _ => break,
                };
            }
            let bound = |pattern: PatternId| match core[pattern].kind {
                PatternKind::Bind(local) => locals
                    .iter()
                    .position(|known| *known == Some(local))
                    .map(|index| &self.variables[index]),
                _ => None,
            };
            let parts = |pattern: PatternId| {
                if let PatternKind::Tuple(_, parts) = &core[pattern].kind {
                    parts.clone()
                } else {
                    vec![pattern]
                }
            };
            let seen = |pattern: PatternId| {
                bound(pattern).map_or_else(
                    || core[pattern].ty.clone(),
                    |variable| variable.ty.clone(),
                )
            };
            let parameter = |pattern: PatternId| match &core[pattern].kind {
                PatternKind::Tuple(labels, parts) => {
                    Type::tuple(*labels, parts.iter().map(|&part| seen(part)).collect())
                }
                _ => seen(pattern),
            };
            let result = if link.ty.is_precise() {
                link.ty.clone()
            } else {
                link.ty.merge(&self.goal).unwrap_or_else(|| link.ty.clone())
            };
            let ty = stages
                .iter()
                .rfold(result, |result, &stage| Type::arrow(parameter(stage), result));
            let parameters = stages
                .iter()
                .flat_map(|&stage| parts(stage))
                .map(|part| bound(part).map(|variable| variable.column.clone()))
                .collect();
            let own: Vec<_> = stages
                .iter()
                .flat_map(|&stage| parts(stage))
                .filter_map(bound)
                .collect();
            let is_smaller = |other: &&Variable| {
                other.is_local
                    && own.iter().any(|parameter| parameter.ty == other.ty)
                    && own.iter().all(|parameter| parameter.name != other.name)
                    && (other.ty.variants().is_some()
                        || matches!(other.ty.kind(), TypeKind::List(_)))
            };
            let smaller: Vec<_> = self
                .variables
                .iter()
                .filter(is_smaller)
                .filter(|other| other.is_spare && self.variables[variable].is_spare)
                .map(|other| other.name)
                .collect();
            let own: Vec<_> = own.iter().map(|parameter| parameter.name).collect();
            self.variables
                .iter_mut()
                .for_each(|other| other.is_parameter |= own.contains(&other.name));
            self.substructures.extend(smaller);
            self.variables[variable].ty =
                self.variables[variable].ty.merge(&ty).unwrap_or(ty);
            self.recursions.push(Recursion {
                variable,
                parameters,
                real_rows: self.real_rows,
            });
        }
    }
}

/// The prefixes, suffixes and separators that several strings of the tests have in common.
fn fragments(texts: &[std::sync::Arc<str>]) -> Vec<String> {
    let texts = &texts[..texts.len().min(24)];
    let mut pieces: Vec<String> = Vec::new();
    for text in texts {
        let mut rest = vec![&**text];
        for part in texts
            .iter()
            .filter(|part| !part.is_empty() && part.len() < text.len())
        {
            rest = rest.into_iter().flat_map(|piece| piece.split(&**part)).collect();
        }
        pieces
            .extend(rest.into_iter().filter(|piece| *piece != &**text).map(String::from));
        pieces.extend(text.split(char::is_alphanumeric).map(String::from));
    }
    pieces.retain(|piece| !piece.is_empty());
    let count = |piece: &String| pieces.iter().filter(|other| *other == piece).count();
    let mut ranked = pieces.clone();
    ranked.sort_by_cached_key(|piece| (std::cmp::Reverse(count(piece)), piece.clone()));
    ranked.dedup();
    ranked.retain(|piece| count(piece) > 1);
    ranked.truncate(5);
    ranked
}
