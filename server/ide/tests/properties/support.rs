//! Helpers that several files of properties share.

use std::{fs, sync::Arc};

use filbert_dynamics::stepper::{Expr, Style};
use filbert_ide::{
    Analysis, Limits, Outcome, Session, TextRange, TextSize,
    diagnostics::{self, Severity},
};

/// Far more than a generated program needs, but little enough that a program
/// which an edit has made endless is soon paused.
pub const LIMITS: Limits = Limits {
    steps: Some(2_000_000),
    memory: 256 << 20,
    goes_ahead: false,
};

/// How many steps the stepper may take to reach a result. A case that needs
/// more is skipped.
pub const STEPPER_LIMIT: usize = 20_000;

/// How many closures deep a result is compared: those of its holes, and those
/// of the holes in these.
pub const CLOSURE_DEPTH: usize = 2;

/// A limit on printing, in bytes, that no generated value should reach.
pub const WHOLE_VALUE: usize = 100_000;

/// Checks a text and runs it on the machine, with nothing remembered.
pub fn run(text: &str) -> (Arc<Analysis>, Outcome) {
    let analysis = Analysis::of(text);
    let mut session = Session::new(LIMITS);
    session.load(analysis.program.clone());
    (analysis, session.finish().unwrap())
}

/// Lists the messages of a text's syntax errors and static errors.
pub fn errors(analysis: &Analysis) -> Vec<String> {
    diagnostics::of_text(analysis)
        .into_iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .map(|diagnostic| diagnostic.message)
        .collect()
}

/// Prints a result of the stepper with each hole's closure: `?1{x = 2; }`.
pub fn print_stepper_result(result: &Expr) -> String {
    result.print(Style::Result { closures: CLOSURE_DEPTH }, &[]).0
}

/// Reads the programs in `examples/`, in the order of their names.
pub fn examples() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples");
    let entries = fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty(), "{folder} has no examples");

    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// Converts an index into a string to an offset.
pub fn offset(index: usize) -> TextSize {
    TextSize::try_from(index).unwrap()
}

/// Converts two indexes into a string to a range.
pub fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(offset(start), offset(end))
}

/// Lists the proper prefixes of a text, from the empty one up. They are what an
/// editor holds while the text is being typed.
pub fn prefixes(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(end, _)| &text[..end])
}
