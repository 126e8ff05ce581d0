//! Numbered values that stand for something which lives outside the machine.
//!
//! The stepper borrows the machine's operators and built-ins, but its functions
//! and indeterminate terms are not machine values. It passes a placeholder for
//! each, and reads the numbers back from the result.
//!
//! A placeholder keeps its number where its site would have an activation. It
//! is therefore fit only for `ops` and for built-ins that are written in Rust,
//! which move such values around but never look at a site.

use filbert_statics::{Type, core::TermId};

use super::{
    Activation, Contract, Guard, Op, Operands, RunId, Site, StuckId, StuckOp, Value,
};
use crate::facts::Node;

/// A placeholder that passes for a function.
pub fn function(number: usize) -> Value {
    Value::from(Guard {
        function: Value::UNIT,
        contract: Contract::new(&Type::unknown(), &[]).into(),
        site: site(number),
    })
}

/// A placeholder that passes for a stuck operation.
pub fn stuck(number: usize) -> Value {
    Value::from(StuckOp {
        id: StuckId { run: RunId::PRELUDE, index: 0 },
        site: site(number),
        op: Op::Undefined,
        operands: Operands::new(),
        fault: None,
    })
}

/// The number of a placeholder, or `None` for any other value.
pub fn number(value: &Value) -> Option<usize> {
    let site = match value.as_stuck() {
        Some(stuck) => &stuck.site,
        None => &value.as_guard()?.site,
    };
    let number = site.activation.0.as_int()?;
    Some(number as usize)
}

fn site(number: usize) -> Site {
    Site {
        activation: Activation(Value::count(number)),
        node: Node::Term(TermId::from_raw(0.into())),
    }
}
