//! Which calls an observer wants to hear of.
//!
//! Telling an observer of a call costs more than making the call. One that
//! lists the top of a tree of millions need hear of only a few.

use crate::trace::stack::Call;

/// A set of calls: those that meet any of three conditions.
#[derive(Clone, Copy)]
pub(crate) struct Attention {
    /// Those with fewer callers than this.
    pub above_depth: u64,
    /// Those from this number on.
    pub from_number: u64,
    /// Those whose ordinals are at least the first of these, and at most the
    /// last.
    pub first_ordinal: u64,
    pub last_ordinal: u64,
}

impl Attention {
    /// No call.
    pub const NONE: Self = Self {
        above_depth: 0,
        from_number: u64::MAX,
        first_ordinal: u64::MAX,
        last_ordinal: 0,
    };

    /// Every call.
    pub const ALL: Self = Self { from_number: 0, ..Self::NONE };

    /// The calls that a call at some depth makes, and any others as shallow.
    pub fn to_callees_of(depth: u64) -> Self {
        Self { above_depth: depth + 2, ..Self::NONE }
    }

    /// A set that has all the calls of both.
    pub fn join(self, other: Self) -> Self {
        Self {
            above_depth: self.above_depth.max(other.above_depth),
            from_number: self.from_number.min(other.from_number),
            first_ordinal: self.first_ordinal.min(other.first_ordinal),
            last_ordinal: self.last_ordinal.max(other.last_ordinal),
        }
    }

    /// Whether a call is in the set.
    #[inline(always)]
    pub fn takes_in(self, call: &Call) -> bool {
        call.depth < self.above_depth
            || call.number >= self.from_number
            || (self.first_ordinal..=self.last_ordinal).contains(&call.ordinal)
    }
}
