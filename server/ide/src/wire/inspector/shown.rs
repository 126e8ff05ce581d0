//! Values as an inspector draws them: text in which each hole instance is a
//! link.
//!
//! The value `3 + ?1:2` has the parts `3 + ` and `?1:2`, and a click on the
//! second selects that instance.

use filbert_dynamics::{InstanceId, Outcome, Value};
use filbert_syntax::{Name, quote_label};
use serde::Serialize;

use crate::{document::text::inert, live::InstanceRef};

/// How many bytes of a value are printed in a row: a line or two of a side bar.
pub(crate) const VALUE_BYTES: usize = 120;

/// How many rows of a table are sent at once.
pub(super) const PAGE_ROWS: usize = 50;

/// A value of up to this many bytes is read at a glance, and cannot be opened.
const GLANCE_BYTES: usize = 40;

/// A piece of a printed value, which may be a hole instance.
#[derive(Debug, Serialize)]
pub struct Part {
    /// The text to draw.
    pub text: String,
    /// The instance that the text links to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<InstanceRef>,
}

/// The start of a value, printed.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Shown {
    /// The pieces of its text, in order.
    pub parts: Vec<Part>,
    /// Whether expanding the value would show more of it, or show it better.
    pub is_expandable: bool,
}

/// Rows of values, each with a heading.
#[derive(Debug, Default, Serialize)]
pub struct Table {
    /// The headings of the columns. There are none if each row is one whole
    /// value.
    pub columns: Vec<String>,
    /// Each row's heading, and its values.
    pub rows: Vec<(Part, Vec<Shown>)>,
}

impl Part {
    /// A text that links to nothing.
    pub(super) fn plain(text: &str) -> Self {
        Self { text: inert(text).into(), instance: None }
    }

    /// An instance's label, as a link to it.
    pub(super) fn link(outcome: &Outcome, id: InstanceId) -> Self {
        Self {
            text: outcome.label(id),
            instance: Some(InstanceRef::of(id)),
        }
    }
}

impl Shown {
    /// Prints about `max_bytes` of a value.
    pub(crate) fn new(outcome: &Outcome, value: &Value, max_bytes: usize) -> Self {
        let (text, links) = outcome.print_linked(value, max_bytes);
        let mut parts = Vec::new();
        let mut copied_up_to = 0;
        for (range, id) in links {
            parts.push(Part::plain(&text[copied_up_to..range.start]));
            copied_up_to = range.end;
            parts.push(Part {
                text: text[range].into(),
                instance: Some(InstanceRef::of(id)),
            });
        }
        parts.push(Part::plain(&text[copied_up_to..]));
        parts.retain(|part| !part.text.is_empty());

        // Opening a value helps if it lays out parts that are hard to read in a
        // row, or shows the rest of a string.
        let is_long_compound =
            text.len() > GLANCE_BYTES && components(value).next().is_some();
        let is_cut_string =
            value.as_str().is_some_and(|string| string.len() >= max_bytes);
        Self {
            parts,
            is_expandable: is_long_compound || is_cut_string,
        }
    }
}

/// An element of a list, or a field of a tuple.
pub(super) struct Component {
    /// The field's label, or else its index.
    pub heading: String,
    pub value: Value,
}

/// The elements of a list, or the fields of a tuple or of a constructor's
/// payload.
pub(super) fn components(value: &Value) -> impl Iterator<Item = Component> {
    // A value has either elements or fields. A list may be long, so its
    // elements are taken only as they are asked for.
    let elements = value.elements().map(|element| (None, element.clone()));
    let labeled = elements.chain(labeled_fields(value));
    labeled.enumerate().map(|(index, (label, value))| {
        let heading = match label {
            Some(label) => quote_label(label).into(),
            None => index.to_string(),
        };
        Component { heading, value }
    })
}

/// The fields of a tuple or of a constructor's payload, each after its label. A
/// payload that is no tuple counts as one field.
fn labeled_fields(value: &Value) -> Vec<(Option<Name>, Value)> {
    let payload = value.payload();
    let tuple = payload.as_ref().unwrap_or(value);
    if let Some(labels) = tuple.labels() {
        return labels.iter().zip(tuple.fields().iter().cloned()).collect();
    }
    match payload {
        Some(payload) => vec![(None, payload)],
        None => Vec::new(),
    }
}
