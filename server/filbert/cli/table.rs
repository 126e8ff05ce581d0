//! Shows a list of labeled tuples as a table, for a person at a terminal.
//!
//! ```text
//! name     mark
//! ───────  ────
//! "Alice"  88.5
//! "Bob"    ?1:1
//! ```
//!
//! A cell is printed as any value is, so the string `"1"` keeps its quotes.
//! Whatever is left out is owned up to in a note below.

use std::io::{self, IsTerminal, Write};

use filbert_dynamics::Value;
use filbert_ide::{
    Outcome,
    text::{counted, cut, inert},
};
use unicode_width::UnicodeWidthStr;

use super::style::{FAINT, STRONG};

/// How many rows are shown: a few screenfuls.
const MAX_ROWS: usize = 100;

/// No column is squeezed to less than this width, which still shows a word.
const MIN_COLUMN_WIDTH: usize = 10;

/// The bytes of a cell that are printed for each column of the terminal. A
/// character has at most four.
const BYTES_PER_COLUMN: usize = 4;

/// The width of a terminal that does not tell its own.
const DEFAULT_WIDTH: usize = 80;

/// What stands between two columns.
const GAP: &str = "  ";

/// A value that is a table, laid out for a terminal.
pub struct Table {
    /// The columns that fit.
    columns: Vec<Column>,
    /// How many rows and columns the value has, shown or not.
    row_count: usize,
    column_count: usize,
}

struct Column {
    heading: String,
    /// The inert text of each row that is shown.
    cells: Vec<String>,
    /// Whether it holds numbers, which are aligned to the right.
    is_numeric: bool,
    /// The room that it gets. Wider texts are cut.
    width: usize,
}

impl Table {
    /// Lays a value out, if it is a table and standard output is a terminal.
    pub fn for_terminal(outcome: &Outcome, value: &Value) -> Option<Self> {
        if !io::stdout().is_terminal() {
            return None;
        }
        Self::new(outcome, value, terminal_width().unwrap_or(DEFAULT_WIDTH))
    }

    fn new(outcome: &Outcome, value: &Value, width: usize) -> Option<Self> {
        let row_count = count_rows(value)?;
        let rows: Vec<_> = value.elements().take(MAX_ROWS).collect();
        let labels = rows.first()?.labels()?;

        // Take columns for as long as they would all fit when squeezed.
        let mut columns = Vec::new();
        let mut least_width = 0;
        for (index, label) in labels.iter().enumerate() {
            let heading = label.map_or("", |label| label.as_str());
            let values: Vec<_> = rows.iter().map(|row| &row.fields()[index]).collect();
            let column = Column::new(outcome, heading, &values, width);
            least_width += column.width.min(MIN_COLUMN_WIDTH);
            if least_width > width && !columns.is_empty() {
                break;
            }
            least_width += GAP.len();
            columns.push(column);
        }
        squeeze(&mut columns, width);
        Some(Self { columns, row_count, column_count: labels.width() })
    }

    /// Writes the headings, the rows, and a note on what is left out.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let headings = self.line(|column| column.aligned(&column.heading));
        let rule = self.line(|column| "─".repeat(column.width));
        writeln!(out, "{STRONG}{headings}{STRONG:#}\n{FAINT}{rule}{FAINT:#}")?;
        for row in 0..self.row_count.min(MAX_ROWS) {
            writeln!(out, "{}", self.line(|column| column.aligned(&column.cells[row])))?;
        }

        let omissions = self.omissions();
        if !omissions.is_empty() {
            writeln!(out, "{FAINT}Not shown: {}.{FAINT:#}", omissions.join(", "))?;
            writeln!(out, "{FAINT}Pipe the output to get it as text.{FAINT:#}")?;
        }
        Ok(())
    }

    /// One line of the table, from its text in each column.
    fn line(&self, text_in: impl Fn(&Column) -> String) -> String {
        let texts: Vec<_> = self.columns.iter().map(text_in).collect();
        texts.join(GAP).trim_end().into()
    }

    /// A phrase for each sort of thing that is left out.
    fn omissions(&self) -> Vec<String> {
        let rows = self.row_count.saturating_sub(MAX_ROWS);
        let columns = self.column_count - self.columns.len();
        let cut_cells = self.columns.iter().map(Column::count_cut_cells).sum();
        let phrases = [
            (rows, "", "more row"),
            (columns, "", "more column"),
            (cut_cells, "the rest of ", "long cell"),
        ];
        phrases
            .into_iter()
            .filter(|&(count, ..)| count > 0)
            .map(|(count, start, noun)| format!("{start}{}", counted(count as u64, noun)))
            .collect()
    }
}

impl Column {
    /// A column that is as wide as its widest text, up to `max_width`.
    fn new(
        outcome: &Outcome,
        heading: &str,
        values: &[&Value],
        max_width: usize,
    ) -> Self {
        let heading = inert(heading).into_owned();
        let cells: Vec<_> = values
            .iter()
            .map(|value| outcome.print(value, BYTES_PER_COLUMN * (max_width + 1)))
            .map(|text| inert(&text).into_owned())
            .collect();
        let widest = cells
            .iter()
            .map(|cell| cell.width())
            .fold(heading.width(), usize::max);

        // A hole among numbers will most likely become one.
        let is_number = |value: &&Value| value.number().is_some();
        let is_numeric = values.iter().any(is_number)
            && values.iter().all(|value| is_number(value) || value.is_stuck());
        Self {
            heading,
            cells,
            is_numeric,
            width: widest.min(max_width),
        }
    }

    /// A text that is cut or padded to the width of the column.
    fn aligned(&self, text: &str) -> String {
        let text = cut(text, self.width);
        let padding = " ".repeat(self.width.saturating_sub(text.width()));
        if self.is_numeric { padding + &text } else { text + &padding }
    }

    fn count_cut_cells(&self) -> usize {
        self.cells.iter().filter(|cell| cell.width() > self.width).count()
    }
}

/// The length of a value that is a table: a whole list of tuples that have the
/// same labels.
fn count_rows(value: &Value) -> Option<usize> {
    let (first, _) = value.as_cons()?;
    let labels = first.labels().filter(|labels| !labels.is_plain())?;
    let mut rows = value.elements();
    let mut count = 0;
    for row in rows.by_ref() {
        if row.labels() != Some(labels) {
            return None;
        }
        count += 1;
    }
    (!rows.rest.is_stuck()).then_some(count)
}

/// Narrows the widest columns until all fit in `width`.
fn squeeze(columns: &mut [Column], width: usize) {
    let gaps = GAP.len() * columns.len().saturating_sub(1);
    let wanted = gaps + columns.iter().map(|column| column.width).sum::<usize>();
    for _ in width..wanted {
        // A number that is cut says nothing, so text gives way first.
        let widest = columns
            .iter_mut()
            .filter(|column| column.width > MIN_COLUMN_WIDTH)
            .max_by_key(|column| (!column.is_numeric, column.width));
        let Some(widest) = widest else { return };
        widest.width -= 1;
    }
}

/// The width of the terminal on standard output, if it tells.
#[cfg(unix)]
fn terminal_width() -> Option<usize> {
    let size = rustix::termios::tcgetwinsize(io::stdout()).ok()?;
    (size.ws_col > 0).then_some(size.ws_col.into())
}

#[cfg(not(unix))]
fn terminal_width() -> Option<usize> {
    None
}
