//! Takes the terms, patterns and variables of an old run to their counterparts.
//!
//! An edit makes new code for the whole item, in which even an untouched term
//! may have another id. Whatever names old code, as a closure or a stuck
//! operation does, must be pointed at the new code before it is used again.

use std::rc::Rc;

use filbert_statics::core::{PatternKind, TermId};
use filbert_vm::{
    facts::{Node, Variable, binder_checks},
    value::{Activation, Site},
};

use super::{
    diff::{CodeChange, Diff},
    run::Resumption,
};

/// The old run holds something that has no counterpart in the new program, so
/// the item must run afresh.
pub(super) struct NoCounterpart;

/// How the code of one old run carries over.
pub(super) struct CodeMap {
    /// The activation that takes the place of the old run's.
    pub activation: Activation,
    /// The link to the run's successor, unless the run is still current.
    resumption: Option<Rc<Resumption>>,
}

impl CodeMap {
    /// The map for a run that is still current, which changes nothing.
    pub fn identity(activation: &Activation) -> Self {
        Self { activation: activation.clone(), resumption: None }
    }

    /// The map for a run that has been resumed.
    pub fn across(resumption: Rc<Resumption>) -> Self {
        Self {
            activation: resumption.activation.clone(),
            resumption: Some(resumption),
        }
    }

    /// Whether the run is still current, with the same code and imports.
    pub fn is_identity(&self) -> bool {
        self.resumption.is_none()
    }

    /// The counterpart of an old term.
    pub fn term(&self, old: TermId) -> Result<TermId, NoCounterpart> {
        match self.node(Node::Term(old))? {
            Node::Term(term) => Ok(term),
            Node::Pattern(_) | Node::Parameter(_) => Err(NoCounterpart),
        }
    }

    /// The site of the counterpart of an old term or pattern.
    pub fn site(&self, old: Node) -> Result<Site, NoCounterpart> {
        let node = self.node(old)?;
        Ok(Site { activation: self.activation.clone(), node })
    }

    /// The new site of an old check, or `None` if sharper types have made the
    /// check needless.
    pub fn site_of_check(&self, old: Node) -> Option<Site> {
        // A cast that has vanished has no counterpart.
        let site = self.site(old).ok()?;

        // A binder keeps its counterpart even when it no longer checks.
        if let Node::Pattern(binder) = site.node
            && matches!(site.core()[binder].kind, PatternKind::Bind(_))
            && !binder_checks(site.core(), binder)
        {
            return None;
        }
        Some(site)
    }

    /// For each of the `new` variables, the index of its counterpart in `old`.
    pub fn positions(
        &self,
        old: &[Variable],
        new: &[Variable],
    ) -> Result<Vec<usize>, NoCounterpart> {
        let mut positions = Vec::with_capacity(new.len());

        // Both lists are in the order of binding, so each search starts where
        // the last one ended, and mostly ends at once.
        let mut start = 0;
        for &wanted in new {
            let position = (start..old.len())
                .chain(0..start)
                .find(|&position| self.variable(old[position]) == Some(wanted))
                .ok_or(NoCounterpart)?;
            positions.push(position);
            start = position + 1;
        }
        Ok(positions)
    }

    fn node(&self, old: Node) -> Result<Node, NoCounterpart> {
        match self.diff() {
            Some(diff) => diff.node(old).ok_or(NoCounterpart),
            None => Ok(old),
        }
    }

    fn variable(&self, old: Variable) -> Option<Variable> {
        match (old, self.diff()) {
            (Variable::Local(local), Some(diff)) => {
                diff.local(local).map(Variable::Local)
            }
            _ => Some(old),
        }
    }

    /// The table of counterparts, unless each node is its own.
    fn diff(&self) -> Option<&Diff> {
        match &self.resumption.as_ref()?.change {
            CodeChange::Same => None,
            CodeChange::Filled(diff) => Some(diff),
        }
    }
}
