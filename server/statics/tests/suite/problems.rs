//! Finds the kinds of problem, and the wordings of each, that lack a case.

use filbert_statics::ProblemKind;
use filbert_suite::{Case, Runner};

use crate::checked::Checked;

/// A variant of [`ProblemKind`], and the ways in which its message is worded.
struct Variant {
    name: &'static str,
    /// For each wording, a phrase that the variant's other wordings lack.
    phrases: &'static [&'static str],
}

/// Makes both `VARIANTS` and `variant_name` from one list. The `match` does not
/// compile while a variant is left out, so a new kind of problem must be
/// listed, and then needs a case.
macro_rules! variants {
    ($($variant:ident: $phrases:expr,)*) => {
        const VARIANTS: &[Variant] =
            &[$(Variant { name: stringify!($variant), phrases: &$phrases }),*];

        fn variant_name(kind: &ProblemKind) -> &'static str {
            match kind {
                $(ProblemKind::$variant { .. } => stringify!($variant),)*
            }
        }
    };
}

variants! {
    Mismatch: [
        "Expected `Bool`, found `Int`.",
        "`float_of_int(…)`",
        "`int_of_float(…)`",
        "`int_of_string(…)`",
        "`string_of_int(…)`",
        "`string_of_float(…)`",
        "To compare",
        "To make it a list",
        "need its argument",
        "The number of parts",
    ],
    PatternMismatch: ["This pattern matches"],
    BranchesDisagree: ["The branches disagree"],
    ElementsDisagree: ["This list mixes"],
    Unbound: [
        "`width` is not defined",
        "Write `case",
        "Write `!`",
        "There is no type",
        "No type has a constructor",
    ],
    Unsupported: ["is not supported"],
    NotAFunction: ["before calling it", "which is no function"],
    NotPolymorphic: ["is no `poly` type"],
    NotATuple: ["Expected a tuple"],
    NotATable: ["Expected a list of tuples"],
    NotANumberType: ["`use` takes"],
    NotAConstructor: ["Only a constructor"],
    NotAVariant: ["A variant is"],
    NotAType: ["Types take no arguments"],
    NotALabel: ["Only a label"],
    NeedsLabel: ["needs a label in backticks"],
    StrayLabel: ["A label on its own"],
    StrayUnderscore: ["only defers an argument"],
    UnlabeledField: ["Every field"],
    NoSuchLabel: ["has no field"],
    NoSuchMember: ["This module has no type"],
    Duplicate: ["The variable", "The label", "The constructor"],
    Payload: ["carries `", "carries nothing"],
    DeferredWidth: ["The function takes"],
    ComparesFunctions: ["cannot be compared"],
    NegativeNat: ["never negative"],
    TooLargeForSInt: ["does not fit"],
    RedefinesBaseType: ["cannot be redefined"],
    Inexhaustive: ["Not every value"],
    Redundant: ["No value can reach"],
    Unused: ["is never used"],
}

/// The wordings that none of `cases` brings about, as `Variant: phrase`. A case
/// fails unless it expects all of its problems, so the others are tested.
pub fn uncovered(cases: &[Case]) -> Vec<String> {
    let problems: Vec<_> = cases
        .iter()
        .flat_map(|case| Checked::load(&case.source).problems())
        .collect();

    let mut missing = Vec::new();
    for Variant { name, phrases } in VARIANTS {
        let messages: Vec<_> = problems
            .iter()
            .filter(|(problem, _)| variant_name(&problem.kind) == *name)
            .map(|(_, message)| message)
            .collect();
        for phrase in *phrases {
            if !messages.iter().any(|message| message.contains(phrase)) {
                missing.push(format!("{name}: {phrase}"));
            }
        }
    }
    missing
}

/// Tests [`uncovered`]: a case covers its own wording and no other.
pub fn a_gap_is_noticed() -> Result<(), String> {
    let missing = uncovered(&Case::parse_all("# --- a --- #\n1(2)  # type: ? #")?);
    let is_missing = |wording: &str| missing.iter().any(|found| found == wording);

    assert!(!is_missing("NotAFunction: which is no function"));
    assert!(is_missing("NotAFunction: before calling it"));
    assert!(is_missing("Redundant: No value can reach"));
    Ok(())
}
