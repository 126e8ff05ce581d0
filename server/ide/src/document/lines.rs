//! Byte offsets to lines and columns, and back.
//!
//! Filbert works in byte offsets. Editors work in lines and columns, and differ
//! on what a column counts. Every conversion goes through the index of a
//! character, which a rope can turn into any of the units.

use filbert_syntax::{TextRange, TextSize};
use ropey::Rope;
use serde::{Deserialize, Serialize};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, of which a character such as `😀` takes two.
    #[default]
    Utf16,
    /// Characters.
    Utf32,
}

/// A place between two characters, as an editor names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// The line, counted from 0.
    pub line: u32,
    /// The column, counted from 0 in some [`Units`].
    pub character: u32,
}

/// A part of a text, as an editor names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    /// The position before the first character.
    pub start: Position,
    /// The position after the last character.
    pub end: Position,
}

/// Converts between the offsets and the positions of one version of a text.
#[derive(Clone)]
pub struct Lines {
    rope: Rope,
    units: Units,
}

impl Lines {
    /// Makes the converter for a text whose columns count `units`.
    pub fn new(rope: Rope, units: Units) -> Self {
        Self { rope, units }
    }

    /// The line that holds an offset, counted from 0.
    pub fn line(&self, offset: TextSize) -> u32 {
        self.rope.byte_to_line(self.clamp(offset)) as u32
    }

    /// The range of the line that holds an offset, without its line break.
    pub fn line_range(&self, offset: TextSize) -> TextRange {
        let line = self.line(offset) as usize;
        let start = self.rope.line_to_byte(line);
        let end = self.rope.char_to_byte(self.content_end(line));
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
    }

    /// The position of an offset. An offset beyond the end of the text means
    /// that end.
    pub fn position(&self, offset: TextSize) -> Position {
        let char_index = self.rope.byte_to_char(self.clamp(offset));
        let line = self.rope.char_to_line(char_index);
        let line_start = self.rope.line_to_char(line);
        let column = self.units_before(char_index) - self.units_before(line_start);
        Position { line: line as u32, character: column as u32 }
    }

    /// The span of a range.
    pub fn span(&self, range: TextRange) -> Span {
        Span {
            start: self.position(range.start()),
            end: self.position(range.end()),
        }
    }

    /// The offset of a position. A position past the end of its line or of the
    /// text means that end, and one inside a character means its start.
    pub fn offset(&self, position: Position) -> TextSize {
        let line = position.line as usize;
        let Ok(line_start) = self.rope.try_line_to_char(line) else {
            return TextSize::new(self.rope.len_bytes() as u32);
        };

        // The rope counts units from the start of the text, not of a line.
        let wanted = self.units_before(line_start) + position.character as usize;
        let units = wanted.min(self.units_before(self.content_end(line)));
        let char_index = match self.units {
            Units::Utf8 => self.rope.byte_to_char(units),
            Units::Utf16 => self.rope.utf16_cu_to_char(units),
            Units::Utf32 => units,
        };
        TextSize::new(self.rope.char_to_byte(char_index) as u32)
    }

    /// The range of a span, whose ends may come in either order.
    pub fn range(&self, span: Span) -> TextRange {
        TextRange::empty(self.offset(span.start)).cover_offset(self.offset(span.end))
    }

    /// An offset as an index into the rope's bytes, kept inside the text.
    fn clamp(&self, offset: TextSize) -> usize {
        usize::from(offset).min(self.rope.len_bytes())
    }

    /// The index of the character at which a line ends, before its line break.
    fn content_end(&self, line: usize) -> usize {
        let Some(text) = self.rope.get_line(line) else { return self.rope.len_chars() };
        let backwards = text.chars_at(text.len_chars()).reversed();
        let break_length = backwards.take_while(|c| matches!(c, '\n' | '\r')).count();
        self.rope.line_to_char(line) + text.len_chars() - break_length
    }

    /// How many units of the text come before a character.
    fn units_before(&self, char_index: usize) -> usize {
        match self.units {
            Units::Utf8 => self.rope.char_to_byte(char_index),
            Units::Utf16 => self.rope.char_to_utf16_cu(char_index),
            Units::Utf32 => char_index,
        }
    }
}
