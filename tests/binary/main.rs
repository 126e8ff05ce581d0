//! Tests of the real binary: its command line, and the protocol over its
//! standard streams.
//!
//! [`shell`] runs a command and [`client`] plays an editor. The other modules
//! are the tests. None of them measures time: to show that something does not
//! wait for evaluation, a test evaluates a program that never ends.

#![allow(clippy::unwrap_used)]

mod client;
mod command_line;
mod limits;
mod pitfalls;
mod protocol;
mod shell;

/// A line that defines `spin`, a function that never returns.
const SPIN: &str = "let spin: Int -> Int = fun n -> spin(n + 1) in\n";
