//! The paper's judgements on types: consistency, the join, matched types and
//! ground types.
//!
//! Two types are *consistent* if they differ only where one of them has `?`.
//! Their *merge*, which the paper's appendix calls the join, takes the more
//! precise side at each such place:
//!
//! ```text
//! Int -> ?   and  ? -> Bool   merge to  Int -> Bool
//! Int -> ?   and  Bool -> ?   are inconsistent
//! ```
//!
//! Types have a merge exactly when they are consistent, so one traversal
//! answers both questions.

use filbert_syntax::deeper;
use rustc_hash::FxHashMap;

use super::{Type, TypeKind, Variant};

impl Type {
    /// Whether the types agree apart from `?`: the paper's `τ₁ ~ τ₂`.
    ///
    /// This is not transitive: `?` is consistent with both `Int` and `Bool`.
    pub fn is_consistent_with(&self, other: &Self) -> bool {
        self.merge(other).is_some()
    }

    /// The type that has the more precise side at each place, if the two types
    /// are consistent.
    pub fn merge(&self, other: &Self) -> Option<Self> {
        Merger::new(MergeMode::MostPrecise).merge(self, other)
    }

    /// This goal with its [open](TypeKind::Open) parts taken from `actual`, if
    /// the two are consistent. A term of type `actual` is cast to that type.
    ///
    /// Unlike a merge, this keeps each `?` of the goal: `(open, ?)` met by
    /// `(Int, Bool)` is `(Int, ?)`.
    pub fn met_by(&self, actual: &Self) -> Option<Self> {
        Merger::new(MergeMode::FillGoal).merge(self, actual)
    }

    /// Whether this type is consistent with `other` and at least as precise, so
    /// that a cast from this type to `other` only forgets.
    pub fn refines(&self, other: &Self) -> bool {
        self == other
            || other.is_unknown()
            || self.merge(other).is_some_and(|merged| merged == *self)
    }

    /// The parameter and result of the paper's *matched arrow type*: the type
    /// as a function, where `?` acts as `? -> ?`.
    pub fn matched_arrow(&self) -> Option<(Self, Self)> {
        match self.kind() {
            // MAHole
            TypeKind::Unknown | TypeKind::Open => {
                Some((self.implied_part(), self.implied_part()))
            }
            // MAArr
            TypeKind::Arrow(parameter, result) => {
                Some((parameter.clone(), result.clone()))
            }
            _ => None,
        }
    }

    /// The element type of the type as a list, where `?` acts as `[?]`.
    pub fn matched_list(&self) -> Option<Self> {
        match self.kind() {
            TypeKind::Unknown | TypeKind::Open => Some(self.implied_part()),
            TypeKind::List(element) => Some(element.clone()),
            _ => None,
        }
    }

    /// The field types of the type as a tuple of `width` fields, where `?` acts
    /// as `(?, …, ?)`.
    pub fn matched_tuple(&self, width: usize) -> Option<Vec<Self>> {
        match self.kind() {
            TypeKind::Unknown | TypeKind::Open => Some(vec![self.implied_part(); width]),
            TypeKind::Tuple(_, fields) if fields.len() == width => Some(fields.clone()),
            _ => None,
        }
    }

    /// What an unknown or open type says of each of its parts: that the part is
    /// unknown, or open, too.
    fn implied_part(&self) -> Self {
        if self.is_open() { Self::open() } else { Self::unknown() }
    }

    /// The paper's *matched ground type*: the outermost form of this type, with
    /// `?` for every part. It is all that a cast checks in one step.
    ///
    /// All sums, recursive or not, share the ground type `+ ?`.
    pub fn ground(&self) -> Self {
        match self.unroll().kind() {
            TypeKind::Sum { .. } => {
                Self::new(TypeKind::Sum { variants: Vec::new(), open: true })
            }
            // Only a type such as `rec a -> a` is still recursive once
            // unrolled, and it has no outermost form.
            TypeKind::Rec(..) => Self::unknown(),
            // GBase and MGArr
            kind => Self::new(kind.map_parts(|_| Self::unknown())),
        }
    }
}

/// One traversal of two types side by side.
struct Merger {
    mode: MergeMode,
    /// The merges of large parts so far, by the fingerprints of their two
    /// sides. Failures need no entry, as the first one ends the traversal.
    merged: FxHashMap<(u64, u64), Type>,
}

/// What a [`Merger`] makes of a `?` in the left type.
#[derive(Clone, Copy, PartialEq)]
enum MergeMode {
    /// The `?` gives way to the right type: [`Type::merge`].
    MostPrecise,
    /// The `?` stays, since the left type is a goal: [`Type::met_by`].
    FillGoal,
}

/// The contents of a [`TypeKind::Sum`].
#[derive(Clone, Copy)]
struct SumParts<'a> {
    variants: &'a [Variant],
    /// Whether there is a `?` variant.
    open: bool,
}

impl Merger {
    fn new(mode: MergeMode) -> Self {
        Self { mode, merged: FxHashMap::default() }
    }

    fn is_filling_goal(&self) -> bool {
        self.mode == MergeMode::FillGoal
    }

    /// Merges two types, or fails if they are inconsistent.
    fn merge(&mut self, left: &Type, right: &Type) -> Option<Type> {
        // TCRefl
        if left == right {
            return Some(left.clone());
        }
        match (left.kind(), right.kind()) {
            (TypeKind::Open, _) => Some(right.clone()),
            // TCHole1 and TCHole2 for a goal, which keeps what it says. Where
            // it says nothing, all that `?` can fill in is `?`.
            (TypeKind::Unknown, _) if self.is_filling_goal() => Some(left.clone()),
            (_, TypeKind::Unknown) if self.is_filling_goal() => Some(left.closed()),
            // TCHole2
            (_, TypeKind::Open | TypeKind::Unknown) => Some(left.clone()),
            // TCHole1
            (TypeKind::Unknown, _) => Some(right.clone()),
            // The types differ, and there is no `?` to account for that.
            _ if left.is_precise() && right.is_precise() => None,
            _ => self.merge_once(left, right),
        }
    }

    /// Merges two types part by part, unless this traversal has done so before.
    fn merge_once(&mut self, left: &Type, right: &Type) -> Option<Type> {
        let key = (left.fingerprint(), right.fingerprint());
        if let Some(merged) = self.merged.get(&key) {
            return Some(merged.clone());
        }

        let kind = deeper(|| self.merge_parts(left.kind(), right.kind()))?;
        let mut merged = Type::new(kind);

        // The new type has no alias, so prefer a side that is equal to it.
        if merged == *left {
            merged = left.clone();
        } else if merged == *right {
            merged = right.clone();
        }

        if left.0.is_large() {
            self.merged.insert(key, merged.clone());
        }
        Some(merged)
    }

    /// Merges the parts of two types that have the same outermost form.
    fn merge_parts(&mut self, left: &TypeKind, right: &TypeKind) -> Option<TypeKind> {
        use TypeKind::{Arrow, List, Poly, Rec, Sum, Tuple};
        let merged = match (left, right) {
            // TCArr. The other forms follow its example.
            (
                Arrow(left_parameter, left_result),
                Arrow(right_parameter, right_result),
            ) => {
                let parameter = self.merge(left_parameter, right_parameter)?;
                let result = self.merge(left_result, right_result)?;
                Arrow(parameter, result)
            }
            (List(left), List(right)) => List(self.merge(left, right)?),
            (Rec(name, left), Rec(_, right)) => Rec(*name, self.merge(left, right)?),
            (Poly(name, left), Poly(_, right)) => Poly(*name, self.merge(left, right)?),
            (Tuple(labels, left), Tuple(right_labels, right))
                if labels == right_labels =>
            {
                let pairs = left.iter().zip(right);
                let fields = pairs.map(|(left, right)| self.merge(left, right));
                Tuple(*labels, fields.collect::<Option<_>>()?)
            }
            (Sum { .. }, Sum { .. }) => {
                self.merge_sums(SumParts::of(left)?, SumParts::of(right)?)?
            }
            // The ground type of sums stands for the recursive ones too, so
            // against those it acts as `?` does.
            (_, Rec(..)) if is_ground_sum(left) => match self.mode {
                MergeMode::MostPrecise => right.clone(),
                MergeMode::FillGoal => left.clone(),
            },
            (Rec(..), _) if is_ground_sum(right) => left.clone(),
            _ => return None,
        };
        Some(merged)
    }

    /// Merges two sums. A variant that only one of them names needs a `?`
    /// variant in the other to stand for it.
    fn merge_sums(&mut self, left: SumParts, right: SumParts) -> Option<TypeKind> {
        let mut variants = Vec::new();
        for variant in left.variants {
            let merged = match right.namesake_of(variant) {
                Some(namesake) => self.merge_variants(variant, namesake)?,
                None if right.open => variant.clone(),
                None => return None,
            };
            variants.push(merged);
        }

        for variant in right.variants {
            if left.namesake_of(variant).is_some() {
                continue;
            }
            if !left.open {
                return None;
            }
            // The `?` variant of a goal stays, and is not spelled out.
            if !self.is_filling_goal() {
                variants.push(variant.clone());
            }
        }

        let open = match self.mode {
            MergeMode::MostPrecise => left.open && right.open,
            MergeMode::FillGoal => left.open,
        };
        Some(TypeKind::Sum { variants, open })
    }

    /// Merges two variants of the same name. Both must carry a payload, or
    /// neither.
    fn merge_variants(&mut self, left: &Variant, right: &Variant) -> Option<Variant> {
        let payload = match (&left.payload, &right.payload) {
            (Some(left), Some(right)) => Some(self.merge(left, right)?),
            (None, None) => None,
            (Some(_), None) | (None, Some(_)) => return None,
        };
        Some(Variant { name: left.name, payload })
    }
}

impl<'a> SumParts<'a> {
    fn of(kind: &'a TypeKind) -> Option<Self> {
        match kind {
            TypeKind::Sum { variants, open } => Some(Self { variants, open: *open }),
            _ => None,
        }
    }

    /// The variant of this sum that has the same name as `variant`.
    fn namesake_of(self, variant: &Variant) -> Option<&'a Variant> {
        self.variants.iter().find(|own| own.name == variant.name)
    }
}

/// Whether the type is `+ ?`, the ground type of all sums.
fn is_ground_sum(kind: &TypeKind) -> bool {
    matches!(kind, TypeKind::Sum { variants, open: true } if variants.is_empty())
}

#[cfg(test)]
mod tests {
    use filbert_syntax::Name;

    use super::*;
    use crate::testing::{doubled, pair, ty};

    #[test]
    fn a_merge_takes_the_more_precise_side_at_each_place() {
        let cases = [
            ("?", "Int", "Int"),
            ("Int -> ?", "? -> Bool", "Int -> Bool"),
            ("[(a=?, Int)]", "[(a=String, ?)]", "[(a=String, Int)]"),
            ("poly a -> a -> ?", "poly b -> ? -> b", "poly c -> c -> c"),
            ("A(?) + B", "B + A(Int)", "A(Int) + B"),
            ("A + ?", "A + B", "A + B"),
            ("A + ?", "B + ?", "A + B + ?"),
            ("+ ?", "rec a -> Z + S(a)", "rec a -> Z + S(a)"),
        ];
        for (left, right, merged) in cases {
            assert_eq!(ty(left).merge(&ty(right)), Some(ty(merged)));
            assert_eq!(ty(right).merge(&ty(left)), Some(ty(merged)));
        }
    }

    #[test]
    fn types_that_differ_where_neither_is_unknown_are_inconsistent() {
        let cases = [
            ("Int", "Float"),
            ("Int -> ?", "Bool -> ?"),
            ("[?]", "? -> ?"),
            ("(?, ?)", "(?, ?, ?)"),
            ("(a=?, b=?)", "(b=?, a=?)"),
            ("A(?) + B", "A(?) + C"),
            ("A + ?", "A(Int) + ?"),
            ("C + ?", "A + B"),
            ("poly a -> (a, ?)", "poly a -> (Int, ?)"),
        ];
        for (left, right) in cases {
            assert!(!ty(left).is_consistent_with(&ty(right)), "{left} ~ {right}");
            assert!(!ty(right).is_consistent_with(&ty(left)), "{right} ~ {left}");
        }
    }

    #[test]
    fn a_merge_keeps_the_alias_of_a_side_that_equals_it() {
        let point = ty("(Int, Int)").named(Name::new("Point"));
        let vague = ty("(Int, ?)");
        assert_eq!(vague.merge(&point).unwrap().to_string(), "Point");
        assert_eq!(point.merge(&vague).unwrap().to_string(), "Point");
    }

    #[test]
    fn a_goal_fills_its_open_parts_and_keeps_its_unknown_ones() {
        let goal = pair(Type::open(), Type::unknown());
        assert_eq!(goal.met_by(&ty("(Int, Bool)")), Some(ty("(Int, ?)")));
        assert_eq!(goal.met_by(&ty("?")), Some(ty("(?, ?)")));
        assert_eq!(goal.met_by(&ty("Int")), None);
        assert_eq!(ty("A + ?").met_by(&ty("A + B")), Some(ty("A + ?")));
    }

    #[test]
    fn only_the_more_precise_type_refines_the_other() {
        assert!(ty("[Int]").refines(&ty("[?]")));
        assert!(!ty("[?]").refines(&ty("[Int]")));
        assert!(!ty("(Int, ?)").refines(&ty("(?, Int)")));
        assert!(!ty("Int").refines(&ty("Bool")));
    }

    #[test]
    fn an_unknown_or_open_type_matches_every_form() {
        for vague in [Type::unknown(), Type::open()] {
            assert_eq!(vague.matched_arrow(), Some((vague.clone(), vague.clone())));
            assert_eq!(vague.matched_list(), Some(vague.clone()));
            assert_eq!(vague.matched_tuple(3), Some(vec![vague.clone(); 3]));
        }
    }

    #[test]
    fn a_known_type_matches_only_its_own_form() {
        assert_eq!(ty("Int -> Bool").matched_arrow(), Some((ty("Int"), ty("Bool"))));
        assert_eq!(ty("[Int]").matched_arrow(), None);
        assert_eq!(ty("Int -> Bool").matched_list(), None);
        assert_eq!(ty("(Int, ?)").matched_tuple(2), Some(vec![ty("Int"), ty("?")]));
        assert_eq!(ty("(Int, ?)").matched_tuple(3), None);
    }

    #[test]
    fn a_ground_type_keeps_only_the_outermost_form() {
        let cases = [
            ("Int", "Int"),
            ("Int -> [Bool]", "? -> ?"),
            ("(a=Int, Bool)", "(a=?, ?)"),
            ("A + B(Int)", "+ ?"),
            ("rec a -> Z + S(a)", "+ ?"),
            ("rec a -> [a]", "[?]"),
            ("rec a -> a", "?"),
        ];
        for (written, ground) in cases {
            assert_eq!(ty(written).ground(), ty(ground));
        }
    }

    #[test]
    fn a_merge_visits_a_shared_part_once() {
        let left = doubled(ty("(Int, ?)"), 100);
        let right = doubled(ty("(?, Bool)"), 100);
        assert_eq!(left.merge(&right), Some(doubled(ty("(Int, Bool)"), 100)));
    }
}
