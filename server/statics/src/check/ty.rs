//! Reads a written type, such as the `[Int] -> ?` of an annotation.
//!
//! Whatever is wrong in a type is reported and read as `?`, which plays the
//! part of a mark: `[Itn]` is one problem, and the type `[?]`.

use filbert_syntax::{
    Name, TextRange,
    ast::{Binder, Label, TyId, TyKind},
    deeper,
};

use super::ItemChecker;
use crate::{
    fields::extend_fields,
    info::DefinitionKind,
    labels::Labels,
    namespace::Namespace,
    problem::ProblemKind,
    types::{Number, Type, TypeKind},
};

/// A type variable that has been brought into scope.
#[derive(Clone, Copy)]
pub(super) struct ScopedTypeVariable {
    /// The name as written, or `?` if the binder is a hole.
    pub name: Name,
    /// See [`TypeKind::Param`].
    pub level: u32,
}

impl ScopedTypeVariable {
    /// The type that stands for the variable while it is in scope.
    pub fn ty(self) -> Type {
        Type::param(self.level, self.name)
    }
}

impl ItemChecker<'_> {
    /// The type that a written type means in the current scope.
    pub(super) fn written_type(&mut self, id: TyId) -> Type {
        let item = self.item;
        let range = item[id].range;
        deeper(|| match item[id].kind {
            TyKind::Hole => Type::unknown(),
            TyKind::Parens(inner) | TyKind::Projector(_, inner) => {
                self.written_type(inner)
            }
            TyKind::Name(name) => self.named_type(name, range),
            // `C(T)` means something only as a variant, which `sum_type` reads.
            TyKind::Apply { .. } => self.malformed_type(range, ProblemKind::NotAType),
            TyKind::Tuple(ref fields) => {
                let labels = Labels::new(&self.labels(fields));
                let types = fields.iter().map(|field| self.written_type(field.value));
                Type::tuple(labels, types.collect())
            }
            TyKind::List(element) => Type::list(self.written_type(element)),
            TyKind::Arrow(parameter, result) => {
                let parameter = self.written_type(parameter);
                let result = self.written_type(result);
                Type::arrow(parameter, result)
            }
            TyKind::Sum(ref variants) => self.sum_type(variants),
            TyKind::Poly(binder, body) => self.binding_type(binder, body, TypeKind::Poly),
            TyKind::Rec(binder, body) => self.binding_type(binder, body, TypeKind::Rec),
            TyKind::Project(owner, label) => self.projected_type(owner, label),
            TyKind::Extend(left, right) => self.extended_type(left, right),
            TyKind::Signature(ref entries) => self.signature(entries),
        })
    }

    /// Reports a problem with a type, and gives the type that stands in for it.
    pub(super) fn malformed_type(
        &mut self,
        range: TextRange,
        problem: ProblemKind,
    ) -> Type {
        self.report(range, problem);
        Type::unknown()
    }

    /// Reads a base type, an alias or a type variable.
    fn named_type(&mut self, name: Name, range: TextRange) -> Type {
        if let Some(base) = base_type(name) {
            return base;
        }
        if let Some(resolution) = self.resolve(Namespace::Type, name, range) {
            return resolution.ty;
        }
        self.report_unbound(Namespace::Type, name, range);
        Type::unknown()
    }

    /// Reads `poly a -> body` or `rec a -> body`, as `form` says.
    fn binding_type(
        &mut self,
        binder: Binder,
        body: TyId,
        form: fn(Name, Type) -> TypeKind,
    ) -> Type {
        self.scoped(|this| {
            let variable = this.define_type_variable(binder);
            let body = this.written_type(body).abstract_param(variable.level);
            Type::new(form(variable.name, body))
        })
    }

    /// Brings a type variable into scope. It takes up a level even if its
    /// binder is a hole or is in error, and so binds no name.
    pub(super) fn define_type_variable(&mut self, binder: Binder) -> ScopedTypeVariable {
        let variable = ScopedTypeVariable {
            name: binder.name.unwrap_or_else(|| Name::new("?")),
            level: self.type_params,
        };
        self.type_params += 1;

        match binder.name {
            Some(name) if base_type(name).is_some() => {
                self.report(binder.range, ProblemKind::RedefinesBaseType(name));
            }
            Some(name) => {
                self.define(
                    name,
                    DefinitionKind::TypeVariable,
                    variable.ty(),
                    binder.range,
                );
            }
            None => {}
        }
        variable
    }

    /// Reads `owner.label`: a type member of a module, or else the type of a
    /// field of a tuple type.
    fn projected_type(&mut self, owner: TyId, label: Label) -> Type {
        if let Some(members) = self.module_in_type(owner) {
            return self.member_type(owner, &members, label);
        }
        let Some(fields) = self.tuple_type_fields(owner) else { return Type::unknown() };
        let Some(name) = label.name() else { return Type::unknown() };

        let tuple = Type::labeled(fields);
        tuple.field(name).unwrap_or_else(|| {
            let problem = ProblemKind::NoSuchLabel { label: name, ty: tuple };
            self.malformed_type(label.range, problem)
        })
    }

    /// Reads `left ... right`.
    fn extended_type(&mut self, left: TyId, right: TyId) -> Type {
        let left = self.tuple_type_fields(left);
        let right = self.tuple_type_fields(right);
        match (left, right) {
            (Some(left), Some(right)) => Type::labeled(extend_fields(left, right)),
            _ => Type::unknown(),
        }
    }

    /// Reads a type that must be a tuple type or `?`, and gives its fields if
    /// it has any to give.
    fn tuple_type_fields(&mut self, id: TyId) -> Option<Vec<(Option<Name>, Type)>> {
        let ty = self.written_type(id);
        let fields = ty.fields();
        if fields.is_none() && !ty.is_unknown() {
            self.report(self.item[id].range, ProblemKind::NotATuple(ty));
        }
        fields
    }
}

/// The base type called `name`. No program can bind such a name as a type.
pub(super) fn base_type(name: Name) -> Option<Type> {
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
