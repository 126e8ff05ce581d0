//! The formatter. It changes only the blanks between tokens, so no comment can be lost.
//!
//! [`layout`] reads the tree and says where lines may break; [`printer`] chooses. The output is
//! parsed again, and an item whose tree would differ is left as it was.

mod layout;
mod printer;

use std::mem::discriminant;

use filbert_syntax::{File, PlacedItem, TextRange, TextSize, Token, TokenKind, parse};

use crate::document::TextEdit;

/// After this many items have turned out to depend on their layout, the file is left alone.
const ATTEMPTS: usize = 8;

/// The edits that format a file, in order. Each replaces blanks with blanks.
pub fn format(file: &File) -> Vec<TextEdit> {
    let tokens = file.tokens(file.range());
    let is_broken = |item: &PlacedItem| {
        let first = file
            .problems
            .partition_point(|problem| problem.range.start() < item.start);
        file.problems
            .get(first)
            .is_some_and(|problem| problem.range.start() <= item.range().end())
    };
    let mut frozen: Vec<_> = file.items.iter().map(is_broken).collect();
    for _ in 0..ATTEMPTS {
        let edits =
            printer::print(&file.text, &tokens, &layout::plan(file, &tokens, &frozen));
        if edits.is_empty() {
            break;
        }
        let Some(item) =
            first_difference(file, &parse(&TextEdit::apply_all(&edits, &file.text)))
        else {
            return edits;
        };
        let Some(thawed) =
            (item..frozen.len()).chain(0..item).find(|&item| !frozen[item])
        else {
            break;
        };
        frozen[thawed] = true;
    }
    Vec::new()
}

/// The first item that differs in anything but blanks.
pub fn first_difference(before: &File, after: &File) -> Option<usize> {
    let [old, new] = [before, after].map(|file| file.tokens(file.range()));
    let words = |file: &File, tokens: &[Token]| -> Vec<_> {
        tokens
            .iter()
            .map(|token| file.text[token.range].trim_end().to_owned())
            .collect()
    };
    let (old_words, new_words) = (words(before, &old), words(after, &new));
    if old_words != new_words {
        let same = old_words
            .iter()
            .zip(&new_words)
            .take_while(|(old, new)| old == new)
            .count();
        let offset = old
            .get(same)
            .map_or(before.range().end(), |token| token.range.start());
        return Some(
            before
                .items
                .partition_point(|item| item.start <= offset)
                .saturating_sub(1),
        );
    }
    let differs = |&item: &usize| {
        after
            .items
            .get(item)
            .is_none_or(|other| shape(&before.items[item], &old) != shape(other, &new))
    };
    (0..before.items.len())
        .find(differs)
        .or((before.items.len() != after.items.len()).then(|| before.items.len() - 1))
}

/// The kind of each node, with the tokens that it spans.
fn shape(placed: &PlacedItem, tokens: &[Token]) -> impl PartialEq + use<> {
    let span = |range: TextRange| {
        let index = |offset: TextSize| {
            tokens.partition_point(|token| token.range.start() < offset + placed.start)
        };
        (!range.is_empty()).then(|| (index(range.start()), index(range.end())))
    };
    let item = &placed.item;
    (
        Vec::from_iter(
            item.exprs
                .values()
                .map(|expr| (discriminant(&expr.kind), span(expr.range))),
        ),
        Vec::from_iter(
            item.pats
                .values()
                .map(|pat| (discriminant(&pat.kind), span(pat.range))),
        ),
        Vec::from_iter(
            item.tys.values().map(|ty| (discriminant(&ty.kind), span(ty.range))),
        ),
    )
}

fn is_comment(token: &Token) -> bool {
    token.kind == TokenKind::Comment
}
