//! The colours of the command line.
//!
//! In a format string, `{BAD}` turns a style on and `{BAD:#}` turns it off.
//! A [`Stream`](super::output::Stream) strips the styles unless it is a
//! terminal.

use anstyle::{AnsiColor, Style};

/// For the main answer, such as a result or the name in a summary.
pub const STRONG: Style = Style::new().bold();
/// For side remarks, such as line numbers.
pub const FAINT: Style = Style::new().dimmed();
/// For a test that passed.
pub const GOOD: Style = AnsiColor::Green.on_default();
/// For errors, and for a test that failed.
pub const BAD: Style = AnsiColor::Red.on_default();
/// For what deserves a look: holes, probes and indeterminate tests.
pub const NOTABLE: Style = AnsiColor::Yellow.on_default();
