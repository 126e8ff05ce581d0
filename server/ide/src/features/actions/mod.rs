//! Code actions, one kind to a file. They are asked for on every cursor move, so none searches.

mod case_split;
mod introduce;
mod mend;
mod missing_rules;
mod refine;
mod run;
mod type_hole;
mod variables;
mod wrap;

use std::cell::Cell;

use filbert_statics::{Type, core::HoleKind};
use filbert_syntax::{Level, TextRange, ast::ExprKind, parse};
pub use run::{Command, select};

use crate::{
    document::{
        Analysis, LocatedExpr, TextEdit,
        text::{cut, line_break},
    },
    live::Live,
};

/// How many items may be checked again, over all the fills of one request, to see that none adds an error.
const ITEMS_RECHECKED: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// In order.
    pub edits: Vec<TextEdit>,
    pub command: Option<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Fill,
    Mend,
    Rewrite,
    Run,
}

pub fn actions(analysis: &Analysis, live: Option<Live>, range: TextRange) -> Vec<Action> {
    let mut offer = Offer {
        analysis,
        live,
        range,
        actions: Vec::new(),
        checks_left: Cell::new(ITEMS_RECHECKED),
    };
    mend::offer(&mut offer);
    if let Some(hole) = offer.hole() {
        variables::offer(&mut offer, &hole);
        case_split::offer(&mut offer, &hole);
        introduce::offer(&mut offer, &hole);
        refine::offer(&mut offer, &hole);
    }
    missing_rules::offer(&mut offer);
    type_hole::offer(&mut offer);
    run::offer(&mut offer);
    wrap::offer(&mut offer);
    offer.actions
}

/// The edit that fills the hole of this name, or every hole if several share it.
pub fn fill(analysis: &Analysis, name: &str, text: &str) -> Option<Vec<TextEdit>> {
    let named = (0..analysis.holes().len())
        .filter(|&hole| analysis.holes()[hole].name == name.trim_start_matches('?'));
    let edits: Vec<_> =
        named.filter_map(|hole| fill_hole(analysis, hole, text)).collect();
    (!edits.is_empty()).then_some(edits)
}

pub fn fill_hole(analysis: &Analysis, hole: usize, text: &str) -> Option<TextEdit> {
    let file = parse(&format!("({text}\n )"));
    let level =
        file.items[0]
            .item
            .exprs
            .values()
            .rev()
            .find_map(|expr| match expr.kind {
                ExprKind::Parens(inner) => Some(file.items[0].item[inner].kind.level()),
                _ => None,
            });
    Some(
        analysis
            .expr_of_hole(hole)?
            .replaced_by(text.trim(), level.unwrap_or(Level::Open)),
    )
}

struct Offer<'a> {
    analysis: &'a Analysis,
    live: Option<Live<'a>>,
    range: TextRange,
    actions: Vec<Action>,
    checks_left: Cell<usize>,
}

/// An empty hole at the cursor.
struct Hole<'a> {
    index: usize,
    place: LocatedExpr<'a>,
    goal: Type,
}

impl<'a> Offer<'a> {
    fn hole(&self) -> Option<Hole<'a>> {
        let index = self.analysis.hole_at(self.range.start())?;
        let hole = &self.analysis.holes()[index].hole;
        (hole.kind != HoleKind::NonEmpty).then_some(Hole {
            index,
            place: self.analysis.expr_of_hole(index)?,
            goal: hole.ty.clone(),
        })
    }

    fn add(&mut self, title: String, kind: ActionKind, edits: Vec<TextEdit>) {
        if self.actions.iter().all(|known| known.edits != edits) {
            self.actions.push(Action {
                title: cut(&title, 110),
                kind,
                edits,
                command: None,
            });
        }
    }

    /// Offers a fill if it adds no error. Its lines are indented as the hole's is.
    fn fill(
        &mut self,
        hole: &Hole,
        text: &str,
        level: Level,
        preview: Option<String>,
    ) -> bool {
        let edit = hole.place.replaced_by(&self.laid_out(hole.place, text), level);
        let title = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_safe = self
            .errors_added(std::slice::from_ref(&edit))
            .is_some_and(|added| added <= 0);
        if is_safe {
            let preview =
                preview.map(|preview| format!("  ⇒ {preview}")).unwrap_or_default();
            self.add(
                format!("Fill with {}{preview}", cut(&title, 64)),
                ActionKind::Fill,
                vec![edit],
            );
        }
        is_safe
    }

    fn laid_out(&self, place: LocatedExpr, text: &str) -> String {
        let (start, whole) = (place.range().start(), self.analysis.text());
        let indentation = self.analysis.indentation(start);
        let starts_line = whole
            [self.analysis.lines.line_range(start).start().into()..start.into()]
            .trim()
            .is_empty();
        let deeper = if starts_line {
            ""
        } else if indentation.contains('\t') {
            "\t"
        } else {
            "  "
        };
        text.replace('\n', &format!("{}{indentation}{deeper}", line_break(whole)))
    }

    /// How many more errors the text has after edits within one item. None if there is no time to find out.
    fn errors_added(&self, edits: &[TextEdit]) -> Option<isize> {
        let program = &self.analysis.program;
        self.checks_left.set(
            self.checks_left
                .get()
                .checked_sub(program.items.len().min(ITEMS_RECHECKED / 6))?,
        );
        let start = edits.last()?.range.start();
        let host = self
            .analysis
            .hole_at(start)
            .map_or(program.item_at(start), |hole| self.analysis.holes()[hole].item);
        let range = edits
            .iter()
            .fold(program.items[host].range(), |range, edit| range.cover(edit.range));
        let shifted: Vec<_> = edits
            .iter()
            .map(|edit| TextEdit::new(edit.range - range.start(), &edit.text))
            .collect();
        let text = &self.analysis.text()[range];
        let (before, after) = (parse(text), parse(&TextEdit::apply_all(&shifted, text)));
        let items: Vec<_> =
            after.items.iter().map(|placed| placed.item.clone()).collect();
        Some(
            program.errors_added(host, &items) + after.problems.len() as isize
                - before.problems.len() as isize,
        )
    }
}
