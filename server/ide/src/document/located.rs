//! Expressions, definitions and references, each with its place in the file.
//!
//! The ranges inside an item count from the item's own start, so that moving
//! the item changes nothing in it. The types here remember which item they are
//! in, and give ranges that count from the start of the file.

use filbert_statics::{CheckedItem, Definition, ExprInfo, Namespace, Reference};
use filbert_syntax::{
    TextRange, TextSize,
    ast::{ExprId, ExprKind, Item},
};

use super::{
    analysis::Analysis,
    scope::{InScope, Origin, names_in_scope},
};

/// A checked expression in a file.
#[derive(Clone, Copy)]
pub(crate) struct LocatedExpr<'a> {
    pub analysis: &'a Analysis,
    /// The index of the item that the expression is in.
    pub item: usize,
    pub id: ExprId,
}

impl<'a> LocatedExpr<'a> {
    /// What the checker found in the expression's item.
    pub fn checked(&self) -> &'a CheckedItem {
        &self.analysis.program.items[self.item].checked
    }

    /// The syntax tree of the expression's item.
    pub fn syntax(&self) -> &'a Item {
        &self.checked().syntax
    }

    /// The offset from which the ranges in the expression's item count.
    pub fn item_start(&self) -> TextSize {
        self.analysis.program.items[self.item].start
    }

    pub fn kind(&self) -> &'a ExprKind {
        &self.syntax()[self.id].kind
    }

    /// The expression's range in the file.
    pub fn range(&self) -> TextRange {
        self.syntax()[self.id].range + self.item_start()
    }

    pub fn text(&self) -> &'a str {
        &self.analysis.text()[self.range()]
    }

    /// The expression's actual and expected types, and its scope.
    pub fn info(&self) -> &'a ExprInfo {
        &self.checked().exprs[self.id]
    }

    /// Another expression of the same item.
    pub fn with_id(&self, id: ExprId) -> Self {
        Self { id, ..*self }
    }

    /// The expression that this one is a direct part of.
    pub fn parent(&self) -> Option<Self> {
        // The tree has no links upwards, so the item is searched. Comparing
        // ranges first spares listing the children of most expressions.
        let range = self.range();
        self.analysis.exprs_of(self.item).find(|other| {
            other.range().contains_range(range)
                && other.kind().children().contains(&self.id)
        })
    }

    /// The names in scope at the expression, nearest first.
    pub fn scope(&self) -> impl Iterator<Item = InScope<'a>> + use<'a> {
        names_in_scope(self.analysis, self.item, Some(self.info()))
    }

    /// The variables in scope that the program itself defines, nearest first.
    pub fn own_variables(&self) -> impl Iterator<Item = InScope<'a>> + use<'a> {
        self.scope()
            .filter(|entry| entry.namespace == Namespace::Value)
            .take_while(|entry| !matches!(entry.origin, Origin::Builtin(_)))
    }
}

/// A definition in a file.
#[derive(Clone, Copy)]
pub(crate) struct LocatedDefinition<'a> {
    /// The index of the item that the definition is in.
    pub item: usize,
    pub definition: &'a Definition,
    /// The range in the file of the name that is defined.
    pub range: TextRange,
}

impl<'a> LocatedDefinition<'a> {
    pub fn new(analysis: &Analysis, item: usize, definition: &'a Definition) -> Self {
        let range = definition.range + analysis.program.items[item].start;
        Self { item, definition, range }
    }
}

/// Definitions are compared by range. The checker defines a recursive function
/// twice, for its own body and for what follows, and to the user those are one.
impl PartialEq for LocatedDefinition<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.range == other.range
    }
}

/// A use of a name in a file.
#[derive(Clone, Copy)]
pub(crate) struct LocatedReference<'a> {
    /// The index of the item that the use is in.
    pub item: usize,
    pub reference: &'a Reference,
    /// The range of the name in the file.
    pub range: TextRange,
}
