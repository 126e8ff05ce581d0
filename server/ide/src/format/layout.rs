//! The style: which tokens belong together, and where lines may break between them.

use filbert_syntax::{
    File, Level, PlacedItem, TextRange, TextSize, Token,
    ast::{
        BinaryOp, ExprId, ExprKind, Field, Item, ItemKind, PatKind, SignatureItem,
        Statement, StatementKind, TyId, TyKind,
    },
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::is_comment;

/// Tokens are numbered without the comments.
pub(super) struct Plan {
    /// One for each token, and one for the end of the file.
    pub gaps: Vec<Gap>,
    pub groups: Vec<Group>,
}

/// What comes before a token.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub is_tight: bool,
    /// It stays as written.
    pub is_frozen: bool,
    pub starts_item: bool,
    pub option: Option<Break>,
}

/// Tokens that go on one line if they fit.
#[derive(Default)]
pub(super) struct Group {
    pub first: usize,
    pub last: usize,
    pub is_forced: bool,
    /// If all before this token fits, it stays on the first line: `map(xs, fun x ->`.
    pub hug: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Break {
    pub group: usize,
    pub indent: Indent,
    pub when: When,
}

/// Counted from the line on which the group starts.
#[derive(Clone, Copy)]
pub(super) enum Indent {
    Same,
    Deeper,
    /// Deeper, unless the group starts its line.
    Hanging,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum When {
    Broken,
    Unhugged,
    /// Only if what follows does not fit.
    Full,
}

pub(super) fn plan(file: &File, tokens: &[Token], frozen: &[bool]) -> Plan {
    let words: Vec<_> = tokens
        .iter()
        .filter(|token| !is_comment(token))
        .map(|token| token.range)
        .collect();
    let gaps = vec![Gap { is_frozen: true, ..Gap::default() }; words.len() + 1];
    let mut plan = Plan { gaps, groups: Vec::new() };
    let mut follows_thawed = Some(0);
    for (placed, &is_frozen) in file.items.iter().zip(frozen) {
        let mut planner = Planner {
            plan: &mut plan,
            text: &file.text,
            words: &words,
            placed,
            item: &placed.item,
            brackets: FxHashMap::default(),
            absorbed: FxHashSet::default(),
        };
        let (first, end) = (planner.at(0.into()), planner.at(placed.range().len()));
        if !is_frozen && first < end {
            planner.item(first, end);
            plan.gaps[first] = Gap {
                is_frozen: follows_thawed != Some(first),
                starts_item: true,
                ..Gap::default()
            };
        }
        if first < end {
            follows_thawed = (!is_frozen).then_some(end);
        }
    }
    plan.gaps[words.len()] = Gap {
        is_frozen: follows_thawed != Some(words.len()),
        starts_item: true,
        ..Gap::default()
    };
    plan
}

struct Planner<'a> {
    plan: &'a mut Plan,
    text: &'a str,
    words: &'a [TextRange],
    placed: &'a PlacedItem,
    item: &'a Item,
    /// The group of each pair of brackets, by its opener.
    brackets: FxHashMap<usize, usize>,
    /// The later links of chains, which the first link has planned.
    absorbed: FxHashSet<TextRange>,
}

impl Planner<'_> {
    fn item(&mut self, first: usize, end: usize) {
        self.punctuation(first, end);
        if let ItemKind::Statement(statement) = &self.item.kind {
            self.statement(statement);
        }
        self.item.exprs.iter().rev().for_each(|(id, _)| self.expr(id));
        self.item.tys.iter().rev().for_each(|(id, _)| self.ty(id));
        for pat in self.item.pats.values() {
            match &pat.kind {
                PatKind::Tuple(fields) => {
                    self.fields(pat.range, fields, |id| self.item[id].range)
                }
                PatKind::List(elements) => self.elements(
                    pat.range,
                    Vec::from_iter(elements.iter().map(|&id| self.item[id].range)),
                ),
                &PatKind::Apply { head: left, .. } | &PatKind::Annotate(left, _) => {
                    self.tighten(self.after(self.item[left].range))
                }
                PatKind::Literal(_) | PatKind::Projector(..)
                    if self.after(pat.range) > self.start(pat.range) + 1 =>
                {
                    self.tighten(self.start(pat.range) + 1)
                }
                _ => {}
            }
        }
    }

    /// What needs no tree: brackets and commas.
    fn punctuation(&mut self, first: usize, end: usize) {
        let mut open = Vec::new();
        for index in first..end {
            let is_tight = matches!(self.word(index), ")" | "]" | "," | ";")
                || index > first && matches!(self.word(index - 1), "(" | "[");
            self.plan.gaps[index] = Gap { is_tight, ..Gap::default() };
            match self.word(index) {
                "(" | "[" | "{" | "{!" => open.push(index),
                ")" | "]" | "}" | "!}" => match open.pop() {
                    Some(opener) if index == opener + 1 => self.tighten(index),
                    Some(opener) if index > opener + 2 => {
                        let group = self.group(opener, index);
                        self.option(opener + 1, group, Indent::Deeper, When::Unhugged);
                        self.option(index, group, Indent::Same, When::Unhugged);
                        self.brackets.insert(opener, group);
                    }
                    _ => {}
                },
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let (first, last) =
            (self.start(statement.range), self.after(statement.range).saturating_sub(1));
        let (value, hug) = match statement.kind {
            StatementKind::Let { value, .. } | StatementKind::Module { value, .. } => {
                (self.item[value].range, self.hug(value))
            }
            StatementKind::Alias { ty, .. } => {
                let is_bracketed = matches!(
                    self.item[ty].kind,
                    TyKind::Parens(_) | TyKind::Signature(_)
                );
                (
                    self.item[ty].range,
                    is_bracketed
                        .then(|| (self.start(self.item[ty].range) + 1, When::Unhugged)),
                )
            }
            _ => return,
        };
        let group = self.group(first, last);
        self.plan.groups[group].hug = hug.map(|hug| hug.0);
        self.before(value, group, Indent::Deeper, When::Unhugged);
        if self.word(last) == "in" && last >= self.after(value) {
            self.option(last, group, Indent::Same, hug.map_or(When::Broken, |hug| hug.1));
        }
    }

    /// The end of the part of an expression that may share a line with what comes before it, and
    /// whether what comes after it then needs a line of its own.
    fn hug(&self, id: ExprId) -> Option<(usize, When)> {
        let range = self.item[id].range;
        match self.item[id].kind {
            ExprKind::Fun(..) | ExprKind::TypeFun(..) => {
                Some((self.start(self.item[self.body(id)].range), When::Broken))
            }
            ExprKind::List(_) | ExprKind::Parens(_) | ExprKind::Module(_)
                if self.brackets.contains_key(&self.start(range)) =>
            {
                Some((self.start(range) + 1, When::Unhugged))
            }
            _ => None,
        }
    }

    /// What follows a chain of `fun`s.
    fn body(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Fun(_, body)
        | ExprKind::Fix(_, body)
        | ExprKind::TypeFun(_, body) = self.item[id].kind
        {
            id = body;
        }
        id
    }

    fn expr(&mut self, id: ExprId) {
        let (item, range) = (self.item, self.item[id].range);
        if range.is_empty() || self.absorbed.contains(&range) {
            return;
        }
        let (first, last) = (self.start(range), self.after(range) - 1);
        match &item[id].kind {
            ExprKind::Tuple(fields) => {
                self.fields(range, fields, |id| item[id].range);
                fields
                    .last()
                    .filter(|field| matches!(item[field.value].kind, ExprKind::Fun(..)))
                    .inspect(|field| self.hug_in_brackets(first, field.value));
            }
            ExprKind::List(elements) => {
                self.elements(range, elements.iter().map(|&id| item[id].range).collect())
            }
            &ExprKind::Apply { function, argument } => {
                let opener = self.after(item[function].range);
                self.tighten(opener);
                self.hug_in_brackets(opener + 1, argument);
            }
            &ExprKind::Projector(_, inner) => {
                self.tighten(first + 1);
                self.hug_in_brackets(first + 2, inner);
            }
            &ExprKind::Parens(inner) => self.hug_in_brackets(first + 1, inner),
            ExprKind::Unary(..) => self.tighten(first + 1),
            &ExprKind::Project(owner, _) => (self.after(item[owner].range)..=last)
                .for_each(|index| self.tighten(index)),
            &ExprKind::TypeApply(function, _) => [
                self.after(item[function].range),
                self.after(item[function].range) + 1,
                last,
            ]
            .into_iter()
            .for_each(|index| self.tighten(index)),
            &ExprKind::Binary { op, .. } => self.operators(id, op),
            ExprKind::Fun(..) | ExprKind::Fix(..) | ExprKind::TypeFun(..) => {
                let mut link = id;
                while let ExprKind::Fun(_, body)
                | ExprKind::Fix(_, body)
                | ExprKind::TypeFun(_, body) = item[link].kind
                {
                    self.absorbed.insert(item[link].range);
                    link = body;
                }
                let group = self.group(first, last);
                self.before(item[link].range, group, Indent::Deeper, When::Broken);
            }
            ExprKind::If { .. } => self.conditional(id, first, last),
            ExprKind::Case { rules, .. } => {
                let group = self.group(first, last);
                self.plan.groups[group].is_forced = rules.len() > 1;
                for rule in rules {
                    self.before(rule.range, group, Indent::Same, When::Broken);
                    let own = self.group(
                        self.start(rule.range),
                        self.after(rule.range).saturating_sub(1),
                    );
                    self.before(item[rule.body].range, own, Indent::Deeper, When::Broken);
                }
                self.option(last, group, Indent::Same, When::Broken);
            }
            ExprKind::Block(statements, tail) => {
                let group = self.group(first, last);
                self.plan.groups[group].is_forced = true;
                let later = statements
                    .iter()
                    .skip(1)
                    .map(|statement| statement.range)
                    .chain([item[*tail].range]);
                later.for_each(|range| {
                    self.before(range, group, Indent::Hanging, When::Broken)
                });
                statements.iter().for_each(|statement| self.statement(statement));
            }
            ExprKind::Module(members) => {
                self.members(
                    first,
                    members.iter().map(|member| self.start(member.range)).collect(),
                );
                members.iter().for_each(|member| self.statement(member));
            }
            &ExprKind::Test { hint, condition } => {
                let keyword = hint.map_or(first, |hint| self.after(item[hint].range));
                if keyword > first {
                    let group = self.group(first, last);
                    self.option(keyword, group, Indent::Same, When::Broken);
                }
                let group = self.group(keyword, last);
                self.before(item[condition].range, group, Indent::Deeper, When::Broken);
                self.option(last, group, Indent::Same, When::Broken);
            }
            _ => {}
        }
    }

    fn conditional(&mut self, mut id: ExprId, first: usize, last: usize) {
        let (item, group) = (self.item, self.group(first, last));
        while let ExprKind::If { then, otherwise, .. } = item[id].kind {
            self.absorbed.insert(item[id].range);
            self.before(item[then].range, group, Indent::Deeper, When::Broken);
            self.option(self.after(item[then].range), group, Indent::Same, When::Broken);
            id = otherwise;
        }
        self.before(item[id].range, group, Indent::Deeper, When::Broken);
    }

    /// A chain of operators of one level breaks before each of them.
    fn operators(&mut self, root: ExprId, op: BinaryOp) {
        let (item, range) = (self.item, self.item[root].range);
        let (group, mut pending) =
            (self.group(self.start(range), self.after(range) - 1), vec![root]);
        let is_link = |other: BinaryOp| {
            other.level() == op.level() && (op.level() != Level::Compare || other == op)
        };
        while let Some(id) = pending.pop() {
            if let ExprKind::Binary { op, op_range, left, right } = item[id].kind
                && is_link(op)
            {
                self.absorbed.insert(item[id].range);
                self.before(op_range, group, Indent::Hanging, When::Broken);
                pending.extend([left, right]);
            }
        }
    }

    fn ty(&mut self, id: TyId) {
        let (item, range) = (self.item, self.item[id].range);
        if range.is_empty() {
            return;
        }
        let (first, last) = (self.start(range), self.after(range) - 1);
        match &item[id].kind {
            TyKind::Tuple(fields) => self.fields(range, fields, |id| item[id].range),
            &TyKind::Apply { head, .. } => self.tighten(self.after(item[head].range)),
            TyKind::Projector(..) => self.tighten(first + 1),
            &TyKind::Project(owner, _) => (self.after(item[owner].range)..=last)
                .for_each(|index| self.tighten(index)),
            TyKind::Sum(variants) => {
                let group = self.group(first, last);
                variants.iter().skip(1).for_each(|&variant| {
                    self.option(
                        self.start(item[variant].range) - 1,
                        group,
                        Indent::Hanging,
                        When::Broken,
                    )
                });
            }
            TyKind::Signature(members) => {
                let start = |member: &SignatureItem| match *member {
                    SignatureItem::Value(pat) => item[pat].range,
                    SignatureItem::Alias { binder, .. } => binder.range,
                };
                self.members(
                    first,
                    members.iter().map(|member| self.start(start(member)) - 1).collect(),
                );
            }
            _ => {}
        }
    }

    fn members(&mut self, opener: usize, starts: Vec<usize>) {
        let Some(&group) = self.brackets.get(&opener) else { return };
        self.plan.groups[group].is_forced = starts.len() > 1;
        starts
            .into_iter()
            .for_each(|start| self.option(start, group, Indent::Deeper, When::Broken));
    }

    fn fields<T: Copy>(
        &mut self,
        range: TextRange,
        fields: &[Field<T>],
        range_of: impl Fn(T) -> TextRange,
    ) {
        for label in fields.iter().filter_map(|field| field.label) {
            [0, 1]
                .into_iter()
                .for_each(|step| self.tighten(self.after(label.range) + step));
        }
        let parts = fields.iter().map(|field| {
            field.label.map_or(range_of(field.value), |label| {
                label.range.cover(range_of(field.value))
            })
        });
        if fields.len() > 1 {
            self.separate(self.start(range), self.after(range), parts.collect());
        }
    }

    fn elements(&mut self, range: TextRange, parts: Vec<TextRange>) {
        if parts.len() > 1 {
            self.separate(self.start(range) + 1, self.after(range) - 1, parts);
        }
    }

    /// One part to a line; or as many as fit, if there are many and each is a word.
    fn separate(&mut self, first: usize, end: usize, parts: Vec<TextRange>) {
        let is_word = |part: &TextRange| {
            self.after(*part) - self.start(*part) <= 2 && part.len() <= 12.into()
        };
        let when = if parts.len() > 4 && parts.iter().all(is_word) {
            When::Full
        } else {
            When::Unhugged
        };
        let (group, indent) = match self.brackets_around(first, end) {
            Some(group) => (group, Indent::Deeper),
            None => (self.group(first, end.saturating_sub(1)), Indent::Hanging),
        };
        parts
            .into_iter()
            .skip(1)
            .for_each(|part| self.before(part, group, indent, when));
    }

    /// Lets the last thing in brackets, whose content starts at `first`, hug the opener.
    fn hug_in_brackets(&mut self, first: usize, last_part: ExprId) {
        let Some((group, (until, closer))) = self
            .brackets_around(first, self.after(self.item[last_part].range))
            .zip(self.hug(last_part))
        else {
            return;
        };
        self.plan.groups[group].hug = Some(until);
        self.option(self.plan.groups[group].last, group, Indent::Same, closer);
    }

    fn brackets_around(&self, first: usize, end: usize) -> Option<usize> {
        self.brackets
            .get(&first.checked_sub(1)?)
            .copied()
            .filter(|&group| self.plan.groups[group].last == end)
    }

    fn group(&mut self, first: usize, last: usize) -> usize {
        self.plan
            .groups
            .push(Group { first, last: last.max(first), ..Group::default() });
        self.plan.groups.len() - 1
    }

    fn before(&mut self, part: TextRange, group: usize, indent: Indent, when: When) {
        if !part.is_empty() {
            self.option(self.start(part), group, indent, when);
        }
    }

    fn option(&mut self, token: usize, group: usize, indent: Indent, when: When) {
        if (self.plan.groups[group].first + 1..=self.plan.groups[group].last)
            .contains(&token)
        {
            self.plan.gaps[token].option = Some(Break { group, indent, when });
        }
    }

    fn tighten(&mut self, token: usize) {
        if token < self.at(self.placed.range().len()) {
            self.plan.gaps[token].is_tight = true;
        }
    }

    fn word(&self, token: usize) -> &str {
        self.words.get(token).map_or("", |&range| &self.text[range])
    }

    fn start(&self, range: TextRange) -> usize {
        self.at(range.start())
    }

    fn after(&self, range: TextRange) -> usize {
        self.at(range.end())
    }

    /// The first token at or after an offset in the item.
    fn at(&self, offset: TextSize) -> usize {
        self.words
            .partition_point(|word| word.start() < offset + self.placed.start)
    }
}
