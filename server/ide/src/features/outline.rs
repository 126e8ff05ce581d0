//! The structure of a file: symbols, folds, nested selections and code lenses.

use filbert_statics::{Definition, DefinitionKind, ModuleShape, ProgramItem};
use filbert_syntax::{TextRange, TextSize, TokenKind, ast::ExprKind};

use crate::{
    document::{Analysis, text::cut},
    features::highlight::{Class, of_definition},
    live::{Live, TestCount},
};

/// Modules nest no deeper than this in an outline, and selections grow no more often.
const DEEPEST: usize = 64;

#[derive(Debug)]
pub struct Symbol {
    pub name: &'static str,
    pub class: Class,
    pub detail: String,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Symbol>,
}

pub fn symbols(analysis: &Analysis) -> Vec<Symbol> {
    let of_item = |item: &ProgramItem| {
        symbols_of(item, &item.checked.exports, item.range(), DEEPEST)
    };
    analysis.program.items.iter().flat_map(of_item).collect()
}

fn symbols_of(
    item: &ProgramItem,
    ids: &[filbert_statics::DefinitionId],
    around: TextRange,
    depth: usize,
) -> Vec<Symbol> {
    let symbol = |definition: &Definition| {
        let name_range = definition.range + item.start;
        let members = item.checked.syntax.exprs.values().filter_map(|expr| {
            if let ExprKind::Module(members) = &expr.kind { Some(members) } else { None }
        });
        let statements = members
            .flatten()
            .map(|member| member.range + item.start)
            .filter(|range| range.contains_range(name_range));
        let range = match definition.kind {
            DefinitionKind::Constructor => name_range,
            _ if depth == DEEPEST => around,
            _ => statements.min_by_key(|range| range.len()).unwrap_or(name_range),
        };
        let children = match &definition.shape {
            Some(ModuleShape::Written(members)) if depth > 0 => {
                symbols_of(item, members, range, depth - 1)
            }
            _ => Vec::new(),
        };
        let detail = if definition.kind == DefinitionKind::Alias || !children.is_empty() {
            String::new()
        } else {
            cut(&definition.ty.to_string(), 80)
        };
        Symbol {
            name: definition.name.as_str(),
            class: of_definition(definition),
            detail,
            range,
            name_range,
            children,
        }
    };
    let (constructors, mut others): (Vec<_>, Vec<_>) = ids
        .iter()
        .map(|&id| symbol(&item.checked.definitions[id]))
        .partition(|symbol| symbol.class == Class::Constructor);
    for constructor in constructors {
        let owner = others.iter_mut().find(|alias| {
            alias.class == Class::Type && alias.range.contains_range(constructor.range)
        });
        owner
            .into_iter()
            .zip([constructor])
            .for_each(|(alias, constructor)| alias.children.push(constructor));
    }
    others
}

/// First and last lines, counted from 0.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub first: u32,
    pub last: u32,
    pub is_comment: bool,
}

pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    let fold = |range: TextRange, is_comment| Fold {
        first: analysis.lines.line(range.start()),
        last: analysis.lines.line(range.end()),
        is_comment,
    };
    let mut folds = Vec::new();
    for item in &analysis.program.items {
        let mut add = |range: TextRange| {
            folds.extend(
                item.checked
                    .syntax
                    .text
                    .get(std::ops::Range::<usize>::from(range))
                    .filter(|text| text.contains(['\n', '\r']))
                    .map(|_| fold(range + item.start, false)),
            )
        };
        add(TextRange::up_to(item.range().len()));
        for expr in item.checked.syntax.exprs.values() {
            match &expr.kind {
                ExprKind::Case { rules, .. } => [expr.range]
                    .into_iter()
                    .chain(rules.iter().map(|rule| rule.range))
                    .for_each(&mut add),
                ExprKind::Block(statements, _) => {
                    statements.iter().for_each(|statement| add(statement.range))
                }
                ExprKind::Module(members) => [expr.range]
                    .into_iter()
                    .chain(members.iter().map(|member| member.range))
                    .for_each(&mut add),
                ExprKind::List(_)
                | ExprKind::Parens(_)
                | ExprKind::Fun(..)
                | ExprKind::Test { .. } => add(expr.range),
                _ => {}
            }
        }
    }
    let tokens = analysis.program.file.tokens(analysis.program.file.range());
    let is_run = |a: &filbert_syntax::Token, b: &filbert_syntax::Token| {
        a.kind == TokenKind::Comment
            && b.kind == a.kind
            && analysis.lines.line(b.range.start())
                <= analysis.lines.line(a.range.end()) + 1
    };
    let comments = tokens.chunk_by(is_run).filter(|run| run.len() > 1);
    folds.extend(
        comments
            .map(|run| fold(run[0].range.cover(run[run.len() - 1].range), true))
            .filter(|fold| fold.first < fold.last),
    );
    folds.sort_by_key(|fold| (fold.first, std::cmp::Reverse(fold.last)));
    folds.dedup_by_key(|fold| fold.first);
    folds
}

/// Ever larger ranges around a cursor, each holding the one before.
pub fn selections(analysis: &Analysis, offset: TextSize) -> Vec<TextRange> {
    let item = &analysis.program.items[analysis.program.item_at(offset)];
    let syntax = &item.checked.syntax;
    let parts = syntax.exprs.values().flat_map(|expr| match &expr.kind {
        ExprKind::Case { rules, .. } => rules.iter().map(|rule| rule.range).collect(),
        ExprKind::Block(statements, _) | ExprKind::Module(statements) => {
            statements.iter().map(|statement| statement.range).collect()
        }
        _ => Vec::new(),
    });
    let nodes = syntax
        .exprs
        .values()
        .map(|expr| expr.range)
        .chain(syntax.pats.values().map(|pat| pat.range))
        .chain(syntax.tys.values().map(|ty| ty.range));
    let whole = [item.range(), analysis.program.file.range()]
        .into_iter()
        .chain(analysis.token_at(offset).map(|token| token.range));
    let mut ranges: Vec<_> = nodes
        .chain(parts)
        .map(|range| range + item.start)
        .chain(whole)
        .filter(|range| range.contains_inclusive(offset))
        .collect();
    ranges.sort_by_key(|range| range.len());
    ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    ranges.truncate(DEEPEST);
    ranges
}

/// The test count above the first test, and the result above its expression.
pub fn lenses(live: Live) -> Vec<(TextRange, String)> {
    let outcome = live.outcome;
    let tests = outcome
        .tests()
        .first()
        .map(|first| (first.range, format!("Tests: {}", TestCount::of(outcome))));
    let last =
        live.analysis
            .program
            .items
            .last()
            .map(|item| item.range())
            .filter(|range| {
                !range.is_empty() && tests.as_ref().is_none_or(|tests| tests.0 != *range)
            });
    let result = last.map(|range| {
        (range, format!("Result: {}", cut(&outcome.print(outcome.result(), 400), 100)))
    });
    tests
        .into_iter()
        .chain(result)
        .map(|(range, title)| (TextRange::empty(range.start()), title))
        .collect()
}
