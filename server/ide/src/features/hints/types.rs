//! The hints with the types of variables that have no annotation.

use filbert_syntax::{
    TextRange,
    ast::{Item, PatKind},
};

use super::{Hint, collector::HintCollector};
use crate::document::text::cut;

/// The columns of a type hint. It is short, since it stands inside its line.
const TYPE_WIDTH: usize = 40;

impl HintCollector<'_> {
    /// Adds the known type of each variable that is bound without an
    /// annotation.
    pub(super) fn add_types(&mut self, index: usize) {
        let item = &self.live.analysis.program.items[index];
        let syntax = &item.checked.syntax;
        for (id, ty) in item.checked.pats.iter() {
            let pattern = &syntax[id];
            let offset = pattern.range.end() + item.start;
            let is_wanted = matches!(pattern.kind, PatKind::Var(_))
                && !ty.is_unknown()
                && self.view.contains_inclusive(offset)
                && takes_annotation(syntax, pattern.range);
            if is_wanted {
                let ty = self.scopes.shown(ty, offset);
                let label = cut(&format!(": {ty}"), TYPE_WIDTH);
                self.hints.push(Hint { offset, label, tooltip: None, is_type: true });
            }
        }
    }
}

/// Whether an annotation would make sense after the variable at a range. It
/// would not inside an annotated pattern, or after the `f` of `let f(x) = …`.
fn takes_annotation(syntax: &Item, variable: TextRange) -> bool {
    let mut around =
        syntax.pats.values().filter(|pat| pat.range.contains_range(variable));
    around.all(|pat| match pat.kind {
        PatKind::Annotate(..) => false,
        PatKind::Apply { head, .. } => syntax[head].range != variable,
        _ => true,
    })
}
