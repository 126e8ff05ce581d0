//! Markdown in which the user's text cannot act as markup.

use filbert_ide::{hover::Block, text::inert};
use tower_lsp::lsp_types::{MarkupContent, MarkupKind};

pub fn content(blocks: &[Block], is_markdown: bool) -> MarkupContent {
    let render = |block: &Block| match block {
        Block::Code(code) if is_markdown => fenced(code),
        Block::Text(text) if is_markdown => escaped(text),
        Block::Code(text) | Block::Text(text) => text.clone(),
    };
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent {
        kind,
        value: blocks.iter().map(render).collect::<Vec<_>>().join("\n\n"),
    }
}

fn fenced(code: &str) -> String {
    let fence =
        "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}hazel\n{code}\n{fence}")
}

/// Keeps code between single backticks, and escapes the rest.
fn escaped(text: &str) -> String {
    let escape = |part: &str| -> String {
        part.chars()
            .flat_map(|c| {
                "\\`*_[]<>#&~|$".contains(c).then_some('\\').into_iter().chain([c])
            })
            .collect()
    };
    if text.contains("``") || text.matches('`').count() % 2 == 1 {
        return escape(text);
    }
    text.split('`')
        .enumerate()
        .map(
            |(index, part)| {
                if index % 2 == 1 { format!("`{part}`") } else { escape(part) }
            },
        )
        .collect()
}

/// Some editors turn `[text](target)` in a plain message into a link.
pub fn unlinked(text: &str) -> String {
    inert(text).replace("](", "]\u{200b}(")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_the_users_text_stays_text() {
        let blocks =
            [Block::Code("\"``` <b>\"".into()), Block::Text("![x](y) and `a*b`".into())];
        assert_eq!(
            content(&blocks, true).value,
            "````hazel\n\"``` <b>\"\n````\n\n!\\[x\\](y) and `a*b`"
        );
        assert!(!unlinked("[run](command:x)").contains("]("));
    }
}
