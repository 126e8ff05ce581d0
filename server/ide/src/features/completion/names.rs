//! Completions where a word can start: the names in scope, and keywords.
//!
//! What begins with the typed word comes first. Next, the program's own names
//! come before built-ins. Then names are ranked by how well their type fits the
//! expected one, and last by how near they are.

use filbert_dynamics::InstanceId;
use filbert_statics::{Namespace, Type, TypeKind, TypeScopes};
use filbert_syntax::{
    TextRange, TextSize,
    ast::{ExprKind, PatId, TyKind},
};

use super::{
    category::{Category, category_at, is_new_name},
    entry::{Completion, CompletionKind, type_and_value},
    keywords,
    word::Word,
};
use crate::{
    document::{
        Analysis, InScope, LocatedDefinition, LocatedExpr, Origin, builtin_description,
        comment_above, names_in_scope, text::abbreviates,
    },
    live::{Live, calls::CallScope, selection, value_in_scope},
};

/// How many names are listed. A large file has thousands in scope, and sending
/// them all would slow each keystroke.
const MAX_NAMES: usize = 400;

/// How many of the best names come with their comment. Finding one means
/// reading tokens, and few people scroll further.
const NAMES_WITH_COMMENTS: usize = 50;

/// The types that the checker knows by name, and so are in no scope.
const BASE_TYPES: [&str; 7] = ["Int", "Float", "Bool", "String", "Nat", "SInt", "Void"];

/// What can be written in the place of a word, best first.
pub(super) fn complete(
    analysis: &Analysis,
    live: Option<Live>,
    word: &Word,
) -> Vec<Completion> {
    let site = CompletionSite::new(analysis, live, word);
    if is_new_name(analysis, word, site.category) {
        return Vec::new();
    }
    let names = site.ranked_names(word);

    // The order of adding is the ranking. After an operand only a keyword can
    // come, so there those are first.
    let follows_operand = word.previous.is_some_and(|token| analysis.ends_operand(token));
    let continuing = match site.category {
        Category::Pattern => Vec::new(),
        Category::Expression | Category::Type => keywords::continuing(analysis, word),
    };
    let mut items = Vec::new();
    items.extend(site.undeclared_variants(&names));
    if site.category == Category::Type {
        items.extend(quantified_names(analysis, site.item, word.place));
        items.extend(BASE_TYPES.map(|name| Completion::bare(name, CompletionKind::Type)));
    }
    for (rank, entry) in names.iter().enumerate() {
        items.push(site.completion_of(entry, rank));
    }
    if site.category == Category::Expression {
        items.extend(keywords::starting(analysis, word, site.expr));
    }
    let index = if follows_operand { 0 } else { items.len() };
    items.splice(index..index, continuing);

    // The first variant of `type T = A + B` looks like a type until its `+` is
    // typed, and must not be taken for a short `Nat`.
    if site.category == Category::Type {
        items.retain(|item| item.label.starts_with(word.text));
    }

    // A keyword that is never suggested, such as `fix`, is still meant.
    if word.is_keyword() && items.iter().all(|item| item.label != word.text) {
        items.push(Completion::bare(word.text, CompletionKind::Keyword));
    }
    items
}

/// What is known of the place where a word is being typed.
struct CompletionSite<'a> {
    analysis: &'a Analysis,
    live: Option<Live<'a>>,
    category: Category,
    /// The index of the item that the place is in.
    item: usize,
    /// The expression whose scope the place has.
    expr: Option<LocatedExpr<'a>>,
    /// The type that is wanted there, unless nothing is known of it.
    expected: Option<Type>,
    /// The call that gives local variables their values.
    call: Option<CallScope>,
    /// The instance whose closure does so, where that call does not.
    instance: Option<InstanceId>,
    scopes: TypeScopes<'a>,
}

impl<'a> CompletionSite<'a> {
    fn new(analysis: &'a Analysis, live: Option<Live<'a>>, word: &Word) -> Self {
        let offset = word.place;
        let category = category_at(analysis, offset);
        let hole = analysis.hole_at(offset);
        let expr = match category {
            Category::Expression => expr_being_typed(analysis, word),
            Category::Pattern | Category::Type => expr_after(analysis, offset),
        };
        let expr = expr.or_else(|| analysis.expr_at(offset));
        let item = expr.map_or(analysis.program.item_at(offset), |expr| expr.item);

        let expected = match category {
            Category::Expression => expr.and_then(|expr| expr.info().expected.clone()),
            Category::Pattern => type_of_pattern_at(analysis, item, offset),
            Category::Type => None,
        };
        let expected = expected.filter(|ty| !ty.is_unknown());

        let instance = live.and_then(|live| {
            let at_cursor = hole.and_then(|hole| selection::selected(live, hole));
            at_cursor.or_else(|| selection::nearest_instance(live, offset, |_| true))
        });
        Self {
            analysis,
            live,
            category,
            item,
            expr,
            expected,
            call: live
                .and_then(|live| CallScope::at(live, TextRange::empty(offset)).ok()?),
            instance,
            scopes: TypeScopes::new(&analysis.program),
        }
    }

    /// The best of the names in scope that suit the category, and that `word`
    /// abbreviates.
    fn ranked_names(&self, word: &Word) -> Vec<InScope<'a>> {
        let info = self.expr.as_ref().map(LocatedExpr::info);
        let mut names: Vec<_> = names_in_scope(self.analysis, self.item, info)
            .filter(|entry| self.accepts(entry.namespace))
            .filter(|entry| abbreviates(word.text, entry.name.as_str()))
            .collect();

        // Sorting is stable, so among equals the nearest stays first.
        names.sort_by_cached_key(|entry| {
            let fit = self.expected.as_ref().map(|expected| Fit::of(entry.ty, expected));
            let is_builtin = matches!(entry.origin, Origin::Builtin(_));

            // In a pattern, a constructor of another type is of no use.
            let is_left_for_later = is_builtin && self.category != Category::Pattern;
            (word.match_with(entry.name.as_str()), is_left_for_later, fit, is_builtin)
        });
        names.truncate(MAX_NAMES);
        names
    }

    /// Whether a name from a namespace can be written here.
    fn accepts(&self, namespace: Namespace) -> bool {
        match namespace {
            Namespace::Value => self.category == Category::Expression,
            Namespace::Constructor => self.category != Category::Type,
            Namespace::Type => self.category == Category::Type,
        }
    }

    /// The variants of the expected sum that are not among `names`. Where a sum
    /// is expected, its variants can be written without being in scope.
    fn undeclared_variants(&self, names: &[InScope]) -> Vec<Completion> {
        let Some((variants, _)) = self.expected.as_ref().and_then(Type::variants) else {
            return Vec::new();
        };
        variants
            .iter()
            .filter(|variant| names.iter().all(|entry| entry.name != variant.name))
            .map(|variant| {
                Completion::bare(variant.name.as_str(), CompletionKind::Constructor)
            })
            .collect()
    }

    /// The completion for a name in scope, which is at `rank` among the names.
    fn completion_of(&self, entry: &InScope, rank: usize) -> Completion {
        let kind = match (entry.namespace, entry.ty.kind()) {
            (Namespace::Value, TypeKind::Arrow(..) | TypeKind::Poly(..)) => {
                CompletionKind::Function
            }
            (Namespace::Value, _) => CompletionKind::Variable,
            (Namespace::Type, _) => CompletionKind::Type,
            (Namespace::Constructor, _) => CompletionKind::Constructor,
        };
        Completion {
            detail: Some(self.detail_of(entry, kind)),
            documentation: self.documentation_of(entry, rank),
            ..Completion::bare(entry.name.as_str(), kind)
        }
    }

    /// A name's type, with a variable's value; or an alias's meaning.
    fn detail_of(&self, entry: &InScope, kind: CompletionKind) -> String {
        let ty = match kind {
            // A type that is rebuilt has no alias, and so is spelled out.
            CompletionKind::Type => Type::new(entry.ty.kind().clone()),
            CompletionKind::Constructor => {
                match entry.ty.variant(entry.name).and_then(|variant| variant.payload) {
                    Some(payload) => Type::arrow(payload, entry.ty.clone()),
                    None => entry.ty.clone(),
                }
            }
            _ => entry.ty.clone(),
        };
        let item_start = self.analysis.program.items[self.item].start;
        let place = self.expr.map_or(item_start, |expr| expr.range().start());

        let live = self.live.filter(|_| kind == CompletionKind::Variable);
        let in_call = match (entry.origin, &self.call) {
            (Origin::Local(definition), Some(call)) => call.value_of(definition),
            _ => None,
        };
        let value = live.and_then(|live| {
            in_call.or_else(|| value_in_scope(live.outcome, entry.origin, self.instance))
        });
        type_and_value(live, &self.scopes.shown(&ty, place), value)
    }

    fn documentation_of(&self, entry: &InScope, rank: usize) -> Option<String> {
        let defined = match entry.origin {
            Origin::Builtin(id) => return id.map(builtin_description),
            _ if rank >= NAMES_WITH_COMMENTS => return None,
            Origin::Local(definition) => {
                LocatedDefinition::new(self.analysis, self.item, definition)
            }
            Origin::Global(item, definition) => {
                LocatedDefinition::new(self.analysis, item, definition)
            }
        };
        comment_above(self.analysis, defined.range)
    }
}

/// The name or the hole that a word is read as. Other expressions may touch the
/// cursor too, such as the missing result after an unclosed `let`.
fn expr_being_typed<'a>(analysis: &'a Analysis, word: &Word) -> Option<LocatedExpr<'a>> {
    if !word.text.is_empty() && !word.is_keyword() {
        return analysis.exprs_around(word.range).into_iter().next();
    }
    let expr = analysis.expr_of_hole(analysis.hole_at(word.place)?)?;
    let is_at_place = expr.range().contains_inclusive(word.place);
    (is_at_place && matches!(expr.kind(), ExprKind::Hole(_) | ExprKind::Var(_)))
        .then_some(expr)
}

/// The first expression after a type or a pattern that ends at `offset`. It has
/// the local definitions before them in scope, which the block around has not.
fn expr_after(analysis: &Analysis, offset: TextSize) -> Option<LocatedExpr<'_>> {
    let item = analysis.program.item_at(offset.checked_sub(1.into())?);
    let later = analysis.exprs_of(item).filter(|expr| expr.range().start() >= offset);
    later.min_by_key(|expr| expr.range().start())
}

/// The type variables that the `poly`s and `rec`s around a cursor bind. No
/// expression has them in scope.
fn quantified_names(
    analysis: &Analysis,
    item: usize,
    offset: TextSize,
) -> Vec<Completion> {
    let item = &analysis.program.items[item];
    let tys = item.checked.syntax.tys.values();
    tys.filter(|ty| (ty.range + item.start).contains_inclusive(offset))
        .filter_map(|ty| match ty.kind {
            TyKind::Poly(binder, _) | TyKind::Rec(binder, _) => binder.name,
            _ => None,
        })
        .map(|name| Completion::bare(name.as_str(), CompletionKind::Type))
        .collect()
}

/// The type of the innermost pattern of an item at a cursor.
fn type_of_pattern_at(
    analysis: &Analysis,
    item: usize,
    offset: TextSize,
) -> Option<Type> {
    let item = &analysis.program.items[item];
    let range_of = |id: PatId| item.checked.syntax[id].range + item.start;
    let (_, ty) = item
        .checked
        .pats
        .iter()
        .filter(|&(id, _)| range_of(id).contains_inclusive(offset))
        .min_by_key(|&(id, _)| range_of(id).len())?;
    Some(ty.clone())
}

/// How well a name's type suits the expected one, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It is the very type.
    Exact,
    /// It is partly known, and consistent with the expected type.
    Consistent,
    /// It is `?`, so it may be anything.
    Unknown,
    /// Calling it, or taking a field of it, gives a consistent type.
    OneStepAway,
    /// Calling it gives a `?`.
    UnknownResult,
    Unrelated,
}

impl Fit {
    fn of(ty: &Type, expected: &Type) -> Self {
        let is_consistent =
            |ty: &Type| !ty.is_unknown() && ty.is_consistent_with(expected);
        match ty.kind() {
            _ if ty == expected => Self::Exact,
            _ if is_consistent(ty) => Self::Consistent,
            TypeKind::Unknown => Self::Unknown,
            TypeKind::Arrow(_, result) if is_consistent(result) => Self::OneStepAway,
            TypeKind::Tuple(_, fields) if fields.iter().any(is_consistent) => {
                Self::OneStepAway
            }
            TypeKind::Arrow(_, result) if result.is_unknown() => Self::UnknownResult,
            _ => Self::Unrelated,
        }
    }
}
