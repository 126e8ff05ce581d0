//! What an inspector shows of the calls at a cursor.

use filbert_dynamics::{Value, calls::Traced};
use filbert_statics::TypeScopes;
use filbert_syntax::{TextRange, TextSize};
use serde::Serialize;

use super::row::CallRow;
use crate::{
    document::{Origin, Span, text::inert},
    features::calls::CALLS_PER_PAGE,
    live::{
        Live,
        calls::{
            CallScope, Function, Place, RecordedCall, Tally, focus, selected_call,
            selected_owner, wording,
        },
    },
    wire::inspector::{Entry, Shown, VALUE_BYTES},
};

/// How many calls of a stack are sent, besides the item.
const STACK_CALLS: usize = 50;

/// How many local variables are listed. A module may have thousands.
const VARIABLES_SHOWN: usize = 100;

/// How many bytes of the value at the cursor are printed. It has a pane to
/// itself.
const CURSOR_BYTES: usize = 600;

/// The columns of the text at the cursor, where it names its value.
const CURSOR_NAME_WIDTH: usize = 48;

/// What happened at a cursor.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CallInspection {
    /// The version of the text that this is about.
    version: i32,
    /// Whether parts are missing for now.
    is_pending: bool,
    /// The expression or the variable at the cursor.
    cursor: Option<Entry>,
    /// The local variables in scope, in the order of binding.
    variables: Vec<Entry>,
    /// The function at the cursor, or else that of the call last moved to.
    function: Option<FunctionCalls>,
}

/// A function, seen from its selected call.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct FunctionCalls {
    name: String,
    /// Where its parameter is.
    range: Span,
    /// Which call is selected, such as `call 5 of 11`.
    position: String,
    /// The selected call, its callers, and the item.
    stack: Vec<CallRow>,
    /// How many callers are left out, just before the item.
    hidden_callers: u64,
    /// The page of its calls that has the selected one.
    calls: Vec<CallRow>,
    /// How many of its calls come before those.
    calls_before: u64,
}

/// The inspection of the calls at a cursor.
pub fn inspect(live: Live, offset: TextSize) -> CallInspection {
    let Live { analysis, outcome, .. } = live;
    let scopes = TypeScopes::new(&analysis.program);
    let cursor = place_at_cursor(live, offset).map(|place| {
        let name = wording::one_line(&analysis.text()[place.range], CURSOR_NAME_WIDTH);
        let value = value_of(live, place);
        Entry {
            ty: Some(scopes.shown(place.ty, offset).to_string()),
            value: value.map(|value| Shown::new(outcome, &value, CURSOR_BYTES)),
            ..Entry::named(&name)
        }
    });

    let last_moved_to = || {
        let focus = focus::chosen(live).ok()??;
        let call = Some(focus.moment.innermost()).filter(|call| !call.is_root())?;
        Function::with_id(outcome, call.function)
    };
    let function = Function::at_cursor(outcome, offset).or_else(last_moved_to);

    CallInspection {
        version: analysis.version,
        cursor,
        variables: local_variables(live, &scopes, offset),
        function: function.and_then(|function| FunctionCalls::of(live, function).ok()),
        is_pending: outcome.calls().tracer().has_put_off(),
    }
}

/// The value, in the selected call, of the expression or the variable at a
/// cursor.
pub(crate) fn value_at_cursor(live: Live, offset: TextSize) -> Option<Value> {
    value_of(live, place_at_cursor(live, offset)?)
}

fn place_at_cursor(live: Live<'_>, offset: TextSize) -> Option<Place<'_>> {
    // The hole after a final `;` is not there to be seen.
    let innermost = || Place::holding(live.analysis, TextRange::empty(offset));
    let place = Place::of_call_named_at(live.analysis, offset).or_else(innermost)?;
    (place.item <= live.analysis.program.last_expression()).then_some(place)
}

fn value_of(live: Live, place: Place) -> Option<Value> {
    // A top-level variable has its value without a rerun.
    let start = live.outcome.program.items[place.item].start;
    let mut definitions = live.outcome.definitions(place.item);
    if let Some(binding) =
        definitions.find(|binding| binding.range + start == place.range)
    {
        return Some(binding.value.clone());
    }
    let call = selected_owner(live, place.item, place.node).ok()??;
    place.value_in(live.outcome, &call.record)
}

/// The variables in scope at a cursor that its item binds, and that have values
/// in the selected call. A function's parameters are in scope all over it.
fn local_variables(live: Live, scopes: &TypeScopes, offset: TextSize) -> Vec<Entry> {
    let Live { analysis, outcome, .. } = live;
    let cursor = CallScope::cursor_with_scope(live, offset);
    let Some(expr) = analysis.expr_at(cursor) else { return Vec::new() };

    let core = &expr.checked().core;
    let locals: Vec<_> = expr
        .own_variables()
        .map_while(|entry| match entry.origin {
            Origin::Local(definition) => Some(definition),
            Origin::Global(..) | Origin::Builtin(_) => None,
        })
        .filter(|local| {
            core.exports.iter().all(|&export| core[export].range != local.range)
        })
        .take(VARIABLES_SHOWN)
        .collect();
    if locals.is_empty() {
        return Vec::new();
    }

    let Ok(Some(scope)) = CallScope::at(live, TextRange::empty(cursor)) else {
        return Vec::new();
    };
    let entries = locals.into_iter().rev().filter_map(|local| {
        Some(Entry {
            ty: Some(scopes.shown(&local.ty, offset).to_string()),
            value: Some(Shown::new(outcome, scope.value_of(local)?, VALUE_BYTES)),
            ..Entry::named(local.name.as_str())
        })
    });
    entries.collect()
}

impl FunctionCalls {
    fn of(live: Live, function: Function) -> Traced<Self> {
        let outcome = live.outcome;
        let tally = Tally::of(outcome, function);
        let selected = selected_call(live, function)?;
        let page = tally.and_then(|tally| {
            let index =
                selected.as_ref().map(|it| tally.index_of(it.item, it.call().ordinal));
            tally.page_around(outcome, index.unwrap_or(0), CALLS_PER_PAGE)
        });

        let mut view = Self {
            name: inert(function.label()).into(),
            range: live.analysis.lines.span(function.parameter_range()),
            position: "not called".into(),
            stack: Vec::new(),
            hidden_callers: 0,
            calls: Vec::new(),
            calls_before: 0,
        };
        if let Ok(page) = page {
            let rows = page
                .calls
                .iter()
                .map(|(item, it)| CallRow::of_listed(live, *item, it));
            view.calls = rows.collect();
            view.calls_before = page.first;
        }
        match &selected {
            Some(call) => view.select(live, call),
            None if !view.calls.is_empty() => view.position = "no call selected".into(),
            None => {}
        }
        Ok(view)
    }

    /// Fills in what is about the selected call.
    fn select(&mut self, live: Live, selected: &RecordedCall) {
        let callers = selected
            .record
            .start
            .path
            .iter()
            .rev()
            .take_while(|call| !call.is_root());
        let shown = callers.take(STACK_CALLS);
        self.stack = shown
            .map(|call| CallRow::of_call(live, selected.item, call))
            .collect();
        self.hidden_callers = selected.call().depth - self.stack.len() as u64;
        self.stack.push(CallRow::of_item(live, selected.item, 0));
        self.position = wording::position(live.outcome, selected);
    }
}
