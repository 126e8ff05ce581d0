//! Adds the rules that a `case` lacks.

use filbert_statics::ProblemKind;
use filbert_syntax::{TextRange, ast::ExprKind};

use super::{ActionKind, Offer};
use crate::document::{TextEdit, text::line_break};

pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    for place in analysis.exprs_around(TextRange::empty(offer.range.start())) {
        let ExprKind::Case { scrutinee, rules } = place.kind() else { continue };
        let own = place
            .checked()
            .problems
            .iter()
            .filter(|problem| problem.range + place.start() == place.range());
        let Some(missed) = own.into_iter().find_map(|problem| {
            if let ProblemKind::Inexhaustive(missed) = &problem.kind {
                Some(missed)
            } else {
                None
            }
        }) else {
            continue;
        };
        let (anchor, end) = rules.last().map_or(
            (place.range().start(), place.at(*scrutinee).range().end()),
            |rule| (rule.range.start() + place.start(), rule.range.end() + place.start()),
        );
        let separator = match place.text().contains(['\n', '\r']) {
            true => {
                format!("{}{}", line_break(analysis.text()), analysis.indentation(anchor))
            }
            false => " ".into(),
        };
        let text: String = missed
            .iter()
            .map(|pattern| format!("{separator}| {pattern} => ?"))
            .collect();
        let title = format!(
            "Add the missing rule{}: {}",
            if missed.len() == 1 { "" } else { "s" },
            missed.join(" | ")
        );
        return offer.add(title, ActionKind::Mend, vec![TextEdit::insert(end, text)]);
    }
}
