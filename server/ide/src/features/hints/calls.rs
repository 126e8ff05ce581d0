//! The hints that show the selected call of each function.
//!
//! ```text
//! let sum = fun xs ->         «xs = [5, 6] ⇒ 11» «call 1 of 3, test on line 9»
//!   case xs
//!   | [] => 0
//!   | h :: t =>               «◀ h = 5, t = [6]»
//!     let rest = sum(t) in    «= 6»
//!     h + rest
//!   end
//! ```

use filbert_dynamics::{
    Value,
    calls::{bare, binders},
};
use filbert_statics::core::{Core, LocalKind, PatternId, PatternKind, TermId, TermKind};
use filbert_syntax::{TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

use super::{collector::HintCollector, items::is_literal};
use crate::{
    document::text::cut,
    features::calls::branches::{Branch, ShownBody, bodies_in},
    live::{
        Live,
        calls::{CallScope, Function, focus, wording},
        display::value_in_width,
    },
};

/// How many hints of `let`s and branches one line gets, however much is on it.
const MAX_PER_LINE: usize = 3;

/// The columns that a call's arguments and result get on a full line.
const HEADER_WIDTH: usize = 44;

/// The columns that they get on a full line that has another hint before them.
const SHARED_HEADER_WIDTH: usize = 24;

/// The columns of a rule's pattern, where it says which rule was taken.
const PATTERN_WIDTH: usize = 20;

/// The columns of the argument, and of the result, in a call's tooltip.
const TOOLTIP_WIDTH: usize = 400;

/// What stands between a call's arguments and its result.
const ARROW: &str = " ⇒ ";

impl HintCollector<'_> {
    /// Adds the hints of the selected call of each function in view, and those
    /// of the `let`s and branches in the items' own code.
    pub(super) fn add_calls(&mut self) {
        let bodies = bodies_in(self.live, self.view, is_telling);
        for (index, body) in bodies.iter().enumerate() {
            // The inner function of `fun a -> fun b -> …` speaks for both.
            let next = bodies.get(index + 1).and_then(|next| next.function);
            let is_spoken_for = |outer: &Function| {
                let inner = outer
                    .curried()
                    .filter(|inner| next.is_some_and(|it| it.id == inner.id));
                inner.is_some_and(|inner| self.start_together(*outer, inner))
            };
            if let Some(function) = body.function.filter(|it| !is_spoken_for(it)) {
                self.add_header(function, body);
            }

            let details = self.details(body);
            for of_line in
                details.chunk_by(|first, second| first.line_end == second.line_end)
            {
                for detail in of_line.iter().take(MAX_PER_LINE) {
                    self.add_detail(detail, of_line.len() == 1);
                }
            }
        }
    }

    fn start_together(&self, outer: Function, inner: Function) -> bool {
        let line =
            |function: Function| self.live.analysis.lines.line(function.range().start());
        line(outer) == line(inner)
    }

    /// Adds a call's arguments and result, and which call it is. A line that
    /// starts several functions shows only the first.
    fn add_header(&mut self, function: Function, body: &ShownBody) {
        let Live { analysis, outcome, .. } = self.live;
        let Some(end) = self.line_end_in_view(function.range().start()) else { return };
        if std::mem::replace(&mut self.line(end).has_call, true) {
            return;
        }

        // The function around it has said what the call is made for.
        let chain = self.curried_chain(function);
        let whole_position = wording::position_and_test(analysis, outcome, &body.call);
        let position = match chain[0].parent() {
            Some(_) => wording::position(outcome, &body.call),
            None => whole_position.clone() + &self.stray_note(body),
        };

        let result = body.call.record.result.as_ref();
        let print_result =
            |width| result.map_or("…".into(), |it| value_in_width(outcome, it, width));
        let call = wording::call_text(outcome, body.call.call(), TOOLTIP_WIDTH);
        let tooltip =
            format!("{call}{ARROW}{}\n{whole_position}", print_result(TOOLTIP_WIDTH));

        // The hints of a hole on this line have given the arguments.
        let line = *self.line(end);
        if !line.has_closures && !line.has_error {
            let least = if line.is_empty() { HEADER_WIDTH } else { SHARED_HEADER_WIDTH };
            let free = self.free_width(end).saturating_sub(position.width());
            let room = free.max(least).min(self.live.settings.width) - ARROW.width();

            // The result has a third of the room, and what the arguments leave.
            let kept_for_result = print_result(room / 3).width();
            let arguments = self.arguments(&chain, body, room - kept_for_result);
            let result =
                print_result(room.saturating_sub(arguments.width()).max(kept_for_result));
            self.add_whole(
                end,
                &format!("{arguments}{ARROW}{result}"),
                Some(tooltip.clone()),
            );
        }
        self.add_whole(end, &position, Some(tooltip));
    }

    /// Says where a call is from, if the focus is on a test that never calls its
    /// function. It could otherwise be taken for a call of that test.
    fn stray_note(&self, body: &ShownBody) -> String {
        let Live { analysis, outcome, .. } = self.live;
        let focus = focus::focus(self.live).ok().flatten();
        let is_stray = focus.is_some_and(|focus| {
            focus.item != body.call.item && outcome.calls().evaluates_test(focus.item)
        });
        if !is_stray || wording::test_at(outcome, &body.call.record.start).is_some() {
            return String::new();
        }
        let start = analysis.program.items[body.call.item].start;
        format!(", from line {}", analysis.lines.line(start) + 1)
    }

    /// A function, after those on its line whose whole body it is.
    fn curried_chain<'f>(&self, function: Function<'f>) -> Vec<Function<'f>> {
        let outer = |inner: &Function<'f>| {
            let parent = inner.parent()?;
            let is_body = parent.curried().is_some_and(|body| body.id == inner.id);
            (is_body && self.start_together(parent, *inner)).then_some(parent)
        };
        let mut chain: Vec<_> = std::iter::successors(Some(function), outer).collect();
        chain.reverse();
        chain
    }

    /// The parameters of a chain of functions with their values, or the whole
    /// argument if no parameter has a name.
    fn arguments(&self, chain: &[Function], body: &ShownBody, width: usize) -> String {
        let outcome = self.live.outcome;
        let scope = CallScope::of(outcome, body.call.clone());
        let variables = chain
            .iter()
            .flat_map(|it| wording::variables_of(outcome, it.item, it.parameter));
        let bindings: Vec<_> = variables
            .filter_map(|(name, local)| Some((name, scope.variable(local)?)))
            .collect();
        if bindings.is_empty() {
            return value_in_width(outcome, &body.call.call().argument, width);
        }
        wording::bindings_text(outcome, bindings, width)
    }

    /// What a call has to show on the lines in view, besides its header.
    fn details<'b>(&self, body: &'b ShownBody) -> Vec<Detail<'b>> {
        let outcome = self.live.outcome;
        let item = &outcome.program.items[body.item];
        let core = &*item.checked.core;
        let record = &body.call.record;
        let bindings = |pattern| {
            let variables = wording::variables_of(outcome, body.item, pattern);
            let bound = variables
                .filter_map(|(name, local)| Some((name, record.variable(local)?)));
            bound.filter(|(_, value)| !value.is_function()).collect::<Vec<_>>()
        };

        let mut details = Vec::new();
        let mut add = |offset, kind, bindings| {
            let line_end = self.line_end_in_view(offset);
            details.extend(line_end.map(|line_end| Detail {
                offset,
                line_end,
                kind,
                bindings,
            }));
        };
        let nesting = outcome.calls().nesting(body.item);
        let owned = nesting.terms_of(body.function.map(|function| function.id.term));
        for &term in owned.iter().filter(|&&term| is_telling(core, term)) {
            let branches = Branch::all_of(core, term);
            let taken =
                branches.iter().position(|branch| record.has_reached(branch.body));
            match (&core[term].kind, taken) {
                (&TermKind::Let { pattern, .. }, _) => {
                    let bound = bindings(pattern);
                    if !bound.is_empty() {
                        let is_variable =
                            matches!(core[pattern].kind, PatternKind::Bind(_));
                        add(
                            core[pattern].range.start() + item.start,
                            DetailKind::Let { is_variable },
                            bound,
                        );
                    }
                }
                (TermKind::Case { rules, .. }, Some(taken)) => {
                    let (pattern, _) = rules[taken];
                    let range = core[pattern].range + item.start;
                    let is_alone = self.is_alone_on_line(core, rules, taken, item.start);
                    let kind = DetailKind::Rule { pattern: (!is_alone).then_some(range) };
                    add(range.start(), kind, bindings(pattern));
                }
                (TermKind::If { .. }, Some(taken)) => {
                    // Of a chain of `else if`, only the last step is marked.
                    let branch = branches[taken].body;
                    let goes_on =
                        matches!(core[bare(core, branch)].kind, TermKind::If { .. });
                    if taken == 0 || !goes_on {
                        let keyword = if taken == 0 { "then" } else { "else" };
                        let offset =
                            self.keyword_before(core[branch].range.start() + item.start);
                        let line = &self.live.analysis.text()
                            [self.live.analysis.lines.line_range(offset)];
                        let has_both = line.contains("then") && line.contains("else");
                        add(
                            offset,
                            DetailKind::Keyword(has_both.then_some(keyword)),
                            Vec::new(),
                        );
                    }
                }
                _ => {}
            }
        }
        details.sort_by_key(|detail| detail.offset);
        details
    }

    /// Whether a rule is the only one of its `case` that starts on its line.
    fn is_alone_on_line(
        &self,
        core: &Core,
        rules: &[(PatternId, TermId)],
        index: usize,
        item_start: TextSize,
    ) -> bool {
        let line = |index: usize| {
            let (pattern, _) = rules.get(index)?;
            Some(
                self.live
                    .analysis
                    .lines
                    .line(core[*pattern].range.start() + item_start),
            )
        };
        line(index) != line(index + 1)
            && line(index) != index.checked_sub(1).and_then(line)
    }

    /// The end of the `then` or `else` before a branch that starts at `offset`.
    fn keyword_before(&self, offset: TextSize) -> TextSize {
        let before = &self.live.analysis.text()[..offset.into()];
        let keyword = before.trim_end_matches(|c: char| c.is_whitespace() || c == '(');
        if keyword.ends_with("then") || keyword.ends_with("else") {
            TextSize::of(keyword)
        } else {
            offset
        }
    }

    fn add_detail(&mut self, detail: &Detail, is_only: bool) {
        let Live { analysis, outcome, .. } = self.live;
        let end = detail.line_end;
        let line = *self.line(end);
        let mut bindings = detail.bindings.clone();
        bindings.retain(|(_, value)| !self.is_evident(end, value));

        // The hints of a hole on this line have given the variables.
        if line.has_closures {
            bindings.clear();
        }
        let room = self.room(end, 0);
        let text = |width| wording::bindings_text(outcome, bindings.clone(), width);

        let label = match (detail.kind, &bindings[..]) {
            (DetailKind::Let { .. }, []) => return,
            // The name goes without saying if nothing else is on the line.
            (DetailKind::Let { is_variable: true }, [(_, value)])
                if is_only && line.is_empty() =>
            {
                format!("= {}", self.print(value))
            }
            (DetailKind::Let { .. }, _) => text(room),
            (DetailKind::Rule { pattern: Some(pattern) }, []) => {
                format!(
                    "◀ {}",
                    wording::one_line(&analysis.text()[pattern], PATTERN_WIDTH)
                )
            }
            (DetailKind::Rule { pattern: None }, []) | (DetailKind::Keyword(None), _) => {
                "◀ taken".into()
            }
            (DetailKind::Rule { .. }, _) => format!("◀ {}", text(room.saturating_sub(2))),
            (DetailKind::Keyword(Some(keyword)), _) => format!("◀ {keyword}"),
        };

        // A line that is full has only its first detail.
        let label = cut(&label, room);
        let is_first = !std::mem::replace(&mut self.line(end).has_detail, true);
        if is_first || label.width() <= self.free_width(end) {
            self.add(end, &label, None);
        }
    }
}

/// A `let` or a branch of a selected call.
struct Detail<'a> {
    /// Where it is in the file.
    offset: TextSize,
    line_end: TextSize,
    kind: DetailKind,
    /// The variables that it binds, apart from functions.
    bindings: Vec<(&'static str, &'a Value)>,
}

#[derive(Clone, Copy)]
enum DetailKind {
    Let {
        is_variable: bool,
    },
    /// The rule that was taken. Its pattern is given if other rules share its
    /// line.
    Rule {
        pattern: Option<TextRange>,
    },
    /// The `then` or the `else` that was taken. It is given if its line has both.
    Keyword(Option<&'static str>),
}

/// Whether a term may get a hint: it is an `if`, a `case`, or a `let` of local
/// variables whose value is not there to be read.
fn is_telling(core: &Core, term: TermId) -> bool {
    match core[term].kind {
        TermKind::If { .. } | TermKind::Case { .. } => true,
        TermKind::Let { pattern, value, .. } => {
            let is_function = matches!(core[bare(core, value)].kind, TermKind::Fix(..));
            let mut locals =
                binders(core, pattern).into_iter().map(|(_, local)| &core[local]);
            let has_local = locals.any(|local| local.kind == LocalKind::Inner);
            !is_function && has_local && !is_literal(core, value)
        }
        _ => false,
    }
}
