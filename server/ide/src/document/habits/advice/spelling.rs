//! Rewrites within one comment or literal: `// a`, `'a'` and `.5`.

use filbert_syntax::TextRange;

use super::rewrite::{Rewrite, Topic};
use crate::document::{
    edit::TextEdit,
    habits::words::{WordKind, Words},
};

/// The rewrite of a comment that is not a closed `# … #`. `is_defined` says
/// whether a name is in scope.
pub(in super::super) fn comment(
    words: &Words,
    range: TextRange,
    is_defined: impl Fn(&str) -> bool,
) -> Option<Rewrite> {
    let text = &words.text[range];
    if text.len() > 1 && text.starts_with('#') && text.ends_with('#') {
        return None;
    }
    if is_division(words, range, is_defined) {
        let operator = TextRange::at(range.start(), 2.into());
        let edit = TextEdit::new(operator, "/");
        return Some(Rewrite::new(
            operator,
            vec![edit],
            Topic::Word,
            "`/` divides integers.",
        ));
    }

    let reason = if text.starts_with('#') {
        "This comment is not closed. It ends with a second `#` on the same line."
    } else {
        "A comment has the form `# text #`, on one line."
    };
    let title =
        if text.starts_with('#') { "Insert `#`" } else { "Write the comment with `#`" };
    let edit = TextEdit::new(range, hazel_comments(content(text)));
    Some(Rewrite {
        title: Some(title.into()),
        ..Rewrite::new(range, vec![edit], Topic::Comment, reason)
    })
}

/// Whether a `//` is Python's division, as in `n // 2`: it is between two
/// operands, and no prose follows.
fn is_division(
    words: &Words,
    comment: TextRange,
    is_defined: impl Fn(&str) -> bool,
) -> bool {
    let Some(rest) = words.text[comment].strip_prefix("//") else { return false };
    let before = words.before(words.index_from(comment.start()));
    let gap = &words.text[TextRange::new(before.range.end(), comment.start())];
    let rest = Words::of(rest);
    let Some(end) = rest.operand_end(0) else { return false };

    let divisor = rest.at(0);
    let is_number = divisor.text.starts_with(|c: char| c.is_ascii_digit());
    before.ends_operand()
        && matches!(gap, "" | " ")
        && (is_number || divisor.text == "(" || is_defined(divisor.text))
        && !rest.at(end).is_atom()
}

/// A comment's text without its delimiters.
fn content(comment: &str) -> &str {
    let delimiters = [("(*", "*)"), ("/*", "*/"), ("{-", "-}"), ("\"\"\"", "\"\"\"")];
    for (opener, closer) in delimiters {
        let inside = comment
            .strip_prefix(opener)
            .and_then(|rest| rest.strip_suffix(closer));
        if let Some(inside) = inside {
            return inside.trim_matches('*').trim();
        }
    }
    comment.trim_start_matches(|c| comment.starts_with(c)).trim()
}

/// A text with each of its lines as a comment.
fn hazel_comments(content: &str) -> String {
    if content.is_empty() {
        return "# #".into();
    }
    let mut comments = String::new();
    for line in content.split_inclusive(['\n', '\r']) {
        let text = line.trim();
        if text.is_empty() {
            comments.push_str(line);
            continue;
        }

        // A `#` in the text ends the comment, so a second starts another.
        let comment = format!("# {} #", text.replace('#', "##"));
        comments.push_str(&line.replacen(text, &comment, 1));
    }
    comments
}

/// The rewrite of a string in other quotes, or of a float with no first digit.
pub(super) fn literal(words: &Words, index: usize) -> Option<Rewrite> {
    let word = words.at(index);
    let replaced = |text: String, reason| {
        let edit = TextEdit::new(word.range, text);
        Rewrite::new(word.range, vec![edit], Topic::Word, reason)
    };
    match word.kind {
        WordKind::Quoted => {
            let mut chars = word.text.chars();
            chars.next();
            let content = chars.as_str().strip_suffix(['\'', '’', '”', '"'])?;
            let reason = "A string goes in straight double quotes.";
            (!content.contains('"')).then(|| replaced(format!("\"{content}\""), reason))
        }
        WordKind::Literal if word.text.starts_with('.') => {
            Some(replaced(format!("0{}", word.text), "A number starts with a digit."))
        }
        _ => None,
    }
}
