//! The actions that run a command: they search, evaluate, or move among the
//! instances of a hole.
//!
//! Not every editor has a side bar, but every one has a menu of code actions.
//! So the inspector's moves are offered here too.

use filbert_dynamics::{InstanceId, Pause};
use filbert_statics::core::{HoleKind, TermKind};

use super::{action::Command, offer::Offer};
use crate::{
    document::{Analysis, text::cut},
    live::{
        InstanceRef, Live,
        display::{bindings_by_interest, bindings_summary, breadcrumbs, instance_name},
        selection,
    },
};

/// How many of the instances inside a closure are offered to go to. A list in
/// it may hold thousands.
const NESTED_OFFERED: usize = 8;

/// The columns that the variables are laid out for, in the message of a move.
const SUMMARY_WIDTH: usize = 80;

/// The columns of the whole message of a move: about three lines.
const MESSAGE_WIDTH: usize = 240;

/// Offers each command that applies at the cursor.
pub(super) fn offer(offer: &mut Offer) {
    offer_search(offer);
    if let Some(live) = offer.live {
        offer_continuing(offer, live);
        offer_moves(offer, live);
    }
    offer_evaluating(offer);
}

/// Offers to fill an empty hole at the cursor from the program's tests.
fn offer_search(offer: &mut Offer) {
    let analysis = offer.analysis;
    if let Some(hole) = analysis.open_hole_at(offer.range.start())
        && analysis.holes()[hole].hole.kind == HoleKind::Empty
        && has_tests(analysis)
    {
        offer.add_first_fill("Fill from tests", Command::FillFromTests { hole });
    }
}

fn has_tests(analysis: &Analysis) -> bool {
    let items = analysis.program.items.iter();
    let mut terms = items.flat_map(|item| item.checked.core.terms.values());
    terms.any(|term| matches!(term.kind, TermKind::Test { .. }))
}

/// Offers to continue the item at the cursor if it is paused, or else a paused
/// item that it uses.
fn offer_continuing(offer: &mut Offer, live: Live) {
    let program = &offer.analysis.program;
    let at_cursor = program.item_at(offer.range.start());
    let used = program.items[at_cursor].links.iter().map(|link| link.item as usize);

    // More steps would not help an item that is out of memory.
    let can_continue = |item: &usize| {
        matches!(live.outcome.pause(*item), Some(Pause::OutOfSteps | Pause::Cancelled))
    };
    if let Some(item) = std::iter::once(at_cursor).chain(used).find(can_continue) {
        offer.add_command("Continue evaluating", Command::Continue { item: Some(item) });
    }
}

/// Offers to move from the instance that the cursor means: along its hole's
/// instances, into its closure, and out to the closure that holds it.
fn offer_moves(offer: &mut Offer, live: Live) {
    let outcome = live.outcome;
    let cursor = offer.range.start();
    let current = match offer.analysis.hole_at(cursor) {
        Some(hole) => selection::selected(live, hole),
        None => selection::nearest_instance(live, cursor, |_| true),
    };
    let Some(current) = current else { return };

    if outcome.holes[current.hole].instance_count() > 1 {
        offer.add_command(
            "Next instance",
            move_to(selection::neighbour(live, current, 1)),
        );
        offer.add_command(
            "Previous instance",
            move_to(selection::neighbour(live, current, -1)),
        );
    }

    let nested = outcome.bindings(current).into_iter().flat_map(|binding| {
        let inside = outcome.instances_in(binding.value, NESTED_OFFERED);
        inside.into_iter().map(move |inner| (binding.name, inner))
    });
    for (variable, inner) in nested.take(NESTED_OFFERED) {
        let title =
            format!("Go to instance {} in {variable}", instance_name(outcome, inner));
        offer.add_command(title, move_to(inner));
    }

    if let Some((holder, _)) = outcome.path(current).pop() {
        let title = format!(
            "Go to instance {}, which holds this one",
            instance_name(outcome, holder)
        );
        offer.add_command(title, move_to(holder));
    }
}

fn move_to(id: InstanceId) -> Command {
    Command::Select { instance: InstanceRef::of(id) }
}

/// Offers to evaluate and to step the selected text. With only a cursor, the
/// whole program is evaluated, and what is at the cursor is stepped.
fn offer_evaluating(offer: &mut Offer) {
    let mut range = offer.analysis.lines.span(offer.range);

    // Helix has no bare cursor, only a selection of one character.
    let is_selection = offer.analysis.text()[offer.range].chars().count() > 1;
    if is_selection {
        offer.add_command("Evaluate selection", Command::Evaluate { range });
        offer.add_command("Show steps", Command::ShowSteps { range, casts: false });
        offer.add_command(
            "Show steps with casts",
            Command::ShowSteps { range, casts: true },
        );
    } else {
        range.end = range.start;
        offer.add_command("Evaluate", Command::Evaluate { range });
        offer.add_command("Show steps", Command::ShowSteps { range, casts: false });
    }
}

/// Selects an instance, if there is such a one. The message that is returned
/// describes it, for an editor that cannot be told to refresh its hints.
pub fn select(live: Live, instance: InstanceRef) -> Option<String> {
    let InstanceRef { hole, index } = instance;
    let count = live.outcome.holes.get(hole)?.instance_count();
    if index >= count {
        return None;
    }
    let id = InstanceId { hole, index };
    selection::choose(live, id);

    let path = breadcrumbs(live.outcome, id);
    let (bindings, _) = bindings_by_interest(live.outcome, id);
    let mut summary = bindings_summary(live.outcome, &bindings, SUMMARY_WIDTH);
    if let Some(content) = live.outcome.content(id) {
        let content = live.outcome.print(content, SUMMARY_WIDTH / 2);
        summary = format!("{{! {content} !}} {summary}").trim_end().into();
    }
    let message = format!("Instance {path} ({} of {count})", index + 1);
    let message =
        if summary.is_empty() { message } else { format!("{message}: {summary}") };
    Some(cut(&message, MESSAGE_WIDTH))
}
