//! Turns the best fills into what the user is offered.
//!
//! A trial skips the checker and has limits of its own, so it can be wrong
//! about a fill. Each *finalist* is therefore put into the text and run, and is
//! offered only for what it does there.

use std::cmp::Reverse;

use serde::Serialize;

use super::{
    judge::{RatedFill, keep_best},
    workbench::Workbench,
};
use crate::{
    document::{TextEdit, text::cut},
    features::actions::{Action, ActionKind},
    live::TestCount,
};

/// The most suggestions that are offered, which is as many as a menu can show
/// at a glance.
const MAX_OFFERED: usize = 5;

/// The most fills that are run as text. It is more than are offered, because
/// some turn out to add an error or to pass fewer tests.
const MAX_FINALISTS: usize = 3 * MAX_OFFERED;

/// The most characters of a fill in the title of its action.
const TITLE_WIDTH: usize = 80;

/// What a search found.
#[derive(Debug, Default, Serialize)]
pub struct Suggestions {
    /// The fills to offer, best first.
    pub suggestions: Vec<Suggestion>,
    /// How many candidates were tried.
    pub tried: u64,
    /// What came of the search, in a sentence.
    pub message: String,
}

/// A fill with which more tests pass.
#[derive(Debug, Serialize)]
pub struct Suggestion {
    /// The expression to put into the hole.
    pub text: String,
    /// How the program's tests do with this fill.
    #[serde(flatten)]
    pub tests: TestCount,
    /// The edit that puts the fill into the hole, with any brackets it needs.
    #[serde(skip)]
    pub edit: TextEdit,
    /// Whether the fill passes every test that waits for this hole alone.
    #[serde(skip)]
    pub is_solution: bool,
}

impl Suggestion {
    /// The code action that applies this suggestion.
    pub fn action(&self) -> Action {
        let text = cut(&self.text, TITLE_WIDTH);
        Action {
            title: format!("Fill with {text}  (tests: {})", self.tests),
            kind: ActionKind::Fill,
            edits: vec![self.edit.clone()],
            command: None,
        }
    }
}

/// Runs the best of `fills` as text, and offers those that help. `unfilled`
/// counts the tests as they stand with the hole empty.
pub(super) fn confirm(
    mut fills: Vec<RatedFill>,
    workbench: &mut Workbench,
    unfilled: &TestCount,
    tried: u64,
) -> Suggestions {
    keep_best(&mut fills, MAX_FINALISTS);

    let mut suggestions = Vec::new();
    for fill in fills {
        let Some(filled) = workbench.run_with(&fill.text) else { continue };
        let tests = TestCount::of(&filled.outcome);
        if tests.passed > unfilled.passed {
            let is_solution = fill.is_solution && tests.failed <= unfilled.failed;
            suggestions.push(Suggestion {
                text: fill.text,
                tests,
                edit: filled.edit,
                is_solution,
            });
        }
    }

    // The sort is stable, so fills that pass equally many keep their ranking.
    suggestions.sort_by_key(|suggestion| Reverse(suggestion.tests.passed));

    // Beside a solution, a fill that passes fewer tests is only noise.
    if let Some(best) = suggestions.first()
        && best.is_solution
    {
        let most_passed = best.tests.passed;
        suggestions.retain(|suggestion| suggestion.tests.passed == most_passed);
    }
    suggestions.truncate(MAX_OFFERED);

    let message = summarize(suggestions.first());
    Suggestions { suggestions, tried, message }
}

/// Says what came of a search, given its best suggestion.
fn summarize(best: Option<&Suggestion>) -> String {
    let Some(Suggestion { text, tests, is_solution, .. }) = best else {
        return "No fill passes every test, or any that depends on this hole.".into();
    };
    let passed = tests.passed;
    let total = tests.total();
    if passed == total {
        format!("`{text}` passes every test.")
    } else if *is_solution {
        format!(
            "`{text}` passes {passed} of {total} tests. \
             The others fail already, wait for another hole, or do not finish."
        )
    } else {
        format!("No fill passes every test. The best passes {passed} of {total}.")
    }
}
