//! Matches delimiters one symbol at a time, as the grammar does.
//!
//! tree-sitter cannot be asked what would happen if the text were different, so
//! the search asks this small copy of it. The copy supplies operands and
//! operators as the scanner does, but refuses a symbol where the scanner would
//! supply a delimiter or find a stray. A test keeps the two in step.

use super::{
    form::{self, EXPRESSION_MEMBER, Form, RULE, Role, Sort, TYPE_ARGUMENTS},
    lexeme::{ATOM, OPERATOR, starts_expression, starts_item},
    stack::{Context, Frame, Frames, Stack},
};

/// All that the matcher knows of the text that it has read.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub stack: Stack,
    pub context: Context,
    pub place: Place,
}

/// Where the matcher is among the operands and operators of a segment.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Place {
    /// At the start of a segment or a field, or after a statement.
    #[default]
    Start,
    BeforeOperand,
    AfterDot,
    /// After the `-` of a pattern, which cannot have two.
    AfterSign,
    /// After an atom at the start, which an `=` would make a label.
    AfterLabel,
    AfterOperand,
}

/// A symbol to match, whether the text has it or the search has made it up.
#[derive(Clone, Copy)]
pub(super) struct Input<'t> {
    pub symbol: &'t str,
    /// The index of its lexeme, or of the lexeme that it is put before.
    pub index: usize,
    pub starts_line: bool,
    /// How far its line is indented.
    pub indent: usize,
}

/// How a symbol was matched.
#[derive(Clone, Copy, Default)]
pub(super) struct Match {
    /// The state after the symbol.
    pub state: State,
    /// The tile of which the symbol is a later delimiter, or starts a rule.
    pub continued: Option<Frame>,
    pub lacks_operand: bool,
    pub lacks_operator: bool,
    /// Whether the symbol is an `=` after something that is hardly a label.
    pub is_misplaced_equals: bool,
    /// Whether the symbol is a comma that ends a body, and is not in brackets.
    pub is_comma_after_body: bool,
}

/// Matches one symbol after `state`, unless no open tile can take it there.
pub(super) fn advance(frames: &mut Frames, state: State, input: Input) -> Option<Match> {
    let found = Match { state, ..Match::default() };
    let mut matcher = Matcher { frames, input, found };
    matcher.take().then_some(matcher.found)
}

impl State {
    /// Whether the matcher takes from here what it takes at the start of a
    /// text.
    pub fn is_at_rest(&self) -> bool {
        self.stack.is_none() && self.place == Place::Start
    }

    pub fn is_after_operand(&self) -> bool {
        matches!(self.place, Place::AfterLabel | Place::AfterOperand)
    }
}

/// The matching of one symbol. Each `take` method says whether it took the
/// symbol.
struct Matcher<'a> {
    frames: &'a mut Frames,
    input: Input<'a>,
    found: Match,
}

impl Matcher<'_> {
    fn take(&mut self) -> bool {
        if self.input.symbol == "hide" && !self.may_start_filter() {
            self.input.symbol = ATOM;
        }
        match self.segment_sort() {
            Sort::Members | Sort::Declarations if self.take_between_members() => true,
            Sort::Declarations => false,
            Sort::Members => {
                self.open(&EXPRESSION_MEMBER);
                self.take()
            }
            _ if self.found.state.is_after_operand() => self.take_after_operand(),
            _ if self.take_operand() => true,
            _ => {
                // Brackets may be empty.
                let is_empty = self.found.state.place == Place::Start
                    && matches!(self.input.symbol, ")" | "]");
                self.found.lacks_operand = !is_empty;
                self.take_after_operand()
            }
        }
    }

    fn take_between_members(&mut self) -> bool {
        matches!(self.input.symbol, ";" | "in")
            || self.take_delimiter()
            || self.take_opener(self.segment_sort())
    }

    fn take_operand(&mut self) -> bool {
        let State { context, place, .. } = self.found.state;
        let sort = if context.in_annotation { Sort::Type } else { self.segment_sort() };
        match (sort, self.input.symbol) {
            (_, ATOM) if place == Place::Start => self.move_to(Place::AfterLabel),
            (_, ATOM) => self.move_to(Place::AfterOperand),
            _ if place == Place::AfterDot => false,
            (Sort::Expression, "-" | "!") | (Sort::Type, "+") => {
                self.move_to(Place::BeforeOperand)
            }
            (Sort::Pattern | Sort::Parameter, "-") => {
                place != Place::AfterSign && self.move_to(Place::AfterSign)
            }
            (Sort::Pattern, "rec") if place == Place::Start && self.awaits("=") => {
                self.move_to(Place::BeforeOperand)
            }
            _ => self.take_opener(sort),
        }
    }

    fn take_after_operand(&mut self) -> bool {
        if self.found.state.context.in_annotation && self.take_in_annotation() {
            return true;
        }
        self.found.state.context.in_annotation = false;
        if self.take_delimiter() {
            return true;
        }

        let sort = self.segment_sort();
        match (sort, self.input.symbol) {
            (_, "(") => self.take_opener(sort),
            (Sort::Binder, _) => false,
            (Sort::Expression | Sort::Type, ".") => self.move_to(Place::AfterDot),
            (Sort::Expression | Sort::Pattern | Sort::Parameter, ":") => {
                self.found.state.context.in_annotation = true;
                self.move_to(Place::BeforeOperand)
            }
            (Sort::Expression, _) => self.take_in_expression(),
            // The pattern of a declaration has no labels.
            (Sort::Pattern, "=") if self.awaits(";") => false,
            (Sort::Pattern, "=") if self.awaits("=>") => {
                self.found.is_misplaced_equals = true;
                self.move_to(Place::BeforeOperand)
            }
            (Sort::Pattern | Sort::Parameter, "::")
            | (Sort::Type, OPERATOR | "+" | "-" | ">" | "->" | "...")
            | (_, "," | "=") => self.move_to(Place::BeforeOperand),
            (_, ATOM | "[") if !self.input.starts_line => self.take_neighbour(),
            _ => false,
        }
    }

    /// Takes a symbol that continues the type after a colon.
    fn take_in_annotation(&mut self) -> bool {
        match (self.segment_sort(), self.input.symbol) {
            (_, "(") => self.take_opener(Sort::Type),
            (_, ".") => self.move_to(Place::AfterDot),
            (Sort::Expression | Sort::Pattern, "->")
            | (Sort::Pattern | Sort::Parameter, "+" | "...") => {
                self.move_to(Place::BeforeOperand)
            }
            _ => false,
        }
    }

    /// Takes a symbol after an operand of an expression.
    fn take_in_expression(&mut self) -> bool {
        let State { stack, context, place } = self.found.state;
        let top = self.frames.top(stack);
        match self.input.symbol {
            OPERATOR | "+" | "-" | ">" | "::" | "..." => {
                self.move_to(Place::BeforeOperand)
            }
            ";" => {
                self.found.state.context.in_body &= top.is_some();
                self.move_to(Place::Start)
            }
            "," => {
                let is_in_brackets = top.is_some_and(|tile| tile.is_bracket());
                self.found.is_comma_after_body = context.in_body && !is_in_brackets;
                self.found.state.context.in_body = false;
                self.move_to(Place::Start)
            }
            "=" => {
                let may_be_label = matches!(place, Place::Start | Place::AfterLabel);
                self.found.is_misplaced_equals = context.in_body || !may_be_label;
                self.move_to(Place::Start)
            }
            "@<" => self.open(&TYPE_ARGUMENTS),
            "|" => top.is_some_and(|tile| tile.form.has_rules && self.open_rule(tile)),
            // Here the scanner would rather end the definition.
            symbol if starts_item(symbol) && (self.awaits("in") || self.awaits(";")) => {
                false
            }
            symbol => starts_expression(symbol) && self.take_neighbour(),
        }
    }

    /// Takes an operand that follows another with no operator between them.
    fn take_neighbour(&mut self) -> bool {
        self.found.lacks_operator = true;
        self.move_to(Place::BeforeOperand);
        self.take_operand()
    }

    fn take_opener(&mut self, sort: Sort) -> bool {
        form::opened_by(self.input.symbol, sort).is_some_and(|form| self.open(form))
    }

    /// Takes the delimiter that the innermost tile awaits.
    fn take_delimiter(&mut self) -> bool {
        let Some(top) = self.frames.top(self.found.state.stack) else { return false };
        let symbol = self.input.symbol;
        let also_ends_member = top.awaited() == ";" && matches!(symbol, "in" | "}");
        if symbol != top.awaited() && !also_ends_member {
            return false;
        }

        self.found.continued = Some(top);
        if top.awaits_closer() {
            self.leave(top);
        } else {
            self.enter(top.advanced(self.input.index));
        }

        // A `}` ends the module as well as its last member.
        if also_ends_member && symbol == "}" {
            return self.take_delimiter();
        }
        true
    }

    /// Opens a tile, and says that the symbol is taken.
    fn open(&mut self, form: &'static Form) -> bool {
        let State { stack, context, .. } = self.found.state;
        let Input { index, indent, .. } = self.input;
        self.enter(Frame::new(form, index, indent, stack, context));
        true
    }

    /// Opens a rule of `case`, and says that the symbol is taken.
    fn open_rule(&mut self, mut case: Frame) -> bool {
        self.found.continued = Some(case);

        // Once a rule has stood left of its `case`, the others may too.
        if self.input.starts_line && self.input.indent < case.indent {
            case.indent = self.input.indent;
            self.found.state.stack = self.frames.push(case);
        }
        self.open(&RULE)
    }

    /// Starts the segment of `frame` that is next.
    fn enter(&mut self, frame: Frame) {
        self.found.state = State { stack: self.frames.push(frame), ..State::default() };
    }

    /// Returns to the segment around `frame`, which is now closed.
    fn leave(&mut self, frame: Frame) {
        let mut context = frame.outer_context;
        let place = match frame.form.role {
            Role::Operand => Place::AfterOperand,
            Role::Statement | Role::Member => Place::Start,
            Role::Rule => {
                context.in_body = false;
                Place::Start
            }
            Role::Head => {
                context.in_body |= !context.in_annotation;
                Place::BeforeOperand
            }
        };
        self.found.state = State { stack: frame.outer, context, place };
    }

    /// Moves within the segment, and says that the symbol is taken.
    fn move_to(&mut self, place: Place) -> bool {
        self.found.state.place = place;
        true
    }

    /// Whether an expression may start here, if need be after a missing
    /// operator.
    fn may_start_filter(&self) -> bool {
        let state = self.found.state;
        let awaits_type = state.context.in_annotation && !state.is_after_operand();
        matches!(self.segment_sort(), Sort::Expression | Sort::Members)
            && state.place != Place::AfterDot
            && !awaits_type
    }

    fn segment_sort(&self) -> Sort {
        let top = self.frames.top(self.found.state.stack);
        top.map_or(Sort::Expression, |frame| frame.sort())
    }

    /// Whether `delimiter` would end the innermost segment.
    fn awaits(&self, delimiter: &str) -> bool {
        let top = self.frames.top(self.found.state.stack);
        top.is_some_and(|frame| frame.awaited() == delimiter)
    }
}
