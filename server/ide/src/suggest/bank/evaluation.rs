//! What a production makes of its operands: a column of values by which to
//! compare the phrase with others, and a candidate with which to try it.

use std::rc::Rc;

use filbert_dynamics::{Candidate, Operation, Value};

use crate::suggest::{
    grammar::{Grammar, Meaning, ProductionId, Stage, stage_width},
    phrase::Phrase,
    samples::{Column, Pool, ROWS, digest},
};

/// The value in each row of a production applied to some operands.
pub(super) fn column(
    grammar: &Grammar,
    id: ProductionId,
    operands: &[&Phrase],
    pool: &Pool,
) -> Column {
    let production = &grammar.productions[id];
    match &production.meaning {
        Meaning::Leaf { column, .. } => (**column).clone(),
        Meaning::Operation { operation, .. } => {
            row_by_row(operands, |_, values| operation.apply(values))
        }
        Meaning::Call { recursion: None, column: functions, stages, .. } => {
            row_by_row(operands, |row, values| {
                call(functions[row].clone()?, stages, values)
            })
        }
        // What a recursive call gives depends on the fill that is being looked
        // for, so a result is made up. Seeding it with the arguments keeps
        // `f(x)` equivalent to `f(x + 0)`, and apart from `f(y)`.
        Meaning::Call { recursion: Some(_), .. } => {
            let result = &grammar.sorts[production.result];
            row_by_row(operands, |row, values| {
                let production_and_row = (id * ROWS + row) as u64;
                pool.draw(result, digest(values.iter().map(Some)) ^ production_and_row)
            })
        }
    }
}

/// Computes a column from the row's number and the operands' values in it. A
/// row in which some operand has no value gets none.
fn row_by_row(
    operands: &[&Phrase],
    compute: impl Fn(usize, &mut [Value]) -> Option<Value>,
) -> Column {
    let mut values = Vec::with_capacity(operands.len());
    std::array::from_fn(|row| {
        values.clear();
        for operand in operands {
            values.push(operand.column[row].clone()?);
        }
        compute(row, &mut values)
    })
}

/// Calls a curried function, giving each stage its share of the arguments.
fn call(mut function: Value, stages: &[Stage], mut arguments: &[Value]) -> Option<Value> {
    for &stage in stages {
        let share = arguments.split_off(..stage_width(stage))?;
        let mut operands = [&[function], share].concat();
        function = Operation::Call(stage).apply(&mut operands)?;
    }
    Some(function)
}

/// A production applied to some operands, in the form that a trial can run.
pub(super) fn candidate(meaning: &Meaning, operands: &[&Phrase]) -> Rc<Candidate> {
    let mut operands = operands.iter().map(|operand| operand.candidate.clone());
    match meaning {
        Meaning::Leaf { candidate, .. } => candidate.clone(),
        Meaning::Operation { operation, .. } => Rc::new(Candidate {
            operation: operation.clone(),
            operands: operands.collect(),
        }),
        Meaning::Call { function, stages, .. } => {
            let mut callee = function.clone();
            for &stage in stages {
                let share = operands.by_ref().take(stage_width(stage));
                callee = Rc::new(Candidate {
                    operation: Operation::Call(stage),
                    operands: [callee].into_iter().chain(share).collect(),
                });
            }
            callee
        }
    }
}
