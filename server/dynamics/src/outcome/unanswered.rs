//! Says why a built-in has no answer.
//!
//! `head([])` is `undefined`, which spreads as a hole does and may surface far
//! from the call. So the call gets a warning with the reason.

use filbert_statics::core::BuiltinId;
use filbert_vm::{Value, builtins};

use super::{Outcome, failures::VALUE_WIDTH};

/// How many elements are counted in order to tell a list's length. The message
/// is worded again after every edit.
const MAX_COUNTED: usize = 100_000;

/// Words the warning for a call of the built-in `id` on some operands.
pub(super) fn explain(outcome: &Outcome, id: BuiltinId, operands: &[Value]) -> String {
    // The arguments may have come as one tuple, as in `nth(pair)`.
    let arguments = match operands {
        [whole] if whole.labels().is_some() => whole.fields(),
        _ => operands,
    };
    let name = builtins::row(id).name.as_str();
    let (reason, alternative) = match (name, arguments) {
        ("head" | "hd", _) => ("the list is empty".into(), "hd_opt"),
        ("tail" | "tl", _) => ("the list is empty".into(), "tl_opt"),
        ("nth", [list, index]) => (lacks_index(outcome, list, index), "nth_opt"),
        ("assoc", [_, key]) => {
            let key = outcome.print(key, VALUE_WIDTH);
            (format!("no pair has the key `{key}`"), "assoc_opt")
        }
        ("find", _) => ("the function is true for no element".into(), "find_opt"),
        _ => return format!("`{name}` has no answer here."),
    };
    format!("`{name}` has no answer: {reason}. `{alternative}` would give `None`.")
}

/// Why a list has no element at an index.
fn lacks_index(outcome: &Outcome, list: &Value, index: &Value) -> String {
    let index = outcome.print(index, VALUE_WIDTH);
    if index.starts_with('-') {
        return format!("the index {index} is negative");
    }
    match list.elements().take(MAX_COUNTED).count() {
        0 => format!("the list is empty, so it has no index {index}"),
        MAX_COUNTED => format!("the list ends before index {index}"),
        length => {
            let last = length - 1;
            format!("a list of length {length} ends at index {last}, not {index}")
        }
    }
}
