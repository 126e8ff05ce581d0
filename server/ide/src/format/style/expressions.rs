//! The style of expressions.
//!
//! A *chain* is one form nested in itself that reads as a flat sequence:
//! `a + b - c`, `fun x -> fun y -> …`, or `if … else if …`. It is planned as
//! one group, so that it breaks at every link or at none.

use filbert_syntax::{
    Level, TextRange,
    ast::{BinaryOp, ExprId, ExprKind, Rule, Statement},
};

use super::Planner;
use crate::format::plan::{Indent, When, WordIndex};

/// How an expression can start on the line of what comes before it, although it
/// does not fit there whole.
#[derive(Clone, Copy)]
pub(super) struct Hug {
    /// The word after those that stay on the first line.
    pub end: WordIndex,
    /// When the closer after the expression, a bracket or `in`, starts a line.
    /// After a function's body it does; after another bracket it need not.
    pub closer_breaks: When,
}

impl Hug {
    /// The hug of a form in brackets, which leaves just its opener on the first
    /// line.
    pub fn of_brackets(opener: WordIndex) -> Self {
        Self { end: opener + 1, closer_breaks: When::Unhugged }
    }
}

impl Planner<'_> {
    /// Plans one expression, but not its children.
    pub(super) fn plan_expression(&mut self, id: ExprId) {
        let item = self.item;
        let range = item[id].range;
        if range.is_empty() || self.chained.contains(&range) {
            return;
        }

        let first = self.first_word(range);
        match &item[id].kind {
            ExprKind::Tuple(fields) => {
                self.plan_fields(range, fields, |id| item[id].range);

                // A function as the last argument starts on the line of the
                // call, as in `map(xs, fun x ->`.
                if let Some(last) = fields.last()
                    && matches!(item[last.value].kind, ExprKind::Fun(..))
                {
                    self.hug_in_brackets(first, last.value);
                }
            }
            ExprKind::List(elements) => {
                let elements: Vec<_> =
                    elements.iter().map(|&id| item[id].range).collect();
                self.plan_elements(range, &elements);
            }
            &ExprKind::Apply { function, argument } => {
                let opener = self.word_after(item[function].range);
                self.plan_argument(opener, argument);
            }
            // The first word is the projector's name, as in `^^probe(x)`.
            &ExprKind::Projector(_, inner) => self.plan_argument(first + 1, inner),
            &ExprKind::Parens(inner) => self.hug_in_brackets(first + 1, inner),
            ExprKind::Unary(..) => self.tighten(first + 1),
            &ExprKind::Project(owner, _) => {
                self.tighten_projection(range, item[owner].range)
            }
            // `f@<Int>`
            &ExprKind::TypeApply(function, _) => {
                let opener = self.word_after(item[function].range);
                self.tighten(opener);
                self.tighten(opener + 1);
                self.tighten(self.last_word(range));
            }
            &ExprKind::Binary { op, .. } => self.plan_operators(id, op),
            ExprKind::Fun(..) | ExprKind::Fix(..) | ExprKind::TypeFun(..) => {
                self.plan_functions(id)
            }
            ExprKind::If { .. } => self.plan_conditionals(id),
            ExprKind::Case { rules, .. } => self.plan_case(range, rules),
            ExprKind::Block(statements, tail) => {
                self.plan_block(range, statements, *tail)
            }
            ExprKind::Module(members) => self.plan_module(range, members),
            &ExprKind::Test { hint, condition } => self.plan_test(range, hint, condition),
            _ => {}
        }
    }

    /// Plans the brackets of a call, which follow the function with no space.
    fn plan_argument(&mut self, opener: WordIndex, argument: ExprId) {
        self.tighten(opener);
        self.hug_in_brackets(opener + 1, argument);
    }

    /// A chain of operators of one level breaks before each operator.
    fn plan_operators(&mut self, root: ExprId, root_op: BinaryOp) {
        let item = self.item;
        let group = self.add_group_for(item[root].range);
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if let ExprKind::Binary { op, op_range, left, right } = item[id].kind
                && are_one_chain(root_op, op)
            {
                self.chained.insert(item[id].range);
                self.allow_break_before(op_range, group, Indent::Hanging, When::Broken);
                pending.extend([left, right]);
            }
        }
    }

    /// A chain of functions breaks only before its final body.
    fn plan_functions(&mut self, root: ExprId) {
        let item = self.item;
        let group = self.add_group_for(item[root].range);
        let mut link = root;
        while let Some(body) = function_body(&item[link].kind) {
            self.chained.insert(item[link].range);
            link = body;
        }
        self.allow_break_before(item[link].range, group, Indent::Deeper, When::Broken);
    }

    /// A chain of `if`s breaks before each branch and each `else`.
    fn plan_conditionals(&mut self, root: ExprId) {
        let item = self.item;
        let group = self.add_group_for(item[root].range);
        let mut link = root;
        while let ExprKind::If { then, otherwise, .. } = item[link].kind {
            self.chained.insert(item[link].range);
            let branch = item[then].range;
            let else_keyword = self.word_after(branch);
            self.allow_break_before(branch, group, Indent::Deeper, When::Broken);
            self.plan.allow_break(else_keyword, group, Indent::Same, When::Broken);
            link = otherwise;
        }
        self.allow_break_before(item[link].range, group, Indent::Deeper, When::Broken);
    }

    /// A `case` breaks before each rule and before `end`, and always does if it
    /// has several rules. A rule that is too long breaks again before its body.
    fn plan_case(&mut self, range: TextRange, rules: &[Rule]) {
        let group = self.add_group_for(range);
        self.plan.groups[group].always_breaks = rules.len() > 1;
        for rule in rules {
            self.allow_break_before(rule.range, group, Indent::Same, When::Broken);

            let rule_group = self.add_group_for(rule.range);
            let body = self.item[rule.body].range;
            self.allow_break_before(body, rule_group, Indent::Deeper, When::Broken);
        }
        self.plan
            .allow_break(self.last_word(range), group, Indent::Same, When::Broken);
    }

    /// Each statement of a block has its own line, and so has the final
    /// expression.
    fn plan_block(&mut self, range: TextRange, statements: &[Statement], tail: ExprId) {
        let group = self.add_group_for(range);
        self.plan.groups[group].always_breaks = true;

        let later_statements = statements.iter().skip(1).map(|later| later.range);
        for part in later_statements.chain([self.item[tail].range]) {
            self.allow_break_before(part, group, Indent::Hanging, When::Broken);
        }
        for statement in statements {
            self.plan_statement(statement);
        }
    }

    fn plan_module(&mut self, range: TextRange, members: &[Statement]) {
        let starts: Vec<_> =
            members.iter().map(|member| self.first_word(member.range)).collect();
        self.plan_members(self.first_word(range), &starts);
        for member in members {
            self.plan_statement(member);
        }
    }

    /// `hint "…" test … end` breaks first before `test`, and then if need be
    /// around the condition.
    fn plan_test(&mut self, range: TextRange, hint: Option<ExprId>, condition: ExprId) {
        let first = self.first_word(range);
        let last = self.last_word(range);
        let keyword = hint.map_or(first, |hint| self.word_after(self.item[hint].range));
        if keyword > first {
            let with_hint = self.plan.add_group(first, last);
            self.plan.allow_break(keyword, with_hint, Indent::Same, When::Broken);
        }

        let group = self.plan.add_group(keyword, last);
        let condition = self.item[condition].range;
        self.allow_break_before(condition, group, Indent::Deeper, When::Broken);
        self.plan.allow_break(last, group, Indent::Same, When::Broken);
    }

    /// Lets brackets hug the last expression in them, if it can be hugged.
    /// `first` is the first word of the brackets' content.
    fn hug_in_brackets(&mut self, first: WordIndex, last_part: ExprId) {
        let closer = self.word_after(self.item[last_part].range);
        let Some(group) = self.brackets_around(first, closer) else { return };
        let Some(hug) = self.hug_of(last_part) else { return };
        self.plan.groups[group].hug_end = Some(hug.end);
        self.plan.allow_break(closer, group, Indent::Same, hug.closer_breaks);
    }

    /// How an expression can be hugged. Only functions and forms in brackets
    /// can be.
    pub(super) fn hug_of(&self, id: ExprId) -> Option<Hug> {
        let item = self.item;
        match item[id].kind {
            ExprKind::Fun(..) | ExprKind::TypeFun(..) => {
                let mut link = id;
                while let Some(body) = function_body(&item[link].kind) {
                    link = body;
                }
                let end = self.first_word(item[link].range);
                Some(Hug { end, closer_breaks: When::Broken })
            }
            ExprKind::List(_) | ExprKind::Parens(_) | ExprKind::Module(_) => {
                let opener = self.first_word(item[id].range);
                let can_break = self.bracket_groups.contains_key(&opener);
                can_break.then(|| Hug::of_brackets(opener))
            }
            _ => None,
        }
    }
}

/// Whether two operators are links of one chain. Comparisons share a level, but
/// `a < b == c` does not read as a sequence.
fn are_one_chain(one: BinaryOp, other: BinaryOp) -> bool {
    match one.level() {
        Level::Compare => one == other,
        level => level == other.level(),
    }
}

/// The body of a `fun`, a `fix` or a `typfun`.
fn function_body(kind: &ExprKind) -> Option<ExprId> {
    match *kind {
        ExprKind::Fun(_, body) | ExprKind::Fix(_, body) | ExprKind::TypeFun(_, body) => {
            Some(body)
        }
        _ => None,
    }
}
