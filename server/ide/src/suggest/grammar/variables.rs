//! The productions that come from the variables in scope: each variable itself,
//! calls of those that are functions, and a few small expressions that people
//! think of as hardly more than a variable.

use std::rc::Rc;

use filbert_dynamics::{Candidate, Operation, Value};
use filbert_statics::{
    Number, Type,
    core::{BinaryOp, NumberOp},
};
use filbert_syntax::{Level, Name, ast};

use super::{Grammar, LeafKind, Meaning, Notation, signature::Uncurried};
use crate::suggest::{
    costs::{self, Cost},
    recursion::{CallStyle, RecursiveCall, RecursiveFunction, is_part},
    samples::Column,
    surroundings::{SampledVariable, Surroundings},
};

/// Adds each variable as a leaf, and each function also as a call.
pub(super) fn add_variables(grammar: &mut Grammar, surroundings: &Surroundings) {
    // The farthest come first, which is the order in which they were written:
    // `a + b` is then built, and not `b + a`.
    for (index, variable) in surroundings.variables.iter().enumerate().rev() {
        match surroundings.recursive_function(index) {
            None => {
                add_leaf(grammar, variable);
                add_call(grammar, variable, None);
            }
            Some(function) if surroundings.is_in_branch => {
                add_recursive_calls(grammar, variable, function);
            }
            // Outside any branch, a recursive call would never end.
            Some(_) => {}
        }
    }
}

fn add_leaf(grammar: &mut Grammar, variable: &SampledVariable) {
    let cost = if variable.is_local { costs::VARIABLE } else { costs::PROGRAM_CONSTANT };
    let meaning = Meaning::Leaf {
        candidate: variable.candidate.clone(),
        column: Box::new(variable.column.clone()),
        kind: if variable.is_local { LeafKind::Varying } else { LeafKind::Constant },
    };
    grammar.add(&[], &variable.ty, cost, meaning, Notation::atom(&variable.text));
}

/// Adds a production for each style in which a function can call itself.
fn add_recursive_calls(
    grammar: &mut Grammar,
    variable: &SampledVariable,
    function: &RecursiveFunction,
) {
    // With only one argument to change, every call is in the usual style.
    let styles: &[_] = match Uncurried::of(&variable.ty).parameters.len() {
        0 | 1 => &[CallStyle::Usual],
        _ => &[CallStyle::Usual, CallStyle::Free],
    };
    for &style in styles {
        let call = RecursiveCall { function: function.clone(), style };
        add_call(grammar, variable, Some(call));
    }
}

/// Adds a call of a variable with all its arguments, if it is a function.
fn add_call(
    grammar: &mut Grammar,
    variable: &SampledVariable,
    recursion: Option<RecursiveCall>,
) {
    let Uncurried { stages, parameters, result } = Uncurried::of(&variable.ty);
    if stages.is_empty() {
        return;
    }

    let arguments = parameters.len();
    let cost = match recursion.as_ref().map(|call| call.style) {
        Some(CallStyle::Usual) => costs::local_call(arguments),
        Some(CallStyle::Free) => costs::local_call(arguments) + costs::FREE_RECURSION,
        None if variable.is_local => costs::local_call(arguments),
        None => costs::outer_call(arguments),
    };
    let notation = Notation::Call(variable.text.clone(), stages.clone());
    let meaning = Meaning::Call {
        function: variable.candidate.clone(),
        column: Box::new(variable.column.clone()),
        stages,
        recursion,
    };
    grammar.add(&parameters, &result, cost, meaning, notation);
}

/// Something that people often do to an integer variable, with a fixed number.
/// It is a leaf, and cheaper than it would be if built from its parts.
struct Idiom {
    operator: IdiomOperator,
    number: i64,
    cost: Cost,
}

#[derive(Clone, Copy)]
enum IdiomOperator {
    Subtract,
    Divide,
    Remainder,
}

const IDIOMS: [Idiom; 5] = [
    // The steps of a recursion on a number.
    Idiom {
        operator: IdiomOperator::Subtract,
        number: 1,
        cost: 3,
    },
    Idiom {
        operator: IdiomOperator::Subtract,
        number: 2,
        cost: 4,
    },
    // Parity.
    Idiom {
        operator: IdiomOperator::Remainder,
        number: 2,
        cost: 4,
    },
    // Taking a number apart into its digits.
    Idiom {
        operator: IdiomOperator::Divide,
        number: 10,
        cost: 5,
    },
    Idiom {
        operator: IdiomOperator::Remainder,
        number: 10,
        cost: 5,
    },
];

impl Idiom {
    /// The operation to apply to the variable and the number.
    fn operation(&self) -> Option<Operation> {
        let on_ints = |op| Operation::Binary(BinaryOp::Number(Number::Int, op));
        match self.operator {
            IdiomOperator::Subtract => Some(on_ints(NumberOp::Subtract)),
            IdiomOperator::Divide => Some(on_ints(NumberOp::Divide)),
            IdiomOperator::Remainder => {
                let builtin = filbert_dynamics::builtins().id(Name::new("int_mod"))?;
                Some(Operation::Builtin(builtin))
            }
        }
    }

    fn notation(&self, variable: Name) -> Notation {
        let number = self.number;
        match self.operator {
            IdiomOperator::Subtract => {
                Notation::Fixed(format!("{variable} - {number}"), Level::Add)
            }
            IdiomOperator::Divide => {
                Notation::Fixed(format!("{variable} / {number}"), Level::Multiply)
            }
            IdiomOperator::Remainder => {
                Notation::atom(format!("int_mod({variable}, {number})"))
            }
        }
    }
}

/// Adds each of the [`IDIOMS`] for each local integer.
pub(super) fn add_idioms(grammar: &mut Grammar, surroundings: &Surroundings) {
    let integers = surroundings
        .local_variables()
        .filter(|variable| variable.ty == Type::int());
    for variable in integers {
        for idiom in &IDIOMS {
            let Some(operation) = idiom.operation() else { continue };
            let number = Value::int(idiom.number);
            let column: Column = std::array::from_fn(|row| {
                operation.apply(&mut [variable.column[row].clone()?, number.clone()])
            });

            let operands = vec![
                variable.candidate.clone(),
                Candidate::leaf(Operation::Value(number)),
            ];
            let meaning = Meaning::Leaf {
                candidate: Rc::new(Candidate { operation, operands }),
                column: Box::new(column),
                kind: LeafKind::Varying,
            };
            let notation = idiom.notation(variable.name);
            grammar.add(&[], &variable.ty, idiom.cost, meaning, notation);
        }
    }
}

/// After the pattern `a :: b :: rest`, adds the tail `b :: rest` at the cost of
/// a variable. A recursion is likely to go on with it, though it has no name.
pub(super) fn add_tails(grammar: &mut Grammar, surroundings: &Surroundings) {
    // The variables are nearest first, so `rest` comes just before `b`.
    for [rest, head] in surroundings.variables.array_windows() {
        if rest.ty != Type::list(head.ty.clone()) {
            continue;
        }
        let column: Column = std::array::from_fn(|row| {
            let mut operands = [head.column[row].clone()?, rest.column[row].clone()?];
            Operation::Cons.apply(&mut operands)
        });

        // The pattern itself is not looked at. The values tell whether these
        // two came from one list.
        let real_tails = &column[..surroundings.real_rows];
        if !surroundings
            .variables
            .iter()
            .any(|list| is_always_part(real_tails, list))
        {
            continue;
        }

        let operands = vec![head.candidate.clone(), rest.candidate.clone()];
        let meaning = Meaning::Leaf {
            candidate: Rc::new(Candidate { operation: Operation::Cons, operands }),
            column: Box::new(column),
            kind: LeafKind::Varying,
        };
        let text = format!("{} :: {}", head.name, rest.name);
        let notation = Notation::Fixed(text, ast::BinaryOp::Cons.level());
        grammar.add(&[], &rest.ty, costs::VARIABLE, meaning, notation);
    }
}

/// Whether each of `parts` is inside the variable's value in the same row.
fn is_always_part(parts: &[Option<Value>], variable: &SampledVariable) -> bool {
    parts.iter().zip(&variable.column).all(|row| match row {
        (Some(part), Some(whole)) => is_part(part, whole) == Some(true),
        _ => false,
    })
}
