//! Makes a proptest strategy of a generator, and shrinks the cases it builds.
//!
//! What shrinks is the [`Record`] of the generator's choices, never the text.
//! The generator runs again on each simplified record, so a shrunk case is as
//! well formed as a fresh one: a complete program stays complete.
//!
//! proptest's own vectors would not do for a record. Removing one element gives
//! every later answer to another question, and so yields an unrelated program.

use std::{
    collections::HashSet,
    fmt::{self, Debug, Display},
};

use proptest::{
    strategy::{NewTree, Strategy, ValueTree},
    test_runner::TestRunner,
};

use super::choices::{Choices, Record};

/// Makes a strategy of the cases that `generate` builds.
///
/// Of two cases, the one that prints shorter counts as simpler. So a case
/// should print all that its property depends on.
pub fn generated<Case: Clone + Debug + Display>(
    generate: impl Fn(&Choices) -> Case + Copy,
) -> impl Strategy<Value = Case> {
    Generated(generate)
}

/// The strategy that [`generated`] returns.
struct Generated<Generate>(Generate);

impl<Generate> Debug for Generated<Generate> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Generated")
    }
}

impl<Case, Generate> Strategy for Generated<Generate>
where
    Case: Clone + Debug + Display,
    Generate: Fn(&Choices) -> Case + Copy,
{
    type Tree = Shrinker<Case, Generate>;
    type Value = Case;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        Ok(Shrinker {
            generate: self.0,
            best: Built::new(self.0, Choices::random(runner.new_rng())),
            candidate: None,
            position: 0,
            tried: HashSet::new(),
        })
    }
}

/// A case, with the choices that built it.
struct Built<Case> {
    case: Case,
    record: Record,
}

impl<Case> Built<Case> {
    fn new(generate: impl Fn(&Choices) -> Case, choices: Choices) -> Self {
        let case = generate(&choices);
        Self { case, record: choices.into_record() }
    }
}

/// Proposes ever simpler cases, while proptest says which of them still fail.
struct Shrinker<Case, Generate> {
    generate: Generate,
    /// The fresh case at first, and then the simplest one known to fail.
    best: Built<Case>,
    /// The case that proptest is testing, if that is not `best`.
    candidate: Option<Built<Case>>,
    /// The index of the latest simplification tried, among those of `best`.
    position: usize,
    /// The text of each candidate so far. Many records give the same text.
    tried: HashSet<String>,
}

impl<Case, Generate> ValueTree for Shrinker<Case, Generate>
where
    Case: Clone + Debug + Display,
    Generate: Fn(&Choices) -> Case + Copy,
{
    type Value = Case;

    fn current(&self) -> Case {
        self.candidate.as_ref().unwrap_or(&self.best).case.clone()
    }

    /// Proposes another case, after the current one has failed the property.
    fn simplify(&mut self) -> bool {
        if let Some(failing) = self.candidate.take() {
            self.best = failing;
        }
        self.propose()
    }

    /// Proposes another case, after the current one has passed.
    fn complicate(&mut self) -> bool {
        self.candidate = None;
        self.propose()
    }
}

impl<Case: Display, Generate: Fn(&Choices) -> Case + Copy> Shrinker<Case, Generate> {
    /// Finds a new candidate that is simpler than `best`, if there is any.
    fn propose(&mut self) -> bool {
        let best_text = self.best.case.to_string();
        let simplifications = simplifications(&self.best.record);

        // Those before `position` have just been tried, so they come last. They
        // do come, since one step of shrinking may make another possible.
        let count = simplifications.len();
        for index in (self.position..count).chain(0..self.position.min(count)) {
            let script = simplifications[index].applied_to(&self.best.record);
            let candidate = Built::new(self.generate, Choices::replaying(script));

            // Shrinking ends, as each step gives a shorter or earlier text.
            let text = candidate.case.to_string();
            let is_simpler = (text.len(), &text) < (best_text.len(), &best_text);
            if is_simpler && self.tried.insert(text) {
                self.position = index;
                self.candidate = Some(candidate);
                return true;
            }
        }
        false
    }
}

/// The way down to a group: an index into `parts` for each level.
type Path = Vec<usize>;

/// One way to make a record simpler.
struct Simplification {
    /// The group that changes.
    group: Path,
    change: Change,
}

/// What a simplification does to its group.
enum Change {
    /// Forgets the group's choices, so that an expression becomes `0`.
    Clear,
    /// Removes the part with this index, such as one statement of a list.
    Remove(usize),
    /// Puts the group at this path in its place: `f(1 + 2)` becomes `1 + 2`.
    Replace(Path),
    /// Puts a group from within one part in the place of another part, and
    /// clears the first: `let v = 1 + 2 in 0` becomes `1 + 2`.
    Move { from: Path, to: usize },
    /// Lowers one answer, to take an earlier option.
    Lower { question: usize, answer: usize },
}

impl Simplification {
    /// Makes a copy of `record` with the change in it.
    fn applied_to(&self, record: &Record) -> Record {
        let mut changed = record.clone();
        let mut group = &mut changed;
        for &index in &self.group {
            group = &mut group.parts[index];
        }

        match &self.change {
            Change::Clear => group.clear(),
            Change::Remove(index) => drop(group.parts.remove(*index)),
            Change::Replace(path) => *group = group_at(record, path).clone(),
            Change::Move { from, to } => {
                let source = from[self.group.len()];
                group.parts[source].clear();
                group.parts[*to] = group_at(record, from).clone();
            }
            Change::Lower { question, answer } => group.answers[*question] = *answer,
        }
        changed
    }
}

/// Lists the simplifications of a record. Those of outer groups come first,
/// since they take away the most.
fn simplifications(record: &Record) -> Vec<Simplification> {
    let mut all = Vec::new();
    for path in paths_from(record, Path::new()) {
        for change in changes_at(record, &path) {
            all.push(Simplification { group: path.clone(), change });
        }
    }
    all
}

/// Lists the changes that can be made to one group, the boldest first.
fn changes_at(record: &Record, path: &Path) -> Vec<Change> {
    let group = group_at(record, path);
    let mut changes = vec![Change::Clear];
    changes.extend((0..group.parts.len()).map(Change::Remove));

    // The first of these paths leads to the group itself.
    for inner in paths_from(record, path.clone()).into_iter().skip(1) {
        let label = group_at(record, &inner).label;
        for (to, part) in group.parts.iter().enumerate() {
            // A move clears the part that it takes from, so that must be
            // another part than the one that it fills.
            let is_within_other_part =
                inner.len() > path.len() + 1 && inner[path.len()] != to;
            if part.label == label && is_within_other_part {
                changes.push(Change::Move { from: inner.clone(), to });
            }
        }
        if label == group.label {
            changes.push(Change::Replace(inner));
        }
    }

    // The first option is the simplest. Halving gets near it in few tries, and
    // going down by one finds the very least answer that still fails.
    for (question, &old) in group.answers.iter().enumerate() {
        if old > 0 {
            let mut lower = vec![0, old / 2, old - 1];
            lower.dedup();
            changes
                .extend(lower.iter().map(|&answer| Change::Lower { question, answer }));
        }
    }
    changes
}

/// Lists `start` and the path of every group inside it, level by level.
fn paths_from(record: &Record, start: Path) -> Vec<Path> {
    let mut paths = vec![start];
    let mut visited = 0;
    while let Some(path) = paths.get(visited).cloned() {
        for index in 0..group_at(record, &path).parts.len() {
            paths.push([path.as_slice(), &[index]].concat());
        }
        visited += 1;
    }
    paths
}

fn group_at<'a>(record: &'a Record, path: &Path) -> &'a Record {
    path.iter().fold(record, |group, &index| &group.parts[index])
}
