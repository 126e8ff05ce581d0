//! Short texts about calls, which several features show.

use filbert_dynamics::{
    Outcome, Value,
    calls::{Call, Moment, RunTerm, binders},
};
use filbert_statics::core::{LocalId, LocalKind, PatternId, Role, TermKind};
use filbert_syntax::TextRange;
use unicode_width::UnicodeWidthStr;

use super::{function::Function, recorded::RecordedCall, tally::Tally};
use crate::{
    document::{
        Analysis,
        text::{cut, grouped, inert},
    },
    live::display::{COMMA, join_within, value_in_width},
};

/// A test whose hint has more columns than this is named by its line. A long
/// name would take the room of the values.
const TEST_NAME_WIDTH: usize = 16;

/// The columns of the first line of an item, where that names the item.
const ITEM_LABEL_WIDTH: usize = 60;

/// The columns of an id that an error message quotes.
const QUOTED_ID_WIDTH: usize = 40;

/// The fewest columns that a value is cut to. Less would show nothing.
const MIN_VALUE_WIDTH: usize = 8;

/// The id of a call, such as `8.12` for the twelfth call of the eighth item.
pub(crate) fn id(item: usize, call: &Call) -> String {
    id_of_number(item, call.number)
}

/// The [`id`] of the call of an item that has this number.
pub(crate) fn id_of_number(item: usize, number: u64) -> String {
    format!("{}.{number}", item + 1)
}

/// The index of the item and the number of the call that an [`id`] names, if it
/// is well formed and there is such an item.
pub(crate) fn parse_id(outcome: &Outcome, id: &str) -> Option<(usize, u64)> {
    let (item, number) = id.split_once('.')?;
    let item = item.parse::<usize>().ok()?.checked_sub(1)?;
    outcome.calls().has_run(item).then_some((item, number.parse().ok()?))
}

/// Where a call is made. If that is not known, it is the whole of its item.
pub(crate) fn site(outcome: &Outcome, item: usize, call: &Call) -> TextRange {
    let site = call.site.and_then(|site| outcome.calls().range_of(site));
    site.unwrap_or_else(|| outcome.program.items[item].range())
}

/// What is said of an id that names no call.
pub(crate) fn unknown_id(id: &str) -> String {
    format!("no call has the id `{}`", cut(id, QUOTED_ID_WIDTH))
}

/// The name of a call's function, or `fun`.
pub(crate) fn function_name(outcome: &Outcome, call: &Call) -> &'static str {
    Function::with_id(outcome, call.function).map_or("fun", Function::label)
}

/// What stands before a call's argument. The inner function of
/// `let add = fun a -> fun b -> …` is called as `add(…)`.
fn written_name(outcome: &Outcome, call: &Call) -> String {
    let Some(mut function) = Function::with_id(outcome, call.function) else {
        return "fun".into();
    };
    let mut earlier_arguments = String::new();
    while function.name.is_none()
        && let Some(outer) = function.parent()
        && outer.curried().is_some_and(|inner| inner.id == function.id)
    {
        earlier_arguments += "(…)";
        function = outer;
    }
    function
        .name
        .map_or("fun".into(), |name| format!("{name}{earlier_arguments}"))
}

/// A call as it would be written, such as `mean([1, 2])`, with about `width`
/// columns for its argument.
pub(crate) fn call_text(outcome: &Outcome, call: &Call, width: usize) -> String {
    let name = inert(&written_name(outcome, call)).into_owned();
    let argument = &call.argument;
    let Some(labels) = argument.labels().filter(|labels| labels.width() > 1) else {
        let text = value_in_width(outcome, argument, width);
        let has_brackets = argument.labels().is_some();
        return if has_brackets {
            format!("{name}{text}")
        } else {
            format!("{name}({text})")
        };
    };

    // One long field must not push the others out.
    let fields = labels.iter().zip(argument.fields()).map(|(label, value)| {
        (label.map_or(String::new(), |label| format!("{label}=")), value)
    });
    format!("{name}({})", share_width(outcome, fields.collect(), width))
}

/// Some variables with their values, such as `h = 1, t = [2]`, in about `width`
/// columns. Functions are left out, unless there is nothing else.
pub(crate) fn bindings_text(
    outcome: &Outcome,
    mut bindings: Vec<(&str, &Value)>,
    width: usize,
) -> String {
    if !bindings.iter().all(|(_, value)| value.is_function()) {
        bindings.retain(|(_, value)| !value.is_function());
    }
    let named = bindings
        .into_iter()
        .map(|(name, value)| (format!("{name} = "), value));
    share_width(outcome, named.collect(), width)
}

/// Joins values with commas, each after its prefix. The short ones are whole,
/// and the long ones share what is left of `width`.
fn share_width(
    outcome: &Outcome,
    mut parts: Vec<(String, &Value)>,
    width: usize,
) -> String {
    // A tuple may have thousands of fields.
    parts.truncate(width);
    let texts: Vec<_> = parts
        .iter()
        .map(|(_, value)| value_in_width(outcome, value, width))
        .collect();
    let fixed: usize = parts.iter().map(|(prefix, _)| prefix.width() + COMMA.len()).sum();
    let share = fair_share(&texts, (width + COMMA.len()).saturating_sub(fixed));

    // A stub such as `[O,…` says no more than `…`, and takes the room of
    // others.
    let shorten = |text: &String| match share {
        _ if text.width() <= MIN_VALUE_WIDTH => text.clone(),
        Some(..MIN_VALUE_WIDTH) => "…".into(),
        _ => cut(text, share.unwrap_or(width)),
    };
    let shown = parts
        .iter()
        .zip(&texts)
        .map(|((prefix, _), text)| format!("{prefix}{}", shorten(text)));
    join_within(shown, width)
}

/// The columns that the longest of some texts must be cut to, for all to fit in
/// `width`. There is no such limit if they fit as they are.
fn fair_share(texts: &[String], mut width: usize) -> Option<usize> {
    let mut widths: Vec<_> = texts.iter().map(|text| text.width()).collect();
    widths.sort_unstable();
    for (index, &own) in widths.iter().enumerate() {
        let share = width / (widths.len() - index);
        if own > share.max(MIN_VALUE_WIDTH) {
            return Some(share);
        }
        width = width.saturating_sub(own);
    }
    None
}

/// The variables of a pattern of an item that the user has written.
pub(crate) fn variables_of(
    outcome: &Outcome,
    item: usize,
    pattern: PatternId,
) -> impl Iterator<Item = (&'static str, LocalId)> {
    let core = &outcome.program.items[item].checked.core;
    let locals = binders(core, pattern).into_iter().map(|(_, local)| local);
    let written = locals.filter(|&local| core[local].kind != LocalKind::Hidden);
    written.map(|local| (core[local].name.as_str(), local))
}

/// Which call of its function this is, such as `call 5 of 11`. A `+` after the
/// count says that an unfinished item makes more, and `…` that it is pending.
pub(crate) fn position(outcome: &Outcome, call: &RecordedCall) -> String {
    let tally = call.function(outcome).map(|function| Tally::of(outcome, function));
    let Some(Ok(tally)) = tally else { return "call … of …".into() };
    let number = grouped(tally.index_of(call.item, call.call().ordinal) + 1);
    let more = if tally.is_complete { "" } else { "+" };
    format!("call {number} of {}{more}", grouped(tally.total()))
}

/// The range of the test that a moment of an item is part of, if there is one.
pub(crate) fn test_at(outcome: &Outcome, moment: &Moment) -> Option<TextRange> {
    let calls = outcome.calls();
    moment.path.iter().find_map(|call| {
        let site = call.site?;
        let range = calls.range_of(site)?;
        let nesting = calls.nesting(calls.item_with(site)?);
        let tests = nesting.tests().iter();
        let mut ranges =
            tests.filter_map(|&term| calls.range_of(RunTerm { term, ..site }));
        ranges.rfind(|test| test.contains_range(range))
    })
}

/// A test in a few words: `test "adds up"`, or `test on line 8`.
pub(crate) fn test_name(analysis: &Analysis, range: TextRange) -> String {
    let item = analysis.item_at(range.start());
    let hint = item.checked.core.terms.values().find_map(|term| match &term.kind {
        TermKind::Test { hint, .. } if term.range + item.start == range => hint.as_ref(),
        _ => None,
    });
    match hint
        .map(|hint| inert(hint))
        .filter(|hint| hint.width() <= TEST_NAME_WIDTH)
    {
        Some(hint) => format!("test \"{hint}\""),
        None => format!("test on line {}", analysis.lines.line(range.start()) + 1),
    }
}

/// A call's [`position`], and the test that it is made for.
pub(crate) fn position_and_test(
    analysis: &Analysis,
    outcome: &Outcome,
    call: &RecordedCall,
) -> String {
    let position = position(outcome, call);
    match test_at(outcome, &call.record.start) {
        Some(test) => format!("{position}, {}", test_name(analysis, test)),
        None => position,
    }
}

/// An item in a few words, as the root of its calls.
pub(crate) fn item_label(analysis: &Analysis, index: usize) -> String {
    let item = &analysis.program.items[index];
    let core = &item.checked.core;
    let names = core.exports.iter().map(|&local| core[local].name.as_str());
    let hint = core.terms.values().find_map(|term| match &term.kind {
        TermKind::Test { hint, .. } => hint.as_ref(),
        _ => None,
    });
    let label = match (core.role, hint) {
        (Role::Definition, _) if !core.exports.is_empty() => {
            format!("let {}", names.collect::<Vec<_>>().join(", "))
        }
        (_, Some(hint)) => format!("test \"{hint}\""),
        _ => {
            let text = one_line(&item.checked.syntax.text, ITEM_LABEL_WIDTH);
            let text = text.trim_end_matches(';');
            let is_test = text.starts_with("test ");
            text.strip_suffix(" end").filter(|_| is_test).unwrap_or(text).into()
        }
    };
    cut(&label, ITEM_LABEL_WIDTH)
}

/// The start of some source text on one line, in at most `width` columns.
pub(crate) fn one_line(text: &str, width: usize) -> String {
    let lines = text
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let lines: Vec<_> = lines.take(width).map(|line| cut(line, width + 1)).collect();
    cut(&lines.join(" "), width)
}
