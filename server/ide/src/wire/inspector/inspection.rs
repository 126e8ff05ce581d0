//! What an inspector shows for a cursor: the result, the types at the cursor,
//! the closure of the inspected hole, and the user's watches.

use filbert_dynamics::{InstanceId, Outcome};
use filbert_statics::{Type, TypeScopes};
use filbert_syntax::TextSize;
use serde::Serialize;

use super::{
    shown::{PAGE_ROWS, Part, Shown, Table, VALUE_BYTES},
    watch,
};
use crate::{
    document::{Analysis, LocatedExpr, Span},
    live::{ContextVariable, Live, display::effort, selection, variables_at},
    wire::spelling::{hole_kind_name, live_status_name},
};

/// How many bytes of the result are printed. It has a pane to itself.
const RESULT_BYTES: usize = 2_000;

/// How many bytes of a value are printed in the table of instances, where
/// several share a row.
const TABLE_VALUE_BYTES: usize = VALUE_BYTES / 3;

/// How many top-level variables are listed. A large file has thousands.
const TOP_LEVEL_SHOWN: usize = 200;

/// How many of the last steps of a path are sent. A recursion can make
/// thousands.
const PATH_STEPS_SHOWN: usize = 50;

/// What an inspector shows for a cursor.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    /// The version of the text that this is about.
    pub version: i32,
    /// `value`, `indeterminate`, `paused` or `running`.
    pub status: &'static str,
    /// A sentence on how many steps evaluation took, and how many it saved.
    pub effort: String,
    /// The program's result, with an empty name.
    pub result: Entry,
    /// The type that is expected of the expression at the cursor.
    pub expected_type: Option<String>,
    /// The type that the expression or the name at the cursor has.
    pub actual_type: Option<String>,
    /// The inspected hole.
    pub hole: Option<HoleView>,
    /// An entry for each watch that was asked for, in order.
    pub watches: Vec<Entry>,
}

/// A row of an inspector: a variable, a watch or the result.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    /// The variable's name, or the watch's text.
    pub name: String,
    /// The static type, unless there is an error.
    #[serde(rename = "type")]
    pub ty: Option<String>,
    /// The value, if evaluation has found one.
    pub value: Option<Shown>,
    /// Why a watch has no value.
    pub error: Option<String>,
    /// Whether it is a top-level variable.
    pub is_top_level: bool,
}

/// A hole, seen from its selected instance.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct HoleView {
    /// The hole's name or number, without the `?`.
    pub name: String,
    /// `empty`, `nonEmpty` or `unbound`.
    pub kind: &'static str,
    /// The type that is expected of it.
    #[serde(rename = "type")]
    pub ty: String,
    /// Its place in the text.
    pub range: Span,
    /// How many times evaluation reached it.
    pub instance_count: usize,
    /// The selected instance, unless there are none.
    pub selected: Option<Part>,
    /// The instances through whose closures the selected one is reached,
    /// outermost first, each with the variable that leads on from it.
    pub path: Vec<(Part, &'static str)>,
    /// What is inside the selected instance of a non-empty hole.
    pub content: Option<Shown>,
    /// The local variables in binding order, and then the top-level ones.
    pub variables: Vec<Entry>,
    /// The page of the instances that has the selected one, with a column for
    /// each local variable.
    pub instances: Table,
}

/// The inspection for a cursor, with the value of each of the `watches`.
pub(crate) fn inspect(live: Live, offset: TextSize, watches: &[String]) -> Inspection {
    let Live { analysis, outcome, .. } = live;
    let result = Entry {
        ty: Some(analysis.program.type_of_last_expression().to_string()),
        value: Some(Shown::new(outcome, outcome.result(), RESULT_BYTES)),
        ..Entry::named("")
    };
    let types = CursorTypes::at(analysis, offset);
    let hole = selection::inspected_hole(live, offset);
    let scopes = TypeScopes::new(&analysis.program);
    let spell = |ty| scopes.shown(ty, offset).to_string();

    Inspection {
        version: analysis.version,
        status: live_status_name(outcome),
        effort: effort(outcome),
        result,
        expected_type: types.expected.map(spell),
        actual_type: types.actual.map(spell),
        hole: hole.map(|hole| HoleView::new(live, &scopes, hole)),
        watches: watches
            .iter()
            .map(|text| Entry::of_watch(live, offset, text))
            .collect(),
    }
}

/// The types of what is at a cursor.
struct CursorTypes<'a> {
    expected: Option<&'a Type>,
    actual: Option<&'a Type>,
}

impl<'a> CursorTypes<'a> {
    fn at(analysis: &'a Analysis, offset: TextSize) -> Self {
        // A name that is being defined is no expression. Any expression around
        // it is a whole `let` or `fun`, whose type is not the name's.
        if let Some(defined) = analysis.definition_at(offset) {
            return Self {
                expected: None,
                actual: Some(&defined.definition.ty),
            };
        }
        let last = analysis.program.last_expression();
        let is_written = |expr: &LocatedExpr| expr.item <= last;
        let info = analysis.expr_at(offset).filter(is_written).map(|expr| expr.info());
        Self {
            expected: info.and_then(|info| info.expected.as_ref()),
            actual: info.map(|info| &info.actual),
        }
    }
}

impl Entry {
    /// An entry with nothing but its name.
    pub(crate) fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            ty: None,
            value: None,
            error: None,
            is_top_level: false,
        }
    }

    fn of_variable(outcome: &Outcome, variable: &ContextVariable) -> Self {
        Self {
            ty: Some(variable.ty.to_string()),
            value: variable.value.map(|value| Shown::new(outcome, value, VALUE_BYTES)),
            is_top_level: variable.is_top_level,
            ..Self::named(variable.name.as_str())
        }
    }

    fn of_watch(live: Live, offset: TextSize, text: &str) -> Self {
        match watch::evaluate(live, offset, text) {
            Ok(found) => Self {
                ty: Some(found.ty.to_string()),
                value: Some(Shown::new(live.outcome, &found.value, VALUE_BYTES)),
                ..Self::named(text)
            },
            Err(why) => Self { error: Some(why), ..Self::named(text) },
        }
    }
}

impl HoleView {
    fn new(live: Live, scopes: &TypeScopes, hole: usize) -> Self {
        let outcome = live.outcome;
        let named = &outcome.holes[hole].named;
        let selected = selection::selected(live, hole);
        let content = selected.and_then(|id| outcome.content(id));
        let variables = variables_at(live, hole, TOP_LEVEL_SHOWN);

        Self {
            name: named.name.clone(),
            kind: hole_kind_name(named.hole.kind),
            ty: scopes.shown(&named.hole.ty, named.range.start()).to_string(),
            range: live.analysis.lines.span(named.range),
            instance_count: outcome.holes[hole].instance_count(),
            selected: selected.map(|id| Part::link(outcome, id)),
            path: selected.map(|id| linked_path(outcome, id)).unwrap_or_default(),
            content: content.map(|value| Shown::new(outcome, value, VALUE_BYTES)),
            variables: variables
                .iter()
                .map(|variable| Entry::of_variable(outcome, variable))
                .collect(),
            instances: selected
                .map(|id| page_of_instances(outcome, id))
                .unwrap_or_default(),
        }
    }
}

/// The last steps of the path to an instance, each as a link and a variable.
fn linked_path(outcome: &Outcome, id: InstanceId) -> Vec<(Part, &'static str)> {
    let path = outcome.path(id);
    let hidden = path.len().saturating_sub(PATH_STEPS_SHOWN);
    path[hidden..]
        .iter()
        .map(|(holder, variable)| (Part::link(outcome, *holder), variable.as_str()))
        .collect()
}

/// The page of a hole's instances that has the selected one.
fn page_of_instances(outcome: &Outcome, selected: InstanceId) -> Table {
    // Pages start at fixed places, so the rows stay put as the selection moves.
    let first = selected.index / PAGE_ROWS * PAGE_ROWS;
    let end = outcome.holes[selected.hole].instance_count().min(first + PAGE_ROWS);

    let mut table = Table::default();
    for binding in outcome.bindings(selected) {
        table.columns.push(binding.name.to_string());
    }
    for index in first..end {
        let id = InstanceId { hole: selected.hole, index };
        let bindings = outcome.bindings(id).into_iter();
        let values =
            bindings.map(|binding| Shown::new(outcome, binding.value, TABLE_VALUE_BYTES));
        table.rows.push((Part::link(outcome, id), values.collect()));
    }
    table
}
