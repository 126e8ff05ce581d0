//! The productions that build lists, tuples and sums, and that take a labelled
//! field out of a tuple. Any other way of taking data apart binds names, and so
//! is a sketch.

use std::slice;

use filbert_dynamics::{Operation, Value};
use filbert_statics::{Labels, Type, TypeKind, Variant, core::UnaryOp};
use filbert_syntax::ast;

use super::{Grammar, LeafKind, Meaning, Notation, signature::Spread};
use crate::suggest::costs::{self, Cost};

/// Adds the ways to build a value of one sort. `surcharge` is added to each
/// that has operands, except to a tuple.
pub(super) fn add_constructors(grammar: &mut Grammar, sort: &Type, surcharge: Cost) {
    match sort.unroll().kind() {
        TypeKind::List(element) => add_list(grammar, sort, element, surcharge),
        TypeKind::Tuple(labels, fields) if !fields.is_empty() => {
            add_tuple(grammar, sort, *labels, fields);
        }
        TypeKind::Sum { variants, .. } => {
            for variant in variants {
                add_variant(grammar, sort, variant, surcharge);
            }
        }
        _ => {}
    }
}

/// Adds `[]`, `[x]` and `x :: xs`.
fn add_list(grammar: &mut Grammar, list: &Type, element: &Type, surcharge: Cost) {
    add_constant(grammar, list, &Value::NIL, "[]");

    let cost = costs::LIST + surcharge;
    let operands = slice::from_ref(element);
    grammar.add_operation(operands, list, cost, Operation::List, Notation::Singleton);

    let operands = [element.clone(), list.clone()];
    let notation = Notation::Infix(ast::BinaryOp::Cons);
    grammar.add_operation(&operands, list, cost, Operation::Cons, notation);
}

/// Adds `(a, b)`, and `tuple.label` for each field that has a label.
fn add_tuple(grammar: &mut Grammar, tuple: &Type, labels: Labels, fields: &[Type]) {
    let cost = costs::construction(fields.len());
    let notation = Notation::Tuple(labels);
    grammar.add_operation(fields, tuple, cost, Operation::Tuple(labels), notation);

    for (label, field) in labels.iter().zip(fields) {
        let Some(label) = label else { continue };
        let operands = slice::from_ref(tuple);
        let operation = Operation::Unary(UnaryOp::Project(label));
        let notation = Notation::Field(label);
        grammar.add_operation(operands, field, costs::PROJECTION, operation, notation);
    }
}

/// Adds `None` or `Some(x)`, as the variant has a payload or not.
fn add_variant(grammar: &mut Grammar, sum: &Type, variant: &Variant, surcharge: Cost) {
    let name = variant.name;
    let Some(payload) = &variant.payload else {
        add_constant(grammar, sum, &Value::constructor(name, None), name.as_str());
        return;
    };

    let Spread { stage, fields } = Spread::of(payload);
    let cost = costs::construction(fields.len()) + surcharge;
    let notation = Notation::Call(name.to_string(), vec![stage]);
    grammar.add_operation(
        &fields,
        sum,
        cost,
        Operation::Construct(name, stage),
        notation,
    );
}

fn add_constant(grammar: &mut Grammar, sort: &Type, value: &Value, text: &str) {
    let meaning = Meaning::of_value(value, LeafKind::Constant);
    grammar.add(&[], sort, costs::BASIC_CONSTANT, meaning, Notation::atom(text));
}
