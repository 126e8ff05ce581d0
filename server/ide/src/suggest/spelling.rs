//! Candidates as text, with the fewest brackets.

use filbert_statics::Labels;
use filbert_syntax::{
    Level, Name, Side,
    ast::{BinaryOp, NumberOp},
    spell_label,
};

use super::bank::{Bank, TermId};

pub(super) enum Notation {
    Word(String, Level),
    Prefix(&'static str),
    Infix(BinaryOp),
    /// The greater or the lesser of two.
    Extreme(BinaryOp),
    Field(Name),
    List,
    Tuple(Labels),
    /// With the labels of each argument that is a tuple.
    Call(String, Vec<Option<Labels>>),
}

impl Bank {
    /// The text of a term that stands where nothing looser than `loosest` may.
    pub fn spell(&self, id: TermId, loosest: Level) -> String {
        let term = &self.terms[id];
        let operand = |index: usize, level| self.spell(term.operands[index], level);
        let tuple = |labels: Option<Labels>, first: usize| {
            let labels: Vec<_> =
                labels.map_or(vec![None], |labels| labels.iter().collect());
            let field = |(index, label): (usize, &Option<Name>)| {
                label
                    .map(|label| format!("{}=", spell_label(label)))
                    .unwrap_or_default()
                    + &operand(first + index, Level::Prefix)
            };
            format!(
                "({})",
                labels.iter().enumerate().map(field).collect::<Vec<_>>().join(", ")
            )
        };
        let (text, level) = match &self.grammar.productions[term.production].notation {
            Notation::Word(word, level) => (word.clone(), *level),
            Notation::Prefix(symbol) => {
                (format!("{symbol}{}", operand(0, Level::Atom)), Level::Multiply)
            }
            &Notation::Infix(op) => {
                let [left, right] = [0, 1].map(|index| &self.terms[term.operands[index]]);
                // People write `x * 2`, `x > 0`, `1 + size(rest)` and `x + sum(rest)`.
                let is_backwards = if left.is_recursive != right.is_recursive {
                    left.is_recursive
                } else {
                    left.is_constant && !right.is_constant
                };
                let (op, first) =
                    mirrored(op).filter(|_| is_backwards).map_or((op, 0), |op| (op, 1));
                let (left, right) = (
                    operand(first, op.level().operand(Side::Left)),
                    operand(1 - first, op.level().operand(Side::Right)),
                );
                (format!("{left} {} {right}", op.as_str()), op.level())
            }
            Notation::Extreme(op) => {
                let [left, right] = [0, 1].map(|index| operand(index, Level::Append));
                (
                    format!("if {left} {} {right} then {left} else {right}", op.as_str()),
                    Level::Prefix,
                )
            }
            Notation::Field(label) => (
                format!("{}.{}", operand(0, Level::Atom), spell_label(*label)),
                Level::Atom,
            ),
            Notation::List => (format!("[{}]", operand(0, Level::Prefix)), Level::Atom),
            Notation::Tuple(labels) => (tuple(Some(*labels), 0), Level::Atom),
            Notation::Call(name, stages) => {
                let firsts = stages.iter().scan(0, |next, stage| {
                    Some(std::mem::replace(next, *next + stage.map_or(1, Labels::width)))
                });
                (
                    stages
                        .iter()
                        .zip(firsts)
                        .fold(name.clone(), |call, (stage, first)| {
                            call + &tuple(*stage, first)
                        }),
                    Level::Atom,
                )
            }
        };
        if level < loosest { format!("({text})") } else { text }
    }
}

/// The operator that means the same with its operands swapped.
fn mirrored(op: BinaryOp) -> Option<BinaryOp> {
    let number = |op| match op {
        NumberOp::Add | NumberOp::Multiply => Some(op),
        NumberOp::Less => Some(NumberOp::Greater),
        NumberOp::LessEqual => Some(NumberOp::GreaterEqual),
        _ => None,
    };
    match op {
        BinaryOp::Number(op) => number(op).map(BinaryOp::Number),
        BinaryOp::Float(op) => number(op).map(BinaryOp::Float),
        BinaryOp::Equal | BinaryOp::NotEqual | BinaryOp::And | BinaryOp::Or => Some(op),
        _ => None,
    }
}
