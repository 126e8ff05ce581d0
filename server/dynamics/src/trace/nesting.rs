//! Which function each term of an item is in.
//!
//! The *owner* of a term is the nearest term around it that has code of its
//! own: a `fun`, a `typfun`, or a `fix` that is compiled as a thunk. A term
//! that the item evaluates itself has no owner.

use filbert_statics::core::{Core, PatternId, TermId, TermKind};
use filbert_vm::facts::{Node, binders, is_written_function, recursive_functions};
use rustc_hash::FxHashMap;

/// The owners of the terms and the variables of one item.
#[derive(Default)]
pub struct Nesting {
    owners: FxHashMap<Node, TermId>,
    /// The terms of each owner, outermost first.
    owned: FxHashMap<Option<TermId>, Vec<TermId>>,
    /// The functions that the user wrote, each before those inside it.
    functions: Vec<TermId>,
    /// The tests, each before those inside it.
    tests: Vec<TermId>,
}

impl Nesting {
    pub(crate) fn of(core: &Core) -> Self {
        let mut nesting = Self::default();

        // A worklist, since terms may nest deeper than the stack allows.
        let mut pending = vec![(core.root, None)];
        while let Some((term, owner)) = pending.pop() {
            nesting.owned.entry(owner).or_default().push(term);
            nesting.owners.extend(owner.map(|owner| (Node::Term(term), owner)));
            if is_written_function(core, term) {
                nesting.functions.push(term);
            }
            if let TermKind::Test { .. } = core[term].kind {
                nesting.tests.push(term);
            }

            let inner = if has_own_code(core, term) { Some(term) } else { owner };
            if let Some(inner) = inner {
                let bound = patterns(core, term).flat_map(|whole| binders(core, whole));
                let nodes = bound.map(|(binder, _)| (Node::Pattern(binder), inner));
                nesting.owners.extend(nodes);
            }

            // The first child must end up on top, to be taken first.
            let first_child = pending.len();
            core[term].kind.for_each_child(|child| pending.push((child, inner)));
            pending[first_child..].reverse();
        }
        nesting
    }

    /// The functions that the user wrote, each before those inside it.
    pub fn functions(&self) -> &[TermId] {
        &self.functions
    }

    /// The tests, each before those inside it.
    pub fn tests(&self) -> &[TermId] {
        &self.tests
    }

    /// The owner of a term or a variable.
    pub fn owner(&self, node: Node) -> Option<TermId> {
        self.owners.get(&node).copied()
    }

    /// The nearest function that the user wrote around a term or a variable.
    pub fn function_around(&self, core: &Core, node: Node) -> Option<TermId> {
        std::iter::successors(self.owner(node), |&inner| self.owner(Node::Term(inner)))
            .find(|&owner| is_written_function(core, owner))
    }

    /// The terms that an owner evaluates, or the item if there is none. Each
    /// comes before its parts.
    pub fn terms_of(&self, owner: Option<TermId>) -> &[TermId] {
        self.owned.get(&owner).map_or(&[], Vec::as_slice)
    }
}

fn has_own_code(core: &Core, term: TermId) -> bool {
    match core[term].kind {
        TermKind::Fun { .. } | TermKind::TypeFun { .. } => true,
        TermKind::Fix(pattern, body) => {
            recursive_functions(core, pattern, body).is_none()
        }
        _ => false,
    }
}

/// The patterns that a term matches.
fn patterns(core: &Core, term: TermId) -> impl Iterator<Item = PatternId> {
    let (lone, rules) = match &core[term].kind {
        TermKind::Fun { param: pattern, .. }
        | TermKind::Fix(pattern, _)
        | TermKind::Let { pattern, .. } => (Some(*pattern), [].as_slice()),
        TermKind::Case { rules, .. } => (None, rules.as_slice()),
        _ => (None, [].as_slice()),
    };
    lone.into_iter().chain(rules.iter().map(|&(pattern, _)| pattern))
}
