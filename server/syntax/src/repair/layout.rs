//! Uses indentation to decide where an unclosed tile was meant to end.
//!
//! A tile that lacks its closer has swallowed what follows it. It *releases*
//! everything from the first element that starts a line no further right than
//! the tile's own line does:
//!
//! ```text
//! let a =         lacks its `in`
//!   1             indented, so it stays in the tile
//! let b = 2 in    released, with all that follows
//! b
//! ```
//!
//! Sometimes the parser blames the wrong tile, since it gives each closer to
//! the innermost one that is waiting. Then the closer is *stolen*:
//!
//! ```text
//! let a =
//!   let b = 1     lacks its `in`, but took the one below
//!   b + 1
//! in              lines up with the outer `let`, which gets it back
//! ```
//!
//! Throughout, `indent` is the indentation of the line on which the unclosed
//! tile opens.

use text_size::{TextRange, TextSize};

use crate::{
    indent::{indentation, is_blank, is_outdented, line_breaks},
    tiles::{
        Element, ElementKind, ElementQueue, Segment, Tile, TileKind, node::last_child,
    },
    tokens::{TokenKind, range_of},
};

/// Takes out of an unclosed tile what it should not have swallowed.
pub(super) fn release<'t>(
    text: &str,
    tile: &mut Tile<'t>,
    indent: usize,
) -> ElementQueue<'t> {
    // A segment that has its delimiter is as long as it was meant to be.
    let last = tile.segments.len().saturating_sub(1);
    let first_unclosed = tile.first_unclosed.unwrap_or(last);

    let mut segments = tile.segments[first_unclosed..].iter_mut();
    while let Some(segment) = segments.next() {
        let Some(index) = first_to_break_out(text, segment, indent) else { continue };
        let mut released = segment.elements.split_off(index);

        // The tile now ends here, so its later segments are left empty.
        for later in segments {
            released.append(&mut later.elements);
            later.start = segment.end();
        }
        mark_released(text, &mut released, indent);
        return released;
    }
    ElementQueue::new()
}

/// The index of the first element that `segment` should release.
fn first_to_break_out(text: &str, segment: &Segment, indent: usize) -> Option<usize> {
    let elements = &segment.elements;

    // Rules mean nothing outside their `case`, however they are indented.
    let last_rule = elements
        .iter()
        .rposition(|element| element.tile_kind() == Some(TileKind::Rule));
    let mut indexes = last_rule.unwrap_or(0)..elements.len();
    indexes.find(|&index| breaks_out(text, &elements[index], indent))
}

/// Marks which of the elements just released start something new.
fn mark_released(text: &str, elements: &mut ElementQueue, indent: usize) {
    for element in elements {
        if !element.is_released {
            element.is_released = breaks_out(text, element, indent);
        }

        // Past the first complete item, the text reads as it would with
        // everything closed, so its indentation must have no say.
        if element.is_closed_statement() || &text[element.range] == ";" {
            break;
        }
    }
}

/// Whether `element` could start an item, and starts a line at or left of
/// `indent`.
fn breaks_out(text: &str, element: &Element, indent: usize) -> bool {
    can_start_item(text, element) && is_outdented(text, element.range.start(), indent)
}

/// Whether a line that starts with `element` is likelier to start an item than
/// to continue the line before.
fn can_start_item(text: &str, element: &Element) -> bool {
    match element.kind {
        // Every other symbol can be an infix operator, even `-`.
        ElementKind::Token(TokenKind::Symbol) => &text[element.range] == "!",
        ElementKind::Token(kind) => kind != TokenKind::Keyword,
        // A function on the next line is far more often the body of a
        // definition than an item.
        ElementKind::Folded(kind, _) | ElementKind::Repaired(kind, _) => {
            !matches!(kind, TileKind::Binder | TileKind::Rule | TileKind::TypeArguments)
        }
    }
}

/// A closer that lines up with an unclosed tile, but went to a more indented
/// tile inside it.
pub(super) struct StolenCloser {
    /// The index of the tile that took it, in the unclosed tile's last segment.
    pub thief: usize,
    pub closer: TextRange,
}

/// Looks for a stolen closer among `elements`, the last segment of an unclosed
/// tile of this kind.
pub(super) fn find_stolen_closer(
    text: &str,
    kind: TileKind,
    elements: &ElementQueue,
    indent: usize,
) -> Option<StolenCloser> {
    for (index, element) in elements.iter().enumerate() {
        if element.tile_kind() != Some(kind) {
            continue;
        }
        let Some(closer) = closer_of(element) else { continue };
        let is_stolen = is_outdented(text, closer.start(), indent)
            && indentation(text, element.range.start()) > indent;
        if !is_stolen {
            continue;
        }

        // A tile that was meant to end before the thief has no claim.
        let mut before = elements.iter().take(index);
        if before.any(|earlier| breaks_out(text, earlier, indent)) {
            return None;
        }
        return Some(StolenCloser { thief: index, closer });
    }
    None
}

/// The last delimiter of `element`, if it is a tile that has one.
fn closer_of(element: &Element) -> Option<TextRange> {
    match &element.kind {
        ElementKind::Token(_) => None,
        ElementKind::Folded(_, node) => last_child(*node).map(range_of),
        ElementKind::Repaired(_, tile) => tile.closer,
    }
}

/// The line break before the first line of code in `range` that is indented no
/// further than the line on which the range starts.
pub(super) fn break_before_outdent(text: &str, range: TextRange) -> Option<TextRange> {
    let indent = indentation(text, range.start());
    let inside = &text[range];
    for at in line_breaks(inside) {
        // Empty lines and comments say nothing about where a tile ends.
        let rest = inside[at + 1..].trim_start_matches(is_blank);
        if rest.is_empty() || rest.starts_with(['\n', '\r', '#']) {
            continue;
        }

        let code_start = range.end() - TextSize::of(rest);
        if is_outdented(text, code_start, indent) {
            let line_break = range.start() + TextSize::new(at as u32);
            return Some(TextRange::at(line_break, TextSize::of('\n')));
        }
    }
    None
}
