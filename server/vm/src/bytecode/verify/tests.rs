//! Plants flaws in good code, and expects the verifier to refuse each one.
//!
//! Every test first shows that the code passes without its flaw, so none can
//! succeed through some other flaw.

use filbert_statics::{
    Labels, Number, Type,
    core::{BuiltinId, NumberOp, PatternId, TermId},
};
use filbert_syntax::Name;

use super::{Flaw, IndexLimits, takes_note, verify};
use crate::{
    builtins,
    bytecode::{
        Address, Convention, Entries,
        Instruction::{self, *},
        Note, Offset, Orderings, Register, Unverified,
    },
    compile,
    facts::Node,
    kind::Kinds,
};

/// The size of the frame in the handwritten code.
const REGISTERS: u32 = 8;
/// How many constants, captures, siblings and imports that code has.
const THINGS: u32 = 2;

const HOLDS: Orderings = Orderings::LESS;
const PAIR: Labels = Labels::plain(2);
const WHOLE: Convention = Convention::WHOLE;
const RETURN: Instruction = Return { from: 0 };
const CHECK: Instruction = Check { to: 0, from: 0, kinds: Kinds::NONE };
const IF: Instruction = If { condition: 0, otherwise: 0, stuck: 0 };

/// Each instruction, with `r` for each of its registers in turn, and how many
/// consecutive registers it uses from there.
#[rustfmt::skip]
fn with_register(r: Register) -> Vec<(Instruction, u32)> {
    let label = Name::new("x");
    let mut single = vec![
        Int { to: r, value: 0 }, Float { to: r, value: 0.0 }, Bool { to: r, value: true },
        Nil { to: r }, Tag { to: r, name: 0 }, Closure { to: r },
        Constant { to: r, index: 0 }, Capture { to: r, index: 0 },
        Import { to: r, index: 0 }, Sibling { to: r, index: 0 },
        Callable { value: r }, Certified { value: r, fingerprint: 0 },
        Certify { value: r, fingerprint: 0 },
        Tuple { first: r, count: 0, labels: Labels::plain(0) },
        If { condition: r, otherwise: 0, stuck: 0 },
        IfCompareInt { holds: HOLDS, left: r, right: 0, otherwise: 0 },
        IsNil { from: r, otherwise: 0 }, IsInt { from: r, value: 0, otherwise: 0 },
        IsConstant { from: r, index: 0, otherwise: 0 },
        IsTag { from: r, name: 0, otherwise: 0 },
        IsVariant { from: r, name: 0, otherwise: 0 },
        IsTuple { from: r, labels: PAIR, otherwise: 0 },
        Uncons { to: 0, from: r, otherwise: 0 }, Unpack { to: 0, from: r, count: 2 },
        Bind { to: 0, from: r, count: 2 }, Refute { from: r, refuted: 0 },
        Recurse { weight: 1, base: r, entry: 0, registers: REGISTERS },
        Return { from: r }, TypeArgument { to: r }, EnterTypeFun { to: r, level: 0 },
        Begin { mark: r }, Test { has_sides: false, first: r }, Probe { from: r },
        Sample { from: r },
        Reuse { to: r, index: 0 },
    ];
    for [to, from] in [[r, 0], [0, r]] {
        single.extend([
            Move { to, from }, Not { to, from }, Unary { to, from },
            Project { to, from, index: 0 }, Field { to, from, label },
            Check { to, from, kinds: Kinds::NONE }, Payload { to, from }, Stuck { to, from },
            Variant { to, payload: from, name: 0 },
            AddInt { to, left: from, right: 0 }, SubtractInt { to, left: from, right: 0 },
            MultiplyInt { to, left: from, right: 0 }, DivideInt { to, left: from, right: 0 },
            ModuloInt { to, left: from, right: 0 },
            IfCompare { holds: HOLDS, left: to, right: from, otherwise: 0 },
            IfCompareFloat { holds: HOLDS, left: to, right: from, otherwise: 0 },
            EndRegion { mark: to, value: from }, EndOperand { mark: to, value: from },
        ]);
    }
    for [to, left, right] in [[r, 0, 0], [0, r, 0], [0, 0, r]] {
        single.extend([
            Add { to, left, right }, Subtract { to, left, right },
            Multiply { to, left, right }, Divide { to, left, right },
            Modulo { to, left, right }, Binary { to, left, right },
            AddFloat { to, left, right }, SubtractFloat { to, left, right },
            MultiplyFloat { to, left, right }, DivideFloat { to, left, right },
            Compare { holds: HOLDS, to, left, right },
            CompareFloat { holds: HOLDS, to, left, right },
            Word { number: Number::Nat, op: NumberOp::Add, to, left, right },
            Cons { to, head: left, tail: right },
        ]);
    }
    let ranges = [
        (Builtin { id: BuiltinId(0), first: r, count: 3 }, 3),
        (Tuple { first: r, count: 2, labels: PAIR }, 2),
        (List { first: r, count: 3 }, 3),
        (Record { first: r, count: 3, name: 0 }, 3),
        (Uncons { to: r, from: 0, otherwise: 0 }, 2),
        (Unpack { to: r, from: 0, count: 3 }, 3),
        (Bind { to: r, from: 0, count: 3 }, 3),
        (Test { has_sides: true, first: r }, 3),
        (Call { is_trusted: true, count: 2, base: r, convention: WHOLE }, 3),
        (TailCall { is_trusted: true, count: 2, base: r, convention: WHOLE }, 3),
        (Loop { weight: 1, first: r, moved: 0b100, entry: 0 }, 3),
    ];
    single.into_iter().map(|instruction| (instruction, 1)).chain(ranges).collect()
}

/// Each instruction that jumps, with `offset` for each of its jumps in turn.
#[rustfmt::skip]
fn with_offset(offset: Offset) -> Vec<Instruction> {
    vec![
        Jump { to: offset },
        If { condition: 0, otherwise: offset, stuck: 0 },
        If { condition: 0, otherwise: 0, stuck: offset },
        IfCompare { holds: HOLDS, left: 0, right: 0, otherwise: offset },
        IfCompareInt { holds: HOLDS, left: 0, right: 0, otherwise: offset },
        IfCompareFloat { holds: HOLDS, left: 0, right: 0, otherwise: offset },
        IsNil { from: 0, otherwise: offset },
        IsInt { from: 0, value: 0, otherwise: offset },
        IsConstant { from: 0, index: 0, otherwise: offset },
        IsTag { from: 0, name: 0, otherwise: offset },
        IsVariant { from: 0, name: 0, otherwise: offset },
        IsTuple { from: 0, labels: PAIR, otherwise: offset },
        Uncons { to: 1, from: 0, otherwise: offset },
        Refute { from: 0, refuted: offset },
        Recurse { weight: 1, base: 0, entry: offset, registers: REGISTERS },
        Loop { weight: 1, first: 0, moved: 0, entry: offset },
    ]
}

/// Each instruction that refers to something by an index.
fn with_index(index: u32) -> [Instruction; 5] {
    [
        Constant { to: 0, index },
        Capture { to: 0, index },
        Import { to: 0, index },
        Sibling { to: 0, index },
        IsConstant { from: 0, index, otherwise: 0 },
    ]
}

#[test]
fn a_register_just_past_the_frame() {
    for (position, (_, width)) in with_register(0).into_iter().enumerate() {
        let at = |first: Register| function_around(with_register(first)[position].0);
        let last_that_fits = REGISTERS - width;
        assert_refuses(
            at(last_that_fits),
            at(last_that_fits + 1),
            Flaw::RegisterOutsideFrame,
        );
    }
}

#[test]
fn a_range_of_registers_whose_end_overflows() {
    for (good, bad) in with_register(4).into_iter().zip(with_register(Register::MAX)) {
        assert_refuses(
            function_around(good.0),
            function_around(bad.0),
            Flaw::RegisterOutsideFrame,
        );
    }
}

#[test]
fn a_jump_just_outside_the_code() {
    // The jump is the first of three instructions, and counts from the second.
    for [last_inside, outside] in [[-1, -2], [1, 2], [0, Offset::MIN], [0, Offset::MAX]] {
        for (good, bad) in with_offset(last_inside).into_iter().zip(with_offset(outside))
        {
            assert_refuses(
                function_around(good),
                function_around(bad),
                Flaw::JumpOutsideCode,
            );
        }
        let detour =
            |offset| noted(IsNil { from: 0, otherwise: 0 }, Note::Detour(offset));
        assert_refuses(detour(last_inside), detour(outside), Flaw::JumpOutsideCode);
    }
}

#[test]
fn an_entry_just_past_the_code() {
    let plants: [fn(&mut Entries<u32>); 4] = [
        |entries| entries.whole.checked = 1,
        |entries| entries.whole.trusted = 1,
        |entries| entries.own.checked = 1,
        |entries| entries.own.trusted = 1,
    ];
    for plant in plants {
        let mut bad = function(&[RETURN]);
        plant(&mut bad.entries);
        assert_refuses(function(&[RETURN]), bad, Flaw::JumpOutsideCode);
    }
}

#[test]
fn code_that_runs_off_its_end() {
    assert_refuses(function(&[RETURN]), function(&[]), Flaw::RunsOffTheEnd);

    // A tail call of a function that is stuck does go on to the next
    // instruction.
    let tail_call = TailCall {
        is_trusted: true,
        count: 1,
        base: 0,
        convention: WHOLE,
    };
    for last in [Nil { to: 0 }, CHECK, IF, tail_call] {
        assert_refuses(function(&[last, RETURN]), function(&[last]), Flaw::RunsOffTheEnd);
    }
}

#[test]
fn a_skip_without_its_partner() {
    for skipper in [
        Callable { value: 0 },
        Certified { value: 0, fingerprint: 0 },
        IfCompare { holds: HOLDS, left: 0, right: 0, otherwise: 0 },
        IfCompareInt { holds: HOLDS, left: 0, right: 0, otherwise: 0 },
        IfCompareFloat { holds: HOLDS, left: 0, right: 0, otherwise: 0 },
    ] {
        assert_refuses(
            function_around(skipper),
            function(&[skipper, RETURN]),
            Flaw::MissingPartner,
        );
    }
}

#[test]
fn taking_a_value_apart_over_itself() {
    let takers: [fn(Register) -> Instruction; 2] = [
        |from| Uncons { to: 2, from, otherwise: 0 },
        |from| Unpack { to: 2, from, count: 2 },
    ];
    for taker in takers {
        let from = |register| function_around(taker(register));
        assert_refuses(from(1), from(2), Flaw::OverwritesItsSource);
        assert_refuses(from(4), from(3), Flaw::OverwritesItsSource);
    }
}

#[test]
fn a_recursive_call_that_makes_too_little_room() {
    let call =
        |registers| function_around(Recurse { weight: 1, base: 0, entry: 0, registers });
    assert_refuses(call(REGISTERS), call(REGISTERS - 1), Flaw::WrongFrameSize);
}

#[test]
fn a_call_without_an_argument() {
    let call = |count| {
        function_around(Call {
            is_trusted: true,
            count,
            base: 0,
            convention: WHOLE,
        })
    };
    assert_refuses(call(1), call(0), Flaw::CallWithoutArgument);
}

#[test]
fn the_machines_own_instructions() {
    for reserved in [CheckArgument, EnterGuard, LeaveGuard, Halt] {
        assert_refuses(
            function(&[RETURN]),
            function_around(reserved),
            Flaw::ReservedInstruction,
        );
    }
}

#[test]
fn an_index_just_out_of_range() {
    for (good, bad) in with_index(THINGS - 1).into_iter().zip(with_index(THINGS)) {
        assert_refuses(
            function_around(good),
            function_around(bad),
            Flaw::IndexOutOfRange,
        );
    }
    let closure =
        |group| noted(Closure { to: 0 }, closure_note(group, &[Address::Register(0)]));
    assert_refuses(closure(0), closure(1), Flaw::IndexOutOfRange);
}

#[test]
fn a_note_with_an_address_that_does_not_exist() {
    let holders: [fn(Address) -> Unverified; 3] = [
        |address| noted(Stuck { to: 0, from: 0 }, environment_note(&[address])),
        |address| noted(Closure { to: 0 }, closure_note(0, &[address])),
        |address| noted(CHECK, type_note(Some(address))),
    ];
    for holder in holders {
        let good = || holder(Address::Register(REGISTERS - 1));
        assert_refuses(
            good(),
            holder(Address::Register(REGISTERS)),
            Flaw::RegisterOutsideFrame,
        );
        assert_refuses(good(), holder(Address::Capture(THINGS)), Flaw::IndexOutOfRange);
        assert_refuses(good(), holder(Address::Sibling(THINGS)), Flaw::IndexOutOfRange);
    }
}

#[test]
fn a_note_that_does_not_fit() {
    for instruction in [
        Add { to: 0, left: 0, right: 0 },
        IsNil { from: 0, otherwise: 0 },
        Refute { from: 0, refuted: 0 },
        Stuck { to: 0, from: 0 },
        Closure { to: 0 },
        CHECK,
    ] {
        assert_refuses(
            function_around(instruction),
            noted(instruction, Note::None),
            Flaw::WrongNote,
        );
    }

    let captures_too_few = noted(Closure { to: 0 }, closure_note(0, &[]));
    assert_refuses(function_around(Closure { to: 0 }), captures_too_few, Flaw::WrongNote);

    let without_notes = Unverified { notes: [].into(), ..function(&[RETURN]) };
    assert_refuses(function(&[RETURN]), without_notes, Flaw::WrongNote);
}

/// The built-ins that are written in Hazel are a fair sample of what the
/// compiler writes. Each gets the flaws that a slip in it would cause.
#[test]
fn flaws_in_the_compilers_own_output() {
    let ids = (0..builtins::table().len() as u16).map(BuiltinId);
    let closures: Vec<_> = ids.filter_map(compile::builtin_closure).collect();
    assert!(!closures.is_empty());

    for closure in closures {
        let function = closure.function().unwrap();
        let good = function.code.to_unverified();
        let limits = IndexLimits {
            constants: function.constants.len(),
            captures: 0,
            siblings: 1,
            imports: 0,
            nested_captures: function
                .nested
                .iter()
                .map(|group| group.captures.len())
                .collect(),
        };
        let is_refused = |unverified: &Unverified| verify(unverified, &limits).is_err();
        assert!(!is_refused(&good));

        // A frame that counts only the first parameter.
        assert!(is_refused(&Unverified { registers: 1, ..good.clone() }));

        // Each jump in turn, resolved against the wrong end of the code.
        for index in 0..good.instructions.len() {
            let mut bad = good.clone();
            let mut is_planted = false;
            bad.instructions[index].for_each_offset(|offset| {
                *offset += good.instructions.len() as Offset;
                is_planted = true;
            });
            assert_eq!(is_refused(&bad), is_planted);
        }
    }
}

#[track_caller]
fn assert_refuses(good: Unverified, bad: Unverified, flaw: Flaw) {
    let limits = IndexLimits {
        constants: THINGS as usize,
        captures: THINGS as usize,
        siblings: THINGS as usize,
        imports: THINGS as usize,
        nested_captures: vec![1],
    };
    let flaw_of = |unverified: &Unverified| {
        verify(unverified, &limits).err().map(|refusal| refusal.flaw)
    };
    assert_eq!(flaw_of(&good), None, "{:?}", good.instructions);
    assert_eq!(flaw_of(&bad), Some(flaw), "{:?}", bad.instructions);
}

/// A function of these instructions, each with a note of the sort that it
/// takes.
fn function(instructions: &[Instruction]) -> Unverified {
    Unverified {
        instructions: instructions.into(),
        notes: instructions.iter().copied().map(fitting_note).collect(),
        registers: REGISTERS,
        weight: 1,
        convention: WHOLE,
        entries: Entries::single(0),
    }
}

/// A function of three instructions: this one, a fitting partner and a return.
fn function_around(instruction: Instruction) -> Unverified {
    let skips_check = matches!(instruction, Callable { .. } | Certified { .. });
    let partner = if skips_check { CHECK } else { IF };
    function(&[instruction, partner, RETURN])
}

/// A function around an instruction that has this note.
fn noted(instruction: Instruction, note: Note) -> Unverified {
    let mut unverified = function_around(instruction);
    unverified.notes[0] = note;
    unverified
}

fn fitting_note(instruction: Instruction) -> Note {
    let notes = [
        Note::None,
        Note::Term(some_term()),
        Note::Pattern(PatternId::from_raw(0.into())),
        Note::Detour(0),
        type_note(None),
        environment_note(&[]),
        closure_note(0, &[Address::Register(0)]),
    ];
    notes.into_iter().find(|note| takes_note(instruction, note)).unwrap()
}

fn type_note(arguments: Option<Address>) -> Note {
    Note::Type {
        node: Node::Term(some_term()),
        ty: Type::bool(),
        arguments,
    }
}

fn environment_note(variables: &[Address]) -> Note {
    Note::Environment { term: some_term(), variables: variables.into() }
}

fn closure_note(group: u32, captures: &[Address]) -> Note {
    Note::Closure { group, captures: captures.into() }
}

fn some_term() -> TermId {
    TermId::from_raw(0.into())
}
