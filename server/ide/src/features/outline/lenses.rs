//! Code lenses: lines that an editor draws above the code, such as
//! `Tests: 3 passed` and `Result: 42`.

use filbert_syntax::TextRange;

use crate::live::{Live, TestCount, display::value_in_width};

/// The columns of the result, which has a line to itself.
const RESULT_WIDTH: usize = 100;

/// The test count above the first test, and the result above its expression.
/// Each is an empty range with its title.
pub fn lenses(live: Live) -> Vec<(TextRange, String)> {
    let Live { analysis, outcome, .. } = live;
    let mut lenses = Vec::new();

    let first_test = outcome.tests().first().map(|test| test.range);
    if let Some(test) = first_test {
        let title = format!("Tests: {}", TestCount::of(outcome));
        lenses.push((TextRange::empty(test.start()), title));
    }

    // A result that is missing has no place for a lens, and one that is the
    // first test has a lens already.
    let result = analysis.program.items[analysis.result_item()].range();
    if !result.is_empty() && first_test != Some(result) {
        let value = value_in_width(outcome, outcome.result(), RESULT_WIDTH);
        lenses.push((TextRange::empty(result.start()), format!("Result: {value}")));
    }
    lenses
}
