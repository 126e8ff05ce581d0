//! Fills holes by name, for `run --fill` and the REPL's `:fill`.
//!
//! A fill may bring holes of its own. With `1=?low @ rest` and `low=[]`, the
//! second has no hole until the first is made, so fills are made in rounds.

use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use filbert_ide::{Analysis, Document, TextEdit, actions};

use super::holes;

/// An expression to put into the holes of one name.
#[derive(Clone)]
pub struct NamedFill {
    /// The hole's name or number, with or without its `?`.
    pub hole: String,
    pub expression: String,
}

impl NamedFill {
    /// Reads `NAME=EXPR`.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let (hole, expression) = text
            .split_once('=')
            .ok_or("write the hole's name, `=`, and an expression, as in `1=x + 2`")?;
        Ok(Self {
            hole: hole.trim().into(),
            expression: expression.into(),
        })
    }
}

/// Makes those `pending` fills whose holes exist now, and removes them from the
/// list. `analysis` is of the document before the fills, and the result after.
///
/// It is an error if none of the fills can be made, or if two collide.
pub fn apply_round(
    document: &mut Document,
    analysis: &Analysis,
    pending: &mut Vec<NamedFill>,
) -> Result<Arc<Analysis>> {
    let mut edits = Vec::new();
    for fill in std::mem::take(pending) {
        match actions::fill(analysis, &fill.hole, &fill.expression) {
            Some(own_edits) => edits.extend(own_edits),
            None => pending.push(fill),
        }
    }

    // If this round changes nothing, no later round would find the hole either.
    if edits.is_empty()
        && let Some(fill) = pending.first()
    {
        return Err(no_such_hole(analysis, &fill.hole));
    }

    edits.sort_by_key(|edit| edit.range.start());
    ensure!(
        !edits.windows(2).any(|pair| collide(&pair[0], &pair[1])),
        "two fills are for the same hole, or for one hole inside another"
    );

    // Going backwards, no edit shifts the range of one that is still to come.
    for edit in edits.iter().rev() {
        document.edit(edit);
    }
    Ok(document.analyze())
}

/// Whether two edits, in source order, claim the same place. Two fills of a
/// missing operand have equal but empty ranges, which do not overlap.
fn collide(first: &TextEdit, second: &TextEdit) -> bool {
    first.range.end() > second.range.start() || first.range == second.range
}

fn no_such_hole(analysis: &Analysis, name: &str) -> anyhow::Error {
    if analysis.holes().is_empty() {
        return anyhow!("there is no hole `{name}`; the program has none");
    }
    anyhow!("there is no hole `{name}`; the holes are {}", holes::list_names(analysis))
}
