//! The literals that a fill may use: a few that every program needs, those in
//! the program's own text, and pieces of the strings in its tests.

use std::{cmp::Reverse, sync::Arc};

use filbert_dynamics::{Outcome, Value};
use filbert_statics::{
    Type,
    core::{Core, Literal, TermKind},
};

use crate::{
    document::Analysis,
    suggest::costs::{self, Cost},
};

/// The most literals of one type, since each multiplies the number of phrases.
const MAX_PER_TYPE: usize = 10;

/// The most literals of one type, counting those from tests. These are the
/// costliest and come last, so they would otherwise often find no room.
const MAX_PER_TYPE_WITH_TESTS: usize = 12;

/// How many terms of each item are searched for literals, which bounds the work
/// on a large table of data.
const MAX_TERMS_PER_ITEM: usize = 1000;

/// The length at which the text of a literal is cut off. No fill that is worth
/// offering has a longer one.
const MAX_TEXT_LENGTH: usize = 200;

/// How many strings from tests are searched for fragments. The work grows with
/// the square of this.
const MAX_TEST_STRINGS: usize = 24;

/// The most fragments that become literals, which leaves room for the program's
/// own strings.
const MAX_FRAGMENTS: usize = 5;

/// A literal that a fill may use.
pub(in crate::suggest) struct UsefulLiteral {
    pub ty: Type,
    pub value: Value,
    pub text: String,
    pub cost: Cost,
}

impl UsefulLiteral {
    /// Whether the literal occurs only in tests. If it had any other source, it
    /// would have been taken at that source's lower cost.
    pub fn is_from_test(&self) -> bool {
        self.cost == costs::TEST_LITERAL
    }
}

/// A literal from one source. The same one may be proposed again by another.
struct Proposal {
    literal: Literal,
    cost: Cost,
}

/// The literals to build with, cheapest first and without repeats.
pub(super) fn gather(analysis: &Analysis, outcome: &Outcome) -> Vec<UsefulLiteral> {
    let mut proposals = common_literals();
    let mut test_strings = Vec::new();
    for item in &analysis.program.items {
        propose_from_item(&item.checked.core, &mut proposals, &mut test_strings);
    }
    for fragment in shared_fragments(&test_strings) {
        let literal = Literal::String(fragment.into());
        proposals.push(Proposal { literal, cost: costs::PROGRAM_CONSTANT });
    }

    // Taking the cheapest first gives each literal the lowest of its costs.
    proposals.sort_by_key(|proposal| proposal.cost);
    let mut literals = Vec::new();
    for Proposal { literal, cost } in proposals {
        let value = Value::literal(&literal);
        let Some(ty) = type_of(&literal, &value) else { continue };
        if has_room_for(&literals, &ty, &value, cost) {
            let text = outcome.print(&value, MAX_TEXT_LENGTH);
            literals.push(UsefulLiteral { ty, value, text, cost });
        }
    }
    literals
}

/// The literals that are tried whether or not the program has them.
fn common_literals() -> Vec<Proposal> {
    /// For a string or a float that programs often start from or join with.
    const OCCASIONAL: Cost = 3;
    /// For an integer that only some programs need. It ranks below the
    /// program's own.
    const UNCOMMON: Cost = 4;

    let table = [
        (Literal::Int(1.into()), costs::BASIC_CONSTANT),
        (Literal::Int(0.into()), costs::BASIC_CONSTANT),
        (Literal::Int(2.into()), costs::BASIC_CONSTANT),
        (Literal::Bool(true), costs::BASIC_CONSTANT),
        (Literal::Bool(false), costs::BASIC_CONSTANT),
        (Literal::Int(10.into()), UNCOMMON),
        (Literal::Int(3.into()), UNCOMMON),
        (Literal::Int((-1).into()), UNCOMMON),
        (Literal::String("".into()), OCCASIONAL),
        (Literal::String(" ".into()), OCCASIONAL),
        (Literal::Float(0.0), OCCASIONAL),
        (Literal::Float(1.0), OCCASIONAL),
        (Literal::Float(2.0), costs::BASIC_CONSTANT),
    ];
    table
        .into_iter()
        .map(|(literal, cost)| Proposal { literal, cost })
        .collect()
}

/// Proposes each literal in an item, and collects the strings in its tests.
fn propose_from_item(
    core: &Core,
    proposals: &mut Vec<Proposal>,
    test_strings: &mut Vec<Arc<str>>,
) {
    let tests: Vec<_> = core
        .terms
        .values()
        .filter(|term| matches!(term.kind, TermKind::Test { .. }))
        .map(|term| term.range)
        .collect();

    for term in core.terms.values().take(MAX_TERMS_PER_ITEM) {
        let TermKind::Literal(literal) = &term.kind else { continue };
        let is_in_test = tests.iter().any(|test| test.contains_range(term.range));
        let cost = if is_in_test { costs::TEST_LITERAL } else { costs::PROGRAM_CONSTANT };
        proposals.push(Proposal { literal: literal.clone(), cost });

        if is_in_test && let Literal::String(text) = literal {
            test_strings.push(text.clone());
        }
    }
}

/// The type of a literal, given also its value.
fn type_of(literal: &Literal, value: &Value) -> Option<Type> {
    match literal {
        Literal::Bool(_) => Some(Type::bool()),
        Literal::String(_) => Some(Type::string()),
        _ => value.number().map(Type::number),
    }
}

/// Whether a value is new among the `chosen` literals, and there are not yet
/// too many of its type.
fn has_room_for(chosen: &[UsefulLiteral], ty: &Type, value: &Value, cost: Cost) -> bool {
    let limit =
        if cost == costs::TEST_LITERAL { MAX_PER_TYPE_WITH_TESTS } else { MAX_PER_TYPE };
    let mut same_type = chosen.iter().filter(|literal| literal.ty == *ty);
    same_type.clone().count() < limit
        && same_type.all(|literal| literal.value.digest() != value.digest())
}

/// The prefixes, suffixes and separators that recur in the tests' strings, most
/// frequent first.
///
/// Given `greet("Al") == "Hi, Al!"` and `greet("Bo") == "Hi, Bo!"`, the fill
/// needs `"Hi, "` and `"!"`, which are not literals anywhere.
fn shared_fragments(strings: &[Arc<str>]) -> Vec<&str> {
    let strings = &strings[..strings.len().min(MAX_TEST_STRINGS)];
    let mut pieces = Vec::new();
    for string in strings {
        pieces.extend(leftovers(string, strings));
        // Rows of punctuation and blanks are likely to be separators.
        pieces.extend(string.split(char::is_alphanumeric));
    }
    pieces.retain(|piece| !piece.is_empty());

    // A piece that comes up only once is more likely one test's own data than a
    // part of every answer. Sorting by the text too brings repeats together for
    // `dedup`.
    let frequency = |piece: &str| pieces.iter().filter(|&&other| other == piece).count();
    let mut fragments = pieces.clone();
    fragments.sort_by_cached_key(|&piece| (Reverse(frequency(piece)), piece));
    fragments.dedup();
    fragments.retain(|piece| frequency(piece) > 1);
    fragments.truncate(MAX_FRAGMENTS);
    fragments
}

/// What is left of `whole` when every shorter string is cut out of it, or
/// nothing if none occurs in it. If `whole` is an expected answer, the shorter
/// strings may be the inputs that went into it.
fn leftovers<'a>(whole: &'a str, strings: &[Arc<str>]) -> Vec<&'a str> {
    let mut pieces = vec![whole];
    for part in strings {
        if !part.is_empty() && part.len() < whole.len() {
            pieces = pieces.into_iter().flat_map(|piece| piece.split(&**part)).collect();
        }
    }
    pieces.retain(|&piece| piece != whole);
    pieces
}
