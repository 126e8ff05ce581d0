//! Picks the stretches of a file in which to look for habits.
//!
//! An item with a type error is a passage by itself. Syntax errors may have cut
//! one definition into several items, so those that are close make one passage,
//! with the items around them.

use std::ops::Range;

use filbert_statics::{Program, ProgramItem};
use filbert_syntax::{SyntaxProblem, TextRange, TextSize};

/// How many bytes may lie between two syntax errors of one passage: about a
/// long function's worth.
const MAX_GAP_BYTES: u32 = 1000;

/// A passage that is longer than this ends at the next blank line that has an
/// unindented one after it, so that tries stay cheap.
const LONG_PASSAGE_BYTES: u32 = 1500;

/// How long a passage may be. Each try parses it again.
const MAX_PASSAGE_BYTES: u32 = 16 << 10;

/// Some consecutive items, of which at least one has an error.
pub(super) struct Passage {
    /// The indexes of the items.
    pub items: Range<usize>,
    /// Their text, with the blanks and comments before it.
    pub range: TextRange,
}

impl Passage {
    fn new(program: &Program, items: Range<usize>) -> Self {
        let end_before = |index: usize| match index {
            0 => TextSize::new(0),
            _ if index == program.items.len() => program.file.range().end(),
            _ => program.items[index - 1].range().end(),
        };
        let start = end_before(items.start).min(program.items[items.start].start);
        Self {
            range: TextRange::new(start, end_before(items.end).max(start)),
            items,
        }
    }

    /// The syntax problems that lie in the passage.
    pub fn syntax_problems<'a>(
        &self,
        program: &'a Program,
    ) -> impl Iterator<Item = &'a SyntaxProblem> {
        let problems = &program.file.problems;
        let first = problems.partition_point(|it| it.range.start() < self.range.start());
        problems[first..].iter().take_while(|it| {
            it.range.start() < self.range.end() || it.range.end() == self.range.end()
        })
    }
}

/// The passages of a program, in order. They share no item.
pub(super) fn passages(program: &Program) -> Vec<Passage> {
    let mut runs = broken_runs(program);
    let suspects = program.items.iter().enumerate().filter(|(_, item)| is_suspect(item));
    runs.extend(suspects.map(|(index, item)| {
        // The first half of a `;;` ends the item before.
        let first = if is_lone_semicolon(item) { index.saturating_sub(1) } else { index };
        first..index + 1 + (index - first)
    }));
    runs.retain(|run| !run.is_empty());
    runs.sort_by_key(|run| run.start);

    let mut joined: Vec<Range<usize>> = Vec::new();
    for run in runs {
        let end = run.end.min(program.items.len());
        match joined.last_mut() {
            Some(last) if run.start < last.end => last.end = last.end.max(end),
            _ => joined.push(run.start..end),
        }
    }
    joined
        .into_iter()
        .map(|items| Passage::new(program, items))
        .filter(|passage| passage.range.len() <= MAX_PASSAGE_BYTES.into())
        .collect()
}

/// The indexes of the items around each cluster of syntax errors.
fn broken_runs(program: &Program) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for cluster in clusters(program) {
        let first = program.item_at(cluster.start());
        let mut start = first.saturating_sub(1);

        // Two clusters share the items between them rather than join.
        if let Some(last) = runs.last_mut().filter(|last| last.end <= first + 1) {
            last.end = last.end.min(first);
            start = start.max(last.end);
        }
        runs.push(start..program.item_at(cluster.end()) + 2);
    }
    runs
}

/// The ranges that cover the syntax errors that are close to one another.
fn clusters(program: &Program) -> Vec<TextRange> {
    let is_apart = |cluster: TextRange, next: TextSize| {
        let gap = &program.file.text[TextRange::new(cluster.end().min(next), next)];
        let is_long = cluster.len() > LONG_PASSAGE_BYTES.into();
        let has_paragraph = || {
            let lines = gap.lines().skip(1);
            let mut pairs = lines.clone().zip(lines.skip(1));
            pairs.any(|(above, line)| {
                above.is_empty() && line.starts_with(|c: char| !c.is_whitespace())
            })
        };
        TextSize::of(gap) > MAX_GAP_BYTES.into() || is_long && has_paragraph()
    };
    let mut clusters: Vec<TextRange> = Vec::new();
    for problem in &program.file.problems {
        let range = through_closing_brace(&program.file.text, problem.range);
        match clusters.last_mut() {
            Some(last) if !is_apart(*last, range.start()) => *last = last.cover(range),
            _ => clusters.push(range),
        }
    }
    clusters
}

/// The range of a problem, which for a `{` goes on to the next `}` nearby. The
/// parser makes an item of each field of `type t = { a: Int; b: Int }`.
fn through_closing_brace(text: &str, problem: TextRange) -> TextRange {
    if &text[problem] != "{" {
        return problem;
    }
    let after = text[problem.end().into()..].bytes();
    let distance = after.take(MAX_GAP_BYTES as usize).position(|byte| byte == b'}');
    problem.cover_offset(problem.end() + TextSize::new(distance.unwrap_or(0) as u32))
}

/// Whether an item has a type error, or a `;` that is legal but hardly meant.
fn is_suspect(item: &ProgramItem) -> bool {
    let checked = &item.checked;
    checked.problems.iter().any(|problem| !problem.kind.is_warning())
        || !checked.oddities.is_empty()
        || checked.is_unfinished && is_lone_semicolon(item)
}

fn is_lone_semicolon(item: &ProgramItem) -> bool {
    &*item.checked.syntax.text == ";"
}
