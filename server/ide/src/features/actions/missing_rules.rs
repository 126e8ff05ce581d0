//! Adds the rules that a `case` lacks.
//!
//! The checker has found the patterns, so `case b | true => 1 end` gains
//! `| false => ?`.

use filbert_statics::ProblemKind;
use filbert_syntax::{TextRange, ast::ExprKind};

use super::{action::ActionKind, offer::Offer};
use crate::document::{
    LocatedExpr, TextEdit,
    text::{is_multiline, line_break},
};

/// Offers the missing rules of the innermost inexhaustive `case` at the cursor.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    for case in analysis.exprs_around(TextRange::empty(offer.range.start())) {
        let ExprKind::Case { scrutinee, rules } = case.kind() else { continue };
        let Some(patterns) = missing_patterns(case) else { continue };

        // The new rules follow the last rule and are indented as it is. If
        // there is none, the start of the `case` stands in for it.
        let model = match rules.last() {
            Some(rule) => rule.range + case.item_start(),
            None => TextRange::new(
                case.range().start(),
                case.with_id(*scrutinee).range().end(),
            ),
        };
        let separator = if is_multiline(case.text()) {
            format!(
                "{}{}",
                line_break(analysis.text()),
                analysis.indentation(model.start())
            )
        } else {
            " ".into()
        };
        let text: String = patterns
            .iter()
            .map(|pattern| format!("{separator}| {pattern} => ?"))
            .collect();

        let plural = if patterns.len() == 1 { "" } else { "s" };
        let title = format!("Add the missing rule{plural}: {}", patterns.join(" | "));
        offer.add_edits(
            &title,
            ActionKind::Mend,
            vec![TextEdit::insert(model.end(), text)],
        );
        return;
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
