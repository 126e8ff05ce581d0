//! Tells the calls of one test from the other calls of its item.

use filbert_statics::core::Core;
use filbert_vm::{
    facts::Node,
    value::{RunId, RunTerm},
};
use rustc_hash::FxHashSet;

use crate::trace::stack::Call;

/// Follows a rerun, and knows whether it is in a call that a test has made.
pub(crate) struct TestScope {
    /// The run of the item that has the test.
    run: RunId,
    /// The terms and the patterns in the text of the test.
    nodes: FxHashSet<Node>,
    /// The number of the outermost open call that one of those terms has made.
    outermost: Option<u64>,
}

impl TestScope {
    /// The scope of a test, which is a term of `core`.
    pub fn new(core: &Core, test: RunTerm) -> Self {
        // The `let`s of a test are moved out of its term, so the text decides.
        let range = core[test.term].range;
        let terms = core.terms.iter().map(|(id, term)| (Node::Term(id), term.range));
        let patterns =
            core.patterns.iter().map(|(id, pat)| (Node::Pattern(id), pat.range));
        let inside = terms.chain(patterns).filter(|&(_, own)| range.contains_range(own));
        Self {
            run: test.run,
            nodes: inside.map(|(node, _)| node).collect(),
            outermost: None,
        }
    }

    /// Notes a call that starts, and says whether the test itself makes it.
    pub fn enter(&mut self, call: &Call) -> bool {
        let is_own = self.outermost.is_none()
            && call
                .site
                .is_some_and(|site| self.holds(site.run, Node::Term(site.term)));
        if is_own {
            self.outermost = Some(call.number);
        }
        is_own
    }

    /// Notes that every call from the number `outermost` on has ended.
    pub fn leave(&mut self, outermost: u64) {
        self.outermost.take_if(|own| *own >= outermost);
    }

    /// Whether a call that the test has made is under way.
    pub fn is_in_call(&self) -> bool {
        self.outermost.is_some()
    }

    /// Whether a term or a pattern of some run is written in the test.
    pub fn holds(&self, run: RunId, node: Node) -> bool {
        run == self.run && self.nodes.contains(&node)
    }
}
