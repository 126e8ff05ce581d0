//! Places: the expressions and the variables that have values in a call.

use filbert_dynamics::{
    Outcome, Value,
    calls::{Node, Record, Samples, Traced, Wanted, own_value, sampled_term},
};
use filbert_statics::{
    ExprTerm, Type,
    core::{LocalKind, PatternKind, TermKind},
};
use filbert_syntax::{TextRange, TextSize, ast::ExprKind};
use std::rc::Rc;

use crate::document::{Analysis, LocatedExpr};

/// An expression, or a variable in the pattern that binds it.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    /// The index of the item that it is in.
    pub item: usize,
    /// What a twin reports its values as.
    pub node: Node,
    /// Its range in the file.
    pub range: TextRange,
    pub ty: &'a Type,
    /// The term that it became, if it is an expression.
    expr: Option<ExprTerm>,
}

impl<'a> Place<'a> {
    /// The innermost place that holds a range, which may be a cursor.
    pub fn holding(analysis: &'a Analysis, range: TextRange) -> Option<Self> {
        let of_expr = || analysis.exprs_around(range).into_iter().find_map(Self::of_expr);
        Self::of_variable(analysis, range).or_else(of_expr)
    }

    /// The place of an expression. The name in a call of a built-in is none.
    pub fn of_expr(expr: LocatedExpr<'a>) -> Option<Self> {
        let checked = expr.checked();
        let elaborated = *checked.terms.get(expr.id)?;
        Some(Self {
            item: expr.item,
            node: Node::Term(sampled_term(&checked.core, elaborated.term)),
            expr: Some(elaborated),
            range: expr.range(),
            ty: &expr.info().actual,
        })
    }

    /// The call whose function is named at a cursor. That is where people point
    /// when they mean the call.
    pub fn of_call_named_at(analysis: &'a Analysis, offset: TextSize) -> Option<Self> {
        let mut called = analysis.expr_at(offset)?;
        if !matches!(called.kind(), ExprKind::Var(_) | ExprKind::Project(..)) {
            return None;
        }

        // In `add(1)(2)`, only the last call has a value worth showing.
        let mut call = None;
        while let Some(parent) = called.parent()
            && let ExprKind::Apply { function, .. } = *parent.kind()
            && function == called.id
        {
            call = Some(parent);
            called = parent;
        }
        Self::of_expr(call?)
    }

    /// The variable that is bound at a range.
    pub fn of_variable(analysis: &'a Analysis, range: TextRange) -> Option<Self> {
        let item = analysis.program.item_at(range.start());
        let placed = &analysis.program.items[item];
        let core = &placed.checked.core;
        let range = range.checked_sub(placed.start)?;

        // A recursive function is bound twice: for itself by a `fix`, which has
        // no values to report, and later by its `let`.
        let (binder, local) = core.patterns.iter().rev().find_map(|(id, pattern)| {
            let PatternKind::Bind(local) = pattern.kind else { return None };
            let local = &core[local];
            let is_meant =
                local.kind != LocalKind::Hidden && local.range.contains_range(range);
            is_meant.then_some((id, local))
        })?;
        let range = local.range + placed.start;
        Some(Self {
            item,
            node: Node::Pattern(binder),
            range,
            ty: &local.ty,
            expr: None,
        })
    }

    /// Its value in a call of the function that it is in.
    pub fn value_in(self, outcome: &Outcome, record: &Record) -> Option<Value> {
        match self.node {
            Node::Term(term) => Some(self.own_value(outcome, record.value(term)?)),
            Node::Pattern(binder) | Node::Parameter(binder) => {
                let core = &outcome.program.items[self.item].checked.core;
                let PatternKind::Bind(local) = core[binder].kind else { return None };
                record.variable(local).cloned()
            }
        }
    }

    /// Its value, from one that its node has had.
    pub fn own_value(self, outcome: &Outcome, sample: &Value) -> Value {
        let core = &outcome.program.items[self.item].checked.core;
        self.expr
            .map_or_else(|| sample.clone(), |expr| own_value(core, expr, sample))
    }

    /// Whether its text is its value.
    pub fn is_literal(self, outcome: &Outcome) -> bool {
        let core = &outcome.program.items[self.item].checked.core;
        let Node::Term(term) = self.node else { return false };
        matches!(core[term].kind, TermKind::Literal(_) | TermKind::Construct(_, None))
    }

    /// The samples that each item takes there, in the order of evaluation.
    /// `narrow` may change which are wanted.
    pub fn samples(
        self,
        outcome: &Outcome,
        narrow: impl FnOnce(&mut Wanted),
    ) -> impl Iterator<Item = Traced<Rc<Samples>>> {
        let calls = outcome.calls();
        let mut wanted = calls.wanted(self.item, self.node);
        if let Some(wanted) = &mut wanted {
            narrow(wanted);
        }
        let items = calls.evaluators_of(self.item, self.node).into_iter();
        items.filter_map(move |item| Some(calls.samples(item, wanted?)))
    }
}
