//! The rows of values on which two expressions must agree to count as one.
//!
//! The samples are a table with a column for each variable or phrase. Its first
//! rows are the hole's *real* instances. Those alone would merge too much,
//! since there may be just one, and a recursive fill brings about new ones. So
//! the other rows are *made up*, partly from pieces of the real values.
//!
//! Everything that looks random here follows from a seed, so that a search can
//! be repeated. The exception is a recursive call that is passed a function:
//! its seed comes from that function's address.

use filbert_dynamics::Value;
use filbert_statics::{Type, TypeKind, Variant};
use rustc_hash::FxHashMap;

/// The number of rows. More would tell more phrases apart, but each phrase is
/// evaluated and stored once for each row.
pub(super) const ROWS: usize = 16;

/// The most rows that are real instances, which leaves most to be made up.
pub(super) const MAX_REAL_ROWS: usize = 6;

/// The most values of one type in the pool, and the most elements that it takes
/// from one list. Few values make it likely that two variables coincide.
const POOL_SIZE: usize = 10;

/// How many levels of a value are searched for pieces, which bounds the work on
/// a large value.
const HARVEST_DEPTH: usize = 4;

/// How deeply a made-up value may nest. A list takes one level and a
/// constructor two, so trees stay small.
const DRAW_DEPTH: usize = 5;

/// The longest made-up list. Short lists are cheap, and meet the edge cases.
const MAX_LIST_LENGTH: usize = 3;

/// One in so many made-up numbers and strings is taken from the pool, so that
/// comparisons with the program's own values are sometimes true.
const POOL_ODDS: usize = 3;

/// Made-up integers, which include zero and both signs.
const INTS: [i64; 9] = [-2, -1, 0, 1, 2, 3, 4, 5, 6];

/// Made-up floats, most with a fraction so that rounding shows.
const FLOATS: [f64; 13] =
    [-2.25, -1.5, -0.75, 0.0, 0.75, 1.5, 2.25, 3.0, 3.75, 4.5, 5.25, 6.0, 6.75];

/// Made-up strings, on which changing case, trimming and splitting all differ.
const STRINGS: [&str; 6] = ["", "a", "b", "Ab", "ba c", " Z"];

/// A value for each row, or `None` where the expression fails or is stuck.
pub(super) type Column = [Option<Value>; ROWS];

/// The numbers, strings and other indivisible values that the program has, by
/// type. Made-up values are partly built from them.
#[derive(Default)]
pub(super) struct Pool {
    by_type: FxHashMap<Type, Vec<Value>>,
}

impl Pool {
    /// Takes in the indivisible pieces of a value.
    pub fn add(&mut self, ty: &Type, value: &Value) {
        self.harvest(ty, value, HARVEST_DEPTH);
    }

    fn harvest(&mut self, ty: &Type, value: &Value, depth: usize) {
        if depth == 0 || !value.is_determinate() {
            return;
        }
        match ty.unroll().kind() {
            TypeKind::List(element_type) => {
                for element in value.elements().take(POOL_SIZE) {
                    self.harvest(element_type, element, depth - 1);
                }
            }
            TypeKind::Tuple(_, field_types) => {
                for (field_type, field) in field_types.iter().zip(value.fields()) {
                    self.harvest(field_type, field, depth - 1);
                }
            }
            TypeKind::Sum { .. } => {
                if let Some(name) = value.constructor_name()
                    && let Some(variant) = ty.variant(name)
                    && let Some(payload_type) = variant.payload
                    && let Some(payload) = value.payload()
                {
                    self.harvest(&payload_type, &payload, depth - 1);
                }
            }
            _ => {
                let known = self.by_type.entry(ty.clone()).or_default();
                if known.len() < POOL_SIZE
                    && known.iter().all(|other| other.digest() != value.digest())
                {
                    known.push(value.clone());
                }
            }
        }
    }

    /// Makes up a small value of a type, the same one for the same seed. Gives
    /// nothing if it knows no way to make one.
    pub fn draw(&self, ty: &Type, seed: u64) -> Option<Value> {
        self.draw_within(ty, &mut Dice::new(seed), DRAW_DEPTH)
    }

    /// Makes up a value that nests at most `depth` levels.
    fn draw_within(&self, ty: &Type, dice: &mut Dice, depth: usize) -> Option<Value> {
        let inner_depth = depth.checked_sub(1)?;
        let roll = dice.roll();
        match ty.unroll().kind() {
            TypeKind::Bool => Some(Value::bool(roll.is_multiple_of(2))),
            TypeKind::List(element) => {
                let length = roll % (MAX_LIST_LENGTH + 1);
                let elements: Vec<Value> = (0..length)
                    .filter_map(|_| self.draw_within(element, dice, inner_depth))
                    .collect();
                Some(Value::list(elements))
            }
            // A tuple uses up no depth, since it cannot do without its fields.
            TypeKind::Tuple(labels, field_types) => {
                let mut fields = Vec::with_capacity(field_types.len());
                for field_type in field_types {
                    fields.push(self.draw_within(field_type, dice, depth)?);
                }
                Some(Value::tuple(*labels, &mut fields))
            }
            // Start at a random variant, and go on until one is shallow enough.
            TypeKind::Sum { variants, .. } => (0..variants.len()).find_map(|step| {
                let variant = &variants[(roll + step) % variants.len()];
                self.draw_variant(variant, dice, inner_depth.saturating_sub(1))
            }),
            kind => self.draw_indivisible(ty, kind, roll),
        }
    }

    fn draw_variant(
        &self,
        variant: &Variant,
        dice: &mut Dice,
        depth: usize,
    ) -> Option<Value> {
        let payload = match &variant.payload {
            Some(ty) => Some(self.draw_within(ty, dice, depth)?),
            None => None,
        };
        Some(Value::constructor(variant.name, payload))
    }

    /// Picks a value of a type that has no parts, from the pool or a table.
    /// `kind` is that of `ty` when unrolled.
    fn draw_indivisible(&self, ty: &Type, kind: &TypeKind, roll: usize) -> Option<Value> {
        // Each pick shifts the roll differently, so that the picks are not tied
        // to one another.
        let pool_pick = roll >> 8;
        let table_pick = roll >> 4;

        let pooled = match self.by_type.get(ty) {
            Some(known) if !known.is_empty() => Some(&known[pool_pick % known.len()]),
            _ => None,
        };
        if pooled.is_some() && roll.is_multiple_of(POOL_ODDS) {
            pooled.cloned()
        } else if matches!(kind, TypeKind::String) {
            Some(Value::string(STRINGS[table_pick % STRINGS.len()]))
        } else if *ty == Type::float() {
            Some(Value::float(FLOATS[table_pick % FLOATS.len()]))
        } else if *ty == Type::int() || ty.is_unknown() {
            Some(Value::int(INTS[table_pick % INTS.len()]))
        } else {
            pooled.cloned()
        }
    }
}

/// A source of pseudo-random numbers, by the SplitMix64 algorithm.
pub(super) struct Dice {
    state: u64,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// The next number. It has 31 bits, so it is the same on every platform.
    pub fn roll(&mut self) -> usize {
        self.state = self.state.wrapping_add(GOLDEN_RATIO);
        let mut mixed = self.state;
        mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^= mixed >> 31;
        (mixed >> 33) as usize
    }
}

/// 2⁶⁴ divided by the golden ratio, whose multiples are spread evenly.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// A hash of a sequence of values, some of which may be missing. It is the same
/// for equal sequences, and almost surely differs for others.
pub(super) fn digest<'a>(values: impl IntoIterator<Item = Option<&'a Value>>) -> u64 {
    /// Keeps the integer 0 from hashing like a missing value.
    const INT_SALT: u64 = 0x5bd1_e995;
    /// Makes the hash depend on the order of the values.
    const ROTATION: u32 = 23;

    let mut hash: u64 = 1;
    for value in values {
        let part = match value {
            None => 0,
            // Most values are integers, which need no walk over their parts.
            Some(value) if let Some(n) = value.as_int() => n as u64 ^ INT_SALT,
            Some(value) => value.digest(),
        };
        hash = (hash.rotate_left(ROTATION) ^ part).wrapping_mul(GOLDEN_RATIO);
    }
    hash
}
