//! The actions that change no text: they evaluate, search, or move among instances.

use filbert_dynamics::{InstanceId, Pause};
use filbert_statics::core::{HoleKind, TermKind};
use serde::{Deserialize, Serialize};

use super::{Action, ActionKind, Offer};
use crate::{
    document::{Span, text::cut},
    live::{InstanceRef, Live},
};

const NESTED_OFFERED: usize = 8;

/// It holds for the version of the text that it was made for.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "camelCase")]
pub enum Command {
    /// An empty range means the whole program.
    Evaluate {
        range: Span,
    },
    ShowSteps {
        range: Span,
        casts: bool,
    },
    /// Without an item, every paused one goes on.
    Continue {
        item: Option<usize>,
    },
    Select {
        instance: InstanceRef,
    },
    FillFromTests {
        hole: usize,
    },
}

pub(super) fn offer(offer: &mut Offer) {
    let (analysis, cursor) = (offer.analysis, offer.range.start());
    let mut commands = Vec::new();
    let has_tests = || {
        analysis.program.items.iter().any(|item| {
            item.checked
                .core
                .terms
                .values()
                .any(|term| matches!(term.kind, TermKind::Test { .. }))
        })
    };
    if let Some(hole) = analysis.hole_at(cursor).filter(|&hole| {
        analysis.holes()[hole].hole.kind == HoleKind::Empty && has_tests()
    }) {
        let fills = offer
            .actions
            .iter()
            .position(|action| action.kind == ActionKind::Fill)
            .unwrap_or(offer.actions.len());
        let command = Some(Command::FillFromTests { hole });
        offer.actions.insert(
            fills,
            Action {
                title: "Fill from tests".into(),
                kind: ActionKind::Fill,
                edits: Vec::new(),
                command,
            },
        );
    }
    if let Some(live) = offer.live {
        let item = analysis.program.item_at(cursor);
        let can_continue = |item: &usize| {
            matches!(
                live.outcome.pause(*item),
                Some(Pause::OutOfSteps | Pause::Cancelled)
            )
        };
        let used = analysis.program.items[item]
            .links
            .iter()
            .map(|link| link.item as usize);
        commands.extend([item].into_iter().chain(used).find(can_continue).map(|item| {
            ("Continue evaluating".into(), Command::Continue { item: Some(item) })
        }));
        let instance = analysis.hole_at(cursor).map_or_else(
            || live.nearest_instance(cursor, |_| true),
            |hole| live.selected(hole),
        );
        commands.extend(instance.into_iter().flat_map(|id| moves(live, id)));
    }
    let range = analysis.lines.span(offer.range);
    // Helix has no cursor but a selection of one character.
    let is_selection = analysis.text()[offer.range].chars().count() > 1;
    let range = if is_selection { range } else { Span { end: range.start, ..range } };
    commands.push((
        if is_selection { "Evaluate selection" } else { "Evaluate" }.into(),
        Command::Evaluate { range },
    ));
    commands.push(("Show steps".into(), Command::ShowSteps { range, casts: false }));
    commands.extend(is_selection.then(|| {
        ("Show steps with casts".into(), Command::ShowSteps { range, casts: true })
    }));
    offer
        .actions
        .extend(commands.into_iter().map(|(title, command)| Action {
            title,
            kind: ActionKind::Run,
            edits: Vec::new(),
            command: Some(command),
        }));
}

fn moves(live: Live, id: InstanceId) -> Vec<(String, Command)> {
    let (outcome, count) = (live.outcome, live.outcome.holes[id.hole].instance_count());
    let to = |title: String, id: InstanceId| {
        (
            title,
            Command::Select {
                instance: InstanceRef { hole: id.hole, index: id.index },
            },
        )
    };
    let around =
        [("Next instance", id.index + 1), ("Previous instance", id.index + count - 1)]
            .into_iter()
            .filter(|_| count > 1);
    let around = around.map(|(title, index)| {
        to(title.into(), InstanceId { index: index % count, ..id })
    });
    let bindings = outcome.bindings(id);
    let nested = bindings.iter().flat_map(|binding| {
        let inside = outcome.instances_in(binding.value, NESTED_OFFERED).into_iter();
        inside.map(move |inner| {
            to(
                format!("Go to instance {} in {}", outcome.label(inner), binding.name),
                inner,
            )
        })
    });
    let back = outcome.path(id).pop().map(|(outer, _)| {
        to(
            format!("Go to instance {}, which holds this one", outcome.label(outer)),
            outer,
        )
    });
    around.chain(nested.take(NESTED_OFFERED)).chain(back).collect()
}

/// Moves the selection, and says where to, for an editor that cannot be told to refresh its hints.
pub fn select(live: Live, InstanceRef { hole, index }: InstanceRef) -> Option<String> {
    let (id, count) =
        (InstanceId { hole, index }, live.outcome.holes.get(hole)?.instance_count());
    (index < count).then(|| {
        live.select(id);
        cut(
            &format!(
                "Instance {} ({} of {count}): {}",
                live.breadcrumbs(id),
                index + 1,
                live.summary(id, 80)
            ),
            240,
        )
    })
}
