//! The result of parsing one version of a text.
//!
//! Items and problems are always up to date. The tree-sitter tree is not: it is
//! stale inside each window that has been reparsed since the last whole parse.
//! So the file keeps the trees of those windows too, and takes tokens from
//! whichever tree is current.

use text_size::{TextRange, TextSize};
use tree_sitter::Tree;

use crate::{
    placed_item::PlacedItem,
    problem::SyntaxProblem,
    tokens::{Token, tokens_in},
};

/// One version of a text, parsed.
#[derive(Debug)]
pub struct File {
    /// The text that was parsed.
    pub text: String,
    /// The top-level items in order. The last is the result, so there is always
    /// at least one.
    pub items: Vec<PlacedItem>,
    /// The problems that are worth a message, sorted by position.
    pub problems: Vec<SyntaxProblem>,
    /// The tree of the last whole parse, with its offsets moved by later edits.
    pub(super) tree: Tree,
    /// The trees that replace parts of `tree`. They do not overlap.
    pub(super) window_trees: Vec<WindowTree>,
}

/// The tree of a window, which was parsed alone.
#[derive(Clone, Debug)]
pub(super) struct WindowTree {
    /// Where the window now lies in the file.
    pub range: TextRange,
    /// The tree, whose offsets count from the start of the window.
    pub tree: Tree,
}

impl File {
    /// The tokens that touch `range`, comments included.
    pub fn tokens(&self, range: TextRange) -> Vec<Token> {
        let mut tokens = tokens_in(&self.tree, range);
        for window in &self.window_trees {
            window.replace_stale_tokens(&mut tokens, range);
        }
        tokens
    }

    /// The range of the whole text.
    pub fn range(&self) -> TextRange {
        TextRange::up_to(TextSize::of(&self.text))
    }

    /// Whether the grammar took the text without tree-sitter's own error
    /// recovery. It is meant to take every text so.
    pub fn is_total(&self) -> bool {
        let has_error = |tree: &Tree| tree.root_node().has_error();
        !has_error(&self.tree)
            && !self.window_trees.iter().any(|window| has_error(&window.tree))
    }
}

impl WindowTree {
    /// Replaces those of `tokens` that lie in the window with the window's own
    /// tokens that touch `range`.
    fn replace_stale_tokens(&self, tokens: &mut Vec<Token>, range: TextRange) {
        let Some(overlap) = self.range.intersect(range) else { return };
        let start = self.range.start();
        let mut current = tokens_in(&self.tree, overlap - start);
        for token in &mut current {
            token.range += start;
        }

        let stale_start = tokens.partition_point(|token| token.range.end() <= start);
        let stale_end =
            tokens.partition_point(|token| token.range.start() < self.range.end());
        tokens.splice(stale_start..stale_end, current);
    }
}
