//! Replaces an expression with other text, without changing how its
//! surroundings parse.
//!
//! Putting `a + b` in place of the hole in `2 * ?` takes brackets, and putting
//! `x` in place of the missing condition of `if then` takes a blank.

use filbert_syntax::{
    Level, Side,
    ast::{ExprKind, ItemKind, StatementKind, UnaryOp},
};

use super::{edit::TextEdit, located::LocatedExpr};

/// The edit that puts `text`, an expression of precedence `level`, in the place
/// of `expr`, with the brackets and blanks that it needs there.
pub(crate) fn replace_expr(expr: LocatedExpr, text: &str, level: Level) -> TextEdit {
    let range = expr.range();
    let before = &expr.analysis.text()[..range.start().into()];
    let after = &expr.analysis.text()[range.end().into()..];

    let needs_brackets = level < loosest_level(expr);
    let mut text = if needs_brackets { format!("({text})") } else { text.to_string() };

    // Blanks keep the text from merging with its neighbours. A missing operand
    // sits right against the token before it, as in `2 *`.
    let touches_token =
        range.is_empty() && !before.is_empty() && !before.ends_with(needs_no_blank_after);
    if touches_token || before.ends_with(is_part_of_word) {
        text.insert(0, ' ');
    }
    if after.starts_with(is_part_of_word) {
        text.push(' ');
    }
    TextEdit::new(range, text)
}

/// Whether a character would merge with a name or a hole written against it.
fn is_part_of_word(c: char) -> bool {
    c.is_alphanumeric() || "_'?".contains(c)
}

fn needs_no_blank_after(c: char) -> bool {
    c.is_whitespace() || "([".contains(c)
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
        // Where nothing closes the expression, or only a comma does, a bare
        // tuple or a `let` would run together with what is around it.
        ExprKind::Tuple(_)
        | ExprKind::List(_)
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
