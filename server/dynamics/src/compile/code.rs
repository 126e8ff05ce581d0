//! The bytecode: instructions over a window of registers.
//!
//! The register before a window holds the running closure, and takes the result. Arguments arrive
//! in the first registers. An instruction does the common case itself; for the rest, it has a
//! [`Note`] that leads back to the core term.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use filbert_statics::{
    Labels, Number, Type,
    core::{BuiltinId, NumberOp, PatternId, TermId},
};
use filbert_syntax::Name;

use super::Variable;
use crate::{
    Value,
    value::{Contract, Kinds, Node},
};

pub(crate) type Register = u32;

/// How many instructions to skip. While code is being written, the number of a label.
pub(crate) type Offset = i32;

/// The signature of a call or function that has its argument as one value.
/// Any other signature is the labels of a tuple whose fields are passed in registers.
pub(crate) const WHOLE: u32 = u32::MAX;

/// A comparison is the set of orderings for which it holds.
pub(crate) const LESS: u8 = 1;
pub(crate) const EQUAL: u8 = 2;
pub(crate) const GREATER: u8 = 4;
pub(crate) const UNEQUAL: u8 = LESS | GREATER;

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Instruction {
    Move { to: Register, from: Register },
    Int { to: Register, value: i64 },
    Float { to: Register, value: f64 },
    Bool { to: Register, value: bool },
    Nil { to: Register },
    Tag { to: Register, name: u32 },
    Constant { to: Register, index: u32 },
    Capture { to: Register, index: u32 },
    Import { to: Register, index: u32 },
    Sibling { to: Register, index: u32 },

    Add { to: Register, left: Register, right: Register },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Register },
    Divide { to: Register, left: Register, right: Register },
    AddInt { to: Register, left: Register, right: i32 },
    SubtractInt { to: Register, left: Register, right: i32 },
    MultiplyInt { to: Register, left: Register, right: i32 },
    DivideInt { to: Register, left: Register, right: i32 },
    /// `int_mod`, with its casts still to be done, like those of the operators.
    Modulo { to: Register, left: Register, right: Register },
    ModuloInt { to: Register, left: Register, right: i32 },
    AddFloat { to: Register, left: Register, right: Register },
    SubtractFloat { to: Register, left: Register, right: Register },
    MultiplyFloat { to: Register, left: Register, right: Register },
    DivideFloat { to: Register, left: Register, right: Register },
    Compare { holds: u8, to: Register, left: Register, right: Register },
    CompareFloat { holds: u8, to: Register, left: Register, right: Register },
    /// Arithmetic and ordering on `Nat`s and `SInt`s.
    Word { number: Number, op: NumberOp, to: Register, left: Register, right: Register },
    Not { to: Register, from: Register },
    Binary { to: Register, left: Register, right: Register },
    Unary { to: Register, from: Register },
    Project { to: Register, from: Register, index: u32 },
    /// A projection from a tuple whose type is not known.
    Field { to: Register, from: Register, label: Name },
    /// Replaces its first argument with the result.
    Builtin { id: BuiltinId, first: Register, count: u32 },
    /// Passes at once any value whose kind is in the set.
    Check { to: Register, from: Register, kinds: Kinds },
    /// Skips the `Check` after it for a function of values.
    Callable { value: Register },
    /// Skips the `Check` after it for a value that is known to have the type with this fingerprint.
    Certified { value: Register, fingerprint: u64 },
    /// Notes that a value which has just been built has a type.
    Certify { value: Register, fingerprint: u64 },

    /// These take their fields from consecutive registers, and leave the result in the first.
    Tuple { first: Register, count: u32, labels: u32 },
    List { first: Register, count: u32 },
    Record { first: Register, count: u32, name: u32 },
    Cons { to: Register, head: Register, tail: Register },
    Variant { to: Register, payload: Register, name: u32 },
    Closure { to: Register },

    Jump { to: Offset },
    If { condition: Register, otherwise: Offset, stuck: Offset },
    /// A fused comparison skips the `If` after it, and falls into that only in the general case.
    IfCompare { holds: u8, left: Register, right: Register, otherwise: Offset },
    IfCompareInt { holds: u8, left: Register, right: i32, otherwise: Offset },
    IfCompareFloat { holds: u8, left: Register, right: Register, otherwise: Offset },

    /// The tests of patterns. On a stuck value, they take the detour in their note.
    IsNil { from: Register, otherwise: Offset },
    IsInt { from: Register, value: i32, otherwise: Offset },
    IsConstant { from: Register, index: u32, otherwise: Offset },
    IsTag { from: Register, name: u32, otherwise: Offset },
    IsVariant { from: Register, name: u32, otherwise: Offset },
    IsTuple { from: Register, labels: u32, otherwise: Offset },
    Uncons { to: Register, from: Register, otherwise: Offset },
    /// Copies the fields of a tuple or of a payload. Takes the detour if there are not `count`.
    Unpack { to: Register, from: Register, count: u32 },
    Payload { to: Register, from: Register },
    Refute { from: Register, refuted: Offset },
    /// Matches in general, and writes every variable of the pattern from `to` onwards.
    Bind { to: Register, from: Register },

    /// The function is in `base` and the arguments follow. A trusted call needs no check of them.
    Call { is_trusted: bool, count: u8, base: Register, signature: u32 },
    TailCall { is_trusted: bool, count: u8, base: Register, signature: u32 },
    /// Trusted calls of the running function, which needs no looking up.
    Recurse { weight: u16, base: Register, entry: Offset, registers: u32 },
    /// `moved` has a bit for each argument that is not in its parameter's register yet.
    Loop { weight: u16, first: Register, moved: u32, entry: Offset },
    Return { from: Register },
    /// The argument for a `typfun`, and the arguments of all that enclose its body.
    TypeArgument { to: Register },
    EnterTypeFun { to: Register, level: u32 },
    CheckArgument,
    EnterGuard,
    LeaveGuard,

    /// Makes the cell for a hole, for `undefined`, or for a branch that `from` cannot decide.
    Stuck { to: Register, from: Register },
    Begin { mark: Register },
    EndRegion { mark: Register, value: Register },
    EndOperand { mark: Register, value: Register },
    /// The verdict is in `first`, and the sides of an `==` follow.
    Test { has_sides: bool, first: Register },
    Probe { from: Register },
    /// Asks for the value of an operand that an earlier run computed.
    Kept { to: Register, index: u32 },
    Halt,
}

pub(crate) enum Note {
    None,
    Term(TermId),
    Pattern(PatternId),
    Detour(Offset),
    /// A type, with the arguments for its parameters if it has any.
    Type(Node, Type, Option<Place>),
    Environment(TermId, Box<[Place]>),
    Closure(Rc<Group>, Box<[Place]>),
}

/// Where a running function has a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Register(Register),
    /// A field of the closure.
    Capture(u32),
    Sibling(u32),
}

/// Functions that share their captures: one, or those of a recursive definition.
pub(crate) struct Group {
    pub term: TermId,
    pub captures: Rc<[Variable]>,
    pub functions: Box<[Function]>,
    /// The labels of the tuple, if the definition is one of a tuple of functions.
    pub tuple: Option<Labels>,
    /// Whether each is a `fun`.
    pub takes_values: bool,
}

/// No instruction names a register past `registers`, and no jump or entry leaves the code.
pub(crate) struct Function {
    pub code: Box<[Instruction]>,
    pub notes: Box<[Note]>,
    pub constants: Box<[Value]>,
    pub registers: u32,
    /// The steps that one call counts for.
    pub weight: u16,
    pub signature: u32,
    /// Where a call starts: by whether it has the function's own signature, then by whether it is trusted.
    pub entries: [[u32; 2]; 2],
    pub name: Option<Name>,
    pub ty: Type,
    /// The fingerprint of the last type that its closures were found to have.
    pub certificate: Cell<u64>,
    /// That of the last guard that one of them needed.
    pub last_contract: RefCell<Option<Rc<Contract>>>,
}

impl Instruction {
    pub fn for_each_offset(&mut self, mut visit: impl FnMut(&mut Offset)) {
        match self {
            Self::If { otherwise, stuck, .. } => {
                [otherwise, stuck].into_iter().for_each(visit)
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

const _: () = assert!(size_of::<Instruction>() == 16);
