//! The data behind a live context inspector, such as the side bar in VS Code.
//!
//! An [`Overview`] is sent whenever values change. An [`Inspection`] is asked
//! for as the cursor moves, and has the start of each value at the hole in
//! focus. An [`Expansion`] is asked for when the user opens one of those
//! values. So a large value is never sent whole.

mod expansion;
mod inspection;
mod overview;
mod shown;
mod watch;

pub use self::{
    expansion::{Expansion, Root},
    inspection::{Entry, HoleView, Inspection},
    overview::{HoleMark, Overview, TestMark},
    shown::{Part, Shown, Table},
};
pub(crate) use self::{
    expansion::{expand, expand_value},
    inspection::inspect,
    overview::overview,
    shown::VALUE_BYTES,
};
pub use crate::live::InstanceRef;
