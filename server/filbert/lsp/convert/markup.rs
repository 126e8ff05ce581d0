//! Writes hovers and messages so that a program's text cannot act as markup.
//!
//! A string such as `"![x](https://…)"` is a value to be shown as it is, and
//! must not become an image or a link.

use filbert_ide::{hover::Block, text::inert};
use tower_lsp::lsp_types::{MarkupContent, MarkupKind};

/// The characters that can start markup inside a line, in some editor.
const SPECIAL_CHARACTERS: &str = "\\`*_[]<>#&~|$";

/// The fewest backticks that Markdown takes for the fence of a code block.
const SHORTEST_FENCE: usize = 3;

/// The blocks of a hover as paragraphs of Markdown or of plain text.
pub fn content(blocks: &[Block], kind: MarkupKind) -> MarkupContent {
    let paragraphs: Vec<_> = blocks.iter().map(|block| paragraph(block, &kind)).collect();
    MarkupContent { kind, value: paragraphs.join("\n\n") }
}

/// A plain message in which `[text](target)` is not a link, as some editors
/// would make it. A space of no width parts the brackets.
pub fn without_links(text: &str) -> String {
    inert(text).replace("](", "]\u{200b}(")
}

fn paragraph(block: &Block, kind: &MarkupKind) -> String {
    match (kind, block) {
        (MarkupKind::Markdown, Block::Code(code)) => code_block(code),
        (MarkupKind::Markdown, Block::Text(text)) => prose(text),
        (MarkupKind::PlainText, Block::Code(text) | Block::Text(text)) => text.clone(),
    }
}

fn code_block(code: &str) -> String {
    // The fence is longer than any row of backticks that could close it early.
    let longest_row = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_row + 1));
    format!("{fence}hazel\n{code}\n{fence}")
}

/// Markdown for a text in which backticks mark code, and nothing else is meant
/// as markup.
fn prose(text: &str) -> String {
    // Unless the backticks form simple pairs, an editor might not take for code
    // what is taken for code below.
    let has_stray_backtick = !text.matches('`').count().is_multiple_of(2);
    if has_stray_backtick || text.contains("``") {
        return escape(text);
    }

    let mut markdown = String::new();
    let mut is_code = false;
    for part in text.split('`') {
        markdown += &if is_code { format!("`{part}`") } else { escape(part) };
        is_code = !is_code;
    }
    markdown
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if SPECIAL_CHARACTERS.contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_the_users_text_stays_text() {
        let blocks =
            [Block::Code("\"``` <b>\"".into()), Block::Text("![x](y) and `a*b`".into())];
        assert_eq!(
            content(&blocks, MarkupKind::Markdown).value,
            "````hazel\n\"``` <b>\"\n````\n\n!\\[x\\](y) and `a*b`"
        );
    }

    #[test]
    fn a_message_holds_no_link() {
        assert_eq!(without_links("[run](command:x)"), "[run]\u{200b}(command:x)");
    }
}
