//! Renaming. The renamed text must mean what the old one did.
//!
//! A new name is refused if it would hide another or be hidden by one, even
//! where no use would notice. As a last defence the renamed text is checked: it
//! must have no more errors, and each use must refer to what it did before.

use filbert_statics::{DefinitionKind, Namespace};
use filbert_syntax::{Name, TextRange, TextSize};

use super::diagnostics::{self, Diagnostic, Severity};
use crate::document::{
    Analysis, LocatedDefinition, Origin, ResolvedName, Resolver, TextEdit,
    names_in_scope, text::cut,
};

/// The columns of a bad name that a refusal quotes.
const QUOTED_WIDTH: usize = 40;

/// The range of the name at a cursor, or why it cannot be renamed.
pub fn prepare(analysis: &Analysis, offset: TextSize) -> Result<TextRange, String> {
    let name = name_to_rename(analysis, &Resolver::new(analysis), offset)?;
    Ok(name.range)
}

/// The edits, in order, that change the name at a cursor to `text` wherever it
/// is meant; or why that is refused.
pub fn rename(
    analysis: &Analysis,
    offset: TextSize,
    text: &str,
) -> Result<Vec<TextEdit>, String> {
    let resolver = Resolver::new(analysis);
    let target = name_to_rename(analysis, &resolver, offset)?.target;
    let new = Name::new(text);
    if new == target.definition.name {
        return Ok(Vec::new());
    }
    refuse_bad_spelling(analysis, target, new)?;
    refuse_hiding(analysis, target, new)?;
    refuse_being_hidden(analysis, target, new)?;

    let mut ranges = resolver.uses_of(target);
    ranges.push(target.range);
    ranges.sort_by_key(|range| range.start());
    let edits: Vec<_> =
        ranges.into_iter().map(|range| TextEdit::new(range, text)).collect();

    // The checks above go by spelling and scope alone. Checking the renamed
    // text catches whatever they miss.
    let renamed = Analysis::of(&TextEdit::apply_all(&edits, analysis.text()));
    refuse_new_errors(analysis, &renamed)?;
    if targets_of_uses(analysis) != targets_of_uses(&renamed) {
        return Err(format!("That would change what some use of `{new}` refers to."));
    }
    Ok(edits)
}

fn name_to_rename<'a>(
    analysis: &Analysis,
    resolver: &Resolver<'a>,
    offset: TextSize,
) -> Result<ResolvedName<'a>, String> {
    if let Some(name) = resolver.name_at(offset) {
        return Ok(name);
    }
    Err(match analysis.reference_at(offset) {
        Some(used) => {
            let name = used.reference.name;
            format!("`{name}` is not defined in this file, so it cannot be renamed.")
        }
        None => {
            "Only a variable, constructor, type or module member can be renamed.".into()
        }
    })
}

/// Refuses a name that the target's kind of definition cannot have.
fn refuse_bad_spelling(
    analysis: &Analysis,
    target: LocatedDefinition,
    new: Name,
) -> Result<(), String> {
    if !new.is_spellable() || new.as_str() == "_" {
        return Err(format!("`{}` is not a name.", cut(new.as_str(), QUOTED_WIDTH)));
    }

    // To the checker a module is a variable, so only its keyword tells.
    let before = &analysis.text()[..target.range.start().into()];
    let is_module = before.trim_end().ends_with("module");
    match target.definition.kind {
        DefinitionKind::Constructor if !new.is_capitalized() => {
            Err("A constructor's name begins with a capital.".into())
        }
        DefinitionKind::Variable(_) if new.is_capitalized() && !is_module => {
            Err("A variable's name does not begin with a capital.".into())
        }
        _ => Ok(()),
    }
}

/// Refuses a name that is already in scope where the target is defined.
fn refuse_hiding(
    analysis: &Analysis,
    target: LocatedDefinition,
    new: Name,
) -> Result<(), String> {
    let namesake =
        definitions_before(analysis, target).find(|outer| outer.definition.name == new);
    if let Some(outer) = namesake {
        let line = line_number(analysis, outer.range);
        return Err(format!("That would hide the `{new}` of line {line}."));
    }

    let builtins = analysis.program.builtins;
    let namespace = target.definition.namespace();
    let is_builtin = builtins.declaration(namespace, new).is_some()
        || (namespace == Namespace::Value && builtins.id(new).is_some());
    if is_builtin {
        return Err(format!("That would hide the built-in `{new}`."));
    }
    Ok(())
}

/// Refuses a name that is defined again inside the target's scope.
fn refuse_being_hidden(
    analysis: &Analysis,
    target: LocatedDefinition,
    new: Name,
) -> Result<(), String> {
    let namespace = target.definition.namespace();
    for (item, placed) in analysis.program.items.iter().enumerate().skip(target.item) {
        for definition in placed.checked.definitions.values() {
            if definition.name != new || definition.namespace() != namespace {
                continue;
            }
            let inner = LocatedDefinition::new(analysis, item, definition);
            if definitions_before(analysis, inner).any(|outer| outer == target) {
                let line = line_number(analysis, inner.range);
                return Err(format!("The `{new}` of line {line} would hide it."));
            }
        }
    }
    Ok(())
}

/// The definitions that are in scope where another is made, and share its
/// namespace, nearest first.
fn definitions_before<'a>(
    analysis: &'a Analysis,
    located: LocatedDefinition<'a>,
) -> impl Iterator<Item = LocatedDefinition<'a>> {
    let item = located.item;
    let checked = &analysis.program.items[item].checked;
    let locals = checked
        .in_scope(located.definition.previous)
        .map(move |id| LocatedDefinition::new(analysis, item, &checked.definitions[id]));
    let globals =
        names_in_scope(analysis, item, None).filter_map(|entry| match entry.origin {
            Origin::Global(item, definition) => {
                Some(LocatedDefinition::new(analysis, item, definition))
            }
            Origin::Local(_) | Origin::Builtin(_) => None,
        });

    let namespace = located.definition.namespace();
    locals
        .chain(globals)
        .filter(move |other| other.definition.namespace() == namespace)
}

/// Refuses a renamed text that has more errors than the old one.
fn refuse_new_errors(before: &Analysis, after: &Analysis) -> Result<(), String> {
    let old_errors = errors(before);
    let new_errors = errors(after);
    if new_errors.len() <= old_errors.len() {
        return Ok(());
    }

    // The edits have moved the ranges, so errors are told apart by message.
    let is_new =
        |error: &&Diagnostic| old_errors.iter().all(|old| old.message != error.message);
    let added = new_errors.iter().find(is_new).unwrap_or(&new_errors[0]);
    let line = line_number(after, added.range);
    Err(format!("That would cause an error on line {line}: {}", added.message))
}

fn errors(analysis: &Analysis) -> Vec<Diagnostic> {
    let mut all = diagnostics::of_problems(analysis);
    all.retain(|diagnostic| diagnostic.severity == Severity::Error);
    all
}

/// Names a definition in a way that a renaming leaves alone, unlike its name or
/// its range.
#[derive(PartialEq)]
struct DefinitionIdentity {
    item: usize,
    /// The index, among the item's definitions, of the first that has its
    /// range.
    ordinal: Option<usize>,
}

/// What each use of a name in the file refers to, in order.
fn targets_of_uses(analysis: &Analysis) -> Vec<Option<DefinitionIdentity>> {
    let resolver = Resolver::new(analysis);
    analysis
        .references()
        .map(|used| {
            let target = resolver.resolve(used.item, used.reference)?;
            let definitions = &analysis.program.items[target.item].checked.definitions;
            let ordinal = definitions
                .values()
                .position(|other| other.range == target.definition.range);
            Some(DefinitionIdentity { item: target.item, ordinal })
        })
        .collect()
}

/// The line on which a range starts, counted from 1 as people do.
fn line_number(analysis: &Analysis, range: TextRange) -> u32 {
    analysis.lines.line(range.start()) + 1
}
