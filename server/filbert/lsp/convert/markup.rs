//! Writes hovers and messages so that a program's text cannot act as markup.
//!
//! A comment such as `# ![x](https://…) #` is to be shown as it is, and must
//! not become an image or a link. So each word that could act as markup is
//! written as code. An escape would do in Markdown itself, but Neovim shows the
//! backslash, whereas it hides the backticks.

use filbert_ide::{hover::Block, text::inert};
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

use crate::lsp::profile::ClientProfile;

/// The characters that can start markup inside a line, in some editor. An
/// underscore can too, but not in the middle of a word.
const SPECIAL_CHARACTERS: &str = "\\`*[]<>#&~|$@";

/// What makes some editors take a bare word for a link.
const LINK_SIGNS: [&str; 2] = ["://", "www."];

/// The fewest backticks that Markdown takes for the fence of a code block.
const SHORTEST_FENCE: usize = 3;

/// The blocks of a hover as paragraphs of Markdown or of plain text.
pub fn content(blocks: &[Block], kind: MarkupKind) -> MarkupContent {
    let paragraphs: Vec<_> = blocks.iter().map(|block| paragraph(block, &kind)).collect();
    MarkupContent { kind, value: paragraphs.join("\n\n") }
}

/// The description of a completion or a signature. `takes_markdown` says
/// whether the client has announced Markdown for that kind of description.
pub fn documentation(
    text: &str,
    takes_markdown: bool,
    profile: ClientProfile,
) -> Documentation {
    if takes_markdown {
        let kind = MarkupKind::Markdown;
        Documentation::MarkupContent(MarkupContent { kind, value: prose(text) })
    } else if profile.markdown_hover {
        // A client that knows Markdown may read plain text as that too, as
        // Helix does. If it does not, a few backticks do no harm.
        Documentation::String(prose(text))
    } else {
        Documentation::String(inert(text).into())
    }
}

/// A plain message in which `[text](target)` is not a link, as some editors
/// would make it. A space of no width parts the brackets.
pub fn without_links(text: &str) -> String {
    inert(text).replace("](", "]\u{200b}(")
}

fn paragraph(block: &Block, kind: &MarkupKind) -> String {
    match (kind, block) {
        (MarkupKind::Markdown, Block::Code(code)) => code_block(&inert_lines(code)),
        (MarkupKind::Markdown, Block::Text(text)) => prose(text),
        (MarkupKind::PlainText, Block::Code(code)) => inert_lines(code),
        (MarkupKind::PlainText, Block::Text(text)) => inert(text).into(),
    }
}

fn inert_lines(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(inert).collect();
    lines.join("\n")
}

fn code_block(code: &str) -> String {
    // The fence is longer than any row of backticks that could close it early.
    let longest_row = rows_of_backticks(code).max().unwrap_or(0);
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_row + 1));
    format!("{fence}hazel\n{code}\n{fence}")
}

fn code_span(code: &str) -> String {
    // Only a row of exactly as many backticks closes a span.
    let mut length = 1;
    while rows_of_backticks(code).any(|row| row == length) {
        length += 1;
    }
    let fence = "`".repeat(length);
    let padding = if code.starts_with('`') || code.ends_with('`') { " " } else { "" };
    format!("{fence}{padding}{code}{padding}{fence}")
}

/// The length of each row of backticks in a text.
fn rows_of_backticks(text: &str) -> impl Iterator<Item = usize> {
    text.split(|c| c != '`').map(str::len)
}

/// Markdown for a text in which backticks mark code, and nothing else is meant
/// as markup.
fn prose(text: &str) -> String {
    let text = inert(text);
    // Unless the backticks form simple pairs, they are text like the rest.
    let marks_code = text.matches('`').count().is_multiple_of(2) && !text.contains("``");

    let mut markdown = Vec::new();
    for word in words(&text, marks_code) {
        let opens_block = markdown.is_empty() && is_block_marker(word);
        markdown.push(if marks_code && word.contains('`') {
            word_with_code(word)
        } else if opens_block || is_markup(word) {
            code_span(word)
        } else {
            word.into()
        });
    }
    markdown.join(" ")
}

/// Splits a text at its blanks, apart from those inside code.
fn words(text: &str, marks_code: bool) -> impl Iterator<Item = &str> {
    let mut is_in_code = false;
    let parts = text.split(move |c: char| {
        is_in_code ^= marks_code && c == '`';
        c.is_whitespace() && !is_in_code
    });
    parts.filter(|word| !word.is_empty())
}

/// Markdown for a word with code in it, such as ``(`a + b`),``.
fn word_with_code(word: &str) -> String {
    // Two spans side by side would run together, so the word becomes one.
    let mut outside_code = word.split('`').step_by(2);
    if outside_code.any(is_markup) {
        code_span(&word.replace('`', ""))
    } else {
        word.into()
    }
}

/// Whether a word could act as markup wherever it stands.
fn is_markup(word: &str) -> bool {
    let lower_case = word.to_ascii_lowercase();
    word.contains(|c| SPECIAL_CHARACTERS.contains(c))
        || LINK_SIGNS.iter().any(|sign| lower_case.contains(sign))
        || has_outer_underscore(word)
}

/// Whether a word has an underscore that is not between two letters or digits.
fn has_outer_underscore(word: &str) -> bool {
    word.match_indices('_').any(|(index, _)| {
        let follows_letter = word[..index].ends_with(char::is_alphanumeric);
        let precedes_letter = word[index + 1..].starts_with(char::is_alphanumeric);
        !(follows_letter && precedes_letter)
    })
}

/// Whether a word would start a list or a rule, if a line started with it.
fn is_block_marker(word: &str) -> bool {
    let is_numbering = word
        .strip_suffix(['.', ')'])
        .is_some_and(|number| number.chars().all(|c| c.is_ascii_digit()));
    is_numbering || word.chars().all(|c| "-+=".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_stays_in_its_block_and_gives_no_orders() {
        let blocks = [Block::Code("\"``` <b>\"\na\u{202e}b".into())];
        assert_eq!(
            content(&blocks, MarkupKind::Markdown).value,
            "````hazel\n\"``` <b>\"\na\\u{202e}b\n````"
        );
    }

    #[test]
    fn plain_words_are_left_alone() {
        for text in ["snake_case", "It is 1. Or - not!", "Expected `[Int] -> a*b`."] {
            assert_eq!(prose(text), text);
        }
    }

    #[test]
    fn words_that_could_be_markup_become_code() {
        let cases = [
            ("w*h*2, see <notes>", "`w*h*2,` see `<notes>`"),
            ("_a_ __b__ ~~c~~", "`_a_` `__b__` `~~c~~`"),
            ("![x](y) &amp; a\\", "`![x](y)` `&amp;` `a\\`"),
            ("http://a.b WWW.a.b a@b.c", "`http://a.b` `WWW.a.b` `a@b.c`"),
            ("---", "`---`"),
            ("- - -", "`-` - -"),
            ("    + a", "`+` a"),
            ("12) a", "`12)` a"),
            ("> a", "`>` a"),
            ("*`a b`*", "`*a b*`"),
            ("a ` <b>", "a `` ` `` `<b>`"),
            ("```a", "` ```a `"),
            ("a\u{1b}b", "`a\\u{1b}b`"),
        ];
        for (text, markdown) in cases {
            assert_eq!(prose(text), markdown);
        }
    }

    #[test]
    fn a_message_holds_no_link() {
        assert_eq!(without_links("[run](command:x)"), "[run]\u{200b}(command:x)");
    }
}
