//! What lies beside an offset: the rest of its line, and the nearest tokens and
//! comments. An edit looks at these in order to fit in.

use filbert_syntax::{TextRange, TextSize, Token, TokenKind};

use super::{analysis::Analysis, text::line_break};

/// The tokens, apart from names and literals, that an operand can end with.
const OPERAND_CLOSERS: [&str; 5] = [")", "]", "}", "!}", "end"];

impl Analysis {
    /// The part of a line that lies before `offset`.
    pub(crate) fn line_before(&self, offset: TextSize) -> &str {
        let start = self.lines.line_range(offset).start().min(offset);
        self.text()[TextRange::new(start, offset)].trim_start_matches('\u{feff}')
    }

    /// The part of a line that lies after `offset`, without the line break.
    pub(crate) fn line_after(&self, offset: TextSize) -> &str {
        &self.text()[self.rest_of_line(offset)]
    }

    /// Whether only blanks lie before `offset` on its line.
    pub(crate) fn starts_line(&self, offset: TextSize) -> bool {
        self.line_before(offset).trim().is_empty()
    }

    /// Whether only blanks lie after `offset` on its line.
    pub(crate) fn ends_line(&self, offset: TextSize) -> bool {
        self.line_after(offset).trim().is_empty()
    }

    /// A line break, and the indentation of the line that holds `offset`.
    pub(crate) fn new_line_like(&self, offset: TextSize) -> String {
        format!("{}{}", line_break(self.text()), self.indentation(offset))
    }

    /// The tokens that lie wholly inside a range, comments included.
    pub(crate) fn tokens_within(&self, range: TextRange) -> Vec<Token> {
        let mut tokens = self.program.file.tokens(range);
        tokens.retain(|token| range.contains_range(token.range));
        tokens
    }

    /// The tokens after `offset` on its line, comments included.
    pub(crate) fn tokens_later_on_line(&self, offset: TextSize) -> Vec<Token> {
        self.tokens_within(self.rest_of_line(offset))
    }

    /// Whether a comment lies anywhere after `offset` on its line.
    pub(crate) fn has_comment_later_on_line(&self, offset: TextSize) -> bool {
        self.tokens_later_on_line(offset).iter().any(is_comment)
    }

    /// The token or comment that holds the character before `offset`.
    pub(crate) fn token_reaching(&self, offset: TextSize) -> Option<Token> {
        let nearby = self.program.file.tokens(TextRange::empty(offset));
        nearby
            .into_iter()
            .find(|token| token.range.start() < offset && offset <= token.range.end())
    }

    /// The last token before `offset` that is no comment.
    pub(crate) fn code_before(&self, mut offset: TextSize) -> Option<Token> {
        loop {
            let before = self.text()[..offset.into()].trim_end();
            let token = self.token_reaching(TextSize::of(before))?;
            if !is_comment(&token) {
                return Some(token);
            }
            offset = token.range.start();
        }
    }

    /// Whether a token can be the last of an operand.
    pub(crate) fn ends_operand(&self, token: Token) -> bool {
        match token.kind {
            TokenKind::Keyword | TokenKind::Symbol => {
                OPERAND_CLOSERS.contains(&&self.text()[token.range])
            }
            TokenKind::Comment | TokenKind::Projector => false,
            _ => true,
        }
    }

    /// Where the code at `offset` starts together with its comments: those
    /// before it on its line, and those on the lines directly above. If other
    /// code comes first on the line, the comments are taken to be about that.
    pub(crate) fn start_with_comments(&self, offset: TextSize) -> TextSize {
        let mut start = offset;
        let mut part = TextRange::new(self.lines.line_range(offset).start(), offset);
        while let Some(first) = self.start_of_only_comments(part) {
            start = first;
            let Some(above) = part.start().checked_sub(1.into()) else { break };
            part = self.lines.line_range(above);
            if self.text()[part].trim().is_empty() {
                break;
            }
        }
        start
    }

    /// Where the first comment of a range starts, unless the range has code.
    /// For an empty or blank range, that is its end.
    fn start_of_only_comments(&self, range: TextRange) -> Option<TextSize> {
        let tokens = self.tokens_within(range);
        let start = tokens.first().map_or(range.end(), |first| first.range.start());
        (tokens.iter().all(is_comment) && self.starts_line(start)).then_some(start)
    }

    fn rest_of_line(&self, offset: TextSize) -> TextRange {
        let end = self.lines.line_range(offset).end().min(TextSize::of(self.text()));
        TextRange::new(offset, end.max(offset))
    }
}

pub(crate) fn is_comment(token: &Token) -> bool {
    token.kind == TokenKind::Comment
}

/// Whether the text of a comment has both its `#`s, so that code may follow it
/// on the same line.
pub(crate) fn is_closed_comment(comment: &str) -> bool {
    comment.strip_prefix('#').is_some_and(|rest| rest.ends_with('#'))
}
