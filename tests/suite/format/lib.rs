//! Tests written as Hazel programs, with their expectations in comments.
//!
//! ```text
//! # --- addition --- #
//! 1 + 2  # ⇒ 3 #
//! ```
//!
//! This library reads such files, compares each case with what a [`Runner`]
//! finds, and reports it as a test. `README.md` describes the format.

mod case;
mod compare;
mod diagnostic;
mod expectation;
mod suite;

pub use case::Case;
pub use compare::{Runner, compare};
pub use diagnostic::Diagnostic;
pub use expectation::Question;
pub use suite::Suite;
