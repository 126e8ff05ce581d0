//! The instruction set, and the notes that go with instructions.

use filbert_statics::{
    Labels, Number, Type,
    core::{BuiltinId, NumberOp, PatternId, TermId},
};
use filbert_syntax::Name;

use crate::{facts::Node, kind::Kinds};

/// The index of a value in the frame of the running call.
pub(crate) type Register = u32;

/// How many instructions to skip, counted from the next one. While the compiler
/// is still writing a function, it holds the number of an anchor instead.
pub(crate) type Offset = i32;

/// A constructor's name as [`Name::to_raw`] gives it, which is how a value's
/// tag holds it.
type RawName = u32;

/// One operation of the machine. A field named `to` is written, unless the
/// instruction is a jump. Other registers are read, and keep their values
/// unless the description says otherwise.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Instruction {
    // Loads.
    Move { to: Register, from: Register },
    Int { to: Register, value: i64 },
    Float { to: Register, value: f64 },
    Bool { to: Register, value: bool },
    Nil { to: Register },
    /// Loads a constructor that has no payload.
    Tag { to: Register, name: RawName },
    /// Loads one of the function's constants.
    Constant { to: Register, index: u32 },
    /// Loads one of the values that the running closure captured.
    Capture { to: Register, index: u32 },
    /// Loads a top-level variable of an earlier item.
    Import { to: Register, index: u32 },
    /// Loads a function of the running closure's own recursive group.
    Sibling { to: Register, index: u32 },

    // Operators. Those on numbers test their operands' tags anyway, so the
    // compiler leaves the operands' casts to them. In the forms that end in
    // `Int`, the right operand is a literal.
    Add { to: Register, left: Register, right: Register },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Register },
    Divide { to: Register, left: Register, right: Register },
    AddInt { to: Register, left: Register, right: i32 },
    SubtractInt { to: Register, left: Register, right: i32 },
    MultiplyInt { to: Register, left: Register, right: i32 },
    DivideInt { to: Register, left: Register, right: i32 },
    /// The built-in `int_mod`, which is common enough to be an operator here.
    Modulo { to: Register, left: Register, right: Register },
    ModuloInt { to: Register, left: Register, right: i32 },
    AddFloat { to: Register, left: Register, right: Register },
    SubtractFloat { to: Register, left: Register, right: Register },
    MultiplyFloat { to: Register, left: Register, right: Register },
    DivideFloat { to: Register, left: Register, right: Register },
    Compare { holds: Orderings, to: Register, left: Register, right: Register },
    CompareFloat { holds: Orderings, to: Register, left: Register, right: Register },
    /// Arithmetic and ordering on `Nat`s and `SInt`s.
    Word { number: Number, op: NumberOp, to: Register, left: Register, right: Register },
    Not { to: Register, from: Register },
    /// Any other binary operator. The term in its note says which.
    Binary { to: Register, left: Register, right: Register },
    /// Any other unary operator. The term in its note says which.
    Unary { to: Register, from: Register },
    /// Takes a field of a tuple whose type gives the field's position.
    Project { to: Register, from: Register, index: u32 },
    /// Takes a field of a tuple whose type is not known, by its label.
    Field { to: Register, from: Register, label: Name },
    /// Calls a built-in that is written in Rust. The result replaces the first
    /// of its `count` arguments.
    Builtin { id: BuiltinId, first: Register, count: u32 },

    // Casts.
    /// Casts a value to the type in the note. A value whose kind is among
    /// `kinds` passes at once.
    Check { to: Register, from: Register, kinds: Kinds },
    /// Skips the `Check` after it if the value is known to be a `? -> ?`.
    Callable { value: Register },
    /// Skips the `Check` after it if the value is certified to have the type
    /// with this fingerprint.
    Certified { value: Register, fingerprint: u64 },
    /// Certifies that a value which has just been built has a type.
    Certify { value: Register, fingerprint: u64 },

    // Construction. `Tuple`, `List` and `Record` move their parts out of
    // `count` consecutive registers, and leave the result in the first.
    Tuple { first: Register, count: u32, labels: Labels },
    List { first: Register, count: u32 },
    /// Applies a constructor to an unlabeled tuple, in one allocation.
    Record { first: Register, count: u32, name: RawName },
    Cons { to: Register, head: Register, tail: Register },
    /// Applies a constructor to any other payload.
    Variant { to: Register, payload: Register, name: RawName },
    /// Makes the closure that the note describes, or the tuple of them.
    Closure { to: Register },

    // Branches.
    Jump { to: Offset },
    /// Goes on for `true`, and jumps for `false` or for any other value.
    If { condition: Register, otherwise: Offset, stuck: Offset },
    /// A comparison that is fused with the `If` after it. The common case takes
    /// the branch itself. The general case writes the condition of that `If`.
    IfCompare { holds: Orderings, left: Register, right: Register, otherwise: Offset },
    IfCompareInt { holds: Orderings, left: Register, right: i32, otherwise: Offset },
    IfCompareFloat { holds: Orderings, left: Register, right: Register, otherwise: Offset },

    // Patterns. A test goes on if the value matches and jumps to `otherwise` if
    // it does not. If the value is stuck, it takes the detour in its note.
    IsNil { from: Register, otherwise: Offset },
    IsInt { from: Register, value: i32, otherwise: Offset },
    IsConstant { from: Register, index: u32, otherwise: Offset },
    IsTag { from: Register, name: RawName, otherwise: Offset },
    IsVariant { from: Register, name: RawName, otherwise: Offset },
    IsTuple { from: Register, labels: Labels, otherwise: Offset },
    /// Tests for a list that is not empty, and writes its head and its tail to
    /// `to` and the register after.
    Uncons { to: Register, from: Register, otherwise: Offset },
    /// Copies the fields of a tuple or of a payload to `to` and the registers
    /// after. It takes its detour if there are not exactly `count`.
    Unpack { to: Register, from: Register, count: u32 },
    /// Takes a constructor's payload as one value.
    Payload { to: Register, from: Register },
    /// Jumps if the pattern in the note fails however the value's stuck parts
    /// turn out.
    Refute { from: Register, refuted: Offset },
    /// Writes the `count` variables of the pattern in the note to `to` and the
    /// registers after. Where the match fails or cannot be decided, they get
    /// stuck values.
    Bind { to: Register, from: Register, count: u32 },

    // Calls. The function is in `base` and the arguments follow it, so they
    // become the first registers of the callee. The result replaces the
    // function. A trusted call skips the callee's check of its argument.
    Call { is_trusted: bool, count: u8, base: Register, convention: Convention },
    /// A call that takes over the caller's frame. It goes on to the next
    /// instruction only if the function is stuck.
    TailCall { is_trusted: bool, count: u8, base: Register, convention: Convention },
    /// A trusted call of the running function. It repeats that function's
    /// weight and number of registers, so that nothing has to be looked up.
    Recurse { weight: u16, base: Register, entry: Offset, registers: u32 },
    /// A trusted tail call of the running function. For each bit `i` of
    /// `moved`, it first moves register `first + i` to register `i`. The other
    /// arguments are in their parameters' registers already.
    Loop { weight: u16, first: Register, moved: u32, entry: Offset },
    Return { from: Register },
    /// Loads the type in the note, as the argument for a `typfun`.
    TypeArgument { to: Register },
    /// Joins a `typfun`'s argument, which is in `to`, to the arguments of the
    /// `level` ones that enclose it.
    EnterTypeFun { to: Register, level: u32 },

    // The tape.
    /// Records a hole, an `undefined`, or a branch that cannot be decided.
    /// `from` is the content of a non-empty hole or the branch's condition.
    Stuck { to: Register, from: Register },
    /// Begins a stretch of the tape, and keeps its position in `mark`.
    Begin { mark: Register },
    /// Ends the stretch of a region that evaluated to `value`.
    EndRegion { mark: Register, value: Register },
    /// Ends the stretch of a region's operand that evaluated to `value`.
    EndOperand { mark: Register, value: Register },
    /// Records a test. The verdict is in `first`, and the sides of an `==`
    /// follow it.
    Test { has_sides: bool, first: Register },
    /// Records a probe's sample.
    Probe { from: Register },
    /// Stops to ask for the value of an operand that an earlier run computed.
    Reuse { to: Register, index: u32 },

    // Only a twin has these two, and only a watched run enters a twin.
    /// Reports the value of the term or the variable in the note.
    Sample { from: Register },
    /// Reports that the term in the note is about to be evaluated.
    Reach,

    // The rest occur only in the machine's own code, for starting a fiber and
    // for calling a guard. The verifier refuses them in a function.
    /// Casts the argument of a guard to its parameter type.
    CheckArgument,
    /// Sets up the call of the function inside a guard.
    EnterGuard,
    /// Casts the result of that call to the guard's result type.
    LeaveGuard,
    /// Ends the fiber.
    Halt,
}

// Four instructions fit in a cache line, and the next one is a shift away.
const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    /// Visits the instruction's jumps, for the compiler to resolve their
    /// anchors.
    pub fn for_each_offset(&mut self, mut visit: impl FnMut(&mut Offset)) {
        match self {
            Self::If { otherwise, stuck, .. } => {
                visit(otherwise);
                visit(stuck);
            }
            Self::Jump { to: offset }
            | Self::IfCompare { otherwise: offset, .. }
            | Self::IfCompareInt { otherwise: offset, .. }
            | Self::IfCompareFloat { otherwise: offset, .. }
            | Self::IsNil { otherwise: offset, .. }
            | Self::IsInt { otherwise: offset, .. }
            | Self::IsConstant { otherwise: offset, .. }
            | Self::IsTag { otherwise: offset, .. }
            | Self::IsVariant { otherwise: offset, .. }
            | Self::IsTuple { otherwise: offset, .. }
            | Self::Uncons { otherwise: offset, .. }
            | Self::Refute { refuted: offset, .. }
            | Self::Recurse { entry: offset, .. }
            | Self::Loop { entry: offset, .. } => visit(offset),
            _ => {}
        }
    }
}

/// What an instruction needs beyond its common case. Notes lie in a table of
/// their own, so that the instructions stay small.
#[derive(Clone)]
pub(crate) enum Note {
    None,
    /// The term that the instruction was compiled from.
    Term(TermId),
    /// The pattern to match.
    Pattern(PatternId),
    /// Where a pattern's test jumps if the value is stuck.
    Detour(Offset),
    /// A type to cast to, or to pass to a `typfun`.
    Type {
        /// What a failed cast is blamed on.
        node: Node,
        ty: Type,
        /// Where the arguments of the enclosing `typfun`s are, if they matter.
        arguments: Option<Address>,
    },
    /// A hole or a branch, with the variables that it keeps when it is stuck.
    Environment {
        term: TermId,
        variables: Box<[Address]>,
    },
    /// One of the groups nested in the function, with what it captures.
    Closure {
        group: u32,
        captures: Box<[Address]>,
    },
}

/// Where a running function has a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Address {
    Register(Register),
    /// Among the values that the running closure captured.
    Capture(u32),
    /// Among the functions of the running closure's recursive group.
    Sibling(u32),
}

/// A calling convention, which says how an argument is passed: whole in one
/// register, or as a tuple that is spread over a register for each field.
/// `f(a, b)` thus allocates nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Convention(u32);

impl Convention {
    /// The argument is one value. No tuple's labels have this number.
    pub const WHOLE: Self = Self(u32::MAX);

    /// The argument is a tuple with these labels, passed field by field.
    pub fn spread(labels: Labels) -> Self {
        Self(labels.to_raw())
    }

    /// The labels of the tuple, if the argument is spread.
    pub fn labels(self) -> Option<Labels> {
        (self != Self::WHOLE).then(|| Labels::from_raw(self.0))
    }
}

/// A comparison, as the set of orderings for which it holds. One instruction
/// then serves all six comparisons without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orderings(u8);

impl Orderings {
    pub const LESS: Self = Self(0b001);
    pub const EQUAL: Self = Self(0b010);
    pub const GREATER: Self = Self(0b100);
    pub const LESS_OR_EQUAL: Self = Self(0b011);
    pub const GREATER_OR_EQUAL: Self = Self(0b110);
    pub const UNEQUAL: Self = Self(0b101);

    /// Whether the comparison holds of two numbers. None holds of a `nan`.
    #[inline(always)]
    pub fn between<T: PartialOrd>(self, left: T, right: T) -> bool {
        // Multiplying in place of branching spares the processor a guess.
        let found = (u8::from(left < right) * Self::LESS.0)
            | (u8::from(left == right) * Self::EQUAL.0)
            | (u8::from(left > right) * Self::GREATER.0);
        self.0 & found != 0
    }
}
