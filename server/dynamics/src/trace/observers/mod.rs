//! The questions about the calls of one item, and an observer for each.
//!
//! | File | Question |
//! |---|---|
//! | `census` | How often is each function called? |
//! | `record` | What happened in this call? |
//! | `listing` | Which calls does this one make, or does this function get? |
//! | `samples` | Which values does this expression take? |
//! | `moment` | Which calls are under way at this test, failure or hole? |
//! | `nearest` | Which call of each function is nearest to such a moment? |
//! | `maker` | Which call makes this closure? |
//! | `beginning` | How did the recursion of a paused item begin? |
//! | `coverage` | Which functions and branches are reached? |
//!
//! `test_scope` lets an observer keep to the calls of one test, and
//! `attention` spares it the calls that it has no use for.

mod attention;
mod beginning;
mod census;
mod coverage;
mod listing;
mod maker;
mod moment;
mod nearest;
mod record;
mod samples;
mod test_scope;

use std::{any::Any, rc::Rc};

use filbert_statics::core::TermId;
use filbert_vm::{
    Value,
    facts::Node,
    tape::Entry,
    value::{RunTerm, Sampling},
};

pub(crate) use self::{
    attention::Attention,
    beginning::BeginningObserver,
    census::CensusObserver,
    coverage::{CoverageObserver, Reached},
    listing::ListingObserver,
    maker::MakerObserver,
    moment::{MishapStacks, MishapsObserver, MomentObserver},
    nearest::NearestObserver,
    record::RecordObserver,
    samples::SamplesObserver,
    test_scope::TestScope,
};
pub use self::{
    census::Census,
    listing::{FirstLevel, Listed, Listing, Page},
    maker::Likeness,
    moment::{Mark, Moment},
    nearest::Nearest,
    record::Record,
    samples::{Sample, Samples, Wanted},
};
use super::stack::{Call, CallStack};

/// How many calls a stack lists.
const STACK_CALLS: usize = 20;

/// A question about one run, by which its answer is remembered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Census,
    Record(CallName),
    Listing(FirstLevel, Page),
    Samples(Wanted),
    Moment(Mark),
    Mishaps,
    /// The moment is named by the calls started before it, and the innermost
    /// one under way.
    Nearest {
        started: u64,
        innermost: u64,
    },
    Maker(Likeness),
    Beginning,
    Coverage,
}

/// Names one call of an item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum CallName {
    /// By its [number](Call::number).
    Number(u64),
    /// By its function and its [ordinal](Call::ordinal).
    Ordinal(RunTerm, u64),
    /// As the first call of a function whose closure an earlier item made, and
    /// that has some likeness.
    Closure(RunTerm, Likeness),
}

impl CallName {
    /// Names the item's own run.
    pub const ROOT: Self = Self::Number(0);

    /// The name of a call that an edit elsewhere is least likely to change.
    pub fn of(call: &Call) -> Self {
        if call.is_root() {
            Self::ROOT
        } else {
            Self::Ordinal(call.function, call.ordinal)
        }
    }

    #[inline]
    fn names(self, call: &Call, closure: Option<&Value>) -> bool {
        match self {
            Self::Number(number) => call.number == number,
            Self::Closure(function, likeness) => {
                call.function == function
                    && call.maker == 0
                    && closure.is_some_and(|it| likeness.fits(it))
            }
            Self::Ordinal(function, ordinal) => {
                call.ordinal == ordinal && call.function == function && !call.is_root()
            }
        }
    }
}

/// How far a rerun had got when it gave an answer. A later case is worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// The item had its value.
    Finished,
    /// The observer had seen all that it needed.
    Satisfied,
    /// The rerun had reached its limit of steps, so the answer may lack later
    /// calls.
    OutOfSteps,
    /// It had reached the limit of memory, with the same effect.
    OutOfMemory,
}

/// Watches a rerun for the answer to one question. Each method is given the
/// calls that are under way.
pub(crate) trait Observer {
    /// The calls whose start and end it must hear of. It may hear of others
    /// too. The set may change only in `enter` and `leave`.
    fn attention(&self) -> Attention {
        Attention::ALL
    }

    /// The innermost call has just started, which may be the root. If this
    /// gives a sampling, the call runs a twin that samples at least so much.
    fn enter(&mut self, _: &CallStack, _closure: Option<&Value>) -> Option<Sampling> {
        None
    }

    /// What is to be sampled of an owner that is no function of the user's.
    fn sampling_of_owner(&self, _owner: RunTerm) -> Option<Sampling> {
        None
    }

    /// Every call from the number `outermost` on has ended with `result`,
    /// unless it had ended before.
    fn leave(&mut self, _: &CallStack, _outermost: u64, _result: &Value) {}

    /// The innermost call has made a closure.
    fn make(&mut self, _: &CallStack, _closure: &Value) {}

    /// A twin of `owner` has the value of a term or a variable.
    fn sample(&mut self, _: &CallStack, _owner: RunTerm, _: Node, _: &Value) {}

    /// A twin of `owner` has got to its body, or to a branch.
    fn reach(&mut self, _: &CallStack, _owner: RunTerm, _: TermId) {}

    /// The tape has a new entry.
    fn read(&mut self, _: &CallStack, _: &Entry) {}

    /// Whether the rest of the rerun cannot change the answer.
    fn is_satisfied(&self) -> bool {
        false
    }

    /// The answer.
    fn answer(self: Box<Self>, stack: &CallStack, ending: Ending) -> Rc<dyn Any>;
}
