//! Labeled tuples and tables.

use filbert_syntax::Name;

use super::Table;
use crate::{
    ops::{Attempt, field, known, tuple_fields, whole_list},
    value::{Fault, Value},
};

type Fields = Vec<(Option<Name>, Value)>;

pub(super) fn define(table: &mut Table) {
    table.section = "Labeled tuples and tables";
    table.native(
        "to_lvs",
        "? -> [(label=String, value=?)]",
        "The fields of a tuple as a list of labels and values.",
        |a, _| {
            let entry = |(label, value): (Option<Name>, Value)| {
                let label = Value::string(label.ok_or(Fault::NoSuchLabel)?.as_str());
                Ok(Value::labeled(
                    [("label", label), ("value", value)]
                        .map(|(name, value)| (Some(Name::new(name)), value)),
                ))
            };
            Ok(Value::list(
                tuple_fields(&a[0])?
                    .into_iter()
                    .map(entry)
                    .collect::<Attempt<Vec<_>>>()?,
            ))
        },
    );
    table.native(
        "from_lvs",
        "[(label=String, value=?)] -> ?",
        "The tuple with these labels and values.",
        |a, work| {
            let field = |entry: &Value| {
                Ok((
                    Some(as_name(known(entry.fields().first())?)?),
                    entry.fields()[1].clone(),
                ))
            };
            Ok(Value::labeled(
                whole_list(&a[0], work)?
                    .into_iter()
                    .map(field)
                    .collect::<Attempt<Fields>>()?,
            ))
        },
    );
    table.native(
        "select_labels",
        "? -> ?",
        "(tuple, label, …): those fields, in that order.",
        |a, _| Ok(Value::labeled(chosen(&a[0])?.1)),
    );
    table.native(
        "project_labels",
        "? -> ?",
        "(tuple, label, …): those fields, without their labels.",
        |a, _| Ok(unlabeled(chosen(&a[0])?.1)),
    );
    table.native(
        "omit_labels",
        "? -> ?",
        "(tuple, label, …): all the other fields.",
        |a, _| {
            let (all, chosen) = chosen(&a[0])?;
            Ok(Value::labeled(
                all.into_iter()
                    .filter(|field| chosen.iter().all(|omitted| omitted.0 != field.0)),
            ))
        },
    );
    table.native(
        "omit_all_labels",
        "? -> ?",
        "The fields of a tuple, without their labels.",
        |a, _| Ok(unlabeled(tuple_fields(&a[0])?)),
    );
    table.native(
        "group_by_label",
        "([?], ?) -> ?",
        "(rows, label): a field for each string in that column, holding its rows.",
        |a, work| {
            let (label, mut groups) =
                (as_label(&a[1])?, Vec::<(Name, Vec<Value>)>::new());
            for row in whole_list(&a[0], work)? {
                let key = as_name(&field(row, label)?)?;
                let index = groups
                    .iter()
                    .position(|group| group.0 == key)
                    .unwrap_or(groups.len());
                groups.extend((index == groups.len()).then(|| (key, Vec::new())));
                groups[index].1.push(Value::labeled(
                    tuple_fields(row)?.into_iter().filter(|field| field.0 != Some(label)),
                ));
                *work += index as u64 / 8;
            }
            Ok(Value::labeled(
                groups.into_iter().map(|(key, rows)| (Some(key), Value::list(rows))),
            ))
        },
    );
    table.hazel(
        "pivot_table",
        "([?], ? -> ?, ? -> ?, ? -> ?) -> [?]",
        "(rows, column, index, summary): a row for each index, with a summary for each column.",
        r#"fun (rows, column, index, summary) ->
          let columns = unique(map(rows, column)) in
          let groups = group_on_key(rows, index) in
          if length(columns) + length(groups) == 0 then [] else
          map(groups, fun (key, members) ->
            let cell = fun name ->
              (label=name, value=summary(filter(members, fun row -> column(row) == name))) in
            from_lvs((label="index", value=key) :: map(columns, cell)))"#,
    );
}

fn unlabeled(fields: Fields) -> Value {
    Value::labeled(fields.into_iter().map(|(_, value)| (None, value)))
}

fn as_label(value: &Value) -> Attempt<Name> {
    known((!value.is_stuck()).then_some(()))?;
    Ok(value.as_label().ok_or(Fault::NoSuchLabel)?)
}

fn as_name(value: &Value) -> Attempt<Name> {
    known((!value.is_stuck()).then_some(()))?;
    Ok(Name::new(value.as_str().ok_or(Fault::NotAString)?))
}

/// For the argument `(tuple, label, …)`, all the tuple's fields and those that the labels pick.
fn chosen(argument: &Value) -> Attempt<(Fields, Fields)> {
    let arguments = tuple_fields(argument)?;
    let ((_, tuple), labels) = arguments.split_first().ok_or(Fault::NotATuple)?;
    let pick = |(_, label): &(_, Value)| {
        as_label(label).and_then(|label| Ok((Some(label), field(tuple, label)?)))
    };
    Ok((tuple_fields(tuple)?, labels.iter().map(pick).collect::<Attempt<_>>()?))
}
