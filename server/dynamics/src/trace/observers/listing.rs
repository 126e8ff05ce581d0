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
pub enum Roots {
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
    /// How many of the roots are passed over.
    pub start: u64,
    /// How many roots are listed after those.
    pub count: u64,
    /// How many levels are listed, that of the roots included.
    pub levels: usize,
}

/// Some calls of one item, as a forest.
#[derive(Default)]
pub struct Listing {
    /// The call of [`Roots::CalleesOf`], if there is such a call.
    pub caller: Option<Call>,
    /// How many roots there are, listed or not. Those of [`Roots::Function`] are
    /// counted only as far as the page.
    pub root_count: u64,
    /// The listed calls in the order that they start, so each comes just before
    /// those under it.
    pub calls: Vec<Listed>,
}

/// A call in a [`Listing`].
#[derive(Clone)]
pub struct Listed {
    /// The call.
    pub call: Call,
    /// How many levels it is below the roots.
    pub level: usize,
    /// There is none if the call did not end.
    pub result: Option<Value>,
    /// How many calls it makes itself, listed or not.
    pub callee_count: u64,
}

/// Gives a [`Listing`].
pub(crate) struct ListingObserver {
    roots: Roots,
    page: Page,
    /// The scope of [`Roots::Test`].
    test: Option<TestScope>,
    listing: Listing,
    /// The indexes of the listed calls that are under way, outermost first.
    open: Vec<usize>,
    /// Whether the listing's caller has ended.
    has_caller_ended: bool,
}

impl ListingObserver {
    pub fn new(roots: Roots, page: Page, test: Option<TestScope>) -> Self {
        Self {
            roots,
            page,
            test,
            listing: Listing::default(),
            open: Vec::new(),
            has_caller_ended: false,
        }
    }

    /// Whether a call that starts is one of the roots, listed or not.
    #[inline]
    fn is_root(&mut self, call: &Call) -> bool {
        match self.roots {
            Roots::CalleesOf(number) if call.number == number => {
                self.listing.caller = Some(call.clone());
                false
            }
            Roots::CalleesOf(_) => {
                let caller = self.listing.caller.as_ref();
                caller.is_some_and(|caller| call.depth == caller.depth + 1)
                    && !self.has_caller_ended
            }
            Roots::Test(_) => self.test.as_mut().is_some_and(|test| test.enter(call)),
            Roots::Function(function) => call.function == function && !call.is_root(),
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
        let to_roots = match (self.roots, &self.listing.caller) {
            (Roots::CalleesOf(_), _) if self.has_caller_ended => Attention::NONE,
            (Roots::CalleesOf(_), Some(caller)) => Attention::to_callees_of(caller.depth),
            (Roots::CalleesOf(number), None) => {
                Attention { from_number: number, ..Attention::NONE }
            }
            (Roots::Test(_), _) => Attention::ALL,
            (Roots::Function(_), _) => Attention {
                first_ordinal: self.page.start,
                last_ordinal: self.page_end(),
                ..Attention::NONE
            },
        };
        let innermost =
            self.open.last().map(|&index| self.listing.calls[index].call.depth);
        innermost.map_or(to_roots, |depth| to_roots.join(Attention::to_callees_of(depth)))
    }

    fn enter(&mut self, stack: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        let call = stack.top();
        let mut level = self.count_as_callee(call);
        if self.is_root(call) {
            // The calls of a function before the page have gone unheard.
            if let Roots::Function(_) = self.roots {
                self.listing.root_count = call.ordinal;
            }
            let is_on_page =
                (self.page.start..self.page_end()).contains(&self.listing.root_count);
            level = (is_on_page && self.page.levels > 0).then_some(0);
            self.listing.root_count += 1;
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
        let is_page_full = matches!(self.roots, Roots::Function(_))
            && self.listing.root_count >= self.page_end();
        self.open.is_empty() && (self.has_caller_ended || is_page_full)
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.listing)
    }
}
