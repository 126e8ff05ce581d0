//! The words that describe a name: a comment above its definition, or a
//! built-in's entry in the table.
//!
//! ```hazel
//! # The share of the final exam. #
//! let weight = 0.4 in
//! ```

use filbert_dynamics::builtin_table;
use filbert_statics::core::BuiltinId;
use filbert_syntax::{TextRange, TokenKind};

use super::analysis::Analysis;

/// The description of a built-in value, as the manual has it.
pub(crate) fn builtin_description(id: BuiltinId) -> String {
    builtin_table()[usize::from(id.0)].description.clone()
}

/// The comments on the lines directly above a defined name, joined into one
/// line. `name` is the range of that name in the file.
pub(crate) fn comment_above(analysis: &Analysis, name: TextRange) -> Option<String> {
    let mut line = analysis.lines.line_range(name.start());

    // A comment is about the first name that the next line defines, and not,
    // say, about that function's parameters. A constructor on a line of its own
    // has a `+` before it, or nothing.
    let before_name = &analysis.text()[TextRange::new(line.start(), name.start())];
    if !matches!(before_name.trim(), "let" | "type" | "module" | "" | "+") {
        return None;
    }

    // A Hazel comment cannot span lines, so a long one is written as several.
    // They are read upwards, until a line has anything else.
    let mut comments = Vec::new();
    while let Some(end_of_previous) = line.start().checked_sub(1.into()) {
        line = analysis.lines.line_range(end_of_previous);
        let Some(comment) = lone_comment(analysis, line) else { break };
        comments.push(comment);
    }
    if comments.is_empty() {
        return None;
    }
    comments.reverse();
    // A tab is only a blank here, and would be shown as an escape.
    Some(comments.join(" ").replace('\t', " "))
}

/// The words of a comment that is the only token on its line.
fn lone_comment(analysis: &Analysis, line: TextRange) -> Option<&str> {
    let mut tokens = analysis.program.file.tokens(line);
    tokens.retain(|token| line.contains_range(token.range));
    match tokens[..] {
        [token] if token.kind == TokenKind::Comment => {
            Some(analysis.text()[token.range].trim_matches('#').trim())
        }
        _ => None,
    }
}
