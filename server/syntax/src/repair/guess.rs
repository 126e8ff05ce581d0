//! One way to read a region, and the edits that it has made on the way.

use la_arena::{Arena, Idx};

use super::{
    cost::{self, Cost},
    matcher::State,
    patch::Edit,
    stack::Frames,
};

/// One way to read a region so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Guess {
    pub state: State,
    pub cost: Cost,
    pub last_edit: Option<Idx<PastEdit>>,
    /// The index of the lexeme at or before which the latest defect lies.
    pub last_defect: Option<usize>,
    /// Whether an unclosed quote has taken every lexeme since its opener.
    pub is_in_quote: bool,
    /// Whether a supplied closer has ended the scope of a variable in use.
    pub has_lost_variable: bool,
    /// The index of the latest keyword that was taken for a variable's name.
    pub bound_keyword: Option<usize>,
    /// Whether nothing has been taken since the last edit.
    pub follows_edit: bool,
    /// Whether a line has started since the last lexeme that was taken.
    pub is_on_new_line: bool,
    /// The indentation of a definition or bracket that has just been closed.
    pub closed_indent: Option<usize>,
}

impl Guess {
    /// The cost, with an estimate of what its open tiles will add.
    pub fn cost_with_debts(&self) -> Cost {
        self.cost + self.state.stack.map_or(0, |_| cost::OPEN_TILES)
    }

    /// Whether `other` would read the rest of the text as this guess does.
    pub fn has_future_of(&self, other: &Self, frames: &Frames) -> bool {
        let future = |guess: &Self| {
            let State { stack, context, place } = guess.state;
            let flags = (guess.is_in_quote, guess.follows_edit, guess.is_on_new_line);
            (frames.digest(stack), context, place, flags, guess.closed_indent)
        };
        future(self) == future(other)
    }
}

/// The edits of all guesses, which share a list as far as they agree.
#[derive(Default)]
pub(super) struct History(Arena<PastEdit>);

pub(super) struct PastEdit {
    edit: Edit,
    previous: Option<Idx<PastEdit>>,
}

impl History {
    /// Makes `edit` the latest of `guess`.
    pub fn record(&mut self, guess: &mut Guess, edit: Edit) {
        let past = PastEdit { edit, previous: guess.last_edit };
        guess.last_edit = Some(self.0.alloc(past));
        guess.last_defect = Some(edit.index);
        guess.follows_edit = true;
    }

    /// The edits that `guess` has made, in the order of the text.
    pub fn edits(&self, guess: Guess) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut last = guess.last_edit;
        while let Some(id) = last {
            edits.push(self.0[id].edit);
            last = self.0[id].previous;
        }
        edits.reverse();
        edits
    }
}
