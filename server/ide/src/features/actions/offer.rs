//! Collects the actions for one request, and tries their edits on the checker.
//!
//! To try an edit, only an excerpt around it is parsed again. The checker then
//! says how the number of errors would change.

use std::slice;

use filbert_syntax::{Level, TextRange};

use super::{
    action::{Action, ActionKind, Command},
    hole::HoleToFill,
};
use crate::{
    document::{Analysis, Excerpt, LocatedExpr, TextEdit, replace_expr, text::cut},
    live::Live,
};

/// How many items may be checked again over one request. Trying an edit may
/// touch every item of the file, and the answer must not be late.
const RECHECK_BUDGET: usize = 20_000;

/// How many edits are tried however large the file is, so that it still gets
/// its best few actions.
const MIN_EDITS_TRIED: usize = 6;

/// The columns of the title of an action that edits, so that it fits a menu.
const TITLE_WIDTH: usize = 110;

/// The columns of a fill in a title, which leaves room for its values.
const FILL_WIDTH: usize = 64;

/// How many lines on each side of an edit are searched for an indented one, to
/// learn whether the file uses tabs.
const LINES_FOR_INDENTATION: usize = 200;

/// A request for code actions, with the actions that are offered so far.
pub(super) struct Offer<'a> {
    pub analysis: &'a Analysis,
    pub live: Option<Live<'a>>,
    /// The cursor, or the selected range.
    pub range: TextRange,
    actions: Vec<Action>,
    /// What is left of [`RECHECK_BUDGET`].
    rechecks_left: usize,
    /// The excerpt in which edits were last tried. All fills share one.
    excerpt: Option<Excerpt<'a>>,
}

impl<'a> Offer<'a> {
    pub fn new(analysis: &'a Analysis, live: Option<Live<'a>>, range: TextRange) -> Self {
        Self {
            analysis,
            live,
            range,
            actions: Vec::new(),
            rechecks_left: RECHECK_BUDGET,
            excerpt: None,
        }
    }

    pub fn into_actions(self) -> Vec<Action> {
        self.actions
    }

    /// Offers edits without trying them, unless the same are on offer already.
    pub fn add_edits(&mut self, title: &str, kind: ActionKind, edits: Vec<TextEdit>) {
        if self.actions.iter().any(|known| known.edits == edits) {
            return;
        }
        let title = cut(title, TITLE_WIDTH);
        self.actions.push(Action { title, kind, edits, command: None });
    }

    /// Offers a command that changes no text.
    pub fn add_command(&mut self, title: impl Into<String>, command: Command) {
        self.actions.push(Action {
            title: title.into(),
            kind: ActionKind::Run,
            edits: Vec::new(),
            command: Some(command),
        });
    }

    /// Offers a command that fills a hole, ahead of every other fill.
    pub fn add_first_fill(&mut self, title: &str, command: Command) {
        let first_fill =
            self.actions.iter().position(|action| action.kind == ActionKind::Fill);
        let action = Action {
            title: title.into(),
            kind: ActionKind::Fill,
            edits: Vec::new(),
            command: Some(command),
        };
        self.actions.insert(first_fill.unwrap_or(self.actions.len()), action);
    }

    /// Offers edits if they leave the program with fewer errors.
    pub fn try_mend(&mut self, title: &str, edits: Vec<TextEdit>) {
        if self.errors_added(&edits).is_some_and(|added| added < 0) {
            self.add_edits(title, ActionKind::Mend, edits);
        }
    }

    /// Offers edits that are meant to remove no error, or only a part of one,
    /// if they add none. Says whether they passed.
    pub fn try_harmless_mend(&mut self, title: &str, edits: Vec<TextEdit>) -> bool {
        let is_safe = self.errors_added(&edits).is_some_and(|added| added <= 0);
        if is_safe {
            self.add_edits(title, ActionKind::Mend, edits);
        }
        is_safe
    }

    /// Offers edits that wrap or unwrap an expression, if they cause no syntax
    /// error.
    pub fn try_rewrite(&mut self, title: &str, edits: Vec<TextEdit>) {
        let Some(extent) = TextEdit::extent(&edits) else { return };
        let excerpt = self.excerpt_around(extent);
        if excerpt.is_unharmed(&excerpt.edited(&edits)) {
            self.add_edits(title, ActionKind::Rewrite, edits);
        }
    }

    /// Offers to fill a hole with `text`, an expression of precedence `level`,
    /// if that adds no error.
    pub fn try_fill(&mut self, hole: &HoleToFill, text: &str, level: Level) {
        self.try_fill_edit(&fill_title(text), fill_edit(hole, text, level));
    }

    /// Offers an edit as a fill if it adds no error, and says whether it
    /// passed.
    pub fn try_fill_edit(&mut self, title: &str, edit: TextEdit) -> bool {
        let added = self.errors_added(slice::from_ref(&edit));
        let is_safe = added.is_some_and(|added| added <= 0);
        if is_safe {
            self.add_edits(title, ActionKind::Fill, vec![edit]);
        }
        is_safe
    }

    /// How many more errors the program has after some edits. It is `None` if
    /// they cause a syntax error, or if there is no time left to find out.
    fn errors_added(&mut self, edits: &[TextEdit]) -> Option<isize> {
        // An edit may cause every item to be checked again, so each is charged
        // for. The charge is capped so that a huge file still has a few edits
        // tried.
        let items = self.analysis.program.items.len();
        let cost = items.min(RECHECK_BUDGET / MIN_EDITS_TRIED);
        self.rechecks_left = self.rechecks_left.checked_sub(cost)?;

        let excerpt = self.excerpt_around(TextEdit::extent(edits)?);
        let edited = excerpt.edited(edits);
        if !excerpt.is_unharmed(&edited) {
            return None;
        }
        let syntax_errors_added =
            edited.file.problems.len() as isize - excerpt.problem_count() as isize;
        Some(syntax_errors_added + excerpt.static_errors_added(&edited))
    }

    fn excerpt_around(&mut self, edited: TextRange) -> &Excerpt<'a> {
        let analysis = self.analysis;
        let range = Excerpt::range_around(analysis, edited);
        self.excerpt.take_if(|last| last.range != range);
        self.excerpt.get_or_insert_with(|| Excerpt::around(analysis, edited))
    }
}

/// The title of the action that fills a hole with `text`, on one line.
pub(super) fn fill_title(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().collect();
    format!("Fill with {}", cut(&words.join(" "), FILL_WIDTH))
}

/// The edit that fills a hole with `text`, whose later lines are indented to
/// suit the hole's.
pub(super) fn fill_edit(hole: &HoleToFill, text: &str, level: Level) -> TextEdit {
    // A line break would push a trailing comment away from the code before the
    // hole.
    let analysis = hole.expr.analysis;
    let line_break = if analysis.has_comment_later_on_line(hole.expr.range().end()) {
        " ".into()
    } else {
        new_line_within(hole.expr)
    };
    replace_expr(hole.expr, &text.replace('\n', &line_break), level)
}

/// The line break and indentation that start a further line of an expression.
pub(super) fn new_line_within(expr: LocatedExpr) -> String {
    let analysis = expr.analysis;
    let start = expr.range().start();

    // What begins in the middle of a line goes on one level deeper.
    let extra = if analysis.starts_line(start) { "" } else { indentation_step(expr) };
    format!("{}{extra}", analysis.new_line_like(start))
}

/// One level of indentation: a tab if the first indented line from an
/// expression's on has one, or failing that the last before it.
fn indentation_step(expr: LocatedExpr) -> &'static str {
    let text = expr.analysis.text();
    let line_start = expr.analysis.lines.line_range(expr.range().start()).start();
    let (before, after) = text.split_at(line_start.into());
    let later = after.lines().take(LINES_FOR_INDENTATION);
    let earlier = before.lines().rev().take(LINES_FOR_INDENTATION);
    let indented = later.chain(earlier).find(|line| line.starts_with([' ', '\t']));
    if indented.is_some_and(|line| line.starts_with('\t')) { "\t" } else { "  " }
}
