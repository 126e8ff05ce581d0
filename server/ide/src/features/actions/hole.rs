//! The hole at the cursor: the type that it wants, and the variables that it
//! can be filled from.
//!
//! Where one of those types is `?` in the text, the values seen at run time may
//! say more.

use filbert_dynamics::Value;
use filbert_statics::{Type, core::HoleKind};
use filbert_syntax::{Name, TextSize};

use crate::{
    document::{Analysis, LocatedExpr, Origin},
    live::{Live, demanded_type, selection, sharpen, value_in_scope},
};

/// How many of the nearest variables are considered. A large file has
/// thousands, and a fill seldom uses a far one.
const VARIABLES_CONSIDERED: usize = 60;

/// From how many instances a variable's values are taken: as many as a title
/// can show.
const INSTANCES_SAMPLED: usize = 3;

/// An empty hole or an unbound name, for which fills are offered.
pub(super) struct HoleToFill<'a> {
    live: Option<Live<'a>>,
    /// An index into the file's holes.
    index: usize,
    /// The expression that a fill replaces.
    pub expr: LocatedExpr<'a>,
    /// The type that the checker expects of a fill.
    pub goal: Type,
}

/// A variable in scope at a hole, with what evaluation saw of it.
pub(super) struct VariableAtHole<'a> {
    pub name: Name,
    /// Whether the hole's own item binds it.
    pub is_local: bool,
    /// Its static type, sharpened by its values.
    pub ty: Type,
    /// Its values in a few instances of the hole, from the selected one on.
    pub values: Vec<&'a Value>,
}

impl<'a> HoleToFill<'a> {
    /// The hole at a cursor, unless it is a non-empty one, which wants a mend.
    pub fn at(
        analysis: &'a Analysis,
        live: Option<Live<'a>>,
        offset: TextSize,
    ) -> Option<Self> {
        let index = analysis.open_hole_at(offset)?;
        let hole = &analysis.holes()[index].hole;
        if hole.kind == HoleKind::NonEmpty {
            return None;
        }
        let expr = analysis.expr_of_hole(index)?;
        Some(Self { live, index, expr, goal: hole.ty.clone() })
    }

    /// The goal, sharpened by what evaluation did with the hole's instances.
    pub fn wanted_type(&self) -> Type {
        if !self.goal.is_precise()
            && let Some(live) = self.live
            && let Some(demanded) = demanded_type(live.outcome, self.index, self.expr)
            && let Some(merged) = self.goal.merge(&demanded)
        {
            return merged;
        }
        self.goal.clone()
    }

    /// The program's own variables that are in scope, nearest first.
    pub fn variables(&self) -> impl Iterator<Item = VariableAtHole<'a>> {
        self.expr.own_variables().take(VARIABLES_CONSIDERED).map(|entry| {
            let values = self.values_of(entry.origin);
            VariableAtHole {
                name: entry.name,
                is_local: matches!(entry.origin, Origin::Local(_)),
                ty: sharpen(self.expr, entry.ty, values.iter().copied()),
                values,
            }
        })
    }

    fn values_of(&self, origin: Origin) -> Vec<&'a Value> {
        let Some(live) = self.live else { return Vec::new() };

        // A top-level variable has its value even if the hole is never reached.
        if live.outcome.holes[self.index].instance_count() == 0 {
            return Vec::from_iter(value_in_scope(live.outcome, origin, None));
        }
        selection::instances_from_selected(live, self.index)
            .take(INSTANCES_SAMPLED)
            .filter_map(|id| value_in_scope(live.outcome, origin, Some(id)))
            .collect()
    }
}
