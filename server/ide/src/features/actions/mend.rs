//! Mends type errors, and names that are unbound or unused.
//!
//! The mends of a type error are guesses: wrap it in a list, convert it, change
//! the operator. Each is tried on the checker, and offered only if it removes
//! an error. So `1.5 + 2.0` is offered `+.`, but not `++` or `@`.

use filbert_statics::{Namespace, ProblemKind, Type, TypeKind, TypeScopes};
use filbert_syntax::{
    Level, Name, TextRange, TextSize,
    ast::{BinaryOp, ExprKind, Literal, NumberOp},
};

use super::offer::{Offer, fill_title};
use crate::document::{
    Analysis, FreshNames, LocatedExpr, Resolver, TextEdit, holes_for, nearest_name,
    spaced_edit, wrap_expr,
};
use crate::features::half_typed::HalfTyped;

/// The longest name that is looked up as a conversion. Those such as
/// `string_of_float` are shorter, and looking one up reads the whole scope.
const LONGEST_CONVERSION: usize = 19;

/// Offers mends for the problems at the cursor.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    let item = analysis.item_at(offer.range.start());
    for problem in &item.checked.problems {
        let range = problem.range + item.start;
        if range.intersect(offer.range).is_none() {
            continue;
        }
        let is_mismatch = matches!(problem.kind, ProblemKind::Mismatch { .. });
        if !is_mismatch && analysis.habits().hide(range, problem.kind.code()) {
            continue;
        }
        let expr = analysis
            .exprs_around(range)
            .into_iter()
            .find(|expr| expr.range() == range);
        match (&problem.kind, expr) {
            (ProblemKind::Mismatch { expected, found }, Some(expr)) => {
                mend_mismatch(offer, expr, expected, found);
            }
            (&ProblemKind::Unbound(namespace, name), _) => {
                mend_unbound(offer, &UnboundName { name, namespace, range, expr });
            }
            (&ProblemKind::Unused(name), _) if !is_half_typed(analysis, range) => {
                mend_unused(offer, name, range);
            }
            _ => {}
        }
    }
}

/// Whether the item that holds `range` is half typed.
fn is_half_typed(analysis: &Analysis, range: TextRange) -> bool {
    let program = &analysis.program;
    HalfTyped::of(program).includes(program.item_at(range.start()))
}

/// Tries to mark a variable as unused, by starting its name with `_`.
fn mend_unused(offer: &mut Offer, name: Name, range: TextRange) {
    let analysis = offer.analysis;
    let item = analysis.item_at(range.start());
    let marked = Name::new(&format!("_{name}"));

    // The new name must not hide one that is in use.
    let references = &item.checked.references;
    if references.iter().any(|used| used.name == marked) {
        return;
    }

    // A function that only calls itself is unused, but those calls must follow.
    let mut ranges = vec![range];
    if references.iter().any(|used| used.name == name) {
        let resolver = Resolver::new(analysis);
        let Some(defined) = resolver.name_at(range.start()) else { return };
        ranges.extend(resolver.uses_of(defined.target));
        ranges.sort_by_key(|range| range.start());
    }
    let edits = ranges.iter().map(|range| TextEdit::insert(range.start(), "_"));
    offer.try_harmless_mend(&format!("Rename to {marked}"), edits.collect());
}

/// Tries to mend an expression whose type is not the expected one.
fn mend_mismatch(offer: &mut Offer, expr: LocatedExpr, expected: &Type, found: &Type) {
    // With the wrong operator, either the result or an operand is marked.
    try_other_operators(offer, expr);
    if let Some(parent) = expr.parent() {
        try_other_operators(offer, parent);
    }

    for edits in adaptations(expr, expected, found) {
        let in_expr: Vec<_> = edits
            .iter()
            .map(|edit| TextEdit::new(edit.range - expr.range().start(), &edit.text))
            .collect();
        offer.try_mend(&fill_title(&TextEdit::apply_all(&in_expr, expr.text())), edits);
    }
}

/// Edits within an expression, after which it may have the expected type. They
/// leave its own text in place, and with that its comments.
fn adaptations(expr: LocatedExpr, expected: &Type, found: &Type) -> Vec<Vec<TextEdit>> {
    let mut all = Vec::new();

    // An element where a list is expected: `x` becomes `[x]`.
    if let TypeKind::List(element) = expected.kind()
        && element.is_consistent_with(found)
    {
        all.push(bracketed(expr, "[", "]"));
    }

    // The wrong kind of literal: `2.0` becomes `2`, or the reverse.
    let bare = expr.with_id(expr.syntax().bare(expr.id));
    if *expected == Type::int()
        && is_float_literal(bare)
        && let Some(whole) = bare.text().trim_end_matches('0').strip_suffix('.')
    {
        all.push(vec![TextEdit::new(bare.range(), whole)]);
    }
    if *expected == Type::float() && is_integer_literal(bare.text()) {
        all.push(vec![TextEdit::insert(bare.range().end(), ".0")]);
    }

    // A value to be converted: `n` becomes `string_of_int(n)`.
    let conversion = format!("{}_of_{}", word_for(expected), word_for(found));
    if conversion.len() <= LONGEST_CONVERSION
        && expr.scope().any(|entry| entry.name.as_str() == conversion)
    {
        all.push(bracketed(expr, &format!("{conversion}("), ")"));
    }

    // A payload without its constructor: `3` becomes `Some(3)`.
    if let Some(constructor) = constructor_taking(expected, found) {
        all.push(bracketed(expr, &format!("{constructor}("), ")"));
    }

    // A function that is not called: `area` becomes `area(?, ?)`.
    if let TypeKind::Arrow(parameter, _) = found.kind()
        && expr.kind().level() == Level::Atom
    {
        all.push(vec![TextEdit::insert(expr.range().end(), holes_for(parameter))]);
    }
    all
}

/// The edits that put an expression between new brackets. Those take the place
/// of its own, unless it is a tuple or a block, which needs them.
fn bracketed(expr: LocatedExpr, open: &str, close: &str) -> Vec<TextEdit> {
    let mut edits = wrap_expr(expr, open, close);
    let range = expr.range();
    if let &ExprKind::Parens(inner) = expr.kind()
        && expr.with_id(inner).kind().level() > Level::Open
        && expr.with_id(inner).range().end() < range.end()
    {
        let bracket = TextSize::of('(');
        edits[0].range = TextRange::at(range.start(), bracket);
        edits[1].range = TextRange::at(range.end() - bracket, bracket);
    }
    edits
}

/// Whether an expression is a number with a point, or the negation of one.
fn is_float_literal(expr: LocatedExpr) -> bool {
    let number = match *expr.kind() {
        ExprKind::Unary(_, operand) => expr.with_id(operand),
        _ => expr,
    };
    matches!(number.kind(), ExprKind::Literal(Literal::Float(_)))
}

fn is_integer_literal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A type as the name of a conversion spells it: `int` for `Int` or its alias.
fn word_for(ty: &Type) -> String {
    Type::new(ty.kind().clone()).to_string().to_lowercase()
}

/// The first constructor of a sum that can take a payload of some type.
fn constructor_taking(sum: &Type, payload: &Type) -> Option<Name> {
    let (variants, _) = sum.variants()?;
    let variant = variants.iter().find(|variant| {
        variant
            .payload
            .as_ref()
            .is_some_and(|ty| ty.is_consistent_with(payload))
    })?;
    Some(variant.name)
}

/// If an expression is a binary operation, tries it with each operator that is
/// easily confused with its own.
fn try_other_operators(offer: &mut Offer, expr: LocatedExpr) {
    let &ExprKind::Binary { op, op_range, left, right } = expr.kind() else { return };
    for other in confused_with(op) {
        let range = op_range + expr.item_start();
        let mut edits = vec![spaced_edit(expr.analysis, range, other.as_str())];

        // Integer literals would do as they are, but read better as floats.
        if let BinaryOp::Float(_) = other {
            for operand in [expr.with_id(left), expr.with_id(right)] {
                if is_integer_literal(operand.text()) {
                    edits.push(TextEdit::insert(operand.range().end(), ".0"));
                }
            }
            edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        }
        offer.try_mend(
            &format!("Change `{}` to `{}`", op.as_str(), other.as_str()),
            edits,
        );
    }
}

/// The operators that someone who wrote `op` may have meant.
fn confused_with(op: BinaryOp) -> Vec<BinaryOp> {
    match op {
        BinaryOp::Number(NumberOp::Add) => {
            vec![BinaryOp::Float(NumberOp::Add), BinaryOp::Concat, BinaryOp::Append]
        }
        BinaryOp::Number(op) => vec![BinaryOp::Float(op)],
        BinaryOp::Float(op) => vec![BinaryOp::Number(op)],
        BinaryOp::Concat => vec![BinaryOp::Append],
        BinaryOp::Append => vec![BinaryOp::Cons, BinaryOp::Concat],
        BinaryOp::Cons => vec![BinaryOp::Append],
        _ => Vec::new(),
    }
}

/// A use of a name that nothing defines.
struct UnboundName<'a> {
    name: Name,
    namespace: Namespace,
    /// Its range in the file.
    range: TextRange,
    /// The expression that it is, unless it is in a type or a pattern.
    expr: Option<LocatedExpr<'a>>,
}

/// Tries to mend an unbound name, by correcting it and by defining it.
fn mend_unbound(offer: &mut Offer, unbound: &UnboundName) {
    let analysis = offer.analysis;
    let &UnboundName { name, namespace, range, expr } = unbound;
    if let Some(nearest) = nearest_name(analysis, range, namespace, name) {
        let edit = TextEdit::new(range, nearest.as_str());
        offer.try_mend(&format!("Change to `{nearest}`"), vec![edit]);
    }

    let definition = match (namespace, expr) {
        (Namespace::Value, Some(expr)) => variable_definition(name, expr),
        (Namespace::Type, _) => format!("type {name} = ? in"),
        _ => return,
    };

    // The definition becomes an item of its own, before the one that uses it
    // and before the comments about that one.
    let start = analysis.start_with_comments(analysis.item_at(range.start()).start);
    let separator = if analysis.starts_line(start) {
        analysis.new_line_like(start)
    } else {
        " ".into()
    };
    let edit = spaced_edit(analysis, TextRange::empty(start), &(definition + &separator));
    offer.try_mend(&format!("Define `{name}`"), vec![edit]);
}

/// A definition with a hole for a variable, shaped by how `used` uses it.
fn variable_definition(name: Name, used: LocatedExpr) -> String {
    // What is called is a function, with a parameter for each argument.
    if let Some(parent) = used.parent()
        && let &ExprKind::Apply { function, argument } = parent.kind()
        && function == used.id
    {
        let info = used.checked().exprs.get(argument);
        let argument_type = info.map_or_else(Type::unknown, |info| info.actual.clone());
        let pattern = FreshNames::at(used).pattern(&argument_type);
        return format!("let {name} = fun {pattern} -> ? in");
    }

    // The definition stands before the item, where names may mean other types.
    let scopes = TypeScopes::new(&used.analysis.program);
    let expected = used.info().expected.as_ref();
    match expected.map(|ty| scopes.written(ty, used.item_start())) {
        Some(ty) if !ty.is_unknown() => format!("let {name}: {ty} = ? in"),
        _ => format!("let {name} = ? in"),
    }
}
