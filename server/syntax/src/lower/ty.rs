//! Types, from the loosest form to the tightest: commas, `...`, `->`, `+`,
//! `C(T)` and `T.label`, and operands. Also the names that types bind.

use text_size::TextRange;

use super::{Lowerer, TakenTile, atom::Atom};
use crate::{
    ast::{Binder, SignatureItem, Ty, TyId, TyKind},
    limits::deeper,
    problem::wording,
    tiles::TileKind,
};

/// Where a type is written, which decides who gets a `+` or `...` after it.
#[derive(Clone, Copy, PartialEq)]
enum TypeContext {
    /// After the colon in an expression. The expression gets the operator, so
    /// `x : Int + 1` adds one.
    Ascription,
    /// Anywhere else. The type gets the operator, so `A + B` is a sum.
    Elsewhere,
}

impl<'t> Lowerer<'t> {
    /// A whole segment, as a type.
    pub(super) fn ty(&mut self) -> TyId {
        let fields = self.fields(None, |this, _| this.juxtaposed_tys());
        self.tuple_or_value(fields)
    }

    /// The type after the colon in a pattern.
    pub(super) fn annotation(&mut self) -> TyId {
        self.extended_ty(TypeContext::Elsewhere)
    }

    /// The type after the colon in an expression.
    pub(super) fn ascribed_ty(&mut self) -> TyId {
        self.extended_ty(TypeContext::Ascription)
    }

    /// A type with no comma outside its tiles. Types with no known operator
    /// between them, as in `Int * Int`, are reported and become one hole.
    fn juxtaposed_tys(&mut self) -> TyId {
        let mut ty = self.extended_ty(TypeContext::Elsewhere);
        while let Some(next) = self.elements.front() {
            let operator = self.next_symbol();
            if matches!(operator, Some("," | "=")) {
                break;
            }
            self.report(wording::unjoined_types(next.range, operator));

            // No type starts with an operator, so it is skipped, or the loop
            // would never end.
            if operator.is_some() {
                self.take();
            }
            self.extended_ty(TypeContext::Elsewhere);
            ty = self.extend_ty(ty, TyKind::Hole);
        }
        ty
    }

    /// `T ... U`, which groups to the left, or any tighter type.
    fn extended_ty(&mut self, context: TypeContext) -> TyId {
        let mut ty = self.arrow_ty(context);
        while context == TypeContext::Elsewhere && self.eat("...") {
            let extension = self.arrow_ty(context);
            ty = self.extend_ty(ty, TyKind::Extend(ty, extension));
        }
        ty
    }

    /// `A -> B`, which groups to the right, or any tighter type.
    fn arrow_ty(&mut self, context: TypeContext) -> TyId {
        let parameter = self.sum_ty(context);
        if !self.eat("->") {
            return parameter;
        }
        let result = deeper(|| self.arrow_ty(context));
        self.extend_ty(parameter, TyKind::Arrow(parameter, result))
    }

    /// `A + B` or `+ A + B`, or any tighter type.
    fn sum_ty(&mut self, context: TypeContext) -> TyId {
        let start = self.next_start();
        let has_leading_plus = self.eat("+");
        let first = self.applied_ty(context);

        // A leading `+` shows that a sum is meant, even in an ascription.
        let takes_plus = has_leading_plus || context == TypeContext::Elsewhere;
        let mut variants = vec![first];
        while takes_plus && self.eat("+") {
            variants.push(self.applied_ty(context));
        }

        if has_leading_plus {
            self.alloc_ty(TyKind::Sum(variants), self.since(start))
        } else if variants.len() > 1 {
            self.extend_ty(first, TyKind::Sum(variants))
        } else {
            first
        }
    }

    /// An operand, or a hole for a missing one, and any `(T)` or `.label` after
    /// it.
    fn applied_ty(&mut self, context: TypeContext) -> TyId {
        let mut ty = if !self.elements.is_empty() && self.next_symbol().is_none() {
            let start = self.next_start();
            let kind = self.ty_operand(context);
            self.alloc_ty(kind, self.since(start))
        } else {
            self.alloc_ty(TyKind::Hole, self.gap())
        };

        loop {
            let kind = if let Some(argument) = self.parenthesized(Self::ty) {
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

    /// Takes an operand of a type, or reports that the next element cannot
    /// start one.
    fn ty_operand(&mut self, context: TypeContext) -> TyKind {
        let operand = match self.next_tile_kind() {
            Some(kind) => self.ty_tile(kind, context),
            None => self.ty_atom(),
        };
        operand.unwrap_or_else(|| {
            self.skip_junk();
            TyKind::Hole
        })
    }

    /// Takes the next element, a tile of this kind, if it can start a type.
    fn ty_tile(&mut self, kind: TileKind, context: TypeContext) -> Option<TyKind> {
        match kind {
            TileKind::Parens => self.parenthesized(Self::ty).map(TyKind::Parens),
            TileKind::List => self.enclosed(kind, Self::ty).map(TyKind::List),
            TileKind::Braces => self.enclosed(kind, Self::signature),
            TileKind::Binder => {
                self.tile(kind, |this, tile| this.quantified_ty(tile, context))
            }
            TileKind::Unsupported => {
                self.tile(kind, Self::report_unsupported)?;
                Some(TyKind::Hole)
            }
            _ => None,
        }
    }

    /// A type of one token, or a projector with its brackets.
    fn ty_atom(&mut self) -> Option<TyKind> {
        let start = self.next_start();
        let kind = match self.atom()? {
            Atom::Name(name) => TyKind::Name(name),
            Atom::Hole(_) | Atom::Invalid => TyKind::Hole,
            Atom::Projector(kind) => {
                TyKind::Projector(kind, self.parenthesized(Self::ty)?)
            }
            Atom::Underscore | Atom::Literal(_) | Atom::Undefined | Atom::Label(_) => {
                self.report(wording::not_a_type(self.in_file(self.since(start))));
                TyKind::Hole
            }
        };
        Some(kind)
    }

    /// A `poly`, `forall` or `rec`, whose body comes after its `tile`.
    fn quantified_ty(
        &mut self,
        tile: &mut TakenTile<'t>,
        context: TypeContext,
    ) -> TyKind {
        let binder = self.segment(tile, Self::binder);
        let body = self.extended_ty(context);
        match tile.keyword {
            "rec" => TyKind::Rec(binder, body),
            _ => TyKind::Poly(binder, body),
        }
    }

    /// A whole segment, as the inside of a signature's braces.
    fn signature(&mut self) -> TyKind {
        let mut declarations = Vec::new();
        while !self.elements.is_empty() {
            if let Some(declaration) = self.tile(TileKind::Member, Self::declaration) {
                declarations.push(declaration);
            } else if !self.eat(";") {
                self.skip_junk();
            }
        }
        TyKind::Signature(declarations)
    }

    /// A `type N = T` or `let a: T` in a signature.
    fn declaration(&mut self, tile: &mut TakenTile<'t>) -> SignatureItem {
        if tile.keyword != "type" {
            return SignatureItem::Value(self.segment(tile, Self::pattern));
        }
        let binder = self.segment(tile, Self::binder);
        let ty = self.segment(tile, Self::ty);
        SignatureItem::Alias { binder, ty }
    }

    /// A whole segment, as the name that a `type`, `typfun`, `poly` or `rec`
    /// binds. It may be in brackets.
    pub(super) fn binder(&mut self) -> Binder {
        if let Some(binder) = self.enclosed(TileKind::Parens, Self::binder) {
            return binder;
        }
        let start = self.next_start();
        let atom = self.atom();
        let range = self.since(start);

        if self.next_tile_kind() == Some(TileKind::Parens)
            && let Some(parameters) = self.take()
        {
            self.report(wording::type_parameters(parameters.range));
        }

        let name = match atom {
            Some(Atom::Name(name)) => Some(name),
            Some(Atom::Projector(_) | Atom::Hole(_) | Atom::Invalid) | None => None,
            Some(
                Atom::Underscore | Atom::Literal(_) | Atom::Undefined | Atom::Label(_),
            ) => {
                self.report(wording::not_a_name(self.in_file(range)));
                None
            }
        };
        Binder { name, range }
    }

    pub(super) fn alloc_ty(&mut self, kind: TyKind, range: TextRange) -> TyId {
        self.tys.alloc(Ty { kind, range })
    }

    /// Adds a type that starts where `first` does, and ends with the last
    /// element taken.
    fn extend_ty(&mut self, first: TyId, kind: TyKind) -> TyId {
        let start = self.tys[first].range.start();
        self.alloc_ty(kind, self.since(start))
    }
}
