//! Checks that two files differ only in their blanks.
//!
//! Equal tokens are not enough: the parser ends an unclosed form by its
//! indentation, so moving a token can change the tree. The trees are compared
//! too, with positions counted in tokens, which formatting does not move.

use std::{
    mem::{Discriminant, discriminant},
    ops::Range,
};

use filbert_syntax::{
    File, PlacedItem, TextRange, TextSize, Token,
    ast::{ExprKind, PatKind, TyKind},
};

/// The index of the first item of `before` that differs from `after` in
/// anything but blanks, if there is one.
pub fn first_difference(before: &File, after: &File) -> Option<usize> {
    let old = Tokenized::new(before);
    let new = Tokenized::new(after);
    item_with_other_tokens(&old, &new).or_else(|| item_with_other_tree(&old, &new))
}

/// A file with all its tokens, comments included.
struct Tokenized<'a> {
    file: &'a File,
    tokens: Vec<Token>,
}

impl<'a> Tokenized<'a> {
    fn new(file: &'a File) -> Self {
        Self { file, tokens: file.tokens(file.range()) }
    }

    /// The text of each token, less any blanks that an unclosed token ends in.
    fn texts(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().map(|token| self.file.text[token.range].trim_end())
    }
}

/// The item of `old` that holds the first token in which the files differ.
fn item_with_other_tokens(old: &Tokenized, new: &Tokenized) -> Option<usize> {
    let pairs = old.texts().zip(new.texts());
    let agreeing = pairs.take_while(|(old, new)| old == new).count();
    if agreeing == old.tokens.len() && agreeing == new.tokens.len() {
        return None;
    }

    let offset = match old.tokens.get(agreeing) {
        Some(token) => token.range.start(),
        None => old.file.range().end(),
    };
    let items_begun = old.file.items.partition_point(|item| item.start <= offset);
    Some(items_begun.saturating_sub(1))
}

/// The first item of `old` that is parsed differently in `new`.
fn item_with_other_tree(old: &Tokenized, new: &Tokenized) -> Option<usize> {
    for (index, old_item) in old.file.items.iter().enumerate() {
        let Some(new_item) = new.file.items.get(index) else { return Some(index) };
        if Skeleton::of(old_item, &old.tokens) != Skeleton::of(new_item, &new.tokens) {
            return Some(index);
        }
    }

    // Extra items in `new` can only have come out of the last item of `old`.
    let count = old.file.items.len();
    (new.file.items.len() != count).then(|| count - 1)
}

/// What formatting must keep of an item's tree.
#[derive(PartialEq)]
struct Skeleton {
    expressions: Vec<SkeletonNode<Discriminant<ExprKind>>>,
    patterns: Vec<SkeletonNode<Discriminant<PatKind>>>,
    types: Vec<SkeletonNode<Discriminant<TyKind>>>,
}

#[derive(PartialEq)]
struct SkeletonNode<Kind> {
    kind: Kind,
    /// The indexes of the tokens that the node spans. A node that has no text,
    /// such as an implicit hole, has none.
    tokens: Option<Range<usize>>,
}

impl Skeleton {
    fn of(placed: &PlacedItem, tokens: &[Token]) -> Self {
        let item = &placed.item;
        let span = |range| token_span(range, placed.start, tokens);

        let expressions = item.exprs.values().map(|expr| SkeletonNode {
            kind: discriminant(&expr.kind),
            tokens: span(expr.range),
        });
        let patterns = item.pats.values().map(|pat| SkeletonNode {
            kind: discriminant(&pat.kind),
            tokens: span(pat.range),
        });
        let types = item.tys.values().map(|ty| SkeletonNode {
            kind: discriminant(&ty.kind),
            tokens: span(ty.range),
        });
        Self {
            expressions: expressions.collect(),
            patterns: patterns.collect(),
            types: types.collect(),
        }
    }
}

/// The indexes of the tokens in a range that counts from `item_start`, unless
/// the range is empty.
fn token_span(
    range: TextRange,
    item_start: TextSize,
    tokens: &[Token],
) -> Option<Range<usize>> {
    if range.is_empty() {
        return None;
    }
    let token_at = |offset: TextSize| {
        tokens.partition_point(|token| token.range.start() < item_start + offset)
    };
    Some(token_at(range.start())..token_at(range.end()))
}
