//! Substitution in types.
//!
//! A type variable has two forms. Inside the `rec` or `poly` that binds it, it
//! is a [`TypeKind::Bound`], which counts the binders up to its own. While it
//! is in the checker's scope, it is a [`TypeKind::Param`], which is the same
//! under any number of binders. So a type that is substituted in never has to
//! be renamed or shifted.
//!
//! In `typfun a -> fun x: a -> x`, the body has the type `Param -> Param`.
//! [`Type::abstract_param`] turns that into `Bound(0) -> Bound(0)` to go under
//! a `poly`, and for `@<Int>`, [`Type::instantiate`] makes it `Int -> Int`.

use std::sync::Arc;

use filbert_syntax::{Name, deeper};
use rustc_hash::FxHashMap;

use super::{Type, TypeKind, node::TypeNode};

impl Type {
    /// The body of a recursive type, with the whole type for its variable:
    /// `rec a -> [a]` unrolls to `[rec a -> [a]]`. Any other type is unchanged.
    pub fn unroll(&self) -> Self {
        // `rec a -> a` unrolls to itself forever, so take just one step for
        // each `rec` at the front of the type as it was written.
        let mut written = self;
        let mut unrolled = self.clone();
        while let TypeKind::Rec(_, written_body) = written.kind()
            && let TypeKind::Rec(_, body) = unrolled.kind()
        {
            unrolled = body.instantiate(&unrolled);
            written = written_body;
        }
        unrolled
    }

    /// Takes this type as the body of a `Rec` or `Poly`, and puts `argument` in
    /// place of that binder's variable.
    pub fn instantiate(&self, argument: &Self) -> Self {
        self.rewrite(&|part, depth| {
            // Such a part mentions only binders inside the body.
            if part.0.binders_needed <= depth {
                return Some(part.clone());
            }
            match *part.kind() {
                TypeKind::Bound(index) if index == depth => Some(argument.clone()),
                // A variable from further out now has one binder less to cross.
                TypeKind::Bound(index) => Some(Self::new(TypeKind::Bound(index - 1))),
                _ => None,
            }
        })
    }

    /// Makes this type into the body of a new `Rec` or `Poly`, which binds the
    /// parameter at `level`. [`Type::instantiate`] is the inverse.
    pub fn abstract_param(&self, level: u32) -> Self {
        self.rewrite(&|part, depth| {
            if !part.has_params() {
                return Some(part.clone());
            }
            match *part.kind() {
                TypeKind::Param { level: found, .. } if found == level => {
                    Some(Self::new(TypeKind::Bound(depth)))
                }
                _ => None,
            }
        })
    }

    /// Replaces each parameter for whose level `argument` gives a type.
    pub fn substitute_params(&self, argument: impl Fn(u32) -> Option<Self>) -> Self {
        self.rewrite(&|part, _| {
            if !part.has_params() {
                return Some(part.clone());
            }
            match *part.kind() {
                TypeKind::Param { level, .. } => argument(level),
                _ => None,
            }
        })
    }

    /// This goal as a type that a term can have, with `?` in place of each
    /// [open](TypeKind::Open) part.
    pub fn closed(&self) -> Self {
        self.rewrite(&|part, _| {
            if !part.has_open() {
                return Some(part.clone());
            }
            part.is_open().then(Self::unknown)
        })
    }

    /// An equal type that spells out each alias for which `is_hidden` holds.
    pub fn expanded(&self, is_hidden: impl Fn(Name) -> bool) -> Self {
        self.rewrite(&|part, _| match part.alias() {
            Some(alias) if !is_hidden(alias) => Some(part.clone()),
            _ => None,
        })
    }

    /// Rebuilds the type from the top down, asking `replace` about each part.
    pub(crate) fn rewrite(&self, replace: &Replace) -> Self {
        Rewriter { replace, rewritten: FxHashMap::default() }.rewrite(self, 0)
    }
}

/// Takes a part of a type and the number of binders around that part. Gives the
/// replacement for the part, or `None` to have it rebuilt from its own parts,
/// which drops its alias.
type Replace<'a> = dyn Fn(&Type, u32) -> Option<Type> + 'a;

/// One traversal that rebuilds a type.
struct Rewriter<'a> {
    replace: &'a Replace<'a>,
    /// The results for large parts so far, by address and number of binders.
    /// A fingerprint would not do, as equal parts may have different aliases.
    rewritten: FxHashMap<(*const TypeNode, u32), Type>,
}

impl Rewriter<'_> {
    /// Rewrites a part that lies under `depth` binders.
    fn rewrite(&mut self, ty: &Type, depth: u32) -> Type {
        if let Some(replacement) = (self.replace)(ty, depth) {
            return replacement;
        }
        let key = (Arc::as_ptr(&ty.0), depth);
        if let Some(rewritten) = self.rewritten.get(&key) {
            return rewritten.clone();
        }

        let inner_depth = match ty.kind() {
            TypeKind::Rec(..) | TypeKind::Poly(..) => depth + 1,
            _ => depth,
        };
        let kind = deeper(|| ty.kind().map_parts(|part| self.rewrite(part, inner_depth)));
        let rewritten = Type::new(kind);

        if ty.0.is_large() {
            self.rewritten.insert(key, rewritten.clone());
        }
        rewritten
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{doubled, pair, ty};

    /// The type of `f@<argument>`, where `f` has the type written as `poly`.
    fn apply(poly: &str, argument: &Type) -> Type {
        let poly = ty(poly);
        let TypeKind::Poly(_, body) = poly.kind() else { panic!("{poly} is no poly") };
        body.instantiate(argument)
    }

    #[test]
    fn instantiation_replaces_only_the_outermost_variable() {
        let applied = apply("poly a -> (a, poly b -> (a, b), poly a -> a)", &ty("Int"));
        assert_eq!(applied, ty("(Int, (poly b -> (Int, b)), (poly a -> a))"));
    }

    #[test]
    fn a_binder_of_the_same_name_does_not_capture_an_argument() {
        let b = Type::param(0, Name::new("b"));
        let applied = apply("poly a -> poly b -> a -> b", &b);
        assert_ne!(applied, ty("poly b -> b -> b"));

        let resolved = applied.substitute_params(|_| Some(Type::int()));
        assert_eq!(resolved, ty("poly b -> Int -> b"));
    }

    #[test]
    fn abstraction_binds_one_level_and_instantiation_undoes_it() {
        let outer = Type::param(0, Name::new("a"));
        let inner = Type::param(1, Name::new("a"));
        let body = pair(outer.clone(), inner).abstract_param(1);
        assert_eq!(body.instantiate(&Type::int()), pair(outer, Type::int()));
    }

    #[test]
    fn unrolling_exposes_the_form_under_every_leading_binder() {
        assert_eq!(ty("rec a -> [a]").unroll(), ty("[rec a -> [a]]"));
        assert!(ty("rec a -> rec b -> (a, b)").unroll().fields().is_some());
        assert_eq!(ty("rec a -> a").unroll(), ty("rec a -> a"));
        assert_eq!(ty("[rec a -> [a]]").unroll(), ty("[rec a -> [a]]"));
    }

    #[test]
    fn closing_a_goal_keeps_the_aliases_of_its_other_parts() {
        let goal = pair(Type::int().named(Name::new("Age")), Type::list(Type::open()));
        assert_eq!(goal.closed(), ty("(Int, [?])"));
        assert_eq!(goal.closed().to_string(), "(Age, [?])");
    }

    #[test]
    fn expansion_spells_out_only_the_hidden_aliases() {
        let age = Type::int().named(Name::new("Age"));
        let ages = Type::list(age).named(Name::new("Ages"));
        assert_eq!(ages.expanded(|alias| alias.as_str() == "Ages").to_string(), "[Age]");
        assert_eq!(ages.expanded(|_| true).to_string(), "[Int]");
        assert_eq!(ages.expanded(|_| false).to_string(), "Ages");
    }

    #[test]
    fn a_rewrite_visits_a_shared_part_once() {
        assert_eq!(doubled(Type::open(), 100).closed(), doubled(Type::unknown(), 100));
    }
}
