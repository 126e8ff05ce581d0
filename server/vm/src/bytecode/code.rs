//! The code of one function, before and after it is verified.
//!
//! The fields of [`Code`] are private to this file and never change, so holding
//! one is proof that the verifier accepted it.

use super::{
    Convention, Instruction, Note,
    verify::{IndexLimits, Refusal, verify},
};

/// The code of one function as the compiler wrote it, which nothing trusts.
#[derive(Clone)]
pub(crate) struct Unverified {
    pub instructions: Box<[Instruction]>,
    /// The note of each instruction.
    pub notes: Box<[Note]>,
    /// How many registers a call needs.
    pub registers: u32,
    /// The steps that one call counts for.
    pub weight: u16,
    /// How the function prefers to get its argument.
    pub convention: Convention,
    /// The indexes of the instructions at which calls start.
    pub entries: Entries<u32>,
}

/// Where a call starts, by how it passes its argument.
#[derive(Clone, Copy)]
pub(crate) struct Entries<T> {
    /// For one value, when the function would have preferred its fields.
    pub whole: EntryPair<T>,
    /// For an argument that is passed as the function's own convention says.
    pub own: EntryPair<T>,
}

/// Where a call starts, by whether its argument needs a check.
#[derive(Clone, Copy)]
pub(crate) struct EntryPair<T> {
    /// Checks the argument against the parameter's type first.
    pub checked: T,
    /// Skips that check.
    pub trusted: T,
}

impl<T: Copy> Entries<T> {
    /// The entries of code that starts at `entry` however it is called.
    pub fn single(entry: T) -> Self {
        let pair = EntryPair { checked: entry, trusted: entry };
        Self { whole: pair, own: pair }
    }

    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Entries<U> {
        let convert_pair = |pair: EntryPair<T>| EntryPair {
            checked: convert(pair.checked),
            trusted: convert(pair.trusted),
        };
        Entries {
            whole: convert_pair(self.whole),
            own: convert_pair(self.own),
        }
    }

    /// Lays the entries out for a call to index without branching: first by
    /// whether it has the function's own convention, then by whether it is
    /// trusted.
    pub(super) fn table(self) -> [[T; 2]; 2] {
        [[self.whole.checked, self.whole.trusted], [self.own.checked, self.own.trusted]]
    }
}

/// Code that has passed the verifier, so the machine can run it without
/// checking registers or jumps.
pub(crate) struct Code {
    instructions: Box<[Instruction]>,
    notes: Box<[Note]>,
    registers: u32,
    weight: u16,
    convention: Convention,
    /// See [`Entries::table`].
    entries: [[u32; 2]; 2],
}

impl Code {
    /// Accepts a function, or says what is wrong with it.
    pub fn verify(unverified: Unverified, limits: &IndexLimits) -> Result<Self, Refusal> {
        verify(&unverified, limits)?;
        Ok(Self {
            instructions: unverified.instructions,
            notes: unverified.notes,
            registers: unverified.registers,
            weight: unverified.weight,
            convention: unverified.convention,
            entries: unverified.entries.table(),
        })
    }

    /// How many registers a call needs. No instruction names any other.
    #[inline(always)]
    pub fn registers(&self) -> u32 {
        self.registers
    }

    /// The steps that one call counts for.
    #[inline(always)]
    pub fn weight(&self) -> u16 {
        self.weight
    }

    /// How the function prefers to get its argument.
    pub fn convention(&self) -> Convention {
        self.convention
    }

    /// Whether a call may pass its argument this way. Every function can take
    /// its argument whole.
    #[inline(always)]
    pub fn accepts(&self, convention: Convention) -> bool {
        convention == self.convention || convention == Convention::WHOLE
    }

    /// The first instruction of a call that this code [accepts](Self::accepts).
    #[inline(always)]
    pub fn entry(&self, convention: Convention, is_trusted: bool) -> *const Instruction {
        let is_own = convention == self.convention;
        let index = self.entries[usize::from(is_own)][usize::from(is_trusted)];
        self.instructions.as_ptr().wrapping_add(index as usize)
    }

    /// The note of one of this code's instructions.
    #[inline]
    pub fn note(&self, instruction: *const Instruction) -> &Note {
        let bytes = instruction.addr() - self.instructions.as_ptr().addr();
        &self.notes[bytes / size_of::<Instruction>()]
    }
}

#[cfg(test)]
impl Code {
    /// A copy that a test can plant flaws in.
    pub(super) fn to_unverified(&self) -> Unverified {
        let [whole, own] =
            self.entries.map(|[checked, trusted]| EntryPair { checked, trusted });
        Unverified {
            instructions: self.instructions.clone(),
            notes: self.notes.clone(),
            registers: self.registers,
            weight: self.weight,
            convention: self.convention,
            entries: Entries { whole, own },
        }
    }
}
