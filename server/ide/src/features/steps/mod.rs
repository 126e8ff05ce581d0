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

use std::time::{Duration, Instant};

use filbert_dynamics::stepper::{Expr, Final, Namesakes, Step, Style};
use filbert_syntax::TextRange;

use crate::{
    document::{
        Analysis,
        text::{counted, inert},
    },
    live::{Live, fragment},
};

/// How many steps are shown unless the user asks for another number.
pub const SHOWN: usize = 1000;

/// How long the stepper may go on without a step to show. A filter can hide
/// every step of a program that never ends.
const MAX_SILENCE: Duration = Duration::from_secs(10);

/// The time for a whole sequence in an editor. There the stepper runs on the
/// evaluator's thread, and holds up the program's own evaluation.
const EDITOR_TIME: Duration = Duration::from_millis(500);

/// The text of each of a program's first `limit` steps, and then a text with
/// the last expression and why the steps end there.
pub fn of_program(
    analysis: &Analysis,
    shows_casts: bool,
    limit: usize,
) -> impl Iterator<Item = String> {
    StepTexts {
        expr: Some(Expr::of_program(&analysis.program)),
        style: style_for(shows_casts),
        namesakes: Namesakes::default(),
        steps_left: limit,
        deadline: None,
    }
}

/// The steps of the selected range in its scope, or of the program if nothing
/// or everything is selected. The error tells the user why there are none.
pub fn of_selection(
    live: Live,
    range: TextRange,
    shows_casts: bool,
) -> Result<String, String> {
    let expr = if fragment::means_whole_program(live.analysis, range) {
        Expr::of_program(&live.analysis.program)
    } else {
        let selected = fragment::of_range(live.analysis, range);
        let instance = fragment::instance_for(live, &selected, range.start());
        let imports = fragment::imports(live.outcome, &selected, instance)?;
        Expr::of_fragment(&selected, &imports, live.outcome)
    };
    let texts = StepTexts {
        expr: Some(expr),
        style: style_for(shows_casts),
        namesakes: Namesakes::default(),
        steps_left: SHOWN,
        deadline: Some(Instant::now() + EDITOR_TIME),
    };
    Ok(texts.map(|text| text + "\n").collect())
}

fn style_for(shows_casts: bool) -> Style {
    if shows_casts { Style::Casts } else { Style::Source }
}

/// Steps an expression on demand, and gives the text of each step to be shown.
struct StepTexts {
    /// The expression so far, or `None` once the ending has been given.
    expr: Option<Expr>,
    style: Style,
    /// The functions that share a name, so that each is shown alike throughout.
    namesakes: Namesakes,
    /// How many more steps may be shown.
    steps_left: usize,
    /// When to give up. Without one, each step shown has [`MAX_SILENCE`].
    deadline: Option<Instant>,
}

impl Iterator for StepTexts {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let mut expr = self.expr.take()?;
        let deadline = self.deadline.unwrap_or_else(|| Instant::now() + MAX_SILENCE);

        // Many steps have nothing to show, so stepping goes on until one has.
        // The expression is put back only then, and any other way out of the
        // loop ends the sequence.
        let mut hidden_steps = 0;
        while let Some(step) = expr.step() {
            if self.steps_left == 0 || Instant::now() >= deadline {
                break;
            }
            if let Some(text) = self.text_of_step(&expr, &step) {
                self.expr = Some(step.result);
                self.steps_left -= 1;
                return Some(text);
            }
            expr = step.result;
            hidden_steps += 1;
        }
        Some(self.ending(&expr, hidden_steps))
    }
}

impl StepTexts {
    /// The expression with a step's redex marked, and the step's rule. A step
    /// that is not to be shown has no text.
    fn text_of_step(&mut self, expr: &Expr, step: &Step) -> Option<String> {
        let is_filtered_out = !expr.shows(step);
        let is_unwanted = step.rule.is_bookkeeping() && self.style != Style::Casts;
        if is_filtered_out || is_unwanted {
            return None;
        }

        // A redex in a part that is printed as `…` cannot be marked.
        let (text, redex) = expr.print_among(self.style, &step.path, &mut self.namesakes);
        let redex = redex?;

        // A step that changes nothing to be seen only moves a cast or unfolds
        // a name.
        if text == self.print(&step.result) {
            return None;
        }

        let before = inert(&text[..redex.start]);
        let after = inert(&text[redex.end..]);
        let redex = inert(&text[redex]);
        Some(format!("{before}«{redex}»{after}\n  ↦ {:?}", step.rule))
    }

    /// The last expression, and a sentence on why the steps end with it.
    fn ending(&mut self, expr: &Expr, hidden_steps: u64) -> String {
        let reason = match expr.finality() {
            Some(Final::Value | Final::BoxedValue) => "This is a value.".into(),
            Some(Final::Indeterminate) => {
                "This is indeterminate: a hole or an error is in the way.".into()
            }
            None if self.steps_left == 0 => {
                "Stopped here, at the limit of steps to show.".into()
            }
            None => format!(
                "Stopped here for lack of time, after {} with nothing to show.",
                counted(hidden_steps, "step")
            ),
        };
        format!("{}\n\n{reason}", inert(&self.print(expr)))
    }

    fn print(&mut self, expr: &Expr) -> String {
        let (text, _) = expr.print_among(self.style, &[], &mut self.namesakes);
        text
    }
}
