//! Rewrites a function that is defined by several clauses, as in Haskell or
//! SML, as one that has a `case`.
//!
//! ```text
//! fact 0 = 1                      let fact(x) = case x | 0 => 1
//! fact n = n * fact(n - 1)        | n => n * fact(n - 1) end in
//! ```

use super::{
    conditions::starts_statement,
    rewrite::{Rewrite, Topic, Writer},
};
use crate::document::habits::words::{WordRange, Words};

/// Names for the parameters. Those that the clauses use are passed over.
const PARAMETER_NAMES: [&str; 6] = ["x", "y", "z", "a", "b", "c"];

/// One equation, such as `fact 0 = 1`.
struct Clause {
    patterns: Vec<WordRange>,
    body: WordRange,
}

/// The rewrite of the clauses that start at an index, with any signature.
pub(super) fn function(words: &Words, start: usize) -> Option<Rewrite> {
    let name = start + usize::from(words.at(start).text == "fun");
    if !words.at(name).is_variable() || !starts_statement(words, &(start..name)) {
        return None;
    }
    let signature = signature(words, name);
    let clauses = clauses(words, name, signature.as_ref().map_or(name, |ty| ty.end));
    let [first, .., last] = clauses.as_slice() else { return None };
    let end = last.body.end + usize::from(words.at(last.body.end).is_any("; in"));

    let is_free = |name: &&str| !words.contains(&(start..end), name);
    let free_names = PARAMETER_NAMES.into_iter().filter(is_free);
    let parameters: Vec<_> = free_names.take(first.patterns.len()).collect();
    if clauses.iter().any(|clause| clause.patterns.len() != parameters.len()) {
        return None;
    }

    let mut writer = Writer::new(words, start);
    writer.write("let ");
    writer.keep(&(name..name + 1));
    let tuple = parameters.join(", ");
    match &signature {
        // A signature has an arrow for each parameter.
        Some(ty) => {
            writer.write(": ");
            writer.keep(ty);
            writer.write(&format!(" = fun {} ->", parameters.join(" -> fun ")));
        }
        None => writer.write(&format!("({tuple}) =")),
    }
    writer.write(&format!(" case {tuple}"));
    for clause in &clauses {
        writer.write(" | ");
        writer.keep_all(&clause.patterns, ", ");
        writer.write(" => ");
        writer.keep(&clause.body);
    }
    writer.write(" end in");
    let reason = "A function has one definition, in which a `case` tells values apart.";
    writer.finish(end, Topic::Definition, reason)
}

/// The type of the `fact :: Int -> Int` whose name is at an index.
fn signature(words: &Words, name: usize) -> Option<WordRange> {
    let end = words.expression_end(name + 2, words.at(name).indentation)?;
    words.at(name + 1).is_any(":: :").then_some(name + 2..end)
}

/// The clauses from `start` on that define the name at the index `name`.
fn clauses(words: &Words, name: usize, start: usize) -> Vec<Clause> {
    let defined = words.at(name);
    let mut clauses = Vec::new();
    let mut index = start;
    while words.at(index).text == defined.text
        && let Some(clause) = clause(words, index + 1, defined.indentation)
    {
        index = clause.body.end + usize::from(words.at(clause.body.end).text == "|");
        clauses.push(clause);
    }
    clauses
}

/// The clause whose patterns start at an index, on a line indented by `margin`.
fn clause(words: &Words, start: usize, margin: usize) -> Option<Clause> {
    let mut patterns = Vec::new();
    let mut index = start;
    while let Some(end) = words.atom_end(index) {
        patterns.push(words.unbracketed(index..end));
        index = end;
    }
    if patterns.is_empty() || words.at(index).text != "=" {
        return None;
    }
    let end = words.expression_end(index + 1, margin)?;
    Some(Clause { patterns, body: index + 1..end })
}
