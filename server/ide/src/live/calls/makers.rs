//! Leads from the call of an inner function to the call that made its closure,
//! and back.

use filbert_dynamics::{
    Outcome,
    calls::{CallName, Likeness, Traced},
};

use super::{function::Function, recorded::RecordedCall};

/// The call of the function around a call's own that made its closure. There is
/// none for a function that is in no other, or if a `typfun` lies between them.
pub(super) fn maker_of(
    outcome: &Outcome,
    call: &RecordedCall,
) -> Traced<Option<RecordedCall>> {
    let Some(parent) = call.function(outcome).and_then(Function::parent) else {
        return Ok(None);
    };
    let place = match call.call().maker {
        0 => maker_in_earlier_item(outcome, parent, call)?,
        number => Some((call.item, number)),
    };
    let Some((item, number)) = place else { return Ok(None) };
    let maker = RecordedCall::find(outcome, item, CallName::Number(number))?;
    Ok(maker.filter(|maker| maker.call().function == parent.id))
}

/// The item and the number of the call that made the closure of `call`, if an
/// earlier item did.
fn maker_in_earlier_item(
    outcome: &Outcome,
    parent: Function,
    call: &RecordedCall,
) -> Traced<Option<(usize, u64)>> {
    let Some(likeness) = call.record.likeness() else { return Ok(None) };
    let calls = outcome.calls();
    let items = calls.possible_callers(parent.item);
    for &item in items.iter().rev().filter(|&&item| item < call.item) {
        if let Some(number) = calls.maker(item, likeness)? {
            return Ok(Some((item, number)));
        }
    }
    Ok(None)
}

/// A call of the closure of `function` that `maker` made. It is `preferred` if
/// that is one, or else the first, in the item of `preferred` if possible.
pub(super) fn call_of_closure(
    outcome: &Outcome,
    function: Function,
    maker: &RecordedCall,
    preferred: RecordedCall,
) -> Traced<Option<RecordedCall>> {
    let Some(likeness) = maker.record.value(function.id.term).and_then(Likeness::of)
    else {
        return Ok(None);
    };
    let is_of_closure = match preferred.call().maker {
        0 => preferred.item > maker.item && preferred.record.likeness() == Some(likeness),
        number => preferred.item == maker.item && number == maker.call().number,
    };
    if is_of_closure {
        return Ok(Some(preferred));
    }

    let mut in_same_item = maker.record.closure_calls.iter();
    if let Some(call) = in_same_item.find(|call| call.function == function.id) {
        return RecordedCall::find(outcome, maker.item, CallName::of(call));
    }

    // Only a definition can hand a closure on to later items.
    if outcome
        .definitions(maker.item)
        .all(|binding| binding.value.is_plain_data())
    {
        return Ok(None);
    }
    let callers = outcome.calls().possible_callers(maker.item);
    let candidates = std::iter::once(&preferred.item).chain(callers.iter());
    for &item in candidates.filter(|&&item| item > maker.item) {
        let call =
            RecordedCall::find(outcome, item, CallName::Closure(function.id, likeness))?;
        if call.is_some() {
            return Ok(call);
        }
    }
    Ok(None)
}
