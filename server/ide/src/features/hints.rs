//! Inlay hints: closures at holes, values of definitions, probes and tests.

use std::ops::RangeInclusive;

use filbert_dynamics::{InstanceId, Pause, Value, Verdict};
use filbert_statics::core::{Core, Role, TermId, TermKind, UnaryOp};
use filbert_syntax::{TextRange, TextSize, ast::PatKind};

use crate::{
    document::{
        Analysis,
        text::{counted, cut},
    },
    features::diagnostics::test_message,
    live::Live,
};

/// Less than this is not worth a mention.
const NOTABLE_STEPS: u64 = 100_000;

#[derive(Debug)]
pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub tooltip: Option<String>,
    /// A type annotation, which hugs its name.
    pub is_type: bool,
}

/// The hints on the lines that a range touches.
pub fn hints(live: Live, range: TextRange) -> Vec<Hint> {
    let lines = &live.analysis.lines;
    let range = lines.line_range(range.start()).cover(lines.line_range(range.end()));
    let mut hints = Hints { live, range, all: Vec::new() };
    let (program, settings) = (&live.analysis.program, live.settings);
    let items = program.item_at(range.start())..=program.item_at(range.end());
    if settings.test_hints {
        hints.tests(&items);
    }
    if settings.probe_hints {
        hints.probes();
    }
    for item in items {
        if settings.hole_hints {
            live.analysis.holes_of(item).for_each(|(hole, _)| hints.hole(hole));
        }
        if settings.value_hints {
            hints.item(item);
        }
        if settings.type_hints {
            hints.all.extend(
                types(live.analysis, item)
                    .filter(|hint| range.contains_inclusive(hint.offset)),
            );
        }
    }
    hints.all.sort_by_key(|hint| hint.offset);
    hints.all
}

struct Hints<'a> {
    live: Live<'a>,
    range: TextRange,
    all: Vec<Hint>,
}

impl Hints<'_> {
    /// The end of the line, if that is in view.
    fn line_end(&self, offset: TextSize) -> Option<TextSize> {
        self.range
            .contains_inclusive(offset)
            .then(|| self.live.analysis.lines.line_range(offset).end())
    }

    fn add(&mut self, offset: TextSize, label: &str, tooltip: Option<String>) {
        self.all.push(Hint {
            offset,
            label: cut(label, self.live.settings.width),
            tooltip,
            is_type: false,
        });
    }

    fn print(&self, value: &Value) -> String {
        self.live.outcome.print(value, 4 * self.live.settings.width)
    }

    fn hole(&mut self, hole: usize) {
        let (live, found) = (self.live, &self.live.outcome.holes[hole]);
        let Some((offset, selected)) =
            self.line_end(found.named.range.end()).zip(live.selected(hole))
        else {
            return;
        };
        let (count, is_chosen) = (found.instance_count(), live.choice(hole).is_some());
        // The selected instance comes first, where a narrow window still shows it.
        let shown = (selected.index..count)
            .chain(0..selected.index)
            .take(live.settings.instances);
        for id in shown.map(|index| InstanceId { hole, index }) {
            let summary = live.summary(id, live.settings.width);
            if !summary.is_empty() || count > 1 {
                let mark = if is_chosen && id == selected { "▸ " } else { "" };
                self.add(
                    offset,
                    format!("{mark}{} {summary}", live.outcome.label(id)).trim_end(),
                    None,
                );
            }
        }
        if count > live.settings.instances {
            let tooltip = format!(
                "{}. The code action “Next instance” moves on.",
                counted(count as u64, "instance")
            );
            self.add(
                offset,
                &format!("+{} more", count - live.settings.instances),
                Some(tooltip),
            );
        }
    }

    fn item(&mut self, index: usize) {
        let (outcome, item) =
            (self.live.outcome, &self.live.analysis.program.items[index]);
        let Some(offset) = self.line_end(item.range().end()) else { return };
        let (core, values) = (&item.checked.core, outcome.values(index));
        let label = match (core.role, outcome.pause(index)) {
            (_, Some(Pause::Running)) => "running…".into(),
            (Role::Declaration, _) => return,
            (Role::Definition, None) if is_literal(core, core.root) => return,
            (Role::Definition, _) => {
                let shown = outcome
                    .definitions(index)
                    .filter(|binding| !binding.value.is_function());
                let is_one_line = self.live.analysis.lines.line(item.start)
                    == self.live.analysis.lines.line(offset);
                let name = |name| {
                    if values.len() == 1 && is_one_line {
                        String::new()
                    } else {
                        format!("{name} ")
                    }
                };
                shown
                    .map(|binding| {
                        format!("{}= {}", name(binding.name), self.print(binding.value))
                    })
                    .collect::<Vec<_>>()
                    .join(", ")
            }
            // Its check mark says it all; and a file may end without a result.
            (_, None)
                if matches!(core[core.root].kind, TermKind::Test { .. })
                    || item.range().is_empty() =>
            {
                return;
            }
            (Role::Cell, None)
                if values[0].labels().is_some_and(|labels| labels.width() == 0) =>
            {
                return;
            }
            _ => format!("⇒ {}", self.print(&values[0])),
        };
        let saved = outcome.saved_steps.filter(|_| core.role == Role::Result);
        if !label.is_empty() {
            self.add(offset, &label, saved.map(|_| self.live.effort()));
        }
        if let Some(saved) = saved.filter(|&saved| saved >= NOTABLE_STEPS) {
            self.add(
                offset,
                &format!("resumed, saving {}", counted(saved, "step")),
                Some(self.live.effort()),
            );
        }
    }

    fn tests(&mut self, items: &RangeInclusive<usize>) {
        let outcome = self.live.outcome;
        for test in outcome.tests_where(|item, _| items.contains(&item)) {
            let Some(offset) = self.line_end(test.range.end()) else { continue };
            let label = match (test.verdict, test.sides) {
                (Verdict::Passed, _) => "✓".into(),
                (Verdict::Failed, Some([left, right])) => {
                    format!("✗ {} ≠ {}", self.print(left), self.print(right))
                }
                (Verdict::Failed, None) => "✗".into(),
                (Verdict::Indeterminate, _) => "?".into(),
            };
            self.add(offset, &label, Some(cut(&test_message(outcome, &test), 500)));
        }
    }

    fn probes(&mut self) {
        let outcome = self.live.outcome;
        for probe in outcome.probes() {
            let Some(offset) = self.line_end(probe.range.end()) else { continue };
            let samples: Vec<_> = probe
                .samples
                .iter()
                .take(self.live.settings.width / 4)
                .map(|sample| self.print(sample))
                .collect();
            let count = if probe.samples.len() > 3 {
                format!("{}× ", probe.samples.len())
            } else {
                String::new()
            };
            let rest = if probe.samples.len() > samples.len() { " | …" } else { "" };
            self.add(offset, &format!("» {count}{}{rest}", samples.join(" | ")), None);
        }
    }
}

impl Live<'_> {
    /// An instance's variables, those nearest the hole first. Functions say little, and come last.
    pub(crate) fn summary(&self, id: InstanceId, width: usize) -> String {
        let (outcome, core) = (
            self.outcome,
            &self.analysis.program.items[self.outcome.holes[id.hole].named.item]
                .checked
                .core,
        );
        let mut bindings = outcome.bindings(id);
        // The variables of one pattern are equally near, and stay in the order written.
        let patterns = core.terms.values().flat_map(|term| match &term.kind {
            TermKind::Fun { param: pattern, .. } | TermKind::Let { pattern, .. } => {
                vec![*pattern]
            }
            TermKind::Case { rules, .. } => rules.iter().map(|rule| rule.0).collect(),
            _ => Vec::new(),
        });
        let mut starts: Vec<_> = patterns.map(|pattern| core[pattern].range).collect();
        starts.sort_by_key(|range| range.len());
        bindings.sort_by_cached_key(|binding| {
            let pattern = starts.iter().find(|range| range.contains_range(binding.range));
            (
                binding.value.is_function(),
                std::cmp::Reverse(pattern.map(|range| range.start())),
            )
        });
        let content = outcome
            .content(id)
            .map(|content| format!("{{! {} !}}", outcome.print(content, width / 2)));
        let each = if bindings.len() > 1 { width / 2 } else { 4 * width };
        let variables = bindings.iter().take(width / 4).map(|binding| {
            format!("{} = {}", binding.name, outcome.print(binding.value, each))
        });
        let variables = variables.collect::<Vec<_>>().join(", ");
        content.map_or(variables.clone(), |content| {
            format!("{content} {variables}").trim_end().into()
        })
    }

    /// How the outcome came about.
    pub(crate) fn effort(&self) -> String {
        let steps = counted(self.outcome.steps, "step");
        match self.outcome.saved_steps {
            Some(saved) => {
                format!("Resumed in {steps}, which saved {}.", counted(saved, "step"))
            }
            None => format!("Evaluated in {steps}."),
        }
    }
}

/// Whether a definition's value is there to be read in the text.
fn is_literal(core: &Core, term: TermId) -> bool {
    let mut pending = vec![if let TermKind::Let { value, .. } = core[term].kind {
        value
    } else {
        term
    }];
    while let Some(term) = pending.pop() {
        match &core[term].kind {
            kind @ (TermKind::Literal(_)
            | TermKind::Tuple(..)
            | TermKind::List(_)
            | TermKind::Construct(..)
            | TermKind::Cast(_)
            | TermKind::Unary(UnaryOp::Negate(_), _)) => {
                kind.for_each_child(|child| pending.push(child))
            }
            _ => return false,
        }
    }
    true
}

/// The types of the variables that `let` binds without an annotation.
fn types(analysis: &Analysis, item: usize) -> impl Iterator<Item = Hint> {
    let item = &analysis.program.items[item];
    let syntax = &item.checked.syntax;
    let is_spelled_out = |range: TextRange| {
        let mut around =
            syntax.pats.values().filter(|pat| pat.range.contains_range(range));
        around.any(|pat| match pat.kind {
            PatKind::Annotate(..) => true,
            PatKind::Apply { head, .. } => syntax[head].range == range,
            _ => false,
        })
    };
    let variables = item.checked.pats.iter().filter(move |(id, ty)| {
        matches!(syntax[*id].kind, PatKind::Var(_))
            && !ty.is_unknown()
            && !is_spelled_out(syntax[*id].range)
    });
    variables.map(|(id, ty)| Hint {
        offset: syntax[id].range.end() + item.start,
        label: cut(&format!(": {ty}"), 40),
        tooltip: None,
        is_type: true,
    })
}
