//! Documents and editor features, in byte offsets and plain data. Nothing here knows LSP.
//!
//! An [`Analysis`] is one version of a text, parsed and checked. A [`Live`] adds what evaluation
//! found. Each feature is a function of one of the two, in a file of its own.

pub mod actions;
mod analysis;
pub mod completion;
pub mod diagnostics;
mod document;
pub mod evaluate;
pub mod format;
pub mod highlight;
pub mod hints;
pub mod hover;
pub mod inspector;
mod lines;
mod live;
mod names;
pub mod navigation;
mod observed;
pub mod outline;
mod place;
pub mod preview;
pub mod rename;
pub mod report;
mod settings;
pub mod signature;
pub mod steps;
pub mod suggest;
pub mod text;

pub use analysis::Analysis;
pub use document::{Change, Document, TextEdit};
pub use filbert_dynamics::{Limits, Outcome, Pause, Progress, Session};
pub use filbert_syntax::{TextRange, TextSize};
pub use lines::{Lines, Position, Span, Units};
pub use live::{Event, Live, LiveDocument, Selection, Wait, guarded};
pub use settings::Settings;
