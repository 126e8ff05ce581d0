//! The calls that are under way in a rerun.
//!
//! These are the calls as the user knows them. A built-in or a guard is none,
//! though the machine gives it a frame. A tail call is a child of its caller,
//! though the machine drops the caller's frame. So a loop makes a *chain* of
//! calls that all end at once, and a long chain is thinned to save memory.

use filbert_vm::{
    Value,
    value::{RunId, RunTerm},
};
use rustc_hash::FxHashMap;

/// How many of the outermost calls of each function thinning keeps. They show
/// how its recursion began.
const OUTERMOST_KEPT: usize = 8;

/// How many of the innermost calls thinning keeps: more than any stack shows.
const INNERMOST_KEPT: usize = 64;

/// A chain is thinned each time that it has grown by this many calls.
const THINNING_PERIOD: u64 = 1024;

/// One call of a function that the user wrote. An item's own run counts as a
/// call too, which is the root of all that it makes.
#[derive(Clone)]
pub struct Call {
    /// The run of the item in which the call is made.
    pub(crate) run: RunId,
    /// Its place among the item's calls, in the order that they start. The
    /// root has 0.
    pub number: u64,
    /// How many callers it has, the root included.
    pub depth: u64,
    /// The function that is called. For the root, this is the item's term.
    pub function: RunTerm,
    /// How many calls of that function the item made before it.
    pub ordinal: u64,
    /// The term that makes the call, or that calls the built-in which does.
    pub site: Option<RunTerm>,
    /// The value that is passed.
    pub argument: Value,
    /// The number of the call that made the closure, or 0 if that was the root
    /// or another item.
    pub maker: u64,
    /// The number of the call that its caller made just before, or else of its
    /// caller.
    pub predecessor: u64,
}

impl Call {
    /// Whether this stands for an item, and not for a call of a function.
    pub fn is_root(&self) -> bool {
        self.number == 0
    }
}

/// A call that has not ended.
struct OpenCall {
    call: Call,
    /// The height of its frame in the machine.
    height: usize,
    /// The last term by which it called anything.
    site: Option<RunTerm>,
    /// The number of the last call that it made, or else its own.
    last_child: u64,
}

/// The calls that are under way, and the counts of those that have started.
pub(crate) struct CallStack {
    /// Outermost first. The root is never taken off.
    open: Vec<OpenCall>,
    /// How many calls have started.
    started: u64,
    counts: Counts,
    /// The number of the call that made each closure, by the closure's address.
    /// An address that is used again overwrites its entry.
    makers: FxHashMap<u64, u64>,
}

/// How many calls of each function have started.
#[derive(Default)]
struct Counts {
    entries: Vec<(RunTerm, u64)>,
    indexes: FxHashMap<RunTerm, usize>,
    /// The index of the function that was called last, and is likely to be
    /// again.
    last: usize,
}

impl Counts {
    /// Counts a call, and says how many of its function came before.
    #[inline(always)]
    fn add(&mut self, function: RunTerm) -> u64 {
        if self.entries.get(self.last).is_none_or(|&(last, _)| last != function) {
            self.turn_to(function);
        }
        let (_, count) = &mut self.entries[self.last];
        let earlier = *count;
        *count += 1;
        earlier
    }

    fn turn_to(&mut self, function: RunTerm) {
        self.last = *self.indexes.entry(function).or_insert_with(|| {
            self.entries.push((function, 0));
            self.entries.len() - 1
        });
    }
}

impl CallStack {
    /// A stack with only the root of an item, whose term is `root`.
    pub fn new(root: RunTerm) -> Self {
        let call = Call {
            run: root.run,
            number: 0,
            depth: 0,
            function: root,
            ordinal: 0,
            site: None,
            argument: Value::UNIT,
            maker: 0,
            predecessor: 0,
        };
        Self {
            open: vec![OpenCall { call, height: 0, site: None, last_child: 0 }],
            started: 0,
            counts: Counts::default(),
            makers: FxHashMap::default(),
        }
    }

    /// The innermost call.
    #[inline(always)]
    pub fn top(&self) -> &Call {
        &self.open[self.open.len() - 1].call
    }

    /// The calls, outermost first. A chain may have gaps.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = &Call> {
        self.open.iter().map(|open| &open.call)
    }

    /// Copies of the innermost `count` calls, innermost first, without the
    /// root.
    pub fn innermost(&self, count: usize) -> Vec<Call> {
        let calls = self.calls().rev().take_while(|call| !call.is_root());
        calls.take(count).cloned().collect()
    }

    /// Copies of the calls that thinning would keep, outermost first.
    pub fn path(&self) -> Vec<Call> {
        let calls = self.calls().zip(kept_by_thinning(&self.open));
        calls
            .filter(|&(_, is_kept)| is_kept)
            .map(|(call, _)| call.clone())
            .collect()
    }

    /// How many calls have started.
    pub fn started(&self) -> u64 {
        self.started
    }

    /// How many calls of each function have started.
    pub fn counts(&self) -> FxHashMap<RunTerm, u64> {
        self.counts.entries.iter().copied().collect()
    }

    /// Roughly the memory that the stack takes, without its values.
    pub fn bytes(&self) -> usize {
        self.open.capacity() * size_of::<OpenCall>()
            + self.makers.capacity() * size_of::<(u64, u64)>()
    }

    /// Notes that the innermost call is at a term which calls something.
    #[inline]
    pub fn set_site(&mut self, site: RunTerm) {
        self.top_mut().site = Some(site);
    }

    /// Notes that the innermost call has made a closure.
    pub fn note_closure(&mut self, closure: &Value) {
        self.makers.insert(closure.identity().block(), self.top().number);
    }

    /// Starts a call of a closure of `function`.
    #[inline(always)]
    pub fn push(
        &mut self,
        closure: &Value,
        function: RunTerm,
        argument: Value,
        height: usize,
    ) {
        self.started += 1;
        let number = self.started;
        let ordinal = self.counts.add(function);
        let maker = self.makers.get(&closure.identity().block()).copied().unwrap_or(0);

        let caller = self.top_mut();
        let is_tail_call = caller.height == height;
        let depth = caller.call.depth + 1;
        let call = Call {
            run: caller.call.run,
            number,
            depth,
            function,
            ordinal,
            site: caller.site,
            argument,
            maker,
            predecessor: std::mem::replace(&mut caller.last_child, number),
        };
        self.open
            .push(OpenCall { call, height, site: None, last_child: number });
        if is_tail_call && depth.is_multiple_of(THINNING_PERIOD) {
            self.thin_chain(height);
        }
    }

    /// Ends the calls whose frame is at `height`. If there are any, gives the
    /// number of the outermost: every call from that one on has then ended.
    #[inline(always)]
    pub fn pop(&mut self, height: usize) -> Option<u64> {
        let mut outermost = None;
        while let Some(open) = self.open.pop_if(|open| open.height >= height) {
            outermost = Some(open.call.number);
        }
        outermost
    }

    #[inline(always)]
    fn top_mut(&mut self) -> &mut OpenCall {
        let index = self.open.len() - 1;
        &mut self.open[index]
    }

    #[cold]
    fn thin_chain(&mut self, height: usize) {
        let start = self.open.partition_point(|open| open.height < height);
        let is_kept = kept_by_thinning(&self.open[start..]);
        let chain = self.open.split_off(start).into_iter().zip(is_kept);
        self.open
            .extend(chain.filter(|(_, is_kept)| *is_kept).map(|(open, _)| open));
    }
}

/// For each of some nested calls, whether it is among the innermost, or is at
/// either end of the calls of its function.
fn kept_by_thinning(calls: &[OpenCall]) -> Vec<bool> {
    let mut is_kept = vec![false; calls.len()];
    let mut counts = FxHashMap::default();
    for (index, open) in calls.iter().enumerate() {
        let count = counts.entry(open.call.function).or_insert(0);
        *count += 1;
        is_kept[index] =
            *count <= OUTERMOST_KEPT || index + INNERMOST_KEPT >= calls.len();
    }

    // Going outwards, the first call that is met of each function is its
    // innermost.
    for (index, open) in calls.iter().enumerate().rev() {
        is_kept[index] |= counts.remove(&open.call.function).is_some();
    }
    is_kept
}
