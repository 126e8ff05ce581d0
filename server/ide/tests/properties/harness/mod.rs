//! Runs a property on generated cases, and reports the smallest that fails.
//!
//! [`for_all`] takes any proptest strategy whose values print as text. Programs
//! come from [`generated`], which makes a strategy of a function that builds a
//! case out of [`Choices`]. When a case fails, proptest tries it again with
//! fewer and smaller choices, which give a simpler program.
//!
//! A property that may skip a case counts what it did check in a [`Tally`], so
//! that it cannot pass by checking nothing.

mod choices;
mod sample;
mod shrink;
mod tally;

use std::fmt::Display;

pub use choices::Choices;
use proptest::{
    strategy::Strategy,
    test_runner::{Config, RngAlgorithm, TestCaseResult, TestError, TestRng, TestRunner},
};
pub use sample::{Sampled, sampled};
pub use shrink::generated;
pub use tally::Tally;

/// How many simpler cases to try after a failure. Shrinking ends by itself, but
/// a large case has so many simplifications that the wait needs a bound.
const SHRINK_ATTEMPTS: u32 = 5_000;

/// How long to go on shrinking, for the properties whose cases are slow.
const SHRINK_MILLISECONDS: u32 = 120_000;

/// A case on which a property fails, after shrinking.
pub struct Counterexample {
    /// The case, as Hazel text.
    pub text: String,
    /// What the property found wrong, or the message of its panic.
    pub complaint: String,
}

/// Checks a property on `cases` values of a strategy, times the [`effort`].
#[track_caller]
pub fn for_all<Case: Display>(
    cases: u32,
    strategy: impl Strategy<Value = Case>,
    property: impl Fn(Case) -> TestCaseResult,
) {
    if let Some(found) = find_counterexample(cases, strategy, property) {
        panic!(
            "The property fails. The smallest case found:\n\n{}\n\n{}",
            found.text, found.complaint
        );
    }
}

/// Looks for a case on which a property fails, and shrinks it.
pub fn find_counterexample<Case: Display>(
    cases: u32,
    strategy: impl Strategy<Value = Case>,
    property: impl Fn(Case) -> TestCaseResult,
) -> Option<Counterexample> {
    // Every run has the same seed, so a failure comes back by itself, and no
    // file of regressions is needed.
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let config = Config {
        cases: cases * effort(),
        failure_persistence: None,
        max_shrink_iters: SHRINK_ATTEMPTS,
        max_shrink_time: SHRINK_MILLISECONDS,
        ..Config::default()
    };

    match TestRunner::new_with_rng(config, rng).run(&strategy, property) {
        Ok(()) => None,
        Err(TestError::Fail(complaint, case)) => Some(Counterexample {
            text: case.to_string(),
            complaint: complaint.to_string(),
        }),
        Err(TestError::Abort(reason)) => panic!("proptest gave up: {reason}"),
    }
}

/// The factor on every number of cases: `FILBERT_EFFORT`, or else 1.
fn effort() -> u32 {
    let Ok(setting) = std::env::var("FILBERT_EFFORT") else { return 1 };
    let effort = setting.parse().ok().filter(|&effort| effort > 0);
    effort.expect("FILBERT_EFFORT should be a whole number above 0")
}
