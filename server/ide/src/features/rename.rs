//! Renaming. The renamed text is checked, and must mean what the old one did.

use filbert_statics::{DefinitionKind, Namespace};
use filbert_syntax::{Name, TextRange, TextSize};

use crate::{
    document::{Analysis, LocatedDefinition, Origin, Resolver, TextEdit, text::cut},
    features::diagnostics::{self, Severity},
};

/// The name at a cursor, or why it cannot be renamed.
pub fn prepare(analysis: &Analysis, offset: TextSize) -> Result<TextRange, String> {
    target(&Resolver::new(analysis), analysis, offset).map(|found| found.0)
}

fn target<'a>(
    resolver: &Resolver<'a>,
    analysis: &Analysis,
    offset: TextSize,
) -> Result<(TextRange, LocatedDefinition<'a>), String> {
    resolver
        .symbol_at(offset)
        .ok_or_else(|| match analysis.reference_at(offset) {
            Some((_, reference, _)) => {
                format!(
                    "`{}` is not defined in this file, so it cannot be renamed.",
                    reference.name
                )
            }
            None => "Only a variable, constructor, type or module member can be renamed."
                .into(),
        })
}

pub fn rename(
    analysis: &Analysis,
    offset: TextSize,
    text: &str,
) -> Result<Vec<TextEdit>, String> {
    let resolver = Resolver::new(analysis);
    let (_, symbol) = target(&resolver, analysis, offset)?;
    let (old, new) = (symbol.definition.name, Name::new(text));
    if new == old {
        return Ok(Vec::new());
    }
    if !new.is_spellable() || text == "_" {
        return Err(format!("`{}` is not a name.", cut(text, 40)));
    }
    let is_module = analysis.text()[..symbol.range.start().into()]
        .trim_end()
        .ends_with("module");
    match (symbol.definition.kind, new.is_capitalized()) {
        (DefinitionKind::Constructor, false) => {
            return Err("A constructor's name begins with a capital.".into());
        }
        (DefinitionKind::Variable(_), true) if !is_module => {
            return Err("A variable's name does not begin with a capital.".into());
        }
        _ => {}
    }
    refuse_shadowing(analysis, symbol, new)?;

    let mut ranges = resolver.uses_of(symbol);
    ranges.push(symbol.range);
    ranges.sort_by_key(|range| range.start());
    let edits: Vec<_> =
        ranges.into_iter().map(|range| TextEdit::new(range, text)).collect();
    refuse_capture(
        analysis,
        &Analysis::of(&TextEdit::apply_all(&edits, analysis.text())),
        new,
    )?;
    Ok(edits)
}

fn refuse_shadowing(
    analysis: &Analysis,
    symbol: LocatedDefinition,
    new: Name,
) -> Result<(), String> {
    let namespace = symbol.definition.namespace();
    let line = |item: usize, range: TextRange| {
        analysis
            .lines
            .line(range.start() + analysis.program.items[item].start)
            + 1
    };
    let outer = |item: usize, definition: &filbert_statics::Definition| {
        let checked = &analysis.program.items[item].checked;
        let own: Vec<_> = checked
            .in_scope(definition.previous)
            .map(|id| (item, &checked.definitions[id]))
            .collect();
        let globals = analysis.scope(item, None).filter_map(|entry| {
            if let Origin::Global(item, definition) = entry.origin {
                Some((item, definition))
            } else {
                None
            }
        });
        own.into_iter()
            .chain(globals)
            .filter(move |(_, other)| other.namespace() == namespace)
    };
    if let Some((item, other)) =
        outer(symbol.item, symbol.definition).find(|(_, other)| other.name == new)
    {
        return Err(format!(
            "That would hide the `{new}` of line {}.",
            line(item, other.range)
        ));
    }
    let builtins = analysis.program.builtins;
    if builtins.declaration(namespace, new).is_some()
        || namespace == Namespace::Value && builtins.id(new).is_some()
    {
        return Err(format!("That would hide the built-in `{new}`."));
    }
    for (item, placed) in analysis.program.items.iter().enumerate().skip(symbol.item) {
        for inner in placed
            .checked
            .definitions
            .values()
            .filter(|other| (other.name, other.namespace()) == (new, namespace))
        {
            if outer(item, inner).any(|(item, other)| {
                item == symbol.item && other.range == symbol.definition.range
            }) {
                return Err(format!(
                    "The `{new}` of line {} would hide it.",
                    line(item, inner.range)
                ));
            }
        }
    }
    Ok(())
}

fn refuse_capture(before: &Analysis, after: &Analysis, new: Name) -> Result<(), String> {
    let bindings = |analysis: &Analysis| -> Vec<_> {
        let place = |symbol: LocatedDefinition| {
            (
                symbol.item,
                analysis.program.items[symbol.item]
                    .checked
                    .definitions
                    .values()
                    .position(|other| other.range == symbol.definition.range),
            )
        };
        Resolver::new(analysis)
            .uses()
            .map(|(_, _, symbol)| symbol.map(place))
            .collect()
    };
    let errors = |analysis: &Analysis| {
        Vec::from_iter(
            diagnostics::of_text(analysis)
                .into_iter()
                .filter(|found| found.severity == Severity::Error),
        )
    };
    let (known, found) = (errors(before), errors(after));
    if found.len() > known.len() {
        let added = found
            .iter()
            .find(|error| known.iter().all(|old| old.message != error.message))
            .unwrap_or(&found[0]);
        return Err(format!(
            "That would cause an error on line {}: {}",
            after.lines.line(added.range.start()) + 1,
            added.message
        ));
    }
    if bindings(before) != bindings(after) {
        return Err(format!("That would change what some use of `{new}` refers to."));
    }
    Ok(())
}
