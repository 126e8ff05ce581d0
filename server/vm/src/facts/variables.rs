//! Finds the free variables of terms, in one walk from the leaves up.
//!
//! The rules are the usual ones with one addition: a hole counts as using every
//! variable in its scope. The editor shows their values, and a fill may use any
//! of them, so each enclosing function must capture them all.

use filbert_statics::core::{Core, HoleId, PatternId, TermId, TermKind};
use filbert_syntax::deeper;

use super::{Facts, Variable, binders, recursive_functions, regions};

/// A set of variables, as a sorted list. Most have only a few.
type Variables = Vec<Variable>;

/// Notes in `facts` what the walk finds out about a whole item. Each branch
/// keeps the variables in `always_kept` besides those that it uses.
pub(super) fn walk_item(core: &Core, always_kept: Variables, facts: &mut Facts) {
    let mut walk = VariableWalk { core, facts, always_kept, in_typfun: false };
    walk.free(core.root);
}

/// The free variables of any term, sorted. Inside a `typfun`, they include the
/// type arguments.
pub(crate) fn free_variables(core: &Core, term: TermId, in_typfun: bool) -> Variables {
    let mut walk = VariableWalk {
        core,
        facts: &mut Facts::default(),
        always_kept: Vec::new(),
        in_typfun,
    };
    let free = walk.free(term);
    walk.with_types(free)
}

struct VariableWalk<'a> {
    core: &'a Core,
    facts: &'a mut Facts,
    /// The variables that every branch keeps.
    always_kept: Variables,
    /// Whether a `typfun` encloses the current term.
    in_typfun: bool,
}

impl VariableWalk<'_> {
    /// The free variables of a term.
    fn free(&mut self, term: TermId) -> Variables {
        let free = deeper(|| self.rule(term));

        // Regions need the same order, children first, so they share this walk.
        if regions::is_blocked(self.core, self.facts, term) {
            self.facts.blocked.insert(term);
        }
        free
    }

    /// The free variables of a term, by its form.
    fn rule(&mut self, term: TermId) -> Variables {
        let core = self.core;
        match core[term].kind {
            TermKind::Local(local) => vec![Variable::Local(local)],
            TermKind::Cast(inner) => {
                // The compiler certifies new values of these types, so that
                // such a cast need not walk them.
                if core[inner].ty.is_unknown() {
                    self.facts.checked_types.insert(core[term].ty.fingerprint());
                }
                self.free(inner)
            }
            TermKind::Hole(hole) | TermKind::NonEmptyHole(hole, _) => {
                let free = union(in_scope(core, hole), self.of_children(term));
                self.keep(term, free)
            }
            TermKind::Fun { param, body, .. } => {
                let free = self.under(param, body);
                self.keep(term, free)
            }
            TermKind::TypeFun { body, .. } => {
                let was_in_typfun = std::mem::replace(&mut self.in_typfun, true);
                let mut free = self.free(body);
                self.in_typfun = was_in_typfun;

                // The `typfun` binds the type arguments. If another encloses
                // it, `keep` adds that one's.
                free.retain(|&variable| variable != Variable::Types);
                self.keep(term, free)
            }
            TermKind::Fix(pattern, body) => {
                if recursive_functions(core, pattern, body).is_none() {
                    for (_, local) in binders(core, pattern) {
                        self.facts.lazy.insert(local, pattern);
                    }
                }
                let free = self.under(pattern, body);
                self.keep(term, free)
            }
            TermKind::Let { pattern, value, body } => {
                union(self.free(value), self.under(pattern, body))
            }
            TermKind::If { condition, then, otherwise } => {
                let of_branches = union(self.free(then), self.free(otherwise));
                self.branch(term, condition, of_branches)
            }
            TermKind::Logic(_, left, right) => {
                let of_branches = self.free(right);
                self.branch(term, left, of_branches)
            }
            TermKind::Case { scrutinee, ref rules } => {
                let mut of_branches = Vec::new();
                for &(pattern, body) in rules {
                    of_branches = union(of_branches, self.under(pattern, body));
                }
                self.branch(term, scrutinee, of_branches)
            }
            _ => self.of_children(term),
        }
    }

    fn of_children(&mut self, term: TermId) -> Variables {
        let mut all = Vec::new();
        self.core[term].kind.for_each_child(|child| {
            all = union(std::mem::take(&mut all), self.free(child));
        });
        all
    }

    /// The free variables of `body`, without those that `pattern` binds.
    fn under(&mut self, pattern: PatternId, body: TermId) -> Variables {
        let mut free = self.free(body);
        for (_, local) in binders(self.core, pattern) {
            if let Ok(index) = free.binary_search(&Variable::Local(local)) {
                free.remove(index);
            }
        }
        free
    }

    /// The free variables of an `if`, `case`, `&&` or `||`. When it is stuck,
    /// `decider` has been evaluated, so it keeps only what its branches use.
    fn branch(
        &mut self,
        term: TermId,
        decider: TermId,
        of_branches: Variables,
    ) -> Variables {
        let kept = union(of_branches, self.always_kept.clone());
        let kept = self.keep(term, kept);
        union(kept, self.free(decider))
    }

    /// Notes the environment of a term, and gives it back.
    fn keep(&mut self, term: TermId, free: Variables) -> Variables {
        let environment = self.with_types(free);
        self.facts.environments.insert(term, environment.as_slice().into());
        environment
    }

    /// Adds the type arguments inside a `typfun`, where any cast may need them.
    fn with_types(&self, free: Variables) -> Variables {
        if self.in_typfun { union(free, vec![Variable::Types]) } else { free }
    }
}

/// The variables that a fill of this hole could name.
fn in_scope(core: &Core, hole: HoleId) -> Variables {
    let locals = core.visible(core[hole].scope);
    let mut variables: Variables = locals.into_iter().map(Variable::Local).collect();
    variables.sort_unstable();
    variables
}

fn union(mut larger: Variables, mut smaller: Variables) -> Variables {
    // Adding the few to the many keeps a long chain of terms cheap.
    if larger.len() < smaller.len() {
        std::mem::swap(&mut larger, &mut smaller);
    }
    for variable in smaller {
        if let Err(index) = larger.binary_search(&variable) {
            larger.insert(index, variable);
        }
    }
    larger
}
