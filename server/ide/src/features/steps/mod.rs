//! A reduction sequence as text: each expression with its redex marked, and the
//! rule of the paper that reduces it.
//!
//! ```text
//! «(1 + 2)» * 3
//!   ↦ ITOperator
//! «3 * 3»
//!   ↦ ITOperator
//! 9
//!
//! This is a value.
//! ```
//!
//! The command line gets every step, each on one line. An editor gets a page to
//! read: `subject` chooses its expression, `page` folds its calls, and `wrap`
//! breaks its lines.

mod page;
mod printer;
mod subject;
mod wrap;

use std::time::{Duration, Instant};

use filbert_dynamics::stepper::Expr;
use filbert_syntax::TextRange;

use self::printer::{StepPrinter, reason_for_ending};
use crate::{document::Analysis, live::Live};

/// How many steps are shown unless the user asks for another number.
pub const SHOWN: usize = 1000;

/// How long the stepper may go on without a step to show. A filter can hide
/// every step of a program that never ends.
const MAX_SILENCE: Duration = Duration::from_secs(10);

/// The text of each of a program's first `limit` steps, and then a text with
/// the last expression and why the steps end there.
pub fn of_program(
    analysis: &Analysis,
    shows_casts: bool,
    limit: usize,
) -> impl Iterator<Item = String> {
    StepTexts {
        expr: Some(Expr::of_program(&analysis.program)),
        printer: StepPrinter::new(shows_casts),
        steps_left: limit,
    }
}

/// The steps of the selected range in its scope, with each call as one step.
///
/// An empty range means the test or the expression there. If it is at the very
/// start, or if everything is selected, the steps are those of the program. The
/// error tells the user why there are none.
pub fn of_selection(
    live: Live,
    range: TextRange,
    shows_casts: bool,
) -> Result<String, String> {
    let expr = subject::of(live, range)?;
    Ok(page::write(expr, StepPrinter::new(shows_casts)))
}

/// Steps an expression on demand, and gives the text of each step to be shown.
struct StepTexts {
    /// The expression so far, or `None` once the ending has been given.
    expr: Option<Expr>,
    printer: StepPrinter,
    /// How many more steps may be shown.
    steps_left: usize,
}

impl Iterator for StepTexts {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let mut expr = self.expr.take()?;
        let deadline = Instant::now() + MAX_SILENCE;

        // Many steps have nothing to show, so stepping goes on until one has.
        // The expression is put back only then, and any other way out of the
        // loop ends the sequence.
        let mut hidden_steps = 0;
        while let Some(step) = expr.step() {
            if self.steps_left == 0 || Instant::now() >= deadline {
                break;
            }
            if let Some(marked) = self.printer.mark_step(&expr, &step) {
                self.expr = Some(step.result);
                self.steps_left -= 1;
                return Some(format!("{}\n  ↦ {:?}", marked.text, step.rule));
            }
            expr = step.result;
            hidden_steps += 1;
        }
        let reason = reason_for_ending(&expr, self.steps_left == 0, hidden_steps);
        Some(format!("{}\n\n{reason}", self.printer.print_inert(&expr)))
    }
}
