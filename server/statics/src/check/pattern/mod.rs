//! Checks a pattern against the type of its value, and binds its variables.
//!
//! A pattern that cannot match such a value is marked, as an expression is. It
//! is then checked against `?`, so that its variables are still in scope:
//! in `case 1 | [x] => x end`, the pattern is an error but the body is not.
//!
//! Core patterns hold no casts, other than at their variables. So each pattern
//! is checked against two types: see [`MatchedValue`].

mod probes;

use filbert_syntax::{
    Name, TextRange,
    ast::{self, Field, PatId, PatKind, TyId},
    deeper,
};
use rustc_hash::FxHashSet;

pub(super) use self::probes::PatternProbe;
use super::{ItemChecker, constructor::ConstructorType};
use crate::{
    core::{LocalKind, Pattern, PatternId, PatternKind},
    coverage::Coverage,
    fields::arrange,
    labels::Labels,
    namespace::Namespace,
    problem::ProblemKind,
    types::{Type, TypeKind},
};

/// The types of the value that a pattern is matched against.
///
/// When `x: Int` matches a value of type `?`, the value arrives at `x` with the
/// type `?`, but is known to be an `Int`. Binding `x` casts from one to the
/// other.
pub(super) struct MatchedValue {
    /// The type of the value in the core.
    pub arriving: Type,
    /// The type of the value in the surface language, which the nearest
    /// annotation overrides. A variable gets this type.
    pub known: Type,
    /// Whether the pattern is directly under an annotation.
    pub is_annotated: bool,
}

/// A pattern cannot match a value of the type that it was checked against.
struct PatternMisfit {
    /// What the pattern does match, as a goal.
    own_type: Type,
}

impl MatchedValue {
    pub fn new(arriving: Type, known: Type) -> Self {
        Self { arriving, known, is_annotated: false }
    }

    /// A value whose type is the same in the core and in the surface language.
    pub fn of_type(ty: &Type) -> Self {
        Self::new(ty.clone(), ty.clone())
    }

    /// A value of which nothing is known, and which every pattern fits.
    fn unknown() -> Self {
        Self::new(Type::unknown(), Type::unknown())
    }

    /// One part of the value. `select` finds the type of that part in the type
    /// of the whole. Where it finds none, the type of the part is `?`.
    pub fn part(&self, select: impl Fn(&Type) -> Option<Type>) -> Self {
        let arriving = select(&self.arriving).unwrap_or_else(Type::unknown);
        let known = select(&self.known).unwrap_or_else(Type::unknown);
        Self::new(arriving, known)
    }

    /// All that the two types tell of the value.
    fn best_type(&self) -> Type {
        self.known.merge(&self.arriving).unwrap_or_else(|| self.known.clone())
    }

    /// Fails unless a pattern of type `own_type` may match the value.
    fn admit(&self, own_type: Type) -> Result<(), PatternMisfit> {
        if own_type.is_consistent_with(&self.best_type()) {
            Ok(())
        } else {
            Err(PatternMisfit { own_type })
        }
    }
}

impl ItemChecker<'_> {
    /// Checks the pattern of a `fun`, a `fix` or a rule of a `case`. Its
    /// variables stay in scope, and get a warning if they go unused.
    pub(super) fn inner_pattern(&mut self, id: PatId, value: &MatchedValue) -> PatternId {
        let depth = self.scope.depth();
        let pattern = self.whole_pattern(id, value, LocalKind::Inner);
        self.expect_uses_since(depth);
        pattern
    }

    /// Checks a pattern that is not a part of another. Its variables stay in
    /// scope, as locals of the given `kind`.
    pub(super) fn whole_pattern(
        &mut self,
        id: PatId,
        value: &MatchedValue,
        kind: LocalKind,
    ) -> PatternId {
        let depth = self.scope.depth();
        self.pattern_locals = kind;
        let pattern = self.pattern(id, value);

        // In `(x, x)`, the second variable would silently hide the first.
        let mut names = FxHashSet::default();
        for id in self.locals_since(depth) {
            let local = &self.out.locals[id];
            if !names.insert(local.name) {
                self.report(local.range, ProblemKind::Duplicate("variable", local.name));
            }
        }
        pattern
    }

    /// Reports, at `range`, the values of type `ty` that no pattern matches.
    pub(super) fn require_coverage(
        &mut self,
        patterns: &[PatternId],
        ty: &Type,
        range: TextRange,
    ) {
        // This is costly, and a draft's problems are thrown away.
        if self.is_drafting {
            return;
        }
        let missed = Coverage::new(self.out.patterns.as_slice()).missed(patterns, ty);
        if !missed.is_empty() {
            self.report(range, ProblemKind::Inexhaustive(missed));
        }
    }

    /// Adds a pattern to the core, for a value that arrives with the type `ty`.
    pub(super) fn new_pattern(
        &mut self,
        kind: PatternKind,
        ty: &Type,
        range: TextRange,
    ) -> PatternId {
        self.out.patterns.alloc(Pattern { kind, ty: ty.clone(), range })
    }

    /// Checks a pattern or a part of one, and marks it if it does not fit.
    pub(super) fn pattern(&mut self, id: PatId, value: &MatchedValue) -> PatternId {
        self.pats.insert(id, value.known.clone());
        if let Some(lifted) = self.lift_pattern(id, value) {
            return lifted;
        }
        match deeper(|| self.check_pattern_form(id, value)) {
            Ok(pattern) => pattern,
            Err(misfit) => self.mark_pattern(id, value, misfit),
        }
    }

    fn mark_pattern(
        &mut self,
        id: PatId,
        value: &MatchedValue,
        misfit: PatternMisfit,
    ) -> PatternId {
        let range = self.item[id].range;
        let problem = ProblemKind::PatternMismatch {
            expected: value.best_type(),
            found: misfit.own_type.closed(),
        };
        self.report(range, problem);
        let kind = self.undecided(Some(id));
        self.new_pattern(kind, &value.arriving, range)
    }

    /// Applies the rule for the outermost form of a pattern. If that fails, it
    /// has bound nothing, so the pattern can be checked again.
    fn check_pattern_form(
        &mut self,
        id: PatId,
        value: &MatchedValue,
    ) -> Result<PatternId, PatternMisfit> {
        let item = self.item;
        let range = item[id].range;
        let kind = match item[id].kind {
            // These forms leave no node of their own in the core.
            PatKind::Parens(inner) | PatKind::Projector(_, inner) => {
                let pattern = self.pattern(inner, value);
                self.note_probe(id, pattern);
                return Ok(pattern);
            }
            PatKind::Annotate(inner, ty) => {
                return self.annotated_pattern(id, inner, ty, value);
            }

            PatKind::Hole => PatternKind::Hole,
            PatKind::Wildcard => PatternKind::Wildcard,
            PatKind::Var(name) => {
                PatternKind::Bind(self.define_variable(name, &value.known, range))
            }
            PatKind::Literal(ref literal) => {
                self.literal_pattern(literal, value, range)?
            }
            PatKind::Tuple(ref fields) => self.tuple_pattern(id, fields, value)?,
            PatKind::List(ref elements) => self.list_pattern(id, elements, value)?,
            PatKind::Cons(head, tail) => self.cons_pattern(id, head, tail, value)?,
            PatKind::Constructor(name) => {
                self.constructor_pattern(name, range, None, value, range)?
            }
            PatKind::Apply { head, argument } => {
                self.applied_pattern(head, argument, value, range)?
            }
        };
        Ok(self.new_pattern(kind, &value.arriving, range))
    }

    /// Checks the pattern `id`, which is `inner: annotation`.
    fn annotated_pattern(
        &mut self,
        id: PatId,
        inner: PatId,
        annotation: TyId,
        value: &MatchedValue,
    ) -> Result<PatternId, PatternMisfit> {
        // Try the annotation in a draft first. After a misfit it is read again,
        // and any problem in it would be reported twice.
        value.admit(self.pattern_goal(id))?;

        let annotated = MatchedValue {
            arriving: value.arriving.clone(),
            known: self.written_type(annotation),
            is_annotated: true,
        };
        Ok(self.pattern(inner, &annotated))
    }

    fn literal_pattern(
        &mut self,
        written: &ast::Literal,
        value: &MatchedValue,
        range: TextRange,
    ) -> Result<PatternKind, PatternMisfit> {
        match self.read_literal(written, &value.best_type()) {
            Ok((literal, ty)) => {
                value.admit(ty)?;
                Ok(PatternKind::Literal(literal))
            }
            Err(problem) => {
                self.report(range, problem);
                Ok(self.undecided(None))
            }
        }
    }

    /// Checks the pattern `id`, which is `(p, label=q, …)`. Its fields are
    /// arranged to fit the value, as those of an expression are to fit a goal.
    fn tuple_pattern(
        &mut self,
        id: PatId,
        fields: &[Field<PatId>],
        value: &MatchedValue,
    ) -> Result<PatternKind, PatternMisfit> {
        // Bad labels are reported only once the pattern is known to fit, as a
        // misfit is checked again.
        let written = self.draft(|this| this.labels(fields));
        let (labels, order) = match value.best_type().kind() {
            TypeKind::Tuple(labels, _)
                if let Some(order) = arrange(&written, *labels) =>
            {
                (*labels, order)
            }
            TypeKind::Unknown => (Labels::new(&written), (0..fields.len()).collect()),
            _ => return Err(self.misfit(id)),
        };
        self.labels(fields);

        // Variables are bound in the order written, wherever their fields go.
        let mut positions: Vec<_> = (0..order.len()).collect();
        positions.sort_by_key(|&position| order[position]);

        let mut parts = vec![None; order.len()];
        for (field, position) in fields.iter().zip(positions) {
            let field_value = value.part(|ty| field_type_at(ty, position));
            parts[position] = Some(self.pattern(field.value, &field_value));
        }
        Ok(PatternKind::Tuple(labels, parts.into_iter().flatten().collect()))
    }

    /// Checks the pattern `id`, which is `[p, q, …]`.
    fn list_pattern(
        &mut self,
        id: PatId,
        elements: &[PatId],
        value: &MatchedValue,
    ) -> Result<PatternKind, PatternMisfit> {
        let mut element = self.list_element(id, value)?;

        // If the value does not tell, the elements tell one another: in
        // `[true, x]`, the variable is a `Bool`.
        if element.known.is_unknown()
            && let Some(from_siblings) = self.pattern_goal(id).closed().matched_list()
            && from_siblings.is_consistent_with(&element.arriving)
        {
            element.known = from_siblings;
        }
        let parts = elements.iter().map(|&pat| self.pattern(pat, &element));
        Ok(PatternKind::List(parts.collect()))
    }

    /// Checks the pattern `id`, which is `head :: tail`.
    fn cons_pattern(
        &mut self,
        id: PatId,
        head: PatId,
        tail: PatId,
        value: &MatchedValue,
    ) -> Result<PatternKind, PatternMisfit> {
        let element = self.list_element(id, value)?;

        // The tail of a value of type `?` has the type `?`, rather than `[?]`.
        let known_tail = if value.known.is_unknown() {
            Type::unknown()
        } else {
            Type::list(element.known.clone())
        };
        let rest = MatchedValue::new(value.arriving.clone(), known_tail);

        let head = self.pattern(head, &element);
        let tail = self.pattern(tail, &rest);
        Ok(PatternKind::Cons(head, tail))
    }

    /// An element of the value that the list pattern `id` is matched against.
    /// It fails if the value is no list.
    fn list_element(
        &mut self,
        id: PatId,
        value: &MatchedValue,
    ) -> Result<MatchedValue, PatternMisfit> {
        if value.best_type().matched_list().is_none() {
            return Err(self.misfit(id));
        }
        Ok(value.part(Type::matched_list))
    }

    /// Checks `head(argument)`, in which the head should be a constructor.
    fn applied_pattern(
        &mut self,
        head: PatId,
        argument: PatId,
        value: &MatchedValue,
        range: TextRange,
    ) -> Result<PatternKind, PatternMisfit> {
        let head_range = self.item[head].range;
        match self.item[self.item.bare_pat(head)].kind {
            PatKind::Constructor(name) => {
                self.constructor_pattern(name, head_range, Some(argument), value, range)
            }
            // `?(x)` is unfinished rather than wrong.
            PatKind::Hole => Ok(self.undecided(Some(argument))),
            _ => {
                self.report(head_range, ProblemKind::NotAConstructor);
                Ok(self.undecided(Some(argument)))
            }
        }
    }

    /// Checks `Name` or `Name(argument)`.
    fn constructor_pattern(
        &mut self,
        name: Name,
        name_range: TextRange,
        argument: Option<PatId>,
        value: &MatchedValue,
        range: TextRange,
    ) -> Result<PatternKind, PatternMisfit> {
        let value_type = value.best_type();
        let Some(ConstructorType { payload, sum }) =
            self.resolve_constructor(name, &value_type, name_range)
        else {
            self.report_unbound(Namespace::Constructor, name, name_range);
            return Ok(self.undecided(argument));
        };
        if !sum.is_consistent_with(&value_type) {
            // Checking the misfit again records this use of the name again.
            self.out.references.pop();
            return Err(PatternMisfit { own_type: sum });
        }

        match (argument, payload) {
            (None, None) => Ok(PatternKind::Construct(name, None)),
            (Some(argument), Some(payload)) => {
                // The constructor tells the type of its payload, even if the
                // type of the value does not.
                let mut payload_value = value.part(|ty| ty.variant(name)?.payload);
                payload_value.known = payload;
                let part = self.pattern(argument, &payload_value);
                Ok(PatternKind::Construct(name, Some(part)))
            }
            (_, expected) => {
                self.report(range, ProblemKind::Payload { constructor: name, expected });
                Ok(self.undecided(argument))
            }
        }
    }

    /// The failure of the pattern `id` to fit its value.
    fn misfit(&mut self, id: PatId) -> PatternMisfit {
        PatternMisfit { own_type: self.pattern_goal(id) }
    }

    /// A pattern that no value either matches or fails, to stand for one that
    /// is wrong or unfinished. It binds the variables of `contents`.
    fn undecided(&mut self, contents: Option<PatId>) -> PatternKind {
        match contents {
            Some(id) => PatternKind::Marked(self.pattern(id, &MatchedValue::unknown())),
            None => PatternKind::Hole,
        }
    }
}

/// The type of the field at `position`, if `ty` is a tuple type that has one.
fn field_type_at(ty: &Type, position: usize) -> Option<Type> {
    let TypeKind::Tuple(_, fields) = ty.kind() else { return None };
    fields.get(position).cloned()
}
