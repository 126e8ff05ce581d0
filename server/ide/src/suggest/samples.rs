//! The rows of values on which two expressions must agree to count as one.
//!
//! The first rows are the hole's real instances. Those alone would merge too much, since a
//! recursive fill brings about new ones, so the rest are made up from their parts.

use filbert_dynamics::Value;
use filbert_statics::{Type, TypeKind};
use rustc_hash::FxHashMap;

pub(super) const ROWS: usize = 16;
pub(super) const REAL_ROWS: usize = 6;
const POOL: usize = 10;

/// One value for each row. None where the expression has none.
pub(super) type Column = [Option<Value>; ROWS];

/// Values seen at run time, by type.
#[derive(Default)]
pub(super) struct Pool(FxHashMap<Type, Vec<Value>>);

impl Pool {
    /// Takes in a value and its parts.
    pub fn add(&mut self, ty: &Type, value: &Value, depth: usize) {
        if depth == 0 || !value.is_determinate() {
            return;
        }
        match ty.unroll().kind() {
            TypeKind::List(element) => value
                .elements()
                .take(POOL)
                .for_each(|part| self.add(element, part, depth - 1)),
            TypeKind::Tuple(_, fields) => fields
                .iter()
                .zip(value.fields())
                .for_each(|(ty, part)| self.add(ty, part, depth - 1)),
            TypeKind::Sum { .. } => {
                let payload = value
                    .constructor_name()
                    .and_then(|name| ty.variant(name)?.payload)
                    .zip(value.payload());
                payload
                    .into_iter()
                    .for_each(|(ty, part)| self.add(&ty, &part, depth - 1));
            }
            _ => {
                let seen = self.0.entry(ty.clone()).or_default();
                if seen.len() < POOL
                    && seen.iter().all(|known| known.digest() != value.digest())
                {
                    seen.push(value.clone());
                }
            }
        }
    }

    /// A small value of a type, the same for the same seed.
    pub fn draw(&self, ty: &Type, mut seed: u64) -> Option<Value> {
        self.draw_with(ty, &mut seed, 5)
    }

    fn draw_with(&self, ty: &Type, seed: &mut u64, depth: usize) -> Option<Value> {
        let (depth, roll) = (depth.checked_sub(1)?, next(seed));
        let seen = self
            .0
            .get(ty)
            .and_then(|seen| seen.get((roll >> 8) % seen.len().max(1)))
            .cloned();
        match ty.unroll().kind() {
            TypeKind::Bool => Some(Value::bool(roll.is_multiple_of(2))),
            TypeKind::List(element) => Some(Value::list(Vec::from_iter(
                (0..roll % 4).filter_map(|_| self.draw_with(element, seed, depth)),
            ))),
            TypeKind::Tuple(labels, fields) => {
                let mut fields: Vec<_> = fields
                    .iter()
                    .map(|field| self.draw_with(field, seed, depth + 1))
                    .collect::<Option<_>>()?;
                Some(Value::tuple(*labels, &mut fields))
            }
            TypeKind::Sum { variants, .. } => (0..variants.len()).find_map(|step| {
                let variant = &variants[(roll + step) % variants.len()];
                let payload = match &variant.payload {
                    Some(payload) => {
                        Some(self.draw_with(payload, seed, depth.saturating_sub(1))?)
                    }
                    None => None,
                };
                Some(Value::constructor(variant.name, payload))
            }),
            _ if seen.is_some() && roll.is_multiple_of(3) => seen,
            TypeKind::String => {
                Some(Value::string(["", "a", "b", "Ab", "ba c", " Z"][(roll >> 4) % 6]))
            }
            _ if *ty == Type::float() => {
                Some(Value::float(((roll >> 4) % 13) as f64 * 0.75 - 2.25))
            }
            _ if *ty == Type::int() || ty.is_unknown() => {
                Some(Value::int(((roll >> 4) % 9) as i64 - 2))
            }
            _ => seen,
        }
    }
}

/// SplitMix64.
pub(super) fn next(seed: &mut u64) -> usize {
    *seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mixed = (*seed ^ (*seed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((mixed ^ (mixed >> 31)) >> 33) as usize
}

/// The same for equal sequences of values.
pub(super) fn digest<'a>(values: impl IntoIterator<Item = Option<&'a Value>>) -> u64 {
    let mix = |hash: u64, value: Option<&Value>| {
        let part = value.map_or(0, |value| {
            value
                .as_int()
                .map_or_else(|| value.digest(), |n| n as u64 ^ 0x5bd1_e995)
        });
        (hash.rotate_left(23) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    values.into_iter().fold(1, mix)
}
