//! A document that is evaluated as it is edited, and what its values tell.
//!
//! A [`LiveDocument`] keeps a text checked and evaluated on two threads of its
//! own, the [`analyzer`] and the [`evaluator`]. A question about values is
//! handed a [`Live`]: one version of the text, with its outcome.
//!
//! The other modules are what features share when they show values: which
//! instance of a hole ([`selection`]) and which call of a function ([`calls`])
//! the user is looking at, the variables in an instance ([`context`]),
//! the types that values turn out to have
//! ([`observed`]), and evaluating an expression there ([`fragment`]).

mod analyzer;
pub(crate) mod calls;
mod context;
pub(crate) mod display;
mod evaluator;
pub(crate) mod fragment;
mod handle;
mod messages;
mod observed;
mod questions;
pub(crate) mod selection;
mod settings;
mod test_count;

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::Arc,
};

use filbert_dynamics::Outcome;

pub(crate) use self::{
    context::{ContextVariable, value_in_scope, value_of_definition, variables_at},
    observed::{demanded_type, sharpen},
};
pub use self::{
    handle::LiveDocument,
    messages::{Event, Wait},
    selection::{InstanceRef, Selection},
    settings::{CallSettings, Settings},
    test_count::TestCount,
};
use crate::document::Analysis;

/// One version of a text, with what its evaluation has found.
// Its methods are in `facade.rs`, since some of them return wire formats.
#[derive(Clone, Copy)]
pub struct Live<'a> {
    /// The text, parsed and checked.
    pub analysis: &'a Arc<Analysis>,
    /// The values, hole instances, tests and failures of that very text.
    pub outcome: &'a Outcome,
    /// The instances and the calls that the user is looking at.
    pub selection: &'a Selection,
    /// What the user wants to be shown.
    pub settings: &'a Settings,
}

/// Runs some work so that a panic costs only its result. `what` names the work
/// in the log, where the panic hook has already put the cause.
pub fn guarded<T>(what: &str, work: impl FnOnce() -> T) -> Option<T> {
    let result = catch_unwind(AssertUnwindSafe(work));
    if result.is_err() {
        tracing::error!("{what} failed; this is a bug in Filbert");
    }
    result.ok()
}
