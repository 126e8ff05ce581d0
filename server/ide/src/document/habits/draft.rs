//! One version of a passage's text, parsed and checked in its place.

use filbert_statics::{ProblemKind, Program, ProgramItem, TypeKind};
use filbert_syntax::{SyntaxProblem, TextRange, TextSize, parse};

use super::{passage::Passage, ranges::overlap};

/// How many items after a passage are checked with it. Their errors tell
/// whether a rewrite suits the uses of what it defines.
pub(super) const LATER_ITEMS: usize = 100;

/// A passage with some rewrites made. Its ranges count from its own start.
pub(super) struct Draft {
    pub text: String,
    pub items: Vec<ProgramItem>,
    pub syntax_problems: Vec<SyntaxProblem>,
    /// The range of each error of any phase, and of each oddity.
    pub errors: Vec<TextRange>,
    score: Score,
}

/// How wrong a draft is. An error of each sort outweighs any number of the
/// next, since it hides them: an unknown function takes any argument.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub syntax_errors: usize,
    /// The names that are not defined, and the calls of the wrong shape.
    gross_errors: usize,
    other_errors: usize,
}

impl Draft {
    /// The passage as the user wrote it, from what the program knows already.
    pub fn unchanged(program: &Program, passage: &Passage) -> Self {
        let start = passage.range.start();
        let items = program.items[passage.items.clone()].iter();
        let items =
            items.map(|item| ProgramItem { start: item.start - start, ..item.clone() });
        let problems = passage.syntax_problems(program).map(|problem| SyntaxProblem {
            range: problem.range - start,
            mend: None,
            ..problem.clone()
        });
        let text = program.file.text[passage.range].into();
        Self::new(
            text,
            items.collect(),
            problems.collect(),
            later_items(program, passage),
        )
    }

    /// Parses and checks `text` in the place of a passage, after the items
    /// `earlier`.
    pub fn check(
        program: &Program,
        earlier: &[ProgramItem],
        passage: &Passage,
        text: String,
    ) -> Self {
        let mut file = parse(&text);

        // Parsed alone, statements get a hole for the result that they lack.
        let is_last = passage.items.end == program.items.len();
        file.items.pop_if(|last| !is_last && last.item.text.is_empty());

        let mut items =
            program.check_after(earlier, &file.items, later_items(program, passage));
        let later = items.split_off(file.items.len());
        Self::new(text, items, file.problems, &later)
    }

    fn new(
        text: String,
        items: Vec<ProgramItem>,
        syntax_problems: Vec<SyntaxProblem>,
        later: &[ProgramItem],
    ) -> Self {
        let mut errors: Vec<_> = syntax_problems.iter().map(|it| it.range).collect();
        let mut score = Score { syntax_errors: errors.len(), ..Score::default() };
        for item in &items {
            let problems =
                item.checked.problems.iter().filter(|it| !it.kind.is_warning());
            let ranges = problems.map(|it| it.range).chain(item.checked.oddities.clone());
            errors.extend(ranges.map(|range| range + item.start));
        }
        for item in items.iter().chain(later) {
            score.other_errors += item.checked.oddities.len();
            for problem in item.checked.problems.iter().filter(|it| !it.kind.is_warning())
            {
                if is_gross(&problem.kind) {
                    score.gross_errors += 1;
                } else {
                    score.other_errors += 1;
                }
            }
        }
        Self { text, items, syntax_problems, errors, score }
    }

    pub fn score(&self) -> Score {
        self.score
    }

    /// Whether an error touches a range.
    pub fn has_error_at(&self, range: TextRange) -> bool {
        self.errors.iter().any(|error| error.intersect(range).is_some())
    }

    /// How many errors cover the whole of a range.
    pub fn errors_around(&self, range: TextRange) -> usize {
        self.errors.iter().filter(|error| error.contains_range(range)).count()
    }

    /// How many syntax errors are in a range, or partly so.
    pub fn syntax_errors_at(&self, range: TextRange) -> usize {
        let is_at =
            |error: TextRange| overlap(error, range) || range.contains_range(error);
        self.syntax_problems.iter().filter(|it| is_at(it.range)).count()
    }

    /// The item that holds an offset, or else the one before it.
    pub fn item_at(&self, offset: TextSize) -> Option<&ProgramItem> {
        self.items.iter().rfind(|item| item.start <= offset)
    }

    /// Whether the expression at a range is known to be no function, or is of
    /// unknown type without being undefined.
    pub fn is_no_known_function(&self, range: TextRange) -> bool {
        let Some(item) = self.item_at(range.start()) else { return false };
        let checked = &item.checked;
        let is_undefined = checked.problems.iter().any(|problem| {
            matches!(problem.kind, ProblemKind::Unbound(..))
                && range.contains_range(problem.range + item.start)
        });
        !is_undefined
            && checked.exprs.iter().any(|(id, info)| {
                checked.syntax[id].range + item.start == range
                    && !matches!(info.actual.kind(), TypeKind::Arrow(..))
            })
    }

    /// Whether the parser took a range for a part of a type.
    pub fn is_in_type(&self, range: TextRange) -> bool {
        self.item_at(range.start()).is_some_and(|item| {
            let mut types = item.checked.syntax.tys.values();
            types.any(|ty| (ty.range + item.start).contains_range(range))
        })
    }

    /// Whether a function starts at an offset that takes no tuple and returns
    /// another function.
    pub fn is_curried(&self, offset: TextSize) -> bool {
        self.item_at(offset).is_some_and(|item| {
            item.checked.exprs.iter().any(|(id, info)| {
                let TypeKind::Arrow(parameter, result) = info.actual.kind() else {
                    return false;
                };
                item.checked.syntax[id].range.start() + item.start == offset
                    && !matches!(parameter.kind(), TypeKind::Tuple(..))
                    && matches!(result.kind(), TypeKind::Arrow(..))
            })
        })
    }
}

fn later_items<'a>(program: &'a Program, passage: &Passage) -> &'a [ProgramItem] {
    let later = &program.items[passage.items.end..];
    &later[..later.len().min(LATER_ITEMS)]
}

/// Whether an error keeps the checker from seeing others.
fn is_gross(problem: &ProblemKind) -> bool {
    match problem {
        ProblemKind::Mismatch { expected, found } => {
            let is_tuple = |kind: &TypeKind| matches!(kind, TypeKind::Tuple(..));
            is_tuple(expected.kind()) != is_tuple(found.kind())
        }
        ProblemKind::Unbound(..)
        | ProblemKind::NotAFunction(_)
        | ProblemKind::NotATuple(_)
        | ProblemKind::NotALabel
        | ProblemKind::NotAType => true,
        _ => false,
    }
}
