//! Takes an expression out of `{! !}`, or out of a projector such as
//! `^^probe( )`.
//!
//! Only the wrapper's own tokens go. The comments inside it stay, each on a
//! line of its own if it had one.

use filbert_syntax::{TextRange, TextSize, ast::ExprKind};

use super::offer::Offer;
use crate::document::{
    Analysis, LocatedExpr, TextEdit, is_closed_comment, is_comment, needs_brackets,
    spaced_edit, text::is_multiline,
};

/// Offers to remove the nearest wrapper around the cursor.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    for wrapper in analysis.exprs_around(analysis.trimmed(offer.range)) {
        let (name, inner) = match *wrapper.kind() {
            ExprKind::NonEmptyHole(inner) => ("{! !}".to_string(), inner),
            ExprKind::Projector(projector, inner) => (format!("^^{projector}"), inner),
            _ => continue,
        };
        let edits = unwrapping(wrapper, wrapper.with_id(inner));
        offer.try_rewrite(&format!("Unwrap from {name}"), edits);
        return;
    }
}

/// The edits that leave `inner` in the place of its `wrapper`.
fn unwrapping(wrapper: LocatedExpr, inner: LocatedExpr) -> Vec<TextEdit> {
    let analysis = wrapper.analysis;
    let opening = TextRange::new(wrapper.range().start(), inner.range().start());
    let closing = TextRange::new(inner.range().end(), wrapper.range().end());
    let mut before = comments_in(analysis, opening);
    let after = comments_in(analysis, closing);

    // What has no text of its own must be spelled out.
    if inner.range().is_empty() {
        before += if matches!(inner.kind(), ExprKind::Tuple(_)) { "()" } else { "?" };
        let text = format!("{}{after}", before.trim_start());
        return vec![spaced_edit(analysis, wrapper.range(), &text)];
    }

    if needs_brackets(wrapper, inner.text(), inner.kind().level()) {
        let after = if is_multiline(&after) { &after } else { after.trim_end() };
        return vec![
            TextEdit::new(opening, format!("({before}")),
            TextEdit::new(closing, format!("{after})")),
        ];
    }

    let mut edits = vec![without_opener(analysis, opening, &before)];
    edits.extend(outdenting(wrapper, inner));
    edits.push(without_closer(analysis, closing, &after));
    edits
}

/// The text of a range without its code, or nothing if it has no comment.
fn comments_in(analysis: &Analysis, range: TextRange) -> String {
    let tokens = analysis.tokens_within(range);
    if !tokens.iter().any(is_comment) {
        return String::new();
    }
    let code = tokens.iter().filter(|token| !is_comment(token));
    let removals: Vec<_> = code
        .map(|token| TextEdit::new(token.range - range.start(), ""))
        .collect();
    let text = TextEdit::apply_all(&removals, &analysis.text()[range]);

    // The blanks between the tokens must not be left at the end of a line.
    let rest = text.trim_start_matches([' ', '\t']);
    if rest.starts_with(['\r', '\n']) { rest.into() } else { text }
}

/// The edit that leaves only `comments` of a wrapper's opening.
fn without_opener(analysis: &Analysis, opening: TextRange, comments: &str) -> TextEdit {
    let start = opening.start();
    if analysis.starts_line(start) {
        // What was inside moves out to the wrapper's own indentation.
        let lines = comments.trim_start().split('\n');
        let lines: Vec<_> =
            lines.map(|line| line.trim_start().trim_end_matches('\r')).collect();
        return TextEdit::new(opening, lines.join(&analysis.new_line_like(start)));
    }

    // A comment that had its own line keeps it, so the wrapper's line ends.
    let blanks = &comments[..comments.len() - comments.trim_start().len()];
    if is_multiline(blanks) {
        let code_end = analysis.trimmed(TextRange::up_to(start)).end();
        return TextEdit::new(opening.cover_offset(code_end), comments);
    }
    spaced_edit(analysis, opening, comments.trim_start())
}

/// The edits that move the later lines of `inner` out as far as its first, if
/// that takes the place of a wrapper that starts a line.
fn outdenting(wrapper: LocatedExpr, inner: LocatedExpr) -> Vec<TextEdit> {
    let analysis = wrapper.analysis;
    let outer_indentation = analysis.indentation(wrapper.range().start());
    let inner_indentation = analysis.indentation(inner.range().start());
    let mut edits = Vec::new();
    if !analysis.starts_line(wrapper.range().start())
        || inner_indentation == outer_indentation
    {
        return edits;
    }
    for (index, _) in inner.text().match_indices('\n') {
        let (above, line) = inner.text().split_at(index + 1);
        if line.starts_with(inner_indentation) {
            let start = inner.range().start() + TextSize::of(above);
            let range = TextRange::at(start, TextSize::of(inner_indentation));
            edits.push(TextEdit::new(range, outer_indentation));
        }
    }
    edits
}

/// The edit that leaves only `comments` of a wrapper's closing.
fn without_closer(analysis: &Analysis, closing: TextRange, comments: &str) -> TextEdit {
    let trimmed = comments.trim_end();
    let had_own_line = is_multiline(&comments[trimmed.len()..]);
    let can_be_followed =
        trimmed.is_empty() || (!had_own_line && is_closed_comment(trimmed.trim_start()));
    if can_be_followed || analysis.ends_line(closing.end()) {
        return spaced_edit(analysis, closing, trimmed);
    }

    // What followed the closer takes its place at the start of the line.
    let rest = analysis.line_after(closing.end());
    let blanks = TextSize::of(rest) - TextSize::of(rest.trim_start());
    TextEdit::new(TextRange::new(closing.start(), closing.end() + blanks), comments)
}
