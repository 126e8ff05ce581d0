//! The price list: what each building block adds to the cost of a fill.
//!
//! A cost says how unlikely a person is to write something. Cheaper fills are
//! built first and rank higher. An expression costs the sum of its parts, so
//! `x * f(rest)` costs 6: 2 for each variable, 1 for the call and 1 for `*`.
//!
//! One rule must hold: **an expression costs more than each of its operands**,
//! or the bank would need it in order to build it. No operand costs less than
//! [`VARIABLE`], so a form with several may itself cost nothing, or even less.
//!
//! Built-ins, idioms and common literals have their costs in their own tables.

/// A cost, in units of half a variable.
pub(super) type Cost = i32;

// Leaves.

/// A variable of the hole's closure. Nothing is cheaper.
pub(super) const VARIABLE: Cost = 2;

/// A constant that is as likely as a variable, such as `0`, `[]` or `None`.
pub(super) const BASIC_CONSTANT: Cost = VARIABLE;

/// A constant that the program has a use for: a name defined by an earlier
/// item, a literal outside the tests, or a piece that the tests' strings share.
pub(super) const PROGRAM_CONSTANT: Cost = 3;

/// A literal that occurs only in tests. It may well be an expected answer,
/// which a fill should compute and not copy.
pub(super) const TEST_LITERAL: Cost = 5;

// Operators, on top of their operands.

/// An everyday operator: `+`, `-`, `*`, `<`, `<=`, `==`, `++`, `@` or `!`.
pub(super) const COMMON_OPERATOR: Cost = 1;

/// An operator that is needed less often: `/`, `!=`, the prefix `-`, or `==`
/// between Booleans.
pub(super) const RARE_OPERATOR: Cost = 2;

/// `**`, which is seldom meant and makes huge numbers.
pub(super) const POWER: Cost = 5;

/// `&&` and `||`. The discount brings two comparisons within reach.
pub(super) const CONNECTIVE: Cost = -1;

/// The greater or the lesser of two numbers. It is written as an `if`, but
/// thought of as one operation.
pub(super) const EXTREME: Cost = 2;

/// Taking a labelled field from a tuple.
pub(super) const PROJECTION: Cost = 1;

// Data and calls, on top of their operands.

/// `[x]` and `x :: xs`.
pub(super) const LIST: Cost = 1;

/// A tuple, or a constructor with a payload. Each field gives one unit back,
/// since the type leaves no choice but to write them all.
pub(super) fn construction(fields: usize) -> Cost {
    2 - fields as Cost
}

/// A call of a function in the hole's closure, such as the one being defined.
/// With variables as arguments it costs 3, however many it takes.
pub(super) fn local_call(arguments: usize) -> Cost {
    1 - VARIABLE * (arguments as Cost - 1)
}

/// A call of a function that an earlier item defines. There may be many of
/// those, so each argument after the first costs one unit.
pub(super) fn outer_call(arguments: usize) -> Cost {
    local_call(arguments) + (arguments as Cost - 1)
}

/// The surcharge on a recursive call that changes several arguments freely.
pub(super) const FREE_RECURSION: Cost = 2;

/// The surcharge for going out of the way: building data that is no part of the
/// goal, or using a list built-in where a recursion is expected.
pub(super) const DETOUR: Cost = 2;

// Sketches, on top of what fills their hole.

/// `fun x -> ?`, which is all but certain when the goal is a function.
pub(super) const FUNCTION_SKETCH: Cost = 1;

/// `let (a, b) = pair in ?`, which only names things.
pub(super) const UNPACKING_SKETCH: Cost = 2;

/// `map(xs, fun x -> ?)` or `filter(…)`. They guess no base case, so they cost
/// less than the recursion that would do the same.
pub(super) const TRAVERSAL_SKETCH: Cost = 4;

/// A `case` on a sum, with a guess for every rule but one.
pub(super) const SUM_CASE_SKETCH: Cost = 5;

/// A fold or a `case` on a list, with a guess for the empty list.
pub(super) const LIST_RECURSION_SKETCH: Cost = 6;

/// `if n == 0 then … else ?`. It costs most, since a function of a number is
/// more often a formula than a recursion.
pub(super) const ZERO_TEST_SKETCH: Cost = 7;
