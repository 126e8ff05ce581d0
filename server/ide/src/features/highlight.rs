//! Semantic tokens: what each word is, now that names are resolved.

use filbert_statics::{Definition, DefinitionKind, Namespace, Target, Type, TypeKind};
use filbert_syntax::{
    TextRange, TextSize, TokenKind,
    ast::{ExprKind, PatKind, TyKind},
};
use rustc_hash::FxHashMap;

use crate::document::{Analysis, Resolver};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Comment,
    String,
    Number,
    Operator,
    Variable,
    Function,
    Module,
    Constructor,
    Type,
    TypeVariable,
    Label,
    Projector,
    Hole,
}

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    /// Never more than one line.
    pub range: TextRange,
    pub class: Class,
    pub is_definition: bool,
    pub is_builtin: bool,
}

pub fn highlight(analysis: &Analysis, range: TextRange) -> Vec<Highlight> {
    let names = classify_names(analysis, range);
    let mut all = Vec::new();
    for token in analysis.program.file.tokens(range) {
        let (text, name) =
            (&analysis.text()[token.range], names.get(&token.range.start()));
        let class = match token.kind {
            TokenKind::Name => name.map_or(Class::Label, |name| name.class),
            TokenKind::Label => Class::Label,
            TokenKind::Keyword | TokenKind::Constant => Class::Keyword,
            TokenKind::Number => Class::Number,
            TokenKind::String => Class::String,
            TokenKind::Comment => Class::Comment,
            TokenKind::Projector => Class::Projector,
            TokenKind::Hole => Class::Hole,
            TokenKind::Symbol if matches!(text, "{!" | "!}") => Class::Hole,
            TokenKind::Symbol if !"()[]{},;.".contains(text) => Class::Operator,
            TokenKind::Symbol | TokenKind::Invalid => continue,
        };
        let (is_definition, is_builtin) = name
            .map(|name| (name.is_definition, name.is_builtin))
            .unwrap_or_default();
        let mut start = token.range.start();
        for line in text.split_inclusive(['\n', '\r']) {
            let range =
                TextRange::at(start, TextSize::of(line.trim_end_matches(['\n', '\r'])));
            all.extend((!range.is_empty()).then_some(Highlight {
                range,
                class,
                is_definition,
                is_builtin,
            }));
            start += TextSize::of(line);
        }
    }
    all
}

fn of_value(ty: &Type) -> Class {
    if matches!(ty.kind(), TypeKind::Arrow(..) | TypeKind::Poly(..)) {
        Class::Function
    } else {
        Class::Variable
    }
}

pub(crate) fn of_definition(definition: &Definition) -> Class {
    match definition.kind {
        DefinitionKind::Variable(_)
            if definition.shape.is_some() || definition.name.is_capitalized() =>
        {
            Class::Module
        }
        DefinitionKind::Variable(_) => of_value(&definition.ty),
        DefinitionKind::Constructor => Class::Constructor,
        DefinitionKind::Alias => Class::Type,
        DefinitionKind::TypeVariable => Class::TypeVariable,
    }
}

/// By where each name starts. What is left over is a label.
fn classify_names(
    analysis: &Analysis,
    range: TextRange,
) -> FxHashMap<TextSize, Highlight> {
    let (program, resolver, mut names) =
        (&analysis.program, Resolver::new(analysis), FxHashMap::default());
    for index in program.item_at(range.start())..=program.item_at(range.end()) {
        let (item, syntax) =
            (&program.items[index], &program.items[index].checked.syntax);
        let mut add = |range: TextRange, class, is_definition, is_builtin| {
            names.insert(
                range.start() + item.start,
                Highlight { range, class, is_definition, is_builtin },
            );
        };
        for expr in syntax.exprs.values() {
            match expr.kind {
                ExprKind::Var(_) => add(expr.range, Class::Variable, false, false),
                ExprKind::Constructor(_) => {
                    add(expr.range, Class::Constructor, false, false)
                }
                _ => {}
            }
        }
        syntax
            .pats
            .values()
            .filter(|pat| matches!(pat.kind, PatKind::Wildcard | PatKind::Var(_)))
            .for_each(|pat| add(pat.range, Class::Variable, false, false));
        syntax
            .pats
            .values()
            .filter(|pat| matches!(pat.kind, PatKind::Constructor(_)))
            .for_each(|pat| add(pat.range, Class::Constructor, false, false));
        syntax
            .tys
            .values()
            .filter(|ty| matches!(ty.kind, TyKind::Name(_)))
            .for_each(|ty| add(ty.range, Class::Type, false, false));
        for reference in &item.checked.references {
            match (
                resolver.resolve(index, reference),
                reference.target,
                reference.namespace,
            ) {
                (Some(symbol), ..) => {
                    add(reference.range, of_definition(symbol.definition), false, false)
                }
                (_, Target::Builtin(id), _) => {
                    add(reference.range, of_value(program.builtins.ty(id)), false, true)
                }
                (_, Target::Global, Namespace::Constructor) => {
                    add(reference.range, Class::Constructor, false, true)
                }
                _ => {}
            }
        }
        item.checked.definitions.values().for_each(|definition| {
            add(definition.range, of_definition(definition), true, false)
        });
    }
    names
}
