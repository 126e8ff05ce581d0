//! What evaluation has found out about one version of a program.
//!
//! An [`Outcome`] holds a run for each item, and answers questions from their
//! values and tapes. For `test 1 < 2 end; let n = 3 in (n + ?, 1 / 0)` it has
//! a result, a test that passed, a hole with one instance, and a failure.
//!
//! All of its methods are in this file. Each job has a file of its own:
//!
//! | File | Job |
//! |---|---|
//! | `item` | One item's run, and why it may be unfinished. |
//! | `holes` | The names of holes. |
//! | `instances` | The instances of holes, and their closures. |
//! | `shown` | Finds the instances that show in a value. |
//! | `numbering` | Gives instances their numbers and paths. |
//! | `pending` | Finds the tests that unfinished work may yet evaluate. |
//! | `verdicts` | The verdicts of tests. |
//! | `difference` | Where the sides of a failed test first differ. |
//! | `probes` | The samples of probes. |
//! | `failures` | Run-time errors, and their wording. |
//! | `unanswered` | Why a built-in has no answer. |
//! | `demand` | What the rest of a run asked of a hole's value. |
//! | `fragment` | Evaluates an expression that is not part of the program. |
//! | `incidents` | Tests and failures, as points that calls lead to. |
//! | `calls` | The questions about calls, which the tracer answers. |
//! | `uncast` | An expression's value, without the casts of those around it. |

mod calls;
mod demand;
mod difference;
mod failures;
mod fragment;
mod holes;
mod incidents;
mod instances;
mod item;
mod numbering;
mod pending;
mod probes;
mod shown;
mod unanswered;
mod uncast;
mod verdicts;

use std::{cell::OnceCell, ops::Range, rc::Rc, sync::Arc};

use filbert_statics::{Fragment, Program, core::LocalId};
use filbert_syntax::{Name, TextRange};
use filbert_vm::{
    Value,
    ops::MAX_INTEGER_BITS,
    print,
    tape::Entry,
    value::{Fault, RunId, Site, StuckId},
};
use rustc_hash::FxHashMap;

pub(crate) use self::item::{ItemOutcome, PartialTape};
use self::{calls::CallCaches, instances::NumberedInstance, pending::PendingTest};
pub use self::{
    calls::Calls,
    demand::Demand,
    difference::Difference,
    failures::Failure,
    holes::{NamedHole, name_holes},
    incidents::{Incident, Incidents},
    instances::{Binding, HoleOutcome, InstanceId},
    item::Pause,
    probes::Probe,
    uncast::own_value,
    verdicts::{TestOutcome, Verdict},
};
use crate::trace::Tracer;

/// The values, hole instances, tests and failures of one version of a program.
///
/// It is a snapshot, which stays as it is while its session goes on. Items are
/// named by their indexes in the program, and holes by their indexes in
/// [`holes`](Self::holes). Ranges are in the file unless they say otherwise.
pub struct Outcome {
    /// The version that was evaluated.
    pub program: Arc<Program>,
    /// The expression holes, in source order.
    pub holes: Vec<HoleOutcome>,
    /// The steps taken for this version alone.
    pub steps: u64,
    /// The steps taken over from earlier versions, if any run was reused or
    /// resumed.
    pub saved_steps: Option<u64>,
    /// What each item of the program has to show, at the same index.
    pub(crate) items: Vec<ItemOutcome>,
    /// The index of the item that each shown run belongs to.
    item_of_run: FxHashMap<RunId, usize>,
    /// The id of each hole instance, by the id of its stuck operation.
    instance_ids: FxHashMap<StuckId, InstanceId>,
    /// Caches the tests that unfinished work may yet evaluate.
    pending_tests: OnceCell<Vec<PendingTest>>,
    /// Answers the questions about calls, for all the outcomes of a session.
    tracer: Rc<Tracer>,
    call_caches: CallCaches,
}

/// How far a program as a whole has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Every item has finished, and no part of the result is stuck.
    Value,
    /// Every item has finished, and the result is stuck on a hole or a failure.
    Indeterminate,
    /// Some item has not finished.
    Paused,
}

impl Outcome {
    /// The bits that an integer may have. A larger one counts as too much
    /// memory.
    pub const MAX_INTEGER_BITS: usize = MAX_INTEGER_BITS;

    pub(crate) fn new(
        program: Arc<Program>,
        items: Vec<ItemOutcome>,
        steps: u64,
        saved_steps: Option<u64>,
        tracer: Rc<Tracer>,
    ) -> Self {
        let item_of_run: FxHashMap<_, _> = items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| Some((item.shown_run()?, index)))
            .collect();
        tracer.keep_runs(|run| item_of_run.contains_key(&run));

        let mut outcome = Self {
            program,
            holes: Vec::new(),
            steps,
            saved_steps,
            items,
            item_of_run,
            instance_ids: FxHashMap::default(),
            pending_tests: OnceCell::new(),
            tracer,
            call_caches: CallCaches::default(),
        };

        // Numbering reads the values and the tapes, so it comes last.
        let numbered = numbering::number_instances(&outcome);
        outcome.holes = numbered.holes;
        outcome.instance_ids = numbered.ids;
        outcome
    }

    /// How far the program as a whole has got.
    pub fn status(&self) -> Status {
        if self.items.iter().any(|item| item.pause.is_some()) {
            Status::Paused
        } else if self.result().is_determinate() {
            Status::Value
        } else {
            Status::Indeterminate
        }
    }

    /// Why an item has no value yet, or `None` if it has finished.
    pub fn pause(&self, item: usize) -> Option<Pause> {
        self.items.get(item)?.pause
    }

    /// Whether an item is paused for an integer of more than
    /// [`MAX_INTEGER_BITS`](Self::MAX_INTEGER_BITS).
    #[doc(hidden)]
    pub fn needs_huge_integer(&self, item: usize) -> bool {
        let partial = self.items[item].partial.as_ref();
        partial.is_some_and(|partial| partial.needs_huge_integer)
    }

    /// The value of the expression that ends the program, whether or not a `;`
    /// follows that.
    pub fn result(&self) -> &Value {
        &self.values(self.program.last_expression())[0]
    }

    /// The value of the last item. After a final `;`, that is the hole which
    /// stands for whatever may be added.
    #[doc(hidden)]
    pub fn last_value(&self) -> &Value {
        &self.values(self.items.len() - 1)[0]
    }

    /// The values of a definition's variables, or else the one value of an
    /// expression. A declaration, such as that of a type, has none.
    pub fn values(&self, item: usize) -> &[Value] {
        self.items[item].run.as_ref().map_or(&[], |run| &run.exports)
    }

    /// The variables that an item defines, in source order.
    pub fn definitions(&self, item: usize) -> impl Iterator<Item = Binding<'_>> {
        let core = &self.program.items[item].checked.core;
        let exports = core.exports.iter().zip(self.values(item));
        exports.map(|(&local, value)| Binding::new(&core[local], value))
    }

    /// The label of an instance. `1:2` is the second instance of hole `1`.
    pub fn label(&self, id: InstanceId) -> String {
        let name = &self.holes[id.hole].named.name;
        format!("{name}:{}", self.instance(id).number)
    }

    /// The way from a value of the program to an instance, outermost first.
    /// Each step is an instance, and the variable of its closure that holds the
    /// next. The path is empty unless the instance was found inside a closure.
    pub fn path(&self, id: InstanceId) -> Vec<(InstanceId, Name)> {
        let mut path = Vec::new();
        let mut inner = id;
        while let Some(parent) = self.instance(inner).parent {
            path.push((parent.instance, parent.variable));
            inner = parent.instance;
        }
        path.reverse();
        path
    }

    /// The variables of an instance's closure that the user has bound inside
    /// its item, in the order of binding.
    pub fn bindings(&self, id: InstanceId) -> Vec<Binding<'_>> {
        instances::bindings(&self.instance(id).stuck).collect()
    }

    /// Every local variable in an instance's closure. Unlike
    /// [`bindings`](Self::bindings), it includes the item's own recursive
    /// functions, and variables that elaboration has made up.
    pub fn variables(&self, id: InstanceId) -> impl Iterator<Item = (LocalId, &Value)> {
        instances::variables(&self.instance(id).stuck)
    }

    /// The value inside an instance of a non-empty hole.
    pub fn content(&self, id: InstanceId) -> Option<&Value> {
        let hole = self.instance(id).stuck.as_stuck()?;
        print::shown_operands(hole).pop()
    }

    /// The instance that a value is, if it is just one.
    #[doc(hidden)]
    pub fn as_instance(&self, value: &Value) -> Option<InstanceId> {
        self.instance_id(value.as_stuck()?.id)
    }

    /// The first `limit` instances that show in a value, left to right.
    pub fn instances_in(&self, value: &Value, limit: usize) -> Vec<InstanceId> {
        shown::first_instances(self, value, limit)
    }

    /// What the program first asked of the value of a hole, if anything.
    pub fn demand_on(&self, hole: usize) -> Option<Demand<'_>> {
        demand::first_demand(self, hole)
    }

    /// The tests in source order: those that were reached, and those that
    /// unfinished work may yet reach. One that has passed or failed keeps that
    /// verdict however evaluation goes on.
    pub fn tests(&self) -> Vec<TestOutcome<'_>> {
        self.tests_where(|_, _| true)
    }

    /// The tests in source order, counting only the evaluations of them that
    /// `is_wanted` accepts. It is given the item that the test is written in,
    /// and the verdict of that one evaluation.
    pub fn tests_where(
        &self,
        is_wanted: impl Fn(usize, Verdict) -> bool,
    ) -> Vec<TestOutcome<'_>> {
        verdicts::gather(self, is_wanted)
    }

    /// The probes that were reached, in source order.
    pub fn probes(&self) -> Vec<Probe<'_>> {
        probes::gather(self)
    }

    /// The failed casts and other run-time errors, in source order.
    pub fn failures(&self) -> Vec<Failure> {
        failures::gather(self, |fault| fault != Fault::NoAnswer)
    }

    /// The calls of built-ins that gave `undefined`, in source order.
    #[doc(hidden)]
    pub fn unanswered_calls(&self) -> Vec<Failure> {
        failures::gather(self, |fault| fault == Fault::NoAnswer)
    }

    /// Where the sides of a failed test first differ, unless that is millions
    /// of parts in.
    #[doc(hidden)]
    pub fn difference<'a>(&'a self, sides: &'a [Value; 2]) -> Option<Difference<'a>> {
        Difference::between(self, sides)
    }

    /// A value as source text, in which each hole instance has its label. Past
    /// about `limit` bytes, the rest is `…`.
    pub fn print(&self, value: &Value, limit: usize) -> String {
        let (text, _) = self.print_linked(value, limit);
        text
    }

    /// Prints a value as [`print`](Self::print) does, and also gives the range
    /// of bytes that each hole instance takes up in the text.
    pub fn print_linked(
        &self,
        value: &Value,
        limit: usize,
    ) -> (String, Vec<(Range<usize>, InstanceId)>) {
        let label = |stuck| Some(self.label(self.instance_id(stuck)?));
        let (text, holes) = print::linked(value, limit, &label);
        let links = holes
            .into_iter()
            .filter_map(|(range, stuck)| Some((range, self.instance_id(stuck)?)))
            .collect();
        (text, links)
    }

    /// The values of a fragment's imports, with its local variables taken from
    /// the closure of an instance. Gives `None` if some variable has no value.
    pub fn imports_of(
        &self,
        fragment: &Fragment,
        closure: Option<InstanceId>,
    ) -> Option<Vec<Value>> {
        self.imports_with(fragment, |wanted| {
            let (_, value) =
                self.variables(closure?).find(|&(local, _)| local == wanted)?;
            Some(value.clone())
        })
    }

    /// Runs a fragment on its [imports](Self::imports_of), for about `steps`
    /// steps at most.
    pub fn evaluate(
        fragment: &Fragment,
        imports: &[Value],
        steps: u64,
    ) -> Result<Value, Pause> {
        fragment::evaluate(fragment, imports, steps)
    }

    /// The calls that the items make, and the values in each.
    #[doc(hidden)]
    pub fn calls(&self) -> Calls<'_> {
        Calls { outcome: self }
    }

    /// The values of a fragment's imports, with its local variables taken from
    /// `local`. Gives `None` if some variable has no value.
    #[doc(hidden)]
    pub fn imports_with(
        &self,
        fragment: &Fragment,
        local: impl Fn(LocalId) -> Option<Value>,
    ) -> Option<Vec<Value>> {
        fragment::imports(self, fragment, local)
    }

    fn instance(&self, id: InstanceId) -> &NumberedInstance {
        &self.holes[id.hole].instances[id.index]
    }

    /// The instance that a stuck operation is, if it is a hole of this program.
    fn instance_id(&self, stuck: StuckId) -> Option<InstanceId> {
        self.instance_ids.get(&stuck).copied()
    }

    fn pending_tests(&self) -> &[PendingTest] {
        self.pending_tests.get_or_init(|| pending::find(self))
    }

    /// Every entry of every tape in order, with the item whose run made it.
    fn entries(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.items.iter().enumerate().flat_map(|(index, item)| {
            item.shown_entries().iter().map(move |entry| (index, entry))
        })
    }

    /// The item in which a site is written. The code of a built-in has none.
    fn item_of(&self, site: &Site) -> Option<usize> {
        self.item_of_run.get(&site.activation.run()).copied()
    }

    /// The range of a site in the file. The code of a built-in has none.
    fn range_of(&self, site: &Site) -> Option<TextRange> {
        let item = &self.program.items[self.item_of(site)?];
        Some(site.range() + item.start)
    }
}
