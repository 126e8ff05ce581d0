//! The rule for `let pattern = value`, which `module` shares.
//!
//! Types flow both ways. First the pattern gives the value a goal, and then the
//! type of the value gives the pattern's variables theirs:
//!
//! ```text
//! let (a: Float, b) = (1, 2)
//!     the goal of the value is   (Float, open)
//!     so its type is             (Float, Int)
//!     and so b is an             Int
//! ```

use filbert_syntax::{
    Name,
    ast::{ExprId, ExprKind, PatId, PatKind, TyId},
    deeper,
};

use super::ItemChecker;
use crate::{
    core::{LocalKind, PatternId, PatternKind, TermId},
    types::Type,
};

/// A `let`, with `let f(x): T = e` read as `let f = fun x -> (e : T)`.
#[derive(Clone, Copy)]
pub(super) struct LetParts {
    /// The pattern that is bound: `f`.
    pub pat: PatId,
    /// The `(x): T`, if the `let` defines a function in that way.
    pub header: Option<FunctionHeader>,
    /// The expression after the equals sign: `e`.
    pub value: ExprId,
}

/// The `(x): T` of `let f(x): T = e`.
#[derive(Clone, Copy)]
pub(super) struct FunctionHeader {
    param: PatId,
    result: Option<TyId>,
}

impl ItemChecker<'_> {
    /// Checks `let pat = value`, and leaves its variables in scope as locals of
    /// the given `kind`. Gives the core pattern and the term that it matches.
    ///
    /// `member_goal` is what the signature of an enclosing module asks of the
    /// value.
    pub(super) fn definition(
        &mut self,
        pat: PatId,
        value: ExprId,
        kind: LocalKind,
        member_goal: &Type,
    ) -> (PatternId, TermId) {
        let parts = self.read_let(pat, value);

        // The value is checked against what the pattern says. A signature only
        // fills in what that leaves open.
        let own_goal = if self.pattern_guides_value(parts) {
            self.pattern_goal(parts.pat)
        } else {
            Type::open()
        };
        let goal = own_goal.met_by(member_goal).unwrap_or(own_goal);
        let term = if self.is_recursive(parts, &goal) {
            let first_reference = self.out.references.len();
            let term = self.recursive_value(parts, &goal, kind);
            self.note_uses_by_siblings(parts, first_reference);
            term
        } else {
            self.let_value(parts, &goal)
        };

        // This looks names up, so it comes before the pattern can shadow them.
        let module = self.module_facts(value);

        // The pattern is checked against the type that the value turned out to
        // have.
        let (term, matched) = self.prepare_for_patterns(term, [parts.pat]);
        let depth = self.scope.depth();
        let pattern = self.whole_pattern(parts.pat, &matched, kind);
        if parts.header.is_some() {
            self.note_header_probes(pat, pattern);
        }
        self.require_coverage(&[pattern], &matched.known, self.item[parts.pat].range);

        // A variable that is bound to a whole module gives access to its types.
        if let Some(module) = module
            && let PatternKind::Bind(_) = self.out.patterns[pattern].kind
            && let &[variable] = self.scope.since(depth)
        {
            let definition = &mut self.out.definitions[variable];
            definition.members = Some(module.members);
            definition.shape = module.shape;
        }
        (pattern, term)
    }

    /// Takes a `let` apart. The parser reads the `f(x): T` of a function as an
    /// annotated pattern in which a variable is applied.
    fn read_let(&self, pat: PatId, value: ExprId) -> LetParts {
        let item = self.item;
        let mut call = item.bare_pat(pat);
        let mut result = None;
        if let PatKind::Annotate(inner, ty) = item[call].kind {
            call = item.bare_pat(inner);
            result = Some(ty);
        }

        if let PatKind::Apply { head, argument } = item[call].kind
            && let PatKind::Var(_) = item[item.bare_pat(head)].kind
        {
            let header = FunctionHeader { param: argument, result };
            return LetParts { pat: head, header: Some(header), value };
        }
        LetParts { pat, header: None, value }
    }

    /// Checks the value of a `let` against `goal`, in the current scope.
    pub(super) fn let_value(&mut self, parts: LetParts, goal: &Type) -> TermId {
        let Some(FunctionHeader { param, result }) = parts.header else {
            return self.analyze(parts.value, goal);
        };
        let range = self.item[param].range.cover(self.item[parts.value].range);
        let function = self.function(param, result, parts.value, goal, range);
        self.subsume(function, goal, range)
    }

    /// Whether the pattern of a `let` gives the value a goal.
    ///
    /// It is often better that it does not. In `let (w, h) = size`, the goal
    /// `(open, open)` would refuse a `size` of type `(w=Int, h=Int)`, whereas
    /// the pattern can be arranged to fit that type.
    fn pattern_guides_value(&self, parts: LetParts) -> bool {
        let item = self.item;
        let pat = &item[item.bare_pat(parts.pat)].kind;
        let value = &item[item.bare(parts.value)].kind;
        let value_can_adapt = match (pat, value) {
            // A tuple that is written out can be arranged to fit the pattern,
            // unless it has a label that the pattern lacks.
            (PatKind::Tuple(pat_fields), ExprKind::Tuple(value_fields)) => {
                let mut labels = value_fields.iter().filter_map(|field| field.name());
                labels.all(|label| {
                    pat_fields.iter().any(|field| field.name() == Some(label))
                })
            }
            // Any other value can be lifted to a singleton.
            (PatKind::Tuple(pat_fields), _) => pat_fields.len() == 1,
            _ => false,
        };
        value_can_adapt || self.has_annotation(parts.pat)
    }

    /// Whether a pattern has an annotation, other than under a constructor.
    fn has_annotation(&self, id: PatId) -> bool {
        let part_has_one = |part| deeper(|| self.has_annotation(part));
        match &self.item[self.item.bare_pat(id)].kind {
            PatKind::Annotate(..) => true,
            PatKind::Tuple(fields) => {
                fields.iter().any(|field| part_has_one(field.value))
            }
            PatKind::List(elements) => elements.iter().copied().any(part_has_one),
            PatKind::Cons(head, tail) => part_has_one(*head) || part_has_one(*tail),
            _ => false,
        }
    }

    /// The name that a pattern binds, if it is just a variable, apart from any
    /// brackets and annotations.
    pub(super) fn lone_variable(&self, pat: PatId) -> Option<Name> {
        match self.item[self.unannotated(pat)].kind {
            PatKind::Var(name) => Some(name),
            _ => None,
        }
    }

    /// The pattern inside any brackets and annotations.
    pub(super) fn unannotated(&self, pat: PatId) -> PatId {
        let mut pat = self.item.bare_pat(pat);
        while let PatKind::Annotate(inner, _) = self.item[pat].kind {
            pat = self.item.bare_pat(inner);
        }
        pat
    }
}
