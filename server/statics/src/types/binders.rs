//! Substitution in types.

use filbert_syntax::{Name, deeper};
use rustc_hash::FxHashMap;

use super::{Node, Type, TypeKind};

impl Type {
    /// A recursive type as its body, with itself for its variable. Any other type as it is.
    pub fn unroll(&self) -> Self {
        // `rec a -> a` unrolls to itself, so the number of binders bounds the loop.
        let binders = std::iter::successors(Some(self), |ty| match ty.kind() {
            TypeKind::Rec(_, body) => Some(body),
            _ => None,
        });
        binders.skip(1).fold(self.clone(), |ty, _| match ty.kind() {
            TypeKind::Rec(_, body) => body.instantiate(&ty),
            _ => ty,
        })
    }

    /// The body of a `Rec` or `Poly`, with `argument` for its variable.
    pub fn instantiate(&self, argument: &Self) -> Self {
        self.rewrite(&|ty, depth| match ty.kind() {
            _ if ty.0.free <= depth => Some(ty.clone()),
            TypeKind::Bound(index) if *index == depth => Some(argument.clone()),
            TypeKind::Bound(index) => Some(Self::new(TypeKind::Bound(index - 1))),
            _ => None,
        })
    }

    /// The body for a `Rec` or `Poly` that binds the parameter at `level`.
    pub fn abstract_param(&self, level: u32) -> Self {
        self.rewrite(&|ty, depth| match ty.kind() {
            _ if !ty.has_params() => Some(ty.clone()),
            TypeKind::Param { level: found, .. } if *found == level => {
                Some(Self::new(TypeKind::Bound(depth)))
            }
            _ => None,
        })
    }

    pub fn param(level: u32, name: Name) -> Self {
        Self::new(TypeKind::Param { level, name })
    }

    /// Replaces the parameters for which `argument` has a type.
    pub fn substitute_params(&self, argument: impl Fn(u32) -> Option<Self>) -> Self {
        self.rewrite(&|ty, _| match ty.kind() {
            _ if !ty.has_params() => Some(ty.clone()),
            TypeKind::Param { level, .. } => argument(*level),
            _ => None,
        })
    }

    /// A goal as a type: `?` wherever nothing is expected.
    pub fn closed(&self) -> Self {
        self.rewrite(&|ty, _| match ty.kind() {
            _ if !ty.has_open() => Some(ty.clone()),
            TypeKind::Open => Some(Self::unknown()),
            _ => None,
        })
    }

    /// Without the aliases that `is_hidden` picks.
    pub fn expanded(&self, is_hidden: impl Fn(Name) -> bool) -> Self {
        self.rewrite(&|ty, _| {
            ty.alias().is_some_and(|name| !is_hidden(name)).then(|| ty.clone())
        })
    }

    /// Rebuilds the type from the top, keeping what `replace` gives for a part under some binders.
    /// A part that is rebuilt loses its alias.
    fn rewrite(&self, replace: &dyn Fn(&Self, u32) -> Option<Self>) -> Self {
        type Seen = FxHashMap<(*const Node, u32), Type>;
        fn go(
            ty: &Type,
            depth: u32,
            replace: &dyn Fn(&Type, u32) -> Option<Type>,
            seen: &mut Seen,
        ) -> Type {
            if let Some(done) = replace(ty, depth) {
                return done;
            }
            let key = (std::sync::Arc::as_ptr(&ty.0), depth);
            if let Some(done) = seen.get(&key) {
                return done.clone();
            }
            let inner = depth
                + u32::from(matches!(ty.kind(), TypeKind::Rec(..) | TypeKind::Poly(..)));
            let done = Type::new(deeper(|| {
                ty.kind().map(|part| go(part, inner, replace, seen))
            }));
            if ty.is_large() {
                seen.insert(key, done.clone());
            }
            done
        }
        go(self, 0, replace, &mut Seen::default())
    }

    /// Whether it is worth remembering what an operation made of this type.
    pub(super) fn is_large(&self) -> bool {
        self.0.size > 32
    }
}
