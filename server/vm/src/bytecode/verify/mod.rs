//! The verifier, which checks every function before it can run.
//!
//! The machine reads registers and follows jumps without checking bounds. So
//! that a bug in the compiler cannot corrupt memory, one pass over the
//! instructions shows that:
//!
//! 1. Every register is inside the function's frame.
//! 2. Every entry and jump lands on an instruction, and none runs off the end.
//! 3. An instruction that may skip the next one is followed by its partner.
//! 4. No instruction overwrites a value while it reads that value's fields.
//! 5. A recursive call makes room for the whole frame.
//! 6. The machine's own instructions do not occur.
//!
//! It also checks indexes and notes. A wrong one would only make the machine
//! panic, but perhaps on a path that is rarely taken.
//!
//! Types need no proof: every instruction tests the tags of the values that it
//! reads, and a register that was never written still holds some valid value.

#[cfg(test)]
mod tests;

use std::fmt;

use super::{Address, Instruction, Note, Offset, Register, Unverified};

/// How many there are of each thing that code can refer to by index.
pub(crate) struct IndexLimits {
    /// The function's constants.
    pub constants: usize,
    /// The values that its closures capture.
    pub captures: usize,
    /// The functions of its group, itself included.
    pub siblings: usize,
    /// The imports of its item.
    pub imports: usize,
    /// For each group nested in the function, how many values that captures.
    pub nested_captures: Vec<usize>,
}

/// Why the verifier refused a function.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Refusal {
    flaw: Flaw,
    /// The index of the instruction at fault, unless the flaw is the
    /// function's.
    at: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flaw {
    RegisterOutsideFrame,
    JumpOutsideCode,
    RunsOffTheEnd,
    MissingPartner,
    OverwritesItsSource,
    WrongFrameSize,
    CallWithoutArgument,
    ReservedInstruction,
    IndexOutOfRange,
    WrongNote,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.at {
            Some(index) => write!(f, "{:?} at instruction {index}", self.flaw),
            None => write!(f, "{:?}", self.flaw),
        }
    }
}

/// Whether a piece of code is sound, or else its flaw.
type Soundness = Result<(), Flaw>;

/// Finds the first flaw of a function, if it has any.
pub(super) fn verify(
    unverified: &Unverified,
    limits: &IndexLimits,
) -> Result<(), Refusal> {
    check_outline(unverified).map_err(|flaw| Refusal { flaw, at: None })?;

    // Unreachable instructions are checked too, so there is no flow to follow.
    for index in 0..unverified.instructions.len() {
        let verifier = Verifier { unverified, limits, index };
        verifier.check().map_err(|flaw| Refusal { flaw, at: Some(index) })?;
    }
    Ok(())
}

/// Checks how the code starts and ends.
fn check_outline(unverified: &Unverified) -> Soundness {
    let length = unverified.instructions.len();
    require(unverified.notes.len() == length, Flaw::WrongNote)?;

    // All other instructions may go on to the next, so there must be a next.
    let ends_well = matches!(
        unverified.instructions.last(),
        Some(
            Instruction::Jump { .. }
                | Instruction::Return { .. }
                | Instruction::Loop { .. }
        )
    );
    require(ends_well, Flaw::RunsOffTheEnd)?;

    for &entry in unverified.entries.table().as_flattened() {
        require((entry as usize) < length, Flaw::JumpOutsideCode)?;
    }
    Ok(())
}

fn require(holds: bool, flaw: Flaw) -> Soundness {
    if holds { Ok(()) } else { Err(flaw) }
}

fn check_index(index: u32, count: usize) -> Soundness {
    require((index as usize) < count, Flaw::IndexOutOfRange)
}

/// Checks the instruction at one index of a function.
struct Verifier<'a> {
    unverified: &'a Unverified,
    limits: &'a IndexLimits,
    index: usize,
}

impl Verifier<'_> {
    fn check(&self) -> Soundness {
        let instruction = self.unverified.instructions[self.index];
        let note = &self.unverified.notes[self.index];
        self.check_operands(instruction)?;
        require(has_partner(instruction, self.next()), Flaw::MissingPartner)?;
        require(takes_note(instruction, note), Flaw::WrongNote)?;
        self.check_note(note)
    }

    fn next(&self) -> Option<&Instruction> {
        self.unverified.instructions.get(self.index + 1)
    }

    /// Checks the registers, jumps and indexes that an instruction names.
    ///
    /// No pattern here has a `..`, so that a new instruction or a new field
    /// does not compile until someone has decided how to check it.
    fn check_operands(&self, instruction: Instruction) -> Soundness {
        use Instruction::*;
        match instruction {
            Int { to, value: _ }
            | Float { to, value: _ }
            | Bool { to, value: _ }
            | Nil { to }
            | Tag { to, name: _ }
            | Closure { to }
            | TypeArgument { to }
            | EnterTypeFun { to, level: _ }
            | Reuse { to, index: _ } => self.registers([to]),
            Callable { value }
            | Certified { value, fingerprint: _ }
            | Certify { value, fingerprint: _ } => self.registers([value]),
            Return { from } | Probe { from } | Sample { from } => self.registers([from]),
            Reach => Ok(()),
            Begin { mark } => self.registers([mark]),
            EndRegion { mark, value } | EndOperand { mark, value } => {
                self.registers([mark, value])
            }
            Move { to, from }
            | Not { to, from }
            | Unary { to, from }
            | Project { to, from, index: _ }
            | Field { to, from, label: _ }
            | Check { to, from, kinds: _ }
            | Payload { to, from }
            | Stuck { to, from }
            | Variant { to, payload: from, name: _ } => self.registers([to, from]),
            AddInt { to, left, right: _ }
            | SubtractInt { to, left, right: _ }
            | MultiplyInt { to, left, right: _ }
            | DivideInt { to, left, right: _ }
            | ModuloInt { to, left, right: _ } => self.registers([to, left]),
            Add { to, left, right }
            | Subtract { to, left, right }
            | Multiply { to, left, right }
            | Divide { to, left, right }
            | Modulo { to, left, right }
            | AddFloat { to, left, right }
            | SubtractFloat { to, left, right }
            | MultiplyFloat { to, left, right }
            | DivideFloat { to, left, right }
            | Compare { holds: _, to, left, right }
            | CompareFloat { holds: _, to, left, right }
            | Word { number: _, op: _, to, left, right }
            | Binary { to, left, right } => self.registers([to, left, right]),
            Cons { to, head, tail } => self.registers([to, head, tail]),

            Constant { to, index } => self.load(to, index, self.limits.constants),
            Capture { to, index } => self.load(to, index, self.limits.captures),
            Import { to, index } => self.load(to, index, self.limits.imports),
            Sibling { to, index } => self.load(to, index, self.limits.siblings),

            // The result goes to `first` even if there are no parts.
            Builtin { id: _, first, count }
            | Tuple { first, count, labels: _ }
            | List { first, count }
            | Record { first, count, name: _ } => self.range(first, count.max(1)),
            // The verdict may be followed by the two sides of an `==`.
            Test { has_sides: false, first } => self.registers([first]),
            Test { has_sides: true, first } => self.range(first, 3),

            Jump { to } => self.jump(to),
            If { condition, otherwise, stuck } => {
                self.jump(stuck)?;
                self.branch([condition], otherwise)
            }
            IfCompare { holds: _, left, right, otherwise }
            | IfCompareFloat { holds: _, left, right, otherwise } => {
                self.branch([left, right], otherwise)
            }
            IfCompareInt { holds: _, left: from, right: _, otherwise }
            | IsNil { from, otherwise }
            | IsInt { from, value: _, otherwise }
            | IsTag { from, name: _, otherwise }
            | IsVariant { from, name: _, otherwise }
            | IsTuple { from, labels: _, otherwise }
            | Refute { from, refuted: otherwise } => self.branch([from], otherwise),
            IsConstant { from, index, otherwise } => {
                check_index(index, self.limits.constants)?;
                self.branch([from], otherwise)
            }
            Uncons { to, from, otherwise } => {
                self.jump(otherwise)?;
                self.take_apart(from, to, 2)
            }
            Unpack { to, from, count } | Bind { to, from, count } => {
                self.take_apart(from, to, count)
            }

            Call { is_trusted: _, count, base, convention: _ }
            | TailCall { is_trusted: _, count, base, convention: _ } => {
                // The machine may pack the arguments into the first one's
                // register.
                require(count > 0, Flaw::CallWithoutArgument)?;
                self.range(base, 1 + u32::from(count))
            }
            Recurse { weight: _, base, entry, registers } => {
                require(registers == self.unverified.registers, Flaw::WrongFrameSize)?;
                self.branch([base], entry)
            }
            Loop { weight: _, first, moved, entry } => {
                // Bit `i` moves register `first + i` down to register `i`. So
                // if the source of the highest bit is in the frame, all are.
                let arguments = u32::BITS - moved.leading_zeros();
                self.range(first, arguments)?;
                self.jump(entry)
            }

            CheckArgument | EnterGuard | LeaveGuard | Halt => {
                Err(Flaw::ReservedInstruction)
            }
        }
    }

    fn check_note(&self, note: &Note) -> Soundness {
        match note {
            Note::None | Note::Term(_) | Note::Pattern(_) => Ok(()),
            Note::Detour(offset) => self.jump(*offset),
            Note::Type { node: _, ty: _, arguments } => {
                self.addresses(arguments.as_slice())
            }
            Note::Environment { term: _, variables } => self.addresses(variables),
            Note::Closure { group, captures } => {
                let wanted = &self.limits.nested_captures;
                check_index(*group, wanted.len())?;
                require(captures.len() == wanted[*group as usize], Flaw::WrongNote)?;
                self.addresses(captures)
            }
        }
    }

    fn addresses(&self, addresses: &[Address]) -> Soundness {
        addresses.iter().try_for_each(|&address| match address {
            Address::Register(register) => self.registers([register]),
            Address::Capture(index) => check_index(index, self.limits.captures),
            Address::Sibling(index) => check_index(index, self.limits.siblings),
        })
    }

    fn registers<const N: usize>(&self, registers: [Register; N]) -> Soundness {
        registers.into_iter().try_for_each(|register| self.range(register, 1))
    }

    /// Checks `count` consecutive registers.
    fn range(&self, first: Register, count: u32) -> Soundness {
        let end = u64::from(first) + u64::from(count);
        require(end <= self.unverified.registers.into(), Flaw::RegisterOutsideFrame)
    }

    fn jump(&self, offset: Offset) -> Soundness {
        let target = (self.index + 1).checked_add_signed(offset as isize);
        let lands =
            target.is_some_and(|target| target < self.unverified.instructions.len());
        require(lands, Flaw::JumpOutsideCode)
    }

    /// Checks an instruction that reads some registers and may jump.
    fn branch<const N: usize>(
        &self,
        registers: [Register; N],
        offset: Offset,
    ) -> Soundness {
        self.registers(registers)?;
        self.jump(offset)
    }

    /// Checks an instruction that loads one of `count` things.
    fn load(&self, to: Register, index: u32, count: usize) -> Soundness {
        self.registers([to])?;
        check_index(index, count)
    }

    /// Checks an instruction that writes `count` parts of the value in `from`.
    fn take_apart(&self, from: Register, to: Register, count: u32) -> Soundness {
        self.registers([from])?;
        self.range(to, count)?;

        // Overwriting the value could free it before its last part is read.
        let overlaps = (to..to + count).contains(&from);
        require(!overlaps, Flaw::OverwritesItsSource)
    }
}

/// Whether an instruction that may skip the next one has the right one there.
/// A partner is never the last instruction, so the skip stays inside the code.
fn has_partner(instruction: Instruction, next: Option<&Instruction>) -> bool {
    use Instruction::*;
    match instruction {
        Callable { .. } | Certified { .. } => matches!(next, Some(Check { .. })),
        IfCompare { .. } | IfCompareInt { .. } | IfCompareFloat { .. } => {
            matches!(next, Some(If { .. }))
        }
        _ => true,
    }
}

/// Whether a note is of the sort that the instruction's general case expects.
#[rustfmt::skip]
fn takes_note(instruction: Instruction, note: &Note) -> bool {
    use Instruction::*;
    match instruction {
        Add { .. } | Subtract { .. } | Multiply { .. } | Divide { .. } | Modulo { .. }
        | AddInt { .. } | SubtractInt { .. } | MultiplyInt { .. } | DivideInt { .. }
        | ModuloInt { .. } | AddFloat { .. } | SubtractFloat { .. } | MultiplyFloat { .. }
        | DivideFloat { .. } | Compare { .. } | CompareFloat { .. } | Word { .. }
        | Not { .. } | Binary { .. } | Unary { .. } | Project { .. } | Field { .. }
        | Builtin { .. } | IfCompare { .. } | IfCompareInt { .. } | IfCompareFloat { .. }
        | Call { .. } | TailCall { .. } | EndRegion { .. } | EndOperand { .. }
        | Recurse { .. } | Loop { .. } | Test { .. } | Probe { .. } | Reach => {
            matches!(note, Note::Term(_))
        }
        Sample { .. } => matches!(note, Note::Term(_) | Note::Pattern(_)),

        IsNil { .. } | IsInt { .. } | IsConstant { .. } | IsTag { .. } | IsVariant { .. }
        | IsTuple { .. } | Uncons { .. } | Unpack { .. } => matches!(note, Note::Detour(_)),

        Check { .. } | TypeArgument { .. } | EnterTypeFun { .. } => {
            matches!(note, Note::Type { .. })
        }
        Refute { .. } | Bind { .. } => matches!(note, Note::Pattern(_)),
        Stuck { .. } => matches!(note, Note::Environment { .. }),
        Closure { .. } => matches!(note, Note::Closure { .. }),
        _ => matches!(note, Note::None),
    }
}
