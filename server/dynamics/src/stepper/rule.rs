//! The names of the instruction transitions. `transition.rs` and `casts.rs`
//! say when each one applies.

use super::expr::Expr;

/// The rule of an instruction transition `d → d'`. The first seven are the
/// paper's, and the rest extend it to the whole language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// Calls a function, by substituting the argument in its body.
    ITLam,
    /// Calls a cast function, by casting its argument and its result instead.
    ITApCast,
    /// Removes a cast that changes nothing.
    ITCastId,
    /// Removes a cast into `?` and a cast back to the same ground type.
    ITCastSucceed,
    /// Fails a cast into `?` and out again to another ground type.
    ITCastFail,
    /// Sends a cast into `?` by way of a ground type.
    ITGround,
    /// Sends a cast out of `?` by way of a ground type.
    ITExpand,
    /// Moves a cast of a tuple onto its fields.
    ITCastTuple,
    /// Gives the empty list another element type.
    ITCastNil,
    /// Moves a cast of a list onto its head and its tail.
    ITCastCons,
    /// Moves a cast of a constructor onto its payload.
    ITCastSum,
    /// Applies a `typfun`, by substituting the type in its body.
    ITTypLam,
    /// Applies a cast `typfun`, by casting its result instead.
    ITTypApCast,
    /// Unfolds a recursive definition once.
    ITFix,
    /// Substitutes the value of a `let` in its body.
    ITLet,
    /// Takes a branch of an `if`.
    ITIf,
    /// Takes the first rule of a `case` that matches.
    ITCase,
    /// Decides `&&` or `||` by its left operand, or goes on to its right.
    ITLogic,
    /// Computes any other operator.
    ITOperator,
    /// Computes a built-in, or replaces it with its definition in Hazel.
    ITBuiltin,
    /// Ends a `test`, which gives `()`.
    ITTest,
    /// Removes a probe from a final expression.
    ITProbe,
    /// Removes a filter from a final expression.
    ITFilter,
}

impl Rule {
    /// Whether the rule only moves or removes a cast or a filter, so that its
    /// steps tell a reader nothing about the program.
    pub fn is_bookkeeping(self) -> bool {
        matches!(
            self,
            Self::ITApCast
                | Self::ITCastId
                | Self::ITCastSucceed
                | Self::ITGround
                | Self::ITExpand
                | Self::ITCastTuple
                | Self::ITCastNil
                | Self::ITCastCons
                | Self::ITCastSum
                | Self::ITTypApCast
                | Self::ITFilter
        )
    }

    /// The transition by this rule to `result`.
    pub(super) fn gives(self, result: Expr) -> Transition {
        Transition { rule: self, result }
    }
}

/// An instruction transition `d → d'` that a redex `d` takes.
pub(super) struct Transition {
    pub rule: Rule,
    /// The expression `d'`, which replaces the redex.
    pub result: Expr,
}
