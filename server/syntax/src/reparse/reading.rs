//! Takes a text, or a window of one, to its items: parses, tiles and lowers it.
//!
//! That usually takes one parse. When the parser turns out to have misread the
//! text, the slip is masked and the text is parsed again, one slip at a time.

use ropey::Rope;
use text_size::TextRange;
use tree_sitter::{InputEdit, Parser, Point, Tree};

use crate::{
    lower::{
        cache::ItemCache,
        items::{Lowered, lower},
    },
    placed_item::PlacedItem,
    problem::{SyntaxProblem, wording},
    repair::{misreading::Misreading, tiler::Tiler},
};

/// About how many bytes may be parsed again in all to mask misreadings. It
/// bounds the delay that a long text full of slips can cause.
const MASKING_BUDGET_BYTES: usize = 2 << 20;

/// How many misreadings are masked however long the text, so that a slip or two
/// never spoil it.
const MIN_MASKS: usize = 2;

/// How many misreadings are masked however short the text. One with more is
/// hardly a program.
const MAX_MASKS: usize = 32;

/// Everything that one text was read as. Offsets count from its own start.
pub(super) struct Reading {
    /// The tree of the real text, with nothing masked.
    pub tree: Tree,
    pub items: Vec<PlacedItem>,
    /// Every problem, even those not worth a message. They come item by item,
    /// and within an item in the order found.
    pub problems: Vec<SyntaxProblem>,
    /// A cache that holds just the items of this reading.
    pub cache: ItemCache,
    /// Whether an unclosed `{` has swallowed an outdented line. Then how the
    /// text is read may depend on any part of it.
    pub has_open_brace: bool,
}

/// Reads `text`, taking from `cache` the items that have not changed. `rope`
/// holds the same text, and `old_tree` has been edited to match it.
pub(super) fn read(
    parser: &mut Parser,
    text: &str,
    rope: &Rope,
    old_tree: Option<&Tree>,
    cache: &ItemCache,
) -> Reading {
    let real_tree = run_parser(parser, text.as_bytes(), old_tree);

    let mut tree = real_tree.clone();
    let mut masked_text = None;
    let mut masks_left = mask_limit(text.len());
    let mut strays = Vec::new();
    let mut has_open_brace = false;
    let lowered = loop {
        let mut tiler = Tiler::new(text);
        let top_level = tiler.top_level(tree.root_node());

        // The strays of earlier rounds are masked in this tree. The one found
        // now is not, but is reported even if no masks are left.
        let masked_count = strays.len();
        strays.extend(tiler.first_stray);

        let misreading = match tiler.misreading() {
            Some(misreading) if masks_left > 0 => misreading,
            _ => {
                // Lowering unfolds the closed tiles, and may find an unclosed
                // brace inside one.
                let lowered = lower(tiler, top_level, &strays[..masked_count], cache);
                match lowered.open_brace {
                    Some(misreading) if masks_left > 0 => misreading,
                    _ => break lowered,
                }
            }
        };
        masks_left -= 1;
        if let Misreading::OpenBrace { .. } = misreading {
            has_open_brace = true;
        }

        // The text is copied only once there is something to mask.
        let bytes = masked_text.get_or_insert_with(|| text.as_bytes().to_vec());
        let masked = misreading.mask(bytes);
        tree.edit(&edit_in_place(rope, masked));
        tree = run_parser(parser, bytes, Some(&tree));
    };

    let Lowered { items, problems, cache, open_brace } = lowered;
    let strays = strays.into_iter().map(|range| wording::stray(range, &text[range]));
    let mut problems: Vec<_> = strays.chain(problems).collect();
    sort_by_item(&mut problems, &items);
    Reading {
        tree: real_tree,
        items,
        problems,
        cache,
        has_open_brace: has_open_brace || open_brace.is_some(),
    }
}

/// How many misreadings are masked in a text of `len` bytes. Each costs a
/// parse.
pub(super) fn mask_limit(len: usize) -> usize {
    (MASKING_BUDGET_BYTES / (len + 1)).clamp(MIN_MASKS, MAX_MASKS)
}

/// Groups problems by the item, or the space between two items, in which they
/// start. Each group keeps its order.
fn sort_by_item(problems: &mut [SyntaxProblem], items: &[PlacedItem]) {
    problems.sort_by_cached_key(|problem| {
        let at = problem.range.start();
        let items_started = items.partition_point(|item| item.start <= at);
        let items_ended = items.partition_point(|item| item.range().end() <= at);
        (items_started, items_ended)
    });
}

fn run_parser(parser: &mut Parser, text: &[u8], old_tree: Option<&Tree>) -> Tree {
    parser
        .parse(text, old_tree)
        .expect("the parser has a language and is never cancelled")
}

/// Tells tree-sitter that the bytes in `range` have changed, but not their
/// number.
fn edit_in_place(rope: &Rope, range: TextRange) -> InputEdit {
    let start = range.start().into();
    let end = range.end().into();
    InputEdit {
        start_byte: start,
        old_end_byte: end,
        new_end_byte: end,
        start_position: point_at(rope, start),
        old_end_position: point_at(rope, end),
        new_end_position: point_at(rope, end),
    }
}

/// The row and the column in bytes of an offset, as tree-sitter wants them.
pub(super) fn point_at(rope: &Rope, byte: usize) -> Point {
    let row = rope.byte_to_line(byte);
    Point { row, column: byte - rope.line_to_byte(row) }
}
