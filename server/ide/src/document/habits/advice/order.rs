//! Proposes other orders for the arguments of a call: `map(f, xs)`.
//!
//! The type of an argument depends on its goal, as that of `1` or `fun x -> x`
//! does. So only the outer forms of types are compared here, and the checker
//! then tries each order that is left.

use std::mem::discriminant;

use filbert_statics::{ProgramItem, Target, Type, TypeKind};
use filbert_syntax::{
    TextRange, TextSize,
    ast::{ExprId, ExprKind},
};

use super::rewrite::{Rewrite, Topic};
use crate::document::{edit::TextEdit, habits::words::Words};

/// How many orders are tried for one call: all those of four arguments. With
/// more, it is unlikely that only one fits.
const MAX_ORDERS: usize = 24;

/// The most arguments that are reordered, which bounds the listing of orders.
const MAX_ARGUMENTS: usize = 8;

/// A rewrite for each other order that may fit, of each call in an item whose
/// arguments have an error.
pub(super) fn rewrites(words: &Words, item: &ProgramItem) -> Vec<Rewrite> {
    let exprs = item.checked.syntax.exprs.iter();
    let calls = exprs.filter_map(|(_, expr)| match expr.kind {
        ExprKind::Apply { function, argument } => {
            reorderings(words, item, expr.range, function, argument)
        }
        _ => None,
    });
    calls.flatten().collect()
}

fn reorderings(
    words: &Words,
    item: &ProgramItem,
    call: TextRange,
    function: ExprId,
    argument: ExprId,
) -> Option<Vec<Rewrite>> {
    let checked = &item.checked;
    let ExprKind::Tuple(fields) = &checked.syntax[argument].kind else { return None };
    let errors = || checked.problems.iter().filter(|problem| !problem.kind.is_warning());
    let is_plain =
        fields.len() <= MAX_ARGUMENTS && fields.iter().all(|it| it.label.is_none());
    if !is_plain || !errors().any(|error| call.contains_range(error.range)) {
        return None;
    }
    let (parameter, _) = checked.exprs.get(function)?.actual.matched_arrow()?;
    let TypeKind::Tuple(_, parameters) = parameter.kind() else { return None };
    if parameters.len() != fields.len() {
        return None;
    }

    // With an error inside it, an argument has the type of its wrong goal.
    let mut types = Vec::new();
    let mut ranges = Vec::new();
    for field in fields {
        let range = checked.syntax[field.value].range;
        let is_spoilt =
            errors().any(|it| range.contains_range(it.range) && it.range != range);
        let actual = checked.exprs.get(field.value).filter(|_| !is_spoilt);
        types.push(actual.map_or_else(Type::unknown, |info| info.actual.clone()));
        ranges.push(range + item.start);
    }

    // An argument that is missing or cut short has no words to move.
    if !ranges.iter().all(|&range| is_whole_words(words, range)) {
        return None;
    }

    let reason = "The arguments are in the wrong order.";
    let rewrite = |order: &Vec<usize>| Rewrite {
        title: Some("Put the arguments in order".into()),
        ..Rewrite::new(
            call + item.start,
            edits(words, &ranges, order),
            Topic::Order,
            reason,
        )
    };
    let mut orders = orders(&types, parameters)?;

    // Other languages' libraries have the numbers of a `slice` in the same
    // order.
    let callee = checked.syntax[function].range;
    let mut references = checked.references.iter();
    if references.any(|it| it.range == callee && matches!(it.target, Target::Builtin(_)))
    {
        orders.retain(|order| keeps_like_arguments(order, parameters));
    }
    Some(
        orders
            .iter()
            .filter(|order| !order.is_sorted())
            .map(rewrite)
            .collect(),
    )
}

/// Whether `range` starts where a word does, and ends where one does.
fn is_whole_words(words: &Words, range: TextRange) -> bool {
    let first = words.index_from(range.start());
    let next = words.index_from(range.end());
    first < next && words.range(&(first..next)) == range
}

/// The orders in which arguments may fit, each as the index of the argument for
/// every parameter. It is `None` if there are too many to try.
fn orders(arguments: &[Type], parameters: &[Type]) -> Option<Vec<Vec<usize>>> {
    let mut orders = vec![Vec::new()];
    for parameter in parameters {
        let mut longer = Vec::new();
        for order in &orders {
            for (index, argument) in arguments.iter().enumerate() {
                if !order.contains(&index) && may_fit(argument, parameter) {
                    longer.push([order.as_slice(), &[index]].concat());
                }
            }
        }
        if longer.len() > MAX_ORDERS {
            return None;
        }
        orders = longer;
    }
    Some(orders)
}

/// Whether an order leaves the arguments for parameters of one type in the
/// order that they had among themselves.
fn keeps_like_arguments(order: &[usize], parameters: &[Type]) -> bool {
    (0..order.len()).all(|later| {
        (0..later).all(|earlier| {
            parameters[earlier] != parameters[later] || order[earlier] < order[later]
        })
    })
}

fn may_fit(argument: &Type, parameter: &Type) -> bool {
    argument.is_unknown()
        || parameter.is_unknown()
        || discriminant(argument.unroll().kind())
            == discriminant(parameter.unroll().kind())
}

/// The edits that put the arguments at `ranges` in an order. Each takes its
/// comments with it.
fn edits(words: &Words, ranges: &[TextRange], order: &[usize]) -> Vec<TextEdit> {
    let remarks: Vec<_> = ranges.iter().map(|&it| remark(words, it)).collect();
    let ranges: Vec<_> = ranges.iter().map(|&it| with_comments(words, it)).collect();
    let mut edits = Vec::new();
    for (place, &source) in order.iter().enumerate().filter(|(place, it)| place != *it) {
        let argument = &words.text[ranges[source]];
        let moved_remark = remarks[source].map_or("", |it| &words.text[it]);
        if let Some(old_remark) = remarks[place] {
            edits.push(TextEdit::new(ranges[place], argument));
            edits.push(TextEdit::new(old_remark, moved_remark));
        } else {
            let text = format!("{argument}{}", moved_remark.trim_end());
            edits.push(TextEdit::new(ranges[place], text));
        }
    }
    edits.retain(|edit| words.text[edit.range] != edit.text);
    edits
}

/// An argument with the comments that lead up to it, and those before its
/// comma. One that ends the line of an earlier word is that word's.
fn with_comments(words: &Words, argument: TextRange) -> TextRange {
    let before = &words.text[words.gap_before(words.index_from(argument.start()))];
    let own_lines = before.split_once(['\n', '\r']).map_or(before, |(_, rest)| rest);
    let start = argument.start() - TextSize::of(own_lines.trim_start());

    let next = words.index_from(argument.end());
    let has_comma = words.at(next).text == ",";
    let after = if has_comma { &words.text[words.gap_before(next)] } else { "" };
    TextRange::new(start, argument.end() + TextSize::of(after.trim_end()))
}

/// What follows an argument and its comma on their line, if no word does. The
/// last argument may have the call's bracket after it.
fn remark(words: &Words, argument: TextRange) -> Option<TextRange> {
    let mut next = words.index_from(argument.end());
    next += usize::from(words.at(next).text == ",");
    let gap = words.gap_before(next);
    let rest_of_line = words.text[gap].lines().next().unwrap_or("");
    let is_last_on_line = words.at(next).starts_line || words.at(next).text == ")";
    is_last_on_line.then(|| TextRange::at(gap.start(), TextSize::of(rest_of_line)))
}
