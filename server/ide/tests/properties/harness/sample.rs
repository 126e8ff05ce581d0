//! Picks the places at which a property looks: cursors, holes or tokens.
//!
//! A place that is picked by its index would move whenever the program shrinks,
//! and the failure would be lost. So a fresh case looks at a few places, to be
//! quick, and a case that is being shrunk looks at all of them.

use std::fmt::{self, Debug, Display};

use proptest::strategy::Strategy;

use super::{choices::Choices, shrink::generated};

/// Which places of a list to look at.
#[derive(Clone, Copy, Debug)]
pub enum Sample {
    /// A few, evenly spread, from this index on. The list wraps around.
    From(usize),
    All,
}

impl Sample {
    /// Makes a random sample for a fresh case, and a full one for shrinking.
    pub fn choose(choices: &Choices) -> Self {
        choices.unrecorded().map_or(Self::All, Self::From)
    }

    /// Takes at most `count` of the places, or all of them while shrinking.
    pub fn of<T>(self, count: usize, places: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut places = Vec::from_iter(places);
        match self {
            Self::From(start) if places.len() > count => {
                let length = places.len();
                places.rotate_left(start % length);
                places.into_iter().step_by(length / count).take(count).collect()
            }
            _ => places,
        }
    }
}

/// A case together with the sample of its places to look at.
#[derive(Clone, Debug)]
pub struct Sampled<Case> {
    pub case: Case,
    pub sample: Sample,
}

impl<Case: Display> Display for Sampled<Case> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.case.fmt(out)
    }
}

/// Makes a strategy of the cases that `generate` builds, each with a sample.
pub fn sampled<Case: Clone + Debug + Display>(
    generate: impl Fn(&Choices) -> Case + Copy,
) -> impl Strategy<Value = Sampled<Case>> {
    generated(move |choices| Sampled {
        case: generate(choices),
        sample: Sample::choose(choices),
    })
}
