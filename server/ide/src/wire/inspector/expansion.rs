//! Opens a value in an inspector, one level and one page at a time.
//!
//! The server keeps nothing between two requests. A client names the value each
//! time, by a [`Root`] and the index of each component on the way down from it.

use filbert_dynamics::{Outcome, Value};
use filbert_statics::Labels;
use filbert_syntax::TextSize;
use serde::{Deserialize, Serialize};

use super::{
    shown::{Component, PAGE_ROWS, Part, Shown, Table, VALUE_BYTES, components},
    watch,
};
use crate::{document::text::inert, live::Live};

/// How many bytes of an opened string are sent: more than anyone will read.
const STRING_BYTES: usize = 200_000;

/// The value that an expansion starts from.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Root {
    /// The program's result.
    Result,
    /// A watch or a variable, to be evaluated at the cursor or the inspected
    /// hole.
    Expression(String),
}

/// A page of the elements or fields of a value.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Expansion {
    /// A row for each element or field. A list of labeled tuples has their
    /// labels as its columns.
    pub table: Table,
    /// Whether there is another page after this one.
    pub has_more: bool,
}

/// The page that begins at component `start` of the value that `path` leads to
/// from `root`, if there is such a value.
pub(crate) fn expand(
    live: Live,
    offset: TextSize,
    root: &Root,
    path: &[usize],
    start: usize,
) -> Option<Expansion> {
    let value = match root {
        Root::Result => live.outcome.result().clone(),
        Root::Expression(text) => watch::evaluate(live, offset, text).ok()?.value,
    };
    expand_value(live.outcome, value, path, start)
}

/// As [`expand`], from any value.
pub(crate) fn expand_value(
    outcome: &Outcome,
    mut value: Value,
    path: &[usize],
    start: usize,
) -> Option<Expansion> {
    for &index in path {
        let component = components(&value).nth(index)?;
        value = component.value;
    }

    Some(match value.as_str() {
        Some(string) => expand_string(string),
        None => expand_components(outcome, &value, start),
    })
}

/// A string's own text as a single row, without quotes.
fn expand_string(string: &str) -> Expansion {
    let text = &string[..string.floor_char_boundary(STRING_BYTES)];
    let shown = Shown {
        parts: vec![Part::plain(text)],
        is_expandable: false,
    };
    let table = Table {
        columns: Vec::new(),
        rows: vec![(Part::plain(""), vec![shown])],
    };
    Expansion { table, has_more: false }
}

fn expand_components(outcome: &Outcome, value: &Value, start: usize) -> Expansion {
    // One more than fits tells whether there are more, without counting them.
    let mut page: Vec<_> = components(value).skip(start).take(PAGE_ROWS + 1).collect();
    let has_more = page.len() > PAGE_ROWS;
    page.truncate(PAGE_ROWS);

    // A list of tuples with the same labels reads best as a table, with a
    // column for each field. Anything else has one whole value in each row.
    let columns = if value.is_list() { shared_labels(&page) } else { None };
    let mut table = Table::default();
    if let Some(labels) = columns {
        let headings =
            labels.iter().map(|label| label.map_or("", |label| label.as_str()));
        table.columns = headings.map(|heading| inert(heading).into()).collect();
    }
    for component in &page {
        let values = match columns {
            Some(_) => component.value.fields(),
            None => std::slice::from_ref(&component.value),
        };
        let shown = values.iter().map(|value| Shown::new(outcome, value, VALUE_BYTES));
        table.rows.push((Part::plain(&component.heading), shown.collect()));
    }
    Expansion { table, has_more }
}

/// The labels of some elements, if they are all labeled tuples of one layout.
fn shared_labels(elements: &[Component]) -> Option<Labels> {
    let labels = elements.first()?.value.labels()?;
    let is_shared = elements.iter().all(|element| element.value.labels() == Some(labels));
    if is_shared && !labels.is_plain() { Some(labels) } else { None }
}
