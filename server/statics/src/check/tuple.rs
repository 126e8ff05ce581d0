//! Tuples: `(a, label=b)`, the projection `e.label` and the extension
//! `left ... right`.
//!
//! A tuple that is written out is rearranged to fit its goal: against
//! `(w=Int, h=Int)`, `(h=4, 3)` becomes `(w=3, h=4)`. No other expression is,
//! so a variable of type `(Int, Int)` does not meet that goal.

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, ExprKind, Field, Label, LabelKind},
};
use rustc_hash::FxHashSet;

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    core::{BinaryOp, TermId, TermKind, UnaryOp},
    fields::{arrange, extend_fields},
    labels::Labels,
    namespace::Namespace,
    problem::ProblemKind,
    types::{Type, TypeKind},
};

/// Where the written fields of a tuple go, and what is expected of them there.
pub(super) struct TupleArrangement {
    /// The labels of the tuple that results.
    pub labels: Labels,
    /// For each position, the index of the written field that goes there.
    pub order: Vec<usize>,
    /// For each position, the goal of its field.
    pub goals: Vec<Type>,
}

impl TupleArrangement {
    /// Fits fields with the labels `written` to `goal`, if that is a tuple type
    /// that they fit.
    pub fn against(written: &[Option<Name>], goal: &Type) -> Option<Self> {
        let TypeKind::Tuple(labels, goals) = goal.kind() else { return None };
        let order = arrange(written, *labels)?;
        Some(Self { labels: *labels, order, goals: goals.clone() })
    }

    /// Leaves the fields where they are written, each with the same goal.
    pub fn as_written(written: &[Option<Name>], field_goal: &Type) -> Self {
        Self {
            labels: Labels::new(written),
            order: (0..written.len()).collect(),
            goals: vec![field_goal.clone(); written.len()],
        }
    }
}

impl ItemChecker<'_> {
    /// Checks `(a, label=b, …)`.
    pub(super) fn tuple(
        &mut self,
        fields: &[Field<ExprId>],
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let problems_before = self.out.problems.len();
        let written = self.labels(fields);
        let has_bad_label = self.out.problems.len() > problems_before;

        // A tuple that does not fit its goal synthesizes, and is then marked.
        let fitted =
            if has_bad_label { None } else { TupleArrangement::against(&written, goal) };
        let arrangement = fitted.unwrap_or_else(|| {
            // As with a matched arrow type, `?` acts as `(?, …, ?)`.
            let field_goal =
                if goal.is_unknown() { Type::unknown() } else { Type::open() };
            TupleArrangement::as_written(&written, &field_goal)
        });

        let mut terms = Vec::with_capacity(fields.len());
        for (&index, field_goal) in arrangement.order.iter().zip(&arrangement.goals) {
            terms.push(self.analyze(fields[index].value, field_goal));
        }
        let term = self.tuple_term(arrangement.labels, terms, range);

        // The bad label has been reported, and a mismatch would be its echo.
        if has_bad_label {
            return Analyzed(self.non_empty_hole(term, goal, range));
        }
        Synthesized(term)
    }

    /// The label of each field of a tuple expression, pattern or type. A label
    /// that is malformed or repeated is reported and left out.
    pub(super) fn labels<T>(&mut self, fields: &[Field<T>]) -> Vec<Option<Name>> {
        let mut seen = FxHashSet::default();
        let mut names = vec![None; fields.len()];
        for (index, field) in fields.iter().enumerate() {
            let Some(label) = field.label else { continue };
            match label.kind {
                LabelKind::Named(name) if seen.insert(name) => names[index] = Some(name),
                LabelKind::Named(name) => {
                    self.report(label.range, ProblemKind::Duplicate("label", name));
                }
                LabelKind::Malformed => self.report(label.range, ProblemKind::NotALabel),
                LabelKind::Blank | LabelKind::Hole => {}
            }
        }
        names
    }

    /// Checks `owner.label`. On a list of tuples, it gives the list of that
    /// field of each.
    pub(super) fn project(
        &mut self,
        owner: ExprId,
        label: Label,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let term = self.synthesize_owner(owner);
        let name = match label.kind {
            LabelKind::Named(name) => name,
            // `row.` is unfinished rather than wrong.
            LabelKind::Hole => return Analyzed(self.non_empty_hole(term, goal, range)),
            LabelKind::Blank | LabelKind::Malformed => {
                return Analyzed(self.mark(term, goal, range, ProblemKind::NeedsLabel));
            }
        };

        // The owner may be a module, whose member an editor can then find.
        let owner_range = self.item[self.item.bare(owner)].range;
        self.refer_to_member(owner_range, Namespace::Value, name, label.range);

        // If the owner is a list, its elements must have the field.
        let owner_type = self.type_of(term);
        let tuple_type = match owner_type.kind() {
            TypeKind::List(element) => element,
            _ => &owner_type,
        };
        let field_type = match (tuple_type.kind(), tuple_type.field(name)) {
            (TypeKind::Unknown, _) => Type::unknown(),
            (_, Some(field_type)) => field_type,
            (TypeKind::Tuple(..), None) => {
                let problem =
                    ProblemKind::NoSuchLabel { label: name, ty: tuple_type.clone() };
                self.report(label.range, problem);
                return Analyzed(self.non_empty_hole(term, goal, range));
            }
            (_, None) => {
                let problem = ProblemKind::NotATuple(owner_type);
                return Analyzed(self.mark(term, goal, range, problem));
            }
        };

        let ty = match owner_type.kind() {
            TypeKind::List(_) => Type::list(field_type),
            _ => field_type,
        };
        Synthesized(self.term(TermKind::Unary(UnaryOp::Project(name), term), ty, range))
    }

    /// Checks the expression before a dot. There, a capitalized name is a
    /// module even if it is a constructor too.
    fn synthesize_owner(&mut self, owner: ExprId) -> TermId {
        if let ExprKind::Constructor(name) = self.item[owner].kind
            && self.look_up(Namespace::Value, name).is_some()
        {
            let module = self.variable(name, &Type::open(), self.item[owner].range);
            return self.conclude(owner, module, &Type::open());
        }
        self.synthesize(owner)
    }

    /// Checks `left ... right`.
    pub(super) fn extend(
        &mut self,
        left: ExprId,
        right: ExprId,
        range: TextRange,
    ) -> TermId {
        let mut left = self.synthesize_tuple(left);
        let mut right = self.synthesize_tuple(right);
        let ty = match (self.type_of(left).fields(), self.type_of(right).fields()) {
            (Some(old), Some(new)) => Type::labeled(extend_fields(old, new)),
            // One side has the type `?`, so nothing is known of the result.
            _ => {
                left = self.cast(left, &Type::unknown());
                right = self.cast(right, &Type::unknown());
                Type::unknown()
            }
        };
        self.term(TermKind::Binary(BinaryOp::Extend, left, right), ty, range)
    }

    /// Checks an expression that must be a tuple of some kind. The type of the
    /// term is a tuple type or `?`.
    pub(super) fn synthesize_tuple(&mut self, id: ExprId) -> TermId {
        let term = self.synthesize(id);
        let ty = self.type_of(term);
        if matches!(ty.kind(), TypeKind::Tuple(..) | TypeKind::Unknown) {
            return term;
        }
        self.mark(term, &Type::unknown(), self.item[id].range, ProblemKind::NotATuple(ty))
    }

    /// The term for a tuple of `fields`.
    pub(super) fn tuple_term(
        &mut self,
        labels: Labels,
        fields: Vec<TermId>,
        range: TextRange,
    ) -> TermId {
        let field_types = fields.iter().map(|&field| self.type_of(field)).collect();
        let ty = Type::tuple(labels, field_types);
        self.term(TermKind::Tuple(labels, fields), ty, range)
    }

    /// The term for a tuple of `fields`, none of which has a label.
    pub(super) fn plain_tuple_term(
        &mut self,
        fields: Vec<TermId>,
        range: TextRange,
    ) -> TermId {
        self.tuple_term(Labels::plain(fields.len()), fields, range)
    }
}
