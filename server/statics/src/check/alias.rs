//! Type aliases, and the sum types whose constructors they declare.
//!
//! ```text
//! type Tree = Leaf + Node(Tree, Tree) in …
//! ```
//!
//! binds `Tree` to `rec Tree -> Leaf + Node(Tree, Tree)`, and brings the
//! constructors `Leaf` and `Node` into scope. An alias makes no new type: it
//! only changes how a type is shown.

use filbert_syntax::{
    Name, TextRange,
    ast::{Binder, TyId, TyKind},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ItemChecker, ty::base_type};
use crate::{
    info::DefinitionKind,
    namespace::Namespace,
    problem::ProblemKind,
    types::{Type, TypeKind, Variant},
};

/// One part of a written sum: `head` or `head(payload)`.
struct WrittenVariant {
    /// What should be the name of a constructor, or `?`.
    head: TyId,
    payload: Option<TyId>,
}

impl ItemChecker<'_> {
    /// Checks `type binder = id`, and leaves the alias and any constructors in
    /// scope.
    pub(super) fn alias(&mut self, binder: Binder, id: TyId) {
        let mut meaning = self.alias_meaning(binder, id);

        // A binder that is a hole or a base type binds no alias, but the
        // constructors are still declared.
        if let Some(name) = binder.name
            && base_type(name).is_none()
        {
            meaning = meaning.named(name);
            self.define(name, DefinitionKind::Alias, meaning.clone(), binder.range);
        }

        let Some((variants, _)) = meaning.variants() else { return };
        let name_ranges = self.constructor_ranges(id);
        // In `type U = T`, the constructors of `T` are not written anywhere.
        let unwritten = TextRange::empty(binder.range.start());
        for Variant { name, .. } in variants {
            let range = name_ranges.get(&name).copied().unwrap_or(unwritten);
            self.define(name, DefinitionKind::Constructor, meaning.clone(), range);
        }
    }

    /// The type that `type binder = id` defines, which is recursive if it
    /// mentions the alias itself.
    fn alias_meaning(&mut self, binder: Binder, id: TyId) -> Type {
        self.scoped(|this| {
            let itself = this.define_type_variable(binder);
            let written = this.written_type(id);
            let body = written.abstract_param(itself.level);

            // `type T = T` defines nothing.
            if let TypeKind::Bound(_) = body.kind() {
                let problem = ProblemKind::Unbound(Namespace::Type, itself.name);
                return this.malformed_type(this.item[id].range, problem);
            }
            let mentions_itself = body != written;
            if mentions_itself {
                Type::new(TypeKind::Rec(itself.name, body))
            } else {
                written
            }
        })
    }

    /// Where each constructor is first named, if the type is written as a sum.
    fn constructor_ranges(&self, mut id: TyId) -> FxHashMap<Name, TextRange> {
        while let TyKind::Parens(inner)
        | TyKind::Projector(_, inner)
        | TyKind::Rec(_, inner) = self.item[id].kind
        {
            id = inner;
        }

        let mut ranges = FxHashMap::default();
        if let TyKind::Sum(variants) = &self.item[id].kind {
            for &variant in variants {
                let head = &self.item[self.read_variant(variant).head];
                if let TyKind::Name(name) = head.kind {
                    ranges.entry(name).or_insert(head.range);
                }
            }
        }
        ranges
    }

    /// Reads the type `A + B(T) + …`.
    pub(super) fn sum_type(&mut self, written: &[TyId]) -> Type {
        let mut variants = Vec::new();
        let mut names = FxHashSet::default();
        let mut open = false;
        for &id in written {
            let variant = self.read_variant(id);
            let payload = variant.payload.map(|payload| self.written_type(payload));
            let head = &self.item[variant.head];
            match head.kind {
                TyKind::Name(name) if !names.insert(name) => {
                    self.report(head.range, ProblemKind::Duplicate("constructor", name));
                }
                // `Int(Int)` is a variant, but a bare `Int` was surely meant as
                // the type.
                TyKind::Name(name)
                    if name.is_capitalized()
                        && (payload.is_some() || base_type(name).is_none()) =>
                {
                    variants.push(Variant { name, payload });
                }
                TyKind::Hole => open = true,
                // As elsewhere in a type, what is wrong is read as `?`.
                _ => {
                    self.report(head.range, ProblemKind::NotAVariant);
                    open = true;
                }
            }
        }
        Type::new(TypeKind::Sum { variants, open })
    }

    fn read_variant(&self, mut id: TyId) -> WrittenVariant {
        while let TyKind::Parens(inner) | TyKind::Projector(_, inner) = self.item[id].kind
        {
            id = inner;
        }
        match self.item[id].kind {
            TyKind::Apply { head, argument } => {
                WrittenVariant { head, payload: Some(argument) }
            }
            _ => WrittenVariant { head: id, payload: None },
        }
    }
}
