//! The sorts of text that a `$x:sort` in the table stands for.

use crate::document::habits::words::{Binding, WordKind, WordRange, Words};

/// How many places are tried for the end of an [`Fragment::Any`]. A condition
/// or a pattern is never longer, and an unclosed one runs to the passage's end.
const MAX_ANY_ENDS: usize = 64;

/// A sort of text.
#[derive(Clone, Copy)]
pub(super) enum Fragment {
    /// A name that is not capitalised.
    Name,
    /// A name, a literal or a pair of brackets.
    Atom,
    /// An atom with the calls and fields that are glued to it: `m.f(1)`.
    Operand,
    /// Any start of an operand, the shortest first: `m`, `m.f` or `m.f(1)`.
    Head,
    /// `<`, `==` or another operator that compares.
    Comparison,
    /// Operands joined by operators that bind at least so tightly.
    Chain(Binding),
    /// Any start of a product, the shortest first: `a` or `a * b`.
    Product,
    Pattern,
    Expression,
    /// The rest of a line, and the lines that are indented below it.
    Block,
    /// Whatever comes before the rest of the shape. It may be nothing.
    Any,
    /// Operands side by side on a line, each a part: the `a (b + 1)` of a call.
    Arguments,
    /// Two or more expressions between separators, each a part.
    Separated(&'static str),
    /// Two or more pairs of round brackets, whose insides are the parts.
    Calls,
}

/// The words that a fragment has matched.
pub(super) struct Capture {
    /// The words to keep. What lies between two parts is dropped.
    pub parts: Vec<WordRange>,
    /// The index after the last word.
    pub end: usize,
}

impl Fragment {
    /// The sort that the table calls `name`. Panics if there is none.
    pub fn named(name: &str) -> Self {
        match name {
            "name" => Self::Name,
            "atom" => Self::Atom,
            "operand" => Self::Operand,
            "head" => Self::Head,
            "chain" => Self::Chain(Binding::Test),
            "sum" => Self::Chain(Binding::Sum),
            "product" => Self::Product,
            "power" => Self::Chain(Binding::Power),
            "comparison" => Self::Comparison,
            "pattern" => Self::Pattern,
            "expression" => Self::Expression,
            "block" => Self::Block,
            "any" => Self::Any,
            "arguments" => Self::Arguments,
            "commas" => Self::Separated(","),
            "semicolons" => Self::Separated(";"),
            "stars" => Self::Separated("*"),
            "calls" => Self::Calls,
            _ => panic!("the table has an unknown sort of fragment, {name}"),
        }
    }

    /// Whether a shape can start with this fragment at an index, which it
    /// cannot in the middle of a longer one: at the `b` of `a * b % 2`.
    pub fn can_lead(self, words: &Words, index: usize) -> bool {
        let before = words.before(index);
        let is_attached = before.text == "."
            || before.ends_operand()
                && !words.at(index).starts_line
                && !before.is_any("not return");
        let is_in_chain = match self {
            Self::Chain(loosest) => before.binding() >= Some(loosest),
            Self::Product => before.binding() >= Some(Binding::Product),
            _ => false,
        };
        !is_attached && !is_in_chain
    }

    /// The ways to match at an index, in the order to try them. `margin` is the
    /// indentation of the line on which the whole shape starts.
    pub fn captures(self, words: &Words, start: usize, margin: usize) -> Vec<Capture> {
        let whole = |end: usize| Capture { parts: vec![start..end; 1], end };
        let only = match self {
            Self::Head => return words.operand_ends(start).map(whole).collect(),
            Self::Product => {
                return words.chain_ends(start, Binding::Product).map(whole).collect();
            }
            Self::Any => return any_ends(words, start).map(whole).collect(),
            Self::Name => words.at(start).is_variable().then(|| whole(start + 1)),
            Self::Atom => words.atom_end(start).map(whole),
            Self::Comparison => {
                let is_comparison =
                    words.at(start).is_any("== != < <= > >= <. <=. >. >=.");
                is_comparison.then(|| whole(start + 1))
            }
            Self::Operand => words.operand_end(start).map(whole),
            Self::Chain(loosest) => words.chain_end(start, loosest).map(whole),
            Self::Pattern => words.pattern_end(start).map(whole),
            Self::Expression => words.expression_end(start, margin).map(whole),
            Self::Block => words.block_end(start, margin).map(whole),
            Self::Arguments => arguments(words, start),
            Self::Separated(separator) => separated(words, start, separator),
            Self::Calls => calls(words, start),
        };
        only.into_iter().collect()
    }
}

/// Each index from `start` on that is in no nested form, up to a closer.
fn any_ends(words: &Words, start: usize) -> impl Iterator<Item = usize> {
    let next = |&index: &usize| {
        let word = words.at(index);
        let is_last = word.kind == WordKind::Nothing
            || word.closes_bracket()
            || word.is_any("in then else end =>");
        (!is_last).then(|| words.skip(index))
    };
    std::iter::successors(Some(start), next).take(MAX_ANY_ENDS)
}

fn arguments(words: &Words, start: usize) -> Option<Capture> {
    let mut parts = Vec::new();
    let mut end = start;
    while !words.at(end).starts_line
        && let Some(next) = words.operand_end(end)
    {
        parts.push(words.unbracketed(end..next));
        end = next;
    }

    // `f (a)` is a call as it stands.
    let is_call = parts.len() == 1 && words.at(start).text == "(";
    (!parts.is_empty() && !is_call).then_some(Capture { parts, end })
}

fn separated(words: &Words, start: usize, separator: &str) -> Option<Capture> {
    let part_end = |start: usize| match separator {
        // The parts of a product are types, such as `int list`.
        "*" => words.end_at(start, |index| {
            let word = words.at(index);
            !(word.is_atom() || word.opens_bracket()) || word.starts_line
        }),
        _ => words.end_at(start, |index| words.at(index).is_any(", ;")),
    };
    let mut end = part_end(start)?;
    let mut parts = vec![start..end; 1];
    while words.at(end).text == separator
        && let Some(next) = part_end(end + 1)
    {
        parts.push(end + 1..next);
        end = next;
    }
    (parts.len() > 1).then_some(Capture { parts, end })
}

fn calls(words: &Words, start: usize) -> Option<Capture> {
    let mut parts = Vec::new();
    let mut end = start;
    while words.at(end).text == "(" && !words.at(end).starts_line {
        let next = words.atom_end(end)?;
        parts.push(words.unbracketed(end..next));
        end = next;
    }
    (parts.len() > 1).then_some(Capture { parts, end })
}
