//! Which call of each function the user is looking at.
//!
//! Every function has a *selected call*, whose values the editor shows. The
//! user does not choose these one by one. There is one *focus*, such as the
//! verdict of a failing test or a call that was moved to, and each function
//! selects its call that is nearest to that. So what is shown fits together.
//!
//! Anything about calls may be [pending](filbert_dynamics::calls::Pending). A
//! feature then does without it, and is asked again when it has been found.
//!
//! | File | Job |
//! |---|---|
//! | `function` | The functions of a program, and the one at a cursor. |
//! | `place` | The expression or the variable at a cursor. |
//! | `tally` | Counts the calls of a function over all items. |
//! | `instances` | The hole instances that the user has chosen. |
//! | `identity` | Names for items, functions and calls that outlast edits. |
//! | `focus` | The user's last choice, or else what has gone wrong. |
//! | `recorded` | A call, with what happened in it. |
//! | `makers` | From a closure's call to the call that made it, and back. |
//! | `selected` | The selected call of each function. |
//! | `scope` | The values of the variables in a selected call. |
//! | `wording` | Short texts about calls. |

pub(crate) mod focus;
mod function;
mod identity;
pub(crate) mod instances;
mod makers;
mod place;
mod recorded;
mod scope;
mod selected;
mod tally;
pub(crate) mod wording;

pub(crate) use self::{
    function::{Function, tests_of},
    place::Place,
    recorded::RecordedCall,
    scope::CallScope,
    selected::{selected_call, selected_owner},
    tally::Tally,
};
