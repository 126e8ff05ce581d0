//! The value of a place in the selected call, and a few from the other calls.

use std::rc::Rc;

use filbert_dynamics::{
    Outcome, Value,
    calls::{Node, Samples},
};
use filbert_statics::core::TermKind;
use filbert_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::live::{
    Live,
    calls::{Function, Place, RecordedCall, selected_call, selected_owner, wording},
    display::value_in_width,
};

/// How many values from other calls are listed.
const OTHERS_LISTED: usize = 4;

/// How many items are searched for them.
const ITEMS_SEARCHED: usize = 50;

/// How many samples of a probe are listed, which is as many as a report has.
const SAMPLES_LISTED: usize = 100;

/// The columns of a listed value, so that its line fits a pop-up.
const VALUE_WIDTH: usize = 64;

/// The columns of the argument of the selected call.
const ARGUMENT_WIDTH: usize = 56;

/// What is known of the values at a place.
#[derive(Default)]
pub(crate) struct PlaceValues {
    /// Its value in the selected call.
    pub value: Option<Value>,
    /// A sentence on which call that is. A place outside any function has none.
    pub note: Option<String>,
    /// A heading, and a line for each of some other values.
    pub others: Option<(String, Vec<String>)>,
}

/// The values at a place, as far as they are not pending.
pub(crate) fn values_at(live: Live, place: Place) -> PlaceValues {
    let outcome = live.outcome;
    if place.is_literal(outcome) {
        return PlaceValues::default();
    }
    let Ok(selected) = selected_owner(live, place.item, place.node) else {
        let note = Some("The value is still being found.".into());
        return PlaceValues { note, ..PlaceValues::default() };
    };
    let value = selected
        .as_ref()
        .and_then(|call| place.value_in(outcome, &call.record));
    if value.as_ref().is_some_and(Value::is_function) {
        return PlaceValues::default();
    }

    let is_in_function = Function::around(outcome, place.item, place.node).is_some();
    let in_call = selected.as_ref().filter(|_| is_in_function);
    let other_calls = || {
        is_in_function
            .then(|| other_values(live, place, value.as_ref()))
            .flatten()
    };
    PlaceValues {
        note: in_call.map(|call| note(live, call, value.is_some())),
        others: probe_samples(live, place, selected.as_ref()).or_else(other_calls),
        value,
    }
}

/// The values of a variable that is used at `offset`. A function inside the one
/// that binds it has the value that its own closure captured.
pub(crate) fn values_of_use(
    live: Live,
    variable: Place,
    offset: TextSize,
) -> PlaceValues {
    let outcome = live.outcome;
    let of_binder = values_at(live, variable);
    let user = Function::holding(outcome, TextRange::empty(offset));
    let captured = user.and_then(|user| {
        let call = selected_call(live, user).ok()??;
        let value = variable.value_in(outcome, &call.record)?;
        (user.item == variable.item && !value.is_function()).then_some((call, value))
    });

    // The two agree, unless the call that made the closure is unknown.
    let print = |value: &Value| value_in_width(outcome, value, VALUE_WIDTH);
    match captured {
        Some((call, value))
            if of_binder.value.as_ref().map(print) != Some(print(&value)) =>
        {
            PlaceValues {
                note: Some(note(live, &call, true)),
                others: other_values(live, variable, Some(&value)),
                value: Some(value),
            }
        }
        _ => of_binder,
    }
}

fn note(live: Live, call: &RecordedCall, has_value: bool) -> String {
    let position = wording::position_and_test(live.analysis, live.outcome, call);
    let text = wording::call_text(live.outcome, call.call(), ARGUMENT_WIDTH);
    let opening = match (has_value, &call.record.result) {
        (true, _) => "In",
        (false, Some(_)) => "Not evaluated in",
        (false, None) => "No value so far in",
    };
    format!("{opening} {position}: `{text}`")
}

/// The first few values of a place that read differently from `own`.
fn other_values(
    live: Live,
    place: Place,
    own: Option<&Value>,
) -> Option<(String, Vec<String>)> {
    let print = |value: &Value| value_in_width(live.outcome, value, VALUE_WIDTH);
    let mut seen = FxHashSet::from_iter(own.map(print));
    let mut lines = Vec::new();

    for samples in glimpse(live.outcome, place) {
        let texts = samples
            .first
            .iter()
            .map(|sample| print(&place.own_value(live.outcome, &sample.value)));
        lines.extend(texts.filter(|text| seen.insert(text.clone())));
        if lines.len() > OTHERS_LISTED {
            lines.truncate(OTHERS_LISTED);
            lines.push("…".into());
            break;
        }
    }
    (!lines.is_empty()).then(|| ("In other calls:".into(), lines))
}

/// The first samples that each of the first items takes at a place, as far as
/// they are not pending.
pub(super) fn glimpse(
    outcome: &Outcome,
    place: Place,
) -> impl Iterator<Item = Rc<Samples>> {
    let of_items = place.samples(outcome, |wanted| wanted.is_exhaustive = false);
    of_items.take(ITEMS_SEARCHED).map_while(Result::ok)
}

/// All the samples of the probe at a place, with a mark on the selected call's.
fn probe_samples(
    live: Live,
    place: Place,
    selected: Option<&RecordedCall>,
) -> Option<(String, Vec<String>)> {
    let outcome = live.outcome;
    let Node::Term(term) = place.node else { return None };
    let item = &outcome.program.items[place.item];
    let TermKind::Probe(_) = item.checked.core[term].kind else { return None };

    let range = item.checked.core[term].range + item.start;
    let probe = outcome.probes().into_iter().find(|probe| probe.range == range)?;
    let own = selected.and_then(|call| outcome.calls().sample_index(&call.record, term));
    let listed = probe.samples.iter().take(SAMPLES_LISTED).enumerate();
    let lines = listed.map(|(index, sample)| {
        let mark = if own == Some(index) { '▸' } else { ' ' };
        format!("{mark} {}", value_in_width(outcome, sample, VALUE_WIDTH))
    });

    let count = probe.samples.len();
    let heading = match count {
        1 => return None,
        ..=SAMPLES_LISTED => format!("All {count} samples:"),
        _ => format!("The first {SAMPLES_LISTED} of {count} samples:"),
    };
    Some((heading, lines.collect()))
}
