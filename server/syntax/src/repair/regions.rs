//! Finds the parts of a text that need repair, and has each one searched.
//!
//! The text is read item by item, as the grammar reads it. An item has a
//! *defect* if it has an unclosed quote, a symbol that no open tile can take,
//! or a tile that is still open at the end of the text. The slip may lie some
//! way before its defect: without its `let`, an `in` closes the definition
//! around it, and the defect is that definition's own `in`. So a region starts
//! a few items early, and goes on until the search is sure.

use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::{
    clues::LOOKAHEAD,
    form::Form,
    lexeme::{Lexeme, Quoting, lexemes},
    matcher::{Input, State, advance},
    patch::{Action, Patch},
    search::{self, HORIZON, Repair},
    stack::{Frame, Frames},
};
use crate::{indent::line_start, tokens::Token};

/// How many bytes before a defective item its region usually starts.
const LEAD: TextSize = TextSize::new(800);

/// How many bytes before a defective item its region starts, at most.
const LONGEST_LEAD: TextSize = TextSize::new(8 << 10);

/// How many bytes the [`LOOKAHEAD`] of the search takes, in most texts.
const USUAL_LOOKAHEAD: TextSize = TextSize::new(500);

/// How far around a slip its region usually lies.
pub(crate) fn usual_region(slip: TextRange) -> TextRange {
    let start = slip.start().checked_sub(LEAD).unwrap_or_default();
    TextRange::new(start, slip.end() + HORIZON + USUAL_LOOKAHEAD)
}

/// A part of a text that was repaired as one.
#[derive(Clone, Copy)]
pub(crate) struct Region {
    /// All the text that had a say in the repair.
    pub range: TextRange,
    /// Whether the region may have a closer too many. A tile that is left open
    /// anywhere before it could take that closer.
    pub dangles: bool,
    /// Whether the region has a `hint` that any later `test` would close.
    pub awaits_test: bool,
}

/// The patch for `text`, which has these `tokens`, and the regions that it
/// lies in. `tokens_of` lists the tokens of a part of the text, read alone.
pub(crate) fn repair(
    text: &str,
    tokens: &[Token],
    tokens_of: impl FnMut(TextRange) -> Vec<Token>,
) -> (Patch, Vec<Region>) {
    let lexemes = lexemes(text, tokens, tokens_of);
    let mut scout = Scout {
        lexemes: &lexemes,
        frames: Frames::default(),
        doomed: FxHashSet::default(),
    };
    let mut patch = Patch::default();
    let mut regions = Vec::new();

    let mut next_defect = scout.next_defect(0);
    while let Some(defect) = next_defect {
        let (Repair { edits, end }, following) = scout.settle(defect);
        patch.extend(text, &lexemes, &edits);
        next_defect = following;

        let last_seen = lexemes.get(end + LOOKAHEAD);
        let range = TextRange::new(
            line_start(text, defect.earliest),
            last_seen.map_or(TextSize::of(text), |lexeme| lexeme.range.end()),
        );
        let mut actions = edits.iter().map(|edit| edit.action);
        regions.push(Region {
            range,
            dangles: defect.is_outside_tiles
                || actions.clone().any(Action::has_spare_closer),
            awaits_test: actions.any(|action| {
                matches!(action, Action::Append("test") | Action::Complete("test"))
            }),
        });
    }
    (patch, regions)
}

/// Reads ahead to the next item that has a defect.
struct Scout<'a> {
    lexemes: &'a [Lexeme<'a>],
    frames: Frames,
    /// The opener and form of each tile that is known to reach a defect.
    /// Without this, each unclosed tile would be read to the end of the text.
    doomed: FxHashSet<(usize, &'static Form)>,
}

/// An item that has a defect.
#[derive(Clone, Copy)]
struct Defect {
    /// The index of the lexeme at which the defect shows.
    index: usize,
    /// How far back the text had a say in where the region starts.
    earliest: TextSize,
    /// The index of the lexeme that starts the region, and an item.
    region_start: usize,
    /// Whether the defect is a symbol that stands where no tile is open.
    is_outside_tiles: bool,
}

impl Scout<'_> {
    /// Repairs the region around `defect`, and finds the next defect after it.
    fn settle(&mut self, defect: Defect) -> (Repair, Option<Defect>) {
        let repair =
            search::repair(self.lexemes, defect.region_start, defect.region_start);
        let following = self.next_defect(repair.end);

        // A closer that is left over may show that the search ended a long tile
        // too soon. Then it starts again, and reads at least that far.
        let offset = |index: usize| self.lexemes[index].range.start();
        let Some(spare) = following.filter(|next| {
            next.is_outside_tiles
                && offset(next.index) - offset(repair.end) < LONGEST_LEAD
        }) else {
            return (repair, following);
        };
        let repair = search::repair(self.lexemes, defect.region_start, spare.index + 1);
        let following = self.next_defect(repair.end);
        (repair, following)
    }

    /// The first defect from the lexeme at `start` on, where no tile is open.
    fn next_defect(&mut self, start: usize) -> Option<Defect> {
        let mut item_starts = vec![start];
        let mut item_start = start;
        while item_start < self.lexemes.len() {
            match self.read_item(item_start) {
                Ok(end) => item_start = end,
                Err((index, state)) => {
                    return Some(self.defect(index, state, &item_starts));
                }
            }
            item_starts.push(item_start);
        }
        None
    }

    /// Reads the item that starts with the lexeme at `start`. Gives the index
    /// after it, or else the index and the state at its defect.
    fn read_item(&mut self, start: usize) -> Result<usize, (usize, State)> {
        self.frames.clear();
        let mut state = State::default();
        for (index, lexeme) in self.lexemes.iter().enumerate().skip(start) {
            let tile = self.frames.top(state.stack);
            let is_doomed =
                tile.is_some_and(|tile| self.doomed.contains(&identity(tile)));
            if is_doomed || lexeme.quoting != Quoting::Outside {
                return Err((index, state));
            }

            let Lexeme { symbol, line, indent, .. } = *lexeme;
            let input = Input { symbol, index, starts_line: line == index, indent };
            state = advance(&mut self.frames, state, input).ok_or((index, state))?.state;
            if state.is_at_rest() {
                return Ok(index + 1);
            }
        }
        let end = self.lexemes.len();
        if state.stack.is_some() { Err((end, state)) } else { Ok(end) }
    }

    /// The defect of the last item in `item_starts`, met at `index` in `state`.
    fn defect(&mut self, index: usize, state: State, item_starts: &[usize]) -> Defect {
        self.doomed.extend(self.frames.all(state.stack).map(identity));

        let offset = |index: usize| self.lexemes[index].range.start();
        let item = offset(item_starts[item_starts.len() - 1]);
        let within =
            |lead| item_starts.partition_point(|&start| offset(start) + lead < item);

        // An item that is indented may be the rest of a definition that a slip
        // has ended early, so the region takes in that definition.
        let nearer = &item_starts[within(LONGEST_LEAD)..=within(LEAD)];
        let at_margin = nearer.iter().rfind(|&&start| self.lexemes[start].indent == 0);
        let (region_start, lead) = match at_margin {
            Some(&start) => (start, LEAD.max(item - offset(start))),
            None => (nearer[0], LONGEST_LEAD),
        };
        Defect {
            index,
            earliest: item.checked_sub(lead).unwrap_or_default(),
            region_start,
            is_outside_tiles: state.stack.is_none(),
        }
    }
}

/// What decides whether a tile is ever closed. The tiles around it have no say.
fn identity(tile: Frame) -> (usize, &'static Form) {
    (tile.opener, tile.form)
}
