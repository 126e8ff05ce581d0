//! The hints at holes: the variables of a few instances, after the error if the
//! hole is around one.

use filbert_dynamics::InstanceId;
use filbert_statics::core::HoleKind;
use filbert_syntax::TextSize;
use unicode_width::UnicodeWidthStr;

use super::collector::HintCollector;
use crate::{
    document::text::{counted, cut, inert},
    features::diagnostics::error_at,
    live::{
        Live,
        calls::focus,
        display::{MORE, bindings_by_interest, bindings_summary, instance_name},
        selection,
    },
};

/// How many instances get a hint even on a full line. It takes two to compare.
const MIN_INSTANCES: usize = 2;

/// A hint of up to this many columns is added even to a full line.
const SHORT_WIDTH: usize = 20;

/// The columns that an instance gets on a full line: enough for two variables.
const INSTANCE_WIDTH: usize = 40;

/// The columns that an error gets on a full line: enough for its first
/// sentence.
const ERROR_WIDTH: usize = 48;

/// The columns that are left for a count such as `+4 more`.
const REST_WIDTH: usize = 9;

impl HintCollector<'_> {
    /// Adds the closures of a few of a hole's instances, and a count of the
    /// rest.
    pub(super) fn add_hole(&mut self, hole: usize) {
        let Live { outcome, settings, .. } = self.live;
        let range = outcome.holes[hole].named.range;
        let Some(end) = self.line_end_in_view(range.end()) else { return };
        let count = outcome.holes[hole].instance_count();
        if count == 0 {
            return;
        }

        // Beside an error there is room only for the selected instance.
        let has_error = self.add_error(hole, end);
        let wanted = if has_error { 1 } else { settings.instances.min(count) };

        // The selected instance comes first, where a narrow editor still shows
        // it.
        let mut shown = 0;
        for id in selection::instances_from_selected(self.live, hole).take(wanted) {
            let name = self.instance_label(id, shown == 0);
            let rest = if count > wanted { REST_WIDTH } else { 0 };
            let share = self.free_width(end).saturating_sub(rest) / (wanted - shown);
            let room = share.max(INSTANCE_WIDTH).min(settings.width - MORE.width());
            let summary = self.instance_summary(
                id,
                shown == 0,
                room.saturating_sub(name.width() + 1),
            );

            // An instance with no variables has nothing to tell but its number.
            if summary.is_empty() && (count == 1 || has_error) {
                return;
            }
            let label = format!("{name} {summary}");
            let is_line_full = self.free_width(end) < SHORT_WIDTH;
            if shown >= MIN_INSTANCES && is_line_full && label.width() > SHORT_WIDTH {
                break;
            }
            self.add_whole(end, label.trim_end(), None);
            self.line(end).has_closures = true;
            shown += 1;
        }

        if count > shown {
            let total = counted(count as u64, "instance");
            let tooltip = format!("{total}. The code action “Next instance” moves on.");
            self.add(end, &format!("+{} more", count - shown), Some(tooltip));
        }
    }

    /// An instance's name. The selected one is marked, unless it is just the
    /// first.
    fn instance_label(&self, id: InstanceId, is_selected: bool) -> String {
        let has_others = self.live.outcome.holes[id.hole].instance_count() > 1;
        let is_marked =
            is_selected && has_others && (id.index > 0 || focus::is_chosen(self.live));
        let mark = if is_marked { "▸ " } else { "" };
        format!("{mark}{}", instance_name(self.live.outcome, id))
    }

    /// Says whether a hole is around an error. The first error of a line gets a
    /// hint.
    fn add_error(&mut self, hole: usize, end: TextSize) -> bool {
        let named = &self.live.outcome.holes[hole].named;
        if named.hole.kind == HoleKind::Empty {
            return false;
        }
        let Some(message) = error_at(self.live.analysis, named.item, named.range) else {
            return false;
        };
        if !self.line(end).has_error {
            self.line(end).has_error = true;
            let label = cut(
                &format!("⚠ {message}"),
                self.room(end, INSTANCE_WIDTH).max(ERROR_WIDTH),
            );
            self.add_whole(end, &label, Some(inert(&message).into()));
        }
        true
    }

    /// What there is to say of an instance in `width` columns. A variable that
    /// is the same in all instances is given only for the first that is shown.
    fn instance_summary(&self, id: InstanceId, is_first: bool, width: usize) -> String {
        let Live { analysis, outcome, .. } = self.live;
        let (mut bindings, differing) = bindings_by_interest(outcome, id);
        if !is_first && differing > 0 {
            bindings.truncate(differing);
        }

        // What a non-empty hole holds goes without saying if it is its own
        // text, or one of the variables.
        let text = &analysis.text()[outcome.holes[id.hole].named.range];
        let text = text.trim_start_matches("{!").trim_end_matches("!}").trim();
        if let Some(named) =
            bindings.iter().position(|binding| binding.name.as_str() == text)
        {
            bindings[..=named].rotate_right(1);
            return bindings_summary(outcome, &bindings, width);
        }
        let variables = bindings_summary(outcome, &bindings, width);
        match outcome.content(id).map(|content| outcome.print(content, width / 2)) {
            Some(content) if content != text => {
                format!("{{! {content} !}} {variables}").trim_end().into()
            }
            _ => variables,
        }
    }
}
