//! The hints with the samples of probes, such as `» 4× 4 | ▸9 | 1 | 1`.
//!
//! The mark is on the sample that the selected call took.

use filbert_dynamics::{Probe, calls::Node};
use filbert_statics::core::TermKind;
use unicode_width::UnicodeWidthStr;

use super::collector::HintCollector;
use crate::{
    document::text::cut,
    live::{calls::selected_owner, display::COLUMNS_PER_ENTRY},
};

/// A probe with more samples than can be counted at a glance says how many.
const SAMPLES_AT_A_GLANCE: usize = 3;

/// How many samples a tooltip lists, which is as many as a report has.
const SAMPLES_IN_TOOLTIP: usize = 100;

impl HintCollector<'_> {
    /// Adds the samples of each probe.
    pub(super) fn add_probes(&mut self) {
        for probe in self.live.outcome.probes() {
            let Some(end) = self.line_end_in_view(probe.range.end()) else { continue };
            let selected = self.selected_sample(&probe);
            let samples = |first: usize| {
                (first..probe.samples.len()).map(|index| {
                    let mark = if selected == Some(index) { "▸" } else { "" };
                    format!("{mark}{}", self.print(probe.samples[index]))
                })
            };

            let count = probe.samples.len();
            let mut label = String::from("» ");
            if count > SAMPLES_AT_A_GLANCE {
                label += &format!("{count}× ");
            }

            // The list starts at the selected sample if that would be cut off.
            let room = self.room(end, 0);
            let most = room / COLUMNS_PER_ENTRY;
            let up_to_selected =
                samples(0).take(most.min(selected.map_or(0, |index| index + 1)));
            let needed: usize =
                up_to_selected.map(|text| text.width() + " | ".len()).sum();
            let is_cut_off =
                |&index: &usize| index >= most || label.width() + needed > room;
            let first = selected.filter(is_cut_off).unwrap_or(0);
            if first > 0 {
                label += "… | ";
            }
            label += &samples(first).take(most).collect::<Vec<_>>().join(" | ");
            if count > first + most {
                label += " | …";
            }

            let width = self.live.settings.width;
            let all = samples(0).take(SAMPLES_IN_TOOLTIP).map(|text| cut(&text, width));
            let is_partial = first > 0 || label.width() > room || count > most;
            let tooltip = is_partial.then(|| all.collect::<Vec<_>>().join("\n"));
            self.add(end, &label, tooltip);
        }
    }

    /// The index of the sample that the selected call took, if there are
    /// several.
    fn selected_sample(&self, probe: &Probe) -> Option<usize> {
        if probe.samples.len() < 2 {
            return None;
        }
        let program = &self.live.analysis.program;
        let index = program.item_at(probe.range.start());
        let item = &program.items[index];
        let (term, _) = item.checked.core.terms.iter().find(|(_, term)| {
            matches!(term.kind, TermKind::Probe(_))
                && term.range + item.start == probe.range
        })?;
        let call = selected_owner(self.live, index, Node::Term(term)).ok()??;
        self.live.outcome.calls().sample_index(&call.record, term)
    }
}
