//! The values of the local variables at some place, in the selected call.
//!
//! A call has its own variables, and those that its closure captured. The other
//! variables in scope are those of the call that made the closure.

use filbert_dynamics::{
    Outcome, Value,
    calls::{CallName, Traced},
};
use filbert_statics::{Definition, DefinitionKind, core::LocalId};
use filbert_syntax::{TextRange, TextSize, ast::ExprKind};

use super::{
    function::Function, makers::maker_of, recorded::RecordedCall, selected::selected_call,
};
use crate::live::Live;

/// A selected call, and the calls around it in the text.
pub(crate) struct CallScope {
    /// The selected call. Outside any function, it is the item's root.
    pub innermost: RecordedCall,
    /// The call that made its closure, and so on, as far as those are known.
    outer: Vec<RecordedCall>,
}

impl CallScope {
    /// The scope at a range, which may be a cursor.
    pub fn at(live: Live, range: TextRange) -> Traced<Option<Self>> {
        let outcome = live.outcome;
        let innermost = match Function::holding(outcome, range) {
            Some(function) => selected_call(live, function)?,
            None => {
                let item = outcome.program.item_at(range.start());
                RecordedCall::find(outcome, item, CallName::ROOT)?
            }
        };
        Ok(innermost.map(|innermost| Self::of(outcome, innermost)))
    }

    /// Moves a cursor that is on no expression to where the user would expect
    /// its scope to be: from a function's name or parameter to its body, and
    /// from the pattern of a `let` or a rule to the expression that follows.
    pub fn cursor_with_scope(live: Live, offset: TextSize) -> TextSize {
        let function = Function::at_cursor(live.outcome, offset);
        let cursor =
            function.map_or(offset, |function| function.body_range().start().max(offset));
        let Some(around) = live.analysis.expr_at(cursor) else { return cursor };
        if !matches!(around.kind(), ExprKind::Block(..) | ExprKind::Case { .. }) {
            return cursor;
        }
        let starts = around
            .kind()
            .children()
            .into_iter()
            .map(|id| around.with_id(id).range().start());
        starts.filter(|&start| start >= cursor).min().unwrap_or(cursor)
    }

    /// The scope inside a call.
    pub fn of(outcome: &Outcome, innermost: RecordedCall) -> Self {
        let outer = std::iter::successors(maker(outcome, &innermost), |call| {
            maker(outcome, call)
        });
        Self { outer: outer.collect(), innermost }
    }

    /// The value of a variable of the place's item.
    pub fn variable(&self, local: LocalId) -> Option<&Value> {
        let mut calls = std::iter::once(&self.innermost).chain(&self.outer);
        calls.find_map(|call| call.record.variable(local))
    }

    /// The value of the variable that a definition in the place's item binds.
    pub fn value_of(&self, definition: &Definition) -> Option<&Value> {
        let DefinitionKind::Variable(local) = definition.kind else { return None };
        self.variable(local)
    }
}

/// The call that made the closure of a call, unless it is unknown or pending.
fn maker(outcome: &Outcome, call: &RecordedCall) -> Option<RecordedCall> {
    let function = call.function(outcome)?;
    match function.parent() {
        Some(_) => maker_of(outcome, call).ok()?,
        None => RecordedCall::find(outcome, function.item, CallName::ROOT).ok()?,
    }
}
