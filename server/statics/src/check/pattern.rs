//! Patterns.

use filbert_syntax::{
    Name, TextRange,
    ast::{Field, PatId, PatKind},
    deeper,
};
use rustc_hash::FxHashSet;

use super::{ItemChecker, data::arrange};
use crate::{
    Labels, Namespace, ProblemKind, Type, TypeKind, Variant,
    core::{LocalKind, Pattern, PatternId, PatternKind, TermId},
    coverage::Coverage,
};

/// The types of the value that a pattern meets.
#[derive(Clone)]
struct Subject {
    /// Its type in the core, where patterns cast nothing.
    arriving: Type,
    /// What the rules of the surface language take it to be: the nearest annotation, if any.
    known: Type,
    is_annotated: bool,
}

impl Subject {
    fn unknown() -> Self {
        Self {
            arriving: Type::unknown(),
            known: Type::unknown(),
            is_annotated: false,
        }
    }

    fn part(&self, part: impl Fn(&Type) -> Option<Type>) -> Self {
        let [arriving, known] = [&self.arriving, &self.known]
            .map(|ty| part(ty).unwrap_or_else(Type::unknown));
        Self { arriving, known, is_annotated: false }
    }

    /// All that is known of the value.
    fn ty(&self) -> Type {
        self.known.merge(&self.arriving).unwrap_or_else(|| self.known.clone())
    }
}

impl ItemChecker<'_> {
    pub(super) fn new_pattern(
        &mut self,
        kind: PatternKind,
        ty: &Type,
        range: TextRange,
    ) -> PatternId {
        self.out.patterns.alloc(Pattern { kind, ty: ty.clone(), range })
    }

    pub(super) fn tuple_pattern(
        &mut self,
        labels: Labels,
        parts: Vec<PatternId>,
        range: TextRange,
    ) -> PatternId {
        let ty = Type::tuple(
            labels,
            parts.iter().map(|&part| self.out.patterns[part].ty.clone()).collect(),
        );
        self.new_pattern(PatternKind::Tuple(labels, parts), &ty, range)
    }

    /// The pattern of a function or a rule.
    pub(super) fn inner_pattern(
        &mut self,
        id: PatId,
        arriving: &Type,
        known: &Type,
    ) -> PatternId {
        let depth = self.scope.depth();
        let pattern = self.whole_pattern(id, arriving, known, LocalKind::Inner);
        self.watch_since(depth);
        pattern
    }

    /// Leaves the pattern's variables in scope.
    pub(super) fn whole_pattern(
        &mut self,
        id: PatId,
        arriving: &Type,
        known: &Type,
        kind: LocalKind,
    ) -> PatternId {
        let depth = self.scope.depth();
        self.binding = kind;
        let subject = Subject {
            arriving: arriving.clone(),
            known: known.clone(),
            is_annotated: false,
        };
        let pattern = self.pattern(id, &subject);
        let mut names = FxHashSet::default();
        for local in self.locals_since(depth) {
            let (name, range) =
                (self.out.locals[local].name, self.out.locals[local].range);
            if !names.insert(name) {
                self.report(range, ProblemKind::Duplicate("variable", name));
            }
        }
        pattern
    }

    pub(super) fn require_coverage(
        &mut self,
        patterns: &[PatternId],
        ty: &Type,
        range: TextRange,
    ) {
        if self.is_drafting {
            return;
        }
        let missed = Coverage::new(&self.out.patterns.0).missed(patterns, ty);
        if !missed.is_empty() {
            self.report(range, ProblemKind::Inexhaustive(missed));
        }
    }

    /// Casts a value of unknown type to the ground type of its patterns, if they agree on one.
    pub(super) fn cast_to_ground_of(
        &mut self,
        term: TermId,
        pats: impl IntoIterator<Item = PatId>,
    ) -> TermId {
        if !self.ty_of(term).is_unknown() {
            return term;
        }
        let ground = pats.into_iter().try_fold(Type::unknown(), |ground, pat| {
            ground.merge(&self.shape(pat).closed().ground())
        });
        ground.map_or(term, |ground| self.cast(term, &ground))
    }

    pub(super) fn has_annotation(&self, id: PatId) -> bool {
        let has = |id| deeper(|| self.has_annotation(id));
        match &self.item[self.item.bare_pat(id)].kind {
            PatKind::Annotate(..) => true,
            PatKind::Tuple(fields) => fields.iter().any(|field| has(field.value)),
            PatKind::List(elements) => elements.iter().copied().any(has),
            PatKind::Cons(head, tail) => has(*head) || has(*tail),
            _ => false,
        }
    }

    /// What the pattern says of its value by itself, as a goal.
    pub(super) fn shape(&mut self, id: PatId) -> Type {
        self.draft(|this| this.raw_shape(id))
    }

    fn raw_shape(&mut self, id: PatId) -> Type {
        let item = self.item;
        let merge = |a: Type, b: Type| a.merge(&b).unwrap_or(a);
        deeper(|| match &item[id].kind {
            PatKind::Hole | PatKind::Wildcard | PatKind::Var(_) => Type::open(),
            PatKind::Parens(inner) | PatKind::Projector(_, inner) => {
                self.raw_shape(*inner)
            }
            PatKind::Annotate(_, ty) => self.ty(*ty),
            PatKind::Literal(literal) => self
                .literal(literal, &Type::open())
                .map_or(Type::open(), |(_, ty)| ty),
            PatKind::Tuple(fields) => {
                let labels = Labels::new(&self.labels(fields));
                Type::tuple(
                    labels,
                    fields.iter().map(|field| self.raw_shape(field.value)).collect(),
                )
            }
            PatKind::List(elements) => Type::list(
                elements.iter().map(|&e| self.raw_shape(e)).fold(Type::open(), merge),
            ),
            PatKind::Cons(head, tail) => {
                merge(Type::list(self.raw_shape(*head)), self.raw_shape(*tail))
            }
            PatKind::Constructor(name) => self
                .find(Namespace::Constructor, *name)
                .map_or(Type::open(), |found| found.ty),
            PatKind::Apply { head, .. } => self.raw_shape(*head),
        })
    }

    fn pattern(&mut self, id: PatId, subject: &Subject) -> PatternId {
        let range = self.item[id].range;
        self.pats.insert(id, subject.known.clone());
        if let Some(labels) = self.lifts_to(id, subject) {
            let field = self.pattern(id, &subject.part(|ty| ty.matched_tuple(1)?.pop()));
            return self.new_pattern(
                PatternKind::Tuple(labels, vec![field]),
                &subject.arriving,
                range,
            );
        }
        deeper(|| self.pattern_rule(id, subject)).unwrap_or_else(|found| {
            self.report(
                range,
                ProblemKind::PatternMismatch {
                    expected: subject.ty(),
                    found: found.closed(),
                },
            );
            let inner = self.pattern(id, &Subject::unknown());
            self.new_pattern(PatternKind::Marked(inner), &subject.arriving, range)
        })
    }

    /// Against `(l=T)`, the variable `l` and a pattern of another shape match the field.
    fn lifts_to(&mut self, id: PatId, subject: &Subject) -> Option<Labels> {
        let TypeKind::Tuple(labels, fields) = subject.known.kind() else { return None };
        let label = labels
            .iter()
            .next()
            .filter(|_| fields.len() == 1 && !subject.is_annotated)??;
        let lifts = match &self.item[id].kind {
            PatKind::Parens(_)
            | PatKind::Projector(..)
            | PatKind::Hole
            | PatKind::Wildcard => false,
            PatKind::Var(name) => *name == label,
            PatKind::Tuple(written) => written.len() != 1,
            _ => !self.shape(id).is_consistent_with(&subject.known),
        };
        lifts.then_some(*labels)
    }

    /// Fails, having bound nothing, with the pattern's own type if the subject cannot have it.
    fn pattern_rule(&mut self, id: PatId, subject: &Subject) -> Result<PatternId, Type> {
        let item = self.item;
        let range = item[id].range;
        let require = |ty: Type| {
            if ty.is_consistent_with(&subject.ty()) { Ok(ty) } else { Err(ty) }
        };
        let kind = match &item[id].kind {
            PatKind::Parens(inner) | PatKind::Projector(_, inner) => {
                return Ok(self.pattern(*inner, subject));
            }
            PatKind::Annotate(inner, ty) => {
                require(self.shape(id))?;
                let annotated = Subject {
                    arriving: subject.arriving.clone(),
                    known: self.ty(*ty),
                    is_annotated: true,
                };
                return Ok(self.pattern(*inner, &annotated));
            }
            PatKind::Hole => PatternKind::Hole,
            PatKind::Wildcard => PatternKind::Wildcard,
            PatKind::Var(name) => PatternKind::Bind(self.define_variable(
                *name,
                range,
                subject.known.clone(),
            )),
            PatKind::Literal(literal) => match self.literal(literal, &subject.ty()) {
                Ok((literal, ty)) => {
                    require(ty).map(|_| PatternKind::Literal(literal))?
                }
                Err(problem) => self.marked(problem, None, range),
            },
            PatKind::Tuple(fields) => self.tuple_rule(id, fields, subject)?,
            PatKind::List(elements) => {
                subject.ty().matched_list().ok_or_else(|| self.shape(id))?;
                let element = self.element(id, subject);
                PatternKind::List(
                    elements.iter().map(|&pat| self.pattern(pat, &element)).collect(),
                )
            }
            PatKind::Cons(head, tail) => {
                subject.ty().matched_list().ok_or_else(|| self.shape(id))?;
                let element = subject.part(Type::matched_list);
                let rest = Subject {
                    known: Type::list(element.known.clone()),
                    is_annotated: false,
                    ..subject.clone()
                };
                // Nothing is known of the tail of an unknown value, so using it checks nothing twice.
                let rest = if subject.known.is_unknown() {
                    Subject { known: Type::unknown(), ..rest }
                } else {
                    rest
                };
                PatternKind::Cons(
                    self.pattern(*head, &element),
                    self.pattern(*tail, &rest),
                )
            }
            PatKind::Constructor(name) => {
                self.constructor_rule(*name, range, None, subject, range)?
            }
            PatKind::Apply { head, argument } => match item[item.bare_pat(*head)].kind {
                PatKind::Constructor(name) => self.constructor_rule(
                    name,
                    item[*head].range,
                    Some(*argument),
                    subject,
                    range,
                )?,
                PatKind::Hole => {
                    PatternKind::Marked(self.pattern(*argument, &Subject::unknown()))
                }
                _ => self.marked(
                    ProblemKind::NotAConstructor,
                    Some(*argument),
                    item[*head].range,
                ),
            },
        };
        Ok(self.new_pattern(kind, &subject.arriving, range))
    }

    /// The subject of a list's elements, which refine one another.
    fn element(&mut self, list: PatId, subject: &Subject) -> Subject {
        let mut element = subject.part(Type::matched_list);
        if element.known.is_unknown()
            && let Some(siblings) = self.shape(list).closed().matched_list()
            && siblings.is_consistent_with(&element.arriving)
        {
            element.known = siblings;
        }
        element
    }

    fn marked(
        &mut self,
        problem: ProblemKind,
        inner: Option<PatId>,
        range: TextRange,
    ) -> PatternKind {
        self.report(range, problem);
        self.undecided(inner)
    }

    fn undecided(&mut self, inner: Option<PatId>) -> PatternKind {
        inner.map_or(PatternKind::Hole, |inner| {
            PatternKind::Marked(self.pattern(inner, &Subject::unknown()))
        })
    }

    fn tuple_rule(
        &mut self,
        id: PatId,
        fields: &[Field<PatId>],
        subject: &Subject,
    ) -> Result<PatternKind, Type> {
        let written = self.draft(|this| this.labels(fields));
        let (labels, order) = match subject.ty().kind() {
            TypeKind::Tuple(labels, _) => {
                (*labels, arrange(&written, *labels).ok_or_else(|| self.shape(id))?)
            }
            TypeKind::Unknown => (Labels::new(&written), (0..fields.len()).collect()),
            _ => return Err(self.shape(id)),
        };
        self.labels(fields);
        let mut places: Vec<_> = order.into_iter().enumerate().collect();
        // Variables are bound in the order written, wherever their fields go.
        places.sort_by_key(|&(_, index)| index);
        let field = |ty: &Type, place: usize| match ty.kind() {
            TypeKind::Tuple(_, types) => types.get(place).cloned(),
            _ => None,
        };
        let mut parts: Vec<_> = (places.into_iter())
            .map(|(place, index)| {
                (
                    place,
                    self.pattern(
                        fields[index].value,
                        &subject.part(|ty| field(ty, place)),
                    ),
                )
            })
            .collect();
        parts.sort_by_key(|&(place, _)| place);
        Ok(PatternKind::Tuple(labels, parts.into_iter().map(|(_, part)| part).collect()))
    }

    fn constructor_rule(
        &mut self,
        name: Name,
        head: TextRange,
        argument: Option<PatId>,
        subject: &Subject,
        range: TextRange,
    ) -> Result<PatternKind, Type> {
        let expected = subject.ty();
        let Some((sum, Variant { payload, .. })) =
            self.find_variant(name, &expected, head)
        else {
            self.report_unbound(Namespace::Constructor, name, head);
            return Ok(self.undecided(argument));
        };
        if !sum.is_consistent_with(&expected) {
            self.out.references.pop();
            return Err(sum);
        }
        Ok(match (argument, payload) {
            (None, None) => PatternKind::Construct(name, None),
            (Some(argument), Some(known)) => {
                let inner = Subject {
                    known,
                    ..subject.part(|ty| ty.variant(name)?.payload)
                };
                PatternKind::Construct(name, Some(self.pattern(argument, &inner)))
            }
            (_, expected) => self.marked(
                ProblemKind::Payload { constructor: name, expected },
                argument,
                range,
            ),
        })
    }
}
