//! Evaluates a *fragment*: an expression that is run by itself, in the scope of
//! some place in the program.
//!
//! The user may select it in the text, or type it as a watch. Its top-level
//! variables have their values from the outcome, and its local ones from the
//! selected call. Selecting `n * 10` in `fun n -> n * 10 + 1` thus gives its
//! value in that call.

use filbert_dynamics::{InstanceId, Outcome, Pause, Value, calls::Pending};
use filbert_statics::{Fragment, FragmentLink, Type};
use filbert_syntax::TextRange;

use super::{Live, calls::CallScope, selection};
use crate::document::{Analysis, LocatedExpr};

const NEEDS_CALL: &str = "This uses local variables, which have no values until \
    their function is called. Add a test or a cell that calls it.";

const NEEDS_OTHER_CALL: &str = "This uses local variables that have no value in \
    the selected call. “Next call” tries another.";

const NEEDS_PATIENCE: &str = "The values of this call are still being found.";

const NEEDS_MEMORY: &str = "This needs more memory than the limit allows.";
const NEEDS_TIME: &str = "This takes too long to evaluate here. \
    Make it a top-level item, which runs in the background.";

/// The value of a fragment, with its static type.
pub(crate) struct TypedValue {
    pub value: Value,
    pub ty: Type,
}

/// Where the local variables of a fragment have their values.
pub(crate) enum Locals {
    /// Nowhere, which is enough for a fragment that uses none.
    None,
    /// In the selected call.
    Call(CallScope),
    /// In the closure of a hole instance.
    Instance(InstanceId),
    /// In a call that has yet to be found.
    Pending,
}

impl Locals {
    /// The values of a fragment's imports, if they all have one.
    fn imports(&self, outcome: &Outcome, fragment: &Fragment) -> Option<Vec<Value>> {
        match self {
            Self::None | Self::Pending => outcome.imports_of(fragment, None),
            Self::Call(scope) => {
                outcome.imports_with(fragment, |local| scope.variable(local).cloned())
            }
            Self::Instance(id) => outcome.imports_of(fragment, Some(*id)),
        }
    }
}

/// Whether a selected range stands for the whole program, by being blank or by
/// covering every item.
pub(crate) fn means_whole_program(analysis: &Analysis, range: TextRange) -> bool {
    let items = &analysis.program.items;
    let is_blank = analysis.text()[range].trim().is_empty();
    let covers_all = range.start() <= items[0].start
        && items[analysis.result_item()].range().end() <= range.end();
    is_blank || covers_all
}

/// Checks a range of the text as a fragment, in the scope that it has there.
pub(crate) fn of_range(analysis: &Analysis, range: TextRange) -> Fragment {
    let range = analysis.trimmed(range);
    let expr = scope_giver(analysis, range);
    let item = expr.map_or(analysis.program.item_at(range.start()), |expr| expr.item);
    let info = expr.as_ref().map(LocatedExpr::info);

    // The expected type can decide what an expression means: the `1` of
    // `let x: Float = 1 in` is a float. That type is of use only if the range
    // is exactly one expression, and the expression fits the type.
    let exact_info = expr.filter(|expr| expr.range() == range).map(|expr| expr.info());
    let goal = exact_info.and_then(|info| {
        let expected = info.expected.as_ref();
        expected.filter(|ty| ty.is_precise() && ty.is_consistent_with(&info.actual))
    });

    // Selecting the line of a cell takes in its `;` too.
    let text = analysis.text()[range].trim_end_matches(';');
    analysis.program.check_fragment(item, info, text, goal)
}

/// The expression whose scope a range has: the outermost that starts where the
/// range does, or else the innermost around it.
fn scope_giver(analysis: &Analysis, range: TextRange) -> Option<LocatedExpr<'_>> {
    let at_start = analysis.exprs_around(TextRange::empty(range.start()));
    at_start
        .into_iter()
        .rfind(|expr| expr.range().start() == range.start())
        .or_else(|| analysis.exprs_around(range).into_iter().next())
}

/// Where a fragment at some range finds its local variables: in the selected
/// call, or else in the selected instance of a hole nearby.
pub(crate) fn locals_for(live: Live, fragment: &Fragment, range: TextRange) -> Locals {
    let uses_locals = fragment
        .links
        .iter()
        .any(|link| matches!(link, FragmentLink::Local(_)));
    if !uses_locals {
        return Locals::None;
    }

    let in_call = match CallScope::at(live, range) {
        Ok(scope) => scope.map_or(Locals::None, Locals::Call),
        Err(Pending) => Locals::Pending,
    };
    if in_call.imports(live.outcome, fragment).is_some() {
        return in_call;
    }
    let has_them_all = |id| live.outcome.imports_of(fragment, Some(id)).is_some();
    let instance = selection::nearest_instance(live, range.start(), has_them_all);
    instance.map_or(in_call, Locals::Instance)
}

/// The values of the variables that a fragment uses, or a message that tells
/// the user why it cannot be run.
pub(crate) fn imports(
    outcome: &Outcome,
    fragment: &Fragment,
    locals: &Locals,
) -> Result<Vec<Value>, String> {
    if let Some(problem) = fragment.file.problems.first() {
        return Err(format!("This is not a whole expression. {}", problem.message));
    }
    let why_not = match locals {
        Locals::Call(_) => NEEDS_OTHER_CALL,
        Locals::Pending => NEEDS_PATIENCE,
        Locals::None | Locals::Instance(_) => NEEDS_CALL,
    };
    locals.imports(outcome, fragment).ok_or_else(|| why_not.into())
}

/// Evaluates a fragment in at most `steps` steps, or tells the user why not.
pub(crate) fn evaluate(
    outcome: &Outcome,
    fragment: &Fragment,
    locals: &Locals,
    steps: u64,
) -> Result<TypedValue, String> {
    let imports = imports(outcome, fragment, locals)?;
    let core = &fragment.checked.core;
    match Outcome::evaluate(fragment, &imports, steps) {
        Ok(value) => Ok(TypedValue { value, ty: core[core.root].ty.clone() }),
        Err(Pause::OutOfMemory) => Err(NEEDS_MEMORY.into()),
        Err(_) => Err(NEEDS_TIME.into()),
    }
}
