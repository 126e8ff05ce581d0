//! Replaces, wraps or removes a piece of code, without changing how its
//! surroundings parse and without losing a comment.
//!
//! Putting `a + b` in place of the hole in `2 * ?` takes brackets, and putting
//! `x` in place of the missing condition of `if then` takes a blank.

use filbert_syntax::{
    Level, Side, TextRange, TextSize,
    ast::{ExprKind, ItemKind, StatementKind, UnaryOp},
};

use super::{
    analysis::Analysis,
    edit::TextEdit,
    located::LocatedExpr,
    nearby::{is_closed_comment, is_comment},
};

/// The characters of which two side by side may be read as one token. The `{`
/// is among them because of `{!`.
const OPERATOR_CHARACTERS: &str = "!%&*+-./:<=>@\\|~{";

/// The edit that puts `text`, an expression of precedence `level`, in the place
/// of `expr`, with the brackets and blanks that it needs there. Any comments
/// inside `expr` come after it.
pub(crate) fn replace_expr(expr: LocatedExpr, text: &str, level: Level) -> TextEdit {
    let analysis = expr.analysis;
    let range = expr.range();
    let mut text =
        if needs_brackets(expr, text, level) { format!("({text})") } else { text.into() };

    for comment in analysis.tokens_within(range).into_iter().filter(is_comment) {
        let comment = &analysis.text()[comment.range];
        text.push(' ');
        text.push_str(comment);
        if !is_closed_comment(comment) {
            text.push_str(&analysis.new_line_like(range.start()));
        }
    }

    // A missing operand sits right against the token before it, as in `2 *`.
    let before = &analysis.text()[..range.start().into()];
    if range.is_empty() && !before.is_empty() && !before.ends_with(needs_no_blank_after) {
        text.insert(0, ' ');
    }
    spaced_edit(analysis, range, &text)
}

/// The edits that put `open` before an expression and `close` after it.
pub(crate) fn wrap_expr(expr: LocatedExpr, open: &str, close: &str) -> Vec<TextEdit> {
    let range = expr.range();
    let before = &expr.analysis.text()[..range.start().into()];
    let after = &expr.analysis.text()[range.end().into()..];
    vec![
        TextEdit::insert(range.start(), format!("{}{open}", blank_between(before, open))),
        TextEdit::insert(range.end(), format!("{close}{}", blank_between(close, after))),
    ]
}

/// The edit that removes a token, with the blanks or the line that it would
/// leave over.
pub(crate) fn remove_token(analysis: &Analysis, token: TextRange) -> TextEdit {
    let before = analysis.line_before(token.start());
    let after = analysis.line_after(token.end());
    let start = token.start() - TextSize::of(&before[before.trim_end().len()..]);
    let end = token.end() + TextSize::of(after) - TextSize::of(after.trim_start());

    let starts_line = analysis.starts_line(token.start());
    let range = if starts_line && analysis.ends_line(token.end()) {
        let rest = &analysis.text()[end.into()..];
        let line_break = ["\r\n", "\n", "\r"].into_iter().find(|it| rest.starts_with(it));
        TextRange::new(start, end + line_break.map_or(0.into(), TextSize::of))
    } else if starts_line {
        TextRange::new(token.start(), end)
    } else if end > token.end() || after.is_empty() {
        TextRange::new(start, token.end())
    } else {
        token
    };
    spaced_edit(analysis, range, "")
}

/// The edit that puts `text` in the place of a range, with a blank wherever two
/// tokens would otherwise merge.
pub(crate) fn spaced_edit(analysis: &Analysis, range: TextRange, text: &str) -> TextEdit {
    let before = &analysis.text()[..range.start().into()];
    let after = &analysis.text()[range.end().into()..];
    if text.is_empty() {
        return TextEdit::new(range, blank_between(before, after));
    }
    let first_blank = blank_between(before, text);
    let last_blank = blank_between(text, after);
    TextEdit::new(range, format!("{first_blank}{text}{last_blank}"))
}

/// A blank if two texts would merge when written side by side, or else nothing.
fn blank_between(left: &str, right: &str) -> &'static str {
    let Some(last) = left.chars().next_back() else { return "" };
    let Some(first) = right.chars().next() else { return "" };
    let are_operators =
        OPERATOR_CHARACTERS.contains(last) && OPERATOR_CHARACTERS.contains(first);
    // The dot of `2.` would take a word after it into the number.
    let are_words = (is_part_of_word(last) || last == '.') && is_part_of_word(first);
    if are_operators || are_words { " " } else { "" }
}

/// Whether a character would merge with a name or a hole written against it.
fn is_part_of_word(c: char) -> bool {
    let is_blank = c.is_whitespace() || c == '\u{feff}';
    c.is_alphanumeric() || "_'?^$".contains(c) || !(c.is_ascii() || is_blank)
}

fn needs_no_blank_after(c: char) -> bool {
    c.is_whitespace() || "([".contains(c)
}

/// Whether `text`, an expression of precedence `level`, needs brackets in the
/// place of `expr`.
pub(crate) fn needs_brackets(expr: LocatedExpr, text: &str, level: Level) -> bool {
    // In a module, a `;` in the body of a `fun` would end the member.
    let may_end_member = || {
        let around = expr.analysis.exprs_around(expr.range());
        around.iter().any(|outer| matches!(outer.kind(), ExprKind::Module(_)))
    };
    level < loosest_level(expr)
        || (level <= Level::Prefix && text.contains(';') && may_end_member())
}

/// The loosest precedence that can stand in the place of `expr` without
/// brackets.
fn loosest_level(expr: LocatedExpr) -> Level {
    // Before a `;`, a `fun` or an `if` could run on into what follows.
    let as_statement = StatementKind::Expr(expr.id);
    let Some(parent) = expr.parent() else {
        return match &expr.syntax().kind {
            ItemKind::Statement(statement) if statement.kind == as_statement => Level::Or,
            _ => Level::Open,
        };
    };

    match parent.kind() {
        ExprKind::Binary { op, left, .. } => {
            let side = if *left == expr.id { Side::Left } else { Side::Right };
            op.level().operand(side)
        }
        ExprKind::Unary(UnaryOp::Not, _) => Level::Power,
        ExprKind::Unary(UnaryOp::Negate, _) => Level::Negate,
        ExprKind::Apply { function, .. } if *function == expr.id => Level::Atom,
        ExprKind::Project(..) | ExprKind::TypeApply(..) | ExprKind::Juxtaposed(_) => {
            Level::Atom
        }
        ExprKind::Ascribe(..) => Level::Ascribe,
        // Where nothing closes the expression, or only a comma or a `;` does, a
        // bare tuple or a `let` would run together with what is around it.
        ExprKind::Tuple(_)
        | ExprKind::List(_)
        | ExprKind::Module(_)
        | ExprKind::Fun(..)
        | ExprKind::Fix(..)
        | ExprKind::TypeFun(..) => Level::Prefix,
        ExprKind::If { otherwise, .. } if *otherwise == expr.id => Level::Prefix,
        ExprKind::Block(statements, _)
            if statements.iter().any(|statement| statement.kind == as_statement) =>
        {
            Level::Or
        }
        ExprKind::Block(_, tail) if *tail == expr.id => Level::Prefix,
        // Anywhere else, keywords or brackets delimit the expression.
        _ => Level::Open,
    }
}
