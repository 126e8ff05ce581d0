//! The questions that can be asked about the calls of a program.
//!
//! Each is about one item, and is passed to the session's tracer with the run
//! that the item has in this outcome. So any answer may be pending.

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

use filbert_statics::core::{Core, TermId, TermKind};
use filbert_syntax::TextRange;
use filbert_vm::{
    facts::Node,
    tape::Entry,
    value::{Activation, Op, RunId, RunTerm},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    InstanceId, Outcome, Pause,
    incidents::{Incident, Incidents},
};
use crate::trace::{
    Call, Extent, Nesting, Subject, Traced, Tracer,
    observers::{
        BeginningObserver, CallName, Census, CensusObserver, CoverageObserver,
        FirstLevel, Likeness, Listing, ListingObserver, MakerObserver, Mark,
        MishapStacks, MishapsObserver, Moment, MomentObserver, Nearest, NearestObserver,
        Observer, Page, Question, Reached, Record, RecordObserver, Samples,
        SamplesObserver, TestScope, Wanted,
    },
};

/// How far a run is searched for samples, if a few are enough.
const GLIMPSE_STEPS: u64 = 1_000_000;

/// The calls of one outcome.
#[derive(Clone, Copy)]
pub struct Calls<'a> {
    pub(super) outcome: &'a Outcome,
}

/// What an outcome has worked out about calls, when it was first asked.
#[derive(Default)]
pub(super) struct CallCaches {
    nestings: RefCell<FxHashMap<usize, Rc<Nesting>>>,
    /// For each item, the later ones that import from it.
    importers: OnceCell<Vec<Vec<usize>>>,
    callers: RefCell<FxHashMap<usize, Rc<[usize]>>>,
    incidents: OnceCell<Incidents>,
}

/// Items, terms and ranges.
impl<'a> Calls<'a> {
    /// What answers the questions.
    pub fn tracer(self) -> &'a Tracer {
        &self.outcome.tracer
    }

    /// Which function each term of an item is in.
    pub fn nesting(self, item: usize) -> Rc<Nesting> {
        let mut nestings = self.outcome.call_caches.nestings.borrow_mut();
        nestings
            .entry(item)
            .or_insert_with(|| Nesting::of(self.core(item)).into())
            .clone()
    }

    /// A term of an item, in the item's run. A declaration has no run.
    pub fn run_term(self, item: usize, term: TermId) -> Option<RunTerm> {
        Some(RunTerm { run: self.outcome.items[item].shown_run()?, term })
    }

    /// The item in which a term is written.
    pub fn item_with(self, term: RunTerm) -> Option<usize> {
        self.item_of_run(term.run)
    }

    /// The item that makes a call.
    pub fn item_making(self, call: &Call) -> Option<usize> {
        self.item_of_run(call.run)
    }

    /// The range of a term in the file.
    pub fn range_of(self, term: RunTerm) -> Option<TextRange> {
        let item = &self.outcome.program.items[self.item_with(term)?];
        Some(item.checked.core[term.term].range + item.start)
    }

    /// Whether there is an item at this index that runs, as all do but
    /// declarations.
    pub fn has_run(self, item: usize) -> bool {
        self.outcome
            .items
            .get(item)
            .is_some_and(|item| item.shown_run().is_some())
    }

    /// Whether an item's own code may call a function.
    pub fn may_call(self, item: usize) -> bool {
        if !self.has_run(item) {
            return false;
        }

        // Most items only define a function, and need no look inside it.
        let core = self.core(item);
        let mut pending = vec![core.root];
        while let Some(term) = pending.pop() {
            match &core[term].kind {
                TermKind::Apply(..) | TermKind::TypeApply(..) | TermKind::Builtin(..) => {
                    return true;
                }
                TermKind::Fun { .. } | TermKind::TypeFun { .. } => {}
                kind => kind.for_each_child(|child| pending.push(child)),
            }
        }
        false
    }

    /// The items that may call a function which is written in `item`, in order.
    /// They are `item` and all that import from it, however indirectly, as far
    /// as they make calls.
    pub fn possible_callers(self, item: usize) -> Rc<[usize]> {
        let mut callers = self.outcome.call_caches.callers.borrow_mut();
        let find = || {
            let mut found = FxHashSet::from_iter([item]);
            let mut pending = vec![item];
            while let Some(exporter) = pending.pop() {
                let importers = self.importers()[exporter].iter();
                pending.extend(importers.filter(|&&importer| found.insert(importer)));
            }
            let mut found: Vec<_> =
                found.into_iter().filter(|&i| self.may_call(i)).collect();
            found.sort_unstable();
            found.into()
        };
        callers.entry(item).or_insert_with(find).clone()
    }

    /// The items that may evaluate a term or bind a variable of `item`, in
    /// order.
    pub fn evaluators_of(self, item: usize, node: Node) -> Vec<usize> {
        if !self.has_run(item) {
            return Vec::new();
        }
        let mut items = vec![item];
        if self.nesting(item).owner(node).is_some() {
            items.extend(self.possible_callers(item).iter());
            items.dedup();
        }
        items
    }

    fn importers(self) -> &'a [Vec<usize>] {
        self.outcome.call_caches.importers.get_or_init(|| {
            let items = &self.outcome.program.items;
            let mut importers = vec![Vec::new(); items.len()];
            for (index, item) in items.iter().enumerate() {
                for link in &item.links {
                    importers[link.item as usize].push(index);
                }
            }
            importers
        })
    }

    fn item_of_run(self, run: RunId) -> Option<usize> {
        self.outcome.item_of_run.get(&run).copied()
    }

    fn core(self, item: usize) -> &'a Core {
        &self.outcome.program.items[item].checked.core
    }
}

/// Tests, failures, hole instances and probes.
impl<'a> Calls<'a> {
    /// The tests that have been evaluated, and the failures.
    pub fn incidents(self) -> &'a Incidents {
        self.outcome
            .call_caches
            .incidents
            .get_or_init(|| Incidents::of(self.outcome))
    }

    /// Whether an item has evaluated a test, its own or one in a function.
    pub fn evaluates_test(self, item: usize) -> bool {
        let mut entries = self.outcome.items[item].shown_entries().iter();
        entries.any(|entry| matches!(entry, Entry::Test(_)))
    }

    /// The reaching of a hole instance.
    pub fn incident_of(self, instance: InstanceId) -> Option<Incident> {
        let id = self.outcome.instance(instance).stuck.as_stuck()?.id;
        Some(Incident {
            item: self.item_of_run(id.run)?,
            mark: Mark::Instance(id),
        })
    }

    /// The instance of a hole that a call reached itself.
    pub fn instance_in(self, record: &Record, hole: usize) -> Option<InstanceId> {
        let instances =
            record.instances.iter().filter_map(|&id| self.outcome.instance_id(id));
        instances.into_iter().find(|instance| instance.hole == hole)
    }

    /// The index, among all the samples of a probe, of the one that a call
    /// took.
    pub fn sample_index(self, record: &Record, probe: TermId) -> Option<usize> {
        let in_item = record.earlier_samples.get(&probe)?;
        let probe = RunTerm { run: record.call().function.run, term: probe };
        let item = self.item_making(record.call())?;
        let earlier = self.outcome.entries().take_while(|&(index, _)| index < item);
        let sites = earlier.filter_map(|(_, entry)| match entry {
            Entry::Probe(sample) => sample.site.run_term(),
            _ => None,
        });
        Some(sites.filter(|&site| site == probe).count() + in_item)
    }

    /// The samples of a term or a variable of an item, which are to be asked of
    /// each item that may evaluate it.
    pub fn wanted(self, item: usize, node: Node) -> Option<Wanted> {
        let run = self.outcome.items[item].shown_run()?;
        let owner = self.nesting(item).owner(node).map(|term| RunTerm { run, term });
        Some(Wanted { run, node, owner, test: None, is_exhaustive: true })
    }
}

/// The questions. Except for a record, `item` must [have a run](Self::has_run).
impl Calls<'_> {
    /// How often an item calls each function.
    pub fn census(self, item: usize) -> Traced<Rc<Census>> {
        self.ask(item, Question::Census, |_| CensusObserver::default())
    }

    /// What happened in one call of an item, if it makes such a call.
    pub fn record(self, item: usize, name: CallName) -> Traced<Option<Rc<Record>>> {
        if !self.has_run(item) {
            return Ok(None);
        }
        let observer =
            |activation: &Activation| RecordObserver::new(name, activation.clone());
        let answer: Rc<Option<Rc<Record>>> =
            self.ask(item, Question::Record(name), observer)?;

        // A call that was found by its number is soon asked for by its ordinal.
        if let Some(record) = &*answer
            && let Some(extent) = self.extent(item)
        {
            let question = Question::Record(CallName::of(record.call()));
            self.tracer().note(extent, question, answer.clone());
        }
        Ok(Option::clone(&answer))
    }

    /// Some of an item's calls, with their results.
    pub fn listing(
        self,
        item: usize,
        first_level: FirstLevel,
        page: Page,
    ) -> Traced<Rc<Listing>> {
        self.ask(item, Question::Listing(first_level, page), |_| {
            let test = match first_level {
                FirstLevel::Test(test) => self.scope_of(test),
                FirstLevel::CalleesOf(_) | FirstLevel::Function(_) => None,
            };
            ListingObserver::new(first_level, page, test)
        })
    }

    /// The values that an item gives to an expression or a variable.
    pub fn samples(self, item: usize, wanted: Wanted) -> Traced<Rc<Samples>> {
        let limit = (!wanted.is_exhaustive).then_some(GLIMPSE_STEPS);
        let limit = self.step_limit(item).into_iter().chain(limit).min();
        self.ask_within(item, limit, Question::Samples(wanted), |_| {
            let scope = wanted.test.and_then(|test| self.scope_of(test));
            let is_outside = |scope: &TestScope| !scope.holds(wanted.run, wanted.node);
            SamplesObserver::new(wanted, scope.filter(is_outside))
        })
    }

    /// The moment of an incident, unless the rerun stops before it.
    pub fn moment(self, incident: Incident) -> Traced<Option<Moment>> {
        let Incident { item, mark } = incident;
        let answer: Rc<Option<_>> =
            self.ask(item, Question::Moment(mark), |_| MomentObserver::new(mark))?;
        Ok(Option::clone(&answer))
    }

    /// The calls that led to a failure or a failed test, innermost first.
    pub fn stack_at(self, mishap: Incident) -> Traced<Vec<Call>> {
        let observer = |_: &Activation| {
            let entries = self.outcome.items[mishap.item].shown_entries();
            let is_mishap = |mark: &Mark| {
                matches!(mark, Mark::Failure(..) | Mark::Test(_, Some(false)))
            };
            MishapsObserver::new(
                entries.iter().filter_map(Mark::of).filter(is_mishap).collect(),
            )
        };
        let stacks: Rc<MishapStacks> =
            self.ask(mishap.item, Question::Mishaps, observer)?;
        Ok(stacks.get(&mishap.mark).cloned().unwrap_or_default())
    }

    /// The call of each function that is nearest to a moment of an item.
    pub fn nearest(self, item: usize, moment: &Moment) -> Traced<Rc<Nearest>> {
        let question = Question::Nearest {
            started: moment.started,
            innermost: moment.innermost().number,
        };
        self.ask(item, question, |_| NearestObserver::new(moment))
    }

    /// The number of the first call in an item that makes a closure like this.
    pub fn maker(self, item: usize, likeness: Likeness) -> Traced<Option<u64>> {
        let maker =
            self.ask(item, Question::Maker(likeness), |_| MakerObserver::new(likeness))?;
        Ok(*maker)
    }

    /// How the recursion began in which an item is paused. Each call is made by
    /// the one before.
    pub fn beginning(self, item: usize) -> Traced<Rc<Vec<Call>>> {
        let Some(partial) = &self.outcome.items[item].partial else {
            return Ok(Rc::default());
        };
        if partial.innermost_functions.is_empty() {
            return Ok(Rc::default());
        }
        self.ask_within(item, Some(partial.steps), Question::Beginning, |_| {
            BeginningObserver::new(partial.innermost_functions.clone())
        })
    }

    /// The bodies of functions and the branches that an item reaches.
    pub fn reached(self, item: usize) -> Traced<Rc<FxHashSet<RunTerm>>> {
        self.ask::<Reached, _>(item, Question::Coverage, |_| CoverageObserver::default())
    }

    fn scope_of(self, test: RunTerm) -> Option<TestScope> {
        Some(TestScope::new(self.core(self.item_with(test)?), test))
    }

    /// How much of an item's run most questions are about.
    fn extent(self, item: usize) -> Option<Extent> {
        let run = self.outcome.items[item].shown_run()?;
        let entry_count = self.outcome.items[item].shown_entries().len();
        Some(Extent {
            run,
            step_limit: self.step_limit(item),
            entry_count,
        })
    }

    /// How far an item is rerun, unless that is to its end.
    fn step_limit(self, item: usize) -> Option<u64> {
        let item = &self.outcome.items[item];
        let partial = item.partial.as_ref()?;
        let allowed = self.tracer().unfinished_steps();

        // A running item goes further all the time, and the answers about it
        // should not have to be found anew.
        let is_running = item.pause == Some(Pause::Running);
        Some(if is_running { allowed } else { allowed.min(partial.steps) })
    }

    fn ask<T: 'static, O: Observer + 'static>(
        self,
        item: usize,
        question: Question,
        observer: impl FnOnce(&Activation) -> O,
    ) -> Traced<Rc<T>> {
        self.ask_within(item, self.step_limit(item), question, observer)
    }

    fn ask_within<T: 'static, O: Observer + 'static>(
        self,
        item: usize,
        step_limit: Option<u64>,
        question: Question,
        observer: impl FnOnce(&Activation) -> O,
    ) -> Traced<Rc<T>> {
        let item = &self.outcome.items[item];
        let (activation, work) = match (&item.partial, &item.run) {
            (Some(partial), _) => (&partial.activation, u64::MAX),
            (None, Some(run)) => (&run.activation, run.work),
            (None, None) => unreachable!("a declaration makes no calls"),
        };
        let entry_count = item.shown_entries().len();
        let extent = Extent { run: activation.run(), step_limit, entry_count };
        let steps = work.min(step_limit.unwrap_or(u64::MAX));

        let subject = || {
            let stuck = item.shown_entries().iter().filter_map(|entry| match entry {
                Entry::Stuck(value) => value.as_stuck(),
                _ => None,
            });
            let holes = stuck.filter(|stuck| matches!(stuck.op, Op::Hole(_)));
            Subject {
                activation: activation.clone(),
                instances: holes.map(|hole| hole.id).collect(),
            }
        };
        self.tracer()
            .ask(extent, steps, question, subject, || Box::new(observer(activation)))
    }
}
