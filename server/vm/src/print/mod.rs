//! Prints values as source text.
//!
//! Data prints as it would be written, and a stuck operation as the expression
//! that is left to evaluate. So the value of `(2 * 3, (? + 1) * 2)` prints as
//! `(6, (? + 1) * 2)`.
//!
//! Brackets are added only where they are needed. Each function that may need
//! them takes `loosest`, the loosest level of operator that can stand in its
//! place without any.
//!
//! A value shares its parts, so its text may be exponentially longer than it.
//! Printing therefore stops at a limit, and takes time in proportion to what is
//! shown.
//!
//! | File | Job |
//! |---|---|
//! | `writer` | The text so far, its limit, brackets and commas. |
//! | `data` | Any value, and in particular numbers, lists and other data. |
//! | `namesakes` | Different functions of one name. |
//! | `stuck` | Stuck operations, holes among them. |
//! | `pattern` | Patterns, which a stuck `let` shows. |

mod data;
mod namesakes;
mod pattern;
mod stuck;
mod writer;

use filbert_syntax::Level;
pub use namesakes::numbered_name;
pub use pattern::pattern_text;
pub use stuck::{cast_source, shown_operands, written};
pub use writer::{InstanceLink, Labeler};

use self::{data::write_value, writer::Writer};
use crate::value::Value;

impl Value {
    /// The value as source text, in which any hole is just `?`. Past about
    /// `limit` bytes, the rest is `…`.
    pub fn print(&self, limit: usize) -> String {
        Writer::plain_text(limit, |writer| write_value(writer, self, Level::Open))
    }
}

/// Prints a value as [`Value::print`] does, but with a label after each `?`, as
/// in `?1:2`. Also says where in the text each hole instance is.
pub fn linked(
    value: &Value,
    limit: usize,
    labeler: Labeler,
) -> (String, Vec<InstanceLink>) {
    Writer::linked_text(limit, labeler, |writer| write_value(writer, value, Level::Open))
}
