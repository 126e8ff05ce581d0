//! A call of some item, with its record.

use std::rc::Rc;

use filbert_dynamics::{
    Outcome,
    calls::{Call, CallName, Record, Traced},
};

use super::function::Function;

/// A call, with what happened in it.
#[derive(Clone)]
pub(crate) struct RecordedCall {
    /// The index of the item that makes the call.
    pub item: usize,
    pub record: Rc<Record>,
}

impl RecordedCall {
    /// Records a call of an item, if the item makes such a call.
    pub fn find(outcome: &Outcome, item: usize, name: CallName) -> Traced<Option<Self>> {
        let record = outcome.calls().record(item, name)?;
        Ok(record.map(|record| Self { item, record }))
    }

    pub fn call(&self) -> &Call {
        self.record.call()
    }

    /// The function that is called. A root has none.
    pub fn function<'a>(&self, outcome: &'a Outcome) -> Option<Function<'a>> {
        Function::with_id(outcome, self.call().function)
            .filter(|_| !self.call().is_root())
    }
}
