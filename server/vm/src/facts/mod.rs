//! What the compiler and resumption must know about an item's terms: free variables and regions.
//!
//! A chain of strict operations around a hole is stuck whatever its other operands are, and has the
//! hole's scope. So the whole chain, a *region*, can be refilled as a hole can.

use std::rc::Rc;

use filbert_statics::Type;
use filbert_statics::core::{Core, LocalId, PatternId, PatternKind, TermId, TermKind};
use filbert_syntax::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

/// A term or a pattern that an operation can be blamed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Term(TermId),
    Pattern(PatternId),
    /// A function's check of its argument.
    Parameter(PatternId),
}

/// Ordered as they are bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    Local(LocalId),
    /// The arguments of the enclosing `typfun`s.
    Types,
}

type Variables = Vec<Variable>;

#[derive(Default)]
pub struct Facts {
    /// What each function captures, and what the cell of each hole and branch keeps.
    environments: FxHashMap<TermId, Rc<[Variable]>>,
    /// The variables of a `fix` that is not of functions. Each use runs it again.
    pub lazy: FxHashMap<LocalId, PatternId>,
    pub regions: FxHashSet<TermId>,
    /// The operands of regions that take some work to evaluate.
    pub operands: FxHashSet<TermId>,
    /// The fingerprints of the types that the item checks values against.
    pub checked_types: FxHashSet<u64>,
    /// The terms that are stuck on a hole for sure.
    open: FxHashSet<TermId>,
}

impl Facts {
    /// A built-in's branches keep every variable, so that one that is stuck can show its call.
    pub fn new(core: &Core, is_builtin: bool) -> Self {
        let mut facts = Self::default();
        let shown = if is_builtin { builtin_parameters(core) } else { Vec::new() };
        Walk { core, facts: &mut facts, shown, in_typfun: false }.free(core.root);
        if !facts.open.is_empty() {
            facts.mark(core, core.root, false);
        }
        facts
    }

    pub fn environment(&self, term: TermId) -> &Rc<[Variable]> {
        &self.environments[&term]
    }

    /// The free variables of any term. Inside a `typfun`, it takes the types too.
    pub fn free_variables(core: &Core, term: TermId, in_typfun: bool) -> Variables {
        let mut walk = Walk {
            core,
            facts: &mut Self::default(),
            shown: Vec::new(),
            in_typfun,
        };
        let free = walk.free(term);
        walk.with_types(free)
    }

    fn mark(&mut self, core: &Core, term: TermId, is_operand: bool) {
        let term = bare(core, term);
        let is_open = self.open.contains(&term);
        let is_trivial = || {
            matches!(core[term].kind, TermKind::Literal(_) | TermKind::Import(_))
                || matches!(core[term].kind, TermKind::Local(local) if !self.lazy.contains_key(&local))
        };
        if is_operand && !is_open && !is_trivial() {
            self.operands.insert(term);
        } else if is_open && !is_operand {
            self.regions.insert(term);
        }
        // The branches of a stuck condition are no operands: they never run.
        let mut strict = match core[term].kind {
            _ if !is_open => 0,
            TermKind::If { .. } | TermKind::Logic(..) => 1,
            _ => 2,
        };
        core[term].kind.for_each_child(|child| {
            deeper(|| self.mark(core, child, strict > 0));
            strict -= 1;
        });
    }
}

/// The term inside any casts and filters.
pub fn bare(core: &Core, mut term: TermId) -> TermId {
    while let TermKind::Cast(inner) | TermKind::Filter { body: inner, .. } =
        core[term].kind
    {
        term = inner;
    }
    term
}

/// The term inside any casts and filters that do nothing at run time.
pub fn effective(core: &Core, mut term: TermId) -> TermId {
    loop {
        term = match core[term].kind {
            TermKind::Filter { body, .. } => body,
            TermKind::Cast(inner) if !needs_check(&core[inner].ty, &core[term].ty) => {
                inner
            }
            _ => return term,
        }
    }
}

/// Whether binding a variable checks its value.
pub fn binder_checks(core: &Core, binder: PatternId) -> bool {
    matches!(core[binder].kind, PatternKind::Bind(local) if needs_check(&core[binder].ty, &core[local].ty))
}

/// The functions of a `fix` with the variable of each, if it is nothing but functions.
pub fn recursive_functions(
    core: &Core,
    pattern: PatternId,
    body: TermId,
) -> Option<Vec<(LocalId, TermId)>> {
    let one =
        |pattern: PatternId, term| match (&core[pattern].kind, effective(core, term)) {
            (&PatternKind::Bind(local), term) if !binder_checks(core, pattern) => {
                matches!(core[term].kind, TermKind::Fun { .. } | TermKind::TypeFun { .. })
                    .then_some((local, term))
            }
            _ => None,
        };
    match (&core[pattern].kind, &core[effective(core, body)].kind) {
        (PatternKind::Tuple(labels, parts), TermKind::Tuple(same, fields))
            if labels == same && !parts.is_empty() =>
        {
            parts
                .iter()
                .zip(fields)
                .map(|(&part, &field)| one(part, field))
                .collect()
        }
        _ => Some(vec![one(pattern, body)?]),
    }
}

/// The parameter of the function that a built-in's item defines.
pub fn builtin_parameter(core: &Core) -> Option<PatternId> {
    // Terms are allocated after their parts, so the outermost function is the last.
    core.terms.values().rev().find_map(|term| match term.kind {
        TermKind::Fun { param, .. } => Some(param),
        _ => None,
    })
}

fn builtin_parameters(core: &Core) -> Variables {
    let bound =
        builtin_parameter(core).map_or_else(Vec::new, |param| binders(core, param));
    bound.into_iter().map(|(_, local)| Variable::Local(local)).collect()
}

struct Walk<'a> {
    core: &'a Core,
    facts: &'a mut Facts,
    shown: Variables,
    in_typfun: bool,
}

impl Walk<'_> {
    fn free(&mut self, term: TermId) -> Variables {
        let core = self.core;
        let free = deeper(|| self.rule(term));
        let is_open = |child| self.facts.open.contains(&bare(core, child));
        let is_open = match core[term].kind {
            TermKind::Hole(_) | TermKind::NonEmptyHole(..) => true,
            _ if self.facts.open.is_empty() => false,
            TermKind::Binary(_, left, right) => [left, right]
                .into_iter()
                .any(|side| is_open(side) && !is_test(core, side)),
            TermKind::Unary(_, lead)
            | TermKind::Logic(_, lead, _)
            | TermKind::Apply(lead, _)
            | TermKind::If { condition: lead, .. }
            | TermKind::Test { condition: lead, .. } => {
                is_open(lead) && !is_test(core, lead)
            }
            _ => false,
        };
        if is_open {
            self.facts.open.insert(term);
        }
        free
    }

    fn rule(&mut self, term: TermId) -> Variables {
        let core = self.core;
        match core[term].kind {
            TermKind::Local(local) => vec![Variable::Local(local)],
            TermKind::Cast(inner) => {
                if core[inner].ty.is_unknown() {
                    self.facts.checked_types.insert(core[term].ty.fingerprint());
                }
                self.free(inner)
            }
            TermKind::Hole(hole) | TermKind::NonEmptyHole(hole, _) => {
                let mut visible: Variables = core
                    .visible(core[hole].scope)
                    .into_iter()
                    .map(Variable::Local)
                    .collect();
                visible.sort_unstable();
                let free = union(visible, self.children(term));
                self.keep(term, free)
            }
            TermKind::Fun { param, body, .. } => {
                let free = self.under(param, body);
                self.keep(term, free)
            }
            TermKind::TypeFun { body, .. } => {
                let outer = std::mem::replace(&mut self.in_typfun, true);
                let mut free = self.free(body);
                self.in_typfun = outer;
                free.retain(|&variable| variable != Variable::Types);
                self.keep(term, free)
            }
            TermKind::Fix(pattern, body) => {
                if recursive_functions(core, pattern, body).is_none() {
                    let bound = binders(core, pattern).into_iter();
                    self.facts.lazy.extend(bound.map(|(_, local)| (local, pattern)));
                }
                let free = self.under(pattern, body);
                self.keep(term, free)
            }
            TermKind::Let { pattern, value, body } => {
                union(self.free(value), self.under(pattern, body))
            }
            TermKind::If { condition, then, otherwise } => {
                let branches = union(self.free(then), self.free(otherwise));
                self.branch(term, condition, branches)
            }
            TermKind::Logic(_, left, right) => {
                let branches = self.free(right);
                self.branch(term, left, branches)
            }
            TermKind::Case { scrutinee, ref rules } => {
                let branches = rules.iter().fold(Vec::new(), |all, &(pattern, body)| {
                    union(all, self.under(pattern, body))
                });
                self.branch(term, scrutinee, branches)
            }
            _ => self.children(term),
        }
    }

    fn children(&mut self, term: TermId) -> Variables {
        let mut all = Vec::new();
        self.core[term].kind.for_each_child(|child| {
            all = union(std::mem::take(&mut all), self.free(child))
        });
        all
    }

    fn under(&mut self, pattern: PatternId, body: TermId) -> Variables {
        let mut free = self.free(body);
        for (_, local) in binders(self.core, pattern) {
            if let Ok(index) = free.binary_search(&Variable::Local(local)) {
                free.remove(index);
            }
        }
        free
    }

    fn branch(&mut self, term: TermId, lead: TermId, branches: Variables) -> Variables {
        let kept = self.keep(term, union(branches, self.shown.clone()));
        union(kept, self.free(lead))
    }

    fn keep(&mut self, term: TermId, free: Variables) -> Variables {
        let free = self.with_types(free);
        self.facts.environments.insert(term, free.as_slice().into());
        free
    }

    fn with_types(&self, free: Variables) -> Variables {
        union(free, Vec::from_iter(self.in_typfun.then_some(Variable::Types)))
    }
}

/// A test is part of a region, yet its value is `()` and not stuck.
fn is_test(core: &Core, term: TermId) -> bool {
    matches!(core[bare(core, term)].kind, TermKind::Test { .. })
}

fn union(left: Variables, right: Variables) -> Variables {
    let (mut long, short) =
        if left.len() < right.len() { (right, left) } else { (left, right) };
    for variable in short {
        if let Err(index) = long.binary_search(&variable) {
            long.insert(index, variable);
        }
    }
    long
}

/// The variables of a pattern, left to right, each with the pattern that binds it.
pub fn binders(core: &Core, pattern: PatternId) -> Vec<(PatternId, LocalId)> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        if let PatternKind::Bind(local) = core[pattern].kind {
            found.push((pattern, local));
        }
        let depth = pending.len();
        core[pattern].kind.for_each_child(|child| pending.push(child));
        pending[depth..].reverse();
    }
    found
}

/// Whether a cast between these types can fail.
pub fn needs_check(from: &Type, to: &Type) -> bool {
    !from.refines(to)
}
