//! Written types.

use std::sync::Arc;

use filbert_syntax::{
    Name, TextRange,
    ast::{Binder, Label, PatKind, SignatureItem, TyId, TyKind},
    deeper,
};

use super::{ItemChecker, extend_fields};
use crate::{
    DefinitionKind, Labels, Members, Namespace, Number, ProblemKind, Type, TypeKind,
    Variant,
};

fn base_type(name: Name) -> Option<Type> {
    Some(match name.as_str() {
        "Int" => Type::int(),
        "Nat" => Type::number(Number::Nat),
        "SInt" => Type::number(Number::SInt),
        "Float" => Type::float(),
        "Bool" => Type::bool(),
        "String" => Type::string(),
        "Void" => Type::new(TypeKind::Sum { variants: Vec::new(), open: false }),
        _ => return None,
    })
}

impl ItemChecker<'_> {
    /// Whatever is wrong in a type is reported and read as `?`.
    pub(super) fn ty(&mut self, id: TyId) -> Type {
        let item = self.item;
        let range = item[id].range;
        deeper(|| match &item[id].kind {
            TyKind::Hole => Type::unknown(),
            TyKind::Parens(inner) | TyKind::Projector(_, inner) => self.ty(*inner),
            TyKind::Name(name) => (base_type(*name))
                .or_else(|| Some(self.resolve(Namespace::Type, *name, range)?.ty))
                .unwrap_or_else(|| {
                    self.report_unbound(Namespace::Type, *name, range);
                    Type::unknown()
                }),
            TyKind::Apply { .. } => self.malformed(range, ProblemKind::NotAType),
            TyKind::Tuple(fields) => {
                let labels = Labels::new(&self.labels(fields));
                Type::tuple(
                    labels,
                    fields.iter().map(|field| self.ty(field.value)).collect(),
                )
            }
            TyKind::List(element) => Type::list(self.ty(*element)),
            TyKind::Arrow(parameter, result) => {
                Type::arrow(self.ty(*parameter), self.ty(*result))
            }
            TyKind::Sum(variants) => self.sum(variants),
            TyKind::Poly(binder, body) => {
                let (name, body) = self.bind_in(*binder, *body);
                Type::new(TypeKind::Poly(name, body))
            }
            TyKind::Rec(binder, body) => {
                let (name, body) = self.bind_in(*binder, *body);
                Type::new(TypeKind::Rec(name, body))
            }
            TyKind::Project(owner, label) => self.member_type(*owner, *label),
            TyKind::Extend(left, right) => {
                match (self.tuple_fields(*left), self.tuple_fields(*right)) {
                    (Some(left), Some(right)) => {
                        Type::labeled(extend_fields(left, right))
                    }
                    _ => Type::unknown(),
                }
            }
            TyKind::Signature(items) => self.scoped(|this| this.signature(items)),
        })
    }

    fn malformed(&mut self, range: TextRange, problem: ProblemKind) -> Type {
        self.report(range, problem);
        Type::unknown()
    }

    /// The name that a binder binds, if it may.
    fn bindable(&mut self, binder: Binder) -> Option<Name> {
        let name = binder.name?;
        if base_type(name).is_some() {
            self.report(binder.range, ProblemKind::RedefinesBaseType(name));
            return None;
        }
        Some(name)
    }

    pub(super) fn define_type_variable(&mut self, binder: Binder) -> (Name, Type) {
        let name = binder.name.unwrap_or_else(|| Name::new("?"));
        let param = Type::param(self.type_params, name);
        self.type_params += 1;
        if self.bindable(binder).is_some() {
            self.define(name, binder.range, DefinitionKind::TypeVariable, param.clone());
        }
        (name, param)
    }

    /// The body of a `Rec` or `Poly`.
    fn bind_in(&mut self, binder: Binder, body: TyId) -> (Name, Type) {
        let level = self.type_params;
        self.scoped(|this| {
            (this.define_type_variable(binder).0, this.ty(body).abstract_param(level))
        })
    }

    pub(super) fn alias(&mut self, binder: Binder, id: TyId) {
        let level = self.type_params;
        let (name, written) =
            self.scoped(|this| (this.define_type_variable(binder).0, this.ty(id)));
        let body = written.abstract_param(level);
        let meaning = match body.kind() {
            TypeKind::Bound(_) => self.malformed(
                self.item[id].range,
                ProblemKind::Unbound(Namespace::Type, name),
            ),
            _ if body == written => written,
            _ => Type::new(TypeKind::Rec(name, body)),
        };
        let is_named = binder.name.is_some_and(|name| base_type(name).is_none());
        let meaning = if is_named { meaning.named(name) } else { meaning };
        if is_named {
            self.define(name, binder.range, DefinitionKind::Alias, meaning.clone());
        }
        let places = self.variant_places(id);
        for Variant { name, .. } in
            meaning.variants().map(|sum| sum.0).unwrap_or_default()
        {
            // A constructor that comes from another alias has no place of its own here.
            let range = places
                .get(&name)
                .copied()
                .unwrap_or(TextRange::empty(binder.range.start()));
            self.define(name, range, DefinitionKind::Constructor, meaning.clone());
        }
    }

    fn variant_places(&self, mut id: TyId) -> rustc_hash::FxHashMap<Name, TextRange> {
        while let TyKind::Parens(inner)
        | TyKind::Projector(_, inner)
        | TyKind::Rec(_, inner) = self.item[id].kind
        {
            id = inner;
        }
        let TyKind::Sum(variants) = &self.item[id].kind else {
            return Default::default();
        };
        let place = |&variant| {
            let head = &self.item[self.variant_parts(variant).0];
            if let TyKind::Name(name) = head.kind {
                Some((name, head.range))
            } else {
                None
            }
        };
        variants.iter().rev().filter_map(place).collect()
    }

    fn variant_parts(&self, mut id: TyId) -> (TyId, Option<TyId>) {
        while let TyKind::Parens(inner) | TyKind::Projector(_, inner) = self.item[id].kind
        {
            id = inner;
        }
        if let TyKind::Apply { head, argument } = self.item[id].kind {
            (head, Some(argument))
        } else {
            (id, None)
        }
    }

    fn sum(&mut self, written: &[TyId]) -> Type {
        let (mut variants, mut open) = (Vec::new(), false);
        let mut names = rustc_hash::FxHashSet::default();
        for &id in written {
            let (head, payload) = self.variant_parts(id);
            let payload = payload.map(|payload| self.ty(payload));
            let range = self.item[head].range;
            match self.item[head].kind {
                TyKind::Name(name) if !names.insert(name) => {
                    self.report(range, ProblemKind::Duplicate("constructor", name))
                }
                TyKind::Name(name)
                    if name.is_capitalized()
                        && (payload.is_some() || base_type(name).is_none()) =>
                {
                    variants.push(Variant { name, payload });
                }
                TyKind::Hole => open = true,
                _ => {
                    self.report(range, ProblemKind::NotAVariant);
                    open = true;
                }
            }
        }
        Type::new(TypeKind::Sum { variants, open })
    }

    fn tuple_fields(&mut self, id: TyId) -> Option<Vec<(Option<Name>, Type)>> {
        let ty = self.ty(id);
        if ty.fields().is_none() && !ty.is_unknown() {
            self.report(self.item[id].range, ProblemKind::NotATuple(ty.clone()));
        }
        ty.fields()
    }

    fn member_type(&mut self, owner: TyId, label: Label) -> Type {
        if let Some(members) = self.module_named(owner) {
            let Some(name) = label.name() else { return Type::unknown() };
            self.refer_to_member(
                self.item[owner].range,
                Namespace::Type,
                name,
                label.range,
            );
            return members.ty(name).cloned().unwrap_or_else(|| {
                self.malformed(label.range, ProblemKind::NoSuchMember(name))
            });
        }
        let Some((tuple, name)) =
            self.tuple_fields(owner).map(Type::labeled).zip(label.name())
        else {
            return Type::unknown();
        };
        tuple.field(name).unwrap_or_else(|| {
            self.malformed(
                label.range,
                ProblemKind::NoSuchLabel { label: name, ty: tuple },
            )
        })
    }

    fn module_named(&mut self, id: TyId) -> Option<Arc<Members>> {
        let range = self.item[id].range;
        match self.item[id].kind {
            TyKind::Name(name) => {
                self.find(Namespace::Value, name)?.members?;
                self.resolve(Namespace::Value, name, range)?.members
            }
            TyKind::Project(owner, label) => {
                let module =
                    deeper(|| self.module_named(owner))?.module(label.name()?)?.clone();
                self.refer_to_member(
                    self.item[owner].range,
                    Namespace::Value,
                    label.name()?,
                    label.range,
                );
                Some(module)
            }
            _ => None,
        }
    }

    fn signature(&mut self, items: &[SignatureItem]) -> Type {
        let mut fields = Vec::new();
        for item in items {
            match *item {
                SignatureItem::Alias { binder, ty } => self.alias(binder, ty),
                SignatureItem::Value(pat) => {
                    let ty = match self.item[self.item.bare_pat(pat)].kind {
                        PatKind::Annotate(_, ty) => self.ty(ty),
                        _ => Type::unknown(),
                    };
                    fields = extend_fields(fields, vec![(self.lone_variable(pat), ty)]);
                }
            }
        }
        Type::labeled(fields)
    }
}
