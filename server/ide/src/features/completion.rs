//! Completion, ranked by the type that is expected.

use filbert_dynamics::builtin_table;
use filbert_statics::{Namespace, Type, TypeKind};
use filbert_syntax::{
    TextRange, TextSize, TokenKind,
    ast::{ExprKind, TyKind},
    spell_label,
};

use crate::{
    document::{Analysis, InScope, LocatedExpr, Origin, Resolver, text::cut},
    live::{Live, sharpen, value_in_scope},
};

/// Past this many, the client is told to ask again as the word grows.
const LONGEST_LIST: usize = 400;

const SNIPPETS: [(&str, &str); 11] = [
    ("let", "let ${1:name} = ${2:?} in$0"),
    ("fun", "fun ${1:x} -> ${0:?}"),
    ("if", "if ${1:?} then ${2:?} else ${0:?}"),
    ("case", "case ${1:?}\n| ${2:_} => ${0:?}\nend"),
    ("test", "test ${1:?} end$0"),
    ("type", "type ${1:Name} = ${2:?} in$0"),
    ("module", "module ${1:Name} = {\n\t$0\n} in"),
    ("typfun", "typfun ${1:a} -> ${0:?}"),
    ("true", "true"),
    ("false", "false"),
    ("undefined", "undefined"),
];

/// Best first.
#[derive(Debug, Default)]
pub struct Completions {
    /// The word so far, which a completion replaces.
    pub range: TextRange,
    pub items: Vec<Completion>,
    pub is_incomplete: bool,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// The type, and the live value if there is one.
    pub detail: Option<String>,
    pub documentation: Option<String>,
    pub snippet: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Function,
    Constructor,
    Field,
    Type,
    Keyword,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Expression,
    Pattern,
    Type,
}

pub fn complete(
    analysis: &Analysis,
    live: Option<Live>,
    offset: TextSize,
) -> Completions {
    let before = &analysis.text()[..offset.into()];
    let stem =
        before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
    let (start, word) = (TextSize::of(stem), &before[stem.len()..]);
    let token = analysis.token_at(offset).filter(|token| token.range.start() < offset);
    if token.is_some_and(|token| {
        matches!(token.kind, TokenKind::Comment | TokenKind::String | TokenKind::Number)
    }) {
        return Completions::default();
    }
    // Editors ask at every dot, but that of a float operator wants no list.
    if word.is_empty()
        && token.is_some_and(|token| {
            token.kind == TokenKind::Symbol
                && token.range.len() > 1.into()
                && token.range.end() == offset
                && stem.ends_with('.')
        })
    {
        return Completions::default();
    }
    // A hole gives way to what is typed into it.
    let hole = analysis
        .token_at(offset)
        .filter(|token| &analysis.text()[token.range] == "?");
    let range = hole.map_or(TextRange::new(start, offset), |token| token.range);
    let matches = |label: &str| crate::document::text::abbreviates(word, label);
    // Where nothing is typed yet, the missing operand is just after the last token.
    let anchor =
        if range.is_empty() { TextSize::of(stem.trim_end()) } else { range.end() };
    let mut items = if stem.ends_with('.')
        && !stem.ends_with("..")
        && !stem
            .trim_end_matches('.')
            .ends_with(['+', '-', '*', '/', '<', '>', '='])
    {
        members(analysis, live, start - TextSize::new(1))
    } else {
        names(analysis, live, anchor, &matches)
    };
    items.retain(|item| matches(&item.label));
    let is_incomplete = items.len() >= LONGEST_LIST;
    Completions { range, items, is_incomplete }
}

fn plain(
    label: impl Into<String>,
    kind: CompletionKind,
    detail: Option<String>,
) -> Completion {
    Completion {
        label: label.into(),
        kind,
        detail,
        documentation: None,
        snippet: None,
    }
}

fn sort_at(analysis: &Analysis, offset: TextSize) -> Sort {
    // What is being typed ends at the cursor, where the next item may start.
    let item = &analysis.program.items[analysis
        .program
        .item_at(offset.checked_sub(1.into()).unwrap_or_default())];
    let (syntax, holds) = (&item.checked.syntax, |range: TextRange| {
        (range + item.start).contains_inclusive(offset)
    });
    if syntax.tys.values().any(|ty| {
        holds(ty.range)
            && matches!(ty.kind, TyKind::Hole | TyKind::Name(_) | TyKind::Project(..))
    }) {
        Sort::Type
    } else if syntax.pats.values().any(|pat| holds(pat.range)) {
        Sort::Pattern
    } else {
        Sort::Expression
    }
}

/// What may follow the dot at `dot`.
fn members(analysis: &Analysis, live: Option<Live>, dot: TextSize) -> Vec<Completion> {
    if sort_at(analysis, dot) == Sort::Type {
        let stem = analysis.text()[..dot.into()]
            .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .unwrap_or_default();
        let symbol =
            Resolver::new(analysis).symbol_at(dot).map(|found| found.1.definition);
        let mut scope = analysis
            .scope(analysis.program.item_at(dot), None)
            .filter(|entry| entry.name.as_str() == stem);
        let module = symbol.or_else(|| {
            scope.find_map(|entry| {
                if let Origin::Global(_, definition) = entry.origin {
                    Some(definition)
                } else {
                    None
                }
            })
        });
        let types = module
            .and_then(|module| module.members.as_ref())
            .into_iter()
            .flat_map(|members| &members.types);
        return types
            .map(|(name, _)| plain(name.as_str(), CompletionKind::Type, None))
            .collect();
    }
    let around = analysis.exprs_around(TextRange::at(dot, 1.into()));
    let owner = around.iter().find_map(|place| {
        if let ExprKind::Project(owner, _) = place.kind() {
            Some(place.at(*owner))
        } else {
            None
        }
    });
    let Some(owner) = owner else { return Vec::new() };
    let value = live.and_then(|live| {
        let fragment = analysis.fragment_at(owner.range());
        Some(
            live.run(&fragment, live.closure_for(&fragment, dot), 10_000)
                .ok()?
                .value,
        )
    });
    let ty = sharpen(owner, &owner.info().actual, &value);
    let row = if let TypeKind::List(row) = ty.kind() { row } else { &ty };
    let fields = row.fields().into_iter().flatten().enumerate().filter_map(
        |(index, (label, ty))| {
            let field = value
                .as_ref()
                .filter(|value| value.labels().is_some())
                .and_then(|value| value.fields().get(index));
            Some(plain(
                spell_label(label?),
                CompletionKind::Field,
                Some(detail(&ty, live.zip(field))),
            ))
        },
    );
    fields.collect()
}

fn detail(ty: &Type, value: Option<(Live, &filbert_dynamics::Value)>) -> String {
    match value.filter(|(_, value)| !value.is_function()) {
        Some((live, value)) => {
            format!("{ty} = {}", cut(&live.outcome.print(value, 200), 50))
        }
        None => ty.to_string(),
    }
}

fn names(
    analysis: &Analysis,
    live: Option<Live>,
    offset: TextSize,
    matches: &dyn Fn(&str) -> bool,
) -> Vec<Completion> {
    let (sort, program) = (sort_at(analysis, offset), &analysis.program);
    let place = analysis
        .hole_at(offset)
        .and_then(|hole| analysis.expr_of_hole(hole))
        .filter(|place| {
            place.range().contains_inclusive(offset)
                && matches!(place.kind(), ExprKind::Hole(_) | ExprKind::Var(_))
        });
    let place = place.or_else(|| analysis.expr_at(offset));
    let item = place.map_or(program.item_at(offset), |place| place.item);
    let expected = match sort {
        Sort::Expression => place.and_then(|place| place.info().expected.clone()),
        _ => {
            let item = &program.items[item];
            let around = item.checked.pats.iter().filter(|(id, _)| {
                (item.checked.syntax[*id].range + item.start).contains_inclusive(offset)
            });
            around
                .min_by_key(|(id, _)| item.checked.syntax[*id].range.len())
                .map(|(_, ty)| ty.clone())
        }
    };
    let expected = expected.filter(|ty| !ty.is_unknown() && sort != Sort::Type);
    let is_wanted = |entry: &InScope| match entry.namespace {
        Namespace::Value => sort == Sort::Expression,
        Namespace::Constructor => sort != Sort::Type,
        Namespace::Type => sort == Sort::Type,
    };
    let mut entries: Vec<_> = analysis
        .scope(item, place.as_ref().map(LocatedExpr::info))
        .filter(|entry| is_wanted(entry) && matches(entry.name.as_str()))
        .collect();
    entries.sort_by_cached_key(|entry| {
        (
            expected.as_ref().map_or(0, |expected| misfit(entry.ty, expected)),
            matches!(entry.origin, Origin::Builtin(_)),
        )
    });
    entries.truncate(LONGEST_LIST);

    let instance = live.and_then(|live| {
        analysis
            .hole_at(offset)
            .and_then(|hole| live.selected(hole))
            .or_else(|| live.nearest_instance(offset, |_| true))
    });
    let mut items: Vec<_> = entries
        .iter()
        .enumerate()
        .map(|(rank, entry)| {
            of_name(analysis, live.map(|live| (live, instance)), entry, item, rank < 50)
        })
        .collect();
    // The variants of the expected sum need no declaration.
    let variants = expected
        .iter()
        .filter_map(Type::variants)
        .flat_map(|sum| sum.0)
        .filter(|variant| entries.iter().all(|entry| entry.name != variant.name));
    items.splice(
        0..0,
        variants.map(|variant| {
            plain(variant.name.as_str(), CompletionKind::Constructor, None)
        }),
    );
    match sort {
        Sort::Expression => items.extend(SNIPPETS.map(|(word, snippet)| Completion {
            snippet: Some(snippet),
            ..plain(word, CompletionKind::Keyword, None)
        })),
        Sort::Type => drop(
            items.splice(
                0..0,
                ["Int", "Float", "Bool", "String", "Nat", "SInt", "Void"]
                    .map(|name| plain(name, CompletionKind::Type, None)),
            ),
        ),
        Sort::Pattern => {}
    }
    items.extend(
        ["in", "then", "else", "end"]
            .into_iter()
            .filter(|_| sort != Sort::Pattern)
            .map(|word| plain(word, CompletionKind::Keyword, None)),
    );
    // A word typed in full is meant, whatever its type: `in` must not turn into `init`.
    let word = analysis
        .token_at(offset)
        .filter(|token| token.range.end() == offset)
        .map_or("", |token| &analysis.text()[token.range]);
    items.sort_by_key(|item| (item.label != word, !item.label.starts_with(word)));
    items
}

/// 0 for the very type, more the less likely the name is to be wanted.
fn misfit(ty: &Type, expected: &Type) -> u8 {
    let fits = |ty: &Type| !ty.is_unknown() && ty.is_consistent_with(expected);
    match ty.kind() {
        _ if ty == expected => 0,
        _ if fits(ty) => 1,
        TypeKind::Unknown => 2,
        TypeKind::Arrow(_, result) if fits(result) => 3,
        TypeKind::Tuple(_, fields) if fields.iter().any(fits) => 3,
        TypeKind::Arrow(_, result) if result.is_unknown() => 4,
        _ => 5,
    }
}

fn of_name(
    analysis: &Analysis,
    live: Option<(Live, Option<filbert_dynamics::InstanceId>)>,
    entry: &InScope,
    item: usize,
    is_near: bool,
) -> Completion {
    let value = live.and_then(|(live, instance)| {
        Some((live, value_in_scope(live.outcome, entry.origin, instance)?))
    });
    let (kind, detail) = match (entry.namespace, entry.ty.kind()) {
        (Namespace::Value, TypeKind::Arrow(..) | TypeKind::Poly(..)) => {
            (CompletionKind::Function, entry.ty.to_string())
        }
        (Namespace::Value, _) => (CompletionKind::Variable, detail(entry.ty, value)),
        (Namespace::Type, kind) => {
            (CompletionKind::Type, Type::new(kind.clone()).to_string())
        }
        (Namespace::Constructor, _) => {
            let payload =
                entry.ty.variant(entry.name).and_then(|variant| variant.payload);
            (
                CompletionKind::Constructor,
                payload
                    .map_or(entry.ty.clone(), |payload| {
                        Type::arrow(payload, entry.ty.clone())
                    })
                    .to_string(),
            )
        }
    };
    let comment = |item: usize, range: TextRange| {
        analysis.documentation(range + analysis.program.items[item].start)
    };
    let documentation = match entry.origin {
        Origin::Builtin(id) => {
            id.map(|id| builtin_table()[usize::from(id.0)].description.clone())
        }
        Origin::Local(definition) if is_near => comment(item, definition.range),
        Origin::Global(item, definition) if is_near => comment(item, definition.range),
        _ => None,
    };
    Completion {
        documentation,
        ..plain(entry.name.as_str(), kind, Some(detail))
    }
}
