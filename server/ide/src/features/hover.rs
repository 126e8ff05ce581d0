//! Hover: the paper's type inspector, and on a hole its live context inspector.

use filbert_dynamics::builtin_table;
use filbert_statics::{DefinitionKind, Target, Type, core::HoleKind};
use filbert_syntax::{TextRange, TextSize, TokenKind, ast::ExprKind};
use unicode_width::UnicodeWidthStr;

use crate::{
    document::{
        Analysis, LocatedDefinition, LocatedExpr, Resolver,
        text::{cut, inert, pad},
    },
    live::Live,
};

const VALUE_WIDTH: usize = 400;
const ROW_WIDTH: usize = 56;
const TYPE_WIDTH: usize = 28;
const GLOBALS_SHOWN: usize = 8;

#[derive(Debug)]
pub struct Hover {
    pub range: TextRange,
    pub blocks: Vec<Block>,
}

#[derive(Debug)]
pub enum Block {
    Code(String),
    /// Plain text, in which backticks mark code.
    Text(String),
}

pub fn hover(analysis: &Analysis, live: Option<Live>, offset: TextSize) -> Option<Hover> {
    let token = analysis.token_at(offset);
    if token.is_some_and(|token| token.kind == TokenKind::Comment) {
        return None;
    }
    let resolver = Resolver::new(analysis);
    let (hole, symbol) = (analysis.hole_at(offset), resolver.symbol_at(offset));
    let place = analysis.expr_at(offset).filter(|place| {
        symbol.is_none_or(|(range, _)| {
            place.range().end() == range.end()
                && u32::from(place.range().len()) <= u32::from(range.len()) * 8
        })
    });
    let mut hover = match (hole.map(|hole| &analysis.holes()[hole]), symbol, place) {
        (Some(named), ..) if named.hole.kind != HoleKind::NonEmpty => Hover {
            range: named.range,
            blocks: vec![Block::Code(format!("?{} : {}", named.name, named.hole.ty))],
        },
        (_, Some((range, symbol)), _) => Hover {
            range,
            blocks: of_symbol(analysis, live, symbol, offset),
        },
        (_, None, Some(place)) if token.is_some() => Hover {
            range: place.range(),
            blocks: of_expression(place, offset),
        },
        _ => return None,
    };
    if let Some(place) = place.filter(|place| {
        place.range() == hover.range && !matches!(place.kind(), ExprKind::Hole(_))
    }) && let Some(expected) =
        place.info().expected.as_ref().filter(|expected| {
            **expected != place.info().actual && !expected.is_unknown()
        })
    {
        hover.blocks.insert(1, Block::Text(format!("Expected `{expected}`.")));
    }
    let Some(live) = live else { return Some(hover) };
    match hole {
        Some(hole) => hover.blocks.extend(of_hole(live, hole)),
        None if place
            .is_some_and(|place| place.item + 1 == analysis.program.items.len()) =>
        {
            let result = live.outcome.print(live.outcome.result(), VALUE_WIDTH);
            hover.blocks.extend([
                Block::Code(format!("⇒ {}", inert(&result))),
                Block::Text(live.effort()),
            ]);
        }
        None => {}
    }
    Some(hover)
}

fn of_symbol(
    analysis: &Analysis,
    live: Option<Live>,
    symbol: LocatedDefinition,
    offset: TextSize,
) -> Vec<Block> {
    let (name, ty) = (symbol.definition.name, &symbol.definition.ty);
    let mut code = match symbol.definition.kind {
        DefinitionKind::Variable(_) => format!("{name} : {ty}"),
        DefinitionKind::Alias => {
            format!("type {name} = {}", Type::new(ty.unroll().kind().clone()))
        }
        DefinitionKind::TypeVariable => format!("type {name}"),
        DefinitionKind::Constructor => {
            match ty.variant(name).and_then(|variant| variant.payload) {
                Some(payload) => format!("{name} : {}", Type::arrow(payload, ty.clone())),
                None => format!("{name} : {ty}"),
            }
        }
    };
    let mut notes = Vec::from_iter(
        analysis
            .documentation(symbol.range)
            .map(|text| Block::Text(inert(&text).into_owned())),
    );
    if let Some((live, (value, instance))) = live
        .and_then(|live| Some((live, live.value_of(symbol, offset)?)))
        .filter(|found| !found.1.0.is_function())
    {
        code += &format!(" = {}", inert(&live.outcome.print(value, VALUE_WIDTH)));
        notes.extend(
            instance.map(|id| {
                Block::Text(format!("In instance {}.", live.outcome.label(id)))
            }),
        );
    }
    [Block::Code(code)].into_iter().chain(notes).collect()
}

fn of_expression(place: LocatedExpr, offset: TextSize) -> Vec<Block> {
    let ty = &place.info().actual;
    let code = if place.text().len() <= 40 && !place.text().contains(['\n', '\r']) {
        format!("{} : {ty}", inert(place.text()))
    } else {
        ty.to_string()
    };
    let description =
        place
            .analysis
            .reference_at(offset)
            .and_then(|(_, reference, _)| match reference.target {
                Target::Builtin(id) => Some(Block::Text(
                    builtin_table()[usize::from(id.0)].description.clone(),
                )),
                _ => None,
            });
    [Block::Code(code)].into_iter().chain(description).collect()
}

/// The selected instance, its path, and each variable in scope with its type and value.
fn of_hole(live: Live, hole: usize) -> Vec<Block> {
    let (outcome, instance) = (live.outcome, live.selected(hole));
    let heading = match instance {
        None => "Evaluation has not reached this hole.".into(),
        Some(id) => {
            let path = if outcome.path(id).is_empty() {
                String::new()
            } else {
                format!(" Path: `{}`", live.breadcrumbs(id))
            };
            format!(
                "Instance {} ({} of {}).{path}",
                outcome.label(id),
                id.index + 1,
                outcome.holes[hole].instance_count()
            )
        }
    };
    let content = instance.and_then(|id| outcome.content(id)).map(|content| {
        Block::Code(format!(
            "{{! {} !}}",
            cut(&outcome.print(content, VALUE_WIDTH), VALUE_WIDTH)
        ))
    });
    let rows: Vec<_> = live
        .context(hole, GLOBALS_SHOWN)
        .into_iter()
        .map(|row| {
            let value = row.value.map(|value| {
                format!("= {}", cut(&outcome.print(value, 4 * ROW_WIDTH), ROW_WIDTH))
            });
            (
                row.name.as_str(),
                cut(&row.ty.to_string(), TYPE_WIDTH),
                value.unwrap_or_default(),
            )
        })
        .collect();
    let names = rows.iter().map(|row| row.0.width()).max().unwrap_or(0);
    let types = rows.iter().map(|row| row.1.width()).max().unwrap_or(0);
    let lines: Vec<_> = rows
        .iter()
        .map(|(name, ty, value)| {
            format!("{} : {} {value}", pad(name, names), pad(ty, types))
                .trim_end()
                .to_string()
        })
        .collect();
    [Block::Text(heading)]
        .into_iter()
        .chain(content)
        .chain((!lines.is_empty()).then(|| Block::Code(lines.join("\n"))))
        .collect()
}
