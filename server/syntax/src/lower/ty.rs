//! Types.

use text_size::TextRange;

use super::{Lowerer, Opened, atom::Atom};
use crate::{
    SyntaxProblem,
    ast::{Field, SignatureItem, Ty, TyId, TyKind},
    deeper,
    tiles::Form,
};

/// In an expression, `+` and `...` after a type belong to the expression.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Type,
    Expression,
}

impl<'t> Lowerer<'t> {
    fn alloc_ty(&mut self, kind: TyKind, range: TextRange) -> TyId {
        self.tys.alloc(Ty { kind, range })
    }

    fn ty_range(&self, id: TyId) -> TextRange {
        self.tys[id].range
    }

    fn extend_ty(&mut self, first: TyId, kind: TyKind) -> TyId {
        self.alloc_ty(kind, self.since(self.ty_range(first).start()))
    }

    /// A whole slot.
    pub(super) fn ty(&mut self) -> TyId {
        let fields = self.fields(None, |this, _| this.juxtaposed_tys(), Self::ty_range);
        self.tuple_ty(fields)
    }

    /// The type after the colon in a pattern.
    pub(super) fn annotation(&mut self) -> TyId {
        self.extended_ty(Place::Type)
    }

    /// The type after the colon in an expression.
    pub(super) fn ascribed_ty(&mut self) -> TyId {
        self.extended_ty(Place::Expression)
    }

    fn tuple_ty(&mut self, fields: Vec<Field<TyId>>) -> TyId {
        (self.lone(&fields, Self::ty_range))
            .unwrap_or_else(|range| self.alloc_ty(TyKind::Tuple(fields), range))
    }

    fn juxtaposed_tys(&mut self) -> TyId {
        let mut ty = self.annotation();
        while let Some(next) = self.pieces.front().map(|piece| piece.range) {
            let message = match self.symbol(0) {
                Some("," | "=") => break,
                Some("*") => "Write the type of a pair as `(A, B)`.",
                Some(_) => "Types are joined by `->`, `+` or a comma.",
                None => {
                    "An operator is missing before this type. A payload goes in brackets: `Some(Int)`."
                }
            };
            self.report(SyntaxProblem::new(next, "missing-operator", message));
            if self.symbol(0).is_some() || self.pieces[0].released {
                self.take();
            }
            self.annotation();
            ty = self.extend_ty(ty, TyKind::Hole);
        }
        ty
    }

    fn extended_ty(&mut self, place: Place) -> TyId {
        let mut ty = self.arrow_ty(place);
        while place == Place::Type && self.eat("...") {
            let extension = self.arrow_ty(place);
            ty = self.extend_ty(ty, TyKind::Extend(ty, extension));
        }
        ty
    }

    fn arrow_ty(&mut self, place: Place) -> TyId {
        let parameter = self.sum_ty(place);
        if !self.eat("->") {
            return parameter;
        }
        let result = deeper(|| self.arrow_ty(place));
        self.extend_ty(parameter, TyKind::Arrow(parameter, result))
    }

    fn sum_ty(&mut self, place: Place) -> TyId {
        let leading = self.start(true);
        let has_leading_plus = self.eat("+");
        let first = self.applied_ty(place);
        let mut variants = vec![first];
        while (has_leading_plus || place == Place::Type) && self.eat("+") {
            variants.push(self.applied_ty(place));
        }
        if has_leading_plus {
            self.alloc_ty(TyKind::Sum(variants), self.since(leading))
        } else if variants.len() > 1 {
            self.extend_ty(first, TyKind::Sum(variants))
        } else {
            first
        }
    }

    fn applied_ty(&mut self, place: Place) -> TyId {
        let is_present = self.pieces.front().is_some_and(|next| !next.released)
            && self.symbol(0).is_none();
        let start = self.start(is_present);
        let kind = if is_present { self.ty_operand(place) } else { TyKind::Hole };
        let mut ty = self.alloc_ty(kind, self.since(start));
        while self.pieces.front().is_some_and(|next| !next.released) {
            let kind = if let Some(argument) = self.tile(Form::Parens, Self::bracketed_ty)
            {
                TyKind::Apply { head: ty, argument }
            } else if self.eat(".") {
                TyKind::Project(ty, self.label())
            } else {
                break;
            };
            ty = self.extend_ty(ty, kind);
        }
        ty
    }

    fn bracketed_ty(&mut self, tile: &mut Opened<'t>) -> TyId {
        let is_closed = tile.problem.is_none();
        self.slot(tile, |this| {
            if this.pieces.is_empty() && is_closed {
                this.tuple_ty(Vec::new())
            } else {
                this.ty()
            }
        })
    }

    fn ty_operand(&mut self, place: Place) -> TyKind {
        let kind = match self.form() {
            None => self.ty_atom(),
            Some(form @ Form::Parens) => {
                self.tile(form, Self::bracketed_ty).map(TyKind::Parens)
            }
            Some(form @ Form::List) => {
                self.tile(form, |this, tile| TyKind::List(this.slot(tile, Self::ty)))
            }
            Some(form @ Form::Braces) => {
                self.tile(form, |this, tile| this.slot(tile, Self::signature))
            }
            Some(form @ Form::Unsupported) => {
                self.tile(form, Self::unsupported).map(|()| TyKind::Hole)
            }
            Some(form @ Form::Binder) => self.tile(form, |this, tile| {
                let quantifier =
                    if tile.keyword == "rec" { TyKind::Rec } else { TyKind::Poly };
                quantifier(this.slot(tile, Self::binder), this.extended_ty(place))
            }),
            Some(_) => None,
        };
        kind.unwrap_or_else(|| {
            self.skip_junk();
            TyKind::Hole
        })
    }

    fn ty_atom(&mut self) -> Option<TyKind> {
        let start = self.start(true);
        Some(match self.atom()? {
            Atom::Name(name) => TyKind::Name(name),
            Atom::Hole(_) | Atom::Invalid => TyKind::Hole,
            Atom::Projector(kind) => {
                TyKind::Projector(kind, self.tile(Form::Parens, Self::bracketed_ty)?)
            }
            Atom::Underscore | Atom::Literal(_) | Atom::Undefined | Atom::Label(_) => {
                let message = "This is not a type. Write `?` to leave a type open.";
                self.report(SyntaxProblem::new(
                    self.since(start) + self.base,
                    "unexpected",
                    message,
                ));
                TyKind::Hole
            }
        })
    }

    fn signature(&mut self) -> TyKind {
        let mut items = Vec::new();
        while !self.pieces.is_empty() {
            let item = self.tile(Form::Member, |this, tile| match tile.keyword {
                "type" => SignatureItem::Alias {
                    binder: this.slot(tile, Self::binder),
                    ty: this.slot(tile, Self::ty),
                },
                _ => SignatureItem::Value(this.slot(tile, Self::pattern)),
            });
            match item {
                Some(item) => items.push(item),
                None if self.eat(";") => {}
                None => self.skip_junk(),
            }
        }
        TyKind::Signature(items)
    }
}
