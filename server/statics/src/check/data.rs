//! Tuples, lists and constructors.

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
    Labels, Namespace, ProblemKind, Reference, Target, Type, TypeKind, Variant,
    core::{BinaryOp, TermId, TermKind, UnaryOp},
};

/// Where the written fields of a tuple go in an expected type with these labels: for each place,
/// the index of its field. Labeled fields go to their label, and the others fill the rest in order.
pub(super) fn arrange(written: &[Option<Name>], expected: Labels) -> Option<Vec<usize>> {
    let mut places = vec![None; expected.width()];
    for (index, label) in written.iter().enumerate() {
        if let Some(label) = label {
            places[expected.position(*label)?] = Some(index);
        }
    }
    let mut plain = (0..written.len()).filter(|&index| written[index].is_none());
    let order: Option<Vec<_>> = places
        .into_iter()
        .map(|place| place.or_else(|| plain.next()))
        .collect();
    order.filter(|order| order.len() == written.len())
}

/// The fields of `left ... right`.
pub fn extend_fields<T>(
    mut left: Vec<(Option<Name>, T)>,
    right: Vec<(Option<Name>, T)>,
) -> Vec<(Option<Name>, T)> {
    for field in right {
        match left.iter_mut().find(|old| field.0.is_some() && old.0 == field.0) {
            Some(old) => *old = field,
            None => left.push(field),
        }
    }
    left
}

impl ItemChecker<'_> {
    pub(super) fn tuple_term(
        &mut self,
        labels: Labels,
        fields: Vec<TermId>,
        range: TextRange,
    ) -> TermId {
        let ty =
            Type::tuple(labels, fields.iter().map(|&field| self.ty_of(field)).collect());
        self.term(TermKind::Tuple(labels, fields), ty, range)
    }

    /// The labels of written fields. One that is malformed or repeated is reported and left out.
    pub(super) fn labels<T>(&mut self, fields: &[Field<T>]) -> Vec<Option<Name>> {
        let mut seen = FxHashSet::default();
        let mut name = |label: Label| {
            match label.kind {
                LabelKind::Named(name) if seen.insert(name) => return Some(name),
                LabelKind::Named(name) => {
                    self.report(label.range, ProblemKind::Duplicate("label", name))
                }
                LabelKind::Malformed => self.report(label.range, ProblemKind::NotALabel),
                LabelKind::Blank | LabelKind::Hole => {}
            }
            None
        };
        fields.iter().map(|field| field.label.and_then(&mut name)).collect()
    }

    pub(super) fn tuple(
        &mut self,
        fields: &[Field<ExprId>],
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let problems = self.out.problems.len();
        let written = self.labels(fields);
        let is_malformed = self.out.problems.len() > problems;
        let arranged = match goal.kind() {
            TypeKind::Tuple(labels, goals) if !is_malformed => {
                arrange(&written, *labels).map(|order| (*labels, order, goals.clone()))
            }
            _ => None,
        };
        let (labels, order, goals) = arranged.unwrap_or_else(|| {
            let each = if goal.is_unknown() { Type::unknown() } else { Type::open() };
            (Labels::new(&written), (0..fields.len()).collect(), vec![each; fields.len()])
        });
        let terms = order
            .iter()
            .zip(&goals)
            .map(|(&index, goal)| self.analyze(fields[index].value, goal))
            .collect();
        let term = self.tuple_term(labels, terms, range);
        if is_malformed {
            Analyzed(self.non_empty_hole(term, goal, range))
        } else {
            Synthesized(term)
        }
    }

    pub(super) fn list(
        &mut self,
        elements: &[ExprId],
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let each = goal.matched_list().unwrap_or_else(Type::open);
        let mut terms: Vec<_> =
            elements.iter().map(|&element| self.analyze(element, &each)).collect();
        let element = self.join_elements(&mut terms, &each, range);
        Synthesized(self.term(TermKind::List(terms), Type::list(element), range))
    }

    fn join_elements(
        &mut self,
        terms: &mut [TermId],
        goal: &Type,
        range: TextRange,
    ) -> Type {
        let (ty, conflict) = self.join(terms, goal);
        if let Some((first, other)) = conflict {
            self.report(range, ProblemKind::ElementsDisagree(first, other));
        }
        ty
    }

    pub(super) fn cons(
        &mut self,
        head: ExprId,
        tail: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let head = self.analyze(head, &goal.matched_list().unwrap_or_else(Type::open));
        let ty = Type::list(self.ty_of(head));
        let tail = self.analyze(tail, &ty);
        Synthesized(self.term(TermKind::Cons(head, tail), ty, range))
    }

    pub(super) fn append(
        &mut self,
        left: ExprId,
        right: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let each = Type::list(goal.matched_list().unwrap_or_else(Type::open));
        let mut sides = [self.analyze(left, &each), self.analyze(right, &each)];
        let ty = self.join_elements(&mut sides, &each, range);
        Synthesized(self.term(
            TermKind::Binary(BinaryOp::Append, sides[0], sides[1]),
            ty,
            range,
        ))
    }

    pub(super) fn extend(
        &mut self,
        left: ExprId,
        right: ExprId,
        range: TextRange,
    ) -> Checked {
        let [left, right] = [left, right].map(|side| self.synthesize_tuple(side));
        let (kind, ty) = match (self.ty_of(left).fields(), self.ty_of(right).fields()) {
            (Some(old), Some(new)) => {
                ((left, right), Type::labeled(extend_fields(old, new)))
            }
            _ => (
                (self.cast(left, &Type::unknown()), self.cast(right, &Type::unknown())),
                Type::unknown(),
            ),
        };
        Synthesized(self.term(
            TermKind::Binary(BinaryOp::Extend, kind.0, kind.1),
            ty,
            range,
        ))
    }

    /// A term whose type is a tuple or `?`.
    pub(super) fn synthesize_tuple(&mut self, id: ExprId) -> TermId {
        let term = self.synthesize(id);
        let ty = self.ty_of(term);
        match ty.kind() {
            TypeKind::Tuple(..) | TypeKind::Unknown => term,
            _ => self.mark(
                term,
                &Type::unknown(),
                self.item[id].range,
                ProblemKind::NotATuple(ty),
            ),
        }
    }

    pub(super) fn project(
        &mut self,
        owner: ExprId,
        label: Label,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        // Before a dot, a capitalised name is a module even if it is a constructor too.
        let term = match self.item[owner].kind {
            ExprKind::Constructor(name)
                if self.find(Namespace::Value, name).is_some() =>
            {
                let module = self.variable(name, &Type::open(), self.item[owner].range);
                self.conclude(owner, module, &Type::open())
            }
            _ => self.synthesize(owner),
        };
        let name = match label.kind {
            LabelKind::Named(name) => name,
            LabelKind::Hole => return Analyzed(self.non_empty_hole(term, goal, range)),
            LabelKind::Blank | LabelKind::Malformed => {
                return Analyzed(self.mark(term, goal, range, ProblemKind::NeedsLabel));
            }
        };
        self.refer_to_member(
            self.item[self.item.bare(owner)].range,
            Namespace::Value,
            name,
            label.range,
        );
        let whole = self.ty_of(term);
        let row = if let TypeKind::List(row) = whole.kind() { row } else { &whole };
        let field = match (row.kind(), row.field(name)) {
            (TypeKind::Unknown, _) => Type::unknown(),
            (_, Some(field)) => field,
            (TypeKind::Tuple(..), None) => {
                self.report(
                    label.range,
                    ProblemKind::NoSuchLabel { label: name, ty: row.clone() },
                );
                return Analyzed(self.non_empty_hole(term, goal, range));
            }
            _ => {
                return Analyzed(self.mark(
                    term,
                    goal,
                    range,
                    ProblemKind::NotATuple(whole),
                ));
            }
        };
        let ty = if *row == whole { field } else { Type::list(field) };
        Synthesized(self.term(TermKind::Unary(UnaryOp::Project(name), term), ty, range))
    }

    /// Records a use of a member, if the text just checked at `owner` is itself a use of a name.
    pub(super) fn refer_to_member(
        &mut self,
        owner: TextRange,
        namespace: Namespace,
        name: Name,
        range: TextRange,
    ) {
        if let Some(index) = self.reference_ending(owner) {
            self.out.references.push(Reference {
                name,
                namespace,
                range,
                target: Target::Member(index),
            });
        }
    }

    pub(super) fn reference_ending(&self, range: TextRange) -> Option<usize> {
        let last = self.out.references.len().checked_sub(1)?;
        (self.out.references[last].range.end() == range.end()).then_some(last)
    }

    /// The sum that a constructor builds where `expected` is wanted, and its variant there.
    pub(super) fn find_variant(
        &mut self,
        name: Name,
        expected: &Type,
        range: TextRange,
    ) -> Option<(Type, Variant)> {
        let declared = self
            .resolve(Namespace::Constructor, name, range)
            .map(|found| found.ty);
        [Some(expected.clone()), declared]
            .into_iter()
            .flatten()
            .find_map(|sum| Some((sum.clone(), sum.variant(name)?)))
    }

    /// Whether a capitalised name stands for a module, which hides only built-in constructors.
    pub(super) fn names_module(&mut self, name: Name, expected: &Type) -> bool {
        expected.variant(name).is_none()
            && !self
                .find(Namespace::Constructor, name)
                .is_some_and(|found| found.is_declared)
            && self.find(Namespace::Value, name).is_some()
    }

    pub(super) fn constructor(
        &mut self,
        name: Name,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let expected =
            if let TypeKind::Arrow(_, result) = goal.kind() { result } else { goal };
        if self.names_module(name, expected) {
            return self.variable(name, goal, range);
        }
        match self.find_variant(name, expected, range) {
            Some((sum, Variant { payload: None, .. })) => {
                Synthesized(self.term(TermKind::Construct(name, None), sum, range))
            }
            Some((sum, Variant { payload: Some(payload), .. })) => {
                Synthesized(self.wrapper(Some(name), payload, range, |this, argument| {
                    this.term(TermKind::Construct(name, Some(argument)), sum, range)
                }))
            }
            None => Analyzed(self.undeclared(name, None, goal, range, range)),
        }
    }

    pub(super) fn construct(
        &mut self,
        name: Name,
        head: ExprId,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let head_range = self.item[head].range;
        match self.find_variant(name, goal, head_range) {
            Some((sum, Variant { payload: Some(payload), .. })) => {
                self.record(
                    head,
                    Type::arrow(payload.clone(), sum.clone()),
                    &Type::open(),
                );
                let argument = self.analyze(argument, &payload);
                Synthesized(self.term(
                    TermKind::Construct(name, Some(argument)),
                    sum,
                    range,
                ))
            }
            Some(_) => {
                let argument = self.synthesize(argument);
                let term = self.loose_construct(name, Some(argument), range);
                Analyzed(self.mark(
                    term,
                    goal,
                    range,
                    ProblemKind::Payload { constructor: name, expected: None },
                ))
            }
            None => {
                let argument = self.analyze(argument, &Type::unknown());
                Analyzed(self.undeclared(name, Some(argument), goal, head_range, range))
            }
        }
    }

    fn undeclared(
        &mut self,
        name: Name,
        payload: Option<TermId>,
        goal: &Type,
        head: TextRange,
        range: TextRange,
    ) -> TermId {
        self.report_unbound(Namespace::Constructor, name, head);
        let term = self.loose_construct(name, payload, range);
        self.non_empty_hole(term, goal, range)
    }

    /// A constructor at the type `+ C + ?`.
    fn loose_construct(
        &mut self,
        name: Name,
        payload: Option<TermId>,
        range: TextRange,
    ) -> TermId {
        let variants = vec![Variant {
            name,
            payload: payload.map(|payload| self.ty_of(payload)),
        }];
        self.term(
            TermKind::Construct(name, payload),
            Type::new(TypeKind::Sum { variants, open: true }),
            range,
        )
    }
}
