//! Whether an expression, a pattern or a type is being written at the cursor.

use filbert_syntax::{TextRange, TextSize, ast::TyKind};

use crate::document::Analysis;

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
