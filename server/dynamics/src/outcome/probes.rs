//! The samples of probes.
//!
//! A probe takes a sample each time that it is evaluated. The one probe in
//! `map([1, 2], fun n -> ^^probe(n * 10))` has the samples 10 and 20.

use std::collections::BTreeMap;

use filbert_syntax::TextRange;
use filbert_vm::{Value, tape::Entry};

use super::Outcome;

/// A `^^probe` or a `print` that was reached.
pub struct Probe<'a> {
    /// Where the probe is in the file.
    pub range: TextRange,
    /// The values that passed through it, in the order of evaluation.
    pub samples: Vec<&'a Value>,
}

/// The probes that were reached, in source order.
pub(super) fn gather(outcome: &Outcome) -> Vec<Probe<'_>> {
    let mut by_range = BTreeMap::new();
    for (_, entry) in outcome.entries() {
        let Entry::Probe(record) = entry else { continue };
        let Some(range) = outcome.range_of(&record.site) else { continue };

        let key = (range.start(), range.end());
        let probe = by_range.entry(key).or_insert(Probe { range, samples: Vec::new() });
        probe.samples.push(&record.sample);
    }
    by_range.into_values().collect()
}
