//! One pass from a text to its items, with as many parses as its derailments take.

use ropey::Rope;
use text_size::TextRange;
use tree_sitter::{InputEdit, Parser, Point, Tree};

use crate::{
    PlacedItem, SyntaxProblem,
    derailment::Derailment,
    lower::{ItemCache, Lowered, lower},
    tiles::Tiler,
};

pub(crate) struct Reading {
    /// Of the text as it is, whatever was patched to read it.
    pub tree: Tree,
    pub items: Vec<PlacedItem>,
    /// All of them, even those not worth a message, item by item in the order found.
    pub problems: Vec<SyntaxProblem>,
    /// Of just these items.
    pub cache: ItemCache,
    /// Whether a `{` is unclosed, so that how the text is read may depend on any part of it.
    pub has_open_brace: bool,
}

/// How many derailments of a text are mended. Each costs a parse.
pub(crate) fn attempts(len: usize) -> usize {
    ((2 << 20) / (len + 1)).clamp(2, 32)
}

/// `rope` holds the same text, and `old` has been edited to match it.
pub(crate) fn read(
    parser: &mut Parser,
    text: &str,
    rope: &Rope,
    old: Option<&Tree>,
    cache: &ItemCache,
) -> Reading {
    let whole = reparse(parser, text.as_bytes(), old);
    let (mut tree, mut patched) = (whole.clone(), None);
    let (mut strays, mut has_open_brace) = (Vec::new(), false);
    let mut attempts = attempts(text.len());
    let Lowered { items, problems, cache, open_brace } = loop {
        let mut tiler = Tiler::new(text, strays.clone());
        let pieces = tiler.file(tree.root_node());
        strays.extend(tiler.stray);
        let derailment = match tiler.stray.map(Derailment::Stray).or(tiler.open_brace) {
            Some(derailment) if attempts > 0 => derailment,
            // Lowering looks inside the closed tiles too.
            _ => match lower(tiler, pieces, cache) {
                Lowered { open_brace: Some(derailment), .. } if attempts > 0 => {
                    derailment
                }
                lowered => break lowered,
            },
        };
        attempts -= 1;
        has_open_brace |= matches!(derailment, Derailment::OpenBrace { .. });
        let bytes = patched.get_or_insert_with(|| text.as_bytes().to_vec());
        tree.edit(&overwriting(rope, derailment.patch(bytes)));
        tree = reparse(parser, bytes, Some(&tree));
    };
    has_open_brace |= open_brace.is_some();
    let strays = strays
        .into_iter()
        .map(|range| SyntaxProblem::stray(range, &text[range]));
    let mut problems: Vec<_> = strays.chain(problems).collect();
    problems.sort_by_cached_key(|problem| {
        let at = problem.range.start();
        let started = items.partition_point(|item| item.start <= at);
        (started, items.partition_point(|item| item.range().end() <= at))
    });
    Reading {
        tree: whole,
        items,
        problems,
        cache,
        has_open_brace,
    }
}

fn reparse(parser: &mut Parser, text: &[u8], old: Option<&Tree>) -> Tree {
    parser
        .parse(text, old)
        .expect("the parser has a language and is never cancelled")
}

fn overwriting(rope: &Rope, range: TextRange) -> InputEdit {
    let (start, end) = (range.start().into(), range.end().into());
    InputEdit {
        start_byte: start,
        old_end_byte: end,
        new_end_byte: end,
        start_position: point(rope, start),
        old_end_position: point(rope, end),
        new_end_position: point(rope, end),
    }
}

pub(crate) fn point(rope: &Rope, byte: usize) -> Point {
    let row = rope.byte_to_line(byte);
    Point { row, column: byte - rope.line_to_byte(row) }
}
