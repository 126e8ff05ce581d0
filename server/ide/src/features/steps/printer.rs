//! The text of one step, on one line, and the sentence that ends a sequence.

use std::ops::Range;

use filbert_dynamics::stepper::{Expr, Final, Namesakes, Step, Style};

use crate::document::text::{counted, inert};

/// Prints the expressions of one sequence of steps.
pub(super) struct StepPrinter {
    style: Style,
    /// The functions that share a name, so that each is shown alike throughout.
    namesakes: Namesakes,
}

/// The inert text of an expression, with its redex between `«` and `»`.
pub(super) struct MarkedText {
    pub text: String,
    /// The bytes of the redex and its marks.
    pub redex: Range<usize>,
}

impl StepPrinter {
    pub fn new(shows_casts: bool) -> Self {
        let style = if shows_casts { Style::Casts } else { Style::Source };
        Self { style, namesakes: Namesakes::default() }
    }

    /// The expression with a step's redex marked, if the step is to be shown.
    pub fn mark_step(&mut self, expr: &Expr, step: &Step) -> Option<MarkedText> {
        let is_filtered_out = !expr.shows(step);
        let is_unwanted = step.rule.is_bookkeeping() && self.style != Style::Casts;
        if is_filtered_out || is_unwanted {
            return None;
        }
        self.mark(expr, &step.path, &step.result)
    }

    /// The expression with the part at `path` marked, if a reader could see
    /// that part change on the way to `result`.
    pub fn mark(
        &mut self,
        expr: &Expr,
        path: &[usize],
        result: &Expr,
    ) -> Option<MarkedText> {
        // A redex in a part that is printed as `…` cannot be marked.
        let (text, redex) = expr.print_among(self.style, path, &mut self.namesakes);
        let redex = redex?;

        // A step that changes nothing to be seen only moves a cast or unfolds
        // a name.
        if text == self.print(result) {
            return None;
        }

        let before = inert(&text[..redex.start]);
        let after = inert(&text[redex.end..]);
        let redex = format!("«{}»", inert(&text[redex]));
        Some(MarkedText {
            text: format!("{before}{redex}{after}"),
            redex: before.len()..before.len() + redex.len(),
        })
    }

    /// An expression with nothing marked.
    pub fn print_inert(&mut self, expr: &Expr) -> String {
        inert(&self.print(expr)).into_owned()
    }

    fn print(&mut self, expr: &Expr) -> String {
        let (text, _) = expr.print_among(self.style, &[], &mut self.namesakes);
        text
    }
}

/// A sentence on why the steps end with `expr`. `hidden_steps` were taken since
/// the last one that was shown.
pub(super) fn reason_for_ending(
    expr: &Expr,
    is_at_limit: bool,
    hidden_steps: u64,
) -> String {
    match expr.finality() {
        Some(Final::Value | Final::BoxedValue) => "This is a value.".into(),
        Some(Final::Indeterminate) => {
            "This is indeterminate: a hole or an error is in the way.".into()
        }
        None if is_at_limit => "Stopped here, at the limit of steps to show.".into(),
        None => format!(
            "Stopped here for lack of time, after {} with nothing to show.",
            counted(hidden_steps, "step")
        ),
    }
}
