//! The ways in which a guess may read one lexeme: take it, skip it, or supply
//! something before it.

use super::{
    clues,
    cost::{self, Cost, LineStart},
    form::{Role, Sort},
    guess::{Guess, History},
    lexeme::{
        ATOM, Lexeme, OPEN_COMMENT, OPERATOR, Quoting, starts_expression, starts_item,
    },
    liveness::Liveness,
    matcher::{Input, State, advance},
    patch::{Action, Edit},
    stack::{Frame, Frames},
};

/// How hard the search tries.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many guesses are kept.
    pub guesses: usize,
    /// How many delimiters are supplied at one place, other than the end.
    closers: usize,
    /// Whether [`clues`] are looked for, which is the dearest part.
    follows_clues: bool,
}

impl Effort {
    pub const THOROUGH: Self = Self { guesses: 32, closers: 24, follows_clues: true };
    pub const HASTY: Self = Self { guesses: 2, closers: 3, follows_clues: false };
}

/// A place in a region, and what all the guesses about the region share.
pub(super) struct Mover<'a> {
    lexemes: &'a [Lexeme<'a>],
    /// The index of the region's first lexeme.
    start: usize,
    /// The index of the lexeme being read.
    index: usize,
    effort: Effort,
    pub frames: Frames,
    pub history: History,
    liveness: Liveness<'a>,
}

impl<'a> Mover<'a> {
    pub fn new(lexemes: &'a [Lexeme<'a>], start: usize) -> Self {
        Self {
            lexemes,
            start,
            index: start,
            effort: Effort::THOROUGH,
            frames: Frames::default(),
            history: History::default(),
            liveness: Liveness::new(lexemes, start),
        }
    }

    /// The index of the next lexeme.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Reads the next lexeme. Adds to `out` each way in which one of `guesses`
    /// may do so, and that is at least one for each.
    pub fn read_lexeme(
        &mut self,
        guesses: &[Guess],
        effort: Effort,
        out: &mut Vec<Guess>,
    ) {
        self.effort = effort;
        for &guess in guesses {
            self.branch(guess, out);
        }
        self.index += 1;
    }

    /// Closes whatever `guess` has left open at the end of the text.
    pub fn finish(&mut self, mut guess: Guess) -> Guess {
        self.end_quote(&mut guess);
        while let Some(closed) = self.with_closer(guess) {
            guess = closed;
        }
        guess
    }

    /// Adds each way in which `guess` may read the lexeme.
    fn branch(&mut self, mut guess: Guess, out: &mut Vec<Guess>) {
        let lexeme = self.lexemes[self.index];
        guess.is_on_new_line |= lexeme.line == self.index;
        if lexeme.follows_quote() {
            if guess.is_in_quote {
                out.push(self.take_in_quote(guess));
            }
            guess.cost += cost::UNQUOTED_TOKEN;
        }
        self.end_quote(&mut guess);
        if lexeme.symbol == OPEN_COMMENT {
            out.push(self.with_open_quote(guess));
            return;
        }

        let tile = self.frames.top(guess.state.stack);
        let plain = self.take(guess);
        if let Some(plain) = plain {
            out.push(plain);
            out.extend(
                cost_of_needless_skip(&lexeme, tile).map(|cost| self.skip(guess, cost)),
            );
        } else {
            out.push(self.skip(guess, cost::of_stray(lexeme.symbol)));
            out.extend(self.take_after_joint(guess));
        }

        let is_flawed = plain.is_none_or(|plain| plain.cost > guess.cost);
        if is_flawed || tile.is_some_and(|tile| self.may_be_outside(guess, tile)) {
            self.supply_closers(guess, out);
        }
        if self.effort.follows_clues {
            self.follow_clues(guess, out);
        }
    }

    /// Adds the guesses that an opener is missing before the lexeme, that the
    /// lexeme is only the start of a delimiter, or that it is meant as a name.
    fn follow_clues(&mut self, guess: Guess, out: &mut Vec<Guess>) {
        for opener in clues::lost_openers(self.lexemes, self.index) {
            out.extend(self.take_after_opener(guess, opener));
        }
        if let Some(opener) = clues::shortened_opener(self.lexemes, self.index) {
            out.extend(self.take_completed(guess, opener));
        }
        if let Some(delimiter) = self.shortened_delimiter(guess.state) {
            out.extend(self.take_completed(guess, delimiter));
        }
        out.extend(self.take_keyword_as_name(guess));
    }

    /// `guess` once it has taken the lexeme as a variable, if that is a keyword
    /// which seems to be meant as one.
    fn take_keyword_as_name(&mut self, mut guess: Guess) -> Option<Guess> {
        if guess.state.is_after_operand() {
            return None;
        }
        let symbol = self.lexemes[self.index].symbol;
        if guess
            .bound_keyword
            .is_some_and(|bound| self.lexemes[bound].symbol == symbol)
        {
            guess.cost += cost::KEYWORD_USED;
        } else if self.is_in_pattern(guess.state)
            && clues::is_keyword_in_place_of_name(self.lexemes, self.index)
        {
            guess.cost += cost::KEYWORD_BOUND;
            guess.bound_keyword = Some(self.index);
        } else {
            return None;
        }

        let input = self.input(ATOM, guess.is_on_new_line);
        let mut guess = self.take_input(guess, input)?;
        self.record(&mut guess, Action::Unreserve);
        guess.follows_edit = false;
        Some(guess)
    }

    /// The delimiter that may come in `state`, and that the lexeme is the start
    /// of.
    fn shortened_delimiter(&self, state: State) -> Option<&'static str> {
        let tile = self.frames.top(state.stack).filter(|_| state.is_after_operand())?;
        let is_in_type = state.context.in_annotation && tile.sort() == Sort::Pattern;
        let arrow = is_in_type.then_some("->");
        let mut delimiters = [tile.awaited()].into_iter().chain(arrow);
        delimiters.find(|delimiter| self.lexemes[self.index].is_stub_of(delimiter))
    }

    /// `guess` once it has taken the lexeme as the whole of `delimiter`.
    fn take_completed(&mut self, guess: Guess, delimiter: &'static str) -> Option<Guess> {
        let input = self.input(delimiter, guess.is_on_new_line);
        let mut guess = self.take_input(guess, input)?;
        guess.cost += cost::STUB;
        self.record(&mut guess, Action::Complete(delimiter));
        Some(guess)
    }

    /// Whether the lexeme may belong after `tile`, although it fits inside.
    fn may_be_outside(&self, guess: Guess, tile: Frame) -> bool {
        let lexeme = &self.lexemes[self.index];
        let next_indent = if guess.is_on_new_line {
            Some(lexeme.indent)
        } else {
            clues::indent_after_separator(self.lexemes, self.index)
        };

        // In `let (a = 1`, the `=` makes a label but was meant for the `let`.
        let is_in_pattern =
            tile.form.role == Role::Operand && tile.sort() == Sort::Pattern;
        next_indent.is_some_and(|indent| indent <= tile.indent)
            || (is_in_pattern && lexeme.symbol == "=")
    }

    /// `guess` once it has taken the lexeme, if it can.
    fn take(&mut self, guess: Guess) -> Option<Guess> {
        let lexeme = self.lexemes[self.index];
        let input = self.input(lexeme.symbol, guess.is_on_new_line);
        let mut guess = self.take_input(guess, input)?;
        guess.follows_edit = false;
        match lexeme.quoting {
            Quoting::Opens { .. } => Some(self.with_open_quote(guess)),
            Quoting::Outside | Quoting::Follows => Some(guess),
        }
    }

    /// `guess` once its open quote has taken the lexeme.
    fn take_in_quote(&self, mut guess: Guess) -> Guess {
        let may_bind = self.is_in_pattern(guess.state)
            || matches!(self.lexemes[self.index - 1].symbol, "let" | "fun");
        if may_bind && clues::recurs(self.lexemes, self.index) {
            guess.cost += cost::LOST_VARIABLE;
        }
        guess
    }

    /// `guess` once it has taken `input` where the lexeme stands, if it can.
    fn take_input(&mut self, mut guess: Guess, input: Input) -> Option<Guess> {
        let state = self.with_outdent_allowed(guess.state, input);
        let mut found = advance(&mut self.frames, state, input)?;

        // Where the text was edited, an operand is as likely to be missing as
        // not.
        found.lacks_operand &= !guess.follows_edit;
        guess.cost += cost::of_flaws(&found, input);
        if self.misapplies_pattern(guess.state, input) {
            guess.cost += cost::MISAPPLIED_PATTERN;
        }
        if input.starts_line && self.index > self.start {
            let previous = &self.lexemes[self.index - 1];
            let line_start = LineStart {
                input,
                previous,
                previous_start: self.lexemes[previous.line].symbol,
                inside: self.frames.top(guess.state.stack),
                closed_indent: guess.closed_indent,
                is_after_operand: guess.state.is_after_operand(),
            };
            guess.cost += line_start.cost(&found);
        }

        if let Some(tile) = found.continued
            && input.symbol != "|"
            && self.loses_variable(tile)
        {
            guess.cost += cost::LOST_VARIABLE;
        }

        let closed = found.continued.filter(Frame::is_ending_definition);
        guess.closed_indent = closed.map(|tile| tile.indent);
        guess.is_on_new_line = false;
        guess.state = found.state;
        Some(guess)
    }

    /// `state`, with its innermost tile moved left to where `input` starts a
    /// line in it. A tile that is laid out oddly thus pays for that only once.
    fn with_outdent_allowed(&mut self, mut state: State, input: Input) -> State {
        if let Some(mut tile) = self.frames.top(state.stack)
            && input.starts_line
            && input.indent < tile.indent
            && starts_expression(input.symbol)
        {
            tile.indent = input.indent;
            state.stack = self.frames.push(tile);
        }
        state
    }

    /// Whether `input` is the `(` of a pattern such as `x(y)`, which means
    /// something only straight after a `let`.
    fn misapplies_pattern(&self, state: State, input: Input) -> bool {
        let Some(tile) = self.frames.top(state.stack) else { return false };
        let follows_no_constructor = || {
            let previous = &self.lexemes[self.index - 1];
            previous.variable.is_some() || previous.symbol == ")"
        };
        input.symbol == "("
            && state.is_after_operand()
            && self.is_in_pattern(state)
            && follows_no_constructor()
            && !(tile.awaited() == "=" && tile.opener + 2 >= self.index)
    }

    /// `guess` with the lexeme left out of the text.
    fn skip(&mut self, mut guess: Guess, cost: Cost) -> Guess {
        guess.cost += cost;
        self.record(&mut guess, Action::Skip);

        // A stray token often stands where a closer was meant. An opener does
        // not.
        guess.follows_edit = !starts_expression(self.lexemes[self.index].symbol);
        guess
    }

    /// Adds the guesses that one or more delimiters are missing before the
    /// lexeme.
    fn supply_closers(&mut self, mut guess: Guess, out: &mut Vec<Guess>) {
        for _ in 0..self.effort.closers {
            let Some(closed) = self.with_closer(guess) else { return };
            guess = closed;
            self.end_cell(&mut guess);

            // A comma that is left with no brackets would make a tuple of all
            // that follows.
            let tile = self.frames.top(guess.state.stack);
            let is_in_brackets = tile.is_some_and(|tile| tile.is_bracket());
            if self.lexemes[self.index].symbol == "," && !is_in_brackets {
                continue;
            }
            out.extend(self.take(guess).or_else(|| self.take_after_joint(guess)));
        }
    }

    /// `guess` with the delimiter that its innermost tile awaits, if it has an
    /// open tile.
    fn with_closer(&mut self, mut guess: Guess) -> Option<Guess> {
        let tile = self.frames.top(guess.state.stack)?;
        guess.cost += if guess.follows_edit {
            cost::FURTHER_CLOSER
        } else {
            cost::of_closer(self.lexemes, self.index)
        };

        // Where an operand may stand, the `test` of a `hint` would open a tile
        // of its own.
        if tile.awaited() == "test" && !guess.state.is_after_operand() {
            self.append(&mut guess, ATOM)?;
        }
        self.append(&mut guess, tile.awaited())?;

        if tile.awaits_closer() && !matches!(tile.form.role, Role::Head | Role::Rule) {
            guess.closed_indent = Some(tile.indent);
        }
        if self.loses_variable(tile) {
            guess.cost += cost::LOST_VARIABLE;
            guess.has_lost_variable = true;
        }
        Some(guess)
    }

    /// Supplies a `;` if `guess` has just closed the last tile of a cell, and
    /// the lexeme looks like the start of the next item.
    fn end_cell(&mut self, guess: &mut Guess) {
        let lexeme = &self.lexemes[self.index];
        let starts_next_item = guess.is_on_new_line
            && lexeme.indent == 0
            && starts_expression(lexeme.symbol);
        let is_in_cell = guess.state.stack.is_none()
            && (!guess.state.is_at_rest() || guess.state.context.in_body);
        if starts_next_item && is_in_cell {
            self.append(guess, ";");
        }
    }

    /// `guess` once it has taken a definition as part of an expression that
    /// lacks an operator before it.
    fn take_after_joint(&mut self, mut guess: Guess) -> Option<Guess> {
        if !starts_item(self.lexemes[self.index].symbol) {
            return None;
        }
        guess.cost += cost::JOINT;
        self.append(&mut guess, OPERATOR)?;
        self.take(guess)
    }

    /// `guess` once it has taken `opener` and then the lexeme, if it can.
    fn take_after_opener(&mut self, guess: Guess, opener: &'static str) -> Option<Guess> {
        // A deleted keyword leaves the blank that followed it.
        let mut input = self.input(opener, guess.is_on_new_line);
        input.indent = input.indent.saturating_sub(input.starts_line.into());

        let mut guess = self.take_input(guess, input)?;
        guess.cost += cost::of_opener(&self.lexemes[self.index], self.index);
        self.record(&mut guess, Action::Prepend(opener));
        self.take(guess)
    }

    /// Adds `symbol` after the code before the lexeme, if it matches there.
    fn append(&mut self, guess: &mut Guess, symbol: &'static str) -> Option<()> {
        let input = self.input(symbol, false);
        guess.state = advance(&mut self.frames, guess.state, input)?.state;
        self.record(guess, Action::Append(symbol));
        Some(())
    }

    /// `guess` inside the quote that the lexeme opens.
    fn with_open_quote(&self, guess: Guess) -> Guess {
        Guess {
            is_in_quote: true,
            last_defect: Some(self.index),
            ..guess
        }
    }

    fn end_quote(&mut self, guess: &mut Guess) {
        if guess.is_in_quote {
            guess.is_in_quote = false;
            self.record(guess, Action::EndQuote);

            // A string that runs to the end of its line is where typing has
            // stopped. A comment that does so may well have hidden the closers.
            let is_cut = self.lexemes.get(self.index).is_some_and(Lexeme::follows_quote);
            let is_string = || {
                let mut earlier = self.lexemes[..self.index].iter().rev();
                earlier
                    .find(|it| !it.follows_quote())
                    .is_some_and(|it| it.symbol == ATOM)
            };
            guess.follows_edit = !is_cut && is_string();
        }
    }

    fn record(&mut self, guess: &mut Guess, action: Action) {
        self.history.record(guess, Edit { index: self.index, action });
    }

    /// Whether ending the current segment of `tile` here would lose a variable
    /// that is about to be used.
    fn loses_variable(&mut self, tile: Frame) -> bool {
        matches!(tile.sort(), Sort::Expression | Sort::Members)
            && self.effort.follows_clues
            && self.liveness.is_needed(tile, self.index)
    }

    fn is_in_pattern(&self, state: State) -> bool {
        let sort = self.frames.top(state.stack).map(|tile| tile.sort());
        matches!(sort, Some(Sort::Pattern | Sort::Parameter))
    }

    fn input<'s>(&self, symbol: &'s str, starts_line: bool) -> Input<'s> {
        let indent = self.lexemes.get(self.index).map_or(0, |lexeme| lexeme.indent);
        Input { symbol, index: self.index, starts_line, indent }
    }
}

/// The cost of skipping `lexeme` although it can be taken inside `tile`, if
/// there is any reason to think that it is stray.
fn cost_of_needless_skip(lexeme: &Lexeme, tile: Option<Frame>) -> Option<Cost> {
    // A closer on a line that is indented as part of its tile may have been
    // meant for another, whose opener is lost.
    let is_indented = tile.is_some_and(|tile| lexeme.indent > tile.indent);
    match lexeme.symbol {
        "in" | "end" | "}" | ")" | "]" if is_indented => Some(cost::EARLY_CLOSER),
        "(" | "[" | "{" => Some(cost::STRAY_BRACKET),
        _ if lexeme.is_quote_mark() => Some(cost::STRAY_QUOTE),
        _ => None,
    }
}
