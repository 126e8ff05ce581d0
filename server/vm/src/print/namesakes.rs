//! Tells apart the functions in one printed value that have the same name.
//!
//! A name may be defined twice, and one definition may make many closures. The
//! first function of a name that is printed is `<fun f>`, the next `<fun f₂>`.

use filbert_statics::core::{Core, LocalKind, PatternKind, TermId, TermKind};
use filbert_syntax::{Level, Name};
use rustc_hash::FxHashMap;

use super::{data::write_value, writer::Writer};
use crate::value::{Closure, RunId};

/// The subscript zero, which the other subscript digits follow in Unicode.
const SUBSCRIPT_ZERO: u32 = '₀' as u32;

/// How many bytes of the values that two closures have captured are compared.
/// Every function that is printed pays for them.
const CAPTURED_BYTES: usize = 200;

/// The functions that have been printed, with the index of each among those of
/// its name.
#[derive(Default)]
pub(super) struct Namesakes {
    indexes: FxHashMap<Name, FxHashMap<Origin, usize>>,
}

/// What makes one function another than its namesakes. An address would not do,
/// since a resumed run shares other values than a fresh one.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    /// A built-in or a constructor, which its name alone decides.
    Given,
    /// A `fun` of the program, with the text of what it has captured.
    Written { run: RunId, term: TermId, index: u32, captured: String },
}

impl Namesakes {
    /// The index of a function among those of its name that have been printed.
    pub fn claim(&mut self, name: Name, function: &Closure) -> usize {
        let indexes = self.indexes.entry(name).or_default();
        let next = indexes.len();
        *indexes.entry(Origin::of(function)).or_insert(next)
    }
}

impl Origin {
    fn of(function: &Closure) -> Self {
        let code = function.activation.code();
        let term = function.group.term;
        if code.builtin.is_some() || is_wrapper(&code.core, term) {
            return Self::Given;
        }
        let captured = Writer::rough_text(CAPTURED_BYTES, |writer| {
            writer.with_commas(function.captured, |writer, value| {
                write_value(writer, value, Level::Open)
            })
        });
        Self::Written {
            run: function.activation.run(),
            term,
            index: function.index,
            captured,
        }
    }
}

/// Whether a term is the function that elaboration makes wherever a built-in or
/// a constructor is passed around.
fn is_wrapper(core: &Core, term: TermId) -> bool {
    let TermKind::Fun { param, .. } = core[term].kind else { return false };
    let PatternKind::Bind(local) = core[param].kind else { return false };

    // A written function has a hidden parameter too if that has a probe on it,
    // but then the parameter is only a part of its text.
    core[local].kind == LocalKind::Hidden && core[local].range == core[term].range
}

/// The name for the function at `index` among those that are called `name`.
pub fn numbered_name(name: Name, index: usize) -> String {
    if index == 0 {
        return name.to_string();
    }
    let digits = (index + 1).to_string();
    let subscript = digits
        .chars()
        .filter_map(|digit| char::from_u32(SUBSCRIPT_ZERO + digit.to_digit(10)?));
    name.as_str().chars().chain(subscript).collect()
}
