//! The functions that the user has written, and the one that a cursor means.

use filbert_dynamics::{
    Outcome,
    calls::{Node, RunTerm, bare, is_written_function},
};
use filbert_statics::{
    Program,
    core::{Core, PatternId, TermId, TermKind},
};
use filbert_syntax::{Name, TextRange, TextSize};

/// A `fun`, or the function of a `let f(x) = …`.
#[derive(Clone, Copy)]
pub(crate) struct Function<'a> {
    outcome: &'a Outcome,
    /// The index of the item that it is written in.
    pub item: usize,
    /// Its term, by which a call names it.
    pub id: RunTerm,
    /// Its name, if a `let` gives it one.
    pub name: Option<Name>,
    pub parameter: PatternId,
    pub body: TermId,
}

impl<'a> Function<'a> {
    /// The function that a call names, unless the call is a root.
    pub fn with_id(outcome: &'a Outcome, id: RunTerm) -> Option<Self> {
        let item = outcome.calls().item_with(id)?;
        match outcome.program.items[item].checked.core[id.term].kind {
            TermKind::Fun { name, param, body } => {
                Some(Self { outcome, item, id, name, parameter: param, body })
            }
            _ => None,
        }
    }

    fn of_term(outcome: &'a Outcome, item: usize, term: TermId) -> Option<Self> {
        Self::with_id(outcome, outcome.calls().run_term(item, term)?)
    }

    /// The functions of an item, each before those inside it.
    pub fn all_in(outcome: &'a Outcome, item: usize) -> Vec<Self> {
        let nesting = outcome.calls().nesting(item);
        let terms = nesting.functions().iter();
        terms.filter_map(|&term| Self::of_term(outcome, item, term)).collect()
    }

    /// The nearest function around a term or a variable of an item.
    pub fn around(outcome: &'a Outcome, item: usize, node: Node) -> Option<Self> {
        let core = &outcome.program.items[item].checked.core;
        let term = outcome.calls().nesting(item).function_around(core, node)?;
        Self::of_term(outcome, item, term)
    }

    /// The innermost function whose text holds a range, and more.
    pub fn holding(outcome: &'a Outcome, range: TextRange) -> Option<Self> {
        let item = outcome.program.item_at(range.start());
        let placed = &outcome.program.items[item];
        let holds = |&&term: &&TermId| {
            let own = placed.checked.core[term].range + placed.start;
            own.contains_range(range) && own != range
        };
        let term = *outcome.calls().nesting(item).functions().iter().rfind(holds)?;
        Self::of_term(outcome, item, term)
    }

    /// The function whose calls a cursor is about: the one that it is in, or
    /// whose name or annotation it is on. Of `fun a -> fun b -> …`, that is the
    /// inner one, which does the work.
    pub fn at_cursor(outcome: &'a Outcome, offset: TextSize) -> Option<Self> {
        let around = || Self::holding(outcome, TextRange::empty(offset));
        let function = Self::being_defined(outcome, offset).or_else(around)?;
        std::iter::successors(Some(function), |outer| outer.curried()).last()
    }

    /// The function of a `let`, if the offset is before that `let`'s value.
    fn being_defined(outcome: &'a Outcome, offset: TextSize) -> Option<Self> {
        let item = outcome.program.item_at(offset);
        let placed = &outcome.program.items[item];
        let core = &placed.checked.core;
        let offset = offset.checked_sub(placed.start)?;

        let value = core.terms.values().find_map(|term| match term.kind {
            TermKind::Let { value, .. }
                if (term.range.start()..core[value].range.start()).contains(&offset)
                    && matches!(core[bare(core, value)].kind, TermKind::Fix(..)) =>
            {
                Some(core[value].range)
            }
            _ => None,
        })?;

        // A `let` may define several, each under its own name.
        let mut defined = Self::all_in(outcome, item);
        defined.retain(|function| value.contains_range(core[function.id.term].range));
        let name = core
            .locals
            .values()
            .find(|local| local.range.contains_inclusive(offset));
        let named = defined
            .iter()
            .find(|it| name.is_some_and(|local| it.name == Some(local.name)));
        named.or(defined.first()).copied()
    }

    /// The function that this one is written in.
    pub fn parent(self) -> Option<Self> {
        Self::around(self.outcome, self.item, Node::Term(self.id.term))
    }

    /// The functions whose closures this one's own code makes.
    pub fn children(self) -> Vec<Self> {
        let nesting = self.outcome.calls().nesting(self.item);
        let terms = nesting.terms_of(Some(self.id.term)).iter();
        let written = terms.filter(|&&term| is_written_function(self.core(), term));
        written
            .filter_map(|&term| Self::of_term(self.outcome, self.item, term))
            .collect()
    }

    /// The function around this one that is in no other, or else this one.
    pub fn outermost(self) -> Self {
        std::iter::successors(Some(self), |inner| inner.parent())
            .last()
            .unwrap_or(self)
    }

    /// The function that is this one's whole body.
    pub fn curried(self) -> Option<Self> {
        let body = bare(self.core(), self.body);
        let is_written = is_written_function(self.core(), body);
        Self::of_term(self.outcome, self.item, body).filter(|_| is_written)
    }

    /// The core of its item.
    pub fn core(self) -> &'a Core {
        &self.outcome.program.items[self.item].checked.core
    }

    /// Its range in the file.
    pub fn range(self) -> TextRange {
        self.core()[self.id.term].range + self.outcome.program.items[self.item].start
    }

    /// The range of its parameter in the file.
    pub fn parameter_range(self) -> TextRange {
        self.core()[self.parameter].range + self.outcome.program.items[self.item].start
    }

    /// The range of its body in the file.
    pub fn body_range(self) -> TextRange {
        self.core()[self.body].range + self.outcome.program.items[self.item].start
    }

    /// Its name, or `fun` if it has none.
    pub fn label(self) -> &'static str {
        self.name.map_or("fun", |name| name.as_str())
    }
}

/// The tests that are written in an item, in source order, with their ranges in
/// the file.
pub(crate) fn tests_of(program: &Program, item: usize) -> Vec<(TermId, TextRange)> {
    let item = &program.items[item];
    let terms = item.checked.core.terms.iter();
    let mut tests: Vec<_> = terms
        .filter(|(_, term)| matches!(term.kind, TermKind::Test { .. }))
        .map(|(id, term)| (id, term.range + item.start))
        .collect();
    tests.sort_by_key(|(_, range)| range.start());
    tests
}
