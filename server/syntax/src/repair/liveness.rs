//! Tells where a scope is unlikely to end, since a variable that it binds is
//! about to be used.
//!
//! Which scopes there are is the very thing in doubt. So a variable is simply
//! taken to be the latest one of its name that stands in a pattern.

use rustc_hash::FxHashMap;

use super::{clues::LOOKAHEAD, lexeme::Lexeme, stack::Frame};

/// How many of the latest variables a half-typed word is compared with.
const RECENT_VARIABLES: usize = 32;

/// The variables of a region, as far as it has been looked at.
pub(super) struct Liveness<'a> {
    lexemes: &'a [Lexeme<'a>],
    /// The index of the region's first lexeme.
    start: usize,
    /// For each lexeme from there on, the variable that it uses, if any.
    uses: Vec<Option<BoundVariable>>,
    /// The variables in patterns, in order.
    bound: Vec<(&'a str, BoundVariable)>,
    latest: FxHashMap<&'a str, BoundVariable>,
    /// The index of the keyword of the pattern that is being read, if one is.
    pattern_keyword: Option<usize>,
}

/// A variable in a pattern.
#[derive(Clone, Copy)]
struct BoundVariable {
    /// The index of the `let`, `fun` or `|` that starts the pattern.
    keyword: usize,
    index: usize,
}

impl<'a> Liveness<'a> {
    pub fn new(lexemes: &'a [Lexeme<'a>], start: usize) -> Self {
        Self {
            lexemes,
            start,
            uses: Vec::new(),
            bound: Vec::new(),
            latest: FxHashMap::default(),
            pattern_keyword: None,
        }
    }

    /// Whether ending the current segment of `tile` before the lexeme at
    /// `index` would lose a variable that is used soon after.
    pub fn is_needed(&mut self, tile: Frame, index: usize) -> bool {
        let end = self.lexemes.len().min(index + LOOKAHEAD);
        for next in self.start + self.uses.len()..end {
            let used = self.read(next);
            self.uses.push(used);
        }

        let mut soon_used = self.uses[index - self.start..].iter().flatten();
        soon_used.any(|&variable| variable.index < index && self.is_local(variable, tile))
    }

    /// Whether the scope of `variable` ends with the current segment of `tile`.
    fn is_local(&self, variable: BoundVariable, tile: Frame) -> bool {
        // The parameters of `let f(x) = …` are local to the definition too.
        let bracket = tile.opener + 2;
        let is_parameter = variable.keyword == tile.opener
            && variable.index > bracket
            && self.lexemes[bracket].symbol == "(";
        is_parameter || variable.keyword >= tile.segment_start
    }

    /// Reads the lexeme at `index`, and gives the variable that it uses, if
    /// any.
    fn read(&mut self, index: usize) -> Option<BoundVariable> {
        let lexeme = &self.lexemes[index];
        match lexeme.symbol {
            "let" | "fun" | "|" => self.pattern_keyword = Some(index),
            "=" | "->" | "=>" => self.pattern_keyword = None,
            // A pattern that is half typed ends with its line.
            _ if lexeme.line == index => self.pattern_keyword = None,
            _ => {}
        }

        let name = lexeme.variable?;
        if let Some(keyword) = self.pattern_keyword {
            let variable = BoundVariable { keyword, index };
            self.bound.push((name, variable));
            self.latest.insert(name, variable);
            return None;
        }
        if self.is_label(index) {
            return None;
        }
        self.latest
            .get(name)
            .copied()
            .or_else(|| self.half_typed(name, index))
    }

    /// Whether the name at `index` is a label, as in `row.name` or `(name=1)`.
    fn is_label(&self, index: usize) -> bool {
        let follows_dot = index > self.start && self.lexemes[index - 1].symbol == ".";
        follows_dot || self.lexemes.get(index + 1).is_some_and(|next| next.symbol == "=")
    }

    /// The variable whose start is `word`, the lexeme at `index`, if that ends
    /// its line.
    fn half_typed(&self, word: &str, index: usize) -> Option<BoundVariable> {
        let ends_line = self.lexemes.get(index + 1).is_none_or(|it| it.line == index + 1);
        let mut recent = self.bound.iter().rev().take(RECENT_VARIABLES);
        let (_, variable) =
            recent.find(|(name, _)| ends_line && name.starts_with(word))?;
        Some(*variable)
    }
}
