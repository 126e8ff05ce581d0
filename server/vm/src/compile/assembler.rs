//! Lays out the instructions of one function, and resolves its jumps.
//!
//! Instructions go to one of two sections. The hot section is the path on which
//! nothing is stuck, and the cold section follows it. A jump names an
//! [`Anchor`], which may be placed later and in either section.

use crate::bytecode::{Convention, Entries, Instruction, Note, Offset, Unverified};

/// A call counts for one step, and one more for each this many instructions in
/// the hot section. A step then takes about the same time in any function.
const INSTRUCTIONS_PER_STEP: usize = 6;

/// Stands for a position in the code. It has the type of the offset that will
/// replace it, so that an instruction can hold it until then.
pub(super) type Anchor = Offset;

/// The instructions of one function, while they are being written.
#[derive(Default)]
pub(super) struct Assembler {
    /// The section that is being written.
    pub section: Section,
    hot: Vec<(Instruction, Note)>,
    cold: Vec<(Instruction, Note)>,
    /// Where each anchor has been placed.
    anchors: Vec<AnchorSite>,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Section {
    #[default]
    Hot,
    Cold,
}

#[derive(Clone, Copy, Default)]
struct AnchorSite {
    section: Section,
    /// The index of an instruction within that section.
    index: usize,
}

impl Assembler {
    /// Appends an instruction that needs no note.
    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_noted(instruction, Note::None);
    }

    pub fn emit_noted(&mut self, instruction: Instruction, note: Note) {
        self.current().push((instruction, note));
    }

    /// An anchor that is yet to be placed.
    pub fn anchor(&mut self) -> Anchor {
        self.anchors.push(AnchorSite::default());
        self.anchors.len() as Anchor - 1
    }

    /// Places an anchor at the next instruction to be written.
    pub fn place(&mut self, anchor: Anchor) {
        let index = self.current().len();
        self.anchors[anchor as usize] = AnchorSite { section: self.section, index };
    }

    /// A new anchor at the next instruction to be written.
    pub fn here(&mut self) -> Anchor {
        let anchor = self.anchor();
        self.place(anchor);
        anchor
    }

    fn current(&mut self) -> &mut Vec<(Instruction, Note)> {
        match self.section {
            Section::Hot => &mut self.hot,
            Section::Cold => &mut self.cold,
        }
    }

    /// Joins the sections, and fills in all that was not known before the end.
    pub fn finish(
        self,
        registers: u32,
        convention: Convention,
        entries: Entries<Anchor>,
    ) -> Unverified {
        let hot_len = self.hot.len();
        let weight =
            u16::try_from(1 + hot_len / INSTRUCTIONS_PER_STEP).unwrap_or(u16::MAX);
        let index_of = |anchor: Anchor| match self.anchors[anchor as usize] {
            AnchorSite { section: Section::Hot, index } => index,
            AnchorSite { section: Section::Cold, index } => hot_len + index,
        };

        let (mut instructions, mut notes): (Vec<_>, Vec<_>) =
            self.hot.into_iter().chain(self.cold).unzip();
        for (index, instruction) in instructions.iter_mut().enumerate() {
            // An offset counts from the instruction after the jump.
            let next = index as Offset + 1;
            let resolve = |jump: &mut Offset| *jump = index_of(*jump) as Offset - next;
            instruction.for_each_offset(resolve);
            if let Note::Detour(detour) = &mut notes[index] {
                resolve(detour);
            }

            // A call of the function itself repeats its weight and its frame.
            match instruction {
                Instruction::Recurse { weight: cost, registers: frame, .. } => {
                    *cost = weight;
                    *frame = registers;
                }
                Instruction::Loop { weight: cost, .. } => *cost = weight,
                _ => {}
            }
        }

        Unverified {
            instructions: instructions.into(),
            notes: notes.into(),
            registers,
            weight,
            convention,
            entries: entries.map(|anchor| index_of(anchor) as u32),
        }
    }
}
