//! Writes phrases as Hazel text, the way a person would: with the fewest
//! brackets, and with operands in their usual order.

use filbert_syntax::{
    Level, Name, Side,
    ast::{BinaryOp, NumberOp},
    spell_label,
};

use super::{
    bank::Bank,
    grammar::{Notation, Stage, stage_width},
    if_chain::IfChain,
    phrase::{Phrase, PhraseId},
};

/// The text of a whole candidate.
pub(super) fn spell_chain(bank: &Bank, chain: &IfChain) -> String {
    let mut text = String::new();
    for clause in &chain.clauses {
        let condition = spell(bank, clause.condition, Level::Prefix);
        let branch = spell(bank, clause.branch, Level::Prefix);
        text += &format!("if {condition} then {branch} else ");
    }
    text + &spell(bank, chain.otherwise, Level::Prefix)
}

/// The text of a phrase, in brackets if it binds more loosely than `loosest`.
fn spell(bank: &Bank, id: PhraseId, loosest: Level) -> String {
    let phrase = &bank[id];
    let operands = &phrase.operands;
    let notation = &bank.production_of(phrase).notation;

    let text = match notation {
        Notation::Fixed(text, _) => text.clone(),
        Notation::Prefix(symbol) => {
            format!("{symbol}{}", spell(bank, operands[0], Level::Atom))
        }
        Notation::Infix(op) => spell_infix(bank, *op, operands[0], operands[1]),
        Notation::Extreme(op) => {
            // Each operand must be able to stand beside the comparison.
            let left = spell(bank, operands[0], Level::Append);
            let right = spell(bank, operands[1], Level::Append);
            format!("if {left} {} {right} then {left} else {right}", op.as_str())
        }
        Notation::Field(label) => {
            format!("{}.{}", spell(bank, operands[0], Level::Atom), spell_label(*label))
        }
        Notation::Singleton => format!("[{}]", spell(bank, operands[0], Level::Prefix)),
        Notation::Tuple(labels) => spell_in_brackets(bank, Some(*labels), operands),
        Notation::Call(name, stages) => spell_call(bank, name, stages, operands),
    };
    if level_of(notation) < loosest { format!("({text})") } else { text }
}

/// How tightly the text of a notation binds.
fn level_of(notation: &Notation) -> Level {
    match notation {
        Notation::Fixed(_, level) => *level,
        // This is the level of `!`. It also gives `a * (-b)` its brackets.
        Notation::Prefix(_) => Level::Multiply,
        Notation::Infix(op) => op.level(),
        Notation::Extreme(_) => Level::Prefix,
        Notation::Field(_)
        | Notation::Singleton
        | Notation::Tuple(_)
        | Notation::Call(..) => Level::Atom,
    }
}

/// Writes `left op right`, turned round if it reads better that way.
fn spell_infix(
    bank: &Bank,
    mut op: BinaryOp,
    mut left: PhraseId,
    mut right: PhraseId,
) -> String {
    if reads_backwards(&bank[left], &bank[right])
        && let Some(mirror) = mirrored(op)
    {
        op = mirror;
        std::mem::swap(&mut left, &mut right);
    }
    let left = spell(bank, left, op.level().operand(Side::Left));
    let right = spell(bank, right, op.level().operand(Side::Right));
    format!("{left} {} {right}", op.as_str())
}

/// Whether a person would put two operands the other way round. A recursive
/// call goes last, as in `1 + size(rest)`. Failing that a constant does, as in
/// `x * 2` and `x > 0`.
fn reads_backwards(left: &Phrase, right: &Phrase) -> bool {
    if left.is_recursive != right.is_recursive {
        left.is_recursive
    } else {
        left.is_constant && !right.is_constant
    }
}

/// The operator that means the same as `op` when the operands are swapped. It
/// binds as tightly as `op` does.
fn mirrored(op: BinaryOp) -> Option<BinaryOp> {
    match op {
        BinaryOp::Number(op) => mirrored_on_numbers(op).map(BinaryOp::Number),
        BinaryOp::Float(op) => mirrored_on_numbers(op).map(BinaryOp::Float),
        BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::And | BinaryOp::Or => Some(op),
        _ => None,
    }
}

fn mirrored_on_numbers(op: NumberOp) -> Option<NumberOp> {
    match op {
        NumberOp::Add | NumberOp::Multiply => Some(op),
        NumberOp::Less => Some(NumberOp::Greater),
        NumberOp::LessEqual => Some(NumberOp::GreaterEqual),
        _ => None,
    }
}

/// Writes `name(a, b)(c)`, giving each stage its share of the arguments.
fn spell_call(
    bank: &Bank,
    name: &str,
    stages: &[Stage],
    arguments: &[PhraseId],
) -> String {
    let mut text = name.to_string();
    let mut remaining = arguments;
    for &stage in stages {
        let (share, later) = remaining.split_at(stage_width(stage));
        text += &spell_in_brackets(bank, stage, share);
        remaining = later;
    }
    text
}

/// Writes `(a, label=b)` for a tuple, or `(a)` for a single argument.
fn spell_in_brackets(bank: &Bank, stage: Stage, values: &[PhraseId]) -> String {
    let labels: Vec<Option<Name>> = match stage {
        Some(labels) => labels.iter().collect(),
        None => vec![None],
    };
    let mut fields = Vec::new();
    for (label, &value) in labels.into_iter().zip(values) {
        let value = spell(bank, value, Level::Prefix);
        fields.push(match label {
            Some(label) => format!("{}={value}", spell_label(label)),
            None => value,
        });
    }
    format!("({})", fields.join(", "))
}
