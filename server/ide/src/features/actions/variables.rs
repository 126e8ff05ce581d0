//! Fills with a variable, or with a labeled field of one.
//!
//! The title shows the values that the fill would have, as in
//! `Fill with row.name  ⇒ "Ann" | "Bo"`. Where a type is `?`, those values also
//! rank the fills.

use filbert_dynamics::{Outcome, Value};
use filbert_statics::Type;
use filbert_syntax::{Level, spell_label};

use super::{
    hole::{HoleToFill, VariableAtHole},
    offer::{Offer, fill_edit, fill_title},
};
use crate::document::text::cut;

/// How many variables and fields are offered, so that other actions stay in
/// view.
const MAX_OFFERED: usize = 8;

/// How many variables and fields are tried on the checker. It is more than are
/// offered, since the checker may refuse some.
const MAX_TRIED: usize = 2 * MAX_OFFERED;

/// The columns of each value in a title, which shows up to three.
const VALUE_WIDTH: usize = 24;

/// How many bytes of a value are printed, which is enough to fill those
/// columns.
const VALUE_BYTES: usize = 100;

/// A variable or a field, as something to fill a hole with.
struct VariableFill<'a> {
    /// Its spelling, such as `row` or `row.name`.
    text: String,
    /// Its type, sharpened by its values.
    ty: Type,
    /// Its values in a few instances of the hole.
    values: Vec<&'a Value>,
}

/// Offers the variables and fields that fit the hole, the likeliest first.
pub(super) fn offer(offer: &mut Offer, hole: &HoleToFill) {
    let mut fills: Vec<_> = hole.variables().flat_map(fills_from).collect();

    // A function fits a goal of `?`, but is seldom meant there.
    fills.retain(|fill| {
        let is_stray_function = fill.ty.has_function() && !hole.goal.has_function();
        fill.ty.is_consistent_with(&hole.goal) && !is_stray_function
    });

    // First come those known to suit what evaluation wanted, and then those
    // that may. The sort is stable, so among equals the nearest stays first.
    let wanted = hole.wanted_type();
    fills.sort_by_key(|fill| {
        let is_unsuitable = !fill.ty.is_consistent_with(&wanted);
        let is_a_guess = fill.ty.is_unknown() && !wanted.is_unknown();
        (is_unsuitable, is_a_guess)
    });

    let mut offered = 0;
    for fill in fills.iter().take(MAX_TRIED) {
        let mut title = fill_title(&fill.text);
        if let Some(live) = offer.live
            && !fill.values.is_empty()
        {
            title += &format!("  ⇒ {}", list_values(live.outcome, &fill.values));
        }
        if offer.try_fill_edit(&title, fill_edit(hole, &fill.text, Level::Atom)) {
            offered += 1;
        }
        if offered == MAX_OFFERED {
            break;
        }
    }
}

/// A variable itself, and then each of its labeled fields.
fn fills_from(variable: VariableAtHole<'_>) -> Vec<VariableFill<'_>> {
    let VariableAtHole { name, ty, values, .. } = variable;
    let fields = ty.fields().unwrap_or_default();
    let mut fills =
        vec![VariableFill { text: name.to_string(), ty, values: values.clone() }];

    for (index, (label, ty)) in fields.into_iter().enumerate() {
        let Some(label) = label else { continue };
        // In some instances the variable may be indeterminate, and no tuple.
        let tuples = values.iter().filter(|value| value.labels().is_some());
        fills.push(VariableFill {
            text: format!("{name}.{}", spell_label(label)),
            ty,
            values: tuples.filter_map(|tuple| tuple.fields().get(index)).collect(),
        });
    }
    fills
}

/// Some values with bars between, leaving out any that repeats the one before.
fn list_values(outcome: &Outcome, values: &[&Value]) -> String {
    let mut texts: Vec<_> = values
        .iter()
        .map(|value| cut(&outcome.print(value, VALUE_BYTES), VALUE_WIDTH))
        .collect();
    texts.dedup();
    texts.join(" | ")
}
