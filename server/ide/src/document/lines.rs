//! Byte offsets to lines and columns, and back.

use filbert_syntax::{TextRange, TextSize};
use ropey::Rope;
use serde::{Deserialize, Serialize};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone)]
pub struct Lines {
    rope: Rope,
    units: Units,
}

impl Lines {
    pub fn new(rope: Rope, units: Units) -> Self {
        Self { rope, units }
    }

    pub fn line(&self, offset: TextSize) -> u32 {
        self.rope.byte_to_line(usize::from(offset).min(self.rope.len_bytes())) as u32
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let char = self.rope.byte_to_char(usize::from(offset).min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(char);
        let character =
            self.units_before(char) - self.units_before(self.rope.line_to_char(line));
        Position { line: line as u32, character: character as u32 }
    }

    pub fn span(&self, range: TextRange) -> Span {
        Span {
            start: self.position(range.start()),
            end: self.position(range.end()),
        }
    }

    /// A position past the end of its line or of the text means that end.
    /// One inside a character means the start of that.
    pub fn offset(&self, position: Position) -> TextSize {
        let Some(start) = self.rope.try_line_to_char(position.line as usize).ok() else {
            return TextSize::new(self.rope.len_bytes() as u32);
        };
        let end = self.content_end(position.line as usize);
        let units = (self.units_before(start) + position.character as usize)
            .min(self.units_before(end));
        let char = match self.units {
            Units::Utf8 => self.rope.byte_to_char(units),
            Units::Utf16 => self.rope.utf16_cu_to_char(units),
            Units::Utf32 => units,
        };
        TextSize::new(self.rope.char_to_byte(char) as u32)
    }

    pub fn range(&self, span: Span) -> TextRange {
        TextRange::empty(self.offset(span.start)).cover_offset(self.offset(span.end))
    }

    /// The line that holds `offset`, without its line break.
    pub fn line_range(&self, offset: TextSize) -> TextRange {
        let line = self.line(offset) as usize;
        let [start, end] = [
            self.rope.line_to_byte(line),
            self.rope.char_to_byte(self.content_end(line)),
        ];
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
    }

    fn content_end(&self, line: usize) -> usize {
        let Some(text) = self.rope.get_line(line) else { return self.rope.len_chars() };
        let breaks = text
            .chars_at(text.len_chars())
            .reversed()
            .take_while(|c| matches!(c, '\n' | '\r'));
        self.rope.line_to_char(line) + text.len_chars() - breaks.count()
    }

    fn units_before(&self, char: usize) -> usize {
        match self.units {
            Units::Utf8 => self.rope.char_to_byte(char),
            Units::Utf16 => self.rope.char_to_utf16_cu(char),
            Units::Utf32 => char,
        }
    }
}
