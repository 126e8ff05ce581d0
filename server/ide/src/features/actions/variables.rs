//! Fills with a variable or a field of one. Where a type is `?`, the values seen at run time rank them.

use filbert_dynamics::{InstanceId, Value};
use filbert_statics::{Namespace, Type};
use filbert_syntax::{Level, spell_label};

use super::{Hole, Offer};
use crate::{
    document::{InScope, Origin, text::cut},
    live::{demanded_type, sharpen, value_in_scope},
};

const OFFERED: usize = 8;
const CONSIDERED: usize = 60;
const PREVIEWED: usize = 3;

struct Fill<'a> {
    text: String,
    ty: Type,
    values: Vec<&'a Value>,
}

pub(super) fn offer(offer: &mut Offer, hole: &Hole) {
    let mut fills = Vec::new();
    for (entry, ty, values) in offer.variables(hole).into_iter().take(CONSIDERED) {
        fills.push(Fill {
            text: entry.name.to_string(),
            ty: ty.clone(),
            values: values.clone(),
        });
        for (index, (label, ty)) in ty.fields().into_iter().flatten().enumerate() {
            let values = values
                .iter()
                .filter_map(|value| value.labels().and(value.fields().get(index)))
                .collect();
            fills.extend(label.map(|label| Fill {
                text: format!("{}.{}", entry.name, spell_label(label)),
                ty,
                values,
            }));
        }
    }
    let wanted = offer.wanted(hole);
    fills.retain(|fill| {
        fill.ty.is_consistent_with(&hole.goal)
            && (!fill.ty.has_function() || hole.goal.has_function())
    });
    fills.sort_by_key(|fill| {
        (
            !fill.ty.is_consistent_with(&wanted),
            fill.ty.is_unknown() && !wanted.is_unknown(),
        )
    });
    let mut offered = 0;
    for fill in fills.iter().take(2 * OFFERED) {
        let preview = offer.live.filter(|_| !fill.values.is_empty()).map(|live| {
            let mut values: Vec<_> = fill
                .values
                .iter()
                .map(|value| cut(&live.outcome.print(value, 100), 24))
                .collect();
            values.dedup();
            values.join(" | ")
        });
        offered += usize::from(
            offered < OFFERED && offer.fill(hole, &fill.text, Level::Atom, preview),
        );
    }
}

impl<'a> Offer<'a> {
    /// The user's variables, nearest first, with their types as sharpened by their first few values.
    pub(super) fn variables(
        &self,
        hole: &Hole<'a>,
    ) -> Vec<(InScope<'a>, Type, Vec<&'a Value>)> {
        let variables = hole
            .place
            .scope()
            .filter(|entry| entry.namespace == Namespace::Value)
            .take_while(|entry| !matches!(entry.origin, Origin::Builtin(_)));
        let values_of = |entry: &InScope| -> Vec<_> {
            let Some(live) = self.live else { return Vec::new() };
            let (first, count) = (
                live.selected(hole.index).map_or(0, |id| id.index),
                live.outcome.holes[hole.index].instance_count(),
            );
            let instances = (first..count)
                .chain(0..first)
                .take(PREVIEWED)
                .map(|index| Some(InstanceId { hole: hole.index, index }));
            instances
                .chain((count == 0).then_some(None))
                .filter_map(|instance| {
                    value_in_scope(live.outcome, entry.origin, instance)
                })
                .collect()
        };
        let sharpened = |entry: InScope<'a>| {
            let values = values_of(&entry);
            (entry, sharpen(hole.place, entry.ty, values.iter().copied()), values)
        };
        variables.take(CONSIDERED).map(sharpened).collect()
    }

    /// The hole's type, sharpened by what the run did with its values.
    pub(super) fn wanted(&self, hole: &Hole) -> Type {
        let seen = self
            .live
            .filter(|_| !hole.goal.is_precise())
            .and_then(|live| demanded_type(live.outcome, hole.index, hole.place));
        seen.and_then(|seen| hole.goal.merge(&seen))
            .unwrap_or_else(|| hole.goal.clone())
    }
}
