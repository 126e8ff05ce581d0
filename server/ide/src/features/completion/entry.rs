//! One entry in a list of completions.

use filbert_dynamics::Value;
use filbert_statics::Type;

use crate::live::{Live, display::value_in_width};

/// The columns of a value beside a name, where a menu has little room.
const VALUE_WIDTH: usize = 50;

/// Something that can be written at the cursor.
#[derive(Debug)]
pub struct Completion {
    /// The text that is listed, and that is inserted unless a snippet is.
    pub label: String,
    /// What kind of thing it is, for an editor to choose an icon by.
    pub kind: CompletionKind,
    /// The type, and the live value if there is one.
    pub detail: Option<String>,
    /// The comment above its definition, or the description of a built-in.
    pub documentation: Option<String>,
    /// The whole form that a keyword starts, in LSP's syntax for snippets.
    pub snippet: Option<&'static str>,
}

/// What kind of thing a completion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    /// A variable that is not known to be a function.
    Variable,
    /// A variable whose type is an arrow or is polymorphic.
    Function,
    /// A variant of a sum type.
    Constructor,
    /// A field of a tuple, or a value in a module.
    Field,
    /// The name of a type.
    Type,
    /// A keyword, or a constant such as `true`.
    Keyword,
}

impl Completion {
    /// A completion with nothing but its label.
    pub(super) fn bare(label: impl Into<String>, kind: CompletionKind) -> Self {
        Self {
            label: label.into(),
            kind,
            detail: None,
            documentation: None,
            snippet: None,
        }
    }
}

/// The detail of a variable or a field: `Int = 3`, or just the type if there is
/// no value worth showing.
pub(super) fn type_and_value(
    live: Option<Live>,
    ty: &Type,
    value: Option<&Value>,
) -> String {
    match (live, value) {
        (Some(live), Some(value)) if !value.is_function() => {
            format!("{ty} = {}", value_in_width(live.outcome, value, VALUE_WIDTH))
        }
        _ => ty.to_string(),
    }
}
