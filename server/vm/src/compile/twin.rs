//! Twins: second versions of a function's code, which say what they compute.
//!
//! A watched run may swap a closure for its *twin* as a call starts. The twin
//! gives the same result, and on the way reports each branch that it takes and
//! the value of each term that it *samples*. Ordinary code has none of that, so
//! an ordinary run pays nothing.
//!
//! A twin captures the functions of its recursive group, itself included, as
//! their ordinary closures. So it runs for one call, and is never a value of
//! the program.

use std::rc::Rc;

use filbert_statics::core::{Core, PatternId, PatternKind, TermId, TermKind};

use super::{
    builder::{Builder, Destination},
    function::compile_twin,
};
use crate::{
    bytecode::{Address, Instruction, Note, Register},
    facts::{Node, Variable, binders, effective, recursive_functions},
    value::{Activation, Closure, Group, Sampling, Value},
};

/// The twin of a thunk that evaluates a whole item.
pub fn root_twin(activation: &Activation, sampling: Sampling) -> Value {
    let item = activation.code();
    let root = item.core.root;
    let mut builder = Builder::new(item, &[]);
    builder.sampling = Some(sampling);
    let function = builder.thunk(root, |this| this.term(root, Destination::Return));
    let group = Rc::new(Group::of_one(function, [].into()));
    super::closure_without_captures(&group, activation)
}

/// The twin of a closure of the user's code. `closure` has its parts.
pub(crate) fn twin(original: &Value, closure: Closure, sampling: Sampling) -> Value {
    let item = closure.activation.code();
    let siblings = original.siblings();
    let compile = || {
        let mut captures = closure.group.captures.to_vec();
        captures.extend(siblings.iter().map(|&(local, _)| Variable::Local(local)));
        let function = compile_twin(item, closure.term(), &captures, sampling);
        Rc::new(Group::of_one(function, captures.into()))
    };
    let mut twins = item.twins.borrow_mut();
    let group = twins.entry((closure.term(), sampling)).or_insert_with(compile);

    let capture = |index: usize| match index.checked_sub(closure.captured.len()) {
        None => closure.captured[index].clone(),
        Some(sibling) => siblings[sibling].1.clone(),
    };
    Value::closure(group, 0, closure.activation, capture)
}

/// The term whose samples are the values of `term`. A `let`, and a cast that
/// cannot fail, have no code that could report them.
pub fn sampled_term(core: &Core, mut term: TermId) -> TermId {
    loop {
        term = effective(core, term);
        let TermKind::Let { body, .. } = core[term].kind else { return term };
        term = body;
    }
}

impl Builder<'_> {
    /// Whether this is a twin that reports the values of a term or a variable.
    pub(super) fn samples(&self, node: Node) -> bool {
        match (self.sampling, node) {
            (None | Some(Sampling::Nothing), _) => false,
            (Some(Sampling::One(wanted)), _) => wanted == node,
            (Some(Sampling::All), Node::Term(term)) => {
                !matches!(self.core[term].kind, TermKind::Let { .. })
            }
            (Some(Sampling::All), _) => true,
        }
    }

    /// Reports the value of a term, which is in `from`, if that is wanted.
    pub(super) fn sample(&mut self, term: TermId, from: Register) {
        if self.samples(Node::Term(term)) {
            self.code.emit_noted(Instruction::Sample { from }, Note::Term(term));
        }
    }

    /// Reports the variables of a pattern that has just been matched.
    pub(super) fn sample_binders(&mut self, pattern: PatternId) {
        if self.sampling.is_none() {
            return;
        }
        for (binder, local) in binders(self.core, pattern) {
            if let Address::Register(from) = self.address_of(local) {
                self.sample_binder(binder, from);
            }
        }
    }

    /// Reports the value of a pattern, if it is a variable and that is wanted.
    fn sample_binder(&mut self, binder: PatternId, from: Register) {
        if matches!(self.core[binder].kind, PatternKind::Bind(_))
            && self.samples(Node::Pattern(binder))
        {
            self.code
                .emit_noted(Instruction::Sample { from }, Note::Pattern(binder));
        }
    }

    /// Reports the functions of a recursive definition, whose value is in
    /// `from`. They are made all at once, and never evaluated as terms.
    pub(super) fn sample_members(&mut self, fix: TermId, from: Register) {
        let TermKind::Fix(pattern, body) = self.core[fix].kind else { return };
        let body = effective(self.core, body);
        self.sample(body, from);
        self.sample_binder(pattern, from);
        if !matches!(self.core[body].kind, TermKind::Tuple(..)) {
            return;
        }

        let to = self.reserve(1);
        let members = recursive_functions(self.core, pattern, body).unwrap_or_default();
        let named = members.into_iter().zip(binders(self.core, pattern));
        for (index, ((_, member), (binder, _))) in (0..).zip(named) {
            let project = Instruction::Project { to, from, index };
            self.code.emit_noted(project, Note::Term(member));
            self.sample(member, to);
            self.sample_binder(binder, to);
        }
    }

    /// Compiles a function's body or a branch. A twin first reports that it has
    /// got there, which it could not do afterwards if the term never ends.
    pub(super) fn reported_branch(&mut self, term: TermId, destination: Destination) {
        if self.sampling.is_some() {
            self.code.emit_noted(Instruction::Reach, Note::Term(term));
        }
        self.term(term, destination);
    }
}
