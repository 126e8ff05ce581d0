//! Collects the actions for one request, and tries their edits on the checker.
//!
//! To try an edit, only the item that it is in is parsed again. The checker
//! then says how the number of errors would change.

use std::slice;

use filbert_syntax::{Level, TextRange, parse};

use super::{
    action::{Action, ActionKind, Command},
    hole::HoleToFill,
};
use crate::{
    document::{
        Analysis, LocatedExpr, TextEdit, replace_expr,
        text::{cut, line_break},
    },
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

/// A request for code actions, with the actions that are offered so far.
pub(super) struct Offer<'a> {
    pub analysis: &'a Analysis,
    pub live: Option<Live<'a>>,
    /// The cursor, or the selected range.
    pub range: TextRange,
    actions: Vec<Action>,
    /// What is left of [`RECHECK_BUDGET`].
    rechecks_left: usize,
}

impl<'a> Offer<'a> {
    pub fn new(analysis: &'a Analysis, live: Option<Live<'a>>, range: TextRange) -> Self {
        Self {
            analysis,
            live,
            range,
            actions: Vec::new(),
            rechecks_left: RECHECK_BUDGET,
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

    /// How many more errors the program has after some edits within one item.
    /// It is `None` if there is no time left to find out.
    fn errors_added(&mut self, edits: &[TextEdit]) -> Option<isize> {
        let analysis = self.analysis;
        let program = &analysis.program;

        // An edit may cause every item to be checked again, so each is charged
        // for. The charge is capped so that a huge file still has a few edits
        // tried.
        let cost = program.items.len().min(RECHECK_BUDGET / MIN_EDITS_TRIED);
        self.rechecks_left = self.rechecks_left.checked_sub(cost)?;

        // A missing operand at the end of one item may be where the next
        // starts.
        let offset = edits.last()?.range.start();
        let item = match analysis.hole_at(offset) {
            Some(hole) => analysis.holes()[hole].item,
            None => program.item_at(offset),
        };

        // Take the item's text, and make the edits count from its start.
        let item_range = program.items[item].range();
        let range = edits.iter().fold(item_range, |range, edit| range.cover(edit.range));
        let text = &analysis.text()[range];
        let shifted: Vec<_> = edits
            .iter()
            .map(|edit| TextEdit::new(edit.range - range.start(), &edit.text))
            .collect();

        // The old text is parsed alone too, so that like is compared with like.
        let before = parse(text);
        let after = parse(&TextEdit::apply_all(&shifted, text));
        let syntax_errors_added =
            after.problems.len() as isize - before.problems.len() as isize;

        let replacement: Vec<_> =
            after.items.iter().map(|placed| placed.item.clone()).collect();
        Some(syntax_errors_added + program.errors_added(item, &replacement))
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
    let laid_out = text.replace('\n', &new_line_within(hole.expr));
    replace_expr(hole.expr, &laid_out, level)
}

/// The line break and indentation that start a further line of an expression.
fn new_line_within(expr: LocatedExpr) -> String {
    let analysis = expr.analysis;
    let start = expr.range().start();
    let indentation = analysis.indentation(start);
    let line_start = analysis.lines.line_range(start).start();
    let before = &analysis.text()[TextRange::new(line_start, start)];

    // What begins in the middle of a line goes on one level deeper.
    let extra = if before.trim().is_empty() {
        ""
    } else if indentation.contains('\t') {
        "\t"
    } else {
        "  "
    };
    format!("{}{indentation}{extra}", line_break(analysis.text()))
}
