//! Singleton lifting: a tuple of one labeled field may be written as that field
//! alone.
//!
//! ```text
//! let p: (id=Int) = 9 in p.id      `9` is lifted to `(id=9)`
//! case p | 9 => … end              the pattern `9` is lifted likewise
//! ```
//!
//! So a function of one named parameter can be called without the name, as a
//! function of several can.

use filbert_syntax::{
    Name,
    ast::{ExprId, ExprKind, PatId, PatKind},
    deeper,
};

use super::{ItemChecker, pattern::MatchedValue};
use crate::{
    core::{PatternId, PatternKind, TermId},
    labels::Labels,
    types::{Type, TypeKind},
};

/// The parts of a type `(label=field)`.
struct SingletonType<'a> {
    labels: Labels,
    label: Name,
    field: &'a Type,
}

impl<'a> SingletonType<'a> {
    fn of(ty: &'a Type) -> Option<Self> {
        let TypeKind::Tuple(labels, fields) = ty.kind() else { return None };
        let [field] = fields.as_slice() else { return None };
        let label = labels.iter().next().flatten()?;
        Some(Self { labels: *labels, label, field })
    }
}

impl ItemChecker<'_> {
    /// Checks an expression as `(label=expression)`, if the goal is a singleton
    /// and the expression is meant as its field.
    pub(super) fn lift_expression(&mut self, id: ExprId, goal: &Type) -> Option<TermId> {
        let singleton = SingletonType::of(goal)?;
        if !self.expression_is_field(id, &singleton) {
            return None;
        }

        // Aliases can nest singletons more deeply than any text may be nested.
        let field = deeper(|| self.analyze(id, singleton.field));
        Some(self.tuple_term(singleton.labels, vec![field], self.item[id].range))
    }

    /// Whether an expression is meant as the field of `singleton`, rather than
    /// as the whole tuple.
    fn expression_is_field(&mut self, id: ExprId, singleton: &SingletonType) -> bool {
        match &self.item[id].kind {
            // These forms hand their goal on, so their parts are asked in turn.
            ExprKind::Parens(_)
            | ExprKind::Projector(..)
            | ExprKind::Block(..)
            | ExprKind::If { .. }
            | ExprKind::Case { .. } => false,
            // A module is a tuple of its members.
            ExprKind::Module(_) => false,
            // A tuple is the whole if it can be arranged to fit.
            ExprKind::Tuple(fields) => match fields.as_slice() {
                [lone] => lone.name().is_some_and(|name| name != singleton.label),
                _ => true,
            },
            // Any other form needs a draft, and drafts do not nest.
            _ if self.is_drafting => false,
            _ => self.drafts_as_field(id, singleton),
        }
    }

    /// Whether the type that an expression synthesizes shows it to be the field
    /// of `singleton`.
    fn drafts_as_field(&mut self, id: ExprId, singleton: &SingletonType) -> bool {
        let own_type = self.draft(|this| {
            let term = this.synthesize(id);
            this.type_of(term)
        });
        match own_type.kind() {
            TypeKind::Tuple(labels, _) => *labels != singleton.labels,
            // A value of unknown type may be the whole tuple. But a constructor
            // that no alias declares has the type `?` too, and is no tuple.
            TypeKind::Unknown => self.is_construction(id),
            _ => true,
        }
    }

    /// Whether an expression has the form `C` or `C(e)`.
    fn is_construction(&self, id: ExprId) -> bool {
        let head = match self.item[id].kind {
            ExprKind::Apply { function, .. } => function,
            _ => id,
        };
        matches!(self.item[head].kind, ExprKind::Constructor(_))
    }

    /// Checks a pattern as `(label=pattern)`, if the value is a singleton and
    /// the pattern is meant for its field.
    pub(super) fn lift_pattern(
        &mut self,
        id: PatId,
        value: &MatchedValue,
    ) -> Option<PatternId> {
        let singleton = SingletonType::of(&value.known)?;
        // In `id: (id=Int)`, the annotation gives the type of the variable.
        if value.is_annotated || !self.pattern_is_for_field(id, &singleton, &value.known)
        {
            return None;
        }
        let field_value = value.part(|ty| ty.matched_tuple(1)?.pop());
        let field = deeper(|| self.pattern(id, &field_value));
        let kind = PatternKind::Tuple(singleton.labels, vec![field]);
        Some(self.new_pattern(kind, &value.arriving, self.item[id].range))
    }

    /// Whether a pattern is meant for the field of `singleton`, rather than for
    /// the `whole` tuple.
    fn pattern_is_for_field(
        &mut self,
        id: PatId,
        singleton: &SingletonType,
        whole: &Type,
    ) -> bool {
        match &self.item[id].kind {
            // The pattern inside is asked in turn.
            PatKind::Parens(_) | PatKind::Projector(..) => false,
            PatKind::Hole | PatKind::Wildcard => false,
            // Only a variable that is named after the field binds the field.
            PatKind::Var(name) => *name == singleton.label,
            PatKind::Tuple(fields) => fields.len() != 1,
            _ => !self.pattern_goal(id).is_consistent_with(whole),
        }
    }
}
