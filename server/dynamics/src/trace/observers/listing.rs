//! Lists some calls with their results, and the first calls under each.

use std::{any::Any, rc::Rc};

use filbert_vm::{
    Value,
    value::{RunTerm, Sampling},
};

use super::{Attention, Ending, Observer, TestScope};
use crate::trace::stack::{Call, CallStack};

/// How many calls are listed under one that is listed.
const CALLEES_LISTED: u64 = 100;

/// How many calls one listing holds at most. A few levels of a wide tree could
/// otherwise fill the memory.
const MAX_LISTED: usize = 200_000;

/// The calls at the first level of a listing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum FirstLevel {
    /// Those that the call with this number makes.
    CalleesOf(u64),
    /// Those that this test makes.
    Test(RunTerm),
    /// Those of this function.
    Function(RunTerm),
}

/// Which part of the calls a listing has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Page {
    /// How many calls of the first level are passed over.
    pub start: u64,
    /// How many are listed after those.
    pub count: u64,
    /// How many levels are listed, the first included.
    pub levels: usize,
}

/// Some calls of one item, as a forest.
#[derive(Default)]
pub struct Listing {
    /// The call of [`FirstLevel::CalleesOf`], if there is such a call.
    pub caller: Option<Call>,
    /// How many calls the first level has, listed or not. Those of
    /// [`FirstLevel::Function`] are counted only as far as the page.
    pub first_level_count: u64,
    /// The listed calls in the order that they start, so each comes just before
    /// those under it.
    pub calls: Vec<Listed>,
}

/// A call in a [`Listing`].
#[derive(Clone)]
pub struct Listed {
    /// The call.
    pub call: Call,
    /// How many levels it is below the first.
    pub level: usize,
    /// There is none if the call did not end.
    pub result: Option<Value>,
    /// How many calls it makes itself, listed or not.
    pub callee_count: u64,
}

/// Gives a [`Listing`].
pub(crate) struct ListingObserver {
    first_level: FirstLevel,
    page: Page,
    /// The scope of [`FirstLevel::Test`].
    test: Option<TestScope>,
    listing: Listing,
    /// The indexes of the listed calls that are under way, outermost first.
    open: Vec<usize>,
    /// Whether the listing's caller has ended.
    has_caller_ended: bool,
}

impl ListingObserver {
    pub fn new(first_level: FirstLevel, page: Page, test: Option<TestScope>) -> Self {
        Self {
            first_level,
            page,
            test,
            listing: Listing::default(),
            open: Vec::new(),
            has_caller_ended: false,
        }
    }

    /// Notes a call that starts, and says whether it is at the first level,
    /// listed or not.
    #[inline]
    fn enters_first_level(&mut self, call: &Call) -> bool {
        match self.first_level {
            FirstLevel::CalleesOf(number) if call.number == number => {
                self.listing.caller = Some(call.clone());
                false
            }
            FirstLevel::CalleesOf(_) => {
                let caller = self.listing.caller.as_ref();
                caller.is_some_and(|caller| call.depth == caller.depth + 1)
                    && !self.has_caller_ended
            }
            FirstLevel::Test(_) => {
                self.test.as_mut().is_some_and(|test| test.enter(call))
            }
            FirstLevel::Function(function) => {
                call.function == function && !call.is_root()
            }
        }
    }

    /// Counts a call for its caller, if that is listed. Gives the level at
    /// which the call is then to be listed too.
    #[inline]
    fn count_as_callee(&mut self, call: &Call) -> Option<usize> {
        let caller = &mut self.listing.calls[*self.open.last()?];
        if call.depth != caller.call.depth + 1 {
            return None;
        }
        caller.callee_count += 1;
        let level = caller.level + 1;
        (level < self.page.levels && caller.callee_count <= CALLEES_LISTED)
            .then_some(level)
    }

    fn page_end(&self) -> u64 {
        self.page.start.saturating_add(self.page.count)
    }
}

impl Observer for ListingObserver {
    fn attention(&self) -> Attention {
        let to_first_level = match (self.first_level, &self.listing.caller) {
            (FirstLevel::CalleesOf(_), _) if self.has_caller_ended => Attention::NONE,
            (FirstLevel::CalleesOf(_), Some(caller)) => {
                Attention::to_callees_of(caller.depth)
            }
            (FirstLevel::CalleesOf(number), None) => {
                Attention { from_number: number, ..Attention::NONE }
            }
            (FirstLevel::Test(_), _) => Attention::ALL,
            (FirstLevel::Function(_), _) => Attention {
                first_ordinal: self.page.start,
                last_ordinal: self.page_end(),
                ..Attention::NONE
            },
        };
        let innermost =
            self.open.last().map(|&index| self.listing.calls[index].call.depth);
        innermost.map_or(to_first_level, |depth| {
            to_first_level.join(Attention::to_callees_of(depth))
        })
    }

    fn enter(&mut self, stack: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        let call = stack.top();
        let mut level = self.count_as_callee(call);
        if self.enters_first_level(call) {
            // The calls of a function before the page have gone unheard.
            if let FirstLevel::Function(_) = self.first_level {
                self.listing.first_level_count = call.ordinal;
            }
            let is_on_page = (self.page.start..self.page_end())
                .contains(&self.listing.first_level_count);
            level = (is_on_page && self.page.levels > 0).then_some(0);
            self.listing.first_level_count += 1;
        }

        let calls = &mut self.listing.calls;
        if let Some(level) = level
            && (level == 0 || calls.len() < MAX_LISTED)
        {
            self.open.push(calls.len());
            calls.push(Listed {
                call: call.clone(),
                level,
                result: None,
                callee_count: 0,
            });
        }
        None
    }

    fn leave(&mut self, _: &CallStack, outermost: u64, result: &Value) {
        let Listing { caller, calls, .. } = &mut self.listing;
        while let Some(index) =
            self.open.pop_if(|index| calls[*index].call.number >= outermost)
        {
            calls[index].result = Some(result.clone());
        }
        self.has_caller_ended |=
            caller.as_ref().is_some_and(|call| call.number >= outermost);
        if let Some(test) = &mut self.test {
            test.leave(outermost);
        }
    }

    fn is_satisfied(&self) -> bool {
        // A census counts the calls of a function, so the page is enough.
        let is_page_full = matches!(self.first_level, FirstLevel::Function(_))
            && self.listing.first_level_count >= self.page_end();
        self.open.is_empty() && (self.has_caller_ended || is_page_full)
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.listing)
    }
}
