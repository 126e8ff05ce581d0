//! The features that are about calls.
//!
//! | File | Job |
//! |---|---|
//! | `branches` | The branches of a term, and which of them a call skipped. |
//! | `causes` | The calls that led to a failure, or into an endless recursion. |
//! | `moves` | Moving the focus from one call to another. |
//! | `actions` | The code actions that offer those moves. |
//! | `values` | What a hover says of a place's values. |

mod actions;
pub(crate) mod branches;
mod causes;
mod moves;
pub(crate) mod values;

pub(crate) use self::actions::CALLS_PER_PAGE;
pub use self::{
    actions::{CallAction, call_actions, is_in_failed_test},
    causes::{Cause, cause, cause_of_test},
    moves::{Arrival, Destination, Move, go},
};
