//! Mends syntax errors, type errors and unbound names. A mend is offered if it removes an error.

use filbert_statics::{Namespace, Problem, ProblemKind, Type, TypeKind};
use filbert_syntax::{
    Level, Name, TextRange,
    ast::{BinaryOp, ExprKind, NumberOp},
};

use super::{ActionKind, Offer};
use crate::document::{
    FreshNames, LocatedExpr, TextEdit, holes_for,
    text::{cut, line_break},
};

pub(super) fn offer(offer: &mut Offer) {
    let (analysis, cursor) = (offer.analysis, offer.range);
    let line = analysis.lines.line_range(cursor.start()).cover(cursor);
    for problem in &analysis.program.file.problems {
        if let Some(mend) = &problem.mend
            && [problem.range, mend.range]
                .iter()
                .any(|range| range.intersect(line).is_some())
        {
            offer.add(
                mend.title.clone(),
                ActionKind::Mend,
                vec![TextEdit::new(mend.range, &mend.text)],
            );
        }
    }
    let item = &analysis.program.items[analysis.program.item_at(cursor.start())];
    for Problem { range, kind } in item
        .checked
        .problems
        .iter()
        .filter(|problem| (problem.range + item.start).intersect(cursor).is_some())
    {
        let range = *range + item.start;
        let place = analysis
            .exprs_around(range)
            .into_iter()
            .find(|place| place.range() == range);
        match (kind, place) {
            (ProblemKind::Mismatch { expected, found }, Some(place)) => {
                mismatch(offer, place, expected, found)
            }
            (ProblemKind::Unbound(namespace, name), _) => {
                unbound(offer, range, place, *namespace, *name)
            }
            (ProblemKind::Unused(name), _) => offer.add(
                format!("Rename to _{name}"),
                ActionKind::Mend,
                vec![TextEdit::insert(range.start(), "_")],
            ),
            _ => {}
        }
    }
}

impl Offer<'_> {
    fn mend(&mut self, title: String, edits: Vec<TextEdit>) {
        if self.errors_added(&edits).is_some_and(|added| added < 0) {
            self.add(title, ActionKind::Mend, edits);
        }
    }

    fn mend_with(&mut self, place: LocatedExpr, text: &str) {
        self.mend(
            format!("Fill with {}", cut(text, 60)),
            vec![place.replaced_by(text, Level::Atom)],
        );
    }
}

fn mismatch(offer: &mut Offer, place: LocatedExpr, expected: &Type, found: &Type) {
    [Some(place), place.parent()]
        .into_iter()
        .flatten()
        .for_each(|place| operator(offer, place));
    let inner = place.at(place.syntax().bare(place.id));
    let text = if matches!(place.kind(), ExprKind::Parens(_))
        && inner.kind().level() > Level::Open
    {
        inner.text()
    } else {
        place.text()
    };
    if matches!(expected.kind(), TypeKind::List(element) if element.is_consistent_with(found))
    {
        offer.mend_with(place, &format!("[{text}]"));
    }
    if *expected == Type::int()
        && let Some(whole) = text.trim_end_matches('0').strip_suffix('.')
    {
        offer.mend_with(place, whole);
    }
    if *expected == Type::float()
        && !text.is_empty()
        && text.bytes().all(|byte| byte.is_ascii_digit())
    {
        offer.mend_with(place, &format!("{text}.0"));
    }
    let word = |ty: &Type| Type::new(ty.kind().clone()).to_string().to_lowercase();
    let conversion = format!("{}_of_{}", word(expected), word(found));
    if conversion.len() < 20
        && place.scope().any(|entry| entry.name.as_str() == conversion)
    {
        offer.mend_with(place, &format!("{conversion}({text})"));
    }
    if let Some(variant) =
        expected.variants().into_iter().flat_map(|sum| sum.0).find(|variant| {
            variant
                .payload
                .as_ref()
                .is_some_and(|ty| ty.is_consistent_with(found))
        })
    {
        offer.mend_with(place, &format!("{}({text})", variant.name));
    }
    if let TypeKind::Arrow(parameter, _) = found.kind()
        && place.kind().level() == Level::Atom
    {
        offer.mend_with(place, &format!("{}{}", place.text(), holes_for(parameter)));
    }
}

/// Tries the operators that are easily confused with this one.
fn operator(offer: &mut Offer, place: LocatedExpr) {
    let &ExprKind::Binary { op, op_range, left, right } = place.kind() else { return };
    let others = match op {
        BinaryOp::Number(NumberOp::Add) => {
            vec![BinaryOp::Float(NumberOp::Add), BinaryOp::Concat, BinaryOp::Append]
        }
        BinaryOp::Number(op) => vec![BinaryOp::Float(op)],
        BinaryOp::Float(op) => vec![BinaryOp::Number(op)],
        BinaryOp::Concat => vec![BinaryOp::Append],
        BinaryOp::Append => vec![BinaryOp::Cons, BinaryOp::Concat],
        BinaryOp::Cons => vec![BinaryOp::Append],
        _ => Vec::new(),
    };
    for other in others {
        let mut edits = vec![TextEdit::new(op_range + place.start(), other.as_str())];
        if matches!(other, BinaryOp::Float(_)) {
            // Its integer literals would do as they are, but read better as floats.
            let is_integer = |operand: &LocatedExpr| {
                !operand.text().is_empty()
                    && operand.text().bytes().all(|byte| byte.is_ascii_digit())
            };
            edits.extend(
                [left, right]
                    .map(|id| place.at(id))
                    .iter()
                    .filter(|operand| is_integer(operand))
                    .map(|operand| TextEdit::insert(operand.range().end(), ".0")),
            );
            edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        }
        offer.mend(format!("Change `{}` to `{}`", op.as_str(), other.as_str()), edits);
    }
}

fn unbound(
    offer: &mut Offer,
    range: TextRange,
    place: Option<LocatedExpr>,
    namespace: Namespace,
    name: Name,
) {
    let analysis = offer.analysis;
    if let Some(nearest) = analysis.nearest_name(range, namespace, name) {
        offer.mend(
            format!("Change to `{nearest}`"),
            vec![TextEdit::new(range, nearest.as_str())],
        );
    }
    let definition = match (namespace, place) {
        (Namespace::Value, Some(place)) => {
            match place.parent().map(|parent| parent.kind()) {
                Some(&ExprKind::Apply { function, argument }) if function == place.id => {
                    let parameter = place
                        .checked()
                        .exprs
                        .get(argument)
                        .map_or_else(Type::unknown, |info| info.actual.clone());
                    format!(
                        "let {name} = fun {} -> ? in",
                        FreshNames::at(place).pattern(&parameter)
                    )
                }
                _ => match place.info().expected.as_ref().filter(|ty| !ty.is_unknown()) {
                    Some(ty) => format!("let {name}: {ty} = ? in"),
                    None => format!("let {name} = ? in"),
                },
            }
        }
        (Namespace::Type, _) => format!("type {name} = ? in"),
        _ => return,
    };
    let start = analysis.program.items[analysis.program.item_at(range.start())].start;
    let text = format!(
        "{definition}{}{}",
        line_break(analysis.text()),
        analysis.indentation(start)
    );
    offer.mend(format!("Define `{name}`"), vec![TextEdit::insert(start, text)]);
}
