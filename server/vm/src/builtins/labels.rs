//! Labeled tuples, and lists of them that serve as tables.
//!
//! No one type covers every tuple, so most of these take `?` and check their
//! arguments themselves. A label is passed as a value of its own:
//! ``select_labels((a=1, b=2), `b`)`` is `(b=2)`.

use filbert_syntax::Name;

use super::builder::TableBuilder;
use crate::{
    ops::{Attempt, LabeledValue, Stop, field, tuple_fields, wait_for, whole_list},
    value::{Fault, Value},
};

/// How many groups' keys are compared for each step that is counted.
const KEYS_COMPARED_PER_STEP: u64 = 8;

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Labeled tuples and tables");
    table.native(
        "to_lvs",
        "? -> [(label=String, value=?)]",
        "The fields of a tuple as a list of labels and values.",
        to_lvs,
    );
    table.native(
        "from_lvs",
        "[(label=String, value=?)] -> ?",
        "The tuple with these labels and values.",
        from_lvs,
    );
    table.native(
        "select_labels",
        "? -> ?",
        "(tuple, label, …): those fields, in that order.",
        select_labels,
    );
    table.native(
        "project_labels",
        "? -> ?",
        "(tuple, label, …): those fields, without their labels.",
        project_labels,
    );
    table.native(
        "omit_labels",
        "? -> ?",
        "(tuple, label, …): all the other fields.",
        omit_labels,
    );
    table.native(
        "omit_all_labels",
        "? -> ?",
        "The fields of a tuple, without their labels.",
        omit_all_labels,
    );
    table.native(
        "group_by_label",
        "([?], ?) -> ?",
        "(rows, label): a field for each string in that column, holding its rows.",
        group_by_label,
    );
    define_pivot_table(table);
}

/// Adds `pivot_table`. Its `if` looks at both lengths so that, if either list
/// is stuck, the whole call is.
fn define_pivot_table(table: &mut TableBuilder) {
    table.hazel(
        "pivot_table",
        "([?], ? -> ?, ? -> ?, ? -> ?) -> [?]",
        "(rows, column, index, summary): a row for each index, with a summary for each \
         column.",
        r#"fun (rows, column, index, summary) ->
          let columns = unique(map(rows, column)) in
          let groups = group_on_key(rows, index) in
          if length(columns) + length(groups) == 0 then [] else
          map(groups, fun (key, members) ->
            let cell = fun name ->
              (label=name, value=summary(filter(members, fun row -> column(row) == name)))
            in
            from_lvs((label="index", value=key) :: map(columns, cell)))"#,
    );
}

fn to_lvs([tuple]: &[Value; 1], _: &mut u64) -> Attempt {
    let mut entries = Vec::new();
    for (label, value) in tuple_fields(tuple)? {
        let label = label.ok_or(Fault::NoSuchLabel)?;
        entries.push(Value::labeled([
            (Some(Name::new("label")), Value::string(label.as_str())),
            (Some(Name::new("value")), value),
        ]));
    }
    Ok(Value::list(entries))
}

fn from_lvs([entries]: &[Value; 1], work: &mut u64) -> Attempt {
    let mut fields = Vec::new();
    for entry in whole_list(entries, work)? {
        // An entry that is not a pair must be stuck.
        let [label, value] = entry.fields() else { return Err(Stop::Waiting) };
        fields.push((Some(label_from_string(label)?), value.clone()));
    }
    Ok(Value::labeled(fields))
}

fn select_labels([argument]: &[Value; 1], _: &mut u64) -> Attempt {
    Ok(Value::labeled(FieldChoice::read(argument)?.chosen))
}

fn project_labels([argument]: &[Value; 1], _: &mut u64) -> Attempt {
    Ok(unlabeled_tuple(FieldChoice::read(argument)?.chosen))
}

fn omit_labels([argument]: &[Value; 1], _: &mut u64) -> Attempt {
    let FieldChoice { all, chosen } = FieldChoice::read(argument)?;
    let others = all
        .into_iter()
        .filter(|(label, _)| !chosen.iter().any(|(omitted, _)| omitted == label));
    Ok(Value::labeled(others))
}

fn omit_all_labels([tuple]: &[Value; 1], _: &mut u64) -> Attempt {
    Ok(unlabeled_tuple(tuple_fields(tuple)?))
}

/// The rows of a table that have the same string in one column.
struct RowGroup {
    /// That string, as the label that the group will have.
    key: Name,
    rows: Vec<Value>,
}

/// ``group_by_label([(k="a", n=1), (k="b", n=2)], `k`)`` is
/// `(a=[(n=1)], b=[(n=2)])`.
fn group_by_label([rows, column]: &[Value; 2], work: &mut u64) -> Attempt {
    let column = read_label(column)?;

    // The groups are in a list, since their order is that of their first rows.
    let mut groups: Vec<RowGroup> = Vec::new();
    for row in whole_list(rows, work)? {
        let key = label_from_string(&field(row, column)?)?;
        let index = match groups.iter().position(|group| group.key == key) {
            Some(index) => index,
            None => {
                groups.push(RowGroup { key, rows: Vec::new() });
                groups.len() - 1
            }
        };

        let other_fields = tuple_fields(row)?
            .into_iter()
            .filter(|(label, _)| *label != Some(column));
        groups[index].rows.push(Value::labeled(other_fields));
        *work += index as u64 / KEYS_COMPARED_PER_STEP;
    }

    let fields = groups
        .into_iter()
        .map(|group| (Some(group.key), Value::list(group.rows)));
    Ok(Value::labeled(fields))
}

/// An argument of the form `(tuple, label, …)`, once it has been read.
struct FieldChoice {
    /// Every field of the tuple.
    all: Vec<LabeledValue>,
    /// The fields that the labels name, in the order of the labels.
    chosen: Vec<LabeledValue>,
}

impl FieldChoice {
    fn read(argument: &Value) -> Attempt<Self> {
        let parts = tuple_fields(argument)?;
        let [(_, tuple), labels @ ..] = parts.as_slice() else {
            return Err(Fault::NotATuple.into());
        };

        let all = tuple_fields(tuple)?;
        let mut chosen = Vec::new();
        for (_, label) in labels {
            let label = read_label(label)?;
            chosen.push((Some(label), field(tuple, label)?));
        }
        Ok(Self { all, chosen })
    }
}

/// The tuple of these fields, without their labels.
fn unlabeled_tuple(fields: Vec<LabeledValue>) -> Value {
    Value::labeled(fields.into_iter().map(|(_, value)| (None, value)))
}

/// Reads a value that should be a label, such as `` `name` ``.
fn read_label(value: &Value) -> Attempt<Name> {
    wait_for(value)?;
    Ok(value.as_label().ok_or(Fault::NoSuchLabel)?)
}

/// Makes a label out of a value that should be a string.
fn label_from_string(value: &Value) -> Attempt<Name> {
    wait_for(value)?;
    let text = value.as_str().ok_or(Fault::NotAString)?;
    Ok(Name::new(text))
}
