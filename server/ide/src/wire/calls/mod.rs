//! The JSON about calls: for an editor's inspector, and for `filbert trace`.
//!
//! | File | Job |
//! |---|---|
//! | `row` | One call, as an inspector draws it. |
//! | `inspection` | The value, the stack and the function's calls at a cursor. |
//! | `tree` | The call tree, one level and one page at a time. |
//! | `marks` | The code that the selected calls skip, and that the tests reach. |
//! | `trace` | Whole trees and lists of samples, for the command line. |

mod inspection;
mod marks;
mod row;
pub mod trace;
mod tree;

pub(crate) use self::inspection::value_at_cursor;
pub use self::{
    inspection::{CallInspection, inspect},
    marks::{Coverage, Skipped, coverage, skipped},
    tree::{CallPage, call_page},
};
