//! What is known of an item's terms before they run.
//!
//! The compiler and resumption must agree on two things, so both are worked out
//! once, here. One is the *environment* of each function, hole and branch: the
//! variables that its closure or stuck operation keeps. The other is which
//! terms are *regions*.
//!
//! An operation is *strict* in an operand if it cannot proceed without that
//! operand's value. A chain of strict operations around a hole, such as
//! `slow(1) + ? * 2`, is stuck whatever its other operands are, and has the
//! hole's scope. So an edit may replace the whole chain, a region, just as it
//! may fill a hole. Its *operands* that took some work, here `slow(1)`, are
//! recorded for reuse.

mod regions;
mod terms;
mod variables;

use std::rc::Rc;

use filbert_statics::core::{Core, LocalId, PatternId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};
pub use terms::{
    bare, binder_checks, binders, builtin_parameter, effective, is_written_function,
    recursive_functions,
};
pub(crate) use variables::free_variables;

/// The facts about one item's core term.
#[derive(Default)]
pub struct Facts {
    /// The environment of each function, hole and branch.
    environments: FxHashMap<TermId, Rc<[Variable]>>,
    /// The variables of each `fix` that is not a `fix` of functions, with the
    /// pattern that binds them. Each use of one runs its `fix` again.
    pub(crate) lazy: FxHashMap<LocalId, PatternId>,
    /// The outermost term of each region.
    pub regions: FxHashSet<TermId>,
    /// The operands of regions that take some work to evaluate.
    pub operands: FxHashSet<TermId>,
    /// The fingerprints of the types that the item casts to from `?`.
    pub(crate) checked_types: FxHashSet<u64>,
    /// The terms that belong to a region: holes, and the strict operations on
    /// them.
    blocked: FxHashSet<TermId>,
}

impl Facts {
    /// Walks the term of one of the user's items, or of a built-in.
    pub(crate) fn new(core: &Core, is_builtin: bool) -> Self {
        // A branch that is stuck inside a built-in is shown as the built-in's
        // call, so it keeps the parameters whether or not it uses them.
        let parameters = if is_builtin { builtin_parameters(core) } else { Vec::new() };

        let mut facts = Self::default();
        variables::walk_item(core, parameters, &mut facts);
        regions::find(core, &mut facts);
        facts
    }

    /// The variables that a function captures, or that a hole or a branch keeps
    /// when it is stuck. They are sorted.
    pub fn environment(&self, term: TermId) -> &Rc<[Variable]> {
        &self.environments[&term]
    }
}

/// Something that a term may use from around it. Variables are ordered as they
/// are bound, and the type arguments come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    /// A variable that is bound inside the item.
    Local(LocalId),
    /// The arguments of all the enclosing `typfun`s, as one value.
    Types,
}

/// The part of an item that a stuck operation or a cast is blamed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A term.
    Term(TermId),
    /// A pattern, for its match or for the cast of its variable.
    Pattern(PatternId),
    /// A function's check of its argument, by the pattern of its parameter.
    Parameter(PatternId),
}

fn builtin_parameters(core: &Core) -> Vec<Variable> {
    let Some(parameter) = builtin_parameter(core) else { return Vec::new() };
    let bound = binders(core, parameter);
    bound.into_iter().map(|(_, local)| Variable::Local(local)).collect()
}
