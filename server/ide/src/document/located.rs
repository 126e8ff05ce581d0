//! Finding expressions by where they are, and what is in scope there.

use filbert_statics::{
    CheckedItem, Definition, ExprInfo, Namespace, Type, core::BuiltinId,
};
use filbert_syntax::{
    Level, Name, Side, TextRange, TextSize,
    ast::{ExprId, ExprKind, Item, ItemKind, StatementKind, UnaryOp},
};
use rustc_hash::FxHashSet;

use crate::document::Analysis;

/// A checked expression in a file.
#[derive(Clone, Copy)]
pub(crate) struct LocatedExpr<'a> {
    pub analysis: &'a Analysis,
    pub item: usize,
    pub id: ExprId,
}

/// A name that can be written at some place.
#[derive(Clone, Copy)]
pub(crate) struct InScope<'a> {
    pub name: Name,
    pub namespace: Namespace,
    pub ty: &'a Type,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Local(&'a Definition),
    Global(usize, &'a Definition),
    Builtin(Option<BuiltinId>),
}

impl Analysis {
    /// The expressions around a range, innermost first.
    pub(crate) fn exprs_around(&self, range: TextRange) -> Vec<LocatedExpr<'_>> {
        let item = self.program.item_at(range.start());
        let places = |item: usize| {
            let all = self.program.items[item]
                .checked
                .exprs
                .iter()
                .map(move |(id, _)| LocatedExpr { analysis: self, item, id });
            all.filter(move |place| place.range().contains_range(range))
        };
        let mut found: Vec<_> = places(item).collect();
        if found.is_empty() && item > 0 {
            found.extend(places(item - 1));
        }
        // Of two that touch at a cursor, the one after it is meant.
        found.sort_by_key(|place| {
            (
                place.range().end() == range.start()
                    && !place.range().is_empty()
                    && place.is_punctuated(),
                place.range().len(),
                place.id,
            )
        });
        found
    }

    pub(crate) fn expr_at(&self, offset: TextSize) -> Option<LocatedExpr<'_>> {
        self.exprs_around(TextRange::empty(offset)).into_iter().next()
    }

    /// The expression that a hole stands for or encloses.
    pub(crate) fn expr_of_hole(&self, hole: usize) -> Option<LocatedExpr<'_>> {
        let hole = &self.holes()[hole];
        let all = self.program.items[hole.item]
            .checked
            .exprs
            .iter()
            .map(|(id, _)| LocatedExpr { analysis: self, item: hole.item, id });
        all.filter(|place| place.range().contains_range(hole.range))
            .min_by_key(|place| (place.range().len(), place.id))
    }

    /// The names in scope in an item, or at a place in it, nearest first.
    pub(crate) fn scope(
        &self,
        item: usize,
        info: Option<&ExprInfo>,
    ) -> impl Iterator<Item = InScope<'_>> {
        fn named<'a>(definition: &'a Definition, origin: Origin<'a>) -> InScope<'a> {
            InScope {
                name: definition.name,
                namespace: definition.namespace(),
                ty: &definition.ty,
                origin,
            }
        }
        let (items, builtins) = (&self.program.items, self.program.builtins);
        let own = &items[item].checked;
        let locals = own
            .in_scope(info.and_then(|info| info.scope))
            .map(|id| named(&own.definitions[id], Origin::Local(&own.definitions[id])));
        let globals = items[..item].iter().enumerate().rev().flat_map(|(index, item)| {
            let exports = item
                .checked
                .exports
                .iter()
                .rev()
                .map(|&id| &item.checked.definitions[id]);
            exports.map(move |definition| {
                named(definition, Origin::Global(index, definition))
            })
        });
        let values = (0..)
            .zip(builtins.values())
            .map(|(id, (name, ty))| (Namespace::Value, *name, ty, Some(BuiltinId(id))));
        let declared = builtins
            .declarations()
            .iter()
            .map(|(namespace, name, ty)| (*namespace, *name, ty, None));
        let builtins = values.chain(declared).map(|(namespace, name, ty, id)| InScope {
            name,
            namespace,
            ty,
            origin: Origin::Builtin(id),
        });
        let mut seen = FxHashSet::default();
        locals
            .chain(globals)
            .chain(builtins)
            .filter(move |entry| seen.insert((entry.namespace, entry.name)))
    }

    /// The name in scope that a misspelt one most likely means.
    pub(crate) fn nearest_name(
        &self,
        range: TextRange,
        namespace: Namespace,
        name: Name,
    ) -> Option<Name> {
        const BASE_TYPES: [&str; 6] = ["Int", "Float", "Bool", "String", "Nat", "SInt"];
        let (place, item) =
            (self.expr_at(range.start()), self.program.item_at(range.start()));
        let scope = self
            .scope(item, place.as_ref().map(LocatedExpr::info))
            .filter(|entry| entry.namespace == namespace);
        let base = BASE_TYPES
            .into_iter()
            .filter(|_| namespace == Namespace::Type)
            .map(Name::new);
        let (text, len) = (name.as_str().to_lowercase(), name.as_str().chars().count());
        let close = base.chain(scope.map(|entry| entry.name)).filter(|other| {
            other.as_str().len().abs_diff(text.len()) <= 2 && *other != name
        });
        let distances = close.map(|other| {
            (strsim::osa_distance(&text, &other.as_str().to_lowercase()), other)
        });
        distances
            .filter(|(distance, _)| *distance <= (len / 3).min(2))
            .min_by_key(|found| found.0)
            .map(|found| found.1)
    }
}

impl<'a> LocatedExpr<'a> {
    pub fn checked(&self) -> &'a CheckedItem {
        &self.analysis.program.items[self.item].checked
    }

    pub fn syntax(&self) -> &'a Item {
        &self.checked().syntax
    }

    pub fn start(&self) -> TextSize {
        self.analysis.program.items[self.item].start
    }

    pub fn kind(&self) -> &'a ExprKind {
        &self.syntax()[self.id].kind
    }

    pub fn range(&self) -> TextRange {
        self.syntax()[self.id].range + self.start()
    }

    pub fn text(&self) -> &'a str {
        &self.analysis.text()[self.range()]
    }

    pub fn info(&self) -> &'a ExprInfo {
        &self.checked().exprs[self.id]
    }

    pub fn at(&self, id: ExprId) -> Self {
        Self { id, ..*self }
    }

    pub fn scope(&self) -> impl Iterator<Item = InScope<'a>> + use<'a> {
        self.analysis.scope(self.item, Some(self.info()))
    }

    fn is_punctuated(&self) -> bool {
        self.text().ends_with([')', ']', '}'])
    }

    pub fn parent(&self) -> Option<Self> {
        let range = self.syntax()[self.id].range;
        let mut exprs =
            self.checked().exprs.iter().map(|(id, _)| (id, &self.syntax()[id]));
        exprs
            .find(|(_, expr)| {
                expr.range.contains_range(range)
                    && expr.kind.children().contains(&self.id)
            })
            .map(|found| self.at(found.0))
    }

    /// The loosest form that can stand here without brackets.
    pub fn loosest(&self) -> Level {
        let is_cell = |kind: &StatementKind| *kind == StatementKind::Expr(self.id);
        match self.parent().map(|parent| parent.kind()) {
            Some(&ExprKind::Binary { op, left, .. }) => op
                .level()
                .operand(if left == self.id { Side::Left } else { Side::Right }),
            Some(ExprKind::Unary(UnaryOp::Not, _)) => Level::Power,
            Some(ExprKind::Unary(UnaryOp::Negate, _)) => Level::Negate,
            Some(ExprKind::Apply { function, .. }) if *function == self.id => Level::Atom,
            Some(
                ExprKind::Project(..) | ExprKind::TypeApply(..) | ExprKind::Juxtaposed(_),
            ) => Level::Atom,
            Some(ExprKind::Ascribe(..)) => Level::Ascribe,
            Some(
                ExprKind::Tuple(_)
                | ExprKind::List(_)
                | ExprKind::Fun(..)
                | ExprKind::Fix(..)
                | ExprKind::TypeFun(..),
            ) => Level::Prefix,
            Some(ExprKind::If { otherwise, .. }) if *otherwise == self.id => {
                Level::Prefix
            }
            Some(ExprKind::Block(statements, _))
                if statements.iter().any(|statement| is_cell(&statement.kind)) =>
            {
                Level::Or
            }
            Some(ExprKind::Block(_, tail)) if *tail == self.id => Level::Prefix,
            None if matches!(&self.syntax().kind, ItemKind::Statement(statement) if is_cell(&statement.kind)) => {
                Level::Or
            }
            _ => Level::Open,
        }
    }

    /// Puts an expression of some level in this one's place, with the brackets and blanks that it needs.
    pub fn replaced_by(&self, text: &str, level: Level) -> crate::document::TextEdit {
        let (whole, range) = (self.analysis.text(), self.range());
        let (before, after) =
            (&whole[..range.start().into()], &whole[range.end().into()..]);
        let mut text =
            if level < self.loosest() { format!("({text})") } else { text.to_string() };
        let is_word = |c: char| c.is_alphanumeric() || "_'?".contains(c);
        let is_opener = |c: char| c.is_whitespace() || "([".contains(c);
        if range.is_empty() && !before.is_empty() && !before.ends_with(is_opener)
            || before.ends_with(is_word)
        {
            text.insert(0, ' ');
        }
        if after.starts_with(is_word) {
            text.push(' ');
        }
        crate::document::TextEdit::new(range, text)
    }
}
