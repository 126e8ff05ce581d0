//! The places at which a lacking closer could go, the likeliest first.

use filbert_syntax::{Mend, TextRange, TextSize, Token, TokenKind};

use crate::document::{Analysis, TextEdit, is_comment, spaced_edit, text::is_multiline};

/// How many places are worth trying for one closer, beside the parser's.
pub(super) const MAX_PLACES: usize = 32;

const OPENING_BRACKETS: [&str; 4] = ["(", "[", "{", "{!"];
pub(super) const CLOSING_BRACKETS: [&str; 4] = [")", "]", "}", "!}"];

/// A place for a closer, and the edit that puts it there.
pub(super) struct CloserPlace {
    pub edit: TextEdit,
    pub evidence: Evidence,
}

/// What speaks for a place, the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// The parser supposes the closer there.
    Guessed,
    /// What follows cannot go on with the code, as a keyword or a `;` cannot.
    Boundary,
    /// An operand ends there, but a comma or an operator goes on with it.
    OperandEnd,
}

/// The places in a string, a label or a comment that runs to the end of its
/// line.
pub(super) fn in_token(
    analysis: &Analysis,
    token: TextRange,
    closer: &str,
) -> Vec<CloserPlace> {
    let text = analysis.text()[token].trim_end();
    let after = |kept: &str, closer: &str, evidence| CloserPlace {
        edit: TextEdit::insert(token.start() + TextSize::of(kept), closer),
        evidence,
    };

    // The words of a comment are never taken for code.
    if text.starts_with('#') {
        let blank = if text.starts_with("# ") { " " } else { "" };
        return vec![after(text, &format!("{blank}{closer}"), Evidence::Guessed)];
    }

    // A string may have swallowed a trailing comment, and code before that.
    let comment = text.strip_suffix('#').and_then(|rest| rest.rsplit_once(" #"));
    let text = comment.map_or(text, |(code, _)| code.trim_end());
    let mut places = vec![after(text, closer, Evidence::Guessed)];
    for (index, _) in text.rmatch_indices([' ', ')', ']', '}', ',', ';']) {
        places.push(after(&text[..index], closer, Evidence::OperandEnd));
    }
    places
}

/// The places in `code`, which follows the opener of an unclosed tile. The
/// parser's own comes first, and then come those after an operand.
pub(super) fn in_code(
    analysis: &Analysis,
    code: TextRange,
    mend: &Mend,
) -> Vec<CloserPlace> {
    let guess = mend.range.start();
    let guessed = insertion_at(analysis, guess, &mend.text);
    let mut ends = operand_ends(analysis, code, mend);
    ends.sort_by_key(|&(end, _)| u32::from(end).abs_diff(guess.into()));

    // The two sorts take turns, so that many of one do not crowd out the other.
    let mut boundaries = 0;
    let mut others = 0;
    let mut ranked = Vec::new();
    for (end, evidence) in ends {
        let turn =
            if evidence == Evidence::Boundary { &mut boundaries } else { &mut others };
        *turn += 1;
        ranked.push((*turn, evidence, end));
    }
    ranked.sort();

    let mut places = vec![CloserPlace { edit: guessed, evidence: Evidence::Guessed }];
    places.extend(over_wrong_bracket(analysis, mend));
    for (_, evidence, end) in ranked.into_iter().take(MAX_PLACES) {
        let edit = insertion_at(analysis, end, &mend.text);
        if edit != places[0].edit {
            places.push(CloserPlace { edit, evidence });
        }
    }
    places
}

/// The place of a bracket of the wrong kind, as in `[1, 2)`, if one stands
/// where the parser supposes the right one.
fn over_wrong_bracket(analysis: &Analysis, mend: &Mend) -> Option<CloserPlace> {
    let closer = mend.text.trim();
    let rest = analysis.text()[mend.range.end().into()..].trim_start();
    let wrong = CLOSING_BRACKETS
        .into_iter()
        .find(|&bracket| rest.starts_with(bracket))?;
    if wrong == closer || !CLOSING_BRACKETS.contains(&closer) {
        return None;
    }
    let start = TextSize::of(analysis.text()) - TextSize::of(rest);
    let edit = TextEdit::new(TextRange::at(start, TextSize::of(wrong)), closer);
    Some(CloserPlace { edit, evidence: Evidence::Boundary })
}

/// Where the operands in `code` end, up to the bracket that closes around it.
fn operand_ends(
    analysis: &Analysis,
    code: TextRange,
    mend: &Mend,
) -> Vec<(TextSize, Evidence)> {
    let mut tokens = analysis.tokens_within(code);
    tokens.retain(|token| !is_comment(token));
    let is_bracket = CLOSING_BRACKETS.contains(&mend.text.trim());

    // Brackets may be empty, as those of `[]` and `f()` are.
    let mut ends = Vec::new();
    if is_bracket {
        ends.push((code.start(), Evidence::OperandEnd));
    }
    let mut depth = 0_usize;
    for (index, &token) in tokens.iter().enumerate() {
        let text = &analysis.text()[token.range];
        if OPENING_BRACKETS.contains(&text) {
            depth += 1;
        } else if CLOSING_BRACKETS.contains(&text) {
            let Some(outer) = depth.checked_sub(1) else { break };
            depth = outer;
        }

        // An inner bracket may be the one that is open, and have taken the
        // closer of the outer.
        let end = token.range.end();
        let is_in_reach = depth == 0 || (is_bracket && end < mend.range.start());
        if is_in_reach
            && analysis.ends_operand(token)
            && let Some(evidence) = evidence_at(analysis, end, tokens.get(index + 1))
        {
            ends.push((end, evidence));
        }
    }
    ends
}

/// What speaks for a closer at the end of an operand, which `next` follows.
/// Nothing does between a function and its arguments.
fn evidence_at(
    analysis: &Analysis,
    end: TextSize,
    next: Option<&Token>,
) -> Option<Evidence> {
    let Some(next) = next.filter(|next| next.kind == TokenKind::Symbol) else {
        return Some(Evidence::Boundary);
    };
    let between = &analysis.text()[TextRange::new(end, next.range.start())];
    match &analysis.text()[next.range] {
        "(" if !is_multiline(between) => None,
        ";" | "|" | "=>" | "!" => Some(Evidence::Boundary),
        text if OPENING_BRACKETS.contains(&text) || CLOSING_BRACKETS.contains(&text) => {
            Some(Evidence::Boundary)
        }
        _ => Some(Evidence::OperandEnd),
    }
}

/// The edit that inserts a closer at a place. Only a `}` goes after a `;`. An
/// `in` takes the place of one, and any other closer goes before it.
pub(super) fn insertion_at(
    analysis: &Analysis,
    mut place: TextSize,
    closer: &str,
) -> TextEdit {
    let text = analysis.text();
    if let Some(last) = analysis.code_before(place)
        && &text[last.range] == ";"
        && closer.trim() != "}"
        && let Some(operand) = analysis.code_before(last.range.start())
    {
        place = operand.range.end();
    }
    let replaces_semicolon =
        closer.trim() == "in" && text[place.into()..].starts_with(';');
    let replaced = if replaces_semicolon { ";" } else { "" };
    spaced_edit(analysis, TextRange::at(place, TextSize::of(replaced)), closer)
}
