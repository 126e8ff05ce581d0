//! What patterns say of their value, before the type of that value is known.
//!
//! This is synthesis for patterns. A variable says nothing, so the result is a
//! goal, with open parts:
//!
//! ```text
//! (a: Int, b)   says   (Int, open)
//! [true, x]     says   [Bool]
//! Some(x)       says   Option
//! ```

use filbert_syntax::{
    ast::{PatId, PatKind},
    deeper,
};

use super::{ItemChecker, pattern::MatchedValue};
use crate::{core::TermId, labels::Labels, namespace::Namespace, types::Type};

impl ItemChecker<'_> {
    /// The goal that a pattern sets for its value. This binds and reports
    /// nothing: the pattern is checked later, against the value's type.
    pub(super) fn pattern_goal(&mut self, id: PatId) -> Type {
        self.draft(|this| this.draft_pattern_goal(id))
    }

    /// The recursion behind [`Self::pattern_goal`], which runs in a draft.
    fn draft_pattern_goal(&mut self, id: PatId) -> Type {
        let item = self.item;
        deeper(|| match &item[id].kind {
            PatKind::Hole | PatKind::Wildcard | PatKind::Var(_) => Type::open(),
            PatKind::Parens(inner) | PatKind::Projector(_, inner) => {
                self.draft_pattern_goal(*inner)
            }
            PatKind::Annotate(_, ty) => self.written_type(*ty),
            PatKind::Literal(literal) => {
                match self.read_literal(literal, &Type::open()) {
                    Ok((_, ty)) => ty,
                    Err(_) => Type::open(),
                }
            }
            PatKind::Tuple(fields) => {
                let labels = Labels::new(&self.labels(fields));
                let goals =
                    fields.iter().map(|field| self.draft_pattern_goal(field.value));
                Type::tuple(labels, goals.collect())
            }
            PatKind::List(elements) => {
                let goals =
                    elements.iter().map(|&element| self.draft_pattern_goal(element));
                Type::list(goals.fold(Type::open(), merge_or_first))
            }
            PatKind::Cons(head, tail) => {
                let from_head = Type::list(self.draft_pattern_goal(*head));
                let from_tail = self.draft_pattern_goal(*tail);
                merge_or_first(from_head, from_tail)
            }
            PatKind::Constructor(name) => {
                match self.look_up(Namespace::Constructor, *name) {
                    Some(constructor) => constructor.ty,
                    None => Type::open(),
                }
            }
            PatKind::Apply { head, .. } => self.draft_pattern_goal(*head),
        })
    }

    /// Readies a term to be matched against `pats`. Gives the term to match,
    /// and its types as the patterns see them.
    ///
    /// A term of type `?` is cast to the ground type of the patterns, if they
    /// agree on one, as the rule for `case` in the paper's appendix casts its
    /// scrutinee. So a value of the wrong form shows as a failed cast.
    pub(super) fn prepare_for_patterns(
        &mut self,
        mut term: TermId,
        pats: impl IntoIterator<Item = PatId>,
    ) -> (TermId, MatchedValue) {
        let known = self.type_of(term);
        if known.is_unknown()
            && let Some(ground) = self.common_ground(pats)
        {
            term = self.cast(term, &ground);
        }
        (term, MatchedValue::new(self.type_of(term), known))
    }

    /// The ground type that all of `pats` match, or `?` if none of them says.
    fn common_ground(&mut self, pats: impl IntoIterator<Item = PatId>) -> Option<Type> {
        let mut common = Type::unknown();
        for pat in pats {
            let ground = self.pattern_goal(pat).closed().ground();
            common = common.merge(&ground)?;
        }
        Some(common)
    }
}

/// Merges what two parts of a list pattern say. If they conflict, the first
/// wins, and the second is marked when the pattern is checked.
fn merge_or_first(first: Type, second: Type) -> Type {
    first.merge(&second).unwrap_or(first)
}
