//! Signature help: the parameters of the call around the cursor, and which one is being written.

use std::ops::Range;

use filbert_dynamics::builtin_table;
use filbert_statics::{
    Target, Type,
    core::{PatternKind, TermKind},
};
use filbert_syntax::{
    Name, TextRange, TextSize,
    ast::{ExprKind, Field},
    spell_label,
};

use crate::document::{Analysis, LocatedDefinition, Resolver, text::cut};

#[derive(Debug)]
pub struct Signature {
    pub label: String,
    /// Byte ranges of the label.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub documentation: Option<String>,
}

pub fn signature(analysis: &Analysis, offset: TextSize) -> Option<Signature> {
    // An unclosed call ends at its last token, which may be some blanks back.
    let anchor = TextSize::of(analysis.text()[..offset.into()].trim_end());
    let (function, argument) = analysis
        .exprs_around(TextRange::empty(anchor))
        .into_iter()
        .find_map(|place| {
            let &ExprKind::Apply { function, argument } = place.kind() else {
                return None;
            };
            let is_past = anchor == place.range().end()
                && place.text().ends_with(')')
                && place.at(argument).range().end() < anchor;
            (place.at(function).range().end() < anchor && !is_past)
                .then(|| (place.at(function), place.at(argument)))
        })?;
    let (parameter, result) =
        function.checked().exprs.get(function.id)?.actual.matched_arrow()?;
    let fields = parameter.fields().unwrap_or_else(|| vec![(None, parameter.clone())]);

    let symbol = Resolver::new(analysis)
        .symbol_at(function.range().end())
        .map(|found| found.1);
    let names = symbol
        .map(|symbol| parameter_names(analysis, symbol))
        .filter(|names| names.len() == fields.len())
        .unwrap_or_default();
    let (mut label, mut parameters) =
        (format!("{}(", cut(function.text(), 40)), Vec::new());
    for (index, (field, ty)) in fields.iter().enumerate() {
        label += if index == 0 { "" } else { ", " };
        let start = label.len();
        label += &match (field, names.get(index).copied().flatten()) {
            (Some(field), _) => format!("{}={ty}", spell_label(*field)),
            (None, Some(name)) => format!("{name}: {ty}"),
            (None, None) => ty.to_string(),
        };
        parameters.push(start..label.len());
    }
    label += &format!(") -> {result}");

    let written = match argument.kind() {
        ExprKind::Tuple(written) => written.as_slice(),
        _ => &[],
    };
    let is_behind = |field: &&Field<_>| {
        let end = argument.at(field.value).range().end();
        end < offset && analysis.text()[TextRange::new(end, offset)].contains(',')
    };
    let documentation = match analysis
        .reference_at(function.range().end())
        .map(|found| found.1.target)
    {
        Some(Target::Builtin(id)) => {
            Some(builtin_table()[usize::from(id.0)].description.clone())
        }
        _ => symbol.and_then(|symbol| analysis.documentation(symbol.range)),
    };
    let current = written.iter().filter(is_behind).count();
    Some(Signature {
        label,
        parameters,
        active: place_of(written.iter().map(Field::name).collect(), current, &fields),
        documentation,
    })
}

/// Labeled arguments go to their label, and the others fill the remaining places in order.
fn place_of(
    written: Vec<Option<Name>>,
    current: usize,
    fields: &[(Option<Name>, Type)],
) -> usize {
    let labeled = written
        .get(current)
        .copied()
        .flatten()
        .and_then(|label| fields.iter().position(|field| field.0 == Some(label)));
    let mut free = (0..fields.len()).filter(|&place| {
        fields[place].0.is_none() || !written.contains(&fields[place].0)
    });
    let plain_before =
        written.iter().take(current).filter(|label| label.is_none()).count();
    labeled
        .or_else(|| free.nth(plain_before))
        .unwrap_or(fields.len().saturating_sub(1))
}

fn parameter_names(analysis: &Analysis, symbol: LocatedDefinition) -> Vec<Option<Name>> {
    let core = &analysis.program.items[symbol.item].checked.core;
    let params = core.terms.values().filter_map(|term| match term.kind {
        TermKind::Fun { name, param, .. }
            if name == Some(symbol.definition.name)
                && core[param].range.start() >= symbol.definition.range.end() =>
        {
            Some(param)
        }
        _ => None,
    });
    let Some(param) = params.min_by_key(|&param| core[param].range.start()) else {
        return Vec::new();
    };
    let name = |pattern: &filbert_statics::core::PatternId| {
        if let PatternKind::Bind(local) = core[*pattern].kind {
            Some(core[local].name)
        } else {
            None
        }
    };
    match &core[param].kind {
        PatternKind::Tuple(_, parts) => parts.iter().map(name).collect(),
        _ => vec![name(&param)],
    }
}
