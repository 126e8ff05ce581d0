//! Code actions: fills for a hole, mends for a problem, and commands.
//!
//! Each kind has a file, whose `offer` adds what applies at the cursor. No edit
//! may add a syntax error, or part a comment from its code. Each fill is first
//! tried on the checker, and is dropped if it would add an error. A mend is
//! dropped unless it would remove one. Editors ask on every move of the cursor,
//! so nothing here searches: the search for a fill is only offered, as a
//! command.

mod action;
mod case_split;
mod closer;
mod closer_places;
mod fill;
mod forms;
mod habit;
mod hole;
mod introduce;
mod mend;
mod missing_rules;
mod offer;
mod refine;
mod run;
mod syntax_mend;
mod type_hole;
mod unwrap;
mod variables;
mod wrap;

use filbert_syntax::TextRange;

pub use self::{
    action::{Action, ActionKind, Command},
    fill::{fill, fill_hole},
    habit::habit_fixed_by,
    run::select,
};
use self::{hole::HoleToFill, offer::Offer};
use crate::{document::Analysis, live::Live};

/// The actions for a cursor or a selected range, in the order to list them.
/// Without `live`, there are none that need values.
pub fn actions(analysis: &Analysis, live: Option<Live>, range: TextRange) -> Vec<Action> {
    let mut offer = Offer::new(analysis, live, range);
    habit::offer(&mut offer);
    syntax_mend::offer(&mut offer);
    mend::offer(&mut offer);
    if let Some(hole) = HoleToFill::at(analysis, live, range.start()) {
        variables::offer(&mut offer, &hole);
        case_split::offer(&mut offer, &hole);
        introduce::offer(&mut offer, &hole);
        refine::offer(&mut offer, &hole);
    }
    missing_rules::offer(&mut offer);
    type_hole::offer(&mut offer);
    run::offer(&mut offer);
    unwrap::offer(&mut offer);
    wrap::offer(&mut offer);
    offer.into_actions()
}
