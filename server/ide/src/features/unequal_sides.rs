//! What is shown of a test whose `==` was false.
//!
//! In two long values the eye would have to search for the difference, if it
//! showed at all. So the place where they first differ is always given, as in
//! `index 33: 7 ≠ 0`. A hint adds the whole values only if they are short.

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

/// The first difference, and short sides too, for a hint of `width` columns.
pub(super) fn in_short(outcome: &Outcome, sides: &[Value; 2], width: usize) -> String {
    let texts = sides
        .each_ref()
        .map(|side| outcome.print(side, BYTES_PER_COLUMN * width));
    let whole = texts.join(" ≠ ");
    let fits = |text: &str| text.width() <= width;
    let Some(difference) = outcome.difference(sides) else { return whole };
    let place = difference.describe(fits);

    let both = format!("{whole} ({place})");
    let adds_to_it = are_short(&texts) && !place.ends_with(&whole);
    if adds_to_it && fits(&both) { both } else { place }
}

/// The end of a sentence that starts `The test failed`, and any that add to it.
pub(super) fn in_full(outcome: &Outcome, sides: &[Value; 2]) -> String {
    let [left, right] = print_sides(outcome, sides);
    let both = format!("the left side is `{left}` and the right side is `{right}`.");
    let Findings { place, notes } = Findings::of(outcome, sides);
    let place = place.map_or(String::new(), |place| format!(" at `{place}`"));
    let sentences: Vec<_> = [both].into_iter().chain(notes).collect();
    format!("{place}: {}", sentences.join(" "))
}

/// The lines that there are to show below the two sides.
pub(super) fn beyond_the_sides(outcome: &Outcome, sides: &[Value; 2]) -> Vec<String> {
    let Findings { place, notes } = Findings::of(outcome, sides);
    let place = place.map(|place| format!("first difference: {place}"));
    place.into_iter().chain(notes).collect()
}

/// What a reader would not see at once in the two sides.
struct Findings {
    /// The first difference, unless that is just the two sides again.
    place: Option<String>,
    /// Sentences that add to it.
    notes: Vec<String>,
}

impl Findings {
    fn of(outcome: &Outcome, sides: &[Value; 2]) -> Self {
        let Some(difference) = outcome.difference(sides) else {
            return Self { place: None, notes: vec![TOO_FAR_IN.into()] };
        };
        let texts = print_sides(outcome, sides);
        let place = difference.describe(|text| text.width() <= DIFFERENCE_WIDTH);
        let lengths = difference.lengths().filter(|_| !are_short(&texts));
        Self {
            place: Some(place).filter(|place| *place != texts.join(" ≠ ")),
            notes: lengths.into_iter().chain(difference.hidden_cause()).collect(),
        }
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
