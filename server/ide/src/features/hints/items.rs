//! The hints with the verdicts of tests, and the values of top-level items.
//!
//! A verdict and a result are what the user ran the program for, so they have
//! their full width even on a long line.

use std::ops::RangeInclusive;

use filbert_dynamics::{Pause, Value, Verdict};
use filbert_statics::core::{Core, Role, TermId, TermKind, UnaryOp};
use unicode_width::UnicodeWidthStr;

use super::collector::HintCollector;
use crate::{
    document::text::{counted, cut},
    features::{diagnostics::test_message, unequal_sides},
    live::{Live, display::effort},
};

/// Resuming gets a hint of its own if it saved this many steps. Fewer take too
/// little time to notice.
const NOTABLE_STEPS: u64 = 100_000;

/// The columns of a test's tooltip, which has room for both of its sides.
const TOOLTIP_WIDTH: usize = 700;

impl HintCollector<'_> {
    /// Adds the verdict of each test in some items.
    pub(super) fn add_tests(&mut self, items: &RangeInclusive<usize>) {
        let outcome = self.live.outcome;
        for test in outcome.tests_where(|item, _| items.contains(&item)) {
            let Some(offset) = self.line_end_in_view(test.range.end()) else { continue };
            let label = match (test.verdict, test.sides) {
                (Verdict::Passed, _) => "✓".into(),
                (Verdict::Failed, Some(sides)) => {
                    let width = self.live.settings.width.saturating_sub("✗ ".width());
                    format!("✗ {}", unequal_sides::in_short(outcome, sides, width))
                }
                (Verdict::Failed, None) => "✗".into(),
                (Verdict::Indeterminate, _) => "?".into(),
            };
            let tooltip = cut(&test_message(outcome, &test), TOOLTIP_WIDTH);
            self.add_whole(offset, &label, Some(tooltip));
        }
    }

    /// Adds the value of a top-level item.
    pub(super) fn add_item(&mut self, index: usize) {
        let outcome = self.live.outcome;
        let item = &self.live.analysis.program.items[index];
        let Some(offset) = self.line_end_in_view(item.range().end()) else { return };
        let Some(label) = self.item_label(index) else { return };

        // The result is worth showing even if it is just a hole, but not if it
        // would only repeat an error.
        if let [value] = outcome.values(index)
            && (item.checked.core.role == Role::Definition || self.line(offset).has_error)
            && self.is_evident(offset, value)
        {
            return;
        }

        if item.checked.core.role == Role::Definition {
            return self.add(offset, &label, None);
        }

        // What resuming saved is told once, at the program's result.
        let is_result = item.checked.core.role == Role::Result;
        let Some(saved) = outcome.saved_steps.filter(|_| is_result) else {
            self.add_whole(offset, &label, None);
            return;
        };
        self.add_whole(offset, &label, Some(effort(outcome)));
        if saved >= NOTABLE_STEPS {
            let label = format!("resumed, saving {}", counted(saved, "step"));
            self.add(offset, &label, Some(effort(outcome)));
        }
    }

    /// What to show after an item, unless that would tell the user nothing.
    fn item_label(&self, index: usize) -> Option<String> {
        let outcome = self.live.outcome;
        let item = &self.live.analysis.program.items[index];
        let core = &item.checked.core;
        let is_test = matches!(core[core.root].kind, TermKind::Test { .. });
        let values = outcome.values(index);

        match (core.role, outcome.pause(index)) {
            (_, Some(Pause::Running)) => Some("running…".into()),
            (Role::Declaration, _) => None,
            (Role::Definition, None) if defines_literal(core) => None,
            (Role::Definition, _) => self.definition_label(index),
            // A test's verdict says it all.
            (_, None) if is_test => None,
            // A file may end without a result.
            (_, None) if item.range().is_empty() => None,
            (Role::Cell, None) if is_unit(&values[0]) => None,
            _ => Some(format!("⇒ {}", self.print(&values[0]))),
        }
    }

    /// The values that a definition binds, apart from functions: `= 3`, or
    /// `a = 1, b = 2`.
    fn definition_label(&self, index: usize) -> Option<String> {
        let Live { analysis, outcome, .. } = self.live;

        // The name goes without saying if it is the only one, and on this line.
        let span = analysis.program.items[index].range();
        let is_one_line =
            analysis.lines.line(span.start()) == analysis.lines.line(span.end());
        let is_name_evident = is_one_line && outcome.values(index).len() == 1;

        let mut parts = Vec::new();
        for binding in outcome.definitions(index) {
            if binding.value.is_function() {
                continue;
            }
            let value = self.print(binding.value);
            if is_name_evident {
                parts.push(format!("= {value}"));
            } else {
                parts.push(format!("{} = {value}", binding.name));
            }
        }
        if parts.is_empty() { None } else { Some(parts.join(", ")) }
    }
}

/// Whether a value is `()`.
fn is_unit(value: &Value) -> bool {
    value.labels().is_some_and(|labels| labels.width() == 0)
}

/// Whether a definition's value is there to be read in the text, as it is in
/// `let xs = [1, -2] in`.
fn defines_literal(core: &Core) -> bool {
    let value = match core[core.root].kind {
        TermKind::Let { value, .. } => value,
        _ => core.root,
    };
    is_literal(core, value)
}

/// Whether a term's value is there to be read in its text, as in `[1, -2]`.
pub(super) fn is_literal(core: &Core, term: TermId) -> bool {
    // A worklist, since a literal may nest deeper than the stack allows.
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        let kind = &core[term].kind;
        match kind {
            TermKind::Literal(_)
            | TermKind::Tuple(..)
            | TermKind::List(_)
            | TermKind::Construct(..)
            | TermKind::Cast(_)
            | TermKind::Unary(UnaryOp::Negate(_), _) => {
                kind.for_each_child(|child| pending.push(child));
            }
            _ => return false,
        }
    }
    true
}
