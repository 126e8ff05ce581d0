//! The handlers of requests and notifications, grouped by subject.
//!
//! A handler finds its document, and sends it a closure that calls one feature
//! of `filbert-ide` and converts the answer. It must do so before its first
//! `await`, or a later edit could get there first.

pub mod actions;
mod apply_edits;
pub mod calls;
pub mod commands;
pub mod editing;
pub mod extensions;
mod fill_search;
pub mod lifecycle;
pub mod navigation;
mod show_steps;
pub mod structure;
pub mod values;
