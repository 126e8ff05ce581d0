//! The items that a fill could change, and their resumption during a trial.
//!
//! An item is *affected* if something in its run is stuck, or if it imports
//! from an affected item. Every other item is sure to come out as it did, so a
//! trial never looks at it.

use std::rc::Rc;

use filbert_statics::ProgramItem;
use filbert_vm::tape::Entry;
use smallvec::SmallVec;

use super::{apply::STEPS_PER_CALL, filler::Filler};
use crate::{
    outcome::{Outcome, Verdict},
    resume::{CodeChange, Run, Runner, SliceEnd, Successors},
};

/// The steps that an item gets for each entry of its tape, besides those for
/// one call. Replaying a long tape takes steps whatever the candidate is.
const STEPS_PER_ENTRY: u64 = 4;

/// How many imports an item can have before a trial must allocate for them.
const INLINE_IMPORTS: usize = 8;

/// An item whose run a fill could change.
pub(super) struct AffectedItem {
    /// The item's run with the hole empty.
    run: Rc<Run>,
    /// The imports that come from earlier affected items.
    imports: Vec<AffectedImport>,
    /// How many evaluations of tests have failed already, as they would with
    /// any fill.
    failed_tests: usize,
}

/// An import whose value each trial must take from a run of its own.
struct AffectedImport {
    /// Its index among the item's imports.
    index: usize,
    /// The index of the item that defines it, among the affected items.
    exporter: usize,
    /// Its index among that item's exports.
    export: usize,
}

/// How one item came out with a candidate in the hole.
pub(super) struct ItemTrial {
    /// The item's new run.
    pub run: Run,
    /// Whether the run is as good as a fill can make it.
    pub is_good: bool,
    /// Whether the candidate used up its allowance.
    pub is_exhausted: bool,
}

/// The finished items of an outcome that a fill of a hole could change.
pub(super) fn affected_items(outcome: &Outcome) -> Vec<AffectedItem> {
    let mut affected = Vec::new();

    // For each item of the program, its index in `affected` if it has one.
    let mut positions = vec![None; outcome.items.len()];
    for (index, item) in outcome.items.iter().enumerate() {
        let Some(run) = &item.run else { continue };
        if item.pause.is_some() {
            continue;
        }

        let imports = affected_imports(&outcome.program.items[index], &positions);
        let is_stuck = run.tape.iter().any(|entry| matches!(entry, Entry::Stuck(_)));
        if is_stuck || !imports.is_empty() {
            positions[index] = Some(affected.len());
            let failed_tests = failed_tests(run);
            affected.push(AffectedItem { run: run.clone(), imports, failed_tests });
        }
    }
    affected
}

/// The imports of an item that come from items which have a position.
fn affected_imports(
    item: &ProgramItem,
    positions: &[Option<usize>],
) -> Vec<AffectedImport> {
    let mut imports = Vec::new();
    for (index, link) in item.links.iter().enumerate() {
        if let Some(exporter) = positions[link.item as usize] {
            imports.push(AffectedImport {
                index,
                exporter,
                export: link.export as usize,
            });
        }
    }
    imports
}

impl AffectedItem {
    /// Resumes the item with a filler in the hole. `earlier` has this trial's
    /// runs of the affected items before it. Gives `None` if the item does not
    /// finish in one short slice.
    pub fn resume(
        &self,
        earlier: &[Run],
        filler: &Rc<Filler>,
        successors: &Successors,
    ) -> Option<ItemTrial> {
        let activation = &self.run.activation;
        let mut imports = SmallVec::<[_; INLINE_IMPORTS]>::from(activation.imports());
        for import in &self.imports {
            imports[import.index] =
                earlier[import.exporter].exports[import.export].clone();
        }

        // The code still has its hole. The replay evaluates that again, and
        // this time the filler gives it a value.
        let mut runner = Runner::resuming(
            self.run.clone(),
            CodeChange::Same,
            activation.code(),
            &imports,
            successors.clone(),
        );
        runner.tape.filler = Some(filler.clone());
        filler.start_item();
        let steps = STEPS_PER_CALL + STEPS_PER_ENTRY * self.run.tape.len() as u64;
        let SliceEnd::Done(run) = runner.advance(steps) else { return None };

        // A test may be indeterminate because of another hole. That counts
        // against the candidate only if the candidate itself had no value.
        let has_new_failure = failed_tests(&run) > self.failed_tests;
        let has_unanswered_test = filler.has_failed() && verdicts(&run).next().is_some();
        Some(ItemTrial {
            run,
            is_good: !has_new_failure && !has_unanswered_test,
            is_exhausted: filler.is_exhausted(),
        })
    }
}

/// The verdict of each evaluation of a test in a run, in order.
pub(super) fn verdicts(run: &Run) -> impl Iterator<Item = Verdict> {
    run.tape.iter().filter_map(|entry| match entry {
        Entry::Test(record) => Some(Verdict::of(record)),
        _ => None,
    })
}

/// How many evaluations of tests have failed in a run.
fn failed_tests(run: &Run) -> usize {
    verdicts(run).filter(|&verdict| verdict == Verdict::Failed).count()
}
