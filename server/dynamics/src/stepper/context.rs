//! Evaluation contexts, and steps `d ↦ d'`, evaluating from left to right.

use filbert_syntax::deeper;

use super::{Expr, Rule, expr::Form, filter, transition::transition};

pub struct Step {
    pub rule: Rule,
    pub result: Expr,
    /// The parts that lead from the root to the redex.
    pub path: Vec<usize>,
}

impl Expr {
    /// The parts that an evaluation context may have its mark in.
    pub(super) fn strict_parts(&self) -> &[Self] {
        let count = match &self.form {
            Form::Fun(..) | Form::TypeFun(..) | Form::Fix(_) => 0,
            Form::Hole(hole) => hole.has_content.into(),
            Form::Let(..)
            | Form::If
            | Form::Case(_)
            | Form::Logic(_)
            | Form::Filter(_) => 1,
            _ => self.parts.len(),
        };
        &self.parts[..count]
    }

    /// None if no rule applies.
    pub fn step(&self) -> Option<Step> {
        self.step_inside().map(|mut step| {
            step.path.reverse();
            step
        })
    }

    fn step_inside(&self) -> Option<Step> {
        let Some(index) =
            self.strict_parts().iter().position(|part| part.finality().is_none())
        else {
            return transition(self).map(|(rule, result)| Step {
                rule,
                result,
                path: Vec::new(),
            });
        };
        let mut step = deeper(|| self.parts[index].step_inside())?;
        // Once a built-in's branch is taken, there is no call left to show.
        if !(matches!(self.form, Form::Within(_)) && index == 0 && step.path.is_empty()) {
            let mut parts = self.parts.clone();
            parts[index] = step.result;
            step.result = Self::new(self.form.clone(), parts, &self.ty);
        }
        step.path.push(index);
        Some(step)
    }

    /// The final form, unless it takes more steps than this.
    pub fn evaluate(&self, steps: usize) -> Option<Self> {
        let mut expr = self.clone();
        for _ in 0..steps {
            let Some(step) = expr.step() else { return Some(expr) };
            expr = step.result;
        }
        None
    }

    /// Whether the filters around a redex let its step be shown.
    pub fn shows(&self, step: &Step) -> bool {
        filter::shows(self, &step.path)
    }
}
