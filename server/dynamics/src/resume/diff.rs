//! Whether one elaboration is another with its holes filled.
//!
//! Filling sharpens types, so casts are compared by what they do: those that check nothing are
//! skipped, and a check may vanish where the new types make it needless. None may be added.

use filbert_statics::core::{
    Core, Literal, LocalId, PatternId, PatternKind, TermId, TermKind,
};
use filbert_syntax::deeper;
use rustc_hash::FxHashMap;

use filbert_vm::{
    facts::{Node, bare, binder_checks, effective, recursive_functions},
    value::ItemCode,
};

/// How many places in a replacement are tried for each operand of the region that it replaces.
const PLACES_TRIED: usize = 64;

/// The new counterpart of each old node that has one.
#[derive(Default)]
pub(crate) struct Diff {
    terms: FxHashMap<TermId, TermId>,
    patterns: FxHashMap<PatternId, PatternId>,
    locals: FxHashMap<LocalId, LocalId>,
    /// How many calls the fills bring that the old code did not make.
    pub new_calls: usize,
    /// Whether some work of the old code is thrown away.
    pub drops_work: bool,
}

impl Diff {
    pub fn between(old: &ItemCode, new: &ItemCode) -> Option<Self> {
        let mut differ = Differ {
            unit: old,
            old: &old.core,
            new: &new.core,
            diff: Self::default(),
        };
        differ.term(old.core.root, new.core.root).map(|()| differ.diff)
    }

    pub fn term(&self, old: TermId) -> Option<TermId> {
        self.terms.get(&old).copied()
    }

    pub fn local(&self, old: LocalId) -> Option<LocalId> {
        self.locals.get(&old).copied()
    }

    pub fn node(&self, old: Node) -> Option<Node> {
        match old {
            Node::Term(term) => self.term(term).map(Node::Term),
            Node::Pattern(pattern) => {
                self.patterns.get(&pattern).copied().map(Node::Pattern)
            }
            Node::Parameter(pattern) => {
                self.patterns.get(&pattern).copied().map(Node::Parameter)
            }
        }
    }
}

struct Differ<'a> {
    unit: &'a ItemCode,
    old: &'a Core,
    new: &'a Core,
    diff: Diff,
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

fn children(kind: &TermKind) -> Vec<TermId> {
    let mut children = Vec::new();
    kind.for_each_child(|child| children.push(child));
    children
}

fn same_literal(old: &Literal, new: &Literal) -> bool {
    match (old, new) {
        (Literal::Float(old), Literal::Float(new)) => old.to_bits() == new.to_bits(),
        _ => old == new,
    }
}

impl Differ<'_> {
    fn term(&mut self, old: TermId, new: TermId) -> Option<()> {
        let (old, new) = (effective(self.old, old), effective(self.new, new));
        match (&self.old[old].kind, &self.new[new].kind) {
            (&TermKind::Cast(inner), &TermKind::Cast(new_inner))
                if self.old[old].ty == self.new[new].ty =>
            {
                deeper(|| self.term(inner, new_inner))?;
            }
            (&TermKind::Cast(inner), _) => {
                require(self.new[new].ty.refines(&self.old[old].ty))?;
                self.diff.terms.remove(&old);
                return deeper(|| self.term(inner, new));
            }
            _ if self.unit.facts.regions.contains(&old) => {
                deeper(|| self.region(old, new))?
            }
            _ => deeper(|| self.form(old, new))?,
        }
        self.diff.terms.insert(old, new);
        Some(())
    }

    fn form(&mut self, old: TermId, new: TermId) -> Option<()> {
        use TermKind::*;
        let (before, after) = (self.old, self.new);
        // What an old run has concluded from a function's type must still hold.
        let is_sharper =
            |old: TermId, new: TermId| after[new].ty.refines(&before[old].ty);
        require(match (&before[old].kind, &after[new].kind) {
            (Literal(a), Literal(b)) => same_literal(a, b),
            (Local(a), Local(b)) => self.diff.local(*a) == Some(*b),
            (Import(a), Import(b)) => {
                before.imports[*a as usize].name == after.imports[*b as usize].name
            }
            (Constant(a), Constant(b)) | (Builtin(a, _), Builtin(b, _)) => a == b,
            (Fun { param: a, .. }, Fun { param: b, .. }) => {
                self.pattern(*a, *b)?;
                before[*a].ty == after[*b].ty && is_sharper(old, new)
            }
            (Apply(_, a), Apply(_, b)) => is_sharper(*a, *b),
            (TypeFun { level: a, .. }, TypeFun { level: b, .. }) => {
                a == b && is_sharper(old, new)
            }
            (TypeApply(_, a), TypeApply(_, b)) => a == b,
            (&Fix(a, old_body), &Fix(b, new_body)) => {
                self.pattern(a, b)?;
                recursive_functions(before, a, old_body).is_some()
                    == recursive_functions(after, b, new_body).is_some()
            }
            (Let { pattern: a, .. }, Let { pattern: b, .. }) => {
                self.pattern(*a, *b).is_some()
            }
            (Case { rules: a, .. }, Case { rules: b, .. }) => {
                a.iter().zip(b).all(|(a, b)| self.pattern(a.0, b.0).is_some())
            }
            (Logic(a, ..), Logic(b, ..)) => a == b,
            (Unary(a, _), Unary(b, _)) => a == b,
            (Binary(a, ..), Binary(b, ..)) => a == b,
            (Tuple(a, _), Tuple(b, _)) => a == b,
            (Construct(a, _), Construct(b, _)) => a == b,
            (If { .. }, If { .. })
            | (List(_), List(_))
            | (Cons(..), Cons(..))
            | (Undefined, Undefined)
            | (Test { .. }, Test { .. })
            | (Probe(_), Probe(_)) => true,
            _ => false,
        })?;
        let (olds, news) = (children(&before[old].kind), children(&after[new].kind));
        require(olds.len() == news.len())?;
        olds.into_iter()
            .zip(news)
            .try_for_each(|(old, new)| self.term(old, new))
    }

    fn pattern(&mut self, old: PatternId, new: PatternId) -> Option<()> {
        use PatternKind::*;
        let (before, after) = (self.old, self.new);
        require(match (&before[old].kind, &after[new].kind) {
            (&Bind(a), &Bind(b)) => {
                self.diff.locals.insert(a, b);
                let same_check =
                    match (binder_checks(before, old), binder_checks(after, new)) {
                        (false, added) => !added,
                        (true, true) => before[a].ty == after[b].ty,
                        (true, false) => after[new].ty.refines(&before[a].ty),
                    };
                same_check && before[a].name == after[b].name
            }
            (Literal(a), Literal(b)) => same_literal(a, b),
            (Tuple(a, _), Tuple(b, _)) => a == b,
            (Construct(a, _), Construct(b, _)) => a == b,
            (Wildcard, Wildcard)
            | (List(_), List(_))
            | (Cons(..), Cons(..))
            | (Hole, Hole)
            | (Marked(_), Marked(_)) => true,
            _ => false,
        })?;
        self.diff.patterns.insert(old, new);
        let [mut olds, mut news] = [Vec::new(), Vec::new()];
        before[old].kind.for_each_child(|child| olds.push(child));
        after[new].kind.for_each_child(|child| news.push(child));
        require(olds.len() == news.len())?;
        olds.into_iter()
            .zip(news)
            .try_for_each(|(old, new)| deeper(|| self.pattern(old, new)))
    }

    /// Anything may replace a region. Its operands are looked for in the replacement, to be kept.
    fn region(&mut self, old: TermId, new: TermId) -> Option<()> {
        let is_test =
            |core: &Core, term: TermId| matches!(core[term].kind, TermKind::Test { .. });
        // A test has given `()` rather than a cell, so only another can take its place.
        require(!is_test(self.old, old) || is_test(self.new, new))?;
        let mut places = self.places(new);
        let mut next = 0;
        for operand in self.operands(old) {
            let mut tried = (next..places.len()).chain(0..next).take(PLACES_TRIED);
            let found = tried.find(|&index| {
                places[index].is_free && self.keeps(operand, places[index].term)
            });
            let Some(index) = found else {
                self.diff.terms.remove(&operand);
                self.diff.drops_work = true;
                continue;
            };
            next = places[index].end;
            places[index..next]
                .iter_mut()
                .for_each(|place| (place.is_free, place.is_kept) = (false, true));
            let mut parent = places[index].parent;
            while let Some(index) = parent {
                (places[index].is_free, parent) = (false, places[index].parent);
            }
        }
        let is_call = |place: &&Candidate| {
            matches!(
                self.new[place.term].kind,
                TermKind::Apply(..) | TermKind::Builtin(..)
            )
        };
        self.diff.new_calls +=
            places.iter().filter(|place| !place.is_kept).filter(is_call).count();
        Some(())
    }

    fn keeps(&mut self, operand: TermId, place: TermId) -> bool {
        let before = (self.diff.new_calls, self.diff.drops_work);
        let fits = self.term(operand, place).is_some();
        if !fits {
            (self.diff.new_calls, self.diff.drops_work) = before;
        }
        fits
    }

    /// The operands of a region, in the order of evaluation.
    fn operands(&self, region: TermId) -> Vec<TermId> {
        let (mut operands, mut pending) = (Vec::new(), vec![region]);
        while let Some(term) = pending.pop() {
            let (term, kind) =
                (bare(self.old, term), &self.old[bare(self.old, term)].kind);
            if self.unit.facts.operands.contains(&term) {
                operands.push(term);
            } else {
                let strict = if matches!(kind, TermKind::If { .. } | TermKind::Logic(..))
                {
                    1
                } else {
                    2
                };
                pending.extend(children(kind).into_iter().take(strict).rev());
            }
        }
        operands
    }

    /// The subterms of a replacement that it evaluates at most once, outermost first.
    fn places(&self, root: TermId) -> Vec<Candidate> {
        let mut places = Vec::new();
        self.collect(root, None, true, &mut places);
        places
    }

    fn collect(
        &self,
        term: TermId,
        parent: Option<usize>,
        is_free: bool,
        places: &mut Vec<Candidate>,
    ) {
        let (term, index) = (bare(self.new, term), places.len());
        places.push(Candidate { term, parent, end: 0, is_free, is_kept: false });
        let kind = &self.new[term].kind;
        if !matches!(
            kind,
            TermKind::Fun { .. } | TermKind::TypeFun { .. } | TermKind::Fix(..)
        ) {
            kind.for_each_child(|child| {
                // A test shows the sides of its `==`, which a kept value would hide.
                let shows_sides = matches!(
                    (kind, &self.new[bare(self.new, child)].kind),
                    (TermKind::Test { .. }, TermKind::Binary(..))
                );
                deeper(|| self.collect(child, Some(index), !shows_sides, places));
            });
        }
        places[index].end = places.len();
    }
}

/// A subterm of a replacement that might be an operand of the region that it replaces.
struct Candidate {
    term: TermId,
    parent: Option<usize>,
    /// Its own subterms are the candidates from it up to this one.
    end: usize,
    /// Whether it neither holds nor lies in a kept operand.
    is_free: bool,
    is_kept: bool,
}
