//! Counts the calls of one function over all the items that make any.
//!
//! The calls of a function are numbered in the order of evaluation, so those of
//! an earlier item come first.

use filbert_dynamics::{
    Outcome,
    calls::{CallName, FirstLevel, Listed, Page, RunTerm, Traced},
};

use super::function::Function;

/// How often each item calls one function.
pub(crate) struct Tally {
    function: RunTerm,
    /// The items that call it, in order, each with its count.
    pub counts: Vec<(usize, u64)>,
    /// Whether every item that calls it was followed to its end.
    pub is_complete: bool,
}

/// Some calls of one function, in a row.
pub(crate) struct FunctionPage {
    /// How many of the function's calls come before them.
    pub first: u64,
    /// Each call, after the item that makes it.
    pub calls: Vec<(usize, Listed)>,
}

impl Tally {
    pub fn of(outcome: &Outcome, function: Function) -> Traced<Self> {
        // Every item is asked before any answer is needed, so that all the
        // pending ones are found in one go.
        let calls = outcome.calls();
        let items = calls.possible_callers(function.item);
        let censuses: Vec<_> = items.iter().map(|&item| calls.census(item)).collect();

        let mut tally = Self {
            function: function.id,
            counts: Vec::new(),
            is_complete: true,
        };
        for (&item, census) in items.iter().zip(censuses) {
            let census = census?;
            let count = census.count(function.id);
            if count > 0 {
                tally.counts.push((item, count));
                tally.is_complete &= census.is_complete;
            }
        }
        Ok(tally)
    }

    /// How many calls there are.
    pub fn total(&self) -> u64 {
        self.counts.iter().map(|&(_, count)| count).sum()
    }

    /// How many calls come before the one that has this ordinal in this item.
    pub fn index_of(&self, item: usize, ordinal: u64) -> u64 {
        let earlier = self.counts.iter().take_while(|&&(caller, _)| caller < item);
        earlier.map(|&(_, count)| count).sum::<u64>() + ordinal
    }

    /// The item and the name of the call that has `index` calls before it.
    pub fn call_at(&self, mut index: u64) -> Option<(usize, CallName)> {
        for &(item, count) in &self.counts {
            if index < count {
                return Some((item, CallName::Ordinal(self.function, index)));
            }
            index -= count;
        }
        None
    }

    /// The page of `size` calls that has the one at `index`. Pages start at
    /// fixed places, so the calls stay put as the selection moves.
    pub fn page_around(
        &self,
        outcome: &Outcome,
        index: u64,
        size: u64,
    ) -> Traced<FunctionPage> {
        let first = index / size * size;
        let mut listings = Vec::new();
        let mut before = 0;
        for &(item, count) in &self.counts {
            let start = first.saturating_sub(before);
            let end = (first + size).saturating_sub(before).min(count);
            if start < end {
                let page = Page { start, count: end - start, levels: 1 };
                let first_level = FirstLevel::Function(self.function);
                listings.push((item, outcome.calls().listing(item, first_level, page)));
            }
            before += count;
        }

        let mut calls = Vec::new();
        for (item, listing) in listings {
            calls.extend(listing?.calls.iter().map(|listed| (item, listed.clone())));
        }
        Ok(FunctionPage { first, calls })
    }
}
