//! The editor features, one to a module.
//!
//! Each is a plain function of an `Analysis`, or of a `Live` if it shows
//! values. It takes byte offsets and returns plain data.

pub mod actions;
pub mod calls;
pub mod completion;
pub mod diagnostics;
pub mod evaluate;
mod habits;
mod half_typed;
pub mod highlight;
pub mod hints;
pub mod hover;
pub mod navigation;
pub mod outline;
pub mod rename;
pub mod signature;
pub mod steps;
mod unequal_sides;
