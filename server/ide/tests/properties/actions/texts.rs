//! Makes programs look as people leave them: with comments, with their own line
//! breaks and indentation, and often with a slip.

use filbert_ide::{TextEdit, TextRange, TextSize, format::format};
use filbert_syntax::{Token, TokenKind, ast::ExprKind, parse};

use crate::{generator::any_text, harness::Choices, support::examples};

/// Programs that between them get every kind of action, and are short enough to
/// ask at every place.
const SHORT_PROGRAMS: [&str; 14] = [
    "let f = fun (t: Bool) ->\n  case t\n  | true => 1\n  end\nin f(true)",
    "type T = A + B(Int) in\nlet f = fun (t: T, xs: [Int]) ->\n  case t, xs\n  end\nin\n?",
    "let f = fun (o: Option) ->\n  case o end\nin\nf(None)",
    "let f = fun x => x + 1 in\nmatch [1; 2] with\n| [] -> True\n| _ -> f(1) % 2 <> 0 and not false",
    "case Some(1) | None => 0 end",
    "let total = 1 in\nlet f = fun n -> help(n) + totl in\nlet g: Größe = 2 in\nf(g)",
    "let f = fun (xs: [Int], b: Bool) ->\n  if b then ? else 2 *\nin\nf([1], true)",
    "let n = 1 in\ntest \"é\" ++ (n + 1) == \"é2\" end;\n[0] @ (n)",
    "let x = 1.5 in\nlet o: Option = (\n  x+2\n) in\nif true then(x)else 1.0",
    "^^probe(\n  let a = 1 in\n  a + 2\n)",
    "let a = 2 * ^^probe(\n  1 + 2\n) in\nlet b = {! a !} in\n-^^probe(-a)",
    "module M = {\n  let f = ^^probe(fun x -> x; 1);\n  let g: Bool -> Int = ?;\n  let k = 7\n} in\nM.k",
    "let g = fun unused ->\n  let loop = fun n -> loop(n) in\n  int_plus(_, 1)(2)\nin\ng()",
    "test int_plus(\n  1,\n  2\n) == 3 end;\ntest [1] == [1] end;\nlet xs: ? = [1] in xs",
];

/// The tokens that a slip may leave where they do not belong.
const STRAYS: [&str; 10] = [")", "]", "end", "in", "then", "(", "\"", "|", "<>", "}"];

/// What is put around an expression, for actions to take off again.
const WRAPPERS: [[&str; 2]; 2] = [["^^probe(", ")"], ["{! ", " !}"]];

/// One in how many line ends gets a trailing comment, and one in how many lines
/// a comment above.
const LINES_PER_COMMENT: usize = 3;

/// One in how many tokens gets a comment after it in the middle of a line.
const TOKENS_PER_COMMENT: usize = 12;

/// One in how many expressions gets a wrapper, or gives way to a hole.
const EXPRS_PER_CHANGE: usize = 25;

/// Builds a text from one of the short programs.
pub fn short(choices: &Choices) -> String {
    untidy(choices, choices.pick(&SHORT_PROGRAMS))
}

/// Builds a text from an example or from a generated program.
pub fn long(choices: &Choices) -> String {
    let program = if choices.one_in(3) {
        choices.pick(&examples())
    } else {
        let text = any_text(choices);
        TextEdit::apply_all(&format(&parse(&text)), &text)
    };
    untidy(choices, &choices.group("changes", || with_changed_exprs(choices, &program)))
}

fn untidy(choices: &Choices, program: &str) -> String {
    let mut text = choices.group("comments", || with_comments(choices, program));
    if choices.one_in(2) {
        text = choices.group("slip", || with_slip(choices, &text));
    }
    if choices.one_in(3) {
        text = text.replace("  ", "\t");
    }
    if choices.one_in(3) {
        text = text.replace('\n', "\r\n");
    }
    text
}

/// Wraps a few expressions, and makes holes of a few variables.
fn with_changed_exprs(choices: &Choices, text: &str) -> String {
    let mut edits = Vec::new();
    for placed in &parse(text).items {
        for expr in placed.item.exprs.values() {
            let range = expr.range + placed.start;
            match expr.kind {
                _ if !choices.one_in(EXPRS_PER_CHANGE) => {}
                ExprKind::Var(_) => edits.push(TextEdit::new(range, "?")),
                ExprKind::Binary { .. } | ExprKind::If { .. } | ExprKind::Case { .. } => {
                    let [open, close] = choices.pick(&WRAPPERS);
                    edits.push(TextEdit::insert(range.start(), open));
                    edits.push(TextEdit::insert(range.end(), close));
                }
                _ => {}
            }
        }
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    TextEdit::apply_all(&edits, text)
}

/// Adds comments above lines, at their ends and between tokens. No two are
/// alike.
fn with_comments(choices: &Choices, text: &str) -> String {
    let mut edits = Vec::new();
    for token in code_tokens(text) {
        let before = &text[..token.range.start().into()];
        let indentation = before.rsplit('\n').next().unwrap_or_default();
        if indentation.trim().is_empty() && choices.one_in(LINES_PER_COMMENT) {
            let comment = format!("# über {} #\n{indentation}", edits.len());
            edits.push(TextEdit::insert(token.range.start(), comment));
        }

        let after = &text[token.range.end().into()..];
        let ends_line = after.is_empty() || after.starts_with('\n');
        if choices.one_in(if ends_line { LINES_PER_COMMENT } else { TOKENS_PER_COMMENT })
        {
            let comment = format!(" # 注 {} #", edits.len());
            edits.push(TextEdit::insert(token.range.end(), comment));
        }
    }
    TextEdit::apply_all(&edits, text)
}

/// Deletes a keyword, a symbol or the closing quote of a string, or else adds a
/// stray token.
fn with_slip(choices: &Choices, text: &str) -> String {
    let mut tokens = code_tokens(text);
    let slip = if choices.one_in(3) {
        let stray = format!(" {} ", choices.pick(&STRAYS));
        TextEdit::insert(choices.pick(&tokens).range.end(), stray)
    } else {
        tokens.retain(|token| {
            matches!(
                token.kind,
                TokenKind::Keyword | TokenKind::Symbol | TokenKind::String
            )
        });
        if tokens.is_empty() {
            return text.into();
        }
        let Token { kind, range } = choices.pick(&tokens);
        let quote = TextRange::new(range.end() - TextSize::of('"'), range.end());
        TextEdit::new(if kind == TokenKind::String { quote } else { range }, "")
    };
    TextEdit::apply_all(&[slip], text)
}

fn code_tokens(text: &str) -> Vec<Token> {
    let file = parse(text);
    let mut tokens = file.tokens(file.range());
    tokens.retain(|token| token.kind != TokenKind::Comment);
    tokens
}
