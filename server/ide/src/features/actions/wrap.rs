//! Puts an expression into `{! !}` or `^^probe( )`, and takes it out again.

use filbert_syntax::{Level, TextRange, TextSize, ast::ExprKind};

use super::{ActionKind, Offer};
use crate::document::TextEdit;

pub(super) fn offer(offer: &mut Offer) {
    let text = &offer.analysis.text()[offer.range];
    let start =
        offer.range.start() + TextSize::of(&text[..text.len() - text.trim_start().len()]);
    let around = offer
        .analysis
        .exprs_around(TextRange::at(start, TextSize::of(text.trim())));
    let wrapper = around.iter().find_map(|place| match *place.kind() {
        ExprKind::NonEmptyHole(inner) => Some((place, inner, "{! !}".to_string())),
        ExprKind::Projector(kind, inner) => Some((place, inner, format!("^^{kind}"))),
        _ => None,
    });
    if let Some((place, inner, name)) = wrapper {
        let inner = place.at(inner);
        offer.add(
            format!("Unwrap from {name}"),
            ActionKind::Rewrite,
            vec![place.replaced_by(inner.text(), inner.kind().level())],
        );
    }
    // Around the name of a function that is called, the call is meant.
    let Some(mut place) = around.first().copied().filter(|place| {
        !matches!(
            place.kind(),
            ExprKind::Hole(_) | ExprKind::Deferred | ExprKind::Label(_)
        )
    }) else {
        return;
    };
    if let Some(parent) = place.parent().filter(
        |parent| matches!(parent.kind(), ExprKind::Apply { function, .. } if *function == place.id),
    ) {
        place = parent;
    }
    let is_whole = !offer.range.is_empty() || place.kind().level() > Level::Prefix;
    for (name, open, close) in [("^^probe", "^^probe(", ")"), ("{! !}", "{! ", " !}")]
        .into_iter()
        .filter(|_| is_whole)
    {
        let edits = vec![
            TextEdit::insert(place.range().start(), open),
            TextEdit::insert(place.range().end(), close),
        ];
        offer.add(format!("Wrap in {name}"), ActionKind::Rewrite, edits);
    }
}
