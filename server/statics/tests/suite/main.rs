//! Checks the programs under `tests/cases`, without running them.
//!
//! A case here expects the type of its program, and its errors and warnings.
//! The format is described in `tests/suite/README.md` at the root of the
//! repository.

mod checked;
mod problems;

use std::process::ExitCode;

use filbert_suite::Suite;

use crate::checked::Checked;

fn main() -> ExitCode {
    let mut suite =
        Suite::read::<Checked>(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"));
    suite.add_coverage_test("every_problem_has_a_case", problems::uncovered);
    suite.add_test("runner::a_problem_without_a_case", problems::a_gap_is_noticed);
    suite.add_test("runner::a_question_about_a_run", checked::a_value_is_refused);
    suite.run()
}
