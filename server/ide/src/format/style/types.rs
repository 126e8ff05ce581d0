//! The style of types. They break between the fields of a tuple, the variants
//! of a sum and the members of a signature.

use filbert_syntax::{
    TextRange,
    ast::{SignatureItem, Ty, TyId, TyKind},
};

use super::Planner;
use crate::format::plan::{Indent, When, WordIndex};

impl Planner<'_> {
    /// Plans one type, but not its children.
    pub(super) fn plan_type(&mut self, ty: &Ty) {
        let item = self.item;
        let range = ty.range;
        if range.is_empty() {
            return;
        }

        match &ty.kind {
            TyKind::Tuple(fields) => self.plan_fields(range, fields, |id| item[id].range),
            &TyKind::Apply { head, .. } => {
                self.tighten(self.word_after(item[head].range))
            }
            TyKind::Projector(..) => self.tighten(self.first_word(range) + 1),
            &TyKind::Project(owner, _) => {
                self.tighten_projection(range, item[owner].range)
            }
            TyKind::Sum(variants) => self.plan_sum(range, variants),
            TyKind::Signature(members) => {
                let starts: Vec<_> =
                    members.iter().map(|member| self.keyword_of(member)).collect();
                self.plan_members(self.first_word(range), &starts);
            }
            _ => {}
        }
    }

    /// A sum breaks before the `+` of each variant after the first.
    fn plan_sum(&mut self, range: TextRange, variants: &[TyId]) {
        let group = self.add_group_for(range);
        for &variant in variants.iter().skip(1) {
            let plus = self.first_word(self.item[variant].range) - 1;
            self.plan.allow_break(plus, group, Indent::Hanging, When::Broken);
        }
    }

    /// The `let` or `type` with which a member of a signature starts.
    fn keyword_of(&self, member: &SignatureItem) -> WordIndex {
        let after_keyword = match *member {
            SignatureItem::Value(pattern) => self.item[pattern].range,
            SignatureItem::Alias { binder, .. } => binder.range,
        };
        self.first_word(after_keyword) - 1
    }
}
