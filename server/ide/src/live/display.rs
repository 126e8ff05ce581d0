//! Short texts about values and hole instances, which several features show.

use std::cmp::Reverse;

use filbert_dynamics::{Binding, InstanceId, Outcome, Value};
use filbert_statics::core::{Core, TermKind};
use filbert_syntax::TextRange;
use unicode_width::UnicodeWidthStr;

use crate::document::text::{counted, cut, inert};

/// The printer's limit is in bytes, and a character takes up to this many. So
/// printing this many for each column is enough to fill the columns.
pub(crate) const BYTES_PER_COLUMN: usize = 4;

/// The fewest columns that one entry of a list takes with its separator, as in
/// `1 | `. It bounds how many entries are worth printing for some width.
pub(crate) const COLUMNS_PER_ENTRY: usize = 4;

/// What parts the entries of a list.
pub(crate) const COMMA: &str = ", ";

/// What ends a list that goes on. It may stick out of the list's width.
pub(crate) const MORE: &str = ", …";

/// How many steps of a path are shown. A recursion can make thousands, and the
/// last few say where the user is.
const BREADCRUMBS_SHOWN: usize = 6;

/// How many instances are compared, to find the variables that differ.
const INSTANCES_COMPARED: usize = 8;

/// How many variables are compared: more than any line has room for.
const VARIABLES_COMPARED: usize = 50;

/// How many bytes of two values are compared.
const COMPARED_BYTES: usize = 400;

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

/// An instance as it is printed in a value, such as `?1:2`. Without the `?`, it
/// would read as a line and a column.
pub(crate) fn instance_name(outcome: &Outcome, id: InstanceId) -> String {
    format!("?{}", outcome.label(id))
}

/// The way to an instance through the closures that hold it, such as
/// `?1:1 › bigger › ?1:3`.
pub(crate) fn breadcrumbs(outcome: &Outcome, id: InstanceId) -> String {
    let path = outcome.path(id);
    let hidden = path.len().saturating_sub(BREADCRUMBS_SHOWN);

    let mut text = String::from(if hidden > 0 { "… › " } else { "" });
    for (holder, variable) in &path[hidden..] {
        text += &format!("{} › {variable} › ", instance_name(outcome, *holder));
    }
    text + &instance_name(outcome, id)
}

/// An instance's local variables, the most telling first, and how many of them
/// differ between the instances of its hole.
///
/// Those that differ come first, and functions last. Otherwise those bound
/// nearest the hole come first.
pub(crate) fn bindings_by_interest(
    outcome: &Outcome,
    id: InstanceId,
) -> (Vec<Binding<'_>>, usize) {
    let count = outcome.holes[id.hole].instance_count();
    let compared =
        (0..count.min(INSTANCES_COMPARED)).map(|index| InstanceId { index, ..id });
    let others: Vec<_> = compared.map(|other| outcome.bindings(other)).collect();

    // Values that print alike look the same to the user.
    let print = |value: &Value| outcome.print(value, COMPARED_BYTES);
    let mut bindings = bindings_by_nearness(outcome, id);
    bindings.truncate(VARIABLES_COMPARED);
    let differs = |own: &Binding| {
        let same_variable =
            others.iter().flatten().filter(|other| other.range == own.range);
        let mut values =
            same_variable.filter(|other| other.value.identity() != own.value.identity());
        !own.value.is_function()
            && values.any(|other| print(other.value) != print(own.value))
    };
    let (mut differing, constant): (Vec<_>, Vec<_>) =
        bindings.into_iter().partition(differs);
    let differing_count = differing.len();
    differing.extend(constant);
    (differing, differing_count)
}

/// As many of some variables as fit in `width` columns, such as
/// `pivot = 5, rest = []`.
pub(crate) fn bindings_summary(
    outcome: &Outcome,
    bindings: &[Binding],
    width: usize,
) -> String {
    // A value that shares the line gets half of it, so that the next one shows.
    let limit = if bindings.len() > 1 { width / 2 } else { width };
    let variables = bindings.iter().map(|binding| {
        format!("{} = {}", binding.name, value_in_width(outcome, binding.value, limit))
    });
    join_within(variables, width)
}

/// Joins texts with commas for as long as they fit whole in `width` columns,
/// and ends in [`MORE`] if any is left out. Only the first is ever cut.
pub(crate) fn join_within(
    mut texts: impl Iterator<Item = String>,
    width: usize,
) -> String {
    let mut joined = cut(&texts.next().unwrap_or_default(), width);
    for text in texts {
        if joined.width() + COMMA.len() + text.width() > width {
            return joined + MORE;
        }
        joined += COMMA;
        joined += &inert(&text);
    }
    joined
}

/// An instance's local variables, those bound nearest the hole first. Functions
/// say little, and come last.
fn bindings_by_nearness(outcome: &Outcome, id: InstanceId) -> Vec<Binding<'_>> {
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
