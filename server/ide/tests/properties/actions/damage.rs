//! What an action must leave intact: the comments, the syntax, the layout and,
//! for some, the meaning. Each check gives a complaint, or nothing.

use std::sync::Arc;

use filbert_ide::{
    Analysis, TextEdit, TextRange, TextSize,
    actions::{Action, ActionKind, habit_fixed_by},
    diagnostics,
};
use filbert_syntax::{SyntaxProblem, Token, TokenKind};

use super::{NEW_NAMES, RENAMING};
use crate::support::{WHOLE_VALUE, errors, run};

/// How the titles start of the actions that keep a program's result.
const KEEP_THE_RESULT: [&str; 4] =
    ["Wrap in ^^probe", "Unwrap from ^^probe", "Rename to _", RENAMING];

/// The codes of the problems that a token has by itself. Another problem on its
/// line may have hidden one, but no edit elsewhere causes it.
const TOKEN_PROBLEMS: [&str; 2] = ["unknown-operator", "invalid-token"];

/// A text before and after an action.
pub struct Edited<'a> {
    action: &'a Action,
    before: &'a Analysis,
    after: Arc<Analysis>,
}

impl<'a> Edited<'a> {
    pub fn new(before: &'a Analysis, action: &'a Action) -> Self {
        let after = Analysis::of(&TextEdit::apply_all(&action.edits, before.text()));
        Self { action, before, after }
    }

    /// The text after the action.
    pub fn text(&self) -> &str {
        self.after.text()
    }

    /// The first damage that the action is found to have done.
    pub fn damage(&self) -> Option<String> {
        self.new_syntax_error()
            .or_else(|| self.error_not_mended())
            .or_else(|| self.harm_to_comments())
            .or_else(|| self.foreign_layout())
    }

    /// How the action changed a program whose result was `result`, if it should
    /// not have. The meaning of a text with a slip is only a guess.
    pub fn change_of_meaning(&self, result: &str) -> Option<String> {
        let title = &self.action.title;
        if !KEEP_THE_RESULT.iter().any(|start| title.starts_with(start))
            || !self.before.program.file.problems.is_empty()
        {
            return None;
        }
        let (analysis, outcome) = run(self.text());
        if errors(&analysis).len() > errors(self.before).len() {
            return Some(format!("It has the errors {:?}", errors(&analysis)));
        }

        // A result may mention the name that is changed.
        let mut new_result = outcome.print(outcome.result(), WHOLE_VALUE);
        if title == RENAMING {
            let old_name = &self.before.text()[self.action.edits[0].range];
            for name in NEW_NAMES {
                new_result = new_result.replace(name, old_name);
            }
        }
        let is_changed =
            without_function_names(&new_result) != without_function_names(result);
        is_changed.then(|| format!("Its result is {new_result}, not {result}"))
    }

    fn new_syntax_error(&self) -> Option<String> {
        let old = &self.before.program.file.problems;
        let mut new = self.after.program.file.problems.clone();

        // The fix of one habit changes how the parser guesses at the other
        // slips, so among those it answers only for what it writes.
        let is_habit = habit_fixed_by(self.before, self.action).is_some();
        if is_habit && errors(self.before).len() > 1 {
            new.retain(|problem| self.is_written(problem.range.start()));
        }

        // The message of a missing operator quotes the name before it, and that
        // of an open quote depends on how well the rest of its line reads.
        let is_known = |problem: &SyntaxProblem| {
            TOKEN_PROBLEMS.contains(&problem.code)
                || old.iter().any(|known| {
                    known.code == problem.code
                        && (known.message == problem.message
                            || matches!(known.code, "missing-operator" | "unterminated"))
                })
        };
        let is_worse = new.len() > old.len() || !new.iter().all(is_known);
        let messages: Vec<_> = new.iter().map(|problem| &problem.message).collect();
        is_worse.then(|| format!("It has the syntax errors {messages:?}"))
    }

    fn error_not_mended(&self) -> Option<String> {
        if self.action.kind != ActionKind::Mend {
            return None;
        }
        let after = diagnostics::of_text(&self.after);
        let all_remain = diagnostics::of_text(self.before).iter().all(|old| {
            let start = self.moved(old.range.start());
            after
                .iter()
                .any(|new| new.message == old.message && new.range.start() == start)
        });
        all_remain.then(|| "It has every diagnostic that it had".into())
    }

    fn harm_to_comments(&self) -> Option<String> {
        // Closing a string, or removing its quote, brings out the comments that
        // it had swallowed. Closing a comment adds its `#`.
        let problems = &self.before.program.file.problems;
        let closes_token = ["Insert", "Remove"]
            .iter()
            .any(|verb| self.action.title.starts_with(verb))
            && problems.iter().any(|problem| problem.code == "unterminated");
        let old = comments(self.before);
        let mut new = comments(&self.after);
        let old_texts: Vec<_> =
            old.iter().map(|&range| &self.before.text()[range]).collect();
        if closes_token {
            new.retain(|&range| {
                old_texts.iter().any(|old| self.text()[range].starts_with(old))
            });
        }
        let new_texts: Vec<_> = new.iter().map(|&range| &self.text()[range]).collect();
        if old_texts != new_texts && !(closes_token && old.len() == new.len()) {
            return Some(format!("Its comments are {new_texts:?}"));
        }

        let (_, parted) = old
            .into_iter()
            .zip(new)
            .find(|&(old, new)| self.is_parted(old, new))?;
        Some(format!("The comment {} has left its code", &self.text()[parted]))
    }

    /// Whether a comment, now at `new`, has left the code that it was with at
    /// `old`: the token before it on its line, or else the token after it.
    fn is_parted(&self, old: TextRange, new: TextRange) -> bool {
        let file = &self.before.program.file;
        let mut code = file.tokens(file.range());
        code.retain(|token| token.kind != TokenKind::Comment);
        let index = code.partition_point(|token| token.range.start() < old.start());

        let old_line = |offset| self.before.lines.line(offset);
        let new_line = |offset| self.after.lines.line(offset);
        let line_after_action = |token: &Token| {
            let is_replaced = self.action.edits.iter().any(|edit| {
                edit.range.intersect(token.range).is_some_and(|both| !both.is_empty())
            });
            (!is_replaced).then(|| new_line(self.moved(token.range.start())))
        };

        let previous = code[..index].last();
        if let Some(token) =
            previous.filter(|it| old_line(it.range.end()) == old_line(old.start()))
        {
            return line_after_action(token)
                .is_some_and(|line| line != new_line(new.start()));
        }
        let Some(next) = code.get(index) else { return false };
        let Some(line) = line_after_action(next) else { return false };
        let lines_apart = old_line(next.range.start()) - old_line(old.start());
        line != new_line(new.start()) + lines_apart
    }

    /// Whether the action wrote a line break or an indentation that the text
    /// does not use, or left blanks at the end of a line.
    fn foreign_layout(&self) -> Option<String> {
        let has_bare_line_feed = |text: &str| text.replace("\r\n", "").contains('\n');
        let is_indented_with = |text: &str, blank: char| {
            let indentations =
                text.lines().map(|line| &line[..line.len() - line.trim_start().len()]);
            indentations.collect::<String>().contains(blank)
        };
        let trailing_blanks =
            |text: &str| text.lines().filter(|line| line.ends_with([' ', '\t'])).count();

        let old = self.before.text();
        let new = self.text();
        let complaint = if old.contains("\r\n") && has_bare_line_feed(new) {
            "It has a line break without its CR"
        } else if !old.contains('\r') && new.contains('\r') {
            "It has a CR"
        } else if is_indented_with(old, '\t')
            && !is_indented_with(old, ' ')
            && is_indented_with(new, ' ')
        {
            "It is indented with spaces"
        } else if trailing_blanks(new) > trailing_blanks(old) {
            "It has blanks at the end of a line"
        } else {
            return None;
        };
        Some(complaint.into())
    }

    /// Whether the character at an offset of the new text is the action's.
    fn is_written(&self, offset: TextSize) -> bool {
        self.action.edits.iter().any(|edit| {
            let end = self.moved(edit.range.end());
            TextRange::new(end - TextSize::of(&edit.text), end).contains(offset)
        })
    }

    /// Where the character at an offset is after the action.
    fn moved(&self, offset: TextSize) -> TextSize {
        let earlier = self.action.edits.iter().filter(|edit| edit.range.end() <= offset);
        earlier.fold(offset, |moved, edit| {
            moved + TextSize::of(&edit.text) - edit.range.len()
        })
    }
}

/// A result with `<fun>` for each `<fun name>`. A function in a probe has no
/// name, but is the same function.
fn without_function_names(result: &str) -> String {
    let mut parts = result.split("<fun");
    let first = parts.next().unwrap_or_default();
    let later = parts.map(|part| part.split_once('>').map_or(part, |(_, rest)| rest));
    later.fold(first.into(), |text, part| text + "<fun>" + part)
}

fn comments(analysis: &Analysis) -> Vec<TextRange> {
    let file = &analysis.program.file;
    let tokens = file.tokens(file.range()).into_iter();
    tokens
        .filter(|token| token.kind == TokenKind::Comment)
        .map(|token| token.range)
        .collect()
}
