//! Translates the passages of a file in order, each in the scope that the
//! earlier ones were meant to give, and then compares the two programs.

use filbert_statics::{Program, ProgramItem};
use filbert_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Habits, ProblemKey,
    passage::Passage,
    translation::{BUDGET, Translated, Translation},
    wording,
};

/// The search for habits in one program.
pub(super) struct Search<'a> {
    program: &'a Program,
    /// What is left of [`BUDGET`].
    budget: usize,
    habits: Habits,
    /// The start of the program as it was meant. It stays empty until a habit
    /// is found, as the real items will do until then.
    items: Vec<ProgramItem>,
    /// The index of the first item of the real program that `items` lacks.
    next_item: usize,
    /// Where in the file the problems and definitions of rewritten items start,
    /// by the index in `items` and the offset in that item.
    origins: FxHashMap<(usize, TextSize), TextSize>,
    /// The syntax problems that rewriting has left in its passages.
    remaining: Vec<ProblemKey>,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            budget: BUDGET,
            habits: Habits::default(),
            items: Vec::new(),
            next_item: 0,
            origins: FxHashMap::default(),
            remaining: Vec::new(),
        }
    }

    /// Looks for habits in the next passage, if the budget allows.
    pub fn translate(&mut self, passage: &Passage) {
        let program = self.program;
        let has_habits = !self.habits.all.is_empty();
        let mut earlier = &program.items[..passage.items.start];
        if has_habits {
            let Some(left) = self.budget.checked_sub(passage.items.start) else { return };
            self.budget = left;
            self.catch_up(passage.items.start);
            earlier = &self.items;
        }
        let translation = Translation::new(program, earlier, passage, &mut self.budget);
        let Some(translated) = translation.run(has_habits) else { return };
        self.catch_up(passage.items.start);
        self.add(passage, translated);
    }

    /// Notes the habits of a passage, and adds its items as they were meant.
    fn add(&mut self, passage: &Passage, Translated { ledger, draft }: Translated) {
        let start = passage.range.start();
        let habits = ledger.entries.iter().map(|it| wording::habit(&ledger, it, start));
        self.habits.all.extend(habits);

        let origin = |range: TextRange| ledger.old_range(range).start() + start;
        for problem in passage.syntax_problems(self.program) {
            self.habits.explained.insert((problem.range.start(), problem.code));
        }
        for problem in &draft.syntax_problems {
            self.remaining.push((origin(problem.range), problem.code));
        }
        for item in draft.items {
            let problems = item.checked.problems.iter().map(|it| it.range);
            let definitions = item.checked.definitions.values().map(|it| it.range);
            for range in problems.chain(definitions) {
                let place = (self.items.len(), range.start());
                self.origins.insert(place, origin(range + item.start));
            }
            self.items.push(ProgramItem { start: item.start + start, ..item });
        }
        self.next_item = passage.items.end;
    }

    /// Adds the real items before the index `end`, checked in their new scope.
    fn catch_up(&mut self, end: usize) {
        let real = &self.program.items[self.next_item..end];
        if self.habits.all.is_empty() {
            self.items.extend_from_slice(real);
        } else if !real.is_empty() {
            self.items.extend(self.program.check_after(&self.items, &[], real));
        }
        self.next_item = end;
    }

    /// Finds out which problems of the real program the meant one lacks.
    pub fn finish(mut self) -> Habits {
        let real = self.program;
        if self.habits.all.is_empty() {
            return self.habits;
        }
        self.catch_up(real.items.len());
        let meant = Program {
            file: real.file.clone(),
            builtins: real.builtins,
            items: self.items,
        };

        let mut habits = self.habits;
        habits.all.sort_by_key(|habit| habit.mark.start());
        for (index, offset, code) in static_problems(real) {
            habits.explained.insert((real.items[index].start + offset, code));
        }
        for (index, offset, code) in static_problems(&meant) {
            let origin = self.origins.get(&(index, offset)).copied();
            let origin = origin.unwrap_or(meant.items[index].start + offset);
            habits.explained.remove(&(origin, code));
        }
        for problem in &self.remaining {
            habits.explained.remove(problem);
        }
        habits.misread = misread_items(real, &habits);
        habits
    }
}

/// Each static problem of a program, as the index of its item, its offset in
/// that item, and its code.
fn static_problems(program: &Program) -> Vec<(usize, TextSize, &'static str)> {
    let items = program.items.iter().enumerate();
    let within_items = items.flat_map(|(index, item)| {
        item.checked.problems.iter().map(move |it| (index, it))
    });
    let unused = program.unused();
    within_items
        .chain(unused.iter().map(|(index, problem)| (*index, problem)))
        .map(|(index, problem)| (index, problem.range.start(), problem.kind.code()))
        .collect()
}

/// The indexes of the items that have a misleading habit, or use one that has.
fn misread_items(program: &Program, habits: &Habits) -> FxHashSet<usize> {
    let mut misread = FxHashSet::default();
    for habit in habits.all.iter().filter(|habit| habit.misleads) {
        misread.extend(
            program.item_at(habit.range.start())..=program.item_at(habit.range.end()),
        );
    }
    for (index, item) in program.items.iter().enumerate() {
        if item.links.iter().any(|link| misread.contains(&(link.item as usize))) {
            misread.insert(index);
        }
    }
    misread
}
