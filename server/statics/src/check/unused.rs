//! The warning about a variable that nothing uses.
//!
//! A function that only calls itself is unused. One that is called by another
//! function of the same `let` is not.

use filbert_syntax::{
    TextRange,
    ast::{ExprKind, PatKind},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ItemChecker, definition::LetParts};
use crate::{info::Target, namespace::Namespace, problem::ProblemKind};

impl ItemChecker<'_> {
    /// Warns about the variables that were expected to be used and are not.
    /// Top-level variables are left to
    /// [`Program::unused`](crate::program::Program::unused).
    pub(super) fn report_unused(&mut self) {
        let mut used = FxHashSet::default();
        for reference in &self.out.references {
            if let Target::Local(id) = reference.target {
                used.insert(id);
            }
        }

        // In `(x, x)` the first variable cannot be used, as its error says.
        let problems = self.out.problems.iter();
        let repeated: FxHashSet<_> = problems
            .filter_map(|problem| problem.kind.repeated_variable())
            .collect();

        for id in std::mem::take(&mut self.out.must_use) {
            let definition = &self.out.definitions[id];
            let is_variable = definition.namespace() == Namespace::Value;
            if is_variable
                && !used.contains(&id)
                && !self.used_by_siblings.contains(&definition.range)
                && !repeated.contains(&definition.name)
                && !definition.name.as_str().starts_with('_')
            {
                self.report(definition.range, ProblemKind::Unused(definition.name));
            }
        }
    }

    /// Notes the variables of a recursive `let` that its other functions use.
    /// The references in its value are those from `first_reference` on.
    pub(super) fn note_uses_by_siblings(
        &mut self,
        parts: LetParts,
        first_reference: usize,
    ) {
        let functions = self.functions_of(parts);
        if functions.is_empty() {
            return;
        }
        for reference in &self.out.references[first_reference..] {
            let Target::Local(id) = reference.target else { continue };
            let variable = self.out.definitions[id].range;
            let later =
                functions.partition_point(|it| it.pattern.end() <= variable.start());
            let Some(function) = functions.get(later) else { continue };
            if function.pattern.contains_range(variable)
                && !function.value.contains_range(reference.range)
            {
                self.used_by_siblings.insert(variable);
            }
        }
    }

    /// The functions of `let (a, b) = (fun …, fun …)`. Any other `let` has
    /// none.
    fn functions_of(&self, parts: LetParts) -> Vec<Function> {
        let item = self.item;
        let pat = &item[self.unannotated(parts.pat)].kind;
        let value = &item[item.bare(parts.value)].kind;
        let (PatKind::Tuple(pats), ExprKind::Tuple(values)) = (pat, value) else {
            return Vec::new();
        };

        // Labels may pair the two tuples in another order.
        let labelled: FxHashMap<_, _> = values
            .iter()
            .filter_map(|field| Some((field.name()?, field)))
            .collect();
        let mut functions = Vec::new();
        for (pat, in_place) in pats.iter().zip(values) {
            let by_label = pat.name().and_then(|label| labelled.get(&label).copied());
            let value = by_label.unwrap_or(in_place).value;
            functions.push(Function {
                pattern: item[pat.value].range,
                value: item[value].range,
            });
        }
        functions
    }
}

/// Where one of the functions of a `let` is named, and where it is written.
struct Function {
    pattern: TextRange,
    value: TextRange,
}
