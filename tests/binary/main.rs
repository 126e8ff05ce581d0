//! Tests of the real binary: its command line, and the protocol over its
//! standard streams.
//!
//! [`shell`] runs a command, [`running`] watches one, and [`client`] plays an
//! editor. The other modules are the tests. None of them measures time: to show
//! that something does not wait for evaluation, a test evaluates a program that
//! never ends.

#![allow(clippy::unwrap_used)]

mod client;
mod command_line;
mod edit_order;
#[cfg(unix)]
mod formatting;
mod limits;
#[cfg(target_os = "linux")]
mod lost_output;
mod pitfalls;
mod process;
mod protocol;
#[cfg(unix)]
mod repl;
#[cfg(unix)]
mod running;
mod shell;
mod shown_text;
#[cfg(unix)]
mod slow_programs;
#[cfg(unix)]
mod tables;
#[cfg(unix)]
mod terminal_safety;
mod test_json;
mod tracing;

/// A line that defines `spin`, a function that never returns.
const SPIN: &str = "let spin: Int -> Int = fun n -> spin(n + 1) in\n";
