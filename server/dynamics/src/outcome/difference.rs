//! Words where the two sides of a failed `==` first differ.
//!
//! | Sides | Text |
//! |---|---|
//! | Lists | `index 33: 7 ≠ 0`, or `index 3: end of list ≠ 4` |
//! | Tuples and constructors | `field tree › 2nd part of Node: 5 ≠ 6` |
//! | Long strings | `index 120: …"the lazy dog"… ≠ …"the hazy dog"…` |
//! | Long integers | `digit 98: …0000777 ≠ …0000000` |

use filbert_statics::{
    Number,
    core::{BinaryOp, NumberOp},
};
use filbert_syntax::{quote_label, quote_string};
use filbert_vm::{
    Kind, Value,
    ops::{self, Turn, UnequalParts},
};

use super::Outcome;

/// The forms of the text, from the fullest to the shortest.
const DETAILS: [Detail; 6] = [
    Detail { turns: 8, width: 24 },
    Detail { turns: 8, width: 12 },
    Detail { turns: 4, width: 12 },
    Detail { turns: 2, width: 9 },
    Detail { turns: 1, width: 3 },
    Detail { turns: 0, width: 3 },
];

/// How many digits of two integers are compared. Converting that many to
/// decimal is still quick.
const MAX_DIGITS: usize = 10_000;

/// The bytes of any float or 64-bit integer, which are never cut.
const NUMBER_BYTES: usize = 24;

/// How many further elements are counted in order to tell a list's length.
const MAX_COUNTED: usize = 100_000;

/// Where two values first differ.
pub struct Difference<'a> {
    outcome: &'a Outcome,
    found: UnequalParts<'a>,
}

/// How much of a difference is told.
#[derive(Clone, Copy)]
struct Detail {
    /// How many turns of the path are shown.
    turns: usize,
    /// About how many characters of each part are shown.
    width: usize,
}

/// The two parts that differ, as text.
struct Contrast {
    /// Where in the parts they differ, unless that is plain to see.
    place: Option<String>,
    texts: [String; 2],
}

impl<'a> Difference<'a> {
    pub(super) fn between(outcome: &'a Outcome, sides: &'a [Value; 2]) -> Option<Self> {
        Some(Self {
            outcome,
            found: ops::first_difference(sides.each_ref())?,
        })
    }

    /// The fullest text that `fits` accepts, or else the shortest.
    pub fn describe(&self, fits: impl Fn(&str) -> bool) -> String {
        let [.., shortest] = DETAILS;
        let mut texts = DETAILS.into_iter().map(|detail| self.text(detail));
        texts.find(|text| fits(text)).unwrap_or_else(|| self.text(shortest))
    }

    /// A sentence on why two parts that may look the same are unequal.
    pub fn hidden_cause(&self) -> Option<String> {
        let [left, right] = self.found.parts;
        if left
            .as_float()
            .zip(right.as_float())
            .is_some_and(|(left, right)| left.is_nan() && right.is_nan())
        {
            return Some("`nan` equals nothing, not even itself.".into());
        }

        let texts = [left.as_str()?, right.as_str()?];
        let shared = shared_prefix(texts).len();
        let [left, right] = texts.map(|text| text[shared..].chars().next());
        let characters = [left?, right?];
        let [left, right] = characters.map(u32::from);
        let is_evident = characters.iter().all(char::is_ascii);
        (!is_evident)
            .then(|| format!("The characters there are U+{left:04X} and U+{right:04X}."))
    }

    /// A sentence with the lengths of two lists, if one is a start of the
    /// other.
    pub fn lengths(&self) -> Option<String> {
        let parts = self.found.parts;
        let &Turn::Element(shared) = self.found.path.last()? else { return None };
        let further = parts.map(|rest| {
            let mut elements = rest.elements();
            let count = elements.by_ref().take(MAX_COUNTED).count();
            (elements.rest.kind() == Kind::Nil).then_some(shared + count)
        });
        let [Some(left), Some(right)] = further else { return None };
        Some(format!("The lengths are {left} and {right}."))
    }

    fn text(&self, detail: Detail) -> String {
        let Contrast { place, texts: [left, right] } = self.contrast(detail.width);
        let mut places = self.path(detail.turns);
        places.extend(place);
        if places.is_empty() {
            format!("{left} ≠ {right}")
        } else {
            format!("{}: {left} ≠ {right}", places.join(" › "))
        }
    }

    /// The words for at most `shown` turns of the path, taken from both ends.
    fn path(&self, shown: usize) -> Vec<String> {
        let path = &self.found.path;
        if path.len() <= shown {
            return path.iter().map(name_turn).collect();
        }
        let first = &path[..shown / 2];
        let last = &path[path.len() - shown.div_ceil(2)..];

        let mut words: Vec<_> = first.iter().map(name_turn).collect();
        words.push(format!("…{} more…", path.len() - shown));
        words.extend(last.iter().map(name_turn));
        words
    }

    /// The parts in about `width` characters each, which show how they differ.
    fn contrast(&self, width: usize) -> Contrast {
        let parts = self.found.parts;
        if let [Some(left), Some(right)] = parts.map(Value::as_str) {
            return contrast_strings([left, right], width);
        }
        if parts.iter().any(|part| part.kind() == Kind::Big) {
            return self.contrast_integers(width);
        }

        let texts = parts.map(|part| match part.as_cons() {
            Some((element, _)) => self.print(element, width),
            None if part.is_list() => "end of list".into(),
            None => self.print(part, width),
        });
        Contrast { place: None, texts }
    }

    fn contrast_integers(&self, width: usize) -> Contrast {
        let digits = self.found.parts.map(|part| self.outcome.print(part, MAX_DIGITS));
        let [left, right] = &digits;
        let are_big = self.found.parts.iter().all(|part| part.kind() == Kind::Big);
        let is_cut = left.ends_with('…') || right.ends_with('…');

        // In numbers of two lengths, the digits that agree mean nothing.
        let counts = [left, right].map(|text| text.trim_start_matches('-').len());
        if !is_cut && counts[0] != counts[1] {
            let texts = self.found.parts.map(|part| self.print(part, width));
            let place = format!("{} and {} digits", counts[0], counts[1]);
            return Contrast { place: Some(place), texts };
        }
        if !(are_big && is_cut) {
            let shared = shared_prefix([left, right]);
            let position = shared.trim_start_matches('-').len() + 1;
            let place = format!("digit {position}");
            return contrast_texts([left, right], width, place, str::to_owned);
        }

        // The digits that differ may be out of reach, so subtract instead.
        let [left, right] = self.found.parts;
        let subtract = BinaryOp::Number(Number::Int, NumberOp::Subtract);
        let excess = ops::binary(subtract, right, left, &mut 0);
        let excess = excess.map_or("…".into(), |excess| self.print(&excess, width));
        let other = match excess.strip_prefix('-') {
            Some(lack) => format!("n - {lack}"),
            None => format!("n + {excess}"),
        };
        Contrast { place: None, texts: ["n".into(), other] }
    }

    /// Prints about `width` bytes of a value, but all of a number or a name.
    fn print(&self, value: &Value, width: usize) -> String {
        let needed = match value.constructor_name() {
            Some(name) => name.as_str().len() + "(".len(),
            None => value.number().map_or(0, |_| NUMBER_BYTES),
        };
        self.outcome.print(value, width.max(needed))
    }
}

fn contrast_strings(strings: [&str; 2], width: usize) -> Contrast {
    let index = shared_prefix(strings).chars().count();
    contrast_texts(strings, width, format!("index {index}"), quote_string)
}

/// Two texts whole if they are short, or else `width` characters of each around
/// the `place` where they first differ.
fn contrast_texts(
    texts: [&str; 2],
    width: usize,
    place: String,
    spell: fn(&str) -> String,
) -> Contrast {
    if texts.iter().all(|text| text.chars().nth(width).is_none()) {
        let starts_alike = !shared_prefix(texts).is_empty();
        return Contrast {
            place: starts_alike.then_some(place),
            texts: texts.map(spell),
        };
    }

    // A third of the excerpt leads up to the difference.
    let lead = shared_prefix(texts).char_indices().rev().take(width / 3);
    let start = lead.last().map_or(0, |(start, _)| start);
    let excerpts = texts.map(|text| {
        let rest = &text[start..];
        let end = rest.char_indices().nth(width).map_or(rest.len(), |(end, _)| end);
        let before = if start > 0 { "…" } else { "" };
        let after = if end < rest.len() { "…" } else { "" };
        format!("{before}{}{after}", spell(&rest[..end]))
    });
    Contrast { place: Some(place), texts: excerpts }
}

/// The characters that two texts both start with.
fn shared_prefix([left, right]: [&str; 2]) -> &str {
    let pairs = left.bytes().zip(right.bytes());
    let shared = pairs.take_while(|(left, right)| left == right).count();
    &left[..left.floor_char_boundary(shared)]
}

/// A turn in words. An index counts from 0, as that of `nth` does.
fn name_turn(turn: &Turn) -> String {
    let (owner, position) = match *turn {
        Turn::Element(index) => return format!("index {index}"),
        Turn::Field(owner, position) => (owner, position),
    };
    let label = owner.labels().and_then(|labels| labels.iter().nth(position)?);
    match (owner.constructor_name(), label) {
        (Some(name), _) if owner.fields().len() == 1 => format!("inside {name}"),
        (Some(name), _) => format!("{} part of {name}", ordinal(position + 1)),
        (None, Some(label)) => format!("field {}", quote_label(label)),
        (None, None) => format!("{} part", ordinal(position + 1)),
    }
}

/// `1st`, `2nd`, `11th` and so on.
fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}
