//! One call, as a row of a stack, a table or a tree.

use filbert_dynamics::calls::{Call, Listed};
use serde::Serialize;

use crate::{
    document::{Span, text::inert},
    live::{
        Live,
        calls::{tests_of, wording},
    },
    wire::{inspector::Shown, spelling::verdict_name},
};

/// How many bytes of an argument or a result are printed. They share a row.
const VALUE_BYTES: usize = 120;

/// A call of a function, or an item as the root of its calls.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CallRow {
    /// Names the call in this version of the text.
    id: String,
    /// The function's name, or a label for the item.
    name: String,
    argument: Option<Shown>,
    /// There is none if the call did not end, and none for a call in a stack.
    result: Option<Shown>,
    /// Where the call is made, or where the item is.
    range: Span,
    /// How many calls it makes itself. In a stack, this is 0.
    call_count: u64,
    /// The worst verdict of an item's tests.
    verdict: Option<&'static str>,
}

impl CallRow {
    /// The row of an item that makes `call_count` calls itself.
    pub(super) fn of_item(live: Live, item: usize, call_count: u64) -> Self {
        let Live { analysis, outcome, .. } = live;
        let tests = tests_of(&outcome.program, item).into_iter();
        let verdicts =
            tests.filter_map(|(_, range)| outcome.calls().incidents().verdict(range));
        let verdict = verdicts.max();

        // The value of a test is always `()`.
        let value = match outcome.values(item) {
            [value] if verdict.is_none() => Some(value),
            _ => None,
        };
        Self {
            id: wording::id_of_number(item, 0),
            name: wording::item_label(analysis, item),
            argument: None,
            result: value.map(|value| Shown::new(outcome, value, VALUE_BYTES)),
            range: analysis.lines.span(analysis.program.items[item].range()),
            call_count,
            verdict: verdict.map(verdict_name),
        }
    }

    /// The row of a call in a stack.
    pub(super) fn of_call(live: Live, item: usize, call: &Call) -> Self {
        let Live { analysis, outcome, .. } = live;
        if call.is_root() {
            return Self::of_item(live, item, 0);
        }
        Self {
            id: wording::id(item, call),
            name: inert(wording::function_name(outcome, call)).into(),
            argument: Some(Shown::new(outcome, &call.argument, VALUE_BYTES)),
            result: None,
            range: analysis.lines.span(wording::site(outcome, item, call)),
            call_count: 0,
            verdict: None,
        }
    }

    /// The row of a call in a table or a tree.
    pub(super) fn of_listed(live: Live, item: usize, listed: &Listed) -> Self {
        let result = listed.result.as_ref();
        Self {
            result: result.map(|result| Shown::new(live.outcome, result, VALUE_BYTES)),
            call_count: listed.callee_count,
            ..Self::of_call(live, item, &listed.call)
        }
    }
}
