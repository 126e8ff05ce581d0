//! The `PLACE` of `filbert trace --at`: `3:10`, or `3:10-3:20`.

use anyhow::{Context, Result, bail};
use filbert_ide::{Analysis, Position, TextRange, TextSize, calls::trace::TracedPlace};

/// A place as the user wrote it.
#[derive(Clone, Copy)]
pub struct PlaceArgument {
    start: LineColumn,
    /// Where the place ends, if it is more than a point. This is left out of
    /// it.
    end: Option<LineColumn>,
}

/// A line and a column, which both count from 1.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct LineColumn {
    line: u32,
    column: u32,
}

impl PlaceArgument {
    /// Reads the argument. The error is a message for the user.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let advice = "write LINE:COLUMN or LINE:COLUMN-LINE:COLUMN, counting from 1";
        let Some((start, end)) = text.split_once('-') else {
            return Ok(Self {
                start: LineColumn::parse(text).ok_or(advice)?,
                end: None,
            });
        };
        let start = LineColumn::parse(start).ok_or(advice)?;
        let end = LineColumn::parse(end).ok_or(advice)?;
        if end <= start {
            return Err("a place must end after it starts");
        }
        Ok(Self { start, end: Some(end) })
    }

    /// The innermost expression or variable there.
    pub fn find(self, analysis: &Analysis) -> Result<TracedPlace<'_>> {
        let start = self.start.offset(analysis)?;
        let end = match self.end {
            Some(end) => end.offset(analysis)?,
            // A point means the character after it. A missing operand has none.
            None => {
                let rest = &analysis.text()[usize::from(start)..];
                let next = rest.chars().next().filter(|c| !matches!(c, '\n' | '\r'));
                start + next.map_or(TextSize::new(0), TextSize::of)
            }
        };

        let LineColumn { line, column } = self.start;
        TracedPlace::holding(analysis, TextRange::new(start, end)).with_context(|| {
            match self.end {
                Some(end) => {
                    format!(
                        "no one expression holds {line}:{column}-{}:{}",
                        end.line, end.column
                    )
                }
                None => format!("there is no expression or variable at {line}:{column}"),
            }
        })
    }
}

impl LineColumn {
    fn parse(text: &str) -> Option<Self> {
        let (line, column) = text.split_once(':')?;
        let number = |text: &str| text.parse().ok().filter(|&number| number > 0);
        Some(Self { line: number(line)?, column: number(column)? })
    }

    fn offset(self, analysis: &Analysis) -> Result<TextSize> {
        // An offset is kept inside the text, so converting back shows whether
        // the position was outside.
        let wanted = Position { line: self.line - 1, character: self.column - 1 };
        let offset = analysis.offset(wanted);
        let found = analysis.lines.position(offset);
        if found.line < wanted.line {
            bail!(
                "there is no line {}: the file ends on line {}",
                self.line,
                found.line + 1
            );
        }
        if offset == analysis.lines.line_range(offset).end()
            && found.character < wanted.character
        {
            bail!(
                "line {} has no column {}: it ends at column {}",
                self.line,
                self.column,
                found.character + 1
            );
        }
        Ok(offset)
    }
}
