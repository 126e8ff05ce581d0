//! Documents and editor features, in byte offsets and plain data. Nothing here
//! knows LSP.
//!
//! An [`Analysis`] is one version of a text, parsed and checked. A [`Live`]
//! adds what evaluation found. Each feature is a function of one of the two.
//!
//! The source is in folders by job, and each imports only from those above it:
//!
//! | Folder     | Job                                                        |
//! |------------|------------------------------------------------------------|
//! | `document` | A text, its lines, its analysis, and what is at an offset. |
//! | `format`   | The formatter.                                             |
//! | `live`     | The threads that evaluate, and what is selected.           |
//! | `features` | Hover, hints, completion, code actions and the rest.       |
//! | `suggest`  | The search that fills a hole from the tests.               |
//! | `wire`     | The JSON of the report, the inspector and previews.        |
//!
//! On top of them all, `facade.rs` has the methods of [`Live`].

mod document;
mod facade;
mod features;
pub mod format;
mod live;
pub mod suggest;
mod wire;

pub use document::{
    Analysis, Change, Document, Lines, Position, Span, TextEdit, Units, text,
};
pub use features::{
    actions, completion, diagnostics, evaluate, highlight, hints, hover, navigation,
    outline, rename, signature, steps,
};
pub use filbert_dynamics::{Limits, Outcome, Pause, Progress, Session};
#[doc(hidden)]
pub use filbert_statics::TypeScopes;
pub use filbert_syntax::{TextRange, TextSize};
pub use live::{Event, Live, LiveDocument, Selection, Settings, Wait, guarded};
pub use wire::{inspector, preview, report};

/// The features about calls, and their JSON. These serve the `filbert` binary,
/// and may change in any release.
#[doc(hidden)]
pub mod calls {
    pub use filbert_dynamics::calls::{Ending, Pending, Traced};

    pub use crate::{features::calls::*, live::CallSettings, wire::calls::*};
}
