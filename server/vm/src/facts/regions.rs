//! Finds the regions of an item, and their operands.
//!
//! On the way up the term, [`is_blocked`] spreads from each hole to the strict
//! operations on it. On the way down, [`find`] takes the outermost term of each
//! such chain as a region, and what hangs off the chain as its operands.

use filbert_statics::core::{Core, TermId, TermKind};
use filbert_syntax::deeper;

use super::{Facts, bare};

/// Whether a term is a hole, or is sure to wait for one. Its children must have
/// been asked already.
pub(super) fn is_blocked(core: &Core, facts: &Facts, term: TermId) -> bool {
    // A test belongs to the region of its condition. Its value is `()` even so,
    // which blocks nothing further out.
    let blocks = |child| {
        let child = bare(core, child);
        facts.blocked.contains(&child)
            && !matches!(core[child].kind, TermKind::Test { .. })
    };
    match core[term].kind {
        TermKind::Hole(_) | TermKind::NonEmptyHole(..) => true,
        // Most items have no hole, and need no looking up.
        _ if facts.blocked.is_empty() => false,
        TermKind::Binary(_, left, right) => blocks(left) || blocks(right),
        // These wait only for their first part: `f(?)` still calls `f`.
        TermKind::Unary(_, first)
        | TermKind::Logic(_, first, _)
        | TermKind::Apply(first, _)
        | TermKind::If { condition: first, .. }
        | TermKind::Test { condition: first, .. } => blocks(first),
        _ => false,
    }
}

/// Fills in [`Facts::regions`] and [`Facts::operands`].
pub(super) fn find(core: &Core, facts: &mut Facts) {
    if !facts.blocked.is_empty() {
        find_in(core, facts, core.root, Setting::Outside);
    }
}

/// Whether a term is evaluated as a part of a blocked parent.
#[derive(Clone, Copy)]
enum Setting {
    InRegion,
    Outside,
}

fn find_in(core: &Core, facts: &mut Facts, term: TermId, setting: Setting) {
    let term = bare(core, term);
    let is_blocked = facts.blocked.contains(&term);

    // The first blocked term on the way down starts a region, and the first
    // term below that is not blocked is one of its operands.
    match setting {
        Setting::Outside if is_blocked => {
            facts.regions.insert(term);
        }
        Setting::InRegion if !is_blocked && !is_trivial(core, facts, term) => {
            facts.operands.insert(term);
        }
        _ => {}
    }

    // The first child of a branch is its condition. If that is blocked, the
    // later children never run, so they are no operands.
    let is_branch = matches!(core[term].kind, TermKind::If { .. } | TermKind::Logic(..));
    let mut is_evaluated = is_blocked;
    core[term].kind.for_each_child(|child| {
        let setting = if is_evaluated { Setting::InRegion } else { Setting::Outside };
        deeper(|| find_in(core, facts, child, setting));
        if is_branch {
            is_evaluated = false;
        }
    });
}

/// Whether evaluating a term again costs less than recording its value.
fn is_trivial(core: &Core, facts: &Facts, term: TermId) -> bool {
    match core[term].kind {
        TermKind::Literal(_) | TermKind::Import(_) => true,
        TermKind::Local(local) => !facts.lazy.contains_key(&local),
        _ => false,
    }
}
