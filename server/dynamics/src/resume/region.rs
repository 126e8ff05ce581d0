//! Finds the operands of a region again in the term that replaces it.
//!
//! Typing at a hole does not always change just the hole. When `slow(1) * ?`
//! becomes `slow(1) * 2 + 3`, the `*` is no longer at the root, so the new term
//! is not the old one with its hole filled.
//!
//! But `slow(1) * ?` was sure to be stuck, and it has the same variables in
//! scope as its hole. It can therefore be refilled as a whole, like one large
//! hole. Such a chain of strict operations around a hole is a *region*. The
//! parts of it that took work to evaluate, here `slow(1)`, are its *operands*.
//! An operand that turns up again in the *replacement* keeps its old value.

use filbert_statics::core::{Core, TermId, TermKind};
use filbert_syntax::deeper;
use filbert_vm::facts::{Facts, bare};

/// How many subterms of a replacement are tried for each operand. This keeps
/// the search from being quadratic in a long chain. An operand that is missed
/// is only evaluated again.
const SUBTERMS_TRIED: usize = 64;

/// The operands of a region, in the order of evaluation.
pub(super) fn operands(core: &Core, facts: &Facts, region: TermId) -> Vec<TermId> {
    let mut operands = Vec::new();
    let mut pending = vec![region];
    while let Some(term) = pending.pop() {
        let term = bare(core, term);
        if facts.operands.contains(&term) {
            operands.push(term);
            continue;
        }

        // The branches after a stuck condition never ran, so they hold no
        // operands. No other link of a chain has more than two subterms.
        let kind = &core[term].kind;
        let strict_count = match kind {
            TermKind::If { .. } | TermKind::Logic(..) => 1,
            _ => 2,
        };
        pending.extend(children(kind).into_iter().take(strict_count).rev());
    }
    operands
}

/// The immediate subterms of a term, left to right.
pub(super) fn children(kind: &TermKind) -> Vec<TermId> {
    let mut children = Vec::new();
    kind.for_each_child(|child| children.push(child));
    children
}

/// The term that replaces a region, while operands are being found in it.
pub(super) struct Replacement<'a> {
    core: &'a Core,
    /// The subterms that it evaluates at most once, each before its own parts.
    subterms: Vec<Subterm>,
    /// The index after the last subterm that was claimed. Edits mostly keep the
    /// operands in order, so the next search starts here.
    search_start: usize,
}

/// A part of a replacement that might be an operand of the old region.
struct Subterm {
    term: TermId,
    /// The index of the subterm that directly encloses it.
    parent: Option<usize>,
    /// The index after its last part. Its parts directly follow it.
    end: usize,
    reuse: Reuse,
}

/// Whether a subterm takes its value from the old run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reuse {
    /// No operand has claimed it yet, and one may.
    Possible,
    /// It is a reused operand, or lies inside one.
    Claimed,
    /// It must be evaluated, for example because it encloses a reused operand.
    Impossible,
}

impl<'a> Replacement<'a> {
    /// The replacement whose outermost term is `root`, with nothing claimed.
    pub fn new(core: &'a Core, root: TermId) -> Self {
        let mut replacement = Self { core, subterms: Vec::new(), search_start: 0 };
        replacement.collect(root, None, Reuse::Possible);
        replacement
    }

    /// Lists a term and then its parts.
    fn collect(&mut self, term: TermId, parent: Option<usize>, reuse: Reuse) {
        let core = self.core;
        let term = bare(core, term);
        let index = self.subterms.len();
        self.subterms.push(Subterm { term, parent, end: 0, reuse });

        // A body may run many times, or after the replay is over, so nothing in
        // it can stand for the one evaluation of an operand.
        let kind = &core[term].kind;
        let has_body = matches!(
            kind,
            TermKind::Fun { .. } | TermKind::TypeFun { .. } | TermKind::Fix(..)
        );
        if !has_body {
            kind.for_each_child(|child| {
                // A test shows the sides of its `==`, which it would not learn
                // if the comparison as a whole were reused.
                let reuse = match (kind, &core[bare(core, child)].kind) {
                    (TermKind::Test { .. }, TermKind::Binary(..)) => Reuse::Impossible,
                    _ => Reuse::Possible,
                };
                deeper(|| self.collect(child, Some(index), reuse));
            });
        }
        self.subterms[index].end = self.subterms.len();
    }

    /// Claims for an operand the first free subterm that `is_operand` accepts.
    /// Says whether there was one.
    pub fn claim(&mut self, mut is_operand: impl FnMut(TermId) -> bool) -> bool {
        let onwards = self.search_start..self.subterms.len();
        let before = 0..self.search_start;
        let found = onwards.chain(before).take(SUBTERMS_TRIED).find(|&index| {
            let subterm = &self.subterms[index];
            subterm.reuse == Reuse::Possible && is_operand(subterm.term)
        });
        let Some(index) = found else { return false };

        // Operands cannot overlap, so no other may claim a part of this
        // subterm, or anything that encloses it.
        let end = self.subterms[index].end;
        for part in &mut self.subterms[index..end] {
            part.reuse = Reuse::Claimed;
        }
        let mut enclosing = self.subterms[index].parent;
        while let Some(parent) = enclosing {
            self.subterms[parent].reuse = Reuse::Impossible;
            enclosing = self.subterms[parent].parent;
        }

        self.search_start = end;
        true
    }

    /// How many calls are left to evaluate outside the reused operands.
    pub fn new_calls(&self) -> usize {
        let is_new_call = |subterm: &&Subterm| {
            let kind = &self.core[subterm.term].kind;
            subterm.reuse != Reuse::Claimed
                && matches!(kind, TermKind::Apply(..) | TermKind::Builtin(..))
        };
        self.subterms.iter().filter(is_new_call).count()
    }
}
