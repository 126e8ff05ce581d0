//! The hash behind the fingerprints of types.
//!
//! Two types count as equal when their fingerprints are, so this hash must mix
//! far better than one that only picks a bucket in a table.

use filbert_syntax::Name;

/// Folds `word` into `state`, so that each bit of either affects every bit of
/// the result. The order in which words are folded in matters.
pub(crate) fn mix(state: u64, word: u64) -> u64 {
    // Scramble the state alone, so that swapping the arguments changes the
    // result. The last constant keeps `mix(0, 0)` from being zero.
    let scrambled = state.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23);
    let mut bits = scrambled.wrapping_add(word) ^ 0x2545_f491_4f6c_dd1d;

    // The finalizer of SplitMix64, with its published shifts and multipliers.
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A name as a word for [`mix`]. It is never zero, so zero can mean "no name".
pub(crate) fn name_word(name: Name) -> u64 {
    u64::from(name.to_raw()) + 1
}
