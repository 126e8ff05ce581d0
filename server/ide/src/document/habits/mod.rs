//! Finds the habits from other languages in a program, and the Hazel for each.
//!
//! `match xs with [] -> 0 | _ -> 1` has half a dozen problems and one cause.
//! So the text near each problem is rewritten into Hazel and checked again, on
//! the side. Each rewrite that holds up is one [`Habit`], and the problems that
//! are gone afterwards are *explained*: the user is shown the habit instead.
//!
//! | Module        | Job                                                    |
//! |---------------|--------------------------------------------------------|
//! | `passage`     | Picks the stretches of the file that have errors.      |
//! | `words`       | Reads a passage as other languages would.              |
//! | `draft`       | Parses and checks a rewritten passage.                 |
//! | `advice`      | Proposes rewrites, mostly from two tables.             |
//! | `ledger`      | Keeps the rewrites as edits of the user's text.        |
//! | `translation` | Decides which rewrites to make, and which to keep.     |
//! | `wording`     | Writes the message and the title of the fix.           |
//! | `ranges`      | Compares ranges, and finds a line's.                   |
//! | `search`      | Goes through the passages, and sees what is explained. |

mod advice;
mod draft;
mod ledger;
mod passage;
mod ranges;
mod search;
mod translation;
mod wording;
mod words;

use filbert_statics::Program;
use filbert_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use self::search::Search;
use super::edit::TextEdit;

/// Something that is written as in another language, with its fix.
pub(crate) struct Habit {
    /// All the text that has the habit.
    pub range: TextRange,
    /// The part of that to underline.
    pub mark: TextRange,
    /// What Hazel does differently, and what to write.
    pub message: String,
    /// The name of the fix in a menu.
    pub title: String,
    /// The edits of the fix, in order.
    pub edits: Vec<TextEdit>,
    /// Whether the text may be Hazel as it stands, as `[1; 2]` is.
    pub is_legal: bool,
    /// Whether the text runs as something else, rather than as a hole.
    misleads: bool,
}

/// A problem as it is known across rewrites: by its start and its code.
type ProblemKey = (TextSize, &'static str);

/// The habits of one version of a file.
#[derive(Default)]
pub(crate) struct Habits {
    /// The habits, in source order.
    pub all: Vec<Habit>,
    /// The problems that only follow from the habits.
    explained: FxHashSet<ProblemKey>,
    /// The indexes of the items that do not run as they are meant to.
    misread: FxHashSet<usize>,
}

impl Habits {
    pub fn of(program: &Program) -> Self {
        let mut search = Search::new(program);
        for passage in passage::passages(program) {
            search.translate(&passage);
        }
        search.finish()
    }

    /// Whether a failure at run time may only follow from a habit. It does if
    /// it is inside one, or in an item that does not run as it is meant to.
    pub fn explain_failure(&self, item: usize, range: TextRange) -> bool {
        let is_around =
            |habit: &Habit| !habit.is_legal && habit.range.contains_range(range);
        self.misread.contains(&item) || self.all.iter().any(is_around)
    }

    /// Whether a problem is explained, and is not the whole of a habit. The
    /// `with` of a `match` is hidden, but a `len` may be a name to define.
    pub fn hide(&self, range: TextRange, code: &'static str) -> bool {
        self.explain(range, code) && self.all.iter().all(|habit| habit.range != range)
    }

    /// Whether the problem with this range and code only follows from a habit.
    pub fn explain(&self, range: TextRange, code: &'static str) -> bool {
        self.explained.contains(&(range.start(), code))
    }
}
