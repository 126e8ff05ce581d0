//! Failed casts and run-time errors, and their wording.

use std::collections::BTreeMap;

use filbert_statics::core::{TermKind, UnaryOp};
use filbert_syntax::{TextRange, spell_label};

use super::Outcome;
use filbert_vm::{
    Value, builtins,
    ops::MAX_INTEGER_BITS,
    print::cast_source,
    tape::Entry,
    value::{Fault, Op, StuckOp},
};

/// How much of a value a message shows.
const WIDTH: usize = 80;

/// The first of the errors at one place in the source.
pub struct Failure {
    pub range: TextRange,
    pub is_cast: bool,
    pub message: String,
}

impl Outcome {
    /// Past this size, an integer counts as too much memory.
    pub const MAX_INTEGER_BITS: usize = MAX_INTEGER_BITS;

    /// In source order.
    pub fn failures(&self) -> Vec<Failure> {
        let mut failures = BTreeMap::new();
        for (item, entry) in self.entries() {
            if let Entry::Stuck(value) = entry
                && let Some(cell @ StuckOp { fault: Some(fault), .. }) = value.as_stuck()
            {
                let range = self
                    .locate(&cell.site)
                    .map_or_else(|| self.call_of_builtin(item, cell), |place| place.1);
                let failure = || Failure {
                    range,
                    is_cast: *fault == Fault::Cast,
                    message: self.explain(value, cell, *fault),
                };
                failures.entry((range.start(), range.end())).or_insert_with(failure);
            }
        }
        failures.into_values().collect()
    }

    /// The best place for an error inside a built-in: the item's call of it, or else the item.
    fn call_of_builtin(&self, item: usize, cell: &StuckOp) -> TextRange {
        let (item, name) =
            (&self.program.items[item], cell.site.activation.code().builtin);
        let is_call = |kind: &TermKind| matches!(kind, TermKind::Builtin(id, _) if name.is_some_and(|name| name.as_str() == builtins::row(*id).name));
        let call = item.checked.core.terms.values().find(|term| is_call(&term.kind));
        call.map_or(item.range(), |call| call.range + item.start)
    }

    fn explain(&self, value: &Value, cell: &StuckOp, fault: Fault) -> String {
        let whole = self.print(value, WIDTH);
        let subject = cell
            .operands
            .first()
            .map(|subject| self.print(subject, WIDTH))
            .unwrap_or_default();
        let cause = match (fault, &cell.op) {
            (Fault::Cast, Op::Check(expected)) => {
                return match cell.operands[0].constructor_name() {
                    Some(_) => {
                        format!("Expected `{expected}`, but the value was `{subject}`.")
                    }
                    None => format!(
                        "Expected `{expected}`, but the value was `{subject}`, of type `{}`.",
                        cast_source(&cell.operands[0])
                    ),
                };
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
            (Fault::BadEscape, _) => {
                "The string has a backslash escape that means nothing"
            }
            (Fault::BadRegex, _) => {
                "The regular expression is malformed, or needs look-around or back-references"
            }
            (Fault::ComparesFunctions, _) => "Functions cannot be compared",
            (Fault::ComparesTypes, _) => "Values of different types cannot be compared",
            (Fault::NoSuchLabel, _) => "A label is missing",
            (Fault::NotATuple, _) => "This needs a tuple",
            (Fault::NotAString, _) => "Only a string can become a label",
        };
        format!("{cause}: `{whole}`.")
    }
}
