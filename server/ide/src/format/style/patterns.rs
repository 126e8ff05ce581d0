//! The style of patterns. They break only between the parts of a tuple or a
//! list.

use filbert_syntax::ast::{Pat, PatKind};

use super::Planner;

impl Planner<'_> {
    /// Plans one pattern, but not its children.
    pub(super) fn plan_pattern(&mut self, pattern: &Pat) {
        let item = self.item;
        let range = pattern.range;
        match &pattern.kind {
            PatKind::Tuple(fields) => {
                self.plan_fields(range, fields, |id| item[id].range)
            }
            PatKind::List(elements) => {
                let elements: Vec<_> =
                    elements.iter().map(|&id| item[id].range).collect();
                self.plan_elements(range, &elements);
            }
            // `Some(x)` and `x: Int`
            &PatKind::Apply { head: left, .. } | &PatKind::Annotate(left, _) => {
                self.tighten(self.word_after(item[left].range))
            }
            // `-1` and `^^probe(x)`
            PatKind::Literal(_) | PatKind::Projector(..)
                if self.word_count(range) > 1 =>
            {
                self.tighten(self.first_word(range) + 1)
            }
            _ => {}
        }
    }
}
