//! Prints what is new in a version of the REPL's program: the diagnostics that
//! have appeared, and the items that are new or have other values.

use std::{
    io::{self, Write},
    sync::Arc,
};

use filbert_dynamics::{Binding, Value};
use filbert_ide::{Analysis, Outcome, TypeScopes, text::inert};
use filbert_syntax::ast::{ItemKind, Statement, StatementKind};

use crate::cli::{evaluate::all_diagnostics, excerpts, output::Stream, style::FAINT};

/// The bytes that a value is cut to: a few screenfuls.
const VALUE_BYTES: usize = 10_000;

/// The code of the warning about an unused variable.
const UNUSED: &str = "unused";

/// One version of the program, and what its evaluation found.
pub struct EvaluatedVersion {
    pub analysis: Arc<Analysis>,
    pub outcome: Outcome,
}

/// Prints whatever the user has to be told about `new`, having seen `old`.
pub fn print(old: &EvaluatedVersion, new: &EvaluatedVersion) -> io::Result<()> {
    print_new_diagnostics(old, new)?;

    // A fill can change the value of any earlier item, so each is compared with
    // how it was last shown.
    let old_scopes = TypeScopes::new(&old.analysis.program);
    let new_scopes = TypeScopes::new(&new.analysis.program);
    for item in 0..count_entered_items(new) {
        let lines = describe_item(&new.outcome, &new_scopes, item);
        let is_known = item < count_entered_items(old)
            && describe_item(&old.outcome, &old_scopes, item) == lines;
        if !is_known {
            for line in lines {
                writeln!(Stream::Output, "{line}")?;
            }
        }
    }
    Ok(())
}

fn print_new_diagnostics(
    old: &EvaluatedVersion,
    new: &EvaluatedVersion,
) -> io::Result<()> {
    let known = all_diagnostics(&old.analysis, &old.outcome);
    let mut found = all_diagnostics(&new.analysis, &new.outcome);

    // A definition that was just entered has had no chance to be used.
    found.retain(|diagnostic| !known.contains(diagnostic) && diagnostic.code != UNUSED);
    excerpts::write(&mut Stream::Error, "repl", &new.analysis, Some(&new.outcome), &found)
}

/// The number of items, without the hole that ends the program.
fn count_entered_items(version: &EvaluatedVersion) -> usize {
    version.analysis.program.items.len() - 1
}

/// The lines that show an item: `41 : Int` for a cell, and otherwise one such
/// as `y : Int = 40` for each variable that it defines.
fn describe_item(outcome: &Outcome, scopes: &TypeScopes, item: usize) -> Vec<String> {
    let start = outcome.program.items[item].start;
    let checked = &outcome.program.items[item].checked;
    let is_cell = matches!(
        checked.syntax.kind,
        ItemKind::Statement(Statement { kind: StatementKind::Expr(_), .. })
    );

    if is_cell && let [value] = outcome.values(item) {
        let ty = scopes.shown(&checked.core[checked.core.root].ty, start);
        return vec![format!("{} {}", print_value(outcome, value), annotation(&ty))];
    }
    outcome
        .definitions(item)
        .map(|binding| {
            let ty = scopes.shown(binding.ty, start);
            describe_binding(outcome, &Binding { ty: &ty, ..binding })
        })
        .collect()
}

fn describe_binding(outcome: &Outcome, binding: &Binding) -> String {
    let value = print_value(outcome, binding.value);
    format!("{} {} = {value}", inert(binding.name.as_str()), annotation(binding.ty))
}

fn print_value(outcome: &Outcome, value: &Value) -> String {
    inert(&outcome.print(value, VALUE_BYTES)).into_owned()
}

/// A type with its colon, as in `: Int`.
fn annotation(ty: &impl ToString) -> String {
    format!("{FAINT}: {}{FAINT:#}", inert(&ty.to_string()))
}
