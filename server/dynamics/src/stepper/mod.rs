//! The paper's dynamics, rule by rule, extended to the whole language.
//!
//! The paper is *Live Functional Programming with Typed Holes* (Omar, Voysey,
//! Chugh and Hammer, POPL 2019). This module is the executable specification:
//! the machine is tested against it. It rewrites an [`Expr`] one [`Step`] at a
//! time, by substitution and with explicit casts, until it is [`Final`]:
//!
//! ```text
//! (fun x -> x * 2 + ?)(3)
//!   ↦ 3 * 2 + ?1      by ITLam, which also records x = 3 in the hole
//!   ↦ 6 + ?1          by ITOperator; the result is indeterminate
//! ```
//!
//! Only the operators and the built-ins are borrowed from the machine.
//!
//! This module keeps to the paper's words. An *expression* here is an internal
//! one, which the rest of Filbert calls a term, and a *step* is a reduction
//! step, not the machine's unit of work.
//!
//! # Reading it beside the paper
//!
//! | The paper's figure | File |
//! |---|---|
//! | Syntax of internal expressions *d* | `expr.rs` |
//! | Type assignment | `typing.rs` |
//! | Ground types | `casts.rs` |
//! | Final forms | `finals.rs` |
//! | Instruction transitions | `rule.rs`, `transition.rs`, `casts.rs` |
//! | Evaluation contexts and steps | `context.rs` |
//! | Substitution and hole filling | `substitution.rs` |
//!
//! The paper's calculus has constants, functions, holes and casts. What Hazel
//! adds is marked "beyond the paper" in those files, or has a file of its own:
//! `matching.rs` for patterns, `primitive.rs` for operators and built-ins, and
//! `filter.rs` and `folding.rs` for choosing the steps to show. Expressions
//! come in through `program.rs`, `translate.rs` and `reify.rs`, and go out
//! through `print.rs`, `stencil.rs` and `names.rs`.

mod casts;
mod context;
mod expr;
mod filter;
mod finals;
mod folding;
mod matching;
mod names;
mod primitive;
mod print;
mod program;
mod reify;
mod rule;
mod stencil;
mod substitution;
mod transition;
mod translate;
mod typing;

use std::ops::Range;

use filbert_statics::{Fragment, Program};
use filbert_vm::Value;

use crate::outcome::Outcome;

pub use context::Step;
pub use expr::Expr;
pub use finals::Final;
#[doc(hidden)]
pub use folding::{CallFolder, FoldedCall, Stride};
#[doc(hidden)]
pub use names::Namesakes;
pub use print::Style;
pub use rule::Rule;

impl Expr {
    /// A whole program, as a chain of `let`s around its result.
    pub fn of_program(program: &Program) -> Self {
        program::whole(program)
    }

    /// A fragment that was checked at a place in the item `host`. Its free
    /// variables stay free, as [`Expr::fill`] needs them to be.
    pub fn of_fill(fragment: &Fragment, program: &Program, host: usize) -> Self {
        program::open_fragment(fragment, program, host)
    }

    /// A fragment with the values that a run has given its imports, so that it
    /// can be stepped by itself.
    pub fn of_fragment(
        fragment: &Fragment,
        imports: &[Value],
        outcome: &Outcome,
    ) -> Self {
        reify::closed_fragment(fragment, imports, outcome)
    }

    /// Takes one step `d ↦ d'`, or gives `None` if no rule applies.
    pub fn step(&self) -> Option<Step> {
        context::step(self)
    }

    /// Steps until no rule applies. Gives `None` if that takes `steps` steps or
    /// more.
    pub fn evaluate(&self, steps: usize) -> Option<Self> {
        context::evaluate(self, steps)
    }

    /// Which kind of final form the expression is, or `None` if it is not
    /// final.
    pub fn finality(&self) -> Option<Final> {
        finals::finality(self)
    }

    /// Whether the expression passes, if it is a test that has been decided.
    #[doc(hidden)]
    pub fn verdict(&self) -> Option<bool> {
        transition::verdict(self)
    }

    /// Hole filling `⟦d/u⟧d'`: replaces each instance of the hole called `name`
    /// with `fill`, under that instance's environment.
    ///
    /// The fill must have the hole's type, and no free variables but those in
    /// the hole's scope.
    pub fn fill(&self, name: &str, fill: &Self) -> Self {
        substitution::fill_hole(self, name, fill)
    }

    /// Checks that a closed expression has the type that it claims. The error
    /// quotes the innermost part that no rule gives its type.
    pub fn check_types(&self) -> Result<(), String> {
        typing::check(self)
    }

    /// Whether the expression has no hole, no cast and no `?` in a type, like
    /// the paper's complete programs.
    pub fn is_complete(&self) -> bool {
        typing::is_complete(self)
    }

    /// Whether the filters in the expression let one of its steps be shown.
    pub fn shows(&self, step: &Step) -> bool {
        filter::shows(self, &step.path)
    }

    /// The expression as text, and the bytes of that text which show the part
    /// at `path`, such as a [`Step::path`]. A part that is left out or cut
    /// short has no range.
    pub fn print(&self, style: Style, path: &[usize]) -> (String, Option<Range<usize>>) {
        self.print_among(style, path, &mut Namesakes::default())
    }

    /// Prints as [`Expr::print`] does, as one of a sequence of steps that share
    /// their `namesakes`.
    #[doc(hidden)]
    pub fn print_among(
        &self,
        style: Style,
        path: &[usize],
        namesakes: &mut Namesakes,
    ) -> (String, Option<Range<usize>>) {
        print::print_marked(self, style, path, namesakes)
    }
}
