//! Rewrites one passage into Hazel, as far as the checker agrees.
//!
//! Comments come first, since their words would be taken for code. Then come
//! the certain habits, and then the guesses, one at a time. Last, each habit is
//! confirmed on the text that all of them leave.

use filbert_statics::{Namespace, Program, ProgramItem, Target};
use filbert_syntax::{Name, TextRange, TextSize, parse};
use rustc_hash::FxHashSet;

use super::{
    advice::{self, Guesses, Rewrite, Topic},
    draft::{Draft, LATER_ITEMS},
    ledger::{Entry, Evidence, Ledger},
    passage::Passage,
    ranges::overlap,
    words::Words,
};
use crate::document::edit::TextEdit;

/// How much work one version of a file may get, in bytes that are read or
/// parsed and items that are passed. It is enough for a pasted page of another
/// language.
pub(super) const BUDGET: usize = 600_000;

/// What a passage costs beyond its bytes, each time that it is parsed.
const COST_OF_A_TRY: usize = 200;

/// What each error adds to that, as broken text is slower to parse.
const COST_OF_AN_ERROR: usize = 20;

/// How many looks at a word take as long as parsing a byte.
const LOOKS_PER_BYTE: usize = 16;

/// How many errors a passage may have. With more it is no program in any
/// language, and each word would be compared with them all.
const MAX_ERRORS: usize = 500;

/// The words with which other languages start a definition.
const DECLARING_WORDS: [&str; 7] =
    ["const", "var", "val", "def", "fn", "func", "function"];

/// The rewriting of one passage.
pub(super) struct Translation<'a, 'search> {
    program: &'a Program,
    /// The items before the passage, with their own habits rewritten.
    earlier: &'search [ProgramItem],
    passage: &'search Passage,
    /// What is left of [`BUDGET`].
    budget: &'search mut usize,
    /// The names that the passage uses and the user has defined.
    own_names: FxHashSet<Name>,
    ledger: Ledger<'a>,
}

/// A passage with the habits that were confirmed in it rewritten.
pub(super) struct Translated<'a> {
    pub ledger: Ledger<'a>,
    pub draft: Draft,
}

/// A guess, and the draft that it gives.
struct Attempt {
    rewrite: Rewrite,
    draft: Draft,
}

impl<'a, 'search> Translation<'a, 'search> {
    pub fn new(
        program: &'a Program,
        earlier: &'search [ProgramItem],
        passage: &'search Passage,
        budget: &'search mut usize,
    ) -> Self {
        Self {
            program,
            earlier,
            passage,
            budget,
            own_names: own_names(program, &program.items[passage.items.clone()]),
            ledger: Ledger::new(&program.file.text[passage.range]),
        }
    }

    /// Rewrites the passage, if it has a habit and the budget lasts. `is_stale`
    /// says that a rewrite of an earlier passage may have changed its scope.
    pub fn run(mut self, is_stale: bool) -> Option<Translated<'a>> {
        self.spend(self.ledger.old.len())?;
        let mut draft = Draft::unchanged(self.program, self.passage);
        if draft.errors.len() > MAX_ERRORS {
            return None;
        }
        self.rewrite_comments(&draft)?;
        self.rewrite_certain_habits()?;
        if is_stale || !self.ledger.entries.is_empty() {
            draft = self.check(self.ledger.new_text())?;
        }

        // One guess may make way for another that is before it.
        while self.guess_once_through(&mut draft) {}

        loop {
            // Confirming a guess beside a slip parses its definition again.
            if !draft.syntax_problems.is_empty() {
                let guesses = self
                    .ledger
                    .entries
                    .iter()
                    .filter(|it| it.evidence == Evidence::Guess);
                self.spend(guesses.count() * draft.text.len())?;
            }
            if !self.ledger.take_back(|ledger, it| !is_confirmed(ledger, it, &draft)) {
                break;
            }
            if self.ledger.entries.is_empty() {
                break;
            }
            draft = self.check(self.ledger.new_text())?;
        }
        let has_habits = !self.ledger.entries.is_empty();
        has_habits.then_some(Translated { ledger: self.ledger, draft })
    }

    fn rewrite_comments(&mut self, draft: &Draft) -> Option<()> {
        let words = Words::of(self.ledger.old);
        let earlier = self.earlier;
        let is_defined = |name: &str| {
            let name = Name::new(name);
            let mut items = earlier.iter().chain(&draft.items);
            items.any(|item| item.checked.definitions.values().any(|it| it.name == name))
        };
        for &range in words.comments.iter().rev() {
            // After an operand, `-- x` may be two minus signs.
            let before = &words.text[TextRange::up_to(range.start())];
            let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
            let may_be_code =
                words.text[range].starts_with("--") && !line.trim().is_empty();
            if may_be_code && !draft.errors.iter().any(|&error| overlap(error, range)) {
                continue;
            }
            if let Some(rewrite) = advice::comment(&words, range, is_defined) {
                self.spend(self.ledger.entries.len())?;

                // A `#` in the middle of a line may be a slip that hides code.
                let may_be_stray =
                    words.text[range].starts_with('#') && !line.trim().is_empty();
                let evidence =
                    if may_be_stray { Evidence::Guess } else { Evidence::Certain };
                self.ledger.record(rewrite, evidence);
            }
        }
        Some(())
    }

    /// Rewrites what cannot be Hazel, from the last word to the first.
    fn rewrite_certain_habits(&mut self) -> Option<()> {
        let mut unread = TextSize::of(&self.ledger.new_text());
        loop {
            let text = self.ledger.new_text();
            self.spend(COST_OF_A_TRY + text.len())?;
            let words = Words::of(&text);
            let mut found = None;
            for index in (0..words.index_from(unread)).rev() {
                found = advice::certain_at(&words, &self.own_names, index)
                    .filter(Rewrite::can_be_applied);
                self.spend_looks(&words)?;
                if found.is_some() {
                    break;
                }
            }
            let Some(rewrite) = found else { return Some(()) };

            // What it writes is read too: `elif c:` leaves an `if c:`.
            unread = range_after(&rewrite).end();
            self.ledger.record(rewrite, Evidence::Certain);
        }
    }

    /// Takes the guesses that improve a draft, from its first word to its last,
    /// and says whether there were any.
    fn guess_once_through(&mut self, draft: &mut Draft) -> bool {
        let mut offset = TextSize::new(0);
        let mut has_improved = false;
        while let Some(attempt) = self.next_improvement(draft, offset) {
            offset = attempt.rewrite.range.start();
            self.ledger.record(attempt.rewrite, Evidence::Guess);
            *draft = attempt.draft;
            has_improved = true;
        }
        has_improved
    }

    /// The best guess at the first word from `offset` on that has a good one.
    fn next_improvement(&mut self, draft: &Draft, offset: TextSize) -> Option<Attempt> {
        if draft.errors.is_empty() {
            return None;
        }
        self.spend(draft.text.len())?;
        let words = Words::of(&draft.text);
        let own_names = self.own_names.clone();
        let guesses = Guesses::new(draft, &words, &own_names);
        for index in words.index_from(offset)..words.list.len() {
            if !guesses.is_worth_a_look(index) {
                continue;
            }
            let rewrites = guesses.at(index);
            self.spend_looks(&words)?;
            let mut attempts = Vec::new();
            for rewrite in rewrites {
                let text = TextEdit::apply_all(&rewrite.edits, &draft.text);
                attempts.push(Attempt { rewrite, draft: self.check(text)? });
            }
            attempts.retain(|attempt| attempt.improves_on(draft));
            if let Some(best) = best(attempts) {
                return Some(best);
            }
        }
        None
    }

    fn check(&mut self, text: String) -> Option<Draft> {
        let later = self.program.items.len() - self.passage.items.end;
        self.spend(
            COST_OF_A_TRY + text.len() + self.earlier.len() + later.min(LATER_ITEMS),
        )?;
        let draft = Draft::check(self.program, self.earlier, self.passage, text);
        self.spend(draft.errors.len() * COST_OF_AN_ERROR)?;
        Some(draft)
    }

    /// Pays for the matching that has been done on some words.
    fn spend_looks(&mut self, words: &Words) -> Option<()> {
        self.spend(words.take_looks().div_ceil(LOOKS_PER_BYTE))
    }

    /// Takes some work from the budget, unless too little is left.
    fn spend(&mut self, cost: usize) -> Option<()> {
        *self.budget = self.budget.checked_sub(cost)?;
        Some(())
    }
}

impl Attempt {
    fn improves_on(&self, old: &Draft) -> bool {
        let old_range = self.rewrite.range;
        let new_range = range_after(&self.rewrite);
        let old_score = old.score();
        let new_score = self.draft.score();
        if new_score.syntax_errors != old_score.syntax_errors {
            return new_score < old_score;
        }

        // One syntax error may have hidden the next.
        if self.draft.syntax_errors_at(new_range) < old.syntax_errors_at(old_range) {
            return self.draft.syntax_errors_at(new_range) == 0;
        }

        // In `xs.map(f).filter(g)`, the second method keeps the error of the
        // first.
        let is_chained = self.rewrite.topic == Topic::Method
            && self.draft.text[new_range.end().into()..]
                .trim_start()
                .starts_with('.');
        if is_chained {
            return new_score <= old_score;
        }

        // `fun x :: t -> …` has no unknown type, but is no better for missing
        // the empty list.
        new_score < old_score
            && self.draft.errors_around(new_range) <= old.errors_around(old_range)
    }
}

/// The attempt that leaves the fewest errors, and then the first. An order of
/// arguments must do better than every other order.
fn best(mut attempts: Vec<Attempt>) -> Option<Attempt> {
    attempts.sort_by_key(|attempt| attempt.draft.score());
    let mut attempts = attempts.into_iter();
    let best = attempts.next()?;
    let is_ambiguous = best.rewrite.topic == Topic::Order
        && attempts.any(|other| {
            other.draft.score() == best.draft.score()
                && other.draft.text != best.draft.text
        });
    (!is_ambiguous).then_some(best)
}

/// Whether the text that all rewrites leave bears out one entry.
fn is_confirmed(ledger: &Ledger, entry: &Entry, draft: &Draft) -> bool {
    let is_comment = entry.rewrites.iter().all(|rewrite| rewrite.topic == Topic::Comment);
    if is_comment && entry.evidence == Evidence::Certain {
        return true;
    }
    if entry.rewrites.iter().all(|rewrite| rewrite.topic == Topic::Leftover) {
        return false;
    }
    let range = ledger.new_range(entry);
    let problems = &draft.syntax_problems;
    if entry.evidence == Evidence::Certain {
        let written = ledger.written_by(entry);
        return !problems
            .iter()
            .any(|it| written.iter().any(|&own| overlap(own, it.range)));
    }
    if draft.errors.iter().any(|&error| range.contains_range(error)) {
        return false;
    }

    // While a definition has a slip, a habit is only one way to read its other
    // errors. A missing `in` at its end changes the reading of none.
    if problems.is_empty() {
        return true;
    }
    let words = Words::of(&draft.text);

    // A comment belongs to the word before it.
    let code = if is_comment {
        words.before(words.index_from(range.start())).range
    } else {
        range
    };
    let definition = &draft.text[words.statements_around(code)];
    let is_hazel = |text: &str| parse(text).problems.is_empty();
    is_hazel(definition) || is_hazel(&format!("{definition} in ?"))
}

/// The range of the text that a rewrite leaves in the place of its own.
fn range_after(rewrite: &Rewrite) -> TextRange {
    let added: TextSize = rewrite.edits.iter().map(|edit| TextSize::of(&edit.text)).sum();
    let removed: TextSize = rewrite.edits.iter().map(|edit| edit.range.len()).sum();
    TextRange::at(rewrite.range.start(), rewrite.range.len() + added - removed)
}

/// The names in some items that stand for a definition of the user's.
fn own_names(program: &Program, items: &[ProgramItem]) -> FxHashSet<Name> {
    let is_built_in = |name| {
        let namespaces = [Namespace::Type, Namespace::Constructor];
        namespaces
            .iter()
            .any(|&it| program.builtins.declaration(it, name).is_some())
    };

    // A parser may read `const x = 1` as a definition of `const`.
    let is_keyword = |item: &ProgramItem, name: TextRange| {
        let text = &item.checked.syntax.text;
        let after = text
            .get(usize::from(name.end())..)
            .and_then(|it| it.strip_prefix(' '));
        after.is_some_and(|after| after.starts_with(char::is_alphabetic))
            && DECLARING_WORDS.contains(&&text[name])
    };
    let references = items.iter().flat_map(|item| {
        item.checked
            .references
            .iter()
            .filter(move |it| !is_keyword(item, it.range))
    });
    references
        .filter(|reference| match reference.target {
            Target::Local(_) => true,
            Target::Global => !is_built_in(reference.name),
            Target::Builtin(_) | Target::Member(_) => false,
        })
        .map(|reference| reference.name)
        .collect()
}
