//! The style of `let`, `module` and `type`.
//!
//! A definition that is too long breaks after its `=` and before its `in`,
//! unless it can hug its value:
//!
//! ```text
//! let total =             let sizes = [
//!   a_long_sum              a_long_list
//! in                      ] in
//! ```

use filbert_syntax::ast::{Statement, StatementKind, Ty, TyKind};

use super::{Planner, expressions::Hug};
use crate::format::plan::{Indent, When};

impl Planner<'_> {
    /// Plans a statement, but not the expressions and types in it.
    pub(super) fn plan_statement(&mut self, statement: &Statement) {
        let item = self.item;
        let (value, hug) = match statement.kind {
            StatementKind::Let { value, .. } | StatementKind::Module { value, .. } => {
                (item[value].range, self.hug_of(value))
            }
            StatementKind::Alias { ty, .. } => {
                (item[ty].range, self.hug_of_type(&item[ty]))
            }
            _ => return,
        };

        let group = self.add_group_for(statement.range);
        self.plan.groups[group].hug_end = hug.map(|hug| hug.end);
        self.allow_break_before(value, group, Indent::Deeper, When::Unhugged);

        // A member of a module has no `in` of its own.
        let last = self.last_word(statement.range);
        if self.text_of(last) == "in" && last >= self.word_after(value) {
            let when = hug.map_or(When::Broken, |hug| hug.closer_breaks);
            self.plan.allow_break(last, group, Indent::Same, when);
        }
    }

    /// How a type can be hugged. Only a type in brackets or braces can be.
    fn hug_of_type(&self, ty: &Ty) -> Option<Hug> {
        match ty.kind {
            TyKind::Parens(_) | TyKind::Signature(_) => {
                Some(Hug::of_brackets(self.first_word(ty.range)))
            }
            _ => None,
        }
    }
}
