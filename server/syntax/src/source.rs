//! A text under edit, and its parse.

use std::sync::Arc;

use ropey::Rope;
use text_size::{TextRange, TextSize};
use tree_sitter::{InputEdit, Language, Parser, Tree};

use crate::{
    SyntaxProblem, Token,
    ast::Item,
    lower::ItemCache,
    problem::without_cascades,
    reading::{Reading, point, read},
    tokens::tokens_in,
    window::{Damage, Kept, Patch, Window},
};

/// One version of a text, parsed.
#[derive(Debug)]
pub struct File {
    pub text: String,
    /// Never empty: the last is the result.
    pub items: Vec<PlacedItem>,
    pub problems: Vec<SyntaxProblem>,
    tree: Tree,
    patches: Vec<Patch>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlacedItem {
    pub start: TextSize,
    pub item: Arc<Item>,
}

impl PlacedItem {
    pub fn range(&self) -> TextRange {
        TextRange::at(self.start, TextSize::of(&*self.item.text))
    }
}

impl File {
    /// The tokens that touch `range`, comments included.
    pub fn tokens(&self, range: TextRange) -> Vec<Token> {
        let mut tokens = tokens_in(&self.tree, range);
        for patch in &self.patches {
            let Some(part) = patch.range.intersect(range) else { continue };
            let own = tokens_in(&patch.tree, part - patch.range.start()).into_iter();
            let stale = tokens
                .partition_point(|token| token.range.end() <= patch.range.start())
                ..tokens.partition_point(|token| token.range.start() < patch.range.end());
            tokens.splice(
                stale,
                own.map(|token| Token {
                    range: token.range + patch.range.start(),
                    ..token
                }),
            );
        }
        tokens
    }

    pub fn range(&self) -> TextRange {
        TextRange::up_to(TextSize::of(&self.text))
    }

    /// Whether the grammar took the text without tree-sitter's own error recovery.
    pub fn is_total(&self) -> bool {
        self.patches
            .iter()
            .map(|patch| &patch.tree)
            .chain([&self.tree])
            .all(|tree| !tree.root_node().has_error())
    }
}

/// Parses a text once.
pub fn parse(text: &str) -> File {
    Source::new(text).parse()
}

/// Reparses incrementally. Items whose text has not changed come back as the same `Arc`.
pub struct Source {
    rope: Rope,
    parser: Parser,
    tree: Option<Tree>,
    cache: ItemCache,
    kept: Kept,
    damage: Option<Damage>,
}

impl Source {
    pub fn new(text: &str) -> Self {
        let mut parser = Parser::new();
        let language = Language::new(tree_sitter_hazel::LANGUAGE);
        parser
            .set_language(&language)
            .expect("the grammar was generated for this tree-sitter");
        Self {
            rope: Rope::from_str(text),
            parser,
            tree: None,
            cache: ItemCache::default(),
            kept: Kept::default(),
            damage: None,
        }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// Replaces a range, which is cut to the text and moved back to character boundaries.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        let rope = &mut self.rope;
        let [start, end] = [range.start(), range.end()]
            .map(|offset| rope.byte_to_char(usize::from(offset).min(rope.len_bytes())));
        let (start_byte, old_end_byte) =
            (rope.char_to_byte(start), rope.char_to_byte(end));
        let (start_position, old_end_position) =
            (point(rope, start_byte), point(rope, old_end_byte));
        rope.remove(start..end);
        rope.insert(start, text);
        let new_end_byte = start_byte + text.len();
        let damage = Damage {
            old: TextRange::new((start_byte as u32).into(), (old_end_byte as u32).into()),
            new_len: TextSize::of(text),
        };
        self.damage = Some(self.damage.map_or(damage, |earlier| earlier.then(damage)));
        if let Some(tree) = &mut self.tree {
            tree.edit(&InputEdit {
                start_byte,
                old_end_byte,
                new_end_byte,
                start_position,
                old_end_position,
                new_end_position: point(rope, new_end_byte),
            });
        }
    }

    pub fn parse(&mut self) -> File {
        let text = String::from(&self.rope);
        let tree = match self.tree.clone() {
            Some(tree) if self.parse_window(&text).is_some() => tree,
            old => self.parse_whole(&text, old.as_ref()),
        };
        let Kept { items, patches, problems, .. } = &self.kept;
        let problems = without_cascades(problems.clone(), &text, items);
        File {
            text,
            items: items.clone(),
            problems,
            tree,
            patches: patches.clone(),
        }
    }

    fn parse_whole(&mut self, text: &str, old: Option<&Tree>) -> Tree {
        let Reading { tree, items, problems, cache, has_open_brace } =
            read(&mut self.parser, text, &self.rope, old, &self.cache);
        let len = TextSize::of(text);
        self.kept = Kept {
            items,
            patches: Vec::new(),
            problems,
            has_open_brace,
            len,
        };
        (self.cache, self.damage) = (cache, None);
        self.tree.insert(tree).clone()
    }

    /// None if more than a few items need reparsing.
    fn parse_window(&mut self, text: &str) -> Option<()> {
        let damage = self.damage.take()?;
        let (window, part) =
            Window::candidates(damage, &self.kept, text).find_map(|window| {
                let inside = &text[window.new];
                let part =
                    read(&mut self.parser, inside, &inside.into(), None, &self.cache);
                window
                    .stands_alone(&self.kept, inside, &part)
                    .then_some((window, part))
            })?;
        let gone = window.splice(&mut self.kept, &part);
        self.cache.replace(&gone, part.cache);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distant_slip_does_not_widen_the_window() {
        let sound = "let a = 1 in\n".repeat(5);
        for slip in ["let b = 1 2 in\n", "let b = (1 +\n", "let b = 1) in\n", "# b\n"] {
            for text in
                [format!("{slip}{sound}?;\n{sound}"), format!("{sound}?;\n{sound}{slip}")]
            {
                let mut source = Source::new(&text);
                source.parse();
                let hole = TextSize::new(text.find('?').unwrap() as u32);
                source.edit(TextRange::at(hole, 1.into()), "a");
                let file = source.parse();
                let windows = Vec::from_iter(
                    file.patches.iter().map(|patch| &file.text[patch.range]),
                );
                assert_eq!(windows, ["a;"], "{text}");
                assert_eq!(file.problems, parse(&file.text).problems);
            }
        }
    }
}
