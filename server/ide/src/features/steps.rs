//! A reduction sequence as lines of text: each expression with its redex marked, and the rule.

use std::time::{Duration, Instant};

use filbert_dynamics::stepper::{Expr, Final, Style};
use filbert_syntax::TextRange;

use crate::{
    document::{
        Analysis,
        text::{counted, inert},
    },
    features::evaluate::is_everything,
    live::Live,
};

pub const SHOWN: usize = 1000;
/// How long the stepper may go without a step to show.
const SILENCE: Duration = Duration::from_secs(10);
/// In an editor, it runs between the program's own slices.
const EDITOR_TIME: Duration = Duration::from_millis(500);

struct Sequence {
    /// None once the sequence has ended.
    expr: Option<Expr>,
    style: Style,
    left: usize,
    deadline: Option<Instant>,
}

/// At most `limit` steps.
pub fn of_program(
    analysis: &Analysis,
    shows_casts: bool,
    limit: usize,
) -> impl Iterator<Item = String> {
    Sequence::new(Expr::of_program(&analysis.program), shows_casts, limit)
}

/// The steps of a selection in its scope, or of the program if nothing is selected.
pub fn of_selection(
    live: Live,
    range: TextRange,
    shows_casts: bool,
) -> Result<String, String> {
    let expr = if live.analysis.text()[range].trim().is_empty()
        || is_everything(live.analysis, range)
    {
        Expr::of_program(&live.analysis.program)
    } else {
        let fragment = live.analysis.fragment_at(range);
        let imports =
            live.imports_for(&fragment, live.closure_for(&fragment, range.start()))?;
        Expr::of_fragment(&fragment, &imports, live.outcome)
    };
    let sequence = Sequence {
        deadline: Some(Instant::now() + EDITOR_TIME),
        ..Sequence::new(expr, shows_casts, SHOWN)
    };
    Ok(sequence.map(|lines| lines + "\n").collect())
}

impl Sequence {
    fn new(expr: Expr, shows_casts: bool, limit: usize) -> Self {
        Self {
            expr: Some(expr),
            style: if shows_casts { Style::Casts } else { Style::Source },
            left: limit,
            deadline: None,
        }
    }

    fn ending(&self, expr: &Expr, taken: u64) -> String {
        let verdict = match expr.finality() {
            Some(Final::Value | Final::BoxedValue) => "This is a value.".into(),
            Some(Final::Indeterminate) => {
                "This is indeterminate: a hole or an error is in the way.".into()
            }
            None if self.left == 0 => {
                "Stopped here, at the limit of steps to show.".into()
            }
            None => format!(
                "Stopped here for lack of time, after {} with nothing to show.",
                counted(taken, "step")
            ),
        };
        format!("{}\n\n{verdict}", inert(&expr.print(self.style, &[]).0))
    }
}

impl Iterator for Sequence {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let (mut expr, mut taken) = (self.expr.take()?, 0);
        let deadline = self.deadline.unwrap_or_else(|| Instant::now() + SILENCE);
        while let Some(step) =
            expr.step().filter(|_| self.left > 0 && Instant::now() < deadline)
        {
            // A step that changes nothing to be seen only moves a cast or unfolds a name.
            if expr.shows(&step)
                && let (text, Some(redex)) = expr.print(self.style, &step.path)
                && text != step.result.print(self.style, &[]).0
                && (self.style == Style::Casts || !step.rule.is_bookkeeping())
            {
                (self.expr, self.left) = (Some(step.result), self.left - 1);
                let (before, redex, after) =
                    (&text[..redex.start], &text[redex.clone()], &text[redex.end..]);
                return Some(format!(
                    "{}«{}»{}\n  ↦ {:?}",
                    inert(before),
                    inert(redex),
                    inert(after),
                    step.rule
                ));
            }
            (expr, taken) = (step.result, taken + 1);
        }
        Some(self.ending(&expr, taken))
    }
}
