//! Two types as a message sets them against each other.
//!
//! "Expected `T`, found `T`" would help nobody. So a name that means something
//! else in each is [unhidden](super::naming), and if a text is cut short, the
//! parts that conflict are given as well.

use filbert_syntax::Name;

use super::{Type, TypeKind, Variant};

/// How many layers of aliases are spelled out in turn. Each may bring further
/// names into view, though hardly ever more than once.
const MAX_LAYERS: usize = 16;

/// The texts of two inconsistent types.
pub(crate) struct Contrast {
    pub left: String,
    pub right: String,
    /// A sentence on a conflict that the texts may not reach. It is empty or
    /// starts with a space.
    pub note: String,
}

impl Contrast {
    pub fn new(left: &Type, right: &Type) -> Self {
        let wholes = [left.clone(), right.clone()];
        let [left, right] = spell_apart(wholes.clone());

        let mut note = String::new();
        if left.ends_with('…') || right.ends_with('…') {
            let [left_part, right_part] = spell_apart(first_conflict(wholes));
            if left_part != left {
                note = format!(" They first differ in `{left_part}` and `{right_part}`.");
            }
        }
        Self { left, right, note }
    }
}

/// The texts of two types, in which no name has two meanings.
fn spell_apart(types: [Type; 2]) -> [String; 2] {
    named_apart(types).map(|ty| ty.to_string())
}

/// Two types that equal these, and in which no name has two meanings.
pub(crate) fn named_apart(mut types: [Type; 2]) -> [Type; 2] {
    for _ in 0..MAX_LAYERS {
        let mut named = Vec::new();
        for part in types.iter().flat_map(Type::named_parts) {
            if !named.contains(&part) {
                named.push(part);
            }
        }

        let spellings = types.each_ref().map(Type::spelling);
        types =
            types.map(|ty| ty.unhidden(|name, part| count_hiders(&named, name, part)));
        if types.each_ref().map(Type::spelling) == spellings {
            break;
        }
    }
    types
}

/// How many of the `named` parts have a better claim to a name than `part` has.
/// The innermost variable has the best, and an alias yields to any other.
fn count_hiders(named: &[(Name, Type)], name: Name, part: &Type) -> usize {
    let level_of = |ty: &Type| match *ty.kind() {
        TypeKind::Param { level, .. } if ty.alias().is_none() => Some(level),
        _ => None,
    };
    let rivals = named.iter().filter(|(other, ty)| *other == name && ty != part);
    rivals.filter(|(_, rival)| level_of(rival) >= level_of(part)).count()
}

/// The first parts of two types whose outermost forms conflict.
fn first_conflict(mut types: [Type; 2]) -> [Type; 2] {
    loop {
        let mut unequal = paired_parts(&types);
        unequal.retain(|[left, right]| left != right);

        // Consistency takes a walk, which a lone candidate is spared.
        let has_choice = unequal.len() > 1;
        let conflict = unequal
            .into_iter()
            .find(|[left, right]| !has_choice || !left.is_consistent_with(right));
        match conflict {
            Some(parts) => types = parts,
            None => return without_shared_parts(types),
        }
    }
}

/// The direct parts of two types side by side. There are none if the outermost
/// forms differ.
fn paired_parts([left, right]: &[Type; 2]) -> Vec<[Type; 2]> {
    use TypeKind::{Arrow, List, Poly, Rec, Sum, Tuple};
    let pair = |left: &Type, right: &Type| [left.clone(), right.clone()];
    match (left.kind(), right.kind()) {
        (List(left), List(right)) => vec![pair(left, right)],
        (Arrow(left, left_result), Arrow(right, right_result)) => {
            vec![pair(left, right), pair(left_result, right_result)]
        }
        (Tuple(labels, left), Tuple(other_labels, right)) if labels == other_labels => {
            left.iter()
                .zip(right)
                .map(|(left, right)| pair(left, right))
                .collect()
        }
        (Poly(name, left), Poly(_, right)) | (Rec(name, left), Rec(_, right)) => {
            // No variable in scope has this level.
            let variable = Type::param(u32::MAX - name.to_raw(), *name);
            vec![[left.instantiate(&variable), right.instantiate(&variable)]]
        }
        (Sum { variants, .. }, Sum { .. }) => {
            let payloads = |variant: &Variant| {
                Some([variant.payload.clone()?, right.variant(variant.name)?.payload?])
            };
            variants.iter().filter_map(payloads).collect()
        }
        _ => Vec::new(),
    }
}

/// Two tuples without the fields that both start with, or two sums without the
/// variants that both have.
fn without_shared_parts(types: [Type; 2]) -> [Type; 2] {
    if let [Some(left), Some(right)] = types.each_ref().map(Type::fields) {
        let shared = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
        return [left, right]
            .map(|fields| Type::labeled(fields.into_iter().skip(shared)));
    }
    let [left, right] = &types;
    let own_variants = |ty: &Type, other: &Type| {
        let (mut variants, _) = ty.variants()?;
        let (others, _) = other.variants()?;
        variants.retain(|own| {
            !others
                .iter()
                .any(|it| it.name == own.name && it.payload == own.payload)
        });
        Some(Type::new(TypeKind::Sum { variants, open: true }))
    };
    match [own_variants(left, right), own_variants(right, left)] {
        [Some(left), Some(right)] => [left, right],
        _ => types,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{doubled, pair, ty};

    #[test]
    fn a_name_keeps_at_most_one_meaning() {
        let name = Name::new("a");
        let outer = Type::param(0, name);
        let inner = Type::param(1, name);
        let texts = spell_apart([pair(outer, Type::int().named(name)), inner]);
        assert_eq!(texts, ["(outer a, Int)", "a"]);
    }

    #[test]
    fn a_conflict_past_the_cut_is_told() {
        let huge = doubled(Type::int(), 100);
        let notes = [
            ("[Int]", "[Bool]", "`Int` and `Bool`"),
            ("(?, Int)", "(Int, Nat)", "`Int` and `Nat`"),
            ("(a=Int, b=Int)", "(a=Int, c=Int)", "`(b=Int)` and `(c=Int)`"),
            ("A + B", "A + C", "`B + ?` and `C + ?`"),
            ("poly a -> [a]", "poly b -> [Int]", "`a` and `Int`"),
        ];
        for (left, right, parts) in notes {
            let [left, right] = [left, right].map(|end| pair(huge.clone(), ty(end)));
            let note = Contrast::new(&left, &right).note;
            assert_eq!(note, format!(" They first differ in {parts}."));
        }
    }
}
