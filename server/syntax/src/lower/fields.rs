//! Commas and labels, as in `(a=1, 2)`.
//!
//! Expressions, patterns and types all write their tuples alike, so the code
//! here is generic over the [`FieldValue`].

use text_size::TextRange;

use super::{Lowerer, atom::Atom};
use crate::{
    ast::{ExprId, ExprKind, Field, Label, LabelKind, PatId, PatKind, TyId, TyKind},
    tiles::TileKind,
};

/// The id of an expression, a pattern or a type.
pub(super) trait FieldValue: Copy {
    /// Where the value is written, within the item.
    fn range(self, lowerer: &Lowerer) -> TextRange;

    /// Adds a tuple of such values to the item.
    fn alloc_tuple(
        lowerer: &mut Lowerer,
        fields: Vec<Field<Self>>,
        range: TextRange,
    ) -> Self;
}

/// Where a value stands among fields.
#[derive(Clone, Copy)]
pub(super) enum FieldPosition {
    /// Nothing comes before the value, so this may be no tuple at all.
    Leading,
    /// A comma or a label comes before the value.
    Other,
}

impl Lowerer<'_> {
    /// Values separated by commas, each with an optional label. `first` is the
    /// first value, if the caller has read it already.
    pub(super) fn fields<T: FieldValue>(
        &mut self,
        mut first: Option<T>,
        mut read_value: impl FnMut(&mut Self, FieldPosition) -> T,
    ) -> Vec<Field<T>> {
        let mut fields = Vec::new();
        loop {
            let mut field = match first.take() {
                Some(value) => Field { label: None, value },
                None if fields.is_empty() => {
                    self.field(FieldPosition::Leading, &mut read_value)
                }
                None => self.field(FieldPosition::Other, &mut read_value),
            };

            // In `f(x)=1`, what seemed a value turns out to be a bad label.
            while self.eat("=") {
                let label = Label {
                    kind: LabelKind::Malformed,
                    range: field.value.range(self),
                };
                let value = read_value(self, FieldPosition::Other);
                field = Field { label: Some(label), value };
            }

            fields.push(field);
            if !self.eat(",") {
                return fields;
            }
        }
    }

    /// One value, with its label if it has one.
    fn field<T>(
        &mut self,
        mut position: FieldPosition,
        read_value: impl FnOnce(&mut Self, FieldPosition) -> T,
    ) -> Field<T> {
        let mut label = None;
        if self.label_is_next() {
            label = Some(self.label());
            if self.eat("=") {
                position = FieldPosition::Other;
            }
        }
        Field { label, value: read_value(self, position) }
    }

    /// Whether one token and an `=` are next.
    pub(super) fn label_is_next(&self) -> bool {
        self.symbol_at(1) == Some("=") && self.atom_is_at(0)
    }

    /// The label after a dot or before `=`.
    pub(super) fn label(&mut self) -> Label {
        if !self.atom_is_at(0) {
            return Label { kind: LabelKind::Hole, range: self.gap() };
        }

        let start = self.next_start();
        let kind = match self.atom() {
            Some(Atom::Name(name) | Atom::Label(name)) => LabelKind::Named(name),
            Some(Atom::Underscore) => LabelKind::Blank,
            Some(Atom::Hole(_) | Atom::Invalid) | None => LabelKind::Hole,
            Some(Atom::Literal(_) | Atom::Undefined | Atom::Projector(_)) => {
                LabelKind::Malformed
            }
        };
        Label { kind, range: self.since(start) }
    }

    /// The tuple of the `fields` just read. One value without a label is no
    /// tuple, and stands for itself.
    pub(super) fn tuple_or_value<T: FieldValue>(&mut self, fields: Vec<Field<T>>) -> T {
        let range = match fields.as_slice() {
            [Field { label: None, value }] => return *value,
            [Field { label: None, value }, ..] => self.since(value.range(self).start()),
            [Field { label: Some(label), .. }, ..] => self.since(label.range.start()),
            [] => self.gap(),
        };
        T::alloc_tuple(self, fields, range)
    }

    /// What a pair of round brackets holds, if one is next.
    pub(super) fn parenthesized<T: FieldValue>(
        &mut self,
        read: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.tile(TileKind::Parens, |this, tile| {
            // `()` is the empty tuple, but a lone `(` awaits something: a hole.
            let is_closed = tile.is_closed;
            this.segment(tile, |this| {
                if is_closed && this.elements.is_empty() {
                    this.tuple_or_value(Vec::new())
                } else {
                    read(this)
                }
            })
        })
    }

    /// A whole segment, as the entries of a list. An entry with a label, as in
    /// `[a=1]`, is a tuple of that one field.
    pub(super) fn list_entries<T: FieldValue>(
        &mut self,
        read_fields: impl FnOnce(&mut Self) -> Vec<Field<T>>,
    ) -> Vec<T> {
        if self.elements.is_empty() {
            return Vec::new();
        }
        let fields = read_fields(self);
        fields.into_iter().map(|field| self.list_entry(field)).collect()
    }

    fn list_entry<T: FieldValue>(&mut self, field: Field<T>) -> T {
        let Some(label) = field.label else { return field.value };
        let range = label.range.cover(field.value.range(self));
        T::alloc_tuple(self, vec![field], range)
    }
}

impl FieldValue for ExprId {
    fn range(self, lowerer: &Lowerer) -> TextRange {
        lowerer.exprs[self].range
    }

    fn alloc_tuple(
        lowerer: &mut Lowerer,
        fields: Vec<Field<Self>>,
        range: TextRange,
    ) -> Self {
        lowerer.alloc_expr(ExprKind::Tuple(fields), range)
    }
}

impl FieldValue for PatId {
    fn range(self, lowerer: &Lowerer) -> TextRange {
        lowerer.pats[self].range
    }

    fn alloc_tuple(
        lowerer: &mut Lowerer,
        fields: Vec<Field<Self>>,
        range: TextRange,
    ) -> Self {
        lowerer.alloc_pat(PatKind::Tuple(fields), range)
    }
}

impl FieldValue for TyId {
    fn range(self, lowerer: &Lowerer) -> TextRange {
        lowerer.tys[self].range
    }

    fn alloc_tuple(
        lowerer: &mut Lowerer,
        fields: Vec<Field<Self>>,
        range: TextRange,
    ) -> Self {
        lowerer.alloc_ty(TyKind::Tuple(fields), range)
    }
}
