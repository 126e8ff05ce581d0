//! Repair by layout. A tile that lacks its closer has swallowed what follows it; indentation says
//! where it was meant to end. Text in which every tile is closed never comes here.

use std::collections::VecDeque;

use text_size::{TextRange, TextSize};
use tree_sitter::Node;

use crate::{
    MAX_NESTING, TokenKind, deeper,
    derailment::Derailment,
    tiles::{Form, Piece, Shape, Tile, Tiler, last_child, range_of},
};

type Pieces<'t> = VecDeque<Piece<'t>>;

impl<'t> Tiler<'t> {
    /// Appends an unclosed tile, and then whatever it should not have swallowed.
    pub fn repair(&mut self, form: Form, node: Node<'t>, out: &mut Pieces<'t>) {
        if self.depth >= MAX_NESTING {
            let shape = Shape::Folded(form, node);
            return out.push_back(Piece {
                shape,
                range: range_of(node),
                released: false,
            });
        }
        self.depth += 1;
        let tile = deeper(|| self.tile(form, node));
        self.depth -= 1;
        if form == Form::Braces && self.open_brace.is_none() {
            let derailment =
                |line_break| Derailment::OpenBrace { opener: tile.opener, line_break };
            self.open_brace = self.first_outdent(range_of(node)).map(derailment);
        }
        self.close(form, tile, out);
    }

    fn close(&mut self, form: Form, mut tile: Tile<'t>, out: &mut Pieces<'t>) {
        let indent = indentation(self.text, tile.opener.start());
        let rest = (self.reclaim_closer(form, &mut tile, indent))
            .unwrap_or_else(|| self.release(&mut tile, indent));
        let end = match tile.closer {
            Some(closer) => closer.end(),
            None => tile.slots.last().map_or(tile.opener.end(), |slot| slot.end()),
        };
        let range = TextRange::new(tile.opener.start(), end);
        out.push_back(Piece {
            shape: Shape::Tile(form, Box::new(tile)),
            range,
            released: false,
        });
        out.extend(rest);
    }

    /// The break before the first line of code in a range that is indented no further than its start.
    fn first_outdent(&self, range: TextRange) -> Option<TextRange> {
        let indent = indentation(self.text, range.start());
        let (start, inside) = (range.start(), &self.text[range]);
        let is_outdented = |&at: &usize| {
            let code = inside[at + 1..].trim_start_matches(is_blank);
            !code.is_empty()
                && !code.starts_with(['\n', '\r', '#'])
                && column(self.text, range.end() - TextSize::of(code))
                    .is_some_and(|column| column <= indent)
        };
        let at =
            memchr::memchr2_iter(b'\n', b'\r', inside.as_bytes()).find(is_outdented)?;
        Some(TextRange::at(start + TextSize::new(at as u32), 1.into()))
    }

    /// Takes back a closer that lines up with this tile but went to a more indented one inside it.
    fn reclaim_closer(
        &mut self,
        form: Form,
        tile: &mut Tile<'t>,
        indent: usize,
    ) -> Option<Pieces<'t>> {
        let last = tile.slots.len().checked_sub(1)?;
        let pieces = &mut tile.slots[last].pieces;
        let (index, closer) = pieces.iter().enumerate().find_map(|(index, piece)| {
            let closer = match &piece.shape {
                Shape::Folded(inner, node) if *inner == form => {
                    range_of(last_child(*node)?)
                }
                Shape::Tile(inner, tile) if *inner == form => tile.closer?,
                _ => return None,
            };
            let lines_up = column(self.text, closer.start())? <= indent;
            (lines_up && indentation(self.text, piece.range.start()) > indent)
                .then_some((index, closer))
        })?;
        if pieces.iter().take(index).any(|piece| self.breaks_out(piece, indent)) {
            return None;
        }
        let rest = pieces.split_off(index + 1);
        let mut thief = self.unfold(pieces.pop_back()?.shape)?;
        thief.closer = None;
        thief.unclosed.get_or_insert(thief.slots.len() - 1);
        deeper(|| self.close(form, thief, pieces));
        tile.closer = Some(closer);
        tile.unclosed = tile.unclosed.filter(|&slot| slot != last);
        Some(rest)
    }

    /// Takes out everything from the first expression that starts a line at or left of `indent`.
    fn release(&self, tile: &mut Tile<'t>, indent: usize) -> Pieces<'t> {
        let first = tile.unclosed.unwrap_or(tile.slots.len().saturating_sub(1));
        let mut rest = Pieces::new();
        let mut end = None;
        for slot in &mut tile.slots[first..] {
            if let Some(end) = end {
                rest.append(&mut slot.pieces);
                slot.start = end;
                continue;
            }
            // Rules mean nothing outside their `case`, however they are indented.
            let rules =
                slot.pieces.iter().rposition(|piece| piece.form() == Some(Form::Rule));
            let from = rules.unwrap_or(0);
            let breaks = |&index: &usize| self.breaks_out(&slot.pieces[index], indent);
            if let Some(index) = (from..slot.pieces.len()).find(breaks) {
                rest = slot.pieces.split_off(index);
                end = Some(slot.end());
            }
        }
        // Past the first complete item, the text reads as it would with everything closed.
        for piece in &mut rest {
            piece.released = piece.released || self.breaks_out(piece, indent);
            if matches!(piece.shape, Shape::Folded(Form::Statement, _))
                || &self.text[piece.range] == ";"
            {
                break;
            }
        }
        rest
    }

    fn breaks_out(&self, piece: &Piece, indent: usize) -> bool {
        let can_start = match (piece.token(), piece.form()) {
            (Some(TokenKind::Symbol), _) => &self.text[piece.range] == "!",
            // A function on the next line is far more often the body of a definition than an item.
            (_, Some(Form::Binder | Form::Rule | Form::TypeArguments)) => false,
            (token, _) => token != Some(TokenKind::Keyword),
        };
        can_start
            && column(self.text, piece.range.start())
                .is_some_and(|column| column <= indent)
    }
}

fn is_blank(c: char) -> bool {
    (c.is_whitespace() || c == '\u{feff}') && c != '\n' && c != '\r'
}

/// The column of `offset`, if only blanks lie between it and a line break.
pub(crate) fn column(text: &str, offset: TextSize) -> Option<usize> {
    let before = text[..offset.into()].trim_end_matches(is_blank);
    before
        .ends_with(['\n', '\r'])
        .then(|| text[before.len()..offset.into()].chars().count())
}

/// How far the line that holds `offset` is indented.
pub(crate) fn indentation(text: &str, offset: TextSize) -> usize {
    let before = &text.as_bytes()[..offset.into()];
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |index| index + 1);
    text[start..]
        .trim_start_matches('\u{feff}')
        .chars()
        .take_while(|&c| is_blank(c))
        .count()
}
