//! Goes through the ways that the choices in a candidate can fall.
//!
//! A `Choice` stands for an `if` whose condition is not known yet. It may fall
//! differently each time it is evaluated, and how it falls decides whether it
//! is evaluated again. So an item is resumed once for each sequence, depth
//! first. If only the second operand recurses, the sequences tried are
//!
//! ```text
//! 0      1 0      1 1 0      1 1 1 0      …
//! ```

use std::cell::{Cell, RefCell};

/// The sequence of choices that is being tried for one item.
///
/// It changes through a shared reference, as the filler that holds it must.
#[derive(Default)]
pub(super) struct ChoiceSequence {
    /// How each choice falls, in the order that they are met.
    choices: RefCell<Vec<ChoicePoint>>,
    /// How many of them the current run has met.
    made: Cell<usize>,
}

/// One evaluation of a `Choice`.
struct ChoicePoint {
    /// The index of the operand that is taken.
    taken: usize,
    /// The index of the last operand that could be.
    last: usize,
}

impl ChoiceSequence {
    /// Goes back to the very first sequence, for another item.
    pub fn clear(&self) {
        self.choices.borrow_mut().clear();
    }

    /// Goes back to the start of the current sequence, for another run.
    pub fn rewind(&self) {
        self.made.set(0);
    }

    /// Whether the current run has met any choice.
    pub fn any_made(&self) -> bool {
        self.made.get() > 0
    }

    /// Makes the run's next choice, and gives the index of the operand to take.
    pub fn choose(&self, operand_count: usize) -> usize {
        let index = self.made.get();
        self.made.set(index + 1);

        // Past the end of the sequence, each choice takes its first operand.
        let mut choices = self.choices.borrow_mut();
        if index == choices.len() {
            choices.push(ChoicePoint { taken: 0, last: operand_count - 1 });
        }
        choices[index].taken
    }

    /// Moves on to the next sequence, and says whether there is one.
    pub fn next_sequence(&self) -> bool {
        // The last choice that has another operand takes it. Those after it are
        // dropped, since the run may then meet different ones.
        let mut choices = self.choices.borrow_mut();
        while let Some(choice) = choices.last_mut() {
            if choice.taken < choice.last {
                choice.taken += 1;
                return true;
            }
            choices.pop();
        }
        false
    }
}
