//! Adds the rules that a `case` lacks.
//!
//! The checker has found the patterns, so `case b | true => 1 end` gains
//! `| false => ?`. A `case` with no rules gains one for each form of its type.

use filbert_statics::ProblemKind;
use filbert_syntax::{TextRange, TextSize, ast::ExprKind};

use super::{
    forms::{Fields, patterns_for},
    offer::{Offer, new_line_within},
};
use crate::document::{
    Analysis, LocatedExpr, is_closed_comment, is_comment, spaced_edit, text::is_multiline,
};

/// Where the new rules of a `case` go.
struct RulePlace {
    /// What they replace, which is blanks at most.
    range: TextRange,
    /// What goes before each: a blank, or a line break and indentation.
    separator: String,
    /// What goes after the last.
    ending: String,
}

/// Offers the missing rules of the innermost inexhaustive `case` at the cursor.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    for case in analysis.exprs_around(TextRange::empty(offer.range.start())) {
        let ExprKind::Case { scrutinee, rules } = case.kind() else { continue };
        let Some(missed) = missing_patterns(case) else { continue };
        let scrutinee = case.with_id(*scrutinee);
        let last_rule = rules.last().map(|rule| rule.range + case.item_start());
        let code_end = last_rule.unwrap_or(scrutinee.range()).end();
        if ends_open_string(analysis, code_end) {
            return;
        }
        let place = RulePlace::in_case(case, code_end, last_rule);

        // Where no rule looks at the value, the checker only says that `_` is
        // missed.
        if rules.is_empty()
            && let Some(forms) =
                patterns_for(case, &scrutinee.info().actual, Fields::Split)
            && try_rules(offer, &place, &forms)
        {
            return;
        }
        try_rules(offer, &place, missed);
        return;
    }
}

/// Whether a string or a label is still open at `offset`, so that it would take
/// in what is written there.
fn ends_open_string(analysis: &Analysis, offset: TextSize) -> bool {
    let Some(token) = analysis.token_reaching(offset) else { return false };
    let text = &analysis.text()[token.range];
    ['"', '`']
        .into_iter()
        .any(|quote| text.strip_prefix(quote).is_some_and(|rest| !rest.ends_with(quote)))
}

/// Offers a rule for each pattern if that adds no error, and says whether it
/// passed.
fn try_rules(offer: &mut Offer, place: &RulePlace, patterns: &[String]) -> bool {
    let RulePlace { range, separator, ending } = place;
    let text: String = patterns
        .iter()
        .map(|pattern| format!("{separator}| {pattern} => ?"))
        .collect();
    let edit = spaced_edit(offer.analysis, *range, &(text + ending));

    let plural = if patterns.len() == 1 { "" } else { "s" };
    let title = format!("Add the missing rule{plural}: {}", patterns.join(" | "));
    offer.try_harmless_mend(&title, vec![edit])
}

impl RulePlace {
    /// The place after the comments that trail `code_end`, which is the end of
    /// the last rule or else of the scrutinee.
    fn in_case(
        case: LocatedExpr,
        code_end: TextSize,
        last_rule: Option<TextRange>,
    ) -> Self {
        let analysis = case.analysis;
        let offset = end_with_comments(analysis, code_end);
        let comments = analysis.text()[TextRange::new(code_end, offset)].trim();

        // A `case xs end` that has a line to itself is spread over several.
        let rest = analysis.line_after(offset);
        let is_alone = last_rule.is_none()
            && analysis.starts_line(case.range().start())
            && is_multiline(analysis.text())
            && comments.is_empty();
        if is_alone && rest.trim() == "end" {
            let blanks = TextSize::of(rest) - TextSize::of(rest.trim_start());
            let new_line = analysis.new_line_like(case.range().start());
            let range = TextRange::at(offset, blanks);
            return Self {
                range,
                separator: new_line.clone(),
                ending: new_line,
            };
        }

        // A line break before the `end` of `… end # why #` would take the
        // comment away from its line.
        let is_in_open_comment = !comments.is_empty() && !is_closed_comment(comments);
        let is_spread = is_multiline(case.text()) || (is_alone && rest.trim().is_empty());
        let breaks_line = is_in_open_comment
            || (is_spread && !analysis.has_comment_later_on_line(offset));
        let separator =
            if breaks_line { new_rule_line(case, last_rule) } else { " ".into() };
        Self {
            range: TextRange::empty(offset),
            separator,
            ending: String::new(),
        }
    }
}

/// The end of the comments that directly follow `offset` on its line, or
/// `offset` itself if there are none.
fn end_with_comments(analysis: &Analysis, offset: TextSize) -> TextSize {
    let comments = analysis
        .tokens_later_on_line(offset)
        .into_iter()
        .take_while(is_comment);
    comments.last().map_or(offset, |comment| comment.range.end())
}

/// The line break and indentation that start a new rule. It lines up with the
/// last rule, or else with the `end`, if either starts a line.
fn new_rule_line(case: LocatedExpr, last_rule: Option<TextRange>) -> String {
    let analysis = case.analysis;
    let closer = analysis.token_reaching(case.range().end());
    let closer = closer.filter(|token| &analysis.text()[token.range] == "end");
    let models = last_rule.into_iter().chain(closer.map(|token| token.range));
    match models
        .map(TextRange::start)
        .find(|&start| analysis.starts_line(start))
    {
        Some(start) => analysis.new_line_like(start),
        None => new_line_within(case),
    }
}

/// The patterns that the checker says a `case` does not cover.
fn missing_patterns(case: LocatedExpr<'_>) -> Option<&[String]> {
    let problems = case.checked().problems.iter();
    problems
        .filter(|problem| problem.range + case.item_start() == case.range())
        .find_map(|problem| match &problem.kind {
            ProblemKind::Inexhaustive(patterns) => Some(&patterns[..]),
            _ => None,
        })
}
