//! Builds random programs by type, so that most of each one runs.
//!
//! A program is a few statements and a result, as in
//!
//! ```text
//! let v1: [Int] = [2, ?h2] in
//! (v1, (length(v1) < 3))
//! ```
//!
//! To build an expression, the generator takes the type that it should have,
//! chooses a form that gives that type, and builds the form's parts in the same
//! way. A `depth` counts down as it goes, and at 0 only variables and literal
//! forms are left. The [`Flavour`] says how far a program may be from complete.
//!
//! Every table of options lists the simplest first, since shrinking moves
//! towards the start. The number beside an option is its weight.

pub mod costly;
mod eliminations;
mod expressions;
mod introductions;
mod operations;
mod patterns;
mod scope;
mod statements;
mod types;

use std::{fmt, ops::Range};

use scope::Scope;

use crate::harness::Choices;

/// Declares the one sum type that programs use.
pub const SUM_DECLARATION: &str = "type T = A + B(Int) + C(T, Bool) in\n";

/// How deep expressions nest. A program grows exponentially with this.
const DEPTHS: Range<usize> = 1..5;

/// How many statements come before the result.
const STATEMENT_COUNTS: Range<usize> = 0..4;

/// Marks the start of an annotation in [`Program::marked`].
const ANNOTATION_START: char = '‹';

/// Marks the end of an annotation in [`Program::marked`].
const ANNOTATION_END: char = '›';

/// What a program may contain. Each flavour allows all that earlier ones do.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Flavour {
    /// No hole, no `?`, no error.
    Complete,
    /// Some types are `?`, but no cast fails.
    Gradual,
    /// Holes too.
    Holey,
    /// Type errors, failing casts, refutable patterns and run-time errors too.
    Broken,
}

/// A generated program, with what the generator knows about it.
#[derive(Clone, Debug)]
pub struct Program {
    pub text: String,
    /// A fill for each hole of the text, and for each hole within a fill.
    pub fills: Vec<HoleFill>,
    /// The text, with marks around each annotation that could as well be `?`.
    marked: String,
}

/// An expression that fits a named hole.
#[derive(Clone, Debug)]
pub struct HoleFill {
    /// The name of the hole, without its `?`.
    pub hole: String,
    pub text: String,
}

impl Program {
    /// Lists each text that is this program with `?` for one annotation.
    pub fn with_one_vaguer_annotation(&self) -> Vec<String> {
        let mut texts = Vec::new();
        for (start, _) in self.marked.match_indices(ANNOTATION_START) {
            let (before, rest) = self.marked.split_at(start);
            let (_, after) = rest.split_once(ANNOTATION_END).unwrap();
            texts.push(without_marks(&format!("{before}?{after}")));
        }
        texts
    }
}

impl fmt::Display for Program {
    /// Prints the text, and then each fill as a comment.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)?;
        for fill in &self.fills {
            write!(out, "\n# ?{} is filled with {} #", fill.hole, fill.text)?;
        }
        Ok(())
    }
}

/// Builds the text of a program of any flavour.
pub fn any_text(choices: &Choices) -> String {
    // Holes and errors are where the language is new, so they get more cases.
    let flavour = choices.weighted(&[
        (Flavour::Complete, 1),
        (Flavour::Gradual, 1),
        (Flavour::Holey, 2),
        (Flavour::Broken, 2),
    ]);
    program(choices, &[flavour]).text
}

/// Builds a program of one of the given flavours.
pub fn program(choices: &Choices, flavours: &[Flavour]) -> Program {
    choices.group("program", || {
        let mut generator = Generator {
            choices,
            flavour: choices.pick(flavours),
            scope: Scope::default(),
            fills: Vec::new(),
            pattern_count: 0,
        };
        let mut marked = generator.statements_and_result();

        // A counterexample reads better without a type that it does not use.
        let fills = generator.fills;
        if uses_sum(&marked) || fills.iter().any(|fill| uses_sum(&fill.text)) {
            marked.insert_str(0, SUM_DECLARATION);
        }
        Program { text: without_marks(&marked), fills, marked }
    })
}

/// The state of building one program. Each file of this folder adds the
/// methods for one kind of syntax, and each of those returns marked text.
struct Generator<'a> {
    choices: &'a Choices,
    flavour: Flavour,
    scope: Scope,
    /// A fill for each hole made so far.
    fills: Vec<HoleFill>,
    /// How many patterns have been built so far.
    pattern_count: usize,
}

impl Generator<'_> {
    fn statements_and_result(&mut self) -> String {
        let depth = self.choices.within(DEPTHS);
        let mut lines = self
            .choices
            .list(statements::LABEL, STATEMENT_COUNTS, || self.statement(depth));

        // The result shows all the data that the statements computed, so that
        // comparing two results compares that too.
        let mut shown = self.scope.names_of_data();
        shown.push(self.any_expression(depth).text);
        lines.push(format!("({})", shown.join(", ")));
        lines.join("\n")
    }

    /// Gives an option its weight if the program may have `flavour`, or else 0.
    fn weight_if(&self, flavour: Flavour, weight: usize) -> usize {
        if self.flavour >= flavour { weight } else { 0 }
    }

    /// Says yes one time in `times`, if the program may have `flavour`.
    fn sometimes(&self, flavour: Flavour, times: usize) -> bool {
        let yes = self.weight_if(flavour, 1);
        self.choices.weighted(&[(false, times - 1), (true, yes)])
    }

    /// Runs `build`, and then forgets the variables that it bound.
    fn scoped(&mut self, build: impl FnOnce(&mut Self) -> String) -> String {
        let outer_size = self.scope.size();
        let text = build(self);
        self.scope.truncate(outer_size);
        text
    }
}

/// Whether a text names the sum type or one of its constructors.
fn uses_sum(text: &str) -> bool {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric());
    words.any(|word| matches!(word, "T" | "A" | "B" | "C"))
}

fn without_marks(marked: &str) -> String {
    marked.replace([ANNOTATION_START, ANNOTATION_END], "")
}
