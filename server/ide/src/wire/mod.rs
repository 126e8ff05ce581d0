//! The JSON formats that other programs read.
//!
//! The names of the fields here are a released interface: scripts read the
//! report, and the VS Code extension reads the inspector's data and previews.

pub mod calls;
pub mod inspector;
pub mod preview;
pub mod report;
mod spelling;
