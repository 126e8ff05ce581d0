//! A text under edit, and its parse.

use std::sync::Arc;

use ropey::Rope;
use text_size::{TextRange, TextSize};
use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

use crate::{
    SyntaxProblem, Token,
    ast::Item,
    derailment::Derailment,
    lower::{ItemCache, Lowered, lower},
    problem::without_cascades,
    tiles::Tiler,
    tokens::tokens_in,
    window::{Damage, Layout, Patch, Window},
};

/// One version of a text, parsed.
#[derive(Debug)]
pub struct File {
    pub text: String,
    /// Never empty: the last is the result.
    pub items: Vec<PlacedItem>,
    pub problems: Vec<SyntaxProblem>,
    pub(crate) tree: Tree,
    patches: Vec<Patch>,
    pub(crate) is_derailed: bool,
    /// What covers every problem, even those not worth a message.
    pub(crate) trouble: Option<TextRange>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlacedItem {
    pub start: TextSize,
    pub item: Arc<Item>,
}

impl File {
    /// The tokens that touch `range`, comments included.
    pub fn tokens(&self, range: TextRange) -> Vec<Token> {
        let mut tokens = tokens_in(&self.tree, range);
        for patch in &self.patches {
            let Some(part) = patch.range.intersect(range) else { continue };
            let own = tokens_in(&patch.tree, part - patch.range.start()).into_iter();
            let stale = tokens.partition_point(|token| token.range.end() <= patch.range.start())
                ..tokens.partition_point(|token| token.range.start() < patch.range.end());
            tokens.splice(
                stale,
                own.map(|token| Token { range: token.range + patch.range.start(), ..token }),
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
    layout: Layout,
    damage: Option<Damage>,
}

impl Source {
    pub fn new(text: &str) -> Self {
        let mut parser = Parser::new();
        let language = Language::new(tree_sitter_hazel::LANGUAGE);
        parser.set_language(&language).expect("the grammar was generated for this tree-sitter");
        Self {
            rope: Rope::from_str(text),
            parser,
            tree: None,
            cache: ItemCache::default(),
            layout: Layout::default(),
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
        let (start_byte, old_end_byte) = (rope.char_to_byte(start), rope.char_to_byte(end));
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
        if let Some((tree, problems)) =
            self.tree.clone().and_then(|tree| Some((tree, self.parse_window(&text)?)))
        {
            let (items, patches) = (self.layout.items.clone(), self.layout.patches.clone());
            return File {
                text,
                items,
                problems,
                tree,
                patches,
                is_derailed: false,
                trouble: self.layout.unsettled,
            };
        }
        let (rope, old) = (self.rope.clone(), self.tree.take());
        let (file, cache) = self.parse_text(text, &rope, old.as_ref());
        (self.tree, self.cache, self.layout, self.damage) =
            (Some(file.tree.clone()), cache, Layout::of(&file), None);
        file
    }

    /// Brings the layout up to date, if only a few items need reparsing, and gives their problems.
    fn parse_window(&mut self, text: &str) -> Option<Vec<SyntaxProblem>> {
        let damage = self.damage.take()?;
        let (window, part, cache) = (0..2).find_map(|spare| {
            let window = Window::around(damage, &self.layout, text, spare)?;
            let (part, cache) =
                self.parse_text(text[window.new].into(), &text[window.new].into(), None);
            window.stands_alone(&self.layout, &part).then_some((window, part, cache))
        })?;

        self.cache.replace(&self.layout.items[window.items.clone()], cache);
        window.splice(&mut self.layout, &part);
        Some(part.problems.into_iter().map(|problem| problem.shifted(window.new.start())).collect())
    }

    /// Also gives the cache of just this text's items.
    fn parse_text(&mut self, text: String, rope: &Rope, old: Option<&Tree>) -> (File, ItemCache) {
        let whole = reparse(&mut self.parser, text.as_bytes(), old);

        let (mut tree, mut patched, mut strays) = (whole.clone(), None, Vec::new());
        let mut attempts = ((2 << 20) / (text.len() + 1)).clamp(2, 32);
        let Lowered { items, problems, cache, .. } = loop {
            let mut tiler =
                Tiler::new(&text, strays.iter().map(|stray: &SyntaxProblem| stray.range).collect());
            let pieces = tiler.file(tree.root_node());
            strays.extend(tiler.stray.map(|range| SyntaxProblem::stray(range, &text[range])));
            let derailment = match tiler.stray.map(Derailment::Stray).or(tiler.open_brace) {
                Some(derailment) if attempts > 0 => derailment,
                // Lowering looks inside the closed tiles too.
                _ => match lower(tiler, pieces, &self.cache) {
                    Lowered { open_brace: Some(derailment), .. } if attempts > 0 => derailment,
                    lowered => break lowered,
                },
            };
            attempts -= 1;
            let bytes = patched.get_or_insert_with(|| text.clone().into_bytes());
            let range = derailment.patch(bytes);
            let (start, end) = (range.start().into(), range.end().into());
            tree.edit(&InputEdit {
                start_byte: start,
                old_end_byte: end,
                new_end_byte: end,
                start_position: point(rope, start),
                old_end_position: point(rope, end),
                new_end_position: point(rope, end),
            });
            tree = reparse(&mut self.parser, bytes, Some(&tree));
        };
        let is_derailed = patched.is_some();
        strays.extend(problems);
        let trouble = strays.iter().map(|problem| problem.range).reduce(TextRange::cover);
        let problems = without_cascades(strays, &text, &items);
        (
            File { problems, text, items, tree: whole, patches: Vec::new(), is_derailed, trouble },
            cache,
        )
    }
}

fn reparse(parser: &mut Parser, text: &[u8], old: Option<&Tree>) -> Tree {
    parser.parse(text, old).expect("the parser has a language and is never cancelled")
}

fn point(rope: &Rope, byte: usize) -> Point {
    let row = rope.byte_to_line(byte);
    Point { row, column: byte - rope.line_to_byte(row) }
}
