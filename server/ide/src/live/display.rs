//! Short texts about values and hole instances, which several features show.

use std::cmp::Reverse;

use filbert_dynamics::{Binding, InstanceId, Outcome, Value};
use filbert_statics::core::{Core, TermKind};
use filbert_syntax::TextRange;

use crate::document::text::{counted, cut};

/// The printer's limit is in bytes, and a character takes up to this many. So
/// printing this many for each column is enough to fill the columns.
pub(crate) const BYTES_PER_COLUMN: usize = 4;

/// The fewest columns that one entry of a list takes with its separator, as in
/// `1 | `. It bounds how many entries are worth printing for some width.
pub(crate) const COLUMNS_PER_ENTRY: usize = 4;

/// How many steps of a path are shown. A recursion can make thousands, and the
/// last few say where the user is.
const BREADCRUMBS_SHOWN: usize = 6;

/// A value as text that is safe to show, in at most `width` columns.
pub(crate) fn value_in_width(outcome: &Outcome, value: &Value, width: usize) -> String {
    cut(&outcome.print(value, BYTES_PER_COLUMN * width), width)
}

/// A sentence on how much work an outcome took, and how much resuming saved.
pub(crate) fn effort(outcome: &Outcome) -> String {
    let steps = counted(outcome.steps, "step");
    match outcome.saved_steps {
        Some(saved) => {
            format!("Resumed in {steps}, which saved {}.", counted(saved, "step"))
        }
        None => format!("Evaluated in {steps}."),
    }
}

/// The way to an instance through the closures that hold it, such as
/// `1:1 › bigger › 1:3`.
pub(crate) fn breadcrumbs(outcome: &Outcome, id: InstanceId) -> String {
    let path = outcome.path(id);
    let hidden = path.len().saturating_sub(BREADCRUMBS_SHOWN);

    let mut text = String::from(if hidden > 0 { "… › " } else { "" });
    for (holder, variable) in &path[hidden..] {
        text += &format!("{} › {variable} › ", outcome.label(*holder));
    }
    text + &outcome.label(id)
}

/// An instance's local variables on one line, such as `pivot = 5, rest = []`,
/// after the content of a non-empty hole. The caller cuts it to `width`
/// columns.
pub(crate) fn instance_summary(
    outcome: &Outcome,
    id: InstanceId,
    width: usize,
) -> String {
    let bindings = bindings_by_interest(outcome, id);

    // A value that shares the line gets half of it, so that the next one shows.
    let shared_limit = width / 2;
    let limit = if bindings.len() > 1 { shared_limit } else { BYTES_PER_COLUMN * width };
    let variables: Vec<_> = bindings
        .iter()
        .take(width / COLUMNS_PER_ENTRY)
        .map(|binding| {
            format!("{} = {}", binding.name, outcome.print(binding.value, limit))
        })
        .collect();
    let variables = variables.join(", ");

    let Some(content) = outcome.content(id) else { return variables };
    let content = outcome.print(content, shared_limit);
    format!("{{! {content} !}} {variables}").trim_end().into()
}

/// An instance's local variables, those bound nearest the hole first. Functions
/// say little, and come last.
fn bindings_by_interest(outcome: &Outcome, id: InstanceId) -> Vec<Binding<'_>> {
    let item = outcome.holes[id.hole].named.item;
    let mut patterns = pattern_ranges(&outcome.program.items[item].checked.core);
    patterns.sort_by_key(|range| range.len());

    // A variable is as near as its pattern starts, so those of one pattern are
    // equally near, and stay in the order written.
    let mut bindings = outcome.bindings(id);
    bindings.sort_by_cached_key(|binding| {
        let pattern = patterns.iter().find(|range| range.contains_range(binding.range));
        let start = pattern.map(|range| range.start());
        (binding.value.is_function(), Reverse(start))
    });
    bindings
}

/// The range of the whole pattern of each `fun`, `let` and rule in an item.
fn pattern_ranges(core: &Core) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    for term in core.terms.values() {
        match &term.kind {
            TermKind::Fun { param: pattern, .. } | TermKind::Let { pattern, .. } => {
                ranges.push(core[*pattern].range);
            }
            TermKind::Case { rules, .. } => {
                ranges.extend(rules.iter().map(|(pattern, _)| core[*pattern].range));
            }
            _ => {}
        }
    }
    ranges
}
