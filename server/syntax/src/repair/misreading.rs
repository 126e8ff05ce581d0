//! Slips that make the parser misread what follows, and how they are masked.
//!
//! In `let x = 1) + 2 in x`, no tile is waiting for the `)`. The parser gives
//! up each open tile in search of one that is, so the `let` ends early and its
//! `in` is stray too. Moving elements about cannot undo that. Instead the
//! parser is shown `let x = 1  + 2 in x`, and parses again.
//!
//! Masking never changes the length of the text, so the ranges in the new tree
//! hold for the real text too.

use std::ops::Range;

use text_size::TextRange;

/// A byte that never occurs in UTF-8. The scanner reads it as both the end of a
/// line and a `}`.
const IMPLIED_BRACE: u8 = 0xff;

/// A slip after which the tree-sitter tree cannot be trusted.
#[derive(Clone, Copy)]
pub(crate) enum Misreading {
    /// A token that nothing takes, which ends every tile around it.
    Stray(TextRange),
    /// An unclosed `{`. Inside braces `let`, `in` and `;` mean other things, so
    /// the items that it swallows are parsed as members.
    OpenBrace {
        /// The `{` itself.
        opener: TextRange,
        /// The line break at which layout says that the `}` belongs.
        line_break: TextRange,
    },
}

impl Misreading {
    /// Overwrites the slip in `bytes`, the parser's copy of the text. Returns
    /// the range that was changed.
    pub fn mask(self, bytes: &mut [u8]) -> TextRange {
        match self {
            Self::Stray(token) => overwrite(bytes, token, b' '),
            Self::OpenBrace { opener, line_break } => {
                // A line break can close only one brace. Any further ones that
                // end there are read as round brackets, which layout can close.
                let is_used = bytes[usize::from(line_break.start())] == IMPLIED_BRACE;
                if is_used {
                    overwrite(bytes, opener, b'(')
                } else {
                    overwrite(bytes, line_break, IMPLIED_BRACE)
                }
            }
        }
    }
}

/// Fills `range` with `byte`, and returns the range.
fn overwrite(bytes: &mut [u8], range: TextRange, byte: u8) -> TextRange {
    bytes[Range::<usize>::from(range)].fill(byte);
    range
}
