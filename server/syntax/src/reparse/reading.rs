//! Takes a text, or a window of one, to its items: parses, tiles and lowers it.
//!
//! A text whose delimiters match takes one parse. Any other is repaired, and
//! its patched text takes a second.

use ropey::Rope;
use text_size::{TextRange, TextSize};
use tree_sitter::{InputEdit, Parser, Point, Tree};

use crate::{
    lower::{
        cache::ItemCache,
        items::{Lowered, lower},
    },
    placed_item::PlacedItem,
    problem::SyntaxProblem,
    repair::{
        patch::Patch,
        regions::{self, Region},
    },
    tiles::{node::is_top_level_matched, tiler::Tiler},
    tokens::{Token, tokens_in},
};

/// How many changes of a patch a tree is told of, so that it can be reused.
/// Each may walk the whole depth of the tree, and unclosed tiles make it deep.
const MAX_TREE_EDITS: usize = 32;

/// Everything that one text was read as. Offsets count from its own start.
pub(super) struct Reading {
    /// The tree of the real text, with no patch.
    pub tree: Tree,
    pub items: Vec<PlacedItem>,
    /// Every problem, even those not worth a message. They come item by item,
    /// and within an item in the order found.
    pub problems: Vec<SyntaxProblem>,
    /// A cache that holds just the items of this reading.
    pub cache: ItemCache,
    /// The parts of the text that were repaired, in order.
    pub regions: Vec<Region>,
    /// Whether any later text may close a tile: a `hint` that lacks its `test`,
    /// or one that the patch has failed to close. Then no part of the text can
    /// be read alone.
    pub is_entangled: bool,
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
    let tree = run_parser(parser, text, old_tree);
    let lower_unpatched =
        || lower(Tiler::new(text, &Patch::default(), text), &tree, cache);

    // Only lowering looks inside the tiles, so it is what finds most slips.
    let unpatched = is_top_level_matched(&tree).then(lower_unpatched);
    let (patch, regions) = match &unpatched {
        Some(lowered) if lowered.problems.is_empty() => Default::default(),
        _ => repair(parser, text, &tree),
    };

    let (lowered, is_matched) = match unpatched {
        Some(lowered) if patch.is_empty() => (lowered, true),
        _ => {
            let patched_text = patch.apply(text);
            let edited_tree = edited(&tree, &patch, rope);
            let patched_tree = run_parser(parser, &patched_text, edited_tree.as_ref());
            let tiler = Tiler::new(text, &patch, &patched_text);
            (lower(tiler, &patched_tree, cache), is_top_level_matched(&patched_tree))
        }
    };

    let Lowered { items, mut problems, cache } = lowered;
    sort_by_item(&mut problems, &items);
    let is_entangled = !is_matched || regions.iter().any(|region| region.awaits_test);
    Reading {
        tree,
        items,
        problems,
        cache,
        regions,
        is_entangled,
    }
}

/// The patch for `text`, whose tree is `tree`, and the regions that it lies in.
fn repair(parser: &mut Parser, text: &str, tree: &Tree) -> (Patch, Vec<Region>) {
    let tokens = tokens_in(tree, TextRange::up_to(TextSize::of(text)));
    regions::repair(text, &tokens, |part| {
        let tree = run_parser(parser, &text[part], None);
        let tokens = tokens_in(&tree, TextRange::up_to(part.len())).into_iter();
        tokens
            .map(|token| Token { range: token.range + part.start(), ..token })
            .collect()
    })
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

fn run_parser(parser: &mut Parser, text: &str, old_tree: Option<&Tree>) -> Tree {
    parser
        .parse(text, old_tree)
        .expect("the parser has a language and is never cancelled")
}

/// `tree`, once it has been told of `patch`, unless that would take too long.
/// `rope` holds the real text.
fn edited(tree: &Tree, patch: &Patch, rope: &Rope) -> Option<Tree> {
    if patch.strays.len() + patch.insertions.len() > MAX_TREE_EDITS {
        return None;
    }
    let mut tree = tree.clone();
    for &stray in &patch.strays {
        tree.edit(&edit_within_line(rope, stray, stray.len().into()));
    }
    // Going backwards leaves each earlier offset as it is in the real text.
    for insertion in patch.insertions.iter().rev() {
        let place = TextRange::empty(insertion.at);
        tree.edit(&edit_within_line(rope, place, insertion.text.len()));
    }
    Some(tree)
}

/// The edit that replaces `range` with `len` bytes. Neither has a line break.
fn edit_within_line(rope: &Rope, range: TextRange, len: usize) -> InputEdit {
    let start_byte = range.start().into();
    let start = point_at(rope, start_byte);
    InputEdit {
        start_byte,
        old_end_byte: range.end().into(),
        new_end_byte: start_byte + len,
        start_position: start,
        old_end_position: point_at(rope, range.end().into()),
        new_end_position: Point { column: start.column + len, ..start },
    }
}

/// The row and the column in bytes of an offset, as tree-sitter wants them.
pub(super) fn point_at(rope: &Rope, byte: usize) -> Point {
    let row = rope.byte_to_line(byte);
    Point { row, column: byte - rope.line_to_byte(row) }
}
