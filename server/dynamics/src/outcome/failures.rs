//! Failed casts and other run-time errors, and their wording.
//!
//! A failure does not stop evaluation. `(1 / 0, 2 + 3)` gives `(1 / 0, 5)`, and
//! leaves on the tape a stuck operation with a [`Fault`]. This module finds
//! such operations, and says where each is and what went wrong.

use std::collections::BTreeMap;

use filbert_statics::{
    ProgramItem, Type,
    core::{TermKind, UnaryOp},
};
use filbert_syntax::{TextRange, spell_label};
use filbert_vm::{
    Value, builtins,
    print::cast_source,
    tape::Entry,
    value::{Fault, Op, StuckOp},
};

use super::Outcome;

/// How many bytes of a value a message shows: about one line.
const VALUE_WIDTH: usize = 80;

/// The first of the run-time errors at one place in the source.
pub struct Failure {
    /// Where the error is in the file.
    pub range: TextRange,
    /// Whether a value did not have the type that it was cast to.
    pub is_cast: bool,
    /// What went wrong, as a sentence for the user.
    pub message: String,
}

/// The first failure at each place, in source order.
pub(super) fn gather(outcome: &Outcome) -> Vec<Failure> {
    let mut by_range = BTreeMap::new();
    for (item, entry) in outcome.entries() {
        let Entry::Stuck(value) = entry else { continue };
        let Some(stuck) = value.as_stuck() else { continue };
        let Some(fault) = stuck.fault else { continue };
        let range = outcome.range_of(&stuck.site).unwrap_or_else(|| {
            range_of_builtin_call(&outcome.program.items[item], stuck)
        });

        // A loop may fail at one place very often, and only the first is
        // worded.
        by_range
            .entry((range.start(), range.end()))
            .or_insert_with(|| Failure {
                range,
                is_cast: fault == Fault::Cast,
                message: explain(outcome, value, stuck, fault),
            });
    }
    by_range.into_values().collect()
}

/// The best place for a failure inside a built-in that is written in Hazel: a
/// call of that built-in in the item that was running, or else the whole item.
fn range_of_builtin_call(item: &ProgramItem, stuck: &StuckOp) -> TextRange {
    let Some(name) = stuck.site.activation.code().builtin else { return item.range() };
    let call = item.checked.core.terms.values().find(|term| match term.kind {
        TermKind::Builtin(id, _) => name.as_str() == builtins::row(id).name,
        _ => false,
    });
    call.map_or(item.range(), |call| call.range + item.start)
}

/// Words a failure. `value` is the stuck operation as a value, to be printed.
fn explain(outcome: &Outcome, value: &Value, stuck: &StuckOp, fault: Fault) -> String {
    // Some messages are about the first operand. The others name a cause, and
    // then show the whole operation.
    let subject = match stuck.operands.first() {
        Some(operand) => outcome.print(operand, VALUE_WIDTH),
        None => String::new(),
    };
    let cause = match (fault, &stuck.op) {
        (Fault::Cast, Op::Check(expected)) => {
            return explain_cast(expected, &stuck.operands[0], &subject);
        }
        (Fault::NoRule, _) => return format!("No rule matches `{subject}`."),
        (Fault::NoMatch | Fault::Cast, _) => {
            return format!("This pattern does not match `{subject}`.");
        }
        (Fault::NoSuchLabel, Op::Unary(UnaryOp::Project(label))) => {
            return format!("`{subject}` has no field `{}`.", spell_label(*label));
        }
        (Fault::DivideByZero, _) => "Division by zero",
        (Fault::NegativeExponent, _) => "An integer has no negative power",
        (Fault::NegativeDivisor, _) => "The divisor must be positive",
        (Fault::OutOfBounds, _) => "Index out of bounds",
        (Fault::InvalidConversion, _) => "The string does not spell such a value",
        (Fault::NegativeNat, _) => "A `Nat` is never negative",
        (Fault::IntegerTooBig, _) => "The number does not fit in an `SInt`",
        (Fault::NotFinite, _) => "Only a finite float has a whole part",
        (Fault::BadEscape, _) => "The string has a backslash escape that means nothing",
        (Fault::BadRegex, _) => {
            "The regular expression is malformed, or needs look-around or back-references"
        }
        (Fault::ComparesFunctions, _) => "Functions cannot be compared",
        (Fault::ComparesTypes, _) => "Values of different types cannot be compared",
        (Fault::NoSuchLabel, _) => "A label is missing",
        (Fault::NotATuple, _) => "This needs a tuple",
        (Fault::NotAString, _) => "Only a string can become a label",
    };
    let operation = outcome.print(value, VALUE_WIDTH);
    format!("{cause}: `{operation}`.")
}

/// Words a failed cast of the value `found`, which prints as `text`.
fn explain_cast(expected: &Type, found: &Value, text: &str) -> String {
    // A constructor does not know its sum type at run time, so naming a type
    // would only repeat the value.
    if found.constructor_name().is_some() {
        return format!("Expected `{expected}`, but the value was `{text}`.");
    }
    let actual = cast_source(found);
    format!("Expected `{expected}`, but the value was `{text}`, of type `{actual}`.")
}
