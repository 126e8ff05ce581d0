//! Completion never gets in the way of someone who types a program key by key,
//! even in an editor that accepts the first entry at Enter.

use filbert_ide::{Document, TextEdit, TextSize, Units, completion::complete};
use filbert_syntax::{Token, TokenKind, parse};

use crate::support::{examples, offset};

/// How many words of the examples must have completions, so that the test
/// cannot pass by offering none.
const LEAST_LISTS: usize = 250;

#[test]
fn accepting_the_first_completion_of_a_finished_word_changes_nothing() {
    let mut lists = 0;
    for text in examples() {
        let file = parse(&text);
        let mut document = Document::new("", Units::Utf16);
        let mut typed = TextSize::new(0);
        for token in file.tokens(file.range()) {
            for cursor in cursors_in(&text, token) {
                let keys = &text[typed.into()..cursor.into()];
                document.edit(&TextEdit::insert(typed, keys));
                typed = cursor;

                let items = complete(&document.analyze(), None, cursor).items;
                let Some(first) = items.first() else { continue };
                let inserted = first.snippet.unwrap_or(&first.label);
                let so_far = &text[..cursor.into()];
                assert_eq!(inserted, &text[token.range], "after typing\n{so_far}");
                lists += 1;
            }
        }
    }
    assert!(lists >= LEAST_LISTS, "only {lists} words had completions");
}

/// The cursor at the end of a word, or each cursor in a comment or a literal.
fn cursors_in(text: &str, token: Token) -> Vec<TextSize> {
    match token.kind {
        // Until its `=` is typed, a new label cannot be told from a variable.
        TokenKind::Name if text[token.range.end().into()..].starts_with('=') => {
            Vec::new()
        }
        TokenKind::Name | TokenKind::Keyword | TokenKind::Constant => {
            vec![token.range.end()]
        }
        TokenKind::Comment | TokenKind::String | TokenKind::Number => {
            let ends = text[token.range].char_indices().map(|(at, c)| at + c.len_utf8());
            ends.map(|end| token.range.start() + offset(end)).collect()
        }
        _ => Vec::new(),
    }
}
