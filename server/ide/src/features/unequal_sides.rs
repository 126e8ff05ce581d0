//! What is shown of a test whose `==` was false.
//!
//! Two short values are shown whole, as in `[2, 1] ≠ [1, 2]`. In longer ones the
//! eye would have to search, if the difference showed at all, so the place where
//! they first differ comes first: `index 33: 7 ≠ 0`.

use filbert_dynamics::{Outcome, Value};
use unicode_width::UnicodeWidthStr;

use crate::live::display::BYTES_PER_COLUMN;

/// The columns of a value that can be read whole, and compared at a glance.
const GLANCE_WIDTH: usize = 24;

/// The columns of the difference in a message: about a line.
const DIFFERENCE_WIDTH: usize = 120;

/// How many bytes of each side a message shows.
const SIDE_BYTES: usize = 200;

/// What is said if the search for the difference gives up.
const TOO_FAR_IN: &str = "They differ only after millions of equal parts.";

/// The sides, or their first difference, for a hint of `width` columns.
pub(super) fn in_short(outcome: &Outcome, sides: &[Value; 2], width: usize) -> String {
    let texts = sides
        .each_ref()
        .map(|side| outcome.print(side, BYTES_PER_COLUMN * width));
    let whole = texts.join(" ≠ ");
    let fits = |text: &str| text.width() <= width;
    if are_short(&texts) && fits(&whole) {
        return whole;
    }
    outcome
        .difference(sides)
        .map_or(whole, |difference| difference.describe(fits))
}

/// The end of a sentence that starts `The test failed`, and any that add to it.
pub(super) fn in_full(outcome: &Outcome, sides: &[Value; 2]) -> String {
    let [left, right] = print_sides(outcome, sides);
    let both = format!("the left side is `{left}` and the right side is `{right}`.");
    match Findings::of(outcome, sides) {
        Some(Findings { place: Some(place), notes }) => {
            format!(" at `{place}`: {both}{notes}")
        }
        Some(Findings { place: None, notes }) => format!(": {both}{notes}"),
        None => format!(": {both} {TOO_FAR_IN}"),
    }
}

/// What there is to say besides the two sides, if anything.
pub(super) fn beyond_the_sides(outcome: &Outcome, sides: &[Value; 2]) -> Option<String> {
    let Some(Findings { place, notes }) = Findings::of(outcome, sides) else {
        return Some(TOO_FAR_IN.into());
    };
    let text = format!("{} {notes}", place.unwrap_or_default());
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// What a reader would not see at once in the two sides.
struct Findings {
    /// The first difference, unless it is evident.
    place: Option<String>,
    /// Sentences that add to it, each after a space.
    notes: String,
}

impl Findings {
    /// Gives `None` if the search for the difference gives up.
    fn of(outcome: &Outcome, sides: &[Value; 2]) -> Option<Self> {
        let difference = outcome.difference(sides)?;
        let texts = print_sides(outcome, sides);
        let place = difference.describe(|text| text.width() <= DIFFERENCE_WIDTH);
        let is_evident = are_short(&texts) || place == texts.join(" ≠ ");

        let lengths = difference.lengths().filter(|_| !is_evident);
        let notes = lengths.into_iter().chain(difference.hidden_cause());
        Some(Self {
            place: Some(place).filter(|_| !is_evident),
            notes: notes.flat_map(|note| [" ".into(), note]).collect(),
        })
    }
}

fn print_sides(outcome: &Outcome, sides: &[Value; 2]) -> [String; 2] {
    sides.each_ref().map(|side| outcome.print(side, SIDE_BYTES))
}

/// Whether two texts are short and whole. That of a huge integer is short only
/// because it is cut after a few digits.
fn are_short(texts: &[String; 2]) -> bool {
    texts
        .iter()
        .all(|text| text.width() <= GLANCE_WIDTH && !text.contains('…'))
}
