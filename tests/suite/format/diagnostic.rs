//! Spells a diagnostic as a case expects it, so that the two compare as text.
//!
//! ```text
//! 1 + width  # error[unbound] at «width»: `width` is not defined. #
//! ```

use std::ops::Range;

/// An error or warning that a runner found.
pub struct Diagnostic {
    /// `error` or `warning` from the checker, `syntax error` or `dynamic
    /// error`.
    pub kind: String,
    /// The name of its kind, such as `type-mismatch`.
    pub code: &'static str,
    /// The bytes of the case's source that are marked.
    pub range: Range<usize>,
    /// What the user is told.
    pub message: String,
}

impl Diagnostic {
    /// The line of `source` on which the diagnostic begins, counted from 0.
    pub(crate) fn line(&self, source: &str) -> usize {
        source[..self.range.start].matches('\n').count()
    }

    /// The text of the comment that expects this diagnostic.
    pub(crate) fn spell(&self, source: &str) -> String {
        let Self { kind, code, message, .. } = self;
        format!("{kind}[{code}] at {}: {message}", self.place(source))
    }

    /// The marked code in guillemets, and its column if the line has the same
    /// text further left.
    fn place(&self, source: &str) -> String {
        let marked = &source[self.range.clone()];
        let head = marked.lines().next().unwrap_or("");
        let quotation = match marked.rsplit_once('\n') {
            Some((_, tail)) => format!("«{head} … {}»", tail.trim_start()),
            None => format!("«{head}»"),
        };

        let before = &source[..self.range.start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let left = &before[line_start..];
        if source[line_start..].find(head) == Some(left.len()) {
            quotation
        } else {
            format!("{quotation}, column {}", left.chars().count() + 1)
        }
    }
}
