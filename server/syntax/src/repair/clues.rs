//! What the tokens ahead of a place say about a slip there.

use super::lexeme::{ATOM, Lexeme, OPERATOR};

/// How many lexemes ahead are consulted.
pub(super) const LOOKAHEAD: usize = 64;

/// The keywords that are ever taken to be lost or cut short.
const KEYWORDS: [&str; 9] =
    ["let", "type", "module", "fun", "typfun", "poly", "if", "case", "test"];

/// The openers that may have been deleted before the lexeme at `index`. In
/// `x > 0 then`, the `then` suggests an `if` before the `x`.
pub(super) fn lost_openers(lexemes: &[Lexeme], index: usize) -> &'static [&'static str] {
    let first = &lexemes[index];
    let before = index.checked_sub(1).map(|previous| lexemes[previous].symbol);
    if before == Some("=") && matches!(first.symbol, "let" | "type") {
        return &["{"];
    }

    let follows_delimiter = matches!(
        before,
        Some("=" | "->" | "=>" | "in" | "then" | "else" | "(" | "[" | "{" | "," | ";")
    );
    let starts_line = first.line == index;
    if !starts_line && !follows_delimiter {
        return &[];
    }
    openers_for(&lexemes[index..], starts_line || before == Some("="))
}

/// The opener that the lexeme at `index` may be the first letters of, as `le`
/// is in `le x = 1`.
pub(super) fn shortened_opener(lexemes: &[Lexeme], index: usize) -> Option<&'static str> {
    let [stub, next, ..] = &lexemes[index..] else { return None };
    let is_apart = stub.line == next.line && stub.range.end() < next.range.start();
    if !is_apart || !KEYWORDS.iter().any(|keyword| stub.is_stub_of(keyword)) {
        return None;
    }
    let openers = openers_for(&lexemes[index + 1..], true);

    // Only its first letters tell one of these from a `fun`.
    let like_fun: &[_] = if openers.contains(&"fun") { &["typfun", "poly"] } else { &[] };
    openers
        .iter()
        .chain(like_fun)
        .copied()
        .find(|opener| stub.is_stub_of(opener))
}

/// The openers that `phrase` may follow, by the first delimiter in it. The
/// parameters of a `fun` need no brackets, so it may have commas if `is_whole`.
fn openers_for(phrase: &[Lexeme], is_whole: bool) -> &'static [&'static str] {
    let first = &phrase[0];
    if !matches!(first.symbol, ATOM | "(" | "[" | "!" | "-") {
        return &[];
    }

    let mut is_annotated = false;
    for symbol in outside_brackets(phrase) {
        match symbol {
            ":" => is_annotated = true,
            // The arrow may as well be part of the type of a definition.
            "->" if is_annotated => return &["fun", "let"],
            "->" => return &["fun"],
            "=" if first.is_capitalized => {
                return &["type", "module"];
            }
            "=" => return &["let"],
            "=>" => return &["|"],
            "then" => return &["if"],
            "|" => return &["case"],
            "end" => return &["test"],
            "," if is_whole => {}
            ATOM | OPERATOR | "+" | "-" | "!" | ">" | "." | "::" => {}
            _ => break,
        }
    }
    &[]
}

/// Whether the lexeme at `index` is a keyword that is followed as a variable in
/// a pattern would be, as the `end` of `fun (start, end) ->` is.
pub(super) fn is_keyword_in_place_of_name(lexemes: &[Lexeme], index: usize) -> bool {
    let [word, next, ..] = &lexemes[index..] else { return false };
    word.symbol.starts_with(char::is_alphabetic)
        && word.line != index
        && word.line == next.line
        && matches!(next.symbol, "=" | "->" | "=>" | "," | ")" | "]" | ":" | "::")
}

/// The indentation of the next line, if the lexeme at `index` is a `,` or `;`
/// that ends its own.
pub(super) fn indent_after_separator(lexemes: &[Lexeme], index: usize) -> Option<usize> {
    let next = lexemes.get(index + 1)?;
    let is_trailing =
        matches!(lexemes[index].symbol, "," | ";") && next.line == index + 1;
    is_trailing.then_some(next.indent)
}

/// The first few symbols of `lexemes`, leaving out brackets and all that they
/// hold. They end at a bracket that closes an earlier one.
fn outside_brackets<'t>(lexemes: &[Lexeme<'t>]) -> impl Iterator<Item = &'t str> {
    let mut depth = 0_usize;
    let near = lexemes.iter().take(LOOKAHEAD);
    near.filter_map(move |lexeme| match lexeme.symbol {
        "(" | "[" => {
            depth += 1;
            None
        }
        ")" | "]" if depth > 0 => {
            depth -= 1;
            None
        }
        symbol => (depth == 0).then_some(symbol),
    })
}

/// Whether the lexeme at `index` is a variable that soon occurs again.
pub(super) fn recurs(lexemes: &[Lexeme], index: usize) -> bool {
    let Some(name) = lexemes[index].variable else { return false };
    let mut later = lexemes[index + 1..].iter().take(LOOKAHEAD);
    later.any(|lexeme| lexeme.variable == Some(name))
}
