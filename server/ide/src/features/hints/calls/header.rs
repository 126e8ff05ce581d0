//! The hints on a function's first line: the arguments and the result of its
//! selected call, and which call that is.

use unicode_width::UnicodeWidthStr;

use crate::{
    features::{calls::branches::ShownBody, hints::collector::HintCollector},
    live::{
        Live,
        calls::{CallScope, Function, focus, wording},
        display::value_in_width,
    },
};

/// The columns that a call's arguments and result get on a full line.
const HEADER_WIDTH: usize = 44;

/// The columns that they get on a full line that has another hint before them.
const SHARED_HEADER_WIDTH: usize = 24;

/// The columns that a result keeps, however many arguments there are.
const SHORT_RESULT_WIDTH: usize = 12;

/// The columns of the argument, and of the result, in a call's tooltip.
const TOOLTIP_WIDTH: usize = 400;

/// What stands between a call's arguments and its result.
const ARROW: &str = " ⇒ ";

impl HintCollector<'_> {
    /// Whether two functions are those of `fun a -> fun b -> …` on one line.
    /// The inner one's header then has the parameters of both.
    pub(super) fn shares_header(&self, outer: Function, inner: Function) -> bool {
        let line =
            |function: Function| self.live.analysis.lines.line(function.range().start());
        outer.curried().is_some_and(|body| body.id == inner.id)
            && line(outer) == line(inner)
    }

    /// Adds a call's arguments and result, and which call it is. A line that
    /// starts several functions shows only the first.
    pub(super) fn add_header(&mut self, function: Function, body: &ShownBody) {
        let Live { analysis, outcome, .. } = self.live;
        let Some(end) = self.line_end_in_view(function.range().start()) else { return };
        if self.line(end).has_call {
            return;
        }
        self.line(end).has_call = true;

        // The function around it has said what the call is made for, unless
        // another item made the closure.
        let chain = self.curried_chain(function);
        let whole_position = wording::position_and_test(analysis, outcome, &body.call);
        let position = match chain[0].parent() {
            Some(_) if body.call.call().maker != 0 => {
                wording::position(outcome, &body.call)
            }
            _ => whole_position.clone() + &self.stray_note(body),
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
            let mut least =
                if line.is_empty() { HEADER_WIDTH } else { SHARED_HEADER_WIDTH };

            // Many short arguments are worth a longer line.
            let whole = self.arguments(&chain, body, self.live.settings.width);
            if line.is_empty() && !whole.contains('…') {
                least = least.max(
                    whole.width()
                        + ARROW.width()
                        + print_result(SHORT_RESULT_WIDTH).width(),
                );
            }
            let free = self.free_width(end).saturating_sub(position.width());
            let room = free.max(least).min(self.live.settings.width) - ARROW.width();

            // The result has a quarter of the room, and what the arguments
            // leave.
            let kept_for_result =
                print_result((room / 4).max(SHORT_RESULT_WIDTH).min(room / 2)).width();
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

    /// Says where a call is from, if the focus is on a test that never calls
    /// its function. It could otherwise be taken for a call of that test.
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

    /// A function, after those that share its header.
    fn curried_chain<'f>(&self, function: Function<'f>) -> Vec<Function<'f>> {
        let outer = |&inner: &Function<'f>| {
            inner.parent().filter(|&outer| self.shares_header(outer, inner))
        };
        let mut chain: Vec<_> = std::iter::successors(Some(function), outer).collect();
        chain.reverse();
        chain
    }

    /// The parameters of a chain of functions with their values, or else the
    /// whole pattern with the whole argument.
    fn arguments(&self, chain: &[Function], body: &ShownBody, width: usize) -> String {
        let outcome = self.live.outcome;
        let scope = CallScope::of(outcome, body.call.clone());
        let variables = chain
            .iter()
            .flat_map(|it| wording::variables_of(outcome, it.item, it.parameter));
        let bindings: Vec<_> = variables
            .filter_map(|(name, local)| Some((name, scope.variable(local)?)))
            .collect();

        // The parts of an argument that is stuck would each repeat the pattern.
        let argument = &body.call.call().argument;
        if let [function] = chain
            && (bindings.is_empty() || (argument.is_stuck() && bindings.len() > 1))
        {
            let pattern = &self.live.analysis.text()[function.parameter_range()];
            let pattern = wording::one_line(pattern, width / 3);
            return wording::bindings_text(outcome, vec![(&pattern, argument)], width);
        }
        wording::bindings_text(outcome, bindings, width)
    }
}
