//! Turns the client's positions and edits into those of `filbert-ide`.
//!
//! A position is a line and a column, so it takes the analysis of a text to
//! make it an offset. One that lies outside the text is moved into it.

use filbert_ide::{self as ide, Analysis, Change, Span, TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// The byte offset of a position.
pub fn offset(analysis: &Analysis, cursor: Position) -> TextSize {
    analysis.offset(position(cursor))
}

/// The byte offsets of a range.
pub fn range(analysis: &Analysis, range: Range) -> TextRange {
    analysis.range(span(range))
}

/// An edit of the user's. It stays in lines and columns, since only the
/// document's own thread has the text that they count in.
pub fn change(event: TextDocumentContentChangeEvent) -> Change {
    Change { span: event.range.map(span), text: event.text }
}

fn span(range: Range) -> Span {
    Span {
        start: position(range.start),
        end: position(range.end),
    }
}

fn position(Position { line, character }: Position) -> ide::Position {
    ide::Position { line, character }
}
