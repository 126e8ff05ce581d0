//! The ranges of lines that an editor can fold away.
//!
//! They are the items, the larger forms inside them, and blocks of comments,
//! wherever one of those takes more than a line.

use std::{cmp::Reverse, ops::Range};

use filbert_statics::ProgramItem;
use filbert_syntax::{
    TextRange, Token, TokenKind,
    ast::{ExprKind, Item},
};

use crate::document::{Analysis, Lines, text::is_multiline};

/// A range of lines that can be folded.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    /// The first line, counted from 0.
    pub first: u32,
    /// The last line, which is part of the fold.
    pub last: u32,
    /// Whether the lines are a block of comments.
    pub is_comment: bool,
}

/// The folds of a file, in order of their first line.
pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    let mut folds = Vec::new();
    for item in &analysis.program.items {
        add_code_folds(&analysis.lines, item, &mut folds);
    }
    add_comment_folds(analysis, &mut folds);

    // An editor has one fold to a line, and the longest is the one to keep.
    folds.sort_by_key(|fold| (fold.first, Reverse(fold.last)));
    folds.dedup_by_key(|fold| fold.first);
    folds
}

/// Adds a fold for an item and for each foldable part of it.
fn add_code_folds(lines: &Lines, item: &ProgramItem, folds: &mut Vec<Fold>) {
    let syntax = &item.checked.syntax;
    let mut add = |range: TextRange| {
        // Looking for a line break is much quicker than finding two lines.
        if syntax.text.get(Range::<usize>::from(range)).is_some_and(is_multiline) {
            folds.push(Fold {
                first: lines.line(range.start() + item.start),
                last: lines.line(range.end() + item.start),
                is_comment: false,
            });
        }
    };
    add(TextRange::up_to(item.range().len()));
    for_each_foldable_part(syntax, add);
}

/// Visits the range, within an item, of each part that is worth folding.
fn for_each_foldable_part(syntax: &Item, mut visit: impl FnMut(TextRange)) {
    for expr in syntax.exprs.values() {
        match &expr.kind {
            ExprKind::Case { rules, .. } => {
                visit(expr.range);
                rules.iter().for_each(|rule| visit(rule.range));
            }
            ExprKind::Module(members) => {
                visit(expr.range);
                members.iter().for_each(|member| visit(member.range));
            }
            // A fold for the whole block would displace its first statement's.
            ExprKind::Block(statements, _) => {
                statements.iter().for_each(|statement| visit(statement.range));
            }
            ExprKind::List(_)
            | ExprKind::Parens(_)
            | ExprKind::Fun(..)
            | ExprKind::Test { .. } => visit(expr.range),
            _ => {}
        }
    }
}

/// Adds a fold for each block of comments on consecutive lines.
fn add_comment_folds(analysis: &Analysis, folds: &mut Vec<Fold>) {
    let lines = &analysis.lines;
    let file = &analysis.program.file;
    let is_same_block = |earlier: &Token, later: &Token| {
        earlier.kind == TokenKind::Comment
            && later.kind == TokenKind::Comment
            && lines.line(later.range.start()) <= lines.line(earlier.range.end()) + 1
    };

    for block in file.tokens(file.range()).chunk_by(is_same_block) {
        // Only comments are joined, so a block of two or more tokens is one of
        // comments.
        let [first, .., last] = block else { continue };
        let first = lines.line(first.range.start());
        let last = lines.line(last.range.end());
        if first < last {
            folds.push(Fold { first, last, is_comment: true });
        }
    }
}
