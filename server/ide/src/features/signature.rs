//! Signature help: the parameters of the call around the cursor, and which one
//! is being written.
//!
//! A Hazel function takes one argument, so its "parameters" are the fields of
//! the tuple that it takes. After `area(3, ` the help may be
//! `area(w: Int, h: Int) -> Int`, with `h: Int` active.

use std::ops::Range;

use filbert_statics::{
    Target, Type, TypeScopes,
    core::{Core, PatternId, PatternKind, TermKind},
};
use filbert_syntax::{Name, TextRange, TextSize, ast::ExprKind, spell_label};

use crate::document::{
    Analysis, LocatedDefinition, LocatedExpr, Resolver, builtin_description,
    comment_above, text::cut,
};

/// The columns of the function in a label. It is mostly a name, but may be any
/// expression.
const FUNCTION_WIDTH: usize = 40;

/// The signature of a function that is being called.
#[derive(Debug)]
pub struct Signature {
    /// The whole signature, such as `area(w: Int, h: Int) -> Int`.
    pub label: String,
    /// The range of bytes that each parameter takes in the label.
    pub parameters: Vec<Range<usize>>,
    /// The index of the parameter whose argument the cursor is in.
    pub active: usize,
    /// The comment above the function, or the description of a built-in.
    pub documentation: Option<String>,
}

/// A call in the text.
struct CallSite<'a> {
    function: LocatedExpr<'a>,
    argument: LocatedExpr<'a>,
}

/// One field of the tuple that a function takes, or its whole argument.
struct Parameter {
    /// The label that its type gives it.
    label: Option<Name>,
    /// The variable that the function's definition binds it to.
    variable: Option<Name>,
    ty: Type,
}

/// The signature for the innermost call whose brackets hold the cursor.
pub fn signature(analysis: &Analysis, offset: TextSize) -> Option<Signature> {
    let CallSite { function, argument } = call_around(analysis, offset)?;
    let function_type = &function.checked().exprs.get(function.id)?.actual;
    let (argument_type, result) = function_type.matched_arrow()?;
    let scopes = TypeScopes::new(&analysis.program);
    let shown = |ty: &Type| scopes.shown(ty, function.range().start());

    // A function such as `Shapes.area` has its name at its end.
    let name_end = function.range().end();
    let definition = Resolver::new(analysis).name_at(name_end).map(|name| name.target);
    let parameters = parameters(analysis, argument_type, definition);

    let mut label = format!("{}(", cut(function.text(), FUNCTION_WIDTH));
    let mut ranges = Vec::new();
    for parameter in &parameters {
        if !ranges.is_empty() {
            label += ", ";
        }
        let start = label.len();
        label += &parameter.spell(&shown(&parameter.ty));
        ranges.push(start..label.len());
    }
    label += &format!(") -> {}", shown(&result));

    let documentation =
        match analysis.reference_at(name_end).map(|used| used.reference.target) {
            Some(Target::Builtin(id)) => Some(builtin_description(id)),
            _ => definition
                .and_then(|definition| comment_above(analysis, definition.range)),
        };
    let active = active_parameter(&parameters, argument, offset);
    Some(Signature { label, parameters: ranges, active, documentation })
}

/// The innermost call whose brackets hold a cursor.
fn call_around(analysis: &Analysis, offset: TextSize) -> Option<CallSite<'_>> {
    // An unclosed call ends at its last token, which may be some blanks back.
    let anchor = TextSize::of(analysis.text()[..offset.into()].trim_end());

    for call in analysis.exprs_around(TextRange::empty(anchor)) {
        let &ExprKind::Apply { function, argument } = call.kind() else { continue };
        let function = call.with_id(function);
        let argument = call.with_id(argument);

        // The cursor must be between the call's own brackets. A final `)` need
        // not be one of those: in the unclosed `f(g(1)` it ends the argument.
        let is_past_opener = function.range().end() < anchor;
        let is_past_closer = anchor == call.range().end()
            && call.text().ends_with(')')
            && argument.range().end() < anchor;
        if is_past_opener && !is_past_closer {
            return Some(CallSite { function, argument });
        }
    }
    None
}

/// The parameters of a function that takes an argument of some type.
fn parameters(
    analysis: &Analysis,
    argument_type: Type,
    definition: Option<LocatedDefinition>,
) -> Vec<Parameter> {
    let fields = argument_type.fields().unwrap_or_else(|| vec![(None, argument_type)]);
    let mut parameters: Vec<_> = fields
        .into_iter()
        .map(|(label, ty)| Parameter { label, variable: None, ty })
        .collect();

    // The function may bind its whole tuple to one variable, which then names
    // none of the fields.
    if let Some(definition) = definition {
        let variables = parameter_variables(analysis, definition);
        if variables.len() == parameters.len() {
            for (parameter, variable) in parameters.iter_mut().zip(variables) {
                parameter.variable = variable;
            }
        }
    }
    parameters
}

impl Parameter {
    /// The parameter as a label shows it: `x=Int`, `w: Int` or `Int`. `ty` is
    /// its type as the call would name it.
    fn spell(&self, ty: &Type) -> String {
        match (self.label, self.variable) {
            (Some(label), _) => format!("{}={ty}", spell_label(label)),
            (None, Some(variable)) => format!("{variable}: {ty}"),
            (None, None) => ty.to_string(),
        }
    }
}

/// The variable that a function's definition binds to each of its parameters.
/// There is none for a parameter whose pattern is more than a variable.
fn parameter_variables(
    analysis: &Analysis,
    function: LocatedDefinition,
) -> Vec<Option<Name>> {
    let core = &analysis.program.items[function.item].checked.core;
    let definition = function.definition;

    // An item may have several functions of one name. The right one is the
    // first after the name that is being defined.
    let namesakes = core.terms.values().filter_map(|term| match term.kind {
        TermKind::Fun { name, param, .. } if name == Some(definition.name) => Some(param),
        _ => None,
    });
    let pattern = namesakes
        .filter(|&pattern| core[pattern].range.start() >= definition.range.end())
        .min_by_key(|&pattern| core[pattern].range.start());
    let Some(pattern) = pattern else { return Vec::new() };

    match &core[pattern].kind {
        PatternKind::Tuple(_, parts) => {
            parts.iter().map(|&part| variable_of(core, part)).collect()
        }
        _ => vec![variable_of(core, pattern)],
    }
}

/// The name that a pattern binds, if it is just a variable.
fn variable_of(core: &Core, pattern: PatternId) -> Option<Name> {
    match core[pattern].kind {
        PatternKind::Bind(local) => Some(core[local].name),
        _ => None,
    }
}

/// The index of the parameter that the field being written at a cursor goes to.
fn active_parameter(
    parameters: &[Parameter],
    argument: LocatedExpr,
    offset: TextSize,
) -> usize {
    let fields = match argument.kind() {
        ExprKind::Tuple(fields) => fields.as_slice(),
        _ => &[],
    };
    let labels: Vec<_> = fields.iter().map(|field| field.name()).collect();

    // A field is finished once there is a comma between it and the cursor.
    let text = argument.analysis.text();
    let current = fields
        .iter()
        .map(|field| argument.with_id(field.value).range().end())
        .filter(|&end| end < offset && text[TextRange::new(end, offset)].contains(','))
        .count();

    // A labeled field goes to the parameter that has its label.
    if let Some(&Some(label)) = labels.get(current)
        && let Some(index) =
            parameters.iter().position(|other| other.label == Some(label))
    {
        return index;
    }

    // The other fields go, in order, to the parameters that no label claims.
    // With too many fields, the last parameter stays active.
    let is_claimed = |parameter: &Parameter| {
        parameter.label.is_some() && labels.contains(&parameter.label)
    };
    let unlabeled_before =
        labels[..current].iter().filter(|label| label.is_none()).count();
    let last = parameters.len().saturating_sub(1);
    (0..parameters.len())
        .filter(|&index| !is_claimed(&parameters[index]))
        .nth(unlabeled_before)
        .unwrap_or(last)
}
