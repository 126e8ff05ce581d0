//! Inlay hints: closures at holes, and the values of items, probes and tests.
//!
//! Hints about values go at the end of their line, so that they never push the
//! code aside. Here each is in guillemets:
//!
//! ```text
//! let rate = 2 + 1 in                «= 3»
//! let f = fun n -> n * rate + ? in   «1:1 n = 4»
//! test rate == 2 end;                «✗ 3 ≠ 2»
//! f(4)                               «⇒ 12 + ?1:1»
//! ```

use std::ops::RangeInclusive;

use filbert_dynamics::{Pause, Value, Verdict};
use filbert_statics::{
    TypeScopes,
    core::{Core, Role, TermKind, UnaryOp},
};
use filbert_syntax::{
    TextRange, TextSize,
    ast::{Item, PatKind},
};
use unicode_width::UnicodeWidthStr;

use super::{diagnostics::test_message, unequal_sides};
use crate::{
    document::text::{counted, cut},
    live::{
        Live,
        display::{BYTES_PER_COLUMN, COLUMNS_PER_ENTRY, effort, instance_summary},
        selection,
    },
};

/// Resuming gets a hint of its own if it saved this many steps. Fewer take too
/// little time to notice.
const NOTABLE_STEPS: u64 = 100_000;

/// A probe with more samples than can be counted at a glance says how many.
const SAMPLES_AT_A_GLANCE: usize = 3;

/// The columns of a test's tooltip, which has room for both of its sides.
const TOOLTIP_WIDTH: usize = 700;

/// The columns of a type hint. It is short, since it stands inside its line.
const TYPE_WIDTH: usize = 40;

/// A label that an editor draws into the text.
#[derive(Debug)]
pub struct Hint {
    /// Where the label is drawn.
    pub offset: TextSize,
    /// The text of the hint, on one line.
    pub label: String,
    /// A longer text, for when the pointer rests on the label.
    pub tooltip: Option<String>,
    /// Whether it is a type annotation, which is drawn right against its name.
    pub is_type: bool,
}

/// The hints on the lines that a range touches, in source order.
pub fn hints(live: Live, range: TextRange) -> Vec<Hint> {
    let settings = live.settings;
    let program = &live.analysis.program;
    let lines = &live.analysis.lines;
    let view = lines.line_range(range.start()).cover(lines.line_range(range.end()));
    let items = program.item_at(view.start())..=program.item_at(view.end());

    // Hints at the end of one line stay in the order in which they are added.
    let mut collector = HintCollector {
        live,
        scopes: TypeScopes::new(program),
        view,
        hints: Vec::new(),
    };
    if settings.test_hints {
        collector.add_tests(&items);
    }
    if settings.probe_hints {
        collector.add_probes();
    }
    for item in items {
        if settings.hole_hints {
            for hole in live.analysis.holes_of(item) {
                collector.add_hole(hole);
            }
        }
        if settings.value_hints {
            collector.add_item(item);
        }
        if settings.type_hints {
            collector.add_types(item);
        }
    }
    collector.hints.sort_by_key(|hint| hint.offset);
    collector.hints
}

struct HintCollector<'a> {
    live: Live<'a>,
    scopes: TypeScopes<'a>,
    /// The whole lines that hints are wanted for.
    view: TextRange,
    hints: Vec<Hint>,
}

impl HintCollector<'_> {
    /// Adds the verdict of each test in some items.
    fn add_tests(&mut self, items: &RangeInclusive<usize>) {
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
            self.add(offset, &label, Some(tooltip));
        }
    }

    /// Adds the samples of each probe, as in `» 4× 4 | 9 | 1 | 1`.
    fn add_probes(&mut self) {
        let max_samples = self.live.settings.width / COLUMNS_PER_ENTRY;
        for probe in self.live.outcome.probes() {
            let Some(offset) = self.line_end_in_view(probe.range.end()) else { continue };
            let count = probe.samples.len();
            let shown: Vec<_> = probe
                .samples
                .iter()
                .take(max_samples)
                .map(|sample| self.print(sample))
                .collect();

            let mut label = String::from("» ");
            if count > SAMPLES_AT_A_GLANCE {
                label += &format!("{count}× ");
            }
            label += &shown.join(" | ");
            if count > shown.len() {
                label += " | …";
            }
            self.add(offset, &label, None);
        }
    }

    /// Adds the closures of a few of a hole's instances, and a count of the
    /// rest.
    fn add_hole(&mut self, hole: usize) {
        let Live { outcome, settings, .. } = self.live;
        let range = outcome.holes[hole].named.range;
        let Some(offset) = self.line_end_in_view(range.end()) else { return };
        let Some(selected) = selection::selected(self.live, hole) else { return };
        let count = outcome.holes[hole].instance_count();
        let is_chosen = selection::has_choice(self.live, hole);

        // The selected instance comes first, where a narrow editor still shows
        // it.
        let instances = selection::instances_from_selected(self.live, hole);
        for id in instances.take(settings.instances) {
            let summary = instance_summary(outcome, id, settings.width);
            // A lone instance with no variables has nothing to tell.
            if summary.is_empty() && count == 1 {
                continue;
            }
            let mark = if is_chosen && id == selected { "▸ " } else { "" };
            let label = format!("{mark}{} {summary}", outcome.label(id));
            self.add(offset, label.trim_end(), None);
        }

        if count > settings.instances {
            let label = format!("+{} more", count - settings.instances);
            let total = counted(count as u64, "instance");
            let tooltip = format!("{total}. The code action “Next instance” moves on.");
            self.add(offset, &label, Some(tooltip));
        }
    }

    /// Adds the value of a top-level item.
    fn add_item(&mut self, index: usize) {
        let outcome = self.live.outcome;
        let item = &self.live.analysis.program.items[index];
        let Some(offset) = self.line_end_in_view(item.range().end()) else { return };
        let Some(label) = self.item_label(index) else { return };

        // What resuming saved is told once, at the program's result.
        let is_result = item.checked.core.role == Role::Result;
        let Some(saved) = outcome.saved_steps.filter(|_| is_result) else {
            self.add(offset, &label, None);
            return;
        };
        self.add(offset, &label, Some(effort(outcome)));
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

    /// Adds the known type of each variable that is bound without an
    /// annotation.
    fn add_types(&mut self, index: usize) {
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

    /// The end of the line that holds an offset, if hints are wanted there.
    fn line_end_in_view(&self, offset: TextSize) -> Option<TextSize> {
        if !self.view.contains_inclusive(offset) {
            return None;
        }
        Some(self.live.analysis.lines.line_range(offset).end())
    }

    /// Prints enough of a value to fill a hint.
    fn print(&self, value: &Value) -> String {
        self.live
            .outcome
            .print(value, BYTES_PER_COLUMN * self.live.settings.width)
    }

    fn add(&mut self, offset: TextSize, label: &str, tooltip: Option<String>) {
        let label = cut(label, self.live.settings.width);
        self.hints.push(Hint { offset, label, tooltip, is_type: false });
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

    // A worklist, since a literal may nest deeper than the stack allows.
    let mut pending = vec![value];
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
