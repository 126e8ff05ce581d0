//! Failed casts and other run-time errors, and their wording.
//!
//! A failure does not stop evaluation. `(1 / 0, 2 + 3)` gives `(1 / 0, 5)`, and
//! leaves on the tape a stuck operation with a [`Fault`]. This module finds
//! such operations, and says where each is and what went wrong.

use std::collections::BTreeMap;

use filbert_statics::{
    Problem, ProblemKind, Program, ProgramItem, Type, TypeScopes,
    core::{TermKind, UnaryOp},
};
use filbert_syntax::{Name, TextRange, quote_label};
use filbert_vm::{
    Value, builtins, ops,
    print::cast_source,
    tape::Entry,
    value::{Fault, Op, StuckOp},
};

use super::{Outcome, unanswered};

/// How many bytes of a value a message shows: about one line.
pub(super) const VALUE_WIDTH: usize = 80;

/// The first of the run-time errors at one place in the source.
pub struct Failure {
    /// Where the error is in the file.
    pub range: TextRange,
    /// Whether a value did not have the type that it was cast to.
    pub is_cast: bool,
    /// What went wrong, as a sentence for the user.
    pub message: String,
}

/// The first failure at each place, in source order, among the faults that
/// `is_wanted` accepts.
pub(super) fn gather(
    outcome: &Outcome,
    is_wanted: impl Fn(Fault) -> bool,
) -> Vec<Failure> {
    let scopes = TypeScopes::new(&outcome.program);
    let mut by_range = BTreeMap::new();
    for (item, entry) in outcome.entries() {
        let Entry::Stuck(value) = entry else { continue };
        let Some(stuck) = value.as_stuck() else { continue };
        let Some(fault) = stuck.fault.filter(|&fault| is_wanted(fault)) else { continue };
        let range = range(outcome, item, stuck);

        // A loop may fail at one place very often, and only the first is
        // worded.
        by_range.entry((range.start(), range.end())).or_insert_with(|| {
            let message = match &stuck.op {
                Op::Check(expected) if fault == Fault::Cast => {
                    let expected = scopes.shown(expected, range.start());
                    explain_cast(outcome, &expected, &stuck.operands[0])
                }
                _ if is_foretold(&outcome.program, fault, range) => return None,
                _ => explain(outcome, value, stuck, fault),
            };
            Some(Failure { range, is_cast: fault == Fault::Cast, message })
        });
    }
    by_range.into_values().flatten().collect()
}

/// Where a failure is shown that happened while `item` was running.
pub(super) fn range(outcome: &Outcome, item: usize, stuck: &StuckOp) -> TextRange {
    let in_builtin = || range_of_builtin_call(&outcome.program.items[item], stuck);
    outcome.range_of(&stuck.site).unwrap_or_else(in_builtin)
}

/// Whether the checker has already said of this place all that the fault would.
fn is_foretold(program: &Program, fault: Fault, range: TextRange) -> bool {
    let item = &program.items[program.item_at(range.start())];
    let says_so = |problem: &Problem| {
        matches!(problem.kind, ProblemKind::ComparesFunctions)
            && problem.range + item.start == range
    };
    fault == Fault::ComparesFunctions && item.checked.problems.iter().any(says_so)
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
        (Fault::NoAnswer, &Op::Builtin(id)) => {
            return unanswered::explain(outcome, id, &stuck.operands);
        }
        (Fault::NoRule, _) => return format!("No rule matches `{subject}`."),
        (Fault::NoMatch | Fault::Cast, _) => {
            return format!("This pattern does not match `{subject}`.");
        }
        (Fault::NoSuchLabel, Op::Unary(UnaryOp::Project(label))) => {
            let amount =
                if repeats(&stuck.operands[0], *label) { "more than one" } else { "no" };
            let label = quote_label(*label);
            if stuck.operands[0].is_list() {
                return format!("A tuple in `{subject}` has {amount} field `{label}`.");
            }
            return format!("`{subject}` has {amount} field `{label}`.");
        }
        (Fault::ComparesTypes, Op::Binary(_))
            if let Some([left, right]) = clashing_types(&stuck.operands) =>
        {
            let operation = outcome.print(value, VALUE_WIDTH);
            return format!(
                "Values of the types `{left}` and `{right}` cannot be compared: \
                 `{operation}`."
            );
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
            "A backslash escape means nothing, or spells no character"
        }
        (Fault::BadRegex, _) => {
            "The regular expression is malformed, or needs look-around or back-references"
        }
        (Fault::ComparesFunctions, _) => "Functions cannot be compared",
        (Fault::ComparesTypes, _) => "Values of different types cannot be compared",
        (Fault::NoSuchLabel, _) => "A label is missing or repeated",
        (Fault::NotATuple, _) => "This needs a tuple",
        (Fault::NotAString, _) => "Only a string can become a label",
        (Fault::NoAnswer, _) => "This has no answer",
    };
    let operation = outcome.print(value, VALUE_WIDTH);
    format!("{cause}: `{operation}`.")
}

/// The types of the parts that a comparison of two operands failed at. The
/// values may not show them: a `Nat` prints as an `Int` does.
fn clashing_types(operands: &[Value]) -> Option<[Type; 2]> {
    let [left, right] = operands else { return None };
    let types = ops::first_difference([left, right])?.parts.map(cast_source);
    (types[0] != types[1]).then_some(types)
}

/// Whether a projection failed for a label that is repeated, rather than
/// missing. `owner` is a tuple or a list of tuples.
fn repeats(owner: &Value, label: Name) -> bool {
    let mut tuples = std::iter::once(owner).chain(owner.elements());
    let culprit = tuples.find_map(|tuple| {
        tuple.labels().filter(|labels| labels.position(label).is_none())
    });
    culprit.is_some_and(|labels| labels.iter().any(|other| other == Some(label)))
}

/// Words a failed cast of the value `found`.
fn explain_cast(outcome: &Outcome, expected: &Type, found: &Value) -> String {
    let text = outcome.print(found, VALUE_WIDTH);

    // A constructor does not know its sum type at run time, so naming a type
    // would only repeat the value.
    if found.constructor_name().is_some() {
        return format!("Expected `{expected}`, but the value was `{text}`.");
    }
    let actual = cast_source(found);
    format!("Expected `{expected}`, but the value was `{text}`, of type `{actual}`.")
}
