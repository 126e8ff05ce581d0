//! Whether an expression, a pattern or a type is being written at the cursor,
//! and whether the word there is a name that the user is making up.

use filbert_syntax::{
    Name, TextRange, TextSize,
    ast::{ExprKind, TyKind},
};

use super::word::Word;
use crate::document::Analysis;

/// The keywords that are followed by a name that they bind.
const BINDERS: [&str; 9] =
    ["let", "fun", "fix", "type", "module", "typfun", "poly", "rec", "forall"];

/// The three categories of syntax, each of which has its own names to offer.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Category {
    Expression,
    Pattern,
    Type,
}

/// The category of what is being typed, which ends at `offset`.
pub(super) fn category_at(analysis: &Analysis, offset: TextSize) -> Category {
    // The next item may start right at the cursor, so go by the byte before.
    let item = analysis.item_at(offset.checked_sub(1.into()).unwrap_or_default());
    let syntax = &item.checked.syntax;
    let touches_cursor =
        |range: TextRange| (range + item.start).contains_inclusive(offset);

    // Types come first, since an annotation lies inside its pattern.
    let is_in_type_name = syntax.tys.values().any(|ty| {
        touches_cursor(ty.range)
            && matches!(ty.kind, TyKind::Hole | TyKind::Name(_) | TyKind::Project(..))
    });
    if is_in_type_name {
        Category::Type
    } else if syntax.pats.values().any(|pat| touches_cursor(pat.range)) {
        Category::Pattern
    } else {
        Category::Expression
    }
}

/// Whether a word defines a name, so that no known name can be meant.
pub(super) fn is_new_name(analysis: &Analysis, word: &Word, category: Category) -> bool {
    let previous = word.previous.map_or("", |token| &analysis.text()[token.range]);
    if BINDERS.contains(&previous) {
        return true;
    }
    match category {
        Category::Expression => false,
        // A pattern mentions only constructors, and binds any other name.
        Category::Pattern if word.text.is_empty() => !is_in_rule(analysis, word.place),
        Category::Pattern => !Name::new(word.text).is_capitalized(),
        // In a type, a `+` comes before the name of a new variant.
        Category::Type => previous == "+" || is_first_variant(analysis, word),
    }
}

/// Whether an offset is in the pattern of a rule.
fn is_in_rule(analysis: &Analysis, offset: TextSize) -> bool {
    analysis.exprs_around(TextRange::empty(offset)).iter().any(|expr| {
        let ExprKind::Case { rules, .. } = expr.kind() else { return false };
        rules.iter().any(|rule| {
            (expr.syntax()[rule.pat].range + expr.item_start()).contains_inclusive(offset)
        })
    })
}

/// Whether a word is the name that a sum type starts with.
fn is_first_variant(analysis: &Analysis, word: &Word) -> bool {
    let item = analysis.item_at(word.range.start());
    item.checked.syntax.tys.values().any(|ty| {
        matches!(ty.kind, TyKind::Sum(_))
            && ty.range.start() + item.start == word.range.start()
    })
}
