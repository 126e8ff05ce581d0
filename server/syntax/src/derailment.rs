//! Bytes that the parser is shown in place of the text's own, so that one slip does not derail it.

use text_size::TextRange;

/// Never occurs in UTF-8. The scanner reads it as both the end of a line and a `}`.
const IMPLIED_BRACE: u8 = 0xff;

#[derive(Clone, Copy)]
pub(crate) enum Derailment {
    /// A token that nothing takes, which closes every tile around it.
    Stray(TextRange),
    /// Inside braces `let`, `in` and `;` mean other things, so what they swallow is misread.
    OpenBrace { opener: TextRange, line_break: TextRange },
}

impl Derailment {
    /// Overwrites some bytes, and says which.
    pub fn patch(self, bytes: &mut [u8]) -> TextRange {
        let (range, byte) = match self {
            Self::Stray(token) => (token, b' '),
            // A line break closes one brace. Any further ones are read as brackets.
            Self::OpenBrace { opener, line_break }
                if bytes[usize::from(line_break.start())] == IMPLIED_BRACE =>
            {
                (opener, b'(')
            }
            Self::OpenBrace { line_break, .. } => (line_break, IMPLIED_BRACE),
        };
        bytes[std::ops::Range::<usize>::from(range)].fill(byte);
        range
    }
}
