//! Runs the programs under `cases/`. `README.md` describes their format.

mod builtins;
mod evaluated;
mod wrong_cases;

use std::process::ExitCode;

use filbert_suite::Suite;

use crate::evaluated::Evaluated;

fn main() -> ExitCode {
    let mut suite =
        Suite::read::<Evaluated>(concat!(env!("CARGO_MANIFEST_DIR"), "/cases"));
    suite.add_coverage_test("every_built_in_has_a_case", builtins::uncovered);
    suite.add_test("runner::a_built_in_without_a_case", builtins::a_gap_is_noticed);
    wrong_cases::add_tests(&mut suite);
    suite.run()
}
