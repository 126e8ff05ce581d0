//! The steps as an editor shows them: few enough, and narrow enough, to read.
//!
//! ```text
//! test «double(2)» == 5 end
//!   ↦ call of double, 2 steps
//! test «4 == 5» end
//!   ↦ ITOperator
//! test false end
//!
//! The test fails.
//! ```
//!
//! A step changes one place, so a long expression is shown whole only the first
//! time. After that it is cut to the lines around the redex.

use std::time::{Duration, Instant};

use filbert_dynamics::stepper::{CallFolder, Expr, Stride};

use super::{
    SHOWN,
    printer::{MarkedText, StepPrinter, reason_for_ending},
    wrap::{Line, wrap},
};
use crate::document::text::{counted, inert};

/// The time for a whole sequence. The stepper runs on the evaluator's thread,
/// and holds up the program's own evaluation.
const TIME_LIMIT: Duration = Duration::from_millis(500);

/// A step with more lines than this is cut down.
const MAX_WHOLE_LINES: usize = 8;

/// How many lines are kept of a step that is cut down.
const KEPT_LINES: usize = 4;

/// What is said after steps among which a call was folded.
const FOLDING_NOTE: &str = "To see the steps inside a call, select only that call.";

/// The text of all the steps of an expression.
pub(super) fn write(mut expr: Expr, printer: StepPrinter) -> String {
    let deadline = Instant::now() + TIME_LIMIT;
    let has_time = || Instant::now() < deadline;
    let mut page = Page::new(printer);
    let mut folder = CallFolder::default();

    let reason = loop {
        // The step after this would only give `()`.
        match expr.verdict() {
            Some(true) => break "The test passes.".into(),
            Some(false) => break "The test fails.".into(),
            None => {}
        }
        let may_go_on = page.shown_steps < SHOWN && has_time();
        let Some(stride) = may_go_on.then(|| folder.advance(&expr, has_time)).flatten()
        else {
            break reason_for_ending(&expr, page.shown_steps == SHOWN, page.hidden_steps);
        };

        expr = match stride {
            Stride::Definition(result) => result,
            Stride::Step(step) => {
                let marked = page.printer.mark_step(&expr, &step);
                page.add_step(marked, &format!("{:?}", step.rule));
                step.result
            }
            Stride::Call(call) => {
                let steps = counted(call.steps, "step");
                let name = inert(call.name.as_str());
                let Some(result) = call.result else {
                    break format!(
                        "Stopped here for lack of time, {steps} into a call of {name}."
                    );
                };
                let marked = page.printer.mark(&expr, &call.path, &result);
                page.has_folded_call |= marked.is_some();
                page.add_step(marked, &format!("call of {name}, {steps}"));
                result
            }
        };
    };
    page.finish(&expr, &reason)
}

/// The text of the steps so far.
struct Page {
    printer: StepPrinter,
    text: String,
    shown_steps: usize,
    /// How many steps have had nothing to show, since the last that had.
    hidden_steps: u64,
    /// Whether a long expression has been shown whole.
    has_long_step: bool,
    has_folded_call: bool,
}

impl Page {
    fn new(printer: StepPrinter) -> Self {
        Self {
            printer,
            text: String::new(),
            shown_steps: 0,
            hidden_steps: 0,
            has_long_step: false,
            has_folded_call: false,
        }
    }

    /// Adds a step with what it does, unless it has no text to show.
    fn add_step(&mut self, marked: Option<MarkedText>, label: &str) {
        let Some(marked) = marked else {
            self.hidden_steps += 1;
            return;
        };
        self.shown_steps += 1;
        self.hidden_steps = 0;

        let lines = wrap(&marked.text);
        let is_long = lines.len() > MAX_WHOLE_LINES;
        if is_long && self.has_long_step {
            self.add_lines_at_redex(&marked, &lines);
        } else {
            self.add_lines(&marked.text, &lines);
        }
        self.has_long_step = is_long;

        // A blank line keeps the label from being lost among indented lines.
        let spacing = if lines.len() > 1 { "\n" } else { "" };
        self.text += &format!("  ↦ {label}\n{spacing}");
    }

    /// Adds the lines where the redex starts, with `…` for those around them.
    fn add_lines_at_redex(&mut self, marked: &MarkedText, lines: &[Line]) {
        let redex_line =
            lines.partition_point(|line| line.range.end <= marked.redex.start);
        let first = redex_line.saturating_sub(1);
        let end = (first + KEPT_LINES).min(lines.len());
        if first > 0 {
            self.text += "…\n";
        }
        self.add_lines(&marked.text, &lines[first..end]);
        if let Some(next) = lines.get(end) {
            let is_in_redex = next.range.start < marked.redex.end;
            self.text += if is_in_redex { "…»\n" } else { "…\n" };
        }
    }

    fn add_lines(&mut self, text: &str, lines: &[Line]) {
        for line in lines {
            self.text += &" ".repeat(line.indent);
            self.text += &text[line.range.clone()];
            self.text.push('\n');
        }
    }

    /// The whole text, which ends with the last expression and why it is last.
    fn finish(mut self, last: &Expr, reason: &str) -> String {
        let text = self.printer.print_inert(last);
        self.add_lines(&text, &wrap(&text));
        self.text += &format!("\n{reason}\n");
        if self.has_folded_call {
            self.text += &format!("{FOLDING_NOTE}\n");
        }
        self.text
    }
}
