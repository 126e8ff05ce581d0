//! A text under edit, with all that is kept from one parse to the next.
//!
//! An edit only changes the rope and notes the damage. The work is done when a
//! parse is asked for, so edits that arrive together cost one parse.

use ropey::Rope;
use text_size::{TextRange, TextSize};
use tree_sitter::{InputEdit, Language, Parser, Tree};

use super::{
    damage::Damage,
    file::File,
    last_parse::LastParse,
    reading::{Reading, point_at, read},
    window::Window,
};
use crate::{lower::cache::ItemCache, problem::cascades::without_cascades};

/// How many windows are tried for one edit. Each try that fails is a wasted
/// parse.
const MAX_WINDOWS: usize = 3;

/// Parses a text once.
pub fn parse(text: &str) -> File {
    Source::new(text).parse()
}

/// A text that is reparsed incrementally as it is edited. An item that has not
/// changed comes back as the same `Arc`.
pub struct Source {
    rope: Rope,
    parser: Parser,
    /// The tree of the last whole parse, which is told of every edit since.
    tree: Option<Tree>,
    cache: ItemCache,
    last_parse: LastParse,
    /// What has been edited since the last parse, if anything.
    damage: Option<Damage>,
}

impl Source {
    /// Starts from `text`, without parsing it yet.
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
            last_parse: LastParse::default(),
            damage: None,
        }
    }

    /// The text, with every edit so far.
    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// Replaces `range` with `text`. The range is first cut to the length of
    /// the source, and its ends are moved back to character boundaries.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        let start_char = self.char_at(range.start());
        let end_char = self.char_at(range.end());

        // The old positions must be measured before the rope changes.
        let start_byte = self.rope.char_to_byte(start_char);
        let old_end_byte = self.rope.char_to_byte(end_char);
        let start_position = point_at(&self.rope, start_byte);
        let old_end_position = point_at(&self.rope, old_end_byte);

        self.rope.remove(start_char..end_char);
        self.rope.insert(start_char, text);

        let damage = Damage {
            old: TextRange::new((start_byte as u32).into(), (old_end_byte as u32).into()),
            new_len: TextSize::of(text),
        };
        self.damage = match self.damage {
            Some(earlier) => Some(earlier.followed_by(damage)),
            None => Some(damage),
        };

        if let Some(tree) = &mut self.tree {
            let new_end_byte = start_byte + text.len();
            tree.edit(&InputEdit {
                start_byte,
                old_end_byte,
                new_end_byte,
                start_position,
                old_end_position,
                new_end_position: point_at(&self.rope, new_end_byte),
            });
        }
    }

    /// Parses the text as it is now, reusing what it can of the last parse.
    pub fn parse(&mut self) -> File {
        let text = String::from(&self.rope);
        let damage = self.damage.take();

        // Reparse just a window if there is one. The whole tree then stays as
        // it is, stale inside that window.
        let tree = if let Some(tree) = self.tree.clone()
            && let Some(damage) = damage
            && let Some((window, reading)) = self.read_window(&text, damage)
        {
            let replaced = self.last_parse.splice(&window, &reading);
            self.cache.replace(&replaced, reading.cache);
            tree
        } else {
            self.parse_whole(&text)
        };

        let LastParse { items, window_trees, problems, .. } = &self.last_parse;
        let problems = without_cascades(problems.clone(), &text, items);
        File {
            text,
            items: items.clone(),
            problems,
            tree,
            window_trees: window_trees.clone(),
        }
    }

    /// Reads the smallest window around `damage` that means the same alone as
    /// in its place, if there is one.
    fn read_window(&mut self, text: &str, damage: Damage) -> Option<(Window, Reading)> {
        let mut window = Window::smallest(damage, &self.last_parse, text)?;
        for _ in 0..MAX_WINDOWS {
            let window_text = &text[window.new];
            let rope = Rope::from_str(window_text);
            let reading = read(&mut self.parser, window_text, &rope, None, &self.cache);
            if window.stands_alone(&self.last_parse, window_text, &reading) {
                return Some((window, reading));
            }
            window = window.widened(&self.last_parse, text, &reading)?;
        }
        None
    }

    /// Parses all of `text`, keeps that as the last parse, and returns its
    /// tree.
    fn parse_whole(&mut self, text: &str) -> Tree {
        let Reading {
            tree,
            items,
            problems,
            cache,
            regions,
            is_entangled,
        } = read(&mut self.parser, text, &self.rope, self.tree.as_ref(), &self.cache);
        self.last_parse = LastParse {
            items,
            window_trees: Vec::new(),
            problems,
            regions,
            is_entangled,
            len: TextSize::of(text),
        };
        self.cache = cache;
        self.tree = Some(tree.clone());
        tree
    }

    /// The index of the character that holds the byte at `offset`, or the
    /// number of characters if the offset is past the end.
    fn char_at(&self, offset: TextSize) -> usize {
        let byte = usize::from(offset).min(self.rope.len_bytes());
        self.rope.byte_to_char(byte)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distant_slip_does_not_widen_the_window() {
        let sound = "let a = 1 in\n".repeat(200);
        for slip in ["let b = 1 2 in\n", "let b = (1 +\n", "let b = 1) in\n", "# b\n"] {
            check_only_the_cell_is_reparsed(&format!("{slip}{sound}?;\n{sound}"));
            check_only_the_cell_is_reparsed(&format!("{sound}?;\n{sound}{slip}"));
        }
    }

    /// Changes the cell `?;` of `text` to `a;`, which must be the only window.
    fn check_only_the_cell_is_reparsed(text: &str) {
        let mut source = Source::new(text);
        source.parse();
        let hole = TextSize::new(text.find('?').unwrap() as u32);
        source.edit(TextRange::at(hole, 1.into()), "a");
        let file = source.parse();

        let windows: Vec<_> = file
            .window_trees
            .iter()
            .map(|window| &file.text[window.range])
            .collect();
        assert_eq!(windows, ["a;"], "{text}");
        assert_eq!(file.problems, parse(&file.text).problems);
    }
}
