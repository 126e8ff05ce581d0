//! Consistency, precision and the merge.

use filbert_syntax::deeper;
use rustc_hash::FxHashMap;

use super::{Type, TypeKind, Variant};

impl Type {
    /// Whether the types agree apart from `?`.
    pub fn is_consistent_with(&self, other: &Self) -> bool {
        self.merge(other).is_some()
    }

    /// The more precise side at each place, if the types are consistent.
    pub fn merge(&self, other: &Self) -> Option<Self> {
        Merger { keep_unknown: false, seen: FxHashMap::default() }.merge(self, other)
    }

    /// This goal with its open parts taken from `actual`, if the two are consistent.
    pub fn met_by(&self, actual: &Self) -> Option<Self> {
        Merger { keep_unknown: true, seen: FxHashMap::default() }.merge(self, actual)
    }

    /// Whether this type is at least as precise as `other`, so that a cast to it checks nothing.
    pub fn refines(&self, other: &Self) -> bool {
        self == other
            || other.is_unknown()
            || self.merge(other).is_some_and(|merged| merged == *self)
    }
}

struct Merger {
    /// Whether a `?` on the left stays.
    keep_unknown: bool,
    seen: FxHashMap<(u64, u64), Type>,
}

impl Merger {
    fn merge(&mut self, left: &Type, right: &Type) -> Option<Type> {
        match (left.kind(), right.kind()) {
            _ if left == right => return Some(left.clone()),
            (TypeKind::Open, _) => return Some(right.clone()),
            (TypeKind::Unknown, _) if self.keep_unknown => return Some(left.clone()),
            (_, TypeKind::Unknown) if self.keep_unknown => return Some(left.closed()),
            (_, TypeKind::Open | TypeKind::Unknown) => return Some(left.clone()),
            (TypeKind::Unknown, _) => return Some(right.clone()),
            _ if left.is_precise() && right.is_precise() => return None,
            _ => {}
        }
        let key = (left.fingerprint(), right.fingerprint());
        if let Some(merged) = self.seen.get(&key) {
            return Some(merged.clone());
        }
        let merged = Type::new(deeper(|| self.merge_parts(left.kind(), right.kind()))?);
        // Prefer a side as it was written, for its alias.
        let merged = [left, right]
            .into_iter()
            .find(|side| **side == merged)
            .cloned()
            .unwrap_or(merged);
        if left.is_large() {
            self.seen.insert(key, merged.clone());
        }
        Some(merged)
    }

    fn merge_parts(&mut self, left: &TypeKind, right: &TypeKind) -> Option<TypeKind> {
        use TypeKind::{Arrow, List, Poly, Rec, Sum, Tuple};
        Some(match (left, right) {
            (List(a), List(b)) => List(self.merge(a, b)?),
            (Arrow(a, b), Arrow(c, d)) => Arrow(self.merge(a, c)?, self.merge(b, d)?),
            (Rec(name, a), Rec(_, b)) => Rec(*name, self.merge(a, b)?),
            (Poly(name, a), Poly(_, b)) => Poly(*name, self.merge(a, b)?),
            (Tuple(labels, a), Tuple(other, b)) if labels == other => Tuple(
                *labels,
                a.iter()
                    .zip(b)
                    .map(|(a, b)| self.merge(a, b))
                    .collect::<Option<_>>()?,
            ),
            (Sum { variants: a, open: a_open }, Sum { variants: b, open: b_open }) => {
                self.merge_sums((a, *a_open), (b, *b_open))?
            }
            // The ground type of sums stands for the recursive ones too.
            (Sum { variants, open: true }, Rec(..)) if variants.is_empty() => {
                (if self.keep_unknown { left } else { right }).clone()
            }
            (Rec(..), Sum { variants, open: true }) if variants.is_empty() => {
                left.clone()
            }
            _ => return None,
        })
    }

    fn merge_sums(
        &mut self,
        left: (&[Variant], bool),
        right: (&[Variant], bool),
    ) -> Option<TypeKind> {
        let find = |side: &[Variant], variant: &Variant| {
            side.iter().position(|v| v.name == variant.name)
        };
        let mut variants = Vec::new();
        for variant in left.0 {
            let payload = match (
                &variant.payload,
                find(right.0, variant).map(|i| &right.0[i].payload),
            ) {
                (payload, None) if right.1 => payload.clone(),
                (None, Some(None)) => None,
                (Some(a), Some(Some(b))) => Some(self.merge(a, b)?),
                _ => return None,
            };
            variants.push(Variant { name: variant.name, payload });
        }
        for variant in right.0.iter().filter(|variant| find(left.0, variant).is_none()) {
            if !left.1 {
                return None;
            }
            variants.extend((!self.keep_unknown).then(|| variant.clone()));
        }
        Some(TypeKind::Sum {
            variants,
            open: left.1 && (right.1 || self.keep_unknown),
        })
    }
}
