//! Hover: the paper's type inspector, and on a hole its live context inspector.
//!
//! A hover starts with the type of what is at the cursor. If there are values,
//! it adds the one in the selected call, and a few from other calls. A hole
//! lists its closure, and the program's last item gives the result.
//!
//! ```text
//! ?1 : [Int]
//! Instance ?1:2 (2 of 7). Path: `?1:1 › smaller › ?1:2`
//! pivot : Int   = 2
//! rest  : [Int] = [3, 1]
//! ```

use filbert_dynamics::{InstanceId, Outcome};
use filbert_statics::{
    Definition, DefinitionKind, Target, Type, TypeScopes, core::HoleKind,
};
use filbert_syntax::{TextRange, TextSize, TokenKind, ast::ExprKind};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

use super::calls::values::{PlaceValues, values_at, values_of_use};
use crate::{
    document::{
        Analysis, LocatedDefinition, LocatedExpr, ResolvedName, Resolver,
        builtin_description, comment_above,
        text::{cut, inert, is_multiline, pad},
    },
    live::{
        ContextVariable, Live,
        calls::{Place, wording::one_line},
        display::{breadcrumbs, effort, instance_name, value_in_width},
        selection, value_of_definition, variables_at,
    },
};

/// How much is shown of a value that has a block to itself: a few lines.
const VALUE_LIMIT: usize = 400;

/// The columns of a value in a hole's table. With the name and the type, a row
/// should fit a pop-up without wrapping.
const TABLE_VALUE_WIDTH: usize = 56;

/// The columns of a type in a hole's table.
const TABLE_TYPE_WIDTH: usize = 28;

/// How many top-level variables a hole's table lists. A file may have
/// thousands, and the nearest are the likeliest to matter.
const TOP_LEVEL_SHOWN: usize = 8;

/// An expression of up to this many bytes is repeated before its type.
const MAX_QUOTED_BYTES: usize = 40;

/// How many times as long as a name an expression may be, and still be taken
/// for that name with its qualifiers, as `Shapes.area` is for `area`.
const MAX_QUALIFIED_RATIO: u32 = 8;

/// What an editor shows when the pointer rests on the text.
#[derive(Debug)]
pub struct Hover {
    /// The part of the text that the hover is about.
    pub range: TextRange,
    /// The paragraphs, from the top.
    pub blocks: Vec<Block>,
}

/// A paragraph of a hover.
#[derive(Debug)]
pub enum Block {
    /// Hazel, to be shown in a fixed width.
    Code(String),
    /// Plain text, in which backticks mark code.
    Text(String),
}

/// The hover at a cursor. Without `live`, it has types but no values.
pub fn hover(analysis: &Analysis, live: Option<Live>, offset: TextSize) -> Option<Hover> {
    let token = analysis.token_at(offset);
    if token.is_some_and(|token| token.kind == TokenKind::Comment) {
        return None;
    }
    let hole = analysis.open_hole_at(offset);
    let name = Resolver::new(analysis).name_at(offset);

    // On a name in a pattern, the innermost expression is some `let` or `fun`
    // around it, which the hover is not about.
    let expr = analysis
        .expr_at(offset)
        .filter(|expr| name.is_none_or(|name| is_just_name(*expr, name)));

    let scopes = TypeScopes::new(&analysis.program);

    // The content of a non-empty hole comes with its closure.
    let is_whole_hole = |expr: LocatedExpr| {
        hole.is_some_and(|hole| analysis.holes()[hole].range == expr.range())
    };

    // The most specific subject wins: a hole, then a name, then any expression.
    // A non-empty hole is passed over, so that it is described by what it
    // holds. Blanks inside an expression get no hover.
    let empty_hole = hole
        .map(|hole| &analysis.holes()[hole])
        .filter(|named| named.hole.kind != HoleKind::NonEmpty);
    let mut hover = if let Some(named) = empty_hole {
        let ty = scopes.shown(&named.hole.ty, named.range.start());
        let code = format!("?{} : {ty}", named.name);
        Hover {
            range: named.range,
            blocks: vec![Block::Code(code)],
        }
    } else if let Some(name) = name {
        Hover {
            range: name.range,
            blocks: describe_name(analysis, live, &scopes, name.target, offset),
        }
    } else if let Some(expr) = expr
        && token.is_some()
        && !(expr.item == analysis.result_item() && analysis.program.ends_in_cell())
    {
        Hover {
            range: expr.range(),
            blocks: describe_expr(
                expr,
                live.filter(|_| !is_whole_hole(expr)),
                &scopes,
                offset,
            ),
        }
    } else {
        return None;
    };

    // The expected type goes right under the actual one.
    if let Some(expr) = expr
        && expr.range() == hover.range
        && let Some(expected) = notable_expectation(expr)
    {
        let expected = scopes.shown(expected, expr.range().start());
        hover.blocks.insert(1, Block::Text(format!("Expected `{expected}`.")));
    }

    if let Some(live) = live {
        if let Some(call) = Place::of_call_named_at(analysis, offset) {
            hover.blocks.extend(describe_call(live, call));
        }
        if let Some(hole) = hole {
            hover.blocks.extend(describe_closure(live, hole));
        } else if expr.is_some_and(|expr| expr.item == analysis.result_item()) {
            hover.blocks.extend(describe_result(live.outcome));
        }
    }
    Some(hover)
}

/// Whether an expression is little more than a name that it ends with.
fn is_just_name(expr: LocatedExpr, name: ResolvedName) -> bool {
    let longest = u32::from(name.range.len()) * MAX_QUALIFIED_RATIO;
    expr.range().end() == name.range.end() && u32::from(expr.range().len()) <= longest
}

/// The type that is expected of an expression, if it adds to the actual one.
fn notable_expectation(expr: LocatedExpr<'_>) -> Option<&Type> {
    // The type shown for a hole is the expected one already.
    if matches!(expr.kind(), ExprKind::Hole(_)) {
        return None;
    }
    let info = expr.info();
    info.expected
        .as_ref()
        .filter(|expected| **expected != info.actual && !expected.is_unknown())
}

/// A name's type and value, and the comment above its definition.
fn describe_name(
    analysis: &Analysis,
    live: Option<Live>,
    scopes: &TypeScopes,
    target: LocatedDefinition,
    offset: TextSize,
) -> Vec<Block> {
    let mut code = declaration(target.definition, |ty| scopes.shown(ty, offset));
    let values = live
        .map(|live| values_of_variable(live, target, offset))
        .unwrap_or_default();
    if let Some((live, value)) = live.zip(values.value.as_ref()) {
        code += &format!(" = {}", inert(&live.outcome.print(value, VALUE_LIMIT)));
    }

    let mut blocks = vec![Block::Code(code)];
    if let Some(comment) = comment_above(analysis, target.range) {
        blocks.push(Block::Text(inert(&comment).into_owned()));
    }
    blocks.extend(describe_calls(values));
    blocks
}

/// The values of a variable that is named at `offset`. If the selected call has
/// none, a hole instance may.
fn values_of_variable(
    live: Live,
    variable: LocatedDefinition,
    offset: TextSize,
) -> PlaceValues {
    let found = value_of_definition(live, variable, offset);
    if found.as_ref().is_some_and(|found| found.value.is_function()) {
        return PlaceValues::default();
    }
    if let Some(found) = found.as_ref().filter(|found| found.instance.is_none()) {
        return PlaceValues {
            value: Some(found.value.clone()),
            ..PlaceValues::default()
        };
    }

    let place = Place::of_variable(live.analysis, variable.range);
    let in_call = place
        .map(|place| values_of_use(live, place, offset))
        .unwrap_or_default();
    match found.and_then(|found| Some((found.value, found.instance?))) {
        Some((value, id)) if in_call.value.is_none() => PlaceValues {
            value: Some(value.clone()),
            note: Some(format!("In instance {}.", instance_name(live.outcome, id))),
            ..in_call
        },
        _ => in_call,
    }
}

/// The value of a call, for a hover on the name of its function.
fn describe_call(live: Live, call: Place) -> Vec<Block> {
    let values = values_at(live, call);
    let Some(value) = &values.value else { return Vec::new() };
    let text = one_line(&live.analysis.text()[call.range], MAX_QUOTED_BYTES);
    let code = format!("{text} = {}", inert(&live.outcome.print(value, VALUE_LIMIT)));
    std::iter::once(Block::Code(code))
        .chain(describe_calls(values))
        .collect()
}

/// Which call a value is from, and the values from other calls.
fn describe_calls(values: PlaceValues) -> Vec<Block> {
    let mut blocks = Vec::from_iter(values.note.map(Block::Text));
    if let Some((heading, lines)) = values.others {
        blocks.push(Block::Text(heading));
        blocks.push(Block::Code(lines.join("\n")));
    }
    blocks
}

/// A definition in short, such as `n : Int` or `type Point = (Int, Int)`.
/// `shown` names a type as the cursor's scope does.
fn declaration(definition: &Definition, shown: impl Fn(&Type) -> Type) -> String {
    let Definition { name, ty, .. } = definition;
    match definition.kind {
        DefinitionKind::Variable(_) => format!("{name} : {}", shown(ty)),
        DefinitionKind::TypeVariable => format!("type {name}"),
        DefinitionKind::Alias => {
            // A type that is rebuilt has no alias, and so is spelled out.
            let meaning = Type::new(ty.unroll().kind().clone());
            format!("type {name} = {}", shown(&meaning))
        }
        DefinitionKind::Constructor => {
            let ty = match ty.variant(*name).and_then(|variant| variant.payload) {
                Some(payload) => Type::arrow(payload, ty.clone()),
                None => ty.clone(),
            };
            format!("{name} : {}", shown(&ty))
        }
    }
}

/// An expression's type and values, and the description of a built-in at the
/// cursor.
fn describe_expr(
    expr: LocatedExpr,
    live: Option<Live>,
    scopes: &TypeScopes,
    offset: TextSize,
) -> Vec<Block> {
    let text = expr.text();
    let ty = scopes.shown(&expr.info().actual, expr.range().start());
    let is_short = text.len() <= MAX_QUOTED_BYTES && !is_multiline(text);
    let mut code =
        if is_short { format!("{} : {ty}", inert(text)) } else { ty.to_string() };

    // The value of the whole result is given anyway.
    let is_result = expr.item == expr.analysis.result_item()
        && expr.range() == expr.analysis.program.items[expr.item].range();
    let place = Place::of_expr(expr).filter(|_| !is_result);
    let values = live
        .zip(place)
        .map(|(live, place)| values_at(live, place))
        .unwrap_or_default();
    if let Some((live, value)) = live.zip(values.value.as_ref()) {
        code += &format!(" = {}", inert(&live.outcome.print(value, VALUE_LIMIT)));
    }

    let mut blocks = vec![Block::Code(code)];
    if let Some(used) = expr.analysis.reference_at(offset)
        && let Target::Builtin(id) = used.reference.target
    {
        blocks.push(Block::Text(builtin_description(id)));
    }
    blocks.extend(describe_calls(values));
    blocks
}

/// The program's result, and the work that it took.
fn describe_result(outcome: &Outcome) -> [Block; 2] {
    let result = outcome.print(outcome.result(), VALUE_LIMIT);
    [Block::Code(format!("⇒ {}", inert(&result))), Block::Text(effort(outcome))]
}

/// A hole's selected instance, and each variable in scope with its value there.
fn describe_closure(live: Live, hole: usize) -> Vec<Block> {
    let outcome = live.outcome;
    let mut blocks = Vec::new();
    match selection::selected(live, hole) {
        None => blocks.push(Block::Text("Evaluation has not reached this hole.".into())),
        Some(id) => {
            blocks.push(Block::Text(instance_heading(outcome, id)));
            if let Some(content) = outcome.content(id) {
                let content = cut(&outcome.print(content, VALUE_LIMIT), VALUE_LIMIT);
                blocks.push(Block::Code(format!("{{! {content} !}}")));
            }
        }
    }

    let variables = variables_at(live, hole, TOP_LEVEL_SHOWN);
    if !variables.is_empty() {
        blocks.push(Block::Code(variable_table(outcome, &variables)));
    }
    blocks
}

/// Which instance of its hole this is, and the path to it if it has one.
fn instance_heading(outcome: &Outcome, id: InstanceId) -> String {
    let label = instance_name(outcome, id);
    let count = outcome.holes[id.hole].instance_count();
    let mut heading = format!("Instance {label} ({} of {count}).", id.index + 1);
    if !outcome.path(id).is_empty() {
        heading += &format!(" Path: `{}`", breadcrumbs(outcome, id));
    }
    heading
}

/// One line for each variable, with the types and the values in columns.
fn variable_table(outcome: &Outcome, variables: &[ContextVariable]) -> String {
    let types = type_column(variables);
    let name_widths = variables.iter().map(|variable| variable.name.as_str().width());
    let name_width = name_widths.max().unwrap_or(0);
    let type_width = types.iter().map(|ty| ty.width()).max().unwrap_or(0);
    let type_width = type_width.min(TABLE_TYPE_WIDTH);

    let mut lines = Vec::new();
    for (variable, ty) in variables.iter().zip(&types) {
        let name = pad(variable.name.as_str(), name_width);
        let mut line = format!("{name} : {}", pad(ty, type_width));
        if let Some(value) = variable.value {
            line += &format!(" = {}", value_in_width(outcome, value, TABLE_VALUE_WIDTH));
        }
        lines.push(line.trim_end().to_string());
    }
    lines.join("\n")
}

/// The type of each variable, cut short unless it would then read as another.
fn type_column(variables: &[ContextVariable]) -> Vec<String> {
    let short =
        |variable: &ContextVariable| cut(&variable.ty.to_string(), TABLE_TYPE_WIDTH);
    let mut types_by_text = FxHashMap::<_, FxHashSet<_>>::default();
    for variable in variables {
        types_by_text.entry(short(variable)).or_default().insert(&variable.ty);
    }

    let spell = |variable: &ContextVariable| match short(variable) {
        text if types_by_text[&text].len() == 1 => text,
        _ => inert(&variable.ty.to_string()).into_owned(),
    };
    variables.iter().map(spell).collect()
}
