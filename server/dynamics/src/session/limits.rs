//! How much work and memory a session may spend.
//!
//! Reaching a limit is no error: the item is paused, and the rest of the
//! program goes around it.

/// The steps that an item gets in an editor: a few seconds, after which an
/// endless loop stops keeping a core busy.
const EDITOR_STEPS: u64 = 250_000_000;

/// The memory that evaluation gets: 1 GiB, which allows a recursion millions of
/// calls deep, yet stops an endless one before the system must.
const MEMORY_BYTES: usize = 1 << 30;

/// The bounds within which a [`Session`](crate::Session) evaluates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The steps that one item may take before it is paused, if limited.
    pub steps: Option<u64>,
    /// The bytes that all evaluation on this thread may hold.
    pub memory: usize,
    /// Whether later items go ahead of a slow one, so that their values appear
    /// early.
    pub goes_ahead: bool,
}

impl Limits {
    /// Limits for a program that is being typed, which may well not terminate.
    pub const EDITOR: Self = Self {
        steps: Some(EDITOR_STEPS),
        memory: MEMORY_BYTES,
        goes_ahead: true,
    };

    /// Limits for running a program to its end, one item after another.
    pub const BATCH: Self = Self {
        steps: None,
        memory: MEMORY_BYTES,
        goes_ahead: false,
    };
}
